/* What changed between two models, by object. docs/diff.md states the rules. */
#ifndef DIFF_DIFF_H
#define DIFF_DIFF_H

#include "describe/describe.h"
#include "match/match.h"

enum change_status {
	CHANGE_ADDED,
	CHANGE_REMOVED,
	CHANGE_MODIFIED,
	CHANGE_EQUIVALENT, /* differs only within tolerance, in how it is written, or in its GlobalId */
	CHANGE_UNCHANGED,
	CHANGE_STATUSES,
};

/* All three are NULL for a value that is absent. */
struct detail_value {
	const char *words; /* "30" with its quotes; 3000 mm */
	const char *plain; /* 30; 3000 */
	const char *unit;  /* NULL; mm */
};

/* One line of a change. Its strings are like those of describe.h. */
struct detail {
	enum facet_kind kind;
	struct digest key; /* of its facet; zero for a GlobalId, a schema and a count of followers */
	const char *name;  /* "Pset_WallCommon.FireRating", "Body", "Placement" */
	const char *part;  /* what in the facet changed, such as "Depth"; NULL for all of it */
	struct detail_value values[VERSIONS];
	/* "moved 450 mm (450, 0, 0)": says it better than the name and the values do. Or NULL. */
	const char *sentence;
};

struct change {
	enum change_status status;
	enum node_kind kind;
	uint32_t nodes[VERSIONS]; /* NONE where a version lacks it */
	struct description about; /* in the new version, if that has it */
	const char *old_guid;     /* NULL unless both versions have it */
	enum rung rung;
	const char *group; /* the heading that it stands under: its storey, "Types", ... */
	const char *host;  /* IfcWall "North": what an added or removed object is in or part of. Or NULL */
	size_t count;      /* 1, but loose instances that come or go are one change for each class */
	bool moved;        /* or rotated */
	bool only_moved;
	size_t followers; /* the objects that moved with it, and have no line of their own for that */
	/* Of a modified node, what really changed; of an equivalent one, what differs all the same. */
	ARRAY(struct detail) details;
};

struct diff {
	const struct match *match; /* its views share their labels */
	double tolerance;
	ARRAY(struct change) changes; /* as reports list them: by group, status, class and name */
	                              /*
	                               * What an export brings with it besides the edit: geometry that nothing uses, and the names in the
	                               * owner	                       history. They count nowhere. Where nothing else differs, they
	                               * are	                       among the changes instead.
	                               */
	ARRAY(struct change) incidental;
	size_t counts[CHANGE_STATUSES]; /* of the changes; and of the objects that are unchanged */
	/* By new node: the object that it moved with, or NONE. NULL if nothing moved. */
	uint32_t *leaders;
};

/* `tolerance` is in metres. Either model may be NULL, for a file that was added or deleted. */
struct diff *diff_models(struct arena *arena, const struct model *old, const struct model *new,
                         double tolerance);
/* After match_share_labels(). */
struct diff *diff_match(struct arena *arena, const struct match *match, double tolerance);
/*
 * One pair of nodes, after match_share_labels(). Either may be NONE. A move that it owes to what it is placed
 * on is no change of its own.
 */
struct change diff_nodes(struct arena *arena, const struct match *match, uint32_t old, uint32_t new,
                         double tolerance);

/* Whether anything was added, removed or modified. */
bool diff_has_changes(const struct diff *diff);
/* "added", as in JSON. */
const char *change_status_name(enum change_status status);
/* "none" for a value that is absent. */
const char *detail_words(const struct detail *detail, enum version side);
/* Body: Depth 3000 mm -> 5000 mm */
const char *detail_text(struct arena *arena, const struct detail *detail);

#endif
