#include "merge/wording/wording.h"

#include "describe/crowd.h"
#include "describe/words.h"
#include "diff/users.h"
#include "diff/versions.h"
#include "merge/fields/fields.h"

/* Whether all that is contested in it are single values, which both sides call by one name. */
static bool has_only_plain_contests(const struct field *field)
{
	if (!field || !field->has_contest)
		return true;
	if (field->kind == FIELD_CONTESTED)
		return field->values[OURS].kind != STEP_LIST && field->values[OURS].kind != STEP_REF &&
		       field->values[THEIRS].kind != STEP_LIST && field->values[THEIRS].kind != STEP_REF;
	ARRAY_EACH (part, field->parts)
		if (!has_only_plain_contests(*part))
			return false;
	return has_only_plain_contests(field->attachments);
}

void word_values(const char **out, const struct plan *plan, const struct decision *decision)
{
	struct facet_version versions[SIDES];

	for (enum side side = BASE; side < SIDES; side++)
		versions[side] = (struct facet_version){ plan->views[side], decision->facets[side],
			                                 plan->entities.items[decision->entity].nodes[side] };
	describe_versions(out, plan->arena, versions, SIDES,
	                  decision->is_partly_merged && has_only_plain_contests(decision->fields),
	                  plan->tolerance);
}

static const char *full_name(const struct plan *plan, const struct decision *decision)
{
	return describe_facet_in_full(plan->arena, plan->views[decision_side(decision)],
	                              decision_facet(decision));
}

static int rank_of(const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);

	if (facet->kind == FACET_SHAPE && facet->form == FORM_MEMBER && strcmp(facet->name, "Body") == 0)
		return -1;
	return words_facet_rank(facet->kind);
}

/* Disputes arise in the order of keys. A reader wants the Body first, and its aspects or volume last. */
static const struct decision *most_telling(struct plan *plan, const struct dispute *dispute)
{
	const struct decision *first = &plan->decisions.items[dispute->decision], *best = first;
	struct decisions decisions = plan_decisions(plan, &plan->entities.items[first->entity]);
	enum side keeper = entity_side(&plan->entities.items[first->entity]);

	ARRAY_EACH (other, decisions) {
		bool fits =
		        dispute->kind == CONFLICT_DELETED
		                ? other->changed[keeper]
		                : dispute->kind == CONFLICT_EDITED && rank_of(other) < 0 &&
		                          decision_facet(first)->kind == FACET_SHAPE &&
		                          other->changed[OURS] && other->changed[THEIRS] &&
		                          other->dispute != NONE &&
		                          &plan->disputes.items[plan_dispute_group(plan, other->dispute)] ==
		                                  dispute;

		if (fits && rank_of(other) < rank_of(best))
			best = other;
	}
	return best;
}

static const char *word_dropping(const struct decision *decision)
{
	if (decision->dropped_by & 1U << CHOICE_OURS)
		return ", which only \"theirs\" keeps; otherwise they are dropped as untrue";
	if (decision->dropped_by & 1U << CHOICE_THEIRS)
		return ", which only \"ours\" keeps; otherwise they are dropped as untrue";
	return decision->dropped_by ? ", which \"both\" drops as untrue" : "";
}

static void word_edit(struct conflict *conflict, const struct plan *plan, const struct decision *decision)
{
	conflict->facet_kind = decision_facet(decision)->kind;
	conflict->facet = plan_facet_name(plan, decision);
	conflict->facet_in_full = full_name(plan, decision);
	memcpy((void *)conflict->facets, (const void *)decision->facets, sizeof conflict->facets);
	word_values(conflict->values, plan, decision);
	conflict->allows_both =
	        conflict->kind == CONFLICT_EDITED && (decision->blend || decision->is_kept_by_both);
	if (decision->dropped_by)
		ARRAY_PUSH(plan->arena, conflict->dependents,
		           arena_format(plan->arena, "its %s%s", conflict->facet, word_dropping(decision)));
}

static const char *word_change(const struct plan *plan, const struct decision *decision, enum side side)
{
	const char *values[SIDES];

	if (!decision->facets[side])
		return arena_format(plan->arena, "removed %s", plan_facet_name(plan, decision));
	word_values(values, plan, decision);
	if (!decision->facets[BASE] && decision->facets[side]->form == FORM_ORDER)
		return arena_format(plan->arena, "put %s in it", values[side]);
	if (!decision->facets[BASE] &&
	    (decision->facets[side]->form != FORM_ATTRIBUTE || decision->facets[side]->kind == FACET_SHAPE))
		return arena_format(plan->arena, "added %s: %s", plan_facet_name(plan, decision),
		                    values[side]);
	return arena_format(plan->arena, "changed %s: %s", full_name(plan, decision), values[side]);
}

/* People add a door, and think nothing of its opening. */
static const char *word_use(const struct plan *plan, const struct decision *decision, enum side side)
{
	const struct entity *user = &plan->entities.items[decision->entity];
	const struct facet *facet = decision->facets[side];
	const struct view *view = plan->views[side];
	uint32_t filling = node_filling(view, user->nodes[side]);
	const char *title = describe_title(plan->arena, view, filling == NONE ? user->nodes[side] : filling);

	if (facet && facet->form == FORM_ATTACHED &&
	    view_is_parent_relationship(model_class(view->model, facet->items->holder)))
		return arena_format(plan->arena, "%s %s in it", user->nodes[BASE] == NONE ? "added" : "put",
		                    title);
	return arena_format(plan->arena, "%s %s, which refers to it (%s)",
	                    user->nodes[BASE] == NONE ? "added" : "changed", plan_describe(plan, user).title,
	                    plan_facet_name(plan, decision));
}

