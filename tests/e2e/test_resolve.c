#include "base/file.h"
#include "step/zip.h"
#include "support/team.h"

#define WALL "North wall"

/* The house with the clean edits of both sides, and these in the two contested places. */
static const char *outcome(const char *c1, const char *c2)
{
	return described(described(described(described(house_text(), "C1", c1), "C2", c2), "W1", "by ours"),
	                 "W2", "by theirs");
}

static void diverge_twice(void)
{
	const char *house = house_text();

	team_diverge(
	        house, described(described(described(house, "C1", "o1"), "C2", "o2"), "W1", "by ours"),
	        renumbered(described(described(described(house, "C1", "t1"), "C2", "t2"), "W2", "by theirs"),
	                   1));
}

static void stop(void)
{
	team_start("");
	diverge_twice();
	assert_exit(git("merge theirs"), 1);
}

static const char *snapshot(void)
{
	return shell("cksum *.ifc && git ls-files --stage && ls -A . .git").out;
}

static void assert_staged(const char *text)
{
	assert_house_is(text);
	assert_string_equal(git("ls-files --unmerged").out, "");
	assert_ok(git("diff-files --quiet"));
	assert_lacks(shell("ls .git").out, "ifc-resolve");
}

TEST(lists_in_the_models_words_and_changes_nothing)
{
	stop();

	const char *before = snapshot(), *list = assert_exit(git("ifc resolve"), 1).out;

	assert_contains(list, "house.ifc: 2 conflicts");
	assert_contains(list, "1. IfcColumn \"C1\"");
	assert_contains(list, "Ground floor");
	assert_contains(list, "Description");
	assert_contains(list, "\"t2\"");
	assert_string_equal(snapshot(), before);
}

TEST(settles_all_at_once)
{
	stop();
	assert_contains(assert_ok(git("ifc resolve --theirs")).out, "git merge --continue");
	assert_staged(outcome("t1", "t2"));
	assert_contains(assert_ok(git("ifc resolve")).out, "No model is in conflict");
	assert_ok(shell("git checkout -m house.ifc && git ifc resolve --ours house.ifc"));
	assert_staged(outcome("o1", "o2"));
}

TEST(remembers_choices_until_the_merge_starts_over)
{
	stop();
	assert_contains(assert_exit(git("ifc resolve --take 2=theirs"), 1).out, "1 of 2");
	assert_int_equal(occurrences(read_file("house.ifc"), "<<<<<<<"), 1);
	assert_contains(assert_exit(git("ifc resolve"), 1).out, "settled as theirs");
	assert_ok(git("ifc resolve --take 1=ours"));
	assert_staged(outcome("o1", "t2"));

	assert_exit(shell("git merge --abort; git merge theirs; git ifc resolve --take 1=theirs"), 1);
	assert_ok(shell("git merge --abort; git merge theirs; git ifc resolve --ours"));
	assert_staged(outcome("o1", "o2"));
}

TEST(takes_some_and_settles_the_rest)
{
	stop();
	assert_ok(git("ifc resolve --take 1-1=theirs --ours"));
	assert_staged(outcome("t1", "o2"));
}

TEST(offers_both_where_there_is_room)
{
	team_start("");
	team_diverge(house_text(), with_attribute(house_text(), 33, 1, "'27.1'"),
	             with_attribute(house_text(), 33, 1, "'27.2'"));
	assert_exit(git("merge theirs"), 1);
	assert_contains(git("ifc resolve").out, "--take 1=both");
	assert_contains(assert_ok(shell("echo b | git ifc resolve -i")).out, "[b]oth");
	assert_contains(read_file("house.ifc"), "'27.1'");
	assert_contains(read_file("house.ifc"), "'27.2'");
}

static void commit_zipped(const char *text)
{
	struct error error;
	struct text bytes;

	assert_int_equal(
	        zip_repack(&bytes, test_arena(), zip_new(test_arena(), "house.ifc"), text_of(text), &error),
	        0);
	write_bytes("house.ifcZIP", bytes);
	assert_ok(shell("git add . && git commit -qnm Zipped"));
}

