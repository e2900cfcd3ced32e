/* Every sweep is a row of frames, each holding a copy of the profile, with a skin from one to the next. */
#ifndef GEOMETRY_LOFT_H
#define GEOMETRY_LOFT_H

#include "geometry/mesh.h"
#include "geometry/profile.h"

struct rib {
	struct transform frame;
	float radius; /* of the bend on the way here */
	double share; /* of the way from the loft's first profile to its last */
};

struct loft {
	struct profile start, end; /* alike in their counts; `end` is empty unless it tapers */
	ARRAY(struct rib) ribs;
	bool capped;
};

/* The rib's frame is given within `outer`. */
void loft_add_rib(struct mesher *mesher, struct loft *loft, const struct transform *outer, struct rib rib);
/* Shears the xy plane of a frame along its z axis into the plane that halves the turn from there to `onward`.
 */
struct transform loft_mitre(struct mesher *mesher, struct transform frame, struct vec onward);
/* Reads the two profiles, and returns whether they are alike in their counts. */
bool loft_read_profiles(struct mesher *mesher, struct loft *loft, step_id start, step_id end);

/* Adds it to the mesh, facing outwards. */
void loft_add(struct mesher *mesher, struct mesh *mesh, const struct loft *loft);
/* Adds one of several in a row, which the caller turns outwards together. */
void loft_add_span(struct mesher *mesher, struct mesh *mesh, const struct loft *loft, bool is_first,
                   bool is_last);

#endif
