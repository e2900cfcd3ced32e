/* The quantities, properties and attributes that measure an object's shape, and so must go with it. */
#include "describe/crowd.h"
#include "merge/world/specimen.h"
#include "merge/world/world.h"

#define RESHAPED_AT_ALL (RESHAPED_ITSELF | RESHAPED_BY_DEFINITION | RESHAPED_BY_OPENING)
#define REDRAWN (RESHAPED_ITSELF | RESHAPED_BY_DEFINITION)

static struct decisions decisions_on(const struct world *world, uint32_t index)
{
	return plan_decisions(world->plan, &world->plan->entities.items[index]);
}

static uint32_t index_of(const struct world *world, const struct decision *decision)
{
	return (uint32_t)(decision - world->plan->decisions.items);
}

static bool is_among(const char *name, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (text_is(text_of(name), names[i]))
			return true;
	return false;
}

/* The unit type of a single value, such as "AREAUNIT", or "" for any other property. */
static const char *read_property(double *number, struct world *world, const struct facet *facet,
                                 enum side side)
{
	if (!facet || facet->form != FORM_MEMBER)
		return "";
	struct step_value value = model_get(world->scratch, world->plan->views[side]->model,
	                                    facet->items->value.ref, Attr_NominalValue);
	const char *unit_type = value.kind == STEP_TYPED && value.count
	                                ? schema_unit_type(schema_find_type(step_word(&value)))
	                                : NULL;

	*number = unit_type ? value.items->number : 0;
	return unit_type ? unit_type : "";
}

/* A length that someone typed is no measure of the shape, unless it grew just as the shape did. */
static bool property_follows(struct world *world, const struct decision *decision, enum side side)
{
	static const char *const names[] = { "Length", "Width", "Height", "Perimeter",
		                             "Span",   "Slope", "Roll",   "PitchAngle" };
	const struct motion_evidence *evidence = world_evidence(world, decision->entity, side);
	double is = 0, was = 0;
	const char *type = read_property(&is, world, decision->facets[side], side);
	const char *old_type = read_property(&was, world, decision->facets[BASE], BASE);

	if (!*type && !*old_type)
		return false;
	if (is_among(decision_facet(decision)->name, names, COUNT_OF(names)) ||
	    is_among(type, (const char *const[]){ "AREAUNIT", "VOLUMEUNIT" }, 2))
		return true;
	if (strcmp(type, "LENGTHUNIT") != 0 || strcmp(old_type, type) != 0 || !evidence ||
	    box_is_empty(evidence->boxes[OLD]))
		return false;
	struct vec growth = vec_sub(box_size(evidence->boxes[NEW]), box_size(evidence->boxes[OLD]));
	double change = (is - was) * world->plan->views[side]->model->units.length;

	return fabs(change) > world->plan->tolerance &&
	       lesser(fabs(growth.x - change), lesser(fabs(growth.y - change), fabs(growth.z - change))) <=
	               world->plan->tolerance;
}

/* The class of the quantity, or IFC_NO_CLASS for any other facet. */
static uint32_t quantity_class(const struct plan *plan, const struct decision *decision)
{
	const struct facet *facet = decision_facet(decision);

	return facet->form == FORM_MEMBER && facet->kind == FACET_QUANTITY
	               ? model_class(plan_model_of(plan, decision), facet->items->value.ref)
	               : IFC_NO_CLASS;
}

/* Whether it is an area, a volume or a weight, which two different edits can change in the same way. */
static bool is_product_of_lengths(const struct plan *plan, const struct decision *decision)
{
	uint32_t class = quantity_class(plan, decision);

	return class == IfcQuantityArea || class == IfcQuantityVolume || class == IfcQuantityWeight;
}

static bool is_physical_quantity(const struct plan *plan, const struct decision *decision)
{
	uint32_t class = quantity_class(plan, decision);

	return class == IfcQuantityLength || class == IfcPhysicalComplexQuantity ||
	       is_product_of_lengths(plan, decision);
}

/* Whether the facet measures a shape that a side changed in one of these ways, as a wall's Length does. */
static bool measures_shape(struct world *world, const struct decision *decision, unsigned ways)
{
	static const char *const attributes[] = { "OverallHeight", "OverallWidth" };
	const struct facet *facet = decision_facet(decision);

	/* A union gives an object the quantities of all its inputs. */
	for (enum side side = OURS; side < SIDES && !world->plan->keeps_places; side++) {
		bool may = facet->kind == FACET_QUANTITY ? is_physical_quantity(world->plan, decision)
		           : facet->kind == FACET_PROPERTY
		                   ? decision->changed[side] && property_follows(world, decision, side)
		                   : decision->changed[side] && facet->form == FORM_ATTRIBUTE &&
		                             is_among(facet->name, attributes, COUNT_OF(attributes));

		if (may && world_reshapes(world, decision->entity, side, ways))
			return true;
	}
	return false;
}

