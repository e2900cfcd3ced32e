/*
 * A type's representation reaches its occurrences through a representation of their own that maps it. So when
 * one side gives a type a representation or takes one away, it misses the occurrences that the other side
 * made.
 */
#include "merge/decide/decide.h"
#include "merge/world/world.h"

/* One map that a side added to a type or removed from it. */
struct map_change {
	const struct entity *type;
	enum side side;
	/* On that side if it was added, and on the other side if it was removed. */
	step_id map;
	bool is_added;
	/* The key of the facet that maps it. */
	struct digest key;
	/* How that side's own occurrences place an added map, or NONE. */
	step_id target;
};

static const struct model *model_on(const struct plan *plan, enum side side)
{
	return plan->views[side]->model;
}

static struct step_ids maps_of(const struct plan *plan, const struct entity *type, enum side side)
{
	return model_refs(model_on(plan, side), plan_instance(plan, type, side), Attr_RepresentationMaps);
}

static struct digest key_of(const struct plan *plan, enum side side, step_id representation)
{
	return facets_shape_key(plan->arena, plan->views[side], representation);
}

static step_id representation_of(const struct plan *plan, enum side side, step_id map)
{
	return model_ref(model_on(plan, side), map, Attr_MappedRepresentation);
}

static bool has_map_for(const struct plan *plan, const struct entity *type, enum side side, struct digest key)
{
	struct step_ids maps = maps_of(plan, type, side);

	ARRAY_EACH (map, maps)
		if (digest_equal(key_of(plan, side, representation_of(plan, side, *map)), key))
			return true;
	return false;
}

/* The entities of the type's occurrences on that side. */
static id_list occurrences_of(const struct plan *plan, const struct entity *type, enum side side)
{
	const struct model *model = model_on(plan, side);
	struct step_ids relationships = model_relationships_from(model, plan_instance(plan, type, side));
	id_list found = { 0 };

	ARRAY_EACH (relationship, relationships) {
		struct step_ids related = model_related(model, *relationship);

		for (size_t i = 0;
		     model_class(model, *relationship) == IfcRelDefinesByType && i < related.count; i++)
			if (model_is(model, related.items[i], IfcProduct))
				ARRAY_PUSH(plan->arena, found, plan_entity_of(plan, side, related.items[i]));
	}
	return found;
}

static step_id shape_of(const struct plan *plan, uint32_t object, enum side side)
{
	return model_ref(model_on(plan, side), plan_instance(plan, &plan->entities.items[object], side),
	                 Attr_Representation);
}

/* The object's representation with that key, or NONE. */
static step_id find_representation(const struct plan *plan, uint32_t object, enum side side,
                                   struct digest key)
{
	struct step_ids all =
	        model_refs(model_on(plan, side), shape_of(plan, object, side), Attr_Representations);

	ARRAY_EACH (representation, all)
		if (digest_equal(key_of(plan, side, *representation), key))
			return *representation;
	return NONE;
}

/* The only item of a representation, if that maps one of these maps. Else NONE. */
static step_id mapping_item(const struct model *model, step_id representation, struct step_ids maps)
{
	struct step_ids items = model_refs(model, representation, Attr_Items);

	ARRAY_EACH (map, maps)
		if (items.count == 1 && *map != NONE &&
		    model_ref(model, items.items[0], Attr_MappingSource) == *map)
			return items.items[0];
	return NONE;
}

bool comes_or_goes_with_type(const struct plan *plan, const struct entity *object, enum side with,
                             enum side without, const struct facet *facet)
{
	uint32_t index = plan_type_of(plan, object, with);

	if (index == NONE || index != plan_type_of(plan, object, BASE))
		return false;
	const struct entity *type = &plan->entities.items[index];

	return mapping_item(model_on(plan, with), facet->items->value.ref, maps_of(plan, type, with)) !=
	               NONE &&
	       !has_map_for(plan, type, without, facet->key);
}

/* How the object places its type's maps, or NONE if it has none of them. */
static step_id own_target(const struct plan *plan, const struct entity *type, uint32_t object, enum side side)
{
	const struct model *model = model_on(plan, side);
	struct step_ids all = model_refs(model, shape_of(plan, object, side), Attr_Representations);

	ARRAY_EACH (representation, all) {
		step_id item = mapping_item(model, *representation, maps_of(plan, type, side));

		if (item != NONE)
			return model_ref(model, item, Attr_MappingTarget);
	}
	return NONE;
}

/* Whether the side that added a map gave it to its occurrences, if it has any. An exporter may not. */
static bool is_handed_down(const struct plan *plan, struct map_change *change)
{
	const struct model *model = model_on(plan, change->side);
	id_list occurrences = occurrences_of(plan, change->type, change->side);

	ARRAY_EACH (object, occurrences) {
		step_id representation = find_representation(plan, *object, change->side, change->key);
		step_id item = mapping_item(model, representation, (struct step_ids){ &change->map, 1 });

		if (item != NONE)
			change->target = model_ref(model, item, Attr_MappingTarget);
		else if (representation == NONE)
			return false;
	}
	return true;
}

