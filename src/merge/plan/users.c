/* Who uses what is shared, and what that means for deleting it. */
#include "merge/plan/plan.h"
#include "model/referrers.h"

struct climb {
	struct plan *plan;
	enum side side;
	/* The instances from which a way leads down to the entity, and the entities among or just above them.
	 */
	struct table above;
	id_list entities;
};

static bool visit_user(void *context, step_id id)
{
	struct climb *climb = context;
	const struct view *view = climb->plan->views[climb->side];
	uint32_t node =
	        view_node_of(view, id) != NONE ? view_node_of(view, id) : view_placement_owner(view, id);

	table_set(&climb->above, table_key(id), 1);
	if (node != NONE)
		ARRAY_PUSH(climb->plan->arena, climb->entities,
		           plan_entity_of_node(climb->plan, climb->side, node));
	return node == NONE;
}

static bool leads_down(const struct climb *climb, const struct step_value *value)
{
	for (uint32_t i = 0; i < value->count; i++)
		if (leads_down(climb, &value->items[i]))
			return true;
	return value->kind == STEP_REF && table_get(&climb->above, table_key(value->ref)) != NONE &&
	       model_role(climb->plan->views[climb->side]->model, value->ref) != ROLE_OBJECT;
}

id_list plan_users(struct plan *plan, const struct entity *entity, enum side side)
{
	struct climb climb = { plan, side, { plan->arena } };
	struct step_ids copies = plan_node(plan, entity, side)->copies;
	id_list users = { 0 };

	ARRAY_EACH (copy, copies)
		table_set(&climb.above, table_key(*copy), 1);
	referrers_climb(plan_referrers(plan, side), copies, visit_user, &climb);
	ARRAY_EACH (user, climb.entities) {
		struct decisions decisions = plan_decisions(plan, &plan->entities.items[*user]);

		ARRAY_EACH (decision, decisions) {
			const struct facet *facet = decision->facets[side];

			for (size_t i = 0; facet && facet->form != FORM_COLLECTION && i < facet->count; i++)
				if (leads_down(&climb, &facet->items[i].value))
					ARRAY_PUSH(plan->arena, users,
					           (uint32_t)(decision - plan->decisions.items));
		}
	}
	return users;
}

size_t plan_count_stripped(struct plan *plan, const struct entity *entity)
{
	enum side keeper = entity_side(entity);
	id_list users = plan_users(plan, entity, keeper);
	size_t count = 0;

	ARRAY_EACH (user, users) {
		const struct decision *decision = &plan->decisions.items[*user];

		count += !entity_is_one_sided(&plan->entities.items[decision->entity]) &&
		         decision->facets[BASE] && !decision->changed[keeper] &&
		         !decision->facets[other_side(keeper)];
	}
	return count;
}

bool plan_is_bookkeeping(const struct plan *plan, const struct entity *entity)
{
	if (!plan_is_party(plan, entity))
		return false;

	struct table actors = view_actors(plan->arena, plan->views[OURS]);

	return entity->nodes[OURS] == NONE || table_get(&actors, table_key(entity->nodes[OURS])) == NONE;
}

bool plan_is_dropped_type(const struct plan *plan, const struct entity *entity)
{
	return entity_is_deleted(entity) && entity->dispute == NONE &&
	       (plan_is(plan, entity, IfcTypeObject) || plan_is(plan, entity, IfcPropertyTemplateDefinition));
}
