/*
 * Editors leave a definition behind when its last user goes, and a relationship when its last member does. It
 * then looks like an addition, and must not bring back what the other side deleted.
 */
#include "match/definition_kinds.h"
#include "merge/decide/decide.h"
#include "model/referrers.h"

struct survival {
	const struct plan *plan;
	enum side side;
	bool has_survivor;
};

static bool may_be_left_over(const struct model *model, step_id id)
{
	const struct definition_kind *kind = definition_kind_of(model, id);

	return kind ? kind->evidence != SHARED_WITH_SPONSOR
	            : model_is(model, id, IfcPresentationStyleAssignment);
}

/* By digest: the side's instances that are equal to one of those in `wanted`. */
static struct table find_equals(const struct plan *plan, enum side side, const struct table *wanted)
{
	const struct view *view = plan->views[side];
	struct table table = { plan->arena };

	for (step_id id = 0; id < view->model->file->count; id++)
		if (table_get(wanted, view->digests->of[id]) != NONE)
			table_set(&table, view->digests->of[id], id);
	return table;
}

static bool visit_user(void *context, step_id id)
{
	struct survival *survival = context;
	uint32_t entity = plan_entity_of(survival->plan, BASE, id);

	survival->has_survivor |=
	        entity != NONE && survival->plan->entities.items[entity].nodes[survival->side] != NONE;
	return entity == NONE;
}

/* Otherwise it may only have gone with its users, from which the other side had already parted it. */
static bool is_deleted_on_purpose(struct plan *plan, step_id base, enum side side)
{
	struct survival survival = { plan, side };

	if (model_role(plan->views[BASE]->model, base) == ROLE_RELATIONSHIP)
		return true;
	referrers_climb(plan_referrers(plan, BASE), (struct step_ids){ &base, 1 }, visit_user, &survival);
	return survival.has_survivor;
}

static struct digest content_of(const struct plan *plan, const struct entity *entity)
{
	return plan->views[entity_side(entity)]
	        ->digests->of[plan_instance(plan, entity, entity_side(entity))];
}

void drop_leftovers(struct plan *plan)
{
	ARRAY(struct entity *) found = { 0 };
	struct table wanted = { plan->arena }, equals[SIDES];

	ARRAY_EACH (entity, plan->entities) {
		enum side side = entity_side(entity);

		if (entity->kind != NODE_LOOSE || entity->nodes[BASE] != NONE ||
		    !entity_is_one_sided(entity) ||
		    !may_be_left_over(plan->views[side]->model, plan_instance(plan, entity, side)))
			continue;
		ARRAY_PUSH(plan->arena, found, entity);
		table_set(&wanted, content_of(plan, entity), 1);
	}
	for (enum side side = BASE; side < SIDES && found.count; side++)
		equals[side] = find_equals(plan, side, &wanted);
	ARRAY_EACH (each, found) {
		struct entity *entity = *each;
		enum side side = entity_side(entity);
		step_id base = table_get(&equals[BASE], content_of(plan, entity));

		entity->is_left_over =
		        base != NONE &&
		        table_get(&equals[other_side(side)], content_of(plan, entity)) == NONE &&
		        is_deleted_on_purpose(plan, base, other_side(side));
		if (entity->is_left_over)
			plan_note(plan, NOTE_DECISION, entity,
			          "is dropped: %s left it without %s, and %s no longer has it",
			          side_name(side),
			          plan_is(plan, entity, IfcRelationship) ? "members" : "users",
			          side_name(other_side(side)));
	}
}
