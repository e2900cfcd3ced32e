/* Any bytes as a STEP file. What reads must decode, and must read the same once written out again. */
#include "fuzz/fuzz.h"

#include "step/write.h"

const bool fuzz_takes_models = false;

static uint64_t name_by_index(void *context, const struct step_value *reference)
{
	(void)context;
	return reference->ref == NONE ? 0 : (uint64_t)reference->ref + 1;
}

static struct text rewritten(struct arena *arena, const struct step_file *file)
{
	struct buffer out = { .arena = arena };

	buffer_add_string(&out, "ISO-10303-21;HEADER;FILE_SCHEMA(('X'));ENDSEC;DATA;");
	for (step_id id = 0; id < file->count; id++) {
		struct step_value attributes = step_decode(arena, file, id);
		bool is_complex = strchr(file->classes[step_class_of(file, id)].name, ' ');
		double numbers[3];

		REQUIRE(step_find(file, step_name(file, id)) == id);
		REQUIRE(text_ends_with(step_source(file, id), ";"));
		REQUIRE(step_numbers(numbers, COUNT_OF(numbers), file, id) <= COUNT_OF(numbers));
		for (uint32_t i = 0; i < attributes.count && i < STEP_LAST_POSITION; i++)
			REQUIRE(step_attribute(arena, file, id, (int)i).kind == attributes.items[i].kind);
		buffer_format(&out, "#%u=%s", id + 1, is_complex ? "" : "X");
		step_write_value(&out, &attributes, name_by_index, NULL);
		buffer_add_char(&out, ';');
	}
	buffer_add_string(&out, "ENDSEC;END-ISO-10303-21;");
	return buffer_text(&out);
}

static void require_equal(const struct step_value *a, const struct step_value *b)
{
	REQUIRE(a->kind == b->kind && a->count == b->count);
	if (a->kind == STEP_REF)
		REQUIRE(a->ref == b->ref);
	else if (a->kind != STEP_LIST && a->kind != STEP_TYPED)
		REQUIRE(digest_equal(step_scalar_digest(a), step_scalar_digest(b)));
	for (uint32_t i = 0; i < a->count; i++)
		require_equal(&a->items[i], &b->items[i]);
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct step_options options = { .runtime = &fuzz_runtime };
	struct step_file *file, *again;

	if (step_read(&file, arena, input, "fuzz.ifc", &options, error) != 0)
		return -1;
	if (step_read(&again, arena, rewritten(arena, file), "again.ifc", &options, error) != 0)
		fuzz_fail(__FILE__, __LINE__, error->message);
	REQUIRE(!file->schema.length ||
	        (file->schema.start > file->text.start && text_end(file->schema) < text_end(file->text)));
	REQUIRE(again->count == file->count);
	for (step_id id = 0; id < file->count; id++) {
		struct step_value before = step_decode(arena, file, id),
		                  after = step_decode(arena, again, id);

		require_equal(&before, &after);
	}
	return step_encode(&input, arena, file, file->text, error);
}
