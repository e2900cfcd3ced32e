#include "report/xlsx/workbook.h"

#include "base/table.h"
#include "describe/number.h"
#include "report/xml.h"
#include "step/unicode.h"
#include "step/zip.h"

#include <math.h>

#define SCHEMAS "http://schemas.openxmlformats.org/"
#define MAIN_NAMESPACE SCHEMAS "spreadsheetml/2006/main"
#define RELATIONSHIPS SCHEMAS "officeDocument/2006/relationships"
#define CONTENT_TYPE "application/vnd.openxmlformats-officedocument.spreadsheetml."

/* Widths count characters. A heading needs room for its filter's button. */
enum { WIDEST_COLUMN = 50, BUTTON_WIDTH = 3, NUMBER_WIDTH = 9, NUMBER_DIGITS = 15 };

/* Indices into the cellXfs of `styles`. */
enum style { STYLE_NUMBER, STYLE_TEXT, STYLE_HEADING };

/* Text has the format "@" and a quote prefix, so that not even editing a cell turns it into a formula. */
static const char styles[] =
        XML_DECLARATION "<styleSheet xmlns=\"" MAIN_NAMESPACE "\">"
                        "<fonts count=\"2\"><font><sz val=\"11\"/><name val=\"Calibri\"/></font>"
                        "<font><b/><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts>"
                        "<fills count=\"3\"><fill><patternFill patternType=\"none\"/></fill>"
                        "<fill><patternFill patternType=\"gray125\"/></fill>"
                        "<fill><patternFill patternType=\"solid\"><fgColor rgb=\"FFE1E6EE\"/></patternFill>"
                        "</fill></fills>"
                        "<borders count=\"1\"><border><left/><right/><top/><bottom/><diagonal/></border>"
                        "</borders>"
                        "<cellStyleXfs count=\"1\"><xf numFmtId=\"0\" fontId=\"0\"/></cellStyleXfs>"
                        "<cellXfs count=\"3\"><xf numFmtId=\"0\" fontId=\"0\" xfId=\"0\"/>"
                        "<xf numFmtId=\"49\" fontId=\"0\" xfId=\"0\" applyNumberFormat=\"1\" "
                        "quotePrefix=\"1\"/>"
                        "<xf numFmtId=\"0\" fontId=\"1\" fillId=\"2\" xfId=\"0\" applyFont=\"1\" "
                        "applyFill=\"1\"/></cellXfs>"
                        "<cellStyles count=\"1\"><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/>"
                        "</cellStyles></styleSheet>";

/* What the user sees as one sheet. A `struct sheet` has several only if its rows do not fit into one. */
struct tab {
	const char *name;
	struct buffer rows; /* as XML, the header included */
	size_t row_count;
};

struct sheet {
	struct workbook *workbook;
	const char *name;
	const char *const *headings;
	size_t *widths; /* by column: the longest content so far */
	size_t column_count, most_rows;
	ARRAY(struct tab) tabs;
};

struct workbook {
	struct arena *arena;
	ARRAY(struct sheet *) sheets;
	/* Each distinct text is stored once, as XML, and cells refer to it by its index. */
	struct buffer strings;
	struct table string_indices;
};

struct workbook *workbook_new(struct arena *arena)
{
	struct workbook *workbook = ARENA_NEW(arena, struct workbook);

	workbook->arena = workbook->strings.arena = workbook->string_indices.arena = arena;
	return workbook;
}

/* As much of the text as fits into a cell, even if every control character is spelt out. */
static struct text fitting(struct text text)
{
	struct text rest = text;

	for (size_t units = 0; rest.length && units + 6 < WORKBOOK_LONGEST_TEXT;) {
		uint32_t code = unicode_take(&rest);

		units += code >= UNICODE_FIRST_PAIRED ? 2 : code < ' ' || code >= 0xFFFE ? 6 : 1;
	}
	return text_between(text.start, rest.start);
}

/* A reader takes _x0041_ for the letter A, unless the first underscore is itself written that way. */
static bool starts_escape(const char *at)
{
	return at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_';
}

static void add_string(struct buffer *out, struct text whole)
{
	struct text text = fitting(whole);
	const char *start = text.start;

	buffer_add_string(out, "<si><t xml:space=\"preserve\">");
	for (const char *at = start; at < text_end(text); at++) {
		if (starts_escape(at)) {
			xml_add_text(out, text_between(start, at));
			buffer_add_string(out, "_x005F");
			start = at;
		}
	}
	xml_add_text(out, text_between(start, text_end(text)));
	buffer_add_string(out, text.length < whole.length ? "…</t></si>" : "</t></si>");
}

static uint32_t string_index(struct workbook *workbook, struct text text)
{
	uint32_t next = (uint32_t)workbook->string_indices.count;
	uint32_t index = table_intern(&workbook->string_indices, digest_of_text(text), next);

	if (index == next)
		add_string(&workbook->strings, text);
	return index;
}

