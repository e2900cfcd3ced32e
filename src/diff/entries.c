/* Sorts changes into entries: those that are alike together, and those that follow under their cause. */
#include "diff/entries.h"

#include "diff/causes.h"
#include "diff/titles.h"

/* With fewer changes than these, an entry for each is as short to read, and has their GlobalIds. */
#define FEWEST_MODIFIED 3
#define FEWEST_ADDED 5
#define FEWEST_BELOW 2
/* Changes that are only partly alike share an entry if they have at least so many lines in common. */
#define FEWEST_COMMON_LINES 3
/* In an entry with so many different names or tags, one stands for all. */
#define FEWEST_SUMMED 5

/* Indices of changes, in ascending order. */
typedef ARRAY(uint32_t) index_list;
typedef ARRAY(index_list) partition;

enum level { LEVEL_TOP, LEVEL_CONSEQUENCE, LEVEL_VARIANT };

struct grouping {
	struct arena *arena;
	const struct diff *diff;
	/* For each change, the lines that no entry has told so far. */
	line_list *lines;
	/* For each change, those that follow from it. */
	index_list *consequences;
	/* For each change, what partition_by_keys() goes by. Each step sets it anew for its own changes. */
	struct digest *keys;
};

static diff_entries group(struct grouping *grouping, index_list members, enum level level);

static const struct change *change_at(const struct grouping *grouping, uint32_t index)
{
	return &grouping->diff->changes.items[index];
}

static partition partition_by_keys(const struct grouping *grouping, index_list members)
{
	struct table by_key = { .arena = grouping->arena };
	partition parts = { 0 };

	ARRAY_EACH (member, members) {
		uint32_t part = table_intern(&by_key, grouping->keys[*member], (uint32_t)parts.count);

		if (part == parts.count)
			ARRAY_PUSH(grouping->arena, parts, (index_list){ 0 });
		ARRAY_PUSH(grouping->arena, parts.items[part], *member);
	}
	return parts;
}

static struct digest with_string(struct digest digest, const char *string)
{
	return digest_chain(digest, digest_of_text(text_of(string ? string : "")));
}

/* One act may modify objects of many classes on many storeys, but additions are worth counting apart. */
static struct digest likeness_of(const struct grouping *grouping, uint32_t index, enum level level)
{
	const struct change *change = change_at(grouping, index);
	struct digest key =
	        with_string(table_key(change->status), change->is_in_building ? NULL : change->group);

	if (change->kind == NODE_LOOSE)
		return digest_of_number(index);
	if (change->status != CHANGE_MODIFIED)
		key = with_string(with_string(key, change->about.class),
		                  level == LEVEL_TOP ? change->group : NULL);
	ARRAY_EACH (line, grouping->lines[index])
		key = digest_chain(key, line->key);
	return key;
}

static struct digest line_in_class(const struct change *change, const struct line *line)
{
	return with_string(line->key, change->about.class);
}

/*
 * Keys each change by its common lines: those that are about as frequent in its class as its most frequent
 * one. A change with too few of them gets a key of its own.
 */
static void key_by_common_lines(struct grouping *grouping, index_list members)
{
	struct table counts = { .arena = grouping->arena };

	ARRAY_EACH (member, members)
		ARRAY_EACH (line, grouping->lines[*member]) {
			struct digest key = line_in_class(change_at(grouping, *member), line);

			table_set(&counts, key, table_intern(&counts, key, 0) + 1);
		}
	ARRAY_EACH (member, members) {
		const struct change *change = change_at(grouping, *member);
		struct digest key = with_string(table_key(change->status), change->about.class);
		uint32_t most = 0, common = 0;

		ARRAY_EACH (line, grouping->lines[*member]) {
			uint32_t count = table_get(&counts, line_in_class(change, line));

			most = count > most ? count : most;
		}
		ARRAY_EACH (line, grouping->lines[*member]) {
			uint32_t count = table_get(&counts, line_in_class(change, line));

			if (count >= FEWEST_MODIFIED && count * 5 >= most * 4) {
				key = digest_chain(key, line->key);
				common++;
			}
		}
		grouping->keys[*member] = common >= FEWEST_COMMON_LINES ? key : digest_of_number(*member);
	}
}

