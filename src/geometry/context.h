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

/* Meshes that are kept, in the arena of the table, which leads from an item and a chord to its entry. */
struct mesh_store {
	struct table slots;
	ARRAY(struct meshed) entries;
	size_t vertices; /* of all entries together */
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

	/* The meshes of items that several shapes use. They stay, so shapes may borrow them. */
	struct mesh_store shared;
	/* The latest of all others, since a changed shape is asked for several times in a row. */
	struct mesh_store recent;
	/* What came of comparing shapes, by the keys of verdicts.h. */
	struct table verdicts;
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

/* The mesh belongs to the geometry. */
struct meshed geometry_shared_mesh(struct geometry *geometry, step_id item, double chord);
/* The mesh is in `arena`. */
struct meshed geometry_own_mesh(struct arena *arena, struct geometry *geometry, step_id item, double chord);

struct shape_recipe {
	struct geometry *geometry;
	step_id id;
	bool is_product;
	struct geometry_host host;  /* whose openings are cut; its geometry is NULL if none are */
	struct transform transform; /* applied last */
};

const struct shape *geometry_follow(struct arena *arena, const struct shape_recipe *recipe, double chord);

/* Counts a part into the shape's box, chord error and totals. */
void shape_add_part(struct arena *arena, struct shape *shape, struct shape_part part);

#endif
