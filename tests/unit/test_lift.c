/* What becomes of single instances in a later schema family. */
#include "convert/lift.h"
#include "support/models.h"

#define GUID "'0000000000000000000001'"
#define ROOT GUID ",$,'N',$"

/* The lifted text, or the reason for its refusal. */
static const char *lifted(const char *from, const char *to, const char *instances)
{
	const struct model *model;
	struct error error;

	if (lift_model(&model, test_arena(), model_of(step_text(from, instances)), text_of(to), &error) < 0)
		return formatted("%s", error.message);
	return formatted("%.*s", TEXT_ARGS(model->file->text));
}

static void assert_lifts(const char *from, const char *to, const char *old, const char *new)
{
	assert_string_equal(lifted(from, to, old), step_text(to, new));
}

TEST(values_go_by_name_and_all_else_keeps_its_bytes)
{
	assert_lifts("IFC2X3", "IFC4",
	             "#1=IFCSPACE(" ROOT ",$,$,$,'Hall',.ELEMENT.,.INTERNAL.,5.0);\n"
	             "/* mine */ #2 = IfcCartesianPoint((0.0, 1.E1));\n#3=IFCMATERIAL('\xCF\xE5');\n"
	             "#4=IFCWALL(" ROOT ",$,$,$,'T');\n",
	             "#1=IFCSPACE(" ROOT ",$,$,$,'Hall',.ELEMENT.,.INTERNAL.,5.0);\n"
	             "/* mine */ #2 = IfcCartesianPoint((0.0, 1.E1));\n#3=IFCMATERIAL('\xCF\xE5',$,$);\n"
	             "#4=IFCWALL(" ROOT ",$,$,$,'T',$);\n");
}

TEST(replaced_classes_become_their_successors)
{
	assert_lifts("IFC2X3", "IFC4", "#1=IFCWINDOWSTYLE(" ROOT ",$,$,$,$,.WOOD.,.SINGLE_PANEL.,.T.,.F.);\n",
	             "#1=IFCWINDOWTYPE(" ROOT ",$,$,$,$,'WOOD',.NOTDEFINED.,.SINGLE_PANEL.,.T.,$);\n");
	assert_lifts("IFC4", "IFC4X3", "#1=IFCSLABSTANDARDCASE(" ROOT ",$,$,$,$,.ROOF.);\n",
	             "#1=IFCSLAB(" ROOT ",$,$,$,$,.ROOF.);\n");
}

TEST(a_sizeable_style_stays_one_or_is_refused)
{
	const char *style = "#1=IFCDOORSTYLE(" ROOT ",$,$,$,$,.REVOLVING.,.WOOD.,.F.,.T.);\n";

	assert_lifts("IFC2X3", "IFC4", style, style);
	assert_contains(lifted("IFC2X3", "IFC4X3", style), "no counterpart for its Sizeable .T.");
}

TEST(a_kind_that_is_no_longer_listed_is_user_defined)
{
	assert_lifts("IFC2X3", "IFC4", "#1=IFCTANKTYPE(" ROOT ",$,$,$,$,$,.PREFORMED.);\n",
	             "#1=IFCTANKTYPE(" ROOT ",$,$,$,$,'PREFORMED',.USERDEFINED.);\n");
}

TEST(dates_become_text_and_style_assignments_their_styles)
{
	assert_lifts("IFC2X3", "IFC4",
	             "#1=IFCCALENDARDATE(3,2,2011);\n#2=IFCCLASSIFICATION('S','E',#1,'N');\n",
	             "#2=IFCCLASSIFICATION('S','E','2011-02-03','N',$,$,$);\n");
	assert_lifts("IFC4", "IFC4X3",
	             "#1=IFCCURVESTYLE('a',$,$,$,$);\n#2=IFCPRESENTATIONSTYLEASSIGNMENT((#1));\n"
	             "#3=IFCSTYLEDITEM($,(#2),$);\n",
	             "#1=IFCCURVESTYLE('a',$,$,$,$);\n#3=IFCSTYLEDITEM($,(#1),$);\n");
}

TEST(attributes_that_are_now_properties_become_those)
{
	assert_lifts(
	        "IFC2X3", "IFC4", "#1=IFCMATERIAL('Oak');\n#2=IFCGENERALMATERIALPROPERTIES(#1,$,$,700.);\n",
	        "#1=IFCMATERIAL('Oak',$,$);\n#2=IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,(#3),#1);\n"
	        "#3=IFCPROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE(700.),$);\n");
	assert_lifts("IFC2X3", "IFC4", "#1=IFCCSHAPEPROFILEDEF(.AREA.,$,$,9.,5.,1.,2.,$,1.5);\n",
	             "#1=IFCCSHAPEPROFILEDEF(.AREA.,$,$,9.,5.,1.,2.,$);\n"
	             "#2=IFCPROPERTYSINGLEVALUE('CentreOfGravityInX',$,IFCPOSITIVELENGTHMEASURE(1.5),$);\n"
	             "#3=IFCPROFILEPROPERTIES('Pset_ProfileMechanical',$,(#2),#1);\n");
}

TEST(what_the_later_family_demands_is_supplied)
{
	assert_lifts("IFC2X3", "IFC4", "#1=IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,1234);\n",
	             "#1=IFCOWNERHISTORY($,$,$,.ADDED.,1234,$,$,1234);\n");
	assert_lifts("IFC2X3", "IFC4", "#1=IFCRELSPACEBOUNDARY(" ROOT ",$,$,$,.VIRTUAL.,.INTERNAL.);\n",
	             "#1=IFCRELSPACEBOUNDARY(" ROOT ",$,#2,$,.VIRTUAL.,.INTERNAL.);\n"
	             "#2=IFCVIRTUALELEMENT('0VirtualBoundary000000',$,$,$,$,$,$,$);\n");
}

TEST(what_has_no_counterpart_is_refused_by_class_and_line)
{
	const char *refusal =
	        lifted("IFC2X3", "IFC4", "#1=IFCMATERIAL('Oak');\n#2=IFCDRAUGHTINGCALLOUT(());\n");

	assert_contains(lifted("IFC2X3", "IFC4", "#1=IFCCALENDARDATE(3,2,2011);\n#2=IFCPOLYLINE((#1,#1));\n"),
	                "#2 (IfcPolyline) cannot be lifted");
	assert_contains(refusal, ":9: #2 (IfcDraughtingCallout) cannot be lifted");
	assert_contains(lifted("IFC2X3", "IFC4", "#1=IFCTRANSPORTELEMENT(" ROOT ",$,$,$,$,$,630.,$);\n"),
	                "no counterpart for its CapacityByWeight");
	assert_contains(lifted("IFC2X3", "IFC4", "#1=IFCSTRUCTURALCURVEMEMBER(" ROOT ",$,$,$,.CABLE.);\n"),
	                "no counterpart for one without Axis");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(values_go_by_name_and_all_else_keeps_its_bytes),
		cmocka_unit_test(replaced_classes_become_their_successors),
		cmocka_unit_test(a_sizeable_style_stays_one_or_is_refused),
		cmocka_unit_test(a_kind_that_is_no_longer_listed_is_user_defined),
		cmocka_unit_test(dates_become_text_and_style_assignments_their_styles),
		cmocka_unit_test(attributes_that_are_now_properties_become_those),
		cmocka_unit_test(what_the_later_family_demands_is_supplied),
		cmocka_unit_test(what_has_no_counterpart_is_refused_by_class_and_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
