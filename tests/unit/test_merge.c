/* What merges cleanly, and what the result's text looks like. */
#include "match/match.h"
#include "support/team.h"

#define HOUSE fixture("house.ifc")

static const char *with_depth(const char *house, const char *object, const char *depth)
{
	return with_attribute(house, house_body_item(house, object), 3, depth);
}

TEST(a_change_beats_a_respelling)
{
	const char *changed = with_depth(HOUSE, "North wall", "3100.");

	assert_same_objects(clean_merge(HOUSE, with_depth(HOUSE, "North wall", "2.8E3"), changed), changed);
}

TEST(a_change_beats_noise_and_the_report_says_so)
{
	const char *noisy = with_depth(HOUSE, "North wall", "2800.0002"),
	           *changed = with_depth(HOUSE, "North wall", "3100.");
	const struct merge *merge = merge_of(HOUSE, noisy, changed);

	assert_same_objects(clean_merge(HOUSE, noisy, changed), changed);
	assert_int_equal(merge->notes.count, 1);
	assert_string_equal(merge->notes.items->message,
	                    "takes Body from theirs; ours only changed it within tolerance");
}

TEST(a_change_beats_the_same_shape_in_another_form)
{
	unsigned profile = attribute_ref(HOUSE, house_body_item(HOUSE, "South wall"), 0);
	const char *rewritten = replaced(
	        HOUSE, instance_line(HOUSE, profile),
	        formatted("#%u=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2000);\n"
	                  "#2000=IFCINDEXEDPOLYCURVE(#2001,(IFCLINEINDEX((1,2,3,4,1))),$);\n"
	                  "#2001=IFCCARTESIANPOINTLIST2D(((0.,0.),(9000.,0.),(9000.,300.),(0.,300.)));",
	                  profile));
	const char *changed = with_depth(HOUSE, "South wall", "3100.");

	assert_same_objects(clean_merge(HOUSE, rewritten, changed), changed);
	assert_contains(merge_of(HOUSE, rewritten, changed)->notes.items->message, "in another form");
}

TEST(a_one_sided_change_arrives_however_slight)
{
	const char *theirs = with_depth(HOUSE, "North wall", "2800.0002");

	assert_contains(clean_merge(HOUSE, with_name(HOUSE, "C1", "Post"), theirs), "2800.0002");
}

TEST(one_property_added_twice_is_one)
{
	const char *ours = with_wall_property(HOUSE, "North wall", "AcousticRating", "52", 2000);
	const char *result = clean_merge(
	        HOUSE, ours, with_wall_property(HOUSE, "North wall", "AcousticRating", "52", 3000));

	assert_string_equal(result, ours);
}

TEST(new_sets_of_one_name_become_one)
{
	const char *result = clean_merge(HOUSE, with_new_set(HOUSE, "C1", "Site notes", "Checked", 2000),
	                                 with_new_set(HOUSE, "C1", "Site notes", "Painted", 2000));

	assert_int_equal(occurrences(result, "'Site notes'"), 1);
	assert_int_equal(occurrences(attribute_text(result, 2001, 4), "#"), 2);
	assert_contains(result, "'Painted'");
}

TEST(a_set_that_one_side_deletes_keeps_what_the_other_adds)
{
	const char *base = with_new_set(HOUSE, "C1", "Site notes", "Checked", 2000);
	const char *theirs = with_member(
	        with_instances(base, "#2100=IFCPROPERTYSINGLEVALUE('Painted',$,IFCLABEL('yes'),$);\n"), 2001,
	        4, 2100);

	assert_same_objects(clean_merge(base, HOUSE, theirs),
	                    with_new_set(HOUSE, "C1", "Site notes", "Painted", 2000));
}

