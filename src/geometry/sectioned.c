/*
 * Cross-sections that pass over into each other along an alignment. Each is put into the alignment's frame at
 * its own distance, and their points are interpolated there, so that they follow the bends in between.
 */
#include "geometry/sectioned.h"

#include "geometry/alignment.h"
#include "geometry/loft.h"

/* From a profile's plane to an alignment's frame: x goes to the left, and y upwards. */
#define UPRIGHT ((struct transform){ { 0, 1, 0 }, { 0, 0, 1 }, { 1, 0, 0 }, { 0, 0, 0 } })

struct section {
	step_id profile;
	double distance;
	struct transform relative; /* from the profile's plane to the upright one at that distance */
};

static struct transform upright(const struct transform *frame)
{
	return transform_compose(frame, &UPRIGHT);
}

/* `frame` takes the profile's plane to the coordinates of the directrix. */
static struct transform relative_to(const struct alignment *directrix, double distance,
                                    struct transform frame)
{
	struct transform there = alignment_frame(directrix, distance);

	there = upright(&there);
	there = transform_invert(&there);
	return transform_compose(&there, &frame);
}

/* A spine's sections have ordinary placements, and belong where the spine comes nearest. */
static struct section spine_section(struct mesher *mesher, const struct alignment *spine,
                                    const struct polyline *line, step_id position)
{
	struct transform frame = mesher_axes(mesher, position);
	struct section section = { .distance = spine->from };

	if (mesher_spend(mesher, line->count))
		section.distance += polyline_parameter_at(line, frame.origin) * mesher->model->units.length;
	section.relative = relative_to(spine, section.distance, frame);
	return section;
}

static struct section linear_section(struct mesher *mesher, step_id id)
{
	struct linear_position position = linear_position_read(mesher, id);
	struct transform back = transform_invert(&UPRIGHT), frame;

	/* Of the two ways in which exporters mean the axes, take the one that looks along the directrix. */
	if (position.alignment)
		linear_position_favour(&position, alignment_frame(position.alignment, position.distance));
	frame = upright(&position.relative);
	return (struct section){ .distance = position.distance,
		                 .relative = transform_compose(&back, &frame) };
}

static bool has_tag(struct step_value tags, size_t from, const struct step_value *tag)
{
	for (size_t i = from; i < tags.count; i++)
		if (text_equal(tags.items[i].source, tag->source))
			return true;
	return false;
}

enum advance { ADVANCE_FIRST = 1, ADVANCE_SECOND = 2, ADVANCE_BOTH = 3 };

/* Which of two lines go on to their next point: those that keep equal tags, or else near points, together. */
static enum advance advance_of(const struct polyline *const lines[2], const struct step_value tags[2],
                               const size_t at[2])
{
	if (at[0] + 1 == lines[0]->count || at[1] + 1 == lines[1]->count)
		return at[0] + 1 == lines[0]->count ? ADVANCE_SECOND : ADVANCE_FIRST;
	if (tags[0].count == lines[0]->count && tags[1].count == lines[1]->count) {
		const struct step_value *first = &tags[0].items[at[0] + 1],
		                        *second = &tags[1].items[at[1] + 1];
		bool first_waits = has_tag(tags[1], at[1] + 1, first),
		     second_waits = has_tag(tags[0], at[0] + 1, second);

		return first_waits == second_waits ? ADVANCE_BOTH
		       : first_waits               ? ADVANCE_SECOND
		                                   : ADVANCE_FIRST;
	}

	const struct station *a = &lines[0]->items[at[0]], *b = &lines[1]->items[at[1]];
	size_t left[2] = { lines[0]->count - at[0], lines[1]->count - at[1] };
	double together = vec_distance(a[1].at, b[1].at);

	if (left[0] > left[1] && vec_distance(a[1].at, b->at) < together)
		return ADVANCE_FIRST;
	return left[1] > left[0] && vec_distance(a->at, b[1].at) < together ? ADVANCE_SECOND : ADVANCE_BOTH;
}

/* Repeats points where a line branches, until both contours have as many. */
static void pair_points(struct mesher *mesher, struct contour *start, struct contour *end,
                        const struct step_value tags[2])
{
	const struct polyline *lines[2] = { &start->line, &end->line };
	struct polyline paired[2] = { 0 };
	size_t at[2] = { 0, 0 };

	while (mesher_spend(mesher, 16 + tags[0].count + tags[1].count)) {
		for (int i = 0; i < 2; i++)
			ARRAY_PUSH(mesher->arena, paired[i], lines[i]->items[at[i]]);
		if (at[0] + 1 == lines[0]->count && at[1] + 1 == lines[1]->count)
			break;

		enum advance advance = advance_of(lines, tags, at);

		at[0] += advance != ADVANCE_SECOND;
		at[1] += advance != ADVANCE_FIRST;
	}
	start->line = paired[0];
	end->line = paired[1];
}

