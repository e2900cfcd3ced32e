/* What a union takes for one thing, and where it puts the rest, by the place on the map. */
#include "support/merges.h"
#include "support/sketch.h"
#include "union/union.h"

/* One wall, 4 m long, in a building without a site. Its lengths are in millimetres. */
#define SHED fixture("world/shed.ifc")
#define WALL_ORIGIN VEC(1.2505, 2.00025, 0)

static struct union_result result;

/* The text of the union, or of its error. */
static const char *unite(const char *first, const char *second, enum keep_apart level)
{
	struct union_options options = { DEFAULT_TOLERANCE, EVIDENCE_GUID | EVIDENCE_CONTENT,
		                         .keep_apart = level };
	struct error error;

	if (union_models(&result, test_arena(), (const struct model *[]){ model_of(first), model_of(second) },
	                 2, &options, &error) < 0)
		return formatted("refused: %s", error.message);
	return arena_string(test_arena(), result.bytes);
}

static const char *with_new_guids(const char *shed)
{
	return replaced_all(shed, "('0", "('1");
}

/* The building's placement is #8, and the wall's #22. */
static const char *shifted(const char *shed, unsigned placement, const char *coordinates)
{
	return with_instances(
	        with_attribute(shed, placement, 1, "#41"),
	        formatted("#40=IFCCARTESIANPOINT((%s));\n#41=IFCAXIS2PLACEMENT3D(#40,$,$);\n", coordinates));
}

static const char *on_site(const char *shed)
{
	return with_instances(with_attribute(shed, 12, 4, "#50"),
	                      "#50=IFCSITE('0Site00000000000000000',$,'Plot',$,$,$,$,$,$,$,$,$,$,$);\n"
	                      "#51=IFCRELAGGREGATES('0Rel500000000000000000',$,$,$,#7,(#50));\n");
}

/* The operation is #62, from the context #3 to the system #61. The map is in metres, which are #60. */
static const char *in_system(const char *system, const char *operation)
{
	return with_instances(
	        replaced(SHED, "'IFC4'", "'IFC4X3_ADD2'"),
	        formatted("#60=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#61=%s;\n#62=%s;\n", system, operation));
}

static const char *on_map(const char *operation)
{
	return in_system("IFCPROJECTEDCRS('EPSG:25832',$,$,'DHHN2016',$,$,#60)", operation);
}

static void assert_last_wall_at(const char *text, struct vec expected)
{
	assert_lacks(text, "refused");
	const struct model *model = model_of(text);
	struct transform frame = TRANSFORM_IDENTITY;

	for (step_id id = 0; id < model->file->count; id++)
		if (model_is(model, id, IfcWall))
			assert_true(geometry_placement(&frame, geometry_new(test_arena(), model),
			                               model_ref(model, id, Attr_ObjectPlacement)));
	assert_near(vec_distance(frame.origin, expected), 0, 1e-6);
}

static void assert_two_sheds(const char *text, struct vec shift)
{
	assert_last_wall_at(text, vec_add(WALL_ORIGIN, shift));
	assert_int_equal(occurrences(text, "=IFCWALL("), 2);
	assert_int_equal(occurrences(text, "=IFCBUILDING("), 2);
	assert_int_equal(occurrences(text, "=IFCBUILDINGSTOREY("), 2);
	assert_int_equal(result.disagreements, 0);
}

TEST(a_copy_that_stands_elsewhere_is_kept)
{
	const char *copy = shifted(SHED, 8, "50000.,0.,0.");

	assert_two_sheds(unite(SHED, with_new_guids(copy), APART_NOTHING), VEC(50, 0, 0));
	assert_two_sheds(unite(SHED, with_attribute(with_new_guids(copy), 9, 2, "'Shed 2'"), APART_NOTHING),
	                 VEC(50, 0, 0));
	assert_two_sheds(unite(SHED, copy, APART_NOTHING), VEC(50, 0, 0));
	assert_two_sheds(unite(SHED, shifted(SHED, 8, "4000.,0.,0."), APART_NOTHING), VEC(4, 0, 0));
}