TEST(keeps_a_zip_a_zip_unless_it_cannot_be_merged)
{
	team_start("");
	commit_zipped(house_text());
	assert_ok(git("checkout -qb theirs"));
	commit_zipped(described(described(house_text(), "C1", "t1"), "W2", "by theirs"));
	assert_ok(git("checkout -q main"));
	commit_zipped(described(described(described(house_text(), "C1", "o1"), "C2", "o2"), "W1", "by ours"));
	assert_exit(git("merge theirs"), 1);
	assert_exit(git("commit -qam Markers"), 1);
	assert_ok(git("ifc resolve --theirs"));
	assert_true(zip_recognise(read_bytes("house.ifcZIP")));
	write_file("../expected.ifc", outcome("t1", "o2"));
	assert_ok(git_ifc("diff --exit-code ../expected.ifc house.ifcZIP"));

	assert_ok(git("merge --abort"));
	commit_zipped("broken");
	assert_exit(git("merge theirs"), 1);
	assert_lacks(read_file("house.ifcZIP"), "PK");
	assert_contains(read_file("house.ifcZIP"), "not merged");
}

TEST(asks_about_each)
{
	stop();
	assert_contains(assert_exit(shell("printf 'what\\ns\\nT\\n' | git ifc resolve -i"), 1).out, "[o]urs");
	assert_ok(shell("echo ours | git ifc resolve -i"));
	assert_staged(outcome("o1", "t2"));
}

TEST(an_interruption_leaves_all_as_it_was)
{
	stop();

	const char *before = snapshot();

	assert_exit(shell("printf 'o\\nq\\n' | git ifc resolve -i"), 1);
	assert_exit(shell("echo o | git ifc resolve -i"), 1);
	assert_exit(
	        shell("mkfifo ../in ../said; git-ifc resolve -i <../in >../said & exec 3>../in 4<../said; "
	              "echo o >&3; grep -q -m1 '^  2\\. ' <&4; kill $!; wait $!"),
	        128 + 15);
	assert_contains(assert_exit(shell("touch .git/index.lock; git ifc resolve --ours"), 2).err,
	                "index.lock");
	assert_ok(shell("rm .git/index.lock"));
	assert_string_equal(snapshot(), before);
}

TEST(never_overwrites_later_edits_unasked)
{
	stop();
	write_file("house.ifc", described(read_file("house.ifc"), "W3", "by hand"));

	const char *before = snapshot();

	assert_contains(assert_exit(git("ifc resolve --ours"), 2).err, "--force");
	assert_contains(assert_exit(shell("echo n | git ifc resolve -i"), 2).out, "Overwrite");
	assert_string_equal(snapshot(), before);
	assert_exit(shell("printf 'y\\no\\ns\\n' | git ifc resolve -i"), 1);
	write_file("house.ifc", described(read_file("house.ifc"), "W3", "by hand"));
	assert_exit(git("ifc resolve --theirs"), 2);
	assert_ok(git("ifc resolve --theirs --force"));
	assert_staged(outcome("o1", "t2"));
}

TEST(refuses_mistakes_with_near_matches)
{
	stop();

	const char *before = snapshot();

	assert_contains(assert_exit(git("ifc resolve --take 1=ours,3=ours"), 2).err, "1 to 2");
	assert_contains(assert_exit(git("ifc resolve --take 1=thiers"), 2).err, "'theirs'?");
	assert_contains(assert_exit(git("ifc resolve --take 1=both"), 2).err, "no room for both");
	assert_contains(assert_exit(git("ifc resolve --take ours"), 2).err, "1=ours");
	assert_contains(assert_exit(git("ifc resolve --ours huose.ifc"), 2).err, "'house.ifc'?");
	assert_contains(assert_exit(git("ifc resolve --ours --theirs"), 2).err, "do not go together");
	assert_string_equal(snapshot(), before);
}

