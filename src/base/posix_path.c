#ifndef _WIN32

#define _GNU_SOURCE

#include "base/path.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

const char *path_real(struct arena *arena, const char *path)
{
	char real[PATH_MAX];

	return realpath(path, real) ? arena_string(arena, text_of(real)) : NULL;
}

bool path_is_link(const char *path)
{
	struct stat status;

	return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

bool path_is_executable(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

int path_make_executable(const char *path, struct error *error)
{
	struct stat status;

	/* For whoever may read it. */
	if (stat(path, &status) < 0 ||
	    chmod(path, (status.st_mode & 0777) | (status.st_mode & 0444) >> 2) < 0)
		return error_set(error, "%s: cannot make it executable: %s", path, strerror(errno));
	return 0;
}

int path_make_folder(struct arena *arena, const char *path, struct error *error)
{
	const char *parent = path_folder(arena, path);

	if (access(parent, F_OK) < 0 && strcmp(parent, path) != 0 &&
	    path_make_folder(arena, parent, error) < 0)
		return -1;
	if (mkdir(path, 0777) < 0 && errno != EEXIST)
		return error_set(error, "%s: cannot make the folder: %s", path, strerror(errno));
	return 0;
}

int path_remove(const char *path, struct error *error)
{
	if (unlink(path) < 0 && errno != ENOENT)
		return error_set(error, "%s: cannot remove it: %s", path, strerror(errno));
	return 0;
}

int path_rename(const char *from, const char *to, struct error *error)
{
	if (rename(from, to) < 0)
		return error_set(error, "%s: cannot rename it to %s: %s", from, to, strerror(errno));
	return 0;
}

int path_alias_program(struct arena *arena, const char *program, const char *name, struct error *error)
{
	const char *alias = arena_format(arena, "%s/%s", path_folder(arena, program), name);

	if (symlink(path_base_name(program), alias) < 0)
		return error_set(error, "%s: cannot make it: %s", alias, strerror(errno));
	return 0;
}

const char *path_of_self(struct arena *arena)
{
#ifdef __APPLE__
	char path[PATH_MAX];
	uint32_t size = sizeof path;

	return _NSGetExecutablePath(path, &size) == 0 ? path_real(arena, path) : NULL;
#else
	return path_real(arena, "/proc/self/exe");
#endif
}

#endif
