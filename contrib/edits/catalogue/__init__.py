"""The edits. Each is a function that changes an open model, and is named MODULE.FUNCTION."""
