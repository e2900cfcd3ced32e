/* The test runs itself as the other program. */
#include "base/path.h"
#include "base/process.h"
#include "base/terminal.h"
#include "support/support.h"

static struct process_result run(const char *const *arguments, struct text input)
{
	struct process_result result;
	struct error error;

	if (process_run(&result, test_arena(), arguments, input, &error) < 0)
		fail_because("%s", error.message);
	return result;
}

TEST(arguments_arrive_as_they_are)
{
	struct process_result result =
	        run(COMMAND_LINE(path_of_self(test_arena()), "list", "a b", "", "\"q\"", "end\\", "\\\\\"",
	                         "$HOME %PATH% *", "\xC3\xA9\xE2\x82\xAC"),
	            text_of(""));

	assert_string_equal(result.out.start,
	                    "[a b][][\"q\"][end\\][\\\\\"][$HOME %PATH% *][\xC3\xA9\xE2\x82\xAC]");
	assert_int_equal(result.status, 3);
}

TEST(more_than_a_pipe_holds_goes_both_ways)
{
	enum { SIZE = 1 << 20 };
	char *bytes = ARENA_ARRAY(test_arena(), char, SIZE);

	for (size_t i = 0; i < SIZE; i++)
		bytes[i] = (char)(i % 251);

	struct text input = { bytes, SIZE };
	struct process_result result = run(COMMAND_LINE(path_of_self(test_arena()), "copy"), input);

	assert_true(text_equal(result.out, input));
	assert_true(text_starts_with(result.err, "copying"));
	assert_int_equal(run(COMMAND_LINE(path_of_self(test_arena()), "list"), input).status, 3);
}

TEST(a_missing_program_is_an_error)
{
	struct process_result result;
	struct error error;

	assert_int_equal(process_run(&result, test_arena(), COMMAND_LINE("git-ifc-no-such-program"),
	                             text_of(""), &error),
	                 -1);
	assert_contains(error.message, "cannot run git-ifc-no-such-program");
}

static int act_as_child(const char *const *arguments)
{
	char chunk[256];

	if (strcmp(arguments[1], "list") == 0) {
		for (arguments += 2; *arguments; arguments++)
			printf("[%s]", *arguments);
		return 3;
	}
	for (size_t count; (count = fread(chunk, 1, sizeof chunk, stdin));) {
		fwrite(chunk, 1, count, stdout);
		fputs("copying one more chunk of the input\n", stderr);
	}
	return 0;
}

int main(int count, char **arguments)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(arguments_arrive_as_they_are),
		cmocka_unit_test(more_than_a_pipe_holds_goes_both_ways),
		cmocka_unit_test(a_missing_program_is_an_error),
	};

	if (count > 1)
		return act_as_child(terminal_start(test_arena(), &count, arguments));
	return cmocka_run_group_tests(tests, NULL, NULL);
}
