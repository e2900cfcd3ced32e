#include "merge/plan/blend.h"

struct blender {
	struct arena *arena;
	struct members members[SIDES];
	struct table indices[SIDES]; /* by digest */
	ARRAY(struct pick) picks;
};

struct members blend_members(struct arena *arena, const struct view *view, const struct facet *facet)
{
	ARRAY(struct member) members = { 0 };

	for (size_t i = 0; facet && i < facet->count; i++) {
		const struct facet_value *value = &facet->items[i];

		if (facet->form == FORM_ATTACHED)
			ARRAY_PUSH(arena, members,
			           (struct member){ value->digest, value, &value->value, true });
		for (uint32_t j = 0; j < value->value.count; j++) {
			const struct step_value *item = &value->value.items[j];
			bool editable =
			        item->kind == STEP_REF && model_role(view->model, item->ref) == ROLE_VALUE;

			ARRAY_PUSH(arena, members,
			           (struct member){ view_value_digest(arena, view, item, false), value, item,
			                            editable });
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

/* Picks what the side added from `*next` up to its next member that the other side has too. */
static bool pick_insertions(struct blender *blender, enum side side, size_t *next)
{
	struct members members = blender->members[side];
	size_t before = blender->picks.count;

	for (; *next < members.count && !has(blender, other_side(side), &members.items[*next]); ++*next)
		if (!has(blender, BASE, &members.items[*next]))
			pick(blender, side, &members.items[*next]);
	return blender->picks.count > before;
}

static bool only_removes(const struct blender *blender, enum side side)
{
	ARRAY_EACH (member, blender->members[side])
		if (!has(blender, BASE, member))
			return false;
	return keeps_order(blender, side, BASE);
}

/* A new order is beyond doubt only against a side that did nothing but remove members. */
static bool blend_reordered(struct blender *blender)
{
	for (enum side side = OURS; side < SIDES; side++) {
		if (!only_removes(blender, other_side(side)))
			continue;
		ARRAY_EACH (member, blender->members[side])
			if (has(blender, other_side(side), member) || !has(blender, BASE, member))
				pick(blender, side, member);
		return true;
	}
	blend_set(blender);
	return false;
}

static bool blend_list(struct blender *blender)
{
	size_t next[SIDES] = { 0 };
	bool certain = true;

	if (!keeps_order(blender, OURS, THEIRS))
		return blend_reordered(blender);
	while (true) {
		bool ours_inserts = pick_insertions(blender, OURS, &next[OURS]);

		if (pick_insertions(blender, THEIRS, &next[THEIRS]) && ours_inserts)
			certain = false;
		if (next[OURS] == blender->members[OURS].count ||
		    next[THEIRS] == blender->members[THEIRS].count)
			return certain;
		pick(blender, OURS, &blender->members[OURS].items[next[OURS]++]);
		next[THEIRS]++;
	}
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
	if (facet->form != FORM_ATTRIBUTE || facet->kind == FACET_SHAPE)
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

bool blend_facet(struct plan *plan, struct decision *decision)
{
	struct blender blender = { .arena = plan->arena };
	bool ordered, certain = true, repeats = false;

	if (!has_members(plan, decision, &ordered))
		return false;
	for (enum side side = BASE; side < SIDES; side++) {
		blender.members[side] = blend_members(plan->arena, plan->views[side], decision->facets[side]);
		blender.indices[side].arena = plan->arena;
		for (uint32_t i = 0; i < blender.members[side].count; i++)
			repeats |= table_intern(&blender.indices[side], blender.members[side].items[i].digest,
			                        i) != i;
	}
	if (ordered && repeats && decision_facet(decision)->form != FORM_ORDER)
		return false;
	if (ordered && !repeats)
		certain = blend_list(&blender);
	else
		blend_set(&blender);
	decision->blend = ARENA_NEW(plan->arena, struct blend);
	*decision->blend = (struct blend){ blender.picks.items, blender.picks.count };
	return certain && !both_edited_one(&blender) && !is_one_statement(plan, decision);
}
