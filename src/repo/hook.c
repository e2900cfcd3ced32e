/*
 * A shell script gets our lines after its first, since hook managers' scripts go by their own name. Any other
 * hook moves aside, and ours ends by running it.
 */
#include "repo/hook.h"

#include "base/file.h"
#include "base/path.h"
#include "repo/block.h"
#include "repo/git.h"

#define SHEBANG "#!/bin/sh\n"
#define ASIDE ".before-git-ifc"

/* It names no program, since a folder of hooks may be shared with other repositories and other people. */
#define CHECK                                                                                                \
	"if git_ifc=$(git config ifc.program); then\n"                                                       \
	"\t\"$git_ifc\" check --staged || exit\n"                                                            \
	"fi\n"
#define HAND_OVER "test ! -x \"$0" ASIDE "\" || exec \"$0" ASIDE "\" \"$@\"\n"

int hook_locate(const char **path, struct arena *arena, struct error *error)
{
	return git_own_path(path, arena, "hooks/pre-commit", error);
}

int hook_inspect(struct arena *arena, const char *path, struct error *error)
{
	struct block_file hook;

	if (block_read(&hook, arena, path, error) < 0)
		return -1;
	return !hook.block.length ? HOOK_ABSENT : path_is_executable(path) ? HOOK_ACTIVE : HOOK_DISABLED;
}

/* With its line end; empty unless it starts a shell. */
static struct text shell_line(const char *script)
{
	static const char *const shells[] = { "sh", "bash", "dash", "ksh", "zsh" };
	const char *end = strchr(script, '\n');

	if (!end || !text_starts_with(text_of(script), "#!"))
		return text_of("");
	for (const char *word = script; word < end; word += strcspn(word, "/ \n") + 1)
		for (size_t i = 0; i < sizeof shells / sizeof *shells; i++)
			if (text_is((struct text){ word, strcspn(word, " \n") }, shells[i]))
				return text_between(script, end + 1);
	return text_of("");
}

static int write_own(struct arena *arena, const char *path, const char *lines, struct error *error)
{
	struct block_file hook = { path, text_of(SHEBANG), block_around(arena, lines), text_of("") };

	return block_write(arena, &hook, error) < 0 || path_make_executable(path, error) < 0 ? -1 : 1;
}

static int move_aside(struct arena *arena, const char *path, struct error *error)
{
	const char *aside = arena_format(arena, "%s" ASIDE, path);
	struct error ignored;

	if (file_exists(aside) || path_is_link(aside))
		return error_set(error, "%s and %s both exist; remove the one that you no longer use", path,
		                 aside);
	if (path_rename(path, aside, error) < 0)
		return -1;
	if (write_own(arena, path, CHECK HAND_OVER, error) >= 0)
		return 1;
	path_rename(aside, path, &ignored);
	return -1;
}

int hook_install(struct arena *arena, const char *path, struct error *error)
{
	struct block_file hook;

	if (block_read(&hook, arena, path, error) < 0)
		return -1;
	if (hook.block.length)
		return path_is_executable(path) ? 0 : path_make_executable(path, error) < 0 ? -1 : 1;
	if (!file_exists(path) && !path_is_link(path))
		return write_own(arena, path, CHECK, error);

	struct text first = shell_line(hook.before.start);

	if (!first.length || path_is_link(path) || !path_is_executable(path))
		return move_aside(arena, path, error);
	hook.after = text_between(text_end(first), text_end(hook.before));
	hook.before = first;
	hook.block = block_around(arena, CHECK);
	return block_write(arena, &hook, error) < 0 ? -1 : 1;
}

int hook_uninstall(struct arena *arena, const char *path, struct error *error)
{
	const char *aside = arena_format(arena, "%s" ASIDE, path);
	struct block_file hook;

	if (block_read(&hook, arena, path, error) < 0)
		return -1;
	if (!hook.block.length)
		return 0;

	bool all_ours = text_is(hook.before, SHEBANG) && !hook.after.length;
	bool hands_over =
	        block_holds(arena, &hook, CHECK HAND_OVER) && (file_exists(aside) || path_is_link(aside));

	if (hands_over && all_ours)
		return path_rename(aside, path, error) < 0 ? -1 : 1;
	if (all_ours)
		return path_remove(path, error) < 0 ? -1 : 1;
	hook.block = text_of(hands_over ? HAND_OVER : "");
	return block_write(arena, &hook, error) < 0 ? -1 : 1;
}
