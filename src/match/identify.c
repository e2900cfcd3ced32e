/* Which instances of another version a candidate is: by its GlobalId or name, else by its users, else by
 * content. */
#include "match/candidates.h"
#include "model/identity.h"

struct inquiry {
	struct search *search;
	struct candidate *candidate;
	size_t view;
	bool has_key;
	struct digest key;
};

static bool is_unchanged(const struct inquiry *inquiry, step_id id)
{
	return digest_equal(search_digest(inquiry->search, 0, inquiry->candidate->base),
	                    search_digest(inquiry->search, inquiry->view, id));
}

static bool has_the_key(const struct inquiry *inquiry, step_id id)
{
	struct digest key;

	return inquiry->has_key && catalogue_key(&key, inquiry->search, inquiry->view, id) &&
	       digest_equal(key, inquiry->key);
}

/* Whether the instance is something else that the base has too, so that a user has only switched to it. */
static bool is_another(const struct inquiry *inquiry, step_id id)
{
	struct search *search = inquiry->search;
	const struct definition_kind *kind = inquiry->candidate->kind;
	struct digest key, digest = search_digest(search, inquiry->view, id);

	if (is_unchanged(inquiry, id) || has_the_key(inquiry, id))
		return false;
	if (catalogue_key(&key, search, inquiry->view, id) && catalogue_by_key(search, 0, kind, key).count)
		return true;
	return !kind->is_owned && catalogue_by_digest(search, 0, kind, digest).count >=
	                                  catalogue_by_digest(search, inquiry->view, kind, digest).count;
}

/* Whether the instance can be the candidate under its name, or renamed. A new name with new content takes
 * more. */
static bool may_be_edit(const struct inquiry *inquiry, step_id id)
{
	struct search *search = inquiry->search;
	const struct view *base = search->versions[0].view, *view = search->versions[inquiry->view].view;
	step_id old = inquiry->candidate->base;
	struct digest rests[VERSIONS];

	if (model_is(base->model, old, IfcRepresentationMap))
		return identity_key(&rests[OLD], search->scratch, base, old) &&
		       identity_key(&rests[NEW], search->scratch, view, id) &&
		       digest_equal(rests[OLD], rests[NEW]);
	const char *names[] = { identity_name(search->scratch, base->model, old),
		                identity_name(search->scratch, view->model, id) };

	if (strcmp(names[OLD], names[NEW]) == 0 || inquiry->candidate->is_vouched[inquiry->view])
		return true;
	identity_all_but_name(&rests[OLD], search->scratch, base, base->digests, old);
	identity_all_but_name(&rests[NEW], search->scratch, view, view->digests, id);
	return digest_equal(rests[OLD], rests[NEW]) ||
	       identity_names_are_akin(search->scratch, names[OLD], names[NEW]);
}

static bool contains(id_list ids, step_id id)
{
	ARRAY_EACH (each, ids)
		if (*each == id)
			return true;
	return false;
}

/* Of what the users have instead, the versions of the candidate. `named` are those that have its key. */
static bool add_met(const struct inquiry *inquiry, id_list *copies, id_list named)
{
	struct search *search = inquiry->search;
	const struct table *claims = &search->versions[inquiry->view].claims;
	bool is_rooted = model_guid(search_model(search, 0), inquiry->candidate->base).length > 0;

	ARRAY_EACH (id, inquiry->candidate->met[inquiry->view]) {
		/* While the candidate is there by its name, what has another name is no version of it. */
		if (contains(named, *id) || is_another(inquiry, *id) ||
		    (named.count && !is_rooted && !has_the_key(inquiry, *id)))
			continue;
		if (!may_be_edit(inquiry, *id))
			continue;
		if (table_get(claims, table_key(*id)) == AMBIGUOUS || (named.count && is_rooted))
			return false;
		ARRAY_PUSH(search->arena, *copies, *id);
	}
	return true;
}

/* Whether its users all have one instance that differs only in name, while another has taken its name. */
static bool has_passed_its_name_on(const struct inquiry *inquiry, id_list named)
{
	struct search *search = inquiry->search;
	const struct view *base = search->versions[0].view, *view = search->versions[inquiry->view].view;
	id_list met = inquiry->candidate->met[inquiry->view];
	struct digest rests[VERSIONS];

	if (met.count != 1 || named.count != 1 || met.items[0] == named.items[0] ||
	    is_unchanged(inquiry, named.items[0]) || model_guid(base->model, inquiry->candidate->base).length)
		return false;
	return identity_all_but_name(&rests[OLD], search->scratch, base, base->digests,
	                             inquiry->candidate->base) &&
	       identity_all_but_name(&rests[NEW], search->scratch, view, view->digests, met.items[0]) &&
	       digest_equal(rests[OLD], rests[NEW]);
}

/* Where no user leads to it, it may still be there unchanged, if nothing else in the base is equal to it. */
static id_list find_unchanged(const struct inquiry *inquiry)
{
	struct search *search = inquiry->search;
	const struct definition_kind *kind = inquiry->candidate->kind;
	struct digest digest = search_digest(search, 0, inquiry->candidate->base);

	return catalogue_by_digest(search, 0, kind, digest).count == 1
	               ? catalogue_by_digest(search, inquiry->view, kind, digest)
	               : (id_list){ 0 };
}

bool candidate_identify(struct search *search, struct candidate *candidate, size_t index)
{
	struct inquiry inquiry = { search, candidate, index };
	const struct view *view = search->versions[index].view;
	id_list named = { 0 }, *copies = &candidate->copies[index];

	inquiry.has_key = catalogue_key(&inquiry.key, search, 0, candidate->base);
	if (inquiry.has_key && catalogue_by_key(search, 0, candidate->kind, inquiry.key).count == 1)
		named = catalogue_by_key(search, index, candidate->kind, inquiry.key);
	if (has_passed_its_name_on(&inquiry, named)) {
		*copies = candidate->met[index];
		return true;
	}
	/* A namesake that was added beside it is another thing, even if it is a copy. */
	ARRAY_EACH (id, named)
		if (named.count == 1 || contains(candidate->met[index], *id))
			ARRAY_PUSH(search->arena, *copies, *id);
	ARRAY_EACH (id, named)
		if (copies->count == 0 && is_unchanged(&inquiry, *id))
			ARRAY_PUSH(search->arena, *copies, *id);
	if (!add_met(&inquiry, copies, named) || (named.count && copies->count == 0))
		return false;
	/* Something of another class may have been built on it, as a gradient is on an alignment's curve. */
	if (copies->count == 0 || (!named.count &&
	                           model_class(view->model, copies->items[0]) !=
	                                   model_class(search_model(search, 0), candidate->base) &&
	                           find_unchanged(&inquiry).count))
		*copies = find_unchanged(&inquiry);
	/* What its users have left behind unused is the candidate itself, and they have switched to something
	 * new. */
	if (copies->count && !is_unchanged(&inquiry, copies->items[0]) && !named.count &&
	    !candidate->kind->is_owned) {
		id_list left = find_unchanged(&inquiry);

		ARRAY_EACH (id, left)
			if (view->model->uses[*id] == 0)
				return false;
	}
	ARRAY_EACH (id, *copies) {
		uint32_t node = view_node_of(view, *id);

		if (!digest_equal(view->digests->of[*id], view->digests->of[copies->items[0]]) ||
		    (node != NONE && (view->nodes.items[node].copies.count > 1 || copies->count > 1)))
			return false;
	}
	return true;
}
