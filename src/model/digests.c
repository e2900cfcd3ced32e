/*
 * Threads pass over the instances in file order and compute those whose targets are done. That reads the
 * arrays from end to end, where following references would miss the cache at every step. Most files take
 * about as many passes as their graph is deep; a search finishes what they leave, such as cycles and chains.
 */
#include "model/digests_work.h"

#define RANGE 16384
#define MOST_PASSES 32
/* One thread's search is quicker than another pass once no more than this share of instances is left. */
#define FEW_LEFT 256
#define AHEAD 8
#define PARTS_ON_STACK 64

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
		*first = digest_of_set(first, (size_t)(out - first));
		out = first + 1;
	}
	return out;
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
		for (size_t i = 0; i < edges->attachments.count; i++)
			end[i] = digests->of[edges->attachments.items[i]];
		*end = digest_of_set(end, edges->attachments.count);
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

static inline bool is_ready(const struct digests *digests, const struct edges *edges)
{
	const struct step_file *file = digests->model->file;

	for (uint32_t ref = edges->first_ref; ref < edges->end_ref; ref++)
		if (!digests_has(digests, file->refs[ref]) && !digests_skips(file, edges, ref))
			return false;
	for (size_t i = 0; i < edges->attachments.count; i++)
		if (!digests_has(digests, edges->attachments.items[i]))
			return false;
	return true;
}

/* The instances of one task that are still without a digest, in the order of the next pass. */
struct range {
	uint32_t count;
	uint16_t waiting[RANGE]; /* from the range's first instance */
};

struct pass {
	struct digests *digests;
	struct range *ranges;
	size_t range_count;
	bool begun, backwards, turned;
	atomic_size_t left;
};

static void fill_range(struct range *range, const struct digests *digests, step_id first)
{
	uint32_t count = digests->model->file->count - first;

	for (range->count = 0; range->count < count && range->count < RANGE; range->count++)
		range->waiting[range->count] = (uint16_t)range->count;
}

static void turn_range(struct range *range)
{
	for (uint32_t i = 0, j = range->count; i + 1 < j; i++) {
		uint16_t early = range->waiting[i];

		range->waiting[i] = range->waiting[--j];
		range->waiting[j] = early;
	}
}

/* Asks for the memory that instances further on will need: first their own, then that which it leads to. */
static inline void look_ahead(const struct digests *digests, step_id far, step_id near)
{
	const struct step_file *file = digests->model->file;
	uint32_t ref = file->first_ref[near];

	__builtin_prefetch(&file->places[far]);
	__builtin_prefetch(&file->first_ref[far]);
	__builtin_prefetch(&digests->model->first_attachment[far]);
	__builtin_prefetch(&file->refs[ref]);
	__builtin_prefetch(&file->ref_positions[ref]);
	__builtin_prefetch(&file->literals[near]);
}

static void pass_range(void *context, size_t index, unsigned worker)
{
	struct pass *pass = context;
	struct digests *digests = pass->digests;
	struct arena *scratch = arena_new(digests->work->arena);
	size_t place = pass->backwards ? pass->range_count - 1 - index : index;
	struct range *range = &pass->ranges[place];
	step_id first = (step_id)place * RANGE;
	uint32_t left = 0;

	(void)worker;
	if (!pass->begun)
		fill_range(range, digests, first);
	if (pass->turned)
		turn_range(range);
	for (uint32_t i = 0, count = range->count; i < count; i++) {
		step_id id = first + range->waiting[i];

		if (digests_has(digests, id))
			continue;
		if (pass->begun && i + 2 * AHEAD < count)
			look_ahead(digests, first + range->waiting[i + 2 * AHEAD],
			           first + range->waiting[i + AHEAD]);
		struct edges edges = digests_edges(digests, id);

		if (is_ready(digests, &edges)) {
			digests->of[id] = combine(scratch, digests, id, &edges);
			digests_mark(digests, id, DIGEST_COMPUTED);
		} else {
			range->waiting[left++] = range->waiting[i];
		}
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

	pass.ranges = ARENA_ARRAY(scratch, struct range, pass.range_count);
	for (int round = 0; round < MOST_PASSES && left > count / FEW_LEFT; round++) {
		size_t before = left;

		pass.left = 0;
		runtime_parallel(model->runtime, pass.begun ? NULL : "Digesting", pass.range_count,
		                 pass_range, &pass);
		left = pass.left;
		if (pass.turned && before - left <= left / FEW_LEFT)
			break;
		/* Some exporters write what is referred to first, and others last. */
		pass.turned = left > before / 2;
		pass.backwards ^= pass.turned;
		pass.begun = true;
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
