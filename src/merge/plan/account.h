/* What a merge is asked to do, and what it tells its caller. */
#ifndef MERGE_PLAN_ACCOUNT_H
#define MERGE_PLAN_ACCOUNT_H

#include "model/facets.h"

enum side { BASE, OURS, THEIRS, SIDES };

static inline const char *side_name(enum side side)
{
	return side == BASE ? "base" : side == OURS ? "ours" : "theirs";
}

enum choice { CHOICE_OPEN, CHOICE_OURS, CHOICE_THEIRS, CHOICE_BOTH };

/* Settles the conflicts in one kind of facet of one class and its subtypes. The last that fits wins. */
struct merge_policy {
	enum ifc_class class; /* IFC_NO_CLASS for any */
	unsigned facets;      /* bits (1 << facet_kind) */
	enum choice choice;   /* ours or theirs */
	const char *origin;   /* the config key, for the report */
};

struct merge_options {
	double tolerance; /* metres */
	const struct merge_policy *policies;
	size_t policy_count;
};

/* A node in the model's words. The strings are UTF-8, as the model has them; all but the class may be NULL.
 */
struct merge_node {
	uint32_t nodes[SIDES]; /* NONE where a side lacks it */
	const char *class, *name, *guid, *storey;
	const char *title; /* class and name: IfcWall "North" */
};

enum conflict_kind {
	CONFLICT_EDITED,     /* both sides changed a facet */
	CONFLICT_DELETED,    /* one side deleted what the other changed */
	CONFLICT_BUILT_UPON, /* one side deleted what the other newly depends on */
	CONFLICT_CYCLE,      /* together the sides would put an object inside itself */
};

struct conflict {
	enum conflict_kind kind;
	struct merge_node about;
	enum facet_kind facet_kind;
	const char *facet;                 /* "Pset_WallCommon.FireRating" */
	const struct facet *facets[SIDES]; /* NULL where a side lacks it, and for a deletion */
	const char *values[SIDES];         /* in words; never NULL */
	/* What else the choice decides, each in words: "IfcWindow \"W3\", added by theirs". */
	ARRAY(const char *) dependents;
	ARRAY(struct merge_node) involved; /* the other nodes among them */
	bool allows_both;
	enum choice choice; /* the caller's to set; a policy may have set it */
	const char *policy; /* that policy's origin */
};

enum note_kind {
	NOTE_DECISION, /* the merge chose for the user: noise yielded to a change, a dropped type was kept */
	NOTE_WARNING,  /* it merged cleanly and deserves a look */
};

struct merge_note {
	enum note_kind kind;
	struct merge_node about;
	const char *message; /* goes on from the subject: "stands in the same place as ..." */
};

struct merge_tally {
	size_t added, removed, modified;
};

struct merge {
	struct view *views[SIDES];        /* the base's is empty in a two-way merge */
	ARRAY(struct conflict) conflicts; /* the same inputs give the same order */
	ARRAY(struct merge_note) notes;
	struct merge_tally tallies[SIDES]; /* what ours and theirs each really changed */
	struct plan *plan;
};

struct merge_markers {
	const char *ours, *theirs; /* labels */
	unsigned size;
};

#endif