/* How one line of an entry's first change fares among the others. */
struct tally {
	uint32_t changes, last_change;
	bool varies;
};

/* Takes the lines that all the members have away from them, and returns those. */
static detail_list take_common_lines(struct grouping *grouping, index_list members)
{
	line_list first = grouping->lines[*members.items];
	struct tally *tallies = ARENA_ARRAY(grouping->arena, struct tally, first.count);
	struct table by_key = { .arena = grouping->arena };
	detail_list details = { 0 };

	for (uint32_t i = 0; i < first.count; i++)
		table_intern(&by_key, first.items[i].key, i);
	for (uint32_t i = 0; i < members.count; i++)
		ARRAY_EACH (line, grouping->lines[members.items[i]]) {
			uint32_t at = table_get(&by_key, line->key);

			if (at == NONE)
				continue;
			tallies[at].changes += tallies[at].last_change != i + 1;
			tallies[at].last_change = i + 1;
			tallies[at].varies |= !digest_equal(line->exact, first.items[at].exact);
		}
	for (size_t i = 0; i < first.count; i++) {
		struct detail detail = first.items[i].detail;

		if (tallies[i].varies)
			detail =
			        (struct detail){ detail.kind, .name = detail.name,
				                 .sentence = lines_sum_up(grouping->arena, &first.items[i]) };
		if (tallies[i].changes == members.count)
			ARRAY_PUSH(grouping->arena, details, detail);
	}
	ARRAY_EACH (member, members) {
		line_list rest = { 0 };

		ARRAY_EACH (line, grouping->lines[*member]) {
			uint32_t at = table_get(&by_key, line->key);

			if (at == NONE || tallies[at].changes < members.count)
				ARRAY_PUSH(grouping->arena, rest, *line);
		}
		grouping->lines[*member] = rest;
	}
	return details;
}

/* Where each of many has a new Name or Tag of its own, that would otherwise keep them all apart. */
static void generalise_labels(struct grouping *grouping, index_list members)
{
	static const char *const labels[] = { "Name", "Tag" };

	for (size_t i = 0; i < COUNT_OF(labels); i++) {
		struct table kinds = { .arena = grouping->arena };
		ARRAY(struct line *) found = { 0 };

		ARRAY_EACH (member, members)
			ARRAY_EACH (line, grouping->lines[*member])
				if (line->detail.kind == FACET_ATTRIBUTE &&
				    strcmp(line->detail.name, labels[i]) == 0) {
					ARRAY_PUSH(grouping->arena, found, line);
					table_set(&kinds, line->key, 0);
				}
		if (found.count == members.count && kinds.count >= FEWEST_SUMMED)
			ARRAY_EACH (line, found)
				lines_generalise(grouping->arena, *line);
	}
}

