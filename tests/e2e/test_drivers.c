/* The drivers, as Git calls them. */
#include "base/file.h"
#include "support/team.h"

static void commit_edit(const char *name, const char *description, uint64_t seed)
{
	team_commit(renumbered(described(read_file("house.ifc"), name, description), seed), name);
}

TEST(the_diff_driver_takes_every_form_of_call)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("C1", "theirs"));
	assert_contains(assert_ok(git("diff main theirs")).out, "\"ours\" -> \"theirs\"");
	assert_contains(assert_ok(git("diff main~2 main")).out, "+ IfcColumn \"C1\"");
	assert_contains(assert_ok(git("diff main main~2")).out, "- IfcColumn \"C1\"");
	assert_exit(git("merge theirs"), 1);
	assert_contains(assert_ok(git("diff --cached")).out, "house.ifc");
	assert_contains(assert_ok(git("diff")).out, "git ifc resolve");
	assert_true(occurrences(git("diff").out, "\n") < 20);
	assert_ok(shell("git merge --abort && git mv -- house.ifc -home.ifc"));
	write_file("-home.ifc", house_with("C1", "moved"));

	const char *renamed = assert_ok(git("diff -M HEAD")).out;

	assert_contains(renamed, "-home.ifc");
	assert_contains(renamed, "\"ours\" -> \"moved\"");
}

TEST(log_with_patches_names_the_object)
{
	team_start("");
	team_commit(house_text(), "Base");
	team_commit(renumbered(with_attribute(house_text(), 213, 2, "IFCLABEL('90')"), 1), "Rating");

	const char *patch = assert_ok(git("log -p -1 -U0")).out;

	assert_contains(patch, "@@ IfcWall \"North wall\"");
	assert_int_equal(occurrences(patch, "\n@@"), 1);
	team_commit("broken", "Broken");
	assert_contains(assert_ok(git("log -p")).out, "+! this version:1:");
}

TEST(difftool_opens_the_report)
{
	team_start("");
	team_commit(house_text(), "Base");
	write_file("house.ifc", house_with("C1", "new"));
	assert_ok(shell("git config web.browser copy && git config browser.copy.cmd 'cp -t ..'"));
	assert_ok(git("difftool -y"));
	assert_contains(read_file("../ifc-report-1.html"), "</html>");
	assert_ok(shell("rm ../ifc-report-1.html && git difftool -y -t ifc HEAD~ HEAD"));
	assert_true(file_exists("../ifc-report-1.html"));
	assert_contains(assert_ok(git("difftool -y -x 'echo other tool'")).out, "other tool");
}

TEST(merges_and_gives_an_account)
{
	team_start("");
	team_diverge_cleanly();
	assert_contains(assert_ok(git("-c ifc.threads=bad merge theirs")).err,
	                "house.ifc: merged (ours: 1 modified; theirs: 1 modified)");
	assert_string_equal(read_file("house.ifc"), house_with_both_edits());
}

TEST(a_conflict_looks_like_the_sample)
{
	team_start("");
	team_diverge(fixture("git/base.ifc"), replaced(fixture("git/base.ifc"), "'30'", "'60'"),
	             replaced(fixture("git/base.ifc"), "'30'", "'90'"));

	const char *account = assert_exit(git("merge theirs"), 1).err;

	assert_contains(account, "Pset_WallCommon.FireRating");
	assert_contains(account, "git ifc resolve house.ifc");
	/* Git 2.44 and later give labels of their own. */
	assert_string_equal(shell("sed 's/^<<<<<<< HEAD/<<<<<<< ours/' house.ifc").out,
	                    fixture("git/conflict.txt"));
}

TEST(writes_only_ours_and_takes_labels_and_marker_size)
{
	write_file("o", house_text());
	write_file("a", house_with("C1", "ours"));
	write_file("b", house_with("C1", "theirs"));
	assert_exit(shell("cp a a2 && git ifc merge-driver o a b 12 house.ifc 1234abc HEAD 'topic\033[2J'"),
	            1);
	assert_contains(read_file("a"), "\n<<<<<<<<<<<< HEAD\n");
	assert_contains(read_file("a"), "\n>>>>>>>>>>>> topic\\x1b[2J\n");
	assert_exit(git_ifc("merge-driver o a2 b 7 house.ifc %%S %%X %%Y"), 1);
	assert_contains(read_file("a2"), "\n<<<<<<< ours\n");
	assert_contains(read_file("a2"), "\n>>>>>>> theirs\n");
	assert_string_equal(read_file("o"), house_text());
	assert_string_equal(read_file("b"), house_with("C1", "theirs"));
	assert_string_equal(shell("ls -A").out, "a\na2\nb\no\n");
}

