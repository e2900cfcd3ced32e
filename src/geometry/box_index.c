/*
 * A k-d tree over the six sides of the boxes, halved by count, so that its depth is logarithmic whatever they
 * are.
 */
#include "geometry/box_index.h"

#define LEAF_SIZE 4

struct entry {
	struct box box;
	uint32_t which;
	bool removed;
};

struct branch {
	struct box outer; /* the lowest minima and highest maxima below it */
	struct box inner; /* the highest minima and lowest maxima */
	uint32_t live;
};

struct box_index {
	struct entry *entries;
	struct branch *branches; /* the children of branch i are 2i + 1 and 2i + 2 */
	uint32_t *positions;     /* in `entries`, by the caller's number; NONE if left out */
	size_t count;
};

/* A branch and its entries. */
struct span {
	size_t branch, start, end;
};

static bool is_leaf(struct span span)
{
	return span.end - span.start <= LEAF_SIZE;
}

static struct span child_of(struct span span, bool upper)
{
	size_t middle = span.start + (span.end - span.start) / 2;

	return upper ? (struct span){ 2 * span.branch + 2, middle, span.end }
	             : (struct span){ 2 * span.branch + 1, span.start, middle };
}

static struct span root_of(const struct box_index *index)
{
	return (struct span){ 0, 0, index->count };
}

static double side_of(const struct box *box, int side)
{
	const struct vec *corner = side < 3 ? &box->min : &box->max;

	if (side % 3 == 0)
		return corner->x;
	return side % 3 == 1 ? corner->y : corner->z;
}

static int widest_side(const struct branch *branch)
{
	int widest = 0;
	double most = 0;

	for (int side = 0; side < 6; side++) {
		double spread = fabs(side_of(&branch->outer, side) - side_of(&branch->inner, side));

		if (spread > most) {
			most = spread;
			widest = side;
		}
	}
	return widest;
}

/*
 * Hoare's selection, which stays linear where all keys are equal. The pivots are scattered against sorted
 * input.
 */
static void select_median(struct entry *entries, struct span span, int side)
{
	ptrdiff_t low = span.start, high = span.end - 1, median = child_of(span, true).start;

	for (uint64_t round = span.branch; low < high; round++) {
		double pivot = side_of(&entries[low + table_key(round).low % (high - low + 1)].box, side);
		ptrdiff_t i = low, j = high;

		while (i <= j) {
			while (side_of(&entries[i].box, side) < pivot)
				i++;
			while (side_of(&entries[j].box, side) > pivot)
				j--;
			if (i <= j) {
				struct entry swapped = entries[i];

				entries[i++] = entries[j];
				entries[j--] = swapped;
			}
		}
		if (j < median)
			low = i;
		if (median < i)
			high = j;
	}
}

static struct box inside_out(struct box box)
{
	return (struct box){ box.max, box.min };
}

static void build(struct box_index *index, struct span span)
{
	struct box outer = BOX_EMPTY, inner = BOX_EMPTY;
	struct branch *branch = &index->branches[span.branch];

	for (size_t i = span.start; i < span.end; i++) {
		outer = box_union(outer, index->entries[i].box);
		inner = box_union(inner, inside_out(index->entries[i].box));
	}
	*branch = (struct branch){ outer, inside_out(inner), span.end - span.start };
	if (is_leaf(span))
		return;
	select_median(index->entries, span, widest_side(branch));
	build(index, child_of(span, false));
	build(index, child_of(span, true));
}

struct box_index *box_index_new(struct arena *arena, const struct box *boxes, size_t count)
{
	struct box_index *index = ARENA_NEW(arena, struct box_index);
	size_t leaves = 1;

	index->entries = ARENA_ARRAY(arena, struct entry, count);
	index->positions = ARENA_ARRAY(arena, uint32_t, count);
	for (size_t i = 0; i < count; i++) {
		index->positions[i] = NONE;
		if (!box_is_empty(boxes[i]) && vec_is_finite(box_size(boxes[i])))
			index->entries[index->count++] = (struct entry){ boxes[i], i, false };
	}
	while (leaves * LEAF_SIZE < index->count)
		leaves *= 2;
	index->branches = ARENA_ARRAY(arena, struct branch, 2 * leaves);
	build(index, root_of(index));
	for (size_t i = 0; i < index->count; i++)
		index->positions[index->entries[i].which] = i;
	return index;
}

