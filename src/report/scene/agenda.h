/* A diff or a stopped merge, laid out to be shown: its entries, each with its objects in the scene. */
#ifndef REPORT_SCENE_AGENDA_H
#define REPORT_SCENE_AGENDA_H

#include "diff/diff.h"
#include "report/scene/scene.h"

/* What a colour stands for. An object that changed in several ways has the first that fits. */
enum tone {
	TONE_ADDED,
	TONE_REMOVED,
	TONE_RESHAPED,
	TONE_MOVED,
	TONE_DATA, /* it is modified, and has the same body in the same place */
	TONE_EQUIVALENT,
	TONE_CONFLICT,
	TONES,
};

/* "reshaped", as the page knows it. */
const char *tone_name(enum tone tone);
/* As 0xRRGGBB. html/page/looks.js has the same colours. */
uint32_t tone_colour(enum tone tone);

/*
 * A facet and its values by version, NULL where one lacks it. Without any, `name` says it all. `depth` is how
 * far it is set in under the rows before it.
 */
struct agenda_row {
	const char *name;
	const char *values[SIDES];
	unsigned depth;
};

typedef ARRAY(struct agenda_row) agenda_rows;

/* The point in the world at which one side's body lies farthest from what it was. */
struct agenda_spot {
	enum side side;
	struct vec point;
};

/* One change or one conflict. */
struct agenda_item {
	enum tone tone;
	struct merge_node about; /* a diff uses the first two of its nodes */
	agenda_rows rows;
	bool moves; /* its placement changes, and with it all that is placed on it */
	/* Indices into the scene's objects: its own, its followers', and those that a conflict also decides.
	 */
	ARRAY(uint32_t) objects;
	/* More such indices: the objects that use a modified type, material or other definition. */
	ARRAY(uint32_t) users;
	/* Whether it tells of a definition, which may have given its users another shape or place. */
	bool has_definition;
	ARRAY(struct agenda_spot) spots; /* only a conflict over a shape has any */
	const struct conflict *conflict; /* NULL for a change */
};

/* One act, as the text of a diff tells it, or one conflict. Each item is in exactly one entry. */
struct agenda_entry {
	const char *title;
	const char *heading; /* the storey or the like that it stands under, or NULL */
	agenda_rows rows;
	/* Indices into the items. The first `own_count`, at least one, are the act; the rest follow from it.
	 */
	ARRAY(uint32_t) items;
	size_t own_count;
	enum tone tone; /* the first of those that its own items have */
};

/* The arrays of views and labels are by version. It borrows from the diff or merge that it was made of. */
struct agenda {
	const char *path;
	const char *const *labels;
	struct scene *scene;
	ARRAY(struct agenda_item) items; /* in the order of the changes or conflicts */
	ARRAY(struct agenda_entry) entries;
};

/* Both mesh the models. If `spelled_out`, each change is an entry of its own. */
struct agenda *agenda_of_diff(struct arena *arena, const struct diff *diff, const char *path,
                              const char *const labels[VERSIONS], bool spelled_out);
struct agenda *agenda_of_merge(struct arena *arena, const struct merge *merge, const char *path,
                               const char *const labels[SIDES]);

#endif
