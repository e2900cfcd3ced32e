#include "support/compaction.h"

static const char *house(void)
{
	return fixture("house.ifc");
}

static const char *with_new_guids(const char *text)
{
	char *copy = arena_string(test_arena(), text_of(text));

	for (char *at = copy; (at = strstr(at, "('")); at++)
		if (strcspn(at + 2, "' ") == 22 && at[2] <= '3')
			at[2] = (char)('0' + (at[2] + 1) % 4);
	return copy;
}

TEST(a_renumbered_model_becomes_its_old_self)
{
	assert_string_equal(aligned(house(), renumbered(house(), 1)), house());
}

TEST(only_the_edited_lines_differ)
{
	unsigned wall = instance_with(house(), "'North wall'");
	const char *edited = with_attribute(house(), wall, 2, "'Back wall'");

	assert_string_equal(aligned(house(), renumbered(edited, 2)), edited);
}

TEST(instances_are_paired_without_their_guids)
{
	const char *exported = with_new_guids(house());

	assert_true(lines_not_in(exported, house()) > 100);
	assert_string_equal(aligned(house(), renumbered(exported, 3)), exported);
}

TEST(new_instances_get_unused_names_and_stay_beside_their_neighbours)
{
	assert_contains(
	        aligned("#5=IFCDIRECTION((1.,0.));\n#9=IFCDIRECTION((0.,1.));\n#20=IFCMATERIAL('a',$,$);\n",
	                "#1=IFCDIRECTION((0.,1.));\n#2=IFCDIRECTION((1.,0.));\n#3=IFCVECTOR(#2,1.);\n"),
	        "DATA;\n#5=IFCDIRECTION((1.,0.));\n#21=IFCVECTOR(#5,1.);\n#9=IFCDIRECTION((0.,1.));"
	        "\nENDSEC;");
}

TEST(sets_regain_their_order_and_lists_keep_theirs)
{
	const char *points = "#1=IFCCARTESIANPOINT((1.,0.));\n#2=IFCCARTESIANPOINT((2.,0.));\n";

	assert_contains(
	        aligned(formatted("%s#3=IFCGEOMETRICSET((#1,#2));\n#4=IFCPOLYLINE((#1,#2));\n", points),
	                formatted("%s#7=IFCGEOMETRICSET((#2,#1));\n#8=IFCPOLYLINE((#2,#1));\n", points)),
	        "#3=IFCGEOMETRICSET((#1,#2));\n#4=IFCPOLYLINE((#2,#1));\n");
}

TEST(a_reference_to_nothing_stays_one)
{
	const char *result =
	        aligned("#5=IFCDIRECTION((1.,0.));\n", "#1=IFCDIRECTION((1.,0.));\n#2=IFCLINE(#5,#6);\n");

	assert_contains(result, "#7=IFCDIRECTION((1.,0.));\n#8=IFCLINE(#5,#6);\n");
}

TEST(names_stay_in_range)
{
	assert_contains(aligned("#9223372036854775807=IFCMATERIAL('a',$,$);\n#1=IFCMATERIAL('b',$,$);\n",
	                        "#1=IFCDIRECTION((1.,0.));\n"),
	                "#2=IFCDIRECTION");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_renumbered_model_becomes_its_old_self),
		cmocka_unit_test(only_the_edited_lines_differ),
		cmocka_unit_test(instances_are_paired_without_their_guids),
		cmocka_unit_test(new_instances_get_unused_names_and_stay_beside_their_neighbours),
		cmocka_unit_test(sets_regain_their_order_and_lists_keep_theirs),
		cmocka_unit_test(a_reference_to_nothing_stays_one),
		cmocka_unit_test(names_stay_in_range),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
