/* The inside of a lift, for the files that implement it. */
#ifndef CONVERT_LIFTER_H
#define CONVERT_LIFTER_H

#include "convert/writing.h"
#include "schema/domains.h"

/* No class has more attributes, and no instance makes a lift add more instances than its class has those. */
#define LIFT_MOST_ATTRIBUTES 32

enum lift_way {
	LIFT_REFUSED,
	LIFT_AS_WRITTEN,    /* whatever an instance may hold, the later family has it in the same form */
	LIFT_BY_NAME,       /* each value goes to the attribute of its name, and is examined */
	LIFT_AS_PROPERTIES, /* the same, and what finds no attribute becomes a property */
	LIFT_INTO_USERS,    /* the later family has a plain value where this one refers to an instance */
};

/* What becomes of the instances of one class. */
struct class_lift {
	enum lift_way way;
	enum ifc_class class;
	/* By old attribute: its position in `class`, or -1. */
	int8_t positions[LIFT_MOST_ATTRIBUTES];
};

/* All that is known before the text is written. Threads share it. */
struct lifter {
	const struct model *model;
	enum schema_family from, to;
	/* The model of the later family that the copy is only to be compared with, or NULL if it will be
	 * stored. */
	const struct model *peer;
	/* By old class. It is filled in only for the classes that the model has instances of. */
	struct class_lift *classes;
	/*
	 * By instance: the one that it must newly refer to. That is the document or library that used to list
	 * a reference, and the placement of a grid placement's grid.
	 */
	struct table owners;
	/* By instance that may add others: how many such come before it. That gives each its own free names.
	 */
	struct table adders;
	/* The first space boundary without an element, or NONE. It adds the element that all of them get. */
	step_id first_virtual_boundary;
};

/* One instance on its way, on one thread. */
struct lifting {
	const struct lifter *lifter;
	struct arena *arena;
	step_id id;
	struct step_value old;
	enum ifc_class class;
	struct step_value new;
	/* The instances that it adds, each after a line end, and how many there are. */
	struct buffer added;
	unsigned added_count;
	/* References to the properties that its attributes have become. It is unset while there are none. */
	struct step_value properties;
	/* What has no counterpart, as in "its Sizeable .T."; NULL while all is well. */
	const char *refusal;
	bool rewritten; /* whether any value is spelled anew */
};

/* lift_classes.c */

/* `present` says by class whether the model has an instance of it. */
void lift_plan_classes(struct lifter *lifter, struct arena *arena, const bool *present);
/* The name of the property set that a class of LIFT_AS_PROPERTIES becomes. */
const char *lift_set_name(uint32_t class);

/* lift_values.c */

/* Puts the old attribute at `from` into the new one at `to`, in the form that is allowed there. */
void lift_attribute(struct lifting *lifting, int from, int to);
/* Notes that the old attribute has no counterpart, unless something else was found to have none. */
void lift_refuse(struct lifting *lifting, int position);

/* lift_dates.c: both give text in the form of ISO 8601, or NULL if the value is no date, time or duration. */

const char *lift_date(struct arena *arena, const struct model *model, step_id id, enum ifc_type type);
const char *lift_duration(struct arena *arena, const struct model *model, const struct step_value *value);

/* lift_rules.c */

/* Fills in `owners`, `adders` and `first_virtual_boundary`. */
void lift_survey(struct lifter *lifter, struct arena *arena);
/* Whether a rule may change an instance of the class, although its attributes are as they were. */
bool lift_has_rule(const struct lifter *lifter, uint32_t class);
/* For an instance that its values move to another class. Returns false, and does nothing, for all others. */
bool lift_recast(struct lifting *lifting);
/* Takes care of an old attribute that has no counterpart. Returns false if it would be lost. */
bool lift_rehouse(struct lifting *lifting, int position);
/* Sets what the later family newly demands, as far as the standard says what it is. */
void lift_complete(struct lifting *lifting);
/* Writes one more instance, and returns a reference to it. */
struct step_value lift_add(struct lifting *lifting, enum ifc_class class, const struct step_value *values);

/* The new attribute of that name, or NULL. */
static inline struct step_value *lift_slot(const struct lifting *lifting, enum ifc_attribute name)
{
	int position = schema_position(lifting->lifter->to, lifting->class, name);

	return position < 0 ? NULL : &lifting->new.items[position];
}

static inline const struct schema_attribute *lift_old_attribute(const struct lifting *lifting, int position)
{
	return model_attribute(lifting->lifter->model, lifting->id, position);
}

/* Makes `new` a list of unset attributes. */
static inline void lift_begin(struct lifting *lifting, enum ifc_class class)
{
	lifting->class = class;
	lifting->new = made_list(lifting->arena, schema_attributes(lifting->lifter->to, class).count);
}

#endif
