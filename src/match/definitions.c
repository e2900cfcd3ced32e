/* Deciding which candidates are definitions, and making nodes of them. */
#include "match/candidates.h"
#include "model/identity.h"

/* Who uses a candidate in one view. */
struct users {
	struct search *search;
	size_t view;
	const struct definition_kind *kind;
	/* Whether to look on above the other values that could be definitions, up to the nodes. */
	bool goes_to_nodes;
	size_t count;
	id_list nodes;
	/* How many of the users are sponsors, and the last of them. */
	size_t sponsor_count;
	step_id sponsor;
};

static bool visit_user(void *context, step_id id)
{
	struct users *users = context;
	const struct view *view = users->search->versions[users->view].view;
	uint32_t node = view_node_of(view, id);
	const struct definition_kind *kind = definition_kind_of(view->model, id);
	bool passes = !kind || users->goes_to_nodes || users->kind->evidence == SHARED_WITH_SPONSOR ||
	              kind->class == IfcRelationship || kind->class == IfcRepresentationItem;

	if (node != NONE && view->nodes.items[node].kind == NODE_LOOSE &&
	    model_role(view->model, id) == ROLE_RELATIONSHIP)
		return false;
	if (users->kind->sponsor != IFC_NO_CLASS && model_is(view->model, id, users->kind->sponsor))
		users->sponsor_count++, users->sponsor = id;
	if (node != NONE)
		ARRAY_PUSH(users->search->arena, users->nodes, node);
	if (node == NONE)
		node = view_placement_owner(view, id);
	if (node != NONE && view_placement(view, node) == id)
		ARRAY_PUSH(users->search->arena, users->nodes, node);
	users->count += node != NONE || !passes;
	return node == NONE && passes;
}

static struct users users_of(struct search *search, size_t view, const struct definition_kind *kind,
                             id_list ids, bool goes_to_nodes)
{
	struct users users = { search, view, kind, goes_to_nodes, .sponsor = NONE };

	referrers_climb(search->versions[view].referrers, (struct step_ids){ ids.items, ids.count },
	                visit_user, &users);
	return users;
}

static bool is_edited_in(const struct search *search, const struct candidate *candidate, size_t view)
{
	return candidate->copies[view].count &&
	       !digest_equal(search_digest(search, 0, candidate->base),
	                     search_digest(search, view, candidate->copies[view].items[0]));
}

static bool is_folded(struct search *search, size_t view)
{
	struct version_index *version = &search->versions[view];

	if (version->folding == FOLDING_UNKNOWN)
		version->folding = identity_is_folded(search->arena, version->view) ? FOLDED : UNFOLDED;
	return version->folding == FOLDED;
}

static const char *name_in(struct search *search, const struct candidate *candidate, size_t view)
{
	return identity_name(search->arena, search_model(search, view), candidate->copies[view].items[0]);
}

/* Whether every version that has edited it kept its GlobalId. */
static bool keeps_guid(const struct search *search, const struct candidate *candidate)
{
	struct text guid = model_guid(search_model(search, 0), candidate->base);

	for (size_t view = 1; view < search->count; view++)
		if (is_edited_in(search, candidate, view) &&
		    !text_equal(guid,
		                model_guid(search_model(search, view), candidate->copies[view].items[0])))
			return false;
	return guid.length > 0;
}

/* A property set is found by its name, so without an identity its new name would make all its properties new.
 */
static bool is_renamed_set(struct search *search, const struct candidate *candidate)
{
	for (size_t view = 1; view < search->count; view++)
		if (candidate->kind->class == IfcPropertySetDefinition &&
		    is_edited_in(search, candidate, view) &&
		    strcmp(name_in(search, candidate, 0), name_in(search, candidate, view)) != 0)
			return keeps_guid(search, candidate);
	return false;
}

static bool is_known_by_name(struct search *search, const struct candidate *candidate)
{
	struct digest key;

	return candidate->kind->class != IfcPropertySetDefinition &&
	       catalogue_key(&key, search, 0, candidate->base) &&
	       catalogue_by_key(search, 0, candidate->kind, key).count == 1;
}

/* An exporter may give a type a map for each size of its occurrences. Then none of them is the type's shape.
 */
static bool is_only_map_for_its_purpose(struct search *search, size_t index, step_id map, step_id type)
{
	const struct view *view = search->versions[index].view;
	struct step_ids maps = model_refs(view->model, type, Attr_RepresentationMaps);
	struct digest purpose, other;

	identity_key(&purpose, search->scratch, view, map);
	ARRAY_EACH (each, maps)
		if (*each != map && *each != NONE && identity_key(&other, search->scratch, view, *each) &&
		    digest_equal(purpose, other))
			return false;
	return true;
}

