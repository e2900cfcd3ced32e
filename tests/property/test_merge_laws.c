/* The laws of the three-way merge, on seeded random edits of the sample house. */
#include "compact/compact.h"
#include "support/merges.h"

#define ROUNDS 12
#define EDITS 4

enum edit_kind { DESCRIBE, MOVE, RESHAPE, SET_PROPERTY, ADD_SET, ADD_WINDOW, ADD_WALL, DELETE, EDIT_KINDS };

struct edit {
	enum edit_kind kind;
	const char *wall;
	unsigned value; /* also the first name for new instances */
};

struct edits {
	struct edit items[2 * EDITS];
	size_t count;
};

static const char *const walls[] = { "South wall",       "East wall",         "North wall",
	                             "West wall",        "Kitchen partition", "Upper south wall",
	                             "Upper north wall", "Bedroom partition" };

static const char *apply_edit(const char *house, const struct edit *edit)
{
	const char *wall = edit->wall, *value = formatted("%u", edit->value);

	if (!strstr(house, formatted("'%s'", wall)))
		return house;
	switch (edit->kind) {
	case DESCRIBE:
		return with_attribute(house, house_object(house, wall), 3, formatted("'Note %s'", value));
	case MOVE:
		return with_location(house, wall, formatted("%s.,100.,0.", value), edit->value);
	case RESHAPE:
		return with_attribute(house, house_body_item(house, wall), 3, formatted("%s.", value));
	case SET_PROPERTY:
		return with_wall_property(house, wall, edit->value % 200 ? "FireRating" : "Finish", value,
		                          edit->value);
	case ADD_SET:
		return strstr(house, formatted("'Notes on %s'", wall))
		               ? house
		               : with_new_set(house, wall, formatted("Notes on %s", wall), value,
		                              edit->value);
	case ADD_WINDOW:
		return with_new_window(house, formatted("W%s", value), wall, edit->value);
	case ADD_WALL:
		return with_new_wall(house, formatted("Wall %s", value), "Upper floor", edit->value);
	default:
		return without_object(house, wall);
	}
}

static const char *edited(const char *house, struct edits edits)
{
	ARRAY_EACH (edit, edits)
		house = apply_edit(house, edit);
	return house;
}

/* Of the walls from `first` on, in steps of `step`. */
static struct edits random_edits(uint64_t *seed, unsigned names, unsigned first, unsigned step)
{
	struct edits edits = { .count = EDITS };

	for (unsigned i = 0; i < EDITS; i++) {
		edits.items[i].kind = random_below(seed, EDIT_KINDS);
		edits.items[i].wall = walls[first + step * random_below(seed, COUNT_OF(walls) / step)];
		edits.items[i].value = names + 100 * i;
	}
	return edits;
}

/* Folds all equal instances, placements and property sets included. */
static const char *folded(const char *text)
{
	struct compaction compaction;
	struct model *model;
	struct error error;

	if (model_read(&model, test_arena(), text_of(text), "model",
	               &(struct model_options){ .counting = FOLD_COUNTING }, &error) < 0 ||
	    compact_model(&compaction, test_arena(), model, &(struct compact_options){ .aggressive = true },
	                  &error) < 0)
		fail_because("%s", error.message);
	return arena_string(test_arena(), rewrite_to_text(test_arena(), &compaction.rewrite));
}

static const char *merged(const char *base, const char *ours, const char *theirs)
{
	const struct merge *merge = merge_of(base, ours, theirs);

	assert_int_equal(merge->conflicts.count, 0);
	return text_of_merge(merge);
}

TEST(one_changed_side_is_the_result)
{
	const char *base = fixture("house.ifc");

	for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
		const char *changed = edited(base, random_edits(&seed, 2000, 0, 1));
		const char *exported = renumbered(changed, round), *result = merged(base, base, exported);

		assert_same_objects(result, changed);
		assert_int_equal(loose_count(result), loose_count(changed));
		assert_string_equal(merged(base, exported, base), exported);
		assert_string_equal(merged(base, changed, exported), changed);
	}
}

TEST(disjoint_edits_all_arrive_however_the_files_are_written)
{
	const char *base = fixture("house.ifc");

	for (uint64_t round = 0, seed = 2; round < ROUNDS; round++) {
		struct edits left = random_edits(&seed, 2000, 0, 2), right = random_edits(&seed, 3000, 1, 2);
		const char *sides[SIDES] = { base, edited(base, left), edited(base, right) };
		const char *expected = edited(sides[OURS], right);

		assert_same_objects(clean_merge(base, sides[OURS], sides[THEIRS]), expected);
		for (enum side side = BASE; side < SIDES; side++)
			sides[side] = renumbered(round % SIDES == side ? folded(sides[side]) : sides[side],
			                         round + side);
		assert_same_objects(merged(sides[BASE], sides[OURS], sides[THEIRS]), expected);
	}
}

TEST(swapping_the_sides_gives_the_same_content_and_conflicts)
{
	const char *base = fixture("house.ifc");
	size_t conflicts = 0;

	for (uint64_t round = 0, seed = 3; round < ROUNDS; round++) {
		const char *ours = edited(base, random_edits(&seed, 2000, 0, 4));
		const char *theirs = renumbered(edited(base, random_edits(&seed, 3000, 0, 4)), round);
		const struct merge *merge = merge_of(base, ours, theirs);

		if (merge->conflicts.count == 0) {
			clean_merge(base, ours, theirs);
			continue;
		}
		conflicting_merge(base, ours, theirs, merge->conflicts.count);
		conflicts += merge->conflicts.count;
		ARRAY_EACH (conflict, merge->conflicts)
			conflict->choice = random_below(&seed, 2) ? CHOICE_OURS : CHOICE_THEIRS;
		assert_int_equal(loose_count(text_of_merge(merge)), 0);
	}
	assert_true(conflicts >= ROUNDS / 3);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_changed_side_is_the_result),
		cmocka_unit_test(disjoint_edits_all_arrive_however_the_files_are_written),
		cmocka_unit_test(swapping_the_sides_gives_the_same_content_and_conflicts),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
