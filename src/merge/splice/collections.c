/*
 * Facets that are members of a collection: the properties of a set, the representations of a product shape,
 * the units of an assignment. A collection that the object has to itself is edited in place; a shared one is
 * copied.
 */
#include "merge/splice/collection_links.h"

#include "model/roles.h"

struct slot {
	enum side side;
	step_id member;   /* NONE once it is removed */
	step_id replaced; /* ours' member that had the place, or NONE */
	uint32_t dispute;
	const struct decision *merged; /* whose fields make the member, or NULL */
};

/* One collection as it is to be. A model that repeats a set's name has several under that name. */
struct bin {
	step_id collections[SIDES]; /* NONE where a side lacks it */
	ARRAY(struct slot) slots;
	bool changed, takes_header;
	const struct decision *merged_header; /* whose fields make all but the members, or NULL */
	uint32_t dispute;
};

/* The work on one collection name of one object. */
struct rebuild {
	struct splice *splice;
	struct draft *draft;
	struct collection_links *links;
	const struct entity *entity;
	const struct facet *sample; /* gives the kind and the group */
	ARRAY(struct bin) bins;
	struct table slot_of; /* by ours' collection and member */
};

static struct digest slot_key(step_id collection, step_id member)
{
	return table_key((uint64_t)collection << 32 | member);
}

static struct bin *find_bin(struct rebuild *rebuild, enum side side, step_id collection)
{
	ARRAY_EACH (bin, rebuild->bins)
		if (bin->collections[side] == collection)
			return bin;
	return NULL;
}

static struct bin *add_bin(struct rebuild *rebuild, step_id ours)
{
	const struct model *model = rebuild->draft->models[OURS];
	struct bin bin = { .collections = { NONE, ours, NONE }, .dispute = NONE };
	struct step_ids members = { 0 };

	if (ours != NONE)
		members = step_refs_at(model->file, ours, facets_member_position(model, ours));
	ARRAY_EACH (member, members) {
		if (table_intern(&rebuild->slot_of, slot_key(ours, *member), (uint32_t)bin.slots.count) ==
		    bin.slots.count)
			ARRAY_PUSH(rebuild->draft->arena, bin.slots,
			           (struct slot){ OURS, *member, NONE, NONE });
	}
	ARRAY_PUSH(rebuild->draft->arena, rebuild->bins, bin);
	return &rebuild->bins.items[rebuild->bins.count - 1];
}

/* Theirs' collection goes with ours' of the same GlobalId, or else with any that is still free. */
static void pair_collection(struct rebuild *rebuild, step_id theirs, bool by_guid)
{
	struct text guid = model_guid(rebuild->draft->models[THEIRS], theirs);

	if (find_bin(rebuild, THEIRS, theirs))
		return;
	ARRAY_EACH (bin, rebuild->bins) {
		if (bin->collections[THEIRS] == NONE &&
		    (!by_guid ||
		     text_equal(guid, model_guid(rebuild->draft->models[OURS], bin->collections[OURS])))) {
			bin->collections[THEIRS] = theirs;
			return;
		}
	}
	if (!by_guid)
		add_bin(rebuild, NONE)->collections[THEIRS] = theirs;
}

static void make_bins(struct rebuild *rebuild)
{
	ARRAY_EACH (facet, rebuild->entity->facets[OURS])
		for (size_t i = 0; facets_share_collection(facet, rebuild->sample) && i < facet->count; i++)
			if (!find_bin(rebuild, OURS, facet->items[i].holder))
				add_bin(rebuild, facet->items[i].holder);
	for (int by_guid = 1; by_guid >= 0; by_guid--)
		ARRAY_EACH (facet, rebuild->entity->facets[THEIRS])
			for (size_t i = 0;
			     facets_share_collection(facet, rebuild->sample) && i < facet->count; i++)
				pair_collection(rebuild, facet->items[i].holder, by_guid);
}

static struct bin *touch_bin(struct rebuild *rebuild, const struct decision *decision, enum side side,
                             step_id collection)
{
	struct bin *bin = find_bin(rebuild, side, collection);

	bin->changed = true;
	bin->takes_header |= decision_facet(decision)->form == FORM_COLLECTION;
	if (decision->dispute != NONE)
		bin->dispute = decision->dispute;
	return bin;
}

