#include "compact/align.h"

#include "base/array.h"

#define HIGHEST_NAME ((uint64_t)INT64_MAX)

struct aligner {
	struct arena *arena, *scratch;
	const struct step_file *older, *newer;
	step_id *partners; /* by new instance */
};

/* The old order, with each unpaired instance after the one that it follows now. */
static step_id *choose_order(const struct aligner *aligner)
{
	const step_id *partners = aligner->partners;
	step_id *order = ARENA_ARRAY(aligner->arena, step_id, aligner->newer->count), *next = order;
	uint32_t *heirs = ARENA_ARRAY(aligner->scratch, uint32_t, aligner->older->count); /* plus one */

	for (step_id id = 0; id < aligner->newer->count; id++)
		if (partners[id] != NONE)
			heirs[partners[id]] = id + 1;
	for (step_id id = 0; id < aligner->newer->count && partners[id] == NONE; id++)
		*next++ = id;
	for (step_id older = 0; older < aligner->older->count; older++) {
		if (!heirs[older])
			continue;
		*next++ = heirs[older] - 1;
		for (step_id id = heirs[older]; id < aligner->newer->count && partners[id] == NONE; id++)
			*next++ = id;
	}
	return order;
}

/* New instances get names that the old file never used, so that no name changes its meaning. */
static uint64_t *choose_names(const struct aligner *aligner, size_t *paired)
{
	const struct step_file *older = aligner->older, *newer = aligner->newer;
	uint64_t *names = ARENA_ARRAY(aligner->arena, uint64_t, newer->count);
	bool room_above = older->highest_name < HIGHEST_NAME - newer->count - newer->dangling_count;
	uint64_t fresh = room_above ? older->highest_name : 0;

	for (step_id id = 0; id < newer->count; id++) {
		if (aligner->partners[id] != NONE) {
			names[id] = step_name(older, aligner->partners[id]);
			if (!rewrite_is_dangling_name(newer, names[id])) {
				++*paired;
				continue;
			}
		}
		do
			names[id] = ++fresh;
		while (rewrite_is_dangling_name(newer, fresh) ||
		       (!room_above && step_name_taken(older, fresh)));
	}
	return names;
}

struct member {
	uint64_t rank;
	step_id id;
};

static int by_rank(const void *a, const void *b)
{
	return ORDER(((const struct member *)a)->rank, ((const struct member *)b)->rank);
}

/* `ranks`, by old instance, is all zeros before and after. */
static void sort_members(step_id *members, size_t count, struct step_ids old_members, uint32_t *ranks,
                         const step_id *partners, struct arena *scratch)
{
	struct member *sorted = ARENA_ARRAY(scratch, struct member, count);
	bool movable = true;

	for (size_t i = 0; i < old_members.count; i++)
		if (old_members.items[i] != NONE)
			ranks[old_members.items[i]] = (uint32_t)i + 1;
	for (size_t i = 0; movable && i < count; i++) {
		step_id partner = members[i] == NONE ? NONE : partners[members[i]];
		uint64_t rank = partner != NONE && ranks[partner] ? ranks[partner] : NONE;

		sorted[i] = (struct member){ rank << 32 | i, members[i] };
		movable = members[i] != NONE;
	}
	ARRAY_EACH (member, old_members)
		if (*member != NONE)
			ranks[*member] = 0;
	array_sort(sorted, count, sizeof *sorted, by_rank);
	for (size_t i = 0; movable && i < count; i++)
		members[i] = sorted[i].id;
}

static bool in_old_order(struct step_ids members, struct step_ids old_members, const step_id *partners)
{
	for (size_t i = 0; i < members.count; i++)
		if (i == old_members.count || members.items[i] == NONE ||
		    partners[members.items[i]] != old_members.items[i])
			return false;
	return true;
}

/* The order of a set means nothing, and exporters change it. Its members go back to their old places. */
static step_id *order_sets(const struct aligner *aligner)
{
	const struct step_file *newer = aligner->newer;
	step_id *refs = ARENA_ARRAY(aligner->arena, step_id, newer->first_ref[newer->count]);
	uint32_t *ranks = ARENA_ARRAY(aligner->scratch, uint32_t, aligner->older->count);
	struct arena *scratch = arena_new(aligner->scratch);

	if (newer->first_ref[newer->count])
		memcpy(refs, newer->refs, newer->first_ref[newer->count] * sizeof *refs);
	for (step_id id = 0; id < newer->count; id++) {
		uint64_t sets =
		        aligner->partners[id] == NONE ? 0 : newer->classes[step_class_of(newer, id)].sets;

		for (; sets; sets &= sets - 1) {
			struct step_ids members = step_refs_at(newer, id, __builtin_ctzll(sets));
			struct step_ids older =
			        step_refs_at(aligner->older, aligner->partners[id], __builtin_ctzll(sets));

			if (members.count < 2 || in_old_order(members, older, aligner->partners))
				continue;
			sort_members(refs + (members.items - newer->refs), members.count, older, ranks,
			             aligner->partners, scratch);
			arena_clear(scratch);
		}
	}
	return refs;
}

struct alignment align_models(struct arena *arena, const struct model *older, const struct model *newer)
{
	struct aligner aligner = { arena, arena_new(arena), older->file, newer->file, NULL };
	struct alignment alignment = { .rewrite = { .file = newer->file, .runtime = newer->runtime } };

	aligner.partners = align_pair(aligner.scratch, older, newer);
	alignment.rewrite.names = choose_names(&aligner, &alignment.paired);
	alignment.rewrite.refs = order_sets(&aligner);
	alignment.rewrite.order = choose_order(&aligner);
	arena_free(aligner.scratch);
	return alignment;
}
