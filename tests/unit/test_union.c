#include "geometry/geometry.h"
#include "match/match.h"
#include "support/merges.h"
#include "union/union.h"

#define HOUSE fixture("house.ifc")
#define AUTO (EVIDENCE_GUID | EVIDENCE_CONTENT)

struct united {
	struct union_result result;
	const char *text; /* or the error */
};

static struct united unite_all(const char *const *texts, size_t count, unsigned evidence, bool strict)
{
	const struct model **models = ARENA_ARRAY(test_arena(), const struct model *, count);
	struct united united;
	struct error error;

	for (size_t i = 0; i < count; i++)
		models[i] = model_of(texts[i]);
	if (union_models(&united.result, test_arena(), models, count,
	                 &(struct union_options){ DEFAULT_TOLERANCE, evidence, .strict = strict },
	                 &error) < 0)
		united.text = formatted("refused: %s", error.message);
	else
		united.text = arena_string(test_arena(), united.result.bytes);
	return united;
}

static struct united unite(const char *first, const char *second)
{
	return unite_all((const char *[]){ first, second }, 2, AUTO, false);
}

static const char *notes_of(const struct united *united)
{
	struct buffer out = { .arena = test_arena() };

	ARRAY_EACH (note, united->result.steps.items->merge->notes)
		buffer_format(&out, "%s %s\n", note->about.title, note->message);
	return buffer_string(&out);
}

/* Every GlobalId with its first digit changed. */
static const char *with_new_guids(const char *text)
{
	char *copy = arena_string(test_arena(), text_of(text));

	for (char *at = copy; (at = strstr(at, "',#5,")); at++)
		at[-22] = (char)('0' + (at[-22] - '0' + 1) % 4);
	return copy;
}

static struct box box_of(const char *text, const char *name)
{
	const struct model *model = model_of(text);

	for (step_id id = 0; id < model->file->count; id++) {
		const char *own = model_is(model, id, IfcProduct)
		                          ? model_string(test_arena(), model, id, Attr_Name)
		                          : NULL;

		if (own && strcmp(own, name) == 0)
			return geometry_body(test_arena(), geometry_new(test_arena(), model), id,
			                     GEOMETRY_UNCUT)
			        ->box;
	}
	fail_because("there is no %s", name);
}

static void assert_box(struct box actual, struct box expected)
{
	assert_false(box_is_empty(expected));
	assert_true(box_difference(actual, expected) < 1e-6);
}

