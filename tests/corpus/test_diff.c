/* Real revisions whose changes are known. */
#include "support/support.h"

#include <stdlib.h>

static const char *diff(const char *options, const char *old, const char *new)
{
	return assert_ok(git_ifc("diff %s '%s' '%s'", options, corpus_path(old), corpus_path(new))).out;
}

static const char *stat_of(const char *old, const char *new)
{
	return diff("--stat", old, new);
}

TEST(the_office_revisions)
{
	const char *text = diff("--all", "revit-office/ARC-v1.ifc", "revit-office/ARC-v2.ifc");

	assert_contains(text, ": 6 modified, 5 equivalent\n");
	assert_int_equal(occurrences(text, "~ IfcColumn \""), 3);
	assert_int_equal(occurrences(text, "~ IfcColumnType \""), 3);
	assert_int_equal(occurrences(text, "reshaped from 0.3 x 0.3 x 4.25 m to 0.4 x 0.4 x 4.25 m"), 6);

	text = diff("", "revit-office/ARC-v2.ifc", "revit-office/ARC-v3.ifc");
	assert_contains(text, ": 1 added, 5 equivalent\n");
	assert_contains(text, "+ IfcWallStandardCase");

	assert_contains(stat_of("revit-office/TW-v1.ifc", "revit-office/TW-v2.ifc"),
	                ": 3 modified\n  IfcColumn | 3 modified\n");
}

TEST(the_rooms_edits)
{
	const char *text = diff("", "bonsai-room/base.ifc", "bonsai-room/modify_wall3_height_3000.ifc");

	assert_contains(text, ": 3 modified\n");
	assert_contains(text, "Body: Depth 3 m -> 5 m");
	assert_int_equal(occurrences(text, "reshaped"), 1);
	assert_int_equal(occurrences(text, "Axis: none -> "), 3);

	text = diff("", "bonsai-room/base.ifc", "bonsai-room/modify_window1_name_alpha.ifc");
	assert_contains(text, ": 1 modified\n");
	assert_contains(text, "      Name: ");
	assert_int_equal(occurrences(text, "\n      "), 1);
}

TEST(pairs_in_which_every_guid_differs)
{
	static const char *const villa[] = { "| 3 added, 6 equivalent", "IfcColumn           | 15 removed\n",
		                             "IfcSlab             | 1 removed\n",
		                             "IfcWindow           | 6 added\n",
		                             "IfcDoor             | 4 added\n" };
	const char *text = stat_of("villa/5R.ifc", "villa/6R.ifc");

	for (size_t i = 0; i < COUNT_OF(villa); i++)
		assert_contains(text, villa[i]);

	text = stat_of("same-model/sculpture-swept.ifc", "same-model/sculpture-brep.ifc");
	assert_lacks(text, "added");
	assert_lacks(text, "removed");

	/* Three walls have another placement. One of them only turns by 0.08°, and is 105 mm long by then. */
	text = diff("--all", "same-model/blocks-march.ifc", "same-model/blocks-april.ifc");
	assert_int_equal(occurrences(text, "~ IfcWall"), 6);
	assert_int_equal(occurrences(strstr(text, "~ IfcWall"), "insertion point moved"), 2);
	assert_lacks(text, "+ IfcWall");
	assert_lacks(text, "- IfcWall");
}

TEST(the_railway_is_short_and_accounts_for_every_change)
{
	const char *text = diff("", "same-model/railway-march.ifczip", "same-model/railway-june.ifczip");
	size_t added, modified, told = 0;

	assert_true(occurrences(text, "\n") < 150);
	assert_contains(text, "~ 908 x IfcTrackElement");
	added = strtoul(strstr(text, "ifczip: ") + strlen("ifczip: "), NULL, 10);
	modified = strtoul(strstr(text, "added, ") + strlen("added, "), NULL, 10);
	for (const char *line = text; (line = strchr(line, '\n'));) {
		line += strspn(line, "\n ");
		if (text_starts_with(text_of(line), "with "))
			line = strchr(line, ':') + 2;
		if (*line == '+' || *line == '~')
			told += line[2] == 'I' ? 1 : strtoul(line + 2, NULL, 10);
	}
	assert_int_equal(told, added + modified);
}

TEST(a_moved_wall_takes_its_rooms_and_joints_along)
{
	const char *text = diff("", "revit-house/base.ifc", "revit-house/move-wall.ifc");

	assert_int_equal(occurrences(text, "\n  ~ "), 1);
	assert_int_equal(occurrences(text, "with it: ~ IfcSpace"), 2);
	assert_int_equal(occurrences(text, "with it: ~ IfcWall"), 2);
}

TEST(one_layer_of_the_villa_is_one_entry)
{
	const char *villa = corpus_path("villa/3A.ifc");

	assert_ok(
	        shell("sed 's/IFCMATERIALLAYER(#261,200./IFCMATERIALLAYER(#261,240./' '%s' >new.ifc", villa));

	const char *text = assert_ok(git_ifc("diff '%s' new.ifc", villa)).out;

	assert_contains(text, ": 1 modified\n");
	assert_contains(text, "      Material: thickness 200 mm -> 240 mm\n      used by ");
}

TEST(a_villa_with_new_globalids_has_the_same_listing_without_them)
{
	const char *tool = corpus_path("../tools/ref"), *villa = corpus_path("villa/3A.ifc");

	if (shell("test -x '%s'", tool).status != 0)
		skip_because("the corpus has no tools/ref beside it");
	assert_ok(shell("'%s' reexport --guids all '%s' new.ifc", tool, villa));
	assert_ok(git("config --global ifc.listGuids false"));
	assert_true(strcmp(assert_ok(git_ifc("textconv '%s'", villa)).out,
	                   assert_ok(git_ifc("textconv new.ifc")).out) == 0);
}

/* The corpus comes with its own program that rewrites a model as an exporter would. It is too slow for large
 * ones. */
TEST(every_model_is_unchanged_by_a_new_export)
{
	const char *tool = corpus_path("../tools/ref");
	const char *paths =
	        assert_ok(shell("find '%s' -name '*.ifc' -size -5000k", corpus_path("models"))).out;

	if (shell("test -x '%s'", tool).status != 0)
		skip_because("the corpus has no tools/ref beside it");
	for (const char *end; (end = strchr(paths, '\n')); paths = end + 1) {
		const char *path = arena_string(test_arena(), text_between(paths, end));

		assert_ok(shell("'%s' reexport '%s' new.ifc", tool, path));
		assert_contains(assert_ok(git_ifc("diff '%s' new.ifc", path)).out, ": no changes\n");
		assert_true(strcmp(assert_ok(git_ifc("textconv '%s'", path)).out,
		                   assert_ok(git_ifc("textconv new.ifc")).out) == 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_office_revisions),
		SCRATCH_TEST(the_rooms_edits),
		SCRATCH_TEST(pairs_in_which_every_guid_differs),
		SCRATCH_TEST(the_railway_is_short_and_accounts_for_every_change),
		SCRATCH_TEST(a_moved_wall_takes_its_rooms_and_joints_along),
		SCRATCH_TEST(one_layer_of_the_villa_is_one_entry),
		SCRATCH_TEST(a_villa_with_new_globalids_has_the_same_listing_without_them),
		SCRATCH_TEST(every_model_is_unchanged_by_a_new_export),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
