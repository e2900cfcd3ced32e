/* Questions to a plan, and the small things that all its phases share. */
#include "merge/plan/plan.h"

#include "describe/describe.h"
#include "describe/words.h"
#include "model/identity.h"
#include "model/referrers.h"

#include <stdarg.h>
#include <stdio.h>

struct plan *plan_begin(struct arena *arena, const struct model *const models[SIDES], double tolerance)
{
	const struct model *base = models[BASE] ? models[BASE] : model_empty(arena, models[OURS]);
	struct merge *merge = ARENA_NEW(arena, struct merge);
	struct plan *plan = merge->plan = ARENA_NEW(arena, struct plan);

	views_new(merge->views, arena, (const struct model *[]){ base, models[OURS], models[THEIRS] }, SIDES);
	*plan = (struct plan){ arena,
		               merge,
		               merge->views,
		               tolerance,
		               .two_way = !models[BASE],
		               .field_by_instances = { arena } };
	for (enum side side = BASE; side < SIDES; side++) {
		plan->entity_of[side] = indices_new(arena, plan->views[side]->nodes.count);
		plan->referrers[side] = referrers_new(arena, plan->views[side]->model);
		plan->geometries[side] = geometry_new(arena, plan->views[side]->model);
	}
	return plan;
}

const struct node *plan_node(const struct plan *plan, const struct entity *entity, enum side side)
{
	return entity->nodes[side] == NONE ? NULL : &plan->views[side]->nodes.items[entity->nodes[side]];
}

step_id plan_instance(const struct plan *plan, const struct entity *entity, enum side side)
{
	return entity->nodes[side] == NONE ? NONE : plan_node(plan, entity, side)->instance;
}

uint32_t plan_entity_of_node(const struct plan *plan, enum side side, uint32_t node)
{
	return node == NONE ? NONE : plan->entity_of[side][node];
}

uint32_t plan_entity_of(const struct plan *plan, enum side side, step_id id)
{
	const struct view *view = plan->views[side];
	uint32_t node = view_node_of(view, id);

	return node == NONE || view->nodes.items[node].kind == NODE_LOOSE ? NONE
	                                                                  : plan->entity_of[side][node];
}

enum side entity_side(const struct entity *entity)
{
	return entity->nodes[OURS] != NONE ? OURS : entity->nodes[THEIRS] != NONE ? THEIRS : BASE;
}

bool plan_is(const struct plan *plan, const struct entity *entity, enum ifc_class class)
{
	enum side side = entity_side(entity);

	return model_is(plan->views[side]->model, plan_instance(plan, entity, side), class);
}

const struct model *plan_model_of(const struct plan *plan, const struct decision *decision)
{
	return plan->views[decision_side(decision)]->model;
}

const char *plan_facet_name(const struct plan *plan, const struct decision *decision)
{
	return describe_facet_name(plan->arena, plan->views[decision_side(decision)],
	                           decision_facet(decision));
}

uint32_t plan_placed_on(const struct plan *plan, uint32_t entity, enum side side)
{
	uint32_t node = plan->entities.items[entity].nodes[side];

	return node == NONE ? NONE : plan_entity_of_node(plan, side, view_placed_on(plan->views[side], node));
}

uint32_t plan_type_of(const struct plan *plan, const struct entity *object, enum side side)
{
	if (object->nodes[side] == NONE)
		return NONE;
	return plan_entity_of_node(
	        plan, side, view_relating_by(plan->views[side], object->nodes[side], IfcRelDefinesByType));
}

bool plan_is_party(const struct plan *plan, const struct entity *entity)
{
	return plan_is(plan, entity, IfcPerson) || plan_is(plan, entity, IfcOrganization);
}

bool decision_is_geometry(const struct decision *decision)
{
	return decision_facet(decision)->kind == FACET_PLACEMENT ||
	       decision_facet(decision)->kind == FACET_SHAPE;
}

struct decisions plan_decisions(const struct plan *plan, const struct entity *entity)
{
	if (entity->decision_count == 0)
		return (struct decisions){ 0 };
	return (struct decisions){ plan->decisions.items + entity->first_decision, entity->decision_count };
}

struct judge *plan_judge_of(struct plan *plan, enum side old, enum side new)
{
	if (!plan->judges[old][new])
		plan->judges[old][new] =
		        judge_new(plan->arena, plan->views[old], plan->views[new], plan->tolerance);
	return plan->judges[old][new];
}

enum likeness plan_judge(struct plan *plan, const struct facet *const *facets, enum side old, enum side new)
{
	if (facet_equal(facets[old], facets[new]))
		return LIKE_SAME;
	return judge_facets(plan_judge_of(plan, old, new), facets[old], facets[new]);
}

