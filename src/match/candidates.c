/*
 * Finding the values of the base that may be edited definitions, and what their users have in their place. A
 * first walk goes where digests differ. A second goes down to the candidates from all their users, changed or
 * not.
 */
#include "match/candidates.h"

#include "compare/judge.h"
#include "match/lockstep.h"

struct walk {
	struct search *search;
	size_t view;
	/* For the second walk: the instances of the base from which a way leads down to a candidate. */
	struct table above;
	id_list roots; /* the nodes among those */
};

static struct candidate *find_candidate(const struct search *search, step_id base)
{
	uint32_t index = table_get(&search->candidate_of, table_key(base));

	return index == NONE ? NULL : &search->candidates.items[index];
}

static void add_candidate(struct search *search, step_id base, bool may_be_shared)
{
	uint32_t next = (uint32_t)search->candidates.count;

	if (table_intern(&search->candidate_of, table_key(base), next) == next)
		ARRAY_PUSH(search->arena, search->candidates,
		           (struct candidate){ base, definition_kind_of(search_model(search, 0), base),
		                               .owners = { NONE, NONE, NONE } });
	find_candidate(search, base)->may_be_shared |= may_be_shared;
}

static bool has_shape_aspects(const struct search *search)
{
	for (size_t view = 0; view < search->count; view++)
		if (search_model(search, view)->traits[IfcShapeAspect].role == ROLE_ATTACHMENT)
			return true;
	return false;
}

/* Spares the second walk for all the changed geometry that no sponsor can use. */
static bool may_be_sponsored(const struct search *search, const struct definition_kind *kind,
                             const struct meeting *meeting)
{
	if (kind->sponsor == IfcShapeAspect)
		return search->count > 2 && has_shape_aspects(search);
	return kind->evidence != SHARED_WITH_SPONSOR || kind->sponsor == IfcControl ||
	       model_is(search_model(search, 0), meeting->roots[OLD], kind->sponsor);
}

static bool is_recaptioned(const struct walk *walk, const struct meeting *meeting)
{
	struct search *search = walk->search;

	arena_clear(search->scratch);
	return judge_is_recaptioned(search->scratch, search_model(search, 0), meeting->ids[OLD],
	                            search_model(search, walk->view), meeting->ids[NEW]);
}

static bool meet_where_edited(void *context, const struct meeting *meeting)
{
	const struct walk *walk = context;
	struct search *search = walk->search;
	const struct model *base = search_model(search, 0);
	step_id old = meeting->ids[OLD];

	if (digest_equal(search_digest(search, 0, old), search_digest(search, walk->view, meeting->ids[NEW])))
		return false;
	const struct definition_kind *kind = definition_kind_of(base, old);

	if (kind != definition_kind_of(search_model(search, walk->view), meeting->ids[NEW]))
		kind = NULL;
	if (kind && kind->class == IfcRelationship) {
		const struct schema_attribute *related =
		        model_attribute(base, old, model_subject_position(base, old));

		/* All else in a relationship is told by its subjects, and so is the name of one that has room
		 * for one only. */
		if (related && related->aggregate != SCHEMA_SCALAR && is_recaptioned(walk, meeting))
			add_candidate(search, old, true);
	} else if (kind && may_be_sponsored(search, kind, meeting)) {
		add_candidate(
		        search, old,
		        meeting->is_shared || kind->is_owned || kind->class == IfcVertex ||
		                (kind->class == IfcPropertySetDefinition && is_recaptioned(walk, meeting)));
	}
	return definition_may_lie_under(base, old, meeting->roots[OLD]);
}

static void note_meeting(const struct walk *walk, struct candidate *candidate, const struct meeting *meeting)
{
	struct search *search = walk->search;
	struct table *claims = &search->versions[walk->view].claims;
	step_id new = meeting->ids[NEW];
	uint32_t claim = table_get(claims, table_key(new));
	id_list *met = &candidate->met[walk->view];

	if (claim != candidate->base && (met->count == 0 || met->items[met->count - 1] != new))
		ARRAY_PUSH(search->arena, *met, new);
	table_set(claims, table_key(new),
	          claim == NONE || claim == candidate->base ? candidate->base : AMBIGUOUS);
	candidate->is_vouched[walk->view] |= meeting->is_vouched;
	candidate->may_be_shared |= meeting->is_shared;
}

