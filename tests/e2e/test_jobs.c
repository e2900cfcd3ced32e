/* The steps of the jobs in contrib/ci, in a clone of a local repository, as a runner would have it. */
#include "base/file.h"
#include "support/team.h"

static struct run run_step(const char *job, const char *name)
{
	const char *step = strstr(read_file(source_path(formatted("contrib/ci/%s.yml", job))),
	                          formatted("- name: %s\n", name));

	assert_non_null(step);

	const char *script = strstr(step, "run: ") + strlen("run: ");

	script += *script == '|';
	write_file("../step", formatted("%.*s\n", (int)(strstr(script, "\n\n") - script), script));
	return shell("cd ../runner && BRANCH=theirs BASE=$(git rev-parse origin/main) GITHUB_ACTOR=someone "
	             "RUNNER_TEMP=.. GITHUB_STEP_SUMMARY=../summary sh -e ../step");
}

static void publish(const char *branch)
{
	assert_ok(shell("git clone -q --bare . ../server && git clone -q -b %s ../server ../runner", branch));
}

TEST(the_merge_job_pushes_a_merge_by_object)
{
	assert_ok(git("init -q"));
	team_diverge_cleanly();
	publish("main");
	assert_ok(run_step("ifc-merge", "Merge and push"));
	assert_ok(git("pull -q --ff-only ../server main"));
	assert_house_is(house_with_both_edits());
	assert_string_equal(git("ls-files").out, "house.ifc\n");
}

TEST(with_conflicts_it_pushes_nothing_and_keeps_their_report)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("C1", "theirs"));
	publish("main");
	assert_contains(assert_exit(run_step("ifc-merge", "Merge and push"), 1).err, "1 conflict");
	assert_string_equal(git("-C ../server rev-parse main").out, git("rev-parse main").out);
	assert_ok(run_step("ifc-merge", "Report the conflicts"));
	assert_true(file_exists("../conflicts.html"));
}

TEST(the_report_job_tells_only_what_the_branch_did)
{
	team_start("");
	team_diverge_cleanly();
	publish("theirs");
	assert_ok(run_step("ifc-report", "Compare the models"));
	assert_contains(read_file("../summary"), "C2");
	assert_lacks(read_file("../summary"), "C1");
}

TEST(a_bare_repository_merges_by_object)
{
	team_start("");
	team_diverge_cleanly();
	publish("main");
	write_file("house.ifc", assert_ok(shell("cd ../server && git ifc install >&2 && git show $(git "
	                                        "merge-tree --write-tree main theirs):house.ifc"))
	                                .out);
	assert_house_is(house_with_both_edits());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_merge_job_pushes_a_merge_by_object),
		SCRATCH_TEST(with_conflicts_it_pushes_nothing_and_keeps_their_report),
		SCRATCH_TEST(the_report_job_tells_only_what_the_branch_did),
		SCRATCH_TEST(a_bare_repository_merges_by_object),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
