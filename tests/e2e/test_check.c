#include "support/edit.h"

#define WALL(name) "#" #name "=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,$);\n"

/* Of `count` instances, of which `copies` are redundant. */
static const char *points(int count, int copies)
{
	struct buffer out = { .arena = test_arena() };

	for (int i = 0; i < count; i++)
		buffer_format(&out, "#%d=IFCCARTESIANPOINT((%d.,0.));\n", i + 1, i > copies ? i : 0);
	return step_text("IFC4", buffer_string(&out));
}

static void commit(const char *text)
{
	write_file("a.ifc", text);
	assert_ok(shell("git init -q && git add . && git commit -q --no-verify -m version"));
}

static const char *staged(const char *text, int status)
{
	write_file("a.ifc", text);
	assert_ok(git("add a.ifc"));
	return assert_exit(git_ifc("check --staged"), status).out;
}

TEST(a_file_by_itself_is_judged_by_the_level)
{
	write_file("at.ifc", points(1000, 550));
	write_file("small.ifc", points(999, 990));
	write_file("it's over.ifc", points(1000, 551));
	assert_contains(assert_ok(git_ifc("check at.ifc small.ifc")).out, "at.ifc: ok; 55.00% of 1,000");
	const char *report = assert_exit(git_ifc("check it*"), 1).out;

	assert_contains(report, "55.10% of 1,000 instances are redundant, over the limit of 55.00%");
	assert_contains(report, "IfcCartesianPoint");
	assert_contains(report, "git config ifc.maxRedundancy 56");
	assert_ok(git("-c ifc.maxRedundancy=56 ifc check it*"));
	assert_contains(assert_exit(git("-c ifc.maxRedundancy=lots ifc check at.ifc"), 2).err,
	                "ifc.maxRedundancy");

	const char *command = strstr(report, "git ifc compact");

	assert_ok(shell("%.*s", (int)strcspn(command, "\n"), command));
	assert_ok(git_ifc("check it*"));
}

TEST(a_version_is_judged_by_the_trend)
{
	commit(points(1000, 100));
	assert_string_equal(staged(points(1000, 299), 0), "");
	const char *report = staged(points(1000, 301), 1);

	assert_contains(report, "rose from 10.00% to 30.10%");
	assert_contains(report, "git config ifc.maxRedundancyGrowth 21");
	assert_contains(report, "--no-verify");
	assert_ok(git("-c ifc.maxRedundancyGrowth=21 ifc check --staged"));

	commit(points(1000, 700));
	staged(points(1000, 699), 0);
	assert_contains(staged(points(1000, 701), 1), "up from 70.00%");
	assert_contains(assert_exit(git_ifc("check"), 1).out, "a.ifc: failed");
}

TEST(only_new_faults_fail)
{
	const char *faulty = step_text("IFC4", WALL(1) WALL(2) "#3=IFCPLANE(#99);\n");

	commit(faulty);
	staged(renumbered(replaced(faulty, "#99", "#1"), 1), 0);
	staged(replaced(faulty, "#99", "#98"), 0);
	assert_contains(staged(with_instances(faulty, WALL(4)), 1),
	                "1 new repeated GlobalId:\n    a.ifc:11: #4");
	assert_contains(staged(with_instances(faulty, "#4=IFCVERTEXPOINT(#77);\n"), 1), "refers to #77");
	assert_contains(assert_exit(git_ifc("check --staged --json"), 1).out,
	                "\"kind\": \"dangling_reference\"");
}

TEST(what_cannot_be_read_fails_and_what_is_missing_is_an_error)
{
	commit(points(3, 0));
	assert_contains(staged(replaced(points(3, 0), "#2=", "<<<<<<< ours\n#2="), 1), "conflict marker");
	assert_contains(staged("", 1), "empty");
	assert_contains(staged(formatted("%.170s", points(3, 0)), 1), "the file ends inside");
	assert_contains(assert_exit(git_ifc("check missing.ifc a.ifc"), 2).out, "a.ifc: failed");
	commit("");
	staged(points(3, 0), 0);
}