TEST(both_sides_add_walls_under_the_same_instance_names)
{
	const char *ours = with_new_wall(HOUSE, "Garden wall", "Ground floor", 2000);
	const char *theirs = replaced(with_new_wall(HOUSE, "Shed wall", "Ground floor", 2000),
	                              house_guid(2000), house_guid(3000));
	const char *result =
	        clean_merge(HOUSE, ours, with_location(theirs, "Shed wall", "60000.,-9000.,0.", 2100));

	assert_same_objects(result, with_new_wall(ours, "Shed wall", "Ground floor", 3000));
	assert_int_equal(occurrences(result, "IFCRELCONTAINEDINSPATIALSTRUCTURE"), 2);
	assert_int_equal(occurrences(result, "'A-WALL'"), 1);
	assert_int_equal(loose_count(result), 0);
}

TEST(one_side_empties_a_relationship_and_the_other_adds_to_it)
{
	unsigned link = instance_with(HOUSE, formatted("(#%u),#33);", house_object(HOUSE, "Roof")));
	const char *theirs = with_member(HOUSE, link, 4, house_object(HOUSE, "Chimney"));
	const char *ours = without_instance(HOUSE, link);

	assert_same_objects(
	        clean_merge(HOUSE, ours, theirs),
	        with_attribute(HOUSE, link, 4, formatted("(#%u)", house_object(HOUSE, "Chimney"))));
}

static const char *with_own_history(const char *house, const char *object, int time)
{
	unsigned name = house_object(house, object);

	house = with_instances(
	        house, formatted("#2000=IFCOWNERHISTORY(#3,#4,$,.MODIFIED.,%d,#3,#4,1767225600);\n", time));
	return with_attribute(house, name, 1, "#2000");
}

TEST(owner_histories_never_conflict)
{
	unsigned wall = house_object(HOUSE, "North wall");
	const char *ours =
	        with_own_history(with_attribute(HOUSE, wall, 3, "'Damp'"), "North wall", 1767230000);
	const char *theirs =
	        with_own_history(with_attribute(HOUSE, wall, 7, "'N'"), "North wall", 1767240000);
	const char *result = clean_merge(HOUSE, ours, theirs);

	assert_string_equal(result, with_attribute(ours, wall, 7, "'N'"));
	assert_contains(clean_merge(HOUSE, HOUSE, theirs), "1767240000");
}

TEST(people_never_conflict_and_an_edit_of_one_is_kept)
{
	const char *ours = replaced(HOUSE, "IFCPERSON('sample'", "IFCPERSON('first'");
	const char *theirs = replaced(HOUSE, "IFCPERSON('sample'", "IFCPERSON('second'");

	assert_string_equal(text_of_merge(merge_of(HOUSE, ours, theirs)), ours);
	assert_string_equal(text_of_merge(merge_of(HOUSE, HOUSE, theirs)), theirs);
}

/* The north wall and the west wall share their FireRating. */
static const char *with_shared_rating(const char *house)
{
	house = with_wall_property(with_wall_property(house, "North wall", "FireRating", NULL, 0),
	                           "West wall", "FireRating", NULL, 0);
	house = with_wall_property(with_wall_property(house, "North wall", "FireRating", "60", 2000),
	                           "West wall", "FireRating", "60", 2001);
	return without_instance(replaced(house, ",#2001)", ",#2000)"), 2001);
}

TEST(editing_a_shared_property_changes_one_object)
{
	const char *edited = with_wall_property(HOUSE, "North wall", "FireRating", "90", 0);

	assert_same_objects(clean_merge(with_shared_rating(HOUSE), edited, with_shared_rating(HOUSE)),
	                    edited);
	assert_same_objects(clean_merge(HOUSE, edited, with_shared_rating(HOUSE)), edited);
}

TEST(editing_a_shared_set_changes_one_object)
{
	const char *own = with_new_set(with_new_set(HOUSE, "C1", "Notes", "Checked", 2000), "C2", "Notes",
	                               "Checked", 2010);
	const char *shared = with_member(with_new_set(HOUSE, "C1", "Notes", "Checked", 2000), 2002, 4,
	                                 house_object(HOUSE, "C2"));
	const char *edited = with_attribute(own, 2010, 2, "IFCLABEL('no')");
	const char *all_edited = with_attribute(shared, 2000, 2, "IFCLABEL('no')");

	assert_same_objects(clean_merge(shared, shared, edited), edited);
	assert_int_equal(occurrences(clean_merge(shared, shared, all_edited), "'Notes'"), 1);
}