static bool is_sponsored(struct search *search, const struct candidate *candidate, const struct users *users)
{
	bool is_sponsored = false;

	for (size_t view = 0; view < search->count; view++) {
		/* A version that has it without users has deleted those and left it behind. That must clash
		 * with an edit, as it does for a plain value. */
		if (candidate->kind->evidence == SHARED_WITH_SPONSOR && candidate->copies[view].count &&
		    users[view].count == 0)
			return false;
		if (candidate->kind->class == IfcRepresentationMap && candidate->copies[view].count &&
		    (users[view].sponsor_count > 1 ||
		     !is_only_map_for_its_purpose(search, view, candidate->copies[view].items[0],
		                                  users[view].sponsor)))
			return false;
		/* A shape aspect counts only if it is new, since then the other side does not know that it
		 * points at the item. */
		is_sponsored |= users[view].sponsor_count >
		                (candidate->kind->sponsor == IfcShapeAspect ? users[0].sponsor_count : 0);
	}
	return is_sponsored;
}

/* A value with one user is told and merged as part of that user, unless a version has it without any. */
static bool is_shared(const struct search *search, const struct candidate *candidate,
                      const struct users *users)
{
	for (size_t view = 0; view < search->count; view++)
		if (candidate->copies[view].count &&
		    (users[view].count > 1 || (users[view].count == 0) != (users[0].count == 0)))
			return true;
	return candidate->kind->sponsor == IfcShapeAspect;
}

static bool is_shared_on_purpose(struct search *search, const struct candidate *candidate,
                                 const struct users *users)
{
	if (candidate->kind->evidence == SHARED_AT_ALL || is_sponsored(search, candidate, users))
		return true;
	if (candidate->kind->evidence == SHARED_WITH_SPONSOR)
		return false;
	if (is_known_by_name(search, candidate) || (keeps_guid(search, candidate) && users[0].count != 1))
		return true;
	for (size_t view = 0; view < search->count; view++)
		if (users[view].count > 1 && is_folded(search, view))
			return false;
	return true;
}

/* The node of view `to` that stands for a node of view `from`, if the base has it too; else NONE. */
static uint32_t counterpart(const struct search *search, size_t from, uint32_t node, size_t to)
{
	if (from != 0)
		node = search->versions[from].match->partners[NEW][node];
	return to == 0 || node == NONE ? node : search->versions[to].match->partners[OLD][node];
}

static struct table table_of(struct search *search, id_list nodes)
{
	struct table table = { search->arena };

	ARRAY_EACH (node, nodes)
		table_set(&table, table_key(*node), 1);
	return table;
}

/* The nodes that use the candidate in a view and did not in the base, each once. */
static id_list find_new_users(struct search *search, const struct candidate *candidate, size_t view)
{
	struct table old =
	        table_of(search, users_of(search, 0, candidate->kind, candidate->copies[0], true).nodes);
	struct users users = users_of(search, view, candidate->kind, candidate->copies[view], true);
	struct table seen = { search->arena };
	id_list added = { 0 };

	ARRAY_EACH (node, users.nodes)
		if (table_get(&old, table_key(counterpart(search, view, *node, 0))) == NONE &&
		    table_intern(&seen, table_key(*node), (uint32_t)added.count) == added.count)
			ARRAY_PUSH(search->arena, added, *node);
	return added;
}

/* Whether a version has folded the candidate and an equal value into one. The users of that value must not
 * get its edit. */
static bool is_joined(struct search *search, const struct candidate *candidate, const id_list *new_users)
{
	id_list equals =
	        catalogue_by_digest(search, 0, candidate->kind, search_digest(search, 0, candidate->base));

	if (equals.count < 2)
		return false;
	struct table users = table_of(search, users_of(search, 0, candidate->kind, equals, true).nodes);

	for (size_t view = 1; view < search->count; view++)
		ARRAY_EACH (node, new_users[view])
			if (table_get(&users, table_key(counterpart(search, view, *node, 0))) != NONE)
				return true;
	return false;
}

/* Whether a user has another set of that name in some version. The two must meet property by property. */
static bool has_namesake_set(struct search *search, const struct candidate *candidate, size_t view,
                             uint32_t node, const char *name)
{
	const struct model *model = search_model(search, view);
	step_id object = search->versions[view].view->nodes.items[node].instance;
	struct step_ids attachments = model_attachments(model, object);

	for (size_t i = 0; i <= attachments.count; i++) {
		struct step_ids sets =
		        i < attachments.count
		                ? model_refs(model, attachments.items[i], Attr_RelatingPropertyDefinition)
		                : model_refs(model, object, Attr_HasPropertySets);

		arena_clear(search->scratch);
		ARRAY_EACH (set, sets)
			if (*set != NONE &&
			    (candidate->copies[view].count == 0 ||
			     !digest_equal(search_digest(search, view, *set),
			                   search_digest(search, view, candidate->copies[view].items[0]))) &&
			    strcmp(identity_name(search->scratch, model, *set), name) == 0)
				return true;
	}
	return false;
}

