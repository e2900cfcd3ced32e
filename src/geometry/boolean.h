/* Set operations on meshes. */
#ifndef GEOMETRY_BOOLEAN_H
#define GEOMETRY_BOOLEAN_H

#include "geometry/mesh.h"

/*
 * Faces that are nearer than this lie on each other, so an opening that falls this short still goes through.
 */
#define BOOLEAN_FUZZ 2e-5

enum boolean_operator {
	BOOLEAN_DIFFERENCE,
	BOOLEAN_UNION,
	BOOLEAN_INTERSECTION,
	BOOLEAN_FUSION, /* of one operand: takes out the faces along which its solids touch */
};

/*
 * The first operand less, or joined with, all the others; an intersection takes two. The first may be an open
 * surface, which is then merely cut. The operands' triangles may be turned over.
 */
struct mesh boolean_apply(struct mesher *mesher, enum boolean_operator kind, struct mesh *operands,
                          size_t count);

#endif
