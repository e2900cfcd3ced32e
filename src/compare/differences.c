/* Listing the differing leaves. */
#include "compare/walk.h"

static const struct compare_step *keep_steps(struct arena *arena, const struct compare_step *step)
{
	const struct compare_step *first = NULL, **link = &first;

	for (; step; step = step->above) {
		struct compare_step *copy = ARENA_NEW(arena, struct compare_step);

		*copy = *step;
		*link = copy;
		link = &copy->above;
	}
	return first;
}

static const struct unit *unit_of(const struct walk *walk, int side, const struct step_value *value)
{
	enum ifc_type type = walk->types[side];

	for (; value->count; value = value->items)
		if (value->kind == STEP_TYPED)
			type = schema_find_type(step_word(value));
	return compare_is_number(value) ? compare_measure_at(walk, side, type).unit : NULL;
}

bool compare_is_wanted(const struct walk *walk, enum comparison comparison)
{
	return walk->out && !walk->out->truncated &&
	       comparison >= (walk->out->with_close ? COMPARE_CLOSE : COMPARE_DIFFERENT);
}

enum comparison compare_report(const struct walk *walk, enum difference_kind kind, enum comparison comparison,
                               const struct step_value *old, const struct step_value *new)
{
	static const struct step_value unset = { .kind = STEP_UNSET };
	struct differences *out = walk->out;

	if (!compare_is_wanted(walk, comparison))
		return comparison;
	if (out->list.count >= out->limit) {
		out->truncated = true;
		return comparison;
	}

	struct difference difference = {
		.kind = kind,
		.comparison = comparison,
		.values = { old ? *old : unset, new ? *new : unset },
		.step = walk->at_operands ? NULL : keep_steps(out->arena, &walk->step),
	};

	for (int side = OLD; side < VERSIONS; side++) {
		difference.attachments[side] = walk->attachments[side];
		difference.units[side] = unit_of(walk, side, &difference.values[side]);
	}
	ARRAY_PUSH(out->arena, out->list, difference);
	return comparison;
}
