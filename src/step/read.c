/*
 * Threads scan chunks that begin where an instance seems to. A guess is right if the chunk before it scans
 * cleanly to its end. If any does not, the file is scanned again as one chunk, which needs no guess and finds
 * the first problem if there is one.
 */
#include "step/census.h"
#include "step/encoding.h"
#include "step/join.h"
#include "step/sections.h"
#include "step/token.h"

#include <inttypes.h>

#define CHUNK_SIZE ((size_t)512 << 10)

/* The last ';' that has a block after it, or `start`. */
static const char *last_safe_semicolon(const char *start, const char *end)
{
	for (ptrdiff_t i = end - start - BLOCK_SIZE - 1; i > 0; i--)
		if (start[i] == ';')
			return start + i;
	return start;
}

/* A ';' before `limit` that is followed by the likes of "#12=", or NULL. */
static const char *guess_boundary(const char *at, const char *limit)
{
	while ((at = memchr(at, ';', (size_t)(limit - at)))) {
		const char *semicolon = at++;

		while (token_is_blank(*at))
			at++;
		if (at[0] != '#' || !token_is_digit(at[1]))
			continue;
		for (at++; token_is_digit(*at) || *at == ' ';)
			at++;
		if (*at == '=')
			return semicolon;
	}
	return NULL;
}

static void split(struct reading *reading, size_t size)
{
	const struct step_file *file = reading->file;
	const char *at = file->text.start + file->data_start, *end = text_end(file->text);
	const char *limit = last_safe_semicolon(at, end), *boundary;

	reading->chunks.count = 0;
	for (; (size_t)(limit - at) > size && (boundary = guess_boundary(at + size, limit));
	     at = boundary + 1)
		ARRAY_PUSH(reading->scratch, reading->chunks,
		           (struct chunk){ .text = text_between(at, boundary + 1), .limit = boundary });
	ARRAY_PUSH(reading->scratch, reading->chunks,
	           (struct chunk){ .text = text_between(at, end), .limit = limit });
}

static void count_chunk(void *context, size_t index, unsigned worker)
{
	struct chunk *chunk = &((struct reading *)context)->chunks.items[index];
	struct census census = census_take(chunk->text);

	(void)worker;
	chunk->most_instances = census.equals < census.semicolons ? census.equals : census.semicolons;
	chunk->most_names = census.hashes;
}

/* Sizes the arrays by the census, and gives each chunk its slices. */
static int make_room(struct reading *reading, struct error *error)
{
	struct step_file *file = reading->file;
	size_t instances = 0, names = 0;

	ARRAY_EACH (chunk, reading->chunks) {
		instances += chunk->most_instances;
		names += chunk->most_names;
	}
	if (names > STEP_MAX_NAMES || instances > STEP_MAX_NAMES)
		return error_set(error,
		                 "%s: the file has more instances and references than the limit of 2^31",
		                 file->path);
	arena_free(reading->arrays);
	reading->arrays = arena_new(reading->arena);
	file->places = ARENA_ARRAY(reading->arrays, uint64_t, instances);
	file->literals = ARENA_ARRAY(reading->arrays, struct digest, instances);
	file->first_ref = ARENA_ARRAY(reading->arrays, uint32_t, instances + 1);
	uint32_t *own_names = ARENA_ARRAY(reading->scratch, uint32_t, instances);
	uint32_t *ref_names = ARENA_ARRAY(reading->scratch, uint32_t, names);
	uint8_t *ref_positions = ARENA_ARRAY(reading->scratch, uint8_t, names);

	instances = names = 0;
	ARRAY_EACH (chunk, reading->chunks) {
		chunk->arena = arena_new(reading->scratch);
		chunk->places = file->places + instances;
		chunk->literals = file->literals + instances;
		chunk->first_ref = file->first_ref + instances;
		chunk->names = own_names + instances;
		chunk->ref_names = ref_names + names;
		chunk->ref_positions = ref_positions + names;
		instances += chunk->most_instances;
		names += chunk->most_names;
	}
	return 0;
}

static void scan_one(void *context, size_t index, unsigned worker)
{
	const struct reading *reading = context;

	(void)worker;
	scan_chunk(&reading->chunks.items[index], &reading->classes, reading->file->text.start);
}

static struct chunk *last_chunk(const struct reading *reading)
{
	return &reading->chunks.items[reading->chunks.count - 1];
}

static bool guesses_hold(const struct reading *reading)
{
	for (const struct chunk *chunk = reading->chunks.items; chunk < last_chunk(reading); chunk++)
		if (chunk->problem.kind != PROBLEM_NONE || chunk->trailer_end)
			return false;
	return true;
}

