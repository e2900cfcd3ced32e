#include "report/deflate.h"

#include <zlib.h>

struct text deflated(struct arena *arena, struct text plain)
{
	uLongf length = compressBound((uLong)plain.length);
	char *packed = ARENA_ARRAY(arena, char, length);

	if (plain.length > INT32_MAX ||
	    compress((Bytef *)packed, &length, (const Bytef *)plain.start, (uLong)plain.length) != Z_OK)
		arena_out_of_memory();
	return (struct text){ packed, length };
}
