/*
 * What all tests share. A helper that cannot do its job fails the test, and what a helper returns lasts until
 * the program ends.
 */
#ifndef SUPPORT_SUPPORT_H
#define SUPPORT_SUPPORT_H

#include "base/array.h"
#include "base/buffer.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

/* Defines a test that has no use for cmocka's state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

struct arena *test_arena(void);
const char *formatted(const char *format, ...) PRINTF_LIKE(1, 2);
const char *vformatted(const char *format, va_list arguments) PRINTF_LIKE(1, 0);
_Noreturn void fail_because(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void skip_because(const char *reason);
/* The same numbers for the same seed on every system. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

size_t occurrences(const char *text, const char *part);
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, bool expected, const char *file, int line);

/* Files */

/* Absolute paths: of "fixtures/house.ifc" in the source tree, and of "git-ifc" in the build folder. */
const char *source_path(const char *name);
const char *build_path(const char *name);
/* Of "villa/5R.ifc" in $GIT_IFC_CORPUS, or else in ../shared/corpus. Skips the test without a corpus. */
const char *corpus_path(const char *name);

/* Both end in a NUL. */
struct text read_bytes(const char *path);
const char *read_file(const char *path);
void write_bytes(const char *path, struct text bytes);
void write_file(const char *path, const char *text);
/* The text of a file under fixtures/. */
const char *fixture(const char *name);

/* Commands */

/*
 * Lists a test that runs in a new, empty working directory, with a HOME of its own, none of the machine's Git
 * configuration, and the git-ifc under test first on PATH.
 */
#define SCRATCH_TEST(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)
int scratch_enter(void **state);
int scratch_leave(void **state);

/* Whether this build has ASan or TSan, which are slow and cannot start under a limit on address space. */
bool is_sanitized(void);

struct run {
	const char *command;
	int status;
	const char *out, *err;
};

/* For a SCRATCH_TEST. Each takes a shell line; a crash or a sanitizer's report fails the test. */
struct run shell(const char *format, ...) PRINTF_LIKE(1, 2);
struct run git(const char *format, ...) PRINTF_LIKE(1, 2);
struct run git_ifc(const char *format, ...) PRINTF_LIKE(1, 2);

/* Both return the run, so that `assert_contains(assert_ok(git("log")).out, "Merge")` works. */
#define assert_exit(run, status) check_exit(run, status, __FILE__, __LINE__)
#define assert_ok(run) assert_exit(run, 0)
struct run check_exit(struct run run, int status, const char *file, int line);

#endif
