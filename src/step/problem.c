#include "step/problem.h"

#include "step/characters.h"
#include "step/sections.h"
#include "step/token.h"
#include "step/value.h"

#include <stdarg.h>
#include <stdio.h>

#define EXCERPT_LENGTH 24
/* Git's markers have seven signs unless an attribute says otherwise. */
#define SHORTEST_MARKER 3

struct explaining {
	struct error *error;
	const struct step_file *file;
	const char *end;
};

struct excerpt {
	char text[EXCERPT_LENGTH + 1];
};

PRINTF_LIKE(3, 4) static int say(const struct explaining *to, const char *at, const char *format, ...)
{
	char cause[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof cause, format, arguments);
	va_end(arguments);
	return error_set(to->error, "%s:%zu: %s", to->file->path,
	                 step_line(to->file, (size_t)(at - to->file->text.start)), cause);
}

/* Of the line, in printable ASCII. */
static struct excerpt excerpt_at(const char *at, const char *end)
{
	struct excerpt excerpt = { "" };

	for (size_t i = 0; i < EXCERPT_LENGTH && at + i < end && at[i] != '\r' && at[i] != '\n'; i++)
		excerpt.text[i] = at[i] >= ' ' && at[i] <= '~' ? at[i] : '?';
	return excerpt;
}

static struct excerpt name_at(const char *at, const char *end)
{
	const char *digit = at + 1;

	while (digit < end && token_is_digit(*digit))
		digit++;
	return excerpt_at(at, digit);
}

bool problem_is_conflict_marker(const char *at, const char *end)
{
	if (end - at < SHORTEST_MARKER || !*at || !strchr("<|=>", *at))
		return false;
	return memcmp(at, at + 1, SHORTEST_MARKER - 1) == 0;
}

static int explain_other_format(const struct explaining *to, const char *at)
{
	struct text rest = text_between(at, to->end);

	if (rest.length == 0)
		return say(to, to->file->text.start, "the file is empty; was the export interrupted?");
	if (text_starts_with(rest, "version https://git-lfs"))
		return say(to, at,
		           "this is a Git LFS pointer, not the model; run 'git lfs pull' to fetch it");
	if (text_starts_with(rest, "<"))
		return say(to, at, "this is XML, and ifcXML is not supported; export the model as .ifc");
	if (text_starts_with(rest, "{"))
		return say(to, at,
		           "this is JSON, and ifcJSON and IFCX are not supported; export the model as .ifc");
	if (text_starts_with(rest, "\x1F\x8B"))
		return say(to, at, "the file is compressed with gzip; unpack it first");
	return say(to, at, "not an IFC file: it does not begin with ISO-10303-21;");
}

/* `at` is the start of a statement near the end. */
static int explain_truncation(const struct explaining *to, const char *at)
{
	for (const char *next; (next = token_statement_end(at, to->end));)
		at = token_skip_space(next, to->end);
	if (at < to->end && *at == '#')
		return say(to, at, "the file ends inside %s; was the export interrupted?",
		           name_at(at, to->end).text);
	return say(to, at < to->end ? at : at - 1,
	           "the file ends before " SECTIONS_TRAILER "; was the export interrupted?");
}

static bool has_trailer(const char *at, const char *end)
{
	for (const char *start = end; start > at;)
		if (text_starts_with(text_between(--start, end), SECTIONS_TRAILER ";"))
			return true;
	return false;
}

/* A string that lacks its closing apostrophe runs on into the next instances. NULL if there is none. */
static const char *runaway_string(const char *instance, const char *end)
{
	for (const char *at = instance; (at = memchr(at, '\'', (size_t)(end - at)));) {
		const char *opened = at, *closed = characters_end(at, end);

		if (!closed)
			break;
		for (; at < closed; at++)
			if (text_starts_with(text_between(at, closed), ");") && token_is_line_end(at[2]))
				return opened;
	}
	return NULL;
}

/* If the next statement has begun, what is missing belongs to the line before. */
static const char *place_of_cause(const char *at, const char *end)
{
	if (*at != '#' && !text_starts_with(text_between(at, end), "ENDSEC"))
		return at;
	while (token_is_blank(at[-1]))
		at--;
	return at;
}

static int explain_syntax(const struct explaining *to, struct problem problem)
{
	const char *at = problem.at, *statement = problem.instance ? problem.instance : at;
	struct text rest = text_between(at, to->end);
	bool whole = has_trailer(at, to->end);
	const char *open = NULL;

	if (text_starts_with(rest, "/*"))
		open = "comment";
	else if (problem.kind == PROBLEM_TRUNCATED && text_starts_with(rest, "'"))
		open = "string";
	const char *runaway = problem.instance ? runaway_string(problem.instance, at) : NULL;

	if (runaway)
		return say(to, runaway, "a string begins here and is never closed");
	if (open && whole)
		return say(to, at, "a %s begins here and is never closed", open);
	if (open || problem.kind == PROBLEM_TRUNCATED || (!whole && !token_statement_end(at, to->end)))
		return explain_truncation(to, statement);
	if (!problem.instance)
		return say(to, at, "expected %s, but found \"%s\"", problem.expected,
		           excerpt_at(at, to->end).text);
	return say(to, place_of_cause(at, to->end), "expected %s in %s, but found \"%s\"", problem.expected,
	           name_at(statement, to->end).text, excerpt_at(at, to->end).text);
}

int problem_explain(struct error *error, const struct step_file *file, struct problem problem)
{
	const struct explaining to = { error, file, text_end(file->text) };
	const char *at = problem.at;

	if (problem_is_conflict_marker(at, to.end))
		return say(&to, at,
		           "the file has conflict markers; settle them with 'git ifc resolve', or keep one "
		           "half of each");
	switch (problem.kind) {
	case PROBLEM_NOT_STEP:
		return explain_other_format(&to, at);
	case PROBLEM_NESTING:
		return say(&to, at, "lists in %s are nested beyond the limit of %d",
		           name_at(problem.instance, to.end).text, STEP_MAX_NESTING);
	case PROBLEM_HIGH_NAME:
		return say(&to, at, "the instance name %s is above the limit of 2^63",
		           name_at(at, to.end).text);
	case PROBLEM_CLASSES:
		return say(&to, at, "the file has more classes than the limit of %d", STEP_MAX_CLASSES);
	case PROBLEM_SECTION:
		return say(&to, at,
		           "ANCHOR and REFERENCE sections are not supported; export the model as one file");
	default:
		return explain_syntax(&to, problem);
	}
}
