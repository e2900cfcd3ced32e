/*
 * Incremental backup, after Shi et al. (2018): a patch holds the match table between two files and what only
 * the new one has. It restores the new file to the byte. docs/formats.md describes the format.
 */
#ifndef DELTA_DELTA_H
#define DELTA_DELTA_H

#include "delta/records.h"

struct delta {
	struct text patch;
};

/* Tries the patch before it returns it, and releases `new` to make room for that. */
int delta_create(struct delta *out, struct arena *arena, const struct records *old, struct records *new,
                 const struct runtime *runtime, struct error *error);

/* Fails for the wrong old file and for a damaged patch. `path` is the patch's, for messages. */
int delta_apply(struct text *out, struct arena *arena, const struct records *old, struct text patch,
                const char *path, struct error *error);

#endif
