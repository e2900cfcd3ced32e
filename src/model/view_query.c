/* Questions to a finished view. */
#include "model/view.h"

uint32_t view_node_of(const struct view *view, step_id id)
{
	return table_get(&view->node_by_instance, table_key(id));
}

uint32_t view_placement_owner(const struct view *view, step_id placement)
{
	return table_get(&view->owner_by_placement, table_key(placement));
}

bool view_placement_is_shared(const struct view *view, step_id placement)
{
	return table_get(&view->shared_placements, table_key(placement)) != NONE;
}

step_id view_placement(const struct view *view, uint32_t node)
{
	step_id placement = model_ref(view->model, view->nodes.items[node].instance, Attr_ObjectPlacement);

	return model_is(view->model, placement, IfcObjectPlacement) ? placement : NONE;
}

static uint32_t owner_for(const struct view *view, step_id placement, uint32_t child)
{
	if (view_placement_is_shared(view, placement))
		for (int step = 0; step < VIEW_MAX_STEPS && (child = view_parent(view, child)) != NONE;
		     step++)
			if (view_placement(view, child) == placement)
				return child;
	return view_placement_owner(view, placement);
}

uint32_t view_placed_on(const struct view *view, uint32_t node)
{
	step_id placement = view_placement(view, node);

	for (int step = 0; step < VIEW_MAX_STEPS && placement != NONE; step++) {
		placement = model_ref(view->model, placement, Attr_PlacementRelTo);
		uint32_t owner = owner_for(view, placement, node);

		if (owner != NONE)
			return owner;
	}
	return NONE;
}

struct digest view_placement_digest(const struct view *view, uint32_t node)
{
	const struct step_file *file = view->model->file;
	step_id placement = view_placement(view, node);
	struct digest digest = { 0 };

	for (int step = 0; step < VIEW_MAX_STEPS && placement != NONE; step++) {
		int above = model_position(view->model, placement, Attr_PlacementRelTo);

		digest = digest_chain(digest, file->literals[placement]);
		for (uint32_t ref = file->first_ref[placement]; ref < file->first_ref[placement + 1]; ref++)
			if (file->ref_positions[ref] != above)
				digest = digest_chain(digest, digests_get(view->digests, file->refs[ref]));
		placement = model_ref(view->model, placement, Attr_PlacementRelTo);
		uint32_t owner = owner_for(view, placement, node);

		if (owner != NONE)
			return digest_chain(digest, view->nodes.items[owner].label);
	}
	return digest_chain(digest, digests_get(view->digests, placement));
}

static const enum ifc_class parent_relationships[] = {
	IfcRelFillsElement, IfcRelVoidsElement, IfcRelProjectsElement,
	IfcRelAggregates,   IfcRelNests,        IfcRelContainedInSpatialStructure,
};

bool view_is_parent_relationship(uint32_t class)
{
	for (size_t i = 0; i < COUNT_OF(parent_relationships); i++)
		if (class == parent_relationships[i])
			return true;
	return false;
}

uint32_t view_relating_by(const struct view *view, uint32_t node, enum ifc_class relationship)
{
	step_id id = model_relating_by(view->model, view->nodes.items[node].instance, relationship);

	return id == NONE ? NONE : view_node_of(view, id);
}

uint32_t view_parent(const struct view *view, uint32_t node)
{
	struct step_ids attachments = model_attachments(view->model, view->nodes.items[node].instance);
	size_t best = COUNT_OF(parent_relationships);
	step_id parent = NONE;

	ARRAY_EACH (attachment, attachments) {
		uint32_t class = model_class(view->model, *attachment);

		for (size_t i = 0; i < best; i++) {
			if (class != parent_relationships[i])
				continue;
			best = i;
			parent = model_relating(view->model, *attachment);
		}
	}
	return view_node_of(view, parent);
}

uint32_t view_storey(const struct view *view, uint32_t node)
{
	uint32_t nearest = NONE;

	for (int step = 0; step < VIEW_MAX_STEPS && node != NONE; step++, node = view_parent(view, node)) {
		step_id id = view->nodes.items[node].instance;

		if (model_is(view->model, id, IfcBuildingStorey))
			return node;
		if (nearest == NONE && model_is(view->model, id, IfcSpatialStructureElement) &&
		    !model_is(view->model, id, IfcSpace))
			nearest = node;
	}
	return nearest;
}

struct digest view_own_content(struct arena *scratch, const struct view *view, uint32_t node)
{
	const struct model *model = view->model;
	step_id id = view->nodes.items[node].instance;
	struct step_ids refs = step_refs(model->file, id), attachments = model_attachments(model, id);
	const uint8_t *positions = model->file->ref_positions + model->file->first_ref[id];
	struct digest *parts = ARENA_ARRAY(scratch, struct digest, refs.count + attachments.count);
	int placement = model_position(model, id, Attr_ObjectPlacement);
	size_t count = 0;

	for (size_t i = 0; i < refs.count; i++) {
		enum role role = model_role(model, refs.items[i]);

		if (positions[i] != placement && role != ROLE_OBJECT && role != ROLE_HISTORY)
			parts[count++] = digests_get(view->digests, refs.items[i]);
	}
	ARRAY_EACH (attachment, attachments)
		if (model_role(model, model_relating(model, *attachment)) != ROLE_OBJECT)
			parts[count++] = digests_get(view->digests, *attachment);
	return digest_chain(model->file->literals[id], digest_of_set(parts, count));
}

static struct digest type_digest(const struct step_value *value)
{
	struct text word = step_word(value);
	uint64_t hash = 0;

	for (size_t i = 0; i < word.length; i++)
		hash = hash * 131 + ((unsigned char)word.start[i] | 0x20U);
	return digest_of_number(hash);
}

struct digest view_value_digest(struct arena *scratch, const struct view *view,
                                const struct step_value *value, bool is_set)
{
	if (value->kind == STEP_REF)
		return digests_get(view->digests, value->ref);
	if (value->kind != STEP_LIST && value->kind != STEP_TYPED)
		return step_scalar_digest(value);
	struct digest digest = value->kind == STEP_TYPED ? type_digest(value) : digest_of_number(0);
	struct digest *members = ARENA_ARRAY(scratch, struct digest, value->count);

	for (uint32_t i = 0; i < value->count; i++)
		members[i] = view_value_digest(scratch, view, &value->items[i], false);
	if (is_set && value->count && value->items->kind == STEP_REF &&
	    digests_count_repeats(view->model, value->items->ref))
		return digest_chain(digest, digest_of_bag(members, value->count));
	return digest_chain(digest, is_set ? digest_of_set(members, value->count)
	                                   : digest_of_list(members, value->count));
}

struct table view_actors(struct arena *arena, const struct view *view)
{
	const struct model *model = view->model;
	struct table actors = { .arena = arena };

	ARRAY_EACH (node, view->nodes) {
		step_id actor =
		        node->kind == NODE_OBJECT ? model_ref(model, node->instance, Attr_TheActor) : NONE;

		if (actor == NONE)
			continue;
		table_set(&actors, table_key(view_node_of(view, actor)), 0);
		table_set(&actors, table_key(view_node_of(view, model_ref(model, actor, Attr_ThePerson))), 0);
		table_set(&actors,
		          table_key(view_node_of(view, model_ref(model, actor, Attr_TheOrganization))), 0);
	}
	return actors;
}
