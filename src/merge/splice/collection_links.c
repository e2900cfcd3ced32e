#include "merge/splice/collection_links.h"

static struct step_ids sets_of(const struct model *model, step_id relationship)
{
	if (model_class(model, relationship) != IfcRelDefinesByProperties)
		return (struct step_ids){ 0 };
	return model_refs(model, relationship, Attr_RelatingPropertyDefinition);
}

static bool contains(struct step_ids ids, step_id id)
{
	ARRAY_EACH (each, ids)
		if (*each == id)
			return true;
	return false;
}

/* The object's attribute that has the collection, or IFC_NO_ATTRIBUTE. */
static enum ifc_attribute linking_attribute(const struct collection_links *links, enum side side,
                                            step_id collection)
{
	static const enum ifc_attribute attributes[] = { Attr_Representation, Attr_UnitsInContext,
		                                         Attr_HasPropertySets };

	for (size_t i = 0; i < COUNT_OF(attributes); i++)
		if (contains(model_refs(links->draft->models[side], links->objects[side], attributes[i]),
		             collection))
			return attributes[i];
	return IFC_NO_ATTRIBUTE;
}

static step_id linking_relationship(const struct collection_links *links, enum side side, step_id collection)
{
	const struct model *model = links->draft->models[side];
	struct step_ids attachments = model_attachments(model, links->objects[side]);

	ARRAY_EACH (attachment, attachments)
		if (contains(sets_of(model, *attachment), collection))
			return *attachment;
	return NONE;
}

bool collection_links_is_private(const struct collection_links *links, step_id ours)
{
	const struct model *model = links->draft->models[OURS];

	return model->uses[ours] == 1 &&
	       model_subjects(model, linking_relationship(links, OURS, ours)).count <= 1;
}

/* Either may be NONE. */
static void edit_attribute(struct collection_links *links, struct editor editor, enum ifc_attribute attribute,
                           step_id removed, step_id added)
{
	struct draft *draft = links->draft;
	int position = draft_position(draft, links->objects[OURS], attribute);
	struct step_value old = draft_get(editor, links->objects[OURS], position);
	id_list sets = { 0 };

	for (uint32_t i = 0; i < old.count; i++)
		if (old.items[i].kind == STEP_REF && old.items[i].ref != removed)
			ARRAY_PUSH(draft->arena, sets, old.items[i].ref);
	if (added != NONE)
		ARRAY_PUSH(draft->arena, sets, added);
	draft_set(editor, links->objects[OURS], position,
	          attribute == Attr_HasPropertySets && sets.count ? draft_list(draft, sets)
	                                                          : draft_reference(added));
}

void collection_links_remove(struct collection_links *links, struct editor editor, step_id ours)
{
	if (ours == NONE)
		return;
	enum ifc_attribute attribute = linking_attribute(links, OURS, ours);

	draft_offer(links->draft, ours);
	if (attribute != IFC_NO_ATTRIBUTE)
		edit_attribute(links, editor, attribute, ours, NONE);
	ARRAY_PUSH(links->draft->arena, links->removed, ours);
	if (editor.cause != NONE)
		links->cause = editor.cause;
}

static void relate(struct collection_links *links, struct editor editor, step_id set, enum side side,
                   step_id like)
{
	struct draft *draft = links->draft;
	step_id relationship = draft_copy(editor, side, like, set + 1);

	draft_set(editor, relationship, draft_position(draft, relationship, Attr_RelatingPropertyDefinition),
	          draft_reference(set));
	draft_join(editor, relationship, links->objects[OURS]);
}

void collection_links_add(struct collection_links *links, struct editor editor, step_id id, enum side side,
                          step_id like)
{
	enum ifc_attribute attribute = linking_attribute(links, side, like);

	if (attribute != IFC_NO_ATTRIBUTE)
		edit_attribute(links, editor, attribute, NONE, id);
	else
		relate(links, editor, id, side, linking_relationship(links, side, like));
}

void collection_links_import(struct collection_links *links, struct editor editor, step_id theirs)
{
	step_id relationship = linking_relationship(links, THEIRS, theirs);

	if (sets_of(links->draft->models[THEIRS], relationship).count == 1)
		draft_attach(editor, links->objects[OURS], THEIRS, relationship);
	else if (theirs != NONE)
		collection_links_add(links, editor, draft_import(editor, theirs), THEIRS, theirs);
}

/* One relationship may link several sets; those of them that stay each get one of their own. */
void collection_links_finish(struct collection_links *links)
{
	const struct model *model = links->draft->models[OURS];
	struct step_ids attachments = model_attachments(model, links->objects[OURS]);
	struct step_ids removed = { links->removed.items, links->removed.count };

	struct editor editor = { links->draft, links->cause };

	for (size_t i = 0; removed.count && i < attachments.count; i++) {
		struct step_ids sets = sets_of(model, attachments.items[i]);
		bool loses = false;

		ARRAY_EACH (set, sets)
			loses |= contains(removed, *set);
		if (!loses)
			continue;
		draft_leave(editor, attachments.items[i], links->objects[OURS]);
		ARRAY_EACH (set, sets)
			if (*set != NONE && !contains(removed, *set))
				relate(links, editor, *set, OURS, attachments.items[i]);
	}
}