static char column_letter(size_t column)
{
	return (char)('A' + column);
}

static void add_cell(struct sheet *sheet, struct tab *tab, size_t column, struct cell cell)
{
	bool is_heading = tab->row_count == 1;
	size_t width = cell.text ? strlen(cell.text) + (is_heading ? BUTTON_WIDTH : 0) : NUMBER_WIDTH;

	if (!cell.text && !(cell.is_number && isfinite(cell.number)))
		return;
	buffer_format(&tab->rows, "<c r=\"%c%zu\"", column_letter(column), tab->row_count);
	if (cell.text) {
		buffer_format(&tab->rows, " s=\"%d\" t=\"s\"><v>%u", is_heading ? STYLE_HEADING : STYLE_TEXT,
		              string_index(sheet->workbook, text_of(cell.text)));
	} else {
		buffer_add_string(&tab->rows, "><v>");
		xml_add_number(&tab->rows, cell.number, number_places(cell.number, NUMBER_DIGITS));
	}
	buffer_add_string(&tab->rows, "</v></c>");
	if (width > sheet->widths[column])
		sheet->widths[column] = width < WIDEST_COLUMN ? width : WIDEST_COLUMN;
}

/* Without cells, it adds the header. */
static void add_row(struct sheet *sheet, const struct cell *cells)
{
	struct tab *tab = &sheet->tabs.items[sheet->tabs.count - 1];

	buffer_format(&tab->rows, "<row r=\"%zu\">", ++tab->row_count);
	for (size_t column = 0; column < sheet->column_count; column++)
		add_cell(sheet, tab, column, cells ? cells[column] : TEXT_CELL(sheet->headings[column]));
	buffer_add_string(&tab->rows, "</row>\n");
}

static void begin_tab(struct sheet *sheet)
{
	struct arena *arena = sheet->workbook->arena;
	size_t number = sheet->tabs.count + 1;
	struct tab tab = { .name = number > 1 ? arena_format(arena, "%s %zu", sheet->name, number)
		                              : sheet->name,
		           .rows.arena = arena };

	ARRAY_PUSH(arena, sheet->tabs, tab);
	add_row(sheet, NULL);
}

struct sheet *workbook_add_sheet(struct workbook *workbook, const char *name, const char *const *headings,
                                 size_t column_count, size_t most_rows)
{
	struct sheet *sheet = ARENA_NEW(workbook->arena, struct sheet);

	*sheet = (struct sheet){ .workbook = workbook,
		                 .name = name,
		                 .headings = headings,
		                 .widths = ARENA_ARRAY(workbook->arena, size_t, column_count),
		                 .column_count = column_count,
		                 .most_rows = most_rows };
	ARRAY_PUSH(workbook->arena, workbook->sheets, sheet);
	begin_tab(sheet);
	return sheet;
}

void sheet_add_row(struct sheet *sheet, const struct cell *cells)
{
	if (sheet->tabs.items[sheet->tabs.count - 1].row_count == sheet->most_rows)
		begin_tab(sheet);
	add_row(sheet, cells);
}

static struct text tab_xml(struct arena *arena, const struct sheet *sheet, const struct tab *tab)
{
	struct buffer out = { .arena = arena };
	const char *range =
	        arena_format(arena, "A1:%c%zu", column_letter(sheet->column_count - 1), tab->row_count);

	buffer_format(&out,
	              XML_DECLARATION "<worksheet xmlns=\"" MAIN_NAMESPACE "\"><dimension ref=\"%s\"/>"
	                              "<sheetViews><sheetView workbookViewId=\"0\"><pane ySplit=\"1\" "
	                              "topLeftCell=\"A2\" activePane=\"bottomLeft\" state=\"frozen\"/>"
	                              "</sheetView></sheetViews><cols>",
	              range);
	for (size_t column = 1; column <= sheet->column_count; column++)
		buffer_format(&out, "<col min=\"%zu\" max=\"%zu\" width=\"%zu\" customWidth=\"1\"/>", column,
		              column, sheet->widths[column - 1] + 2);
	buffer_add_string(&out, "</cols><sheetData>\n");
	buffer_add(&out, buffer_text(&tab->rows));
	buffer_format(&out, "</sheetData><autoFilter ref=\"%s\"/></worksheet>", range);
	return buffer_text(&out);
}

/* The files of the archive, and the lists in which each part of the workbook must be named. */
struct package {
	struct arena *arena;
	ARRAY(struct zip_file) files;
	struct buffer types, relationships, sheets, filters;
	size_t part_count;
};

