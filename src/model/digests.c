/*
 * Threads pass over the instances in file order and compute those whose targets are done. That reads the
 * arrays from end to end, where following references would miss the cache at every step. Most files take
 * about as many passes as their graph is deep; a search finishes what they leave, such as cycles and chains.
 * An instance is tried again only when the target that it last waited for is done.
 */
#include "model/digests_work.h"

#define RANGE 16384
#define MOST_PASSES 32
/* One thread's search is quicker than another pass once no more than this share of instances is left. */
#define FEW_LEFT 256
#define AHEAD ((size_t)6)
/* The first pass asks for the targets of so many instances at once, a batch before it needs them. */
#define BATCH 16
#define PARTS_ON_STACK 64

/* GCC drops the calls of a function that only prefetches, unless it has to inline them. */
#define PREFETCHER static inline __attribute__((always_inline))

struct digests *digests_new(struct arena *arena, const struct model *model, enum digests_mode mode)
{
	struct digests *digests = ARENA_NEW(arena, struct digests);

	digests->model = model;
	digests->mode = mode;
	digests->of = ARENA_ARRAY(arena, struct digest, model->file->count);
	digests->work = ARENA_NEW(arena, struct digests_work);
	digests->work->arena = arena;
	digests->work->states = ARENA_ARRAY(arena, _Atomic uint8_t, model->file->count);
	return digests;
}

void digests_pin(struct digests *digests, step_id id, struct digest digest)
{
	digests->of[id] = digest;
	digests_mark(digests, id, DIGEST_PINNED);
}

/* Writes one digest for each reference, but one for all those of a set, and returns their end. */
static inline struct digest *add_targets(struct digest *out, const struct digests *digests,
                                         const struct edges *edges, uint64_t sets)
{
	const struct step_file *file = digests->model->file;

	for (uint32_t ref = edges->first_ref; ref < edges->end_ref;) {
		unsigned position = file->ref_positions[ref];
		struct digest *first = out;

		if (digests_skips(file, edges, ref)) {
			ref++;
			continue;
		}
		*out++ = digests_get(digests, file->refs[ref++]);
		if (!(sets >> position & 1))
			continue;
		for (; ref < edges->end_ref && file->ref_positions[ref] == position; ref++)
			*out++ = digests_get(digests, file->refs[ref]);
		size_t count = (size_t)(out - first);
		bool is_bag = count == 1 || (digests->mode == DIGESTS_WITH_ATTACHMENTS &&
		                             digests_count_repeats(digests->model, file->refs[ref - 1]));

		*first = is_bag ? digest_of_bag(first, count) : digest_of_set(first, count);
		out = first + 1;
	}
	return out;
}

/* `room` has space for a digest of each. */
static inline struct digest digest_of_attachments(struct digest *room, const struct digests *digests,
                                                  struct step_ids attachments)
{
	for (size_t i = 0; i < attachments.count; i++)
		room[i] = digests->of[attachments.items[i]];
	size_t distinct = digest_distinct(room, attachments.count), counted = 0;

	for (size_t i = 0; distinct < attachments.count && i < attachments.count; i++)
		counted += digests_count_attached(digests->model, attachments.items[i]);
	struct digest digest = digest_of_bag(room, distinct);

	return counted ? digest_chain(digest, digest_of_number(counted)) : digest;
}

/* The literals tell how many targets follow, so the attachments cannot pass for one. */
static inline struct digest combine(struct arena *scratch, const struct digests *digests, step_id id,
                                    const struct edges *edges)
{
	const struct step_file *file = digests->model->file;
	size_t most = 1 + (size_t)(edges->end_ref - edges->first_ref) + edges->attachments.count;

	if (most == 1)
		return file->literals[id];
	struct digest few[PARTS_ON_STACK];
	struct digest *parts = most <= PARTS_ON_STACK ? few : ARENA_ARRAY(scratch, struct digest, most);
	struct digest *end =
	        add_targets(parts + 1, digests, edges, file->classes[step_class_of(file, id)].sets);

	parts[0] = file->literals[id];
	if (edges->attachments.count) {
		*end = digest_of_attachments(end, digests, edges->attachments);
		end++;
	}
	struct digest digest = end - parts == 1 ? parts[0] : digest_of_list(parts, (size_t)(end - parts));

	if (parts != few)
		arena_release(parts, most * sizeof *parts);
	return digest;
}

