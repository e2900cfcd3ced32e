/* From the bytes that are stored to the text that is read. step_encode() is the way back. */
#ifndef STEP_ENCODING_H
#define STEP_ENCODING_H

#include "step/file.h"

/* Sets the file's `text` from `stored`, and notes how it was stored. A byte-order mark stays in the text. */
int encoding_unpack(struct step_file *file, struct arena *arena, const struct step_options *options,
                    struct error *error);

#endif
