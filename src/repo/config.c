/*
 * One run of `git config` costs a third of merely loading libgit2, and it knows `git -c`, conditional
 * includes and the GIT_CONFIG_* variables exactly as the user's Git does.
 */
#include "repo/config.h"

#include "base/file.h"
#include "base/path.h"
#include "compare/values.h"
#include "repo/git.h"

#include <math.h>
#include <stdlib.h>

#define SHARED_FILE ".ifcconfig"

/* A repository's file is anybody's, so none of these may run a program or settle a conflict. */
static const char *const shareable[] = { "ifc.ignore", "ifc.encoding", "ifc.maxRedundancy",
	                                 "ifc.maxRedundancyGrowth" };

static config_entries parse_entries(struct arena *arena, struct text listing)
{
	config_entries entries = { 0 };

	for (const char *entry; (entry = git_next_field(&listing));) {
		const char *line_end = strchr(entry, '\n');

		ARRAY_PUSH(arena, entries,
		           (struct config_entry){
		                   line_end ? arena_string(arena, text_between(entry, line_end)) : entry,
		                   line_end ? line_end + 1 : "true" });
	}
	return entries;
}

/* Beside the nearest ".git". Asking Git for the top of the work tree would cost every command a process. */
static const char *find_shared_file(struct arena *arena)
{
	const char *named = process_variable(arena, "GIT_WORK_TREE");
	const char *folder = path_real(arena, named ? named : ".");

	while (folder && !named && !file_exists(arena_format(arena, "%s/.git", folder))) {
		const char *above = path_folder(arena, folder);

		folder = strlen(above) < strlen(folder) && path_is_absolute(above) ? above : NULL;
	}

	const char *path = folder ? arena_format(arena, "%s/" SHARED_FILE, folder) : NULL;

	return path && (file_exists(path) || path_is_link(path)) ? path : NULL;
}

/* A bare repository has no work tree, and goes by the file in HEAD. */
static int list_shared(struct text *out, struct arena *arena, const struct config *own, struct error *error)
{
	static const char in_head[] = "HEAD:" SHARED_FILE;
	const char *bare = config_string(own, "core.bare");
	bool is_bare = bare && config_truth(bare) == 1;
	const char *source = is_bare ? in_head : find_shared_file(arena);

	*out = text_of("");
	if (!source || (is_bare && git_run(NULL, arena, GIT("cat-file", "-e", in_head), error) < 0))
		return 0;
	if (!is_bare && path_is_link(source))
		return error_set(error, "%s is a symbolic link, which could lead anywhere; make it a file",
		                 source);
	return git_run(out, arena,
	               GIT("config", "--no-includes", "--list", "-z", is_bare ? "--blob" : "--file", source),
	               error);
}

static bool is_shareable(const char *key)
{
	for (size_t i = 0; i < COUNT_OF(shareable); i++)
		if (text_is(text_of(key), shareable[i]))
			return true;
	return false;
}

/* Before the user's own entries, so that those win. */
static void add_shared(struct config *config, struct arena *arena)
{
	config_entries entries = { 0 }, shared;
	struct text listing;
	struct error cause;

	if (list_shared(&listing, arena, config, &cause) < 0) {
		config->shared_fault = arena_string(arena, text_of(cause.message));
		return;
	}
	shared = parse_entries(arena, listing);
	ARRAY_EACH (entry, shared) {
		if (is_shareable(entry->key))
			ARRAY_PUSH(arena, entries, *entry);
		else
			ARRAY_PUSH(arena, config->unshareable, entry->key);
	}
	ARRAY_EACH (entry, config->entries)
		ARRAY_PUSH(arena, entries, *entry);
	config->entries = entries;
}

int config_read(struct config **out, struct arena *arena, struct error *error)
{
	struct config *config = *out = ARENA_NEW(arena, struct config);
	struct process_result git;
	struct error not_installed;

	if (process_run(&git, arena, GIT("config", "--list", "-z"), text_of(""), &not_installed) < 0)
		return 0;
	if (git.status != 0)
		return git_failure(&git, "git config", error);
	config->entries = parse_entries(arena, git.out);
	add_shared(config, arena);
	return 0;
}

config_values config_strings(struct arena *arena, const struct config *config, const char *key)
{
	config_values values = { 0 };

	ARRAY_EACH (entry, config->entries) {
		if (!text_is(text_of(entry->key), key))
			continue;
		if (*entry->value)
			ARRAY_PUSH(arena, values, entry->value);
		else
			values.count = 0;
	}
	return values;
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

int config_switch(bool *out, const struct config *config, const char *key, struct error *error)
{
	const char *value = config_string(config, key);
	int truth = value ? config_truth(value) : *out;

	if (truth < 0)
		return error_set(error, "%s is '%s' in Git's configuration; it takes true or false", key,
		                 value);
	*out = truth;
	return 0;
}

int config_tolerance(double *metres, const struct config *config, struct error *error)
{
	double millimetres = DEFAULT_TOLERANCE * 1000;
	int status = config_number(&millimetres, config, "ifc.tolerance", error);

	*metres = millimetres / 1000;
	return status;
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