/* Another discipline's model in feet, with one round column whose foot is 3 ft above its storey. */
static const char *steelwork(const char *site_origin, const char *elevation, const char *more)
{
	return step_text(
	        "IFC4",
	        formatted(
	                "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n"
	                "#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);\n"
	                "#4=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#3,$,.MODEL_VIEW.,$);"
	                "\n"
	                "#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n#6=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);"
	                "\n"
	                "#7=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#5);\n#8=IFCCONVERSIONBASEDUNIT(#6,."
	                "LENGTHUNIT.,'FOOT',#7);\n"
	                "#9=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);\n#10=IFCSIUNIT(*,.VOLUMEUNIT.,."
	                "DECI.,.CUBIC_METRE.);\n"
	                "#11=IFCSIUNIT(*,.PLANEANGLEUNIT.,.MILLI.,.RADIAN.);\n#12=IFCSIUNIT(*,.MASSUNIT.,$,."
	                "GRAM.);\n"
	                "#13=IFCUNITASSIGNMENT((#8,#9,#10,#11,#12));\n#14=IFCPROJECT('%s',$,'Steel',$,$,$,$,("
	                "#3),#13);\n"
	                "#15=IFCCARTESIANPOINT((%s));\n#16=IFCAXIS2PLACEMENT3D(#15,$,$);\n#17="
	                "IFCLOCALPLACEMENT($,#16);\n"
	                "#18=IFCSITE('%s',$,'Plot',$,$,#17,$,$,$,$,$,$,$,$);\n#19=IFCLOCALPLACEMENT(#17,#2);"
	                "\n"
	                "#20=IFCBUILDING('%s',$,$,$,$,#19,$,$,$,$,$,$);\n#21=IFCCARTESIANPOINT((0.,0.,%s));\n"
	                "#22=IFCAXIS2PLACEMENT3D(#21,$,$);\n#23=IFCLOCALPLACEMENT(#19,#22);\n"
	                "#24=IFCBUILDINGSTOREY('%s',$,'Ground floor',$,$,#23,$,$,.ELEMENT.,%s);\n"
	                "#25=IFCRELAGGREGATES('%s',$,$,$,#14,(#18));\n#26=IFCRELAGGREGATES('%s',$,$,$,#18,(#"
	                "20));\n"
	                "#27=IFCRELAGGREGATES('%s',$,$,$,#20,(#24));\n#28=IFCCARTESIANPOINT((10.,5.,3.));\n"
	                "#29=IFCAXIS2PLACEMENT3D(#28,$,$);\n#30=IFCLOCALPLACEMENT(#23,#29);\n#31="
	                "IFCCARTESIANPOINT((0.,0.));\n"
	                "#32=IFCAXIS2PLACEMENT2D(#31,$);\n#33=IFCCIRCLE(#32,1.);\n"
	                "#34=IFCTRIMMEDCURVE(#33,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3000.)),.T.,."
	                "PARAMETER.);\n"
	                "#35=IFCCIRCLEPROFILEDEF(.AREA.,$,#32,0.5);\n#36=IFCDIRECTION((0.,0.,1.));\n"
	                "#37=IFCEXTRUDEDAREASOLID(#35,$,#36,8.);\n#38=IFCSHAPEREPRESENTATION(#4,'Body','"
	                "SweptSolid',(#37));\n"
	                "#39=IFCSHAPEREPRESENTATION(#3,'FootPrint','Curve2D',(#34));\n#40="
	                "IFCPRODUCTDEFINITIONSHAPE($,$,(#38,#39));\n"
	                "#41=IFCCOLUMN('%s',$,'Pipe column',$,$,#30,#40,$,$);\n"
	                "#42=IFCRELCONTAINEDINSPATIALSTRUCTURE('%s',$,$,$,(#41),#24);\n"
	                "#43=IFCMATERIAL('Concrete',$,$);\n#44=IFCRELASSOCIATESMATERIAL('%s',$,$,$,(#41),#43)"
	                ";\n"
	                "#45=IFCPROPERTYSINGLEVALUE('Cover',$,IFCPOSITIVELENGTHMEASURE(0.25),$);\n"
	                "#46=IFCPROPERTYSINGLEVALUE('Gap',$,IFCLENGTHMEASURE(0.5),#5);\n#47=IFCPROPERTYSET('%"
	                "s',$,'Notes',$,(#45,#46));\n"
	                "#48=IFCQUANTITYAREA('Section',$,$,700.,$);\n#49=IFCQUANTITYVOLUME('Volume',$,$,170.,"
	                "$);\n"
	                "#50=IFCQUANTITYWEIGHT('Weight',$,$,9000.,$);\n#51=IFCELEMENTQUANTITY('%s',$,'Sizes',"
	                "$,$,(#48,#49,#50));\n"
	                "#52=IFCRELDEFINESBYPROPERTIES('%s',$,$,$,(#41),IFCPROPERTYSETDEFINITIONSET((#47,#51)"
	                "));\n%s",
	                house_guid(14), site_origin, house_guid(18), house_guid(20), elevation,
	                house_guid(24), elevation, house_guid(25), house_guid(26), house_guid(27),
	                house_guid(41), house_guid(42), house_guid(44), house_guid(47), house_guid(51),
	                house_guid(52), more));
}

TEST(a_model_with_itself_is_itself)
{
	assert_string_equal(unite(HOUSE, HOUSE).text, HOUSE);
	assert_string_equal(unite(HOUSE, renumbered(with_new_guids(HOUSE), 1)).text, HOUSE);
}

TEST(overlapping_parts_come_back_whole)
{
	const char *parts[] = { without_object(without_object(HOUSE, "South wall"), "C1"),
		                renumbered(without_object(without_object(HOUSE, "C1"), "Stair"), 1),
		                renumbered(without_object(without_object(HOUSE, "South wall"), "West gable"),
		                           2) };
	struct united united = unite_all(parts, COUNT_OF(parts), AUTO, false);

	assert_same_objects(united.text, HOUSE);
	assert_int_equal(loose_count(united.text), 0);
	assert_int_equal(united.result.disagreements, 0);
}

TEST(an_element_in_both_has_the_properties_of_both)
{
	const char *first = with_new_set(HOUSE, "C1", "Notes", "Checked", 2000);
	struct united united =
	        unite(first, with_new_guids(with_new_set(HOUSE, "C1", "Loads", "Axial", 3000)));

	assert_same_objects(united.text, with_new_set(first, "C1", "Loads", "Axial", 3000));
	assert_int_equal(united.result.steps.items->added, 0);
}

