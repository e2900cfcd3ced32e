#include "support/reading.h"

static struct step_dialect small_dialect(struct arena *arena, struct text schema, void *context)
{
	static const struct step_class classes[] = { { NULL, 0, 0 }, { "KNOWN", 0, 0 }, { "MASKED", 6, 1 } };

	(void)arena;
	(void)schema;
	(void)context;
	return (struct step_dialect){ classes, COUNT_OF(classes) };
}

static void collect(void *context, const char *message)
{
	buffer_format(context, "%s\n", message);
}

struct outcome outcome_of(struct text bytes, size_t chunk_size)
{
	struct buffer warnings = { .arena = test_arena() };
	struct runtime runtime = { .threads = 3, .warn = collect, .context = &warnings };
	struct step_options options = { .runtime = &runtime,
		                        .dialect = small_dialect,
		                        .chunk_size = chunk_size };
	struct outcome outcome = { .error = "" };
	struct error error;

	bytes.start = memcpy(arena_alloc(test_arena(), bytes.length, 1), bytes.start, bytes.length);
	if (step_read(&outcome.file, test_arena(), bytes, "t.ifc", &options, &error) < 0)
		outcome.error = formatted("%s", error.message);
	outcome.warnings = buffer_string(&warnings);
	return outcome;
}

const char *framed(const char *instances)
{
	return formatted(
	        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;\n%s\nENDSEC;END-ISO-10303-21;",
	        instances);
}

const struct step_file *file_of(const char *instances)
{
	struct outcome outcome = outcome_of(text_of(framed(instances)), 0);

	if (!outcome.file)
		fail_because("%s\nin %s", outcome.error, instances);
	return outcome.file;
}

const char *error_of(const char *instances)
{
	struct outcome outcome = outcome_of(text_of(framed(instances)), 0);

	if (outcome.file)
		fail_because("no error in %s", instances);
	return outcome.error;
}

void assert_same_instances(const struct step_file *a, const struct step_file *b)
{
	assert_non_null(a);
	assert_non_null(b);
	assert_int_equal(a->count, b->count);
	assert_int_equal(a->highest_name, b->highest_name);
	assert_memory_equal(a->literals, b->literals, a->count * sizeof *a->literals);
	assert_memory_equal(a->first_ref, b->first_ref, (a->count + 1) * sizeof *a->first_ref);
	assert_memory_equal(a->refs, b->refs, a->first_ref[a->count] * sizeof *a->refs);
	assert_memory_equal(a->ref_positions, b->ref_positions, a->first_ref[a->count]);
	for (step_id id = 0; id < a->count; id++) {
		assert_int_equal(step_name(a, id), step_name(b, id));
		assert_int_equal(step_class_of(a, id), step_class_of(b, id));
		assert_string_equal(a->classes[step_class_of(a, id)].name,
		                    b->classes[step_class_of(b, id)].name);
	}
}
