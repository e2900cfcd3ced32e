/*
 * A model as lines for Git to compare: each node in column 0, and each of its facets indented under it.
 * docs/diff.md shows it.
 */
#ifndef REPORT_LISTING_H
#define REPORT_LISTING_H

#include "model/model.h"

/* Hands over the listing piece by piece. It rounds the model's digests, so the model is good for nothing
 * else. */
void listing_write(struct arena *arena, struct model *model, void (*sink)(void *context, struct text piece),
                   void *context);

#endif
