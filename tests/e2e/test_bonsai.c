/* Bonsai reads plain `git diff`, and runs ifcmerge as its merge tool. */
#include "support/team.h"

#define WALL "North wall"

static const char *edit(const char *name, const char *description)
{
	return described(house_text(), name, description);
}

/* With one on PATH, so that `install --bonsai` adds none to the build folder. */
static struct run with_ifcmerge(const char *command)
{
	return shell("mkdir -p ../tools && ln -sf '%s' ../tools/ifcmerge && PATH=$PWD/../tools:$PATH && %s",
	             build_path("git-ifc"), command);
}

static struct run ifcmerge(const char *flag, const char *local, const char *remote)
{
	write_file("base.ifc", house_text());
	write_file("local.ifc", local);
	write_file("remote.ifc", remote);
	write_file("house.ifc", "untouched");
	return shell("ln -sf '%s' ifcmerge && ./ifcmerge %s base.ifc local.ifc remote.ifc house.ifc",
	             build_path("git-ifc"), flag);
}

/* Returns the JSON without its spaces after colons and commas. */
static const char *conflict_of(const char *local, const char *remote)
{
	const char *json = formatted("%s\": , \"", assert_exit(ifcmerge("", local, remote), 1).out);

	json = replaced_all(replaced_all(json, "\": ", "\":"), ", \"", ",\"");
	assert_contains(json, "{\"status\":\"failed\",\"message\":");
	assert_string_equal(read_file("house.ifc"), "untouched");
	return json;
}