TEST(what_depends_on_a_deletion_is_one_conflict)
{
	const char *house = house_text(), *built = with_new_window(house, "New window", WALL, 9000);

	team_start("");
	team_diverge(house, without_object(house, WALL), built);
	assert_exit(git("merge theirs"), 1);

	const char *list = git("ifc resolve").out;

	assert_contains(list, "1 conflict\n");
	assert_contains(list, "New window");
	assert_ok(git("ifc resolve --ours"));
	assert_lacks(read_file("house.ifc"), "New window");
	assert_ok(shell("git checkout -m house.ifc && git ifc resolve --theirs"));
	assert_contains(read_file("house.ifc"), "New window");
	assert_contains(read_file("house.ifc"), WALL);
}

TEST(follows_marker_size_and_line_end_settings_in_a_rebase)
{
	team_start("");
	assert_ok(shell("echo '*.ifc conflict-marker-size=10 eol=crlf' >>.git/info/attributes"));
	diverge_twice();
	assert_exit(shell("git config core.safecrlf true && git rebase theirs"), 1);
	assert_contains(git("ifc resolve").out, "theirs is your commit");
	assert_exit(shell("rm -f .git/AUTO_MERGE && git checkout -m house.ifc && git ifc resolve --take "
	                  "1=theirs"),
	            1);
	assert_contains(read_file("house.ifc"), "\r\n==========\r\n");
	assert_contains(assert_ok(git("ifc resolve --ours")).out, "git rebase --continue");
	assert_staged(outcome("o1", "t2"));
	assert_ok(git("rebase --continue"));
}

TEST(takes_over_from_a_line_merge)
{
	team_start("");
	diverge_twice();
	assert_exit(shell("git ifc uninstall && git checkout .gitattributes && git merge theirs"), 1);
	assert_ok(git("ifc resolve --ours"));
	assert_staged(outcome("o1", "o2"));
}

TEST(settles_several_models_and_explains_a_deleted_one)
{
	const char *copy = "cp house.ifc annex.ifc && cp house.ifc shed.ifc && git add . && git commit -qn "
	                   "--amend --no-edit";

	team_start("");
	team_commit(house_text(), "Base");
	assert_ok(shell("%s && git checkout -qb theirs", copy));
	team_commit(described(house_text(), "C1", "theirs"), "Theirs");
	assert_ok(shell("%s && git checkout -q main", copy));
	team_commit(described(house_text(), "C1", "ours"), "Ours");
	assert_ok(shell("%s && git rm -q shed.ifc && git commit -qm Gone", copy));
	assert_exit(git("merge theirs"), 1);
	assert_contains(assert_exit(git("ifc resolve --take 1=ours"), 2).err, "needs a PATH");
	assert_contains(assert_exit(git("ifc resolve --theirs"), 2).err, "git rm shed.ifc");
	assert_string_equal(git("diff --name-only --diff-filter=U").out, "shed.ifc\n");
	assert_string_equal(description_of(read_file("annex.ifc"), "C1"), "theirs");
}

TEST(writes_a_page)
{
	stop();
	assert_ok(git("ifc resolve --html ../page.html"));
	assert_contains(read_file("../page.html"), "house.ifc");
	assert_contains(git("status --porcelain").out, "UU house.ifc");
}

TEST(writes_the_work_tree_as_a_checkout_would)
{
	const char *base = described(house_text(), "W3",
	                             "K\xFC"
	                             "che");

	team_start("");
	assert_ok(shell("echo '*.ifc working-tree-encoding=ISO-8859-1 eol=crlf' >>.gitattributes && git "
	                "commit -qam Encoding"));
	team_diverge(base, described(described(base, "C1", "o1"), "C2", "o2"),
	             described(described(base, "C1", "t1"), "C2", "t2"));
	assert_exit(git("merge theirs"), 1);
	assert_exit(git("ifc resolve --take 1=ours"), 1);
	assert_ok(git("ifc resolve --theirs"));

	const char *settled = described(described(base, "C1", "o1"), "C2", "t2");

	assert_string_equal(read_file("house.ifc"), replaced_all(settled, "\n", "\r\n"));
	assert_string_equal(git("cat-file blob :house.ifc").out, replaced(settled, "\xFC", "\xC3\xBC"));
}

