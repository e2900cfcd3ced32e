/*
 * How one object of a draft refers to its collections and property sets: by an attribute of its own, by a
 * list of its own, or through an IfcRelDefinesByProperties.
 */
#ifndef MERGE_SPLICE_COLLECTION_LINKS_H
#define MERGE_SPLICE_COLLECTION_LINKS_H

#include "merge/splice/splice.h"

struct collection_links {
	struct draft *draft;
	step_id objects[SIDES]; /* ours' is also its id in the draft */
	uint32_t cause;
	id_list removed; /* ours' sets that relationships link */
};

/* Whether no other object has ours' collection. */
bool collection_links_is_private(const struct collection_links *links, step_id ours);
/* Does nothing for NONE. */
void collection_links_remove(struct collection_links *links, struct editor editor, step_id ours);
/* Links `id` in the way that the side links its collection `like`. */
void collection_links_add(struct collection_links *links, struct editor editor, step_id id, enum side side,
                          step_id like);
/* Links theirs' collection as it is. */
void collection_links_import(struct collection_links *links, struct editor editor, step_id theirs);
void collection_links_finish(struct collection_links *links);

#endif
