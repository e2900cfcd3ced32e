#include "support/reports.h"

#include "report/listing.h"

struct diff *diff_of(const char *old, const char *new)
{
	return diff_models(test_arena(), model_of(old), model_of(new), DEFAULT_TOLERANCE);
}

const char *report_of(const struct diff *diff, changes_writer *write)
{
	struct buffer out = { .arena = test_arena() };

	write(&out, diff, &(struct changes_options){ .path = "house.ifc", .all = true });
	return buffer_string(&out);
}

const char *grouped_report_of(const struct diff *diff)
{
	struct buffer out = { .arena = test_arena() };

	changes_write_text(&out, diff, &(struct changes_options){ .path = "house.ifc" });
	return buffer_string(&out);
}

static void add_piece(void *out, struct text piece)
{
	buffer_add(out, piece);
}

const char *listing_of(const char *text)
{
	struct buffer out = { .arena = test_arena() };

	listing_write(test_arena(), model_of(text), true, add_piece, &out);
	return buffer_string(&out);
}
