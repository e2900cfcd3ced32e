/* Bonsai reads plain `git diff`, and runs ifcmerge as its merge tool. */
#include "support/team.h"

#define WALL "North wall"

static const char *edit(const char *name, const char *description)
{
	return described(house_text(), name, description);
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
	assert_ok(git("ifc install --bonsai"));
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

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(plain_diff_keeps_its_lines),
		SCRATCH_TEST(success_is_one_word_and_the_flag_says_who_keeps_the_names),
		SCRATCH_TEST(in_a_policy_ours_is_local),
		SCRATCH_TEST(reports_an_attribute_conflict),
		SCRATCH_TEST(reports_a_deletion_against_a_change),
		SCRATCH_TEST(reports_a_class_conflict),
		SCRATCH_TEST(reports_a_deletion_of_what_is_built_upon),
		SCRATCH_TEST(an_error_is_a_failure_in_json_too),
		SCRATCH_TEST(serves_git_mergetool),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
