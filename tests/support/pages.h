/* The commands in the documentation, to run them as written. */
#ifndef SUPPORT_PAGES_H
#define SUPPORT_PAGES_H

#include "support/support.h"

typedef ARRAY(const char *) block_list;

/* The fenced blocks of a Markdown page that are marked with this language. */
block_list blocks_of(const char *page, const char *language);
/* Runs the block of docs/workflow.md that starts with these words, in a folder. It must succeed. */
void run_workflow_block(const char *folder, const char *start);

#endif
