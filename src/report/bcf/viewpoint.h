/* A view of one entry: what to show, where to stand, and what to hide so that it can be seen. */
#ifndef REPORT_BCF_VIEWPOINT_H
#define REPORT_BCF_VIEWPOINT_H

#include "report/bcf/raster.h"
#include "report/scene/agenda.h"

/* An object that the entry is about, as an index into the scene's objects. */
struct highlight {
	uint32_t object;
	enum tone tone;
};

struct viewpoint {
	ARRAY(struct highlight) highlights; /* each once; some may have nothing to show */
	/* Spaces and openings are shown only if the entry is about nothing else. */
	bool shows_voids;
	const struct agenda_item *first; /* of the entry; its spots get rings */
	bool has_camera;                 /* false if the model has nothing to show at all */
	struct camera camera;
	/* The other objects that are near enough to be in the picture, and those of them that are in the way.
	 */
	ARRAY(uint32_t) surroundings, hidden;
};

struct viewpoint viewpoint_of(struct arena *arena, const struct agenda *agenda,
                              const struct agenda_entry *entry);
/* How a highlighted object looks in a version, or NULL if that is not shown. */
const struct figure *viewpoint_figure(const struct viewpoint *viewpoint, const struct scene_object *object,
                                      size_t version);

/* As PNG. The viewpoint must have a camera. */
struct text viewpoint_snapshot(struct arena *arena, const struct viewpoint *viewpoint,
                               const struct scene *scene);

#endif
