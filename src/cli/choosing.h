/* How conflicts are shown, and how the choices for them are read: from a list, or one answer at a time. */
#ifndef CLI_CHOOSING_H
#define CLI_CHOOSING_H

#include "cli/command.h"
#include "merge/merge.h"

/* `index` counts from 0; the user's numbers, from 1. */
void choosing_print_conflict(struct cli *cli, const struct merge *merge, size_t index);
const char *choosing_name(enum choice choice);

/* "1=ours,3-5=theirs,6=both". */
int choosing_take(struct cli *cli, struct merge *merge, const char *list);
/* Reads an answer: one of the letters, or 'q' at the end of the input. */
char choosing_prompt(struct cli *cli, const char *question, const char *letters);

#endif