static int by_index(const void *a, const void *b)
{
	return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

static struct diff_entry entry_of(struct grouping *grouping, index_list members, enum level level)
{
	struct diff_entry entry = { 0 };
	index_list variants = { 0 }, consequences = { 0 };

	if (members.count >= FEWEST_SUMMED)
		generalise_labels(grouping, members);
	if (members.count > 1)
		entry.details = take_common_lines(grouping, members);
	else
		ARRAY_EACH (line, grouping->lines[*members.items])
			ARRAY_PUSH(grouping->arena, entry.details, line->detail);
	ARRAY_EACH (member, members) {
		ARRAY_PUSH(grouping->arena, entry.changes, change_at(grouping, *member));
		if (members.count > 1 && grouping->lines[*member].count)
			ARRAY_PUSH(grouping->arena, variants, *member);
		if (level == LEVEL_TOP)
			ARRAY_EACH (consequence, grouping->consequences[*member])
				ARRAY_PUSH(grouping->arena, consequences, *consequence);
	}
	ARRAY_SORT(consequences, by_index);
	entry.variants = group(grouping, variants, LEVEL_VARIANT);
	entry.consequences = group(grouping, consequences, LEVEL_CONSEQUENCE);
	entry_name(&entry, grouping->arena, grouping->diff);
	if (level != LEVEL_TOP && entry.status != CHANGE_MODIFIED)
		entry.where = NULL;
	return entry;
}

static bool spans_groups(const struct diff_entry *entry)
{
	return entry->group != entry->changes.items[0]->group;
}

/* What concerns several storeys comes before the first storey. */
static int by_place(const void *left, const void *right)
{
	const struct diff_entry *a = left, *b = right;
	const struct change *first_a = a->changes.items[0], *first_b = b->changes.items[0];

	if (first_a->is_in_building && first_b->is_in_building && spans_groups(a) != spans_groups(b))
		return spans_groups(a) ? -1 : 1;
	return ORDER(first_a, first_b);
}

/* Adds an entry for each part that is large enough, and returns the members of the others. */
static index_list add_large_parts(struct grouping *grouping, diff_entries *entries, index_list members,
                                  enum level level)
{
	partition parts = partition_by_keys(grouping, members);
	index_list rest = { 0 };

	ARRAY_EACH (part, parts) {
		size_t fewest = level != LEVEL_TOP ? FEWEST_BELOW
		                : change_at(grouping, *part->items)->status == CHANGE_MODIFIED
		                        ? FEWEST_MODIFIED
		                        : FEWEST_ADDED;

		if (part->count >= fewest)
			ARRAY_PUSH(grouping->arena, *entries, entry_of(grouping, *part, level));
		else
			ARRAY_EACH (member, *part)
				ARRAY_PUSH(grouping->arena, rest, *member);
	}
	ARRAY_SORT(rest, by_index);
	return rest;
}

static diff_entries group(struct grouping *grouping, index_list members, enum level level)
{
	diff_entries entries = { 0 };

	ARRAY_EACH (member, members)
		grouping->keys[*member] = likeness_of(grouping, *member, level);
	members = add_large_parts(grouping, &entries, members, level);
	if (level != LEVEL_VARIANT) {
		key_by_common_lines(grouping, members);
		members = add_large_parts(grouping, &entries, members, level);
	}
	ARRAY_EACH (member, members)
		ARRAY_PUSH(grouping->arena, entries, entry_of(grouping, (index_list){ member, 1, 1 }, level));
	ARRAY_SORT(entries, by_place);
	return entries;
}

/* A consequence need not say again what its cause says. */
static line_list without_lines_of(struct arena *arena, line_list lines, line_list cause)
{
	line_list rest = { 0 };

	ARRAY_EACH (line, lines) {
		const struct line *said = lines_find(cause, line);

		if (!said || (line->detail.kind != FACET_SHAPE && !digest_equal(said->exact, line->exact)))
			ARRAY_PUSH(arena, rest, *line);
	}
	return rest;
}

diff_entries entries_grouped(struct arena *arena, const struct diff *diff)
{
	size_t count = diff->changes.count;
	struct grouping grouping = { arena, diff, ARENA_ARRAY(arena, line_list, count),
		                     ARENA_ARRAY(arena, index_list, count),
		                     ARENA_ARRAY(arena, struct digest, count) };
	index_list acts = { 0 };

	for (size_t i = 0; i < count; i++)
		if (diff->changes.items[i].status != CHANGE_EQUIVALENT)
			grouping.lines[i] = lines_of(arena, &diff->changes.items[i]);

	const uint32_t *causes = causes_find(arena, diff, grouping.lines);

	for (uint32_t i = 0; i < count; i++) {
		if (causes[i] != NONE) {
			ARRAY_PUSH(arena, grouping.consequences[causes[i]], i);
			grouping.lines[i] =
			        without_lines_of(arena, grouping.lines[i], grouping.lines[causes[i]]);
		} else if (diff->changes.items[i].status != CHANGE_EQUIVALENT) {
			ARRAY_PUSH(arena, acts, i);
		}
	}
	return group(&grouping, acts, LEVEL_TOP);
}

diff_entries entries_spelled_out(struct arena *arena, const struct diff *diff, const struct change *changes,
                                 size_t count)
{
	diff_entries entries = { 0 };

	for (size_t i = 0; i < count; i++) {
		struct diff_entry entry = { .details = changes[i].details };

		ARRAY_PUSH(arena, entry.changes, &changes[i]);
		entry_name(&entry, arena, diff);
		ARRAY_PUSH(arena, entries, entry);
	}
	return entries;
}
