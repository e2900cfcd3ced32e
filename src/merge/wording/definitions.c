/* What one side's edit or deletion of something shared means for the users that the other side gave it. */
#include "describe/describe.h"
#include "merge/fields/field_rules.h"
#include "merge/wording/wording.h"
#include "model/identity.h"

static void note_new_use(struct plan *plan, const struct new_use *use)
{
	const struct entity *user = &plan->entities.items[plan_entity_of_node(plan, use->view, use->user)];
	const char *others =
	        use->user_count == 1 ? "" : arena_format(plan->arena, ", like %u more,", use->user_count - 1);
	const char *title = plan_title_of_value(plan, BASE, use->base), *editor = side_name(use->changer);

	if (!use->is_defined) {
		if (compare_instances(NULL, judge_comparer(plan_judge_of(plan, BASE, use->changer)),
		                      use->base, use->edited, IFC_NO_ATTRIBUTE) == COMPARE_DIFFERENT)
			plan_note(plan, NOTE_WARNING, user,
			          "keeps%s the %s that %s changed for its other users; the sharing may be "
			          "just an exporter's",
			          others, title, editor);
		return;
	}
	const struct entity *definition = &plan->entities.items[plan_entity_of(plan, BASE, use->base)];

	if (definition->dispute != NONE || use->edited == NONE || !definition->changed[use->changer])
		return;
	if (model_is(plan->views[BASE]->model, use->base, IfcRepresentationMap))
		plan_note(plan, NOTE_DECISION, user, "takes%s the shape that %s gave its type", others,
		          editor);
	else if (field_is_replaced(plan->arena, plan->views[BASE], use->base, plan->views[use->changer],
	                           use->edited))
		plan_note(plan, NOTE_WARNING, user, "takes%s the %s that %s made of %s, or put in its place",
		          others, plan_title_of_value(plan, use->changer, use->edited), editor, title);
	else
		plan_note(plan, NOTE_DECISION, user, "takes%s what %s changed in %s", others, editor, title);
}

static bool is_newly_used(struct plan *plan, const struct entity *entity, enum side side)
{
	id_list users = plan_users(plan, entity, side), earlier = plan_users(plan, entity, BASE);
	struct table had_it = { plan->arena };

	ARRAY_EACH (user, earlier)
		table_set(&had_it, table_key(*user), 1);
	ARRAY_EACH (user, users) {
		const struct decision *decision = &plan->decisions.items[*user];
		const struct entity *owner = &plan->entities.items[decision->entity];
		bool stays = decision->take == choice_of_side(side),
		     is_new = table_get(&had_it, table_key(*user)) == NONE;

		if (decision->changed[side] && decision->dispute == NONE && !owner->is_left_over &&
		    (entity_is_one_sided(entity) ? stays || (is_new && decision->take == CHOICE_BOTH)
		                                 : is_new) &&
		    (owner->nodes[BASE] == NONE || !entity_is_one_sided(owner)))
			return true;
	}
	return false;
}

/* A resource of that class which the side added and does not use, or NULL. */
static const struct entity *unused_addition(const struct plan *plan, enum side side, uint32_t class)
{
	const struct model *model = plan->views[side]->model;

	for (uint32_t node = 0; node < plan->views[side]->nodes.count; node++) {
		const struct entity *entity = &plan->entities.items[plan->entity_of[side][node]];
		step_id id = plan_instance(plan, entity, side);

		if (entity->kind == NODE_RESOURCE && entity->nodes[BASE] == NONE &&
		    model_class(model, id) == class && model->uses[id] == 0)
			return entity;
	}
	return NULL;
}

/* Then the side that dropped it has taken it away or put another in its place, and may want that everywhere.
 */
static bool has_surviving_user(struct plan *plan, const struct entity *entity, enum side keeper)
{
	id_list users = plan_users(plan, entity, BASE);

	ARRAY_EACH (user, users)
		if (plan->entities.items[plan->decisions.items[*user].entity].nodes[other_side(keeper)] !=
		    NONE)
			return true;
	return false;
}

