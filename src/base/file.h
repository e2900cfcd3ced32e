/* Whole files in and out. Paths are UTF-8 on every system. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/arena.h"

/* Maps the file, or reads it if it is a pipe or the like. The bytes last as long as the arena. */
int file_read(struct text *out, struct arena *arena, const char *path, struct error *error);

/*
 * Writes the pieces to a temporary file beside `path` and renames it into place, so that the old file is
 * whole until the new one is. It keeps the old file's permissions. `path` may be a file that is mapped.
 */
int file_write(const char *path, const struct text *pieces, size_t count, struct error *error);

bool file_exists(const char *path);

#endif
