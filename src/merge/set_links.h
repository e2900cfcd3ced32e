/*
 * How one object of a draft refers to its holders and property sets: by an attribute of its own, by a list of
 * its own, or through an IfcRelDefinesByProperties.
 */
#ifndef MERGE_SET_LINKS_H
#define MERGE_SET_LINKS_H

#include "merge/splice.h"

struct set_links {
	struct draft *draft;
	step_id objects[SIDES]; /* ours' is also its id in the draft */
	uint32_t cause;
	id_list removed; /* ours' sets that relationships link */
};

/* Whether no other object has ours' holder. */
bool set_links_is_private(const struct set_links *links, step_id ours);
/* Does nothing for NONE. */
void set_links_remove(struct set_links *links, step_id ours);
/* Links `id` in the way that the side links its holder `like`. */
void set_links_add(struct set_links *links, step_id id, enum side side, step_id like);
/* Links theirs' holder as it is. */
void set_links_import(struct set_links *links, step_id theirs);
void set_links_finish(struct set_links *links);

#endif