TEST(measures_are_converted_by_their_types)
{
	const char *steel = steelwork("0.,0.,0.", "0.", ""), *text = unite(HOUSE, steel).text;

	assert_box(box_of(text, "Pipe column"), box_of(steel, "Pipe column"));
	assert_contains(text, "IFCPOSITIVELENGTHMEASURE(76.2)");
	assert_contains(text, "'Gap',$,IFCLENGTHMEASURE(0.5),");
	assert_contains(text, "'Section',$,$,0.07,");
	assert_contains(text, "'Volume',$,$,0.17,");
	assert_contains(text, "(IFCPARAMETERVALUE(3.))");
	assert_contains(text, "'Weight',$,$,9000.,");
	assert_contains(text, ".MASSUNIT.,$,.GRAM.");
	assert_lacks(text, "'FOOT'");
	text = unite(steel, HOUSE).text;
	assert_box(box_of(text, "W5"), box_of(HOUSE, "W5"));
}

TEST(what_both_have_appears_once)
{
	static const char *const once[] = {
		"=IFCPROJECT(",        "=IFCSITE(",         "=IFCBUILDING(",           "'Ground floor'",
		"=IFCUNITASSIGNMENT(", "SUBCONTEXT('Body'", "=IFCMATERIAL('Concrete'", ",'Model',3,"
	};
	const char *text = unite(HOUSE, steelwork("0.,0.,0.", "0.", "")).text;

	for (size_t i = 0; i < COUNT_OF(once); i++)
		assert_int_equal(occurrences(text, once[i]), 1);
}

TEST(nothing_moves_under_another_site_placement)
{
	const char *steel = steelwork("40.,-7.,-6.", "6.", "");
	struct united united = unite(HOUSE, steel);

	assert_box(box_of(united.text, "Pipe column"), box_of(steel, "Pipe column"));
	assert_box(box_of(united.text, "W5"), box_of(HOUSE, "W5"));
	assert_int_equal(occurrences(united.text, "'Ground floor'"), 1);
	assert_contains(notes_of(&united), "IfcSite \"Site\" has its origin elsewhere");
}

TEST(storeys_of_one_name_at_two_elevations_stay_apart)
{
	const char *steel = steelwork("0.,0.,0.", "-1.", "");
	struct united united = unite(HOUSE, steel);

	assert_int_equal(occurrences(united.text, "'Ground floor'"), 2);
	assert_box(box_of(united.text, "Pipe column"), box_of(steel, "Pipe column"));
	assert_contains(notes_of(&united), "IfcBuildingStorey \"Ground floor\" is kept apart");
}

TEST(spaces_of_one_name_with_two_bodies_stay_apart)
{
	const char *higher = with_attribute(HOUSE, house_body_item(HOUSE, "Studio"), 3, "2400.");
	struct united united = unite(HOUSE, with_new_guids(higher));

	assert_int_equal(occurrences(united.text, "=IFCSPACE("), occurrences(HOUSE, "=IFCSPACE(") + 1);
	assert_contains(notes_of(&united), "IfcSpace \"Studio\" is kept apart");
}

TEST(a_body_in_a_context_and_one_in_its_subcontext_are_one_facet)
{
	unsigned item = house_body_item(HOUSE, "C1"),
	         body = instance_with(HOUSE, formatted("'SweptSolid',(#%u)", item));
	const char *plain =
	        with_attribute(HOUSE, body, 0, attribute_text(HOUSE, attribute_ref(HOUSE, body, 0), 6));
	const char *higher = with_attribute(HOUSE, item, 3, "2900.");
	struct united united = unite(plain, higher);

	assert_int_equal(united.result.disagreements, 1);
	assert_string_equal(united.text, plain);
	assert_same_objects(clean_merge(HOUSE, plain, higher), with_attribute(plain, item, 3, "2900."));
}

static const char *on_map(const char *system, const char *conversion)
{
	return steelwork(
	        "0.,0.,0.", "0.",
	        formatted("#60=IFCPROJECTEDCRS('%s',$,$,$,$,$,#5);\n#61=IFCMAPCONVERSION(#3,#60,%s);\n",
	                  system, conversion));
}

TEST(nothing_moves_on_the_map)
{
	const char *steel = on_map("EPSG:25832", "500020.,5500010.,122.,0.,1.,0.3048"),
	           *text = unite(HOUSE, steel).text;
	struct transform onto_house = transform_frame(VEC(20, 10, 2), VEC(0, 0, 1), VEC(0, 1, 0));

	assert_box(box_of(text, "Pipe column"), box_transformed(box_of(steel, "Pipe column"), &onto_house));
	assert_int_equal(occurrences(text, "IFCMAPCONVERSION"), 1);
	assert_contains(text, instance_line(HOUSE, 40));
}

TEST(a_map_conversion_that_only_the_later_input_has_is_converted)
{
	const char *text = unite(steelwork("0.,0.,0.", "0.", ""), HOUSE).text;

	assert_contains(text, ",500000.,5500000.,120.,1.,0.,0.3048);");
}

