#include "compare/members.h"

#include "model/identity.h"

/* Of the members that are left at the end, each is held against each if a version has no more than these. */
#define MOST_ALIKE 32

struct members {
	struct pairing pairing;
	const struct view *const *views;
	const struct step_ids *ids;
};

/* Returns false to leave the member out of the round. */
typedef bool member_key(struct digest *out, struct arena *scratch, const struct view *view, step_id id);

static bool by_content(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	(void)scratch;
	*out = view->digests->of[id];
	return true;
}

static bool by_guid(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	(void)scratch;
	*out = digest_of_text(model_guid(view->model, id));
	return model_guid(view->model, id).length > 0;
}

bool members_key(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	step_id relating = model_relating(view->model, id);

	if (relating == NONE)
		return identity_key(out, scratch, view, id);
	if (view_node_of(view, relating) != NONE)
		*out = view->digests->of[relating];
	else if (!identity_key(out, scratch, view, relating))
		return false;
	*out = digest_chain(*out, digest_of_number(model_class(view->model, id)));
	return true;
}

/* An instance's form is its content without its attachments. */
static bool by_form(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	struct step_ids refs = step_refs(view->model->file, id);

	(void)scratch;
	*out = view->model->file->literals[id];
	ARRAY_EACH (ref, refs)
		*out = digest_chain(*out, digests_get(view->digests, *ref));
	return model_subject_position(view->model, id) < 0 && view_node_of(view, id) == NONE;
}

/* A property under another name is another property, whatever its value. */
static bool may_be_renamed(const struct model *model, step_id id)
{
	return id != NONE && !model_is(model, id, IfcProperty) && !model_is(model, id, IfcPhysicalQuantity);
}

static bool by_all_but_name(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	return may_be_renamed(view->model, id) && identity_name_position(scratch, view->model, id) >= 0 &&
	       identity_all_but_name(out, scratch, view, view->digests, id);
}

static bool by_class(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	(void)scratch;
	*out = digest_of_number(model_class(view->model, id));
	return may_be_renamed(view->model, id);
}

static bool is_free(const struct members *members, int side, uint32_t index)
{
	return members->pairing.partners[side][index] == NONE;
}

static uint32_t count_free(const struct members *members, int side)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < members->pairing.counts[side]; i++)
		count += is_free(members, side, i);
	return count;
}

/* With `in_gaps`, members pair only where they follow the same paired member. */
static void pair_by(struct members *members, member_key *key, enum pairing_rule rule, bool in_gaps)
{
	struct pairing *pairing = &members->pairing;

	if (!count_free(members, OLD) || !count_free(members, NEW))
		return;
	for (int side = OLD; side < VERSIONS; side++) {
		uint32_t gap = NONE;

		for (uint32_t i = 0; i < pairing->counts[side]; i++) {
			struct digest *out = &pairing->keys[side][i];
			step_id id = members->ids[side].items[i];

			if (!is_free(members, side, i))
				gap = side == OLD ? i : pairing->partners[NEW][i];
			else if (id == NONE)
				*out = (struct digest){ 0 };
			else if (!key(out, pairing->arena, members->views[side], id))
				*out = table_key((uint64_t)(side + 1) << 32 | i);
			else if (in_gaps)
				*out = digest_chain(*out, table_key(gap));
		}
	}
	pairing_round(pairing, rule);
}

static void pair(struct members *members, uint32_t old, uint32_t new)
{
	members->pairing.partners[OLD][old] = new;
	members->pairing.partners[NEW][new] = old;
}

static bool pair_if_equal(struct members *members, uint32_t old, uint32_t new)
{
	bool equal = is_free(members, OLD, old) && is_free(members, NEW, new) &&
	             digest_equal(digests_get(members->views[OLD]->digests, members->ids[OLD].items[old]),
	                          digests_get(members->views[NEW]->digests, members->ids[NEW].items[new]));

	if (equal)
		pair(members, old, new);
	return equal;
}

