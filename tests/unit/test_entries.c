/* One act, one entry. fixtures/diff/cases.txt has more of the words. */
#include "diff/entries.h"
#include "support/merges.h"
#include "support/reports.h"
#include "support/team.h"

enum { PARTITION_ORIGIN = 254, KITCHEN_CENTRE = 465, KITCHEN_PROFILE = 467, KITCHEN_VOLUME = 476 };

static const char *report(const char *old, const char *new)
{
	return grouped_report_of(diff_of(old, new));
}

static const char *review_case(const char *name)
{
	return report(fixture(formatted("review/%s/old.ifc", name)),
	              fixture(formatted("review/%s/new.ifc", name)));
}

TEST(segments_that_only_gained_names_are_modified)
{
	const char *text = review_case("alignment-segments-unmatched");

	assert_contains(text, ": 3 modified, ");
	for (int i = 1; i <= 3; i++)
		assert_contains(text, formatted("was 0Seg%dA0000000000000000\n      Name: none -> \"h%d\"\n",
		                                i - 1, i));
}

TEST(a_beam_with_another_origin_has_hardly_moved)
{
	const char *text = review_case("origin-change-told-as-move");

	assert_contains(text, "moved 0.2");
	assert_contains(text, "reshaped from 18 x 0.4 x 0.8 m to 18 x 0.6 x 0.7 m");
	assert_lacks(text, "rotated");
}

TEST(a_storey_made_anew_is_one_change)
{
	const char *text = review_case("storey-recreated");

	assert_contains(text, ": 1 modified, ");
	assert_contains(text, "~ IfcBuildingStorey \"Footing\"");
	assert_lacks(text, "Container");
}

TEST(twins_are_told_apart_by_their_place_in_a_list)
{
	assert_contains(review_case("twins-in-ordered-list"), ": no changes, ");
}

/* Each line of the template is written for the numbers from 1000 on, which stand where it has an @. */
static const char *many(unsigned count, const char *template)
{
	struct buffer out = { .arena = test_arena() };

	for (unsigned i = 1000; i < 1000 + count; i++)
		buffer_add_string(&out, replaced_all(template, "@", formatted("%u", i)));
	return buffer_string(&out);
}

#define WALL(attributes) "#@=IFCWALL('000000000000000000@',$," attributes ");\n"

TEST(equal_changes_are_told_once)
{
	assert_string_equal(
	        report(many(50, WALL("'W@',$,$,$,$,$,.SHEAR.")), many(50, WALL("'W@',$,$,$,$,$,$"))),
	        "house.ifc: 50 modified\n\nNot in a storey\n"
	        "  ~ 50 x IfcWall \"W1000\", \"W1001\", \"W1002\" and 47 more\n"
	        "      PredefinedType: SHEAR -> none\n");
}

TEST(two_equal_changes_keep_their_globalids)
{
	const char *text = report(many(2, WALL("'W@',$,$,$,$,$,.SHEAR.")), many(2, WALL("'W@',$,$,$,$,$,$")));

	assert_contains(text, "0000000000000000001000");
	assert_contains(text, "0000000000000000001001");
}

TEST(different_changes_are_not_thrown_together)
{
	assert_int_equal(
	        occurrences(report(many(9, WALL("'A@x',$,$,$,$,$,$")), many(9, WALL("'B@y',$,$,$,$,$,$"))),
	                    "Name: "),
	        9);
}

TEST(one_of_many_that_has_more_to_say_says_it)
{
	const char *new = many(9, WALL("'W@','d','t',$,$,'new @!',.SHEAR."));
	const char *text = report(many(9, WALL("'W@',$,$,$,$,'old @?',$")),
	                          with_attribute(step_text("IFC4", new), 1004, 2, "'Odd'"));

	assert_int_equal(occurrences(text, "Description: "), 1);
	assert_int_equal(occurrences(text, "Tag: "), 1);
	assert_contains(text, "Tag: a change for each, such as \"old 1004?\" -> \"new 1004!\"\n");
	assert_contains(text, "of these: ~ IfcWall \"Odd\"  0000000000000000001004\n          Name: "
	                      "\"W1004\" -> \"Odd\"\n");
}

TEST(a_types_name_is_not_repeated_for_each_echo)
{
	const char *model = "#1=IFCWALL('w',$,'Basic:Brick 200:17',$,'Basic:Brick 200',$,$,'17',$);\n"
	                    "#2=IFCWALLTYPE('t',$,'Basic:Brick 200',$,$,$,$,$,$,.SOLIDWALL.);\n"
	                    "#3=IFCRELDEFINESBYTYPE('r',$,$,$,(#1),#2);\n"
	                    "#4=IFCPROPERTYSINGLEVALUE('Reference',$,IFCLABEL('Brick 200'),$);\n"
	                    "#5=IFCPROPERTYSET('s',$,'Pset_WallCommon',$,(#4));\n"
	                    "#6=IFCRELDEFINESBYPROPERTIES('p',$,$,$,(#1),#5);\n"
	                    "#7=IFCWALLTYPE('u',$,'Basic:Stud',$,$,$,$,$,$,.SOLIDWALL.);\n";
	const char *new = replaced(replaced(model, "(#1),#2", "(#1),#7"), "'Brick 200'", "'Stud'");

	new = replaced(new, "'Basic:Brick 200:17',$,'Basic:Brick 200',$,$,'17'",
	               "'Basic:Stud:17',$,'Basic:Stud',$,$,'18'");
	assert_contains(report(model, new),
	                "      Type: IfcWallType \"Basic:Brick 200\" -> IfcWallType \"Basic:Stud\"\n"
	                "      the type's name follows in Name, ObjectType and Reference\n"
	                "      Tag: \"17\" -> \"18\"\n");
}

