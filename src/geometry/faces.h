/* Items that are given face by face. Each function adds to the mesh. */
#ifndef GEOMETRY_FACES_H
#define GEOMETRY_FACES_H

#include "geometry/mesh.h"

/* Of a B-rep, a surface model, a shell or a single face. */
void faces_topological(struct mesher *mesher, struct mesh *mesh, step_id id);
/* Of a triangulated or polygonal face set. */
void faces_tessellated(struct mesher *mesher, struct mesh *mesh, step_id id);
/* Of an IfcBoundedSurface. */
void faces_bounded(struct mesher *mesher, struct mesh *mesh, step_id id);

#endif
