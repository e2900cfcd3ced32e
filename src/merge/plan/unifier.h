/* What the files that unify two models share. */
#ifndef MERGE_PLAN_UNIFIER_H
#define MERGE_PLAN_UNIFIER_H

#include "merge/plan/unify.h"

/* In metres: things that are further apart than this are not two versions of one. */
#define FAR_APART 10.0

struct unifier {
	const struct plan *plan;
	struct unify_options options;
	/* pair_of() clears this. */
	struct arena *scratch;
	/* From ours to theirs. It has the pairs that were accepted so far. */
	struct match *match;
	/* Gives the one object that has a class and a name, or AMBIGUOUS. It is built when first needed. */
	struct table names[SIDES];
};

/* The two nodes in question, and their instances; by side. */
struct pair {
	uint32_t nodes[SIDES];
	step_id ids[SIDES];
};

static inline const struct model *model_on(const struct unifier *unifier, enum side side)
{
	return unifier->plan->views[side]->model;
}

static inline const struct node *node_on(const struct unifier *unifier, enum side side, uint32_t node)
{
	return &unifier->plan->views[side]->nodes.items[node];
}

/* unify.c: objects */

struct pair pair_of(const struct unifier *unifier, uint32_t ours, uint32_t theirs);
void pair_accept(struct unifier *unifier, const struct pair *pair, enum rung rung);
/* It is empty for an object without a name. */
const char *unifier_name(const struct unifier *unifier, enum side side, step_id id);
bool pair_has_one_name(const struct unifier *unifier, const struct pair *pair);
/* Whether their frames are one in the world. */
bool pair_has_one_frame(const struct unifier *unifier, const struct pair *pair);
/* The same, or else their bodies. */
bool pair_has_one_place(const struct unifier *unifier, const struct pair *pair);

/* unify_structure.c: sites, buildings and storeys */

bool pair_is_structure(const struct unifier *unifier, const struct pair *pair);
/* Whether the two may be one. */
bool structure_fits(const struct unifier *unifier, const struct pair *pair);
/* Pairs what the matcher has left, and parts the objects whose buildings turn out to be two. */
void unify_structure(struct unifier *unifier);

#endif
