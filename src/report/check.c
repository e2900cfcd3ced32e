#include "report/check.h"

#include "report/compact.h"
#include "report/quote.h"

#include <math.h>

enum { WORST_CLASSES = 5, SHORT_ID = 10, PERCENT_PLACES = 2 };

static const char *const problem_keys[PROBLEM_KINDS] = {
	[PROBLEM_UNREADABLE] = "unreadable",         [PROBLEM_REDUNDANCY] = "redundancy",
	[PROBLEM_GROWTH] = "redundancy_growth",      [PROBLEM_DANGLING_REFERENCE] = "dangling_reference",
	[PROBLEM_REPEATED_GUID] = "repeated_guid",   [PROBLEM_CYCLE] = "cycle",
	[PROBLEM_SURPLUS_VALUES] = "surplus_values", [PROBLEM_LINE_MERGE] = "line_merge",
};

static const char *const fault_names[PROBLEM_KINDS] = {
	[PROBLEM_DANGLING_REFERENCE] = "dangling reference",
	[PROBLEM_REPEATED_GUID] = "repeated GlobalId",
	[PROBLEM_CYCLE] = "cycle",
	[PROBLEM_SURPLUS_VALUES] = "overfull instance",
};

static double redundancy(const struct check *check)
{
	return compact_percent(check->redundant, check->instances);
}

static double old_redundancy(const struct check *check)
{
	return compact_percent(check->old_redundant, check->old_instances);
}

static const char *describe_redundancy(struct arena *arena, const struct check *check)
{
	return arena_format(arena, "%s of %s instances are redundant", percent_text(arena, redundancy(check)),
	                    grouped_digits(arena, check->instances));
}

static const char *describe(struct arena *arena, const struct check *check, enum problem_kind kind)
{
	size_t count = check->problems[kind].count;
	const char *before = percent_text(arena, old_redundancy(check));

	if (kind == PROBLEM_REDUNDANCY)
		return arena_format(arena, "%s, over the limit of %s%s%s", describe_redundancy(arena, check),
		                    percent_text(arena, check->limits.redundancy),
		                    check->compared ? " and up from " : "", check->compared ? before : "");
	if (kind == PROBLEM_GROWTH)
		return arena_format(arena, "redundancy rose from %s to %s, and may rise only to %s", before,
		                    percent_text(arena, redundancy(check)),
		                    percent_text(arena, old_redundancy(check) + check->limits.growth));
	if (kind == PROBLEM_LINE_MERGE)
		return "Git has merged it line by line";
	if (kind == PROBLEM_UNREADABLE)
		return "the file cannot be read";
	return arena_format(arena, "%s %s%s%s", grouped_digits(arena, count), check->compared ? "new " : "",
	                    fault_names[kind], count == 1 ? "" : "s");
}

static void write_problem(struct buffer *out, const struct check *check, enum problem_kind kind)
{
	const struct problem *problem = &check->problems[kind];

	buffer_format(out, "  %s%s\n", describe(out->arena, check, kind), problem->examples.count ? ":" : "");
	ARRAY_EACH (example, problem->examples)
		buffer_format(out, "    %s\n", quoted_for_terminal(out->arena, *example));
	if (problem->examples.count && problem->count > problem->examples.count)
		buffer_format(out, "    and %zu more\n", problem->count - problem->examples.count);
}

static void write_ways_out(struct buffer *out, const struct check *check, const char *shell_path)
{
	const char *path = quoted_for_terminal(out->arena, shell_path);

	buffer_add_char(out, '\n');
	savings_write_text(out, check->classes, "Worst classes", WORST_CLASSES);
	buffer_format(out,
	              "\nhint: fold the copies, which leaves the model as it is:  git ifc compact %s -o %s\n",
	              path, path);
	if (check->problems[PROBLEM_REDUNDANCY].count)
		buffer_format(out, "hint: or raise the limit:  git config ifc.maxRedundancy %d\n",
		              (int)ceil(redundancy(check)));
	if (check->problems[PROBLEM_GROWTH].count)
		buffer_format(out, "hint: or allow the rise:  git config ifc.maxRedundancyGrowth %d\n",
		              (int)ceil(redundancy(check) - old_redundancy(check)));
}

void check_write_text(struct buffer *out, const struct check *check, const char *shell_path)
{
	if (check->commit)
		buffer_format(out, "%.*s:", SHORT_ID, check->commit);
	quote_terminal(out, text_of(check->path));
	if (check_passed(check)) {
		buffer_format(out, ": ok; %s\n", describe_redundancy(out->arena, check));
		return;
	}
	buffer_add_string(out, ": failed\n");
	for (enum problem_kind kind = 0; kind < PROBLEM_KINDS; kind++)
		if (check->problems[kind].count)
			write_problem(out, check, kind);
	if (check->problems[PROBLEM_REDUNDANCY].count || check->problems[PROBLEM_GROWTH].count)
		write_ways_out(out, check, shell_path);
	if (check->problems[PROBLEM_LINE_MERGE].count)
		buffer_add_string(out, "hint: run 'git merge --abort', and merge one branch at a time, "
		                       "without --strategy\n");
}

static void write_problem_json(struct json *json, const struct check *check, enum problem_kind kind)
{
	json_begin_object(json, NULL);
	json_string(json, "kind", problem_keys[kind]);
	json_string(json, "message", describe(json->out->arena, check, kind));
	json_unsigned(json, "count", check->problems[kind].count);
	json_begin_array(json, "examples");
	ARRAY_EACH (example, check->problems[kind].examples)
		json_string(json, NULL, *example);
	json_end_array(json);
	json_end_object(json);
}

void check_write_json(struct buffer *out, const struct check *check)
{
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_string(&json, "path", check->path);
	json_string(&json, "commit", check->commit);
	json_bool(&json, "passed", check_passed(check));
	json_unsigned(&json, "instances", check->instances);
	json_unsigned(&json, "redundant", check->redundant);
	json_number(&json, "redundancy", redundancy(check), PERCENT_PLACES);
	json_number(&json, "old_redundancy", check->compared ? old_redundancy(check) : NAN, PERCENT_PLACES);
	json_begin_array(&json, "problems");
	for (enum problem_kind kind = 0; kind < PROBLEM_KINDS; kind++)
		if (check->problems[kind].count)
			write_problem_json(&json, check, kind);
	json_end_array(&json);
	savings_write_json(&json, "classes", check->classes);
	json_end_object(&json);
}