TEST(a_set_in_a_list_of_sets_is_replaced_alone)
{
	const char *base =
	        with_new_set(with_new_set(HOUSE, "C1", "Notes", "Checked", 2000), "C1", "Paint", "Red", 2010);

	base = with_attribute(without_instance(base, 2012), 2002, 5,
	                      "IFCPROPERTYSETDEFINITIONSET((#2001,#2011))");
	const char *theirs = with_new_set(HOUSE, "C1", "Paint", "Red", 2010);

	assert_same_objects(clean_merge(base, base, theirs), theirs);
}

TEST(children_follow_a_parent_whose_placement_was_replaced)
{
	unsigned placement = attribute_ref(HOUSE, house_object(HOUSE, "North wall"), 5);
	const char *moved = with_location(HOUSE, "North wall", "9000.,7500.,0.", 2000);
	const char *theirs = replaced_all(moved, formatted("#%u=", placement), "#2001=");

	theirs = replaced_all(theirs, formatted("#%u,", placement), "#2001,");
	assert_same_objects(clean_merge(HOUSE, with_new_window(HOUSE, "W9", "North wall", 3000), theirs),
	                    with_new_window(moved, "W9", "North wall", 3000));
}

TEST(moving_one_of_two_objects_on_a_shared_placement_takes_only_its_children)
{
	unsigned south = attribute_ref(HOUSE, house_object(HOUSE, "South wall"), 5);
	const char *base = with_location(HOUSE, "C1", "0.,0.,0.", 2000);
	unsigned column = house_object(base, "C1"), own = attribute_ref(base, column, 5);

	base = with_attribute(base, own, 1, attribute_text(base, south, 1));
	const char *folded = without_instance(with_attribute(base, column, 5, formatted("#%u", south)), own);
	const char *moved = with_instances(
	        with_attribute(base, south, 1, "#2101"),
	        "#2100=IFCCARTESIANPOINT((0.,-500.,0.));\n#2101=IFCAXIS2PLACEMENT3D(#2100,$,$);\n");

	assert_same_objects(clean_merge(base, folded, moved), moved);
}

TEST(a_style_renamed_on_one_side_takes_the_colour_from_the_other)
{
	const char *ours = replaced(HOUSE, "'Brick finish'", "'Facing brick'");
	const char *theirs = with_new_wall(replaced(HOUSE, "0.7,0.38,0.28", "0.9,0.8,0.4"), "Garden wall",
	                                   "Ground floor", 2000);

	assert_same_objects(clean_merge(HOUSE, ours, theirs),
	                    replaced(theirs, "'Brick finish'", "'Facing brick'"));
}

TEST(a_new_occurrence_takes_the_shape_that_the_other_side_gave_its_type)
{
	const char *redrawn = replaced(HOUSE, "1200.,1200.,60.", "1200.,1200.,90.");

	assert_same_objects(clean_merge(HOUSE, redrawn, with_new_window(HOUSE, "W9", "North wall", 2000)),
	                    with_new_window(redrawn, "W9", "North wall", 2000));
}

TEST(a_type_dropped_as_unused_stays_if_the_other_side_uses_it)
{
	const char *base = with_instances(
	        HOUSE, formatted("#2000=IFCCHIMNEYTYPE('%s',#5,'Stack',$,$,$,$,$,$,.NOTDEFINED.);\n"
	                         "#2001=IFCMATERIAL('Slate',$,$);\n",
	                         house_guid(2000)));
	const char *theirs =
	        with_instances(base, formatted("#2002=IFCRELDEFINESBYTYPE('%s',#5,$,$,(#%u),#2000);\n"
	                                       "#2003=IFCRELASSOCIATESMATERIAL('%s',#5,$,$,(#%u),#2001);\n",
	                                       house_guid(2002), house_object(base, "Chimney"),
	                                       house_guid(2003), house_object(base, "Roof")));

	assert_same_objects(clean_merge(base, HOUSE, theirs), theirs);
	assert_contains(merge_of(base, HOUSE, theirs)->notes.items->message, "is kept");
	assert_same_objects(clean_merge(base, HOUSE, base), HOUSE);
}