TEST(a_near_copy_with_other_guids_keeps_its_elements)
{
	const char *text = unite(SHED, with_new_guids(shifted(SHED, 8, "0.,3000.,0.")), APART_NOTHING);

	assert_last_wall_at(text, vec_add(WALL_ORIGIN, VEC(0, 3, 0)));
	assert_int_equal(occurrences(text, "=IFCWALL("), 2);
	assert_int_equal(occurrences(text, "=IFCBUILDING("), 1);
}

TEST(one_guid_at_two_near_places_is_a_disagreement)
{
	for (unsigned placement = 8; placement <= 22; placement += 14) {
		assert_string_equal(unite(SHED, shifted(SHED, placement, "1200.,50.,0."), APART_NOTHING),
		                    SHED);
		assert_int_equal(result.disagreements, 1);
	}
}

TEST(placements_that_cannot_be_evaluated_are_compared_by_content)
{
	const char *lost = with_attribute(SHED, 21, 1, "#1");

	assert_int_equal(occurrences(unite(lost, with_new_guids(lost), APART_NOTHING), "=IFCWALL("), 1);
	assert_int_equal(occurrences(unite(lost, with_new_guids(with_attribute(lost, 20, 0, "(9.,9.,0.)")),
	                                   APART_NOTHING),
	                             "=IFCWALL("),
	                 2);
	assert_int_equal(
	        occurrences(unite(lost, with_new_guids(shifted(lost, 8, "50000.,0.,0.")), APART_NOTHING),
	                    "=IFCWALL("),
	        2);
	assert_int_equal(
	        occurrences(unite(lost, with_new_guids(with_attribute(SHED, 22, 1, "#2")), APART_NOTHING),
	                    "=IFCWALL("),
	        2);
}

TEST(sites_or_buildings_can_be_kept_apart)
{
	const char *first = on_site(SHED), *other = shifted(first, 22, "0.,3000.,0.");

	for (int renewed = 0; renewed < 2; renewed++) {
		const char *second = renewed ? with_new_guids(other) : other;
		const char *text = unite(first, second, APART_BUILDING);

		assert_two_sheds(text, vec_sub(VEC(0, 3, 0), WALL_ORIGIN));
		assert_int_equal(occurrences(text, "=IFCSITE("), 1);
		text = unite(first, second, APART_SITE);
		assert_two_sheds(text, vec_sub(VEC(0, 3, 0), WALL_ORIGIN));
		assert_int_equal(occurrences(text, "=IFCSITE("), 2);
		assert_int_equal(occurrences(text, "=IFCPROJECT("), 1);
	}
}

TEST(every_way_onto_the_map_is_followed)
{
	const char *plain = "IFCMAPCONVERSION(#3,#61,500000.,5000000.,0.,1.,0.,0.001)";
	const char *rigid =
	        "IFCRIGIDOPERATION(#3,#61,IFCLENGTHMEASURE(500000.),IFCLENGTHMEASURE(5000000.),0.)";
	const char *rigid_east =
	        "IFCRIGIDOPERATION(#3,#61,IFCLENGTHMEASURE(500050.),IFCLENGTHMEASURE(5000000.),0.)";
	const char *plain_east = "IFCMAPCONVERSION(#3,#61,500050.,5000000.,0.,$,$,$)";
	const struct {
		const char *first, *second;
		struct vec shift;
	} cases[] = {
		{ plain, plain_east, { 50, 0, 0 } },
		{ rigid, rigid_east, { 50, 0, 0 } },
		{ plain, rigid_east, { 50, 0, 0 } },
		{ rigid, plain_east, { 50, 0, 0 } },
		{ "IFCMAPCONVERSIONSCALED(#3,#61,500000.,5000000.,0.,1.,0.,0.001,0.9996,0.9996,1.)",
		  "IFCMAPCONVERSIONSCALED(#3,#61,501000.,5000000.,2.,1.,0.,0.001,0.9996,0.9996,1.)",
		  { 1000 / 0.9996, 0, 2 } },
		{ "IFCMAPCONVERSION(#3,#61,500000.,5000000.,0.,0.,1.,0.0009996)",
		  "IFCMAPCONVERSIONSCALED(#3,#61,501000.,5000000.,0.,0.,1.,0.001,0.9996,0.9996,0.9996)",
		  { 0, -1000 / 0.9996, 0 } },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		const char *text =
		        unite(on_map(cases[i].first), with_new_guids(on_map(cases[i].second)), APART_NOTHING);

		assert_two_sheds(text, cases[i].shift);
		assert_int_equal(
		        occurrences(text, "=IFCMAPCONVERSION") + occurrences(text, "=IFCRIGIDOPERATION"), 1);
		assert_contains(text, cases[i].first);
	}
}

