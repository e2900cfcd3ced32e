/* Filters, totals and listings without GlobalIds, as users reach them. */
#include "support/team.h"

/* A taller wall with its quantity and a new rating, a moved column, and a renamed window upstairs. */
static const char *edited_house(void)
{
	const char *text = with_attribute(house_text(), 198, 3, "3000.");

	text = with_attribute(with_attribute(text, 217, 3, "3000."), 213, 2, "IFCLABEL('30')");
	return with_name(with_attribute(text, 416, 0, "(3650.,-1800.,0.)"), "W5", "Dormer");
}

static void write_pair(const char *new)
{
	write_file("old.ifc", house_text());
	write_file("new.ifc", new);
}

static const char *diff(const char *options)
{
	return assert_ok(git_ifc("diff old.ifc new.ifc %s", options)).out;
}

TEST(filters_narrow_and_the_summary_counts_the_rest)
{
	write_pair(edited_house());
	assert_contains(diff("--class IfcWall"), ": 1 modified; left out: 2 modified\n");
	assert_lacks(diff("--class IfcWall"), "C1");
	assert_contains(diff("--class ifcwall --class IfcColumn"), ": 2 modified; left out: 1 modified\n");
	assert_contains(diff("--class IfcBuildingElement"), ": 3 modified\n");
	assert_contains(diff("--storey 'Upper floor'"), "Dormer");
	assert_lacks(diff("--storey 'Upper floor'"), "North wall");
	assert_contains(diff("--storey 'Upper floor' --class IfcWall --exit-code"),
	                ": no changes to show; left out: 3 modified\n");
	assert_contains(diff("--facet property --facet placement"),
	                ": 2 modified; left out: 1 modified, 3 details of those shown\n");
	assert_lacks(diff("--facet property"), "reshaped");
	assert_lacks(diff("--ignore 'Qto_*'"), "Height");
	assert_lacks(diff("--ignore 'fire?ating'"), "FireRating");
	assert_contains(diff("--ignore Pset_Wall"), "FireRating");
}

TEST(every_form_of_output_is_narrowed)
{
	static const char *const forms[] = { "--all", "--json", "--stat", "--markdown", "--totals --all" };

	write_pair(edited_house());
	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		assert_contains(diff(forms[i]), "IfcColumn");
		assert_lacks(diff(formatted("%s --class IfcWall", forms[i])), "IfcColumn");
	}
	assert_contains(diff("--json --class IfcWall"),
	                "\"left_out\": {\"added\": 0, \"removed\": 0, \"modified\": 2,");
}

TEST(whoever_asks_for_walls_learns_what_befell_them)
{
	write_pair(with_attribute(with_attribute(house_text(), 55, 0, "(0.,0.,3100.)"), 59, 0, "'Clinker'"));
	assert_contains(diff("--class IfcWall"), "moved 100 mm");
	assert_contains(diff("--class IfcWall"), "Clinker");
	assert_contains(diff("--class IfcColumn"), "no changes to show");
}

static const char *refusal(const char *options)
{
	struct run run = assert_exit(git_ifc("diff old.ifc new.ifc --html page.html %s", options), 2);

	assert_string_equal(run.out, "");
	assert_ok(shell("test ! -e page.html"));
	return run.err;
}

TEST(an_unknown_name_is_an_error_that_suggests_the_nearest)
{
	write_pair(edited_house());
	assert_contains(refusal("--class IfcWal"), "'IfcWall'");
	assert_contains(refusal("--class Window"), "'IfcWindow'");
	assert_contains(refusal("--storey 'Uper floor'"), "'Upper floor'");
	assert_contains(refusal("--storey Loft"), "'Ground floor', 'Upper floor'");
	assert_contains(refusal("--facet propety"), "'property'");
}

TEST(totals_show_what_differs)
{
	write_pair(without_object(house_text(), "Kitchen partition"));
	assert_contains(assert_ok(git_ifc("diff old.ifc new.ifc --totals | tr -s ' '")).out,
	                " IfcWall Count 10 9 -1\n Length 74.4 68 -6.4 m\n");
	assert_lacks(diff("--totals"), "IfcColumn");
	assert_contains(diff("--totals --json"),
	                "{\"by\": \"class\", \"name\": \"IfcWall\", \"quantity\": \"Length\", \"unit\": "
	                "\"m\", \"old\": 74.4, \"new\": 68, \"difference\": -6.4}");
}

TEST(a_team_ignores_in_diffs_but_never_in_merges)
{
	team_start("");
	write_file(".ifcconfig", "[ifc]\n\tignore = Qto_*\n");
	assert_ok(git("add .ifcconfig"));
	team_diverge(house_text(), with_attribute(house_text(), 217, 3, "1."),
	             with_attribute(house_text(), 217, 3, "2."));
	assert_contains(assert_ok(git("diff theirs")).out, "no changes to show; left out: 1 modified");
	assert_lacks(assert_ok(git_ifc("diff theirs")).out, "Height");
	assert_contains(assert_ok(git("-c ifc.ignore= ifc diff theirs")).out, "Height");
	assert_contains(assert_exit(git("merge theirs"), 1).err,
	                "Qto_WallBaseQuantities.Height changed on both sides");
}

TEST(new_globalids_alone_show_nothing_without_them)
{
	team_start("");
	team_commit(house_text(), "First");
	team_commit(edited_house(), "Second");
	assert_lacks(git_ifc("doctor").out, "listGuids");
	team_commit(reexported(edited_house(), 1), "Third");
	assert_true(occurrences(assert_ok(git("show --format=")).out, "\n") > 100);
	assert_contains(assert_ok(git_ifc("doctor")).out, "git config ifc.listGuids false");

	assert_ok(git("config ifc.listGuids false"));
	assert_string_equal(assert_ok(git("show --format=")).out, "");
	assert_contains(assert_ok(git("show HEAD~")).out, "+    Pset_WallCommon.FireRating: \"30\"");
	assert_lacks(assert_ok(git_ifc("doctor")).out, "listGuids");
	assert_ok(git("config ifc.listGuids perhaps"));
	assert_contains(assert_exit(git_ifc("textconv house.ifc"), 2).err, "ifc.listGuids");
}

TEST(namesakes_are_still_told_apart_without_globalids)
{
	const char *twins = with_name(house_text(), "Upper floor", "Ground floor");

	assert_ok(git("config --global ifc.listGuids false"));
	write_file("a.ifc", twins);
	write_file("b.ifc", reexported(twins, 2));
	write_file("c.ifc", with_name(with_container(house_text(), "C1", "Upper floor"), "Upper floor",
	                              "Ground floor"));

	const char *listing = assert_ok(git_ifc("textconv a.ifc")).out;

	assert_lacks(listing, "1eH5dDOLBO");
	assert_string_equal(listing, assert_ok(git_ifc("textconv b.ifc")).out);
	assert_string_not_equal(listing, assert_ok(git_ifc("textconv c.ifc")).out);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(filters_narrow_and_the_summary_counts_the_rest),
		SCRATCH_TEST(every_form_of_output_is_narrowed),
		SCRATCH_TEST(whoever_asks_for_walls_learns_what_befell_them),
		SCRATCH_TEST(an_unknown_name_is_an_error_that_suggests_the_nearest),
		SCRATCH_TEST(totals_show_what_differs),
		SCRATCH_TEST(a_team_ignores_in_diffs_but_never_in_merges),
		SCRATCH_TEST(new_globalids_alone_show_nothing_without_them),
		SCRATCH_TEST(namesakes_are_still_told_apart_without_globalids),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