static bool meet_above_candidates(void *context, const struct meeting *meeting)
{
	const struct walk *walk = context;
	struct candidate *candidate = find_candidate(walk->search, meeting->ids[OLD]);

	if (candidate &&
	    candidate->kind == definition_kind_of(search_model(walk->search, walk->view), meeting->ids[NEW]))
		note_meeting(walk, candidate, meeting);
	return table_get(&walk->above, table_key(meeting->ids[OLD])) != NONE;
}

/* What an object of another type has in a definition's place says nothing of what became of that. */
static bool keeps_its_type(const struct match *match, uint32_t old, uint32_t new)
{
	uint32_t type = view_relating_by(match->views[OLD], old, IfcRelDefinesByType);

	return type == NONE ||
	       match->partners[OLD][type] == view_relating_by(match->views[NEW], new, IfcRelDefinesByType);
}

static void walk_from(struct lockstep *lockstep, const struct match *match, uint32_t old)
{
	uint32_t new = match->partners[OLD][old];

	if (new != NONE && keeps_its_type(match, old, new))
		lockstep_walk(lockstep, match->views[OLD]->nodes.items[old].instance,
		              match->views[NEW]->nodes.items[new].instance);
}

static struct lockstep lockstep_for(struct walk *walk, bool (*meet)(void *, const struct meeting *))
{
	const struct version_index *versions = walk->search->versions;
	struct arena *arena = arena_new(walk->search->arena);

	return (struct lockstep){
		arena, { versions[0].view, versions[walk->view].view }, meet, walk, { arena }
	};
}

/* A definition that nothing uses, on one side or the other, has no users to lead to it. */
static void add_unused(struct search *search, size_t view)
{
	const struct match *match = search->versions[view].match;

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t i = 0; i < match->views[side]->nodes.count; i++) {
			const struct node *node = &match->views[side]->nodes.items[i];
			uint32_t partner = match->partners[side][i];
			struct digest key;

			if (node->kind != NODE_LOOSE ||
			    (partner != NONE &&
			     digest_equal(node->summary, match->views[!side]->nodes.items[partner].summary)))
				continue;
			const struct model *model = match->views[side]->model;
			step_id id = model_role(model, node->instance) == ROLE_RELATIONSHIP
			                     ? model_relating(model, node->instance)
			                     : node->instance;
			const struct definition_kind *kind = definition_kind_of(model, id);

			if (!kind || kind->evidence == SHARED_WITH_SPONSOR ||
			    kind->class == IfcRelationship ||
			    !catalogue_key(&key, search, side == OLD ? 0 : view, id))
				continue;
			id_list namesakes = catalogue_by_key(search, 0, kind, key);

			if (namesakes.count == 1)
				add_candidate(search, namesakes.items[0], true);
		}
}

static bool may_be_revived(struct search *search, size_t view, step_id id, const struct definition_kind *kind)
{
	struct digest key;

	return kind && kind->class != IfcRelationship &&
	       (kind->evidence == SHARED_AT_ALL || kind->class == IfcProfileDef ||
	        (kind->class == IFC_NO_CLASS && catalogue_key(&key, search, view, id)));
}

static void add_if_deleted(struct search *search, size_t view, step_id id)
{
	const struct definition_kind *kind = definition_kind_of(search_model(search, view), id);

	if (!may_be_revived(search, view, id, kind))
		return;
	id_list equals = catalogue_by_digest(search, 0, kind, search_digest(search, view, id));

	if (equals.count == 1 &&
	    !catalogue_by_digest(search, search->count - view, kind, search_digest(search, view, id)).count)
		add_candidate(search, equals.items[0], true);
}

