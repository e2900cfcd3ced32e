/* How a function that can fail says why: it returns -1 and leaves a message. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#ifdef __MINGW32__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#endif

/* The message names the file, the line, the cause and the way out. It has no prefix and no line end. */
struct error {
	char message[1024];
};

/* Returns -1, so that a caller can `return error_set(...)`. */
int error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
