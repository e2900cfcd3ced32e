/* Meshes a representation item of any class but a mapped item or a set, which hold others. */
#ifndef GEOMETRY_ITEM_H
#define GEOMETRY_ITEM_H

#include "geometry/mesh.h"

struct mesh item_mesh(struct mesher *mesher, step_id id);

#endif
