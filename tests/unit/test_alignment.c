/* Spirals against their series or a plain numerical integral, and what is placed and swept along them. */
#include "geometry/mesh.h"
#include "support/sketch.h"

#define MICRON 1e-6
#define assert_close(value, within, ...) assert_near(vec_distance(value, VEC(__VA_ARGS__)), 0, within)

static const char *heading_at(double x, double y, double angle)
{
	return entity("IFCAXIS2PLACEMENT2D(%s,%s)", entity("IFCCARTESIANPOINT((%.17e,%.17e))", x, y),
	              entity("IFCDIRECTION((%.17e,%.17e))", cos(angle), sin(angle)));
}

static const char *segment(const char *placement, double start, double length, const char *parent)
{
	return entity("IFCCURVESEGMENT(.CONTINUOUS.,%s,IFCLENGTHMEASURE(%.17e),IFCLENGTHMEASURE(%.17e),%s)",
	              placement, start, length, parent);
}

/* Where a parent curve lies says nothing, so all of them lie askew. */
static const char *parent(const char *class, const char *values)
{
	return entity("%s(%s,%s)", class, heading_at(3, 4, 1), values);
}

static const char *line(void)
{
	return entity("IFCLINE(%s,%s)", point(1, 2, 0), entity("IFCVECTOR(%s,2.)", direction(0, 1, 0)));
}

static const char *layout(const char *segments)
{
	return entity("IFCCOMPOSITECURVE((%s),.F.)", segments);
}

static const char *layout_of(double start, double length, const char *parent_curve)
{
	return layout(segment(heading_at(0, 0, 0), start, length, parent_curve));
}

static const char *point_along(const char *curve, double distance, const char *offsets)
{
	return entity("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(%.17e),%s,%s)", distance, offsets,
	              curve);
}

static const char *position_along(const char *curve, double distance)
{
	return entity("IFCAXIS2PLACEMENTLINEAR(%s,$,$)", point_along(curve, distance, "$,$,$"));
}

static struct transform frame_of(const char *position, const char *cartesian)
{
	const char *placement = entity("IFCLINEARPLACEMENT($,%s,%s)", position, cartesian);
	struct transform world;

	assert_true(geometry_placement(&world, sketch_geometry(), sketch_id(placement)));
	return world;
}

static struct transform frame_along(const char *curve, double distance)
{
	return frame_of(position_along(curve, distance), "$");
}

static const struct shape *whole_shape(const char *item)
{
	const struct shape *shape = sketch_shape(item);

	assert_int_equal(shape->gaps.count, 0);
	return shape;
}

static double volume_of(const char *item)
{
	return mesh_volume(whole_shape(item)->parts.items[0].mesh, 0);
}

TEST(a_clothoid_follows_its_series)
{
	const double a = 120, s = 150, t = s * s / (2 * a * a);
	double x = 0, y = 0, term = s;

	for (int n = 0; n < 20; n++) {
		*(n % 2 ? &y : &x) += (n % 4 < 2 ? term : -term) / (2 * n + 1);
		term *= t / (n + 1);
	}
	sketch_begin("IFC4X3");
	assert_close(frame_along(layout_of(0, s, parent("IFCCLOTHOID", "120.")), s).origin, MICRON, x, y, 0);
	assert_close(frame_along(layout_of(0, s, parent("IFCCLOTHOID", "-120.")), s).x, 1e-9, cos(t), -sin(t),
	             0);
	/* The same stretch, run towards the point of inflection. */
	assert_close(frame_along(layout_of(-s, s, parent("IFCCLOTHOID", "-120.")), s).origin, MICRON,
	             x * cos(t) + y * sin(t), x * sin(t) - y * cos(t), 0);
}

static double cosine_spiral(double s)
{
	return 1 / 200.0 - cos(PI * s / 100) / 250;
}

static double sine_spiral(double s)
{
	return 1 / 900.0 + s / pow(110, 2) - sin(2 * PI * s / 100) / 700;
}