static int scan_data(struct reading *reading, size_t chunk_size, struct error *error)
{
	const struct step_file *file = reading->file;

	split(reading, chunk_size);
	runtime_parallel(reading->runtime, NULL, reading->chunks.count, count_chunk, reading);
	if (make_room(reading, error) < 0)
		return -1;
	runtime_parallel(reading->runtime, "Reading", reading->chunks.count, scan_one, reading);
	/* Neither can fail for one chunk. */
	if (!guesses_hold(reading) || !join_classes(reading))
		return scan_data(reading, SIZE_MAX, error);
	struct chunk *last = last_chunk(reading);

	if (!last->trailer_end && last->problem.kind == PROBLEM_NONE)
		problem_at(&last->problem, PROBLEM_TRUNCATED, text_end(file->text));
	return last->trailer_end ? 0 : problem_explain(error, file, last->problem);
}

static const char *newline_from(const char *at, const char *end)
{
	for (; at < end; at++)
		if (*at == '\n' || *at == '\r')
			return *at == '\n'                                       ? "\n"
			       : text_starts_with(text_between(at, end), "\r\n") ? "\r\n"
			                                                         : "\r";
	return "\n";
}

static int read_header(struct reading *reading, const struct step_options *options, struct error *error)
{
	struct step_file *file = reading->file;
	struct problem problem = { 0 };
	const char *data = sections_read_header(&file->schema, file->text, &problem);

	if (!data)
		return problem_explain(error, file, problem);
	file->data_start = (size_t)(data - file->text.start);
	file->newline = newline_from(data, text_end(file->text));
	if (options->dialect)
		reading->dialect = options->dialect(reading->arena, file->schema, options->context);
	reading->classes = classes_index(reading->scratch, reading->dialect);
	return 0;
}

static void warn(const struct reading *reading, struct oddity oddity, const char *what)
{
	const struct step_file *file = reading->file;

	if (oddity.count == 0 || !reading->runtime || !reading->runtime->warn)
		return;
	runtime_warn(reading->runtime, "%s:%zu: %s%s", file->path,
	             step_line(file, (size_t)(oddity.first - file->text.start)), what,
	             oddity.count > 1 ? arena_format(reading->scratch, " (and %zu more)", oddity.count - 1)
	                              : "");
}

static void add_oddities(struct oddity *total, struct oddity more)
{
	if (total->count == 0)
		total->first = more.first;
	total->count += more.count;
}

/* Padding and the end-of-file mark of DOS are not worth a word. */
static struct oddity text_after(const char *at, const char *end)
{
	while ((at = token_skip_space(at, end)) < end && (*at == '\0' || *at == '\x1A'))
		at++;
	return (struct oddity){ at < end, at };
}

static void warn_of_oddities(const struct reading *reading)
{
	const struct step_file *file = reading->file;
	struct oddity empty_values = { 0 }, odd_numbers = { 0 };

	ARRAY_EACH (chunk, reading->chunks) {
		add_oddities(&empty_values, chunk->empty_values);
		add_oddities(&odd_numbers, chunk->odd_numbers);
	}
	warn(reading, empty_values, "an attribute is left empty, and is read as $");
	warn(reading, odd_numbers, "a number is not finite, and is kept as written");
	if (file->repeat_count)
		warn(reading, (struct oddity){ file->repeat_count, file->repeats[0].source.start },
		     arena_format(reading->scratch, "#%" PRIu64 " is there twice, and counts once",
		                  step_name(file, file->repeats[0].of)));
	if (file->dangling_count) {
		struct dangling first = reading->first_dangling;

		warn(reading,
		     (struct oddity){ file->dangling_count,
		                      file->text.start + step_offset(file, first.referrer) },
		     arena_format(reading->scratch,
		                  "#%" PRIu64 " refers to #%" PRIu64 ", which does not exist",
		                  step_name(file, first.referrer), first.name));
	}
	warn(reading, text_after(last_chunk(reading)->trailer_end, text_end(file->text)),
	     "the text after " SECTIONS_TRAILER "; is no part of the model");
}

int step_read(struct step_file **out, struct arena *arena, struct text bytes, const char *path,
              const struct step_options *options, struct error *error)
{
	struct step_file *file = ARENA_NEW(arena, struct step_file);
	struct reading reading = {
		.file = file, .arena = arena, .scratch = arena_new(arena), .runtime = options->runtime
	};
	int status;

	file->path = arena_string(arena, text_of(path));
	file->stored = bytes.length ? bytes : text_of("");
	if ((status = encoding_unpack(file, arena, error)) == 0 &&
	    (status = read_header(&reading, options, error)) == 0 &&
	    (status = scan_data(&reading, options->chunk_size ? options->chunk_size : CHUNK_SIZE, error)) ==
	            0 &&
	    (status = join_instances(&reading, error)) == 0) {
		join_references(&reading);
		file->data_end = (size_t)(last_chunk(&reading)->data_end - file->text.start);
		warn_of_oddities(&reading);
		*out = file;
	}
	arena_free(reading.scratch);
	return status;
}
