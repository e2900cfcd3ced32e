/* What the files that find definitions share. */
#ifndef MATCH_CANDIDATES_H
#define MATCH_CANDIDATES_H

#include "match/definition_kinds.h"
#include "match/definitions.h"
#include "model/referrers.h"

/* An instance of the base that may be an edited definition. The arrays are by view, and the base is view 0.
 */
struct candidate {
	step_id base;
	const struct definition_kind *kind;
	/* What its users have in its place, and whether a meeting with one that differs was vouched for. */
	id_list met[MOST_VIEWS];
	bool is_vouched[MOST_VIEWS];
	/* Whether anything hints at more than one user. Only then is it worth a closer look. */
	bool may_be_shared;
	/* The instances that it is, all equal, as candidate_identify() finds them. None if it is deleted. */
	id_list copies[MOST_VIEWS];
	/* The object that it is part of, or NONE. */
	step_id owners[MOST_VIEWS];
	/* Whether a relationship that is a candidate has it at its relating end. It then needs an identity
	 * too. */
	bool is_relating_end;
	/* The verdict. */
	bool is_defined;
};

/* The instances of one kind in one view, as lists that run through `next` from the index in a table. */
struct catalogue {
	const struct definition_kind *kind;
	struct table by_key, by_digest;
	ARRAY(struct listed {
		step_id id;
		uint32_t next;
	})
	entries;
};

/* One version of the model, with what is computed for it on demand. */
struct version_index {
	struct view *view;
	/* The match of the base to it. NULL for the base itself. */
	struct match *match;
	struct referrers *referrers;
	/* NULL until a map has to be meshed. */
	struct geometry *geometry;
	ARRAY(struct catalogue) catalogues;
	/* By instance: the instance of the base that it was met for, or AMBIGUOUS. */
	struct table claims;
	/* The instances that are copies of a definition already. */
	struct table defined;
	enum { FOLDING_UNKNOWN, FOLDED, UNFOLDED } folding;
};

struct search {
	struct arena *arena, *scratch;
	struct version_index versions[MOST_VIEWS];
	size_t count;
	ARRAY(struct candidate) candidates;
	struct table candidate_of; /* by instance of the base */
};

/* candidates.c: lists the candidates, and fills in all but their copies. */
void candidates_find(struct search *search);

/* catalogue.c: the instances of a kind that have a key or a digest. A rooted one's key is its GlobalId. */
bool catalogue_key(struct digest *out, struct search *search, size_t view, step_id id);
id_list catalogue_by_key(struct search *search, size_t view, const struct definition_kind *kind,
                         struct digest key);
id_list catalogue_by_digest(struct search *search, size_t view, const struct definition_kind *kind,
                            struct digest digest);

/* identify.c: finds the candidate's copies in a view. Returns false if that is in doubt. */
bool candidate_identify(struct search *search, struct candidate *candidate, size_t view);

/* map_frames.c: whether a view's edit of a type's map holds only for the users that it has there.
 * `users` has the nodes in the base and in that view. */
bool map_is_reframed(struct search *search, const struct candidate *map, size_t view,
                     const id_list users[VERSIONS], bool has_new_users);

static inline const struct model *search_model(const struct search *search, size_t view)
{
	return search->versions[view].view->model;
}

static inline struct digest search_digest(const struct search *search, size_t view, step_id id)
{
	return digests_get(search->versions[view].view->digests, id);
}

#endif
