#include "api/api.h"

const char *gifc_version(void)
{
	return GIFC_VERSION;
}

int api_run(int (*work)(struct arena *, void *context, struct error *), void *context, gifc_error *error)
{
	struct arena *arena = NULL;
	struct error cause = { "" };

	_Static_assert(sizeof cause.message == sizeof error->message, "a message must fit the public error");
	if (arena_guard(&arena, work, context, &cause) == 0)
		return 0;
	arena_free(arena);
	if (error)
		memcpy(error->message, cause.message, sizeof error->message);
	return -1;
}
