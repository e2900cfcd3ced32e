/*
 * What an object really did between two versions: its motion in the world, apart from its change of shape and
 * from a mere change of origin or container. Diff, merge, log and blame all go by this.
 *
 * A motion may be written in the object's placement, in the coordinates of its shape or in a parent's
 * placement. A wall that grows at its start has a new placement and has not moved.
 */
#ifndef COMPARE_MOTION_H
#define COMPARE_MOTION_H

#include "compare/judge.h"

/* In radians: 0.2 mm at a distance of 100 m, as for the judge. */
#define LEAST_TURN 2e-6

enum body_change {
	BODY_NONE,     /* a version has no shape, as storeys and assemblies have none */
	BODY_KEPT,     /* the same surface in the object's frame */
	BODY_SHIFTED,  /* the same surface, elsewhere in the object's frame */
	BODY_RESHAPED, /* another surface */
	BODY_UNSEEN,   /* written differently, and a version could not be meshed */
};

/* What two versions of one object show, before its parents and children are asked. */
struct motion_evidence {
	/* From the object's frame to the world. */
	struct transform frames[VERSIONS];
	enum body_change body;
	/* From the old world to the new: of a shifted body, and otherwise of the frame. */
	struct transform rigid;
	/* Of each body in its own frame, and of the new body in the old frame. Empty unless it was meshed. */
	struct box boxes[VERSIONS], unturned;
	/* The body was turned, and another turn might have had the same effect. */
	bool is_symmetric;
	/* The body is that of a type, mapped into the frame as it was before. */
	bool keeps_mapping;
	/* Another representation, such as the axis, lies in the frame as it did before. */
	bool keeps_outline;
};

struct motion {
	/* From the old world to the new. Where it is doubtful, this is the likelier reading. */
	struct transform transform;
	/* A wall with two new ends may have moved and grown at one end, or have grown at both. */
	bool is_doubtful;
	/* The other reading of a doubtful motion, which takes the object's origin at its word if it can. */
	struct transform rival;
};

enum motion_fit {
	FIT_NONE,
	FIT_LOOSE, /* only if it was also stretched at both ends, which makes room for any shift along it */
	FIT_CLOSE, /* if it was reshaped at no more than one end of each axis */
};

/* motion.c: one object */

/* Returns false where a placement cannot be evaluated. It uses `scratch` only while it runs. */
bool motion_gather(struct motion_evidence *out, struct arena *scratch, struct judge *judge,
                   const uint32_t nodes[VERSIONS]);
/* `carried` is the motion of what the object stands on, which it is first assumed to have shared. */
struct motion motion_read(const struct motion_evidence *evidence, const struct transform *carried,
                          double tolerance);
/* How well the object's body fits a motion that something else suggests. */
enum motion_fit motion_fit(const struct motion_evidence *evidence, const struct transform *motion,
                           const struct transform *carried, double tolerance);
/* Whether the body, if it made this motion, got two new ends along some axis. */
bool motion_leaves_new_ends(const struct motion_evidence *evidence, const struct transform *motion,
                            double tolerance);
/* Whether two motions take the object to the same place. */
bool motion_agrees(const struct motion_evidence *evidence, const struct transform *a,
                   const struct transform *b, double tolerance);
/* Whether two frames put `box` in one place. With an empty box, their origins and axes must agree. */
bool motion_same_frame(const struct transform *a, const struct transform *b, struct box box,
                       double tolerance);
/* The motion that takes one frame to the other. */
struct transform motion_of_frames(const struct transform *from, const struct transform *to);
/* A frame in the coordinates of another. */
struct transform motion_seen_from(const struct transform *viewpoint, const struct transform *frame);

/* motions.c: all objects of a model, each worked out when it is first asked for. One thread at a time. */

/* `old_nodes` has the partner of each node of the judge's new view, or NONE. */
struct motions *motions_new(struct arena *arena, struct judge *judge, const uint32_t *old_nodes);
/* Lends evidence that was gathered already, so that it need not be gathered again. */
void motions_lend(struct motions *motions, uint32_t node, const struct motion_evidence *evidence);
/* These take a new node, and return NULL if it has no partner or its placement cannot be evaluated. */
const struct motion_evidence *motions_evidence(struct motions *motions, uint32_t node);
/* Where the body leaves room for doubt, the motions of what the object carries decide. */
const struct motion *motions_of(struct motions *motions, uint32_t node);

#endif
