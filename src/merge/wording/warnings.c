#include "merge/wording/warnings.h"

#include "geometry/box_index.h"
#include "match/overlap.h"
#include "merge/world/specimen.h"
#include "merge/world/world.h"

/*
 * The share of the smaller of two elements of one sort, and of the larger of any two, that both may
 * take up.
 */
#define OVERLAP_OF_LIKE 0.25
#define OVERLAP_OF_UNLIKE 0.5
/* The share of an opening that may leave its host unnoticed. */
#define OPENING_SLACK 0.02
/* In metres. It gives sheets, lines and points a volume. */
#define THICKNESS 0.001
#define NEAREST_CANDIDATES 8

struct inspection {
	struct plan *plan;
	struct arena *arena, *scratch;
	struct outcome outcome;
	struct places *places;
};

/* The room that an object takes. */
struct extent {
	uint32_t entity;
	struct box box; /* in `frame`; empty without a body */
	struct transform frame;
};

typedef ARRAY(struct extent) extent_list;

static const struct entity *entity_at(const struct inspection *inspection, uint32_t entity)
{
	return &inspection->plan->entities.items[entity];
}

static bool is_body(const struct facet *facet)
{
	return facet->kind == FACET_SHAPE && facet->form == FORM_MEMBER &&
	       text_is(text_of(facet->name), "Body");
}

static struct box box_on(struct inspection *inspection, uint32_t entity, enum side side)
{
	struct geometry *geometry = inspection->plan->geometries[side];
	step_id body = geometry_body_representation(
	        geometry, plan_instance(inspection->plan, entity_at(inspection, entity), side));

	arena_clear(inspection->scratch);
	return body == NONE ? BOX_EMPTY : geometry_shape(inspection->scratch, geometry, body)->box;
}

static struct box merged_box(struct inspection *inspection, uint32_t index)
{
	const struct entity *entity = entity_at(inspection, index);
	struct decisions decisions = plan_decisions(inspection->plan, entity);

	ARRAY_EACH (decision, decisions) {
		enum choice take = outcome_take(&inspection->outcome, decision);

		if (!is_body(decision_facet(decision)) || take == CHOICE_OURS)
			continue;
		arena_clear(inspection->scratch);
		return take == CHOICE_THEIRS
		               ? box_on(inspection, index, THEIRS)
		               : specimen_shape(inspection->scratch, inspection->plan, decision)->box;
	}
	return box_on(inspection, index, entity_side(entity));
}

static bool extent_on(struct extent *out, struct inspection *inspection, uint32_t entity, enum side side)
{
	*out = (struct extent){ .entity = entity, .box = box_on(inspection, entity, side) };
	return !box_is_empty(out->box) && world_frame(&out->frame, inspection->plan->world, entity, side);
}

static bool merged_extent(struct extent *out, struct inspection *inspection, uint32_t entity)
{
	const struct place *place = places_get(inspection->places, entity);

	*out = (struct extent){ entity, merged_box(inspection, entity), place->frame };
	return !box_is_empty(out->box) && place->is_known;
}

/* The other's box in the frame of `own`, where it is tight if the two are parallel. */
static struct box seen_from(const struct extent *own, const struct extent *other)
{
	struct transform into = transform_invert(&own->frame);

	into = transform_compose(&into, &other->frame);
	return box_grow(box_transformed(other->box, &into), THICKNESS);
}

static double common_volume(const struct extent *own, const struct extent *other)
{
	return overlap_volume(box_grow(own->box, THICKNESS), seen_from(own, other));
}

/* Doors, windows and bare openings compete for the same piece of a wall. */
static uint32_t sort_of(const struct inspection *inspection, const struct extent *extent)
{
	const struct plan *plan = inspection->plan;
	const struct entity *entity = entity_at(inspection, extent->entity);
	enum side side = entity_side(entity);

	if (plan_is(plan, entity, IfcDoor) || plan_is(plan, entity, IfcWindow))
		return IfcOpeningElement;
	if (plan_is(plan, entity, IfcWall))
		return IfcWall;
	return model_class(plan->views[side]->model, plan_instance(plan, entity, side));
}

static bool share_a_place(const struct inspection *inspection, const struct extent *a, const struct extent *b)
{
	double common = lesser(common_volume(a, b), common_volume(b, a));
	double of_a = overlap_volume_of(box_grow(a->box, THICKNESS)),
	       of_b = overlap_volume_of(box_grow(b->box, THICKNESS));
	uint32_t sort = sort_of(inspection, a), other_sort = sort_of(inspection, b);

	if (sort == other_sort)
		return common >= OVERLAP_OF_LIKE * lesser(of_a, of_b);
	return sort != IfcSpace && other_sort != IfcSpace &&
	       common >= OVERLAP_OF_UNLIKE * greater(of_a, of_b);
}

static bool is_filled(const struct model *model, step_id id)
{
	struct step_ids relationships = model_relationships_from(model, id);

	ARRAY_EACH (relationship, relationships)
		if (model_is(model, *relationship, IfcRelFillsElement))
			return true;
	return false;
}

static bool is_new_on(const struct inspection *inspection, uint32_t index, enum side side)
{
	const struct plan *plan = inspection->plan;
	const struct entity *entity = entity_at(inspection, index);

	return entity->nodes[BASE] == NONE && entity_is_only_on(entity, side) &&
	       inspection->outcome.exists[index] &&
	       (plan_is(plan, entity, IfcElement) || plan_is(plan, entity, IfcSpace)) &&
	       !is_filled(plan->views[side]->model, plan_instance(plan, entity, side));
}

static bool adds_elements(const struct inspection *inspection, enum side side)
{
	for (uint32_t entity = 0; entity < inspection->plan->entities.count; entity++)
		if (is_new_on(inspection, entity, side))
			return true;
	return false;
}