TEST(the_index_counts_and_a_moved_file_keeps_its_past)
{
	commit(points(1000, 700));
	assert_ok(git("mv a.ifc b.ifc"));
	write_file("b.ifc", "not staged");
	assert_ok(git_ifc("check --staged"));
	assert_ok(shell("rm b.ifc && git add -A && git ifc check --staged"));
}

TEST(what_a_merge_takes_from_the_other_branch_passes)
{
	commit(points(1000, 0));
	assert_ok(git("checkout -qb other"));
	commit(points(1000, 700));
	assert_ok(shell(
	        "git checkout -q - && git merge -q --no-ff --no-commit other && git ifc check --staged"));
}

TEST(a_range_is_checked_commit_by_commit_even_in_a_bare_repository)
{
	commit(points(1000, 0));
	commit(points(1000, 700));
	commit(points(1000, 10));
	assert_ok(git("clone -q --bare . bare.git"));
	assert_ok(git("-C bare.git ifc check HEAD~1..HEAD"));
	assert_contains(assert_exit(git("-C bare.git ifc check HEAD~2..HEAD"), 1).out,
	                formatted("%.10s:a.ifc: failed", git("rev-parse HEAD~1").out));
	assert_contains(assert_exit(git_ifc("check nowhere..HEAD"), 2).err, "nowhere");
}

TEST(the_hook_stops_a_commit)
{
	commit(points(1000, 0));
	assert_ok(git_ifc("install"));
	write_file("a.ifc", points(1000, 700));
	assert_contains(assert_exit(git("commit -am bloated"), 1).err, "git ifc compact a.ifc -o a.ifc");
	assert_ok(shell("git ifc compact a.ifc -o a.ifc && git commit -am lean"));
}

TEST(the_entry_for_the_pre_commit_framework_runs)
{
	const char *entry =
	        strstr(read_file(source_path(".pre-commit-hooks.yaml")), "entry: ") + strlen("entry: ");

	write_file("-a.ifc", points(1000, 700));
	assert_contains(assert_exit(shell("%.*s -a.ifc", (int)strcspn(entry, "\n"), entry), 1).out,
	                "-o ./-a.ifc");
}

TEST(an_object_inside_itself_or_placed_on_itself_fails)
{
	const char *nested = read_file(source_path("fixtures/cases/resolve-makes-a-cycle/ours.ifc"));
	const char *shed = fixture("world/shed.ifc");

	write_file("a.ifc", nested);
	assert_ok(git_ifc("check a.ifc"));
	write_file("a.ifc", with_attribute(nested, 2101, 4, "#2000"));
	assert_contains(assert_exit(git_ifc("check --json a.ifc"), 1).out, "\"cycle\"");
	write_file("a.ifc", with_attribute(shed, 8, 0, "#22"));
	assert_contains(assert_exit(git_ifc("check --json a.ifc"), 1).out, "\"cycle\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_file_by_itself_is_judged_by_the_level),
		SCRATCH_TEST(a_version_is_judged_by_the_trend),
		SCRATCH_TEST(only_new_faults_fail),
		SCRATCH_TEST(an_object_inside_itself_or_placed_on_itself_fails),
		SCRATCH_TEST(what_cannot_be_read_fails_and_what_is_missing_is_an_error),
		SCRATCH_TEST(the_index_counts_and_a_moved_file_keeps_its_past),
		SCRATCH_TEST(what_a_merge_takes_from_the_other_branch_passes),
		SCRATCH_TEST(a_range_is_checked_commit_by_commit_even_in_a_bare_repository),
		SCRATCH_TEST(the_hook_stops_a_commit),
		SCRATCH_TEST(the_entry_for_the_pre_commit_framework_runs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
