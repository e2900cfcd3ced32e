/* What changed between two models, by object. docs/diff.md states the rules. */
#ifndef DIFF_DIFF_H
#define DIFF_DIFF_H

#include "compare/judge.h"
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

/* One version of a value, in the forms that reports need. All three are NULL if the value is absent. */
struct detail_value {
	const char *words; /* As people read it: "30" with its quotes, or 3000 mm. */
	const char *plain; /* As programs read it: 30, or 3000. */
	const char *unit;  /* The symbol of the unit that `plain` is in, or NULL. */
};

/* A new shape is told in several ways, and a short report keeps only those that say most. */
enum detail_rank {
	DETAIL_PLAIN,     /* anything but these three */
	DETAIL_SIZE,      /* "reshaped from ... to ..." */
	DETAIL_DIMENSION, /* a depth, a radius, a profile's name */
	DETAIL_POINT,     /* a corner, in the coordinates of its profile */
};

/*
 * A detail is one line of a change. A facet may give several, as a shape does with its size and its depth.
 * The strings are as the model has them, so a report must still make them safe for where they go.
 */
struct detail {
	enum facet_kind kind;
	/* The key of its facet. It is zero for what is no facet: a GlobalId, a schema, a count of followers.
	 */
	struct digest key;
	/* What people call the facet: "Pset_WallCommon.FireRating", "Body", "Placement". */
	const char *name;
	/* For a property or quantity, the name of its set, with which `name` starts. Otherwise NULL. */
	const char *set;
	/* What in the facet changed, such as "Depth". It is NULL if the values are those of the whole facet.
	 */
	const char *part;
	struct detail_value values[VERSIONS];
	/* If set, reports print this in place of the name and the values: "moved 450 mm (450, 0, 0)". */
	const char *sentence;
	/* If set, the sentence without what ties it to one object, such as a place in the world. */
	const char *gist;
	enum detail_rank rank;
};

typedef ARRAY(struct detail) detail_list;
typedef ARRAY(uint32_t) node_list;

/*
 * A change says what happened to one node. It holds words and not values, so that a report needs no model.
 * change_begin() fills in which node it is, and the phases of gathering.h add the rest.
 */
struct change {
	enum change_status status;
	enum node_kind kind;
	/* These index the nodes of the match's two views. One is NONE where that version lacks the node. */
	uint32_t nodes[VERSIONS];
	/* This describes the new version, or the old one if the node was removed. */
	struct description about;
	/* The old GlobalId and the rung that made the match are set only if both versions have the node. */
	const char *old_guid;
	enum rung rung;
	/* The heading that it stands under, such as its storey or "Types". gather_groups() sets it last. */
	const char *group;
	/* Whether that heading is a storey, a site or the like, and not one for types or resources. */
	bool is_in_building;
	/* What an added or removed object is in or part of, such as IfcWall "North". Otherwise NULL. */
	const char *host;
	/* This is 1, except that all loose instances of a class that come, or go, are one change. */
	size_t count;
	/* Whether it moved or turned in the world, and whether that is all that happened to it. */
	bool moved, only_moved;
	/* Whether one of its shapes has other surfaces, and not only another style or place. */
	bool reshaped;
	/* For a modified type, material or other definition, the new nodes of the objects that use it. */
	node_list users;
	/* The new nodes of the edited definitions that are part of it, as a shared shape is of its type. */
	node_list definitions;
	/* So many objects moved with it. They have no detail of their own for that. */
	size_t followers;
	/* For a modified node, what really changed. For an equivalent one, what differs all the same. */
	detail_list details;
};

/* A change set. It borrows the match, and once it is gathered only diff_narrow() changes it. */
struct diff {
	/* The two views share their labels, so equal digests mean equal values. */
	const struct match *match;
	double tolerance; /* in metres */
	/* These stand as reports list them: by group, status, class and name. None is CHANGE_UNCHANGED. */
	ARRAY(struct change) changes;
	/*
	 * What an export brings with it besides the edit: geometry that nothing uses, and the names in the
	 * owner history. These count nowhere. Where nothing else differs they are in `changes` instead, so
	 * that two different files never pass for equal.
	 */
	ARRAY(struct change) incidental;
	/* How many changes have each status. CHANGE_UNCHANGED counts the objects that have no change. */
	size_t counts[CHANGE_STATUSES];
	/* For each new node, the new node that it moved with, or NONE. The array is NULL if nothing moved. */
	uint32_t *leaders;
	/* What diff_narrow() went by, or NULL. */
	const struct diff_filter *filter;
	/* It took out so many changes of each status, which are not in `counts`, and details of the others.
	 */
	struct {
		size_t changes[CHANGE_STATUSES], details;
	} left_out;
};

/* `tolerance` is in metres. Either model may be NULL, for a file that was added or deleted. */
struct diff *diff_models(struct arena *arena, const struct model *old, const struct model *new,
                         double tolerance);
/* After match_share_labels(). It looks for no definitions, so an edit of one is a change of each user. */
struct diff *diff_match(struct arena *arena, const struct match *match, double tolerance);
/*
 * Sets the `counts` that a diff would have, without putting anything into words. The match has its
 * definitions already, and `judge` is of its views.
 */
void diff_count(size_t counts[CHANGE_STATUSES], struct arena *arena, const struct match *match,
                struct judge *judge, double tolerance);
/*
 * One pair of nodes, after match_share_labels(). Either may be NONE. It tells every move in the world, also
 * one that a whole diff would leave to the object that carried this one.
 */
struct change diff_nodes(struct arena *arena, const struct match *match, uint32_t old, uint32_t new,
                         double tolerance);

/* The version that `about` describes. */
static inline enum version change_side(const struct change *change)
{
	return change->nodes[NEW] == NONE ? OLD : NEW;
}

/* Its name without that of its set: "FireRating". */
static inline const char *detail_own_name(const struct detail *detail)
{
	size_t length = detail->set ? strlen(detail->set) : 0;

	return detail->set && detail->name[length] == '.' ? detail->name + length + 1 : detail->name;
}

/* Whether anything was added, removed or modified. */
bool diff_has_changes(const struct diff *diff);
/* "added", as in JSON. */
const char *change_status_name(enum change_status status);
/* Whether no words could tell its values apart. */
bool detail_reads_the_same(const struct detail *detail);
/* "none" for a value that is absent. */
const char *detail_words(const struct detail *detail, enum version side);
/* Body: Depth 3000 mm -> 5000 mm */
const char *detail_text(struct arena *arena, const struct detail *detail);

#endif
