/*
 * Finds the rigid motion between two shapes. It must take centroid to centroid, the vertex farthest from
 * there to one as far, and likewise the vertex farthest from the line through those two. That leaves a few
 * guesses, which shape_compare() tries.
 *
 * A shape that is nearly symmetric leaves thousands. But the point that proved one guess wrong usually proves
 * the next wrong too, for the price of one search.
 */
#include "geometry/compare.h"
#include "geometry/convex.h"
#include "geometry/verdicts.h"

#define MOST_LANDMARKS 512
#define MOST_GUESSES 4096
/* So many guesses may get a whole comparison: the symmetries of a box, twice over. */
#define MOST_TRIES 48

/* Vertices, from the shape's centroid. */
struct cloud {
	struct vec *items;
	size_t count, capacity;
};

struct guess {
	struct transform transform;
	double angle;
	size_t number;
};

struct hunt {
	struct arena *arena;
	const struct shape *from, *to;
	struct vec centroids[2];
	double tolerance, slack;
	ARRAY(struct guess) guesses;
	/* Points that the motion must take near to the other shape, each where its own shape is given. */
	ARRAY(struct witness) witnesses;
	struct cover covers[2][COVER_KINDS]; /* of `from` and `to`; each is zeroed until first needed */
	bool incomplete;                     /* there were more guesses than could be tried */
	bool undecided;                      /* a comparison hit its bound, as the next would */
};

static struct cover *cover_of(struct hunt *hunt, int side, enum cover_kind kind)
{
	if (!hunt->covers[side][kind].arena)
		hunt->covers[side][kind] = cover_new(hunt->arena, side ? hunt->to : hunt->from, kind, 0);
	return &hunt->covers[side][kind];
}

/* Only the larger shape can have joints that the other lacks, so any point of the smaller will do. */
static void add_samples(struct hunt *hunt)
{
	int side = shape_area(hunt->to) < shape_area(hunt->from);
	enum cover_kind kind = hunt->from->triangle_count ? COVER_SURFACES : COVER_CURVES;
	const struct cover *cover = cover_of(hunt, side, kind);

	for (int i = 0; i < COVER_SAMPLES; i++) {
		const struct simplex *sample = cover_sample(cover, i);

		if (sample)
			ARRAY_PUSH(hunt->arena, hunt->witnesses,
			           (struct witness){ true, side, kind,
			                             convex_middle((struct convex){ sample->corners, 3 }) });
	}
}

static bool is_refuted(struct hunt *hunt, const struct transform *transform)
{
	const struct transform ways[2] = { *transform, transform_invert(transform) };
	double reach = shape_leeway(hunt->from, hunt->to, hunt->tolerance);

	for (size_t i = hunt->witnesses.count; i-- > 0;) {
		struct witness *witness = &hunt->witnesses.items[i],
		               *last = &hunt->witnesses.items[hunt->witnesses.count - 1];

		if (!cover_reaches(cover_of(hunt, !witness->side, witness->kind),
		                   transform_point(&ways[witness->side], witness->at), reach)) {
			struct witness telling = *witness;

			*witness = *last;
			*last = telling;
			return true;
		}
	}
	return false;
}

/*
 * Learns a witness from a motion that does not fit. The shape that is searched `first` mostly gives it, and
 * either may be the one whose points refute many motions, so the caller lets them take turns.
 */
static bool fits(struct hunt *hunt, const struct transform *transform, int first)
{
	struct arena *scratch = arena_new(hunt->arena);
	struct transform back = transform_invert(transform);
	const struct shape *shapes[2] = { shape_transformed(scratch, hunt->from, transform), hunt->to };
	struct witness witness;
	enum shape_verdict verdict =
	        shape_compare_with_proof(&witness, scratch, shapes[first], shapes[!first], hunt->tolerance);

	arena_free(scratch);
	hunt->undecided |= verdict == SHAPE_UNKNOWN;
	if (witness.exists) {
		witness.side ^= first;
		witness.at = witness.side ? witness.at : transform_point(&back, witness.at);
		ARRAY_PUSH(hunt->arena, hunt->witnesses, witness);
	}
	return verdict == SHAPE_EQUAL;
}

static bool fits_shifted(struct hunt *hunt, const struct transform *shift)
{
	enum shape_verdict verdict = shape_compare(
	        hunt->arena, shape_transformed(hunt->arena, hunt->from, shift), hunt->to, hunt->tolerance);

	hunt->undecided |= verdict == SHAPE_UNKNOWN;
	return verdict == SHAPE_EQUAL;
}

/* The centroid is exact where the shape is; the box is within tolerance even where a thin part is not. */
static bool find_translation(struct transform *out, struct hunt *hunt)
{
	struct vec by_centroid = vec_sub(hunt->centroids[1], hunt->centroids[0]);
	struct vec by_box = vec_sub(box_centre(hunt->to->box), box_centre(hunt->from->box));

	out->origin = by_centroid;
	if (fits_shifted(hunt, out))
		return true;
	out->origin = by_box;
	return vec_distance(by_box, by_centroid) > hunt->tolerance / 100 && fits_shifted(hunt, out);
}

static struct cloud cloud_of(struct arena *arena, const struct shape *shape, struct vec centroid)
{
	struct cloud cloud = { 0 };

	ARRAY_EACH (part, shape->parts)
		ARRAY_EACH (vertex, part->mesh->vertices)
			ARRAY_PUSH(arena, cloud,
			           vec_sub(transform_point(&part->transform, *vertex), centroid));
	return cloud;
}

/* From the line along the unit vector `axis`, or from the centroid if that is 0. */
static struct vec farthest(const struct cloud *cloud, struct vec axis)
{
	struct vec best = { 0 };
	double most = 0;

