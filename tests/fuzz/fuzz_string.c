/* Any bytes between apostrophes. A string that reads must keep its characters when it is written anew. */
#include "fuzz/fuzz.h"

#include "step/write.h"

const bool fuzz_takes_models = false;

static const char *read_string(struct arena *arena, struct text literal, struct error *error)
{
	const struct step_options options = { .runtime = &fuzz_runtime };
	struct buffer text = { .arena = arena };
	struct step_file *file;

	buffer_add_string(&text, "ISO-10303-21;HEADER;FILE_SCHEMA(('X'));ENDSEC;DATA;#1=X(");
	buffer_add(&text, literal);
	buffer_add_string(&text, ");ENDSEC;END-ISO-10303-21;");
	if (step_read(&file, arena, fuzz_exact_copy(arena, buffer_text(&text)), "fuzz.ifc", &options,
	              error) != 0)
		return NULL;

	struct step_value value = step_attribute(arena, file, 0, 0);

	return step_string(arena, &value);
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	struct buffer quoted = { .arena = arena }, written = { .arena = arena };

	buffer_add_char(&quoted, '\'');
	buffer_add(&quoted, input);
	buffer_add_char(&quoted, '\'');

	const char *characters = read_string(arena, buffer_text(&quoted), error);

	if (!characters)
		return -1;
	step_write_string(&written, characters);

	const char *again = read_string(arena, buffer_text(&written), error);

	REQUIRE(again && strcmp(again, characters) == 0);
	return 0;
}
