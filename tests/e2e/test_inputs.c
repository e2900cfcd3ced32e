/* Models in code pages, and damaged ones, through the commands. */
#include "support/edit.h"

#define TILES_1251 "IFCLABEL('\xEF\xEB\xE8\xF2\xEA\xE0')"

static void use_fixtures(const char *folder)
{
	assert_ok(shell("cp '%s'/* .", source_path(formatted("fixtures/inputs/%s", folder))));
}

TEST(a_code_page_is_named_by_option_or_setting)
{
	use_fixtures("code-pages");
	assert_contains(assert_exit(git_ifc("diff --exit-code escaped.ifc raw1251.ifc"), 1).err,
	                "raw1251.ifc:29: this text is neither UTF-8 nor Western");
	assert_ok(git_ifc("diff --exit-code --encoding MacRoman french.ifc macroman.ifc"));
	assert_ok(git("config --global ifc.encoding windows-1251"));
	assert_string_equal(assert_ok(git_ifc("diff --exit-code escaped.ifc raw1251.ifc")).err, "");
	assert_ok(git_ifc("diff --exit-code escaped.ifc s1251.ifc"));
	assert_contains(assert_ok(git_ifc("textconv raw1251.ifc")).out, "Стена");
	assert_contains(assert_exit(git_ifc("textconv --encoding klingon raw1251.ifc"), 2).err, "klingon");
}

TEST(warnings_come_in_the_order_of_the_inputs)
{
	use_fixtures("code-page-merge");
	/* Padding makes the first model the last to be read. */
	assert_ok(shell(
	        "{ head -n 1 base.ifc; yes '/**/' | head -n 2000000; tail -n +2 base.ifc; } >slow.ifc"));

	const char *warnings = assert_ok(git_ifc("diff --threads 2 slow.ifc ours.ifc")).err;

	assert_contains(warnings, "slow.ifc:");
	assert_contains(strstr(warnings, "slow.ifc:"), "ours.ifc:");
}

TEST(text_keeps_its_bytes_with_or_without_the_setting)
{
	static const char *const commands[] = { "merge base.ifc ours.ifc theirs.ifc",
		                                "union bare.ifc theirs.ifc", "compact --round 1 theirs.ifc",
		                                "align base.ifc theirs.ifc" };

	use_fixtures("code-page-merge");
	write_file("bare.ifc", without_instance(read_file("base.ifc"), 30));
	for (size_t i = 0; i < 2 * COUNT_OF(commands); i++) {
		assert_ok(git_ifc("%s %s -o out.ifc", commands[i / 2], i % 2 ? "--encoding cp1251" : ""));
		assert_contains(read_file("out.ifc"), TILES_1251);
		assert_lacks(read_file("out.ifc"), "\\X2\\");
	}
}

TEST(an_edit_among_surplus_values_is_a_change)
{
	use_fixtures("decimal-commas");
	assert_contains(assert_exit(git_ifc("diff --exit-code base.ifc theirs.ifc"), 1).err,
	                "base.ifc:21: #20 has more values than IFCCARTESIANPOINT allows");
	assert_contains(git_ifc("diff depth-a.ifc depth-b.ifc").out, "1 modified");
	assert_contains(assert_exit(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"), 1).out,
	                "1 conflict");
	write_file("slight.ifc", replaced(read_file("base.ifc"), "000.25", "000.26"));
	assert_contains(git_ifc("diff base.ifc slight.ifc").out, "1 modified");
}

TEST(surplus_values_fail_the_check_only_while_they_are_new)
{
	use_fixtures("decimal-commas");
	assert_contains(assert_exit(git_ifc("check --json base.ifc"), 1).out, "surplus_values");
	assert_ok(
	        shell("git init -q && git add base.ifc && git commit -qm damaged && cp theirs.ifc base.ifc"));
	assert_ok(git_ifc("check base.ifc"));
}

TEST(a_wrapped_model_merges)
{
	const char *house = fixture("house.ifc");

	write_file("base.ifc", house);
	write_file("ours", replaced(house, "'North wall'", "'Garden wall'"));
	write_file("theirs", replaced(house, "'South wall'", "'Street wall'"));
	write_file("both.ifc", replaced(read_file("ours"), "'South wall'", "'Street wall'"));
	assert_ok(shell("for side in ours theirs; do tr -d '\\n' <$side | fold -w 72 >$side.ifc; done"));
	assert_ok(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"));
	assert_ok(git_ifc("diff --exit-code both.ifc out.ifc"));
}

TEST(a_model_that_had_to_be_mended_is_lifted_too)
{
	static const char *const damages[] = { "sed '$d'", "sed 1,6d", "sed /FILE_SCHEMA/d",
		                               "sed '/^#/s/IFC/IF\\\nC/'" };

	write_file("base.ifc", fixture("house.ifc"));
	write_file("theirs.ifc",
	           replaced(replaced(fixture("house.ifc"), "'C1'", "'Post'"), "'IFC4'", "'IFC4X3'"));
	for (size_t i = 0; i < COUNT_OF(damages); i++) {
		assert_ok(shell("%s base.ifc >ours.ifc", damages[i]));
		assert_ok(git_ifc("diff --exit-code base.ifc ours.ifc"));
		assert_ok(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"));
		assert_ok(git_ifc("diff --exit-code theirs.ifc out.ifc"));
	}
	assert_ok(shell("sed /FILE_SCHEMA/d base.ifc >ours.ifc"));
	assert_contains(git_ifc("textconv ours.ifc").err, "ours.ifc:5: the header names no schema");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_code_page_is_named_by_option_or_setting),
		SCRATCH_TEST(warnings_come_in_the_order_of_the_inputs),
		SCRATCH_TEST(text_keeps_its_bytes_with_or_without_the_setting),
		SCRATCH_TEST(an_edit_among_surplus_values_is_a_change),
		SCRATCH_TEST(surplus_values_fail_the_check_only_while_they_are_new),
		SCRATCH_TEST(a_wrapped_model_merges),
		SCRATCH_TEST(a_model_that_had_to_be_mended_is_lifted_too),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