static bool meets_namesake_set(struct search *search, const struct candidate *candidate,
                               const struct users *users)
{
	for (size_t from = 0; from < search->count; from++) {
		const char *name = candidate->copies[from].count ? name_in(search, candidate, from) : NULL;

		ARRAY_EACH (user, users[from].nodes)
			for (size_t to = 1; to < search->count; to++) {
				uint32_t node = counterpart(search, from, *user, to);

				if (to != from && node != NONE &&
				    has_namesake_set(search, candidate, to, node, name))
					return true;
			}
	}
	return false;
}

static bool is_defined(const struct search *search, step_id base)
{
	uint32_t index = table_get(&search->candidate_of, table_key(base));

	return index != NONE && search->candidates.items[index].is_defined;
}

/* Whether the relating end is one and the same node, or definition, in all versions. */
static bool keeps_relating_end(const struct search *search, const struct candidate *candidate)
{
	step_id base = model_relating(search_model(search, 0), candidate->base);
	uint32_t index = table_get(&search->candidate_of, table_key(base));

	if (view_node_of(search->versions[0].view, base) == NONE && !is_defined(search, base))
		return false;
	for (size_t view = 1; view < search->count; view++)
		ARRAY_EACH (copy, candidate->copies[view]) {
			step_id relating = model_relating(search_model(search, view), *copy);
			id_list ends = is_defined(search, base) ? search->candidates.items[index].copies[view]
			                                        : (id_list){ 0 };

			if (!digest_equal(search_digest(search, view, relating),
			                  ends.count ? search_digest(search, view, ends.items[0])
			                             : search_digest(search, 0, base)))
				return false;
		}
	return true;
}

static void note_new_uses(struct definitions *out, struct arena *arena, const struct search *search,
                          const struct candidate *candidate, const id_list *new_users)
{
	for (uint32_t view = 1; view < search->count; view++)
		for (uint32_t changer = 1; changer < search->count; changer++)
			if (changer != view && new_users[view].count &&
			    (is_edited_in(search, candidate, changer) ||
			     (candidate->is_defined && !candidate->copies[changer].count)))
				ARRAY_PUSH(arena, out->new_uses,
				           (struct new_use){ view, changer, candidate->base,
				                             candidate->copies[view].items[0],
				                             candidate->copies[changer].count
				                                     ? candidate->copies[changer].items[0]
				                                     : NONE,
				                             new_users[view].items[0],
				                             (uint32_t)new_users[view].count,
				                             candidate->is_defined });
}

/* Finds its copies in all the views. Returns false if that is in doubt, or if it needs no identity because no
 * version has edited or deleted it. */
static bool identify(struct search *search, struct candidate *candidate)
{
	const struct view *base = search->versions[0].view;
	uint32_t node = view_node_of(base, candidate->base);
	bool is_edited = candidate->is_relating_end;

	if (!candidate->may_be_shared || (node != NONE && base->nodes.items[node].copies.count > 1))
		return false;
	ARRAY_PUSH(search->arena, candidate->copies[0], candidate->base);
	for (size_t view = 1; view < search->count; view++) {
		if (!candidate_identify(search, candidate, view))
			return false;
		is_edited |= is_edited_in(search, candidate, view) ||
		             (search->count > 2 && !candidate->copies[view].count);
		ARRAY_EACH (copy, candidate->copies[view])
			if (table_get(&search->versions[view].defined, table_key(*copy)) != NONE)
				return false;
	}
	return is_edited;
}

static bool is_reframed_map(struct search *search, const struct candidate *candidate,
                            const struct users *users, const id_list *new_users)
{
	for (size_t view = 1; view < search->count && candidate->kind->class == IfcRepresentationMap; view++)
		if (is_edited_in(search, candidate, view) &&
		    map_is_reframed(search, candidate, view, (id_list[]){ users[0].nodes, users[view].nodes },
		                    new_users[1].count || new_users[2].count))
			return true;
	return false;
}

/* Makes the candidate a definition if it is shared on purpose, and nothing speaks against spreading its edit.
 */
static void weigh_value(struct definitions *out, struct arena *arena, struct search *search,
                        struct candidate *candidate)
{
	struct users users[MOST_VIEWS];
	id_list new_users[MOST_VIEWS] = { 0 };
	bool is_set = candidate->kind->class == IfcPropertySetDefinition;

