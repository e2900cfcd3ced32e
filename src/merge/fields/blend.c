#include "merge/fields/blend.h"

/* Two new orders are held against each other pair by pair, for lists of up to so many. */
#define MOST_REORDERED 1024

struct blender {
	struct arena *arena;
	struct members members[SIDES];
	struct table indices[SIDES]; /* by digest */
	ARRAY(struct pick) picks;
	bool has_repeats;
};

/* Ports are in a list only because their relationship has no set. */
static uint32_t sort_of(const struct model *model, const struct step_value *item)
{
	return item->kind != STEP_REF                ? 1
	       : model_is(model, item->ref, IfcPort) ? 0
	                                             : model_class(model, item->ref);
}

/* Several lists, as an alignment has for its layouts and its referents, come in an order that edits do not
 * change. */
static uint64_t *order_values(struct arena *arena, const struct view *view, const struct facet *facet)
{
	uint64_t *order = ARENA_ARRAY(arena, uint64_t, facet->count);

	for (size_t i = 0; i < facet->count; i++) {
		const struct step_value *list = &facet->items[i].value;

		order[i] = (uint64_t)(list->count ? sort_of(view->model, list->items) : 0) << 32 | i;
	}
	array_sort(order, facet->count, sizeof *order, array_by_uint64);
	return order;
}

struct members blend_members(struct arena *arena, const struct view *view, const struct facet *facet)
{
	ARRAY(struct member) members = { 0 };
	const uint64_t *order = facet ? order_values(arena, view, facet) : NULL;

	for (size_t i = 0; facet && i < facet->count; i++) {
		const struct facet_value *value = &facet->items[(uint32_t)order[i]];

		if (facet->form == FORM_ATTACHED)
			ARRAY_PUSH(arena, members,
			           (struct member){ value->digest, value, &value->value, true });
		for (uint32_t j = 0; j < value->value.count; j++) {
			const struct step_value *item = &value->value.items[j];
			bool editable =
			        item->kind == STEP_REF && model_role(view->model, item->ref) == ROLE_VALUE;

			ARRAY_PUSH(arena, members,
			           (struct member){ view_value_digest(arena, view, item, false), value, item,
			                            editable, sort_of(view->model, item) });
		}
	}
	return (struct members){ members.items, members.count };
}

static bool has(const struct blender *blender, enum side side, const struct member *member)
{
	return table_get(&blender->indices[side], member->digest) != NONE;
}

static bool is_added_alone(const struct blender *blender, enum side side, const struct member *member)
{
	return !has(blender, BASE, member) && !has(blender, other_side(side), member);
}

/* Whether a member went on both sides and they put different things in its stead. */
static bool both_edited_one(const struct blender *blender)
{
	bool lost = false, replaced = false;

	ARRAY_EACH (member, blender->members[BASE])
		lost |= member->editable && !has(blender, OURS, member) && !has(blender, THEIRS, member);
	for (enum side side = OURS; side < SIDES; side++)
		ARRAY_EACH (member, blender->members[side])
			replaced |= is_added_alone(blender, side, member);
	return lost && replaced;
}

static void pick(struct blender *blender, enum side side, const struct member *member)
{
	ARRAY_PUSH(blender->arena, blender->picks,
	           (struct pick){ side, (uint32_t)(member - blender->members[side].items) });
}

static void blend_set(struct blender *blender)
{
	ARRAY_EACH (member, blender->members[OURS])
		if (has(blender, THEIRS, member) || !has(blender, BASE, member))
			pick(blender, OURS, member);
	ARRAY_EACH (member, blender->members[THEIRS])
		if (is_added_alone(blender, THEIRS, member))
			pick(blender, THEIRS, member);
}

/* Whether the side has the members that it shares with `other` in the same order. */
static bool keeps_order(const struct blender *blender, enum side side, enum side other)
{
	uint32_t least = 0;

	ARRAY_EACH (member, blender->members[side]) {
		uint32_t index = table_get(&blender->indices[other], member->digest);

		if (index != NONE && index < least)
			return false;
		if (index != NONE)
			least = index;
	}
	return true;
}

