/* Finds the free objects whose bodies are the same surface in the world, after Daum and Borrmann (2016). */
#include "geometry/box_index.h"
#include "match/objects.h"

/* More bodies than this with one box are a heap that geometry cannot sort. */
#define MOST_CANDIDATES 8
/* Beyond this many triangles, bodies are meshed again when needed instead of kept. */
#define MOST_KEPT_TRIANGLES 2000000
/* How far a joint may move a wall's end, in wall thicknesses. */
#define JOINT_REACH 1.5

/* The new objects of one kind. */
struct bodies {
	struct objects *objects;
	struct arena *arena, *scratch;
	node_list nodes;
	const struct shape **kept; /* by place in `nodes`, or NULL */
	struct box_index *index;
	double slack;
};

static const struct shape *body_of(struct arena *arena, struct objects *objects, int side, uint32_t node,
                                   enum geometry_openings openings)
{
	return geometry_body(arena, objects->geometries[side], matcher_instance(objects->matcher, side, node),
	                     openings);
}

/* Returns NULL for an object without a body in a known place. */
static const struct shape *measure(struct arena *arena, struct objects *objects, int side, uint32_t node)
{
	struct fingerprint *fingerprint = objects_fingerprint(objects, side, node);

	if (!fingerprint->traits[TRAIT_SHAPE] ||
	    (fingerprint->traits[TRAIT_WORLD] && !fingerprint->is_placed))
		return NULL;

	const struct shape *body = body_of(arena, objects, side, node, GEOMETRY_UNCUT);

	if (box_is_empty(body->box))
		return NULL;
	fingerprint->is_meshed = true;
	fingerprint->box = body->box;
	fingerprint->traits[TRAIT_SIZE] = (uint64_t)point_number(&objects->points, box_size(body->box)) + 1;
	return body;
}

static void index_bodies(struct bodies *bodies)
{
	struct box *boxes = ARENA_ARRAY(bodies->arena, struct box, bodies->nodes.count);
	size_t triangles = 0;

	bodies->kept = ARENA_ARRAY(bodies->arena, const struct shape *, bodies->nodes.count);
	for (size_t i = 0; i < bodies->nodes.count; i++) {
		bool keeps = triangles < MOST_KEPT_TRIANGLES;
		const struct shape *body = measure(keeps ? bodies->arena : bodies->scratch, bodies->objects,
		                                   NEW, bodies->nodes.items[i]);

		boxes[i] = body ? body->box : BOX_EMPTY;
		if (body) {
			bodies->kept[i] = keeps ? body : NULL;
			bodies->slack = greater(bodies->slack, shape_slack(body));
			triangles += body->triangle_count;
		}
		arena_clear(bodies->scratch);
	}
	bodies->index = box_index_new(bodies->arena, boxes, bodies->nodes.count);
}

static bool has_openings(const struct objects *objects, int side, uint32_t node)
{
	const struct model *model = objects->matcher->models[side];
	struct step_ids relationships =
	        model_relationships_from(model, matcher_instance(objects->matcher, side, node));

	ARRAY_EACH (relationship, relationships)
		if (model_is(model, *relationship, IfcRelVoidsElement))
			return true;
	return false;
}

/* Exporters shuffle items and faces, and then even identical bodies take long to compare. */
static bool are_written_alike(struct objects *objects, uint32_t old, uint32_t new)
{
	const uint64_t *a = objects_fingerprint(objects, OLD, old)->traits;
	const uint64_t *b = objects_fingerprint(objects, NEW, new)->traits;

	return a[TRAIT_SHAPE] == b[TRAIT_SHAPE] && a[TRAIT_WORLD] == b[TRAIT_WORLD];
}

/* A wall that gained an opening is equal before the cut; one with its openings cut out, after it. */
static bool are_equal(struct bodies *bodies, uint32_t old, const struct shape *body, uint32_t candidate)
{
	struct objects *objects = bodies->objects;
	double tolerance = objects->matcher->options->tolerance;
	uint32_t new = bodies->nodes.items[candidate];
	const struct shape *other = bodies->kept[candidate];

	if (are_written_alike(objects, old, new))
		return true;
	if (!other)
		other = body_of(bodies->scratch, objects, NEW, new, GEOMETRY_UNCUT);
	if (shape_compare(bodies->scratch, body, other, tolerance) == SHAPE_EQUAL)
		return true;
	return (has_openings(objects, OLD, old) || has_openings(objects, NEW, new)) &&
	       shape_compare(bodies->scratch, body_of(bodies->scratch, objects, OLD, old, GEOMETRY_CUT),
	                     body_of(bodies->scratch, objects, NEW, new, GEOMETRY_CUT),
	                     tolerance) == SHAPE_EQUAL;
}

