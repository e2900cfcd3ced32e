/* lift MODEL SCHEMA: prints the CPU time, of all threads, that reading a model takes, and lifting it. */
#include "convert/lift.h"

#include <stdio.h>
#include <time.h>

static double milliseconds(void)
{
	return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

static int measure(struct arena *arena, void *context, struct error *error)
{
	const char *const *arguments = context;
	const struct runtime runtime = { 0 };
	const struct model *lifted;
	struct model *model;
	double start = milliseconds();

	if (model_open(&model, arena, arguments[1], &(struct model_options){ &runtime }, error) < 0)
		return -1;
	double read = milliseconds();

	if (lift_model(&lifted, arena, model, text_of(arguments[2]), error) < 0)
		return -1;
	printf("read %.1f ms, lifted %.1f ms\n", read - start, milliseconds() - read);
	return 0;
}

int main(int count, char **arguments)
{
	struct error error = { "usage: lift MODEL SCHEMA" };
	struct arena *arena = NULL;
	bool failed = count != 3 || arena_guard(&arena, measure, (void *)arguments, &error) != 0;

	if (failed)
		fprintf(stderr, "%s\n", error.message);
	arena_free(arena);
	return failed;
}
