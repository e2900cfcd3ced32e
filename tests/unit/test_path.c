#include "base/path.h"
#include "base/suggest.h"
#include "repo/git.h"
#include "support/support.h"

TEST(tidies_paths)
{
	static const char *const cases[][2] = {
		{ "a/./b//c/", "a/b/c" },
		{ "a/b/../../c", "c" },
		{ "a/../../b", "../b" },
		{ "../../a/..", "../.." },
		{ "/a/../b", "/b" },
		{ ".", "" },
		{ "", "" },
		{ "/", "/" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_string_equal(path_tidy(test_arena(), cases[i][0]), cases[i][1]);
	assert_string_equal(path_folder(test_arena(), "a/b/c"), "a/b");
	assert_string_equal(path_folder(test_arena(), "/a"), "/");
	assert_string_equal(path_folder(test_arena(), "a"), ".");
}

TEST(knows_where_the_program_is)
{
	const char *self = path_of_self(test_arena());

	assert_contains(self, "/tests/unit/test_path");
	assert_true(path_is_absolute(self) && path_is_executable(self) && !path_is_link(self));
	assert_null(path_real(test_arena(), formatted("%s.none", self)));
}

TEST(quotes_for_the_shell_and_back)
{
	static const char *const words[] = { "plain/a.ifc", "a b", "it's", "$(x); `y`", "" };

	for (size_t i = 0; i < COUNT_OF(words); i++)
		assert_string_equal(
		        git_first_shell_word(test_arena(),
		                             formatted("%s more", git_shell_word(test_arena(), words[i]))),
		        words[i]);
	assert_string_equal(git_shell_word(test_arena(), "it's"), "'it'\\''s'");
	assert_null(git_first_shell_word(test_arena(), "$HOME/bin/git-ifc diff-driver"));
}

TEST(suggests_the_nearest_first)
{
	static const char *const names[] = { "Roof", "North wall, upper", "Wall", "wall", "Hall", "Wall" };
	struct suggestions near = { .given = "wall" }, none = { .given = "zebra" };

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		suggest_consider(&near, test_arena(), names[i]);
		suggest_consider(&none, test_arena(), names[i]);
	}
	assert_string_equal(suggest_phrase(&near, test_arena(), ""),
	                    "; did you mean 'Wall', 'wall', 'Hall' or 'North wall, upper'?");
	assert_string_equal(suggest_phrase(&none, test_arena(), "none"), "none");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(tidies_paths),
		cmocka_unit_test(knows_where_the_program_is),
		cmocka_unit_test(quotes_for_the_shell_and_back),
		cmocka_unit_test(suggests_the_nearest_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
