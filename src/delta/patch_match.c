/*
 * The match table of a patch. A record whose skeleton is unique in both files anchors it, as a line does in
 * Heckel's diff (1978). Matches spread from there to neighbours and along references.
 */
#include "base/array.h"
#include "compact/equals.h"
#include "delta/patch.h"

enum { RECORDS_PER_TASK = 1 << 16, LONGEST_CLASS = 100 };
/* A shorter skeleton costs less as a literal than as a run of its own. */
enum { WORTH_A_RUN = 48 };

struct matching {
	struct arena *scratch;
	const struct records *older, *newer;
	struct patch_table table;
	/* These two go by old record, and on by new record. */
	struct digest *digests;
	uint32_t *first_equal;
	bool *used;            /* by old record */
	ARRAY(uint32_t) fresh; /* new records whose match has not spread yet */
};

static void digest_skeletons(void *context, size_t task, unsigned worker)
{
	const struct matching *matching = context;
	uint32_t olds = matching->older->count;
	size_t end = (task + 1) * RECORDS_PER_TASK;

	(void)worker;
	for (uint32_t i = (uint32_t)(task * RECORDS_PER_TASK); i < end && i < olds + matching->newer->count;
	     i++)
		matching->digests[i] = digest_of_text(i < olds ? records_skeleton(matching->older, i)
		                                               : records_skeleton(matching->newer, i - olds));
}

static void find_equal_skeletons(struct matching *matching, const struct runtime *runtime)
{
	struct arena *scratch = arena_new(matching->scratch);
	size_t count = (size_t)matching->older->count + matching->newer->count;

	matching->digests = ARENA_ARRAY(scratch, struct digest, count);
	matching->first_equal = ARENA_ARRAY(matching->scratch, uint32_t, count);
	runtime_parallel(runtime, "Matching", count / RECORDS_PER_TASK + 1, digest_skeletons, matching);
	equals_find_first(matching->first_equal, scratch, runtime, matching->digests, NULL, count);
	arena_free(scratch);
}

/* The first old record with the same skeleton, or NONE. */
static uint32_t first_equal_old(const struct matching *matching, uint32_t record)
{
	uint32_t first = matching->first_equal[matching->older->count + record];

	return first < matching->older->count ? first : NONE;
}

static bool same_class(const struct matching *matching, uint32_t record, uint32_t source)
{
	struct text newer = records_skeleton(matching->newer, record),
	            older = records_skeleton(matching->older, source);

	for (size_t i = 0;
	     i < LONGEST_CLASS && i < newer.length && i < older.length && newer.start[i] == older.start[i];
	     i++)
		if (newer.start[i] == '(')
			return true;
	return false;
}

/* Takes indices out of range. A record is edited only from a source that has no other use, and once. */
static void try_source(struct matching *matching, uint32_t record, uint32_t source, bool may_edit)
{
	if (record >= matching->newer->count || source >= matching->older->count ||
	    matching->table.sources[record] != NONE)
		return;
	bool equal = first_equal_old(matching, record) == matching->first_equal[source];

	if (!equal && (!may_edit || matching->used[source] || !same_class(matching, record, source)))
		return;
	matching->table.sources[record] = source;
	matching->table.kinds[record] = equal ? RECORD_COPIED : RECORD_EDITED;
	matching->used[source] = true;
	ARRAY_PUSH(matching->scratch, matching->fresh, record);
}

static void spread_to_targets(struct matching *matching, uint32_t record, bool may_edit)
{
	const struct records *older = matching->older, *newer = matching->newer;
	uint32_t source = matching->table.sources[record];
	uint32_t at = newer->first_number[record], old_at = older->first_number[source];

	if (newer->first_number[record + 1] - at != older->first_number[source + 1] - old_at)
		return;
	for (; at < newer->first_number[record + 1]; at++, old_at++) {
		uint32_t target = records_find(newer, newer->numbers[at]);

		if (target != NONE && matching->table.sources[target] == NONE)
			try_source(matching, target, records_find(older, older->numbers[old_at]), may_edit);
	}
}

/* Breadth first, so that the nearest match wins; and to neighbours first, since they make the long runs. */
static void spread(struct matching *matching, size_t from, bool may_edit)
{
	for (size_t neighbours = from, targets = from; targets < matching->fresh.count;) {
		if (neighbours < matching->fresh.count) {
			uint32_t record = matching->fresh.items[neighbours++];
			uint32_t source = matching->table.sources[record];

			try_source(matching, record + 1, source + 1, may_edit);
			try_source(matching, record - 1, source - 1, may_edit);
		} else {
			spread_to_targets(matching, matching->fresh.items[targets++], may_edit);
		}
	}
}

static void anchor(struct matching *matching)
{
	enum { IN_OLD, IN_NEW };
	uint8_t(*counts)[2] = arena_alloc(matching->scratch, matching->older->count, sizeof *counts);

	for (uint32_t i = 0; i < matching->older->count + matching->newer->count; i++) {
		uint32_t first = matching->first_equal[i];
		int side = i < matching->older->count ? IN_OLD : IN_NEW;

		if (first < matching->older->count)
			counts[first][side] += counts[first][side] < 2;
	}
	for (uint32_t record = 0; record < matching->newer->count; record++) {
		uint32_t source = first_equal_old(matching, record);

		if (source != NONE && counts[source][IN_OLD] == 1 && counts[source][IN_NEW] == 1)
			try_source(matching, record, source, false);
	}
}

static void match_leftovers(struct matching *matching)
{
	for (uint32_t record = 0; record < matching->newer->count; record++) {
		size_t from = matching->fresh.count;

		if (records_skeleton(matching->newer, record).length >= WORTH_A_RUN)
			try_source(matching, record, first_equal_old(matching, record), false);
		spread(matching, from, true);
	}
}

struct patch_table patch_match(struct arena *arena, const struct records *older, const struct records *newer,
                               const struct runtime *runtime)
{
	struct matching matching = { .scratch = arena_new(arena), .older = older, .newer = newer };
	struct patch_table *table = &matching.table;

	*table = (struct patch_table){ .old = older, .count = newer->count, .names = newer->names };
	table->kinds = memset(ARENA_ARRAY(arena, uint8_t, newer->count), RECORD_STORED, newer->count);
	table->sources = indices_new(arena, newer->count);
	matching.used = ARENA_ARRAY(matching.scratch, bool, older->count);

	find_equal_skeletons(&matching, runtime);
	anchor(&matching);
	spread(&matching, 0, false);
	try_source(&matching, 0, 0, true);
	spread(&matching, 0, true);
	match_leftovers(&matching);
	arena_free(matching.scratch);
	patch_invert(table, arena);
	return *table;
}