struct digest digests_of_content(struct arena *scratch, const struct digests *digests, step_id id)
{
	if (id == NONE)
		return digests_get(digests, NONE);
	struct edges edges = digests_edges(digests, id);

	return combine(scratch, digests, id, &edges);
}

/* A target that has no digest yet, or NONE. */
static inline step_id find_blocker(const struct digests *digests, const struct edges *edges)
{
	const struct step_file *file = digests->model->file;

	for (uint32_t ref = edges->first_ref; ref < edges->end_ref; ref++)
		if (!digests_skips(file, edges, ref) && !digests_has(digests, file->refs[ref]))
			return file->refs[ref];
	for (size_t i = 0; i < edges->attachments.count; i++)
		if (!digests_has(digests, edges->attachments.items[i]))
			return edges->attachments.items[i];
	return NONE;
}

/* Returns what it has to wait for, or NONE once it has its digest. */
static inline step_id try_instance(struct arena *scratch, struct digests *digests, step_id id)
{
	struct edges edges = digests_edges(digests, id);
	step_id blocker = find_blocker(digests, &edges);

	if (blocker == NONE) {
		digests->of[id] = combine(scratch, digests, id, &edges);
		digests_mark(digests, id, DIGEST_COMPUTED);
	}
	return blocker;
}

/* An instance, and the target for want of which its last try failed. That is NONE if it did not fail. */
struct waiter {
	step_id id, blocker;
};

/* The instances of one task that are still without a digest, in the order of the next pass. */
struct range {
	struct waiter *items;
	size_t count;
};

struct pass {
	struct digests *digests;
	struct range *ranges;
	size_t range_count;
	/* This has room for all instances. Ranges take theirs from the front, so the rest is never touched.
	 */
	struct waiter *waiters;
	/* Each worker has room for one range in these. */
	struct waiter *fresh, **hopeful;
	bool backwards, turned;
	atomic_size_t left;
};

PREFETCHER void prefetch_target(const struct digests *digests, step_id id)
{
	step_id target = id == NONE ? 0 : id;

	__builtin_prefetch((const void *)&digests->work->states[target]);
	__builtin_prefetch(&digests->of[target]);
}

static void first_pass(void *context, size_t index, unsigned worker)
{
	struct pass *pass = context;
	struct digests *digests = pass->digests;
	const struct step_file *file = digests->model->file;
	struct arena *scratch = arena_new(digests->work->arena);
	struct waiter *waiters = pass->fresh + (size_t)worker * RANGE;
	step_id first = (step_id)index * RANGE,
	        end = file->count - first < RANGE ? file->count : first + RANGE;
	size_t count = 0;

	for (step_id id = first; id < end; id++) {
		/* Where few have to wait, the file is in order, and the targets are in the cache. */
		if (id % BATCH == 0 && id + 2 * BATCH < end && count > (id - first) / 4)
			for (uint32_t ref = file->first_ref[id + BATCH];
			     ref < file->first_ref[id + 2 * BATCH]; ref++)
				prefetch_target(digests, file->refs[ref]);
		if (digests_has(digests, id))
			continue;
		waiters[count] = (struct waiter){ id, try_instance(scratch, digests, id) };
		count += waiters[count].blocker != NONE;
	}
	pass->ranges[index] = (struct range){ pass->waiters + atomic_fetch_add(&pass->left, count), count };
	memcpy(pass->ranges[index].items, waiters, count * sizeof *waiters);
	arena_free(scratch);
}

static void turn_range(struct range *range)
{
	for (size_t i = 0, j = range->count; i + 1 < j; i++) {
		struct waiter early = range->items[i];

		range->items[i] = range->items[--j];
		range->items[j] = early;
	}
}

/* Those whose blocker is done, or is in the range and so may be done by their turn. It has no branches. */
static size_t pick_hopeful(struct waiter **out, const struct digests *digests, struct range range)
{
	size_t count = 0;

	ARRAY_EACH (waiter, range) {
		uint8_t state =
		        atomic_load_explicit(&digests->work->states[waiter->blocker], memory_order_relaxed);

		out[count] = waiter;
		count += (state != 0) | (waiter->blocker / RANGE == waiter->id / RANGE);
	}
	return count;
}