TEST(what_cannot_be_reconciled_is_refused)
{
	assert_contains(unite(HOUSE, on_map("EPSG:27700", "1.,2.,3.,1.,0.,0.3048")).text,
	                "it is in EPSG:27700 and the other in EPSG:25832");
	assert_contains(unite(HOUSE, on_map("EPSG:25832", "1.,2.,3.,1.,0.,0.3")).text, "different scales");
	assert_contains(unite(HOUSE, replaced(HOUSE, "'IFC4'", "'IFC2X3'")).text, "its schema is IFC2X3");
	assert_contains(unite(HOUSE, steelwork("0.,0.,0.", "0.", "#60=IFCSTRUT(2.5);\n")).text,
	                "IFCSTRUT is not in the schema");
}

TEST(one_guid_on_two_different_objects_keeps_both)
{
	const char *guid = attribute_text(HOUSE, house_object(HOUSE, "North wall"), 0);
	struct united united = unite(HOUSE, with_attribute(steelwork("0.,0.,0.", "0.", ""), 41, 0, guid));

	assert_contains(united.text, formatted("%s,#5,'North wall'", guid));
	assert_contains(united.text, "'Pipe column'");
	assert_int_equal(occurrences(united.text, guid), 1);
	assert_contains(notes_of(&united), "IfcColumn \"Pipe column\" gets a new GlobalId");
}

TEST(the_first_input_wins_a_disagreement_unless_strict)
{
	const char *texts[] = { HOUSE, with_wall_property(HOUSE, "North wall", "FireRating", "90", 0),
		                with_new_wall(HOUSE, "Garden wall", "Ground floor", 2000) };
	struct united united = unite(texts[0], texts[1]);

	assert_string_equal(united.text, HOUSE);
	assert_int_equal(united.result.disagreements, 1);
	united = unite_all(texts, 2, AUTO, true);
	assert_same_objects(marked_half(united.text, THEIRS), texts[1]);
	united = unite_all(texts, 3, AUTO, true);
	assert_same_objects(marked_half(united.text, OURS), texts[2]);
	assert_same_objects(marked_half(united.text, THEIRS),
	                    with_wall_property(texts[2], "North wall", "FireRating", "90", 0));
}

TEST(the_evidence_can_be_chosen)
{
	const char *regenerated[] = { HOUSE, with_new_guids(HOUSE) };
	const char *moved[] = { HOUSE, with_location(HOUSE, "C1", "20000.,0.,0.", 2000) };

	assert_int_equal(occurrences(unite_all(regenerated, 2, EVIDENCE_GUID, false).text, "'C1'"), 2);
	assert_int_equal(occurrences(unite_all(regenerated, 2, EVIDENCE_CONTENT, false).text, "'C1'"), 1);
	assert_int_equal(occurrences(unite_all(moved, 2, EVIDENCE_GUID, false).text, "'C1'"), 1);
	assert_int_equal(occurrences(unite_all(moved, 2, EVIDENCE_CONTENT, false).text, "'C1'"), 2);
}

TEST(a_wall_that_another_exporter_cuts_differently_is_one_wall)
{
	unsigned profile = attribute_ref(HOUSE, house_body_item(HOUSE, "North wall"), 0);
	struct united united = unite(HOUSE, with_new_guids(with_attribute(HOUSE, profile, 3, "8700.")));

	assert_string_equal(united.text, HOUSE);
	assert_int_equal(united.result.disagreements, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_model_with_itself_is_itself),
		cmocka_unit_test(overlapping_parts_come_back_whole),
		cmocka_unit_test(an_element_in_both_has_the_properties_of_both),
		cmocka_unit_test(measures_are_converted_by_their_types),
		cmocka_unit_test(what_both_have_appears_once),
		cmocka_unit_test(nothing_moves_under_another_site_placement),
		cmocka_unit_test(storeys_of_one_name_at_two_elevations_stay_apart),
		cmocka_unit_test(spaces_of_one_name_with_two_bodies_stay_apart),
		cmocka_unit_test(a_body_in_a_context_and_one_in_its_subcontext_are_one_facet),
		cmocka_unit_test(nothing_moves_on_the_map),
		cmocka_unit_test(a_map_conversion_that_only_the_later_input_has_is_converted),
		cmocka_unit_test(what_cannot_be_reconciled_is_refused),
		cmocka_unit_test(one_guid_on_two_different_objects_keeps_both),
		cmocka_unit_test(the_first_input_wins_a_disagreement_unless_strict),
		cmocka_unit_test(the_evidence_can_be_chosen),
		cmocka_unit_test(a_wall_that_another_exporter_cuts_differently_is_one_wall),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
