/* What conflicts, how it is marked, and what each choice gives. */
#include "match/match.h"
#include "merge/output/check.h"
#include "merge/output/print.h"
#include "support/merges.h"

#define HOUSE fixture("house.ifc")

static void assert_choices(struct merge *merge, const char *as_ours, const char *as_theirs)
{
	assert_same_objects(settled_as(merge, CHOICE_OURS), as_ours);
	assert_same_objects(settled_as(merge, CHOICE_THEIRS), as_theirs);
	assert_int_equal(loose_count(settled_as(merge, CHOICE_OURS)), loose_count(as_ours));
	assert_int_equal(loose_count(settled_as(merge, CHOICE_THEIRS)), loose_count(as_theirs));
}

/* For two edits that clash as a whole. */
static struct merge *one_conflict(const char *base, const char *ours, const char *theirs)
{
	struct merge *merge = conflicting_merge(base, ours, theirs, 1);

	assert_choices(merge, ours, theirs);
	return merge;
}

TEST(markers_enclose_one_instance_and_all_else_is_merged)
{
	const char *ours = with_wall_property(HOUSE, "South wall", "FireRating", "90", 0);
	const char *theirs =
	        with_name(with_wall_property(HOUSE, "South wall", "FireRating", "120", 0), "C1", "Post");
	const char *marked = text_of_merge(conflicting_merge(HOUSE, ours, renumbered(theirs, 1), 1));

	assert_string_equal(
	        marked,
	        replaced(with_name(ours, "C1", "Post"), instance_line(ours, 163),
	                 "<<<<<<< ours\n"
	                 "/* conflict 1: IfcWall \"South wall\" 2oIs0RVUI2gUHgn8$$XxLp, "
	                 "Pset_WallCommon.FireRating: ours \"90\"; theirs \"120\" */\n"
	                 "#163=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('90'),$);\n=======\n"
	                 "#163=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('120'),$);\n>>>>>>> theirs"));
}

TEST(model_text_cannot_end_the_comment)
{
	const char *marked =
	        text_of_merge(one_conflict(HOUSE, with_name(HOUSE, "C1", "a */ #9=X(); \\X\\0A======="),
	                                   with_name(HOUSE, "C1", "b /* c")));

	assert_int_equal(occurrences(marked, "\n======="), 1);
}

TEST(markers_start_their_own_lines_where_instances_share_one)
{
	const char *ours = replaced_all(with_name(HOUSE, "C1", "Post"), ";\n#", ";#");

	one_conflict(HOUSE, ours, with_name(HOUSE, "C1", "Pier"));
}

TEST(one_property_added_with_two_values_conflicts)
{
	const struct merge *merge =
	        one_conflict(HOUSE, with_wall_property(HOUSE, "North wall", "AcousticRating", "52", 2000),
	                     with_wall_property(HOUSE, "North wall", "AcousticRating", "55", 2000));

	assert_string_equal(merge->conflicts.items->facet, "Pset_WallCommon.AcousticRating");
	assert_false(merge->conflicts.items->allows_both);
}

TEST(a_new_wall_under_a_deleted_walls_name_does_not_get_its_edit)
{
	const char *base = with_new_wall(HOUSE, "Garden wall", "Ground floor", 2000);
	const char *ours = with_location(with_new_wall(HOUSE, "Parapet", "Upper floor", 2000), "Parapet",
	                                 "0.,20000.,0.", 2100);

	ours = replaced(replaced(ours, house_guid(2000), house_guid(7)), "900.,240.", "4000.,115.");
	struct merge *merge = conflicting_merge(base, ours, with_attribute(base, 2000, 3, "'Repoint'"), 1);

	assert_int_equal(merge->conflicts.items->kind, CONFLICT_DELETED);
	assert_string_equal(merge->conflicts.items->values[THEIRS], "changed Description: \"Repoint\"");
	assert_string_equal(attribute_text(settled_as(merge, CHOICE_THEIRS), 2000, 3), "$");
	assert_contains(settled_as(merge, CHOICE_THEIRS), "'Garden wall','Repoint'");
}

TEST(one_wall_in_two_storeys_conflicts)
{
	const char *base = with_instances(
	        HOUSE, formatted("#2000=IFCBUILDINGSTOREY('%s',#5,'Attic',$,$,$,$,$,.ELEMENT.,6000.);\n"
	                         "#2001=IFCRELCONTAINEDINSPATIALSTRUCTURE('%s',#5,$,$,(#2002),#2000);\n"
	                         "#2002=IFCFURNITURE('%s',#5,'Trunk',$,$,$,$,$,$);\n",
	                         house_guid(1), house_guid(2), house_guid(3)));

	one_conflict(base, with_container(base, "North wall", "Upper floor"),
	             with_container(base, "North wall", "Attic"));
}

