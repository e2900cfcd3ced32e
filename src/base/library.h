/* Shared libraries that are loaded only when needed, and then stay. */
#ifndef BASE_LIBRARY_H
#define BASE_LIBRARY_H

#include "base/arena.h"

typedef void library_function(void);

/* "git2" and "1.5" stand for libgit2.so.1.5, or what the system calls it. NULL if it cannot be loaded. */
void *library_load(struct arena *arena, const char *name, const char *version, struct error *error);
/* NULL if the library lacks it. */
library_function *library_find(void *library, const char *name);

#endif