void box_index_remove(struct box_index *index, uint32_t which)
{
	uint32_t position = index->positions[which];
	struct span span = root_of(index);

	if (position == NONE || index->entries[position].removed)
		return;
	index->entries[position].removed = true;
	for (; !is_leaf(span); span = child_of(span, position >= child_of(span, true).start))
		index->branches[span.branch].live--;
	index->branches[span.branch].live--;
}

/* One of the searches that store what they find. */
struct query {
	struct box_search search;
	struct box box;
	uint32_t *out;
	size_t count, most;
	const struct box_index *index;
};

/* The least box_difference() between `box` and any whose sides lie between those of `outer` and `inner`. */
static double least_difference(const struct box *box, const struct box *outer, const struct box *inner)
{
	double least = 0;

	for (int side = 0; side < 6; side++) {
		double at = side_of(box, side), a = side_of(outer, side), b = side_of(inner, side);

		least = greater(least, greater(lesser(a, b) - at, at - greater(a, b)));
	}
	return least;
}

/* A search without a rank of its own is a query by difference, the only one that the inner bounds help. */
static double rank_of(struct box_search *search, const struct box *outer, const struct box *inner)
{
	search->steps++;
	return search->rank ? search->rank(search, outer)
	                    : least_difference(&((struct query *)search)->box, outer, inner);
}

static void descend(const struct box_index *index, struct box_search *search, struct span span)
{
	double ranks[2];

	if (is_leaf(span)) {
		for (const struct entry *at = index->entries + span.start; at < index->entries + span.end;
		     at++)
			if (!at->removed && rank_of(search, &at->box, &at->box) <= search->limit)
				search->visit(search, at->which);
		return;
	}
	for (int upper = 0; upper < 2; upper++) {
		const struct branch *child = &index->branches[child_of(span, upper).branch];

		ranks[upper] = child->live ? rank_of(search, &child->outer, &child->inner) : NAN;
	}
	for (int turn = 0, upper = ranks[1] < ranks[0]; turn < 2; turn++, upper = !upper)
		if (ranks[upper] <= search->limit)
			descend(index, search, child_of(span, upper));
}

void box_index_search(const struct box_index *index, struct box_search *search)
{
	descend(index, search, root_of(index));
}

static size_t run_query(struct query query)
{
	if (query.most && !box_is_empty(query.box))
		box_index_search(query.index, &query.search);
	return query.count;
}

static void take_any(struct box_search *search, uint32_t which)
{
	struct query *query = (struct query *)search;

	query->out[query->count++] = which;
	if (query->count == query->most)
		search->limit = -1;
}

static double rank_overlap(const struct box_search *search, const struct box *box)
{
	return !box_overlaps(((const struct query *)search)->box, *box);
}

size_t box_index_overlapping(uint32_t *out, size_t most, const struct box_index *index, struct box box)
{
	return run_query((struct query){ { rank_overlap, take_any, 0, 0 }, box, out, 0, most, index });
}

size_t box_index_alike(uint32_t *out, size_t most, const struct box_index *index, struct box box,
                       double tolerance)
{
	return run_query((struct query){ { NULL, take_any, tolerance, 0 }, box, out, 0, most, index });
}

static double difference_to(const struct query *query, uint32_t which)
{
	return box_difference(query->box, query->index->entries[query->index->positions[which]].box);
}

static void take_in_order(struct box_search *search, uint32_t which)
{
	struct query *query = (struct query *)search;
	double difference = difference_to(query, which);
	size_t at = query->count < query->most ? query->count++ : query->count - 1;

	for (; at && difference_to(query, query->out[at - 1]) > difference; at--)
		query->out[at] = query->out[at - 1];
	query->out[at] = which;
	/* Just below the worst, so that its ties are not visited. */
	if (query->count == query->most)
		search->limit = nextafter(difference_to(query, query->out[query->count - 1]), -1);
}

size_t box_index_nearest(uint32_t *out, size_t most, const struct box_index *index, struct box box)
{
	return run_query((struct query){ { NULL, take_in_order, INFINITY, 0 }, box, out, 0, most, index });
}
