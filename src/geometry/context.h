/* The inside of a geometry, for the files that implement it. */
#ifndef GEOMETRY_CONTEXT_H
#define GEOMETRY_CONTEXT_H

#include "geometry/geometry.h"
#include "geometry/mesher.h"

struct known_placement {
	struct transform world;
	bool sound;
};

/* What came of meshing an item. */
struct meshed {
	const struct mesh *mesh; /* NULL if it failed */
	bool has_gap;            /* it failed, or lacks a face */
	struct shape_gap gap;
	size_t work;
};

struct geometry {
	const struct model *model;
	struct arena *arena;
	struct arena *scratch; /* the one mesher's that is at work */

	struct table placement_slots;
	ARRAY(struct known_placement) placements;
	ARRAY(step_id) chain; /* the placements being worked out, each relative to the next */
	struct table grids;   /* by axis; filled on first need */
	bool grids_listed;

	struct table mesh_slots; /* by item and chord */
	ARRAY(struct meshed) meshes;
	struct mesher_cache cache;
};

/* Ends the previous mesher, whose memory it takes over. */
static inline struct mesher geometry_mesher(struct geometry *geometry, step_id item, double chord)
{
	arena_clear(geometry->scratch);
	return (struct mesher){ .cache = &geometry->cache,
		                .model = geometry->model,
		                .arena = geometry->scratch,
		                .chord = chord,
		                .item = item };
}

struct shape_recipe {
	struct geometry *geometry;
	step_id id;
	bool is_product;
	enum geometry_openings openings;
	struct transform transform; /* applied last */
};

const struct shape *geometry_follow(struct arena *arena, const struct shape_recipe *recipe, double chord);

/* Counts a part into the shape's box, chord error and totals. */
void shape_add_part(struct arena *arena, struct shape *shape, struct shape_part part);

#endif
