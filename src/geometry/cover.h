/* Whether every point of a triangle or a segment lies near a set of others. */
#ifndef GEOMETRY_COVER_H
#define GEOMETRY_COVER_H

#include "geometry/box_index.h"
#include "geometry/shape.h"

/* A triangle, or a segment whose last two corners are one. */
struct simplex {
	struct vec corners[3];
	struct vec normal; /* of length 1, or 0 if it has no area */
	float radius;
	/* All of it is known to lie near the cover that its own is being compared with. */
	bool is_held;
};

/* A shape's triangles, or its segments, in their places. */
struct cover {
	ARRAY(struct simplex) simplices;
	/*
	 * Most differences show at the first few points, so the first searches just run through the
	 * simplices. The index is NULL until they have cost about as much as it does.
	 */
	struct box_index *index;
	int scans;
	const struct simplex *latest; /* the one that the last search found, if any */
	struct vec stray;             /* the last point that was found to be near none */
	struct arena *arena, *scratch;
	/* Both count in boxes ranked. Searches give up once the work passes its bound. */
	size_t work, most_work;
};

enum cover_kind { COVER_SURFACES, COVER_CURVES, COVER_KINDS };

/* `visitors` is the number of simplices that will be held against it, which its bound allows for. */
struct cover cover_new(struct arena *arena, const struct shape *shape, enum cover_kind kind, size_t visitors);

/* Few enough to be searched for without an index. */
#define COVER_SAMPLES 4

/* The largest simplex that is not yet held in one of COVER_SAMPLES stretches of the cover, or NULL. */
struct simplex *cover_sample(const struct cover *cover, int which);

double simplex_distance(const struct simplex *simplex, struct vec point);

/* A search among the simplices whose boxes are within `search.limit` of a point. Its rank is left unset. */
struct vicinity {
	struct box_search search;
	struct vec point;
};

void cover_search(struct cover *cover, struct vicinity *vicinity);
/* The simplex that is nearest to a point, or as good as; NULL if none is within `reach`. */
const struct simplex *cover_nearest(struct cover *cover, struct vec point, double reach);
/* Whether any is within `reach`. It tries `latest` first, which the caller may set to a good guess. */
bool cover_reaches(struct cover *cover, struct vec point, double reach);
/* Like cover_holds(), but with one search at most. Unknown where that does not tell. */
enum shape_verdict cover_glance(struct cover *cover, const struct simplex *simplex, double tolerance);
/* Unknown once the cover has done its share of work. */
enum shape_verdict cover_holds(struct cover *cover, const struct simplex *simplex, double tolerance);
bool cover_is_spent(const struct cover *cover);

#endif
