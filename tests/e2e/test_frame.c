/* What all commands share: options, help, output, and the ways into a repository. */
#include "support/team.h"

static void write_pair(void)
{
	write_file("a.ifc", house_text());
	write_file("b.ifc", described(house_text(), "C1", "new"));
}

/* With a terminal for all three streams. */
static const char *on_terminal(const char *command)
{
	if (shell("script -qec true /dev/null").status != 0)
		skip_because("util-linux's script is not installed");
	return assert_ok(shell("script -qec \"%s\" /dev/null", command)).out;
}

TEST(every_command_has_help)
{
	const char *overview = assert_ok(git_ifc("--help")).out;
	size_t count = 0;

	for (const char *line = overview; (line = strstr(line + 1, "\n  "));) {
		const char *name = formatted("%.*s", (int)strcspn(line + 3, " "), line + 3);

		if (!*name)
			continue;
		assert_contains(assert_ok(git_ifc("%s --help", name)).out,
		                formatted("usage: git ifc %s", name));
		count++;
	}
	assert_true(count > 10);
	assert_string_equal(git_ifc("help log").out, git_ifc("log -h").out);
	assert_contains(assert_ok(git_ifc("--version")).out, "git-ifc version ");
	assert_exit(git_ifc("%s", ""), 2);
}