TEST(a_path_added_on_both_sides_merges_two_way)
{
	const char *house = house_text();

	team_start("");
	team_diverge(NULL, without_instance(house, object_named(house, "C1")),
	             renumbered(without_instance(house, object_named(house, "C2")), 1));
	assert_ok(git("merge theirs"));
	assert_contains(read_file("house.ifc"), "'C1'");
	assert_contains(read_file("house.ifc"), "'C2'");
	assert_ok(shell("git reset -q --hard main~2 && git branch -qD theirs"));
	team_diverge(NULL, house_with("C1", "ours"), house_with("C1", "theirs"));
	assert_exit(git("merge theirs"), 1);
	assert_ok(git("ifc resolve --theirs"));
	assert_house_is(house_with("C1", "theirs"));
}

TEST(rebases_picks_reverts_and_stashes)
{
	team_start("");
	team_diverge_cleanly();
	commit_edit("W1", "second", 2);
	commit_edit("W2", "third", 3);
	assert_ok(shell("git branch before && git rebase theirs"));

	const char *all = described(described(house_with_both_edits(), "W1", "second"), "W2", "third");

	assert_house_is(all);
	assert_ok(git("revert --no-edit HEAD~1 HEAD~2"));
	assert_house_is(described(house_with("C2", "theirs"), "W2", "third"));
	assert_ok(git("cherry-pick before~2 before~1"));
	assert_house_is(all);
	write_file("house.ifc", renumbered(described(all, "W3", "stashed"), 4));
	assert_ok(git("stash"));
	commit_edit("W4", "meanwhile", 5);
	commit_edit("W5", "meanwhile", 6);
	assert_ok(git("stash pop"));
	assert_house_is(
	        described(described(described(all, "W3", "stashed"), "W4", "meanwhile"), "W5", "meanwhile"));
}

/* Each branch merges the other's tip, and settles any conflict its own way. */
static void criss_cross(void)
{
	assert_ok(shell("git tag first main && { git merge theirs || { git ifc resolve --ours && git merge "
	                "--continue; }; }"));
	assert_ok(shell("git checkout -q theirs && { git merge first || { git ifc resolve --ours && git "
	                "merge --continue; }; }"));
	assert_int_equal(occurrences(git("merge-base --all main theirs").out, "\n"), 2);
}

TEST(merges_a_criss_cross)
{
	team_start("");
	team_diverge_cleanly();
	criss_cross();
	commit_edit("C1", "again", 2);
	assert_ok(git("checkout -q main"));
	commit_edit("C2", "again", 3);
	assert_int_equal(occurrences(assert_ok(git("merge theirs")).err, "house.ifc: merged"), 1);
	assert_house_is(described(house_with("C1", "again"), "C2", "again"));
}

TEST(a_criss_cross_keeps_its_conflict_and_a_later_revert)
{
	const char *ours = described(house_with("C1", "ours"), "W1", "undone later");

	team_start("");
	team_diverge(house_text(), ours, renumbered(described(house_with("C1", "theirs"), "W2", "kept"), 1));
	criss_cross();
	team_commit(described(house_with("C1", "theirs"), "W2", "kept"), "Undo");
	assert_ok(git("checkout -q main"));
	assert_contains(assert_exit(git("merge theirs"), 1).err, "1 conflict,");
	assert_lacks(assert_ok(git("cat-file blob :1:house.ifc")).out, "<<<<<<<");
	assert_ok(git("ifc resolve --ours"));
	assert_house_is(described(house_with("C1", "ours"), "W2", "kept"));
}

TEST(keeps_one_kind_of_line_ending)
{
	team_start("");
	team_diverge(house_text(), replaced_all(house_with("C1", "ours"), "\n", "\r\n"),
	             house_with("C2", "theirs"));
	assert_ok(git("merge theirs"));
	assert_string_equal(read_file("house.ifc"), replaced_all(house_with_both_edits(), "\n", "\r\n"));
}

TEST(an_unreadable_side_conflicts_as_a_whole)
{
	const char *cut = formatted("%.9000s", house_text());

	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), cut);
	assert_contains(assert_exit(git("merge theirs"), 1).err, "house.ifc (theirs):");
	assert_contains(shell("head -1 house.ifc").out, "(not merged: house.ifc (theirs):");
	assert_contains(read_file("house.ifc"),
	                formatted("\n%s=======\n%s\n>>>>>>> ", house_with("C1", "ours"), cut));
	assert_contains(assert_exit(git("ifc resolve --ours"), 2).err, "git checkout --ours house.ifc");
	assert_exit(git("commit -qam Markers"), 1);
}

