/*
 * Between a file in a code page and its text in UTF-8. The whole file is converted before it is scanned, so
 * no second byte is ever taken for a backslash. The way back gives the bytes that the file had.
 */
#ifndef STEP_TRANSCODE_H
#define STEP_TRANSCODE_H

#include "step/file.h"

/* Converts the file's `text` and sets its `code_page`, unless the text is in UTF-8 after all. */
int transcode_read(struct step_file *file, struct arena *arena, const char *code_page,
                   const struct runtime *runtime, struct error *error);
/* A character that the code page lacks is written as an escape. */
int transcode_write(struct text *out, struct arena *arena, const struct step_code_page *code_page,
                    struct text text, struct error *error);

#endif
