/* What the files of the comparison share. */
#ifndef COMPARE_WALK_H
#define COMPARE_WALK_H

#include "compare/measures.h"

/* Instances and lists on the way down. It keeps the walk within the smallest stack that a thread gets. */
#define COMPARE_DEEPEST 400

struct comparer {
	struct arena *arena;
	const struct view *views[VERSIONS];
	const struct model *models[VERSIONS];
	struct measures measures[VERSIONS];
	bool by_digests, across_families;
	struct table results;           /* by pair of instances */
	struct table listed;            /* the pairs whose differences this call has listed */
	ARRAY(struct digest) concluded; /* the pairs that this call has found alike */
	struct table large; /* by side and instance: its index in `kept`, or that it was decoded once */
	ARRAY(struct step_value) kept;
	size_t work_left;                           /* pairs of instances */
	struct arena *scratch[COMPARE_DEEPEST + 1]; /* by depth, for the values decoded there */
};

/* Where the walk is. */
struct walk {
	struct comparer *comparer;
	struct differences *out; /* NULL where the first difference ends the walk */
	struct compare_step step;
	bool at_operands; /* `step` is where the caller's operands stand, and so no part of the way */
	enum ifc_type types[VERSIONS];
	step_id attachments[VERSIONS];
	unsigned depth;
};

static inline enum comparison compare_worse(enum comparison a, enum comparison b)
{
	return a > b ? a : b;
}

static inline bool compare_is_number(const struct step_value *value)
{
	return value->kind == STEP_INTEGER || value->kind == STEP_REAL;
}

static inline struct measure compare_measure_at(const struct walk *walk, int side, enum ifc_type type)
{
	return measure_of(&walk->comparer->measures[side], walk->step.holders[side],
	                  walk->step.positions[side], type);
}

/* Memory that lasts while the walk is at this depth or below it. */
struct arena *compare_scratch(const struct walk *walk);
enum comparison compare_walk(const struct walk *walk, const struct step_value *old,
                             const struct step_value *new);
/* Whether the walk still lists leaves that compare so. */
bool compare_is_wanted(const struct walk *walk, enum comparison comparison);
/* Lists a leaf, if the walk wants it, and returns `comparison`. Either value may be NULL. */
enum comparison compare_report(const struct walk *walk, enum difference_kind kind, enum comparison comparison,
                               const struct step_value *old, const struct step_value *new);

enum comparison compare_sets(const struct walk *walk, const struct step_value *old,
                             const struct step_value *new);
enum comparison compare_attachments(const struct walk *walk, step_id old, step_id new);

#endif
