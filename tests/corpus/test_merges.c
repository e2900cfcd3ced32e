/* Real merges against their tables of verdicts, and real unions against their published counts. */
#include "support/merges.h"
#include "support/sketch.h"

#include <stdio.h>

/* Every so many rows, to keep it quick under the sanitizers. */
static void assert_verdicts(const char *set, unsigned every)
{
	const char *folder = corpus_path(set), *table = read_file(formatted("%s/verdicts.tsv", folder));
	bool has_base = strncmp(table, "base", 4) == 0;
	unsigned row = 0;

	for (const char *line = strchr(table, '\n'); line && line[1]; line = strchr(line + 1, '\n')) {
		char base[100] = "base", ours[100], theirs[100], verdict[100];

		if (row++ % every)
			continue;
		assert_true(has_base ? sscanf(line, "%99s %99s %99s %99s", base, ours, theirs, verdict) == 4
		                     : sscanf(line, "%99s %99s %99s", ours, theirs, verdict) == 3);
		struct run run = git_ifc("merge '%s/%s.ifc' '%s/%s.ifc' '%s/%s.ifc' -o out.ifc", folder, base,
		                         folder, ours, folder, theirs);

		assert_exit(run, strcmp(verdict, "either") == 0 ? run.status == 1
		                                                : strcmp(verdict, "conflict") == 0);
	}
	assert_true(row > 0);
}

TEST(real_merges_get_their_verdicts)
{
	assert_verdicts("bonsai-merges", 1);
	assert_verdicts("revit-office", 1);
	assert_verdicts("revit-house", 7);
	assert_verdicts("bonsai-room", 7);
}

TEST(a_renamed_style_gets_the_other_sides_colour)
{
	const char *folder = corpus_path("bonsai-merges/rename-and-recolour");

	assert_ok(git_ifc("merge '%s/base.ifc' '%s/ours.ifc' '%s/theirs.ifc' -o out.ifc", folder, folder,
	                  folder));
	assert_contains(read_file("out.ifc"), "IFCSURFACESTYLE('Mass Concrete'");
	assert_lacks(assert_ok(git_ifc("diff '%s/theirs.ifc' out.ifc", folder)).out, "Appearance");
	assert_contains(assert_ok(git_ifc("diff '%s/ours.ifc' out.ifc", folder)).out,
	                "\"Mass Concrete\"\n      Appearance: colour");
}

static struct box box_of(const char *text, const char *guid)
{
	const struct model *model = model_of(text);
	step_id id = id_of(model, instance_with(text, formatted("('%s'", guid)));

	return geometry_body(test_arena(), geometry_new(test_arena(), model), id, GEOMETRY_UNCUT)->box;
}

static double length_quantity(const char *text, const char *guid)
{
	const struct view *view = view_of(text);
	struct facets facets =
	        facets_of(test_arena(), view, node_of(view, instance_with(text, formatted("('%s'", guid))));

	ARRAY_EACH (facet, facets)
		if (facet->kind == FACET_QUANTITY && strcmp(facet->name, "Length") == 0)
			return model_number(test_arena(), view->model, facet->items->value.ref,
			                    Attr_LengthValue, 0);
	return 0;
}

TEST(a_revert_in_a_revit_history_displaces_nothing)
{
	const char *window = "3y3B4PA1L7u9chKTF5TeKh", *wall = "0L31DdahH90gObAE66OebH";
	const char *column = "0L31DdahH90gObAE66OdIm", *folder = corpus_path("revit-history");

	assert_ok(git_ifc("merge --ours '%s/v4.ifc' '%s/v5.ifc' '%s/v3.ifc' -o out.ifc", folder, folder,
	                  folder));
	const char *result = read_file("out.ifc"), *theirs = read_file(formatted("%s/v3.ifc", folder));
	const char *ours = read_file(formatted("%s/v5.ifc", folder));

	assert_near(box_difference(box_of(result, window), box_of(theirs, window)), 0, 1e-6);
	assert_near(box_difference(box_of(result, column), box_of(theirs, column)), 0, 1e-6);
	assert_near(box_difference(box_of(result, wall), box_of(ours, wall)), 0, 1e-6);
	assert_near(length_quantity(result, wall), length_quantity(ours, wall), 1e-9);
	assert_true(length_quantity(result, wall) > length_quantity(theirs, wall) + 1);
}

TEST(an_upright_column_does_not_take_the_shape_of_a_leaning_one_of_its_type)
{
	const char *column = "3y3B4PA1L7u9chKTF5TfYD", *folder = corpus_path("revit-history");

	assert_ok(git_ifc("merge --theirs '%s/v4.ifc' '%s/v3.ifc' '%s/v5.ifc' -o out.ifc", folder, folder,
	                  folder));
	assert_near(box_difference(box_of(read_file("out.ifc"), column),
	                           box_of(read_file(formatted("%s/v3.ifc", folder)), column)),
	            0, 1e-6);
}

static const char *counts_in(const char *text)
{
	static const enum ifc_class classes[] = { IfcProject,        IfcSite, IfcBuilding,
		                                  IfcBuildingStorey, IfcWall, IfcSlab,
		                                  IfcWindow,         IfcDoor, IfcColumn };
	const struct model *model = model_of(text);
	struct buffer out = { .arena = test_arena() };

	for (size_t i = 0; i < COUNT_OF(classes); i++) {
		unsigned count = 0;

		for (step_id id = 0; id < model->file->count; id++)
			count += model_is(model, id, classes[i]);
		buffer_format(&out, "%s%u", i ? " " : "", count);
	}
	return buffer_string(&out);
}

TEST(the_villas_parts_unite_across_exporters_without_their_guids)
{
	static const char *const pairs[][3] = {
		{ "1R", "2A", "1 1 1 3 21 3 11 8 30" }, { "4A", "3R", "1 1 1 3 21 3 11 8 30" },
		{ "5R", "6R", "1 1 1 1 9 1 6 4 15" },   { "5R", "6A", "1 1 1 1 9 1 6 4 15" },
		{ "6R", "5A", "1 1 1 1 9 1 6 4 15" },
	};
	const char *folder = corpus_path("villa");

	for (size_t i = 0; i < 2 * COUNT_OF(pairs); i++) {
		assert_ok(git_ifc("union --match %s '%s/%s.ifc' '%s/%s.ifc' -o out.ifc",
		                  i % 2 ? "content" : "auto", folder, pairs[i / 2][0], folder,
		                  pairs[i / 2][1]));
		assert_string_equal(counts_in(read_file("out.ifc")), pairs[i / 2][2]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(real_merges_get_their_verdicts),
		SCRATCH_TEST(a_revert_in_a_revit_history_displaces_nothing),
		SCRATCH_TEST(an_upright_column_does_not_take_the_shape_of_a_leaning_one_of_its_type),
		SCRATCH_TEST(a_renamed_style_gets_the_other_sides_colour),
		SCRATCH_TEST(the_villas_parts_unite_across_exporters_without_their_guids),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