static extent_list new_elements(struct inspection *inspection, enum side side)
{
	extent_list list = { 0 };
	struct extent extent;

	for (uint32_t entity = 0; entity < inspection->plan->entities.count; entity++)
		if (is_new_on(inspection, entity, side) && merged_extent(&extent, inspection, entity))
			ARRAY_PUSH(inspection->arena, list, extent);
	return list;
}

static const char *title_of(const struct inspection *inspection, uint32_t entity)
{
	return plan_describe(inspection->plan, entity_at(inspection, entity)).title;
}

static void find_coincidences(struct inspection *inspection)
{
	extent_list ours = new_elements(inspection, OURS), theirs = new_elements(inspection, THEIRS);
	struct box *boxes = ARENA_ARRAY(inspection->arena, struct box, ours.count);
	uint32_t nearest[NEAREST_CANDIDATES];

	for (size_t i = 0; i < ours.count; i++)
		boxes[i] = box_transformed(ours.items[i].box, &ours.items[i].frame);

	const struct box_index *index = box_index_new(inspection->arena, boxes, ours.count);

	ARRAY_EACH (extent, theirs) {
		size_t count = box_index_nearest(nearest, COUNT_OF(nearest), index,
		                                 box_transformed(extent->box, &extent->frame));

		for (size_t i = 0; i < count; i++) {
			const struct extent *other = &ours.items[nearest[i]];

			if (!share_a_place(inspection, extent, other))
				continue;
			plan_note(inspection->plan, NOTE_WARNING, entity_at(inspection, extent->entity),
			          "stands in the same place as %s; each side added one of them",
			          title_of(inspection, other->entity));
			break;
		}
	}
}

/* Along each axis the shorter counts as the whole, since an opening is thicker than its wall. */
static double share_inside(const struct extent *opening, const struct extent *host)
{
	struct box hole = seen_from(host, opening), solid = box_grow(host->box, THICKNESS);
	struct vec a = box_size(hole), b = box_size(solid);

	return overlap_volume(hole, solid) / (lesser(a.x, b.x) * lesser(a.y, b.y) * lesser(a.z, b.z));
}

/* Of an opening that `side` made or changed. */
static void check_opening(struct inspection *inspection, uint32_t opening, enum side side)
{
	struct plan *plan = inspection->plan;
	step_id id = plan_instance(plan, entity_at(inspection, opening), side);
	uint32_t host = plan_entity_of(plan, side,
	                               model_relating_by(plan->views[side]->model, id, IfcRelVoidsElement));
	struct extent hole, solid;

	if (host == NONE || !inspection->outcome.exists[host] ||
	    !world_changes_geometry(plan->world, host, other_side(side)) ||
	    !extent_on(&hole, inspection, opening, side) || !extent_on(&solid, inspection, host, side))
		return;

	double meant = share_inside(&hole, &solid);

	if (!merged_extent(&hole, inspection, opening) || !merged_extent(&solid, inspection, host))
		return;

	double share = share_inside(&hole, &solid);

	if (share < meant - OPENING_SLACK)
		plan_note(plan, NOTE_WARNING, entity_at(inspection, opening),
		          "lies %soutside %s, which %s changed", share < OPENING_SLACK ? "" : "partly ",
		          title_of(inspection, host), side_name(other_side(side)));
}

static void find_stray_openings(struct inspection *inspection, enum side side)
{
	for (uint32_t index = 0; index < inspection->plan->entities.count; index++) {
		const struct entity *entity = entity_at(inspection, index);

		if (entity->decision_count && entity->nodes[side] != NONE &&
		    inspection->outcome.exists[index] &&
		    plan_is(inspection->plan, entity, IfcFeatureElementSubtraction) &&
		    (entity->nodes[BASE] == NONE ||
		     world_changes_geometry(inspection->plan->world, index, side)))
			check_opening(inspection, index, side);
	}
}

/* The merge cannot tell whether one side's new values were meant in the unit that the other side set. */
static void warn_of_new_units(struct plan *plan)
{
	bool sets_values[SIDES] = { false };

	ARRAY_EACH (decision, plan->decisions)
		for (enum side side = OURS; side < SIDES; side++)
			sets_values[side] |= decision->changed[side] && decision->facets[side] &&
			                     decision->facets[side]->group;
	ARRAY_EACH (decision, plan->decisions) {
		const struct facet *facet = decision_facet(decision);

		for (enum side side = OURS; side < SIDES; side++)
			if (facet->form == FORM_MEMBER && facet->kind == FACET_ATTRIBUTE &&
			    decision->facets[BASE] && decision->changed[side] &&
			    sets_values[other_side(side)])
				plan_note(plan, NOTE_WARNING, &plan->entities.items[decision->entity],
				          "has its %s from %s; properties and quantities from %s were not "
				          "converted to it",
				          facet->name, side_name(side), side_name(other_side(side)));
	}
}

void find_warnings(struct plan *plan)
{
	struct arena *arena = arena_new(plan->arena);
	struct inspection inspection = { plan, arena, arena_new(arena),
		                         .outcome = outcome_new(arena, plan, CHOICE_OURS) };

	inspection.places = places_new(arena, &inspection.outcome);
	if (adds_elements(&inspection, OURS) && adds_elements(&inspection, THEIRS))
		find_coincidences(&inspection);
	find_stray_openings(&inspection, OURS);
	find_stray_openings(&inspection, THEIRS);
	for (uint32_t entity = 0; entity < plan->entities.count && !plan->two_way; entity++)
		if (inspection.outcome.exists[entity])
			warn_of_stale_measures(plan->world, entity);
	warn_of_new_units(plan);
	warn_of_side_effects(plan);
	arena_free(arena);
}
