/*
 * Two branch names and two names for one wall. Whatever they hold, the marked file must be refused for its
 * markers, and either half of it must read and have that side's name.
 */
#include "fuzz/fuzz.h"

#include "match/match.h"
#include "merge/merge.h"
#include "step/write.h"

const bool fuzz_takes_models = false;

enum { MARKER_SIZE = 7 };

static const struct model *read_text(struct arena *arena, struct text text, struct error *error)
{
	const struct model_options options = { .runtime = &fuzz_runtime };
	struct model *model;

	return model_read(&model, arena, fuzz_exact_copy(arena, text), "fuzz.ifc", &options, error) == 0
	               ? model
	               : NULL;
}

static const struct model *wall_named(struct arena *arena, struct text name, struct error *error)
{
	struct buffer text = { .arena = arena };

	buffer_add_string(&text, "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
	                         "#1=IFCWALL('0000000000000000000001',$,");
	step_write_string(&text, arena_string(arena, name));
	buffer_add_string(&text, ",$,$,$,$,$,$);\nENDSEC;\nEND-ISO-10303-21;\n");
	return read_text(arena, buffer_text(&text), error);
}

/* As an editor's "accept all" does. */
static struct text half_of(struct arena *arena, struct text marked, enum side wanted)
{
	struct buffer out = { .arena = arena };
	enum side inside = BASE;

	for (const char *end; (end = memchr(marked.start, '\n', marked.length));
	     marked = text_between(end + 1, text_end(marked))) {
		if (text_starts_with(marked, "<<<<<<<"))
			inside = OURS;
		else if (text_starts_with(marked, "======="))
			inside = THEIRS;
		else if (text_starts_with(marked, ">>>>>>>"))
			inside = BASE;
		else if (inside == BASE || inside == wanted)
			buffer_add(&out, text_between(marked.start, end + 1));
	}
	return buffer_text(&out);
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct merge_options options = { .tolerance = DEFAULT_TOLERANCE };
	struct text parts[4], marked;
	struct merge *merge;

	fuzz_split(parts, COUNT_OF(parts), input);

	const struct merge_markers markers = { arena_string(arena, parts[0]), arena_string(arena, parts[1]),
		                               MARKER_SIZE };
	const struct model *models[SIDES] = { wall_named(arena, text_of("Wall"), error),
		                              wall_named(arena, parts[2], error),
		                              wall_named(arena, parts[3], error) };

	REQUIRE(models[BASE] && models[OURS] && models[THEIRS]);
	REQUIRE(merge_plan(&merge, arena, models, &options, error) == 0);
	REQUIRE(merge_write(&marked, arena, merge, &markers, error) == 0);
	if (merge_open_conflicts(merge) == 0)
		return 0;
	REQUIRE(!read_text(arena, marked, error) && strstr(error->message, "conflict"));
	for (enum side side = OURS; side <= THEIRS; side++) {
		const struct model *half = read_text(arena, half_of(arena, marked, side), error);

		REQUIRE(half && half->file->count == 1);
		REQUIRE(strcmp(model_string(arena, half, 0, Attr_Name),
		               model_string(arena, models[side], 0, Attr_Name)) == 0);
	}
	return 0;
}
