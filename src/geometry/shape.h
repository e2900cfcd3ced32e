/* A shape: meshes in their places, and an account of what could not be meshed. */
#ifndef GEOMETRY_SHAPE_H
#define GEOMETRY_SHAPE_H

#include "base/array.h"
#include "base/digest.h"
#include "geometry/space.h"
#include "step/file.h"

struct triangle {
	uint32_t corners[3]; /* counter-clockwise from outside, as far as the file says which side that is */
	float radius;        /* of the tightest bend in the surface that it stands for; 0 if that is flat */
};

/* A piece of a curve. A point is a segment with equal ends. */
struct segment {
	uint32_t ends[2];
	float radius;
};

/* An area or a length, and where its middle is. */
struct mass {
	double weight;
	struct vec centroid;
};

/*
 * Every vertex is finite and in use. Neighbours need not share vertices, and may meet in the middle of an
 * edge.
 */
struct mesh {
	ARRAY(struct vec) vertices;
	ARRAY(struct triangle) triangles;
	ARRAY(struct segment) segments;
	struct box box;
	double chord_error; /* 0 if nothing is curved */
	/* These are set once the mesh is finished. The digest covers all of the above. */
	struct mass surface;
	double volume;
	struct digest digest;
};

/* The mapped items through which a part was reached, from the innermost outwards. */
struct shape_mapping {
	step_id item;
	const struct shape_mapping *outer;
};

struct shape_part {
	const struct mesh *mesh;    /* if `shared`, the same for every use while the geometry lives */
	struct transform transform; /* may scale and mirror */
	step_id item;               /* the representation item that was meshed */
	const struct shape_mapping *mapping;
	bool shared;
};

enum shape_gap_cause {
	SHAPE_UNSUPPORTED, /* a class, or a use of it, that has no mesher */
	SHAPE_INVALID,     /* missing or senseless values, or a cycle */
	SHAPE_TOO_COMPLEX, /* beyond the bound on work or size */
};

/* Something that the parts lack: a whole item, or a face of one. */
struct shape_gap {
	step_id instance; /* the innermost one at fault; model_class_name() tells its class */
	enum shape_gap_cause cause;
};

struct shape {
	ARRAY(struct shape_part) parts;
	ARRAY(struct shape_gap) gaps;
	bool unplaced;  /* a body whose place in the world is unknown; it has a gap, and no parts */
	struct box box; /* around the vertices; empty without parts */
	double chord_error;
	size_t triangle_count, segment_count;
	const struct shape_recipe *recipe; /* how to mesh it again, more finely; may be NULL */
};

double shape_area(const struct shape *shape);
/* Meaningful where the parts are closed and do not overlap. */
double shape_volume(const struct shape *shape);
/* The middle of its surface, or of its curves if it has none, however they are divided. */
struct vec shape_centroid(const struct shape *shape);
/* The same shape somewhere else. It borrows from `shape`. */
const struct shape *shape_transformed(struct arena *arena, const struct shape *shape,
                                      const struct transform *transform);

enum shape_verdict {
	SHAPE_DIFFERENT,
	SHAPE_EQUAL,
	SHAPE_UNKNOWN, /* either has a gap, or the bound on work was hit */
};

/*
 * Whether every point of each lies within `tolerance` of the other, however they are divided into parts and
 * triangles. Styles are not looked at. Two shapes without parts or gaps are equal. This and shape_motion()
 * may use the geometries that the shapes came from, so they belong on the thread that has those.
 */
enum shape_verdict shape_compare(struct arena *arena, const struct shape *a, const struct shape *b,
                                 double tolerance);

/*
 * Whether a rigid motion takes `from` to `to`. If so, `out` is one that turns least: the identity if they are
 * equal as they are, and with exactly the identity's axes if a translation does it.
 */
enum shape_verdict shape_motion(struct transform *out, struct arena *arena, const struct shape *from,
                                const struct shape *to, double tolerance);

/*
 * How far the sides of this shape's box may lie from those of a shape that compares equal, beyond the
 * tolerance. Add it for both when looking for candidates. 0 if nothing is curved.
 */
double shape_slack(const struct shape *shape);

#endif
