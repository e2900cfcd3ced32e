/* A change set for a pull request. All that comes from the model stands in code spans. */
#include "report/changes_parts.h"
#include "report/quote.h"
#include "report/totals.h"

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

static void add_entry(struct buffer *out, struct arena *scratch, const struct diff_entry *entry, int indent,
                      const char *lead)
{
	const struct change *first = entry->changes.items[0];

	buffer_format(out, "%*s- %s%s", indent, "", lead, change_status_name(entry->status));
	add_code(out, " ", entry->title);
	if (entry->changes.count == 1 && first->about.guid)
		add_code(out, " ", first->about.guid);
	if (entry->where) {
		size_t preposition = strcspn(entry->where, " ") + 1;

		buffer_format(out, " %.*s", (int)preposition, entry->where);
		add_code(out, "", entry->where + preposition);
	}
	buffer_add_char(out, '\n');
	indent += 2;
	ARRAY_EACH (detail, entry->details) {
		buffer_format(out, "%*s", indent, "");
		add_code(out, "- ", detail_text(scratch, detail));
		buffer_add_char(out, '\n');
	}
	if (entry->used_by)
		buffer_format(out, "%*s- used by %s\n", indent, "", entry->used_by);
	ARRAY_EACH (variant, entry->variants)
		add_entry(out, scratch, variant, indent, "of these: ");
	ARRAY_EACH (consequence, entry->consequences)
		add_entry(out, scratch, consequence, indent, entry_with_it(entry));
}

static size_t changes_in(const struct diff_entry *entry)
{
	size_t count = entry->changes.count;

	ARRAY_EACH (consequence, entry->consequences)
		count += consequence->changes.count;
	return count;
}

static void add_entries(struct buffer *out, struct arena *scratch, diff_entries entries, bool all)
{
	size_t start = out->length, left_out = 0;
	const char *group = NULL;

	ARRAY_EACH (entry, entries) {
		size_t before = out->length;

		if (left_out) {
			left_out += changes_in(entry);
			continue;
		}
		if (!group || strcmp(group, entry->group) != 0) {
			group = entry->group;
			add_code(out, "\n#### ", group);
			buffer_add_string(out, "\n\n");
		}
		add_entry(out, scratch, entry, 0, "");
		if (out->length - start > LONGEST_LIST && !all) {
			out->length = before;
			left_out = changes_in(entry);
		}
	}
	if (left_out)
		buffer_format(out, "\nAnd %zu more, which `git ifc diff` lists.\n", left_out);
}

static void add_list(struct buffer *out, struct arena *scratch, const struct diff *diff,
                     const struct changes_options *options)
{
	diff_entries entries = changes_entries(scratch, diff, options);
	size_t listed = 0;

	ARRAY_EACH (entry, entries)
		listed += changes_in(entry);
	if (listed)
		add_table(out, scratch, diff);
	if (listed > MOST_UNFOLDED)
		buffer_format(out, "\n<details><summary>%zu changes</summary>\n", listed);
	add_entries(out, scratch, entries, options->all);
	if (listed > MOST_UNFOLDED)
		buffer_add_string(out, "\n</details>\n");
	if (changes_has_incidental(diff))
		buffer_format(out, "\n%s\n", changes_incidental(scratch, diff));
}

void changes_write_markdown(struct buffer *out, const struct diff *diff,
                            const struct changes_options *options)
{
	struct arena *scratch = arena_new(out->arena);

	add_code(out, "### ", changes_path(scratch, options));
	buffer_format(out, ": %s\n", changes_summary(scratch, diff));
	if (options->totals)
		totals_write_markdown(out, diff, options->all);
	else
		add_list(out, scratch, diff, options);
	arena_free(scratch);
}
