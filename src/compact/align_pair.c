/*
 * Pairs instances from the surest evidence to the weakest. Each pair then pairs what its two instances refer
 * to, which tells apart the many copies that no digest can.
 */
#include "base/array.h"
#include "compact/align.h"
#include "compact/equals.h"
#include "compare/values.h"
#include "model/digests.h"

enum { INSTANCES_PER_TASK = 1 << 15 };

struct pairing;

/* What an unpaired instance is to be known by. */
typedef struct digest key_maker(const struct pairing *pairing, enum version version, step_id id);

struct pairing {
	struct arena *arena, *scratch;
	const struct model *models[VERSIONS];
	uint32_t *hashes[VERSIONS]; /* of the content. A collision costs no more than a changed line */
	step_id *partners[VERSIONS];
	ARRAY(step_id) pairs; /* by their new instance, in the order that they were made */
	size_t descended;     /* how many of them have paired their targets */
	bool loose;           /* whether targets that differ in content may pair */
};

/* The instances that are still unpaired, the old ones first. */
struct candidates {
	const struct pairing *pairing;
	key_maker *key_of;
	ARRAY(step_id) ids;
	size_t olds;
	struct digest *keys;
	uint32_t *first_equal;
};

static bool is_free(const struct pairing *pairing, enum version version, step_id id)
{
	return id < pairing->models[version]->file->count && pairing->partners[version][id] == NONE;
}

static struct digest content_key(const struct pairing *pairing, enum version version, step_id id)
{
	return digest_sum(pairing->models[version]->file->literals[id],
	                  table_key(pairing->hashes[version][id]));
}

static void pair(struct pairing *pairing, step_id older, step_id newer)
{
	pairing->partners[OLD][older] = newer;
	pairing->partners[NEW][newer] = older;
	pairing->pairs.items[pairing->pairs.count++] = newer;
}

static void pair_if_alike(struct pairing *pairing, step_id older, step_id newer, bool loose)
{
	if (!is_free(pairing, NEW, newer) || !is_free(pairing, OLD, older))
		return;
	if (pairing->hashes[OLD][older] == pairing->hashes[NEW][newer] ||
	    (loose && model_class(pairing->models[OLD], older) == model_class(pairing->models[NEW], newer)))
		pair(pairing, older, newer);
}

static size_t next_free(const struct pairing *pairing, enum version version, struct step_ids ids, size_t from)
{
	while (from < ids.count && !is_free(pairing, version, ids.items[from]))
		from++;
	return from;
}

static void pair_by_content(struct pairing *pairing, struct step_ids older, struct step_ids newer)
{
	struct table firsts = { .arena = pairing->scratch };
	uint32_t *later =
	        ARENA_ARRAY(pairing->scratch, uint32_t, older.count); /* the next with the same digest */

	for (uint32_t i = (uint32_t)older.count; i-- > 0;) {
		if (!is_free(pairing, OLD, older.items[i]))
			continue;
		later[i] = table_get(&firsts, content_key(pairing, OLD, older.items[i]));
		table_set(&firsts, content_key(pairing, OLD, older.items[i]), i);
	}
	ARRAY_EACH (member, newer) {
		uint32_t i = is_free(pairing, NEW, *member)
		                     ? table_get(&firsts, content_key(pairing, NEW, *member))
		                     : NONE;

		if (i == NONE)
			continue;
		table_set(&firsts, content_key(pairing, NEW, *member), later[i]);
		pair_if_alike(pairing, older.items[i], *member, false);
	}
	arena_clear(pairing->scratch);
}

/* By place, then by content, and at last what is left in turn. */
static void pair_members(struct pairing *pairing, struct step_ids older, struct step_ids newer)
{
	for (size_t i = 0; i < older.count && i < newer.count; i++)
		pair_if_alike(pairing, older.items[i], newer.items[i], false);
	size_t in_old = next_free(pairing, OLD, older, 0), in_new = next_free(pairing, NEW, newer, 0);

	if (in_old < older.count && in_new < newer.count && older.count + newer.count > 2)
		pair_by_content(pairing, older, newer);
	while (pairing->loose && (in_old = next_free(pairing, OLD, older, in_old)) < older.count &&
	       (in_new = next_free(pairing, NEW, newer, in_new)) < newer.count)
		pair_if_alike(pairing, older.items[in_old++], newer.items[in_new++], true);
}