/* The place in a list tells equal members apart, such as the two coats of plaster on a wall. */
static void pair_in_place(struct members *members)
{
	const uint32_t *counts = members->pairing.counts;
	uint32_t fewer = counts[OLD] < counts[NEW] ? counts[OLD] : counts[NEW];

	for (uint32_t i = 0; i < fewer; i++)
		if (!pair_if_equal(members, i, i) && counts[OLD] != counts[NEW])
			break;
	for (uint32_t i = 1; i <= fewer; i++)
		if (!pair_if_equal(members, counts[OLD] - i, counts[NEW] - i))
			break;
}

/* Place and content together outweigh the name, as where two axes of a grid have swapped their tags. */
static void pair_renamed_in_place(struct members *members)
{
	for (uint32_t i = 0;
	     members->pairing.counts[OLD] == members->pairing.counts[NEW] && i < members->pairing.counts[OLD];
	     i++) {
		struct digest rests[VERSIONS];
		bool is_renamed = true;

		for (int side = OLD; side < VERSIONS; side++)
			is_renamed = is_renamed && is_free(members, side, i) &&
			             by_all_but_name(&rests[side], members->pairing.arena,
			                             members->views[side], members->ids[side].items[i]);
		if (is_renamed && digest_equal(rests[OLD], rests[NEW]))
			pair(members, i, i);
	}
}

/* How many of their references are equal, and one more if all their other values are. */
static uint32_t likeness(const struct members *members, uint32_t old, uint32_t new)
{
	const struct view *a = members->views[OLD], *b = members->views[NEW];
	step_id x = members->ids[OLD].items[old], y = members->ids[NEW].items[new];

	if (!may_be_renamed(a->model, x) || model_class(a->model, x) != model_class(b->model, y) ||
	    model_role(a->model, x) != ROLE_VALUE)
		return 0;
	struct step_ids from = step_refs(a->model->file, x), to = step_refs(b->model->file, y);
	uint32_t count = digest_equal(a->model->file->literals[x], b->model->file->literals[y]);

	for (size_t i = 0; i < from.count && i < to.count; i++)
		count += digest_equal(digests_get(a->digests, from.items[i]),
		                      digests_get(b->digests, to.items[i]));
	return count;
}

/* The member of the other version that is more like this one than any other is, or NONE. */
static uint32_t most_alike(const struct members *members, const id_list left[VERSIONS], int side,
                           uint32_t index)
{
	uint32_t best = NONE, most = 0;

	ARRAY_EACH (other, left[!side]) {
		uint32_t count =
		        side == OLD ? likeness(members, index, *other) : likeness(members, *other, index);

		if (count >= most)
			best = count > most ? *other : NONE, most = count;
	}
	return best;
}

static void pair_most_alike(struct members *members)
{
	id_list left[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = 0; i < members->pairing.counts[side]; i++)
			if (is_free(members, side, i))
				ARRAY_PUSH(members->pairing.arena, left[side], i);
	if (left[OLD].count > MOST_ALIKE || left[NEW].count > MOST_ALIKE)
		return;
	ARRAY_EACH (old, left[OLD]) {
		uint32_t new = most_alike(members, left, OLD, *old);

		if (new != NONE && most_alike(members, left, NEW, new) == *old)
			pair(members, *old, new);
	}
}

struct pairing members_pair(struct arena *arena, const struct view *const views[VERSIONS],
                            const struct step_ids ids[VERSIONS], bool is_ordered)
{
	struct members members = { pairing_new(arena, ids[OLD].count, ids[NEW].count), views, ids };

	pair_in_place(&members);
	pair_by(&members, by_content, PAIR_IN_ORDER, false);
	pair_by(&members, by_guid, PAIR_ALONE, false);
	if (is_ordered)
		pair_renamed_in_place(&members);
	pair_by(&members, members_key, is_ordered ? PAIR_EQUALLY_MANY : PAIR_ALONE, false);
	pair_by(&members, by_form, PAIR_ALONE, false);
	pair_by(&members, by_all_but_name, PAIR_ALONE, false);
	pair_by(&members, by_class, is_ordered ? PAIR_EQUALLY_MANY : PAIR_ALONE, is_ordered);
	pair_most_alike(&members);
	return members.pairing;
}