static void merge_facet(struct rebuild *rebuild, const struct decision *decision)
{
	const struct facet_value *ours = decision->facets[OURS]->items;
	struct bin *bin = touch_bin(rebuild, decision, OURS, ours->holder);

	if (decision_facet(decision)->form == FORM_COLLECTION)
		bin->merged_header = decision;
	else
		bin->slots.items[table_get(&rebuild->slot_of, slot_key(ours->holder, ours->value.ref))]
		        .merged = decision;
}

static void take_facet(struct rebuild *rebuild, const struct decision *decision)
{
	const struct facet *ours = decision->facets[OURS],
	                   *theirs = outcome_drops(&rebuild->splice->outcome, decision)
	                                     ? NULL
	                                     : decision->facets[THEIRS];
	bool is_member = decision_facet(decision)->form == FORM_MEMBER;
	struct bin *freed_bin = NULL;
	uint32_t freed = NONE;

	for (size_t i = 0; ours && i < ours->count; i++) {
		const struct facet_value *value = &ours->items[i];

		freed_bin = touch_bin(rebuild, decision, OURS, value->holder);
		if (!is_member)
			continue;
		freed = table_get(&rebuild->slot_of, slot_key(value->holder, value->value.ref));
		freed_bin->slots.items[freed] = (struct slot){ OURS, NONE, value->value.ref, NONE };
		if (value->value.ref != NONE)
			draft_offer(rebuild->draft, value->value.ref);
	}
	for (size_t i = 0; theirs && i < theirs->count; i++) {
		struct bin *bin = touch_bin(rebuild, decision, THEIRS, theirs->items[i].holder);
		struct slot slot = { THEIRS, theirs->items[i].value.ref, NONE, decision->dispute };

		if (is_member && bin == freed_bin) {
			slot.replaced = bin->slots.items[freed].replaced;
			bin->slots.items[freed] = slot;
			freed_bin = NULL;
		} else if (is_member) {
			ARRAY_PUSH(rebuild->draft->arena, bin->slots, slot);
		}
	}
}

/* A property that only this set has is edited in place, so that the change is one line. */
static bool is_edited_in_place(const struct rebuild *rebuild, const struct slot *slot)
{
	const struct model *ours = rebuild->draft->models[OURS], *theirs = rebuild->draft->models[THEIRS];

	return rebuild->sample->group && slot->replaced != NONE && ours->uses[slot->replaced] == 1 &&
	       model_role(ours, slot->replaced) == ROLE_VALUE &&
	       model_role(theirs, slot->member) == ROLE_VALUE &&
	       model_attachments(ours, slot->replaced).count == 0 &&
	       model_attachments(theirs, slot->member).count == 0;
}

static step_id member_for(struct rebuild *rebuild, struct editor editor, const struct bin *bin,
                          step_id collection, const struct slot *slot)
{
	struct draft *draft = rebuild->draft;
	const struct model *model = draft->models[slot->side];
	step_id source = bin->collections[slot->side];
	bool in_place = !draft_is_new(draft, collection);
	bool has_one_collection =
	        roles_is_bounded(model->family, model_class(model, source),
	                         facets_member_position(model, source), model_class(model, slot->member));

	struct field_splice how;

	if (slot->merged) {
		const struct field *fields = splice_fields_of(&how, rebuild->splice, slot->merged);

		return splice_field(&how, fields, in_place).ref;
	}
	if (slot->side == OURS)
		return has_one_collection && !in_place ? draft_copy(editor, OURS, slot->member, collection)
		                                       : slot->member;
	if (in_place && is_edited_in_place(rebuild, slot)) {
		draft_overwrite(editor, slot->replaced, slot->member);
		return slot->replaced;
	}
	if (has_one_collection && (model->uses[source] > 1 || model->uses[slot->member] > 1))
		return draft_copy(editor, THEIRS, slot->member, collection + 1);
	return draft_import(editor, slot->member);
}

static void fill(struct rebuild *rebuild, const struct bin *bin, step_id collection)
{
	struct draft *draft = rebuild->draft;
	id_list members = { 0 };
	bool same = !draft_is_new(draft, collection);

	ARRAY_EACH (slot, bin->slots) {
		struct editor editor =
		        splice_editor(rebuild->splice, slot->side == THEIRS ? slot->dispute : bin->dispute);
		step_id member =
		        slot->member == NONE ? NONE : member_for(rebuild, editor, bin, collection, slot);

		same &= member != NONE && member == (slot->side == OURS ? slot->member : slot->replaced);
		if (member != NONE)
			ARRAY_PUSH(draft->arena, members, member);
	}
	step_id origin;
	const struct model *model = draft_origin(&origin, draft, collection);

	if (!same)
		draft_set(splice_editor(rebuild->splice, bin->dispute), collection,
		          facets_member_position(model, origin), draft_list(draft, members));
}

