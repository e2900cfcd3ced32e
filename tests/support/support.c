#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>

static struct arena *arena;

static void free_arena(void)
{
	arena_free(arena);
}

struct arena *test_arena(void)
{
	if (!arena) {
		arena = arena_new(NULL);
		assert_int_equal(atexit(free_arena), 0);
	}
	return arena;
}

const char *vformatted(const char *format, va_list arguments)
{
	va_list copy;

	va_copy(copy, arguments);
	size_t size = (size_t)vsnprintf(NULL, 0, format, copy) + 1;
	va_end(copy);

	char *text = arena_alloc(test_arena(), size, 1);

	vsnprintf(text, size, format, arguments);
	return text;
}

const char *formatted(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	const char *text = vformatted(format, arguments);
	va_end(arguments);
	return text;
}

void fail_because(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	fprintf(stderr, "%s\n", vformatted(format, arguments));
	va_end(arguments);
	fail();
	abort();
}

void skip_because(const char *reason)
{
	print_message("skipped: %s\n", reason);
	skip();
	abort();
}

/* Knuth's MMIX generator, whose high bits are the good ones. */
uint32_t random_below(uint64_t *seed, uint32_t bound)
{
	*seed = *seed * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(((*seed >> 32) * bound) >> 32);
}

size_t occurrences(const char *text, const char *part)
{
	size_t count = 0;

	for (const char *at = strstr(text, part); at; at = strstr(at + strlen(part), part))
		count++;
	return count;
}

void check_contains(const char *text, const char *part, bool expected, const char *file, int line)
{
	if (!text || (strstr(text, part) != NULL) != expected)
		fail_because("%s:%d: expected %s\"%s\" in:\n%.8000s", file, line, expected ? "" : "no ", part,
		             text ? text : "(null)");
}

struct text read_bytes(const char *path)
{
	struct buffer bytes = { .arena = test_arena() };
	FILE *file = fopen(path, "rb");
	size_t count;

	if (!file)
		fail_because("cannot read %s", path);
	while ((count = fread(buffer_reserve(&bytes, BUFSIZ), 1, BUFSIZ, file)) > 0)
		bytes.length += count;
	fclose(file);
	return (struct text){ buffer_string(&bytes), bytes.length };
}

const char *read_file(const char *path)
{
	return read_bytes(path).start;
}

void write_bytes(const char *path, struct text bytes)
{
	FILE *file = fopen(path, "wb");

	if (!file)
		fail_because("cannot write %s", path);

	size_t written = bytes.length ? fwrite(bytes.start, 1, bytes.length, file) : 0;

	assert_int_equal(fclose(file), 0);
	assert_int_equal(written, bytes.length);
}

void write_file(const char *path, const char *text)
{
	write_bytes(path, text_of(text));
}

const char *fixture(const char *name)
{
	return read_file(source_path(formatted("fixtures/%s", name)));
}
