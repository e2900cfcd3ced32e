/* The objects of two or three versions of a model, paired and meshed. */
#ifndef REPORT_SCENE_SCENE_H
#define REPORT_SCENE_SCENE_H

#include "merge/merge.h"
#include "report/scene/figure.h"

/* In metres. Shapes that differ by less are drawn once. */
#define SCENE_INVISIBLE 0.001

/* A void is a space or an opening, which would hide what it makes room for. */
enum scene_kind { SCENE_SOLID, SCENE_VOID, SCENE_GROUND };

/* The arrays are by version. */
struct scene_object {
	uint32_t nodes[SIDES]; /* NONE where a version lacks it */
	/* NULL unless it is a product there. Versions in which it looks the same share one. */
	const struct figure *figures[SIDES];
	uint32_t number; /* among the objects that have something to show; else NONE */
	enum scene_kind kind;
};

struct scene_storey {
	uint32_t object;
	const char *name;
	double elevation; /* metres, in the world */
};

struct scene {
	const struct view *views[SIDES];
	size_t version_count;
	ARRAY(struct scene_object) objects;
	uint32_t *object_by_node[SIDES];    /* NONE for nodes that are no objects */
	ARRAY(struct scene_storey) storeys; /* from the lowest up */
};

/* The views must share their labels. */
struct scene *scene_new(struct arena *arena, struct view *const *views, size_t version_count);

/* The version to describe an object by: new or ours, if that has it. */
size_t scene_version(const struct scene_object *object);
step_id scene_instance(const struct scene *scene, const struct scene_object *object, size_t version);
/* NULL unless the version has something to show. */
const struct figure *scene_figure(const struct scene_object *object, size_t version);
/* The object that is one of these nodes, by version, or NONE. */
uint32_t scene_find(const struct scene *scene, const uint32_t *nodes);
/* The object that a node of one version is. NONE gives NONE. */
uint32_t scene_object_of(const struct scene *scene, size_t version, uint32_t node);

#endif
