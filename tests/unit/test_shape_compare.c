#include "support/sketch.h"

#define TOLERANCE 0.0005

/* In both orders, which must agree. */
static enum shape_verdict verdict_on(const char *one, const char *other)
{
	const struct shape *a = sketch_shape(one), *b = sketch_shape(other);
	enum shape_verdict verdict = shape_compare(test_arena(), a, b, TOLERANCE);

	assert_int_equal(shape_compare(test_arena(), b, a, TOLERANCE), verdict);
	return verdict;
}

#define assert_same(one, other) assert_int_equal(verdict_on(one, other), SHAPE_EQUAL)
#define assert_changed(one, other) assert_int_equal(verdict_on(one, other), SHAPE_DIFFERENT)

static const char *wall(void)
{
	return block_between(VEC(0, 0, 0), VEC(20, 0.2, 3));
}

static const char *without(const char *solid, const char *cut)
{
	return boolean_of("DIFFERENCE", solid, cut);
}

static const char *column(double radius, double turn)
{
	return extrusion(circle_profile(radius),
	                 axes(VEC(0, 0, 0), VEC(0, 0, 1), VEC(cos(turn), sin(turn), 0)), 3);
}

static const char *polygon(double radius, int sides)
{
	const char *corners = "";

	for (int i = 0; i < sides; i++)
		corners = formatted("%s,%.9f %.9f", corners, radius * cos(2 * PI * i / sides + 0.1),
		                    radius * sin(2 * PI * i / sides + 0.1));
	return corners + 1;
}

static const char *prism(double radius, int sides)
{
	return extrusion(outline_profile(polygon(radius, sides)), "$", 3);
}

