#include "step/oddities.h"

#include "step/sections.h"
#include "step/token.h"
#include "step/value.h"

#include <inttypes.h>

/*
 * Some exporters add a $ too many, which says nothing. But where a decimal comma has split a number, what is
 * pushed past the last attribute may be a $ too.
 */
static bool has_surplus_attributes(struct arena *scratch, const struct step_file *file, step_id id)
{
	struct step_value values = step_decode(scratch, file, id);
	uint32_t allowed = file->classes[step_class_of(file, id)].most_values;

	for (uint32_t i = 1; i < values.count; i++) {
		enum step_kind kind = values.items[i].kind;

		if (i >= allowed && kind != STEP_UNSET && kind != STEP_DERIVED)
			return true;
		if (values.items[i - 1].kind == STEP_INTEGER && (kind == STEP_INTEGER || kind == STEP_REAL))
			return true;
	}
	return false;
}

void oddities_find_overfull(struct reading *reading)
{
	struct step_file *file = reading->file;
	struct arena *scratch = arena_new(reading->scratch);
	ARRAY(step_id) overfull = { 0 };

	ARRAY_EACH (chunk, reading->chunks) {
		ARRAY_EACH (suspect, chunk->suspects) {
			step_id id = step_find(file, suspect->name);
			bool is_repeat = step_offset(file, id) != suspect->offset;

			if (!is_repeat &&
			    (suspect->has_long_list || has_surplus_attributes(scratch, file, id)))
				ARRAY_PUSH(reading->arena, overfull, id);
			arena_clear(scratch);
		}
	}
	file->overfull = (struct step_ids){ overfull.items, overfull.count };
}

static void warn(const struct reading *reading, struct oddity oddity, const char *what)
{
	const struct step_file *file = reading->file;

	if (oddity.count == 0)
		return;
	runtime_warn(reading->runtime, "%s:%zu: %s%s", file->path,
	             step_line(file, (size_t)(oddity.first - file->text.start)), what,
	             oddity.count > 1 ? arena_format(reading->scratch, " (and %zu more)", oddity.count - 1)
	                              : "");
}

static void warn_of_frame(const struct reading *reading)
{
	const struct step_file *file = reading->file;
	const char *after = reading->chunks.items[reading->chunks.count - 1].trailer_end;
	const char *end = text_end(file->text);

	warn(reading, (struct oddity){ reading->header_damaged, file->text.start + reading->header_damage },
	     "the header is damaged here; the DATA section is whole, and is read");
	if (reading->schema_guessed)
		warn(reading, (struct oddity){ 1, file->schema.start },
		     arena_format(reading->scratch,
		                  "the header names no schema; by its classes, the file is read as %.*s",
		                  TEXT_ARGS(file->schema)));
	warn(reading, (struct oddity){ reading->trailer_missing, file->text.start + file->data_end },
	     "the last line, " SECTIONS_TRAILER ";, is missing; the DATA section is whole, and is read");
	while ((after = token_skip_space(after, end)) < end && sections_is_padding(*after))
		after++;
	warn(reading, (struct oddity){ after < end, after },
	     "the text after " SECTIONS_TRAILER "; is no part of the model");
}

static void warn_of_values(const struct reading *reading)
{
	warn(reading, join_oddity(reading, ODD_EMPTY_VALUE), "an attribute is left empty, and is read as $");
	warn(reading, join_oddity(reading, ODD_NUMBER), "a number is not finite, and is kept as written");
	if (!reading->names_code_page)
		warn(reading,
		     (struct oddity){ join_oddity(reading, ODD_FOREIGN_TEXT).count > 0,
		                      join_oddity(reading, ODD_FOREIGN_TEXT).first },
		     "this text is neither UTF-8 nor Western, so it is shown wrongly; name its code page "
		     "with "
		     "--encoding or ifc.encoding, such as windows-1251");
}

static void warn_of_instances(const struct reading *reading)
{
	const struct step_file *file = reading->file;
	struct dangling dangling = reading->first_dangling;

	if (file->repeat_count)
		warn(reading, (struct oddity){ file->repeat_count, file->repeats[0].source.start },
		     arena_format(reading->scratch, "#%" PRIu64 " is there twice, and counts once",
		                  step_name(file, file->repeats[0].of)));
	if (file->dangling_count)
		warn(reading,
		     (struct oddity){ file->dangling_count,
		                      file->text.start + step_offset(file, dangling.referrer) },
		     arena_format(reading->scratch,
		                  "#%" PRIu64 " refers to #%" PRIu64 ", which does not exist",
		                  step_name(file, dangling.referrer), dangling.name));
	if (file->overfull.count) {
		step_id first = file->overfull.items[0];

		warn(reading,
		     (struct oddity){ file->overfull.count, file->text.start + step_offset(file, first) },
		     arena_format(reading->scratch,
		                  "#%" PRIu64 " has more values than %s allows, perhaps from decimal commas",
		                  step_name(file, first), file->classes[step_class_of(file, first)].name));
	}
}

void oddities_warn(const struct reading *reading)
{
	if (!reading->runtime || !reading->runtime->warn)
		return;
	warn_of_values(reading);
	warn_of_instances(reading);
	warn_of_frame(reading);
}
