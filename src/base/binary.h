/* Numbers in binary formats: little-endian of a fixed width, or LEB128. */
#ifndef BASE_BINARY_H
#define BASE_BINARY_H

#include "base/buffer.h"

/* Reading past the end gives zeros and sets `overrun`, so that a parser need check only once. */
struct binary_reader {
	struct text rest;
	bool overrun;
};

static inline struct text binary_take(struct binary_reader *in, uint64_t length)
{
	struct text taken = { in->rest.start, (size_t)length };

	if (length > in->rest.length) {
		in->overrun = true;
		taken.length = 0;
	} else if (length) {
		in->rest = text_between(text_end(taken), text_end(in->rest));
	}
	return taken;
}

static inline uint64_t binary_take_fixed(struct binary_reader *in, unsigned width)
{
	struct text bytes = binary_take(in, width);
	uint64_t number = 0;

	for (size_t i = bytes.length; i-- > 0;)
		number = number << 8 | (unsigned char)bytes.start[i];
	return number;
}

static inline uint64_t binary_take_varint(struct binary_reader *in)
{
	uint64_t number = 0;

	for (unsigned shift = 0; shift < 64; shift += 7) {
		uint64_t byte = binary_take_fixed(in, 1);

		number |= (byte & 0x7F) << shift;
		if (byte < 0x80)
			return number;
	}
	in->overrun = true;
	return 0;
}

static inline void binary_add_fixed(struct buffer *out, uint64_t number, unsigned width)
{
	for (unsigned i = 0; i < width; i++)
		buffer_add_char(out, (char)(number >> 8 * i));
}

static inline void binary_add_varint(struct buffer *out, uint64_t number)
{
	for (; number >= 0x80; number >>= 7)
		buffer_add_char(out, (char)(number | 0x80));
	buffer_add_char(out, (char)number);
}

#endif
