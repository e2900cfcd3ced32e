#include "support/matching.h"

#define MILLIMETRES "#90000=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\n"
#define METRES "#90000=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n"

static const char *model_in(const char *schema, const char *unit, const char *instances)
{
	return step_text(schema,
	                 formatted("%s%s#90001=IFCUNITASSIGNMENT((#90000));\n"
	                           "#90002=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#90001);\n",
	                           instances, unit));
}

/* Of the instances #1. */
static enum comparison compare_texts(struct differences *out, const char *old, const char *new)
{
	struct view *const *views = match_texts(old, new)->views;
	struct comparer *comparer = comparer_new(test_arena(), views[OLD], views[NEW], DEFAULT_TOLERANCE);

	return compare_instances(out, comparer, id_of(views[OLD]->model, 1), id_of(views[NEW]->model, 1),
	                         IFC_NO_ATTRIBUTE);
}

static enum comparison listed(struct differences *out, const char *old, const char *new)
{
	return compare_texts(out, model_in("IFC4", MILLIMETRES, old), model_in("IFC4", MILLIMETRES, new));
}

static enum comparison compared(const char *old, const char *new)
{
	return listed(NULL, old, new);
}

static const char *property(const char *value)
{
	return formatted("#1=IFCPROPERTYSINGLEVALUE('a',$,%s,$);\n", value);
}

TEST(each_measure_has_its_tolerance)
{
	static const struct {
		const char *old, *new;
		enum comparison expected;
	} rows[] = {
		{ "IFCLENGTHMEASURE(1.E3)", "IFCLENGTHMEASURE(1000.)", COMPARE_SAME },
		{ "IFCLENGTHMEASURE(1000.)", "IFCLENGTHMEASURE(1000.4)", COMPARE_CLOSE },
		{ "IFCLENGTHMEASURE(1000.)", "IFCLENGTHMEASURE(1000.6)", COMPARE_DIFFERENT },
		{ "IFCLENGTHMEASURE(5.E12)", "IFCLENGTHMEASURE(5000000001000.)", COMPARE_DIFFERENT },
		{ "IFCREAL(0.9)", "IFCREAL(0.899999976158142)", COMPARE_CLOSE },
		{ "IFCREAL(0.9)", "IFCREAL(0.9001)", COMPARE_DIFFERENT },
		{ "IFCWARPINGCONSTANTMEASURE(1.E-12)", "IFCWARPINGCONSTANTMEASURE(2.E-12)",
		  COMPARE_DIFFERENT },
		{ "IFCPLANEANGLEMEASURE(0.)", "IFCPLANEANGLEMEASURE(1.E-13)", COMPARE_CLOSE },
		{ "IFCINTEGER(100000000)", "IFCINTEGER(100000001)", COMPARE_DIFFERENT },
		{ "IFCCOUNTMEASURE(100000000.)", "IFCCOUNTMEASURE(100000001.)", COMPARE_DIFFERENT },
		{ "IFCMONETARYMEASURE(10000000.)", "IFCMONETARYMEASURE(10000000.5)", COMPARE_DIFFERENT },
		{ "IFCREAL(nan.)", "IFCREAL(nan.)", COMPARE_SAME },
		{ "IFCREAL(nan.)", "$", COMPARE_DIFFERENT },
		{ "IFCLABEL('1.1')", "IFCLABEL('1.10')", COMPARE_DIFFERENT },
		{ "IFCLABEL('a')", "IFCTEXT('a')", COMPARE_DIFFERENT },
	};

	for (size_t i = 0; i < COUNT_OF(rows); i++)
		if (compared(property(rows[i].old), property(rows[i].new)) != rows[i].expected)
			fail_because("%s against %s", rows[i].old, rows[i].new);
}

TEST(directions_have_an_absolute_floor)
{
	const char *up = "#1=IFCDIRECTION((0.,0.,1.));\n";

	assert_int_equal(compared(up, "#1=IFCDIRECTION((6.E-17,0.,1.));\n"), COMPARE_CLOSE);
	assert_int_equal(compared(up, "#1=IFCDIRECTION((1.E-4,0.,1.));\n"), COMPARE_DIFFERENT);
}

