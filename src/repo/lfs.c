#include "repo/lfs.h"

#include "repo/git.h"

/* By the specification of Git LFS, a pointer is shorter. */
enum { POINTER_LIMIT = 1024 };

/*
 * Each of these three settings makes Git LFS hand the pointer back. They are meant to keep checkouts small,
 * and a merge or a diff cannot do without the model. An alias is Git's portable way to set a variable.
 */
static const char smudge_in_any_case[] =
        "alias.ifc-smudge=!GIT_LFS_SKIP_SMUDGE=0 git -c lfs.fetchInclude= -c lfs.fetchExclude= lfs smudge";

bool lfs_is_pointer(struct text bytes)
{
	return bytes.length < POINTER_LIMIT &&
	       (text_starts_with(bytes, "version https://git-lfs.github.com/spec/") ||
	        text_starts_with(bytes, "version https://hawser.github.com/spec/"));
}

bool lfs_is_configured(const struct config *config)
{
	return config_string(config, "filter.lfs.process") || config_string(config, "filter.lfs.smudge");
}

/* Git LFS says the cause last, or before its advice on logs. */
static struct text cause_of(const struct process_result *run)
{
	const char *cause = strstr(run->err.start, "Smudge error: ");

	if (!cause)
		cause = run->err.start;
	return text_between(cause, cause + strcspn(cause, "\r\n"));
}

int lfs_expand(struct text *bytes, struct arena *arena, const struct config *config, const char *path,
               struct error *error)
{
	struct process_result run;

	if (!lfs_is_pointer(*bytes))
		return 0;
	if (!lfs_is_configured(config))
		return error_set(error,
		                 "%s:1: this is a Git LFS pointer, not the model; run 'git lfs install' and "
		                 "'git lfs pull'",
		                 path);
	if (process_run(&run, arena, GIT("-c", smudge_in_any_case, "ifc-smudge", "--", path), *bytes, error) <
	    0)
		return -1;
	if (run.status != 0 || !run.out.length || lfs_is_pointer(run.out))
		return error_set(error,
		                 "%s:1: this is a Git LFS pointer whose content is not at hand; run 'git lfs "
		                 "fetch --all'%s%.*s",
		                 path, run.err.length ? "\n" : "", TEXT_ARGS(cause_of(&run)));
	*bytes = run.out;
	return 0;
}

int lfs_store(struct text *bytes, struct arena *arena, const char *path, struct error *error)
{
	struct process_result run;

	/* Given a path, Git LFS would take the size of the file that is there for that of its input. */
	if (process_run(&run, arena, GIT("lfs", "clean"), *bytes, error) < 0)
		return -1;
	if (run.status != 0 || !lfs_is_pointer(run.out))
		return error_set(error, "%s: Git LFS cannot store the result: %.*s", path,
		                 TEXT_ARGS(cause_of(&run)));
	*bytes = run.out;
	return 0;
}
