/* Reading a repository through Git's own commands. */
#include "base/path.h"
#include "repo/git.h"
#include "repo/reader.h"

#include <stdlib.h>

typedef ARRAY(const char *) words;

int plumbing_open(struct repo *repo, struct error *error)
{
	const char *top;

	repo->top = NULL;
	if (git_line(&top, repo->arena, GIT("rev-parse", "--show-toplevel"), error) < 0)
		return git_run(NULL, repo->arena, GIT("rev-parse", "--git-dir"), error);
	repo->top = path_real(repo->arena, top);
	return 0;
}

static words split_words(struct arena *arena, const char *line)
{
	words found = { 0 };

	for (; *line; line += *line == ' ') {
		struct text word = { line, strcspn(line, " ") };

		ARRAY_PUSH(arena, found, arena_string(arena, word));
		line = text_end(word);
	}
	return found;
}

static unsigned parse_mode(const char *octal)
{
	return (unsigned)strtoul(octal, NULL, 8);
}

static int resolve(const char **commit, struct repo *repo, const char *revision, struct error *error)
{
	const char *object;

	if (revision[0] == '-' || revision[0] == '^')
		return error_set(error, "unknown revision '%s'", revision);
	/* In two steps, since ":/message" would take the suffix for a part of the message. */
	if (git_line(&object, repo->arena, GIT("rev-parse", "--verify", revision), error) < 0)
		return -1;
	return git_line(commit, repo->arena,
	                GIT("rev-parse", "--verify", arena_format(repo->arena, "%s^{commit}", object)),
	                error);
}

static int find(const char **blob, struct repo *repo, const char *commit, const char *path,
                struct error *error)
{
	enum { MODE, TYPE, ID, FIELDS };
	struct text entry;

	if (git_run(&entry, repo->arena,
	            GIT("--literal-pathspecs", "ls-tree", "-z", "--full-tree", commit, "--", path),
	            error) < 0)
		return -1;
	entry.length = strcspn(entry.start, "\t");

	words fields = split_words(repo->arena, arena_string(repo->arena, entry));

	*blob = fields.count == FIELDS && repo_is_regular(parse_mode(fields.items[MODE])) ? fields.items[ID]
	                                                                                  : NULL;
	return 0;
}

static int read_blob(struct text *out, struct arena *arena, struct repo *repo, const char *blob,
                     struct error *error)
{
	(void)repo;
	return git_run(out, arena, GIT("cat-file", "blob", blob), error);
}

/* ":100644 100644 OLD NEW M" */
static void add_difference(repo_pairs *out, struct repo *repo, enum comparison_kind kind, const char *header,
                           const char *path)
{
	enum { OLD_MODE, NEW_MODE, OLD_ID, NEW_ID, STATUS, FIELDS };
	words fields = split_words(repo->arena, header + 1);
	bool in_work_tree = kind == COMMIT_TO_WORK_TREE || kind == INDEX_TO_WORK_TREE;

	if (fields.count != FIELDS)
		return;
	if (fields.items[STATUS][0] == 'U')
		repo_add_unmerged(out, repo, path);
	else
		repo_add_pair(
		        out, repo, path,
		        (unsigned[]){ parse_mode(fields.items[OLD_MODE]),
		                      parse_mode(fields.items[NEW_MODE]) },
		        (const char *[]){ fields.items[OLD_ID], in_work_tree ? NULL : fields.items[NEW_ID] });
}

/* Unlike diff-files and diff-index, `git diff` passes over files that were only touched. */
static int compare(repo_pairs *out, struct repo *repo, const struct repo_comparison *comparison,
                   struct error *error)
{
	struct arena *arena = repo->arena;
	words line =
	        split_words(arena, "git diff --raw -z --no-abbrev --no-renames --no-relative --no-color");
	const char *old = comparison->old;
	struct text output;

	if (comparison->kind == COMMIT_TO_COMMIT && !old &&
	    git_line(&old, arena, GIT("hash-object", "-t", "tree", "--stdin"), error) < 0)
		return -1;
	if (comparison->kind == COMMIT_TO_INDEX)
		ARRAY_PUSH(arena, line, "--cached");
	if (comparison->kind == INDEX_TO_WORK_TREE)
		ARRAY_PUSH(arena, line, "-0"); /* only name what is unmerged */
	if (old)
		ARRAY_PUSH(arena, line, old);
	if (comparison->new)
		ARRAY_PUSH(arena, line, comparison->new);
	ARRAY_PUSH(arena, line, "--");
	for (size_t i = 0; i < comparison->pathspec_count; i++)
		ARRAY_PUSH(arena, line, comparison->pathspecs[i]);
	ARRAY_PUSH(arena, line, NULL);
	if (git_run(&output, arena, line.items, error) < 0)
		return -1;
	*out = (repo_pairs){ 0 };
	for (const char *header, *path;
	     (header = git_next_field(&output)) && (path = git_next_field(&output));)
		add_difference(out, repo, comparison->kind, header, path);
	return 0;
}

int plumbing_list_commits(repo_commits *out, struct repo *repo, const char *range, const char *path,
                          struct error *error)
{
	/* The first field is the line that rev-list prints of its own accord. */
	enum { HEADER, ID, PARENTS, AUTHOR, DATE, TITLE, FIELDS };
	struct text output;

	if (git_run(&output, repo->arena,
	            GIT("rev-list", "--date-order", "--encoding=UTF-8", "--date=short",
	                "--format=%x00%H%x00%P%x00%an%x00%ad%x00%s%x00", range, "--",
	                path ? arena_format(repo->arena, ":(top,literal)%s", path) : NULL),
	            error) < 0)
		return -1;
	for (*out = (repo_commits){ 0 };;) {
		const char *fields[FIELDS];

		if (!git_next_fields(fields, FIELDS, &output))
			return 0;

		struct repo_commit commit = { .id = fields[ID],
			                      .author = fields[AUTHOR],
			                      .date = fields[DATE],
			                      .title = fields[TITLE] };
		words parents = split_words(repo->arena, fields[PARENTS]);

		ARRAY_EACH (parent, parents)
			ARRAY_PUSH(repo->arena, commit.parents, *parent);
		ARRAY_PUSH(repo->arena, *out, commit);
	}
}

static int list_commits(repo_commits *out, struct repo *repo, const char *tip, const char *hidden,
                        struct error *error)
{
	return plumbing_list_commits(
	        out, repo, hidden ? arena_format(repo->arena, "%s..%s", hidden, tip) : tip, NULL, error);
}

const struct repo_reader plumbing_reader = { resolve, find, read_blob, compare, list_commits };
