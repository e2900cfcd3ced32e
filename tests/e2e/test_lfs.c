/* Models in Git LFS, through its own program. */
#include "support/team.h"

static void start_with_lfs(void)
{
	if (git("lfs version").status != 0)
		skip_because("Git LFS is not installed");
	team_start("");
	assert_ok(git("lfs install"));
}

static void track_with_lfs(void)
{
	assert_ok(git("lfs track '*.ifc'"));
	assert_contains(assert_exit(git("ifc doctor"), 1).out, "merge=lfs");
	assert_ok(shell("git ifc install && git add .gitattributes"));
}

static bool is_stored_as_pointer(void)
{
	return text_starts_with(text_of(git("cat-file blob :house.ifc").out), "version https://git-lfs");
}

TEST(merges_and_resolves_through_lfs)
{
	start_with_lfs();
	track_with_lfs();
	team_diverge_cleanly();
	assert_ok(git("merge theirs"));
	assert_true(is_stored_as_pointer());
	assert_string_equal(read_file("house.ifc"), house_with_both_edits());
	assert_contains(assert_ok(git("ifc diff HEAD~ HEAD")).out, "IfcColumn \"C2\"");
	assert_contains(assert_ok(git("diff HEAD~ HEAD")).out, "IfcColumn \"C2\"");
	assert_contains(assert_ok(git("ifc log C2")).out, "Theirs");

	assert_ok(git("branch -qD theirs"));
	team_diverge(NULL, house_with("W1", "ours"), house_with("W1", "theirs"));
	assert_exit(git("merge theirs"), 1);
	assert_contains(read_file("house.ifc"), "\n<<<<<<< ");
	assert_ok(shell("git ifc resolve --theirs && git commit -q --no-edit"));
	assert_true(is_stored_as_pointer());
	assert_house_is(house_with("W1", "theirs"));
}

/* Merges each branch into the other, of which one has changed how the model is stored. */
static void assert_both_merges_store(bool as_pointer)
{
	assert_ok(shell("git tag ours && git merge theirs"));
	assert_int_equal(is_stored_as_pointer(), as_pointer);
	assert_house_is(house_with_both_edits());
	assert_ok(shell("git checkout -q theirs && git merge ours"));
	assert_int_equal(is_stored_as_pointer(), as_pointer);
	assert_house_is(house_with_both_edits());
	assert_string_equal(shell("touch house.ifc && git status --porcelain").out, "");
}

static void commit_on_theirs(const char *text)
{
	team_commit(house_text(), "Base");
	assert_ok(git("checkout -qb theirs"));
	team_commit(text, "Theirs");
	assert_ok(git("checkout -q main"));
}

TEST(either_side_may_adopt_it)
{
	start_with_lfs();
	commit_on_theirs(house_with("C2", "theirs"));
	track_with_lfs();
	team_commit(house_with("C1", "ours"), "Ours");
	assert_both_merges_store(true);
}

TEST(either_side_may_drop_it)
{
	start_with_lfs();
	track_with_lfs();
	commit_on_theirs(house_with("C2", "theirs"));
	assert_ok(shell("git lfs untrack '*.ifc' && git add .gitattributes"));
	team_commit(house_with("C1", "ours"), "Ours");
	assert_both_merges_store(false);
}

TEST(resolves_a_conflict_with_the_side_that_adopted_it)
{
	start_with_lfs();
	commit_on_theirs(house_with("C1", "theirs"));
	track_with_lfs();
	team_commit(house_with("C1", "ours"), "Ours");
	assert_exit(shell("git checkout -q theirs && git merge main"), 1);
	assert_ok(shell("git ifc resolve --ours && git commit -q --no-edit"));
	assert_true(is_stored_as_pointer());
	assert_house_is(house_with("C1", "theirs"));
}

TEST(works_with_smudging_switched_off)
{
	static const char *const ways[] = { "export GIT_LFS_SKIP_SMUDGE=1",
		                            "git lfs install --local --skip-smudge",
		                            "git config lfs.fetchExclude '*'" };

	start_with_lfs();
	track_with_lfs();
	team_diverge(house_text(), described(house_with("C1", "ours"), "W1", "ours"),
	             described(house_with("C2", "theirs"), "W1", "theirs"));
	for (size_t i = 0; i < COUNT_OF(ways); i++) {
		const char *inside = formatted("cd ../clone%zu && %s", i, ways[i]);

		assert_ok(shell("GIT_LFS_SKIP_SMUDGE=1 git clone -q \"file://$PWD\" ../clone%zu && %s && git "
		                "ifc install",
		                i, inside));
		assert_contains(assert_exit(shell("%s && git merge origin/theirs", inside), 1).err,
		                "1 conflict");
		assert_ok(shell("%s && git ifc resolve --theirs && git commit -q --no-edit", inside));
		assert_contains(assert_ok(shell("%s && git diff HEAD~ HEAD", inside)).out,
		                "house.ifc: 2 modified");
		assert_contains(shell("%s && git cat-file blob HEAD:house.ifc", inside).out, "oid sha256:");
	}
}

TEST(missing_content_stops_the_merge_until_it_is_fetched)
{
	start_with_lfs();
	track_with_lfs();
	team_diverge_cleanly();
	assert_ok(shell("cp -r .git/lfs/objects ../backup"));
	assert_ok(shell("rm $(git cat-file blob theirs:house.ifc | sed -n 's|^oid "
	                "sha256:|.git/lfs/objects/*/*/|p')"));
	assert_contains(assert_exit(git("ifc diff main theirs"), 2).err, "git lfs fetch");
	assert_contains(assert_ok(git("ifc log -r theirs")).out, "not compared");
	assert_contains(assert_exit(git("merge theirs"), 1).err, "git lfs fetch");
	assert_contains(shell("head -1 house.ifc").out, "not merged");
	assert_exit(git("commit -qam Merged"), 1);
	assert_contains(assert_exit(git("ifc resolve --ours"), 2).err, "git lfs fetch");
	assert_ok(shell("cp -r ../backup/* .git/lfs/objects && git ifc resolve --ours"));
	assert_house_is(house_with_both_edits());
}

TEST(fetches_what_lfs_does_not_have_yet)
{
	start_with_lfs();
	track_with_lfs();
	team_diverge_cleanly();
	assert_ok(shell("git clone -q \"file://$PWD\" ../clone && cd ../clone && git ifc install && git "
	                "merge origin/theirs"));
	assert_string_equal(read_file("../clone/house.ifc"), house_with_both_edits());
}

TEST(a_model_without_its_content_can_be_renamed)
{
	start_with_lfs();
	track_with_lfs();
	team_commit(house_text(), "Base");
	assert_ok(shell(
	        "git cat-file blob :house.ifc >house.ifc && rm -r .git/lfs/objects && git add house.ifc"));
	assert_ok(shell("git mv house.ifc home.ifc && git commit -qm Renamed"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(merges_and_resolves_through_lfs),
		SCRATCH_TEST(either_side_may_adopt_it),
		SCRATCH_TEST(either_side_may_drop_it),
		SCRATCH_TEST(resolves_a_conflict_with_the_side_that_adopted_it),
		SCRATCH_TEST(works_with_smudging_switched_off),
		SCRATCH_TEST(missing_content_stops_the_merge_until_it_is_fetched),
		SCRATCH_TEST(fetches_what_lfs_does_not_have_yet),
		SCRATCH_TEST(a_model_without_its_content_can_be_renamed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