/* What the side that kept the entity did that clashes with its deletion. */
static const char *word_clash(struct plan *plan, const struct dispute *dispute, enum side keeper)
{
	if (dispute->decision == NONE) {
		struct decisions decisions = plan_decisions(plan, &plan->entities.items[dispute->entity]);

		ARRAY_EACH (decision, decisions)
			if (decision->changed[keeper])
				return word_change(plan, decision, keeper);
		return "changed";
	}
	return dispute->kind == CONFLICT_DELETED
	               ? word_change(plan, most_telling(plan, dispute), keeper)
	               : word_use(plan, &plan->decisions.items[dispute->decision], keeper);
}

/* A choice about something shared is one about all that use it. */
static void word_users(struct conflict *conflict, const struct plan *plan, const struct entity *entity)
{
	enum side side = entity_side(entity);
	struct user_finder finder = { plan->arena, plan->arena, plan->views[side],
		                      plan_referrers(plan, side) };
	node_list found = entity->kind == NODE_OBJECT
	                          ? (node_list){ 0 }
	                          : users_find(&finder, entity->nodes[side], (node_list){ 0 }),
	          users = { 0 };

	ARRAY_EACH (user, found)
		if (*user != plan_node(plan, entity, side)->owner) {
			ARRAY_PUSH(plan->arena, users, *user);
			ARRAY_PUSH(plan->arena, conflict->users, (struct merge_user){ side, *user });
		}
	conflict->used_by = users_in_words(plan->arena, finder.view, users);
}

struct conflict word_conflict(struct plan *plan, const struct dispute *dispute)
{
	const struct entity *entity = &plan->entities.items[dispute->entity];
	struct conflict conflict = { .kind = dispute->kind, .about = plan_describe(plan, entity) };
	enum side keeper = entity_side(entity);

	if (dispute->wording)
		return *dispute->wording;
	word_users(&conflict, plan, entity);
	if (dispute->kind == CONFLICT_EDITED || dispute->kind == CONFLICT_CYCLE) {
		word_edit(&conflict, plan, most_telling(plan, dispute));
		return conflict;
	}
	conflict.facet_kind = FACET_OTHER;
	conflict.facet = "deletion";
	conflict.values[BASE] = "present";
	conflict.values[keeper] = word_clash(plan, dispute, keeper);
	conflict.values[other_side(keeper)] = "deleted";
	return conflict;
}

static bool is_about(const struct merge_node *about, const struct entity *entity)
{
	return memcmp(about->nodes, entity->nodes, sizeof about->nodes) == 0;
}

static void add_dependent(struct plan *plan, struct conflict *conflict, const struct entity *entity,
                          const char *words)
{
	size_t count = conflict->involved.count;

	if (words)
		ARRAY_PUSH(plan->arena, conflict->dependents, words);
	if (!is_about(&conflict->about, entity) &&
	    (count == 0 || !is_about(&conflict->involved.items[count - 1], entity)))
		ARRAY_PUSH(plan->arena, conflict->involved, plan_describe(plan, entity));
}

void word_dependent_entity(struct plan *plan, struct conflict *conflict, const struct entity *entity)
{
	enum side side = entity_side(entity);
	bool added = entity->nodes[BASE] == NONE;
	struct merge_node about = plan_describe(plan, entity);

	/* A type's shape goes by the name of its type. */
	if (about.guid && conflict->about.guid && strcmp(about.guid, conflict->about.guid) == 0)
		add_dependent(plan, conflict, entity, NULL);
	else if (!is_about(&conflict->about, entity))
		add_dependent(plan, conflict, entity,
		              arena_format(plan->arena, "%s, %s by %s", about.title,
		                           added ? "added" : "deleted",
		                           side_name(added ? side : other_side(side))));
}

/* "Body, Axis and 6 quantities". */
static const char *word_facets(const struct plan *plan, const struct decision *const *decisions, size_t count)
{
	ARRAY(const char *) names = { 0 };
	size_t quantities = 0;
	/* What a choice drops is worth naming. */
	size_t most_named = decisions[0]->dropped_by ? 6 : 1;

	for (size_t i = 0; i < count; i++)
		quantities += decision_facet(decisions[i])->kind == FACET_QUANTITY;
	for (size_t i = 0; i < count; i++)
		if (quantities == 1 || decision_facet(decisions[i])->kind != FACET_QUANTITY)
			ARRAY_PUSH(plan->arena, names, full_name(plan, decisions[i]));
		else if (quantities <= most_named)
			ARRAY_PUSH(plan->arena, names, decision_facet(decisions[i])->name);
	if (quantities > most_named)
		ARRAY_PUSH(plan->arena, names, arena_format(plan->arena, "%zu quantities", quantities));
	return crowd_listed(plan->arena, names.items, names.count);
}

void word_dependent_decisions(struct plan *plan, struct conflict *conflict,
                              const struct decision *const *decisions, size_t count)
{
	const struct entity *entity = &plan->entities.items[decisions[0]->entity];

	for (int dropped = 0; dropped < 2; dropped++) {
		ARRAY(const struct decision *) told = { 0 };

		for (size_t i = 0; i < count; i++)
			if ((decisions[i]->dropped_by != 0) == dropped)
				ARRAY_PUSH(plan->arena, told, decisions[i]);
		if (told.count == 0)
			continue;

		const char *facets = word_facets(plan, told.items, told.count);
		const char *remark = word_dropping(told.items[0]);

		add_dependent(plan, conflict, entity,
		              is_about(&conflict->about, entity)
		                      ? arena_format(plan->arena, "its %s%s", facets, remark)
		                      : arena_format(plan->arena, "%s: %s%s",
		                                     plan_describe(plan, entity).title, facets, remark));
	}
}
