/* A model that one side renamed and exported again, which Git takes for a deletion. */
#include "base/file.h"
#include "support/team.h"

/* The branch "theirs" has the model as home.ifc. */
static void diverge(const char *ours, const char *theirs)
{
	team_start("");
	team_diverge(house_text(), ours, reexported(theirs, 1));
	assert_ok(shell("git checkout -q theirs && git mv house.ifc home.ifc && git commit -q --amend "
	                "--no-edit && git checkout -q main"));
}

static void assert_only_home_is_left(const char *c1, const char *c2)
{
	assert_string_equal(git("ls-files '*.ifc'").out, "home.ifc\n");
	assert_string_equal(git("diff --name-only").out, "");
	assert_false(file_exists("house.ifc"));
	assert_string_equal(description_of(read_file("home.ifc"), "C1"), c1);
	assert_string_equal(description_of(read_file("home.ifc"), "C2"), c2);
}

TEST(both_sides_edits_reach_the_new_name)
{
	static const char *const ways[] = { "git merge theirs", "git checkout -q theirs && git merge main",
		                            "git rebase theirs", "git cherry-pick theirs" };

	diverge(house_with("C1", "ours"), house_with("C2", "theirs"));
	assert_ok(shell("cp -a . ../start"));
	for (size_t i = 0; i < COUNT_OF(ways); i++) {
		assert_contains(assert_exit(shell("%s", ways[i]), 1).out, "modify/delete");
		assert_contains(assert_ok(git("ifc resolve --ours house.ifc")).err,
		                "renamed house.ifc to home.ifc");
		assert_only_home_is_left("ours", "theirs");
		assert_ok(shell("rm -rf .git home.ifc && cp -a ../start/. ."));
	}
}

TEST(the_merge_stays_stopped_until_the_last_choice)
{
	diverge(described(house_with("C1", "ours"), "C2", "ours"),
	        described(house_with("C1", "theirs"), "C2", "theirs"));
	assert_exit(git("merge theirs"), 1);
	assert_contains(assert_exit(git("ifc resolve --list"), 1).out, "home.ifc: 2 conflicts");
	assert_exit(git("ifc resolve --take 1=ours home.ifc"), 1);
	assert_int_not_equal(git("commit --no-edit").status, 0);
	assert_ok(shell("git ifc resolve --theirs && git commit -q --no-edit"));
	assert_only_home_is_left("ours", "theirs");
}

TEST(edits_under_the_old_name_are_not_thrown_away)
{
	diverge(house_with("C1", "ours"), house_with("C2", "theirs"));
	assert_exit(git("merge theirs"), 1);
	write_file("house.ifc", house_with("C1", "by hand"));
	assert_contains(assert_exit(git("ifc resolve --ours"), 2).err, "house.ifc has been edited");
	assert_string_equal(read_file("house.ifc"), house_with("C1", "by hand"));
}

TEST(a_like_model_that_was_there_before_is_no_new_name)
{
	team_start("");
	write_file("home.ifc", reexported(house_text(), 1));
	assert_ok(git("add home.ifc"));
	team_commit(house_text(), "Base");
	assert_ok(shell("git checkout -qb theirs && git rm -q house.ifc && git commit -qm Theirs && git "
	                "checkout -q main && git rm -q home.ifc"));
	team_commit(house_with("C1", "ours"), "Ours");
	assert_exit(git("merge theirs"), 1);
	assert_contains(assert_exit(git("ifc resolve --ours"), 2).err, "theirs deleted");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(both_sides_edits_reach_the_new_name),
		SCRATCH_TEST(the_merge_stays_stopped_until_the_last_choice),
		SCRATCH_TEST(edits_under_the_old_name_are_not_thrown_away),
		SCRATCH_TEST(a_like_model_that_was_there_before_is_no_new_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
