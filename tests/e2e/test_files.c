/* Reading and writing where the system gets in the way. `similarity --table` is the simplest writer. */
#define _POSIX_C_SOURCE 200809L
#include "base/file.h"
#include "support/support.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define WRITE_TABLE "git-ifc similarity a.ifc a.ifc --table"

static void set_up(void)
{
	write_file("a.ifc", fixture("house.ifc"));
	assert_ok(shell("mkdir out && echo old >out/t && chmod 640 out/t"));
}

static void assert_untouched(void)
{
	assert_string_equal(shell("ls -A out; cat out/t; stat -c %%a out/t").out, "t\nold\n640\n");
}

TEST(a_file_keeps_its_permissions_and_a_new_one_follows_the_umask)
{
	set_up();
	assert_ok(shell("umask 002; " WRITE_TABLE " out/t && " WRITE_TABLE " out/u"));
	assert_contains(read_file("out/t"), "IfcWall");
	assert_string_equal(shell("ls -A out; stat -c %%a out/*").out, "t\nu\n640\n664\n");
}

TEST(a_write_that_finds_no_room_leaves_the_old_file)
{
	set_up();
	assert_contains(assert_exit(shell("trap '' XFSZ; ulimit -f 4; " WRITE_TABLE " out/t"), 2).err,
	                "cannot write out/t");
	assert_untouched();
	assert_contains(assert_exit(shell(WRITE_TABLE " absent/t"), 2).err, "cannot write absent/t");
	assert_contains(assert_exit(shell(WRITE_TABLE " out"), 2).err, "cannot write out");
}

static int write_new(void)
{
	struct error error;

	return file_write("out/t", (struct text[]){ text_of("new") }, 1, &error) < 0 ? 2 : 0;
}

static int status_of_child(int (*run)(void))
{
	pid_t child = fork();
	int status;

	if (child == 0)
		_exit(run());
	assert_int_equal(waitpid(child, &status, 0), child);
	return status;
}

/* No folder is closed to root. */
static int write_without_privileges(void)
{
	return geteuid() == 0 && setuid(65534) != 0 ? 1 : write_new();
}

TEST(a_read_only_folder_leaves_the_old_file)
{
	set_up();
	assert_ok(shell("chmod 755 . && chmod 555 out"));
	int status = status_of_child(write_without_privileges);

	assert_ok(shell("chmod 755 out"));
	assert_int_equal(WEXITSTATUS(status), 2);
	assert_untouched();
}

static int write_half(struct arena *arena)
{
	struct file_writer *writer;
	struct error error;

	return file_begin(&writer, arena, "out/t", &error) ||
	       file_append(writer, (struct text[]){ text_of("half") }, 1, &error);
}

static int die_while_writing(void)
{
	return write_half(test_arena()) || raise(SIGKILL);
}

TEST(a_write_that_is_given_up_or_killed_leaves_the_old_file)
{
	struct arena *arena = arena_new(NULL);

	set_up();
	assert_int_equal(write_half(arena), 0);
	arena_free(arena);
	assert_untouched();
	assert_int_equal(WTERMSIG(status_of_child(die_while_writing)), SIGKILL);
	assert_string_equal(read_file("out/t"), "old\n");
}

TEST(a_failed_allocation_leaves_the_old_file)
{
	set_up();
	for (size_t nth = 1;; nth++) {
		arena_fail_at(nth);
		int status = write_new();

		if (arena_fail_at(0) > 0)
			break;
		assert_int_equal(status, 2);
		assert_untouched();
	}
	assert_string_equal(read_file("out/t"), "new");
}

TEST(a_file_may_be_rewritten_from_its_own_bytes)
{
	struct text old, pieces[3000];
	struct error error;

	set_up();
	assert_int_equal(file_read(&old, test_arena(), "a.ifc", &error), 0);
	for (size_t i = 0; i < COUNT_OF(pieces); i++)
		pieces[i] = (struct text){ old.start + i / 2, i % 2 };
	assert_int_equal(file_write("a.ifc", pieces, COUNT_OF(pieces), &error), 0);
	assert_true(
	        text_equal(read_bytes("a.ifc"), (struct text){ fixture("house.ifc"), COUNT_OF(pieces) / 2 }));
	file_shed(test_arena());
	assert_true(text_equal(old, text_of(fixture("house.ifc"))));
}

TEST(a_link_is_replaced_and_not_followed)
{
	set_up();
	assert_ok(shell("ln -s out/t link && " WRITE_TABLE " link && test ! -h link"));
	assert_contains(read_file("link"), "IfcWall");
	assert_untouched();
}

TEST(streams_are_read_and_written_as_they_are)
{
	set_up();
	assert_contains(assert_ok(shell("cat a.ifc | git-ifc similarity /dev/stdin a.ifc")).out, "100.0%");
	assert_ok(shell(WRITE_TABLE " /dev/stdout >>out/t"));
	assert_contains(read_file("out/t"), "old\na\tb\tclass\n");
	assert_contains(
	        assert_ok(shell("mkfifo pipe && { cat pipe & " WRITE_TABLE " pipe; wait; } && test -p pipe"))
	                .out,
	        "IfcWall");
}

TEST(a_file_beyond_the_limit_is_refused)
{
	set_up();
	assert_int_equal(truncate("a.ifc", (off_t)FILE_MAX_SIZE + 1), 0);
	assert_contains(assert_exit(shell("timeout 10 " WRITE_TABLE " out/t"), 2).err,
	                "over the limit of 64 GiB");
}

TEST(too_little_memory_is_an_error)
{
	set_up();
	if (is_sanitized())
		skip_because("a sanitizer cannot start under a limit on address space");
	assert_ok(shell("{ echo 'ISO-10303-21;DATA;'; yes '#1=A();' | head -n 3000000; echo "
	                "'ENDSEC;END-ISO-10303-21;'; } >a.ifc"));
	assert_contains(assert_exit(shell("ulimit -v 100000; timeout 10 " WRITE_TABLE " out/t"), 2).err,
	                "memory");
	assert_untouched();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_file_keeps_its_permissions_and_a_new_one_follows_the_umask),
		SCRATCH_TEST(a_write_that_finds_no_room_leaves_the_old_file),
		SCRATCH_TEST(a_read_only_folder_leaves_the_old_file),
		SCRATCH_TEST(a_write_that_is_given_up_or_killed_leaves_the_old_file),
		SCRATCH_TEST(a_failed_allocation_leaves_the_old_file),
		SCRATCH_TEST(a_file_may_be_rewritten_from_its_own_bytes),
		SCRATCH_TEST(a_link_is_replaced_and_not_followed),
		SCRATCH_TEST(streams_are_read_and_written_as_they_are),
		SCRATCH_TEST(a_file_beyond_the_limit_is_refused),
		SCRATCH_TEST(too_little_memory_is_an_error),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
