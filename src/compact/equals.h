/* Which of millions of digests are equal. */
#ifndef COMPACT_EQUALS_H
#define COMPACT_EQUALS_H

#include "base/runtime.h"
#include "base/table.h"

/* Sets `out[i]` to the least index with the same key. Those `skipped` equal no other; it may be NULL. */
void equals_find_first(uint32_t *out, struct arena *arena, const struct runtime *runtime,
                       const struct digest *keys, const bool *skipped, size_t count);

#endif
