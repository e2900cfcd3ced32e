/* A failed merge in the JSON of Bruno Postle's ifcmerge, which Bonsai reads. */
#ifndef REPORT_IFCMERGE_H
#define REPORT_IFCMERGE_H

#include "merge/merge.h"

/* Lists the open conflicts. `merge` is NULL if it never got that far. `local` is OURS or THEIRS. */
void ifcmerge_write_failure(struct buffer *out, const char *message, const struct merge *merge,
                            enum side local);

#endif
