/* Equal digests share their first bits. So those bits cut the work into parts that each fit in the cache. */
#include "match/similarity.h"

#include "base/array.h"
#include "model/digests.h"

#include <stdatomic.h>

#define PART_SIZE 3072
#define MOST_PART_BITS 12
/* Below this many instances, starting a thread costs more than it saves. */
#define FEW_INSTANCES 8192

enum { A, B, SIDES };

struct side {
	const struct model *model;
	struct arena *arena;
	const struct digest *digests;
	step_id *ids;    /* those that count, by part and then in file order */
	uint32_t *first; /* by part, and one more */
	atomic_size_t instances;
};

struct measuring {
	struct similarity_options options;
	struct side sides[SIDES];
	struct arena **workers; /* scratch memory */
	unsigned part_bits;
	atomic_size_t matched;
	step_id *table;
};

/* The instances of one digest. */
struct group {
	struct digest digest;
	uint32_t counts[SIDES];
	uint32_t unmatched; /* the first of B's, by its place in the part and from 1; 0 for none */
};

struct groups {
	struct group *items;
	uint32_t count;
	uint32_t *slots; /* open addressing; a group's index, from 1 */
	size_t mask;
};

bool similarity_counts(const struct model *model, step_id id, unsigned counting)
{
	return counting & MODEL_COUNT_HISTORY || step_class_of(model->file, id) != IfcOwnerHistory;
}

static size_t part_of(const struct measuring *measuring, struct digest digest)
{
	return (size_t)(digest.high >> 32 >> (32 - measuring->part_bits));
}

/* A counting sort: `first` holds each part's end, and falls to its start as the instances go in. */
static void sort_into_parts(void *context, size_t index, unsigned worker)
{
	struct measuring *measuring = context;
	struct side *side = &measuring->sides[index];
	const struct model *model = side->model;
	struct digests *digests = digests_new(side->arena, model, DIGESTS_AS_WRITTEN);
	size_t parts = (size_t)1 << measuring->part_bits;

	(void)worker;
	digests_compute(digests);
	side->digests = digests->of;
	side->first = ARENA_ARRAY(side->arena, uint32_t, parts + 1);
	side->ids = ARENA_ARRAY(side->arena, step_id, model->file->count);
	for (step_id id = 0; id < model->file->count; id++)
		side->first[part_of(measuring, digests->of[id])] +=
		        similarity_counts(model, id, measuring->options.counting);
	for (size_t part = 0; part < parts; part++)
		side->first[part + 1] += side->first[part];
	for (step_id id = model->file->count; id-- > 0;)
		if (similarity_counts(model, id, measuring->options.counting))
			side->ids[--side->first[part_of(measuring, digests->of[id])]] = id;
}

static struct step_ids ids_in(const struct side *side, size_t part)
{
	return (struct step_ids){ side->ids + side->first[part], side->first[part + 1] - side->first[part] };
}

/* In a loop of its own, so that the cache misses overlap. */
static const struct digest *gather(struct arena *arena, const struct side *side, struct step_ids ids)
{
	struct digest *digests = ARENA_ARRAY(arena, struct digest, ids.count);

	for (size_t i = 0; i < ids.count; i++)
		digests[i] = side->digests[ids.items[i]];
	return digests;
}

static struct group *group_of(struct groups *groups, struct digest digest)
{
	size_t slot = digest.low & groups->mask;

	while (groups->slots[slot] && !digest_equal(groups->items[groups->slots[slot] - 1].digest, digest))
		slot = (slot + 1) & groups->mask;
	if (!groups->slots[slot]) {
		groups->items[groups->count].digest = digest;
		groups->slots[slot] = ++groups->count;
	}
	return &groups->items[groups->slots[slot] - 1];
}

static void count_groups(struct measuring *measuring, const struct groups *groups)
{
	uint32_t most = measuring->options.duplicates ? UINT32_MAX : 1;
	size_t instances[SIDES] = { 0 }, matched = 0;

	ARRAY_EACH (group, *groups) {
		uint32_t a = group->counts[A] < most ? group->counts[A] : most;
		uint32_t b = group->counts[B] < most ? group->counts[B] : most;

		instances[A] += a;
		instances[B] += b;
		matched += a < b ? a : b;
	}
	measuring->sides[A].instances += instances[A];
	measuring->sides[B].instances += instances[B];
	measuring->matched += matched;
}

static void match_part(void *context, size_t part, unsigned worker)
{
	struct measuring *measuring = context;
	struct arena *arena = measuring->workers[worker];
	struct step_ids a = ids_in(&measuring->sides[A], part), b = ids_in(&measuring->sides[B], part);
	const struct digest *of_a = gather(arena, &measuring->sides[A], a),
	                    *of_b = gather(arena, &measuring->sides[B], b);
	uint32_t *next_equal = ARENA_ARRAY(arena, uint32_t, b.count);
	struct groups groups = { .items = ARENA_ARRAY(arena, struct group, a.count + b.count) };

	while (groups.mask < 2 * (a.count + b.count))
		groups.mask = 2 * groups.mask + 1;
	groups.slots = ARENA_ARRAY(arena, uint32_t, groups.mask + 1);
	for (size_t i = b.count; i-- > 0;) {
		struct group *group = group_of(&groups, of_b[i]);

		group->counts[B]++;
		next_equal[i] = group->unmatched;
		group->unmatched = (uint32_t)i + 1;
	}
	for (size_t i = 0; i < a.count; i++) {
		struct group *group = group_of(&groups, of_a[i]);

		group->counts[A]++;
		if (!measuring->table || !group->unmatched)
			continue;
		measuring->table[a.items[i]] = b.items[group->unmatched - 1];
		if (measuring->options.duplicates)
			group->unmatched = next_equal[group->unmatched - 1];
	}
	count_groups(measuring, &groups);
	arena_clear(arena);
}

struct similarity similarity_measure(struct arena *arena, const struct model *a, const struct model *b,
                                     const struct similarity_options *options)
{
	struct arena *scratch = arena_new(arena);
	struct measuring measuring = { .sides = { { .model = a, .arena = arena_new(scratch) },
		                                  { .model = b, .arena = arena_new(scratch) } } };
	size_t total = (size_t)a->file->count + b->file->count;
	struct runtime runtime = *a->runtime;

	if (options)
		measuring.options = *options;
	if (measuring.options.wants_table)
		measuring.table = indices_new(arena, a->file->count);
	while (total >> measuring.part_bits > PART_SIZE && measuring.part_bits < MOST_PART_BITS)
		measuring.part_bits++;
	runtime.threads = total < FEW_INSTANCES ? 1 : runtime_threads(&runtime);
	measuring.workers = runtime_arenas(&runtime, scratch);
	runtime_parallel(&runtime, NULL, SIDES, sort_into_parts, &measuring);
	runtime_parallel(&runtime, "Matching", (size_t)1 << measuring.part_bits, match_part, &measuring);
	arena_free(scratch);

	size_t instances = measuring.sides[A].instances, matched = measuring.matched;

	return (struct similarity){ .instances = { instances, measuring.sides[B].instances },
		                    .matched = matched,
		                    .rate = instances ? 100.0 * (double)matched / (double)instances : 100,
		                    .table = measuring.table };
}