/* All of ours' collection but its identity, its name and its members becomes as theirs has it. */
static void take_header(struct rebuild *rebuild, struct editor editor, const struct bin *bin)
{
	struct draft *draft = rebuild->draft;
	const struct model *ours = draft->models[OURS], *theirs = draft->models[THEIRS];
	step_id collection = bin->collections[OURS];
	struct schema_attributes attributes = schema_attributes(ours->family, model_class(ours, collection));
	struct step_ids old = model_attachments(ours, collection),
	                new = model_attachments(theirs, bin->collections[THEIRS]);

	for (size_t i = draft_is_rooted(draft, collection) ? 3 : 0; i < attributes.count; i++) {
		struct step_value value =
		        model_get(draft->arena, theirs, bin->collections[THEIRS], attributes.items[i].name);

		if ((int)i != facets_member_position(ours, collection))
			draft_set(editor, collection, (int)i, draft_adopt(editor, THEIRS, &value));
	}
	ARRAY_EACH (attachment, old) {
		draft_offer(draft, *attachment);
		draft_leave(editor, *attachment, collection);
	}
	ARRAY_EACH (attachment, new)
		draft_attach(editor, collection, THEIRS, *attachment);
}

static void merge_header(struct rebuild *rebuild, const struct bin *bin, step_id collection)
{
	struct field_splice how;
	const struct field *fields = splice_fields_of(&how, rebuild->splice, bin->merged_header);

	splice_field_into(&how, fields, collection);
}

/* Objects that shared a collection and get the same edit share its copy. */
static step_id copy_collection(struct rebuild *rebuild, struct editor editor, const struct bin *bin,
                               enum side side)
{
	struct view *const *views = rebuild->splice->plan->views;
	struct digest content = digest_of_number((uint64_t)side << 32 | bin->collections[side]);

	ARRAY_EACH (slot, bin->slots) {
		if (slot->member != NONE)
			content = digest_sum(content, views[slot->side]->digests->of[slot->member]);
		if (slot->merged)
			content = digest_sum(content, digest_chain(slot->merged->facets[THEIRS]->digest,
			                                           table_key(slot->merged->dispute)));
	}
	if (bin->merged_header)
		content = digest_sum(content, digest_chain(bin->merged_header->facets[THEIRS]->digest,
		                                           table_key(bin->merged_header->dispute)));
	content = digest_chain(content, digest_of_number(bin->collections[OURS]));
	step_id copy = table_get(&rebuild->splice->shared_collections, content);

	if (copy == NONE) {
		uint32_t salt = (uint32_t)(rebuild->entity - rebuild->splice->plan->entities.items) + 1;

		copy = draft_copy(editor, side, bin->collections[side], salt);
		if (bin->merged_header) {
			draft_mark(editor, copy, DRAFT_BARE);
			merge_header(rebuild, bin, copy);
		}
		fill(rebuild, bin, copy);
		table_set(&rebuild->splice->shared_collections, content, copy);
	}
	return copy;
}

/* A shape that theirs added to, and that now has just what theirs has, takes that order too. */
static void order_as_theirs(struct rebuild *rebuild, struct bin *bin)
{
	struct view *const *views = rebuild->splice->plan->views;
	step_id source = bin->collections[THEIRS];

	if (source == NONE || !model_is(views[THEIRS]->model, source, IfcProductRepresentation))
		return;
	struct step_ids members = model_refs(views[THEIRS]->model, source, Attr_Representations);
	struct slot *ordered = ARENA_ARRAY(rebuild->draft->arena, struct slot, bin->slots.count);
	size_t live = 0, count = 0;
	bool has_grown = false;

	ARRAY_EACH (slot, bin->slots) {
		live += slot->member != NONE;
		has_grown |= slot->side == THEIRS && slot->replaced == NONE;
	}
	for (size_t i = 0; has_grown && live == members.count && i < members.count; i++)
		ARRAY_EACH (slot, bin->slots)
			if (count == i && slot->member != NONE &&
			    digest_equal(views[slot->side]->digests->of[slot->member],
			                 digests_get(views[THEIRS]->digests, members.items[i])))
				ordered[count++] = *slot;
	if (count == 0 || count < live)
		return;
	bin->slots.items = ordered;
	bin->slots.count = count;
}

