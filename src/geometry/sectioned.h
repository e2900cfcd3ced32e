#ifndef GEOMETRY_SECTIONED_H
#define GEOMETRY_SECTIONED_H

#include "geometry/mesh.h"

/* Adds a sectioned solid, surface or spine to the mesh. */
void sectioned_add(struct mesher *mesher, struct mesh *mesh, step_id id);

#endif
