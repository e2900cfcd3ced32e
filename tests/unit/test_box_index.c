#include "geometry/box_index.h"
#include "support/support.h"

#define COUNT 500

static struct box random_box(uint64_t *seed)
{
	struct box box;

	box.min.x = random_below(seed, 20);
	box.min.y = random_below(seed, 20);
	box.min.z = random_below(seed, 3);
	box.max = vec_step(box.min, VEC(1, 2, 1), random_below(seed, 4));
	return box;
}

TEST(searches_agree_with_a_scan)
{
	struct box boxes[COUNT];
	uint32_t found[COUNT];
	struct box_index *index;
	uint64_t seed = 1;

	for (int i = 0; i < COUNT; i++)
		boxes[i] = i % 50 ? random_box(&seed) : BOX_EMPTY;
	index = box_index_new(test_arena(), boxes, COUNT);
	for (int round = 0; round < COUNT / 2; round++) {
		struct box box = random_box(&seed);
		size_t overlapping = 0, alike = 0, nearer = 0;

		assert_int_equal(box_index_nearest(found, 3, index, box), 3);
		assert_true(box_difference(box, boxes[found[0]]) <= box_difference(box, boxes[found[1]]));
		for (int i = 0; i < COUNT; i++) {
			overlapping += box_overlaps(box, boxes[i]);
			alike += box_difference(box, boxes[i]) <= 2;
			nearer += box_difference(box, boxes[i]) < box_difference(box, boxes[found[2]]);
		}
		assert_true(nearer < 3);
		assert_int_equal(box_index_overlapping(found, COUNT, index, box), overlapping);
		assert_int_equal(box_index_alike(found, COUNT, index, box, 2), alike);
		box_index_remove(index, 2 * round);
		boxes[2 * round] = BOX_EMPTY;
	}
}

static double rank_alike(const struct box_search *search, const struct box *box)
{
	return search->limit * box->min.x;
}

static void stop(struct box_search *search, uint32_t which)
{
	assert_int_not_equal(which, NONE);
	search->limit = -1;
}

TEST(coincident_boxes_are_taken_one_by_one_in_few_steps)
{
	const size_t count = 100000;
	struct box *boxes = ARENA_ARRAY(test_arena(), struct box, count);
	struct box_index *index = box_index_new(test_arena(), boxes, count);
	uint32_t found[2];

	for (size_t left = count; left; left--) {
		struct box_search search = { rank_alike, stop, 0, 0 };

		box_index_search(index, &search);
		assert_in_range(search.steps, 1, 40);
		assert_int_equal(box_index_nearest(found, 2, index, boxes[0]), left > 1 ? 2 : 1);
		box_index_remove(index, found[0]);
	}
	assert_int_equal(box_index_alike(found, 2, index, boxes[0], 1), 0);
	assert_int_equal(box_index_alike(found, 2, box_index_new(test_arena(), NULL, 0), boxes[0], 1), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(searches_agree_with_a_scan),
		cmocka_unit_test(coincident_boxes_are_taken_one_by_one_in_few_steps),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
