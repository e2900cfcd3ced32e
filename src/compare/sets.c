/* Pairs the members of two sets: by digest, then within tolerance, then so as to tell how they differ. */
#include "compare/pairing.h"
#include "compare/walk.h"

/*
 * How many of the other set's members a member is tried against, from where the last one found its
 * partner. Each member in a row that finds none halves the number, down to the second.
 */
#define MOST_TRIES 128
#define LEAST_TRIES 16
/* After this many members without a partner, two sets are plainly different and the search ends. */
#define MOST_MISSES 8

struct member {
	struct step_value value;
	struct digest digest;
	int index;
	bool is_paired;
	uint32_t repeats; /* how many equal members have come after it */
};

typedef ARRAY(struct member) member_list;

struct sets {
	const struct walk *walk;
	struct arena *scratch;
	member_list members[VERSIONS];
	bool are_attachments;
};

static void push_member(struct sets *sets, int side, struct step_value value, int index)
{
	const struct view *view = sets->walk->comparer->views[side];
	struct digest digest = value.kind == STEP_REF ? digests_get(view->digests, value.ref)
	                                              : view_value_digest(sets->scratch, view, &value, false);

	ARRAY_PUSH(sets->scratch, sets->members[side], (struct member){ value, digest, index, false });
}

static struct step_value reference_to(step_id id)
{
	return (struct step_value){ .kind = STEP_REF, .ref = id };
}

/* A style assignment stands for its styles: IFC2X3 needs one, IFC4 allows one and IFC4X3 has none. */
static void add_member(struct sets *sets, int side, struct step_value value, int index)
{
	const struct model *model = sets->walk->comparer->models[side];

	if (value.kind != STEP_REF || !model_is(model, value.ref, IfcPresentationStyleAssignment) ||
	    model_attachments(model, value.ref).count) {
		push_member(sets, side, value, index);
		return;
	}

	struct step_value styles = model_get(sets->scratch, model, value.ref, Attr_Styles);

	if (styles.kind != STEP_LIST)
		push_member(sets, side, value, index);
	else
		for (uint32_t i = 0; i < styles.count; i++)
			push_member(sets, side, styles.items[i], index);
}

static void drop_paired(member_list *members)
{
	size_t kept = 0;

	ARRAY_EACH (member, *members)
		if (!member->is_paired)
			members->items[kept++] = *member;
	members->count = kept;
}

/* Drops or numbers repeats, and drops the members that both sets have where equal digests mean equal values.
 */
static void pair_by_digest(struct sets *sets)
{
	struct table seen[VERSIONS] = { { .arena = sets->scratch }, { .arena = sets->scratch } };

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = 0; i < sets->members[side].count; i++) {
			struct member *member = &sets->members[side].items[i];

			uint32_t first = table_intern(&seen[side], member->digest, i);

			if (first != i && member->value.kind == STEP_REF &&
			    digests_count_repeats(sets->walk->comparer->models[side], member->value.ref)) {
				member->digest = digest_chain(
				        member->digest,
				        digest_of_number(++sets->members[side].items[first].repeats));
				table_set(&seen[side], member->digest, i);
			} else {
				member->is_paired = first != i;
			}
		}
	for (int side = OLD; side < VERSIONS; side++) {
		if (sets->walk->comparer->by_digests)
			ARRAY_EACH (member, sets->members[side])
				member->is_paired |= table_get(&seen[!side], member->digest) != NONE;
		drop_paired(&sets->members[side]);
	}
}

static struct walk walk_to(const struct sets *sets, const struct member *old, const struct member *new)
{
	struct walk walk = *sets->walk;

	walk.at_operands = false;
	walk.step.member = sets->are_attachments ? -1 : (old ? old : new)->index;
	if (sets->are_attachments && walk.attachments[OLD] == NONE && walk.attachments[NEW] == NONE) {
		walk.attachments[OLD] = old ? old->value.ref : NONE;
		walk.attachments[NEW] = new ? new->value.ref : NONE;
	}
	return walk;
}

static enum comparison pair(const struct sets *sets, struct member *old, struct member *new)
{
	struct walk walk = walk_to(sets, old, new);

	old->is_paired = new->is_paired = true;
	return compare_walk(&walk, &old->value, &new->value);
}

/* Exporters mostly keep the order, so the search goes on from `*next` and leaves it after the partner. */
static struct member *find_close(const struct sets *sets, const struct member *old, size_t *next,
                                 size_t tries)
{
	const member_list *candidates = &sets->members[NEW];
	struct walk quiet = *sets->walk;

	quiet.out = NULL;
	for (size_t step = 0; step < candidates->count && step < tries; step++) {
		size_t at = (*next + step) % candidates->count;
		struct member *new = &candidates->items[at];

		if (!new->is_paired && compare_walk(&quiet, &old->value, &new->value) != COMPARE_DIFFERENT) {
			*next = at + 1;
			return new;
		}
	}
	return NULL;
}