TEST(policies_settle_conflicts_and_say_so)
{
	team_start("");
	team_diverge(house_text(), house_with("Kitchen", "ours"), house_with("Kitchen", "theirs"));
	assert_exit(shell("git -c ifc.IfcSpace.preferShape=theirs -c ifc.IfcWall.prefer=theirs merge theirs"),
	            1);
	assert_ok(shell(
	        "git merge --abort && git config --global ifc.IfcSpatialElement.preferAttribute theirs"));
	assert_exit(git("-c ifc.IfcSpatialElement.preferAttribute=none merge theirs"), 1);
	assert_contains(
	        assert_exit(shell("git merge --abort && git -c ifc.preferShapes=ours merge theirs"), 1).err,
	        "names no facet");
	assert_contains(assert_ok(shell("git merge --abort && git merge theirs")).err,
	                "settled as theirs by ifc.IfcSpatialElement.preferAttribute");
	assert_house_is(house_with("Kitchen", "theirs"));
}

static void assert_all_works(void)
{
	team_diverge(house_text(), described(house_with("C1", "ours"), "W1", "a"),
	             described(house_with("C2", "theirs"), "W1", "b"));
	assert_exit(git("merge theirs"), 1);
	assert_ok(shell("git ifc resolve --theirs && git commit -q --no-edit"));
	assert_house_is(described(house_with_both_edits(), "W1", "b"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "IfcColumn \"C2\"");
	assert_contains(assert_ok(git("ifc diff HEAD~")).out, "IfcColumn \"C2\"");
	assert_contains(assert_ok(git("ifc blame C2")).out, "Description: \"theirs\"");
	write_file("house.ifc", formatted("%.9000s", house_text()));
	assert_contains(assert_exit(git("commit -qam Broken"), 1).err, "house.ifc");
}

TEST(works_with_sha256)
{
	team_start("--object-format=sha256");
	assert_all_works();
}

TEST(works_with_a_split_index)
{
	team_start("");
	assert_ok(shell("git config core.splitIndex true && git update-index --split-index"));
	assert_all_works();
}

TEST(works_with_a_sparse_index)
{
	team_start("");
	assert_ok(shell("mkdir far near && touch far/a.ifc near/b && git add . && git commit -qnm Folders"));
	assert_ok(git("sparse-checkout set --sparse-index near"));
	assert_all_works();
}

TEST(a_strategy_option_settles_nothing_and_a_policy_does)
{
	team_start("");
	team_diverge(house_text(), described(house_with("C1", "ours"), "C2", "ours"),
	             house_with("C1", "theirs"));
	assert_contains(assert_exit(git("merge -X theirs theirs"), 1).err, "1 conflict");
	assert_ok(shell("git merge --abort && git -c ifc.prefer=theirs merge theirs"));
	assert_house_is(described(house_with("C1", "theirs"), "C2", "ours"));
}

TEST(an_editor_gets_the_listing_or_on_request_the_file)
{
	team_start("");
	team_diverge_cleanly();
	assert_lacks(assert_ok(git("show --textconv HEAD:house.ifc")).out, "ISO-10303-21");
	assert_ok(git("config diff.ifc.textconv cat"));
	assert_string_equal(git("show --textconv HEAD:house.ifc").out, read_file("house.ifc"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "house.ifc: 1 modified");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_diff_driver_takes_every_form_of_call),
		SCRATCH_TEST(log_with_patches_names_the_object),
		SCRATCH_TEST(difftool_opens_the_report),
		SCRATCH_TEST(merges_and_gives_an_account),
		SCRATCH_TEST(a_conflict_looks_like_the_sample),
		SCRATCH_TEST(writes_only_ours_and_takes_labels_and_marker_size),
		SCRATCH_TEST(a_path_added_on_both_sides_merges_two_way),
		SCRATCH_TEST(rebases_picks_reverts_and_stashes),
		SCRATCH_TEST(merges_a_criss_cross),
		SCRATCH_TEST(a_criss_cross_keeps_its_conflict_and_a_later_revert),
		SCRATCH_TEST(keeps_one_kind_of_line_ending),
		SCRATCH_TEST(an_unreadable_side_conflicts_as_a_whole),
		SCRATCH_TEST(policies_settle_conflicts_and_say_so),
		SCRATCH_TEST(works_with_sha256),
		SCRATCH_TEST(works_with_a_split_index),
		SCRATCH_TEST(works_with_a_sparse_index),
		SCRATCH_TEST(a_strategy_option_settles_nothing_and_a_policy_does),
		SCRATCH_TEST(an_editor_gets_the_listing_or_on_request_the_file),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
