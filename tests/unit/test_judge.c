#include "compare/judge.h"
#include "support/matching.h"

/* Instances of the sample house. */
enum {
	UP = 79,
	COLUMN = 420,
	COLUMN_PROFILE = 412,
	COLUMN_SOLID = 413,
	COLUMN_STYLE = 414,
	COLUMN_AXES = 417,
	COLUMN_PLACEMENT = 418,
	DOOR_TYPE = 86,
	DOOR_PROFILE = 78,
	WINDOW_TYPE = 107,
	WINDOW_FRAME_STYLE = 101,
	WINDOW_GLASS_STYLE = 102,
	COLUMN_LAYER = 886,
};

/* The worst verdict on the facets of the old #name. */
static enum likeness verdict(const char *old, const char *new, unsigned name)
{
	struct match *match = match_texts(old, new);
	struct judge *judge =
	        judge_new(test_arena(), match->views[OLD], match->views[NEW], DEFAULT_TOLERANCE);
	uint32_t node = node_of(match->views[OLD], name);
	struct facets lists[VERSIONS] = { facets_of(test_arena(), match->views[OLD], node),
		                          facets_of(test_arena(), match->views[NEW],
		                                    match->partners[OLD][node]) };
	const struct facet *pair[VERSIONS];
	enum likeness worst = LIKE_SAME;

	while (facets_next(pair, lists, VERSIONS)) {
		enum likeness likeness = judge_facets(judge, pair[OLD], pair[NEW]);

		worst = likeness > worst ? likeness : worst;
	}
	return worst;
}

static const char *house(void)
{
	return fixture("house.ifc");
}

static enum likeness of_column(const char *new)
{
	return verdict(house(), new, COLUMN);
}

static const char *with_line(const char *text, unsigned name, const char *line)
{
	return replaced(text, instance_line(text, name), formatted("#%u=%s", name, line));
}

TEST(a_facet_is_the_same_close_or_different)
{
	assert_int_equal(of_column(renumbered(house(), 1)), LIKE_SAME);
	assert_int_equal(of_column(with_attribute(house(), COLUMN_SOLID, 3, "2800.2")), LIKE_CLOSE);
	assert_int_equal(of_column(with_attribute(house(), COLUMN_SOLID, 3, "2802.")), LIKE_DIFFERENT);
	assert_int_equal(of_column(with_attribute(house(), COLUMN, 3, "'new'")), LIKE_DIFFERENT);
}

static const char *with_polygon(const char *text, unsigned profile, double x, double y)
{
	return with_line(
	        text, profile,
	        formatted("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2000);\n#2000=IFCINDEXEDPOLYCURVE(#2001,$,$"
	                  ");\n"
	                  "#2001=IFCCARTESIANPOINTLIST2D(((%f,%f),(%f,%f),(%f,%f),(%f,%f),(%f,%f)));",
	                  -x, -y, x, -y, x, y, -x, y, -x, -y));
}

TEST(a_shape_in_another_form_is_rewritten)
{
	assert_int_equal(of_column(with_polygon(house(), COLUMN_PROFILE, 100, 100)), LIKE_REWRITTEN);
	assert_int_equal(of_column(with_polygon(house(), COLUMN_PROFILE, 100, 102)), LIKE_DIFFERENT);
}

TEST(a_rewritten_shape_must_keep_its_styles_and_layers)
{
	const char *rewritten = with_polygon(house(), COLUMN_PROFILE, 100, 100);

	assert_int_equal(of_column(with_attribute(rewritten, COLUMN_STYLE, 1, "(#14)")), LIKE_DIFFERENT);
	assert_int_equal(of_column(without_instance(rewritten, COLUMN_STYLE)), LIKE_DIFFERENT);
	assert_int_equal(of_column(with_attribute(rewritten, COLUMN_LAYER, 2, "(#429)")), LIKE_DIFFERENT);
}

TEST(items_that_swap_their_styles_differ)
{
	const char *swapped = with_attribute(house(), WINDOW_FRAME_STYLE, 1, "(#29)");

	swapped = with_attribute(swapped, WINDOW_GLASS_STYLE, 1, "(#23)");
	assert_int_equal(verdict(house(), swapped, WINDOW_TYPE), LIKE_DIFFERENT);
}

TEST(a_types_maps_are_judged_as_shapes)
{
	const char *centred = with_attribute(house(), DOOR_PROFILE, 2, "$");

	assert_int_equal(verdict(centred, with_polygon(centred, DOOR_PROFILE, 450, 25), DOOR_TYPE),
	                 LIKE_REWRITTEN);
	assert_int_equal(verdict(centred, with_polygon(centred, DOOR_PROFILE, 400, 25), DOOR_TYPE),
	                 LIKE_DIFFERENT);
}