TEST(two_edits_of_one_polyline_are_never_blended)
{
	const struct merge *merge = one_conflict(HOUSE, with_attribute(HOUSE, 128, 0, "(9500.,0.)"),
	                                         with_attribute(HOUSE, 130, 0, "(0.,7500.)"));

	assert_int_equal(merge->conflicts.items->facet_kind, FACET_SHAPE);
	assert_true(occurrences(text_of_merge(merge), "<<<<<<<") <= 2);
}

TEST(two_thicknesses_of_one_layer_are_one_conflict_for_all_its_walls)
{
	const char *ours = with_attribute(HOUSE, 70, 1, "90."),
	           *theirs = with_attribute(HOUSE, 70, 1, "100.");

	assert_choices(conflicting_merge(HOUSE, ours, theirs, 1), ours, theirs);
}

TEST(a_layer_takes_its_new_thickness_to_its_new_place_in_the_list)
{
	const char *turned = with_attribute(HOUSE, 71, 0, "(#70,#68)");

	assert_same_objects(clean_merge(HOUSE, turned, with_attribute(HOUSE, 70, 1, "100.")),
	                    with_attribute(turned, 70, 1, "100."));
}

static const char *with_part(const char *whole, const char *part)
{
	return with_instances(HOUSE, formatted("#2000=IFCRELAGGREGATES('%s',#5,$,$,#%u,(#%u));\n",
	                                       house_guid(house_object(HOUSE, whole)),
	                                       house_object(HOUSE, whole), house_object(HOUSE, part)));
}

TEST(two_objects_put_inside_each_other_conflict)
{
	assert_int_equal(
	        one_conflict(HOUSE, with_part("C1", "C2"), with_part("C2", "C1"))->conflicts.items->kind,
	        CONFLICT_CYCLE);
}

static const char *placed_on(const char *child, const char *parent)
{
	return with_attribute(HOUSE, attribute_ref(HOUSE, house_object(HOUSE, child), 5), 0,
	                      attribute_text(HOUSE, house_object(HOUSE, parent), 5));
}

TEST(two_objects_placed_on_each_other_conflict)
{
	assert_int_equal(
	        one_conflict(HOUSE, placed_on("C1", "C2"), placed_on("C2", "C1"))->conflicts.items->kind,
	        CONFLICT_CYCLE);
}

TEST(a_deleted_wall_and_all_that_hangs_on_it_is_one_conflict)
{
	const char *theirs =
	        with_new_window(with_new_window(HOUSE, "W9", "South wall", 2000), "W10", "South wall", 3000);
	const struct merge *merge = one_conflict(HOUSE, without_object(HOUSE, "South wall"), theirs);
	const struct conflict *conflict = merge->conflicts.items;

	assert_int_equal(conflict->kind, CONFLICT_BUILT_UPON);
	assert_string_equal(conflict->about.name, "South wall");
	assert_string_equal(conflict->values[OURS], "deleted");
	assert_int_equal(conflict->involved.count, 10);
	assert_lacks(text_of_merge(merge), "follows from the other conflicts");
}

TEST(keeping_an_edited_window_keeps_its_opening)
{
	const char *ours = without_object(HOUSE, "South wall");

	one_conflict(HOUSE, ours, with_name(HOUSE, "W1", "Picture window"));
}

TEST(conflicts_are_settled_one_by_one)
{
	const char *ours = with_name(without_object(HOUSE, "North wall"), "C1", "Post");
	const char *theirs = with_name(with_new_window(HOUSE, "W9", "North wall", 2000), "C1", "Pier");
	struct merge *merge = conflicting_merge(HOUSE, ours, theirs, 2);

	merge->conflicts.items[0].choice = CHOICE_THEIRS;
	assert_int_equal(occurrences(text_of_merge(merge), "<<<<<<<"), 1);
	merge->conflicts.items[1].choice = CHOICE_OURS;
	assert_same_objects(text_of_merge(merge), with_name(theirs, "Pier", "Post"));
}

TEST(two_edits_of_one_classification_may_both_be_kept)
{
	struct merge *merge = one_conflict(HOUSE, with_attribute(HOUSE, 33, 1, "'27.1'"),
	                                   with_attribute(HOUSE, 33, 1, "'27.2'"));

	assert_true(merge->conflicts.items->allows_both);
	assert_contains(settled_as(merge, CHOICE_BOTH), "'27.1'");
	assert_contains(settled_as(merge, CHOICE_BOTH), "'27.2'");
}

