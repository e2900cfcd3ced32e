/*
 * A draft: ours' model with edits laid over it. It costs in proportion to the edits, not to the model.
 *
 * Ours' instances keep their ids in a draft; new ones get the ids after them. Edits go in first, in any
 * order, and draft_finish() then brings in what they refer to and removes what they orphaned.
 */
#ifndef MERGE_DRAFT_DRAFT_H
#define MERGE_DRAFT_DRAFT_H

#include "merge/plan/account.h"

/* What a new instance is made from. Two that agree in the first three fields are the same instance. */
struct origin {
	enum { ORIGIN_OURS, ORIGIN_THEIRS, ORIGIN_CREATED } kind;
	/* The instance of that side which it copies. For a created one, any number that its maker chose. */
	step_id id;
	/* Tells several copies of one instance apart. The copy of theirs with 0 is called its import. */
	uint32_t salt;
	/* Its instance name in the result. This is 0 until print_give_names() first finds it alive. */
	uint64_t name;
};

/*
 * The new instances of all the drafts of one result. A result with conflict markers is made of two drafts
 * that are compared instance by instance, so an id and its name must mean the same in both.
 */
struct origins {
	struct arena *arena;
	struct view *const *views; /* by side */
	/*
	 * Ours' instances keep their ids. The new ones follow from `first` on, and `list` has them in
	 * order.
	 */
	uint32_t first;
	ARRAY(struct origin) list;
	/*
	 * These two find an id by its origin. Imports are many, so they have an array, with 0 for none
	 * yet.
	 */
	step_id *imports;
	struct table copies;

	/* The rest belongs to the printer. It notes the names of theirs that imports have kept. */
	struct table given_names;
	/* The last fresh name given out, and the one that stands for references to nothing, or 0. */
	uint64_t last_name, name_of_nothing;
};

/* An instance's values, decoded so that they can be edited. References in them are ids in the draft. */
struct opened {
	struct step_value values;
	/* The attributes that were set, as bits. The printer keeps the text of the others. */
	uint64_t rewritten;
	/*
	 * Subjects wait here until draft_finish(), so that a relationship with thousands of members is
	 * rewritten once. If `ranks` is not NULL, it then gives each subject its place in the list.
	 */
	id_list joined;
	const struct table *ranks;
	enum ifc_class class; /* only of a created instance */
};

/*
 * What a draft knows of an instance that is new or edited. Its class and text are those of `origin` on
 * `side`, which is NONE for a created one. A copy starts with neither `refs` nor `opened`. Expanding it
 * gives it `refs`, the draft's ids for the origin's references; most imports need no more. Editing it
 * gives it `opened`, which counts from then on.
 */
struct sheet {
	enum side side;
	step_id origin;
	step_id *refs;
	struct opened *opened;
};

enum draft_flag {
	DRAFT_DEAD = 1,     /* it is not in the result */
	DRAFT_HELD = 2,     /* it stays though nothing refers to it */
	DRAFT_RELEASED = 4, /* it is a node that goes unless something refers to it */
	DRAFT_DECIDED = 8,  /* it is a node that a conflict's choice keeps or drops */
	DRAFT_BARE = 16,    /* it is a copy that is given its attachments by its maker */
};

/* A conflict that had a hand in an instance. `next` indexes the one before it for that instance. */
struct cause {
	uint32_t conflict;
	uint32_t next;
};

/*
 * Edits go through one of these. Each is put down to the conflict whose choice it follows from, so that the
 * comment in the markers can name it. `cause` indexes merge->conflicts, and is NONE for a clean edit.
 */
struct editor {
	struct draft *draft;
	uint32_t cause;
};

/* Only the files of this folder change these fields, but for `counterpart` and `context`. */
struct draft {
	struct arena *arena;
	struct arena *scratch; /* lasts for the printing of one instance */
	struct origins *origins;
	const struct model *models[SIDES]; /* the base's is NULL: a draft takes nothing from it */

	/*
	 * Both are indexed by id, and have room for `capacity`. Ours' untouched instances have no sheet, and
	 * neither has a new id that only another draft of the same origins uses.
	 */
	struct sheet **sheets;
	uint8_t *flags;
	size_t capacity;