TEST(a_deletion_takes_its_relations_and_only_its_own_orphans)
{
	const char *ours = with_instances(HOUSE, "#2000=IFCCARTESIANPOINT((1.,2.,3.));\n");
	const char *theirs = without_object(HOUSE, "South wall");

	assert_string_equal(clean_merge(HOUSE, ours, theirs),
	                    with_instances(theirs, "#2000=IFCCARTESIANPOINT((1.,2.,3.));\n"));
}

TEST(a_deletion_beats_noise)
{
	const char *theirs = without_object(HOUSE, "North wall");

	assert_same_objects(clean_merge(HOUSE, with_depth(HOUSE, "North wall", "2800.0002"), theirs), theirs);
}

TEST(a_change_of_class_keeps_the_other_sides_edits)
{
	unsigned wall = house_object(HOUSE, "North wall");
	const char *theirs =
	        replaced(HOUSE, formatted("#%u=IFCWALL(", wall), formatted("#%u=IFCSLAB(", wall));

	assert_string_equal(clean_merge(HOUSE, with_name(HOUSE, "North wall", "Deck"), theirs),
	                    with_name(theirs, "North wall", "Deck"));
}

static const char *with_nest(const char *members)
{
	return with_instances(HOUSE, formatted("#2001=IFCTASK('%s',#5,'Dig',$,$,$,$,$,$,.F.,$,$,$);\n"
	                                       "#2002=IFCTASK('%s',#5,'Pour',$,$,$,$,$,$,.F.,$,$,$);\n"
	                                       "#2003=IFCTASK('%s',#5,'Cure',$,$,$,$,$,$,.F.,$,$,$);\n"
	                                       "#2004=IFCTASK('%s',#5,'Strip',$,$,$,$,$,$,.F.,$,$,$);\n"
	                                       "#2000=IFCTASK('%s',#5,'Footings',$,$,$,$,$,$,.F.,$,$,$);\n"
	                                       "#2005=IFCRELNESTS('%s',#5,$,$,#2000,(%s));\n",
	                                       house_guid(1), house_guid(2), house_guid(3), house_guid(4),
	                                       house_guid(5), house_guid(6), members));
}

TEST(an_ordered_relationship_merges_where_the_order_is_beyond_doubt)
{
	const char *base = with_nest("#2002,#2003");
	struct merge *merge;

	assert_string_equal(clean_merge(base, with_nest("#2001,#2002,#2003"), with_nest("#2002,#2004,#2003")),
	                    with_nest("#2001,#2002,#2004,#2003"));
	assert_string_equal(clean_merge(base, base, with_nest("#2003,#2002")), with_nest("#2003,#2002"));
	merge = merge_of(base, with_nest("#2002,#2001,#2003"), with_nest("#2002,#2004,#2003"));
	assert_int_equal(merge->conflicts.count, 1);
	assert_string_equal(settled_as(merge, CHOICE_BOTH), with_nest("#2002,#2001,#2004,#2003"));
}

TEST(each_side_may_add_a_unit_and_a_context)
{
	const char *mass = "#2000=IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.);\n#2001="
	                   "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,0.01,#8,$);\n";
	const char *time = "#2002=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);\n#2003="
	                   "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Sketch',3,0.01,#8,$);\n";
	const char *ours = with_member(with_member(with_instances(HOUSE, mass), 41, 0, 2000), 42, 7, 2001);

	assert_same_objects(
	        clean_merge(HOUSE, ours,
	                    with_member(with_member(with_instances(HOUSE, time), 41, 0, 2002), 42, 7, 2003)),
	        with_member(with_member(with_instances(ours, time), 41, 0, 2002), 42, 7, 2003));
}

