/* What a merge has decided, in terms of nodes and facets. Nothing here touches text. */
#ifndef MERGE_PLAN_PLAN_H
#define MERGE_PLAN_PLAN_H

#include "compare/judge.h"
#include "match/match.h"
#include "merge/plan/account.h"

/* One thing as the three sides have it. Its nodes share one label. */
struct entity {
	enum node_kind kind;
	uint32_t nodes[SIDES];       /* NONE where a side lacks it */
	struct facets facets[SIDES]; /* built only where the sides' summaries differ */
	bool changed[SIDES];         /* beyond noise, against the base */
	bool takes_guid;             /* theirs gave this one object a new GlobalId */
	uint32_t first_decision, decision_count;
	uint32_t conflict; /* whose choice says if it exists; NONE if that is settled */
};

/* One member of a blended set or list. */
struct pick {
	enum side side;
	uint32_t index;
};

struct blend {
	struct pick *items;
	size_t count;
};

/* A facet on which ours and theirs differ. Every facet of an entity that only one of them has is one. */
struct decision {
	uint32_t entity;
	const struct facet *facets[SIDES]; /* NULL where a side lacks it */
	bool changed[SIDES];               /* beyond noise, against the base */
	enum choice take;                  /* "both" is the blend */
	struct blend *blend;               /* NULL where the members cannot be combined */
	uint32_t conflict;                 /* whose choice overrides `take`, or NONE */
};

/* A facet's reference to an object that only one of ours and theirs has. */
struct need {
	uint32_t decision;
	enum side side;
	uint32_t target; /* entity */
	bool vital;      /* the entity makes no sense without the target, as an opening without its wall */
	uint32_t next;   /* of the same target */
};

/* A reason for a conflict. Those that depend on each other are joined, and become one conflict. */
struct dispute {
	enum conflict_kind kind;
	uint32_t entity, decision; /* where it arose; for a deletion, the change that it clashes with */
	uint32_t joined;           /* towards the one that stands for the group */
	bool withdrawn;
};

struct plan {
	struct arena *arena;
	struct merge *merge;
	struct view *const *views;
	double tolerance;
	bool two_way;
	bool keeps_places; /* theirs' objects stay where they are in the world, wherever ours has their
	                      parents */

	ARRAY(struct entity) entities;
	uint32_t *entity_of[SIDES];       /* by node */
	ARRAY(struct decision) decisions; /* by entity, and within one by key */
	ARRAY(struct need) needs;         /* by decision */
	/* Until make_conflicts() has run, the `conflict` fields above index these. */
	ARRAY(struct dispute) disputes;

	/* By instance of a side: a type's representation map that the other side changed, and what it became.
	 */
	struct table successors[SIDES];
	struct judge *judges[SIDES][SIDES]; /* made when first needed */
};

/* The plan under one set of choices. */
struct outcome {
	const struct plan *plan;
	enum choice open; /* what stands in for the choices not yet made */
	bool *exists;     /* by entity */
};

static inline enum side other_side(enum side side)
{
	return side == OURS ? THEIRS : OURS;
}

/* merge.c */

/* Views the models, of which the base may be NULL. */
struct plan *plan_begin(struct arena *arena, const struct model *const models[SIDES], double tolerance);
int plan_check_families(const struct model *model, const struct model *other, struct error *error);

/* plan.c */

struct plan *plan_new(struct arena *arena, struct merge *merge, double tolerance);
/* NULL where the side lacks it. */
const struct node *plan_node(const struct plan *plan, const struct entity *entity, enum side side);
step_id plan_instance(const struct plan *plan, const struct entity *entity, enum side side);
/* The entity that a node or an instance of a side stands for, or NONE. */
uint32_t plan_entity_of_node(const struct plan *plan, enum side side, uint32_t node);
uint32_t plan_entity_of(const struct plan *plan, enum side side, step_id id);
bool plan_is(const struct plan *plan, const struct entity *entity, enum ifc_class class);
/* The one of ours and theirs that has the entity; BASE if both or neither do. */
enum side entity_sole_side(const struct entity *entity);
/* Any of its facets, for what they have in common. */
const struct facet *decision_facet(const struct decision *decision);
bool decision_is_geometry(const struct decision *decision);

struct decisions {
	struct decision *items;
	size_t count;
};

struct decisions plan_decisions(const struct plan *plan, const struct entity *entity);
enum likeness plan_judge(struct plan *plan, const struct facet *const *facets, enum side old, enum side new);
void plan_note(struct plan *plan, enum note_kind kind, const struct entity *entity, const char *format, ...)
        PRINTF_LIKE(4, 5);
struct merge_node plan_describe(const struct plan *plan, const struct entity *entity);

uint32_t plan_add_dispute(struct plan *plan, enum conflict_kind kind, uint32_t entity, uint32_t decision);
/* Decides a facet after all, and withdraws its dispute, which must not yet be joined to another. */
void plan_settle(struct plan *plan, struct decision *decision, enum choice take);
uint32_t plan_dispute_group(struct plan *plan, uint32_t dispute);
/* Puts an entity's or a decision's `conflict` under the dispute. Returns whether it was under none before. */
bool plan_govern(struct plan *plan, uint32_t *conflict, uint32_t dispute);

/* outcome.c */

struct outcome outcome_new(struct arena *arena, const struct plan *plan, enum choice open);
enum choice outcome_take(const struct outcome *outcome, const struct decision *decision);
/* False for a relation of that side to an object that the outcome lacks. */
bool outcome_allows(const struct outcome *outcome, enum side side, const struct facet_value *value);

/* The phases, in their order. Each has a file of its name. */

void entities_match(struct plan *plan);
/* Takes its place in a two-way merge. `match` is of ours to theirs. */
void entities_unify(struct plan *plan, struct match *match);
void decide_facets(struct plan *plan);
void couple_facets(struct plan *plan);
void find_relation_conflicts(struct plan *plan);
void find_cycle_conflicts(struct plan *plan);
void find_deletion_conflicts(struct plan *plan);
void type_maps_find_successors(struct plan *plan);
void make_conflicts(struct plan *plan, const struct merge_options *options);

/* decide.c: whether it is a person or an organisation that only owner histories name. Those never conflict.
 */
bool decide_is_bookkeeping(const struct plan *plan, const struct entity *entity);

/* deletions.c: whether it is a type that one side deleted and the other did not change. */
bool deletions_is_droppable(const struct plan *plan, const struct entity *entity);

/* type_maps.c: the mapped items of a shape that only this side made, whose map has a successor. */
struct step_ids type_maps_stale_items(struct arena *arena, const struct plan *plan,
                                      const struct decision *decision, enum side side);

#endif
