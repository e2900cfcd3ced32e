/* An edit of a shared definition is one change, and its users have none. */
#include "report/scene/agenda.h"
#include "support/merges.h"
#include "support/reports.h"
#include "support/team.h"

enum { DOOR_TYPE = 86, DOOR_SOLID = 80, PARTITION_LAYER = 68 };

static const char *report(const char *old, const char *new)
{
	return grouped_report_of(diff_of(old, new));
}

static const char *review_case(const char *name)
{
	return report(fixture(formatted("review/%s/old.ifc", name)),
	              fixture(formatted("review/%s/new.ifc", name)));
}

static const char *with_higher_doors(const char *height)
{
	return with_attribute(house_text(), DOOR_SOLID, 3, height);
}

TEST(a_layer_set_is_told_once_with_its_walls)
{
	assert_string_equal(review_case("layer-set-told-on-every-wall"),
	                    "house.ifc: 1 modified\n\nMaterials, styles and other resources\n"
	                    "  ~ IfcMaterialLayerSet \"Brick 200\"\n"
	                    "      Material: layer 1 Material \"Plaster\" -> \"Render\"\n"
	                    "      used by 4 walls\n");
}

TEST(an_axis_is_told_with_its_grid_and_not_its_bubbles)
{
	assert_string_equal(review_case("grid-axis-told-on-every-bubble"),
	                    "house.ifc: 1 modified\n\nGround floor\n"
	                    "  ~ IfcGrid \"Grid\"  0Grid00000000000000000\n"
	                    "      UAxes: \"A\" moved 1 m (1, 0, 0)\n"
	                    "      used by 4 annotations\n");
}

TEST(a_types_shape_is_a_change_of_the_type_alone)
{
	const struct diff *diff = diff_of(house_text(), with_higher_doors("2200."));
	const char *text = grouped_report_of(diff);

	assert_contains(text, ": 1 modified\n\nTypes\n  ~ IfcDoorType");
	assert_contains(text, "      Body: Depth 2100 mm -> 2200 mm\n      used by 3 doors\n");
	assert_contains(report_of(diff, changes_write_json), "\"1iJefIeAirz9vWxIpSOOde\"");
}

TEST(a_user_with_a_change_of_its_own_shows_its_new_shape)
{
	const char *text = report_of(
	        diff_of(house_text(), with_name(with_higher_doors("2200."), "Front door", "Entrance")),
	        changes_write_text);

	assert_contains(text, ": 2 modified\n");
	assert_contains(text, "      Name: \"Front door\" -> \"Entrance\"\n      reshaped from ");
}

TEST(a_user_with_a_change_of_its_own_does_not_repeat_the_layers)
{
	const char *new = with_attribute(house_text(), PARTITION_LAYER, 1, "30.");
	const char *text = report(house_text(), with_name(new, "Kitchen partition", "Screen"));

	assert_contains(text, ": 2 modified\n");
	assert_int_equal(occurrences(text, "thickness 25 mm -> 30 mm"), 1);
}

static void assert_counted_alike(const char *base, const char *ours, const char *theirs)
{
	const struct merge *merge = merge_of(base, ours, theirs);

	for (enum side side = OURS; side < SIDES; side++) {
		const struct diff *diff = diff_of(base, side == OURS ? ours : theirs);

		assert_true(diff_has_changes(diff));
		assert_int_equal(merge->tallies[side].added, diff->counts[CHANGE_ADDED]);
		assert_int_equal(merge->tallies[side].removed, diff->counts[CHANGE_REMOVED]);
		assert_int_equal(merge->tallies[side].modified, diff->counts[CHANGE_MODIFIED]);
	}
}

TEST(a_merge_counts_as_the_diff_does)
{
	static const char *const cases[] = { "delete-vs-type-shape", "grid-axis-forks",
		                             "stale-layer-set",      "stale-profile",
		                             "stale-shared-pset",    "stale-structural-node",
		                             "pset-rename-conflict", "same-named-styles" };

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_counted_alike(fixture(formatted("cases/%s/base.ifc", cases[i])),
		                     fixture(formatted("cases/%s/ours.ifc", cases[i])),
		                     fixture(formatted("cases/%s/theirs.ifc", cases[i])));
	assert_counted_alike(house_text(), without_object(house_text(), "West wall"),
	                     with_name(with_higher_doors("2200."), "Door 900 x 2100", "Tall door"));
}

