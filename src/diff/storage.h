/* What two versions differ in besides their instances: the schema, and the other files of an ifcZIP. */
#ifndef DIFF_STORAGE_H
#define DIFF_STORAGE_H

#include "diff/differ.h"

/* Whether the new node is the project, where these are told, and there may be any. */
bool storage_is_told_at(const struct differ *differ, uint32_t node);
/* Does nothing for any other node. */
void storage_add_details(struct differ *differ, struct change *change);

#endif