static void pair_targets(struct pairing *pairing, step_id id)
{
	const struct step_file *file = pairing->models[NEW]->file;

	for (uint32_t first = file->first_ref[id], end; first < file->first_ref[id + 1]; first = end) {
		int position = file->ref_positions[first];
		bool any_free = false;

		for (end = first; end < file->first_ref[id + 1] && file->ref_positions[end] == position;
		     end++)
			any_free |= is_free(pairing, NEW, file->refs[end]);
		if (any_free)
			pair_members(pairing,
			             step_refs_at(pairing->models[OLD]->file, pairing->partners[NEW][id],
			                          position),
			             (struct step_ids){ file->refs + first, end - first });
	}
}

/* Depth first, which keeps to instances that stand close together. */
static void descend(struct pairing *pairing)
{
	size_t end = pairing->pairs.count;

	for (size_t root = pairing->descended, next = end; root < end; root++) {
		pair_targets(pairing, pairing->pairs.items[root]);
		while (next < pairing->pairs.count)
			pair_targets(pairing, pairing->pairs.items[next++]);
	}
	pairing->descended = pairing->pairs.count;
}

static void make_keys(void *context, size_t task, unsigned worker)
{
	const struct candidates *candidates = context;
	size_t end = (task + 1) * INSTANCES_PER_TASK;

	(void)worker;
	for (size_t i = task * INSTANCES_PER_TASK; i < end && i < candidates->ids.count; i++)
		candidates->keys[i] = candidates->key_of(
		        candidates->pairing, i < candidates->olds ? OLD : NEW, candidates->ids.items[i]);
}

/* Which of the unpaired instances a round is for. */
enum scope { SCOPE_ROOTED, SCOPE_UNUSED, SCOPE_ALL };

static bool in_scope(const struct model *model, step_id id, enum scope scope)
{
	if (scope == SCOPE_ROOTED)
		return model->traits[model_class(model, id)].rooted;
	return scope == SCOPE_ALL || model->uses[id] == 0;
}

static struct candidates find_candidates(struct arena *arena, const struct pairing *pairing, enum scope scope,
                                         key_maker *key_of)
{
	const struct runtime *runtime = pairing->models[NEW]->runtime;
	struct candidates found = { .pairing = pairing, .key_of = key_of };

	for (enum version version = OLD; version < VERSIONS; version++) {
		found.olds = found.ids.count;
		for (step_id id = 0; id < pairing->models[version]->file->count; id++)
			if (pairing->partners[version][id] == NONE &&
			    in_scope(pairing->models[version], id, scope))
				ARRAY_PUSH(arena, found.ids, id);
	}
	found.keys = ARENA_ARRAY(arena, struct digest, found.ids.count);
	found.first_equal = ARENA_ARRAY(arena, uint32_t, found.ids.count);
	runtime_parallel(runtime, NULL, found.ids.count / INSTANCES_PER_TASK + 1, make_keys, &found);
	equals_find_first(found.first_equal, arena, runtime, found.keys, NULL, found.ids.count);
	arena_release(found.keys, found.ids.count * sizeof *found.keys);
	return found;
}

/* Pairs the instances whose key is unique on both sides. */
static void pair_unique(struct pairing *pairing, enum scope scope, key_maker *key_of)
{
	struct arena *arena = arena_new(pairing->arena);
	struct candidates found = find_candidates(arena, pairing, scope, key_of);
	uint8_t *equals = ARENA_ARRAY(arena, uint8_t, found.ids.count); /* by the first of them; up to 3 */

	for (size_t i = 0; i < found.ids.count; i++)
		equals[found.first_equal[i]] += equals[found.first_equal[i]] < 3;
	for (size_t i = found.olds; i < found.ids.count; i++)
		if (found.first_equal[i] < found.olds && equals[found.first_equal[i]] == 2)
			pair(pairing, found.ids.items[found.first_equal[i]], found.ids.items[i]);
	arena_free(arena);
	descend(pairing);
}

