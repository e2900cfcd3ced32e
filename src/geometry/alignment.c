/* Reads alignments, and finds the frame at a distance. */
#include "geometry/alignment.h"

/* An object on an ordinary curve should not move when the curve is merely written another way. */
#define FINE_CHORD 1e-6
#define MOST_ITERATIONS 16
#define MOST_LAYERS 8
/* Over this length, the slope that a cant adds is measured. */
#define SLOPE_STEP 1e-4

bool alignment_is(const struct model *model, step_id curve)
{
	struct step_ids segments = model_refs(model, curve, Attr_Segments);

	ARRAY_EACH (segment, segments)
		if (model_class(model, *segment) == IfcCurveSegment)
			return true;
	return model_class(model, curve) == IfcCurveSegment ||
	       model_class(model, curve) == IfcOffsetCurveByDistances;
}

const struct alignment_span *alignment_span_at(const struct alignment *alignment, double distance)
{
	size_t low = 0, high = alignment->spans.count - 1;

	while (low < high) {
		size_t middle = (low + high + 1) / 2;

		if (alignment->spans.items[middle].distance + MESHER_EPSILON < distance)
			low = middle;
		else
			high = middle - 1;
	}
	return &alignment->spans.items[low];
}

/* NULL after the last. */
static const struct alignment_span *span_after(const struct alignment *alignment,
                                               const struct alignment_span *span)
{
	return span + 1 < alignment->spans.items + alignment->spans.count ? span + 1 : NULL;
}

/* A gradient's segments lie in a plane in which x is the distance and y the height. */
static struct transform graded(struct transform plan, const struct alignment_span *span, double distance)
{
	double along = distance - span->distance;
	struct pose pose = curve_segment_pose(&span->segment, along);

	for (int i = 0; i < MOST_ITERATIONS && fabs(pose.at.x - distance) > MESHER_EPSILON; i++) {
		along += (distance - pose.at.x) / pose.heading.x;
		pose = curve_segment_pose(&span->segment, along);
	}
	plan.origin.z = pose.at.y;
	return transform_along(plan.origin,
	                       vec_step(vec_scale(vec_cross(plan.y, VEC(0, 0, 1)), pose.heading.x),
	                                VEC(0, 0, 1), pose.heading.y));
}

/* To the left, in radians. */
static double tilt_of(const struct transform *placement)
{
	return atan2(placement->z.y, placement->z.z);
}

/* By how much a cant raises the alignment, and turns it about its tangent. */
struct cant {
	double lift, tilt;
};

/*
 * A cant segment's placement gives the lift in y, and the tilt by its axis. Both pass over to those of the
 * next placement as the parent's curvature passes from its first value to its last.
 */
static struct cant cant_along(const struct curve_segment *segment, const struct transform *next, double along)
{
	double first = curve_segment_curvature(segment, 0);
	double change = curve_segment_curvature(segment, along) - first;
	double whole = curve_segment_curvature(segment, segment->length) - first;
	struct cant cant = { segment->placement.origin.y, tilt_of(&segment->placement) };

	if (next && whole != 0) {
		cant.lift += (next->origin.y - cant.lift) * change / whole;
		cant.tilt += (tilt_of(next) - cant.tilt) * change / whole;
	} else {
		cant.lift += segment->length * segment->length * change;
	}
	return cant;
}

static struct transform canted(struct transform frame, const struct alignment *layer,
                               const struct alignment_span *span, double distance)
{
	const struct curve_segment *segment = &span->segment;
	const struct transform *next = span_after(layer, span) ? &span[1].segment.placement : layer->end;
	double along = lesser(greater(distance - span->distance, 0), segment->length);
	struct cant cant = cant_along(segment, next, along);
	double slope = (cant_along(segment, next, along + SLOPE_STEP).lift - cant.lift) / SLOPE_STEP;

	frame.origin.z += cant.lift;
	frame = transform_along(frame.origin, vec_add(frame.x, VEC(0, 0, slope)));
	frame.z = vec_step(vec_scale(frame.z, cos(cant.tilt)), frame.y, sin(cant.tilt));
	frame.y = vec_cross(frame.z, frame.x);
	return frame;
}

/* The offsets change linearly from one to the next, and stay as they are before the first and after the last.
 */
static struct transform offset(struct transform frame, const struct alignment *curve,
                               const struct alignment_span *span, double distance)
{
	const struct alignment_span *next = span_after(curve, span);
	struct vec slope = { 0 }, heading;

	if (next && distance >= span->distance && next->distance > span->distance)
		slope = vec_scale(vec_sub(next->offset, span->offset), 1 / (next->distance - span->distance));
	heading = vec_unit(transform_direction(&frame, vec_add(VEC(1, 0, 0), slope)));
	return transform_frame(
	        transform_point(&frame, vec_step(span->offset, slope, distance - span->distance)),
	        vec_cross(heading, frame.y), heading);
}

