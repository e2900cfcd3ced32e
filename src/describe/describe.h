/*
 * Nodes and facets in the model's words and units. The strings live in `arena` and are UTF-8. They may hold
 * any character that the model does, so a report still has to make them safe for where they go.
 */
#ifndef DESCRIBE_DESCRIBE_H
#define DESCRIBE_DESCRIBE_H

#include "model/facets.h"

/* As the model has them, without quotes. All but the class may be NULL. */
struct description {
	const char *class, *name, *guid;
	const char *storey; /* the name of view_storey(), or its class if it has none */
};

/* False for NONE. */
static inline bool node_has_class(const struct view *view, uint32_t node, enum ifc_class class)
{
	return node != NONE && model_is(view->model, view->nodes.items[node].instance, class);
}

/* The door or window in an opening, or NONE. */
uint32_t node_filling(const struct view *view, uint32_t node);

struct description describe_node(struct arena *arena, const struct view *view, uint32_t node);
/* IfcWall "North", or the class alone. */
const char *describe_title(struct arena *arena, const struct view *view, uint32_t node);
/* The same from its parts. `name` may be NULL. */
const char *describe_named(struct arena *arena, const char *class, const char *name);

/* "Pset_WallCommon.FireRating", "Body", "Container", "Material". */
const char *describe_facet_name(struct arena *arena, const struct view *view, const struct facet *facet);
/* One of several relations of a kind is known by its other end: Boundary of IfcSpace "Hall". */
const char *describe_facet_in_full(struct arena *arena, const struct view *view, const struct facet *facet);
/* "60" with its quotes, 3000 mm, IfcBuildingStorey "Level 1"; none for NULL. A long value is cut short. */
const char *describe_facet(struct arena *arena, const struct view *view, const struct facet *facet);
/* A copy that is short enough to share a line with other values. */
const char *describe_cut_short(struct arena *arena, struct text text);

#endif
