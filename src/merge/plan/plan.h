/*
 * What a merge's result is to hold, in terms of nodes and facets. Nothing here touches text. entities.c
 * begins the plan, the phases in merge/decide fill it in, and all later stages only read it.
 */
#ifndef MERGE_PLAN_PLAN_H
#define MERGE_PLAN_PLAN_H

#include "compare/judge.h"
#include "match/definitions.h"
#include "merge/plan/account.h"
#include "merge/plan/field.h"

/* One object, resource, definition or loose instance as the three sides have it. Its nodes share one label.
 */
struct entity {
	enum node_kind kind;
	/* Indexes the nodes of each side's view. It is NONE where a side lacks the entity. */
	uint32_t nodes[SIDES];
	/* Most entities are the same on all sides, and decide_facets() leaves their facets empty. */
	struct facets facets[SIDES];
	/* Whether ours, or theirs, changed it beyond noise. That is what clashes with a deletion. */
	bool changed[SIDES];
	/* Whether theirs gave this one object a new GlobalId, which the result then takes. */
	bool takes_guid;
	/* Whether one side left it without users or members and the other deleted it. The result lacks it. */
	bool is_left_over;
	/* Whether it is a person or organisation that one side deleted and the other changed. The result has
	 * it. */
	bool is_kept_for_edit;
	/* Its run of plan->decisions. */
	uint32_t first_decision, decision_count;
	/* How many of plan->handed_shapes are its. */
	uint32_t handed_count;
	/* Indexes plan->disputes if the user's choice says whether it exists, and is NONE otherwise. */
	uint32_t dispute;
};

/* One member of a blended set or list: it indexes what blend_members() gives for that side. */
struct pick {
	enum side side;
	uint32_t index;
};

struct blend {
	struct pick *items;
	size_t count;
};

/*
 * A facet on which ours and theirs differ, and where the result takes it from. A facet without a decision
 * stays as ours has it. Every facet of an entity that only one of them has gets a decision, and so does a
 * quantity that both changed alike.
 */
struct decision {
	uint32_t entity;
	/* NULL where a side lacks the facet. At least one of ours and theirs has it. */
	const struct facet *facets[SIDES];
	/* Whether ours, or theirs, differs from the base beyond noise. */
	bool changed[SIDES];
	/* This counts only while `dispute` is NONE, so later stages ask outcome_take(). */
	enum choice take;
	/* Both sides' changes, merged inside the value, or NULL. outcome_fields() says whether they count. */
	const struct field *fields;
	/* Whether the decision is alone under its dispute, so that the choice settles only the contested
	 * fields. */
	bool is_partly_merged;
	/* Otherwise, what CHOICE_BOTH gives. It is NULL where the facet's members cannot be combined. */
	struct blend *blend;
	/* Under a dispute that other facets share, whether "both" means `take`. */
	bool is_kept_by_both;
	/* The choices, as bits, that drop the facet because it would be untrue of the shape that they give.
	 */
	uint8_t dropped_by;
	/* Whether it is disputed only because both sides' edits together would give an unsound shape. */
	bool is_unsound;
	/* Indexes plan->disputes if the user's choice overrides `take`, and is NONE otherwise. */
	uint32_t dispute;
};

/*
 * Says that one side's version of a facet refers to an object that the other side lacks. If the other side
 * deleted that object, the facet can stay only if the object does.
 */
struct need {
	uint32_t decision;
	enum side side;
	uint32_t target; /* an entity */
	/* Whether the facet's entity makes no sense without the target, as an opening without its wall. */
	bool vital;
	/* One more than the index of the next need of the same target, or 0. */
	uint32_t next;
};

/*
 * One reason for a conflict. Phases find these independently, and often two of them turn out to govern the
 * same entity or decision. plan_govern() then joins them, and each group becomes one conflict, so that no mix
 * of the user's choices can contradict itself.
 */
struct dispute {
	enum conflict_kind kind;
	/* Where it arose. For a deletion, `decision` is the change that clashes with it, or NONE. */
	uint32_t entity, decision;
	/* A union-find link towards the dispute that stands for the group. Ask plan_dispute_group(). */
	uint32_t joined;
	/* Indexes merge->conflicts once find_conflicts() has returned, and is NONE until then. */
	uint32_t conflict;
	/* The conflict in words, where no one decision says what is disputed. It is NULL otherwise. */
	struct conflict *wording;
	/* plan_settle() found that there is nothing to ask after all. */
	bool withdrawn;
};

