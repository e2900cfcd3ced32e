/* Keeps what merely comes with an edit from counting as another one. */
#include "diff/gathering.h"

static step_id instance_of(const struct gathering *gathering, const struct change *change, int side)
{
	return gathering->match->views[side]->nodes.items[change->nodes[side]].instance;
}

/* Tekla gives each part a layer of its own, under the part's name. */
static bool is_own_layer(const struct gathering *gathering, const struct change *change)
{
	const struct view *view = gathering->match->views[NEW];

	return change->status == CHANGE_MODIFIED &&
	       model_is(view->model, instance_of(gathering, change, NEW), IfcPresentationLayerAssignment) &&
	       view->nodes.items[change->nodes[NEW]].copies.count == 1 &&
	       model_subjects(view->model, instance_of(gathering, change, NEW)).count == 1;
}

static void take_layer(struct gathering *gathering, struct change *object, struct change *layer)
{
	ARRAY_EACH (detail, layer->details) {
		struct detail taken = *detail;

		if (!taken.sentence && !taken.part) {
			taken.part = taken.name;
			taken.name = "Layer";
		}
		ARRAY_PUSH(gathering->arena, object->details, taken);
	}
	object->only_moved = false;
	layer->status = CHANGE_UNCHANGED;
}

void gather_own_layers(struct gathering *gathering)
{
	const struct model *model = gathering->match->views[NEW]->model;
	struct change *changes = gathering->diff->changes.items;
	struct table by_item = { .arena = gathering->scratch };

	for (uint32_t i = 0; i < gathering->compared; i++)
		if (is_own_layer(gathering, &changes[i]))
			table_set(&by_item,
			          table_key(model_subjects(model, instance_of(gathering, &changes[i], NEW))
			                            .items[0]),
			          i);
	for (size_t i = 0; i < gathering->compared && by_item.count; i++) {
		step_id shape =
		        model_ref(model, instance_of(gathering, &changes[i], NEW), Attr_Representation);
		struct step_ids representations = model_refs(model, shape, Attr_Representations);

		for (size_t j = 0; changes[i].status == CHANGE_MODIFIED && j < representations.count; j++) {
			struct step_ids items = model_refs(model, representations.items[j], Attr_Items);

			for (size_t k = 0; k <= items.count; k++) {
				uint32_t layer = table_get(
				        &by_item, table_key(k < items.count ? items.items[k]
				                                            : representations.items[j]));

				if (layer != NONE)
					take_layer(gathering, &changes[i], &changes[layer]);
			}
		}
	}
}

static bool is_geometry(const struct model *model, step_id id)
{
	static const enum ifc_class classes[] = { IfcRepresentationItem, IfcRepresentation,
		                                  IfcRepresentationMap,  IfcProductRepresentation,
		                                  IfcObjectPlacement,    IfcColourRgb };

	for (size_t i = 0; i < COUNT_OF(classes); i++)
		if (model_is(model, id, classes[i]))
			return true;
	return false;
}

/* `actors` are filled when first needed. */
static bool is_incidental(struct gathering *gathering, const struct change *change,
                          struct table actors[VERSIONS])
{
	int side = change_side(change);
	const struct view *view = gathering->match->views[side];
	step_id id = instance_of(gathering, change, side);

	if (change->kind == NODE_LOOSE)
		return is_geometry(view->model, id) || model_is(view->model, id, IfcRelationship);
	if (!model_is(view->model, id, IfcPerson) && !model_is(view->model, id, IfcOrganization))
		return false;
	if (!actors[side].arena)
		actors[side] = view_actors(gathering->scratch, view);
	return view->model->uses[id] > 0 && table_get(&actors[side], table_key(change->nodes[side])) == NONE;
}

void gather_incidental(struct gathering *gathering)
{
	struct diff *diff = gathering->diff;
	struct table actors[VERSIONS] = { 0 };
	bool has_more = false;

	ARRAY_EACH (change, diff->changes)
		has_more = has_more ||
		           (change->status != CHANGE_UNCHANGED && !is_incidental(gathering, change, actors));
	ARRAY_EACH (change, diff->changes) {
		if (!has_more || change->status == CHANGE_UNCHANGED ||
		    !is_incidental(gathering, change, actors))
			continue;
		ARRAY_PUSH(gathering->arena, diff->incidental, *change);
		change->status = CHANGE_UNCHANGED;
	}
}
