/*
 * A draft: ours' model with edits laid over it. It costs in proportion to the edits, not to the model.
 *
 * Ours' instances keep their ids in a draft; new ones get the ids after them. Edits go in first, in any
 * order, and draft_finish() then brings in what they refer to and removes what they orphaned.
 */
#ifndef MERGE_DRAFT_DRAFT_H
#define MERGE_DRAFT_DRAFT_H

#include "merge/plan/account.h"

typedef ARRAY(step_id) id_list;

/* Where a new instance's text comes from. `salt` tells copies of one instance apart; an import has 0. */
struct origin {
	step_id id;
	uint32_t salt;
	uint64_t name; /* in the result; 0 until it is first written */
	enum side side;
};

/* The new instances of all the drafts of one result, so that an id and its name mean the same in each. */
struct origins {
	struct arena *arena;
	struct view *const *views; /* by side */
	uint32_t first;            /* the first new id */
	ARRAY(struct origin) list;
	step_id *imports; /* by instance of theirs: its id, or 0 */
	struct table copies;

	struct table given_names; /* theirs' names that imports have kept */
	uint64_t last_name, name_of_nothing;
};

/* What a sheet has once its values are decoded for editing. References in them are ids in the draft. */
struct opened {
	struct step_value values;
	uint64_t rewritten;        /* the attributes that were set, as bits */
	id_list joined;            /* subjects to add when the draft is finished */
	const struct table *ranks; /* by subject: the order to give them then, or NULL */
	enum ifc_class class;      /* of an instance without an origin */
};

/* An instance that is new or edited. It has either `refs`, which stand for its origin's, or `opened`. */
struct sheet {
	enum side side;
	step_id origin;
	step_id *refs;
	struct opened *opened;
};

enum draft_flag {
	DRAFT_DEAD = 1,
	DRAFT_HELD = 2,     /* stays though nothing refers to it */
	DRAFT_RELEASED = 4, /* a node that goes unless something refers to it */
	DRAFT_DECIDED = 8,  /* a node that a conflict's choice keeps or drops */
};

/* A conflict that had a hand in an instance. */
struct cause {
	uint32_t conflict;
	uint32_t next;
};

struct draft {
	struct arena *arena, *scratch;
	struct origins *origins;
	const struct model *models[SIDES];

	/* By id; both have room for `capacity`. Ours' untouched instances have no sheet. */
	struct sheet **sheets;
	uint8_t *flags;
	size_t capacity;

	id_list touched; /* each id with a sheet, once */
	id_list pending; /* new ones whose references are not yet brought in */
	id_list dropped; /* those killed or released */
	bool relinked;   /* whether any reference changed */

	struct table departed; /* (attachment, subject) pairs to take apart when the draft is finished */
	struct table offered;  /* by digest: ours' instances that a replaced value had */
	struct table pairs;    /* by instance of theirs: what stands for it */
	struct table
	        *groups; /* by digest: ours' attachments with a list of subjects; built when first needed */

	/* The conflict whose choice the edits now being made follow from, or NONE. */
	uint32_t cause;
	struct table first_cause; /* by id */
	ARRAY(struct cause) causes;

	/* Gives what stands for an instance of theirs, or returns false to have it imported. */
	bool (*counterpart)(void *context, step_id theirs, step_id *out);
	void *context;
};

/* One reference of an instance. `target` may be written to if the instance has a sheet. */
struct link {
	step_id *target;
	int position;
};

typedef ARRAY(struct link) link_list;

/* draft.c: reading and editing */

struct origins *origins_new(struct arena *arena, struct view *const *views);
struct draft *draft_new(struct arena *arena, struct origins *origins);

