#define _XOPEN_SOURCE 700

#include "support/support.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Holds work/, home/ and what the last command printed. NULL outside a SCRATCH_TEST. */
static const char *scratch;

#ifdef _WIN32

#include <direct.h>

#define PATH_SEPARATOR ";"
#define NO_INPUT "NUL"
#define REMOVE_TREE "rmdir /s /q \"%s\""

static void set_variable(const char *name, const char *value)
{
	assert_int_equal(_putenv_s(name, value ? value : ""), 0);
}

static void make_folder(const char *path)
{
	assert_int_equal(_mkdir(path), 0);
}

static const char *make_temporary_folder(void)
{
	static unsigned count;
	const char *path = formatted("%s\\git-ifc-test-%d-%u", getenv("TEMP"), getpid(), count++);

	make_folder(path);
	return path;
}

static int exit_code(int status)
{
	return status;
}

#else

#include <sys/wait.h>

#define PATH_SEPARATOR ":"
#define NO_INPUT "/dev/null"
#define REMOVE_TREE "rm -rf \"%s\""

static void set_variable(const char *name, const char *value)
{
	assert_int_equal(value ? setenv(name, value, 1) : unsetenv(name), 0);
}

static void make_folder(const char *path)
{
	assert_int_equal(mkdir(path, 0777), 0);
}

static const char *make_temporary_folder(void)
{
	const char *parent = getenv("TMPDIR");
	char *path = arena_format(test_arena(), "%s/git-ifc-test-XXXXXX", parent ? parent : "/tmp");

	assert_non_null(mkdtemp(path));
	return path;
}

/* As a shell gives it. */
static int exit_code(int status)
{
	return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

extern char **environ;

#endif

static bool is_users_preference(struct text setting)
{
	static const char *const prefixes[] = { "GIT_",  "XDG_",      "LC_",      "LANG", "PAGER=",
		                                "LESS=", "NO_COLOR=", "COLUMNS=", "MAKE", "MFLAGS=" };

	for (size_t i = 0; i < COUNT_OF(prefixes); i++)
		if (text_starts_with(setting, prefixes[i]))
			return !text_starts_with(setting, "GIT_IFC_CORPUS=");
	return false;
}

static void isolate_environment(void)
{
	static const char *path;
	ARRAY(const char *) names = { 0 };

	for (char **setting = environ; *setting; setting++)
		if (is_users_preference(text_of(*setting)))
			ARRAY_PUSH(test_arena(), names,
			           formatted("%.*s", (int)strcspn(*setting, "="), *setting));
	ARRAY_EACH (name, names)
		set_variable(*name, NULL);

	if (!path)
		path = formatted("%s" PATH_SEPARATOR "%s", build_path("."), getenv("PATH"));
	set_variable("PATH", path);
	set_variable("HOME", formatted("%s/home", scratch));
	set_variable("TERM", "xterm");
	set_variable("TZ", "UTC");
	set_variable("GIT_CEILING_DIRECTORIES", scratch);
	set_variable("GIT_CONFIG_NOSYSTEM", "1");
	set_variable("GIT_ATTR_NOSYSTEM", "1");
	set_variable("GIT_EDITOR", "true");
	set_variable("LSAN_OPTIONS", formatted("print_suppressions=0:suppressions='%s'",
	                                       source_path("tests/support/leaks.txt")));
	set_variable("TSAN_OPTIONS", formatted("suppressions='%s'", source_path("tests/support/locks.txt")));
}

int scratch_enter(void **state)
{
	(void)state;
	scratch = make_temporary_folder();
	make_folder(formatted("%s/home", scratch));
	make_folder(formatted("%s/work", scratch));
	write_file(formatted("%s/home/.gitconfig", scratch),
	           "[user]\n\tname = Test\n\temail = test@example.invalid\n[init]\n\tdefaultBranch = main\n");
	isolate_environment();
	return chdir(formatted("%s/work", scratch));
}

int scratch_leave(void **state)
{
	const char *removal = formatted(REMOVE_TREE, scratch);

	(void)state;
	scratch = NULL;
	return chdir(source_path(".")) != 0 || system(removal) != 0 ? -1 : 0;
}

static bool crashed(struct run run)
{
	enum { ILLEGAL_INSTRUCTION = 128 + 4, ABORT = 128 + 6, SEGMENTATION_FAULT = 128 + 11 };

	return run.status == ILLEGAL_INSTRUCTION || run.status == ABORT || run.status == SEGMENTATION_FAULT ||
	       strstr(run.err, "Sanitizer") || strstr(run.err, ": runtime error: ");
}

PRINTF_LIKE(2, 0) static struct run run_line(const char *program, const char *format, va_list arguments)
{
	if (!scratch)
		fail_because("only a SCRATCH_TEST may run commands");

	const char *out = formatted("%s/out", scratch), *err = formatted("%s/err", scratch);
	struct run run = { .command = formatted("%s%s", program, vformatted(format, arguments)) };

	run.status =
	        exit_code(system(formatted("( %s ) <" NO_INPUT " >\"%s\" 2>\"%s\"", run.command, out, err)));
	run.out = read_file(out);
	run.err = read_file(err);
	if (crashed(run))
		fail_because("`%s` crashed with status %d:\n%s", run.command, run.status, run.err);
	return run;
}

struct run shell(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	struct run run = run_line("", format, arguments);
	va_end(arguments);
	return run;
}

struct run git(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	struct run run = run_line("git ", format, arguments);
	va_end(arguments);
	return run;
}

struct run git_ifc(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	struct run run = run_line("git-ifc ", format, arguments);
	va_end(arguments);
	return run;
}

struct run check_exit(struct run run, int status, const char *file, int line)
{
	if (run.status != status)
		fail_because("%s:%d: `%s` exited with %d, not %d:\n%.8000s%.8000s", file, line, run.command,
		             run.status, status, run.out, run.err);
	return run;
}
