/* Tables as an Office Open XML spreadsheet (ECMA-376). It knows nothing of models. */
#ifndef REPORT_XLSX_WORKBOOK_H
#define REPORT_XLSX_WORKBOOK_H

#include "base/buffer.h"

/* The most that Excel takes: rows of a sheet, with the header, and UTF-16 units of a cell. */
#define WORKBOOK_MOST_ROWS 1048576
#define WORKBOOK_LONGEST_TEXT 32767

/* It holds its text if it has one, or else its number if `is_number`. A zeroed one is empty. */
struct cell {
	const char *text;
	double number;
	bool is_number;
};

#define TEXT_CELL(string) ((struct cell){ .text = (string) })
#define NUMBER_CELL(value) ((struct cell){ .number = (value), .is_number = true })

struct workbook *workbook_new(struct arena *arena);
/*
 * Adds a sheet with a header that is frozen and has filters. There may be up to 26 headings, which must last
 * as long as the workbook. Rows beyond `most_rows` go on in further sheets, named "NAME 2" and so on.
 */
struct sheet *workbook_add_sheet(struct workbook *workbook, const char *name, const char *const *headings,
                                 size_t column_count, size_t most_rows);
/* Takes a cell for each heading, and copies them. Text stays text, whatever it looks like. */
void sheet_add_row(struct sheet *sheet, const struct cell *cells);

/* The same rows give the same bytes. */
struct text workbook_bytes(const struct workbook *workbook);

#endif