/* Asks for the memory that instances further on will need: their own, their references, their targets. */
PREFETCHER void look_ahead(const struct digests *digests, struct waiter *const *next)
{
	const struct step_file *file = digests->model->file;
	step_id far = next[3 * AHEAD]->id, middle = next[2 * AHEAD]->id, near = next[AHEAD]->id;
	uint32_t ref = file->first_ref[near], end = file->first_ref[near + 1];

	__builtin_prefetch(&file->places[far]);
	__builtin_prefetch(&file->first_ref[far]);
	__builtin_prefetch(&digests->model->first_attachment[far]);
	__builtin_prefetch(&file->refs[file->first_ref[middle]]);
	__builtin_prefetch(&file->ref_positions[file->first_ref[middle]]);
	__builtin_prefetch(&file->literals[middle]);
	__builtin_prefetch(&digests->of[middle], 1);
	for (; ref < end; ref++)
		prefetch_target(digests, file->refs[ref]);
}

static void later_pass(void *context, size_t index, unsigned worker)
{
	struct pass *pass = context;
	struct digests *digests = pass->digests;
	struct arena *scratch = arena_new(digests->work->arena);
	struct range *range = &pass->ranges[pass->backwards ? pass->range_count - 1 - index : index];
	struct waiter **hopeful = pass->hopeful + (size_t)worker * RANGE;
	size_t left = 0;

	if (pass->turned)
		turn_range(range);
	for (size_t i = 0, count = pick_hopeful(hopeful, digests, *range); i < count; i++) {
		if (i + 3 * AHEAD < count)
			look_ahead(digests, hopeful + i);
		hopeful[i]->blocker = try_instance(scratch, digests, hopeful[i]->id);
	}
	ARRAY_EACH (waiter, *range) {
		range->items[left] = *waiter;
		left += waiter->blocker != NONE;
	}
	range->count = left;
	pass->left += left;
	arena_free(scratch);
}

/* Returns how many instances it leaves. */
static size_t pass_all(struct digests *digests)
{
	const struct model *model = digests->model;
	struct arena *scratch = arena_new(digests->work->arena);
	size_t count = model->file->count, left = count;
	struct pass pass = { .digests = digests, .range_count = (count + RANGE - 1) / RANGE };
	size_t room = count <= RANGE ? count : (size_t)runtime_threads(model->runtime) * RANGE;

	pass.ranges = ARENA_ARRAY(scratch, struct range, pass.range_count);
	pass.waiters = ARENA_ARRAY(scratch, struct waiter, count);
	pass.fresh = ARENA_ARRAY(scratch, struct waiter, room);
	pass.hopeful = ARENA_ARRAY(scratch, struct waiter *, room);
	for (int round = 0; round < MOST_PASSES && left > count / FEW_LEFT; round++) {
		size_t before = left;

		pass.left = 0;
		runtime_parallel(model->runtime, round ? NULL : "Digesting", pass.range_count,
		                 round ? later_pass : first_pass, &pass);
		left = pass.left;
		if (pass.turned && before - left <= left / FEW_LEFT)
			break;
		/* Some exporters write what is referred to first, and others last. */
		pass.turned = left > before / 2;
		pass.backwards ^= pass.turned;
	}
	arena_free(scratch);
	return left;
}

/* No other thread is at work, so eight states can be treated at once. */
static void forget_computed(struct digests *digests)
{
	char *states = (char *)digests->work->states;
	size_t count = digests->model->file->count, i = 0;

	for (uint64_t eight; i + sizeof eight <= count; i += sizeof eight) {
		memcpy(&eight, states + i, sizeof eight);
		eight &= 0x0101010101010101U * DIGEST_PINNED;
		memcpy(states + i, &eight, sizeof eight);
	}
	for (; i < count; i++)
		states[i] &= DIGEST_PINNED;
	digests->has_cycles = false;
}

void digests_compute(struct digests *digests)
{
	forget_computed(digests);
	if (pass_all(digests) > 0)
		digests_search(digests, NULL);
}

void digests_compute_under(struct digests *digests, struct step_ids roots)
{
	forget_computed(digests);
	digests_search(digests, &roots);
}