TEST(measures_are_converted_by_each_models_units)
{
	const char *point = "#1=IFCAXIS2PLACEMENT2D(#2,$);\n#2=IFCCARTESIANPOINT((1500.,0.));\n";
	const char *old = model_in("IFC4", MILLIMETRES, point);

	assert_int_equal(compare_texts(NULL, old, model_in("IFC4", METRES, replaced(point, "1500.", "1.5"))),
	                 COMPARE_SAME);
	assert_int_equal(compare_texts(NULL, old, model_in("IFC4", METRES, point)), COMPARE_DIFFERENT);
}

TEST(a_contexts_precision_may_be_converted_or_not)
{
	const char *context = "#1=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.01,$,$);\n";
	const char *old = model_in("IFC4", MILLIMETRES, context), *new = model_in("IFC4", METRES, context);

	assert_int_equal(compare_texts(NULL, old, new), COMPARE_SAME);
	assert_int_equal(compare_texts(NULL, old, replaced(new, "0.01", "1.E-5")), COMPARE_SAME);
	assert_int_equal(compare_texts(NULL, old, replaced(old, "0.01", "0.1")), COMPARE_DIFFERENT);
}

TEST(a_propertys_own_unit_counts)
{
	const char *own = "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE(2.),#2);\n"
	                  "#2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n";

	assert_int_equal(compared(own, property("IFCLENGTHMEASURE(2000.)")), COMPARE_SAME);
	assert_int_equal(compared(own, property("IFCLENGTHMEASURE(2.)")), COMPARE_DIFFERENT);
	assert_int_equal(compared(own, replaced(own, "(2.)", "(2.4)")), COMPARE_DIFFERENT);
	assert_int_equal(compared(own, replaced(own, ".LENGTHUNIT.,$,.METRE.", ".TIMEUNIT.,$,.SECOND.")),
	                 COMPARE_DIFFERENT);
}

TEST(factors_and_map_coordinates_get_no_slack_from_the_length_unit)
{
	const char *foot = "#1=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#2);\n#2=IFCSIUNIT(*,.LENGTHUNIT.,"
	                   "$,.METRE.);\n";
	const char *map = "#1=IFCMAPCONVERSION($,$,500000.,0.,0.,$,$,$);\n";

	assert_int_equal(compared(foot, replaced(foot, "0.3048", "0.305")), COMPARE_DIFFERENT);
	assert_int_equal(compared(map, replaced(map, "500000.", "500000.3")), COMPARE_DIFFERENT);
}

#define TWO_POINTS "#2=IFCCARTESIANPOINT((0.,0.));\n#3=IFCCARTESIANPOINT((100.,0.));\n"

TEST(sets_pair_without_order_and_lists_with)
{
	const char *set = "#1=IFCGEOMETRICSET((#2,#3));\n" TWO_POINTS,
	           *list = "#1=IFCPOLYLINE((#2,#3));\n" TWO_POINTS;
	const char *noisy = replaced(replaced(set, "(0.,", "(0.1,"), "100.", "100.1");

	assert_int_equal(compared(set, replaced(noisy, "#2,#3", "#3,#2")), COMPARE_CLOSE);
	assert_int_equal(compared(set, replaced(noisy, "#2,#3", "#3,#2,#3")), COMPARE_DIFFERENT);
	assert_int_equal(compared(set, replaced(noisy, "#2,#3", "#3")), COMPARE_DIFFERENT);
	assert_int_equal(compared(list, replaced(list, "#2,#3", "#3,#2")), COMPARE_DIFFERENT);
}

#define SOLID                                                                                                \
	"#1=IFCSHAPEREPRESENTATION($,'Body',$,(#2));\n#2=IFCEXTRUDEDAREASOLID(#3,$,$,3000.);\n"              \
	"#3=IFCCIRCLEPROFILEDEF(.AREA.,$,$,50.);\n#4=IFCSTYLEDITEM(#2,(#5),$);\n"                            \
	"#5=IFCSURFACESTYLE('Red',.BOTH.,());\n#6=IFCSURFACESTYLE('Blue',.BOTH.,());\n"