/* One more than the highest id. */
uint32_t draft_count(const struct draft *draft);
bool draft_is_new(const struct draft *draft, step_id id);
bool draft_is_live(const struct draft *draft, step_id id);
bool draft_has(const struct draft *draft, step_id id, enum draft_flag flag);
/* The model and the instance that give `id` its class. */
const struct model *draft_origin(step_id *origin, const struct draft *draft, step_id id);
uint32_t draft_class(const struct draft *draft, step_id id);
enum role draft_role(const struct draft *draft, step_id id);
bool draft_is_rooted(const struct draft *draft, step_id id);
int draft_subject_position(const struct draft *draft, step_id id);
int draft_position(const struct draft *draft, step_id id, enum ifc_attribute attribute);
/* Whether the schema lets only one instance refer to the target in this way. */
bool draft_is_bounded(const struct draft *draft, step_id id, const struct link *link);
/* Replaces what `out` holds. */
void draft_links(link_list *out, const struct draft *draft, step_id id);

static inline struct step_value draft_reference(step_id id)
{
	return (struct step_value){ .kind = id == NONE ? STEP_UNSET : STEP_REF, .ref = id };
}

struct step_value draft_list(struct draft *draft, id_list ids);
/* All the attributes, without opening the instance. */
struct step_value draft_values(struct arena *arena, const struct draft *draft, step_id id);
struct step_value draft_get(struct draft *draft, step_id id, int position);
/* Does nothing for a negative position. */
void draft_set(struct draft *draft, step_id id, int position, struct step_value value);
/* Gives one of ours' instances the class and values of theirs. Its name and its GlobalId stay. */
void draft_overwrite(struct draft *draft, step_id id, step_id theirs);

/* Adds a subject to an attachment or a relationship, or takes one away. One without subjects goes. */
void draft_join(struct draft *draft, step_id attachment, step_id subject);
void draft_leave(struct draft *draft, step_id attachment, step_id subject);
/* Subjects without a rank come last. */
void draft_order(struct draft *draft, step_id attachment, const struct table *ranks);

void draft_mark(struct draft *draft, step_id id, enum draft_flag flag);

/* Records the present cause for `id`, or makes the first cause of `id` the present one. */
void draft_blame(struct draft *draft, step_id id);
void draft_take_cause(struct draft *draft, step_id id);
/* Gives `id` a sheet that takes its text from that instance. */
struct sheet *draft_add_sheet(struct draft *draft, step_id id, enum side side, step_id origin);
struct opened *draft_open(struct draft *draft, step_id id);
/* For whoever writes through a link. */
void draft_note_rewritten(struct draft *draft, step_id id, int position);

/* import.c: bringing in theirs' instances */

/* What stands for an instance of theirs: its counterpart, or else its import, which is made once. */
step_id draft_import(struct draft *draft, step_id theirs);
/* A new instance like one of either side. The same arguments give the same id. */
step_id draft_copy(struct draft *draft, enum side side, step_id origin, uint32_t salt);
/* A new value that neither side has. The same `part` and `salt` give the same id. */
step_id draft_create(struct draft *draft, enum ifc_class class, struct step_value values, uint32_t part,
                     uint32_t salt);
/* A value of either side, with its references turned into the draft's. */
struct step_value draft_adopt(struct draft *draft, enum side side, const struct step_value *value);
/* Gives `subject` an attachment, a layer or a relationship like that one of either side. */
void draft_attach(struct draft *draft, step_id subject, enum side side, step_id attachment);
void draft_pair(struct draft *draft, step_id theirs, step_id id);
/* Says that ours' instance is being replaced, so that imports may reuse what lies under it. */
void draft_offer(struct draft *draft, step_id ours);
/* Brings in the references of one new instance. */
void draft_expand(struct draft *draft, step_id id);

/* The steps of draft_finish(), in their order. */
void draft_expand_all(struct draft *draft);
void draft_settle_subjects(struct draft *draft);
void draft_reuse_equals(struct draft *draft);
void draft_remove_orphans(struct draft *draft);
void draft_renew_guids(struct draft *draft);

void draft_finish(struct draft *draft);

#endif