static enum comparison pair_within_tolerance(struct sets *sets)
{
	enum comparison result = COMPARE_SAME;
	size_t next = 0, tries = MOST_TRIES, misses_left = sets->walk->out ? MOST_MISSES : 1;
	struct table by_digest = { .arena = sets->scratch };

	/* An equal digest proves nothing across families or units, but it says where to look. */
	for (uint32_t i = 0; i < sets->members[NEW].count && sets->members[NEW].count > 1; i++)
		table_set(&by_digest, sets->members[NEW].items[i].digest, i);
	ARRAY_EACH (old, sets->members[OLD]) {
		uint32_t likely = table_get(&by_digest, old->digest);

		if (likely != NONE)
			next = likely;

		struct member *new = find_close(sets, old, &next, tries);

		tries = new ? MOST_TRIES : tries > LEAST_TRIES ? tries / 2 : tries;
		if (new)
			result = compare_worse(result, pair(sets, old, new));
		else if (--misses_left == 0)
			break;
	}
	drop_paired(&sets->members[OLD]);
	drop_paired(&sets->members[NEW]);
	return sets->members[OLD].count || sets->members[NEW].count ? COMPARE_DIFFERENT : result;
}

static struct digest kind_of(const struct sets *sets, int side, const struct member *member, bool with_name)
{
	const struct model *model = sets->walk->comparer->models[side];

	if (member->value.kind != STEP_REF || member->value.ref == NONE)
		return digest_of_number(member->value.kind);

	const char *name =
	        with_name ? model_string(sets->scratch, model, member->value.ref, Attr_Name) : NULL;

	return digest_chain(digest_of_text(text_of(model_class_name(model, member->value.ref))),
	                    digest_of_text(text_of(name ? name : "")));
}

/* Pairs, in their order, the members of each class (and name) of which both sets have equally many left. */
static void pair_by_kind(struct sets *sets, bool with_name)
{
	member_list *old = &sets->members[OLD], *new = &sets->members[NEW];
	struct pairing pairing = pairing_new(sets->scratch, old->count, new->count);

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = 0; i < pairing.counts[side]; i++)
			pairing.keys[side][i] = kind_of(sets, side, &sets->members[side].items[i], with_name);
	pairing_round(&pairing, PAIR_EQUALLY_MANY);
	for (uint32_t i = 0; i < old->count && !sets->walk->out->truncated; i++)
		if (pairing.partners[OLD][i] != NONE)
			pair(sets, &old->items[i], &new->items[pairing.partners[OLD][i]]);
	drop_paired(old);
	drop_paired(new);
}

static void list_the_rest(struct sets *sets)
{
	member_list *old = &sets->members[OLD], *new = &sets->members[NEW];

	pair_by_kind(sets, true);
	pair_by_kind(sets, false);
	if (old->count == 1 && new->count == 1 && !sets->are_attachments) {
		pair(sets, old->items, new->items);
		return;
	}
	ARRAY_EACH (member, *old) {
		struct walk walk = walk_to(sets, member, NULL);

		compare_report(&walk, DIFFERENCE_MEMBER, COMPARE_DIFFERENT, &member->value, NULL);
	}
	ARRAY_EACH (member, *new) {
		struct walk walk = walk_to(sets, NULL, member);

		compare_report(&walk, DIFFERENCE_MEMBER, COMPARE_DIFFERENT, NULL, &member->value);
	}
}

static enum comparison compare_members(struct sets *sets)
{
	if (sets->members[OLD].count != 1 || sets->members[NEW].count != 1)
		pair_by_digest(sets);
	if (!sets->walk->out && sets->members[OLD].count != sets->members[NEW].count)
		return COMPARE_DIFFERENT;

	enum comparison result = pair_within_tolerance(sets);

	if (result == COMPARE_DIFFERENT && sets->walk->out)
		list_the_rest(sets);
	return result;
}

enum comparison compare_sets(const struct walk *walk, const struct step_value *old,
                             const struct step_value *new)
{
	const struct step_value *lists[VERSIONS] = { old, new };
	struct sets sets = { .walk = walk, .scratch = compare_scratch(walk) };

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = 0; i < lists[side]->count; i++)
			add_member(&sets, side, lists[side]->items[i], (int)i);
	return compare_members(&sets);
}

enum comparison compare_attachments(const struct walk *walk, step_id old, step_id new)
{
	struct step_ids attachments[VERSIONS] = { model_attachments(walk->comparer->models[OLD], old),
		                                  model_attachments(walk->comparer->models[NEW], new) };
	struct sets sets = { .walk = walk, .scratch = compare_scratch(walk), .are_attachments = true };

	if (attachments[OLD].count == 0 && attachments[NEW].count == 0)
		return COMPARE_SAME;
	for (int side = OLD; side < VERSIONS; side++)
		ARRAY_EACH (attachment, attachments[side])
			push_member(&sets, side, reference_to(*attachment), -1);
	return compare_members(&sets);
}
