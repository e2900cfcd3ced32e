#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

int error_set(struct error *error, const char *format, ...)
{
	/* The old message may be among the arguments. */
	struct error next;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(next.message, sizeof next.message, format, arguments);
	va_end(arguments);
	*error = next;
	return -1;
}
