#include "report/totals.h"

#include "describe/number.h"
#include "report/quote.h"

enum column { NAME, QUANTITY, OLD_VALUE, NEW_VALUE, DIFFERENCE, UNIT, COLUMNS };

struct row {
	const char *cells[COLUMNS];
};

typedef ARRAY(struct row) row_list;

static const char *const headings[TOTAL_BYS] = { "By class", "By storey", "By material" };
static const char no_difference[] = "No count or quantity differs.";

static const char *figure(struct arena *arena, double number, bool is_signed)
{
	struct buffer out = { .arena = arena };

	buffer_add_string(&out, is_signed && number > 0 ? "+" : "");
	number_write(&out, number_round(number, TOTAL_PLACES));
	return buffer_string(&out);
}

/* The first row is the heading. A name stands only in the first of its rows. */
static row_list rows_of(struct arena *arena, total_list totals, enum total_by by, bool all)
{
	row_list rows = { 0 };
	const char *last = NULL;

	ARRAY_PUSH(arena, rows, (struct row){ { headings[by], "", "old", "new", "difference", "" } });
	ARRAY_EACH (total, totals) {
		double difference = total->values[NEW] - total->values[OLD];

		if (total->by != by || (difference == 0 && !all))
			continue;
		ARRAY_PUSH(arena, rows,
		           (struct row){ { last && strcmp(last, total->name) == 0 ? "" : total->name,
		                           total->quantity, figure(arena, total->values[OLD], false),
		                           figure(arena, total->values[NEW], false),
		                           figure(arena, difference, true), total->unit } });
		last = total->name;
	}
	return rows;
}

/* In the cells of a terminal, where the characters of East Asian scripts take two. */
static size_t width_of(const char *string)
{
	size_t width = 0;

	for (const unsigned char *c = (const unsigned char *)string; *c; c++)
		width += ((*c & 0xC0) != 0x80) + (*c >= 0xE3 && *c <= 0xED);
	return width;
}

static void add_row(struct buffer *out, const struct row *row, const size_t widths[COLUMNS])
{
	for (enum column column = NAME; column < UNIT; column++) {
		const char *cell = row->cells[column];
		int padding = (int)(widths[column] - width_of(cell));

		if (column < OLD_VALUE)
			buffer_format(out, "%s%*s  ", cell, padding, "");
		else
			buffer_format(out, "%*s%s%s", padding, "", cell, column < DIFFERENCE ? "  " : "");
	}
	buffer_format(out, "%s%s\n", *row->cells[UNIT] ? " " : "", row->cells[UNIT]);
}

void totals_write_text(struct buffer *out, const struct diff *diff, bool all)
{
	struct arena *scratch = arena_new(out->arena);
	total_list totals = totals_of(scratch, diff);
	row_list tables[TOTAL_BYS];
	size_t widths[COLUMNS] = { 0 }, before = out->length;

	for (enum total_by by = 0; by < TOTAL_BYS; by++) {
		tables[by] = rows_of(scratch, totals, by, all);
		ARRAY_EACH (row, tables[by])
			for (enum column column = NAME; column < COLUMNS; column++) {
				row->cells[column] = arena_format(
				        scratch, "%s%s", column == NAME && row > tables[by].items ? "  " : "",
				        quoted_for_terminal(scratch, row->cells[column]));
				if (width_of(row->cells[column]) > widths[column])
					widths[column] = width_of(row->cells[column]);
			}
	}
	for (enum total_by by = 0; by < TOTAL_BYS; by++) {
		if (tables[by].count == 1)
			continue;
		buffer_add_char(out, '\n');
		ARRAY_EACH (row, tables[by])
			add_row(out, row, widths);
	}
	if (out->length == before)
		buffer_format(out, "\n%s\n", no_difference);
	arena_free(scratch);
}

/* A table ends a cell at a bar even within a code span. */
static void add_cell(struct buffer *out, struct arena *scratch, const char *cell)
{
	struct buffer span = { .arena = scratch };

	quote_markdown(&span, text_of(cell));
	for (size_t i = 0; i < span.length; i++) {
		buffer_add_string(out, span.bytes[i] == '|' ? "\\" : "");
		buffer_add_char(out, span.bytes[i]);
	}
}

void totals_write_markdown(struct buffer *out, const struct diff *diff, bool all)
{
	struct arena *scratch = arena_new(out->arena);
	total_list totals = totals_of(scratch, diff);
	size_t before = out->length;

	for (enum total_by by = 0; by < TOTAL_BYS; by++) {
		row_list rows = rows_of(scratch, totals, by, all);

		if (rows.count > 1)
			buffer_format(out,
			              "\n| %s | Quantity | Old | New | Difference | Unit "
			              "|\n|---|---|--:|--:|--:|---|\n",
			              headings[by]);
		for (size_t i = 1; i < rows.count; i++) {
			for (enum column column = NAME; column < COLUMNS; column++) {
				const char *cell = rows.items[i].cells[column];

				buffer_add_string(out, column == NAME ? "| " : " | ");
				if (*cell && (column < OLD_VALUE || column == UNIT))
					add_cell(out, scratch, cell);
				else
					buffer_add_string(out, cell);
			}
			buffer_add_string(out, " |\n");
		}
	}
	if (out->length == before)
		buffer_format(out, "\n%s\n", no_difference);
	arena_free(scratch);
}

void totals_write_json(struct json *json, const struct diff *diff)
{
	total_list totals = totals_of(json->out->arena, diff);

	json_begin_array(json, "totals");
	ARRAY_EACH (total, totals) {
		json_begin_object(json, NULL);
		json_string(json, "by", total_by_name(total->by));
		json_string(json, "name", total->name);
		json_string(json, "quantity", total->quantity);
		json_string(json, "unit", *total->unit ? total->unit : NULL);
		json_number(json, "old", total->values[OLD], TOTAL_PLACES);
		json_number(json, "new", total->values[NEW], TOTAL_PLACES);
		json_number(json, "difference", total->values[NEW] - total->values[OLD], TOTAL_PLACES);
		json_end_object(json);
	}
	json_end_array(json);
}
