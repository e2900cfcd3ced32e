/* Change sets as a spreadsheet. docs/exports.md describes its sheets and columns. */
#ifndef REPORT_XLSX_XLSX_H
#define REPORT_XLSX_XLSX_H

#include "diff/diff.h"

/* A spreadsheet with nothing but its headers. It lives in `arena`. */
struct xlsx_book *xlsx_new(struct arena *arena);
/* From now on the equivalent objects get rows too. */
void xlsx_spell_out(struct xlsx_book *book);
/* Adds the changes and the totals of one pair of files, and keeps nothing of the arguments. */
void xlsx_add_diff(struct xlsx_book *book, const struct diff *diff, const char *path);
/* The same inputs give the same bytes. */
struct text xlsx_bytes(const struct xlsx_book *book);

#endif
