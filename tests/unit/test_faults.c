#include "model/faults.h"
#include "support/models.h"

#define GUID(last) "'000000000000000000000" #last "'"
#define WALL(name, last) "#" #name "=IFCWALL(" GUID(last) ",$,$,$,$,$,$,$,$);\n"
#define SHAPE                                                                                                \
	"#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n"                               \
	"#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#2,$);\n"                                        \
	"#4=IFCSHAPEREPRESENTATION(#3,'Body',$,(#1));\n"
#define PROPERTY_SET(name, last) "#" #name "=IFCPROPERTYSET(" GUID(last) ",$,'P',$,(#1));\n"

static const char *described(const struct model *model, fault_list faults)
{
	struct buffer out = { .arena = test_arena() };

	ARRAY_EACH (fault, faults)
		buffer_format(&out, "%s\n", strchr(fault_describe(test_arena(), model, fault), '#'));
	return buffer_string(&out);
}

static const char *all_faults(const char *text)
{
	const struct model *model = model_of(text);
	step_id *all = ARENA_ARRAY(test_arena(), step_id, model->file->count);

	for (step_id id = 0; id < model->file->count; id++)
		all[id] = id;
	return formatted("%s%s", described(model, faults_of_identity(test_arena(), model)),
	                 described(model, faults_of_instances(test_arena(), model,
	                                                      (struct step_ids){ all, model->file->count })));
}

TEST(a_sound_model_has_none)
{
	assert_string_equal(all_faults(fixture("house.ifc")), "");
}

TEST(each_kind_is_found)
{
	static const char *const cases[][2] = {
		{ "#1=IFCAXIS2PLACEMENT3D(#9,$,$);\n",
		  "#1 (IfcAxis2Placement3D) refers to #9, which the file lacks\n" },
		{ WALL(1, a) WALL(2, A) WALL(3, a),
		  "#3 (IfcWall) repeats the GlobalId 000000000000000000000a\n" },
		{ "#1=IFCPROJECT(" GUID(1) ",$,$,$,$,$,$,$,$);\n#2=IFCPROJECT(" GUID(
		          2) ",$,$,$,$,$,$,$,$);\n",
		  "#2 (IfcProject) is a second project\n" },
		{ SHAPE "#5=IFCPOLYLINE((#1));\n", "#5 (IfcPolyline) has too few members in Points\n" },
		{ "#1=IFCAXIS2PLACEMENT3D($,$,$);\n", "#1 (IfcAxis2Placement3D) lacks its Location\n" },
		{ SHAPE "#5=IFCGEOMETRICSET((#1,#1));\n#6=IFCPOLYLINE((#1,#1));\n",
		  "#5 (IfcGeometricSet) has a member twice in Elements\n" },
		{ SHAPE "#5=IFCREPRESENTATIONMAP(#2,#4);\n#6=IFCREPRESENTATIONMAP(#2,#4);\n",
		  "#4 (IfcShapeRepresentation) has more users than the schema allows in "
		  "RepresentationMap\n" },
		{ SHAPE "#5=IFCSHAPEREPRESENTATION(#3,'Body',$,(#2));\n#6=IFCSHAPEREPRESENTATION(#3,'Axis',$,"
		        "(#2));\n"
		        "#7=IFCPRODUCTDEFINITIONSHAPE($,$,(#4,#5,#6));\n",
		  "#7 (IfcProductDefinitionShape) has two representations of one identifier and context\n" },
		{ SHAPE "#5=IFCREPRESENTATIONMAP(#2,#4);\n#6=IFCPRODUCTDEFINITIONSHAPE($,$,(#4));\n",
		  "#4 (IfcShapeRepresentation) belongs to more than one of a product, a representation map "
		  "and a "
		  "shape aspect\n" },
		{ "#1=IFCPROPERTYSINGLEVALUE('a',$,$,$);\n#2=IFCPROPERTYSINGLEVALUE('\\X\\61',$,$,$);\n"
		  "#3=IFCPROPERTYSET(" GUID(3) ",$,'P',$,(#1,#2));\n",
		  "#3 (IfcPropertySet) has two properties of one name\n" },
		{ "#1=IFCPROPERTYSINGLEVALUE('a',$,$,$);\n" PROPERTY_SET(2, 2) PROPERTY_SET(3, 3)
		          WALL(4, 4) "#5=IFCRELDEFINESBYPROPERTIES(" GUID(
		                  5) ",$,$,$,(#4),#2);\n"
		                     "#6=IFCRELDEFINESBYPROPERTIES(" GUID(6) ",$,$,$,(#4),#3);\n",
		  "#4 (IfcWall) has two property sets of one name\n" },
		{ "#1=IFCMATERIAL('a',$,$);\n" WALL(4, 4) "#5=IFCRELASSOCIATESMATERIAL(" GUID(
		          5) ",$,$,$,(#4),#1);\n"
		             "#6=IFCRELASSOCIATESMATERIAL(" GUID(6) ",$,$,$,(#4),#1);\n",
		  "#4 (IfcWall) has two materials\n" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_string_equal(all_faults(cases[i][0]), cases[i][1]);
}

TEST(only_the_given_instances_and_their_targets_are_examined)
{
	const struct model *model =
	        model_of(SHAPE "#5=IFCREPRESENTATIONMAP(#2,#4);\n#6=IFCREPRESENTATIONMAP(#2,#4);\n"
	                       "#7=IFCPOLYLINE((#1));\n");
	step_id twice[] = { id_of(model, 6), id_of(model, 6) }, other = id_of(model, 2);
	fault_list faults = faults_of_instances(test_arena(), model, (struct step_ids){ twice, 2 });

	assert_int_equal(faults.count, 1);
	assert_contains(fault_describe(test_arena(), model, faults.items), "test.ifc:11: #4 ");
	assert_int_equal(faults_of_instances(test_arena(), model, (struct step_ids){ &other, 1 }).count, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_sound_model_has_none),
		cmocka_unit_test(each_kind_is_found),
		cmocka_unit_test(only_the_given_instances_and_their_targets_are_examined),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
