/* Telling the schema of a file whose header has lost its name. */
#ifndef MODEL_GUESS_H
#define MODEL_GUESS_H

#include "base/arena.h"

/*
 * The family in which the most of the text's classes have as many attributes as the text gives them; of
 * equal ones, IFC4. NULL if the text cannot be read, or has no IfcProject.
 */
const char *guess_schema(struct arena *arena, struct text text);

#endif