TEST(a_placement_counts_by_its_transform_on_its_owner)
{
	const char *in_two_steps =
	        with_line(house(), COLUMN_PLACEMENT,
	                  "IFCLOCALPLACEMENT(#2000,#8);\n#2000=IFCLOCALPLACEMENT(#53,#417);");

	assert_int_equal(of_column(with_attribute(house(), COLUMN_AXES, 1, formatted("#%d", UP))),
	                 LIKE_REWRITTEN);
	assert_int_equal(of_column(in_two_steps), LIKE_REWRITTEN);
	assert_int_equal(of_column(with_attribute(house(), COLUMN_AXES, 2, "#206")), LIKE_DIFFERENT);
	assert_int_equal(of_column(with_attribute(house(), COLUMN_PLACEMENT, 0, "#49")), LIKE_DIFFERENT);
	assert_int_equal(of_column(replaced(house(), "(3200.,-1800.,0.)", "(3200.3,-1800.,0.)")), LIKE_CLOSE);
}

TEST(a_shared_placement_is_no_other_parent)
{
	const char *noisy = replaced(house(), "(3200.,-1800.,0.)", "(3200.3,-1800.,0.)");

	for (int i = 0; i < 8; i++)
		assert_int_equal(
		        of_column(with_instances(
		                noisy,
		                formatted("#2000=IFCBEAM('000000000000000000000%d',$,$,$,$,#53,$,$,$);\n",
		                          i))),
		        LIKE_CLOSE);
}

#define TASKS                                                                                                \
	"#1=IFCTASK('0000000000000000000001',$,'all',$,$,$,$,$,$,.F.,$,$,$);\n"                              \
	"#2=IFCTASK('0000000000000000000002',$,'a',$,$,$,$,$,$,.F.,$,$,$);\n"                                \
	"#3=IFCTASK('0000000000000000000003',$,'b',$,$,$,$,$,$,.F.,$,$,$);\n"                                \
	"#4=IFCTASK('0000000000000000000004',$,'c',$,$,$,$,$,$,.F.,$,$,$);\n"                                \
	"#5=IFCRELNESTS('0000000000000000000005',$,$,$,#1,(#2,#3));\n"

TEST(an_order_changes_only_among_the_members_that_stay)
{
	assert_int_equal(verdict(TASKS, replaced(TASKS, "#2,#3", "#2,#4,#3"), 1), LIKE_SAME);
	assert_int_equal(verdict(TASKS, replaced(TASKS, "#2,#3", "#3,#4,#2"), 1), LIKE_DIFFERENT);
}

#define BOUNDARY                                                                                             \
	"#1=IFCSPACE('0000000000000000000001',$,'S',$,$,$,$,$,$,$,$);\n"                                     \
	"#2=IFCWALL('0000000000000000000002',$,'W',$,$,$,$,$,$);\n"                                          \
	"#3=IFCRELSPACEBOUNDARY('0000000000000000000003',$,'old',$,#1,#2,#4,.PHYSICAL.,.INTERNAL.);\n"       \
	"#4=IFCCONNECTIONCURVEGEOMETRY(#5,$);\n#5=IFCPOLYLINE((#6,#7));\n"                                   \
	"#6=IFCCARTESIANPOINT((0.,0.));\n#7=IFCCARTESIANPOINT((4.,0.));\n"

TEST(a_relationships_name_is_content_and_its_geometry_a_shape)
{
	const char *divided = replaced(BOUNDARY, "(#6,#7));", "(#6,#8,#7));\n#8=IFCCARTESIANPOINT((1.,0.));");

	assert_int_equal(verdict(BOUNDARY, replaced(BOUNDARY, "'old'", "'new'"), 2), LIKE_DIFFERENT);
	assert_int_equal(verdict(BOUNDARY, replaced(BOUNDARY, "PHYSICAL", "VIRTUAL"), 2), LIKE_DIFFERENT);
	assert_int_equal(verdict(BOUNDARY, divided, 2), LIKE_REWRITTEN);
	assert_int_equal(verdict(BOUNDARY, replaced(divided, "(1.,0.)", "(1.,0.1)"), 2), LIKE_DIFFERENT);
}

TEST(another_family_says_the_same_in_its_own_way)
{
	const char *old =
	        step_text("IFC2X3", "#1=IFCWALLSTANDARDCASE('0000000000000000000001',$,'W',$,$,$,$,$);\n");
	const char *new = "#1=IFCWALL('0000000000000000000001',$,'W',$,$,$,$,$,.NOTDEFINED.);\n";

	assert_int_equal(verdict(old, new, 1), LIKE_SAME);
	assert_int_equal(verdict(old, replaced(new, "NOTDEFINED", "SHEAR"), 1), LIKE_DIFFERENT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_facet_is_the_same_close_or_different),
		cmocka_unit_test(a_shape_in_another_form_is_rewritten),
		cmocka_unit_test(a_rewritten_shape_must_keep_its_styles_and_layers),
		cmocka_unit_test(items_that_swap_their_styles_differ),
		cmocka_unit_test(a_types_maps_are_judged_as_shapes),
		cmocka_unit_test(a_placement_counts_by_its_transform_on_its_owner),
		cmocka_unit_test(a_shared_placement_is_no_other_parent),
		cmocka_unit_test(an_order_changes_only_among_the_members_that_stay),
		cmocka_unit_test(a_relationships_name_is_content_and_its_geometry_a_shape),
		cmocka_unit_test(another_family_says_the_same_in_its_own_way),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
