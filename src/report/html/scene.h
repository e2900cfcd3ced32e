/* The objects of two or three versions of a model, paired and meshed. */
#ifndef REPORT_HTML_SCENE_H
#define REPORT_HTML_SCENE_H

#include "merge/merge.h"
#include "report/html/figure.h"

/* The arrays are by version. */
struct html_object {
	uint32_t nodes[SIDES]; /* NONE where a version lacks it */
	/* NULL unless it is a product there. Versions in which it looks the same share one. */
	const struct html_figure *figures[SIDES];
	uint32_t number; /* among the objects that have something to show; else NONE */
};

struct html_storey {
	uint32_t object;
	const char *name;
	double elevation; /* metres, in the world */
};

struct html_scene {
	const struct view *views[SIDES];
	size_t version_count;
	ARRAY(struct html_object) objects;
	uint32_t *object_by_node[SIDES];   /* NONE for nodes that are no objects */
	ARRAY(struct html_storey) storeys; /* from the lowest up */
};

/* The views must share their labels. */
struct html_scene *html_scene_new(struct arena *arena, struct view *const *views, size_t version_count);

/* The version to describe an object by: new or ours, if that has it. */
size_t html_scene_version(const struct html_object *object);
/* The object that is one of these nodes, by version, or NONE. */
uint32_t html_scene_find(const struct html_scene *scene, const uint32_t *nodes);
/* The object that a node of one version is. NONE gives NONE. */
uint32_t html_scene_object(const struct html_scene *scene, size_t version, uint32_t node);

#endif
