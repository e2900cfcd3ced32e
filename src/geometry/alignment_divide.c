/* Divides an alignment into chords: at the ends of the segments of all its layers, and then by halving. */
#include "geometry/alignment.h"

/* How far behind a corner the alignment is asked for its new heading. Corners that are nearer are one. */
#define JUST_AFTER 1e-6
#define MOST_HALVINGS 16
/* The cosine of the widest turn that one chord may stand for, as for an arc. */
#define WIDEST_TURN 0.9659
/* A stretch that strays less is straight. */
#define STRAIGHT 1e-7
/* The samples may miss the place where a chord strays most, but not by more than this factor. */
#define SAMPLING_MARGIN 1.1
#define WORK_PER_FRAME 24

struct division {
	struct mesher *mesher;
	const struct alignment *alignment;
	double reach, longest;
	ARRAY(double) corners;
	struct alignment_stops stops;
};

static struct alignment_stop stop_at(struct division *division, double distance)
{
	struct transform frame = alignment_frame(division->alignment, distance);

	mesher_spend(division->mesher, WORK_PER_FRAME);
	mesher_require(division->mesher, NONE, transform_is_finite(&frame));
	return (struct alignment_stop){ distance, frame, frame.x, 0 };
}

/* How far what is swept strays at `between` from a straight way between the two others. */
static double stray(const struct division *division, const struct transform *from,
                    const struct transform *between, const struct transform *to, double share)
{
	double on_chord = vec_share_nearest(from->origin, to->origin, between->origin);

	return vec_distance(between->origin, vec_between(from->origin, to->origin, on_chord)) +
	       division->reach * greater(vec_distance(between->y, vec_between(from->y, to->y, share)),
	                                 vec_distance(between->z, vec_between(from->z, to->z, share)));
}

/* Adds the stops after `from`, up to `to`. A twist makes the diagonals of the skin stray too. */
static void halve(struct division *division, const struct alignment_stop *from,
                  const struct alignment_stop *middle, struct alignment_stop to, int halvings)
{
	struct mesher *mesher = division->mesher;
	const struct transform *a = &from->frame, *b = &to.frame;
	struct alignment_stop early = stop_at(division, (from->distance + middle->distance) / 2);
	struct alignment_stop late = stop_at(division, (middle->distance + to.distance) / 2);
	double length = to.distance - from->distance;
	double bend = greater(
	        stray(division, a, &middle->frame, b, 0.5),
	        greater(stray(division, a, &early.frame, b, 0.25), stray(division, a, &late.frame, b, 0.75)));
	double twist = fabs(vec_dot(a->y, b->z) - vec_dot(a->z, b->y)) / 2;
	double error = SAMPLING_MARGIN * bend + twist * division->reach / 2;

	if (mesher->failed)
		return;
	if (halvings < MOST_HALVINGS &&
	    (error > mesher->chord || length > division->longest || vec_dot(a->x, b->x) < WIDEST_TURN)) {
		halve(division, from, &early, *middle, halvings + 1);
		halve(division, middle, &late, to, halvings + 1);
		return;
	}
	if (error > STRAIGHT) {
		to.radius = length * length / (8 * error);
		mesher->chord_error = greater(mesher->chord_error, error);
	}
	ARRAY_PUSH(mesher->arena, division->stops, to);
}

static void add_corner(struct division *division, double distance, double from, double to)
{
	if (distance > from + 2 * JUST_AFTER && distance < to - 2 * JUST_AFTER)
		ARRAY_PUSH(division->mesher->arena, division->corners, distance);
}

/* Where an ordinary curve has a corner, or begins or ends a bend. */
static void add_corners_of_chords(struct division *division, const struct alignment_span *span, double from,
                                  double to)
{
	const struct curve_segment *segment = &span->segment;
	const struct station *stations = segment->chords.items;

	for (size_t i = 1; i + 1 < segment->chords.count && mesher_spend(division->mesher, 1); i++) {
		double along = segment->sense * (segment->chord_lengths[i] - segment->start);

		if (along > 0 && along < segment->length &&
		    (stations[i].radius == 0 || stations[i].radius != stations[i + 1].radius))
			add_corner(division, span->distance + along, from, to);
	}
}

static int by_value(const void *a, const void *b)
{
	return ORDER(*(const double *)a, *(const double *)b);
}

static void find_corners(struct division *division, double from, double to)
{
	for (const struct alignment *layer = division->alignment; layer; layer = layer->base) {
		const struct alignment_span *end = layer->spans.items + layer->spans.count;

		for (const struct alignment_span *span = alignment_span_at(layer, from);
		     span < end && span->distance < to && mesher_spend(division->mesher, 1); span++) {
			add_corner(division, span->distance, from, to);
			if (!layer->base)
				add_corners_of_chords(division, span, from, to);
		}
	}
	ARRAY_SORT(division->corners, by_value);
	ARRAY_PUSH(division->mesher->arena, division->corners, to);
}

struct alignment_stops alignment_divide(struct mesher *mesher, const struct alignment *alignment, double from,
                                        double to, double reach, double longest)
{
	struct division division = { mesher, alignment, reach, longest, { 0 }, { 0 } };
	struct alignment_stop start = stop_at(&division, from + JUST_AFTER);

	start.distance = from;
	start.frame.origin = vec_step(start.frame.origin, start.frame.x, -JUST_AFTER);
	ARRAY_PUSH(mesher->arena, division.stops, start);
	find_corners(&division, from, to);
	for (size_t i = 0; i < division.corners.count && !mesher->failed; i++) {
		struct alignment_stop *last = &division.stops.items[division.stops.count - 1];
		double corner = division.corners.items[i];

		if (corner < last->distance + 2 * JUST_AFTER)
			continue;
		start = stop_at(&division, last->distance + JUST_AFTER);
		last->onward = start.frame.x;

		struct alignment_stop middle = stop_at(&division, (start.distance + corner) / 2);

		halve(&division, &start, &middle, stop_at(&division, corner), 0);
	}
	return mesher->failed ? (struct alignment_stops){ 0 } : division.stops;
}

struct polyline alignment_trace(struct mesher *mesher, const struct alignment *alignment)
{
	struct alignment_stops stops = { 0 };
	struct polyline line = { 0 };

	if (alignment)
		stops = alignment_divide(mesher, alignment, alignment->from, alignment->to, 0, INFINITY);
	for (size_t i = 0; i < stops.count; i++) {
		double advance = i ? stops.items[i].distance - stops.items[i - 1].distance : 0;

		polyline_add(mesher, &line, stops.items[i].frame.origin, stops.items[i].radius,
		             advance / mesher->model->units.length);
	}
	return line;
}
