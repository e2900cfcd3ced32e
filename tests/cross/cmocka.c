#include "cmocka.h"

#include <setjmp.h>

enum outcome { PASSED, FAILED, SKIPPED };

static jmp_buf end_of_test;

void fail(void)
{
	longjmp(end_of_test, FAILED);
}

void skip(void)
{
	longjmp(end_of_test, SKIPPED);
}

void fail_at(const char *file, int line, const char *condition)
{
	printf("\n%s:%d: failed: %s\n", file, line, condition);
	fail();
}

static enum outcome outcome_of(const struct CMUnitTest *test, void **state)
{
	switch (setjmp(end_of_test)) {
	case PASSED:
		if (test->setup_func && test->setup_func(state) != 0)
			return FAILED;
		test->test_func(state);
		return PASSED;
	case SKIPPED:
		return SKIPPED;
	default:
		return FAILED;
	}
}

int _cmocka_run_group_tests(const char *name, const struct CMUnitTest *tests, size_t count,
                            int (*setup)(void **), int (*teardown)(void **))
{
	static const char *const labels[] = { "[       OK ]", "[  FAILED  ]", "[  SKIPPED ]" };
	void *group_state = NULL;
	int failures = 0;

	(void)name;
	if (setup && setup(&group_state) != 0)
		return 1;
	for (const struct CMUnitTest *test = tests; test < tests + count; test++) {
		void *state = group_state ? group_state : test->initial_state;
		enum outcome outcome = outcome_of(test, &state);

		if (test->teardown_func && test->teardown_func(&state) != 0)
			outcome = FAILED;
		printf("%s %s\n", labels[outcome], test->name);
		fflush(stdout);
		failures += outcome == FAILED;
	}
	return failures + (teardown && teardown(&group_state) != 0);
}
