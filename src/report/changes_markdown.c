/* A change set for a pull request. All that comes from the model stands in code spans. */
#include "report/changes_parts.h"
#include "report/quote.h"

/* In bytes. Forges refuse a comment of more than 65,536 characters. */
#define LONGEST_LIST 50000
/* A longer list starts folded. */
#define MOST_UNFOLDED 20

static void add_code(struct buffer *out, const char *before, const char *code)
{
	buffer_add_string(out, before);
	quote_markdown(out, text_of(code));
}

static void add_table(struct buffer *out, struct arena *scratch, const struct diff *diff)
{
	class_tallies tallies = changes_by_class(scratch, diff);

	buffer_add_string(out,
	                  "\n| Class | Added | Removed | Modified | Equivalent |\n|---|--:|--:|--:|--:|\n");
	ARRAY_EACH (tally, tallies) {
		add_code(out, "| ", tally->class);
		for (enum change_status status = 0; status < CHANGE_UNCHANGED; status++) {
			buffer_add_string(out, " | ");
			if (tally->counts[status])
				buffer_add_unsigned(out, tally->counts[status]);
		}
		buffer_add_string(out, " |\n");
	}
}

static void add_change(struct buffer *out, struct arena *scratch, const struct change *change)
{
	buffer_add_string(out, "- ");
	buffer_add_string(out, change_status_name(change->status));
	add_code(out, " ", change_title(scratch, change));
	if (change->about.guid)
		add_code(out, " ", change->about.guid);
	if (change->host)
		add_code(out, " in ", change->host);
	buffer_add_char(out, '\n');
	ARRAY_EACH (detail, change->details) {
		add_code(out, "  - ", detail_text(scratch, detail));
		buffer_add_char(out, '\n');
	}
}

static void add_list(struct buffer *out, struct arena *scratch, const struct diff *diff,
                     const struct changes_options *options)
{
	size_t start = out->length, left_out = 0;
	const char *group = NULL;

	ARRAY_EACH (change, diff->changes) {
		size_t before = out->length;

		if (!change_is_listed(change, options))
			continue;
		if (left_out) {
			left_out++;
			continue;
		}
		if (!group || strcmp(group, change->group) != 0) {
			group = change->group;
			add_code(out, "\n#### ", group);
			buffer_add_string(out, "\n\n");
		}
		add_change(out, scratch, change);
		if (out->length - start > LONGEST_LIST && !options->all) {
			out->length = before;
			left_out = 1;
		}
	}
	if (left_out)
		buffer_format(out, "\nAnd %zu more, which `git ifc diff` lists.\n", left_out);
}

void changes_write_markdown(struct buffer *out, const struct diff *diff,
                            const struct changes_options *options)
{
	struct arena *scratch = arena_new(out->arena);
	size_t listed = diff->changes.count - (options->all ? 0 : diff->counts[CHANGE_EQUIVALENT]);

	add_code(out, "### ", changes_path(scratch, options));
	buffer_format(out, ": %s\n", changes_summary(scratch, diff->counts));
	if (listed)
		add_table(out, scratch, diff);
	if (listed > MOST_UNFOLDED)
		buffer_format(out, "\n<details><summary>%zu changes</summary>\n", listed);
	add_list(out, scratch, diff, options);
	if (listed > MOST_UNFOLDED)
		buffer_add_string(out, "\n</details>\n");
	if (diff->incidental.count)
		buffer_format(out, "\n%s\n", changes_incidental(scratch, diff));
	arena_free(scratch);
}
