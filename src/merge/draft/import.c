/* Bringing instances into a draft. A queue takes the place of recursion, so chains may be of any depth. */
#include "merge/draft/draft.h"

#include "model/roles.h"

static step_id id_for(struct origins *origins, struct origin origin)
{
	step_id next = origins->first + (step_id)origins->list.count, id;

	if (origin.kind == ORIGIN_THEIRS && origin.salt == 0) {
		if (!origins->imports[origin.id])
			origins->imports[origin.id] = next;
		id = origins->imports[origin.id];
	} else {
		struct digest key = table_key((uint64_t)origin.salt << 32 | origin.id);

		key.low += origin.kind;
		id = table_intern(&origins->copies, key, next);
	}
	if (id == next)
		ARRAY_PUSH(origins->arena, origins->list, origin);
	return id;
}

step_id draft_copy(struct editor editor, enum side side, step_id origin, uint32_t salt)
{
	struct draft *draft = editor.draft;
	step_id id = id_for(draft->origins,
	                    (struct origin){ side == OURS ? ORIGIN_OURS : ORIGIN_THEIRS, origin, salt });

	if (id < draft->capacity && draft->sheets[id]) {
		draft_blame(editor, id);
		return id;
	}
	draft_add_sheet(editor, id, side, origin);
	ARRAY_PUSH(draft->arena, draft->pending, id);
	draft->relinked = true;
	return id;
}

step_id draft_create(struct editor editor, enum ifc_class class, struct step_value values, uint32_t part,
                     uint32_t salt)
{
	step_id id = id_for(editor.draft->origins, (struct origin){ ORIGIN_CREATED, part, salt });
	struct opened *opened = ARENA_NEW(editor.draft->arena, struct opened);

	*opened = (struct opened){ .values = values, .class = class };
	draft_add_sheet(editor, id, OURS, NONE)->opened = opened;
	editor.draft->relinked = true;
	return id;
}

void draft_pair(struct draft *draft, step_id theirs, step_id id)
{
	table_set(&draft->pairs, table_key(theirs), id);
}

step_id draft_import(struct editor editor, step_id theirs)
{
	if (theirs == NONE)
		return NONE;
	step_id id = table_get(&editor.draft->pairs, table_key(theirs));

	if (id != NONE || editor.draft->counterpart(editor, theirs, &id))
		return id;
	return draft_copy(editor, THEIRS, theirs, 0);
}

struct step_value draft_adopt(struct editor editor, enum side side, const struct step_value *value)
{
	struct step_value adopted = *value;

	if (value->kind == STEP_REF && side == THEIRS)
		adopted.ref = draft_import(editor, value->ref);
	if (value->count) {
		adopted.items = ARENA_ARRAY(editor.draft->arena, struct step_value, value->count);
		for (uint32_t i = 0; i < value->count; i++)
			adopted.items[i] = draft_adopt(editor, side, &value->items[i]);
	}
	return adopted;
}

static bool has_subject_list(const struct model *model, step_id id)
{
	const struct schema_attribute *attribute =
	        model_attribute(model, id, model_subject_position(model, id));

	return attribute && attribute->aggregate != SCHEMA_SCALAR;
}

step_id draft_share(struct editor editor, step_id owner, const struct link *link)
{
	bool exclusive = *link->target != NONE && draft_role(editor.draft, *link->target) == ROLE_VALUE &&
	                 view_node_of(editor.draft->origins->views[OURS], *link->target) == NONE &&
	                 draft_is_bounded(editor.draft, owner, link);

	return exclusive ? draft_copy(editor, OURS, *link->target, owner) : *link->target;
}

void draft_expand(struct editor editor, step_id id)
{
	struct draft *draft = editor.draft;
	struct sheet *sheet = draft->sheets[id];

	if (sheet->refs || sheet->opened)
		return;
	const struct model *model = draft->models[sheet->side];
	struct step_ids refs = step_refs(model->file, sheet->origin);
	const uint8_t *positions = model->file->ref_positions + model->file->first_ref[sheet->origin];
	int subject = model_subject_position(model, sheet->origin);
	bool has_subjects = false;

	sheet->refs = ARENA_ARRAY(draft->arena, step_id, refs.count ? refs.count : 1);
	for (size_t i = 0; i < refs.count; i++) {
		sheet->refs[i] = refs.items[i];
		if (positions[i] == subject)
			has_subjects |= refs.items[i] != NONE;
		else if (sheet->side == THEIRS)
			sheet->refs[i] = draft_import(editor, refs.items[i]);
		else
			sheet->refs[i] =
			        draft_share(editor, id, &(struct link){ sheet->refs + i, positions[i] });
	}
	/* Subjects attach themselves, so that a layer does not bring along everything that is on it. */
	if (has_subjects)
		draft_set(editor, id, subject,
		          has_subject_list(model, sheet->origin) ? draft_list(draft, (id_list){ 0 })
		                                                 : draft_reference(NONE));
	/* An object's attachments are facets, each with a decision of its own. */
	if (!draft_is_new(draft, id) || draft_has(draft, id, DRAFT_BARE) ||
	    model_role(model, sheet->origin) == ROLE_OBJECT)
		return;
	struct step_ids attachments = model_attachments(model, sheet->origin);

	ARRAY_EACH (attachment, attachments)
		draft_attach(editor, id, sheet->side, *attachment);
}

void draft_expand_all(struct draft *draft)
{
	for (size_t i = 0; i < draft->pending.count; i++)
		draft_expand(draft_editor_of(draft, draft->pending.items[i]), draft->pending.items[i]);
	draft->pending.count = 0;
}