TEST(maps_that_no_rigid_motion_joins_are_refused)
{
	const char *plain = "IFCMAPCONVERSION(#3,#61,500000.,5000000.,0.,1.,0.,0.001)";
	const char *rigid = "IFCRIGIDOPERATION(#3,#61,IFCLENGTHMEASURE(5.),IFCLENGTHMEASURE(5.),0.)";
	const char *stretched = on_map("IFCMAPCONVERSIONSCALED(#3,#61,0.,0.,0.,1.,0.,0.001,0.9996,1.,1.)");
	const char *globe =
	        in_system("IFCGEOGRAPHICCRS('EPSG:4326',$,$,$,$,#60)",
	                  "IFCRIGIDOPERATION(#3,#61,IFCPLANEANGLEMEASURE(0.2),IFCPLANEANGLEMEASURE(0.9),0.)");
	const char *by_text = with_instances(in_system("IFCPROJECTEDCRS('WKT',$,$,$,$,$,#60)", plain),
	                                     "#63=IFCWELLKNOWNTEXT('PROJCRS[\"A\"]',#61);\n");
	const char *east = on_map("IFCMAPCONVERSION(#3,#61,500050.,5000000.,0.,1.,0.,0.001)");
	const char *const cases[][3] = {
		{ on_map(plain), stretched, "different scales" },
		{ stretched, replaced(stretched, "1.,0.,0.001", "0.,1.,0.001"), "different scales" },
		{ on_map(rigid), replaced(on_map(rigid), "25832", "25833"), "it is in EPSG:25833" },
		{ on_map(plain), replaced(on_map(plain), "DHHN2016", "NAP"), "differ in VerticalDatum" },
		{ by_text, replaced(by_text, "\"A\"", "\"B\""), "differ in WellKnownText" },
		{ globe, replaced(globe, "(0.9)", "(0.90001)"), "longitude or latitude" },
		{ on_map(plain), replaced(on_map(plain), "0.001)", "0.)"), "different scales" },
		{ on_map(plain), with_attribute(east, 28, 5, "$"), "cannot be moved" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_contains(unite(cases[i][0], cases[i][1], APART_NOTHING), cases[i][2]);
	assert_string_equal(unite(globe, globe, APART_NOTHING), globe);
	assert_lacks(
	        unite(on_map(plain), replaced(on_map(plain), "EPSG:25832", "epsg: 25832"), APART_NOTHING),
	        "refused");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_copy_that_stands_elsewhere_is_kept),
		cmocka_unit_test(a_near_copy_with_other_guids_keeps_its_elements),
		cmocka_unit_test(one_guid_at_two_near_places_is_a_disagreement),
		cmocka_unit_test(placements_that_cannot_be_evaluated_are_compared_by_content),
		cmocka_unit_test(sites_or_buildings_can_be_kept_apart),
		cmocka_unit_test(every_way_onto_the_map_is_followed),
		cmocka_unit_test(maps_that_no_rigid_motion_joins_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