bool gives_shape(struct world *world, const struct decision *decision)
{
	const struct plan *plan = world->plan;
	const struct facet *facet = decision_facet(decision);

	if (facet->form != FORM_ATTACHED ||
	    model_class(plan_model_of(plan, decision), facet->items->holder) != IfcRelDefinesByType)
		return false;
	for (enum side side = OURS; side < SIDES; side++) {
		const struct model *model = plan->views[side]->model;
		step_id body = geometry_body_representation(
		        world->plan->geometries[side],
		        plan_instance(plan, &plan->entities.items[decision->entity], side));

		if (decision->changed[side] &&
		    world_reshapes(world, decision->entity, side, RESHAPED_ITSELF) &&
		    (decision->dispute != NONE ||
		     model_is(model, model_ref(model, body, Attr_Items), IfcMappedItem)))
			return true;
	}
	return false;
}

/* Whether the facet is in a dispute that arose from it, and not in one over a shared shape. */
static bool is_disputed_itself(const struct world *world, const struct decision *decision)
{
	return decision->dispute != NONE && !decision->is_kept_by_both && !decision->dropped_by &&
	       world->plan->disputes.items[decision->dispute].decision == index_of(world, decision);
}

/* Whether neither side's value can be right for a shape that has the edits of both. */
static bool is_untrue_of_both(struct world *world, const struct decision *decision)
{
	bool is_doubled = decision->changed[OURS] && decision->changed[THEIRS] && decision->facets[OURS] &&
	                  decision->dispute == NONE && is_product_of_lengths(world->plan, decision);

	return (is_doubled || is_disputed_itself(world, decision)) &&
	       measures_shape(world, decision, RESHAPED_AT_ALL);
}

/* The first that is untrue, or NULL. Measures that merely agree count only with `or_alike`. */
static const struct decision *untrue_measure(struct world *world, uint32_t index, bool or_alike)
{
	struct decisions decisions = decisions_on(world, index);

	ARRAY_EACH (decision, decisions)
		if ((or_alike || decision->dispute != NONE) && is_untrue_of_both(world, decision))
			return decision;
	return NULL;
}

/* The changed representation or map that is most likely the body, or NULL. */
static const struct decision *changed_shape(const struct world *world, uint32_t index)
{
	struct decisions decisions = decisions_on(world, index);
	const struct decision *shape = NULL;

	ARRAY_EACH (decision, decisions) {
		const struct facet *facet = decision_facet(decision);

		if (facet->kind == FACET_SHAPE && (decision->changed[OURS] || decision->changed[THEIRS]) &&
		    (!shape || text_is(text_of(facet->name), "Body")))
			shape = decision;
	}
	return shape;
}

/* The one side that has the combined shape already, as its edit takes in the other's; else BASE. */
static enum side side_with_shape(struct world *world, const struct decision *shape)
{
	bool has_it[SIDES] = { false };

	if (!shape->fields || shape->take != CHOICE_BOTH || shape->fields->kind != FIELD_INSTANCE)
		return BASE;
	arena_clear(world->scratch);
	const struct shape *both = specimen_shape(world->scratch, world->plan, shape);

	for (enum side side = OURS; side < SIDES; side++)
		has_it[side] = shape_compare(world->scratch, both,
		                             geometry_shape(world->scratch, world->plan->geometries[side],
		                                            field_instance(shape->fields, side)),
		                             world->plan->tolerance) == SHAPE_EQUAL;
	return has_it[OURS] == has_it[THEIRS] ? BASE : has_it[OURS] ? OURS : THEIRS;
}

static void take_measures_from(struct world *world, uint32_t index, enum side side)
{
	struct decisions decisions = decisions_on(world, index);

	ARRAY_EACH (decision, decisions)
		if (is_untrue_of_both(world, decision))
			plan_settle(world->plan, decision, choice_of_side(side));
}

static bool both_reshape(struct world *world, uint32_t index, unsigned ways)
{
	return world_reshapes(world, index, OURS, ways) && world_reshapes(world, index, THEIRS, ways);
}

uint32_t dispute_measures(struct world *world, uint32_t index)
{
	const struct decision *shape = changed_shape(world, index);
	const struct decision *measure = untrue_measure(world, index, shape && shape->take == CHOICE_BOTH);

	if (measure && measure->dispute == NONE && !both_reshape(world, index, RESHAPED_ITSELF))
		measure = untrue_measure(world, index, false);
	if (!measure || (!shape && !both_reshape(world, index, RESHAPED_BY_OPENING)))
		return NONE;
	enum side side =
	        shape && both_reshape(world, index, RESHAPED_ITSELF) ? side_with_shape(world, shape) : BASE;

	if (side != BASE &&
	    !world_reshapes(world, index, other_side(side), RESHAPED_BY_DEFINITION | RESHAPED_BY_OPENING)) {
		take_measures_from(world, index, side);
		return NONE;
	}
	return plan_add_dispute(world->plan, CONFLICT_EDITED, index,
	                        index_of(world, shape ? shape : measure));
}

/* `kept` is a side whose edit of a shared shape reaches the object whatever the choice, or else BASE. */
static void tie_measure(struct world *world, struct decision *decision, uint32_t dispute, bool offers_both,
                        enum side kept)
{
	bool is_untrue = is_untrue_of_both(world, decision);

