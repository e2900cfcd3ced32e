/* Our lines in a file that is the user's. They stand between two comments, so that they can be taken out. */
#ifndef REPO_BLOCK_H
#define REPO_BLOCK_H

#include "base/arena.h"

struct block_file {
	const char *path;
	struct text before, block, after; /* without a block, all is in `before` */
};

/* A file that does not exist reads as empty. */
int block_read(struct block_file *out, struct arena *arena, const char *path, struct error *error);
/* The lines with the two comments around them. */
struct text block_around(struct arena *arena, const char *lines);
/* Whether the block has these lines, whatever their line ends. */
bool block_holds(struct arena *arena, const struct block_file *file, const char *lines);
/* Makes its folder if need be. A file with nothing in it is removed. A symbolic link stays, and its target is
 * written. */
int block_write(struct arena *arena, const struct block_file *file, struct error *error);

#endif
