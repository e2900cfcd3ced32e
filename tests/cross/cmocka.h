/*
 * The part of cmocka's interface that our tests use, for the builds for other platforms, which have no
 * cmocka here. It prints the lines that contrib/make/run-test.sh reads.
 */
#ifndef CROSS_CMOCKA_H
#define CROSS_CMOCKA_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct CMUnitTest {
	const char *name;
	void (*test_func)(void **state);
	int (*setup_func)(void **state);
	int (*teardown_func)(void **state);
	void *initial_state;
};

#define cmocka_unit_test(test) cmocka_unit_test_prestate_setup_teardown(test, NULL, NULL, NULL)
#define cmocka_unit_test_prestate(test, state)                                                               \
	cmocka_unit_test_prestate_setup_teardown(test, NULL, NULL, state)
#define cmocka_unit_test_setup_teardown(test, setup, teardown)                                               \
	cmocka_unit_test_prestate_setup_teardown(test, setup, teardown, NULL)
#define cmocka_unit_test_prestate_setup_teardown(test, setup, teardown, state)                               \
	{                                                                                                    \
#test, test, setup, teardown, state                                                          \
	}

#define cmocka_run_group_tests(tests, setup, teardown)                                                       \
	_cmocka_run_group_tests(#tests, tests, sizeof(tests) / sizeof *(tests), setup, teardown)
int _cmocka_run_group_tests(const char *name, const struct CMUnitTest *tests, size_t count,
                            int (*setup)(void **), int (*teardown)(void **));

_Noreturn void fail(void);
_Noreturn void skip(void);
_Noreturn void fail_at(const char *file, int line, const char *condition);

#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) printf(__VA_ARGS__)
#define fail_msg(...) (printf(__VA_ARGS__), fail_at(__FILE__, __LINE__, ""))

#define assert_true(condition) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, #condition))
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_int_not_equal((uintptr_t)(pointer), 0)
#define assert_ptr_equal(a, b) assert_int_equal((uintptr_t)(a), (uintptr_t)(b))
#define assert_ptr_not_equal(a, b) assert_int_not_equal((uintptr_t)(a), (uintptr_t)(b))
#define assert_int_equal(a, b) assert_true(is_between((uintmax_t)(a) - (uintmax_t)(b), 0, 0))
#define assert_int_not_equal(a, b) assert_false(is_between((uintmax_t)(a) - (uintmax_t)(b), 0, 0))
#define assert_in_range(value, low, high) assert_true(is_between((uintmax_t)(value), low, high))
#define assert_float_equal(a, b, margin) assert_true(__builtin_fabs((double)(a) - (b)) <= (margin))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)

static inline bool is_between(uintmax_t value, uintmax_t low, uintmax_t high)
{
	return low <= value && value <= high;
}

#endif
