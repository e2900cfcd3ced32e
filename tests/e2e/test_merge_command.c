/* `merge` and `union` as programs see them. */
#include "support/merges.h"

static void write_sides(const char *base, const char *ours, const char *theirs)
{
	write_file("base.ifc", base);
	write_file("ours.ifc", ours);
	write_file("theirs.ifc", theirs);
}

/* Each folder under fixtures/merge is a case, so a bug report becomes a test without code. */
TEST(each_stored_case_gives_its_expected_bytes)
{
	const char *cases = assert_ok(shell("ls '%s'", source_path("fixtures/merge"))).out;

	assert_true(*cases);
	for (const char *end; (end = strchr(cases, '\n')); cases = end + 1) {
		const char *folder = formatted("merge/%.*s", (int)(end - cases), cases);
		const char *expected = fixture(formatted("%s/expected.ifc", folder));

		write_sides(fixture(formatted("%s/base.ifc", folder)),
		            fixture(formatted("%s/ours.ifc", folder)),
		            fixture(formatted("%s/theirs.ifc", folder)));
		assert_exit(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"),
		            strstr(expected, "<<<<<<<") != NULL);
		assert_string_equal(read_file("out.ifc"), expected);
	}
}

static void write_clash(void)
{
	const char *house = fixture("house.ifc");

	write_sides(house, with_name(house, "C1", "Post"),
	            with_name(with_name(house, "C1", "Pier\\X\\1B[2J"), "C2", "Prop"));
}

TEST(a_conflict_is_reported_in_words_and_in_json)
{
	write_clash();
	assert_string_equal(
	        assert_exit(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"), 1).out,
	        "out.ifc: 1 conflict, all else merged (ours: 1 modified; theirs: 2 modified)\n\nConflicts\n"
	        "  1. IfcColumn \"Post\"  0knYmVzHyg20jmlhhvfBry  on Ground floor\n"
	        "     Name changed on both sides\n       base    \"C1\"\n       ours    \"Post\"\n"
	        "       theirs  \"Pier\\x1b[2J\"\n");
	assert_string_equal(
	        assert_exit(git_ifc("merge --json base.ifc ours.ifc theirs.ifc -o out.ifc"), 1).out,
	        "{\"format\": 1, \"path\": \"out.ifc\", \"status\": \"conflict\", \"ours\": {\"added\": 0, "
	        "\"rem"
	        "oved\": 0, \"modified\": 1}, \"theirs\": {\"added\": 0, \"removed\": 0, \"modified\": 2}, \""
	        "conflicts\": [{\"number\": 1, \"kind\": \"edited\", \"class\": \"IfcColumn\", \"guid\": "
	        "\"0knY"
	        "mVzHyg20jmlhhvfBry\", \"name\": \"Post\", \"storey\": \"Ground floor\", \"facet\": \"attribu"
	        "te\", \"facet_name\": \"Name\", \"base\": \"\\\"C1\\\"\", \"ours\": \"\\\"Post\\\"\", "
	        "\"theirs\": \"\\\"Pi"
	        "er\\u001b[2J\\\"\", \"dependents\": [], \"settled\": null, \"policy\": null}], \"notes\": []"
	        "}\n");
}

TEST(ours_and_theirs_settle_only_the_conflicts)
{
	write_clash();
	assert_ok(git_ifc("merge --ours base.ifc ours.ifc theirs.ifc -o out.ifc"));
	assert_string_equal(read_file("out.ifc"), with_name(read_file("ours.ifc"), "C2", "Prop"));
	assert_ok(git_ifc("merge --theirs base.ifc ours.ifc theirs.ifc -o ours.ifc"));
	assert_string_equal(read_file("ours.ifc"), read_file("theirs.ifc"));
	assert_exit(git_ifc("merge --ours --theirs base.ifc ours.ifc theirs.ifc -o out.ifc"), 2);
}

TEST(bad_input_writes_nothing)
{
	const char *house = fixture("house.ifc");
	const char *const bad[][2] = {
		{ formatted("%.9000s", house), "theirs.ifc:" },
		{ "", "empty" },
		{ "Dear architect,\n", "theirs.ifc:1:" },
		{ replaced(house, "'IFC4'", "'AP214'"), "theirs.ifc:5: its schema is AP214" },
	};

	for (size_t i = 0; i < COUNT_OF(bad); i++) {
		write_sides(house, house, bad[i][0]);
		assert_contains(assert_exit(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"), 2).err,
		                bad[i][1]);
		assert_contains(assert_exit(git_ifc("union ours.ifc theirs.ifc -o out.ifc"), 2).err,
		                bad[i][1]);
		assert_string_equal(shell("ls -A | grep ifc").out, "base.ifc\nours.ifc\ntheirs.ifc\n");
	}
}

TEST(a_union_reports_disagreements_and_fails_on_them_only_if_strict)
{
	write_clash();
	assert_contains(assert_ok(git_ifc("union base.ifc ours.ifc -o out.ifc")).out,
	                "Name: kept \"C1\", not \"Post\"\n");
	assert_string_equal(
	        assert_ok(git_ifc("union --json base.ifc ours.ifc -o out.ifc")).out,
	        "{\"format\": 1, \"path\": \"out.ifc\", \"status\": \"clean\", \"inputs\": [{\"path\": "
	        "\"ours.if"
	        "c\", \"added\": 0, \"shared\": 60, \"disagreements\": [{\"class\": \"IfcColumn\", \"guid\": "
	        "\""
	        "0knYmVzHyg20jmlhhvfBry\", \"name\": \"C1\", \"storey\": \"Ground floor\", \"facet\": \"attri"
	        "bute\", \"facet_name\": \"Name\", \"earlier\": \"\\\"C1\\\"\", \"later\": "
	        "\"\\\"Post\\\"\"}], \"notes\""
	        ": []}]}\n");
	assert_string_equal(read_file("out.ifc"), read_file("base.ifc"));
	assert_exit(git_ifc("union --strict base.ifc ours.ifc -o out.ifc"), 1);
	assert_contains(read_file("out.ifc"), "<<<<<<< base.ifc\n");
	assert_contains(assert_exit(git_ifc("union --match name base.ifc ours.ifc -o out.ifc"), 2).err,
	                "guid, content or auto");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(each_stored_case_gives_its_expected_bytes),
		SCRATCH_TEST(a_conflict_is_reported_in_words_and_in_json),
		SCRATCH_TEST(ours_and_theirs_settle_only_the_conflicts),
		SCRATCH_TEST(bad_input_writes_nothing),
		SCRATCH_TEST(a_union_reports_disagreements_and_fails_on_them_only_if_strict),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
