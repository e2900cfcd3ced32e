/* Drivers that fail, are killed or are missing, and the odd ways in which Git calls them. */
#include "support/team.h"

/* Git before 2.42 takes a failed driver for a conflict. Later ones give up the merge. */
static void assert_nothing_is_lost(struct run merge)
{
	assert_int_not_equal(merge.status, 0);
	assert_int_not_equal(git("commit -qam Merged").status, 0);
	if (!*git("ls-files --unmerged").out) {
		assert_house_is(house_with("C1", "ours"));
		return;
	}
	assert_contains(read_file("house.ifc"), "did not finish");
	assert_ok(shell("git ifc install && git ifc resolve --ours"));
	assert_house_is(house_with_both_edits());
}

TEST(a_driver_that_cannot_write_leaves_nothing_to_commit)
{
	team_start("");
	team_diverge_cleanly();
	assert_ok(shell("git config merge.ifc.driver \"ulimit -f 1 && $(git config merge.ifc.driver)\""));
	assert_nothing_is_lost(git("merge theirs"));
}

TEST(nor_does_one_that_is_missing)
{
	team_start("");
	team_diverge_cleanly();
	assert_ok(shell("mkdir ../bin && cp \"$(command -v git-ifc)\" ../bin && ../bin/git-ifc install && rm "
	                "-r ../bin && git config ifc.program git-ifc"));
	assert_nothing_is_lost(git("merge theirs"));
}

/* Under the first release's configuration too, which has nothing but the program to rely on. */
TEST(nor_does_one_that_is_killed)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), "version https://git-lfs.github.com/spec/v1\n");
	/* The driver is in the middle of its work when it asks Git LFS for theirs, and this one kills it
	 * then. */
	write_file("../git-lfs", "#!/bin/sh\nkill -9 \"$(cat ../pid)\"\n");
	assert_ok(shell(
	        "chmod +x ../git-lfs && git config filter.lfs.smudge cat && git config merge.ifc.driver "
	        "'echo $$ >../pid && exec git-ifc merge-driver -- %%O %%A %%B %%L %%P'"));
	assert_int_not_equal(shell("PATH=$PWD/..:$PATH git merge theirs").status, 0);
	assert_int_not_equal(git("commit -qam Merged").status, 0);
	assert_exit(git("merge-base --is-ancestor theirs HEAD"), 1);
}

TEST(a_failure_exits_above_128_and_spares_a_file_that_is_not_gits)
{
	write_file("o", house_text());
	write_file("a", house_with("C1", "ours"));
	write_file("b", house_with("C2", "theirs"));
	assert_exit(shell("ulimit -f 1 && git-ifc merge-driver o a b"), 129);
	assert_exit(git_ifc("merge-driver o a missing"), 129);
	assert_string_equal(read_file("a"), house_with("C1", "ours"));
}

TEST(git_diff_goes_on_past_a_model_that_cannot_be_read)
{
	team_start("");
	team_commit(house_text(), "Base");
	write_file("house.ifc", formatted("%.9000s", house_text()));

	const char *printed = assert_ok(shell("echo later >z.txt && git add . && git diff HEAD")).out;

	assert_contains(printed, "house.ifc: not compared");
	assert_contains(printed, "the file ends inside");
	assert_contains(printed, "+later");
}

TEST(a_reader_that_leaves_is_no_failure)
{
	const char *closed = "mkfifo ../pipe && exec 3<>../pipe 4>../pipe 3<&- && rm ../pipe";

	team_start("");
	team_diverge_cleanly();
	assert_lacks(shell("%s && git diff HEAD~ >&4", closed).err, "fatal");
	assert_ok(shell("%s && git-ifc diff-driver house.ifc /dev/null . . house.ifc 0 100644 >&4", closed));
	assert_ok(shell("%s && git merge -q theirs 2>&4", closed));
	assert_house_is(house_with_both_edits());
}

TEST(nul_is_no_file)
{
	write_file("house.ifc", house_text());
	assert_contains(assert_ok(git_ifc("diff-driver -- house.ifc nul . . house.ifc 0 100644")).out,
	                "+ IfcColumn");
	assert_contains(assert_ok(git_ifc("diff-driver -- house.ifc house.ifc 0 100644 nul . .")).out,
	                "- IfcColumn");
	assert_contains(assert_ok(git_ifc("diff nul house.ifc")).out, "+ IfcColumn");
}

TEST(rerere_replays_the_same_conflict_and_keeps_out_of_others)
{
	const char *settled = described(house_with("C1", "ours"), "C2", "theirs");

	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"),
	             described(house_with("C1", "theirs"), "C2", "theirs"));
	assert_ok(shell("git config rerere.enabled true && ! git merge theirs && git ifc resolve --ours && "
	                "git commit -q --no-edit && git reset -q --hard HEAD~"));

	const char *said = assert_exit(git("merge theirs"), 1).err;

	assert_contains(said, "using previous resolution");
	assert_lacks(said, "whole file");
	assert_house_is(settled);

	assert_ok(git("merge --abort"));
	team_commit(described(house_with("C1", "ours"), "W1", "later"), "Later");
	assert_lacks(assert_exit(git("merge theirs"), 1).err, "whole file");
	assert_ok(git("ifc resolve --ours"));
	assert_house_is(described(settled, "W1", "later"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_driver_that_cannot_write_leaves_nothing_to_commit),
		SCRATCH_TEST(nor_does_one_that_is_missing),
		SCRATCH_TEST(nor_does_one_that_is_killed),
		SCRATCH_TEST(a_failure_exits_above_128_and_spares_a_file_that_is_not_gits),
		SCRATCH_TEST(git_diff_goes_on_past_a_model_that_cannot_be_read),
		SCRATCH_TEST(a_reader_that_leaves_is_no_failure),
		SCRATCH_TEST(nul_is_no_file),
		SCRATCH_TEST(rerere_replays_the_same_conflict_and_keeps_out_of_others),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
