/* What a team shares in .ifcconfig, and the tolerance. */
#include "support/team.h"

static void commit_rating_change(void)
{
	team_start("");
	team_commit(house_text(), "Base");
	team_commit(with_attribute(house_with("C1", "new"), 213, 2, "IFCLABEL('90')"), "Edit");
}

TEST(a_team_shares_ignore_rules_and_each_may_overrule_them)
{
	commit_rating_change();
	write_file(".ifcconfig", "[ifc]\n\tignore = *FireRating\n");
	assert_ok(shell("git add . && git commit -qm Shared && mkdir sub && git clone -q --bare . ../bare"));
	assert_lacks(assert_ok(git("diff HEAD~2 HEAD~")).out, "\"90\"");
	assert_lacks(assert_ok(git("-C sub ifc diff HEAD~2 HEAD~")).out, "\"90\"");
	assert_lacks(assert_ok(git("-C ../bare ifc diff HEAD~2 HEAD~")).out, "\"90\"");
	assert_contains(assert_ok(git("-c ifc.ignore= ifc diff HEAD~2 HEAD~")).out, "\"90\"");
}

TEST(the_hooks_limits_are_shared)
{
	commit_rating_change();
	write_file(".ifcconfig", "[ifc]\n\tmaxRedundancy = much\n");
	assert_contains(assert_exit(git("ifc check"), 2).err, "ifc.maxRedundancy");
	assert_ok(git("-c ifc.maxRedundancy=60 ifc check"));
}

TEST(it_neither_settles_a_conflict_nor_runs_a_program)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("C1", "theirs"));
	write_file("../included", "[ifc]\n\tignore = *\n");
	write_file(".ifcconfig", "[ifc]\n\tprefer = theirs\n\ttolerance = 1000\n[core]\n\tpager = touch "
	                         "ran\n[include]\n\tpath = ../included\n");
	assert_contains(assert_ok(git("ifc diff HEAD~")).out, "\"ours\"");
	assert_contains(assert_exit(git("merge theirs"), 1).err, "1 conflict,");

	const char *findings = git("ifc doctor").out;

	assert_contains(findings, "may not set ifc.prefer");
	assert_contains(findings, "may not set ifc.tolerance");
	assert_contains(findings, "may not set core.pager");
}

TEST(a_faulty_file_is_named_and_does_not_stop_git_diff)
{
	commit_rating_change();
	write_file(".ifcconfig", "[ifc\n");
	assert_contains(assert_exit(git("ifc diff HEAD~"), 2).err, ".ifcconfig");
	assert_contains(assert_ok(git("diff HEAD~")).out, "\"90\"");
	assert_contains(assert_exit(git("ifc doctor"), 1).out, ".ifcconfig");
	assert_contains(assert_exit(shell("ln -sf ../home/.gitconfig .ifcconfig && git ifc diff"), 2).err,
	                "symbolic link");
}

TEST(the_tolerance_decides_whether_two_places_conflict)
{
	const char *merge = "ifc merge base.ifc ours.ifc theirs.ifc -o out.ifc";

	write_file("base.ifc", house_text());
	write_file("ours.ifc", with_attribute(house_text(), 416, 0, "(3500.,-1800.,0.)"));
	write_file("theirs.ifc", with_attribute(house_text(), 416, 0, "(3502.,-1800.,0.)"));
	assert_exit(git("%s", merge), 1);
	assert_ok(git("%s --tolerance 5", merge));
	assert_ok(git("-c ifc.tolerance=5 %s", merge));
	assert_exit(git("-c ifc.tolerance=5 %s --tolerance 1", merge), 1);
	assert_contains(assert_exit(git("-c ifc.tolerance=wide %s", merge), 2).err, "ifc.tolerance");
	assert_ok(git("-c ifc.tolerance=5 ifc merge-driver base.ifc ours.ifc theirs.ifc"));
}

