/*
 * Where a merge puts things in the world. Facets cannot say that alone: a placement is relative to a parent
 * whose origin one side may have changed, and a move may be written in the coordinates of a shape.
 *
 * So each version of an object gets an anchor: the base's frame, taken along by the motion that the object
 * really made. Its place, its origin and its shape can then each come from another side.
 */
#ifndef MERGE_WORLD_WORLD_H
#define MERGE_WORLD_WORLD_H

#include "compare/motion.h"
#include "merge/plan/plan.h"

/* Whose version counts. If there is a dispute its choice says so, and `choice` is what "both" means. */
struct ruling {
	enum choice choice;
	uint32_t dispute;
};

/*
 * How one object's frame in the result is found. The mover's anchor is taken along with the mover's carrier,
 * from where that side has it to where the result does. The shaper's offset then leads to the frame.
 */
struct stance {
	/* In the world of each of ours and theirs that has the object. */
	struct transform anchors[SIDES];
	/* Entities, or NONE for an object that stays where that side has it in the world. */
	uint32_t carriers[SIDES];
	struct ruling mover, shaper;
	/* Whether the shaper's dispute can be settled as "both". */
	bool offers_both;
	/* By choice: the frame that the shapes are drawn in, as seen from the anchor. */
	struct transform offsets[CHOICE_BOTH + 1];
	/* The dispute that its placement was left under. If a later phase sets another, that rules the move.
	 */
	uint32_t placement_dispute;

	/* The side whose motion of this object is doubtful, and the anchor in the other reading; else NULL.
	 */
	const struct transform *rival_anchors[SIDES];
	/* Asks whether what the other side put on this object goes with the rival anchor. It may be NONE. */
	uint32_t doubt;
	/* Whether this object is such a thing, and so follows the `doubt` of its mover's carrier. */
	bool is_in_doubt;
};

/* How a side may give an object another shape. The last two leave the object's own facets as they were. */
enum reshaping { RESHAPED_ITSELF = 1, RESHAPED_BY_DEFINITION = 2, RESHAPED_BY_OPENING = 4 };

/* A type's shape or a profile that both sides have redrawn, and the objects that have it. All are entities.
 */
struct shared_shape {
	uint32_t definition;
	id_list users;
};

struct world {
	struct plan *plan;
	struct arena *scratch;
	/* By entity. It is NULL for most, which keep their placement as written and go where that takes them.
	 */
	struct stance **stances;
	/* By entity: the bits of enum world_mark in carriers.c. */
	uint16_t *marks;
	/* From the base to each side, and for BASE from ours to theirs. Each is made when first needed. */
	struct motions *motions[SIDES];
	bool knows_hosts;
	/* By side and entity: the bits of enum reshaping but the first. find_reshapings() sets these two. */
	uint8_t *reshapings[SIDES];
	ARRAY(struct shared_shape) shared_shapes;
};

/* Where one outcome has an object. */
struct place {
	struct transform frame;
	/* Where its placement would put it if that were taken as written. */
	struct transform as_written;
	/* The side whose placement it takes. */
	enum side side;
	/* False where it has no placement, or one that cannot be evaluated. The rest is then not valid. */
	bool is_known;
	/* False on a grid or an alignment, which the merge may have changed too. */
	bool is_exact;
	/* Whether the placement must be rewritten to give `frame`, and a dispute that this may follow from.
	 */
	bool is_corrected;
	uint32_t dispute;
};

/* carriers.c: what the sides did */

struct world *world_new(struct plan *plan);
bool world_is_placed(const struct world *world, uint32_t entity, enum side side);
/* Returns false where the side lacks the entity or its placement, or cannot evaluate that. */
bool world_frame(struct transform *out, const struct world *world, uint32_t entity, enum side side);
/* Whether the side changed the geometry of the entity, or of anything that it may be carried by. */
bool world_is_touched(struct world *world, uint32_t entity, enum side side);
/* Whether the side changed the entity's own placement or representations. */
bool world_changes_geometry(const struct world *world, uint32_t entity, enum side side);
/* The entity whose moves it shares on that side, or NONE. */
uint32_t world_carrier(struct world *world, uint32_t entity, enum side side);
/* From the base to a side. For an entity that both added, ours stands in for the base. NULL if unknown. */
const struct motion *world_motion(struct world *world, uint32_t entity, enum side side);
const struct motion_evidence *world_evidence(struct world *world, uint32_t entity, enum side side);
/* The decision on the entity's placement, or NULL. */
struct decision *world_placement(const struct plan *plan, uint32_t entity);

/* stances.c: who moved what */

/* Gives a stance to each object that both sides have had a hand in, and makes the plan's world. */
void find_stances(struct plan *plan);
/* One that leaves the object where its side has it. NULL if a placement cannot be evaluated. */
struct stance *stance_new(struct world *world, uint32_t entity);
/* A new dispute over where an object is, with what each side did in words. */
uint32_t stance_dispute(struct world *world, uint32_t entity);

/* shapes.c: who shaped what */

/* Whether the side did no more to the object's shapes than move them, or draw them in another frame. */
bool keeps_shapes(struct world *world, uint32_t index, enum side side);
/* Settles the shapes and the shaper, or ties them to a dispute. `is_free` lets it rewrite the placement. */
void rule_on_shapes(struct world *world, uint32_t index, struct stance *stance, bool is_free);
/* For an object without a stance: makes its disputes of geometry one, which takes all its geometry along. */
void tie_geometry(struct world *world, uint32_t index);

/* reshapings.c: who changed a shape, and how */

void find_reshapings(struct world *world);
/* `ways` has the bits of enum reshaping that count. */
bool world_reshapes(struct world *world, uint32_t entity, enum side side, unsigned ways);

/* measures.c: what follows from a shape */

/* Whether it is the relation to a type that the changed shape comes from. */
bool gives_shape(struct world *world, const struct decision *decision);
/* A new dispute over shapes that would merge, if their measures do not; else NONE. */
uint32_t dispute_measures(struct world *world, uint32_t index);
/* Puts an object's measures under the dispute over its shape. */
void tie_measures(struct world *world, uint32_t index, uint32_t dispute, bool offers_both);
/* Makes one dispute of a shared shape and the measures of all its users. It precedes their own disputes. */
void tie_shared_measures(struct world *world, const struct shared_shape *shape);
/* Warns where one side measured a shape that the other side changed. */
void warn_of_stale_measures(struct world *world, uint32_t index);

/* places.c: where that leaves each object under one set of choices. They are worked out on demand. */

struct places *places_new(struct arena *arena, const struct outcome *outcome);
const struct place *places_get(struct places *places, uint32_t entity);

#endif
