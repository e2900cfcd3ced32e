#include "report/merge.h"

#include "describe/crowd.h"
#include "report/quote.h"

#define MOST_NOTES 20
#define MOST_DEPENDENTS 8

static const char *const choice_names[] = { NULL, "ours", "theirs", "both" };

static void add_quoted(struct buffer *out, const char *string)
{
	quote_terminal(out, text_of(string));
}

/* A storey or building without a name goes by its class. */
static bool is_in_unnamed(const struct merge_node *about)
{
	return about->storey && text_starts_with(text_of(about->storey), "Ifc") &&
	       schema_find_class(text_of(about->storey)) != IFC_NO_CLASS;
}

const char *report_heading(struct arena *arena, const struct merge_node *about)
{
	return is_in_unnamed(about) ? arena_format(arena, "Unnamed %s", crowd_noun(arena, about->storey))
	                            : about->storey;
}

void report_node(struct buffer *out, const struct merge_node *about)
{
	add_quoted(out, about->title);
	if (about->guid) {
		buffer_add_string(out, "  ");
		add_quoted(out, about->guid);
	}
	if (about->storey && strcmp(about->name ? about->name : about->class, about->storey) != 0) {
		if (is_in_unnamed(about)) {
			buffer_format(out, "  in an unnamed %s", crowd_noun(out->arena, about->storey));
			return;
		}
		buffer_add_string(out, "  on ");
		add_quoted(out, about->storey);
	}
}

const char *report_conflict_headline(struct arena *arena, const struct conflict *conflict)
{
	if (conflict->kind == CONFLICT_DELETED || conflict->kind == CONFLICT_BUILT_UPON)
		return arena_format(arena, "deleted on one side, %s on the other",
		                    conflict->kind == CONFLICT_DELETED ? "changed" : "built upon");
	if (conflict->kind == CONFLICT_CYCLE && strcmp(conflict->facet, "Follows") == 0)
		return arena_format(arena, "%s: together the sides would make it follow itself",
		                    conflict->facet_in_full);
	return arena_format(
	        arena, "%s%s", conflict->facet_in_full ? conflict->facet_in_full : conflict->facet,
	        conflict->kind == CONFLICT_CYCLE      ? ": together the sides would put it inside itself"
	        : conflict->about.nodes[BASE] != NONE ? " changed on both sides"
	                                              : " differs between the sides");
}

static void add_origin(struct buffer *out, const struct conflict_origin *origin)
{
	if (!origin->commit)
		return;
	buffer_add_string(out, "\n               ");
	add_quoted(out, arena_format(out->arena, "from %.7s by %s, %s: %s", origin->commit, origin->author,
	                             origin->date, origin->title));
}

void report_conflict(struct buffer *out, const struct merge *merge, size_t index)
{
	const struct conflict *conflict = &merge->conflicts.items[index];

	buffer_format(out, "  %zu. ", index + 1);
	report_node(out, &conflict->about);
	buffer_add_string(out, "\n     ");
	add_quoted(out, report_conflict_headline(out->arena, conflict));
	for (enum side side = conflict->about.nodes[BASE] == NONE ? OURS : BASE; side < SIDES; side++) {
		buffer_format(out, "\n       %-7s ", side_name(side));
		add_quoted(out, conflict->values[side]);
		if (conflict->causes[side]) {
			buffer_add_string(out, "\n               likely because ");
			add_quoted(out, conflict->causes[side]);
		}
		add_origin(out, &conflict->origins[side]);
	}
	if (conflict->used_by) {
		buffer_add_string(out, "\n     used by ");
		add_quoted(out, conflict->used_by);
	}
	for (size_t i = 0; i < conflict->dependents.count && i < MOST_DEPENDENTS; i++) {
		buffer_add_string(out, i == 0 ? "\n     with it: " : "\n              ");
		add_quoted(out, conflict->dependents.items[i]);
	}
	if (conflict->dependents.count > MOST_DEPENDENTS)
		buffer_format(out, "\n              and %zu more",
		              conflict->dependents.count - MOST_DEPENDENTS);
	if (conflict->choice != CHOICE_OPEN)
		buffer_format(out, "\n     settled as %s", choice_names[conflict->choice]);
	if (conflict->policy) {
		buffer_add_string(out, " by ");
		add_quoted(out, conflict->policy);
	}
	buffer_add_char(out, '\n');
}