struct transform alignment_frame(const struct alignment *alignment, double distance)
{
	const struct alignment_span *span = alignment_span_at(alignment, distance);

	if (alignment->kind == ALIGNMENT_LAYOUT) {
		struct pose pose = curve_segment_pose(&span->segment, distance - span->distance);

		return transform_along(pose.at, pose.heading);
	}

	struct transform below = alignment_frame(alignment->base, distance);

	if (alignment->kind == ALIGNMENT_GRADIENT)
		return graded(below, span, distance);
	return alignment->kind == ALIGNMENT_CANT ? canted(below, alignment, span, distance)
	                                         : offset(below, alignment, span, distance);
}

/* Only an ordinary curve has parameters other than its distances. */
double alignment_distance(struct mesher *mesher, const struct alignment *alignment, step_id id,
                          enum ifc_attribute attribute, double otherwise)
{
	struct step_value value = mesher_get(mesher, id, attribute);

	while (alignment->base)
		alignment = alignment->base;

	const struct curve_segment *first = &alignment->spans.items->segment;

	if (value.kind == STEP_UNSET || curve_measure_is_length(&value) || alignment->spans.count > 1 ||
	    first->kind != SEGMENT_CHORDS)
		return mesher_length(mesher, id, attribute, otherwise);
	mesher_spend(mesher, first->chords.count);
	return curve_segment_length_at(first, mesher_value(mesher, id, &value));
}

static void add_span(struct mesher *mesher, struct alignment *alignment, step_id id,
                     struct alignment_span span)
{
	size_t count = alignment->spans.count;

	if (mesher_spend(mesher, sizeof span / sizeof(struct vec)) &&
	    mesher_require(mesher, id, !count || alignment->spans.items[count - 1].distance <= span.distance))
		ARRAY_PUSH(mesher->arena, alignment->spans, span);
}

static void read_layout(struct mesher *mesher, struct alignment *layout, step_id curve)
{
	struct step_ids segments = model_refs(mesher->model, curve, Attr_Segments);

	if (!segments.count || !alignment_is(mesher->model, curve))
		segments = (struct step_ids){ &curve, 1 };
	for (size_t i = 0; i < segments.count && !mesher->failed; i++) {
		struct alignment_span span = { layout->to, curve_segment_read(mesher, segments.items[i]),
			                       VEC(0, 0, 0) };

		/* A layout ends in a segment without length, whose heading exporters do not look after. */
		if (span.segment.length > 0 || segments.count == 1)
			add_span(mesher, layout, curve, span);
		layout->to += span.segment.length;
	}
}

/* The segments of a gradient or a cant say themselves at which distance they start. */
static void read_layer(struct mesher *mesher, struct alignment *layer, step_id curve)
{
	struct step_ids segments = model_refs(mesher->model, curve, Attr_Segments);
	step_id end = mesher_optional(mesher, curve, Attr_EndPoint);
	struct transform *last = ARENA_NEW(mesher->arena, struct transform);

	for (size_t i = 0; i < segments.count && !mesher->failed; i++) {
		struct curve_segment segment = curve_segment_read(mesher, segments.items[i]);
		double distance = segment.placement.origin.x;

		if (!mesher_require(mesher, curve, mesher_is(mesher, segments.items[i], IfcCurveSegment)))
			return;
		*last = segment.placement;
		layer->end = segment.length > 0 ? NULL : last;
		if (segment.length == 0)
			continue;
		add_span(mesher, layer, curve, (struct alignment_span){ distance, segment, VEC(0, 0, 0) });
		if (layer->kind == ALIGNMENT_GRADIENT) {
			layer->from = greater(layer->base->from, layer->spans.items->distance);
			layer->to =
			        lesser(layer->base->to, curve_segment_pose(&segment, segment.length).at.x);
		}
	}
	if (end != NONE) {
		*last = mesher_axes(mesher, end);
		layer->end = last;
	}
}

static struct vec offsets_of(struct mesher *mesher, step_id point)
{
	struct vec offsets;

	offsets.x = mesher_length(mesher, point, Attr_OffsetLongitudinal, 0);
	offsets.y = mesher_length(mesher, point, Attr_OffsetLateral, 0);
	offsets.z = mesher_length(mesher, point, Attr_OffsetVertical, 0);
	return offsets;
}

static void read_offsets(struct mesher *mesher, struct alignment *layer, step_id curve)
{
	struct step_ids points = model_refs(mesher->model, curve, Attr_OffsetValues);

	for (size_t i = 0; i < points.count && !mesher->failed; i++) {
		struct alignment_span span = { .offset = offsets_of(mesher, points.items[i]) };

		span.distance = alignment_distance(mesher, layer->base, points.items[i], Attr_DistanceAlong,
		                                   REQUIRED);
		add_span(mesher, layer, curve, span);
	}
}

