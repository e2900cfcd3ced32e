#include "base/file.h"
#include "support/team.h"

#define ATTRIBUTE(name, path) assert_ok(git("check-attr " name " -- '" path "'")).out

static const char *broken_house(void)
{
	return formatted("%.9000s", house_text());
}

static void write_hook(const char *path, const char *script)
{
	write_file(path, script);
	assert_ok(shell("chmod +x %s", path));
}

/* A sound model commits and a broken one does not. */
static void assert_hook_judges(void)
{
	write_file("house.ifc", house_text());
	assert_ok(shell("git add house.ifc && git commit -qm Sound"));
	write_file("house.ifc", broken_house());
	assert_contains(assert_exit(git("commit -qam Broken"), 1).err, "house.ifc");
}

TEST(installs_what_the_samples_say)
{
	assert_ok(shell("git init -q && git ifc install"));

	const char *program = formatted("%.*s", (int)strlen(git("config ifc.program").out) - 1,
	                                git("config ifc.program").out);

	assert_string_equal(
	        replaced_all(git("config --local --get-regexp '^(ifc|merge|diff)'").out, program, "PROGRAM"),
	        fixture("git/current/config.txt"));
	assert_string_equal(read_file(".git/hooks/pre-commit"), fixture("git/current/pre-commit.txt"));
	assert_string_equal(read_file(".git/hooks/pre-merge-commit"), fixture("git/current/pre-commit.txt"));
	assert_string_equal(read_file(".git/hooks/prepare-commit-msg"),
	                    fixture("git/current/prepare-commit-msg.txt"));
	assert_string_equal(read_file(".git/info/attributes"), fixture("git/current/info-attributes.txt"));
	assert_string_equal(read_file(".gitattributes"), fixture("git/current/gitattributes.txt"));
	assert_contains(read_file(source_path("gitattributes.example")), read_file(".gitattributes"));
	assert_contains(ATTRIBUTE("merge", "a/MODEL.IFC"), "merge: ifc");
	assert_contains(ATTRIBUTE("diff", "Model.ifcZIP"), "diff: ifc");
	assert_contains(ATTRIBUTE("merge", "model.ifcxml"), "unspecified");
}

TEST(repeats_and_undoes_without_a_trace)
{
	const char *snapshot = "cat .git/config .gitattributes && ls .git/hooks .git/info";

	assert_ok(shell("git init -q && git config ifc.threads 1 && printf '*.png binary\\r\\n' "
	                ">.gitattributes && mkdir sub"));

	const char *before = shell("%s", snapshot).out;

	assert_contains(assert_ok(shell("cd sub && git ifc install")).out, ".gitattributes; commit it");

	const char *installed = shell("%s", snapshot).out;

	assert_contains(assert_ok(git("ifc install")).out, "already");
	assert_string_equal(shell("%s", snapshot).out, installed);
	assert_ok(git("ifc uninstall"));
	assert_string_equal(shell("%s", snapshot).out, before);
	assert_contains(assert_ok(git("ifc uninstall")).out, "not installed");
}

TEST(installs_globally)
{
	assert_contains(assert_exit(git_ifc("install"), 2).err, "--global");
	assert_ok(git_ifc("install --global"));
	assert_ok(git("init -q"));
	team_diverge(house_text(), described(house_text(), "C1", "a"),
	             renumbered(described(house_text(), "C2", "b"), 1));
	assert_ok(git("merge theirs"));
	assert_false(file_exists(".gitattributes"));
	assert_ok(git_ifc("uninstall --global"));
	assert_contains(ATTRIBUTE("merge", "house.ifc"), "unspecified");
	assert_lacks(read_file("../home/.gitconfig"), "ifc");
}

TEST(uses_the_users_own_attributes_file)
{
	assert_ok(git("config --global core.attributesFile '~/my attributes'"));
	assert_ok(git_ifc("install --global"));
	assert_contains(read_file("../home/my attributes"), "merge=ifc");
}

TEST(can_leave_the_hook_out)
{
	assert_ok(shell("git init -q && git ifc install --no-hook"));
	assert_false(file_exists(".git/hooks/pre-commit"));
}

TEST(joins_a_shell_hook_under_its_own_name)
{
	const char *script = "#!/usr/bin/env sh\nbasename \"$0\" >>ran\nexit 0\n";

	assert_ok(shell("git init -q && mkdir hooks && git config core.hooksPath hooks"));
	write_hook("hooks/pre-commit", script);
	assert_ok(shell("git ifc install && git ifc install"));
	assert_hook_judges();
	assert_string_equal(read_file("ran"), "pre-commit\n");
	assert_ok(git("ifc uninstall"));
	assert_string_equal(read_file("hooks/pre-commit"), script);
}