static void pair_profiles(struct mesher *mesher, struct loft *loft, const struct section ends[2])
{
	struct step_value tags[2];

	loft_read_profiles(mesher, loft, ends[0].profile, ends[1].profile);
	for (int i = 0; i < 2; i++)
		tags[i] = mesher_get(mesher, ends[i].profile, Attr_Tags);
	if (loft->start.count != loft->end.count)
		mesher_reject(mesher, ends[1].profile);
	for (size_t i = 0; i < loft->start.count && !mesher->failed; i++) {
		if (loft->start.items[i].kind != loft->end.items[i].kind)
			mesher_reject(mesher, ends[1].profile);
		pair_points(mesher, &loft->start.items[i], &loft->end.items[i], tags);
		polyline_transform(&loft->start.items[i].line, &ends[0].relative);
		polyline_transform(&loft->end.items[i].line, &ends[1].relative);
	}
}

/* How far the diagonals of the skin would stray if the two profiles were joined in one step. */
static double warp_of(const struct loft *loft)
{
	double most = 0;

	for (size_t c = 0; c < loft->start.count; c++) {
		const struct station *a = loft->start.items[c].line.items, *b = loft->end.items[c].line.items;

		for (size_t i = 1; i < loft->start.items[c].line.count; i++) {
			struct vec first = vec_sub(a[i].at, a[i - 1].at),
			           last = vec_sub(b[i].at, b[i - 1].at);
			double longer = greater(vec_length(first), vec_length(last));

			if (longer > 0)
				most = greater(most, vec_length(vec_cross(first, last)) / longer / 4);
		}
	}
	return most;
}

static struct loft span_between(struct mesher *mesher, const struct alignment *directrix,
                                const struct section ends[2])
{
	double length = ends[1].distance - ends[0].distance;
	struct loft loft = { 0 };

	pair_profiles(mesher, &loft, ends);
	if (!mesher_require(mesher, NONE, length >= 0))
		return loft;

	double warp = warp_of(&loft), reach = greater(profile_reach(&loft.start), profile_reach(&loft.end));
	double steps = greater(ceil(warp / mesher->chord), 1);
	struct alignment_stops stops = alignment_divide(mesher, directrix, ends[0].distance, ends[1].distance,
	                                                reach, length / steps);

	if (warp > MESHER_EPSILON)
		mesher->chord_error = greater(mesher->chord_error, warp / steps);
	/* Two sections at one distance make a step. */
	if (stops.count == 1) {
		struct alignment_stop only = stops.items[0];

		ARRAY_PUSH(mesher->arena, stops, only);
	}
	for (size_t i = 0; i < stops.count; i++) {
		const struct alignment_stop *stop = &stops.items[i];
		double share = i + 1 == stops.count ? 1
		               : i                  ? (stop->distance - ends[0].distance) / length
		                                    : 0;

		loft_add_rib(mesher, &loft, &TRANSFORM_IDENTITY,
		             (struct rib){ loft_mitre(mesher, upright(&stop->frame), stop->onward),
		                           stop->radius, share });
	}
	return loft;
}

/* Where a section stands on a corner, the spans on either side of it share the mitre. */
static void join(struct mesher *mesher, struct loft *before, struct loft *after)
{
	struct rib *last = &before->ribs.items[before->ribs.count - 1], *first = after->ribs.items;

	last->frame = first->frame = loft_mitre(mesher, last->frame, first->frame.z);
}

void sectioned_add(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	bool is_spine = mesher_is(mesher, id, IfcSectionedSpine);
	const struct alignment *directrix =
	        alignment_read(mesher, mesher_ref(mesher, id, is_spine ? Attr_SpineCurve : Attr_Directrix));
	struct step_ids profiles = model_refs(mesher->model, id, Attr_CrossSections);
	struct step_ids positions = model_refs(mesher->model, id, Attr_CrossSectionPositions);
	struct polyline spine = alignment_trace(mesher, is_spine ? directrix : NULL);
	struct section *sections = ARENA_ARRAY(mesher->arena, struct section, profiles.count);
	struct loft *spans = ARENA_ARRAY(mesher->arena, struct loft, profiles.count);
	size_t first = mesh->triangles.count;

	if (!directrix ||
	    !mesher_require(mesher, id, profiles.count >= 2 && positions.count == profiles.count))
		return;
	for (size_t i = 0; i < profiles.count && !mesher->failed; i++) {
		sections[i] = is_spine ? spine_section(mesher, directrix, &spine, positions.items[i])
		                       : linear_section(mesher, positions.items[i]);
		sections[i].profile = profiles.items[i];
		if (i > 0)
			spans[i] = span_between(mesher, directrix, &sections[i - 1]);
		if (i > 1 && !mesher->failed)
			join(mesher, &spans[i - 1], &spans[i]);
	}
	for (size_t i = 1; i < profiles.count && !mesher->failed; i++) {
		spans[i].capped = !mesher_is(mesher, id, IfcSectionedSurface);
		loft_add_span(mesher, mesh, &spans[i], i == 1, i + 1 == profiles.count);
	}
	mesh_face_outwards(mesh, first);
}