TEST(values_from_the_other_side_of_a_new_currency_get_a_warning)
{
	const char *base = with_member(with_instances(HOUSE, "#3000=IFCMONETARYUNIT('EUR');\n"), 41, 0, 3000);
	const char *ours = replaced(base, "'EUR'", "'CHF'");
	const struct merge *merge = merge_of(base, ours, with_new_set(base, "C1", "Notes", "Checked", 2000));

	assert_contains(merge->notes.items->message, "from theirs were not converted");
	assert_int_equal(merge_of(base, ours, with_name(base, "C1", "Post"))->notes.count, 0);
}

TEST(a_renamed_relationship_keeps_its_new_name_and_the_other_sides_members)
{
	unsigned link = instance_with(HOUSE, "(#357,#380,#403,");
	const char *theirs = with_attribute(HOUSE, link, 2, "'Small windows'");

	assert_same_objects(clean_merge(HOUSE, HOUSE, theirs), theirs);
	assert_same_objects(clean_merge(HOUSE, with_new_window(HOUSE, "W9", "North wall", 2000), theirs),
	                    with_new_window(theirs, "W9", "North wall", 2000));
}

TEST(ours_keeps_its_names_comments_and_line_endings)
{
	const char *ours = replaced(HOUSE, "'North wall',$,", "'North wall', /* ask about this */ $ ,");
	const char *theirs = with_wall_property(with_name(HOUSE, "North wall", "Rear wall"), "East wall",
	                                        "FireRating", "90", 0);
	const char *expected = with_wall_property(replaced(ours, "'North wall'", "'Rear wall'"), "East wall",
	                                          "FireRating", "90", 0);
	const char *added = clean_merge(HOUSE, replaced_all(HOUSE, "\n", "\r\n"),
	                                with_new_wall(HOUSE, "Garden wall", "Ground floor", 2000));

	assert_string_equal(clean_merge(HOUSE, replaced_all(ours, "\n", "\r\n"), renumbered(theirs, 1)),
	                    replaced_all(expected, "\n", "\r\n"));
	assert_int_equal(occurrences(added, "\n"), occurrences(added, "\r\n"));
}

TEST(a_reference_to_nothing_stays_one)
{
	const char *ours = with_attribute(HOUSE, house_object(HOUSE, "C1"), 1, "#2000");
	const char *theirs = with_instances(
	        HOUSE, "#2000=IFCMATERIAL('Slate',$,$);\n#2001=IFCMATERIALLIST((#2000,#5000));\n");

	ours = with_instances(ours, "#5000=IFCMATERIAL('Lead',$,$);\n");
	const char *result = clean_merge(HOUSE, ours, theirs);

	assert_lacks(result, "#2000=");
	assert_int_equal(model_of(result)->file->dangling_count, 2);
}

TEST(an_instance_that_is_written_twice_is_edited_once)
{
	const char *ours =
	        with_instances(HOUSE, formatted("%s\n", instance_line(HOUSE, house_object(HOUSE, "C1"))));
	const char *theirs = with_name(HOUSE, "C1", "Post");

	assert_string_equal(clean_merge(HOUSE, ours, theirs), theirs);
}

static const char *kite(const char *name, const char *height, const char *area)
{
	return step_text("KITES", formatted("#1=IFCKITE('0Kite00000000000000001',$,'%s',#2,%s);\n#2=(SAIL(%s)"
	                                    "SPAR(#3));\n#3=!LINE(4.);\n",
	                                    name, height, area));
}