static uint32_t index_on(const struct blender *blender, enum side side, const struct member *member)
{
	return table_get(&blender->indices[side], member->digest);
}

/* Of two members that both sides have, the order that a side gave them, or else the one that they had. */
static bool comes_before(const struct blender *blender, const struct member *a, const struct member *b)
{
	bool ours = index_on(blender, OURS, a) < index_on(blender, OURS, b);

	if (has(blender, BASE, a) && has(blender, BASE, b) &&
	    ours == (index_on(blender, BASE, a) < index_on(blender, BASE, b)))
		return index_on(blender, THEIRS, a) < index_on(blender, THEIRS, b);
	return ours;
}

typedef ARRAY(const struct member *) member_list;

/* The members that both sides have, as ours has them, in the merged order. Returns whether that is beyond
 * doubt. */
static bool order_common(member_list *out, struct blender *blender)
{
	member_list common = { 0 };

	ARRAY_EACH (member, blender->members[OURS])
		if (has(blender, THEIRS, member))
			ARRAY_PUSH(blender->arena, common, member);
	*out = common;
	if (keeps_order(blender, OURS, THEIRS))
		return true;
	if (common.count > MOST_REORDERED && !keeps_order(blender, OURS, BASE))
		return keeps_order(blender, THEIRS, BASE);
	const struct member **ordered = ARENA_ARRAY(blender->arena, const struct member *, common.count);
	size_t rank = 0;

	/* Only theirs has a new order, or else each member's place is the number of those that come before
	 * it. */
	if (common.count > MOST_REORDERED)
		ARRAY_EACH (member, blender->members[THEIRS])
			if (has(blender, OURS, member))
				ordered[rank++] =
				        &blender->members[OURS].items[index_on(blender, OURS, member)];
	for (size_t i = 0; common.count <= MOST_REORDERED && i < common.count; i++) {
		rank = 0;
		ARRAY_EACH (other, common)
			rank += *other != common.items[i] && comes_before(blender, *other, common.items[i]);
		if (ordered[rank] ||
		    (!has(blender, BASE, common.items[i]) && keeps_order(blender, OURS, BASE)))
			return false;
		ordered[rank] = common.items[i];
	}
	out->items = ordered;
	return true;
}

/* The new members that one side has between two common ones: a run of its list. */
struct insertion {
	size_t first, end;
};

/*
 * Finds each run's gap among the common members, where gap 0 is before the first. Returns false if the
 * members on either side of a run are neighbours no more.
 */
static bool find_insertions(struct insertion *by_gap, const struct blender *blender, enum side side,
                            const struct table *ranks)
{
	struct members members = blender->members[side];
	uint32_t previous = NONE;
	bool is_certain = true, has_new = false;

	for (size_t i = 0, first = 0; i <= members.count; i++) {
		uint32_t rank = i == members.count ? NONE : table_get(ranks, members.items[i].digest);

		if (i < members.count && rank == NONE) {
			has_new |= !has(blender, BASE, &members.items[i]);
			continue;
		}
		size_t gap = rank == NONE ? ranks->count : previous == NONE ? 0 : previous + 1;

		/* The gap at the end may be taken already, by what follows the member that is now the last.
		 */
		while (has_new && by_gap[gap].end)
			gap = (gap + 1) % (ranks->count + 1), is_certain = false;
		if (has_new) {
			by_gap[gap] = (struct insertion){ first, i };
			is_certain &= rank == NONE || previous == NONE || rank == previous + 1;
		}
		previous = rank, first = i + 1, has_new = false;
	}
	return is_certain;
}

/* Returns the sort of the first new member, or 0. */
static uint32_t pick_insertion(struct blender *blender, enum side side, struct insertion insertion)
{
	uint32_t sort = 0;

	for (size_t i = insertion.first; i < insertion.end; i++) {
		const struct member *member = &blender->members[side].items[i];

		if (has(blender, BASE, member))
			continue;
		pick(blender, side, member);
		sort = sort ? sort : member->sort;
	}
	return sort;
}

