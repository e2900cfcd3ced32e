/*
 * Deleting a material, style, layer or type takes it from all its users, and a type hands its representations
 * down. Those users have not themselves changed, so this clashes neither with deleting one nor with its own
 * edit.
 */
#include "compare/members.h"
#include "merge/decide/decide.h"

/* Styles and layers lie no deeper in a shape than this. */
#define DEEPEST 16

/* Whether the base's instance is a type, resource or definition that the side has deleted. */
static bool is_deleted_by(const struct plan *plan, step_id base, enum side side)
{
	uint32_t index = plan_entity_of(plan, BASE, base);
	const struct entity *entity = index == NONE ? NULL : &plan->entities.items[index];

	return entity && entity->nodes[side] == NONE &&
	       (entity->kind != NODE_OBJECT || plan_is(plan, entity, IfcTypeObject));
}

/* The styles that a styled item gives, through any assignments. */
static id_list styles_of(const struct plan *plan, const struct model *model, step_id styled)
{
	struct step_ids direct = model_refs(model, styled, Attr_Styles);
	id_list styles = { 0 };

	ARRAY_EACH (style, direct) {
		struct step_ids inner = model_is(model, *style, IfcPresentationStyleAssignment)
		                                ? model_refs(model, *style, Attr_Styles)
		                                : (struct step_ids){ style, 1 };

		ARRAY_EACH (each, inner)
			ARRAY_PUSH(plan->arena, styles, *each);
	}
	return styles;
}

/* Sums up an instance's attachments, without the styles and layers that `deleter` has deleted. */
static struct digest remaining_attachments(const struct plan *plan, enum side side, step_id id,
                                           enum side deleter)
{
	const struct view *view = plan->views[side];
	struct step_ids attachments = model_attachments(view->model, id);
	struct digest sum = { 0 };

	ARRAY_EACH (attachment, attachments) {
		id_list parts = { &(step_id){ *attachment }, 1 };

		if (model_is(view->model, *attachment, IfcStyledItem))
			parts = styles_of(plan, view->model, *attachment);
		ARRAY_EACH (part, parts)
			if (side != BASE || !is_deleted_by(plan, *part, deleter))
				sum = digest_sum(sum, digests_get(view->digests, *part));
	}
	return sum;
}

static bool only_lost_looks(const struct plan *plan, step_id base, enum side side, step_id id, int depth)
{
	const struct view *views[] = { plan->views[BASE], plan->views[side] };

	if (digest_equal(digests_get(views[OLD]->digests, base), digests_get(views[NEW]->digests, id)))
		return true;
	if (base == NONE || id == NONE || depth == DEEPEST || view_node_of(views[OLD], base) != NONE ||
	    !digest_equal(views[OLD]->model->file->literals[base], views[NEW]->model->file->literals[id]) ||
	    !digest_equal(remaining_attachments(plan, BASE, base, side),
	                  remaining_attachments(plan, side, id, side)))
		return false;
	struct schema_attributes attributes =
	        schema_attributes(views[OLD]->model->family, model_class(views[OLD]->model, base));

	for (int i = 0; i < (int)attributes.count; i++) {
		struct step_ids refs[] = { step_refs_at(views[OLD]->model->file, base, i),
			                   step_refs_at(views[NEW]->model->file, id, i) };

		if (refs[OLD].count != refs[NEW].count)
			return false;
		bool is_set = attributes.items[i].aggregate == SCHEMA_SET && refs[OLD].count > 1;
		const uint32_t *partners =
		        is_set ? members_pair(plan->arena, views, refs, false).partners[OLD] : NULL;

		for (uint32_t j = 0; j < refs[OLD].count; j++) {
			uint32_t partner = partners ? partners[j] : j;

			if (partner == NONE || !only_lost_looks(plan, refs[OLD].items[j], side,
			                                        refs[NEW].items[partner], depth + 1))
				return false;
		}
	}
	return attributes.count > 0;
}