TEST(the_tolerance_reaches_every_comparison)
{
	team_start("");
	team_commit(house_text(), "Base");
	team_commit(with_attribute(house_text(), 416, 0, "(3202.,-1800.,0.)"), "Nudge");
	write_file("../old.ifc", house_text());

	static const char *const cases[][2] = { { "diff HEAD~", "moved" },
		                                { "ifc diff HEAD~", "moved" },
		                                { "ifc log", "moved" },
		                                { "ifc log C1", "Nudge" },
		                                { "ifc union ../old.ifc house.ifc -o ../both.ifc",
		                                  "Placement" } };

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_contains(assert_ok(git("%s", cases[i][0])).out, cases[i][1]);
		assert_lacks(assert_ok(git("-c ifc.tolerance=5 %s", cases[i][0])).out, cases[i][1]);
	}

	const char *nudge = formatted("%.10s", git("rev-parse HEAD").out);

	assert_contains(assert_ok(git("ifc blame C1")).out, nudge);
	assert_lacks(assert_ok(git("-c ifc.tolerance=5 ifc blame C1")).out, nudge);
}

TEST(the_log_leaves_out_what_is_ignored)
{
	commit_rating_change();
	assert_ok(git("config ifc.ignore '*FireRating'"));
	assert_lacks(assert_ok(git("ifc log")).out, "\"90\"");
	assert_lacks(assert_ok(git("ifc log 'North wall'")).out, "Edit");
	assert_contains(assert_ok(git("ifc log --all 'North wall'")).out, "\"90\"");
	assert_contains(assert_ok(git("ifc log C1")).out, "Edit");
}

/* The words are "our" and "their" in Russian, in Windows-1251. */
TEST(a_shared_encoding_reaches_every_reader)
{
	static const char *const commands[] = {
		"diff HEAD~ HEAD", "show",         "ifc diff HEAD~ HEAD", "ifc log",           "ifc log C1",
		"ifc blame C1",    "merge theirs", "ifc resolve --list",  "ifc resolve --ours"
	};

	team_start("");
	write_file(".ifcconfig", "[ifc]\n\tencoding = windows-1251\n");
	team_diverge(house_text(), house_with("C1", "\xED\xE0\xF8"), house_with("C1", "\xE8\xF5"));
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		assert_contains(git("%s 2>&1", commands[i]).out, "\xD0\xBD\xD0\xB0\xD1\x88");
	assert_string_equal(read_file("house.ifc"), house_with("C1", "\xED\xE0\xF8"));
}

TEST(doctor_names_each_faulty_setting)
{
	static const char *const keys[] = { "ifc.tolerance",           "ifc.encoding",
		                            "ifc.listGuids",           "ifc.maxRedundancy",
		                            "ifc.maxRedundancyGrowth", "ifc.prefer" };

	commit_rating_change();
	for (size_t i = 0; i < COUNT_OF(keys); i++) {
		assert_contains(assert_exit(git("-c %s=nonsense ifc doctor", keys[i]), 1).out, "nonsense");
		assert_ok(git("-c %s=nonsense log -p --ext-diff", keys[i]));
		assert_ok(git("-c %s=nonsense log -p", keys[i]));
	}
	assert_contains(assert_ok(git("-c ifc.tolerence=1 ifc doctor")).out, "did you mean 'ifc.tolerance'");
	assert_lacks(assert_ok(git("-c ifc.IfcSpace.preferShape=theirs ifc doctor")).out, "no setting");
}

TEST(doctor_says_who_reads_the_repository)
{
	team_start("");
	assert_contains(assert_ok(git("ifc doctor")).out, "libgit2 reads this repository");
	assert_contains(
	        shell("git init -q --object-format=sha256 ../other && git -C ../other ifc doctor").out,
	        "Git's own commands read this repository");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_team_shares_ignore_rules_and_each_may_overrule_them),
		SCRATCH_TEST(the_hooks_limits_are_shared),
		SCRATCH_TEST(it_neither_settles_a_conflict_nor_runs_a_program),
		SCRATCH_TEST(a_faulty_file_is_named_and_does_not_stop_git_diff),
		SCRATCH_TEST(the_tolerance_decides_whether_two_places_conflict),
		SCRATCH_TEST(the_tolerance_reaches_every_comparison),
		SCRATCH_TEST(the_log_leaves_out_what_is_ignored),
		SCRATCH_TEST(a_shared_encoding_reaches_every_reader),
		SCRATCH_TEST(doctor_names_each_faulty_setting),
		SCRATCH_TEST(doctor_says_who_reads_the_repository),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