TEST(the_way_a_body_is_written_does_not_matter)
{
	const char *sideways;

	sketch_begin("IFC4");
	sideways = axes(VEC(0, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
	assert_same(wall(), extrusion(outline_profile("0 0, 0 3, 0.2 3, 0.2 1.7, 0.2 0"), sideways, 20));
	assert_same(wall(),
	            extrusion(outline_profile("0.0002 0, 0 3, 0.2 3.0002, 0.2 0"), sideways, 20.0003));
	assert_same(wall(), without(block_between(VEC(0, 0, 0), VEC(20, 0.2, 5)),
	                            block_between(VEC(-1, -1, 3), VEC(21, 1, 6))));
	assert_same(body_of(""), body_of(""));
	assert_changed(wall(), body_of(""));
}

TEST(a_millimetre_is_a_change_wherever_it_is)
{
	const char *far;

	sketch_begin("IFC4");
	far = placed("$", axes_at(5e5, 6e6, 0));
	assert_changed(product_of("IFCWALL", far, wall()),
	               product_of("IFCWALL", placed(far, axes_at(0.001, 0, 0)), wall()));
	assert_same(product_of("IFCWALL", far, wall()),
	            product_of("IFCWALL", far,
	                       extrusion(rectangle_profile(20, 0.2), axes_at(10.0004, 0.1, 0), 3)));
	assert_changed(without(wall(), block_between(VEC(5, 0, 1), VEC(6, 1, 2))),
	               without(wall(), block_between(VEC(5.001, 0, 1), VEC(6, 1, 2))));
}

TEST(a_small_hole_notch_or_void_is_a_change)
{
	const char *plane, *rim;

	sketch_begin("IFC4");
	assert_changed(wall(), without(wall(), block_between(VEC(7.3, -1, 1.1), VEC(7.302, 1, 1.102))));
	assert_changed(wall(), without(wall(), block_between(VEC(7.3, 0, 1.1), VEC(7.302, 0.001, 1.102))));
	assert_changed(wall(), without(wall(), block_between(VEC(7.3, 0.1, 1.1), VEC(7.302, 0.102, 1.102))));
	/* In a sheet, every corner of the hole lies on the whole sheet. */
	plane = entity("IFCPLANE(%s)", axes_at(0, 0, 0));
	rim = line_through("0 0, 50 0, 50 30, 0 30, 0 0");
	assert_changed(entity("IFCCURVEBOUNDEDPLANE(%s,%s,())", plane, rim),
	               entity("IFCCURVEBOUNDEDPLANE(%s,%s,(%s))", plane, rim,
	                      line_through("7 3, 7.002 3, 7.002 3.002, 7 3.002, 7 3")));
}

TEST(the_chord_error_hides_no_change_of_radius)
{
	const double radii[] = { 0.004, 0.12, 0.9, 15 };

	sketch_begin("IFC4");
	for (size_t i = 0; i < COUNT_OF(radii); i++) {
		assert_same(column(radii[i], 0), column(radii[i] + 0.0003, 0.1));
		assert_changed(column(radii[i], 0), column(radii[i] + 0.0006, 0));
		assert_changed(column(radii[i], 0), column(radii[i] + 0.0006, 0.1));
	}
	assert_same(column(1, 0.1), entity("IFCRIGHTCIRCULARCYLINDER(%s,3.,1.)", axes_at(0, 0, 0)));
	assert_same(entity("IFCSPHERE(%s,0.1)", axes_at(0, 0, 0)),
	            entity("IFCSPHERE(%s,0.1)", axes(VEC(0, 0, 0), VEC(1, 2, 3), VEC(1, 0, 0))));
}

TEST(facets_stand_for_a_curve_if_their_corners_are_on_it)
{
	const char *ring;

	sketch_begin("IFC4");
	assert_same(column(0.2, 0), prism(0.2, 16));
	assert_same(column(0.02, 0), prism(0.02, 12));
	assert_changed(column(0.02, 0), prism(0.02, 6));
	assert_changed(column(2, 0), prism(2, 16));
	assert_changed(column(0.2, 0), prism(0.201, 32));
	assert_changed(column(0.2, 0), prism(0.199, 32));
	assert_changed(prism(0.2, 16), prism(0.2, 32));
	assert_changed(column(0.2, 0), extrusion(outline_profile(polygon(0.2, 16)), "$", 3.001));
	assert_changed(column(0.2, 0),
	               without(prism(0.2, 32), block_between(VEC(0.197, -0.01, 1), VEC(1, 0.01, 1.1))));
	ring = entity("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,%s,(%s))", line_through(polygon(0.2, 20)),
	              line_through(polygon(0.15, 17)));
	assert_same(extrusion(entity("IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,0.2,0.05)"), "$", 3),
	            extrusion(ring, "$", 3));
}

static const char *two_layers(double joint)
{
	return body_of(formatted("%s,%s", block_between(VEC(0, 0, 0), VEC(20, joint, 3)),
	                         block_between(VEC(0, joint, 0), VEC(20, 0.2, 3))));
}

TEST(solids_that_touch_are_one_but_their_joint_may_not_move)
{
	sketch_begin("IFC4");
	assert_same(wall(), two_layers(0.05));
	assert_changed(two_layers(0.05), two_layers(0.06));
	assert_changed(wall(), body_of(formatted("%s,%s", wall(),
	                                         block_between(VEC(1, 0.1, 1), VEC(1.01, 0.11, 1.01)))));
}

TEST(curves_are_compared_too)
{
	sketch_begin("IFC4");
	assert_same(line_through("0 0, 10 0, 10 5"), line_through("10 5, 10 0, 3 0.0002, 0 0"));
	assert_changed(line_through("0 0, 10 0, 10 5"), line_through("10 5, 10 0, 3 0.001, 0 0"));
	assert_changed(line_through("0 0, 10 0"),
	               body_of(formatted("%s,%s", line_through("0 0, 3 0"), line_through("3.002 0, 10 0"))));
	assert_changed(wall(), body_of(formatted("%s,%s", wall(), line_through("0 0, 20 0"))));
	assert_changed(point(0, 0, 0), point(0.001, 0, 0));
}

TEST(what_is_not_meshed_is_never_equal)
{
	const char *partly;

	sketch_begin("IFC4");
	partly = body_of(formatted("%s,%s", wall(), entity("IFCSECTIONEDSPINE($,(),())")));
	assert_int_equal(verdict_on(partly, partly), SHAPE_UNKNOWN);
	assert_int_equal(verdict_on(partly, wall()), SHAPE_UNKNOWN);
}

static enum shape_verdict motion_of(struct transform *out, const char *from, const char *to)
{
	return shape_motion(out, test_arena(), sketch_shape(from), sketch_shape(to), TOLERANCE);
}

TEST(a_move_baked_into_the_coordinates_is_found)
{
	const char *bracket, *turned;
	struct transform motion;
	struct vec axis;

	sketch_begin("IFC4");
	assert_int_equal(
	        motion_of(&motion, wall(), extrusion(rectangle_profile(20, 0.2), axes_at(11, 2.1, 3), 3)),
	        SHAPE_EQUAL);
	assert_at(motion.origin, 1, 2, 3);
	assert_true(transform_rotation(&motion, NULL) == 0);
	/* Of the four turns that fit a box, the least. */
	turned = extrusion(rectangle_profile(20, 0.2),
	                   axes(VEC(5, 5, 0), VEC(0, 0, 1), VEC(cos(2.8), sin(2.8), 0)), 3);
	assert_int_equal(motion_of(&motion, wall(), turned), SHAPE_EQUAL);
	assert_near(transform_rotation(&motion, &axis), PI - 2.8, 1e-9);
	assert_at(axis, 0, 0, -1);
	bracket = outline_profile("0 0, 3 0, 3 1, 1 1, 1 2, 0 2");
	turned = extrusion(bracket, axes(VEC(7, 8, 9), VEC(1, 1, 1), VEC(1, -1, 0)), 1);
	assert_int_equal(motion_of(&motion, extrusion(bracket, "$", 1), turned), SHAPE_EQUAL);
	assert_at(motion.origin, 7, 8, 9);
	assert_int_equal(motion_of(&motion, extrusion(bracket, "$", 1.002), turned), SHAPE_DIFFERENT);
	assert_int_equal(motion_of(&motion, line_through("0 0, 5 0"), line_through("1 1, 5 4")), SHAPE_EQUAL);
	assert_near(transform_rotation(&motion, NULL), atan2(3, 4), 1e-9);
}

TEST(a_mirror_image_is_no_move)
{
	struct transform motion;

	sketch_begin("IFC4");
	assert_int_equal(motion_of(&motion, line_through("0 0 0, 1 0 0, 1 2 0, 1 2 3"),
	                           line_through("0 0 0, 1 0 0, 1 2 0, 1 2 -3")),
	                 SHAPE_DIFFERENT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_way_a_body_is_written_does_not_matter),
		cmocka_unit_test(a_millimetre_is_a_change_wherever_it_is),
		cmocka_unit_test(a_small_hole_notch_or_void_is_a_change),
		cmocka_unit_test(the_chord_error_hides_no_change_of_radius),
		cmocka_unit_test(facets_stand_for_a_curve_if_their_corners_are_on_it),
		cmocka_unit_test(solids_that_touch_are_one_but_their_joint_may_not_move),
		cmocka_unit_test(curves_are_compared_too),
		cmocka_unit_test(what_is_not_meshed_is_never_equal),
		cmocka_unit_test(a_move_baked_into_the_coordinates_is_found),
		cmocka_unit_test(a_mirror_image_is_no_move),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
