/* Solids and surfaces that a profile sweeps out. Each function adds to the mesh. */
#ifndef GEOMETRY_SWEEP_H
#define GEOMETRY_SWEEP_H

#include "geometry/mesh.h"
#include "geometry/profile.h"

/* The profile lies in the xy plane of `frame`, in which `along` is given too. */
void sweep_prism(struct mesher *mesher, struct mesh *mesh, const struct profile *profile,
                 const struct transform *frame, struct vec along);
/* A whole turn about the y axis of `frame`. */
void sweep_lathe(struct mesher *mesher, struct mesh *mesh, const struct profile *profile,
                 const struct transform *frame);

/* These read the item: a swept area solid or a swept surface, or for the last also a swept disk. */
void sweep_extruded(struct mesher *mesher, struct mesh *mesh, step_id id);
void sweep_revolved(struct mesher *mesher, struct mesh *mesh, step_id id);
void sweep_along_curve(struct mesher *mesher, struct mesh *mesh, step_id id);

#endif