/* Pairs the instances of each key in file order. */
static void pair_in_turn(struct pairing *pairing, enum scope scope, key_maker *key_of)
{
	struct arena *arena = arena_new(pairing->arena);
	struct candidates found = find_candidates(arena, pairing, scope, key_of);
	/* For each key, a list of its old candidates. Both hold an index plus one. */
	uint32_t *heads = ARENA_ARRAY(arena, uint32_t, found.ids.count);
	uint32_t *later = ARENA_ARRAY(arena, uint32_t, found.olds);

	for (uint32_t i = (uint32_t)found.olds; i-- > 0;) {
		later[i] = heads[found.first_equal[i]];
		heads[found.first_equal[i]] = i + 1;
	}
	for (size_t i = found.olds; i < found.ids.count; i++) {
		uint32_t *head = &heads[found.first_equal[i]];

		while (*head && !is_free(pairing, OLD, found.ids.items[*head - 1]))
			*head = later[*head - 1];
		if (*head && is_free(pairing, NEW, found.ids.items[i])) {
			pair(pairing, found.ids.items[*head - 1], found.ids.items[i]);
			descend(pairing);
		}
	}
	arena_free(arena);
}

static struct digest guid_key(const struct pairing *pairing, enum version version, step_id id)
{
	return digest_of_text(model_guid(pairing->models[version], id));
}

/* Its own values, and the old names of those of its targets that are paired. */
static struct digest context_key(const struct pairing *pairing, enum version version, step_id id)
{
	const struct step_file *file = pairing->models[version]->file;
	struct step_ids targets = step_refs(file, id);
	struct digest sum = { 0, 0 };

	ARRAY_EACH (target, targets)
		if (*target != NONE && pairing->partners[version][*target] != NONE)
			sum = digest_sum(
			        sum,
			        digest_of_number(version == OLD ? *target : pairing->partners[NEW][*target]));
	return digest_chain(file->literals[id], sum);
}

/* An edited instance that nothing leads to most likely stands where it stood. */
static void pair_neighbours(struct pairing *pairing)
{
	for (step_id id = 0; id < pairing->models[NEW]->file->count; id++) {
		if (pairing->partners[NEW][id] != NONE || (id > 0 && pairing->partners[NEW][id - 1] == NONE))
			continue;
		pair_if_alike(pairing, id > 0 ? pairing->partners[NEW][id - 1] + 1 : 0, id, true);
		descend(pairing);
	}
}

static void prepare(struct pairing *pairing, enum version version, struct arena *arena)
{
	const struct model *model = pairing->models[version];
	struct arena *scratch = arena_new(pairing->arena);
	struct digests *digests = digests_new(scratch, model, DIGESTS_AS_WRITTEN);
	size_t count = model->file->count;

	digests_compute(digests);
	pairing->hashes[version] = ARENA_ARRAY(pairing->arena, uint32_t, count);
	for (size_t id = 0; id < count; id++)
		pairing->hashes[version][id] = (uint32_t)digests->of[id].low;
	arena_free(scratch);
	pairing->partners[version] = indices_new(arena, count);
}

step_id *align_pair(struct arena *arena, const struct model *older, const struct model *newer)
{
	struct pairing pairing = { .arena = arena_new(arena), .models = { older, newer } };

	pairing.scratch = arena_new(pairing.arena);
	pairing.pairs.items = ARENA_ARRAY(pairing.arena, step_id, newer->file->count);
	prepare(&pairing, OLD, pairing.arena);
	prepare(&pairing, NEW, arena);

	pair_unique(&pairing, SCOPE_ROOTED, guid_key);
	pair_unique(&pairing, SCOPE_ROOTED, content_key);
	pair_unique(&pairing, SCOPE_ALL, content_key);
	pair_unique(&pairing, SCOPE_ALL, context_key);

	pairing.loose = true;
	pairing.descended = 0;
	descend(&pairing);
	pair_in_turn(&pairing, SCOPE_UNUSED, context_key);
	pair_in_turn(&pairing, SCOPE_ALL, content_key);
	pair_neighbours(&pairing);

	arena_free(pairing.arena);
	return pairing.partners[NEW];
}
