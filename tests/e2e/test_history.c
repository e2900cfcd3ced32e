#include "support/estate.h"
#include "support/team.h"

#define WALL "North wall"
#define WALL_GUID "'1eH5dDOLBO$R6xFNJ_b0EH'"

static const char *rated(const char *rating)
{
	return with_attribute(house_text(), 213, 2, formatted("IFCLABEL('%s')", rating));
}

/* The subjects of the commits that `git ifc log` lists, with commas between. */
static const char *subjects(const char *arguments)
{
	assert_ok(git("ifc log %s >../log", arguments));
	return shell("sed -n 's/^[0-9a-f]\\{10\\}  [-0-9]*  Test  //p' ../log | paste -sd, - | tr -d '\\n'")
	        .out;
}

static void assert_blamed(const char *object, const char *facet, const char *subject)
{
	const char *id = assert_ok(git("rev-parse ':/^%s'", subject)).out;

	assert_contains(assert_ok(shell("git ifc blame '%s' | grep -F '  %s: '", object, facet)).out,
	                formatted("%.10s  ", id));
}

static void follow_through_everything(const char *init_options)
{
	const char *noted = described(rated("90"), WALL, "noted");

	team_start(init_options);
	team_commit(house_text(), "Start");
	team_commit(renumbered(rated("90"), 1), "Rate");
	team_commit(described(rated("90"), "C1", "other"), "Other");
	team_commit(reexported(rated("90"), 2), "Export");
	assert_ok(shell("git rm -q house.ifc && mkdir new"));
	write_file("new/home.ifc", reexported(noted, 3));
	assert_ok(shell("git add new && git commit -qnm Note"));
	write_file("new/home.ifc", reexported(with_attribute(noted, 205, 0, "(9000.00001,7000.,0.)"), 4));
	assert_ok(git("commit -qnam Noise"));

	assert_string_equal(subjects("'" WALL "'"), "Note,Rate,Start");
	assert_contains(read_file("../log"), "FireRating: \"60\" -> \"90\"");
	assert_contains(read_file("../log"), "renamed from house.ifc to new/home.ifc");
	assert_string_equal(subjects("--all '" WALL "' new/home.ifc"), "Noise,Note,Export,Rate,Start");
	assert_string_equal(subjects(WALL_GUID), "Export,Rate,Start");
	assert_string_equal(subjects("-r HEAD~3 " WALL_GUID), "Rate,Start");
	assert_blamed(WALL, "Pset_WallCommon.FireRating", "Rate");
	assert_blamed(WALL, "Description", "Note");
	assert_blamed(WALL, "Placement", "Start");
	assert_blamed(WALL, "Container", "Start");
	assert_ok(git("-C new ifc blame C1 home.ifc"));
}

TEST(follows_renumbering_new_guids_and_renamed_files)
{
	follow_through_everything("");
}

TEST(follows_them_without_libgit2)
{
	follow_through_everything("--object-format=sha256");
}

TEST(finds_the_author_behind_a_merge)
{
	team_start("");
	team_diverge(house_text(), described(house_text(), WALL, "ours"),
	             reexported(described(rated("90"), "C1", "theirs"), 1));
	assert_ok(git("merge -m Join theirs"));
	assert_blamed(WALL, "Pset_WallCommon.FireRating", "Theirs");
	assert_blamed(WALL, "Description", "Ours");
	assert_string_equal(subjects("C1"), "Theirs,Base");
	assert_contains(subjects("'" WALL "'"), "Join  (a merge),");
	assert_int_equal(occurrences(subjects("'" WALL "'"), ","), 3);
}

TEST(finds_what_is_gone_and_passes_over_what_is_broken)
{
	const char *noted = described(house_text(), "C1", "noted");

	team_start("");
	team_commit(house_text(), "Start");
	team_commit("<<<<<<< ours\n", "Broken");
	team_commit(noted, "Note");
	team_commit(without_instance(noted, 420), "Remove");
	team_commit(renumbered(without_instance(noted, 420), 1), "Later");
	assert_string_equal(subjects("C1"), "Remove,Note,Start");
	assert_contains(git("ifc log C1").err, "passing over commit");
	assert_blamed("C2", "Name", "Start");
	assert_ok(shell("git clone -q --depth 1 \"file://$PWD\" ../shallow"));
	assert_contains(assert_ok(git("-C ../shallow ifc log C2")).out, "Later");
}

TEST(offers_near_matches)
{
	team_start("");
	team_commit(replaced(house_text(), ",'W2',", ",'W1',"), "Start");
	assert_contains(assert_exit(git("ifc log 'north wal'"), 2).err, "did you mean 'North wall'");
	assert_contains(assert_exit(git("ifc blame 1eH5dDOL"), 2).err, WALL_GUID);
	assert_contains(assert_exit(git("ifc blame W1"), 2).err, "07I610CbasdHXCMv$BbBDX");
	assert_contains(assert_exit(git("ifc log C1 huose.ifc"), 2).err, "'house.ifc'?");
	assert_contains(assert_exit(git("ifc log -r mian C1"), 2).err, "'main'?");
	assert_ok(shell("cp house.ifc annex.ifc && git add . && git commit -qnm Annex"));
	assert_contains(assert_exit(git("ifc log C1"), 2).err, "both annex.ifc and house.ifc");
}

