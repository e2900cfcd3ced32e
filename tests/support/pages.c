#include "support/pages.h"

block_list blocks_of(const char *page, const char *language)
{
	const char *opening = formatted("```%s\n", language);
	block_list blocks = { 0 };

	while ((page = strstr(page, opening))) {
		page += strlen(opening);
		ARRAY_PUSH(test_arena(), blocks, formatted("%.*s", (int)(strstr(page, "```") - page), page));
	}
	return blocks;
}

void run_workflow_block(const char *folder, const char *start)
{
	block_list blocks = blocks_of(read_file(source_path("docs/workflow.md")), "sh");

	ARRAY_EACH (block, blocks) {
		if (text_starts_with(text_of(*block), start)) {
			assert_ok(shell("set -e; cd '%s'\n%s", folder, *block));
			return;
		}
	}
	fail_msg("docs/workflow.md has no block that starts with '%s'", start);
}
