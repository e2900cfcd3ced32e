#include "report/xlsx/xlsx.h"

#include "describe/number.h"
#include "diff/entries.h"
#include "diff/totals.h"
#include "diff/users.h"
#include "report/xlsx/workbook.h"
#include "step/number.h"

#include <math.h>

/* A difference has no more digits than its operands, lest 0.3 - 0.1 read 0.19999999999999998. */
#define OPERAND_DIGITS 14

enum change_column {
	COLUMN_ENTRY,
	COLUMN_STATUS,
	COLUMN_STOREY,
	COLUMN_CLASS,
	COLUMN_NAME,
	COLUMN_GUID,
	COLUMN_FACET,
	COLUMN_FIELD,
	COLUMN_OLD,
	COLUMN_NEW,
	COLUMN_DIFFERENCE,
	COLUMN_UNIT,
	COLUMN_WORDS,
	COLUMN_CAUSE,
	COLUMN_USERS,
	COLUMN_FILE,
	CHANGE_COLUMNS,
};

static const char *const change_headings[CHANGE_COLUMNS] = {
	"Entry", "Status", "Storey",     "Class", "Name",     "GlobalId",     "Facet",   "Field",
	"Old",   "New",    "Difference", "Unit",  "In words", "Follows from", "Used by", "File",
};

static const char *const total_headings[] = { "By",  "Name",       "Quantity", "Old",
	                                      "New", "Difference", "Unit",     "File" };

struct xlsx_book {
	struct arena *arena;
	struct workbook *workbook;
	struct sheet *changes, *totals;
	/* The new view of the diff that is being added. */
	const struct view *view;
	size_t entry_count;
	bool spelled_out;
};

struct xlsx_book *xlsx_new(struct arena *arena)
{
	struct xlsx_book *book = ARENA_NEW(arena, struct xlsx_book);

	book->arena = arena;
	book->workbook = workbook_new(arena);
	book->changes = workbook_add_sheet(book->workbook, "Changes", change_headings, CHANGE_COLUMNS,
	                                   WORKBOOK_MOST_ROWS);
	book->totals = workbook_add_sheet(book->workbook, "Totals", total_headings, COUNT_OF(total_headings),
	                                  WORKBOOK_MOST_ROWS);
	return book;
}

void xlsx_spell_out(struct xlsx_book *book)
{
	book->spelled_out = true;
}

/* The model's text has quotes in `words`, so the fire rating "30" stays text. So does an inexact integer. */
static struct cell cell_of(const struct detail_value *value)
{
	struct number number;
	const char *end = value->words && *value->words != '"' ? number_read(&number, value->plain) : NULL;

	if (end && !*end && number.form <= NUMBER_REAL && fabs(number.value) < 1e15)
		return NUMBER_CELL(number.value);
	return TEXT_CELL(value->plain);
}

static struct cell difference_of(double old, double new)
{
	struct decimal rounded =
	        number_round(new - old, number_places(fmax(fabs(old), fabs(new)), OPERAND_DIGITS));

	return NUMBER_CELL(rounded.digits * pow(10, rounded.exponent));
}

static bool have_one_unit(const struct detail_value *old, const struct detail_value *new)
{
	return !old->words || !new->words ||
	       strcmp(old->unit ? old->unit : "", new->unit ? new->unit : "") == 0;
}

static void fill_detail(struct cell *cells, struct arena *scratch, const struct detail *detail)
{
	const struct detail_value *old = &detail->values[OLD], *new = &detail->values[NEW];
	bool comparable = have_one_unit(old, new);

	cells[COLUMN_FACET] = TEXT_CELL(facet_kind_name(detail->kind));
	cells[COLUMN_FIELD] = TEXT_CELL(
	        detail->part ? arena_format(scratch, "%s: %s", detail->name, detail->part) : detail->name);
	cells[COLUMN_OLD] = cell_of(old);
	cells[COLUMN_NEW] = cell_of(new);
	cells[COLUMN_DIFFERENCE] = comparable && cells[COLUMN_OLD].is_number && cells[COLUMN_NEW].is_number
	                                   ? difference_of(cells[COLUMN_OLD].number, cells[COLUMN_NEW].number)
	                                   : TEXT_CELL(NULL);
	cells[COLUMN_UNIT] =
	        TEXT_CELL(!comparable  ? arena_format(scratch, "%s -> %s", old->unit ? old->unit : "none",
                                                     new->unit ? new->unit : "none")
	                  : new->words ? new->unit
	                               : old->unit);
	cells[COLUMN_WORDS] = TEXT_CELL(detail_text(scratch, detail));
}