	ARRAY_EACH (point, *cloud) {
		double square = vec_dot(*point, *point) - vec_dot(*point, axis) * vec_dot(*point, axis);

		if (square > most) {
			most = square;
			best = *point;
		}
	}
	return best;
}

/* The distinct points that are as far from the centroid as `like` is. */
static struct cloud landmarks(struct hunt *hunt, const struct cloud *cloud, struct vec like)
{
	struct cloud found = { 0 };

	ARRAY_EACH (point, *cloud) {
		bool wanted = fabs(vec_length(*point) - vec_length(like)) <= hunt->slack;

		for (size_t i = 0; wanted && i < found.count; i++)
			wanted = vec_distance(found.items[i], *point) > hunt->tolerance / 4;
		if (wanted && found.count == MOST_LANDMARKS) {
			hunt->incomplete = true;
			break;
		}
		if (wanted)
			ARRAY_PUSH(hunt->arena, found, *point);
	}
	return found;
}

/* Adds the motion that takes two points to two others. */
static void add_guess(struct hunt *hunt, struct vec tip, struct vec side, struct vec new_tip,
                      struct vec new_side)
{
	struct transform before = transform_frame(hunt->centroids[0], tip, side);
	struct transform after = transform_frame(hunt->centroids[1], new_tip, new_side);
	struct guess guess = { .number = hunt->guesses.count };

	before = transform_invert(&before);
	guess.transform = transform_compose(&after, &before);
	guess.angle = transform_rotation(&guess.transform, NULL);
	if (guess.number < MOST_GUESSES)
		ARRAY_PUSH(hunt->arena, hunt->guesses, guess);
	else
		hunt->incomplete = true;
}

static void make_guesses(struct hunt *hunt)
{
	struct cloud from = cloud_of(hunt->arena, hunt->from, hunt->centroids[0]);
	struct cloud to = cloud_of(hunt->arena, hunt->to, hunt->centroids[1]);
	struct vec tip = farthest(&from, VEC(0, 0, 0)), side = farthest(&from, vec_unit(tip));
	bool straight = vec_length(vec_cross(side, vec_unit(tip))) <= hunt->tolerance;
	struct cloud tips, sides;

	if (fabs(vec_length(farthest(&to, VEC(0, 0, 0))) - vec_length(tip)) > hunt->slack)
		return;
	tips = landmarks(hunt, &to, tip);
	sides = landmarks(hunt, &to, side);
	ARRAY_EACH (new_tip, tips) {
		if (straight) {
			struct vec axis = vec_cross(tip, *new_tip);

			add_guess(hunt, tip, axis, *new_tip, axis);
			continue;
		}
		ARRAY_EACH (new_side, sides)
			if (fabs(vec_distance(*new_tip, *new_side) - vec_distance(tip, side)) <=
			            hunt->slack &&
			    fabs(vec_length(vec_cross(*new_side, vec_unit(*new_tip))) -
			         vec_length(vec_cross(side, vec_unit(tip)))) <= hunt->slack)
				add_guess(hunt, tip, side, *new_tip, *new_side);
	}
}

static int by_angle(const void *left, const void *right)
{
	const struct guess *a = left, *b = right;

	return a->angle != b->angle ? ORDER(a->angle, b->angle) : ORDER(a->number, b->number);
}

static enum shape_verdict try_guesses(struct transform *out, struct hunt *hunt)
{
	size_t tries = 0;

	make_guesses(hunt);
	ARRAY_SORT(hunt->guesses, by_angle);
	if (hunt->guesses.count)
		add_samples(hunt);
	ARRAY_EACH (guess, hunt->guesses) {
		if (is_refuted(hunt, &guess->transform))
			continue;
		if (hunt->undecided || tries++ == MOST_TRIES)
			return SHAPE_UNKNOWN;
		*out = guess->transform;
		if (fits(hunt, out, tries % 2))
			return SHAPE_EQUAL;
	}
	return hunt->incomplete || hunt->undecided ? SHAPE_UNKNOWN : SHAPE_DIFFERENT;
}

/* That no turn fits holds wherever the shapes are. Which one turns least does not, so that is not kept. */
static enum shape_verdict find_rotation(struct transform *out, struct hunt *hunt)
{
	struct digest key = verdicts_key_anywhere(hunt->from, hunt->to, hunt->tolerance);
	enum shape_verdict verdict;

	if (verdicts_recall(&verdict, hunt->from, key))
		return verdict;
	verdict = try_guesses(out, hunt);
	if (verdict != SHAPE_EQUAL)
		verdicts_keep(hunt->from, key, verdict);
	return verdict;
}

enum shape_verdict shape_motion(struct transform *out, struct arena *arena, const struct shape *from,
                                const struct shape *to, double tolerance)
{
	enum shape_verdict verdict = shape_compare(arena, from, to, tolerance);
	struct hunt hunt = { .from = from, .to = to, .tolerance = tolerance };
	struct transform motion = TRANSFORM_IDENTITY;

	*out = motion;
	if (verdict != SHAPE_DIFFERENT || !from->parts.count || !to->parts.count)
		return verdict;
	hunt.arena = arena_new(arena);
	hunt.centroids[0] = shape_centroid(from);
	hunt.centroids[1] = shape_centroid(to);
	hunt.slack = 2 * tolerance + 1e-7;
	verdict = find_translation(&motion, &hunt) ? SHAPE_EQUAL : find_rotation(&motion, &hunt);
	if (verdict == SHAPE_EQUAL)
		*out = motion;
	arena_free(hunt.arena);
	return verdict;
}
