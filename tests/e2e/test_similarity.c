#include "support/edit.h"

/* The worked example of Shi et al. (2018). */
static const char example[] = "#1=IFCCARTESIANPOINT((0.,0.,0.));\n"
                              "#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n"
                              "#3=IFCLOCALPLACEMENT($,#2);\n"
                              "#4=IFCBUILDING('0000000000000000000001',$,'House',$,$,#3,$,$,$,$,$,$);\n"
                              "#5=IFCCARTESIANPOINT((0.,0.,0.));\n"
                              "#6=IFCAXIS2PLACEMENT3D(#5,$,$);\n"
                              "#7=IFCLOCALPLACEMENT($,#6);\n"
                              "#8=IFCCARTESIANPOINT((0.,0.,3.));\n"
                              "#9=IFCAXIS2PLACEMENT3D(#8,$,$);\n"
                              "#10=IFCLOCALPLACEMENT(#7,#9);\n";

static void write_pair(const char *a, const char *b)
{
	write_file("a.ifc", step_text("IFC4", a));
	write_file("b.ifc", step_text("IFC4", b));
}

static const char *measured(const char *options)
{
	return assert_ok(git_ifc("similarity %s a.ifc b.ifc", options)).out;
}

TEST(the_worked_example_comes_out)
{
	write_pair(example, "");
	write_file("b.ifc", renumbered(step_text("IFC4", replaced(example, "3.)", "4.)")), 1));
	assert_string_equal(replaced_all(measured("--json"), "\"", ""),
	                    "{format: 1, instances: [7, 7], matched: 4, rate: 57.1}\n");
	assert_string_equal(measured(""),
	                    "57.1%: 4 of the 7 distinct instances in a.ifc are among the 7 in b.ifc\n");
	assert_contains(measured("--count-duplicates"), "70.0%: 7 of the 10 instances");
}

TEST(each_switch_makes_one_thing_count)
{
	write_pair("#1=IFCWALL('a',$,'W');#2=A(1);", "#1=IFCWALL('b',$,'W');#2=A(1);");
	assert_contains(measured("--count-owner-history --count-set-order"), "100.0%");
	assert_contains(measured("--count-guids"), "50.0%");
	write_pair("#1=IFCWALL('a',#2,'W');#2=IFCOWNERHISTORY(1);",
	           "#1=IFCWALL('a',#2,'W');#2=IFCOWNERHISTORY(2);");
	assert_contains(measured("--count-guids --count-set-order"), "100.0%: 1 of the 1 ");
	assert_contains(measured("--count-owner-history"), "0.0%: 0 of the 2 ");
	write_pair("#1=A(1);#2=A(2);#3=IFCGEOMETRICSET((#1,#2));",
	           "#1=A(1);#2=A(2);#3=IFCGEOMETRICSET((#2,#1));");
	assert_contains(measured("--count-guids --count-owner-history"), "100.0%");
	assert_contains(measured("--count-set-order"), "66.7%");
}

TEST(the_table_pairs_equal_instances)
{
	write_pair("#1=A(1);#2=A(1);#3=A(1);#4=IFCWALL('a');", "#7=A(2);#8=A(1);#9=A(1);");
	assert_contains(measured("--table t.tsv"), "50.0%");
	assert_string_equal(read_file("t.tsv"),
	                    "a\tb\tclass\n#1\t#8\tA\n#2\t#8\tA\n#3\t#8\tA\n#4\t\tIfcWall\n");
	assert_contains(measured("--table t.tsv --count-duplicates"), "2 of the 4");
	assert_contains(read_file("t.tsv"), "#1\t#8\tA\n#2\t#9\tA\n#3\t\tA\n");
}

TEST(bad_input_is_an_error)
{
	write_pair(example, "#1=A(;");
	assert_contains(assert_exit(git_ifc("similarity a.ifc b.ifc --table t.tsv"), 2).err, "b.ifc:");
	assert_contains(assert_exit(git_ifc("similarity a.ifc absent.ifc"), 2).err, "cannot read absent.ifc");
	assert_contains(assert_exit(git_ifc("similarity a.ifc ."), 2).err, "cannot read .");
	assert_exit(shell("test -e t.tsv"), 1);
}

TEST(a_chain_a_million_deep_is_followed)
{
	struct buffer lines = { .arena = test_arena() };

	/* In leaps, so that no pass in file order can follow it. */
	for (unsigned i = 0; i < 1000000; i++)
		buffer_format(&lines, "#%u=A(#%u);", i,
		              (i + 618033) % 1000000 ? (i + 618033) % 1000000 : 1000000);
	write_pair(formatted("%s#1000000=A(1);", buffer_string(&lines)), "#1=A(1);#2=A(#1);");
	assert_contains(measured(""), "0.1%: 2 of the 1000001 distinct");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_worked_example_comes_out),
		SCRATCH_TEST(each_switch_makes_one_thing_count),
		SCRATCH_TEST(the_table_pairs_equal_instances),
		SCRATCH_TEST(bad_input_is_an_error),
		SCRATCH_TEST(a_chain_a_million_deep_is_followed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