struct referrers *plan_referrers(const struct plan *plan, enum side side)
{
	return plan->referrers[side];
}

struct host_search {
	const struct view *view;
	uint32_t first;
};

static bool visit_host(void *context, step_id id)
{
	struct host_search *search = context;
	uint32_t node = view_node_of(search->view, id);
	bool is_object = node != NONE && search->view->nodes.items[node].kind == NODE_OBJECT;

	/* By GlobalId, so that the order of the file does not matter. */
	if (is_object &&
	    (search->first == NONE || digest_order(search->view->nodes.items[node].key,
	                                           search->view->nodes.items[search->first].key) < 0))
		search->first = node;
	return !is_object;
}

const char *plan_title_of_value(const struct plan *plan, enum side side, step_id id)
{
	const struct view *view = plan->views[side];
	const char *class = model_class_name(view->model, id),
	           *name = words_name_of(plan->arena, view->model, id);
	struct host_search search = { view, NONE };

	name = name ? name : identity_name(plan->arena, view->model, id);
	if (*name)
		return describe_named(plan->arena, class, name);
	referrers_climb(plan->referrers[side], (struct step_ids){ &id, 1 }, visit_host, &search);
	return search.first == NONE ? class
	                            : arena_format(plan->arena, "%s of %s", class,
	                                           describe_title(plan->arena, view, search.first));
}

/* People know a type's shape only as part of the type. */
struct merge_node plan_describe(const struct plan *plan, const struct entity *entity)
{
	enum side side = entity_side(entity);
	const struct node *node = plan_node(plan, entity, side);
	bool is_part = node->owner != NONE && !plan_is(plan, entity, IfcGridAxis);
	struct description words =
	        describe_node(plan->arena, plan->views[side], is_part ? node->owner : entity->nodes[side]);
	struct merge_node about = {
		.class = words.class,
		.name = words.name,
		.guid = words.guid,
		.storey = words.storey,
		.title = node->kind == NODE_DEFINITION && !is_part
		                 ? plan_title_of_value(plan, side, node->instance)
		                 : describe_named(plan->arena, words.class, words.name),
	};

	memcpy(about.nodes, entity->nodes, sizeof about.nodes);
	return about;
}

void plan_note(struct plan *plan, enum note_kind kind, const struct entity *entity, const char *format, ...)
{
	char message[1024];
	va_list arguments;

	va_start(arguments, format);
	(void)vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	struct merge_note note = { kind, plan_describe(plan, entity),
		                   arena_string(plan->arena, text_of(message)) };

	ARRAY_PUSH(plan->arena, plan->merge->notes, note);
}

uint32_t plan_add_dispute(struct plan *plan, enum conflict_kind kind, uint32_t entity, uint32_t decision)
{
	uint32_t index = (uint32_t)plan->disputes.count;

	ARRAY_PUSH(plan->arena, plan->disputes,
	           (struct dispute){ kind, entity, decision, index, .conflict = NONE });
	return index;
}

void plan_settle(struct plan *plan, struct decision *decision, enum choice take)
{
	if (decision->dispute != NONE)
		plan->disputes.items[decision->dispute].withdrawn = true;
	decision->dispute = NONE;
	decision->take = take;
}

uint32_t plan_dispute_group(struct plan *plan, uint32_t dispute)
{
	struct dispute *disputes = plan->disputes.items;

	while (disputes[dispute].joined != dispute) {
		disputes[dispute].joined = disputes[disputes[dispute].joined].joined;
		dispute = disputes[dispute].joined;
	}
	return dispute;
}

/* A deletion explains the edits that are caught up in it, so it stands for them; else the earlier does. */
static bool stands_for(const struct plan *plan, uint32_t dispute, uint32_t other)
{
	bool edited = plan->disputes.items[dispute].kind == CONFLICT_EDITED;
	bool other_edited = plan->disputes.items[other].kind == CONFLICT_EDITED;

	return edited == other_edited ? dispute < other : other_edited;
}

bool plan_govern(struct plan *plan, uint32_t *governed, uint32_t dispute)
{
	if (*governed == NONE) {
		*governed = dispute;
		return true;
	}
	uint32_t a = plan_dispute_group(plan, *governed), b = plan_dispute_group(plan, dispute);

	if (stands_for(plan, a, b))
		plan->disputes.items[b].joined = a;
	else
		plan->disputes.items[a].joined = b;
	return false;
}

void plan_tie(struct plan *plan, struct decision *decision, uint32_t dispute, bool offers_both)
{
	decision->is_kept_by_both = offers_both && decision->dispute == NONE;
	plan_govern(plan, &decision->dispute, dispute);
}
