/* A change set for a terminal. */
#include "report/changes.h"
#include "report/changes_parts.h"
#include "report/quote.h"
#include "report/totals.h"

/* As in `git diff`. */
#define RED "\033[31m"
#define GREEN "\033[32m"
#define YELLOW "\033[33m"
#define CYAN "\033[36m"
#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define RESET "\033[m"

/* How far an entry is indented, and what stands under it. */
#define MARGIN 2
#define STEP 4

static const char *const status_colors[CHANGE_STATUSES] = { GREEN, RED, YELLOW, FAINT, FAINT };

/* `color` may be NULL. */
static void add_painted(struct buffer *out, const char *color, const char *string)
{
	buffer_add_string(out, color ? color : "");
	quote_terminal(out, text_of(string));
	buffer_add_string(out, color ? RESET : "");
}

static void add_detail(struct buffer *out, const struct detail *detail, int indent, bool color)
{
	buffer_format(out, "%*s", indent, "");
	if (detail->sentence) {
		add_painted(out, NULL, detail->sentence);
	} else {
		add_painted(out, NULL, detail->name);
		buffer_add_string(out, ": ");
		add_painted(out, NULL, detail->part ? detail->part : "");
		buffer_add_string(out, detail->part ? " " : "");
		add_painted(out, color ? RED : NULL, detail_words(detail, OLD));
		buffer_add_string(out, " -> ");
		add_painted(out, color ? GREEN : NULL, detail_words(detail, NEW));
	}
	buffer_add_char(out, '\n');
}

static void add_guids(struct buffer *out, const struct change *change, bool color)
{
	if (!change->about.guid)
		return;
	buffer_add_string(out, "  ");
	add_painted(out, color ? FAINT : NULL, change->about.guid);
	if (change->status == CHANGE_MODIFIED && change->old_guid &&
	    strcmp(change->old_guid, change->about.guid) != 0) {
		buffer_add_string(out, "  was ");
		add_painted(out, color ? FAINT : NULL, change->old_guid);
	}
}

static void add_entry(struct buffer *out, const struct diff_entry *entry, int indent, const char *lead,
                      bool color)
{
	buffer_format(out, "%*s%s%s%c ", indent, "", lead, color ? status_colors[entry->status] : "",
	              change_sign(entry->status));
	add_painted(out, NULL, entry->title);
	buffer_add_string(out, color ? RESET : "");
	if (entry->changes.count == 1)
		add_guids(out, entry->changes.items[0], color);
	if (entry->where) {
		buffer_add_string(out, "  ");
		add_painted(out, NULL, entry->where);
	}
	buffer_add_char(out, '\n');
	indent += STEP;
	ARRAY_EACH (detail, entry->details)
		add_detail(out, detail, indent, color);
	if (entry->used_by) {
		buffer_format(out, "%*sused by ", indent, "");
		add_painted(out, NULL, entry->used_by);
		buffer_add_char(out, '\n');
	}
	ARRAY_EACH (variant, entry->variants)
		add_entry(out, variant, indent, "of these: ", color);
	ARRAY_EACH (consequence, entry->consequences)
		add_entry(out, consequence, indent, entry_with_it(entry), color);
}

void change_write_text(struct buffer *out, const struct change *change, bool color)
{
	struct arena *scratch = arena_new(out->arena);

	add_entry(out, entries_spelled_out(scratch, NULL, change, 1).items, MARGIN, "", color);
	arena_free(scratch);
}

static void add_headline(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	add_painted(out, options->color ? BOLD : NULL,
	            arena_format(out->arena, "%s: %s", changes_path(out->arena, options),
	                         changes_summary(out->arena, diff)));
	buffer_add_char(out, '\n');
}

static void add_heading(struct buffer *out, const char *heading, bool color)
{
	buffer_add_char(out, '\n');
	add_painted(out, color ? CYAN : NULL, heading);
	buffer_add_char(out, '\n');
}

static void add_list(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	struct arena *scratch = arena_new(out->arena);
	diff_entries entries = changes_entries(scratch, diff, options);
	const char *group = NULL;

	ARRAY_EACH (entry, entries) {
		if (!group || strcmp(group, entry->group) != 0)
			add_heading(out, group = entry->group, options->color);
		add_entry(out, entry, MARGIN, "", options->color);
	}
	if (diff->incidental.count && options->all) {
		add_heading(out, "Incidental: unused geometry and names in the owner history",
		            options->color);
		ARRAY_EACH (change, diff->incidental)
			change_write_text(out, change, options->color);
	} else if (changes_has_incidental(diff)) {
		buffer_add_char(out, '\n');
		add_painted(out, options->color ? FAINT : NULL, changes_incidental(scratch, diff));
		buffer_add_char(out, '\n');
	}
	arena_free(scratch);
}

void changes_write_text(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	add_headline(out, diff, options);
	if (options->totals)
		totals_write_text(out, diff, options->all);
	else
		add_list(out, diff, options);
}

void changes_write_stat(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	class_tallies tallies = changes_by_class(out->arena, diff);
	size_t width = 0;

	add_headline(out, diff, options);
	ARRAY_EACH (tally, tallies)
		width = strlen(tally->class) > width ? strlen(tally->class) : width;
	ARRAY_EACH (tally, tallies) {
		const char *separator = " | ";

		buffer_format(out, "  %-*s", (int)width, quoted_for_terminal(out->arena, tally->class));
		for (enum change_status status = 0; status < CHANGE_UNCHANGED; status++) {
			if (tally->counts[status] == 0)
				continue;
			buffer_add_string(out, separator);
			add_painted(out, options->color ? status_colors[status] : NULL,
			            arena_format(out->arena, "%zu %s", tally->counts[status],
			                         change_status_name(status)));
			separator = ", ";
		}
		buffer_add_char(out, '\n');
	}
	if (options->totals)
		totals_write_text(out, diff, options->all);
}
