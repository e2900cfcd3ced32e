/*
 * A small building that knows where its parts really are, apart from how a file says so. Tests edit it, write
 * it as IFC, and hold a merge against the edits made in turn. Lengths are in metres.
 */
#ifndef SUPPORT_ESTATE_H
#define SUPPORT_ESTATE_H

#include "geometry/space.h"
#include "support/support.h"

enum { ESTATE_STOREYS = 2, ESTATE_WALLS = 3, ESTATE_WINDOWS = 12 };

struct estate_wall {
	int storey;
	/* Where the wall really is. Its windows are fixed in this frame, and only a move or a turn changes
	 * it. */
	struct transform pose;
	/* Its extent along the pose's x axis, and upwards. */
	double start, end, height;
	/* The frame that the file gives it, as seen from the pose. */
	struct transform origin;
};

struct estate_window {
	bool exists;
	int wall;
	struct vec corner; /* in the wall's pose */
};

struct estate {
	struct vec storeys[ESTATE_STOREYS]; /* their origins in the world */
	struct estate_wall walls[ESTATE_WALLS];
	struct estate_window windows[ESTATE_WINDOWS];
	/* The habits of the exporter. */
	bool in_millimetres, draws_rectangles, places_windows_on_storey;
};

enum estate_edit_kind {
	MOVE_WALL,
	MOVE_WALL_IN_COORDINATES, /* its frame stays behind */
	TURN_WALL,
	STRETCH_START, /* its frame goes with the start */
	STRETCH_START_IN_COORDINATES,
	STRETCH_END,
	RAISE_WALL,
	REORIGIN_WALL,
	REFILE_WALL, /* into the other storey, without a move */
	ADD_WINDOW,
	MOVE_WINDOW,
	MOVE_STOREY,
	REORIGIN_STOREY,
	ESTATE_EDIT_KINDS,
};

struct estate_edit {
	enum estate_edit_kind kind;
	int wall, window, storey; /* those that the kind has a use for */
	struct vec amount;        /* only x, for a length or for an angle in radians */
};

void estate_edit(struct estate *estate, const struct estate_edit *edit);
/* The walls are called "Wall 0" and so on, and likewise the storeys, the windows and their openings. */
struct text estate_text(struct arena *arena, const struct estate *estate);
/* Around the body in the world. */
struct box estate_wall_box(const struct estate *estate, int wall);
struct box estate_window_box(const struct estate *estate, int window);

#endif