/* Of three views, one may use anew what the other has deleted. This looks under the nodes that it has
 * changed. */
static void add_deleted(struct search *search, size_t index)
{
	const struct view *view = search->versions[index].view, *base = search->versions[0].view;
	const uint32_t *partners = search->versions[index].match->partners[NEW];
	struct table visited = { search->arena };
	id_list stack = { 0 };

	for (uint32_t i = 0; i < view->nodes.count; i++)
		if (partners[i] == NONE ||
		    !digest_equal(view->nodes.items[i].summary, base->nodes.items[partners[i]].summary))
			ARRAY_PUSH(search->arena, stack, view->nodes.items[i].instance);
	while (stack.count) {
		step_id id = stack.items[--stack.count];
		struct step_ids attachments = model_attachments(view->model, id),
		                refs = step_refs(view->model->file, id);

		add_if_deleted(search, index, id);
		for (size_t i = 0; i < refs.count + attachments.count; i++) {
			step_id next = i < refs.count ? refs.items[i] : attachments.items[i - refs.count];
			uint32_t order = (uint32_t)visited.count;

			if (next != NONE && view_node_of(view, next) == NONE &&
			    definition_may_be_named_under(view->model, next) &&
			    table_intern(&visited, table_key(next), order) == order)
				ARRAY_PUSH(search->arena, stack, next);
		}
	}
}

static void find_edited(struct search *search, size_t view)
{
	const struct match *match = search->versions[view].match;
	struct walk walk = { search, view };
	struct lockstep lockstep = lockstep_for(&walk, meet_where_edited);

	for (uint32_t old = 0; old < match->views[OLD]->nodes.count; old++) {
		uint32_t new = match->partners[OLD][old];

		if (new != NONE && !digest_equal(match->views[OLD]->nodes.items[old].summary,
		                                 match->views[NEW]->nodes.items[new].summary))
			walk_from(&lockstep, match, old);
	}
	arena_free(lockstep.arena);
	add_unused(search, view);
	if (search->count > 2)
		add_deleted(search, view);
}

/* A relationship's node has no facet for its relating end, so a value there needs a node of its own. */
static void add_relating_ends(struct search *search)
{
	const struct model *base = search_model(search, 0);

	for (size_t i = 0; i < search->candidates.count; i++) {
		step_id relating = model_relating(base, search->candidates.items[i].base);

		if (relating == NONE || !definition_kind_of(base, relating))
			continue;
		add_candidate(search, relating, true);
		find_candidate(search, relating)->is_relating_end = true;
	}
}

static bool mark_above(void *context, step_id user)
{
	struct walk *walk = context;
	uint32_t node = view_node_of(walk->search->versions[0].view, user);

	table_set(&walk->above, table_key(user), 1);
	if (node != NONE)
		ARRAY_PUSH(walk->search->arena, walk->roots, node);
	return node == NONE && !model_is(search_model(walk->search, 0), user, IfcObjectPlacement);
}

void candidates_find(struct search *search)
{
	struct walk walk = { search, .above = { search->arena } };
	id_list wanted = { 0 };

	for (size_t view = 1; view < search->count; view++)
		find_edited(search, view);
	add_relating_ends(search);
	/* With a third view, it may be that one which shares the value. */
	ARRAY_EACH (candidate, search->candidates)
		if (candidate->may_be_shared || search->count > 2)
			ARRAY_PUSH(search->arena, wanted, candidate->base);
	if (wanted.count == 0)
		return;
	referrers_climb(search->versions[0].referrers, (struct step_ids){ wanted.items, wanted.count },
	                mark_above, &walk);
	for (walk.view = 1; walk.view < search->count; walk.view++) {
		struct lockstep lockstep = lockstep_for(&walk, meet_above_candidates);

		ARRAY_EACH (root, walk.roots)
			walk_from(&lockstep, search->versions[walk.view].match, *root);
		arena_free(lockstep.arena);
	}
}
