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

/* A node in the model's own words, in UTF-8. All the strings but the class and the title may be NULL. */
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

/* The commit in which one side gave a conflict its value. All four are NULL where that is not known. */
struct conflict_origin {
	const char *commit, *author, *date, *title;
};

/* One question to the user. The caller may set `choice` and `origins`, and must leave the rest alone. */
struct conflict {
	enum conflict_kind kind;
	struct merge_node about;
	enum facet_kind facet_kind;
	/* The facet's name, such as "Pset_WallCommon.FireRating". */
	const char *facet;
	/* These are NULL where a side lacks the facet, and all NULL for a deletion. */
	const struct facet *facets[SIDES];
	/* What each side has, in words. These are never NULL. */
	const char *values[SIDES];
	/* If set, the facet's name with the other end of the relation: Boundary of IfcSpace "Hall". */
	const char *facet_in_full;
	/* Where another edit of ours or theirs likely explains this one, that edit in words. Else NULL. */
	const char *causes[SIDES];
	/* What else the choice decides, each in words: "IfcWindow \"W3\", added by theirs". */
	ARRAY(const char *) dependents;
	/* The nodes among those, other than the one that the conflict is about. */
	ARRAY(struct merge_node) involved;
	/* For a material, layer set or the like, the objects that use it; and those in words, or NULL. */
	ARRAY(struct merge_user {
		enum side side;
		uint32_t node;
	})
	users;
	const char *used_by;
	bool allows_both;
	/* It starts open, unless a policy has settled it. `policy` is then that policy's origin. */
	enum choice choice;
	const char *policy;
	/* A caller that has the history fills these in for ours and theirs. */
	struct conflict_origin origins[SIDES];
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

/* A planned merge. The same inputs give the same conflicts and notes, in the same order. */
struct merge {
	struct view *views[SIDES]; /* the base's is empty in a two-way merge */
	ARRAY(struct conflict) conflicts;
	ARRAY(struct merge_note) notes;
	struct merge_tally tallies[SIDES]; /* what a diff from the base would count */
	struct plan *plan;                 /* for the stages of the merge, not for its callers */
};

struct merge_markers {
	const char *ours, *theirs; /* labels */
	unsigned size;
};

#endif