/*
 * A representation that an occurrence gains or loses, though neither side has it so. One side gave it its
 * type, and `side` gave that type a representation or took one away.
 */
struct handed_shape {
	uint32_t entity;
	enum side side;
	/* One of these is NONE: the new map on that side, or the occurrence's representation on the other. */
	step_id map, lost;
	/* The operator that is to place the new map, and the side that has it. */
	enum side target_side;
	step_id target;
};

struct plan {
	struct arena *arena;
	struct merge *merge;
	/* By side. Matching relabels ours and theirs; after that, equal digests mean equal values. */
	struct view *const *views;
	double tolerance; /* metres */
	/* There is no common ancestor. The base is then an empty model, so everything counts as added. */
	bool two_way;
	/* In a union, theirs' objects stay where they are in the world, wherever ours has their parents. */
	bool keeps_places;

	/* The base's entities come first, then ours' additions, then theirs'. Only matching adds to them. */
	ARRAY(struct entity) entities;
	/* By side and node: its entity. */
	uint32_t *entity_of[SIDES];
	/* Ordered by entity, and within one by key. Only decide_facets() adds to them. */
	ARRAY(struct decision) decisions;
	/* Ordered by decision. find_deletion_conflicts() makes them. */
	ARRAY(struct need) needs;
	ARRAY(struct dispute) disputes;
	/* The definitions and other values that one side edited or deleted, and the other has given new
	 * users. */
	struct new_uses new_uses;
	/* hand_down_type_shapes() makes these, and the index that plan_handed_shape() asks. */
	ARRAY(struct handed_shape) handed_shapes;
	struct table handed_by_facet;
	/* The fields of the instances that have been merged, or NULL where they did not, and an index to
	 * them. */
	ARRAY(const struct field *) fields;
	struct table field_by_instances;
	uint32_t field_count;
	/* By side. Each builds its index when it is first asked. */
	struct referrers *referrers[SIDES];
	/* Where the objects are to stand; see merge/world. couple_facets() makes it, unless a union has. */
	struct world *world;
	/* By side. They remember the placements and shapes that have been asked for. */
	struct geometry *geometries[SIDES];
	/* By old and new side. plan_judge() makes each when it is first needed. */
	struct judge *judges[SIDES][SIDES];
};

/* The plan under one set of choices. Unlike the plan, it leaves no question open. */
struct outcome {
	const struct plan *plan;
	enum choice open; /* stands in for the choices that the user has not made */
	bool *exists;     /* by entity */
};

static inline enum side other_side(enum side side)
{
	return side == OURS ? THEIRS : OURS;
}

static inline enum choice choice_of_side(enum side side)
{
	return side == OURS ? CHOICE_OURS : CHOICE_THEIRS;
}

/* Whether this one of ours and theirs has the entity, and the other does not. */
static inline bool entity_is_only_on(const struct entity *entity, enum side side)
{
	return entity->nodes[side] != NONE && entity->nodes[other_side(side)] == NONE;
}

static inline bool entity_is_one_sided(const struct entity *entity)
{
	return entity_is_only_on(entity, OURS) || entity_is_only_on(entity, THEIRS);
}

static inline bool entity_is_deleted(const struct entity *entity)
{
	return entity->nodes[BASE] != NONE && entity_is_one_sided(entity);
}

/* A side that has the facet, and its version of it, for what all versions have in common. */
static inline enum side decision_side(const struct decision *decision)
{
	return decision->facets[OURS] ? OURS : THEIRS;
}

static inline const struct facet *decision_facet(const struct decision *decision)
{
	return decision->facets[decision_side(decision)];
}

/* plan.c */