/* Its west and east side, in millimetres from where the partition was. */
static const char *with_kitchen(const char *house, int west, int east)
{
	house = with_attribute(house, KITCHEN_CENTRE, 0, formatted("(%d.,3200.)", (west + east) / 2));
	house = with_attribute(house, KITCHEN_PROFILE, 3, formatted("%d.", east - west));
	return with_attribute(house, KITCHEN_VOLUME, 3, formatted("%f", (east - west) * 0.01664));
}

static const char *with_partition_moved(int by)
{
	return with_attribute(house_text(), PARTITION_ORIGIN, 0, formatted("(%d.,300.,0.)", 5600 + by));
}

TEST(a_room_stands_under_the_wall_that_moved)
{
	const char *text = report(house_text(), with_kitchen(with_partition_moved(500), 500, 3100));

	assert_contains(text, "      with it: ~ IfcSpace \"Kitchen\"");
	assert_contains(text, "          quantities follow: NetVolume 51.584 m³ -> 43.264 m³\n");
	assert_int_equal(occurrences(text, "\n  ~ "), 1);
}

TEST(a_room_that_changed_at_its_other_side_stands_alone)
{
	assert_contains(report(house_text(), with_kitchen(with_partition_moved(500), 0, 2600)),
	                "\n  ~ IfcSpace \"Kitchen\"");
}

TEST(a_conflict_over_a_room_names_the_wall_that_moved)
{
	const char *ours = with_kitchen(with_partition_moved(500), 500, 3100);
	const char *theirs = with_attribute(with_kitchen(house_text(), 0, 3100), KITCHEN_PROFILE, 3, "2000.");
	const struct conflict *conflict = merge_of(house_text(), ours, theirs)->conflicts.items;

	assert_non_null(conflict);
	assert_string_equal(conflict->about.name, "Kitchen");
	assert_string_not_equal(conflict->values[OURS], conflict->values[THEIRS]);
	assert_string_equal(conflict->causes[OURS], "IfcWall \"Kitchen partition\" moved 500 mm (500, 0, 0)");
	assert_null(conflict->causes[THEIRS]);
}

TEST(a_conflict_tells_of_the_window_and_not_its_opening)
{
	const char *theirs = with_new_window(house_text(), "W9", "West wall", 2000);
	const struct merge *merge =
	        conflicting_merge(house_text(), without_object(house_text(), "West wall"), theirs, 1);

	assert_string_equal(merge->conflicts.items->values[THEIRS], "added IfcWindow \"W9\" in it");
}

TEST(a_new_file_does_not_differ_in_who_saved_it)
{
	const struct diff *diff = diff_models(test_arena(), NULL, model_of(house_text()), DEFAULT_TOLERANCE);

	assert_true(diff->incidental.count > 0);
	assert_lacks(grouped_report_of(diff), "also differ");
}

static void count_changes(unsigned *seen, const struct diff *diff, diff_entries entries)
{
	ARRAY_EACH (entry, entries) {
		ARRAY_EACH (change, entry->changes)
			seen[*change - diff->changes.items]++;
		count_changes(seen, diff, entry->consequences);
	}
}

TEST(each_change_is_in_exactly_one_entry)
{
	static const char *const objects[] = { "West wall",        "W5",    "Front door", "C1",
		                               "Upper south wall", "Studio" };

	for (unsigned edits = 1; edits < 1U << COUNT_OF(objects); edits += 5) {
		const char *new =
		        with_attribute(with_kitchen(with_partition_moved(500), 500, 3100), 80, 3, "2200.");

		new = with_new_window(new, "W9", "North wall", 2000);
		for (size_t i = 0; i < COUNT_OF(objects); i++)
			if (edits >> i & 1)
				new = without_object(new, objects[i]);

		const struct diff *diff = diff_of(house_text(), new);
		unsigned *seen = ARENA_ARRAY(test_arena(), unsigned, diff->changes.count);

		assert_true(diff->changes.count > 3);
		count_changes(seen, diff, entries_grouped(test_arena(), diff));
		for (size_t i = 0; i < diff->changes.count; i++)
			assert_int_equal(seen[i], diff->changes.items[i].status != CHANGE_EQUIVALENT);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(segments_that_only_gained_names_are_modified),
		cmocka_unit_test(a_beam_with_another_origin_has_hardly_moved),
		cmocka_unit_test(a_storey_made_anew_is_one_change),
		cmocka_unit_test(twins_are_told_apart_by_their_place_in_a_list),
		cmocka_unit_test(equal_changes_are_told_once),
		cmocka_unit_test(two_equal_changes_keep_their_globalids),
		cmocka_unit_test(different_changes_are_not_thrown_together),
		cmocka_unit_test(one_of_many_that_has_more_to_say_says_it),
		cmocka_unit_test(a_types_name_is_not_repeated_for_each_echo),
		cmocka_unit_test(a_room_stands_under_the_wall_that_moved),
		cmocka_unit_test(a_room_that_changed_at_its_other_side_stands_alone),
		cmocka_unit_test(a_conflict_over_a_room_names_the_wall_that_moved),
		cmocka_unit_test(a_conflict_tells_of_the_window_and_not_its_opening),
		cmocka_unit_test(a_new_file_does_not_differ_in_who_saved_it),
		cmocka_unit_test(each_change_is_in_exactly_one_entry),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
