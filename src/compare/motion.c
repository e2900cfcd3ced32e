/* The motion of one object, as far as its own placement and body tell it. docs/places.md gives the rules. */
#include "compare/motion.h"

#include "compare/judge_state.h"

/* In radians. A body that was turned by less is taken to have gone the short way round. */
#define PLAIN_TURN (PI / 4 - 0.01)

struct transform motion_of_frames(const struct transform *from, const struct transform *to)
{
	struct transform back = transform_invert(from);

	return transform_compose(to, &back);
}

struct transform motion_seen_from(const struct transform *viewpoint, const struct transform *frame)
{
	struct transform into = transform_invert(viewpoint);

	return transform_compose(&into, frame);
}

static bool are_parallel(const struct transform *a, const struct transform *b)
{
	return vec_distance(a->x, b->x) <= LEAST_TURN && vec_distance(a->z, b->z) <= LEAST_TURN;
}

bool motion_same_frame(const struct transform *a, const struct transform *b, struct box box, double tolerance)
{
	if (are_parallel(a, b) && vec_distance(a->origin, b->origin) <= tolerance)
		return true;
	return !box_is_empty(box) && vec_distance(a->x, b->x) + vec_distance(a->z, b->z) < 0.01 &&
	       transform_deviation(a, b, box) <= tolerance;
}

bool motion_agrees(const struct motion_evidence *evidence, const struct transform *a,
                   const struct transform *b, double tolerance)
{
	struct transform by_a = transform_compose(a, &evidence->frames[OLD]);
	struct transform by_b = transform_compose(b, &evidence->frames[OLD]);

	return motion_same_frame(&by_a, &by_b, evidence->body == BODY_KEPT ? BOX_EMPTY : evidence->boxes[OLD],
	                         tolerance);
}

static struct step_ids representations_of(const struct model *model, step_id product)
{
	return model_refs(model, model_ref(model, product, Attr_Representation), Attr_Representations);
}

/* The representation that says where a product is: its body, or the first if it has none. */
static step_id telling_representation(struct judge *judge, int side, step_id product)
{
	struct step_ids all = representations_of(judge->views[side]->model, product);
	step_id body = all.count > 1 ? geometry_body_representation(judge->geometries[side], product) : NONE;

	return body == NONE && all.count ? all.items[0] : body;
}

static bool are_alike(struct judge *judge, step_id old, step_id new)
{
	return old != NONE &&
	       new != NONE &&compare_instances(NULL, judge->comparer, old, new, IFC_NO_ATTRIBUTE) !=
	               COMPARE_DIFFERENT;
}

static bool keeps_outline(struct judge *judge, const step_id products[VERSIONS],
                          const step_id bodies[VERSIONS])
{
	struct step_ids old = representations_of(judge->views[OLD]->model, products[OLD]);
	struct step_ids new = representations_of(judge->views[NEW]->model, products[NEW]);

	ARRAY_EACH (was, old)
		ARRAY_EACH (is, new)
			if (*was != bodies[OLD] && *is != bodies[NEW] && are_alike(judge, *was, *is))
				return true;
	return false;
}

static bool keeps_mapping(struct judge *judge, const step_id bodies[VERSIONS])
{
	step_id targets[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++) {
		const struct model *model = judge->views[side]->model;
		struct step_ids items = model_refs(model, bodies[side], Attr_Items);

		targets[side] =
		        items.count == 1 ? model_ref(model, items.items[0], Attr_MappingTarget) : NONE;
	}
	return are_alike(judge, targets[OLD], targets[NEW]);
}

/* A body that is turned round where it stands may have got no more than a new origin. */
static void look_for_symmetry(struct motion_evidence *evidence, struct arena *scratch, struct judge *judge,
                              const uint32_t nodes[VERSIONS], step_id body)
{
	struct transform turn = motion_seen_from(&evidence->frames[OLD], &evidence->frames[NEW]);

	if (are_parallel(&turn, &TRANSFORM_IDENTITY) ||
	    digest_equal(view_placement_digest(judge->views[OLD], nodes[OLD]),
	                 view_placement_digest(judge->views[NEW], nodes[NEW])))
		return;
	const struct shape *old = geometry_shape(scratch, judge->geometries[OLD], body);

	if (old->parts.count == 0)
		return;
	evidence->boxes[OLD] = evidence->boxes[NEW] = old->box;
	evidence->is_symmetric =
	        transform_rotation(&turn, NULL) >= PLAIN_TURN &&
	        box_difference(old->box, box_transformed(old->box, &turn)) <= judge->tolerance &&
	        shape_compare(scratch, old, shape_transformed(scratch, old, &turn), judge->tolerance) ==
	                SHAPE_EQUAL;
}

