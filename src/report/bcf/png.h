/* Pictures as PNG. */
#ifndef REPORT_BCF_PNG_H
#define REPORT_BCF_PNG_H

#include "base/arena.h"

#include <stdint.h>

/* `pixels` are 0xRRGGBB, row by row from the top left. */
struct text png_encode(struct arena *arena, const uint32_t *pixels, size_t width, size_t height);

#endif
