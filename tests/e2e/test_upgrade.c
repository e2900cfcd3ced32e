/* What each version left in repositories, from the samples in fixtures/git, under today's program. */
#include "base/file.h"
#include "support/team.h"

#define RECORD ".git/ifc-resolve-05e2567b17321101c45a329c9ff30045"

static const char *sample(const char *version, const char *name)
{
	return fixture(formatted("git/%s/%s.txt", version, name));
}

static void wire_as(const char *version)
{
	assert_ok(git("init -q"));
	write_file("../config", replaced_all(sample(version, "config"), "PROGRAM", build_path("git-ifc")));
	write_file(".gitattributes", sample(version, "gitattributes"));
	write_file(".git/hooks/pre-commit", sample(version, "pre-commit"));
	if (strcmp(version, "first-release") != 0)
		write_file(".git/info/attributes", sample(version, "info-attributes"));
	assert_ok(shell("while read -r key value; do git config \"$key\" \"$value\"; done <../config && "
	                "chmod +x .git/hooks/pre-commit && git add . && git commit -qm Attributes"));
}

/* Four walls and a plate are in dispute. The plate's gauge was no conflict for the first release. */
static void stop_at(const char *version, const char *merged)
{
	wire_as(version);
	team_diverge(fixture("git/stopped/base.ifc"), fixture("git/stopped/ours.ifc"),
	             fixture("git/stopped/theirs.ifc"));
	write_file("../merged", merged);
	assert_exit(git("-c 'merge.ifc.driver=cp ../merged %%A && false' merge theirs"), 1);
}

static void stop_as(const char *version)
{
	stop_at(version, sample(version, "merged"));
}

/* As after `git ifc resolve --take 1=theirs,2=ours`. */
static void stop_with_choices_as(const char *version)
{
	stop_as(version);
	write_file("house.ifc", sample(version, "partly-settled"));
	write_file(RECORD, sample(version, "choices"));
}

/* Settles the rest one way, then the other. What both results share was chosen before. */
static void assert_settles_to(const char *with_ours, const char *with_theirs)
{
	const char *values = "git show :house.ifc | grep -oE '(our|their) [a-z]+|MEASURE.[0-9.]+' | paste "
	                     "-sd, - | tr -d '\\n'";

	assert_string_equal(
	        assert_ok(shell("cp -a . ../copy && cd ../copy && git ifc resolve --ours >&2 && %s", values))
	                .out,
	        with_ours);
	assert_string_equal(assert_ok(shell("git ifc resolve --theirs >&2 && %s", values)).out, with_theirs);
	assert_ok(git("commit -q --no-edit"));
}

static void assert_first_choices_hold(void)
{
	assert_settles_to("MEASURE(1.,their north,our east,our south",
	                  "MEASURE(0.8,their north,our east,their south");
}

static void assert_all_works(void)
{
	assert_contains(assert_ok(git("diff main theirs")).out, "IfcColumn \"C2\"");
	assert_contains(assert_ok(git("show theirs")).out, "IfcColumn \"C2\"");
	assert_ok(git("merge theirs"));
	assert_house_is(house_with_both_edits());
	write_file("house.ifc", "broken");
	assert_exit(git("commit -qam Broken"), 1);
	assert_ok(git("reset -q --hard HEAD~"));
}

TEST(the_first_wiring_works_and_install_upgrades_it)
{
	wire_as("first-release");
	team_diverge_cleanly();
	assert_all_works();
	assert_contains(assert_ok(git("ifc doctor")).out, "earlier version's");
	assert_ok(shell("git ifc install && git commit -qam Upgrade"));
	assert_string_equal(read_file(".gitattributes"), sample("current", "gitattributes"));
	assert_lacks(assert_ok(git("ifc doctor")).out, "git ifc install");
	assert_all_works();
}

TEST(uninstall_takes_the_first_wiring_out)
{
	wire_as("first-release");
	assert_ok(git("ifc uninstall"));
	assert_lacks(read_file(".git/config"), "ifc");
	assert_false(file_exists(".gitattributes") || file_exists(".git/hooks/pre-commit"));
}

TEST(the_first_wiring_is_told_when_a_colleague_has_upgraded_the_attributes)
{
	wire_as("first-release");
	write_file(".gitattributes", sample("current", "gitattributes"));
	assert_ok(git("commit -qam Upgrade"));
	team_diverge_cleanly();
	assert_contains(assert_exit(git("ifc doctor"), 1).out, "Run 'git ifc install'");
	assert_exit(git("merge theirs"), 1);
	assert_contains(assert_ok(git("ifc resolve --ours")).err, "Run 'git ifc install'");
	assert_house_is(house_with_both_edits());
}

TEST(a_chained_hook_of_either_version_runs_after_install_and_comes_back)
{
	static const char *const versions[] = { "first-release", "current" };

	assert_ok(git("init -q"));
	for (size_t i = 0; i < COUNT_OF(versions); i++) {
		write_file(".git/hooks/pre-commit", sample(versions[i], "chaining-hook"));
		write_file(".git/hooks/pre-commit.before-git-ifc", "#!/usr/bin/env false\n");
		assert_ok(shell("chmod +x .git/hooks/pre-commit* && git ifc install"));
		assert_string_equal(read_file(".git/hooks/pre-commit"), sample("current", "chaining-hook"));
		assert_exit(git("commit -q --allow-empty -m Refused"), 1);
		assert_ok(git("ifc uninstall"));
		assert_string_equal(read_file(".git/hooks/pre-commit"), "#!/usr/bin/env false\n");
	}
}