	for (size_t view = 0; view < search->count; view++) {
		users[view] = users_of(search, view, candidate->kind, candidate->copies[view], false);
		if (candidate->kind->is_owned && users[view].sponsor_count == 1)
			candidate->owners[view] = users[view].sponsor;
	}
	bool needs_identity = candidate->is_relating_end || is_renamed_set(search, candidate);

	if (!needs_identity && !is_shared(search, candidate, users))
		return;
	for (size_t view = 1; view < search->count; view++)
		new_users[view] = find_new_users(search, candidate, view);
	if (!needs_identity && !new_users[1].count && !new_users[2].count &&
	    !is_edited_in(search, candidate, 1) && !is_edited_in(search, candidate, 2))
		return;
	candidate->is_defined = (needs_identity || is_shared_on_purpose(search, candidate, users)) &&
	                        !is_joined(search, candidate, new_users) &&
	                        !is_reframed_map(search, candidate, users, new_users) &&
	                        !(is_set && meets_namesake_set(search, candidate, users));
	if (candidate->is_defined || candidate->kind->evidence != SHARED_WITH_SPONSOR)
		note_new_uses(out, arena, search, candidate, new_users);
}

static void weigh_candidates(struct definitions *out, struct arena *arena, struct search *search,
                             bool of_relationships)
{
	ARRAY_EACH (candidate, search->candidates) {
		if ((candidate->kind->class == IfcRelationship) != of_relationships ||
		    !identify(search, candidate))
			continue;
		if (of_relationships)
			candidate->is_defined = keeps_relating_end(search, candidate);
		else
			weigh_value(out, arena, search, candidate);
		for (size_t view = 1; candidate->is_defined && view < search->count; view++)
			ARRAY_EACH (copy, candidate->copies[view])
				table_set(&search->versions[view].defined, table_key(*copy), 1);
	}
}

static struct definition define(struct search *search, const struct candidate *candidate)
{
	struct digest label =
	        digest_chain(search_digest(search, 0, candidate->base), digest_of_number(candidate->base));
	struct definition definition = { { NONE, NONE, NONE } };

	for (size_t i = 0; i < search->count; i++) {
		struct view *view = search->versions[i].view;
		id_list copies = candidate->copies[i];
		step_id *kept = ARENA_ARRAY(view->arena, step_id, copies.count);

		if (copies.count == 0)
			continue;
		memcpy(kept, copies.items, copies.count * sizeof *kept);
		definition.nodes[i] = view_define(view, (struct step_ids){ kept, copies.count }, label,
		                                  view_node_of(view, candidate->owners[i]));
	}
	return definition;
}

static void refresh_view(void *context, size_t index, unsigned worker)
{
	(void)worker;
	view_relabel(((struct search *)context)->versions[index].view, NULL);
}

static bool are_written_alike(const struct model *a, const struct model *b)
{
	return a->family == b->family &&
	       a->units.by_type[Type_IfcLengthMeasure].scale == b->units.by_type[Type_IfcLengthMeasure].scale;
}

struct definitions match_definitions(struct arena *arena, struct match *const *matches, size_t count)
{
	struct arena *own = arena_new(arena);
	struct search search = { own, arena_new(own), .count = count + 1, .candidate_of = { own } };
	struct definitions found = { 0 };

	for (size_t i = 0; i <= count; i++) {
		struct view *view = i ? matches[i - 1]->views[NEW] : matches[0]->views[OLD];

		search.versions[i] = (struct version_index){ view, i ? matches[i - 1] : NULL,
			                                     referrers_new(own, view->model),
			                                     .claims = { own }, .defined = { own } };
	}
	/* Across schemas or lengths in other units, all digests differ, and none says what was edited. */
	if (are_written_alike(search_model(&search, 0), search_model(&search, count)))
		candidates_find(&search);
	weigh_candidates(&found, arena, &search, false);
	weigh_candidates(&found, arena, &search, true);
	ARRAY_EACH (candidate, search.candidates)
		if (candidate->is_defined) {
			struct definition definition = define(&search, candidate);

			ARRAY_PUSH(arena, found.list, definition);
		}
	for (size_t i = 0; found.list.count && i < count; i++) {
		match_grow(arena, matches[i]);
		ARRAY_EACH (definition, found.list)
			match_set_partners(matches[i], definition->nodes[0], definition->nodes[i + 1],
			                   RUNG_CONTEXT);
	}
	if (found.list.count)
		runtime_together(search_model(&search, 0)->runtime, NULL, search.count, refresh_view,
		                 &search);
	arena_free(own);
	return found;
}
