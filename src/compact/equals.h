/* Which of millions of digests are equal. */
#ifndef COMPACT_EQUALS_H
#define COMPACT_EQUALS_H

#include "base/runtime.h"
#include "base/table.h"

/* Sets `out[i]` to the least index with the same key. A key of zero equals no other. */
void equals_find_first(uint32_t *out, struct arena *arena, const struct runtime *runtime,
                       const struct digest *keys, size_t count);

#endif
