/* Compaction, alignment and patches in memory. Models are whole files, or bare instances of IFC4. */
#ifndef SUPPORT_COMPACTION_H
#define SUPPORT_COMPACTION_H

#include "compact/compact.h"
#include "support/models.h"

const char *compacted(const char *text, struct compact_options options);
const char *aligned(const char *old, const char *new);
/* Equal for models of equal content, whatever their names, order and sharing. GlobalIds count. */
struct digest content_of(const char *text);
/* How many of the lines of `text` are not in `other`. */
size_t lines_not_in(const char *text, const char *other);

#endif