static double second_order_spiral(double s)
{
	return 1 / 800.0 - s / pow(200, 2) + s * s / pow(90, 3);
}

static double third_order_spiral(double s)
{
	return s * s / pow(80, 3) - pow(s, 3) / pow(95, 4);
}

static double seventh_order_spiral(double s)
{
	return 1 / 500.0 + s / pow(300, 2) - s * s / pow(200, 3) + pow(s, 3) / pow(150, 4) +
	       pow(s, 4) / pow(70, 5) - pow(s, 5) / pow(65, 6) + pow(s, 6) / pow(70, 7) -
	       pow(s, 7) / pow(85, 8);
}

TEST(each_spiral_follows_the_integral_of_its_curvature)
{
	static const struct {
		const char *class, *terms;
		double (*curvature)(double);
	} spirals[] = {
		{ "IFCCOSINESPIRAL", "-250.,200.", cosine_spiral },
		{ "IFCSINESPIRAL", "-700.,110.,900.", sine_spiral },
		{ "IFCSECONDORDERPOLYNOMIALSPIRAL", "90.,-200.,800.", second_order_spiral },
		{ "IFCTHIRDORDERPOLYNOMIALSPIRAL", "-95.,80.,$,$", third_order_spiral },
		{ "IFCSEVENTHORDERPOLYNOMIALSPIRAL", "-85.,70.,-65.,70.,150.,-200.,300.,500.",
		  seventh_order_spiral },
	};
	const int steps = 20000;
	const double step = 90.0 / steps;

	sketch_begin("IFC4X3");
	for (size_t i = 0; i < COUNT_OF(spirals); i++) {
		struct transform frame =
		        frame_along(layout_of(0, 100, parent(spirals[i].class, spirals[i].terms)), 90);
		double x = 0, y = 0, angle = 0;

		for (int k = 0; k < steps; k++) {
			double turn = spirals[i].curvature((k + 0.5) * step) * step;

			x += cos(angle + turn / 2) * step;
			y += sin(angle + turn / 2) * step;
			angle += turn;
		}
		assert_close(frame.origin, MICRON, x, y, 0);
		assert_close(frame.x, 1e-8, cos(angle), sin(angle), 0);
	}
}

TEST(a_polynomial_curve_is_measured_by_its_length)
{
	/* That of y = x * x / 200 up to x = 50. */
	const double length = 25 * sqrt(1.25) + 50 * asinh(0.5);

	sketch_begin("IFC4X3");
	assert_close(
	        frame_along(layout_of(0, 80, parent("IFCPOLYNOMIALCURVE", "(0.,1.),(7.,0.,0.005),$")), length)
	                .origin,
	        MICRON, 50, 12.5, 0);
}

/* 100 m along y from (10, 20), and then a quarter of a circle to the right. */
static const char *straight_and_bend(void)
{
	const char *straight = segment(heading_at(10, 20, PI / 2), 5, 100, line());
	const char *bend = segment(heading_at(10, 120, PI / 2), 77, -25 * PI, parent("IFCCIRCLE", "50."));

	return layout(formatted("%s,%s,%s", straight, bend, segment(heading_at(60, 170, 2), 0, 0, line())));
}

TEST(segments_follow_each_other_and_the_ends_go_straight_on)
{
	sketch_begin("IFC4X3");

	const char *curve = straight_and_bend();

	assert_at(frame_along(curve, 40).origin, 10, 60, 0);
	assert_at(frame_along(curve, 40).y, -1, 0, 0);
	assert_at(frame_along(curve, 100 + 12.5 * PI).origin, 60 - 50 * sqrt(0.5), 120 + 50 * sqrt(0.5), 0);
	assert_at(frame_along(curve, 103 + 25 * PI).origin, 63, 170, 0);
	assert_at(frame_along(curve, -2).origin, 10, 18, 0);
	assert_close(whole_shape(curve)->box.max, MICRON, 60, 170, 0);
	assert_true(whole_shape(curve)->chord_error <= GEOMETRY_CHORD_ERROR);
	assert_at(whole_shape(segment(heading_at(6, 7, 0), 0, 0, line()))->box.min, 6, 7, 0);
}

