#include "diff/versions.h"
#include "support/reports.h"

#include <stdlib.h>

struct example {
	const char *title, *texts[VERSIONS];
	struct buffer report;
	bool is_grouped;
};

static const char *edited(const char *text, const char *edit)
{
	char *rest;
	unsigned name = (unsigned)strtoul(edit + 1, &rest, 10);

	if (*rest == '=')
		return strstr(text, formatted("\n#%u=", name))
		               ? replaced(text, instance_line(text, name), edit)
		               : with_instances(text, edit);
	if (strcmp(rest, " deleted") == 0)
		return strstr(text, formatted("\n#%u=", name)) ? without_instance(text, name) : text;

	int position = (int)strtol(rest, &rest, 10);

	return with_attribute(text, name, position, rest + 1);
}

static void read_line(struct example *example, const char *line)
{
	static const char *const sides[VERSIONS] = { "old ", "new " };

	example->is_grouped |= strcmp(line, "grouped") == 0;
	if (*line == '\t')
		buffer_format(&example->report, "%s\n", line + 1);
	for (int side = OLD; side < VERSIONS; side++)
		if (text_starts_with(text_of(line), sides[side]) || text_starts_with(text_of(line), "both "))
			example->texts[side] = edited(example->texts[side], strchr(line, '#'));
}

static void for_each_example(void (*check)(struct example *))
{
	const char *house = fixture("house.ifc");
	size_t count = 0;

	for (const char *at = strstr(fixture("diff/cases.txt"), "\n== "); at;
	     at = strstr(at, "\n== "), count++) {
		struct example example = { .texts = { house, house }, .report = { .arena = test_arena() } };

		for (at++; *at && *at != '\n'; at = strchr(at, '\n') + 1) {
			const char *line = arena_string(test_arena(), text_between(at, strchr(at, '\n')));

			if (!example.title)
				example.title = line;
			read_line(&example, line);
		}
		check(&example);
	}
	assert_true(count > 0);
}

static void check_report(struct example *example)
{
	const struct diff *diff = diff_of(example->texts[OLD], example->texts[NEW]);
	const char *report =
	        example->is_grouped ? grouped_report_of(diff) : report_of(diff, changes_write_text);

	if (strstr(report, "\n\n"))
		report = replaced_all(report, "\n\n", "\n");
	if (strcmp(report, buffer_string(&example->report)) != 0)
		fail_because("%s gives\n%s", example->title, report);
}

TEST(each_case_gives_its_report)
{
	for_each_example(check_report);
}

static void check_reversed(struct example *example)
{
	const struct diff *forward = diff_of(example->texts[OLD], example->texts[NEW]);
	const struct diff *back =
	        diff_of(renumbered(example->texts[NEW], 1), renumbered(example->texts[OLD], 2));

	if (forward->counts[CHANGE_ADDED] != back->counts[CHANGE_REMOVED] ||
	    forward->counts[CHANGE_REMOVED] != back->counts[CHANGE_ADDED] ||
	    forward->counts[CHANGE_MODIFIED] != back->counts[CHANGE_MODIFIED] ||
	    forward->counts[CHANGE_EQUIVALENT] != back->counts[CHANGE_EQUIVALENT])
		fail_because("%s, backwards, gives\n%s", example->title, report_of(back, changes_write_text));
}

TEST(each_case_counts_the_same_backwards_and_renumbered)
{
	for_each_example(check_reversed);
}

static void check_listings(struct example *example)
{
	const char *report = buffer_string(&example->report);
	bool differ = strcmp(listing_of(example->texts[OLD]), listing_of(example->texts[NEW])) != 0;
	bool should = !strstr(report, "no changes") && !strstr(example->title, "rounds away");

	if (differ != should && !strstr(report, " equivalent\n"))
		fail_because("%s: the listings %s", example->title, differ ? "differ" : "are the same");
}

TEST(the_listings_differ_where_the_models_do)
{
	for_each_example(check_listings);
}

TEST(another_schema_and_unit_change_only_the_project)
{
	const char *feet = fixture("diff/post-ifc2x3-feet.ifc"),
	           *millimetres = fixture("diff/post-ifc4-mm.ifc");
	const char *report = report_of(diff_of(feet, millimetres), changes_write_text);

	assert_contains(report, ": 1 modified\n");
	assert_contains(report, "Length unit: ft (0.3048 in SI units) -> mm\n      Schema: IFC2X3 -> IFC4\n");

	report = report_of(diff_of(feet, with_attribute(millimetres, 17, 3, "2000.")), changes_write_text);
	assert_contains(report, "reshaped from 1 x 1 x 5 ft to 304.8 x 304.8 x 2000 mm");
	assert_contains(report, "Body: Depth 5 ft -> 2000 mm");
}

TEST(equal_numbers_in_another_unit_are_a_change)
{
	const char *millimetres = fixture("diff/post-ifc4-mm.ifc");
	const char *report = report_of(diff_of(millimetres, with_attribute(millimetres, 4, 2, ".CENTI.")),
	                               changes_write_text);

	assert_contains(report, "Qto.Length: 1524 mm -> 1524 cm");
	assert_contains(report, "reshaped from 304.8 x 304.8 x 1524 mm to 304.8 x 304.8 x 1524 cm");
}

