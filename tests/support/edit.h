/*
 * Variants of a model, made by editing its text, so that they owe nothing to the reader under test.
 * The text must have one instance to a line, as `#12=IFCWALL(...);`. Each edit returns a new text.
 */
#ifndef SUPPORT_EDIT_H
#define SUPPORT_EDIT_H

#include "support/support.h"

/* A whole file around some instances. `schema` is "IFC4" or the like. */
const char *step_text(const char *schema, const char *instances);

/* `old` must occur exactly once, and at least once. */
const char *replaced(const char *text, const char *old, const char *new);
const char *replaced_all(const char *text, const char *old, const char *new);

/* The name of the one instance whose line holds `part`: instance_with(house, "'North wall'"). */
unsigned instance_with(const char *text, const char *part);
/* Without the line end. */
const char *instance_line(const char *text, unsigned name);
/* As written. Positions count from 0. */
const char *attribute_text(const char *text, unsigned name, int position);
/* The first reference in an attribute. */
unsigned attribute_ref(const char *text, unsigned name, int position);

const char *with_attribute(const char *text, unsigned name, int position, const char *value);
/* Adds the reference to a list attribute. */
const char *with_member(const char *text, unsigned name, int position, unsigned member);
/* Adds lines at the end of the data. */
const char *with_instances(const char *text, const char *instances);
/*
 * Deletes it as an editor would: it leaves every list, and an instance that is left with an empty list or
 * that refers to it outside a list goes too. What they alone referred to stays.
 */
const char *without_instance(const char *text, unsigned name);
/* The same model under other instance names and in another order. */
const char *renumbered(const char *text, uint64_t seed);

#endif
