/* Text that grows in an arena. Start one as `struct buffer out = { .arena = arena };`. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/array.h"

#include <stdarg.h>
#include <stdint.h>

struct buffer {
	struct arena *arena;
	char *bytes;
	size_t length, capacity;
};

/* Room for `extra` more bytes, which the caller may fill and then add to `length`. */
static inline char *buffer_reserve(struct buffer *buffer, size_t extra)
{
	/* One more, for the NUL of buffer_string(). */
	if (extra >= buffer->capacity - buffer->length)
		buffer->bytes = array_enlarge(buffer->arena, buffer->bytes, &buffer->capacity,
		                              buffer->length + extra + 1, 1);
	return buffer->bytes + buffer->length;
}

static inline void buffer_add_char(struct buffer *buffer, char c)
{
	*buffer_reserve(buffer, 1) = c;
	buffer->length++;
}

void buffer_add(struct buffer *buffer, struct text text);
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_add_unsigned(struct buffer *buffer, uint64_t number);
void buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vformat(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* What it holds, valid until it next grows. */
struct text buffer_text(const struct buffer *buffer);
const char *buffer_string(struct buffer *buffer);

#endif