TEST(an_attribute_that_the_new_class_lacks_clashes_with_it)
{
	const char *door = instance_line(HOUSE, house_object(HOUSE, "Front door"));
	const char *ours = replaced(HOUSE, door,
	                            replaced(replaced(door, "IFCDOOR", "IFCPLATE"), "2100.,900.,$,$,$", "$"));

	one_conflict(HOUSE, ours, with_attribute(HOUSE, house_object(HOUSE, "Front door"), 8, "2200."));
}

TEST(a_placement_that_makes_up_for_a_shape_goes_with_it)
{
	unsigned profile = attribute_ref(HOUSE, house_body_item(HOUSE, "South wall"), 0);
	unsigned centre = attribute_ref(HOUSE, attribute_ref(HOUSE, profile, 2), 0);
	const char *longer =
	        with_attribute(with_attribute(HOUSE, profile, 3, "10000."), centre, 0, "(5000.,150.)");
	const char *taller = with_attribute(HOUSE, house_body_item(HOUSE, "South wall"), 3, "3000.");
	const char *moved = with_location(longer, "South wall", "0.,-2000.,0.", 2000);

	const char *sides[] = { with_location(longer, "South wall", "-1000.,0.,0.", 2000), moved };

	for (size_t i = 0; i < COUNT_OF(sides); i++)
		assert_same_objects(
		        clean_merge(HOUSE, taller, sides[i]),
		        with_attribute(sides[i], house_body_item(HOUSE, "South wall"), 3, "3000."));
}

TEST(a_material_that_is_dropped_and_edited_conflicts)
{
	const char *base = with_instances(HOUSE, "#2000=IFCMATERIAL('Slate',$,$);\n");

	one_conflict(base, HOUSE, with_attribute(base, 2000, 1, "'Welsh'"));
}

static const char *with_port(const char *house, unsigned name)
{
	return with_instances(house, formatted("#%u=IFCDISTRIBUTIONPORT('%s',#5,'Port %u',$,$,$,$,$,$,$);\n",
	                                       name, house_guid(name), name));
}

static const char *connected(const char *house, unsigned from, unsigned to)
{
	return with_instances(house, formatted("#%u=IFCRELCONNECTSPORTS('%s',#5,$,$,#%u,#%u,$);\n", to + 50,
	                                       house_guid(to + 50), from, to));
}

TEST(one_port_connected_to_two_others_conflicts)
{
	const char *base = with_port(HOUSE, 2000), *ours = with_port(base, 2001),
	           *theirs = with_port(base, 2002);
	const char *all = with_port(ours, 2002);

	one_conflict(all, connected(all, 2000, 2001), connected(all, 2000, 2002));
	assert_choices(conflicting_merge(base, connected(ours, 2000, 2001), connected(theirs, 2000, 2002), 1),
	               connected(all, 2000, 2001), connected(all, 2000, 2002));
}

static const char *with_boundaries(const char *kind)
{
	unsigned room = house_object(HOUSE, "Living room");

	return with_instances(
	        HOUSE,
	        formatted("#2000=IFCRELSPACEBOUNDARY1STLEVEL('%s',#5,$,$,#%u,#%u,$,.%s.,.EXTERNAL.,$);\n"
	                  "#2001=IFCRELSPACEBOUNDARY1STLEVEL('%s',#5,$,$,#%u,#%u,$,.PHYSICAL.,.EXTERNAL.,#"
	                  "2000);\n",
	                  house_guid(1), room, house_object(HOUSE, "South wall"), kind, house_guid(2), room,
	                  house_object(HOUSE, "W1")));
}

TEST(a_conflict_in_a_parent_boundary_is_not_one_in_its_children_too)
{
	const char *base = with_boundaries("NOTDEFINED"), *theirs = with_boundaries("VIRTUAL");

	assert_string_equal(
	        one_conflict(base, with_boundaries("PHYSICAL"), theirs)->conflicts.items->about.name,
	        "South wall");
	assert_string_equal(clean_merge(base, base, theirs), theirs);
}

TEST(without_a_base_what_differs_conflicts)
{
	one_conflict(NULL, with_name(HOUSE, "C1", "Post"), with_name(HOUSE, "C1", "Pier"));
}

