/* What the files of the matcher share. */
#ifndef MATCH_MATCHER_H
#define MATCH_MATCHER_H

#include "match/match.h"

typedef ARRAY(uint32_t) node_list;

struct matcher {
	struct arena *arena;   /* lasts while the matcher works */
	struct arena *scratch; /* lasts for one question about one node or pair */
	struct match *match;
	const struct match_options *options;
	const struct view *views[VERSIONS];
	const struct model *models[VERSIONS];
	/* The labels are not shared yet, so it may miss a likeness, but it finds no false one. */
	struct comparer *comparer;
	/* By side, from the last matcher_digest(): digests in which each node counts by its identity. */
	const struct digests *digests[VERSIONS];
	size_t pair_count;
};

static inline const struct node *matcher_node(const struct matcher *matcher, int side, uint32_t node)
{
	return &matcher->views[side]->nodes.items[node];
}

static inline step_id matcher_instance(const struct matcher *matcher, int side, uint32_t node)
{
	return matcher_node(matcher, side, node)->instance;
}

/* Whether the node has no partner yet, here or elsewhere. */
static inline bool matcher_is_free(const struct matcher *matcher, int side, uint32_t node)
{
	const bool *excluded = matcher->match->excluded[side];

	return matcher->match->partners[side][node] == NONE && !(excluded && excluded[node]);
}

static inline bool matcher_may_use(const struct matcher *matcher, enum rung rung)
{
	return !matcher->options->rungs || (matcher->options->rungs >> rung & 1);
}

void matcher_pair(struct matcher *matcher, uint32_t old, uint32_t new, enum rung rung);
/* The label that the node and its partner will share; its own if it has none. */
struct digest matcher_identity(const struct matcher *matcher, int side, uint32_t node);
/*
 * Lists the free nodes of a kind, or drops those that are no longer free. Both return whether each has
 * some.
 */
bool matcher_list_free(node_list out[VERSIONS], const struct matcher *matcher, enum node_kind kind);
bool matcher_keep_free(node_list lists[VERSIONS], const struct matcher *matcher);
/* Computes `digests` under the listed nodes. */
void matcher_digest(struct arena *arena, struct matcher *matcher, const node_list nodes[VERSIONS]);

/* Sorts the nodes of both sides by a signature. Every rung is made of such joins, so none is quadratic. */
struct join {
	/* Returns false to leave the node out. */
	bool (*sign)(struct digest *out, const struct join *join, int side, uint32_t node);
	/* Of a pair that is alone with its signature. May be NULL. */
	bool (*accept)(const struct join *join, uint32_t old, uint32_t new);
	struct matcher *matcher;
	enum rung rung;
	const node_list *nodes; /* by side */
	/* By side, or NULL: taken nodes whose signature makes a pair ambiguous too. */
	const node_list *rivals;
	void *context;
	const void *rule;
};

static inline step_id join_instance(const struct join *join, int side, uint32_t node)
{
	return matcher_instance(join->matcher, side, node);
}

struct bucket {
	node_list members[VERSIONS]; /* in the order of `nodes` */
	bool has_rival;
};

struct buckets {
	struct bucket *items; /* those with members on both sides */
	size_t count;
};

/* A signature: the content, by the digests of matcher_digest(). */
bool join_sign_content(struct digest *out, const struct join *join, int side, uint32_t node);
struct buckets join_buckets(struct arena *arena, const struct join *join);
/* Pairs the nodes that are alone in their bucket. Returns whether there were any. */
bool join_pair(const struct join *join);

/*
 * Pairs the nodes of each bucket that have the same content within tolerance, as one in feet and one in
 * metres may. It looks first where the order of the files suggests, and gives up on a long search.
 */
bool join_pair_close(const struct join *join);

/* The phases, in their order. */
void match_objects(struct matcher *matcher);
void match_resources(struct matcher *matcher);
void match_loose(struct matcher *matcher);

#endif