static const struct alignment *read_afresh(struct mesher *mesher, step_id curve)
{
	struct alignment *alignment = ARENA_NEW(mesher->arena, struct alignment);
	bool is_offset = mesher_is(mesher, curve, IfcOffsetCurveByDistances);

	if (mesher_is(mesher, curve, IfcGradientCurve))
		alignment->kind = ALIGNMENT_GRADIENT;
	else if (mesher_is(mesher, curve, IfcSegmentedReferenceCurve))
		alignment->kind = ALIGNMENT_CANT;
	else
		alignment->kind = is_offset ? ALIGNMENT_OFFSET : ALIGNMENT_LAYOUT;
	if (alignment->kind == ALIGNMENT_LAYOUT) {
		read_layout(mesher, alignment, curve);
	} else {
		alignment->base = alignment_read(
		        mesher, mesher_ref(mesher, curve, is_offset ? Attr_BasisCurve : Attr_BaseCurve));
		if (!alignment->base)
			return NULL;
		alignment->from = alignment->base->from;
		alignment->to = alignment->base->to;
		alignment->layers = alignment->base->layers + 1;
		(is_offset ? read_offsets : read_layer)(mesher, alignment, curve);
	}
	mesher_require(mesher, curve, alignment->spans.count > 0 && alignment->layers < MOST_LAYERS);
	return mesher->failed ? NULL : alignment;
}

/* It is entered as faulty while it is read, which ends a cycle. */
const struct alignment *alignment_read(struct mesher *mesher, step_id curve)
{
	struct mesher_cache *cache = mesher->cache;

	if (!mesher_enter(mesher, curve))
		return NULL;

	uint32_t slot = table_intern(&cache->alignment_slots, table_key(curve), cache->alignments.count);

	if (slot == cache->alignments.count) {
		/* On an account of its own, or the first to ask would have less work left than the others. */
		struct mesher reader = { .cache = cache,
			                 .model = mesher->model,
			                 .arena = cache->arena,
			                 .chord = FINE_CHORD,
			                 .depth = mesher->depth,
			                 .item = curve };
		const struct alignment *alignment;

		ARRAY_PUSH(cache->arena, cache->alignments,
		           (struct cached_alignment){ NULL, { curve, SHAPE_INVALID } });
		alignment = read_afresh(&reader, curve);
		cache->alignments.items[slot] = (struct cached_alignment){ alignment, reader.gap };
	}
	mesher_leave(mesher);

	struct cached_alignment cached = cache->alignments.items[slot];

	if (!cached.alignment)
		mesher_fail(mesher, cached.gap.instance, cached.gap.cause);
	return cached.alignment;
}

struct linear_position linear_position_read(struct mesher *mesher, step_id id)
{
	step_id point = mesher_is(mesher, id, IfcPlacement) ? mesher_ref(mesher, id, Attr_Location) : id;
	struct linear_position position = { .relative = TRANSFORM_IDENTITY };
	struct vec z = mesher_direction(mesher, id, Attr_Axis, VEC(0, 0, 1));
	struct vec x = mesher_direction(mesher, id, Attr_RefDirection, VEC(1, 0, 0));

	position.has_axis = mesher_ref(mesher, id, Attr_Axis) != NONE;
	position.has_direction = mesher_ref(mesher, id, Attr_RefDirection) != NONE;
	if (mesher_require(mesher, id, mesher_is(mesher, point, IfcPointByDistanceExpression)))
		position.alignment = alignment_read(mesher, mesher_ref(mesher, point, Attr_BasisCurve));
	if (position.alignment) {
		position.distance =
		        alignment_distance(mesher, position.alignment, point, Attr_DistanceAlong, REQUIRED);
		position.relative = transform_frame(offsets_of(mesher, point), z, x);
	}
	return position;
}

static double agreement(const struct transform *a, const struct transform *b)
{
	return vec_dot(a->x, b->x) + vec_dot(a->z, b->z);
}

void linear_position_favour(struct linear_position *position, struct transform expected)
{
	if (!position->alignment || !(position->has_axis || position->has_direction))
		return;

	struct transform frame = alignment_frame(position->alignment, position->distance);
	struct transform back = transform_invert(&frame), written = position->relative, other;

	other = transform_frame(
	        written.origin, position->has_axis ? transform_direction(&back, written.z) : VEC(0, 0, 1),
	        position->has_direction ? transform_direction(&back, written.x) : VEC(1, 0, 0));
	expected = transform_compose(&back, &expected);
	if (agreement(&other, &expected) > agreement(&written, &expected))
		position->relative = other;
}

struct transform linear_position_frame(const struct linear_position *position)
{
	if (!position->alignment)
		return TRANSFORM_IDENTITY;

	struct transform frame = alignment_frame(position->alignment, position->distance);

	return transform_compose(&frame, &position->relative);
}
