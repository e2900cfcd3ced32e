/* The attributes that send models to the drivers, and Git's answers about attributes. */
#ifndef REPO_ATTRIBUTES_H
#define REPO_ATTRIBUTES_H

#include "repo/block.h"
#include "repo/config.h"

/* Our lines differ with the file that they stand in. */
enum attribute_lines {
	LINES_NONE,
	LINES_SHARED, /* .gitattributes, which clones without git-ifc read too */
	LINES_CLONE,  /* info/attributes, which holds on every branch and overrides all other files */
	LINES_BONSAI, /* the same in a clone where plain `git diff` must show lines */
	LINES_ALONE,  /* the user's global file or a bare repository's, which must do without the others */
};

/* Makes these our lines in the file. Returns whether that changed anything. */
int attributes_put(struct arena *arena, const char *path, enum attribute_lines lines, struct error *error);
bool attributes_are_put(struct arena *arena, const struct block_file *file, enum attribute_lines lines);

/* A line of the user's that gives models another driver. */
struct rival_line {
	const char *text;
	/* It is for all models, as that of `git lfs track` is, and so no exception for some paths. */
	bool is_general;
	bool sets_merge;
};

typedef ARRAY(struct rival_line) rival_lines;

/* Those that come after our lines, and so win over them. */
rival_lines attributes_find_rivals(struct arena *arena, const struct block_file *file);

/* What Git says of a path. Each attribute is a value, or "set", "unset" or "unspecified". */
struct path_attributes {
	const char *path, *merge, *diff, *filter, *marker_size, *encoding, *ident;
};

typedef ARRAY(struct path_attributes) attribute_list;

/* `paths` each end in a NUL, and count from `folder`. */
int attributes_read(attribute_list *out, struct arena *arena, const char *folder, struct text paths,
                    struct error *error);
/* For one path from the working directory. */
int attributes_of(struct path_attributes *out, struct arena *arena, const char *path, struct error *error);

static inline bool attribute_is_given(const char *value)
{
	return strcmp(value, "unspecified") != 0 && strcmp(value, "unset") != 0;
}

#endif