TEST(a_gradient_is_measured_in_plan_and_offsets_lean_with_it)
{
	const double rise = atan(0.75);

	sketch_begin("IFC4X3");

	const char *ramp = segment(heading_at(0, 5, rise), 0, 50, line());
	const char *crest = segment(heading_at(40, 35, rise), 0, -200, parent("IFCCIRCLE", "100."));
	const char *curve = entity("IFCGRADIENTCURVE((%s,%s),.F.,%s,$)", ramp, crest, straight_and_bend());
	const char *beside = entity("IFCAXIS2PLACEMENTLINEAR(%s,$,$)", point_along(curve, 20, "2.,10.,5."));

	assert_close(frame_along(curve, 20).origin, MICRON, 10, 40, 20);
	assert_close(frame_along(curve, 20).x, MICRON, 0, 0.8, 0.6);
	assert_close(frame_along(curve, 100).origin, MICRON, 10, 120, 55);
	assert_close(frame_of(beside, "$").origin, MICRON, 8, 40 - 6 + 4, 20 + 8 + 3);
}

/* Along x, with a cant that grows over 100 m to a lift of 80 mm and a tilt of 0.1 to the left. */
static const char *canted_line(const char *class, const char *terms)
{
	const char *level = axes(VEC(0, 0, 0), VEC(0, 0, 1), VEC(1, 0, 0));
	const char *tilted = axes(VEC(100, 0.08, 0), VEC(0, sin(0.1), cos(0.1)), VEC(1, 0, 0));

	return entity("IFCSEGMENTEDREFERENCECURVE((%s,%s),.F.,%s,$)",
	              segment(level, 0, 100, parent(class, terms)), segment(tilted, 0, 50, line()),
	              layout_of(0, 150, line()));
}

TEST(a_cant_passes_over_as_its_parents_curvature_does)
{
	const double share = (1 - cos(PI / 4)) / 2;

	sketch_begin("IFC4X3");

	const char *linear = canted_line("IFCCLOTHOID", "40.");
	const char *cosine = canted_line("IFCCOSINESPIRAL", "-2500.,2500.");

	assert_close(frame_along(linear, 25).origin, MICRON, 25, 0, 0.02);
	assert_near(frame_along(linear, 25).z.y, sin(0.025), MICRON);
	assert_close(frame_along(cosine, 25).origin, MICRON, 25, 0, 0.08 * share);
	assert_near(frame_along(cosine, 25).z.y, sin(0.1 * share), MICRON);
	assert_close(frame_along(cosine, 130).z, MICRON, 0, sin(0.1), cos(0.1));
}

TEST(an_offset_curve_passes_from_one_offset_to_the_next)
{
	sketch_begin("IFC4X3");

	const char *base = layout_of(0, 100, line());
	const char *curve = entity("IFCOFFSETCURVEBYDISTANCES(%s,(%s,%s),$)", base,
	                           point_along(base, 20, "2.,$,$"), point_along(base, 60, "6.,1.,$"));

	assert_at(frame_along(curve, 5).origin, 5, 2, 0);
	assert_at(frame_along(curve, 30).origin, 30, 3, 0.25);
	assert_close(whole_shape(curve)->box.max, MICRON, 100, 6, 1);
}

TEST(ordinary_curves_carry_placements_by_length_or_by_parameter)
{
	sketch_begin("IFC4X3");

	const char *curve = line_through("0 0, 10 0, 10 30");
	const char *by_parameter =
	        entity("IFCPOINTBYDISTANCEEXPRESSION(IFCPARAMETERVALUE(1.5),$,$,$,%s)", curve);

	assert_at(frame_along(curve, 14).origin, 10, 4, 0);
	assert_at(frame_along(curve, 10).x, 1, 0, 0);
	assert_at(frame_of(entity("IFCAXIS2PLACEMENTLINEAR(%s,$,$)", by_parameter), "$").origin, 10, 15, 0);
	assert_close(frame_along(entity("IFCCIRCLE(%s,2.)", heading_at(0, 0, 0)), 1).origin, 1e-5,
	             2 * cos(0.5), 2 * sin(0.5), 0);
}