TEST(a_thousand_elements_follow_their_storey)
{
	struct buffer walls = { .arena = test_arena() };

	for (unsigned i = 1000; i < 3000; i += 2)
		buffer_format(&walls,
		              "#%u=IFCLOCALPLACEMENT(#57,#8);\n#%u=IFCWALL('%022u',$,$,$,$,#%u,$,$,$);\n", i,
		              i + 1, i, i);

	const char *old = with_instances(fixture("house.ifc"), buffer_string(&walls));
	const struct diff *diff = diff_of(old, with_attribute(old, 55, 0, "(0.,0.,3100.)"));
	const struct view *view = diff->match->views[NEW];

	assert_int_equal(diff->changes.count, 1);
	assert_int_equal(diff->changes.items->followers, 1018);
	assert_int_equal(diff->leaders[node_of(view, 1001)], node_of(view, 58));
}

TEST(objects_that_are_part_of_each_other_each_tell_their_move)
{
	const char *old =
	        "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n"
	        "#3=IFCLOCALPLACEMENT($,#2);\n#4=IFCLOCALPLACEMENT($,#2);\n"
	        "#5=IFCWALL('a',$,'A',$,$,#3,$,$,$);\n#6=IFCWALL('b',$,'B',$,$,#4,$,$,$);\n"
	        "#7=IFCRELAGGREGATES('c',$,$,$,#5,(#6));\n#8=IFCRELAGGREGATES('d',$,$,$,#6,(#5));\n";

	assert_int_equal(diff_of(old, replaced(old, "(0.,0.,0.)", "(1.,0.,0.)"))->counts[CHANGE_MODIFIED], 2);
}

TEST(a_file_that_is_added_adds_its_objects)
{
	const struct model *model = model_of(fixture("diff/post-ifc4-mm.ifc"));

	assert_int_equal(diff_models(test_arena(), NULL, model, DEFAULT_TOLERANCE)->counts[CHANGE_ADDED], 2);
	assert_int_equal(diff_models(test_arena(), model, NULL, DEFAULT_TOLERANCE)->counts[CHANGE_REMOVED],
	                 2);
}

static const struct facet *facet_named(const struct view *view, unsigned object, const char *name)
{
	struct facets facets = facets_of(test_arena(), view, node_of(view, object));

	ARRAY_EACH (facet, facets)
		if (strcmp(describe_facet_name(test_arena(), view, facet), name) == 0)
			return facet;
	return NULL;
}

/* Three versions of a facet of the north wall, with " | " between them. */
static const char *versions_of(const char *name, const char *base, const char *ours, const char *theirs)
{
	const char *texts[] = { base, ours, theirs }, *words[3];
	struct facet_version versions[3];

	for (size_t i = 0; i < COUNT_OF(versions); i++) {
		versions[i].view = view_of(texts[i]);
		versions[i].node = node_of(versions[i].view, 210);
		versions[i].facet = facet_named(versions[i].view, 210, name);
	}
	describe_versions(words, test_arena(), versions, COUNT_OF(versions), false, DEFAULT_TOLERANCE);
	return formatted("%s | %s | %s", words[0], words[1], words[2]);
}

TEST(versions_are_told_by_what_sets_them_apart)
{
	const char *house = fixture("house.ifc");

	assert_string_equal(versions_of("Body", house, with_attribute(house, 198, 3, "5000."),
	                                with_attribute(house, 198, 3, "3500.")),
	                    "Depth 2800 mm | Depth 5000 mm | Depth 3500 mm");
	assert_string_equal(versions_of("Placement", house, with_attribute(house, 205, 0, "(9450.,7000.,0.)"),
	                                with_attribute(house, 207, 2, "$")),
	                    "at (9000, 7000, 0) mm, turned 180°, on IfcBuildingStorey \"Ground floor\" | "
	                    "moved 450 mm (450, 0, 0) | rotated 180°");
	assert_string_equal(versions_of("Pset_WallCommon.FireRating", house, without_instance(house, 213),
	                                with_attribute(house, 213, 2, "IFCLABEL('90')")),
	                    "\"60\" | none | \"90\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_case_gives_its_report),
		cmocka_unit_test(each_case_counts_the_same_backwards_and_renumbered),
		cmocka_unit_test(the_listings_differ_where_the_models_do),
		cmocka_unit_test(another_schema_and_unit_change_only_the_project),
		cmocka_unit_test(equal_numbers_in_another_unit_are_a_change),
		cmocka_unit_test(a_thousand_elements_follow_their_storey),
		cmocka_unit_test(objects_that_are_part_of_each_other_each_tell_their_move),
		cmocka_unit_test(a_file_that_is_added_adds_its_objects),
		cmocka_unit_test(versions_are_told_by_what_sets_them_apart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
