#include "diff/neighbours.h"

#include "describe/describe.h"
#include "diff/deviation.h"

#define MOST_OFFERED 300
#define MOST_QUESTIONS 300
/* In metres. Finishes and joints leave gaps of this size between things that touch. */
#define REACH 0.05

struct neighbour {
	uint32_t nodes[VERSIONS], id;
	/* In the world, and empty where a version has no body. They are valid once `measured` covers it. */
	struct box boxes[VERSIONS];
};

struct neighbours {
	struct arena *arena, *scratch;
	const struct view *views[VERSIONS];
	struct geometry *geometries[VERSIONS];
	ARRAY(struct neighbour) offered;
	size_t measured, questions;
};

struct neighbours *neighbours_new(struct arena *arena, const struct view *old, const struct view *new)
{
	struct neighbours *neighbours = ARENA_NEW(arena, struct neighbours);

	*neighbours = (struct neighbours){ arena, arena_new(arena), .views = { old, new } };
	for (int side = OLD; side < VERSIONS; side++)
		neighbours->geometries[side] = geometry_new(arena, neighbours->views[side]->model);
	return neighbours;
}

void neighbours_add(struct neighbours *neighbours, const uint32_t nodes[VERSIONS], uint32_t id)
{
	int side = nodes[NEW] == NONE ? OLD : NEW;

	if (node_has_class(neighbours->views[side], nodes[side], IfcElement))
		ARRAY_PUSH(neighbours->arena, neighbours->offered,
		           (struct neighbour){ { nodes[OLD], nodes[NEW] }, .id = id });
}

static const struct shape *body_of(const struct neighbours *neighbours, int side, uint32_t node)
{
	return geometry_body(neighbours->scratch, neighbours->geometries[side],
	                     neighbours->views[side]->nodes.items[node].instance, GEOMETRY_UNCUT);
}

static void measure(struct neighbours *neighbours)
{
	for (; neighbours->measured < neighbours->offered.count; neighbours->measured++) {
		struct neighbour *neighbour = &neighbours->offered.items[neighbours->measured];

		for (int side = OLD; side < VERSIONS; side++)
			neighbour->boxes[side] =
			        neighbour->nodes[side] == NONE
			                ? BOX_EMPTY
			                : body_of(neighbours, side, neighbour->nodes[side])->box;
		arena_clear(neighbours->scratch);
	}
}

/* How far it can have pushed or pulled anything. */
static double sway_of(const struct box boxes[VERSIONS])
{
	if (box_is_empty(boxes[OLD]) || box_is_empty(boxes[NEW]))
		return vec_length(box_size(boxes[box_is_empty(boxes[NEW]) ? OLD : NEW]));
	return 2 * box_difference(boxes[OLD], boxes[NEW]) + REACH;
}

static bool is_on_moved_face(double point, double old, double new, double tolerance)
{
	return fabs(old - new) > tolerance && lesser(fabs(point - old), fabs(point - new)) <= REACH;
}

static bool has_moved_face_at(const struct box *old, const struct box *new, struct vec point,
                              double tolerance)
{
	const struct vec ends[][VERSIONS] = { { old->min, new->min }, { old->max, new->max } };

	for (size_t i = 0; i < COUNT_OF(ends); i++)
		if (is_on_moved_face(point.x, ends[i][OLD].x, ends[i][NEW].x, tolerance) ||
		    is_on_moved_face(point.y, ends[i][OLD].y, ends[i][NEW].y, tolerance) ||
		    is_on_moved_face(point.z, ends[i][OLD].z, ends[i][NEW].z, tolerance))
			return true;
	return false;
}

/* It must have come to that point or left it. What touches it alike in both versions explains nothing. */
static bool explains(const struct neighbour *neighbour, struct deviation deviation, double tolerance)
{
	const struct box *boxes = neighbour->boxes;
	double distances[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++)
		distances[side] =
		        box_is_empty(boxes[side]) ? INFINITY : box_distance(boxes[side], deviation.point);
	return lesser(distances[OLD], distances[NEW]) <= REACH && deviation.distance <= sway_of(boxes) &&
	       (fabs(distances[OLD] - distances[NEW]) > tolerance ||
	        has_moved_face_at(&boxes[OLD], &boxes[NEW], deviation.point, tolerance));
}

/* A wall that moves makes others grow, so what kept its size comes first, and then what is larger. */
static bool is_likelier(const struct neighbour *a, const struct neighbour *b, double tolerance)
{
	const struct neighbour *both[] = { a, b };
	bool is_reshaped[2];
	double sizes[2];

	for (int i = 0; i < 2; i++) {
		const struct box *boxes = both[i]->boxes;

		is_reshaped[i] = !box_is_empty(boxes[OLD]) && !box_is_empty(boxes[NEW]) &&
		                 vec_distance(box_size(boxes[OLD]), box_size(boxes[NEW])) > tolerance;
		sizes[i] = vec_length(box_size(boxes[box_is_empty(boxes[NEW]) ? OLD : NEW]));
	}
	return is_reshaped[0] != is_reshaped[1] ? is_reshaped[1] : sizes[0] > sizes[1] + tolerance;
}

uint32_t neighbours_find_cause(struct neighbours *neighbours, const uint32_t nodes[VERSIONS],
                               double tolerance)
{
	if (neighbours->offered.count == 0 || neighbours->offered.count > MOST_OFFERED ||
	    neighbours->questions++ >= MOST_QUESTIONS)
		return NONE;

	const struct shape *old = body_of(neighbours, OLD, nodes[OLD]),
	                   *new = body_of(neighbours, NEW, nodes[NEW]);
	struct deviation deviation = deviation_between(neighbours->scratch, old, new);
	const struct neighbour *cause = NULL;

	arena_clear(neighbours->scratch);
	if (deviation.distance <= tolerance)
		return NONE;
	measure(neighbours);
	ARRAY_EACH (neighbour, neighbours->offered)
		if (neighbour->nodes[NEW] != nodes[NEW] && explains(neighbour, deviation, tolerance) &&
		    (!cause || is_likelier(neighbour, cause, tolerance)))
			cause = neighbour;
	return cause ? cause->id : NONE;
}