	if (!is_untrue && (facet_equal(decision->facets[OURS], decision->facets[THEIRS]) ||
	                   (kept != BASE && !decision->changed[other_side(kept)] &&
	                    !world_reshapes(world, decision->entity, kept, RESHAPED_ITSELF))))
		return;
	if (is_untrue) {
		plan_settle(world->plan, decision, CHOICE_OURS);
		decision->dropped_by = (offers_both ? 1U << CHOICE_BOTH : 0) |
		                       (kept != BASE ? 1U << choice_of_side(other_side(kept)) : 0);
	}
	plan_tie(world->plan, decision, dispute, offers_both);
}

void tie_measures(struct world *world, uint32_t index, uint32_t dispute, bool offers_both)
{
	struct decisions decisions = decisions_on(world, index);
	bool ours = world_reshapes(world, index, OURS, RESHAPED_BY_DEFINITION),
	     theirs = world_reshapes(world, index, THEIRS, RESHAPED_BY_DEFINITION);

	ARRAY_EACH (decision, decisions)
		if (measures_shape(world, decision, offers_both ? RESHAPED_AT_ALL : REDRAWN))
			tie_measure(world, decision, dispute, offers_both,
			            ours == theirs ? BASE
			            : ours         ? OURS
			                           : THEIRS);
}

void tie_shared_measures(struct world *world, const struct shared_shape *shape)
{
	struct plan *plan = world->plan;
	struct decisions decisions = decisions_on(world, shape->definition);
	const struct decision *first = NULL;
	uint32_t dispute = NONE;
	bool offers_both = false;

	ARRAY_EACH (decision, decisions) {
		if (decision->dispute != NONE)
			plan_govern(plan, &dispute, decision->dispute);
		if (!first && (decision->changed[OURS] || decision->changed[THEIRS]))
			first = decision;
	}
	ARRAY_EACH (user, shape->users)
		offers_both |= dispute == NONE && first && untrue_measure(world, *user, false);
	if (offers_both)
		dispute = plan_add_dispute(plan, CONFLICT_EDITED, shape->definition, index_of(world, first));
	if (dispute == NONE)
		return;
	ARRAY_EACH (decision, decisions)
		if (decision_facet(decision)->form != FORM_ATTACHED)
			plan_tie(plan, decision, dispute, offers_both);
	ARRAY_EACH (user, shape->users)
		if (!entity_is_one_sided(&plan->entities.items[*user]))
			tie_measures(world, *user, dispute, offers_both);
}

/* A side that keeps an object's measures up to date, and left one as it was, has not made that one untrue. */
static bool keeps_measures_up(struct world *world, uint32_t index, enum side side)
{
	struct decisions decisions = decisions_on(world, index);

	ARRAY_EACH (decision, decisions)
		if (decision->changed[side] && measures_shape(world, decision, REDRAWN))
			return true;
	return false;
}

static bool differ(double a, double b)
{
	return fabs(a - b) > 1e-4 * greater(a, b);
}

/* A hole that only moved leaves a body as large as it was. */
static bool keeps_size(struct world *world, uint32_t index, enum side side)
{
	const struct entity *entity = &world->plan->entities.items[index];
	const struct shape *bodies[VERSIONS];

	if (entity->nodes[BASE] == NONE || entity->nodes[side] == NONE)
		return false;
	arena_clear(world->scratch);
	for (enum version version = OLD; version < VERSIONS; version++) {
		enum side on = version == OLD ? BASE : side;

		bodies[version] = geometry_body(world->scratch, world->plan->geometries[on],
		                                plan_instance(world->plan, entity, on), GEOMETRY_UNCUT);
	}
	return bodies[OLD]->triangle_count && !differ(shape_area(bodies[OLD]), shape_area(bodies[NEW])) &&
	       !differ(shape_volume(bodies[OLD]), shape_volume(bodies[NEW]));
}

void warn_of_stale_measures(struct world *world, uint32_t index)
{
	struct plan *plan = world->plan;
	const struct entity *entity = &plan->entities.items[index];
	struct decisions decisions = decisions_on(world, index);

	for (enum side side = OURS; side < SIDES; side++) {
		enum side shaper = other_side(side);
		unsigned ways = entity->nodes[shaper] == NONE ? RESHAPED_BY_DEFINITION : REDRAWN;
		ARRAY(const char *) names = { 0 };

		ARRAY_EACH (decision, decisions)
			if (decision->changed[side] && !decision->changed[shaper] && decision->facets[side] &&
			    decision->dispute == NONE && is_physical_quantity(plan, decision) &&
			    world_reshapes(world, index, shaper, ways) &&
			    (!decision->facets[BASE] || !keeps_measures_up(world, index, shaper)))
				ARRAY_PUSH(plan->arena, names, decision_facet(decision)->name);
		if (names.count && !keeps_size(world, index, shaper))
			plan_note(plan, NOTE_WARNING, entity,
			          "has %s from %s, measured before %s changed its shape",
			          crowd_listed(plan->arena, names.items, names.count), side_name(side),
			          side_name(shaper));
	}
}