TEST(chains_any_other_hook)
{
	assert_ok(git("init -q"));
	write_hook("script", "#!/bin/sh\necho yes >>ran\ntest ! -e refuse\n");
	assert_ok(shell("ln -s ../../script .git/hooks/pre-commit && git ifc install && git ifc install"));
	assert_hook_judges();
	assert_string_equal(read_file("ran"), "yes\n");
	assert_exit(shell("touch refuse && git checkout -q . && git commit -q --allow-empty -m Refused"), 1);
	assert_ok(git("ifc uninstall"));
	assert_string_equal(shell("readlink .git/hooks/pre-commit").out, "../../script\n");
	assert_lacks(read_file("script"), "ifc");
}

TEST(leaves_a_disabled_hook_disabled)
{
	assert_ok(git("init -q"));
	write_file(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n");
	assert_ok(git("ifc install"));
	assert_hook_judges();
}

TEST(does_not_write_through_linked_attributes)
{
	assert_ok(shell("git init -q && echo mine >../other && ln -s ../other .gitattributes"));
	assert_contains(assert_exit(git("ifc install"), 2).err, "symbolic link");
	assert_string_equal(read_file("../other"), "mine\n");
}

TEST(works_with_odd_paths_in_a_linked_work_tree)
{
	const char *model = "Maison d'\xC3\xA9t\xC3\xA9; x/MODEL $HOME.IFC", *house = house_text();

	assert_ok(shell("mkdir \"../b\xC3\xAFn's 100%%A\" && cp '%s' ../b*A && git init -q",
	                build_path("git-ifc")));
	assert_ok(shell("git commit -q --allow-empty -m Start && git worktree add -q ../linked && mkdir "
	                "../linked/Mai"));
	assert_ok(shell("cd ../linked && mv Mai* \"Maison d'\xC3\xA9t\xC3\xA9; x\" && ../b*A/git-ifc install "
	                "&& git ifc doctor"));
	model = formatted("../linked/%s", model);
	write_file(model, house);
	assert_ok(shell("cd ../linked && git add -A && git commit -qm Base && git checkout -qb theirs"));
	write_file(model, renumbered(described(house, "C1", "theirs"), 1));
	assert_contains(assert_ok(git("-C ../linked diff")).out, "IfcColumn \"C1\"");
	assert_ok(shell("cd ../linked && git commit -qam Theirs && git checkout -q linked"));
	write_file(model, broken_house());
	assert_exit(git("-C ../linked commit -qam Broken"), 1);
	write_file(model, described(house, "C1", "ours"));
	assert_contains(assert_exit(shell("cd ../linked && git commit -qam Ours && git merge theirs"), 1).err,
	                "git ifc resolve 'Maison d'\\''");
	assert_ok(shell("cd ../linked/Mai* && git ifc resolve --theirs MODEL* && git merge --continue"));
	assert_string_equal(description_of(read_file(model), "C1"), "theirs");
}

TEST(the_hook_judges_what_is_being_committed)
{
	team_start("");
	team_commit(house_text(), "Base");
	write_file("house.ifc", broken_house());
	assert_exit(git("commit -qam All"), 1);
	assert_exit(git("commit -qm Named house.ifc"), 1);
	assert_ok(git("add house.ifc"));
	assert_ok(shell("echo a >notes && git add notes && git commit -qm Other notes"));
	write_file("house.ifc", described(house_text(), "C1", "mended"));
	assert_exit(git("commit -qm Staged"), 1);
	assert_ok(git("commit -qm Named house.ifc"));
}

TEST(doctor_finds_a_clone_without_configuration)
{
	team_start("");
	team_commit(house_text(), "Base");
	assert_lacks(assert_ok(git("ifc doctor")).out, "problem");
	assert_ok(git("clone -q . ../clone"));
	assert_contains(assert_exit(git("-C ../clone ifc doctor"), 1).out, "merge.ifc.driver is not set");
	assert_ok(shell("cd ../clone && git ifc install && git ifc doctor"));
	assert_string_equal(git("-C ../clone status --porcelain").out, "");
}

TEST(doctor_finds_each_fault_and_install_mends_it)
{
	static const char *const faults[][2] = {
		{ "git config merge.ifc.driver \"'/gone/git ifc' merge-driver %O %A %B\"",
		  "/gone/git ifc, which cannot be run" },
		{ "git config merge.ifc.driver true", "something else" },
		{ "git config --unset merge.ifc.recursive", "criss-cross" },
		{ "echo '*.ifc merge=binary' >>.gitattributes", "undoes git-ifc's: *.ifc merge=binary" },
		{ ": >.gitattributes", "merge=unspecified" },
		{ "echo '*.ifc -merge' >>.git/info/attributes", "house.ifc say merge=unset" },
		{ "rm .git/info/attributes", "house.ifc say merge=binary" },
		{ "chmod -x .git/hooks/pre-commit", "not executable" },
	};

	team_start("");
	team_commit(house_text(), "Base");
	for (size_t i = 0; i < COUNT_OF(faults); i++) {
		assert_ok(shell("%s", faults[i][0]));
		assert_contains(assert_exit(git("ifc doctor"), 1).out, faults[i][1]);
		assert_ok(shell("git ifc install && git ifc doctor"));
	}
	assert_contains(assert_exit(git("-c ifc.IfcSpaec.prefer=ours ifc doctor"), 1).out, "'IfcSpace'");
}

TEST(writes_through_the_users_links)
{
	const char *links = "test -L ../home/.gitconfig && test -L ../home/.config/git/attributes && test -L "
	                    ".git/info/attributes && test -L .git/config";

	assert_ok(
	        shell("git init -q && mkdir -p ../dotfiles ../home/.config/git && mv ../home/.gitconfig "
	              ".git/config ../dotfiles && "
	              "echo '*.png binary' | tee ../dotfiles/global >../dotfiles/local && cd ../dotfiles && "
	              "ln -s $PWD/.gitconfig ../home && ln -s $PWD/global ../home/.config/git/attributes && "
	              "ln -s $PWD/local ../work/.git/info/attributes && ln -s $PWD/config ../work/.git"));
	assert_ok(shell("git ifc install --global && git ifc install && %s", links));
	assert_contains(read_file("../dotfiles/.gitconfig"), "merge-driver");
	assert_contains(read_file("../dotfiles/config"), "merge-driver");
	assert_contains(read_file("../dotfiles/global"), "merge=ifc");
	assert_contains(read_file("../dotfiles/local"), "merge=ifc");
	assert_ok(shell("git ifc uninstall --global && git ifc uninstall && %s", links));
	assert_string_equal(shell("cat ../dotfiles/global ../dotfiles/local").out,
	                    "*.png binary\n*.png binary\n");
	assert_contains(assert_exit(shell("rm ../dotfiles/global && git ifc install --global"), 2).err,
	                "does not exist");
	assert_ok(shell("%s", links));
}

TEST(leaves_exceptions_for_single_paths_in_force)
{
	team_start("");
	assert_ok(shell("echo 'made/*.ifc merge=ours' >>.gitattributes"));
	assert_contains(assert_ok(git("ifc doctor")).out,
	                "repeat the line at the end of .git/info/attributes");
	assert_contains(
	        assert_ok(shell("echo 'made/*.ifc merge=ours' >>.git/info/attributes && git ifc install"))
	                .out,
	        "already");
	assert_contains(ATTRIBUTE("merge", "made/a.ifc"), "merge: ours");
	assert_lacks(assert_ok(git("ifc doctor")).out, "repeat the line");
}

/* pipx, uv and Homebrew keep a link on PATH, and replace the folder that it leads to. */
TEST(survives_an_upgrade_of_the_program)
{
	const char *install =
	        "mkdir -p ../bin ../$v && cp \"$(command -v git-ifc)\" ../$v && ln -sf ../$v/git-ifc ../bin";

	assert_ok(shell("v=1.0 && %s && git init -q && PATH=$PWD/../bin:$PATH git ifc install --bonsai",
	                install));
	team_diverge(house_text(), described(house_text(), "C1", "a"),
	             renumbered(described(house_text(), "C2", "b"), 1));
	assert_ok(shell("v=1.1 && %s && rm -r ../1.0 && git merge theirs", install));
	assert_contains(assert_ok(shell("../bin/ifcmerge --help")).out, "BASE LOCAL REMOTE MERGED");
}

TEST(doctor_says_what_reads_the_repository_and_when_to_list_no_guids)
{
	team_start("");
	team_commit(house_text(), "Base");
	team_commit(renumbered(described(house_text(), "C1", "a"), 1), "Edit");
	assert_contains(assert_ok(git("ifc doctor")).out, "libgit2");
	assert_lacks(git("ifc doctor").out, "listGuids");
	team_commit(reexported(house_text(), 2), "Export");
	assert_contains(assert_ok(git("ifc doctor")).out, "git config ifc.listGuids false");
	assert_lacks(git("-c ifc.listGuids=false ifc doctor").out, "listGuids");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(installs_what_the_samples_say),
		SCRATCH_TEST(repeats_and_undoes_without_a_trace),
		SCRATCH_TEST(installs_globally),
		SCRATCH_TEST(uses_the_users_own_attributes_file),
		SCRATCH_TEST(can_leave_the_hook_out),
		SCRATCH_TEST(joins_a_shell_hook_under_its_own_name),
		SCRATCH_TEST(chains_any_other_hook),
		SCRATCH_TEST(leaves_a_disabled_hook_disabled),
		SCRATCH_TEST(does_not_write_through_linked_attributes),
		SCRATCH_TEST(works_with_odd_paths_in_a_linked_work_tree),
		SCRATCH_TEST(the_hook_judges_what_is_being_committed),
		SCRATCH_TEST(doctor_finds_a_clone_without_configuration),
		SCRATCH_TEST(doctor_finds_each_fault_and_install_mends_it),
		SCRATCH_TEST(writes_through_the_users_links),
		SCRATCH_TEST(leaves_exceptions_for_single_paths_in_force),
		SCRATCH_TEST(survives_an_upgrade_of_the_program),
		SCRATCH_TEST(doctor_says_what_reads_the_repository_and_when_to_list_no_guids),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
