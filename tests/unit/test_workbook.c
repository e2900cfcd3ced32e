/* The limits of the spreadsheet's format. tests/readers opens whole files with other programs. */
#include "report/xlsx/workbook.h"
#include "support/archives.h"

#include <math.h>

static struct text column_of(const struct cell *cells, size_t count, size_t most_rows)
{
	static const char *const headings[] = { "Heading" };
	struct workbook *workbook = workbook_new(test_arena());
	struct sheet *sheet = workbook_add_sheet(workbook, "Rows", headings, 1, most_rows);

	for (size_t i = 0; i < count; i++)
		sheet_add_row(sheet, &cells[i]);
	return workbook_bytes(workbook);
}

static const char *stored(const char *text)
{
	return unzipped(column_of(&TEXT_CELL(text), 1, WORKBOOK_MOST_ROWS), "sharedStrings.xml");
}

TEST(rows_that_do_not_fit_go_on_in_another_sheet)
{
	const struct cell cells[] = { NUMBER_CELL(11), NUMBER_CELL(12), NUMBER_CELL(13) };
	struct text bytes = column_of(cells, COUNT_OF(cells), 3);

	assert_contains(unzipped(bytes, "xl/workbook.xml"), "name=\"Rows 2\"");
	assert_contains(unzipped(bytes, "sheet1.xml"), "<c r=\"A3\"><v>12</v>");
	assert_contains(unzipped(bytes, "sheet2.xml"), "<c r=\"A2\"><v>13</v>");
	assert_contains(unzipped(bytes, "sheet2.xml"), "state=\"frozen\"");
}

TEST(a_text_is_cut_to_what_a_cell_holds)
{
	struct buffer long_text = { .arena = test_arena() };

	for (int i = 0; i < WORKBOOK_LONGEST_TEXT; i++)
		buffer_add_string(&long_text, "🏠");

	const char *text = stored(buffer_string(&long_text));

	assert_in_range(occurrences(text, "🏠"), WORKBOOK_LONGEST_TEXT / 2 - 10, WORKBOOK_LONGEST_TEXT / 2);
	assert_contains(text, "🏠…</t>");
}

TEST(what_xml_cannot_hold_is_spelt_out)
{
	assert_contains(stored("a\033b<\xef\xbf\xbf"), ">a\\x1bb&#60;\\uffff</t>");
	assert_lacks(stored("a\xff"), "\xff");
	assert_contains(stored("_x0041_ _x41_"), ">_x005F_x0041_ _x41_</t>");
}

TEST(a_number_that_is_not_finite_leaves_its_cell_empty)
{
	const struct cell cells[] = { NUMBER_CELL(INFINITY), NUMBER_CELL(-0.000125) };
	const char *sheet = unzipped(column_of(cells, COUNT_OF(cells), WORKBOOK_MOST_ROWS), "sheet1.xml");

	assert_contains(sheet, "<row r=\"2\"></row>");
	assert_contains(sheet, "<v>-0.000125</v>");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rows_that_do_not_fit_go_on_in_another_sheet),
		cmocka_unit_test(a_text_is_cut_to_what_a_cell_holds),
		cmocka_unit_test(what_xml_cannot_hold_is_spelt_out),
		cmocka_unit_test(a_number_that_is_not_finite_leaves_its_cell_empty),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
