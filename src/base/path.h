/* Names of files, and folders. Paths are UTF-8, and those returned have '/' between their parts. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include "base/arena.h"

bool path_is_absolute(const char *path);
const char *path_base_name(const char *path);
/* "." for a bare name. */
const char *path_folder(struct arena *arena, const char *path);
/* Without ".", empty parts and what ".." undoes. It does not look at the disk. */
const char *path_tidy(struct arena *arena, const char *path);
/* Absolute and without symbolic links, or NULL if there is no such file. */
const char *path_real(struct arena *arena, const char *path);

bool path_is_link(const char *path);
bool path_is_executable(const char *path);
int path_make_executable(const char *path, struct error *error);
/* With those above it. */
int path_make_folder(struct arena *arena, const char *path, struct error *error);
/* A file or a link. It is no error if there is none. */
int path_remove(const char *path, struct error *error);
int path_rename(const char *from, const char *to, struct error *error);
/* Gives a program another name in its own folder: a symbolic link, or on Windows a copy. It replaces nothing.
 */
int path_alias_program(struct arena *arena, const char *program, const char *name, struct error *error);

/* Where PATH finds a program, or NULL. */
const char *path_of_program(struct arena *arena, const char *name);
/* Of the running program, or NULL where the system does not tell. */
const char *path_of_self(struct arena *arena);

#endif
