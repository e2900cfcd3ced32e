#include "support/sketch.h"

static struct transform world_of(const char *placement)
{
	struct transform world;

	assert_true(geometry_placement(&world, sketch_geometry(), sketch_id(placement)));
	return world;
}

static bool is_sound(const char *placement)
{
	struct transform world;

	return geometry_placement(&world, sketch_geometry(), sketch_id(placement));
}

TEST(a_turn_gives_back_its_angle_and_axis)
{
	const double angles[] = { 1e-7, 0.3, PI / 2, 2.5, PI - 1e-7, PI };
	const struct vec ways[] = { { 1, 2, 3 }, { 3, -1, 0 }, { 0, 1, 0 } };

	for (size_t i = 0; i < COUNT_OF(angles) * COUNT_OF(ways); i++) {
		struct vec axis = vec_unit(ways[i / COUNT_OF(angles)]), found;
		struct transform turn = transform_turn(VEC(4, 5, 6), axis, angles[i % COUNT_OF(angles)]);

		assert_near(transform_rotation(&turn, &found), angles[i % COUNT_OF(angles)], 1e-12);
		assert_near(vec_distance(found, axis), 0, 1e-8);
		assert_at(transform_point(&turn, VEC(4, 5, 6)), 4, 5, 6);
	}
}

TEST(a_skewed_transform_has_an_inverse)
{
	struct transform skewed = { { 2, 0, 1 }, { 0, -3, 0 }, { 1, 1, 1 }, { 7, 8, 9 } };
	struct transform inverse = transform_invert(&skewed), both = transform_compose(&inverse, &skewed);

	assert_near(transform_deviation(&both, &TRANSFORM_IDENTITY, (struct box){ .max = { 9, 9, 9 } }), 0,
	            1e-12);
}

TEST(local_placements_nest)
{
	const char *outer, *inner;
	struct transform step;

	sketch_begin("IFC2X3");
	outer = placed("$", axes(VEC(10, 0, 0), VEC(0, 0, 2), VEC(0, 1, 1)));
	inner = placed(outer, axes_at(1, 2, 3));
	assert_at(world_of(inner).origin, 8, 1, 3);
	assert_at(world_of(inner).x, 0, 1, 0);
	assert_true(geometry_placement_step(&step, sketch_geometry(), sketch_id(inner)));
	assert_at(step.origin, 1, 2, 3);
	assert_int_equal(geometry_placement_parent(sketch_geometry(), sketch_id(inner)), sketch_id(outer));
}

TEST(a_long_chain_needs_no_stack)
{
	const char *step, *placement = "$";

	sketch_begin("IFC4");
	step = axes_at(1, 0, 0);
	for (int i = 0; i < 100000; i++)
		placement = placed(placement, step);
	assert_at(world_of(placement).origin, 100000, 0, 0);
}

TEST(what_hangs_on_a_cycle_or_on_nothing_is_unsound)
{
	const char *step, *looped, *child, *orphan;

	sketch_begin("IFC4");
	step = axes_at(1, 0, 0);
	looped = placed(next_entity(2), step);
	child = placed(placed(looped, step), step);
	orphan = placed("#999", step);
	assert_false(is_sound(looped));
	assert_false(is_sound(child));
	assert_false(is_sound(orphan));
	assert_false(is_sound(placed("$", point(0, 0, 0))));
	assert_int_equal(sketch_shape(product_of("IFCWALL", child, block_between(VEC(0, 0, 0), VEC(1, 1, 1))))
	                         ->gaps.count,
	                 1);
}

TEST(a_grid_placement_stands_where_the_offset_axes_cross)
{
	const char *u, *v, *ring, *crossing, *on_ring;

	sketch_begin("IFC4");
	u = entity("IFCGRIDAXIS('A',%s,.T.)", line_through("0 4, 1 4"));
	v = entity("IFCGRIDAXIS('1',%s,.F.)", line_through("3 0, 3 10"));
	ring = entity("IFCGRIDAXIS('R',%s,.T.)", entity("IFCCIRCLE(%s,5.)", axes_at(0, 0, 0)));
	entity("IFCGRID('%022d',$,$,$,$,%s,$,(%s,%s),(%s),$,$)", 1, placed("$", axes_at(100, 0, 0)), u, ring,
	       v);
	crossing = entity("IFCVIRTUALGRIDINTERSECTION((%s,%s),(0.5,0.25,2.))", u, v);
	on_ring = entity("IFCVIRTUALGRIDINTERSECTION((%s,%s),(0.,0.))", ring, v);
	assert_at(world_of(entity("IFCGRIDPLACEMENT(%s,$)", crossing)).origin, 103.25, 4.5, 2);
	assert_at(world_of(entity("IFCGRIDPLACEMENT(%s,%s)", crossing, direction(0, 1, 0))).x, 0, 1, 0);
	assert_near(world_of(entity("IFCGRIDPLACEMENT(%s,%s)", crossing, on_ring)).x.y, -2 / sqrt(5), 1e-4);
	assert_near(world_of(entity("IFCGRIDPLACEMENT(%s,$)", on_ring)).origin.y, 4, 1e-5);
}

TEST(a_linear_placement_needs_its_cartesian_position)
{
	const char *parent;

	sketch_begin("IFC4X3_ADD2");
	parent = placed("$", axes_at(0, 0, 5));
	assert_at(world_of(entity("IFCLINEARPLACEMENT(%s,$,%s)", parent, axes_at(1, 2, 3))).origin, 1, 2, 8);
	assert_false(is_sound(entity("IFCLINEARPLACEMENT(%s,%s,$)", parent, axes_at(1, 2, 3))));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_turn_gives_back_its_angle_and_axis),
		cmocka_unit_test(a_skewed_transform_has_an_inverse),
		cmocka_unit_test(local_placements_nest),
		cmocka_unit_test(a_long_chain_needs_no_stack),
		cmocka_unit_test(what_hangs_on_a_cycle_or_on_nothing_is_unsound),
		cmocka_unit_test(a_grid_placement_stands_where_the_offset_axes_cross),
		cmocka_unit_test(a_linear_placement_needs_its_cartesian_position),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