/* `entry` has the cells that all changes of one entry share. A change without details has one row too. */
static void add_change(struct xlsx_book *book, struct arena *scratch, const struct cell *entry,
                       const struct change *change)
{
	struct cell cells[CHANGE_COLUMNS];

	memcpy(cells, entry, sizeof cells);
	cells[COLUMN_STATUS] = TEXT_CELL(change_status_name(change->status));
	cells[COLUMN_STOREY] = TEXT_CELL(change->about.storey);
	cells[COLUMN_CLASS] = TEXT_CELL(change->about.class);
	cells[COLUMN_NAME] = TEXT_CELL(change->about.name);
	cells[COLUMN_GUID] = TEXT_CELL(change->about.guid);
	cells[COLUMN_USERS] = TEXT_CELL(users_in_words(scratch, book->view, change->users));
	if (change->count > 1)
		cells[COLUMN_WORDS] = TEXT_CELL(change_title(scratch, change));
	else if (change->host)
		cells[COLUMN_WORDS] = TEXT_CELL(arena_format(scratch, "in %s", change->host));
	if (change->details.count == 0)
		sheet_add_row(book->changes, cells);
	ARRAY_EACH (detail, change->details) {
		fill_detail(cells, scratch, detail);
		sheet_add_row(book->changes, cells);
	}
	arena_clear(scratch);
}

static void add_entry(struct xlsx_book *book, struct arena *scratch, const struct diff_entry *entry,
                      const char *path)
{
	struct cell cells[CHANGE_COLUMNS] = {
		[COLUMN_ENTRY] = NUMBER_CELL((double)++book->entry_count), [COLUMN_FILE] = TEXT_CELL(path)
	};

	ARRAY_EACH (change, entry->changes)
		add_change(book, scratch, cells, *change);
	cells[COLUMN_CAUSE] = TEXT_CELL(entry->title);
	ARRAY_EACH (consequence, entry->consequences)
		ARRAY_EACH (change, consequence->changes)
			add_change(book, scratch, cells, *change);
}

static void add_total(struct xlsx_book *book, const struct total *total, const char *path)
{
	const struct cell cells[COUNT_OF(total_headings)] = {
		TEXT_CELL(total_by_name(total->by)),
		TEXT_CELL(total->name),
		TEXT_CELL(total->quantity),
		NUMBER_CELL(total->values[OLD]),
		NUMBER_CELL(total->values[NEW]),
		difference_of(total->values[OLD], total->values[NEW]),
		TEXT_CELL(*total->unit ? total->unit : NULL),
		TEXT_CELL(path),
	};

	sheet_add_row(book->totals, cells);
}

void xlsx_add_diff(struct xlsx_book *book, const struct diff *diff, const char *path)
{
	struct arena *arena = arena_new(book->arena), *scratch = arena_new(arena);
	diff_entries entries = entries_grouped(arena, diff);
	total_list totals = totals_of(arena, diff);

	book->view = diff->match->views[NEW];
	ARRAY_EACH (entry, entries)
		add_entry(book, scratch, entry, path);
	ARRAY_EACH (change, diff->changes)
		if (book->spelled_out && change->status == CHANGE_EQUIVALENT)
			add_change(book, scratch,
			           (struct cell[CHANGE_COLUMNS]){ [COLUMN_FILE] = TEXT_CELL(path) }, change);
	ARRAY_EACH (total, totals)
		add_total(book, total, path);
	arena_free(arena);
}

struct text xlsx_bytes(const struct xlsx_book *book)
{
	return workbook_bytes(book->workbook);
}
