/* docs/workflow.md, as a new user would follow it. */
#include "support/team.h"

typedef ARRAY(const char *) block_list;

static block_list blocks_of(const char *page, const char *language)
{
	const char *opening = formatted("```%s\n", language);
	block_list blocks = { 0 };

	while ((page = strstr(page, opening))) {
		page += strlen(opening);
		ARRAY_PUSH(test_arena(), blocks, formatted("%.*s", (int)(strstr(page, "```") - page), page));
	}
	return blocks;
}

TEST(the_commands_work_and_print_what_the_page_shows)
{
	const char *page = read_file(source_path("docs/workflow.md"));
	block_list commands = blocks_of(page, "sh"), outputs = blocks_of(page, "text");
	struct buffer script = { .arena = test_arena() };

	ARRAY_EACH (block, commands)
		buffer_add_string(&script, *block);
	write_file("../script", buffer_string(&script));
	write_file("house.ifc", house_text());

	const char *printed = assert_ok(shell("sh -e ../script 2>&1")).out;

	assert_true(outputs.count > 0);
	ARRAY_EACH (block, outputs)
		assert_contains(printed, *block);
	assert_contains(read_file("engineer/house.ifc"), "'Porch post'");
	assert_contains(read_file("engineer/house.ifc"), "(3650.,-1800.,0.)");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_commands_work_and_print_what_the_page_shows),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