/* `kind` is the format's word for it. Its relationship's id is its number among the parts. */
static void add_part(struct package *package, const char *name, const char *kind, struct text xml)
{
	ARRAY_PUSH(package->arena, package->files,
	           (struct zip_file){ arena_format(package->arena, "xl/%s", name), xml });
	buffer_format(&package->types,
	              "<Override PartName=\"/xl/%s\" ContentType=\"" CONTENT_TYPE "%s+xml\"/>", name, kind);
	buffer_format(&package->relationships,
	              "<Relationship Id=\"rId%zu\" Type=\"" RELATIONSHIPS "/%s\" Target=\"%s\"/>",
	              ++package->part_count, kind, name);
}

static void add_tab(struct package *package, const struct sheet *sheet, const struct tab *tab)
{
	size_t number = package->part_count + 1;

	add_part(package, arena_format(package->arena, "worksheets/sheet%zu.xml", number), "worksheet",
	         tab_xml(package->arena, sheet, tab));
	buffer_format(&package->sheets, "<sheet name=\"%s\" sheetId=\"%zu\" r:id=\"rId%zu\"/>", tab->name,
	              number, number);
	buffer_format(&package->filters,
	              "<definedName name=\"_xlnm._FilterDatabase\" localSheetId=\"%zu\" hidden=\"1\">"
	              "'%s'!$A$1:$%c$%zu</definedName>",
	              number - 1, tab->name, column_letter(sheet->column_count - 1), tab->row_count);
}

static const char *relationships_xml(struct arena *arena, const char *list)
{
	return arena_format(arena,
	                    XML_DECLARATION "<Relationships xmlns=\"" SCHEMAS
	                                    "package/2006/relationships\">%s</Relationships>",
	                    list);
}

/* They take the first places, where programs that guess a file's type look for them. */
enum { FILE_TYPES, FILE_ROOT, FILE_WORKBOOK, FILE_RELATIONSHIPS, LISTING_FILES };

static void fill_listing_files(struct package *package)
{
	struct arena *arena = package->arena;
	struct zip_file *files = package->files.items;
	const char *types = arena_format(
	        arena,
	        XML_DECLARATION "<Types xmlns=\"" SCHEMAS "package/2006/content-types\">"
	                        "<Default Extension=\"rels\" "
	                        "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
	                        "<Default Extension=\"xml\" ContentType=\"application/xml\"/>"
	                        "<Override PartName=\"/xl/workbook.xml\" ContentType=\"" CONTENT_TYPE
	                        "sheet.main+xml\"/>%s</Types>",
	        buffer_string(&package->types));
	const char *root = "<Relationship Id=\"rId1\" Type=\"" RELATIONSHIPS
	                   "/officeDocument\" Target=\"xl/workbook.xml\"/>";
	const char *workbook = arena_format(
	        arena,
	        XML_DECLARATION "<workbook xmlns=\"" MAIN_NAMESPACE "\" xmlns:r=\"" RELATIONSHIPS "\">"
	                        "<bookViews><workbookView/></bookViews><sheets>%s</sheets>"
	                        "<definedNames>%s</definedNames></workbook>",
	        buffer_string(&package->sheets), buffer_string(&package->filters));
	const char *parts = relationships_xml(arena, buffer_string(&package->relationships));

	files[FILE_TYPES] = (struct zip_file){ "[Content_Types].xml", text_of(types) };
	files[FILE_ROOT] = (struct zip_file){ "_rels/.rels", text_of(relationships_xml(arena, root)) };
	files[FILE_WORKBOOK] = (struct zip_file){ "xl/workbook.xml", text_of(workbook) };
	files[FILE_RELATIONSHIPS] = (struct zip_file){ "xl/_rels/workbook.xml.rels", text_of(parts) };
}

struct text workbook_bytes(const struct workbook *workbook)
{
	struct arena *scratch = arena_new(workbook->arena);
	struct buffer strings = { .arena = scratch };
	struct package package = { .arena = scratch };

	package.types = package.relationships = package.sheets = package.filters = strings;
	while (package.files.count < LISTING_FILES)
		ARRAY_PUSH(scratch, package.files, (struct zip_file){ 0 });
	ARRAY_EACH (sheet, workbook->sheets)
		ARRAY_EACH (tab, (*sheet)->tabs)
			add_tab(&package, *sheet, tab);
	buffer_add_string(&strings, XML_DECLARATION "<sst xmlns=\"" MAIN_NAMESPACE "\">");
	buffer_add(&strings, buffer_text(&workbook->strings));
	buffer_add_string(&strings, "</sst>");
	add_part(&package, "sharedStrings.xml", "sharedStrings", buffer_text(&strings));
	add_part(&package, "styles.xml", "styles", text_of(styles));
	fill_listing_files(&package);

	struct text bytes = zip_pack(workbook->arena, package.files.items, package.files.count);

	arena_free(scratch);
	return bytes;
}