/* Whether the shapes of the result are those that the side has, under any choice that keeps the object. */
static bool is_shaped_by(const struct plan *plan, const struct entity *object, enum side side)
{
	struct decisions decisions = plan_decisions(plan, object);

	if (entity_is_one_sided(object))
		return object->nodes[BASE] == NONE;
	ARRAY_EACH (decision, decisions)
		if (decision_facet(decision)->kind == FACET_SHAPE &&
		    (decision->dispute != NONE || decision->take != choice_of_side(side)))
			return false;
	return true;
}

static struct digest handed_key(uint32_t object, struct digest key)
{
	return digest_chain(table_key(object), key);
}

static void hand_down(struct plan *plan, const struct map_change *change, uint32_t index)
{
	enum side side = other_side(change->side);
	const struct model *model = model_on(plan, side);
	struct entity *object = &plan->entities.items[index];
	step_id own = find_representation(plan, index, side, change->key),
	        shape = shape_of(plan, index, side);
	struct handed_shape handed = { index, change->side, change->is_added ? change->map : NONE,
		                       own,   side,         own_target(plan, change->type, index, side) };
	const char *name =
	        model_string(plan->arena, model_on(plan, change->is_added ? change->side : side),
	                     representation_of(plan, change->is_added ? change->side : side, change->map),
	                     Attr_RepresentationIdentifier);

	if (!change->is_added && mapping_item(model, own, (struct step_ids){ &change->map, 1 }) == NONE)
		return;
	if (handed.target == NONE)
		handed.target_side = change->side, handed.target = change->target;
	if (!name)
		name = "unnamed";
	if (change->is_added && own != NONE) {
		plan_note(plan, NOTE_WARNING, object,
		          "keeps its own %s representation, though %s gave its type one", name,
		          side_name(change->side));
		return;
	}
	if (!is_shaped_by(plan, object, side) || (shape != NONE && model->uses[shape] > 1) ||
	    (change->is_added && (handed.target == NONE || !world_is_placed(plan->world, index, side)))) {
		plan_note(plan, NOTE_WARNING, object, "%s the %s representation that %s %s its type",
		          change->is_added ? "lacks" : "may still have", name, side_name(change->side),
		          change->is_added ? "gave" : "took from");
		return;
	}
	uint32_t next = (uint32_t)plan->handed_shapes.count;

	if (table_intern(&plan->handed_by_facet, handed_key(index, change->key), next) != next)
		return;
	ARRAY_PUSH(plan->arena, plan->handed_shapes, handed);
	object->handed_count++;
	plan_note(plan, NOTE_DECISION, object, "%s the %s representation that %s %s its type",
	          change->is_added ? "takes" : "loses", name, side_name(change->side),
	          change->is_added ? "gave" : "took from");
}

static void follow_change(struct plan *plan, struct map_change change)
{
	uint32_t type = (uint32_t)(change.type - plan->entities.items);

	if (change.is_added && !is_handed_down(plan, &change))
		return;
	id_list occurrences = occurrences_of(plan, change.type, other_side(change.side));

	ARRAY_EACH (index, occurrences) {
		const struct entity *object = &plan->entities.items[*index];

		if (plan_type_of(plan, object, BASE) != type &&
		    plan_type_of(plan, object, change.side) != type)
			hand_down(plan, &change, *index);
	}
}

static void follow_type(struct plan *plan, const struct entity *type)
{
	for (enum side side = OURS; side < SIDES; side++) {
		struct step_ids maps = maps_of(plan, type, side);

		ARRAY_EACH (map, maps) {
			struct digest key = key_of(plan, side, representation_of(plan, side, *map));
			bool is_added = !has_map_for(plan, type, BASE, key);

			if (*map != NONE && !has_map_for(plan, type, other_side(side), key))
				follow_change(plan,
				              (struct map_change){ type, is_added ? side : other_side(side),
				                                   *map, is_added, key, NONE });
		}
	}
}

void hand_down_type_shapes(struct plan *plan)
{
	plan->handed_by_facet.arena = plan->arena;
	ARRAY_EACH (decision, plan->decisions) {
		const struct entity *type = &plan->entities.items[decision->entity];

		if (decision_facet(decision)->kind == FACET_SHAPE && decision->dispute == NONE &&
		    type->nodes[BASE] != NONE && !entity_is_one_sided(type) &&
		    plan_is(plan, type, IfcTypeProduct))
			follow_type(plan, type);
	}
}

const struct handed_shape *plan_handed_shape(const struct plan *plan, const struct entity *entity,
                                             struct digest key)
{
	uint32_t index = entity->handed_count
	                         ? table_get(&plan->handed_by_facet,
	                                     handed_key((uint32_t)(entity - plan->entities.items), key))
	                         : NONE;

	return index == NONE ? NULL : &plan->handed_shapes.items[index];
}
