/* Matching what is no object: resources and loose instances. */
#include "support/matching.h"

/* Instances of the sample house. */
enum { PERSON = 2, BRICK_COLOUR = 12, BRICK_STYLE = 14, CONCRETE_STYLE = 20, WOOL = 61, WALL_LAYER = 883 };

static const char *house(void)
{
	return fixture("house.ifc");
}

static bool is_matched(const char *old, const char *new, unsigned name)
{
	unsigned partner = partner_of(match_texts(old, new), name);

	if (partner)
		assert_int_equal(partner, name);
	return partner;
}

static const char *recoloured(const char *text)
{
	return with_attribute(text, BRICK_COLOUR, 1, "0.1");
}

static const char *renamed(const char *text, unsigned name, const char *new_name)
{
	return with_attribute(text, name, 0, new_name);
}

TEST(a_style_keeps_its_name_or_its_content)
{
	assert_true(is_matched(house(), recoloured(house()), BRICK_STYLE));
	assert_true(is_matched(house(), renamed(house(), BRICK_STYLE, "'Facing'"), BRICK_STYLE));
	assert_true(is_matched(house(), recoloured(renamed(house(), BRICK_STYLE, "'Dark brick finish'")),
	                       BRICK_STYLE));
	assert_false(is_matched(house(), recoloured(renamed(house(), BRICK_STYLE, "'Render'")), BRICK_STYLE));
}

TEST(nameless_styles_are_known_by_their_users)
{
	const char *old = renamed(renamed(house(), BRICK_STYLE, "$"), CONCRETE_STYLE, "$");
	const char *new = with_attribute(recoloured(old), 18, 1, "0.2");

	assert_true(is_matched(old, with_new_guids(new), BRICK_STYLE));
	assert_true(is_matched(old, new, CONCRETE_STYLE));
}

TEST(users_that_part_ways_leave_it_unmatched)
{
	const char *old = renamed(house(), BRICK_STYLE, "$");

	assert_false(is_matched(old, with_attribute(recoloured(old), 149, 1, "(#20)"), BRICK_STYLE));
}

TEST(another_material_is_no_renaming)
{
	const char *exported = replaced(house(), "'2026-01-01T00:00:00'", "'2026-01-02T00:00:00'");

	assert_true(is_matched(house(), renamed(exported, WOOL, "'Mineral wool 035'"), WOOL));
	assert_false(is_matched(house(), renamed(exported, WOOL, "'Polystyrene'"), WOOL));
}

TEST(in_a_file_that_was_edited_in_place_any_name_is_a_renaming)
{
	const char *saved = replaced(house(), "('git-ifc'),''", "('git-ifc'),'IfcOpenShell'");

	assert_true(is_matched(house(), renamed(house(), WOOL, "'Polystyrene'"), WOOL));
	assert_true(is_matched(house(), renamed(saved, WOOL, "'Polystyrene'"), WOOL));
}

TEST(a_material_is_renamed_along_with_its_style)
{
	const char *old =
	        with_instances(house(), "#2000=IFCMATERIALDEFINITIONREPRESENTATION($,$,(#2001),#61);\n"
	                                "#2001=IFCSTYLEDREPRESENTATION(#10,$,$,(#2002));\n"
	                                "#2002=IFCSTYLEDITEM($,(#14),$);\n");

	assert_true(
	        is_matched(old, renamed(renamed(old, WOOL, "'Steinwolle'"), BRICK_STYLE, "'Gelb'"), WOOL));
}

TEST(layers_and_persons_are_known_by_their_users)
{
	assert_true(is_matched(house(), renamed(house(), WALL_LAYER, "'Mauern'"), WALL_LAYER));
	assert_true(is_matched(house(), with_attribute(house(), PERSON, 1, "'Sample'"), PERSON));
}

TEST(a_second_resource_of_one_name_is_the_new_one)
{
	assert_true(is_matched(
	        house(), with_instances(house(), "#2000=IFCMATERIAL('Mineral wool','dense',$);\n"), WOOL));
}

static bool is_loose_matched(const char *old, const char *new)
{
	return is_matched(with_instances(house(), old), with_new_guids(with_instances(house(), new)), 2000);
}

TEST(loose_instances_match_by_content_under_the_new_labels)
{
	const char *placement = "#2000=IFCLOCALPLACEMENT(#53,#417);\n#2001=IFCLOCALPLACEMENT(#57,#417);\n";

	assert_true(is_loose_matched(placement, placement));
	assert_true(is_loose_matched("#2000=IFCCARTESIANPOINT((7.,7.));\n",
	                             "#2000=IFCCARTESIANPOINT((7.,7.0001));\n"));
}

TEST(loose_instances_match_across_units)
{
	const char *old = with_instances(
	        house(), "#2000=IFCCARTESIANPOINT((7000.,0.));\n#2001=IFCCARTESIANPOINT((9000.,0.));\n");
	const char *new =
	        with_instances(with_attribute(house(), 34, 2, "$"),
	                       "#2001=IFCCARTESIANPOINT((9.,0.));\n#2000=IFCCARTESIANPOINT((7.,0.));\n");

	assert_true(is_matched(old, new, 2000));
	assert_true(is_matched(old, new, 2001));
}

TEST(changed_loose_instances_match_only_if_they_plainly_are_one)
{
	const char *profile = "#2000=IFCCIRCLEPROFILEDEF(.AREA.,'Tube',$,50.);\n";
	const char *unknown = "#2000=SENSOR('a',1,2);\n#2001=SENSOR('b',3,4);\n";

	assert_false(is_loose_matched("#2000=IFCCARTESIANPOINT((7.,7.));\n",
	                              "#2000=IFCCARTESIANPOINT((7.,70.));\n"));
	assert_true(is_loose_matched(profile, replaced(profile, "50.", "60.")));
	assert_false(is_loose_matched(profile, replaced(profile, "'Tube'", "'Rod'")));
	assert_true(is_loose_matched("#2000=SENSOR('a',1);\n", "#2000=SENSOR('z',9);\n"));
	assert_true(is_loose_matched(unknown, "#2000=SENSOR('a',1,7);\n#2001=SENSOR('b',8,4);\n"));
	assert_false(is_loose_matched(unknown, "#2000=SENSOR('x',8,9);\n#2001=SENSOR('b',3,4);\n"));
}

TEST(an_unknown_class_with_a_globalid_is_an_object)
{
	const char *old = with_instances(house(), "#2000=IFCDRONE('0000000000000000000001',#5,'D1',1.);\n");

	assert_int_equal(rung_of(match_texts(old, replaced(old, "'D1',1.", "'D2',2.")), 2000), RUNG_GUID);
	assert_true(is_matched(old, with_new_guids(old), 2000));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_style_keeps_its_name_or_its_content),
		cmocka_unit_test(nameless_styles_are_known_by_their_users),
		cmocka_unit_test(users_that_part_ways_leave_it_unmatched),
		cmocka_unit_test(another_material_is_no_renaming),
		cmocka_unit_test(in_a_file_that_was_edited_in_place_any_name_is_a_renaming),
		cmocka_unit_test(a_material_is_renamed_along_with_its_style),
		cmocka_unit_test(layers_and_persons_are_known_by_their_users),
		cmocka_unit_test(a_second_resource_of_one_name_is_the_new_one),
		cmocka_unit_test(loose_instances_match_by_content_under_the_new_labels),
		cmocka_unit_test(loose_instances_match_across_units),
		cmocka_unit_test(changed_loose_instances_match_only_if_they_plainly_are_one),
		cmocka_unit_test(an_unknown_class_with_a_globalid_is_an_object),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
