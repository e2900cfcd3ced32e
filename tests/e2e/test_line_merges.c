/* The ways in which Git could merge a model by lines, past the driver. */
#include "support/team.h"

#define GROUP "#9000=IFCGROUP('0Group0000000000000001',$,'Posts',$,$);\n"
#define MEMBERS "#9001=IFCRELASSIGNSTOGROUP('0Group0000000000000002',$,$,$,(#420),$,#9000);\n"

/* By lines, these two merge cleanly into a reference to nothing. */
static const char *deleting(void)
{
	return without_instance(house_text(), 420);
}

static const char *using(void)
{
	return with_instances(house_text(), GROUP MEMBERS);
}

static void commit_on_branch(const char *branch, const char *text)
{
	assert_ok(git("checkout -qb %s main", branch));
	team_commit(text, branch);
	assert_ok(git("checkout -q main"));
}

static void assert_not_merged(const char *branch)
{
	assert_exit(git("merge-base --is-ancestor %s HEAD", branch), 1);
}

TEST(a_branch_from_before_the_attributes_is_merged_by_object)
{
	assert_ok(git("init -q"));
	team_commit(house_text(), "Base");
	commit_on_branch("old", deleting());
	team_start("");
	team_commit(using(), "Uses");
	assert_contains(assert_exit(shell("git checkout -q old && git merge main"), 1).err,
	                "IfcColumn \"C1\"");
}

TEST(a_clone_without_install_stops_and_resolve_says_why)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("C2", "theirs"));
	assert_exit(shell("git clone -q . ../clone && cd ../clone && git merge origin/theirs"), 1);
	assert_contains(assert_exit(git("-C ../clone ifc resolve"), 1).err, "Run 'git ifc install'");
	assert_ok(git("-C ../clone ifc resolve --ours"));
	assert_string_equal(read_file("../clone/house.ifc"), house_with_both_edits());
}

TEST(a_local_or_a_global_install_lifts_that_stop)
{
	team_start("");
	team_diverge_cleanly();
	assert_ok(shell(
	        "git clone -q . ../local && cd ../local && git ifc install && git merge origin/theirs"));
	assert_string_equal(read_file("../local/house.ifc"), house_with_both_edits());
	assert_ok(shell("git ifc install --global && git clone -q . ../global && cd ../global && git merge "
	                "origin/theirs"));
	assert_string_equal(read_file("../global/house.ifc"), house_with_both_edits());
}

TEST(an_octopus_that_breaks_a_reference_is_not_committed)
{
	team_start("");
	team_commit(house_text(), "Base");
	commit_on_branch("a", deleting());
	commit_on_branch("b", using());
	assert_contains(assert_exit(git("merge a b"), 1).err, "dangling reference");
	assert_contains(assert_exit(git("commit --no-edit"), 1).err, "line by line");
	assert_not_merged("b");
}

/* Each side sets the same property in a set of its own, far from the other's lines. The result is sound. */
static void commit_rival_properties(void)
{
	const char *set = "#%d1=IFCPROPERTYSINGLEVALUE('Paint',$,IFCLABEL('%s'),$);\n"
	                  "#%d2=IFCPROPERTYSET('0Set00000000000000%d1',$,'Finish',$,(#%d1));\n"
	                  "#%d3=IFCRELDEFINESBYPROPERTIES('0Set00000000000000%d2',$,$,$,(#420),#%d2);\n";
	const char *red = replaced(replaced_all(set, "%d", "800"), "%s", "red");
	const char *blue = replaced(replaced_all(set, "%d", "900"), "%s", "blue");

	team_start("");
	team_commit(house_text(), "Base");
	commit_on_branch("a", replaced(house_text(), "DATA;\n", formatted("DATA;\n%s", red)));
	commit_on_branch("b", with_instances(house_text(), blue));
}

