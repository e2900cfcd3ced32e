/* Command lines that are valid and yet not what the user meant, and pathspecs that are easy to misread. */
#include "support/team.h"

static void commit_twice(void)
{
	team_start("");
	team_commit(house_text(), "Base");
	team_commit(house_with("C1", "new"), "Edit");
}

TEST(a_revision_is_no_name_for_a_report)
{
	static const char *const slips[] = { "--html HEAD~1 HEAD", "--html HEAD~9", "--xlsx main",
		                             "--bcf HEAD~..HEAD", "--html --staged" };

	commit_twice();
	for (size_t i = 0; i < COUNT_OF(slips); i++)
		assert_contains(assert_exit(git("ifc diff %s", slips[i]), 2).err,
		                "the name of the file to write");
	assert_string_equal(git("status --porcelain").out, "");
	assert_ok(shell("git ifc diff --html ./main HEAD~ && git ifc diff --html ../page HEAD~ && test -s "
	                "main -a -s ../page"));
}

TEST(merge_with_two_files_points_to_union)
{
	assert_contains(assert_exit(git_ifc("merge a.ifc b.ifc -o c.ifc"), 2).err,
	                "git ifc union a.ifc b.ifc -o c.ifc");
	assert_contains(assert_exit(git_ifc("merge a.ifc b.ifc"), 2).err, "git ifc union");
}

TEST(a_new_file_much_like_a_tracked_one_points_to_their_diff)
{
	const char *hint = "git ifc diff house.ifc 'house v2.ifc'";

	commit_twice();
	write_file("other.ifc", fixture("git/base.ifc"));
	assert_string_equal(assert_ok(git("ifc diff")).err, "");
	write_file("house v2.ifc", reexported(house_with("C2", "new"), 1));
	assert_contains(assert_ok(git("ifc diff")).err, hint);
	assert_contains(assert_ok(shell("git add . && git ifc diff --staged")).err, hint);
	assert_int_equal(occurrences(assert_ok(git("commit -qm Copy")).err, "is new"), 1);
}

TEST(pathspecs_select_what_they_select_for_git)
{
	static const char *const pathspecs[] = {
		"'Block [A]'", "'#12 Main.ifc' x", "'!bang.ifc'", "'*/m.ifc'", "x/",
		"':!x'",       "'Block [AB]/*'",   "':(icase)X'"
	};
	const char *copy =
	        "for f in 'Block [A]/m' 'Block A/m' '#12 Main' '!bang' x/o; do cp ../model \"$f.ifc\"; done";

	team_start("");
	write_file("../model", fixture("git/base.ifc"));
	assert_ok(shell("mkdir 'Block [A]' 'Block A' x && %s && git add . && git commit -qm Base", copy));
	write_file("../model", replaced(fixture("git/base.ifc"), "'30'", "'60'"));
	assert_ok(shell("%s", copy));
	for (size_t i = 0; i < COUNT_OF(pathspecs); i++)
		assert_string_equal(
		        shell("git ifc diff -- %s | sed -n 's/: 1 modified$//p'", pathspecs[i]).out,
		        git("diff --name-only -- %s", pathspecs[i]).out);
	assert_contains(assert_ok(git("-C 'Block [A]' ifc diff .")).out, "Block [A]/m.ifc");
	assert_exit(shell("echo junk >'Block [A]/m.ifc' && git add . && git ifc check --staged 'Block [A]'"),
	            1);
}

TEST(resolve_takes_a_pathspec_but_a_models_own_path_first)
{
	const char *commit = "for f in 'Block [A]' 'Block A' x; do mkdir -p \"$f\" && sed \"s/'30'/'$n'/\" "
	                     "../model >\"$f/m.ifc\"; done && git add . && git commit -qm $n";

	team_start("");
	write_file("../model", fixture("git/base.ifc"));
	assert_ok(shell(
	        "n=30 && %s && git checkout -qb theirs && n=60 && %s && git checkout -q main && n=90 && %s",
	        commit, commit, commit));
	assert_exit(git("merge theirs"), 1);
	assert_ok(shell("git ifc resolve --ours 'Block [A]/m.ifc' && git -C x ifc resolve --ours ."));
	assert_string_equal(git("diff --name-only --diff-filter=U").out, "Block A/m.ifc\n");
	assert_contains(assert_exit(git("ifc resolve x"), 2).err, "x is not in conflict");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_revision_is_no_name_for_a_report),
		SCRATCH_TEST(merge_with_two_files_points_to_union),
		SCRATCH_TEST(a_new_file_much_like_a_tracked_one_points_to_their_diff),
		SCRATCH_TEST(pathspecs_select_what_they_select_for_git),
		SCRATCH_TEST(resolve_takes_a_pathspec_but_a_models_own_path_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
