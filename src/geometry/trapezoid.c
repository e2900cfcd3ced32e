#include "geometry/trapezoid.h"

/* x is rounded to the inverse of this, so that every strip is wide enough to order the edges in it. */
#define X_RESOLUTION 0x1p28

/* An edge that the scan line is crossing. */
struct crossed {
	const struct outline_edge *edge;
	double y;                         /* in the middle of the current strip */
	const struct outline_edge *upper; /* of the trapezoid that is open above it, if any */
	double since;
};

/* A vertical line on its way from left to right. */
struct scan {
	struct mesher *mesher;
	ARRAY(struct crossed) crossed;
	struct trapezoids found;
};

void outline_add(struct mesher *mesher, struct outline *outline, struct outline_edge edge)
{
	double a = rint(edge.x[0] * X_RESOLUTION) / X_RESOLUTION,
	       b = rint(edge.x[1] * X_RESOLUTION) / X_RESOLUTION;

	if (!mesher_require(mesher, NONE, isfinite(a + b + edge.y[0] + edge.y[1])) ||
	    !mesher_spend(mesher, 8))
		return;
	if (a < b)
		ARRAY_PUSH(mesher->arena, *outline,
		           (struct outline_edge){
		                   { a, b }, { edge.y[0], edge.y[1] }, { edge.ends[0], edge.ends[1] } });
	else if (b < a)
		ARRAY_PUSH(mesher->arena, *outline,
		           (struct outline_edge){
		                   { b, a }, { edge.y[1], edge.y[0] }, { edge.ends[1], edge.ends[0] } });
}

static int by_start(const void *left, const void *right)
{
	const struct outline_edge *a = left, *b = right;

	for (int i = 0; i < 2; i++) {
		if (a->x[i] != b->x[i])
			return ORDER(a->x[i], b->x[i]);
		if (a->y[i] != b->y[i])
			return ORDER(a->y[i], b->y[i]);
	}
	return a->ends[0] != b->ends[0] ? ORDER(a->ends[0], b->ends[0]) : ORDER(a->ends[1], b->ends[1]);
}

/* A trapezoid stays open for as long as the same two edges bound it. */
static void pair_with(struct scan *scan, struct crossed *lower, const struct outline_edge *upper, double x)
{
	if (lower->upper == upper)
		return;
	if (lower->upper)
		ARRAY_PUSH(scan->mesher->arena, scan->found,
		           (struct trapezoid){ lower->edge, lower->upper, { lower->since, x } });
	lower->upper = upper;
	lower->since = x;
}

/* Returns where the first of the others ends. */
static double drop_ended(struct scan *scan, double x)
{
	double next = INFINITY;
	size_t kept = 0;

	ARRAY_EACH (crossed, scan->crossed) {
		if (crossed->edge->x[1] <= x) {
			pair_with(scan, crossed, NULL, x);
		} else {
			next = lesser(next, crossed->edge->x[1]);
			scan->crossed.items[kept++] = *crossed;
		}
	}
	scan->crossed.count = kept;
	return next;
}

/* By insertion, as the order barely changes from one strip to the next. */
static void order_at(struct scan *scan, double x)
{
	struct crossed *items = scan->crossed.items;

	for (size_t i = 0; i < scan->crossed.count && !scan->mesher->failed; i++) {
		struct crossed moving = items[i];
		size_t at = i;

		moving.y = outline_y(moving.edge, x);
		for (; at && items[at - 1].y > moving.y; at--)
			items[at] = items[at - 1];
		items[at] = moving;
		mesher_spend(scan->mesher, i % 2 + (i - at) / 4);
	}
}

struct trapezoids outline_divide(struct mesher *mesher, struct outline *outline)
{
	struct scan scan = { .mesher = mesher };
	size_t waiting = 0;
	double x = -INFINITY;

	ARRAY_SORT(*outline, by_start);
	while (x < INFINITY && !mesher->failed) {
		double next;

		for (; waiting < outline->count && outline->items[waiting].x[0] <= x; waiting++)
			ARRAY_PUSH(mesher->arena, scan.crossed,
			           (struct crossed){ .edge = &outline->items[waiting] });
		next = drop_ended(&scan, x);
		if (waiting < outline->count)
			next = lesser(next, outline->items[waiting].x[0]);
		order_at(&scan, (x + next) / 2);
		for (size_t i = 0; i < scan.crossed.count; i++) {
			struct crossed *crossed = &scan.crossed.items[i];

			pair_with(&scan, crossed,
			          i % 2 == 0 && i + 1 < scan.crossed.count ? crossed[1].edge : NULL, x);
		}
		x = next;
	}
	return mesher->failed ? (struct trapezoids){ 0 } : scan.found;
}