TEST(a_policy_settles_its_class_and_facet_only)
{
	const char *ours = with_name(with_attribute(HOUSE, house_body_item(HOUSE, "Kitchen"), 3, "2500."),
	                             "Kitchen", "Galley");
	const char *theirs = with_name(with_attribute(HOUSE, house_body_item(HOUSE, "Kitchen"), 3, "2400."),
	                               "Kitchen", "Pantry");
	const struct model *models[SIDES] = { model_of(HOUSE), model_of(ours), model_of(theirs) };
	const struct merge_policy policies[] = { { IfcSpatialElement, 1U << FACET_SHAPE, CHOICE_THEIRS,
		                                   "rooms" },
		                                 { IfcWall, ~0U, CHOICE_OURS, "walls" } };
	struct merge_options options = { DEFAULT_TOLERANCE, policies, COUNT_OF(policies) };
	struct merge *merge;
	struct error error;

	assert_int_equal(merge_plan(&merge, test_arena(), models, &options, &error), 0);
	assert_int_equal(merge->conflicts.count, 2);
	assert_int_equal(merge_open_conflicts(merge), 1);
	assert_same_objects(marked_half(text_of_merge(merge), OURS), with_name(theirs, "Pantry", "Galley"));
}

static const char *complaint(const struct splice *splice, const char *text)
{
	struct error error;

	return check_result(test_arena(), splice, text_of(text), &error) < 0 ? formatted("%s", error.message)
	                                                                     : "sound";
}

TEST(the_check_finds_a_lost_edit_an_invented_one_and_a_fault)
{
	const struct merge *merge = merge_of(HOUSE, with_name(HOUSE, "C1", "Post"),
	                                     with_name(without_object(HOUSE, "Stair"), "C2", "Pier"));
	const struct splice *splice =
	        splice_plan(test_arena(), merge->plan, origins_new(test_arena(), merge->views), CHOICE_OURS);
	const char *right = arena_string(test_arena(), print_draft(test_arena(), splice->draft));

	assert_string_equal(complaint(splice, right), "sound");
	assert_contains(complaint(splice, with_name(right, "Pier", "C2")),
	                "IfcColumn \"C2\" has the wrong attribute Name");
	assert_contains(complaint(splice, with_name(right, "Post", "C1")),
	                "IfcColumn \"Post\" has the wrong attribute Name");
	assert_contains(complaint(splice, replaced(right, "9000.,300.);\n#148", "9000.,301.);\n#148")),
	                "wrong shape Body");
	assert_contains(complaint(splice, without_object(right, "Chimney")), "\"Chimney\" is missing");
	assert_contains(complaint(splice, with_name(with_name(HOUSE, "C1", "Post"), "C2", "Pier")),
	                "\"Stair\" is still there");
	assert_contains(complaint(splice, with_attribute(right, 5, 0, "#9999")), "failed its check");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(markers_enclose_one_instance_and_all_else_is_merged),
		cmocka_unit_test(model_text_cannot_end_the_comment),
		cmocka_unit_test(markers_start_their_own_lines_where_instances_share_one),
		cmocka_unit_test(one_property_added_with_two_values_conflicts),
		cmocka_unit_test(a_new_wall_under_a_deleted_walls_name_does_not_get_its_edit),
		cmocka_unit_test(one_wall_in_two_storeys_conflicts),
		cmocka_unit_test(two_edits_of_one_polyline_are_never_blended),
		cmocka_unit_test(two_thicknesses_of_one_layer_are_one_conflict_for_all_its_walls),
		cmocka_unit_test(a_layer_takes_its_new_thickness_to_its_new_place_in_the_list),
		cmocka_unit_test(two_objects_put_inside_each_other_conflict),
		cmocka_unit_test(two_objects_placed_on_each_other_conflict),
		cmocka_unit_test(a_deleted_wall_and_all_that_hangs_on_it_is_one_conflict),
		cmocka_unit_test(keeping_an_edited_window_keeps_its_opening),
		cmocka_unit_test(conflicts_are_settled_one_by_one),
		cmocka_unit_test(two_edits_of_one_classification_may_both_be_kept),
		cmocka_unit_test(an_attribute_that_the_new_class_lacks_clashes_with_it),
		cmocka_unit_test(a_placement_that_makes_up_for_a_shape_goes_with_it),
		cmocka_unit_test(a_material_that_is_dropped_and_edited_conflicts),
		cmocka_unit_test(one_port_connected_to_two_others_conflicts),
		cmocka_unit_test(a_conflict_in_a_parent_boundary_is_not_one_in_its_children_too),
		cmocka_unit_test(without_a_base_what_differs_conflicts),
		cmocka_unit_test(a_policy_settles_its_class_and_facet_only),
		cmocka_unit_test(the_check_finds_a_lost_edit_an_invented_one_and_a_fault),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
