/* What is the same on every system. */
#include "base/path.h"

#include "base/buffer.h"
#include "base/process.h"

#ifdef _WIN32
#define SEPARATORS "/\\"
#define LIST_SEPARATOR ";"
#define PROGRAM_SUFFIX ".exe"
#else
#define SEPARATORS "/"
#define LIST_SEPARATOR ":"
#define PROGRAM_SUFFIX ""
#endif

static bool is_separator(char c)
{
	return c && strchr(SEPARATORS, c);
}

/* Of "/", and on Windows of "C:/" and "//". */
static size_t root_length(const char *path)
{
#ifdef _WIN32
	if (path[0] && path[1] == ':' && is_separator(path[2]))
		return 3;
	if (is_separator(path[0]) && is_separator(path[1]))
		return 2;
#endif
	return is_separator(path[0]);
}

bool path_is_absolute(const char *path)
{
	return root_length(path) > 0;
}

const char *path_base_name(const char *path)
{
	const char *name = path + strlen(path);

	while (name > path && !is_separator(name[-1]))
		name--;
	return name;
}

const char *path_folder(struct arena *arena, const char *path)
{
	struct text folder = text_between(path, path_base_name(path));

	if (folder.length > root_length(path))
		folder.length--;
	return folder.length ? arena_string(arena, folder) : ".";
}

const char *path_tidy(struct arena *arena, const char *path)
{
	struct buffer tidy = { .arena = arena };
	size_t root = root_length(path), names = 0;

	for (size_t i = 0; i < root; i++)
		buffer_add_char(&tidy, is_separator(path[i]) ? '/' : path[i]);
	for (path += root; *path; path += strspn(path, SEPARATORS)) {
		struct text part = { path, strcspn(path, SEPARATORS) };
		bool goes_up = text_is(part, "..");

		path = text_end(part);
		if (goes_up && names) {
			while (tidy.length > root && tidy.bytes[--tidy.length] != '/')
				continue;
			names--;
		} else if (part.length && !text_is(part, ".")) {
			if (tidy.length > root)
				buffer_add_char(&tidy, '/');
			buffer_add(&tidy, part);
			names += !goes_up;
		}
	}
	return buffer_string(&tidy);
}

const char *path_of_program(struct arena *arena, const char *name)
{
	const char *list = process_variable(arena, "PATH");

	for (; list && *list; list += strspn(list, LIST_SEPARATOR)) {
		struct text folder = { list, strcspn(list, LIST_SEPARATOR) };
		const char *path = arena_format(arena, "%.*s/%s" PROGRAM_SUFFIX, TEXT_ARGS(folder), name);

		/* A relative entry could find a program that came with the repository. */
		if (folder.length && path_is_absolute(path) && path_is_executable(path))
			return path_tidy(arena, path);
		list = text_end(folder);
	}
	return NULL;
}
