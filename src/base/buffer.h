/* Text that grows in an arena. Start one as `struct buffer out = { .arena = arena };`. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "base/arena.h"

#include <stdint.h>

struct buffer {
	struct arena *arena;
	char *bytes;
	size_t length, capacity;
};

/* Room for `extra` more bytes, which the caller may fill and then add to `length`. */
char *buffer_reserve(struct buffer *buffer, size_t extra);
void buffer_add(struct buffer *buffer, struct text text);
void buffer_add_string(struct buffer *buffer, const char *string);
void buffer_add_char(struct buffer *buffer, char c);
void buffer_add_unsigned(struct buffer *buffer, uint64_t number);
void buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

/* What it holds, valid until it next grows. */
struct text buffer_text(const struct buffer *buffer);
const char *buffer_string(struct buffer *buffer);

#endif
