/* Which node of one model is which node of another. */
#ifndef MATCH_MATCH_H
#define MATCH_MATCH_H

#include "compare/values.h"

enum rung {
	RUNG_NONE,
	RUNG_GUID, /* or a resource's name */
	RUNG_CONTENT,
	RUNG_CONTEXT,
	RUNG_GEOMETRY,
	RUNG_SIMILARITY,
};

struct match_options {
	double tolerance; /* metres */
	/* The rungs to use, as bits (1 << rung); 0 for all. Resources and loose instances use all in any
	 * case. */
	unsigned rungs;
	/* By node: those to leave out, because they have a partner elsewhere. Either may be NULL. */
	const bool *excluded[VERSIONS];
};

struct match {
	struct view *views[VERSIONS];
	uint32_t *partners[VERSIONS];   /* by node: the node in the other view, or NONE */
	const bool *excluded[VERSIONS]; /* borrowed from the options */
	uint8_t *rungs;                 /* by old node */
	size_t counts[VERSIONS];        /* how many nodes the arrays have room for */
	bool guids_survived;            /* whether the exporter plainly keeps the objects' GlobalIds */
};

/* Pairs nodes of the same kind, one to one. It changes neither view. */
struct match *match_views(struct arena *arena, struct view *old, struct view *new,
                          const struct match_options *options);

/* Parts an old node from its partner, which it must have. */
void match_unpair(struct match *match, uint32_t old);
/* Makes room for the nodes that the views have gained, which have no partners. */
void match_grow(struct arena *arena, struct match *match);
/* Pairs two nodes after parting each from the partner that it had. Either may be NONE. */
void match_set_partners(struct match *match, uint32_t old, uint32_t new, enum rung rung);

/*
 * Relabels the new view: a matched node takes its partner's label, an excluded one keeps its own, and any
 * other gets one that the old view does not use.
 */
void match_share_labels(const struct match *match);

/* "guid", "content", "context", "geometry" or "similarity". */
const char *rung_name(enum rung rung);

#endif