static enum ifc_attribute attribute_of(const struct difference *difference, const char *old)
{
	const struct compare_step *step = difference->step;

	return model_attribute(model_of(old), step->holders[OLD], step->positions[OLD])->name;
}

TEST(the_differing_leaves_are_listed_with_their_way)
{
	struct differences out = { .arena = test_arena(), .limit = 5 };
	const char *new =
	        replaced(replaced(replaced(SOLID, "3000.", "5000."), "(#5)", "(#6)"), "50.)", "50.1)");

	assert_int_equal(listed(&out, SOLID, new), COMPARE_DIFFERENT);
	assert_int_equal(out.list.count, 2);

	const struct difference *depth = &out.list.items[0], *style = &out.list.items[1];

	assert_int_equal(attribute_of(depth, SOLID), Attr_Depth);
	assert_true(depth->values[OLD].number == 3000 && depth->values[NEW].number == 5000);
	assert_string_equal(depth->units[OLD]->symbol, "mm");
	assert_int_equal(depth->attachments[OLD], NONE);
	assert_int_equal(depth->step->above->member, 0);
	assert_null(depth->step->above->above);
	assert_int_equal(attribute_of(style, SOLID), Attr_Styles);
	assert_int_equal(style->attachments[OLD], id_of(model_of(SOLID), 4));

	out = (struct differences){ .arena = test_arena(), .limit = 2, .with_close = true };
	listed(&out, SOLID, new);
	assert_int_equal(attribute_of(out.list.items, SOLID), Attr_Radius);
	assert_true(out.truncated);
}

TEST(a_lost_attachment_is_a_difference_and_a_changed_node_is_not)
{
	struct differences out = { .arena = test_arena(), .limit = 5 };

	assert_int_equal(listed(&out, SOLID, without_instance(SOLID, 4)), COMPARE_DIFFERENT);
	assert_int_equal(out.list.items->kind, DIFFERENCE_MEMBER);
	assert_int_equal(compared(SOLID, replaced(SOLID, "'Red',.BOTH.", "'Red',.POSITIVE.")), COMPARE_SAME);
}

static enum comparison across(const char *old, const char *new)
{
	return compare_texts(NULL, model_in("IFC2X3", MILLIMETRES, old), model_in("IFC4", MILLIMETRES, new));
}

TEST(families_compare_by_what_they_mean)
{
	const char *wall = "#1=IFCWALLSTANDARDCASE('0000000000000000000002',$,'W',$,$,$,$,'7');\n";
	const char *later = "#1=IFCWALL('0000000000000000000003',$,'W',$,$,$,$,'7',.NOTDEFINED.);\n";

	assert_int_equal(across(wall, later), COMPARE_SAME);
	assert_int_equal(across(wall, replaced(later, "NOTDEFINED", "SHEAR")), COMPARE_DIFFERENT);
	assert_int_equal(across(wall, replaced(later, "IFCWALL", "IFCSLAB")), COMPARE_DIFFERENT);
	assert_int_equal(
	        across(replaced(SOLID, "(#5),$);", "(#7),$);\n#7=IFCPRESENTATIONSTYLEASSIGNMENT((#5));"),
	               SOLID),
	        COMPARE_SAME);
	assert_int_equal(across("#1=IFCCLASSIFICATIONREFERENCE($,'21','Walls',$);\n",
	                        "#1=IFCCLASSIFICATIONREFERENCE($,'21','Walls',$,$,$);\n"),
	                 COMPARE_SAME);
}

static const char *point_set(unsigned count, unsigned stride)
{
	struct buffer text = { .arena = test_arena() };

	for (unsigned i = 0; i < count; i++)
		buffer_format(&text, "#%u=IFCCARTESIANPOINT((%u.,0.));\n", i + 2, i * stride % count * 10);
	buffer_add_string(&text, "#1=IFCGEOMETRICSET((#2");
	for (unsigned i = 1; i < count; i++)
		buffer_format(&text, ",#%u", i + 2);
	buffer_add_string(&text, "));\n");
	return buffer_string(&text);
}

