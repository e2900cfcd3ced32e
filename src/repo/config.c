/*
 * One run of `git config` costs a third of merely loading libgit2, and it knows `git -c`, conditional
 * includes and the GIT_CONFIG_* variables exactly as the user's Git does.
 */
#include "repo/config.h"

#include "base/process.h"
#include "repo/git.h"

#include <math.h>
#include <stdlib.h>

int config_read(struct config **out, struct arena *arena, struct error *error)
{
	struct config *config = *out = ARENA_NEW(arena, struct config);
	struct process_result git;
	struct error not_installed;

	if (process_run(&git, arena, COMMAND_LINE("git", "config", "--list", "-z"), text_of(""),
	                &not_installed) < 0)
		return 0;
	if (git.status != 0)
		return git_failure(&git, "git config", error);
	for (const char *entry; (entry = git_next_field(&git.out));) {
		const char *line_end = strchr(entry, '\n');

		ARRAY_PUSH(arena, config->entries,
		           (struct config_entry){
		                   line_end ? arena_string(arena, text_between(entry, line_end)) : entry,
		                   line_end ? line_end + 1 : "true" });
	}
	return 0;
}

const char *config_string(const struct config *config, const char *key)
{
	for (size_t i = config->entries.count; i-- > 0;)
		if (text_is(text_of(config->entries.items[i].key), key))
			return config->entries.items[i].value;
	return NULL;
}

int config_number(double *out, const struct config *config, const char *key, struct error *error)
{
	const char *value = config_string(config, key);

	if (value && !config_parse_number(out, value))
		return error_set(error, "%s is '%s' in Git's configuration; it takes a number, 0 or more",
		                 key, value);
	return 0;
}

int config_truth(const char *value)
{
	static const char *const words[] = { "false", "true", "no", "yes", "off", "on", "0", "1", "" };

	for (size_t i = 0; i < COUNT_OF(words); i++)
		if (text_is(text_of(value), words[i]))
			return (int)(i % 2);
	return -1;
}

bool config_parse_number(double *out, const char *value)
{
	char *end;
	double number = strtod(value, &end);

	if (end == value || *end || !isfinite(number) || number < 0)
		return false;
	*out = number;
	return true;
}