static bool blend_list(struct blender *blender)
{
	struct table ranks = { .arena = blender->arena };
	struct insertion *insertions[SIDES];
	member_list common;
	bool is_certain = order_common(&common, blender);

	for (uint32_t i = 0; i < common.count; i++)
		table_set(&ranks, common.items[i]->digest, i);
	for (enum side side = OURS; side < SIDES; side++) {
		insertions[side] = ARENA_ARRAY(blender->arena, struct insertion, common.count + 1);
		is_certain &= find_insertions(insertions[side], blender, side, &ranks);
	}
	for (size_t gap = 0; gap <= common.count; gap++) {
		uint32_t ours = pick_insertion(blender, OURS, insertions[OURS][gap]);
		uint32_t theirs = pick_insertion(blender, THEIRS, insertions[THEIRS][gap]);

		is_certain &= ours == 0 || ours != theirs;
		if (gap < common.count)
			pick(blender, OURS, common.items[gap]);
	}
	return is_certain;
}

/* Numbers in a list are one value, such as a latitude, and never blend. */
static bool has_members(const struct plan *plan, const struct decision *decision, bool *ordered)
{
	const struct facet *facet = decision_facet(decision);
	const struct model *model = plan_model_of(plan, decision);
	const struct facet_value *first = facet->items;

	*ordered = facet->form == FORM_ORDER;
	if (facet->form == FORM_ATTACHED)
		return facet->kind == FACET_RELATION && !facet->exclusive;
	/* A style has one shading, so two styles' parts are not to be added up. */
	if (facet->form != FORM_ATTRIBUTE || facet->kind == FACET_SHAPE ||
	    model_is(model, first->holder, IfcPresentationStyle))
		return facet->form == FORM_ORDER;
	const struct schema_attribute *attribute = model_attribute(model, first->holder, first->position);

	*ordered = !attribute || attribute->aggregate != SCHEMA_SET;
	for (enum side side = BASE; side < SIDES; side++) {
		const struct step_value *list =
		        decision->facets[side] ? &decision->facets[side]->items->value : NULL;

		if (list &&
		    (list->kind != STEP_LIST || (*ordered && list->count && list->items->kind != STEP_REF)))
			return false;
	}
	return true;
}

/* Relations to one and the same object, such as a wall's boundaries with one room, are one statement. */
static bool is_one_statement(const struct plan *plan, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);
	const struct model *model = plan_model_of(plan, decision);

	return facet->form == FORM_ATTACHED &&
	       model_role(model, model_relating(model, facet->items->holder)) != ROLE_VALUE;
}

static struct blender blender_new(struct arena *arena, const struct members members[SIDES])
{
	struct blender blender = { .arena = arena };

	for (enum side side = BASE; side < SIDES; side++) {
		blender.members[side] = members[side];
		blender.indices[side].arena = arena;
		for (uint32_t i = 0; i < members[side].count; i++)
			blender.has_repeats |=
			        table_intern(&blender.indices[side], members[side].items[i].digest, i) != i;
	}
	return blender;
}

static bool blend(struct blend *out, struct blender *blender, bool is_ordered)
{
	bool is_certain = true;

	if (is_ordered && !blender->has_repeats)
		is_certain = blend_list(blender);
	else
		blend_set(blender);
	*out = (struct blend){ blender->picks.items, blender->picks.count };
	return is_certain;
}

bool blend_lists(struct blend *out, struct arena *arena, const struct members members[SIDES], bool is_ordered)
{
	struct blender blender = blender_new(arena, members);

	return blend(out, &blender, is_ordered);
}

bool blend_facet(struct plan *plan, struct decision *decision)
{
	struct members members[SIDES];
	bool ordered;

	if (!has_members(plan, decision, &ordered))
		return false;
	for (enum side side = BASE; side < SIDES; side++)
		members[side] = blend_members(plan->arena, plan->views[side], decision->facets[side]);
	struct blender blender = blender_new(plan->arena, members);

	if (ordered && blender.has_repeats && decision_facet(decision)->form != FORM_ORDER)
		return false;
	decision->blend = ARENA_NEW(plan->arena, struct blend);
	return blend(decision->blend, &blender, ordered) && !both_edited_one(&blender) &&
	       !is_one_statement(plan, decision);
}