TEST(equal_new_types_under_fresh_guids_are_one_if_one_object_has_both)
{
	const char *unused = with_instances(
	        HOUSE, "#2000=IFCWALLTYPE('0000000000000000002000',#5,'Stud',$,$,$,$,$,$,.PARTITIONING.);\n");
	const char *used = with_attribute(unused, instance_with(HOUSE, "(#258,#656),#72)"), 5, "#2000");
	struct merge *both = merge_of(HOUSE, reexported(used, 1), reexported(used, 2));
	struct merge *one = merge_of(HOUSE, reexported(used, 1), reexported(unused, 2));

	assert_int_equal(both->conflicts.count + one->conflicts.count, 0);
	assert_int_equal(occurrences(text_of_merge(both), "'Stud'"), 1);
	assert_int_equal(occurrences(text_of_merge(one), "'Stud'"), 2);
}

TEST(unknown_classes_merge_by_attribute_position)
{
	const char *result =
	        clean_merge(kite("Red", "1.", "2."), kite("Blue", "1.", "2."), kite("Red", "5.", "7."));

	assert_same_objects(result, kite("Blue", "5.", "7."));
	assert_contains(result, "=(SAIL(7.)SPAR(#3));");
}

TEST(without_a_base_what_only_one_side_has_is_kept)
{
	const char *ours = with_new_wall(HOUSE, "Garden wall", "Ground floor", 2000);
	const char *theirs = with_new_window(without_object(HOUSE, "C1"), "W9", "North wall", 3000);

	assert_same_objects(clean_merge(NULL, ours, theirs), with_new_window(ours, "W9", "North wall", 3000));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_change_beats_a_respelling),
		cmocka_unit_test(a_change_beats_noise_and_the_report_says_so),
		cmocka_unit_test(a_change_beats_the_same_shape_in_another_form),
		cmocka_unit_test(a_one_sided_change_arrives_however_slight),
		cmocka_unit_test(one_property_added_twice_is_one),
		cmocka_unit_test(new_sets_of_one_name_become_one),
		cmocka_unit_test(a_set_that_one_side_deletes_keeps_what_the_other_adds),
		cmocka_unit_test(both_sides_add_walls_under_the_same_instance_names),
		cmocka_unit_test(one_side_empties_a_relationship_and_the_other_adds_to_it),
		cmocka_unit_test(owner_histories_never_conflict),
		cmocka_unit_test(people_never_conflict_and_an_edit_of_one_is_kept),
		cmocka_unit_test(editing_a_shared_property_changes_one_object),
		cmocka_unit_test(editing_a_shared_set_changes_one_object),
		cmocka_unit_test(a_set_in_a_list_of_sets_is_replaced_alone),
		cmocka_unit_test(children_follow_a_parent_whose_placement_was_replaced),
		cmocka_unit_test(moving_one_of_two_objects_on_a_shared_placement_takes_only_its_children),
		cmocka_unit_test(a_style_renamed_on_one_side_takes_the_colour_from_the_other),
		cmocka_unit_test(a_new_occurrence_takes_the_shape_that_the_other_side_gave_its_type),
		cmocka_unit_test(a_type_dropped_as_unused_stays_if_the_other_side_uses_it),
		cmocka_unit_test(a_deletion_takes_its_relations_and_only_its_own_orphans),
		cmocka_unit_test(a_deletion_beats_noise),
		cmocka_unit_test(a_change_of_class_keeps_the_other_sides_edits),
		cmocka_unit_test(an_ordered_relationship_merges_where_the_order_is_beyond_doubt),
		cmocka_unit_test(each_side_may_add_a_unit_and_a_context),
		cmocka_unit_test(values_from_the_other_side_of_a_new_currency_get_a_warning),
		cmocka_unit_test(a_renamed_relationship_keeps_its_new_name_and_the_other_sides_members),
		cmocka_unit_test(ours_keeps_its_names_comments_and_line_endings),
		cmocka_unit_test(a_reference_to_nothing_stays_one),
		cmocka_unit_test(an_instance_that_is_written_twice_is_edited_once),
		cmocka_unit_test(equal_new_types_under_fresh_guids_are_one_if_one_object_has_both),
		cmocka_unit_test(unknown_classes_merge_by_attribute_position),
		cmocka_unit_test(without_a_base_what_only_one_side_has_is_kept),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
