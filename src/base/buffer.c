#include "base/buffer.h"

#include <stdio.h>

void buffer_add(struct buffer *buffer, struct text text)
{
	if (text.length == 0)
		return;
	memcpy(buffer_reserve(buffer, text.length), text.start, text.length);
	buffer->length += text.length;
}

void buffer_add_string(struct buffer *buffer, const char *string)
{
	buffer_add(buffer, text_of(string));
}

void buffer_add_unsigned(struct buffer *buffer, uint64_t number)
{
	char digits[20];
	char *end = digits + sizeof digits, *start = end;

	do
		*--start = (char)('0' + number % 10);
	while (number /= 10);
	buffer_add(buffer, text_between(start, end));
}

void buffer_vformat(struct buffer *buffer, const char *format, va_list arguments)
{
	char *room = buffer_reserve(buffer, 0);
	size_t size = buffer->capacity - buffer->length;
	va_list trial;

	va_copy(trial, arguments);
	int length = vsnprintf(room, size, format, trial);

	va_end(trial);
	if (length < 0)
		arena_out_of_memory();
	if ((size_t)length >= size)
		vsnprintf(buffer_reserve(buffer, (size_t)length), (size_t)length + 1, format, arguments);
	buffer->length += (size_t)length;
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	buffer_vformat(buffer, format, arguments);
	va_end(arguments);
}

struct text buffer_text(const struct buffer *buffer)
{
	return (struct text){ buffer->bytes ? buffer->bytes : "", buffer->length };
}

const char *buffer_string(struct buffer *buffer)
{
	*buffer_reserve(buffer, 0) = '\0';
	return buffer->bytes;
}