TEST(an_octopus_that_hides_a_conflict_is_not_committed)
{
	commit_rival_properties();
	assert_contains(assert_exit(git("merge a b"), 1).err, "conflict in IfcColumn \"C1\" (Finish.Paint)");
	assert_contains(assert_exit(git("ifc check --staged --json"), 1).out, "\"line_merge\"");
	assert_not_merged("b");
}

TEST(nor_is_that_of_the_resolve_strategy)
{
	commit_rival_properties();
	assert_contains(assert_exit(shell("git merge a && git merge -s resolve b"), 1).err, "line by line");
	assert_contains(assert_exit(git("commit --no-edit"), 1).err, "line by line");
	assert_not_merged("b");
}

TEST(an_octopus_that_comes_out_right_is_committed)
{
	team_start("");
	team_commit(house_text(), "Base");
	commit_on_branch("a", house_with("C1", "ours"));
	commit_on_branch("b", house_with("C2", "theirs"));
	team_commit(house_with("W1", "main"), "Main");
	assert_ok(git("merge a b"));
	assert_house_is(described(house_with_both_edits(), "W1", "main"));
}

/* Git keeps no result of the older strategy to tell by. */
TEST(edits_by_hand_in_a_merge_are_no_line_merge)
{
	static const char *const options[] = { "", "-s recursive" };

	team_start("");
	team_diverge_cleanly();
	for (size_t i = 0; i < COUNT_OF(options); i++) {
		assert_ok(git("merge --no-commit %s theirs", options[i]));
		write_file("house.ifc", described(read_file("house.ifc"), "W1", "by hand"));
		assert_ok(shell("git commit -qa --no-edit && git reset -q --hard HEAD~"));
	}
}

TEST(what_a_merge_takes_whole_is_not_judged_again)
{
	team_start("");
	team_commit(house_text(), "Base");
	commit_on_branch("faulty", with_instances(house_text(), MEMBERS));
	assert_ok(git("merge --no-ff faulty"));
}

TEST(a_patch_that_breaks_a_reference_is_not_committed)
{
	team_start("");
	team_diverge(house_text(), deleting(), using());
	assert_contains(assert_exit(shell("git format-patch --stdout -1 theirs | git am"), 1).err,
	                "dangling reference");
	assert_string_equal(git("log -1 --format=%%s").out, "Ours\n");
}

TEST(a_rebase_does_not_go_on_with_markers)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("C1", "theirs"));
	assert_exit(git("rebase theirs"), 1);
	assert_contains(
	        assert_exit(shell("git add house.ifc && GIT_EDITOR=true git rebase --continue"), 1).err,
	        "conflict markers");
	assert_contains(assert_ok(git("ifc resolve")).err, "git checkout --merge house.ifc");
	assert_ok(shell("git checkout -m house.ifc && git ifc resolve --theirs && GIT_EDITOR=true git rebase "
	                "--continue"));
	assert_house_is(house_with("C1", "ours"));
	write_file("house.ifc", "broken");
	assert_ok(git("commit -qam Forced --no-verify"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_branch_from_before_the_attributes_is_merged_by_object),
		SCRATCH_TEST(a_clone_without_install_stops_and_resolve_says_why),
		SCRATCH_TEST(a_local_or_a_global_install_lifts_that_stop),
		SCRATCH_TEST(an_octopus_that_breaks_a_reference_is_not_committed),
		SCRATCH_TEST(an_octopus_that_hides_a_conflict_is_not_committed),
		SCRATCH_TEST(nor_is_that_of_the_resolve_strategy),
		SCRATCH_TEST(an_octopus_that_comes_out_right_is_committed),
		SCRATCH_TEST(edits_by_hand_in_a_merge_are_no_line_merge),
		SCRATCH_TEST(what_a_merge_takes_whole_is_not_judged_again),
		SCRATCH_TEST(a_patch_that_breaks_a_reference_is_not_committed),
		SCRATCH_TEST(a_rebase_does_not_go_on_with_markers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