TEST(shows_commit_text_as_text)
{
	team_start("");
	team_commit(house_text(), "Clear\033[2J");
	assert_contains(assert_ok(git("ifc log C1")).out, "Clear\\x1b[2J");
}

TEST(a_door_moves_with_its_opening_and_with_its_wall)
{
	const char *slid = with_attribute(house_text(), 274, 0, "(4650.,-50.,0.)");

	team_start("");
	team_commit(house_text(), "Start");
	team_commit(slid, "Slide");
	assert_contains(assert_ok(git("ifc diff HEAD~ HEAD")).out, "moved 450 mm");
	assert_string_equal(subjects("'Front door'"), "Slide,Start");
	assert_contains(read_file("../log"), "moved 450 mm");
	assert_blamed("Front door", "Placement", "Slide");
	assert_blamed("Front door", "Body", "Start");

	team_commit(with_location(slid, "South wall", "0.,-700.,0.", 9000), "Shift");
	assert_string_equal(subjects("'Front door'"), "Shift,Slide,Start");
	assert_contains(read_file("../log"), "along with IfcWall \"South wall\"");
	assert_blamed("Front door", "Placement", "Shift");
}

TEST(a_move_is_blamed_however_it_is_written_and_a_new_origin_is_none)
{
	static const struct {
		enum estate_edit_kind kind;
		const char *subject;
	} edits[] = {
		{ MOVE_WINDOW, "Start" },    { RAISE_WALL, "Raise" },   { MOVE_WALL_IN_COORDINATES, "Bake" },
		{ REORIGIN_WALL, "Origin" }, { REFILE_WALL, "Refile" }, { STRETCH_START, "Stretch" }
	};
	struct estate estate = { .storeys = { { 0, 0, 0 }, { 0, 0, 3 } },
		                 .windows = { { true, 0, { 3, 0, 1 } } } };

	for (int i = 0; i < ESTATE_WALLS; i++)
		estate.walls[i] = (struct estate_wall){ 0, transform_along(VEC(0, 20 * i, 0), VEC(1, 0, 0)),
			                                0, 12,
			                                3, TRANSFORM_IDENTITY };
	team_start("");
	for (size_t i = 0; i < COUNT_OF(edits); i++) {
		estate_edit(&estate,
		            &(struct estate_edit){ edits[i].kind, .storey = 1, .amount = { 1, 2, 0 } });
		team_commit(arena_string(test_arena(), estate_text(test_arena(), &estate)), edits[i].subject);
		if (edits[i].kind == REFILE_WALL)
			assert_blamed("Wall 0", "Body", "Raise");
	}
	assert_blamed("Wall 0", "Body", "Stretch");
	assert_blamed("Wall 0", "Placement", "Bake");
	assert_blamed("Opening 0", "Placement", "Bake");
	assert_string_equal(subjects("'Opening 0'"), "Bake,Start");
}

TEST(takes_a_tag)
{
	team_start("");
	team_commit(with_attribute(house_text(), 278, 7, "'1007'"), "Start");
	team_commit(with_attribute(house_with("Front door", "new"), 278, 7, "'1007'"), "Note");
	assert_string_equal(subjects("1007"), "Note,Start");
	assert_contains(assert_ok(git("ifc blame 1007")).out, "IfcDoor \"Front door\"");
}

TEST(lists_each_commit_with_its_objects)
{
	team_start("");
	team_commit(house_text(), "Start");
	team_commit(renumbered(rated("90"), 1), "Rate");
	assert_ok(shell("echo text >notes && git add notes && git commit -qm Notes && git mv house.ifc "
	                "home.ifc && git commit -qm Rename"));
	write_file("shed.ifc", fixture("git/base.ifc"));
	assert_ok(shell("git add . && git commit -qm Shed"));
	write_file("home.ifc", described(rated("90"), "C1", "new"));
	assert_ok(git("commit -qam Column"));
	assert_string_equal(subjects(""), "Column,Shed,Rename,Rate,Start");
	assert_contains(read_file("../log"), "Column\nhome.ifc: 1 modified");
	assert_contains(read_file("../log"), "FireRating: \"60\" -> \"90\"");
	assert_string_equal(subjects("home.ifc"), "Column,Rename,Rate,Start");
	assert_string_equal(subjects("-r HEAD~2.."), "Column,Shed");
	assert_contains(assert_exit(git("ifc log barn.ifc"), 2).err, "barn.ifc");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(follows_renumbering_new_guids_and_renamed_files),
		SCRATCH_TEST(follows_them_without_libgit2),
		SCRATCH_TEST(finds_the_author_behind_a_merge),
		SCRATCH_TEST(finds_what_is_gone_and_passes_over_what_is_broken),
		SCRATCH_TEST(offers_near_matches),
		SCRATCH_TEST(shows_commit_text_as_text),
		SCRATCH_TEST(a_door_moves_with_its_opening_and_with_its_wall),
		SCRATCH_TEST(a_move_is_blamed_however_it_is_written_and_a_new_origin_is_none),
		SCRATCH_TEST(takes_a_tag),
		SCRATCH_TEST(lists_each_commit_with_its_objects),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