TEST(plain_diff_keeps_its_lines)
{
	assert_ok(git_ifc("install --global"));
	team_start("");
	team_diverge(house_text(), edit("C1", "ours"), renumbered(edit("C2", "theirs"), 1));
	assert_ok(git("config mergetool.ifcmerge.cmd ifcmerge"));
	assert_contains(assert_exit(git("ifc doctor"), 1).out, "install --bonsai");
	assert_ok(with_ifcmerge("git ifc install --bonsai"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "\n+#420=IFCCOLUMN");
	assert_contains(assert_ok(git("ifc diff HEAD~")).out, "IfcColumn \"C1\"");
	assert_string_equal(git("status --porcelain").out, "");
	assert_ok(git("merge theirs"));
	assert_ok(git("ifc install"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "IfcColumn \"C2\"");
}

TEST(success_is_one_word_and_the_flag_says_who_keeps_the_names)
{
	const char *local = edit("C1", "local"), *remote = renumbered(edit("C2", "remote"), 1);

	assert_string_equal(assert_ok(ifcmerge("", local, remote)).out, "Success!\n");
	assert_string_equal(read_file("house.ifc"), described(remote, "C1", "local"));
	assert_string_equal(assert_ok(ifcmerge("--prioritise-local", local, remote)).out, "Success!\n");
	assert_string_equal(read_file("house.ifc"), described(local, "C2", "remote"));
}

TEST(a_copy_of_the_program_follows_an_upgrade)
{
	assert_contains(assert_ok(shell("cp '%s' ifcmerge && ./ifcmerge --help", build_path("git-ifc"))).out,
	                "--prioritise-local");
	write_file("git-ifc", "#!/bin/sh\nprintf '%s|' newer \"$@\"\nexit 1\n");
	assert_string_equal(assert_exit(shell("chmod +x git-ifc && ./ifcmerge 'a b' c"), 1).out,
	                    "newer|mergetool|a b|c|");
}

TEST(in_a_policy_ours_is_local)
{
	assert_ok(git("config --global ifc.prefer ours"));
	assert_contains(assert_ok(ifcmerge("", edit("C1", "local"), edit("C1", "remote"))).err, "ifc.prefer");
	assert_house_is(edit("C1", "local"));
}

TEST(reports_an_attribute_conflict)
{
	const char *remote = renumbered(edit("C1", "remote"), 1);

	assert_contains(conflict_of(edit("C1", "local"), remote),
	                formatted("\"entity_id\":420,\"original_local_id\":420,\"original_remote_id\":%u,"
	                          "\"entity_class\":\"IFCCOLUMN\","
	                          "\"attribute_index\":4,\"base_value\":\"$\",\"local_value\":\"'local'\","
	                          "\"remote_value\":\"'remote'\"",
	                          object_named(remote, "C1")));

	const char *json = conflict_of(with_attribute(house_text(), 213, 2, "IFCLABEL('1')"),
	                               with_attribute(house_text(), 213, 2, "IFCLABEL('2')"));

	assert_contains(json, "\"type\":\"attribute_conflict\"");
	assert_contains(json, "Pset_WallCommon.FireRating");
	assert_contains(json,
	                "\"IFCPROPERTYSINGLEVALUE\",\"attribute_index\":3,\"base_value\":\"IFCLABEL('60')\"");
}

TEST(reports_a_deletion_against_a_change)
{
	const char *json = conflict_of(without_instance(house_text(), 420), edit("C1", "remote"));

	assert_contains(json, "\"type\":\"entity_deleted_and_modified\"");
	assert_contains(json, "\"entity_id\":420,\"original_local_id\":null,\"original_remote_id\":420");
}

TEST(reports_a_class_conflict)
{
	const char *json = conflict_of(replaced(house_text(), "#420=IFCCOLUMN", "#420=IFCBEAM"),
	                               replaced(house_text(), "#420=IFCCOLUMN", "#420=IFCMEMBER"));

	assert_contains(json, "\"type\":\"class_changed\"");
	assert_contains(json, "\"base_class\":\"IFCCOLUMN\",\"modified_class\":\"IFCMEMBER\"");
}

TEST(reports_a_deletion_of_what_is_built_upon)
{
	const char *json = conflict_of(without_object(house_text(), WALL),
	                               with_new_window(house_text(), "W9", WALL, 9000));

	assert_contains(json, "\"type\":\"required_entity_deleted\"");
}

TEST(an_error_is_a_failure_in_json_too)
{
	struct run run = assert_exit(ifcmerge("", "", house_text()), 2);

	assert_contains(run.out, "\"failed\"");
	assert_contains(run.err, "local.ifc");
	assert_string_equal(read_file("house.ifc"), "untouched");
}

TEST(serves_git_mergetool)
{
	team_start("");
	team_diverge(house_text(), edit("C1", "ours"), renumbered(edit("C2", "theirs"), 1));
	assert_exit(git("-c merge.ifc.driver=false merge theirs"), 1);
	assert_ok(git("mergetool --tool=ifc"));
	assert_string_equal(git("cat-file blob :house.ifc").out,
	                    described(edit("C1", "ours"), "C2", "theirs"));

	assert_ok(shell("git merge --abort && mkdir ../bin && ln -s '%s' ../bin/ifcmerge",
	                build_path("git-ifc")));
	assert_ok(git(
	        "config mergetool.ifcmerge.cmd 'ifcmerge $BASE $LOCAL $REMOTE $MERGED > $MERGED.ifcmerge'"));
	assert_ok(git("config mergetool.ifcmerge.trustExitCode true"));
	team_commit(edit("C2", "ours"), "Against theirs");
	assert_exit(git("merge theirs"), 1);
	assert_exit(shell("PATH=$PWD/../bin:$PATH git mergetool --tool=ifcmerge"), 1);
	assert_contains(read_file("house.ifc.ifcmerge"), "attribute_conflict");
	assert_contains(git("status --porcelain").out, "UU house.ifc");
}

/* Runs the script that makes Bonsai's calls. A Python on PATH may not see the system's packages. */
static struct run bonsai(const char *arguments)
{
	const char *python =
	        shell("for p in python3 /usr/bin/python3; do $p -c 'import git' && printf $p && break; done")
	                .out;

	if (!*python)
		skip_because("GitPython is not installed");
	return with_ifcmerge(
	        formatted("%s -B '%s' %s", python, source_path("tests/support/like_bonsai.py"), arguments));
}

/* Each branch adds a wall under the same instance name. */
static void diverge_with_new_walls(const char *on_main, const char *on_theirs)
{
	assert_ok(with_ifcmerge(
	        "git init -q && git ifc install --bonsai && git add . && git commit -qm Attributes"));
	team_diverge(house_text(), with_new_wall(on_main, "By main", "Ground floor", 9000),
	             with_new_wall(on_theirs, "By other", "Ground floor", 9100));
	assert_ok(git("checkout -q theirs"));
	team_commit(replaced_all(read_file("house.ifc"), "#910", "#900"), "Same names");
}

static void assert_main_keeps_its_names(void)
{
	assert_int_equal(object_named(read_file("house.ifc"), "By main"), 9000);
	assert_int_not_equal(object_named(read_file("house.ifc"), "By other"), 9000);
}

TEST(main_keeps_its_names_whichever_way_bonsai_merges)
{
	diverge_with_new_walls(house_text(), house_text());
	assert_ok(git("tag before"));
	assert_ok(bonsai("merge main"));
	assert_main_keeps_its_names();
	assert_ok(shell("git reset -q --hard before && git checkout -q main"));
	assert_ok(bonsai("merge theirs"));
	assert_main_keeps_its_names();
}

TEST(main_keeps_its_names_through_a_conflict)
{
	diverge_with_new_walls(edit("C1", "main"), edit("C1", "other"));
	assert_contains(assert_exit(bonsai("merge main"), 1).out, "attribute_conflict");
	assert_string_equal(git("status --porcelain --untracked-files=no").out, "");
	assert_ok(shell("! git merge main && git ifc resolve --ours"));
	assert_main_keeps_its_names();
	assert_string_equal(description_of(read_file("house.ifc"), "C1"), "other");
}

TEST(main_keeps_its_names_in_a_pull_and_a_rebase)
{
	diverge_with_new_walls(edit("C1", "main"), edit("C1", "other"));
	assert_ok(shell("git tag before && git -c ifc.prefer=ours pull -q --no-rebase . main"));
	assert_main_keeps_its_names();
	assert_string_equal(description_of(read_file("house.ifc"), "C1"), "other");
	assert_ok(shell("git reset -q --hard before && git -c ifc.prefer=ours rebase main"));
	assert_main_keeps_its_names();
}

TEST(our_commands_outlast_gitpythons_rewrite)
{
	const char *ours =
	        "git config --local --get-regexp '^(ifc|merge|diff)(tool)?\\.(ifc\\.|ifc-|program)'";

	team_start("");
	team_commit(house_text(), "Base");

	const char *before = shell("%s", ours).out;

	assert_ok(bonsai("configure"));
	assert_contains(read_file(".git/config"), "ifcmerge-forward");
	assert_string_equal(shell("%s", ours).out, before);
	assert_ok(shell("git config difftool.ifc.cmd 'git-ifc diff \\\"$LOCAL\\\" \\\"$REMOTE\\\"'"));
	assert_contains(assert_exit(git("ifc doctor"), 1).out, "garbled");
}

TEST(models_are_text_as_bonsai_would_have_made_them)
{
	assert_ok(with_ifcmerge("git init -q && git ifc install --bonsai"));
	team_commit(replaced_all(house_text(), "\n", "\r\n"), "From Windows");
	assert_string_equal(git("cat-file blob HEAD:house.ifc").out, house_text());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(plain_diff_keeps_its_lines),
		SCRATCH_TEST(success_is_one_word_and_the_flag_says_who_keeps_the_names),
		SCRATCH_TEST(a_copy_of_the_program_follows_an_upgrade),
		SCRATCH_TEST(in_a_policy_ours_is_local),
		SCRATCH_TEST(reports_an_attribute_conflict),
		SCRATCH_TEST(reports_a_deletion_against_a_change),
		SCRATCH_TEST(reports_a_class_conflict),
		SCRATCH_TEST(reports_a_deletion_of_what_is_built_upon),
		SCRATCH_TEST(an_error_is_a_failure_in_json_too),
		SCRATCH_TEST(serves_git_mergetool),
		SCRATCH_TEST(main_keeps_its_names_whichever_way_bonsai_merges),
		SCRATCH_TEST(main_keeps_its_names_through_a_conflict),
		SCRATCH_TEST(main_keeps_its_names_in_a_pull_and_a_rebase),
		SCRATCH_TEST(our_commands_outlast_gitpythons_rewrite),
		SCRATCH_TEST(models_are_text_as_bonsai_would_have_made_them),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