/* Of the motions that fit a symmetric body, prefers the one that turns least in the world or in its frame. */
static bool find_shift(struct motion_evidence *evidence, struct arena *scratch,
                       const struct shape *const own[VERSIONS], const struct shape *unturned,
                       double tolerance)
{
	struct transform in_old, in_own;

	if (shape_motion(&in_old, scratch, own[OLD], unturned, tolerance) != SHAPE_EQUAL)
		return false;
	struct transform landing = transform_compose(&evidence->frames[OLD], &in_old);
	double turn = transform_rotation(&in_old, NULL);

	if (turn > LEAST_TURN && !are_parallel(&evidence->frames[OLD], &evidence->frames[NEW]) &&
	    shape_motion(&in_own, scratch, own[OLD], own[NEW], tolerance) == SHAPE_EQUAL &&
	    transform_rotation(&in_own, NULL) < turn) {
		landing = transform_compose(&evidence->frames[NEW], &in_own);
		turn = transform_rotation(&in_own, NULL);
	}
	evidence->rigid = motion_of_frames(&evidence->frames[OLD], &landing);
	evidence->is_symmetric = turn >= PLAIN_TURN;
	return true;
}

static enum body_change compare_meshes(struct motion_evidence *evidence, struct arena *scratch,
                                       struct judge *judge, const step_id bodies[VERSIONS])
{
	struct transform into_old = motion_seen_from(&evidence->frames[OLD], &evidence->frames[NEW]);
	const struct shape *own[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++)
		own[side] = geometry_shape(scratch, judge->geometries[side], bodies[side]);
	if (own[OLD]->parts.count == 0 || own[NEW]->parts.count == 0)
		return BODY_UNSEEN;
	enum shape_verdict verdict = shape_compare(scratch, own[OLD], own[NEW], judge->tolerance);

	if (verdict == SHAPE_EQUAL)
		return BODY_KEPT;
	const struct shape *unturned = shape_transformed(scratch, own[NEW], &into_old);

	evidence->boxes[OLD] = own[OLD]->box;
	evidence->boxes[NEW] = own[NEW]->box;
	evidence->unturned = unturned->box;
	return verdict == SHAPE_DIFFERENT && find_shift(evidence, scratch, own, unturned, judge->tolerance)
	               ? BODY_SHIFTED
	               : BODY_RESHAPED;
}

bool motion_gather(struct motion_evidence *out, struct arena *scratch, struct judge *judge,
                   const uint32_t nodes[VERSIONS])
{
	step_id products[VERSIONS], bodies[VERSIONS];

	*out = (struct motion_evidence){ .boxes = { BOX_EMPTY, BOX_EMPTY }, .unturned = BOX_EMPTY };
	for (int side = OLD; side < VERSIONS; side++) {
		if (!geometry_placement(&out->frames[side], judge->geometries[side],
		                        view_placement(judge->views[side], nodes[side])))
			return false;
		products[side] = judge->views[side]->nodes.items[nodes[side]].instance;
		bodies[side] = telling_representation(judge, side, products[side]);
	}
	out->rigid = motion_of_frames(&out->frames[OLD], &out->frames[NEW]);
	if (bodies[OLD] == NONE || bodies[NEW] == NONE)
		return true;
	arena_clear(judge->scratch);
	if (are_alike(judge, bodies[OLD], bodies[NEW]) ||
	    judge_shapes(judge, bodies[OLD], bodies[NEW]) != LIKE_DIFFERENT ||
	    judge_cut_surfaces(judge, bodies[OLD], bodies[NEW], products[NEW]))
		out->body = BODY_KEPT;
	else
		out->body = compare_meshes(out, scratch, judge, bodies);
	if (out->body == BODY_KEPT) {
		look_for_symmetry(out, scratch, judge, nodes, bodies[OLD]);
	} else {
		out->keeps_mapping = keeps_mapping(judge, bodies);
		out->keeps_outline = keeps_outline(judge, products, bodies);
	}
	return true;
}

/* How far the two ends of a body and its origin went along one axis of its old frame. */
struct span {
	double low, high, origin;
	bool is_thin; /* the body is about as thin along this axis as along any, and longer along another */
};

