/* Whole files in and out. Paths are UTF-8 on every system. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/arena.h"

#include <stdint.h>

/* In bytes. A stream may have no end, and has to be held in memory. */
#define FILE_MAX_SIZE ((uint64_t)64 << 30)
#define FILE_MAX_STREAM ((uint64_t)4 << 30)
#define FILE_TOO_LARGE "it is over the limit of 64 GiB for a file, or 4 GiB for a stream"

/* Maps the file, or reads it if it is a pipe or the like. The bytes last as long as the arena. */
int file_read(struct text *out, struct arena *arena, const char *path, struct error *error);
/*
 * Lets go of the pages of the files that are mapped in the arena and those above it, which no other thread
 * may be using. The bytes stay valid: what is read again comes back from the system's cache.
 */
void file_shed(const struct arena *arena);

/*
 * Writes the pieces to a temporary file beside `path` and renames it into place, so that the old file is
 * whole until the new one is. It keeps the old file's permissions. `path` may be a file that is mapped.
 * A symbolic link is replaced, never followed, since a repository can hold one that leads anywhere.
 * Devices, pipes and names such as /dev/stdout are written as they are.
 */
int file_write(const char *path, const struct text *pieces, size_t count, struct error *error);

/* The same in steps. If the arena ends before the commit, or a step fails, the old file stays as it was. */
struct file_writer;
int file_begin(struct file_writer **out, struct arena *arena, const char *path, struct error *error);
/* Each call reaches the system, so the pieces should be many or large. */
int file_append(struct file_writer *writer, const struct text *pieces, size_t count, struct error *error);
int file_commit(struct file_writer *writer, struct error *error);

bool file_exists(const char *path);

#endif