TEST(mistakes_get_near_matches_and_exit_code_2)
{
	static const char *const cases[][2] = {
		{ "reslove", "did you mean 'resolve'?" },
		{ "install --globl", "did you mean '--global'?" },
		{ "install --global=yes", "takes no value" },
		{ "install extra", "too many arguments" },
		{ "blame", "too few arguments" },
		{ "log C1 -r", "needs a value" },
		{ "log C1 --color=pink", "always, never or auto" },
		{ "doctor --threads 1.5", "whole number" },
		{ "compact a.ifc", "--output" },
		{ "log C1", "not a git repository" },
		{ "'\033]0;x\a'", "\\x1b]0;x\\x07" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_contains(assert_exit(git_ifc("%s", cases[i][0]), 2).err, cases[i][1]);
	assert_contains(assert_exit(git("-c ifc.threads=many ifc check"), 2).err, "ifc.threads");
}

TEST(lost_output_is_an_error_and_a_closed_pipe_is_quiet)
{
	write_pair();
	assert_contains(assert_exit(git_ifc("diff a.ifc b.ifc >/dev/full"), 2).err,
	                "cannot write to standard output");
	assert_exit(git_ifc("diff a.ifc b.ifc >&-"), 2);
	assert_string_equal(shell("{ sleep 0.1; git-ifc textconv a.ifc; } | true").err, "");
	assert_string_equal(shell("trap '' PIPE; { sleep 0.1; git-ifc textconv a.ifc; } | true").err, "");
}

TEST(files_compare_without_git)
{
	write_pair();
	assert_contains(assert_ok(shell("PATH=/nowhere '%s' diff a.ifc b.ifc", build_path("git-ifc"))).out,
	                "C1");
}

TEST(colour_and_pager_follow_git)
{
	write_pair();
	assert_lacks(git("ifc diff a.ifc b.ifc").out, "\033[");
	assert_contains(git("-c color.ui=always ifc diff a.ifc b.ifc").out, "\033[");
	assert_lacks(git("-c color.ui=always -c color.diff=never ifc diff a.ifc b.ifc").out, "\033[");
	assert_lacks(git("-c color.ui=always ifc diff --no-color a.ifc b.ifc").out, "\033[");
	assert_ok(git("config --global core.pager 'sed s/^/paged:/'"));
	assert_lacks(git("ifc diff a.ifc b.ifc").out, "paged:");
	assert_contains(on_terminal("git ifc diff a.ifc b.ifc"), "paged:");
	assert_contains(on_terminal("git ifc diff a.ifc b.ifc"), "\033[");
	assert_lacks(on_terminal("NO_COLOR=1 git ifc diff a.ifc b.ifc"), "\033[");
	assert_lacks(on_terminal("git --no-pager ifc diff a.ifc b.ifc"), "paged:");
}

TEST(progress_shows_on_a_terminal_only)
{
	write_pair();
	assert_lacks(shell("(sleep 1.2; cat a.ifc) | git-ifc similarity /dev/stdin b.ifc").err, "%");
	assert_contains(on_terminal("(sleep 1.2; cat a.ifc) | git-ifc similarity /dev/stdin b.ifc"), "%\r ");
}

/* The paths that `git ifc diff` reports, with commas between. */
static const char *differing(const char *folder, const char *arguments)
{
	assert_ok(shell("git -C %s ifc diff --json %s >../json", folder, arguments));
	return shell("sed 's/^[^p]*path\": *\"\\([^\"]*\\)\".*/\\1/' ../json | paste -sd, - | tr -d '\\n'")
	        .out;
}

static void select_like_git_diff(const char *init_options)
{
	team_start(init_options);
	write_pair();
	assert_ok(
	        shell("mkdir sub && cp a.ifc sub/c.IFC && git add . && git commit -qnm One && git tag one"));
	assert_ok(shell("cp b.ifc a.ifc && git add a.ifc && cp b.ifc sub/c.IFC && ln -s b.ifc link.ifc && "
	                "git add link.ifc"));
	assert_ok(shell("cp b.ifc new.ifc && git add -N new.ifc && touch -d yesterday b.ifc"));
	assert_string_equal(differing(".", ""), "new.ifc,sub/c.IFC");
	assert_string_equal(differing("sub", "--staged"), "a.ifc");
	assert_string_equal(differing("sub", "HEAD"), "a.ifc,new.ifc,sub/c.IFC");
	assert_string_equal(differing("sub", "HEAD ."), "sub/c.IFC");
	assert_string_equal(differing("sub", "HEAD -- ../a.ifc"), "a.ifc");
	assert_string_equal(differing(".", "HEAD -- ':!sub' ':!new*'"), "a.ifc");
	assert_string_equal(differing(".", "HEAD -- \"$PWD/sub/\""), "sub/c.IFC");
	assert_ok(shell("git commit -qnam Two && git checkout -qb side one && git rm -q b.ifc && git commit "
	                "-qm Three"));
	assert_string_equal(differing(".", "one main -- '*.IFC'"), "sub/c.IFC");
	assert_string_equal(differing(".", "main...side"), "b.ifc");
	assert_string_equal(differing(".", "one.."), "b.ifc");
	assert_contains(
	        assert_ok(shell("mkdir ../away && cd ../away && GIT_DIR=../work/.git git-ifc diff --stat"))
	                .out,
	        "removed");
	assert_ok(git("sparse-checkout set --no-cone '/*' '!/sub'"));
	assert_string_equal(differing(".", ""), "");
	assert_contains(assert_exit(git("ifc diff sied"), 2).err, "'side'?");
	assert_contains(assert_exit(git("ifc diff one main side"), 2).err, "too many revisions");
}

TEST(selects_models_like_git_diff)
{
	select_like_git_diff("");
}

TEST(selects_them_alike_without_libgit2)
{
	select_like_git_diff("--object-format=sha256");
}

TEST(libgit2_does_the_reading_and_only_when_needed)
{
	const char *trace = "GIT_TRACE=$PWD/../trace git-ifc";

	team_start("");
	team_diverge(house_text(), described(house_text(), "C1", "ours"),
	             described(house_text(), "C2", "theirs"));
	assert_ok(shell("%s diff main theirs && %s diff main~ && %s check --staged && %s log C1", trace,
	                trace, trace, trace));
	assert_int_equal(occurrences(read_file("../trace"), "\n"),
	                 occurrences(read_file("../trace"), "git config --list"));
	assert_lacks(assert_ok(shell("LD_DEBUG=files git-ifc diff house.ifc house.ifc")).err, "libgit2");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(every_command_has_help),
		SCRATCH_TEST(mistakes_get_near_matches_and_exit_code_2),
		SCRATCH_TEST(lost_output_is_an_error_and_a_closed_pipe_is_quiet),
		SCRATCH_TEST(files_compare_without_git),
		SCRATCH_TEST(colour_and_pager_follow_git),
		SCRATCH_TEST(progress_shows_on_a_terminal_only),
		SCRATCH_TEST(selects_models_like_git_diff),
		SCRATCH_TEST(selects_them_alike_without_libgit2),
		SCRATCH_TEST(libgit2_does_the_reading_and_only_when_needed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
