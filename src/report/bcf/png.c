#include "report/bcf/png.h"

#include "report/deflate.h"

#include <zlib.h>

enum { CHANNELS = 3, BIT_DEPTH = 8, TRUE_COLOUR = 2, FILTER_UP = 2 };

static void add_big_endian(struct buffer *out, uint32_t number)
{
	for (int shift = 24; shift >= 0; shift -= 8)
		buffer_add_char(out, (char)(number >> shift));
}

static void add_chunk(struct buffer *out, const char *type, struct text data)
{
	add_big_endian(out, (uint32_t)data.length);

	size_t start = out->length;

	buffer_add_string(out, type);
	buffer_add(out, data);
	add_big_endian(out, (uint32_t)crc32_z(0, (const Bytef *)out->bytes + start, out->length - start));
}

/* Each row as its difference from the one above, which in a drawing is mostly zero. */
static struct text filtered(struct arena *arena, const uint32_t *pixels, size_t width, size_t height)
{
	size_t length = (width * CHANNELS + 1) * height;
	char *bytes = ARENA_ARRAY(arena, char, length), *out = bytes;

	for (size_t y = 0; y < height; y++) {
		*out++ = FILTER_UP;
		for (size_t at = y * width; at < (y + 1) * width; at++) {
			uint32_t here = pixels[at], above = y ? pixels[at - width] : 0;

			*out++ = (char)((here >> 16) - (above >> 16));
			*out++ = (char)((here >> 8) - (above >> 8));
			*out++ = (char)(here - above);
		}
	}
	return (struct text){ bytes, length };
}

struct text png_encode(struct arena *arena, const uint32_t *pixels, size_t width, size_t height)
{
	static const char format[] = { BIT_DEPTH, TRUE_COLOUR, 0, 0, 0 };
	struct buffer out = { .arena = arena }, header = out;

	add_big_endian(&header, (uint32_t)width);
	add_big_endian(&header, (uint32_t)height);
	buffer_add(&header, (struct text){ format, sizeof format });
	buffer_add_string(&out, "\x89PNG\r\n\x1a\n");
	add_chunk(&out, "IHDR", buffer_text(&header));
	add_chunk(&out, "IDAT", deflated(arena, filtered(arena, pixels, width, height)));
	add_chunk(&out, "IEND", text_of(""));
	return buffer_text(&out);
}