TEST(a_conflict_over_a_types_shape_names_the_type)
{
	static const char *const labels[] = { "base", "ours", "theirs" };
	const struct merge *merge =
	        conflicting_merge(house_text(), with_higher_doors("2200."), with_higher_doors("2300."), 1);
	const struct conflict *conflict = merge->conflicts.items;

	assert_string_equal(conflict->about.title, "IfcDoorType \"Door 900 x 2100\"");
	assert_contains(attribute_text(house_text(), DOOR_TYPE, 0), conflict->about.guid);
	assert_string_equal(conflict->values[OURS], "Depth 2200 mm");
	assert_string_equal(conflict->values[THEIRS], "Depth 2300 mm");
	assert_string_equal(conflict->used_by, "3 doors");
	assert_int_equal(
	        agenda_of_merge(test_arena(), merge, "house.ifc", labels)->items.items->objects.count, 3);
}

TEST(a_policy_for_a_class_of_types_settles_their_shapes)
{
	const struct model *models[SIDES] = { model_of(house_text()), model_of(with_higher_doors("2200.")),
		                              model_of(with_higher_doors("2300.")) };
	struct merge_policy policy = { IfcDoorType, 1U << FACET_SHAPE, CHOICE_THEIRS, "a test" };
	struct merge *merge;
	struct error error;

	assert_int_equal(merge_plan(&merge, test_arena(), models,
	                            &(struct merge_options){ DEFAULT_TOLERANCE, &policy, 1 }, &error),
	                 0);
	assert_int_equal(merge->conflicts.count, 1);
	assert_int_equal(merge->conflicts.items->choice, CHOICE_THEIRS);
}

TEST(a_conflict_inside_a_value_tells_only_of_the_contested_field)
{
	const char *ours = with_attribute(with_attribute(house_text(), PARTITION_LAYER, 1, "30."),
	                                  PARTITION_LAYER, 3, "'Skim'");
	const char *theirs = with_attribute(house_text(), PARTITION_LAYER, 1, "35.");
	const struct conflict *conflict = conflicting_merge(house_text(), ours, theirs, 1)->conflicts.items;

	assert_string_equal(conflict->about.title, "IfcMaterialLayerSet \"Partition 100 layers\"");
	assert_string_equal(conflict->values[BASE], "layer 1 thickness 25 mm");
	assert_string_equal(conflict->values[OURS], "layer 1 thickness 30 mm");
	assert_string_equal(conflict->values[THEIRS], "layer 1 thickness 35 mm");
	assert_string_equal(conflict->used_by, "2 walls and 1 wall type");
}

TEST(the_view_colours_what_a_profile_has_reshaped)
{
	static const char *const labels[] = { "old", "new" };
	const struct diff *diff =
	        diff_of(fixture("cases/stale-profile/base.ifc"), fixture("cases/stale-profile/theirs.ifc"));
	const struct agenda *agenda = agenda_of_diff(test_arena(), diff, "house.ifc", labels, false);

	assert_int_equal(agenda->items.count, 1);
	assert_int_equal(agenda->items.items->tone, TONE_RESHAPED);
	assert_int_equal(agenda->items.items->objects.count, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_layer_set_is_told_once_with_its_walls),
		cmocka_unit_test(an_axis_is_told_with_its_grid_and_not_its_bubbles),
		cmocka_unit_test(a_types_shape_is_a_change_of_the_type_alone),
		cmocka_unit_test(a_user_with_a_change_of_its_own_shows_its_new_shape),
		cmocka_unit_test(a_user_with_a_change_of_its_own_does_not_repeat_the_layers),
		cmocka_unit_test(a_merge_counts_as_the_diff_does),
		cmocka_unit_test(a_conflict_over_a_types_shape_names_the_type),
		cmocka_unit_test(a_policy_for_a_class_of_types_settles_their_shapes),
		cmocka_unit_test(a_conflict_inside_a_value_tells_only_of_the_contested_field),
		cmocka_unit_test(the_view_colours_what_a_profile_has_reshaped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