TEST(names_the_commit_and_author_behind_each_side)
{
	team_start("");
	team_diverge(house_text(), house_with("C1", "ours"), house_with("W1", "unrelated"));
	team_commit(renumbered(described(house_with("C1", "ours"), "W2", "later"), 1), "Later");
	assert_ok(git("checkout -q theirs"));
	write_file("house.ifc", described(house_with("W1", "unrelated"), "C1", "theirs"));
	assert_ok(shell("git commit -qam 'Describe the column' --author 'Engineer <e@example.invalid>' && "
	                "git checkout -q main"));
	assert_exit(git("merge theirs"), 1);

	const char *list = assert_exit(git("ifc resolve --list"), 1).out;

	assert_contains(list, "Engineer");
	assert_contains(list, formatted("%.7s", git("rev-parse theirs").out));
	assert_contains(list, formatted("%.7s", git("rev-parse main~").out));
	assert_lacks(list, formatted("%.7s", git("rev-parse main").out));
}

/* Ours makes the edit, and then renames another thing in a later commit. */
static void assert_origin_of_edit(unsigned instance, int position, const char *ours, const char *theirs,
                                  const char *later)
{
	const char *edited = with_attribute(house_text(), instance, position, ours);

	team_start("");
	team_diverge(house_text(), edited, with_attribute(house_text(), instance, position, theirs));
	team_commit(replaced(edited, later, "'Renamed'"), "Later");
	team_commit(described(replaced(edited, later, "'Renamed'"), "W2", "last"), "Last");
	assert_exit(git("merge theirs"), 1);

	const char *list = assert_exit(git("ifc resolve --list"), 1).out;

	assert_contains(list, formatted("%.7s", git("rev-parse main~2").out));
	assert_contains(list, formatted("%.7s", git("rev-parse theirs").out));
}

TEST(names_the_commit_that_edited_a_layer)
{
	assert_origin_of_edit(68, 1, "30.", "35.", "'Partition 100 layers'");
}

TEST(names_the_commit_that_reshaped_a_type)
{
	assert_origin_of_edit(80, 3, "2200.", "2300.", "'Door 900 x 2100'");
}

TEST(names_the_commit_that_recoloured_a_style)
{
	unsigned style = instance_with(house_text(), "'Brick finish'");

	assert_origin_of_edit(attribute_ref(house_text(), attribute_ref(house_text(), style, 2), 0), 1, "0.1",
	                      "0.2", "'Chimney'");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(lists_in_the_models_words_and_changes_nothing),
		SCRATCH_TEST(settles_all_at_once),
		SCRATCH_TEST(remembers_choices_until_the_merge_starts_over),
		SCRATCH_TEST(takes_some_and_settles_the_rest),
		SCRATCH_TEST(offers_both_where_there_is_room),
		SCRATCH_TEST(keeps_a_zip_a_zip_unless_it_cannot_be_merged),
		SCRATCH_TEST(asks_about_each),
		SCRATCH_TEST(an_interruption_leaves_all_as_it_was),
		SCRATCH_TEST(never_overwrites_later_edits_unasked),
		SCRATCH_TEST(refuses_mistakes_with_near_matches),
		SCRATCH_TEST(what_depends_on_a_deletion_is_one_conflict),
		SCRATCH_TEST(follows_marker_size_and_line_end_settings_in_a_rebase),
		SCRATCH_TEST(takes_over_from_a_line_merge),
		SCRATCH_TEST(settles_several_models_and_explains_a_deleted_one),
		SCRATCH_TEST(writes_a_page),
		SCRATCH_TEST(writes_the_work_tree_as_a_checkout_would),
		SCRATCH_TEST(names_the_commit_and_author_behind_each_side),
		SCRATCH_TEST(names_the_commit_that_edited_a_layer),
		SCRATCH_TEST(names_the_commit_that_reshaped_a_type),
		SCRATCH_TEST(names_the_commit_that_recoloured_a_style),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
