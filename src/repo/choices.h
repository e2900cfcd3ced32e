/*
 * The record in Git's folder that keeps a file's choices until all are made. docs/formats.md describes both
 * of its versions. A choice is only ever given back to the conflict that it was made for.
 */
#ifndef REPO_CHOICES_H
#define REPO_CHOICES_H

#include "repo/stopped.h"

/* What a record says. All of it is zero if there is none for the file's present stages. */
struct choices_record {
	int version;
	/* The digest of the file as we left it, in hexadecimal. */
	const char *left;
	/* The rest of the record, whose form depends on the version. */
	const char *choices;
};

/* The file name of the record for a path. */
const char *choices_name(struct arena *arena, const char *path);
struct choices_record choices_read(struct arena *arena, const struct stopped_file *file);
/* Whether the record was written beside a file with this digest. */
bool choices_were_left_with(const struct choices_record *record, struct arena *arena, struct digest content);
/* Sets the choices of the file's conflicts. Returns how many of the record's found no conflict to go to. */
size_t choices_restore(const struct choices_record *record, const struct stopped_file *file,
                       struct repo *repo);
/* The record for the choices as they stand, beside a file with this digest. */
struct text choices_write(struct arena *arena, const struct stopped_file *file, struct digest content);

/* Whether a comment between the file's markers gives a number to another object than the merge does. */
bool numbered_markers_differ(const struct stopped_file *file, struct arena *arena);

/* Between choices.c and numbered_choices.c */

/* CHOICE_OPEN for anything but a record's letter for a choice. */
enum choice choice_of_letter(char letter);
/* Returns whether the conflict allows the choice, which then overrules any policy. */
bool choice_give(struct conflict *conflict, enum choice choice);
/* choices_restore() for version 1. */
size_t numbered_choices_restore(const char *letters, const struct stopped_file *file, struct repo *repo);

#endif
