/*
 * The tolerant comparison of values in two views that share their labels.
 *
 * Nodes compare by label, and a reference to an object's placement as that object. GlobalIds and owner
 * history are left out. Attachments (styles, layers) count as part of their subject. SETs pair without order.
 * Measures are converted by each model's units; places are equal within the tolerance, typed lengths within
 * a thousandth of themselves, and other reals within single precision. Across schema families attributes pair
 * by name, and unset is the same as absent.
 *
 * Depth and work are bounded. What lies beyond the bounds counts as different unless its digests are equal.
 */
#ifndef COMPARE_VALUES_H
#define COMPARE_VALUES_H

#include "model/view.h"

#define DEFAULT_TOLERANCE 0.0005 /* metres */

enum version { OLD, NEW, VERSIONS };

/* The result for a whole is the greatest of the results for its parts. */
enum comparison {
	COMPARE_SAME,  /* in whatever unit or schema family */
	COMPARE_CLOSE, /* within tolerance */
	COMPARE_DIFFERENT,
};

/* A value and where it stands. The attribute at `position` of `holder` is the value or has it as a member. */
struct compare_operand {
	const struct step_value *value;
	step_id holder;
	int position;
};

/* One step on the way from the operands down to a difference. */
struct compare_step {
	const struct compare_step *above; /* NULL for the first */
	step_id holders[VERSIONS];
	/* Of the attribute in each holder; -1 where its class lacks it, and for both in a step to an
	 * attachment. */
	int positions[VERSIONS];
	int member; /* the index in the old list (the new, if only that has it), or -1 for no list */
};

enum difference_kind {
	/*
	 * Two scalars, two lists of numbers (a point's coordinates), two lists of unequal length, references
	 * to different nodes, or a value against an unset one.
	 */
	DIFFERENCE_VALUE,
	DIFFERENCE_CLASS,  /* references to instances of different classes */
	DIFFERENCE_MEMBER, /* a member of a set, or an attachment, that one side lacks; the other is unset */
	DIFFERENCE_UNSEEN, /* references to instances beyond the bounds */
};

struct difference {
	enum difference_kind kind;
	enum comparison comparison; /* close or different */
	struct step_value values[VERSIONS];
	/* The attribute that holds the values, and the way to it. NULL if they are those compared. */
	const struct compare_step *step;
	/* The outermost attachment that the values are or lie in, such as an IfcStyledItem; else NONE. */
	step_id attachments[VERSIONS];
	/* What numbers are given in; NULL for those without a unit, and for other values. */
	const struct unit *units[VERSIONS];
};

/* Start one as `struct differences out = { .arena = arena, .limit = 20 };`. */
struct differences {
	struct arena *arena;
	size_t limit;    /* the most to keep */
	bool with_close; /* whether to list what is within tolerance too */
	ARRAY(struct difference) list;
	bool truncated; /* there are more */
};

/* Remembers what it has compared, so the labels must not change. One thread at a time. */
struct comparer *comparer_new(struct arena *arena, const struct view *old, const struct view *new,
                              double tolerance);

/*
 * These add the differing leaves to `out`, if it is not NULL, in the order of the attributes. A pair of
 * instances that is reached on several paths is listed once. The values may borrow from the comparer.
 */
enum comparison compare_values(struct differences *out, struct comparer *comparer, struct compare_operand old,
                               struct compare_operand new);
/*
 * Compares the content even of nodes and of objects' placements. `skipped` is an attribute of the two to
 * leave out, or IFC_NO_ATTRIBUTE.
 */
enum comparison compare_instances(struct differences *out, struct comparer *comparer, step_id old,
                                  step_id new, enum ifc_attribute skipped);
/* The same with a list to leave out, which ends in IFC_NO_ATTRIBUTE. */
enum comparison compare_instances_except(struct differences *out, struct comparer *comparer, step_id old,
                                         step_id new, const enum ifc_attribute *skipped);

/* Whether equal digests mean equal values: the models agree in schema family and in all units. */
bool compare_by_digests(const struct model *old, const struct model *new);

#endif