/*
 * Whether others may join the subjects. A property set or a material usage that one object has to itself is
 * its own, however like another's it is, and editors change it in place.
 */
static bool is_open_to_others(const struct model *model, step_id attachment)
{
	enum role relating = model_role(model, model_relating(model, attachment));

	return has_subject_list(model, attachment) &&
	       (relating == ROLE_OBJECT || relating == ROLE_RESOURCE ||
	        model_subjects(model, attachment).count > 1 ||
	        !(model_class(model, attachment) == IfcRelDefinesByProperties ||
	          model_class(model, attachment) == IfcRelAssociatesMaterial));
}

static struct digest named_digest(const struct view *view, step_id id)
{
	return digest_chain(view->digests->of[id], digest_of_text(model_guid(view->model, id)));
}

/* An alignment nests its layouts in one list and its referents in another, and those must stay apart. */
static bool is_one_of_several_lists(const struct model *model, step_id relationship)
{
	struct step_ids siblings = model_relationships_from(model, model_relating(model, relationship));

	if (model_attribute(model, relationship, model_subject_position(model, relationship))->aggregate !=
	    SCHEMA_LIST)
		return false;
	ARRAY_EACH (sibling, siblings)
		if (*sibling != relationship &&
		    model_class(model, *sibling) == model_class(model, relationship))
			return true;
	return false;
}

/* Ours' relationship that says the same of its subjects; of several, the one with the same GlobalId. */
static step_id equal_group(struct draft *draft, step_id theirs)
{
	const struct model *ours = draft->models[OURS];
	struct view *const *views = draft->origins->views;

	if (!draft->groups) {
		draft->groups = ARENA_NEW(draft->arena, struct table);
		draft->groups->arena = draft->arena;
		for (step_id id = 0; id < ours->file->count; id++)
			if (ours->traits[model_class(ours, id)].subject >= 0 && has_subject_list(ours, id)) {
				if (is_open_to_others(ours, id))
					table_intern(draft->groups, views[OURS]->digests->of[id], id);
				table_intern(draft->groups, named_digest(views[OURS], id), id);
			}
	}
	step_id group = table_get(draft->groups, named_digest(views[THEIRS], theirs));

	if (group == NONE && !is_one_of_several_lists(draft->models[THEIRS], theirs))
		group = table_get(draft->groups, views[THEIRS]->digests->of[theirs]);

	return group != NONE && draft->sheets[group] && draft->sheets[group]->side != OURS ? NONE : group;
}

/* The relationship that the relating object has, where the schema allows it no second one of the class. */
static step_id only_group(struct editor editor, step_id theirs)
{
	struct draft *draft = editor.draft;
	const struct model *model = draft->models[THEIRS];
	uint32_t class = model_class(model, theirs);
	step_id relating = model_relating(model, theirs);

	if (model_role(model, relating) != ROLE_OBJECT ||
	    !roles_is_bounded(model->family, class, model->traits[class].relating,
	                      model_class(model, relating)))
		return NONE;
	relating = draft_import(editor, relating);
	if (draft_is_new(draft, relating))
		return NONE;
	struct step_ids relationships = model_relationships_from(draft->models[OURS], relating);

	ARRAY_EACH (relationship, relationships)
		if (model_class(draft->models[OURS], *relationship) == class)
			return *relationship;
	return NONE;
}

static step_id group_for(struct editor editor, step_id theirs)
{
	struct draft *draft = editor.draft;
	step_id group = table_get(&draft->pairs, table_key(theirs));

	if (group != NONE)
		return group;
	if (model_role(draft->models[THEIRS], theirs) != ROLE_RESOURCE &&
	    is_open_to_others(draft->models[THEIRS], theirs))
		group = equal_group(draft, theirs);
	if (group == NONE)
		group = only_group(editor, theirs);
	if (group == NONE)
		group = draft_import(editor, theirs);
	draft_pair(draft, theirs, group);
	return group;
}

void draft_attach(struct editor editor, step_id subject, enum side side, step_id attachment)
{
	const struct model *model = editor.draft->models[side];
	step_id target;

	if (has_subject_list(model, attachment)) {
		target = side == OURS ? attachment : group_for(editor, attachment);
	} else {
		/* The import is what other relationships refer to; a second subject needs a copy. */
		target = draft_copy(editor, side, attachment, side == OURS ? subject : 0);
		const struct opened *opened = editor.draft->sheets[target]->opened;

		if (opened && opened->joined.count && opened->joined.items[0] != subject)
			target = draft_copy(editor, side, attachment, subject + 1);
	}
	draft_join(editor, target, subject);
}

void draft_offer(struct draft *draft, step_id ours)
{
	const struct view *view = draft->origins->views[OURS];
	id_list stack = { 0 };

	if (draft_is_new(draft, ours))
		return;
	ARRAY_PUSH(draft->arena, stack, ours);
	while (stack.count) {
		step_id id = stack.items[--stack.count];
		struct step_ids refs = step_refs(view->model->file, id);

		if (table_get(&draft->offered, view->digests->of[id]) != NONE)
			continue;
		table_set(&draft->offered, view->digests->of[id], id);
		ARRAY_EACH (ref, refs)
			if (*ref != NONE && model_role(view->model, *ref) == ROLE_VALUE &&
			    view_node_of(view, *ref) == NONE && view_placement_owner(view, *ref) == NONE)
				ARRAY_PUSH(draft->arena, stack, *ref);
	}
}
