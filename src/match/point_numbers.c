#include "match/point_numbers.h"

/* In tolerances. Most points are then far enough from every wall to need only their own cell searched. */
#define CELL_SIZE 16
#define LEAST_TOLERANCE 1e-7
/* Keeps the numbers of the cells within their type. */
#define FARTHEST 1e11

struct point_numbers point_numbers_new(struct arena *arena, double tolerance)
{
	return (struct point_numbers){ .tolerance = greater(tolerance, LEAST_TOLERANCE),
		                       .first_by_cell = { .arena = arena } };
}

static int64_t cell_of(const struct point_numbers *numbers, double coordinate)
{
	return (int64_t)floor(coordinate / (numbers->tolerance * CELL_SIZE) + 0.5);
}

static struct digest cell_key(int64_t x, int64_t y, int64_t z)
{
	return digest_chain((struct digest){ (uint64_t)x, (uint64_t)y }, (struct digest){ (uint64_t)z, 0 });
}

static void search_cell(const struct point_numbers *numbers, struct digest cell, struct vec point,
                        uint32_t *nearest, double *distance)
{
	for (uint32_t i = table_get(&numbers->first_by_cell, cell); i != NONE;
	     i = numbers->list.items[i].next) {
		double gap = vec_distance(numbers->list.items[i].point, point);

		if (gap <= *distance) {
			*nearest = i;
			*distance = gap;
		}
	}
}

uint32_t point_number(struct point_numbers *numbers, struct vec point)
{
	double reach = numbers->tolerance, distance = reach;
	uint32_t nearest = NONE;

	if (!(vec_length(point) + reach < FARTHEST))
		return NONE;
	for (int64_t x = cell_of(numbers, point.x - reach); x <= cell_of(numbers, point.x + reach); x++)
		for (int64_t y = cell_of(numbers, point.y - reach); y <= cell_of(numbers, point.y + reach);
		     y++)
			for (int64_t z = cell_of(numbers, point.z - reach);
			     z <= cell_of(numbers, point.z + reach); z++)
				search_cell(numbers, cell_key(x, y, z), point, &nearest, &distance);
	if (nearest != NONE)
		return nearest;

	struct digest cell =
	        cell_key(cell_of(numbers, point.x), cell_of(numbers, point.y), cell_of(numbers, point.z));
	struct numbered_point numbered = { point, table_get(&numbers->first_by_cell, cell) };

	table_set(&numbers->first_by_cell, cell, (uint32_t)numbers->list.count);
	ARRAY_PUSH(numbers->first_by_cell.arena, numbers->list, numbered);
	return (uint32_t)numbers->list.count - 1;
}