TEST(the_cartesian_position_only_settles_the_axes_or_stands_in)
{
	sketch_begin("IFC4X3");

	const char *turned = entity("IFCAXIS2PLACEMENTLINEAR(%s,$,%s)",
	                            point_along(straight_and_bend(), 40, "$,$,$"), direction(0, 1, 0));
	const char *stale = axes(VEC(1, 2, 3), VEC(0, 0, 1), VEC(0, 1, 0));

	assert_at(frame_of(turned, "$").x, -1, 0, 0);
	assert_at(frame_of(turned, stale).x, 0, 1, 0);
	assert_at(frame_of(turned, stale).origin, 10, 60, 0);
	assert_at(frame_of(position_along("#9999", 1), stale).origin, 1, 2, 3);
}

TEST(a_body_whose_place_is_unknown_is_nowhere)
{
	sketch_begin("IFC4X3");

	const char *part = segment(heading_at(0, 0, 0), 0, 9, line());
	const char *looped = entity("IFCGRADIENTCURVE((%s),.F.,%s,$)", part, next_entity(1));
	const char *placement = entity("IFCLINEARPLACEMENT($,%s,$)", position_along(looped, 5));
	const char *wall = product_of("IFCWALL", placement, block_between(VEC(0, 0, 0), VEC(1, 1, 1)));
	const struct shape *body =
	        geometry_body(test_arena(), sketch_geometry(), sketch_id(wall), GEOMETRY_CUT);
	struct transform world;

	assert_false(geometry_placement(&world, sketch_geometry(), sketch_id(placement)));
	assert_true(body->unplaced);
	assert_int_equal(body->parts.count, 0);
}

static const char *sectioned(const char *curve, const char *first, double from, const char *last, double to)
{
	return entity("IFCSECTIONEDSOLIDHORIZONTAL(%s,(%s,%s),(%s,%s))", curve, first, last,
	              position_along(curve, from), position_along(curve, to));
}

TEST(sections_follow_the_bends_between_them)
{
	sketch_begin("IFC4X3");

	const char *left = outline_profile("1 0, 3 0, 3 1, 1 1"), *curve = straight_and_bend();
	const char *solid = sectioned(curve, left, 90, left, 100 + 25 * PI);
	const char *swept = entity("IFCFIXEDREFERENCESWEPTAREASOLID(%s,$,%s,IFCLENGTHMEASURE(90.),$,%s)",
	                           outline_profile("0 -1, 0 -3, 1 -3, 1 -1"), curve, direction(0, 0, 1));

	assert_near(volume_of(solid), 2 * (10 + 26 * PI), 0.01);
	assert_close(whole_shape(solid)->box.min, MICRON, 7, 110, 0);
	assert_int_equal(shape_compare(test_arena(), whole_shape(solid), whole_shape(swept), 0.0005),
	                 SHAPE_EQUAL);
	assert_near(volume_of(sectioned(curve, rectangle_profile(2, 1), 0, rectangle_profile(4, 1), 10)), 30,
	            1e-6);
	assert_near(volume_of(sectioned(curve, outline_profile("0 0, 2 0, 0 1"), 0,
	                                outline_profile("0 0, 1 0, 2 0, 0 1"), 10)),
	            10, 1e-6);
}

TEST(a_corner_is_mitred_whether_a_section_stands_on_it_or_not)
{
	sketch_begin("IFC4X3");

	const char *curve = line_through("0 0 0, 10 0 0, 10 10 0"),
	           *left = outline_profile("0 0, 2 0, 2 1, 0 1");
	const char *three =
	        entity("IFCSECTIONEDSOLIDHORIZONTAL(%s,(%s,%s,%s),(%s,%s,%s))", curve, left, left, left,
	               position_along(curve, 0), position_along(curve, 10), position_along(curve, 20));

	assert_near(volume_of(sectioned(curve, left, 0, left, 20)), 36, 1e-6);
	assert_near(volume_of(three), 36, 1e-6);
}

