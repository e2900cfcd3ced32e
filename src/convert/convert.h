/*
 * The step before a merge or a union: the models are written again, as far as needed, so that they have one
 * alphabet, one schema family and one set of units. What follows may then copy values from one to another.
 */
#ifndef CONVERT_CONVERT_H
#define CONVERT_CONVERT_H

#include "model/model.h"

/* What was done to one model, for the account. */
struct conversion_note {
	const char *path;
	const char *message; /* goes on from the file's name: "was lifted from IFC2X3 to IFC4" */
};

/* Models that are to be combined. */
struct conversion {
	/* The first is the one that the result is made from. Each is replaced by its copy, if it needs one.
	 */
	const struct model **models;
	size_t count;
	/* This is the last of the models, if that is the common ancestor of the others. */
	bool last_is_base;
	ARRAY(struct conversion_note) notes;
};

/*
 * The family is the latest among the models, and the units are the first's. Messages about a copy still give
 * the lines of the user's file. Fails, with class and line, for what cannot be converted.
 */
int convert_alike(struct conversion *conversion, struct arena *arena, struct error *error);

#endif
