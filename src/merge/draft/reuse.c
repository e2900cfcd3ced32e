/*
 * Turning references to imports into references to equal instances that ours already has.
 *
 * Sharing means nothing to the model but something to editors, so an equal instance is used only where it
 * takes nothing from another object: it lay under the value that is being replaced, ours does not use it, or
 * theirs shares the instance too. A definition is one thing, unless theirs has two that are equal.
 */
#include "match/definition_kinds.h"
#include "merge/draft/draft.h"

/* What belongs to one owner, or may be edited in place by the merge. */
static bool is_private(const struct model *model, step_id id)
{
	return model->traits[model_class(model, id)].rooted || model_is(model, id, IfcObjectPlacement) ||
	       model_is(model, id, IfcRepresentation) || model_is(model, id, IfcProductRepresentation);
}

/* The schema allows one application of each identifier, whatever its version. */
static struct digest equal_key(struct draft *draft, enum side side, step_id id)
{
	if (model_class(draft->models[side], id) != IfcApplication)
		return draft->origins->views[side]->digests->of[id];
	struct step_value identifier =
	        model_get(draft->arena, draft->models[side], id, Attr_ApplicationIdentifier);

	return identifier.kind == STEP_STRING ? step_scalar_digest(&identifier)
	                                      : digest_of_number(IfcApplication);
}

/* The instance of theirs that `id` is an unedited import of, if an equal instance could stand for it; else
 * NONE. */
static step_id replaceable(const struct draft *draft, step_id id)
{
	const struct model *theirs = draft->models[THEIRS];
	const struct sheet *sheet = id != NONE && draft_is_new(draft, id) ? draft->sheets[id] : NULL;

	if (!sheet || sheet->side != THEIRS || sheet->opened)
		return NONE;
	enum role role = model_role(theirs, sheet->origin);

	if ((role != ROLE_VALUE && role != ROLE_HISTORY) ||
	    (is_private(theirs, sheet->origin) && !draft_has(draft, id, DRAFT_HELD)))
		return NONE;
	return sheet->origin;
}

static bool is_shared(const struct model *model, step_id id)
{
	return model->uses[id] != 1 || model_role(model, id) == ROLE_HISTORY;
}

/* Finds ours' equals of the imports, by key; of several, an unused one, or else the first. */
static struct table find_equals(struct draft *draft)
{
	const struct model *ours = draft->models[OURS];
	struct table wanted = { .arena = draft->arena }, equals = { .arena = draft->arena };

	ARRAY_EACH (id, draft->touched) {
		step_id origin = replaceable(draft, *id);

		if (origin != NONE)
			table_set(&wanted, equal_key(draft, THEIRS, origin), 1);
	}
	for (step_id id = 0; wanted.count && id < ours->file->count; id++) {
		struct digest key = equal_key(draft, OURS, id);

		if (table_get(&wanted, key) == NONE || draft->sheets[id])
			continue;
		if (ours->uses[id] == 0)
			table_set(&equals, key, id);
		else
			table_intern(&equals, key, id);
	}
	return equals;
}

static bool is_definition(const struct model *model, step_id id)
{
	const struct definition_kind *kind = definition_kind_of(model, id);

	return kind && kind->class != IfcRelationship &&
	       (kind->evidence == SHARED_AT_ALL || kind->class == IFC_NO_CLASS);
}

/* By digest: how many equals theirs has of each import that is a definition and has an equal in ours. */
static struct table count_copies(struct draft *draft, const struct table *equals)
{
	const struct view *theirs = draft->origins->views[THEIRS];
	struct table counts = { .arena = draft->arena };

	ARRAY_EACH (id, draft->touched) {
		step_id origin = replaceable(draft, *id);

		if (origin != NONE && is_definition(theirs->model, origin) &&
		    table_get(equals, theirs->digests->of[origin]) != NONE)
			table_set(&counts, theirs->digests->of[origin], 0);
	}
	for (step_id id = 0; counts.count && id < theirs->model->file->count; id++)
		if (table_get(&counts, theirs->digests->of[id]) != NONE)
			table_set(&counts, theirs->digests->of[id],
			          table_get(&counts, theirs->digests->of[id]) + 1);
	return counts;
}

static step_id equal_of(struct draft *draft, const struct table *equals, const struct table *copies,
                        step_id id)
{
	step_id origin = replaceable(draft, id);

	if (origin == NONE)
		return NONE;
	struct digest key = equal_key(draft, THEIRS, origin);
	step_id equal = table_get(&draft->offered, key);

	if (equal != NONE && !draft->sheets[equal])
		return equal;
	equal = table_get(equals, key);
	if (table_get(copies, key) == 1 &&
	    definition_kind_of(draft->models[THEIRS], origin)->evidence == SHARED_AT_ALL)
		return equal;
	if (table_get(copies, key) != NONE && table_get(copies, key) > 1 &&
	    !is_shared(draft->models[THEIRS], origin))
		return NONE;
	if (equal == NONE || is_shared(draft->models[THEIRS], origin) ||
	    draft->models[OURS]->uses[equal] == 0)
		return equal;
	return NONE;
}

static bool is_in_set(const struct draft *draft, step_id id, const struct link *link)
{
	struct schema_attributes attributes =
	        schema_attributes(draft->models[OURS]->family, draft_class(draft, id));

	return (size_t)link->position < attributes.count &&
	       attributes.items[link->position].aggregate != SCHEMA_SCALAR &&
	       link->position != draft_subject_position(draft, id);
}

static struct digest member_key(step_id id, const struct link *link, step_id member)
{
	return digest_sum(table_key((uint64_t)id << 32 | member),
	                  (struct digest){ (uint64_t)link->position, 0 });
}

/* `members` says which instance each member of an aggregate has been so far. */
static bool repeats_member(const struct draft *draft, struct table *members, step_id id,
                           const struct link *link, step_id equal)
{
	return is_in_set(draft, id, link) &&
	       table_intern(members, member_key(id, link, equal), *link->target) != *link->target;
}

/* An instance that may have only one owner can stay with the one that it has. */
static bool had_it(const struct draft *draft, step_id owner, step_id id)
{
	struct step_ids refs = draft_is_new(draft, owner) ? (struct step_ids){ 0 }
	                                                  : step_refs(draft->models[OURS]->file, owner);

	ARRAY_EACH (ref, refs)
		if (*ref == id)
			return true;
	return false;
}

void draft_reuse_equals(struct draft *draft)
{
	struct table equals = find_equals(draft), members = { draft->arena };
	link_list links = { 0 };

	if (equals.count == 0)
		return;
	struct table copies = count_copies(draft, &equals);

	ARRAY_EACH (id, draft->touched) {
		step_id equal =
		        draft_has(draft, *id, DRAFT_HELD) ? equal_of(draft, &equals, &copies, *id) : NONE;

		if (equal != NONE) {
			draft->flags[*id] &= ~DRAFT_HELD;
			draft->flags[equal] |= DRAFT_HELD;
		}
		draft_links(&links, draft, *id);
		ARRAY_EACH (link, links)
			if (is_in_set(draft, *id, link))
				table_set(&members, member_key(*id, link, *link->target), *link->target);
		ARRAY_EACH (link, links) {
			if (link->position == draft_subject_position(draft, *id))
				continue;
			equal = equal_of(draft, &equals, &copies, *link->target);
			/* Two equal members of a set must stay two instances. */
			if (equal != NONE &&
			    (!draft_is_bounded(draft, *id, link) || had_it(draft, *id, equal)) &&
			    !repeats_member(draft, &members, *id, link, equal))
				*link->target = equal;
		}
	}
}