/* Equal bodies take their number from one of the new objects among them. */
static void number_alike(struct objects *objects, uint32_t old, uint32_t new)
{
	uint64_t *number = &objects_fingerprint(objects, OLD, old)->traits[TRAIT_BODY];
	uint64_t *other = &objects_fingerprint(objects, NEW, new)->traits[TRAIT_BODY];

	if (!*number)
		*number = *other ? *other : (uint64_t) new + 1;
	*other = *number;
}

static void find_equals(struct bodies *bodies, uint32_t old)
{
	struct objects *objects = bodies->objects;
	const struct shape *body = measure(bodies->scratch, objects, OLD, old);
	uint32_t candidates[MOST_CANDIDATES + 1];

	if (!body)
		return;

	size_t count =
	        box_index_alike(candidates, COUNT_OF(candidates), bodies->index, body->box,
	                        objects->matcher->options->tolerance + shape_slack(body) + bodies->slack);

	for (size_t i = 0; i < count && count <= MOST_CANDIDATES; i++)
		if (are_equal(bodies, old, body, candidates[i]))
			number_alike(objects, old, bodies->nodes.items[candidates[i]]);
}

struct box objects_own_box(struct objects *objects, int side, uint32_t node)
{
	struct fingerprint *fingerprint = objects_fingerprint(objects, side, node);

	if (fingerprint->is_meshed && box_is_empty(fingerprint->own_box)) {
		struct geometry *geometry = objects->geometries[side];
		step_id body = geometry_body_representation(geometry,
		                                            matcher_instance(objects->matcher, side, node));

		arena_clear(objects->matcher->scratch);
		fingerprint->own_box = geometry_shape(objects->matcher->scratch, geometry, body)->box;
	}
	return fingerprint->own_box;
}

static struct transform frame_of(struct objects *objects, int side, uint32_t node)
{
	struct transform frame;

	geometry_placement(&frame, objects->geometries[side],
	                   view_placement(objects->matcher->views[side], node));
	return frame;
}

/* One exporter ends a wall in a butt joint where another cuts a mitre. A wall runs along its x axis. */
static bool differ_only_in_joints(struct objects *objects, uint32_t old, uint32_t new)
{
	struct transform from = frame_of(objects, NEW, new), into = frame_of(objects, OLD, old);

	into = transform_invert(&into);
	into = transform_compose(&into, &from);

	struct box a = objects_own_box(objects, OLD, old),
	           b = box_transformed(objects_own_box(objects, NEW, new), &into);
	struct vec low = vec_sub(a.min, b.min), high = vec_sub(a.max, b.max), size = box_size(a);
	double reach = lesser(size.y * JOINT_REACH, size.x / 4);

	return greater(fabs(low.x), fabs(high.x)) <= reach && size.y < size.x &&
	       greater(greater(fabs(low.y), fabs(high.y)), greater(fabs(low.z), fabs(high.z))) <=
	               objects->matcher->options->tolerance;
}

static void find_rejoined(struct bodies *bodies, uint32_t old, const bool *has_equal)
{
	struct objects *objects = bodies->objects;
	struct fingerprint *fingerprint = objects_fingerprint(objects, OLD, old);
	uint32_t nearest[MOST_CANDIDATES];

	if (!fingerprint->is_meshed || fingerprint->traits[TRAIT_BODY])
		return;
	for (size_t count = box_index_nearest(nearest, COUNT_OF(nearest), bodies->index, fingerprint->box);
	     count--;)
		if (!has_equal[nearest[count]] &&
		    differ_only_in_joints(objects, old, bodies->nodes.items[nearest[count]]))
			number_alike(objects, old, bodies->nodes.items[nearest[count]]);
}

static void compare_walls(struct bodies *bodies, node_list walls)
{
	bool *has_equal = ARENA_ARRAY(bodies->arena, bool, bodies->nodes.count);

	for (size_t i = 0; i < bodies->nodes.count; i++)
		has_equal[i] =
		        objects_fingerprint(bodies->objects, NEW, bodies->nodes.items[i])->traits[TRAIT_BODY];
	ARRAY_EACH (wall, walls)
		find_rejoined(bodies, *wall, has_equal);
}

void objects_compare_bodies(struct objects *objects)
{
	objects_sort_by_kind(objects);
	ARRAY_EACH (kind, objects->kinds) {
		if (kind->free[OLD].count == 0 || kind->free[NEW].count == 0)
			continue;

		struct bodies bodies = { objects, arena_new(objects->matcher->arena),
			                 .nodes = kind->free[NEW] };

		bodies.scratch = arena_new(bodies.arena);
		index_bodies(&bodies);
		ARRAY_EACH (old, kind->free[OLD]) {
			find_equals(&bodies, *old);
			arena_clear(bodies.scratch);
		}
		if (objects_is(objects, OLD, *kind->free[OLD].items, IfcWall) &&
		    !objects_keep_guids(objects, kind))
			compare_walls(&bodies, kind->free[OLD]);
		arena_free(bodies.arena);
	}
}