static void note_kept(struct plan *plan, const struct entity *entity, enum side keeper)
{
	enum side other = other_side(keeper);
	const struct entity *heir = unused_addition(
	        plan, other, model_class(plan->views[BASE]->model, plan_instance(plan, entity, BASE)));

	if (heir)
		plan_note(plan, NOTE_WARNING, entity,
		          "is kept: %s dropped it, or made %s of it, but %s newly uses it", side_name(other),
		          plan_describe(plan, heir).title, side_name(keeper));
	else
		plan_note(plan,
		          (entity->kind == NODE_RESOURCE || plan_count_stripped(plan, entity) == 0) &&
		                          has_surviving_user(plan, entity, keeper)
		                  ? NOTE_WARNING
		                  : NOTE_DECISION,
		          entity, "is kept: %s dropped it, but %s newly uses it", side_name(other),
		          side_name(keeper));
}

static void note_renamed(struct plan *plan, const struct entity *entity, enum side side)
{
	step_id old = plan_instance(plan, entity, BASE), new = plan_instance(plan, entity, side);
	const char *was = identity_name(plan->arena, plan->views[BASE]->model, old),
	           *is = identity_name(plan->arena, plan->views[side]->model, new);

	if (identity_names_are_akin(plan->arena, was, is))
		return;
	if (entity->changed[other_side(side)] &&
	    field_is_replaced(plan->arena, plan->views[BASE], old, plan->views[side], new))
		plan_note(plan, NOTE_WARNING, entity,
		          "was \"%s\", which %s renamed and changed or else replaced; it also has what %s "
		          "changed in that",
		          was, side_name(side), side_name(other_side(side)));
	else if (entity->kind == NODE_RESOURCE && is_newly_used(plan, entity, other_side(side)))
		plan_note(plan, NOTE_DECISION, entity,
		          "was renamed from \"%s\" to \"%s\" by %s, also where %s newly uses it", was, is,
		          side_name(side), side_name(other_side(side)));
}

/* Whether a person or organisation is in a new pairing that no owner history names. */
static bool is_newly_employed(const struct plan *plan, const struct entity *party, enum side side)
{
	const struct model *model = plan->views[side]->model;
	step_id id = plan_instance(plan, party, side);

	ARRAY_EACH (node, plan->views[side]->nodes)
		if (node->kind == NODE_LOOSE &&
		    plan->entities.items[plan->entity_of[side][node - plan->views[side]->nodes.items]]
		                    .nodes[BASE] == NONE &&
		    (model_ref(model, node->instance, Attr_ThePerson) == id ||
		     model_ref(model, node->instance, Attr_TheOrganization) == id))
			return true;
	return false;
}

/* Of a resource or definition that the base has. */
static void note_shared(struct plan *plan, const struct entity *entity)
{
	enum side keeper = entity_side(entity);

	if (entity->dispute != NONE || keeper == BASE)
		return;
	if (entity->is_kept_for_edit) {
		plan_note(plan, NOTE_DECISION, entity, "is kept: %s dropped it, but %s changed it",
		          side_name(other_side(keeper)), side_name(keeper));
	} else if (entity_is_one_sided(entity)) {
		if ((plan_is_party(plan, entity) && is_newly_employed(plan, entity, keeper)) ||
		    (!plan_is_bookkeeping(plan, entity) && is_newly_used(plan, entity, keeper)))
			note_kept(plan, entity, keeper);
	} else if (!plan_is_bookkeeping(plan, entity)) {
		note_renamed(plan, entity, OURS);
		note_renamed(plan, entity, THEIRS);
	}
}

void note_definitions(struct plan *plan)
{
	ARRAY_EACH (use, plan->new_uses)
		note_new_use(plan, use);
	ARRAY_EACH (entity, plan->entities)
		if ((entity->kind == NODE_RESOURCE || entity->kind == NODE_DEFINITION) &&
		    entity->nodes[BASE] != NONE && entity->decision_count)
			note_shared(plan, entity);
}
