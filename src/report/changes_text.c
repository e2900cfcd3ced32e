/* A change set for a terminal. */
#include "report/changes.h"
#include "report/changes_parts.h"
#include "report/quote.h"

/* As in `git diff`. */
#define RED "\033[31m"
#define GREEN "\033[32m"
#define YELLOW "\033[33m"
#define CYAN "\033[36m"
#define BOLD "\033[1m"
#define FAINT "\033[2m"
#define RESET "\033[m"

static const char *const status_colors[CHANGE_STATUSES] = { GREEN, RED, YELLOW, FAINT, FAINT };

/* `color` may be NULL. */
static void add_painted(struct buffer *out, const char *color, const char *string)
{
	buffer_add_string(out, color ? color : "");
	quote_terminal(out, text_of(string));
	buffer_add_string(out, color ? RESET : "");
}

static void add_detail(struct buffer *out, const struct detail *detail, bool color)
{
	buffer_add_string(out, "      ");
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

static void add_change(struct buffer *out, struct arena *scratch, const struct change *change, bool color)
{
	const char *line =
	        arena_format(scratch, "%c %s", change_sign(change->status), change_title(scratch, change));

	buffer_add_string(out, "  ");
	add_painted(out, color ? status_colors[change->status] : NULL, line);
	if (change->about.guid) {
		buffer_add_string(out, "  ");
		add_painted(out, color ? FAINT : NULL, change->about.guid);
	}
	if (change->status == CHANGE_MODIFIED && change->old_guid && change->about.guid &&
	    strcmp(change->old_guid, change->about.guid) != 0) {
		buffer_add_string(out, "  was ");
		add_painted(out, color ? FAINT : NULL, change->old_guid);
	}
	if (change->host) {
		buffer_add_string(out, "  in ");
		add_painted(out, NULL, change->host);
	}
	buffer_add_char(out, '\n');
	ARRAY_EACH (detail, change->details)
		add_detail(out, detail, color);
}

void change_write_text(struct buffer *out, const struct change *change, bool color)
{
	struct arena *scratch = arena_new(out->arena);

	add_change(out, scratch, change, color);
	arena_free(scratch);
}

static void add_headline(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	add_painted(out, options->color ? BOLD : NULL,
	            arena_format(out->arena, "%s: %s", changes_path(out->arena, options),
	                         changes_summary(out->arena, diff->counts)));
	buffer_add_char(out, '\n');
}

static void add_heading(struct buffer *out, const char *heading, bool color)
{
	buffer_add_char(out, '\n');
	add_painted(out, color ? CYAN : NULL, heading);
	buffer_add_char(out, '\n');
}

void changes_write_text(struct buffer *out, const struct diff *diff, const struct changes_options *options)
{
	struct arena *scratch = arena_new(out->arena);
	const char *group = NULL;

	add_headline(out, diff, options);
	ARRAY_EACH (change, diff->changes) {
		if (!change_is_listed(change, options))
			continue;
		if (!group || strcmp(group, change->group) != 0)
			add_heading(out, group = change->group, options->color);
		add_change(out, scratch, change, options->color);
		arena_clear(scratch);
	}
	if (diff->incidental.count && options->all) {
		add_heading(out, "Incidental: unused geometry and names in the owner history",
		            options->color);
		ARRAY_EACH (change, diff->incidental)
			add_change(out, scratch, change, options->color);
	} else if (diff->incidental.count) {
		buffer_add_char(out, '\n');
		add_painted(out, options->color ? FAINT : NULL, changes_incidental(scratch, diff));
		buffer_add_char(out, '\n');
	}
	arena_free(scratch);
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
}
