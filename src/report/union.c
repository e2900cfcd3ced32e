#include "report/union.h"

#include "report/merge.h"
#include "report/quote.h"

static void add_disagreements(struct buffer *out, const struct merge *merge, bool strict)
{
	const struct merge_node *last = NULL;

	ARRAY_EACH (conflict, merge->conflicts) {
		if (!last || last->nodes[OURS] != conflict->about.nodes[OURS] || last->nodes[OURS] == NONE) {
			buffer_add_string(out, "  ");
			report_node(out, &conflict->about);
			buffer_add_char(out, '\n');
		}
		last = &conflict->about;
		buffer_add_string(out, "      ");
		quote_terminal(out, text_of(conflict->facet));
		buffer_add_string(out, strict ? ": " : ": kept ");
		quote_terminal(out, text_of(conflict->values[OURS]));
		buffer_add_string(out, strict ? " against " : ", not ");
		quote_terminal(out, text_of(conflict->values[THEIRS]));
		buffer_add_char(out, '\n');
	}
}

void report_union(struct buffer *out, const struct union_result *result, bool strict, const char *path)
{
	quote_terminal(out, text_of(path));
	buffer_format(out, ": %zu models combined, %zu %s%s\n", result->steps.count + 1,
	              result->disagreements, strict ? "conflict" : "disagreement",
	              result->disagreements == 1 ? "" : "s");
	ARRAY_EACH (step, result->steps) {
		buffer_add_char(out, '\n');
		quote_terminal(out, text_of(step->path));
		buffer_format(out, ": %zu object%s added, %zu already there\n", step->added,
		              step->added == 1 ? "" : "s", step->shared);
		add_disagreements(out, step->merge, strict);
		report_notes(out, step->merge);
	}
}

static void add_step_json(struct json *json, const struct union_step *step)
{
	json_begin_object(json, NULL);
	json_string(json, "path", step->path);
	json_unsigned(json, "added", step->added);
	json_unsigned(json, "shared", step->shared);
	json_begin_array(json, "disagreements");
	ARRAY_EACH (conflict, step->merge->conflicts) {
		json_begin_object(json, NULL);
		report_node_json(json, &conflict->about);
		json_string(json, "facet", facet_kind_name(conflict->facet_kind));
		json_string(json, "facet_name", conflict->facet);
		json_string(json, "earlier", conflict->values[OURS]);
		json_string(json, "later", conflict->values[THEIRS]);
		json_end_object(json);
	}
	json_end_array(json);
	json_begin_array(json, "notes");
	ARRAY_EACH (note, step->merge->notes)
		report_note_json(json, note);
	json_end_array(json);
	json_end_object(json);
}

void report_union_json(struct buffer *out, const struct union_result *result, bool strict, const char *path)
{
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_string(&json, "path", path);
	json_string(&json, "status", strict && result->disagreements ? "conflict" : "clean");
	json_begin_array(&json, "inputs");
	ARRAY_EACH (step, result->steps)
		add_step_json(&json, step);
	json_end_array(&json);
	json_end_object(&json);
}