static void add_notes(struct buffer *out, const struct merge *merge, enum note_kind kind, const char *heading)
{
	size_t count = 0;

	ARRAY_EACH (note, merge->notes) {
		if (note->kind != kind || count++ >= MOST_NOTES)
			continue;
		if (count == 1)
			buffer_format(out, "\n%s\n", heading);
		buffer_add_string(out, "  ");
		report_node(out, &note->about);
		buffer_add_string(out, "\n      ");
		add_quoted(out, note->message);
		buffer_add_char(out, '\n');
	}
	if (count > MOST_NOTES)
		buffer_format(out, "  and %zu more\n", count - MOST_NOTES);
}

void report_notes(struct buffer *out, const struct merge *merge)
{
	add_notes(out, merge, NOTE_DECISION, "Decided for you");
	add_notes(out, merge, NOTE_WARNING, "Worth a look");
}

static void add_tally(struct buffer *out, const struct merge_tally *tally)
{
	const size_t counts[] = { tally->added, tally->removed, tally->modified };
	static const char *const words[] = { "added", "removed", "modified" };
	const char *separator = "";

	for (size_t i = 0; i < COUNT_OF(counts); i++) {
		if (counts[i] == 0)
			continue;
		buffer_format(out, "%s%zu %s", separator, counts[i], words[i]);
		separator = ", ";
	}
	if (!*separator)
		buffer_add_string(out, "no change");
}

void report_merge(struct buffer *out, const struct merge *merge, const char *path)
{
	size_t open = merge_open_conflicts(merge);

	add_quoted(out, path);
	if (open)
		buffer_format(out, ": %zu conflict%s, all else merged", open, open == 1 ? "" : "s");
	else
		buffer_add_string(out, ": merged");
	for (enum side side = OURS; side < SIDES; side++) {
		buffer_format(out, "%s%s: ", side == OURS ? " (" : "; ", side_name(side));
		add_tally(out, &merge->tallies[side]);
	}
	buffer_add_string(out, merge->conflicts.count ? ")\n\nConflicts\n" : ")\n");
	for (size_t i = 0; i < merge->conflicts.count; i++)
		report_conflict(out, merge, i);
	report_notes(out, merge);
}

void report_node_json(struct json *json, const struct merge_node *about)
{
	json_string(json, "class", about->class);
	json_string(json, "guid", about->guid);
	json_string(json, "name", about->name);
	json_string(json, "storey", about->storey);
}

void report_note_json(struct json *json, const struct merge_note *note)
{
	json_begin_object(json, NULL);
	json_string(json, "kind", note->kind == NOTE_DECISION ? "decision" : "warning");
	report_node_json(json, &note->about);
	json_string(json, "message", note->message);
	json_end_object(json);
}

static void add_conflict_json(struct json *json, const struct conflict *conflict, size_t number)
{
	static const char *const kinds[] = { "edited", "deleted", "built_upon", "cycle" };

	json_begin_object(json, NULL);
	json_unsigned(json, "number", number);
	json_string(json, "kind", kinds[conflict->kind]);
	report_node_json(json, &conflict->about);
	json_string(json, "facet", facet_kind_name(conflict->facet_kind));
	json_string(json, "facet_name", conflict->facet);
	for (enum side side = BASE; side < SIDES; side++)
		json_string(json, side_name(side), conflict->values[side]);
	if (conflict->causes[OURS])
		json_string(json, "ours_cause", conflict->causes[OURS]);
	if (conflict->causes[THEIRS])
		json_string(json, "theirs_cause", conflict->causes[THEIRS]);
	if (conflict->used_by)
		json_string(json, "used_by", conflict->used_by);
	json_begin_array(json, "dependents");
	ARRAY_EACH (dependent, conflict->dependents)
		json_string(json, NULL, *dependent);
	json_end_array(json);
	json_string(json, "settled", choice_names[conflict->choice]);
	json_string(json, "policy", conflict->policy);
	json_end_object(json);
}

void report_merge_json(struct buffer *out, const struct merge *merge, const char *path)
{
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_string(&json, "path", path);
	json_string(&json, "status", merge_open_conflicts(merge) ? "conflict" : "clean");
	for (enum side side = OURS; side < SIDES; side++) {
		json_begin_object(&json, side_name(side));
		json_unsigned(&json, "added", merge->tallies[side].added);
		json_unsigned(&json, "removed", merge->tallies[side].removed);
		json_unsigned(&json, "modified", merge->tallies[side].modified);
		json_end_object(&json);
	}
	json_begin_array(&json, "conflicts");
	for (size_t i = 0; i < merge->conflicts.count; i++)
		add_conflict_json(&json, &merge->conflicts.items[i], i + 1);
	json_end_array(&json);
	json_begin_array(&json, "notes");
	ARRAY_EACH (note, merge->notes)
		report_note_json(&json, note);
	json_end_array(&json);
	json_end_object(&json);
}
