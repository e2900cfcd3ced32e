/* What is wrong with a file that can be read all the same. Each kind gets one warning. */
#ifndef STEP_ODDITIES_H
#define STEP_ODDITIES_H

#include "step/join.h"

/* Sets the file's `overfull` from the instances that the scanner suspects. */
void oddities_find_overfull(struct reading *reading);
void oddities_warn(const struct reading *reading);

#endif
