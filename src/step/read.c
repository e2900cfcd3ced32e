/*
 * Threads scan chunks that begin where an instance seems to. A guess is right if the chunk before it scans
 * cleanly to its end. If any does not, the file is scanned again as one chunk, which needs no guess and finds
 * the first problem if there is one. Only then is the text mended and scanned once more, so that ordinary
 * files pay nothing for the rare forms.
 */
#include "step/census.h"
#include "step/encoding.h"
#include "step/mend.h"
#include "step/oddities.h"
#include "step/sections.h"
#include "step/token.h"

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

/* A problem in the text is no failure here, and is left in the last chunk. */
static int scan_data(struct reading *reading, size_t chunk_size, struct error *error)
{
	split(reading, chunk_size);
	runtime_parallel(reading->runtime, NULL, reading->chunks.count, count_chunk, reading);
	if (make_room(reading, error) < 0)
		return -1;
	runtime_parallel(reading->runtime, "Reading", reading->chunks.count, scan_one, reading);
	/* Neither can fail for one chunk. */
	if (!guesses_hold(reading) || !join_classes(reading))
		return scan_data(reading, SIZE_MAX, error);
	return 0;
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

/* For a header that does not read as it is: it may be wrapped, or else damaged. NULL if there is no data. */
static const char *find_data(struct reading *reading, struct problem problem)
{
	struct step_file *file = reading->file;
	struct arena *trial = arena_new(reading->arena);
	struct text mended = mend_tokens(trial, file->text, 0);
	struct problem again = { 0 };
	const char *data = sections_read_header(&file->schema, mended, &again);

	if (data) {
		file->text = mended;
		return data;
	}
	arena_free(trial);
	reading->header_damaged = true;
	reading->header_damage = (size_t)(problem.at - file->text.start);
	return sections_skip_header(&file->schema, file->text);
}

static int read_header(struct reading *reading, const struct step_options *options, struct error *error)
{
	struct step_file *file = reading->file;
	struct problem problem = { 0 };
	const char *data = sections_read_header(&file->schema, file->text, &problem);

	if (!data && !(data = find_data(reading, problem)))
		return problem_explain(error, file, problem);
	file->data_start = (size_t)(data - file->text.start);
	file->newline = newline_from(data, text_end(file->text));
	const char *guess = !file->schema.length && options->guess_schema
	                            ? options->guess_schema(reading->scratch, file->text)
	                            : NULL;

	reading->schema_guessed = guess != NULL;
	if (guess)
		file->schema = mend_schema(&file->text, &file->data_start, reading->arena, guess);
	if (options->dialect)
		reading->dialect = options->dialect(reading->arena, file->schema, options->context);
	reading->classes = classes_index(reading->scratch, reading->dialect);
	return 0;
}

static struct problem problem_of_data(const struct reading *reading)
{
	const struct chunk *last = last_chunk(reading);

	if (last->trailer_end || last->problem.kind != PROBLEM_NONE)
		return last->problem;
	return (struct problem){ PROBLEM_TRUNCATED, text_end(reading->file->text) };
}

/* The offset of the statement that the problem is in. */
static ptrdiff_t progress(struct problem problem, struct text text)
{
	return (problem.instance ? problem.instance : problem.at) - text.start;
}

/* The header must be the same in both. */
static void replace_text(struct step_file *file, struct text text)
{
	if (file->schema.length)
		file->schema.start = text.start + (file->schema.start - file->text.start);
	file->text = text;
}

static int read_data(struct reading *reading, size_t chunk_size, struct error *error)
{
	struct step_file *file = reading->file;
	struct text whole = file->text;

	reading->trailer_missing = mend_trailer(&whole, reading->arena, file->newline);
	replace_text(file, whole);
	if (scan_data(reading, chunk_size, error) < 0)
		return -1;
	struct problem first = problem_of_data(reading);

	if (first.kind == PROBLEM_NONE && !join_oddity(reading, ODD_PARTED_IDENTIFIER).count)
		return 0;
	replace_text(file, mend_tokens(reading->arena, whole, file->data_start));
	if (scan_data(reading, chunk_size, error) < 0)
		return -1;
	struct problem second = problem_of_data(reading);

	if (second.kind == PROBLEM_NONE)
		return 0;
	if (first.kind == PROBLEM_NONE || progress(second, file->text) > progress(first, whole))
		return problem_explain(error, file, second);
	/* Mending was of no use, and has blurred the lines if a string is not closed. */
	replace_text(file, whole);
	return problem_explain(error, file, first);
}

static void finish(struct reading *reading)
{
	struct step_file *file = reading->file;

	join_references(reading);
	file->data_end = (size_t)(last_chunk(reading)->data_end - file->text.start);
	file->has_utf8 = join_oddity(reading, ODD_UTF8_TEXT).count > 0;
	file->has_legacy = join_oddity(reading, ODD_LEGACY_TEXT).count > 0;
	oddities_find_overfull(reading);
	oddities_warn(reading);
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
	reading.names_code_page = options->runtime && options->runtime->encoding;
	if ((status = encoding_unpack(file, arena, options, error)) == 0 &&
	    (status = read_header(&reading, options, error)) == 0 &&
	    (status = read_data(&reading, options->chunk_size ? options->chunk_size : CHUNK_SIZE, error)) ==
	            0 &&
	    (status = join_instances(&reading, error)) == 0) {
		finish(&reading);
		*out = file;
	}
	arena_free(reading.scratch);
	return status;
}
