/* What the files that work out one change share. */
#ifndef DIFF_DIFFER_H
#define DIFF_DIFFER_H

#include "compare/motion.h"
#include "describe/words.h"
#include "diff/diff.h"

/*
 * A differ turns pairs of nodes into changes. It remembers what it has compared, meshed and said, so each
 * thread needs its own, and the views must not be relabelled while it lives.
 */
struct differ {
	/* Whatever goes into a change is allocated here, and outlives the differ. */
	struct arena *results;
	/* Whoever starts on another pair of nodes clears this, so nothing in it may go into a change. */
	struct arena *scratch;
	const struct view *views[VERSIONS];
	struct judge *judge;
	/* Each version speaks in its own units. They borrow the judge's geometry, so nothing is meshed twice.
	 */
	struct words *words[VERSIONS];
	double tolerance; /* in metres */
	/* Whether equal digests mean equal values, which they do not across units or schema families. */
	bool by_digests;
	/* Whether it only notes that a facet changed, by a detail without words. */
	bool is_mute;
	/*
	 * Many objects share one relation, such as a material, so details_of_facet() words each pair of
	 * relations once. The table maps their keys and digests to an index in `told`, of whose changes only
	 * the details are valid.
	 */
	struct table told_by_digests;
	ARRAY(struct change) told;
};

/* Two versions of a facet, of which one may be NULL. */
struct facet_pair {
	const struct facet *of[VERSIONS];
};

/* How an object moved in the world. Lengths are in metres. */
struct told_motion {
	/* This takes a point of the object in the old world to the same point in the new one. */
	struct transform transform;
	/* A turn moves every point differently, so the move is told by this one: its origin or its centre. */
	struct vec from, to;
	/* Whether that point moved, and the object turned, by more than noise. */
	bool moved, rotated;
	/* The object was reshaped where it stands, and only the point that it is placed by moved. */
	bool origin_only;
};

static inline struct place place_of_step(const struct compare_step *step, int side)
{
	return (struct place){ step->holders[side], step->positions[side] };
}

/* The caller frees the differ with `arena`. */
struct differ *differ_new(struct arena *arena, struct arena *results, const struct view *old,
                          const struct view *new, double tolerance);

/* One that is mute, and goes on with what `judge` has found out. Its results are in `arena` too. */
struct differ *differ_new_mute(struct arena *arena, struct judge *judge, const struct view *old,
                               const struct view *new, double tolerance);

/* Writes words for one side of a detail. */
typedef void differ_speaker(struct words *words, const void *topic);

/* In `results`. */
const char *differ_say(struct differ *differ, int side, differ_speaker *speak, const void *topic);
struct detail_value differ_value(struct differ *differ, int side, differ_speaker *speak, const void *topic);
/*
 * Sets the values of a detail, with as many digits as it takes to tell them apart. A topic may be NULL.
 * Returns whether the usual digits do.
 */
bool differ_set_values(struct differ *differ, struct detail *detail, differ_speaker *speak,
                       const void *const topics[VERSIONS]);
/* With the kind, key and name of the facet. */
struct detail differ_detail(struct differ *differ, struct facet_pair pair);
/* Adds a detail that has its values, unless it only repeats the one before. */
void differ_add_values(struct differ *differ, struct change *change, struct detail detail);
/* For a detail that has no values to show: "NAME: `remark`". */
void differ_add_remark(struct differ *differ, struct change *change, struct detail detail,
                       const char *remark);

/* Each adds the details of something that the judge has found different. */
void details_of_facet(struct differ *differ, struct change *change, struct facet_pair pair);
/* `operands` are where the values stand if the leaf has no step. */
void details_of_leaf(struct differ *differ, struct change *change, struct detail detail,
                     struct difference leaf, const struct place operands[VERSIONS]);
/* Pairs a type's maps by their purposes. Returns whether that showed any difference. */
bool details_of_maps(struct differ *differ, struct change *change, struct facet_pair pair);
/* Two representations or maps. `shift` takes the old one to where it is to be compared, or is NULL. */
void details_of_shapes(struct differ *differ, struct change *change, struct detail detail,
                       const step_id shapes[VERSIONS], const struct transform *shift);
/* Returns false, and adds nothing, where the few values that differ between two curves say more. */
bool details_of_curve(struct differ *differ, struct change *change, struct detail detail,
                      const step_id curves[VERSIONS]);
/* Two connection geometries, such as those of a space boundary. */
void details_of_contact(struct differ *differ, struct change *change, struct detail detail,
                        const step_id geometries[VERSIONS]);
void details_of_motion(struct differ *differ, struct change *change, struct digest key,
                       const struct told_motion *motion);
/* Of a struct told_motion: "moved 450 mm (450, 0, 0), rotated 90°". */
differ_speaker speak_motion;
/* Of a struct vec in metres: "(450, 0, 0) mm". */
differ_speaker speak_point;

/* The motion that takes one frame to the other, told by their origins. */
struct told_motion motion_between(const struct transform frames[VERSIONS], double tolerance);
/* The same as told by another point. */
struct told_motion motion_at(const struct transform *transform, struct vec point, double tolerance);
/* Whether `carrier` accounts for all of `motion`. */
bool motion_follows(const struct told_motion *motion, const struct told_motion *carrier, double tolerance);

/*
 * What differ_compare() learns of an object's place. It cannot put that into words, since only the whole diff
 * knows whether the object merely went along with another. The caller zeroes it, and later only reads it.
 */
struct placing {
	/* Its placement differs relative to what it is placed on, so whatever rests on it may have moved. */
	bool frame_changed;
	/* It is false if neither placement nor body differs, or a frame is unknown. */
	bool is_known;
	/* placing_find() sets the first, and placing_tell() the second. */
	const struct motion_evidence *evidence;
	struct told_motion motion;
	/* The key of the facet that the motion comes from: the placement, or else the body. */
	struct digest key;
};

/*
 * Gathers what an object's own placement and body say of its motion.
 * Returns whether the body is the same but for its place in the object: `shift` takes the old to the new.
 */
bool placing_find(struct placing *placing, struct transform *shift, struct differ *differ,
                  const uint32_t nodes[VERSIONS]);
/* Works out the motion of a new node, in view of its parents and children. */
void placing_tell(struct placing *placing, struct differ *differ, struct motions *motions, uint32_t node);

static inline bool placing_moves(const struct placing *placing)
{
	return placing->is_known && (placing->motion.moved || placing->motion.rotated);
}

/* Whether the summaries of two nodes show that they have the same facets. */
bool differ_is_settled(const struct differ *differ, const uint32_t nodes[VERSIONS]);
/* Sets the status and the details of a change whose nodes are set, but for those of its motion. */
void differ_compare(struct differ *differ, const struct match *match, struct change *change,
                    struct placing *placing);
void differ_sort_details(struct differ *differ, struct change *change);
/* Makes a motion part of the change. */
void differ_add_motion(struct differ *differ, struct change *change, const struct placing *placing);

#endif