TEST(a_large_set_pairs_in_any_order_across_families)
{
	assert_int_equal(across(point_set(1000, 1), point_set(1000, 377)), COMPARE_SAME);
}

TEST(a_large_instance_compares_alike_each_time)
{
	const char *old = point_set(1000, 1);
	struct view *const *views = match_texts(old, replaced(old, "((#2,", "(("))->views;
	struct comparer *comparer = comparer_new(test_arena(), views[OLD], views[NEW], DEFAULT_TOLERANCE);
	step_id set = id_of(views[OLD]->model, 1);

	for (int time = 0; time < 3; time++) {
		struct differences out = { .arena = test_arena(), .limit = 5 };

		assert_int_equal(compare_instances(&out, comparer, set, set, IFC_NO_ATTRIBUTE),
		                 COMPARE_DIFFERENT);
		assert_int_equal(out.list.count, 1);
		assert_int_equal(out.list.items->values[OLD].ref, id_of(views[OLD]->model, 2));
	}
}

TEST(a_cycle_is_as_alike_as_its_members)
{
	const char *cycle = "#1=IFCX(#2,#3);\n#2=IFCY(#3,1.);\n#3=IFCY(#2,2.);\n";
	const char *sets = "#1=IFCGEOMETRICSET((#2,#3));\n#2=IFCY(#3,1.);\n#3=IFCY(#2,1.5);\n";

	assert_int_equal(compared(cycle, replaced(cycle, "1.)", "1.00000001)")), COMPARE_CLOSE);
	assert_int_equal(compared(cycle, replaced(cycle, "1.)", "1.5)")), COMPARE_DIFFERENT);
	assert_int_equal(compared(sets, replaced(sets, "1.)", "1.5)")), COMPARE_DIFFERENT);
}

/* Each link refers to the next twice, so there are 2^length ways down. */
static const char *chain(unsigned length, const char *end)
{
	struct buffer text = { .arena = test_arena() };

	for (unsigned i = 1; i < length; i++)
		buffer_format(&text, "#%u=IFCBOOLEANRESULT(.UNION.,#%u,#%u);\n", i, i + 1, i + 1);
	buffer_format(&text, "#%u=IFCSPHERE($,%s);\n", length, end);
	return buffer_string(&text);
}

TEST(shared_and_deep_graphs_end)
{
	struct differences out = { .arena = test_arena(), .limit = 5 };

	assert_int_equal(compared(chain(200, "1."), chain(200, "1.0001")), COMPARE_CLOSE);
	assert_int_equal(listed(&out, chain(200, "1."), chain(200, "2.")), COMPARE_DIFFERENT);
	assert_int_equal(out.list.count, 1);
	assert_int_equal(compared(chain(20000, "1."), chain(20000, "1.")), COMPARE_SAME);
	assert_int_equal(listed(&out, chain(20000, "1."), chain(20000, "1.0001")), COMPARE_DIFFERENT);
	assert_int_equal(out.list.items[1].kind, DIFFERENCE_UNSEEN);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_measure_has_its_tolerance),
		cmocka_unit_test(directions_have_an_absolute_floor),
		cmocka_unit_test(measures_are_converted_by_each_models_units),
		cmocka_unit_test(a_contexts_precision_may_be_converted_or_not),
		cmocka_unit_test(a_propertys_own_unit_counts),
		cmocka_unit_test(factors_and_map_coordinates_get_no_slack_from_the_length_unit),
		cmocka_unit_test(sets_pair_without_order_and_lists_with),
		cmocka_unit_test(the_differing_leaves_are_listed_with_their_way),
		cmocka_unit_test(a_lost_attachment_is_a_difference_and_a_changed_node_is_not),
		cmocka_unit_test(families_compare_by_what_they_mean),
		cmocka_unit_test(a_large_set_pairs_in_any_order_across_families),
		cmocka_unit_test(a_large_instance_compares_alike_each_time),
		cmocka_unit_test(a_cycle_is_as_alike_as_its_members),
		cmocka_unit_test(shared_and_deep_graphs_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