static double component(struct vec a, int axis)
{
	return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

static struct span span_of(struct box old, struct box new, struct vec origin, int axis)
{
	struct vec size = box_size(old);
	double extent = component(size, axis);

	return (struct span){ component(vec_sub(new.min, old.min), axis),
		              component(vec_sub(new.max, old.max), axis), component(origin, axis),
		              extent <= 2 * lesser(size.x, lesser(size.y, size.z)) &&
		                      2 * extent <= greater(size.x, greater(size.y, size.z)) };
}

/* Finds how far the body went along the axis, and the rival reading. Returns whether that is beyond doubt. */
static bool read_span(double *shift, double *rival, struct span span, double tolerance)
{
	double middle = (span.low + span.high) / 2;
	double common = span.low * span.high <= 0          ? 0
	                : fabs(span.low) < fabs(span.high) ? span.low
	                                                   : span.high;
	bool origin_fits = span.origin >= lesser(span.low, span.high) - tolerance &&
	                   span.origin <= greater(span.low, span.high) + tolerance;
	bool is_sure = true;

	if (fabs(span.low) <= tolerance || fabs(span.high) <= tolerance) {
		*shift = 0;
	} else if (fabs(span.low - span.high) <= tolerance) {
		*shift = middle;
	} else {
		*shift = origin_fits && (common != 0 || fabs(span.origin - middle) <= tolerance) ? span.origin
		                                                                                 : common;
		is_sure = common == 0 ? span.is_thin || fabs(span.origin) <= tolerance
		                      : span.is_thin && origin_fits;
	}
	if (fabs(*shift - span.origin) <= tolerance)
		*shift = span.origin;
	*rival = is_sure ? *shift : origin_fits ? span.origin : middle;
	return is_sure;
}

/* One guess at how a reshaped body was turned, and what its box then says. */
struct reading {
	struct motion motion;
	bool stays;       /* the guess needs no shift, and leaves no doubt */
	int kept_extents; /* along how many axes the body is as long as it was */
};

/* `start` is the old frame, turned as guessed, and `box` is that of the new body in it. */
static struct reading read_boxes(const struct motion_evidence *evidence, const struct transform *start,
                                 struct box box, double tolerance)
{
	struct vec origin = motion_seen_from(start, &evidence->frames[NEW]).origin;
	struct transform landing = *start, rival = *start;
	struct reading reading = { 0 };
	double shifts[3], rivals[3];

	for (int axis = 0; axis < 3; axis++) {
		struct span span = span_of(evidence->boxes[OLD], box, origin, axis);

		reading.motion.is_doubtful |= !read_span(&shifts[axis], &rivals[axis], span, tolerance);
		reading.kept_extents += fabs(span.low - span.high) <= tolerance;
	}
	landing.origin = transform_point(start, VEC(shifts[0], shifts[1], shifts[2]));
	rival.origin = transform_point(start, VEC(rivals[0], rivals[1], rivals[2]));
	reading.motion.transform = motion_of_frames(&evidence->frames[OLD], &landing);
	reading.motion.rival = motion_of_frames(&evidence->frames[OLD], &rival);
	reading.stays =
	        !reading.motion.is_doubtful && vec_distance(landing.origin, start->origin) <= tolerance;
	return reading;
}

/* The box of the new body in any frame. It is tight if that is square to the old frame or to the new. */
static struct box new_box_in(const struct motion_evidence *evidence, const struct transform *frame)
{
	bool as_old = !box_is_empty(evidence->unturned) && are_parallel(frame, &evidence->frames[OLD]);
	struct transform into = motion_seen_from(frame, &evidence->frames[as_old ? OLD : NEW]);

	return box_transformed(as_old ? evidence->unturned : evidence->boxes[NEW], &into);
}

/* Exporters choose the frame of a new shape freely, so a turned frame need not mean a turned body. */
static struct motion read_reshaped(const struct motion_evidence *evidence,
                                   const struct transform *carried_frame, double tolerance)
{
	struct transform start = evidence->frames[NEW];

	start.origin = carried_frame->origin;
	struct reading turned = read_boxes(evidence, &start, new_box_in(evidence, &start), tolerance);

	if (are_parallel(&start, carried_frame))
		return turned.motion;
	struct box box = new_box_in(evidence, carried_frame);
	struct reading unturned = read_boxes(evidence, carried_frame, box, tolerance);
	struct vec size = box_size(box), own_size = box_size(evidence->boxes[NEW]);
	bool is_tight = size.x * size.y * size.z <= 1.001 * own_size.x * own_size.y * own_size.z;
	bool is_near = is_tight && box_distance(evidence->boxes[OLD], box_centre(box)) <= tolerance;

	if (unturned.kept_extents != turned.kept_extents)
		return unturned.kept_extents > turned.kept_extents ? unturned.motion : turned.motion;
	if (unturned.stays && unturned.kept_extents >= 2)
		return unturned.motion;
	if (unturned.stays || is_near)
		return (struct motion){ unturned.motion.transform, true, turned.motion.rival };
	return turned.motion;
}

struct motion motion_read(const struct motion_evidence *evidence, const struct transform *carried,
                          double tolerance)
{
	struct transform of_frame = motion_of_frames(&evidence->frames[OLD], &evidence->frames[NEW]);
	struct transform carried_frame = transform_compose(carried, &evidence->frames[OLD]);
	bool frame_stays = motion_same_frame(&carried_frame, &evidence->frames[NEW], BOX_EMPTY, tolerance);
	struct motion by_frame = { of_frame, false, of_frame };

	if (evidence->body == BODY_NONE || (frame_stays && evidence->keeps_mapping))
		return by_frame;
	if (evidence->body == BODY_UNSEEN)
		return (struct motion){ of_frame, !frame_stays && !evidence->keeps_outline, of_frame };
	if (evidence->body == BODY_KEPT)
		return (struct motion){ of_frame, evidence->is_symmetric && !frame_stays, of_frame };
	/* A wall whose layers slide across its axis has not moved. */
	if (frame_stays && evidence->keeps_outline &&
	    (evidence->body == BODY_RESHAPED || box_overlaps(evidence->boxes[OLD], evidence->boxes[NEW])))
		return by_frame;
	if (evidence->body == BODY_SHIFTED)
		return (struct motion){ evidence->rigid,
			                evidence->is_symmetric && !motion_agrees(evidence, &evidence->rigid,
			                                                         carried, tolerance),
			                evidence->rigid };
	struct motion motion = read_reshaped(evidence, &carried_frame, tolerance);

	return motion.is_doubtful && evidence->keeps_outline ? by_frame : motion;
}

static bool has_new_ends(struct span span, double tolerance)
{
	return fabs(span.low) > tolerance && fabs(span.high) > tolerance &&
	       fabs(span.low + span.high) > tolerance;
}

bool motion_leaves_new_ends(const struct motion_evidence *evidence, const struct transform *motion,
                            double tolerance)
{
	struct transform landing = transform_compose(motion, &evidence->frames[OLD]);

	for (int axis = 0; axis < 3 && evidence->body == BODY_RESHAPED; axis++) {
		struct span span =
		        span_of(evidence->boxes[OLD], new_box_in(evidence, &landing), VEC(0, 0, 0), axis);

		/* Walls often thicken about their middle, but seldom grow in length that way. */
		if (has_new_ends(span, tolerance) ||
		    (!span.is_thin && fabs(span.low) > tolerance && fabs(span.high) > tolerance))
			return true;
	}
	return false;
}

enum motion_fit motion_fit(const struct motion_evidence *evidence, const struct transform *motion,
                           const struct transform *carried, double tolerance)
{
	struct transform landing = transform_compose(motion, &evidence->frames[OLD]);
	struct transform carried_frame = transform_compose(carried, &evidence->frames[OLD]);
	enum motion_fit fit = FIT_CLOSE;

	if (evidence->body != BODY_SHIFTED &&
	    motion_same_frame(&landing, &evidence->frames[NEW], BOX_EMPTY, tolerance))
		return FIT_CLOSE;
	if (box_is_empty(evidence->boxes[OLD]))
		return motion_agrees(evidence, motion, carried, tolerance) ? FIT_CLOSE : FIT_NONE;
	struct box box = new_box_in(evidence, &landing);

	if (evidence->body != BODY_RESHAPED)
		return box_difference(box, evidence->boxes[OLD]) <= 2 * tolerance ? FIT_CLOSE : FIT_NONE;
	for (int axis = 0; axis < 3; axis++) {
		struct span span = span_of(evidence->boxes[OLD], box,
		                           motion_seen_from(&landing, &carried_frame).origin, axis);

		if (!has_new_ends(span, tolerance))
			continue;
		if (fabs(span.low - span.high) <= tolerance ||
		    (span.is_thin && fabs(span.origin) > tolerance))
			return FIT_NONE;
		if (fabs(span.origin) > tolerance)
			fit = FIT_LOOSE;
	}
	return fit;
}