TEST(the_first_markers_are_no_edit)
{
	stop_as("first-release");
	assert_contains(assert_exit(git("ifc resolve --list"), 1).err, "go by the numbers of");
	assert_settles_to("MEASURE(1.,our north,our east,our south",
	                  "MEASURE(0.8,their north,their east,their south");
}

TEST(the_first_choices_follow_their_conflicts_to_other_numbers)
{
	stop_with_choices_as("first-release");
	assert_lacks(assert_exit(git("ifc resolve --list"), 1).err, "earlier choices");
	assert_first_choices_hold();
}

TEST(they_do_after_install_and_another_choice_too)
{
	stop_with_choices_as("first-release");
	assert_exit(shell("git ifc install && git ifc resolve --take 1=ours"), 1);
	assert_contains(read_file(RECORD), "git-ifc choices 2\n");
	assert_settles_to("MEASURE(1.,their north,our east,our south",
	                  "MEASURE(1.,their north,our east,their south");
}

TEST(they_are_asked_again_where_nothing_says_what_they_were_for)
{
	stop_with_choices_as("first-release");
	assert_ok(git("update-ref -d AUTO_MERGE"));
	assert_contains(assert_exit(git("ifc resolve --list"), 1).err, "2 of your earlier choices");
	assert_settles_to("MEASURE(1.,our north,our east,our south",
	                  "MEASURE(0.8,their north,their east,their south");
}

TEST(a_choice_that_the_file_does_not_bear_out_is_asked_again)
{
	stop_with_choices_as("first-release");
	write_file(RECORD, replaced(sample("first-release", "choices"), "\nto", "\ntt"));
	assert_contains(assert_exit(git("ifc resolve --list"), 1).err, "1 of your earlier choices");
	assert_settles_to("MEASURE(1.,their north,our east,our south",
	                  "MEASURE(0.8,their north,their east,their south");
}

TEST(todays_choices_hold)
{
	stop_with_choices_as("current");
	assert_settles_to("MEASURE(0.8,our north,our east,our south",
	                  "MEASURE(0.8,our north,their east,their south");
}

/* A larger tolerance makes the first conflict vanish, and the second takes its number. */
TEST(todays_choices_never_go_to_another_conflict)
{
	const char *house = house_text();

	team_start("");
	team_diverge(house,
	             described(described(with_attribute(house, 416, 0, "(3202.,-1800.,0.)"), "C1", "ours"),
	                       "C2", "ours"),
	             described(described(with_attribute(house, 416, 0, "(3204.,-1800.,0.)"), "C1", "theirs"),
	                       "C2", "theirs"));
	assert_contains(assert_exit(git("merge theirs"), 1).err, "3 conflicts");

	const char *number =
	        shell("git ifc resolve --list | grep -B1 Placement | grep -oE '^ *[0-9]+' | tr -d ' \\n'")
	                .out;

	assert_exit(git("ifc resolve --take %s=theirs", number), 1);
	assert_contains(assert_ok(git("-c ifc.tolerance=10 ifc resolve --ours")).err,
	                "1 of your earlier choices");
	assert_string_equal(description_of(read_file("house.ifc"), "C1"), "ours");
	assert_string_equal(description_of(read_file("house.ifc"), "C2"), "ours");
}

TEST(the_first_choices_do_not_go_by_what_a_conflict_is_called)
{
	stop_at("first-release",
	        replaced_all(sample("first-release", "merged"), ", Description: ", ", Note: "));
	write_file("house.ifc", sample("first-release", "partly-settled"));
	write_file(RECORD, sample("first-release", "choices"));
	assert_first_choices_hold();
}

TEST(the_first_wiring_for_bonsai_keeps_its_lines_and_is_sent_to_the_right_install)
{
	wire_as("first-release");
	assert_ok(git("config --remove-section diff.ifc"));
	write_file(".git/info/attributes", sample("first-release", "bonsai-attributes"));
	team_diverge_cleanly();
	assert_ok(git("merge theirs"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "\n+#434=");
	assert_contains(assert_ok(git("ifc doctor")).out, "Run 'git ifc install --bonsai'");
	assert_ok(shell("mkdir ../bin && ln -s \"$(command -v git-ifc)\" ../bin/ifcmerge && "
	                "PATH=$PWD/../bin:$PATH git ifc install --bonsai"));
	assert_contains(assert_ok(git("diff HEAD~")).out, "\n+#434=");
	assert_contains(read_file(".git/info/attributes"), "merge=ifc");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_first_wiring_works_and_install_upgrades_it),
		SCRATCH_TEST(uninstall_takes_the_first_wiring_out),
		SCRATCH_TEST(the_first_wiring_is_told_when_a_colleague_has_upgraded_the_attributes),
		SCRATCH_TEST(a_chained_hook_of_either_version_runs_after_install_and_comes_back),
		SCRATCH_TEST(the_first_markers_are_no_edit),
		SCRATCH_TEST(the_first_choices_follow_their_conflicts_to_other_numbers),
		SCRATCH_TEST(they_do_after_install_and_another_choice_too),
		SCRATCH_TEST(they_are_asked_again_where_nothing_says_what_they_were_for),
		SCRATCH_TEST(a_choice_that_the_file_does_not_bear_out_is_asked_again),
		SCRATCH_TEST(todays_choices_hold),
		SCRATCH_TEST(todays_choices_never_go_to_another_conflict),
		SCRATCH_TEST(the_first_choices_do_not_go_by_what_a_conflict_is_called),
		SCRATCH_TEST(the_first_wiring_for_bonsai_keeps_its_lines_and_is_sent_to_the_right_install),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
