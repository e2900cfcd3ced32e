/*
 * The state of meshing one item, and how its values are read.
 *
 * Failure sticks: the first fault is kept, a value that cannot be read is 0, and mesher_spend() refuses from
 * then on. So code reads straight through, and asks only where it loops or recurses.
 */
#ifndef GEOMETRY_MESHER_H
#define GEOMETRY_MESHER_H

#include "geometry/shape.h"
#include "model/model.h"

/* The bounds for one item. A unit of work is about one vertex handled, so they limit memory too. */
#ifndef MESHER_MOST_WORK
#define MESHER_MOST_WORK 50000000
#endif
#define MESHER_MOST_TRIANGLES 4000000

/* Points nearer than this are one. */
#define MESHER_EPSILON 1e-8

struct points {
	const struct vec *items;
	size_t count;
};

struct cached_alignment {
	const struct alignment *alignment; /* NULL if it could not be read, for the reason in `gap` */
	struct shape_gap gap;
};

/* What many items and placements use, and is read only once. The tables lead from an instance to its entry.
 */
struct mesher_cache {
	struct arena *arena;
	struct table point_slots, alignment_slots;
	ARRAY(struct points) point_lists;
	ARRAY(struct cached_alignment) alignments;
};

struct mesher {
	struct mesher_cache *cache;
	const struct model *model;
	struct arena *arena; /* lasts for this item only */
	double chord;        /* the chord error to aim for */
	double chord_error;  /* the largest so far, in one direction */
	bool doubly_curved;
	double finest_step;         /* the least angle that a chord was allowed so far, or 0 */
	double widest_step;         /* if not 0, no chord spans a wider angle */
	struct table operand_slots; /* by the operand of a boolean result: its place in `operands` */
	ARRAY(struct mesh) operands;
	size_t work;
	int depth;
	step_id item; /* takes the blame where no instance does */
	bool failed;
	bool incomplete;      /* a face failed, and was left out */
	struct shape_gap gap; /* the first fault, if it has failed or is incomplete */
};

/* Returns false. */
bool mesher_fail(struct mesher *mesher, step_id id, enum shape_gap_cause cause);
/* Fails for an instance that its reader has no case for. */
bool mesher_reject(struct mesher *mesher, step_id id);
/* Fails as invalid unless `holds`. */
bool mesher_require(struct mesher *mesher, step_id id, bool holds);

/* Takes back a failure that the item can do without, and returns whether it did. Spent work is not one. */
bool mesher_recover(struct mesher *mesher);

static inline bool mesher_spend(struct mesher *mesher, size_t work)
{
	mesher->work += work;
	return mesher->work <= MESHER_MOST_WORK ? !mesher->failed
	                                        : mesher_fail(mesher, NONE, SHAPE_TOO_COMPLEX);
}

/* Guards a recursion. Call mesher_leave() if it returns true. */
bool mesher_enter(struct mesher *mesher, step_id id);
void mesher_leave(struct mesher *mesher);

/* Into how many chords to divide an arc. Notes their error. */
size_t mesher_arc_steps(struct mesher *mesher, double radius, double angle);

static inline bool mesher_is(const struct mesher *mesher, step_id id, enum ifc_class class)
{
	return model_is(mesher->model, id, class);
}

static inline step_id mesher_ref(const struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	return model_ref(mesher->model, id, attribute);
}

/* For an optional attribute: NONE if it is unset, but a failure if it refers to nothing. */
step_id mesher_optional(struct mesher *mesher, step_id id, enum ifc_attribute attribute);
struct step_value mesher_get(struct mesher *mesher, step_id id, enum ifc_attribute attribute);
/* A value that must be a list. Empty on failure. */
struct step_value mesher_list(struct mesher *mesher, step_id id, struct step_value value);
/* A value that must be a number, as written. */
double mesher_value(struct mesher *mesher, step_id id, const struct step_value *value);
/* A value that must count from 1 to `count`, counted from 0. */
size_t mesher_index(struct mesher *mesher, step_id id, const struct step_value *value, size_t count);

/* As `otherwise`, for an attribute that must be there. */
#define REQUIRED NAN

/* These convert to metres and radians, in which `otherwise` is given. */
double mesher_number(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise);
double mesher_length(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise);
double mesher_angle(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise);
/* A length that must be there, and positive. */
double mesher_size(struct mesher *mesher, step_id id, enum ifc_attribute attribute);
/* True unless it is .F. */
bool mesher_flag(struct mesher *mesher, step_id id, enum ifc_attribute attribute);

/* Of a Cartesian point, a point by distance or a vertex. */
struct vec mesher_point(struct mesher *mesher, step_id id);
struct points mesher_point_list(struct mesher *mesher, step_id id);
/* The unit vector in an attribute. */
struct vec mesher_direction(struct mesher *mesher, step_id id, enum ifc_attribute attribute,
                            struct vec otherwise);
/* Of an IfcPlacement. NONE is the identity. */
struct transform mesher_axes(struct mesher *mesher, step_id id);
/* Of the instance's Position. */
struct transform mesher_position(struct mesher *mesher, step_id id);
/* Of an IfcCartesianTransformationOperator. */
struct transform mesher_operator(struct mesher *mesher, step_id id);

#endif
