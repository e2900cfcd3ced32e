/* docs/workflow.md, as a new user would follow it. */
#include "support/pages.h"
#include "support/team.h"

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
	assert_contains(read_file("facility/model.ifc"), "(3650.,-1800.,0.)");
	assert_contains(read_file("facility/model.ifc"), "IFCLABEL('90')");
}

/* What the page says of each kind of clash between an export and a correction. */
TEST(the_export_workflow_settles_clashes_as_its_table_says)
{
	const char *ours =
	        without_instance(with_attribute(house_with("C1", "corrected"), 416, 0, "(3300.,-1800.,0.)"),
	                         object_named(house_text(), "C2"));
	const char *export = with_attribute(described(house_with("C1", "exported"), "C2", "kept"), 416, 0,
	                                    "(3650.,-1800.,0.)");

	write_file("export.ifc", house_text());
	run_workflow_block(".", "git init -b exports");
	write_file("facility/model.ifc", with_attribute(ours, 213, 2, "IFCLABEL('90')"));
	assert_ok(git("-C facility commit -qam Corrections"));
	write_file("export.ifc", with_attribute(export, 213, 2, "IFCLABEL('30')"));
	run_workflow_block("facility", "git switch exports");

	const char *merged = read_file("facility/model.ifc");

	assert_string_equal(description_of(merged, "C1"), "corrected");
	assert_string_equal(description_of(merged, "C2"), "kept");
	assert_contains(merged, "#213=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('90')");
	assert_contains(merged, "(3650.,-1800.,0.)");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_commands_work_and_print_what_the_page_shows),
		SCRATCH_TEST(the_export_workflow_settles_clashes_as_its_table_says),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