static bool is_consequence(const struct plan *plan, const struct entity *entity,
                           const struct facet *const *facets, enum side side)
{
	const struct facet *was = facets[BASE], *is = facets[side], *any = was ? was : is;

	if (any->form == FORM_ATTACHED && any->kind == FACET_RELATION)
		return !is && was->count == 1 &&
		       is_deleted_by(plan, model_relating(plan->views[BASE]->model, was->items->holder),
		                     side);
	if (any->kind != FACET_SHAPE || any->form != FORM_MEMBER || any->count > 1)
		return false;
	if (!was || !is)
		return comes_or_goes_with_type(plan, entity, was ? BASE : side, was ? side : BASE, any);
	return is->count == 1 && only_lost_looks(plan, was->items->value.ref, side, is->items->value.ref, 0);
}

/* Nothing is lost if an object goes after the other side only took a relation from it, unless to free it from
 * its parent. */
static bool is_mere_loss(const struct plan *plan, const struct facet *const *facets, enum side side)
{
	if (facets[side] || facets[BASE]->kind != FACET_RELATION)
		return false;
	const struct model *model = plan->views[BASE]->model;
	step_id relationship = facets[BASE]->items->holder;
	uint32_t parent = plan_entity_of(plan, BASE, model_relating(model, relationship));

	return facets[BASE]->form != FORM_ATTACHED || !model_is(model, relationship, IfcRelDecomposes) ||
	       parent == NONE || plan->entities.items[parent].nodes[side] == NONE ||
	       plan->entities.items[parent].nodes[other_side(side)] != NONE;
}

static bool has_own_change(struct plan *plan, const struct entity *entity, enum side side)
{
	struct facets rest[SIDES] = { entity->facets[BASE] };
	const struct facet *facets[SIDES];

	rest[side] = entity->facets[side];
	while (facets_next(facets, rest, SIDES))
		if (!facet_equal(facets[BASE], facets[side]) && !is_mere_loss(plan, facets, side) &&
		    !is_consequence(plan, entity, facets, side) &&
		    plan_judge(plan, facets, BASE, side) == LIKE_DIFFERENT)
			return true;
	return false;
}

/* Whether the side has something else in the place of what the base had there. */
static bool is_replacement(const struct plan *plan, const struct decision *decision, enum side side)
{
	const struct entity *entity = &plan->entities.items[decision->entity];
	const struct facet *was = decision->facets[BASE], *is = decision->facets[side];

	if (was->kind == FACET_SHAPE)
		return plan_type_of(plan, entity, side) != plan_type_of(plan, entity, BASE);
	return was->exclusive &&
	       plan_entity_of(plan, side, model_relating(plan->views[side]->model, is->items->holder)) !=
	               plan_entity_of(plan, BASE,
	                              model_relating(plan->views[BASE]->model, was->items->holder));
}

/* A representation that an object got from its type does not follow it to the type that the other side gave
 * it. */
static void drop_shape_of_former_type(const struct plan *plan, struct decision *decision)
{
	const struct entity *entity = &plan->entities.items[decision->entity];
	enum side side = decision_side(decision), other = other_side(side);

	if (decision->dispute != NONE || entity->nodes[BASE] == NONE || entity_is_one_sided(entity) ||
	    decision->facets[BASE] || decision->facets[other] ||
	    decision->facets[side]->kind != FACET_SHAPE ||
	    plan_type_of(plan, entity, other) == plan_type_of(plan, entity, BASE) ||
	    !is_consequence(plan, entity, decision->facets, side))
		return;
	decision->take = choice_of_side(other);
	decision->changed[side] = false;
}

void discount_consequences(struct plan *plan)
{
	ARRAY_EACH (entity, plan->entities) {
		enum side keeper = entity_side(entity);

		if (entity->nodes[BASE] != NONE && entity_is_one_sided(entity))
			entity->changed[keeper] = has_own_change(plan, entity, keeper);
	}
	ARRAY_EACH (decision, plan->decisions) {
		enum side side = decision_side(decision);

		drop_shape_of_former_type(plan, decision);
		if (decision->dispute != NONE && decision->facets[BASE] &&
		    !decision->facets[other_side(side)] &&
		    is_consequence(plan, &plan->entities.items[decision->entity], decision->facets,
		                   other_side(side)) &&
		    is_replacement(plan, decision, side)) {
			plan_settle(plan, decision, choice_of_side(side));
			decision->changed[other_side(side)] = false;
		}
	}
}
