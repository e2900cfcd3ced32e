/* Compression in zlib's format (RFC 1950), which browsers and PNG both take. */
#ifndef REPORT_DEFLATE_H
#define REPORT_DEFLATE_H

#include "base/buffer.h"

struct text deflated(struct arena *arena, struct text plain);

#endif