/* Views the models, of which the base may be NULL. */
struct plan *plan_begin(struct arena *arena, const struct model *const models[SIDES], double tolerance);
/* NULL where the side lacks it. */
const struct node *plan_node(const struct plan *plan, const struct entity *entity, enum side side);
step_id plan_instance(const struct plan *plan, const struct entity *entity, enum side side);
/* The entity that a node or an instance of a side stands for, or NONE. */
uint32_t plan_entity_of_node(const struct plan *plan, enum side side, uint32_t node);
uint32_t plan_entity_of(const struct plan *plan, enum side side, step_id id);
bool plan_is(const struct plan *plan, const struct entity *entity, enum ifc_class class);
/* The entity that it is placed on there, or NONE. */
uint32_t plan_placed_on(const struct plan *plan, uint32_t entity, enum side side);
/* The entity of the object's type on that side, or NONE. */
uint32_t plan_type_of(const struct plan *plan, const struct entity *object, enum side side);
/* Whether it is a person or an organisation. */
bool plan_is_party(const struct plan *plan, const struct entity *entity);
/* The first of ours, theirs and the base that has the entity. */
enum side entity_side(const struct entity *entity);
/* The model and the name of decision_facet(). */
const struct model *plan_model_of(const struct plan *plan, const struct decision *decision);
const char *plan_facet_name(const struct plan *plan, const struct decision *decision);
bool decision_is_geometry(const struct decision *decision);

struct decisions {
	struct decision *items;
	size_t count;
};

struct decisions plan_decisions(const struct plan *plan, const struct entity *entity);
struct judge *plan_judge_of(struct plan *plan, enum side old, enum side new);
enum likeness plan_judge(struct plan *plan, const struct facet *const *facets, enum side old, enum side new);
void plan_note(struct plan *plan, enum note_kind kind, const struct entity *entity, const char *format, ...)
        PRINTF_LIKE(4, 5);
struct referrers *plan_referrers(const struct plan *plan, enum side side);
/* Of an instance that is no object: its class and name, or else its class and an object that has it. */
const char *plan_title_of_value(const struct plan *plan, enum side side, step_id id);
struct merge_node plan_describe(const struct plan *plan, const struct entity *entity);

uint32_t plan_add_dispute(struct plan *plan, enum conflict_kind kind, uint32_t entity, uint32_t decision);
/* Decides a facet after all, and withdraws its dispute, which must not yet be joined to another. */
void plan_settle(struct plan *plan, struct decision *decision, enum choice take);
uint32_t plan_dispute_group(struct plan *plan, uint32_t dispute);
/* Puts an entity's or a decision's `dispute` under this one. Returns whether it was under none before. */
bool plan_govern(struct plan *plan, uint32_t *governed, uint32_t dispute);
/* The same for a decision. With `offers_both`, that choice leaves it as it is now. */
void plan_tie(struct plan *plan, struct decision *decision, uint32_t dispute, bool offers_both);

/* outcome.c */

struct outcome outcome_new(struct arena *arena, const struct plan *plan, enum choice open);
enum choice outcome_choice(const struct outcome *outcome, uint32_t dispute);
enum choice outcome_take(const struct outcome *outcome, const struct decision *decision);
/* The fields that CHOICE_BOTH stands for, or NULL where it means a blend. `choice` gets what settles their
 * contests. */
const struct field *outcome_fields(enum choice *choice, const struct outcome *outcome,
                                   const struct decision *decision);
/* Whether the result lacks the facet, whatever outcome_take() says. */
bool outcome_drops(const struct outcome *outcome, const struct decision *decision);
/* False for a relation of that side to an object that the outcome lacks. */
bool outcome_allows(const struct outcome *outcome, enum side side, const struct facet_value *value);

/* users.c */

/* The decisions whose facet on that side leads to the entity: a definition, a resource or a type. */
id_list plan_users(struct plan *plan, const struct entity *entity, enum side side);
/* Of what one side deleted: how many users it took that from, and left with nothing in its place. */
size_t plan_count_stripped(struct plan *plan, const struct entity *entity);
/* Whether it is a person or organisation that only owner histories name. Those never conflict. */
bool plan_is_bookkeeping(const struct plan *plan, const struct entity *entity);
/* Whether it is a type that one side deleted and the other did not change. */
bool plan_is_dropped_type(const struct plan *plan, const struct entity *entity);

/* entities.c: which nodes are one entity. A two-way merge brings its own match of ours to theirs. */
void entities_match(struct plan *plan);
void entities_unify(struct plan *plan, struct match *match);
/* tallies.c: counts what each side changed. It costs little once the same facets have been decided. */
void tally_sides(struct plan *plan);

#endif
