/* Blocks on a small lattice share faces, edges and corners all the time, and their cells can be counted. */
#include "geometry/mesh.h"
#include "support/sketch.h"

#define SIDE 4
#define ROUNDS 300

struct solid {
	const char *item;
	bool cells[SIDE + 2][SIDE + 2][SIDE + 2]; /* with an empty rim */
};

#define EACH_CELL(x, y, z)                                                                                   \
	for (int x = 0; x <= SIDE; x++)                                                                      \
		for (int y = 0; y <= SIDE; y++)                                                              \
			for (int z = 0; z <= SIDE; z++)

static const char *block_in(const struct transform *frame, struct vec corner, struct vec size)
{
	return entity("IFCBLOCK(%s,%f,%f,%f)", axes(transform_point(frame, corner), frame->z, frame->x),
	              size.x, size.y, size.z);
}

static struct solid random_block(uint64_t *seed, const struct transform *frame)
{
	struct solid solid = { 0 };
	int low[3], size[3];

	for (int i = 0; i < 3; i++) {
		size[i] = 1 + random_below(seed, SIDE);
		low[i] = 1 + random_below(seed, SIDE + 1 - size[i]);
	}
	EACH_CELL(x, y, z)
	if (x < size[0] && y < size[1] && z < size[2])
		solid.cells[low[0] + x][low[1] + y][low[2] + z] = true;
	solid.item = block_in(frame, VEC(low[0], low[1], low[2]), VEC(size[0], size[1], size[2]));
	return solid;
}

static struct solid random_solid(uint64_t *seed, const struct transform *frame, int depth)
{
	static const char *const operations[] = { "DIFFERENCE", "UNION", "INTERSECTION" };
	struct solid a, b;
	uint32_t operation = random_below(seed, 5) / 2;

	if (depth == 0)
		return random_block(seed, frame);
	a = random_solid(seed, frame, depth - 1);
	b = random_solid(seed, frame, random_below(seed, depth));
	EACH_CELL(x, y, z)
	a.cells[x][y][z] = operation == 1 ? a.cells[x][y][z] || b.cells[x][y][z]
	                                  : a.cells[x][y][z] && b.cells[x][y][z] == (operation == 2);
	a.item = boolean_of(operations[operation], a.item, b.item);
	return a;
}

static struct transform random_frame(uint64_t *seed)
{
	if (random_below(seed, 3) == 0)
		return TRANSFORM_IDENTITY;
	return transform_turn(VEC(100, 0, 0), vec_unit(VEC(1, 2, 3)), random_below(seed, 1000) / 100.0);
}

TEST(booleans_agree_with_counting_cells)
{
	for (uint64_t round = 1; round <= ROUNDS; round++) {
		uint64_t seed = round;
		struct transform frame = random_frame(&seed);
		const struct shape *shape;
		struct solid solid;
		int area = 0, volume = 0;

		sketch_begin("IFC4");
		solid = random_solid(&seed, &frame, 4);
		shape = sketch_shape(solid.item);
		EACH_CELL(x, y, z)
		{
			bool full = solid.cells[x][y][z];

			volume += full;
			area += (full != solid.cells[x + 1][y][z]) + (full != solid.cells[x][y + 1][z]) +
			        (full != solid.cells[x][y][z + 1]);
		}
		assert_int_equal(shape->gaps.count, 0);
		assert_near(shape_area(shape), area, 1e-5);
		assert_near(shape->parts.count ? mesh_volume(shape->parts.items[0].mesh, 0) : 0, volume,
		            1e-5);
	}
}

TEST(solids_are_equal_just_when_their_cells_are)
{
	int equal = 0;

	for (uint64_t round = 1; round <= ROUNDS; round++) {
		uint64_t seed = round;
		struct transform frame = random_frame(&seed);
		struct solid solid, more;
		const char *joined;
		bool adds = false;

		sketch_begin("IFC4");
		solid = random_solid(&seed, &frame, 3);
		more = random_solid(&seed, &frame, 1);
		EACH_CELL(x, y, z)
		adds |= more.cells[x][y][z] && !solid.cells[x][y][z];
		joined = boolean_of("UNION", more.item, solid.item);
		assert_int_equal(
		        shape_compare(test_arena(), sketch_shape(solid.item), sketch_shape(joined), 0.0005),
		        adds ? SHAPE_DIFFERENT : SHAPE_EQUAL);
		equal += !adds;
	}
	assert_in_range(equal, ROUNDS / 10, ROUNDS / 2);
}

/* Stars with corners on a lattice: concave, with straight corners, and from 3 to 200 of them. */
TEST(a_face_keeps_its_area)
{
	for (uint64_t round = 3; round < 200; round++) {
		struct buffer corners = { .arena = test_arena() };
		struct vec first = { 0 }, last = { 0 };
		uint64_t seed = round;
		double area = 0;
		const char *face;

		sketch_begin("IFC4");
		for (uint64_t i = 0; i <= round; i++) {
			double radius = 100 + 50 * random_below(&seed, 3), angle = 2 * PI * i / round;
			struct vec at = i < round
			                        ? VEC(rint(radius * cos(angle)), rint(radius * sin(angle)), 0)
			                        : first;

			first = i ? first : at;
			area += vec_cross(last, at).z / 2;
			last = at;
			buffer_format(&corners, ",%g %g", at.x, at.y);
		}
		face = entity("IFCCURVEBOUNDEDPLANE(%s,%s,(%s))",
		              entity("IFCPLANE(%s)", axes(VEC(1, 2, 3), VEC(3, 2, 1), VEC(0, 1, 0))),
		              line_through(buffer_string(&corners) + 1),
		              round % 2 ? "" : line_through("0 0, 9 0, 0 8, 0 0"));
		assert_near(shape_area(sketch_shape(face)), area - (round % 2 ? 0 : 36), 1e-5);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(booleans_agree_with_counting_cells),
		cmocka_unit_test(solids_are_equal_just_when_their_cells_are),
		cmocka_unit_test(a_face_keeps_its_area),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