	/* These let draft_finish() work in proportion to the edits. */
	id_list touched; /* each id with a sheet, once */
	id_list pending; /* the copies that are yet to be expanded */
	id_list dropped; /* the ids that were marked dead or released */
	bool relinked;   /* whether any reference changed; if not, nothing can have been orphaned */

	/* The pairs of an attachment and a subject that draft_finish() is to take apart. */
	struct table departed;
	/* By digest: ours' instances under a value that is being replaced, which the new value may reuse. */
	struct table offered;
	/* By instance of theirs: the id that stands for it, where draft_pair() has said so. */
	struct table pairs;
	/* By digest: ours' attachments that more subjects may join. This is NULL until it is first needed. */
	struct table *groups;

	/* By id: the index in `causes` of the latest conflict that had a hand in it. */
	struct table first_cause;
	ARRAY(struct cause) causes;

	/*
	 * The draft knows nothing of the plan, so its maker says which instances of theirs ours already has.
	 * This gives the id that stands for one, or returns false to have it imported.
	 */
	bool (*counterpart)(struct editor editor, step_id theirs, step_id *out);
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
/* A list of copies of these values. */
struct step_value draft_list_of(struct draft *draft, const struct step_value *items, uint32_t count);
/* All the attributes, without opening the instance. */
struct step_value draft_values(struct arena *arena, const struct draft *draft, step_id id);
struct step_value draft_get(struct editor editor, step_id id, int position);
/* Does nothing for a negative position. */
void draft_set(struct editor editor, step_id id, int position, struct step_value value);
/* Gives one of ours' instances the class and values of theirs. Its name and its GlobalId stay. */
void draft_overwrite(struct editor editor, step_id id, step_id theirs);

/* Adds a subject to an attachment or a relationship, or takes one away. One without subjects goes. */
void draft_join(struct editor editor, step_id attachment, step_id subject);
void draft_leave(struct editor editor, step_id attachment, step_id subject);
/* Subjects without a rank come last. */
void draft_order(struct editor editor, step_id attachment, const struct table *ranks);

void draft_mark(struct editor editor, step_id id, enum draft_flag flag);

/* Notes that the editor's conflict had a hand in `id`. */
void draft_blame(struct editor editor, step_id id);
/* An editor for what follows from the last edit of `id`. */
struct editor draft_editor_of(struct draft *draft, step_id id);
/* Gives `id` a sheet that takes its text from that instance. */
struct sheet *draft_add_sheet(struct editor editor, step_id id, enum side side, step_id origin);
struct opened *draft_open(struct editor editor, step_id id);
/* For whoever writes through a link. */
void draft_note_rewritten(struct editor editor, step_id id, int position);

/* import.c: bringing in theirs' instances */

/* What stands for an instance of theirs: its counterpart, or else its import, which is made once. */
step_id draft_import(struct editor editor, step_id theirs);
/* A new instance like one of either side. The same arguments give the same id. */
step_id draft_copy(struct editor editor, enum side side, step_id origin, uint32_t salt);
/* A new value that neither side has. The same `part` and `salt` give the same id. */
step_id draft_create(struct editor editor, enum ifc_class class, struct step_value values, uint32_t part,
                     uint32_t salt);
/* What a copy refers to in place of ours' instance: that, or a copy where the schema allows it only one
 * owner. */
step_id draft_share(struct editor editor, step_id owner, const struct link *link);
/* A value of either side, with its references turned into the draft's. */
struct step_value draft_adopt(struct editor editor, enum side side, const struct step_value *value);
/* Gives `subject` an attachment, a layer or a relationship like that one of either side. */
void draft_attach(struct editor editor, step_id subject, enum side side, step_id attachment);
void draft_pair(struct draft *draft, step_id theirs, step_id id);
/* Says that ours' instance is being replaced, so that imports may reuse what lies under it. */
void draft_offer(struct draft *draft, step_id ours);
/* Brings in the references of one new instance. */
void draft_expand(struct editor editor, step_id id);

/* The steps of draft_finish(), in their order. */
void draft_expand_all(struct draft *draft);
void draft_settle_subjects(struct draft *draft);
void draft_reuse_equals(struct draft *draft);
void draft_remove_orphans(struct draft *draft);
void draft_renew_guids(struct draft *draft);

void draft_finish(struct draft *draft);

#endif
