/*
 * Linked into the program, this times stages that no option turns off. Each call prints "stage NAME SECONDS"
 * on the standard error. Only calls from another file pass through here.
 */
#include "convert/lift.h"
#include "diff/entries.h"
#include "diff/filter.h"
#include "diff/gathering.h"
#include "merge/output/check_world.h"

#include <stdio.h>
#include <time.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap dictates the names. */
__typeof__(gather_groups) __real_gather_groups, __wrap_gather_groups;
__typeof__(entries_grouped) __real_entries_grouped, __wrap_entries_grouped;
__typeof__(diff_narrow) __real_diff_narrow, __wrap_diff_narrow;
__typeof__(check_world_prepare) __real_check_world_prepare, __wrap_check_world_prepare;
__typeof__(check_world) __real_check_world, __wrap_check_world;
__typeof__(lift_model) __real_lift_model, __wrap_lift_model;

static struct timespec now(void)
{
	struct timespec time;

	timespec_get(&time, TIME_UTC);
	return time;
}

static void tell(const char *stage, struct timespec start)
{
	struct timespec end = now();

	fprintf(stderr, "stage %s %.9f\n", stage,
	        difftime(end.tv_sec, start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) * 1e-9);
}

void __wrap_gather_groups(struct gathering *gathering)
{
	struct timespec start = now();

	__real_gather_groups(gathering);
	tell("grouping-and-filters", start);
}

diff_entries __wrap_entries_grouped(struct arena *arena, const struct diff *diff)
{
	struct timespec start = now();
	diff_entries entries = __real_entries_grouped(arena, diff);

	tell("grouping-and-filters", start);
	return entries;
}

void __wrap_diff_narrow(struct diff *diff, struct arena *arena, const struct diff_filter *filter)
{
	struct timespec start = now();

	__real_diff_narrow(diff, arena, filter);
	tell("grouping-and-filters", start);
}

void __wrap_check_world_prepare(const struct splice *splice)
{
	struct timespec start = now();

	__real_check_world_prepare(splice);
	tell("world-check", start);
}

const char *__wrap_check_world(struct arena *arena, const struct splice *splice, const struct view *result,
                               const uint32_t *nodes)
{
	struct timespec start = now();
	const char *fault = __real_check_world(arena, splice, result, nodes);

	tell("world-check", start);
	return fault;
}

int __wrap_lift_model(const struct model **out, struct arena *arena, const struct model *model,
                      struct text schema, struct error *error)
{
	struct timespec start = now();
	int status = __real_lift_model(out, arena, model, schema, error);

	tell("lifting", start);
	return status;
}
/* NOLINTEND(bugprone-reserved-identifier) */
