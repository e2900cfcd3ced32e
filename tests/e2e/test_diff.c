#include "support/team.h"

static const char *taller(const char *depth)
{
	return with_attribute(house_text(), house_body_item(house_text(), "North wall"), 3, depth);
}

static void write_pair(const char *new)
{
	write_file("old.ifc", house_text());
	write_file("new.ifc", new);
}

TEST(compares_two_files)
{
	write_pair(taller("5000."));

	const char *text = assert_ok(git_ifc("diff old.ifc new.ifc")).out;

	assert_contains(text, "old.ifc -> new.ifc: 1 modified\n\nGround floor\n  ~ IfcWall \"North wall\"");
	assert_lacks(text, "\033");
	assert_contains(assert_ok(git_ifc("diff --color old.ifc new.ifc")).out, "\033[32m5000 mm\033[m");
	assert_contains(assert_ok(git_ifc("diff --stat old.ifc new.ifc")).out, "  IfcWall | 1 modified\n");
	assert_contains(assert_ok(git_ifc("diff --markdown old.ifc new.ifc")).out,
	                "- modified `IfcWall \"North wall\"`");
	assert_contains(assert_ok(git_ifc("diff --all /dev/null new.ifc")).out, "+ IfcWall \"North wall\"");
	assert_exit(git_ifc("diff --exit-code old.ifc new.ifc"), 1);
}

TEST(the_tolerance_decides_what_is_equivalent)
{
	write_pair(taller("2802."));
	assert_exit(git_ifc("diff --exit-code old.ifc new.ifc"), 1);
	assert_string_equal(assert_ok(git_ifc("diff --exit-code --tolerance 3 old.ifc new.ifc")).out,
	                    "old.ifc -> new.ifc: no changes, 1 equivalent\n");
	assert_contains(assert_ok(git_ifc("diff --all --tolerance 3 old.ifc new.ifc")).out,
	                "= IfcWall \"North wall\"");
	assert_contains(assert_ok(git_ifc("diff --json --tolerance 3 old.ifc new.ifc")).out,
	                "\"status\": \"equivalent\"");
	write_pair(taller("2800.001"));
	assert_contains(assert_ok(git_ifc("diff --tolerance 0 old.ifc new.ifc")).out,
	                "Depth 2800 mm -> 2800.001 mm");
}

TEST(bad_input_is_an_error_and_writes_nothing)
{
	write_pair(formatted("%.20000s", house_text()));

	struct run run = assert_exit(git_ifc("diff old.ifc new.ifc --html page.html"), 2);

	assert_string_equal(run.out, "");
	assert_contains(run.err, "new.ifc:");
	assert_ok(shell("test ! -e page.html"));
	assert_string_equal(assert_exit(git_ifc("textconv new.ifc"), 2).out, "");
	assert_contains(assert_exit(git_ifc("diff old.ifc absent.ifc"), 2).err, "absent.ifc");
	assert_exit(git_ifc("diff --json --stat old.ifc old.ifc"), 2);
	assert_exit(git_ifc("diff --tolerance=-1 old.ifc old.ifc"), 2);
	assert_exit(git_ifc("diff --html old.ifc old.ifc old.ifc"), 2);
	assert_string_equal(read_file("old.ifc"), house_text());
}

TEST(compares_revisions_the_index_and_the_work_tree)
{
	team_start("");
	team_commit(house_text(), "First");
	team_commit(taller("3000."), "Second");
	assert_string_equal(assert_ok(git_ifc("diff --exit-code")).out, "");
	write_file("house.ifc", taller("4000."));
	assert_ok(git("add house.ifc"));
	write_file("house.ifc", taller("5000."));

	assert_contains(assert_ok(git_ifc("diff")).out, "Depth 4000 mm -> 5000 mm");
	assert_contains(assert_ok(git("diff")).out, "Depth 4000 mm -> 5000 mm");
	assert_contains(assert_ok(git_ifc("diff --staged")).out, "Depth 3000 mm -> 4000 mm");
	assert_contains(assert_ok(git_ifc("diff HEAD house.ifc")).out, "Depth 3000 mm -> 5000 mm");
	assert_contains(assert_ok(git_ifc("diff HEAD~ HEAD -- house.ifc")).out, "Depth 2800 mm -> 3000 mm");
	assert_contains(assert_ok(git_ifc("diff HEAD~..HEAD --html page.html")).out, "house.ifc: 1 modified");
	assert_contains(read_file("page.html"), "North wall");
	assert_string_equal(assert_ok(git_ifc("diff HEAD -- other")).out, "");
}

TEST(an_unreadable_file_does_not_hide_the_others)
{
	team_start("");
	write_file("annex.ifc", house_text());
	write_file("shed.ifc", house_text());
	assert_ok(git("add annex.ifc shed.ifc"));
	team_commit(house_text(), "First");
	write_file("annex.ifc", "");
	write_file("house.ifc", taller("3000."));
	write_file("shed.ifc", taller("4000."));

	struct run run = assert_exit(git_ifc("diff --json"), 2);

	assert_contains(run.err, "annex.ifc");
	assert_int_equal(occurrences(run.out, "\n"), 2);
	assert_int_equal(occurrences(run.out, "{\"format\": 1, \"path\": "), 2);
}

TEST(the_output_is_the_same_on_any_number_of_threads)
{
	struct buffer walls = { .arena = test_arena() };

	for (unsigned i = 1000; i < 4000; i++)
		buffer_format(&walls, "#%u=IFCWALL('%022u',$,'Old',$,$,$,#209,$,$);\n", i, i);

	const char *old = with_instances(house_text(), buffer_string(&walls));

	write_file("old.ifc", old);
	write_file("new.ifc", replaced_all(with_attribute(old, 198, 3, "3000."), "'Old'", "'New'"));
	assert_string_equal(assert_ok(git_ifc("diff --json --threads 1 old.ifc new.ifc")).out,
	                    assert_ok(git_ifc("diff --json --threads 5 old.ifc new.ifc")).out);
	assert_string_equal(assert_ok(git_ifc("textconv --threads 1 old.ifc")).out,
	                    assert_ok(git_ifc("textconv --threads 5 old.ifc")).out);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(compares_two_files),
		SCRATCH_TEST(the_tolerance_decides_what_is_equivalent),
		SCRATCH_TEST(bad_input_is_an_error_and_writes_nothing),
		SCRATCH_TEST(compares_revisions_the_index_and_the_work_tree),
		SCRATCH_TEST(an_unreadable_file_does_not_hide_the_others),
		SCRATCH_TEST(the_output_is_the_same_on_any_number_of_threads),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
