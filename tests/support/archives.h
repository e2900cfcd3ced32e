/* Reads the zip archives that reports are, without the code that writes them. */
#ifndef SUPPORT_ARCHIVES_H
#define SUPPORT_ARCHIVES_H

#include "support/support.h"

/* The texts of all files whose names end so, one after the other. */
const char *unzipped(struct text archive, const char *ending);

#endif