static void realise(struct rebuild *rebuild, const struct bin *bin)
{
	const struct model *theirs = rebuild->draft->models[THEIRS];
	step_id old = bin->collections[OURS], source = bin->collections[THEIRS];
	size_t members = 0, theirs_members = 0;

	ARRAY_EACH (slot, bin->slots)
		members += slot->member != NONE;
	if (source != NONE)
		theirs_members =
		        step_refs_at(theirs->file, source, facets_member_position(theirs, source)).count;

	struct editor editor = splice_editor(rebuild->splice, bin->dispute);

	if (old == rebuild->links->objects[OURS]) {
		/* The set is a node, and the one that is being edited. */
		fill(rebuild, bin, old);
		if (members == 0 && theirs_members > 0)
			draft_mark(editor, old, DRAFT_DEAD);
	} else if (members == 0 && (source == NONE || theirs_members > 0)) {
		collection_links_remove(rebuild->links, editor, old);
	} else if (old == NONE && members == theirs_members) {
		collection_links_import(rebuild->links, editor, source);
	} else if (old == NONE) {
		collection_links_add(rebuild->links, editor, copy_collection(rebuild, editor, bin, THEIRS),
		                     THEIRS, source);
	} else if (collection_links_is_private(rebuild->links, old)) {
		fill(rebuild, bin, old);
		if (bin->merged_header)
			merge_header(rebuild, bin, old);
		else if (bin->takes_header)
			take_header(rebuild, editor, bin);
	} else {
		step_id copy = copy_collection(
		        rebuild, editor, bin,
		        bin->takes_header && !bin->merged_header && source != NONE ? THEIRS : OURS);

		collection_links_remove(rebuild->links, editor, old);
		collection_links_add(rebuild->links, editor, copy, OURS, old);
	}
}

static void splice_whole_sets(struct splice *splice, struct collection_links *links,
                              const struct decision *decision)
{
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];

	struct field_splice how;
	const struct field *fields = splice_fields_of(&how, splice, decision);
	struct editor editor = how.editor;

	if (fields && ours) {
		step_id old = ours->items->value.ref;
		step_id set = splice_field(&how, fields, collection_links_is_private(links, old)).ref;

		if (set != old) {
			collection_links_remove(links, editor, old);
			collection_links_add(links, editor, set, OURS, old);
		}
		return;
	}
	for (size_t i = 0; ours && i < ours->count; i++)
		collection_links_remove(links, editor, ours->items[i].value.ref);
	for (size_t i = 0; theirs && i < theirs->count; i++)
		collection_links_import(links, editor, theirs->items[i].value.ref);
}

void splice_collections(struct splice *splice, const struct entity *entity, step_id id)
{
	struct draft *draft = splice->draft;
	struct decisions decisions = plan_decisions(splice->plan, entity);
	struct collection_links links = { draft,
		                          { NONE, id, plan_instance(splice->plan, entity, THEIRS) },
		                          .cause = NONE };
	bool *settled = ARENA_ARRAY(draft->arena, bool, decisions.count);

	for (size_t i = 0; i < decisions.count; i++)
		settled[i] = outcome_take(&splice->outcome, &decisions.items[i]) == CHOICE_OURS;
	for (size_t i = 0; i < decisions.count; i++) {
		const struct facet *sample = decision_facet(&decisions.items[i]);
		struct rebuild rebuild = { splice, draft,  &links,
			                   entity, sample, .slot_of = { .arena = draft->arena } };

		if (!settled[i] && sample->form == FORM_WHOLE_SET)
			splice_whole_sets(splice, &links, &decisions.items[i]);
		if (settled[i] || !facets_share_collection(sample, sample))
			continue;
		make_bins(&rebuild);
		for (size_t j = i; j < decisions.count; j++) {
			if (settled[j] ||
			    !facets_share_collection(decision_facet(&decisions.items[j]), sample))
				continue;
			if (outcome_take(&splice->outcome, &decisions.items[j]) == CHOICE_BOTH)
				merge_facet(&rebuild, &decisions.items[j]);
			else
				take_facet(&rebuild, &decisions.items[j]);
			settled[j] = true;
		}
		ARRAY_EACH (bin, rebuild.bins) {
			order_as_theirs(&rebuild, bin);
			if (bin->changed)
				realise(&rebuild, bin);
		}
	}
	collection_links_finish(&links);
}
