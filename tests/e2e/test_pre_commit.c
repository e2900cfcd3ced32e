/* Beside the pre-commit framework, and as one of its hooks. */
#include "base/file.h"
#include "support/team.h"

#define DANGLING "#9001=IFCRELASSIGNSTOGROUP('0Group0000000000000002',$,$,$,(#420),$,#9000);\n"

static void start(const char *hooks)
{
	if (shell("command -v pre-commit").status != 0)
		skip_because("the pre-commit framework is not installed");
	write_file(".pre-commit-config.yaml", formatted("repos:\n- repo: local\n  hooks:%s\n", hooks));
	assert_ok(shell("git init -q && git add . && git commit -qm Configuration"));
}

static void assert_broken_model_is_refused_once(void)
{
	write_file("house.ifc", "broken");
	assert_int_equal(
	        occurrences(assert_exit(shell("git add house.ifc && git commit -qm Broken 2>&1"), 1).out,
	                    "house.ifc: failed"),
	        1);
	assert_ok(git("rm -qf house.ifc"));
}

TEST(a_chained_hook_outlasts_pre_commit_install)
{
	const char *own = "#!/usr/bin/env false\n";

	start(" []");
	write_file(".git/hooks/pre-commit", own);
	assert_ok(shell("chmod +x .git/hooks/pre-commit && git ifc install && pre-commit install"));
	assert_exit(git("commit -q --allow-empty -m Refused"), 1);
	assert_contains(assert_ok(git("ifc install")).out, "already");
	assert_contains(assert_ok(git("ifc doctor")).out, "Hooks check models");
	assert_broken_model_is_refused_once();
	assert_ok(shell("git ifc uninstall && pre-commit uninstall"));
	assert_string_equal(read_file(".git/hooks/pre-commit"), own);
}

TEST(the_check_outlasts_a_second_pre_commit_install)
{
	start(" []");
	assert_ok(shell("pre-commit install && git ifc install && pre-commit install"));
	assert_broken_model_is_refused_once();
}

TEST(its_hook_judges_a_rename_and_a_merge_as_the_staged_check_does)
{
	const char *faulty = with_instances(house_text(), DANGLING);

	start(replaced_all(formatted("\n%s", read_file(source_path(".pre-commit-hooks.yaml"))), "\n",
	                   "\n  "));
	assert_ok(shell("git ifc install --no-hook && git add . && git commit -qm Attributes && git branch "
	                "early && pre-commit install"));
	write_file("house.ifc", faulty);
	assert_contains(assert_exit(shell("git add . && git commit -qm New 2>&1"), 1).out,
	                "dangling reference");
	assert_ok(shell("git commit -qnm Old && git mv house.ifc home.ifc"));
	write_file("home.ifc", described(faulty, "C1", "edited"));
	assert_ok(shell("git add . && git ifc check --staged home.ifc"));
	assert_contains(assert_ok(shell("git commit -qm Renamed 2>&1")).out, "Passed");
	assert_ok(shell(
	        "git checkout -q early && git merge -q --no-ff --no-commit main && git ifc check --staged"));
	assert_contains(assert_ok(shell("pre-commit run --files home.ifc")).out, "Passed");
	assert_ok(git("commit -q --no-edit"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_chained_hook_outlasts_pre_commit_install),
		SCRATCH_TEST(the_check_outlasts_a_second_pre_commit_install),
		SCRATCH_TEST(its_hook_judges_a_rename_and_a_merge_as_the_staged_check_does),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