TEST(a_sectioned_surface_branches_by_its_tags)
{
	sketch_begin("IFC4X3");

	const char *curve = layout_of(0, 100, line());
	const char *narrow = entity("IFCOPENCROSSPROFILEDEF(.CURVE.,$,.T.,(3.),(0.),('axis','edge'),$)");
	const char *wide =
	        entity("IFCOPENCROSSPROFILEDEF(.CURVE.,$,.T.,(3.,2.),(0.,0.),('axis','edge','bay'),$)");
	const char *sloped =
	        entity("IFCOPENCROSSPROFILEDEF(.CURVE.,$,.F.,(5.),(%.17e),$,$)", PI - atan(0.75));
	const char *ends = formatted("%s,%s", position_along(curve, 0), position_along(curve, 10));

	assert_near(shape_area(whole_shape(
	                    entity("IFCSECTIONEDSURFACE(%s,(%s),(%s,%s))", curve, ends, narrow, wide))),
	            40, 1e-6);
	assert_close(box_size(whole_shape(entity("IFCSECTIONEDSURFACE(%s,(%s),(%s,%s))", curve, ends, sloped,
	                                         sloped))
	                              ->box),
	             MICRON, 10, 4, 3);
}

TEST(a_sectioned_spine_passes_through_its_sections)
{
	sketch_begin("IFC4");

	const char *spine =
	        layout(entity("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,%s)", line_through("0 0 0, 0 0 6")));

	assert_near(volume_of(entity("IFCSECTIONEDSPINE(%s,(%s,%s),(%s,%s))", spine, rectangle_profile(1, 1),
	                             rectangle_profile(3, 1), axes_at(0, 0, 0), axes_at(0, 0, 6))),
	            12, 1e-6);
}

TEST(only_a_derived_reference_turns_with_the_cant)
{
	sketch_begin("IFC4X3");

	const char *values = formatted("%s,$,%s,IFCLENGTHMEASURE(110.),IFCLENGTHMEASURE(120.),%s",
	                               outline_profile("0 0, 2 0, 0 -0.001"),
	                               canted_line("IFCCLOTHOID", "40."), direction(0, 0, 1));

	assert_close(whole_shape(entity("IFCFIXEDREFERENCESWEPTAREASOLID(%s)", values))->box.max, MICRON, 120,
	             0.001, 2.08);
	assert_close(whole_shape(entity("IFCDIRECTRIXDERIVEDREFERENCESWEPTAREASOLID(%s)", values))->box.max,
	             MICRON, 120, 2 * sin(0.1), 0.08 + 2 * cos(0.1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_clothoid_follows_its_series),
		cmocka_unit_test(each_spiral_follows_the_integral_of_its_curvature),
		cmocka_unit_test(a_polynomial_curve_is_measured_by_its_length),
		cmocka_unit_test(segments_follow_each_other_and_the_ends_go_straight_on),
		cmocka_unit_test(a_gradient_is_measured_in_plan_and_offsets_lean_with_it),
		cmocka_unit_test(a_cant_passes_over_as_its_parents_curvature_does),
		cmocka_unit_test(an_offset_curve_passes_from_one_offset_to_the_next),
		cmocka_unit_test(ordinary_curves_carry_placements_by_length_or_by_parameter),
		cmocka_unit_test(the_cartesian_position_only_settles_the_axes_or_stands_in),
		cmocka_unit_test(a_body_whose_place_is_unknown_is_nowhere),
		cmocka_unit_test(sections_follow_the_bends_between_them),
		cmocka_unit_test(a_corner_is_mitred_whether_a_section_stands_on_it_or_not),
		cmocka_unit_test(a_sectioned_surface_branches_by_its_tags),
		cmocka_unit_test(a_sectioned_spine_passes_through_its_sections),
		cmocka_unit_test(only_a_derived_reference_turns_with_the_cant),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
