/*
 * A model as lines for Git to compare: each node in column 0, and each of its facets indented under it.
 * docs/diff.md shows it.
 */
#ifndef REPORT_LISTING_H
#define REPORT_LISTING_H

#include "model/model.h"

/* Hands over the listing piece by piece. Without GlobalIds, objects are ordered by class, name and place. */
void listing_write(struct arena *arena, const struct model *model, bool with_guids,
                   void (*sink)(void *context, struct text piece), void *context);

#endif
