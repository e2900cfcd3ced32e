/*
 * Between a stopped merge and the work tree. Every run starts again from the index stages, and finds out what
 * has happened to the file since. Until all of its conflicts are settled, a record keeps the choices.
 */
#include "base/file.h"
#include "base/path.h"
#include "repo/bonsai.h"
#include "repo/choices.h"
#include "repo/git.h"
#include "repo/lfs.h"
#include "repo/reader.h"
#include "repo/settings.h"

/* Git may change the line ends when it checks a file out. */
static struct digest digest_of_lines(struct text text)
{
	struct digest digest = { 0 };

	while (text.length)
		digest = digest_chain(digest, digest_of_text(git_next_line(&text)));
	return digest;
}

static bool is_in_lfs(const struct stopped_file *file)
{
	return strcmp(file->attributes.filter, "lfs") == 0;
}

/*
 * The index has models in Git's own form. Only Git knows all that a checkout does to them: line ends,
 * working-tree-encoding, ident and the user's filters. What Git LFS would do, we have done already.
 */
static int check_out(struct text *bytes, struct arena *arena, const struct stopped_file *file,
                     struct error *error)
{
	struct process_result git;
	struct text id;

	if (is_in_lfs(file))
		return 0;
	if (git_feed(&id, arena, GIT("hash-object", "-w", "--stdin"), *bytes, error) < 0)
		return -1;
	id.length = strcspn(id.start, "\r\n");
	if (process_run(&git, arena,
	                GIT("cat-file", "--filters", arena_format(arena, "--path=%s", file->path),
	                    arena_string(arena, id)),
	                text_of(""), error) < 0)
		return -1;
	/* Git complains of a character that the encoding lacks, but goes on without converting anything. */
	if (git.status != 0 || (attribute_is_given(file->attributes.encoding) && git.err.length))
		return git_failure(&git, "git cat-file", error);
	*bytes = git.out;
	return 0;
}

static int write_merge(struct text *out, struct arena *arena, const struct stopped_file *file,
                       const struct repo *repo, struct error *error)
{
	struct merge_markers markers = { "ours", "theirs", DEFAULT_MARKER_SIZE };
	double size;

	if (config_parse_number(&size, file->attributes.marker_size) && size >= 1)
		markers.size = size < MAX_MARKER_SIZE ? (unsigned)size : MAX_MARKER_SIZE;
	return merge_write(out, arena, bonsai_orient(arena, repo->config, file->merge, file->options),
	                   &markers, error);
}

static bool checks_out_as(struct text bytes, struct arena *arena, const struct stopped_file *file,
                          struct digest lines)
{
	const struct path_attributes *attributes = &file->attributes;
	bool changes_more_than_line_ends = attribute_is_given(attributes->encoding) ||
	                                   attribute_is_given(attributes->ident) ||
	                                   attribute_is_given(attributes->filter);
	struct error ignored;

	return (!changes_more_than_line_ends || check_out(&bytes, arena, file, &ignored) == 0) &&
	       digest_equal(digest_of_lines(bytes), lines);
}

static bool blob_has_lines(const struct stopped_file *file, struct repo *repo, struct repo_file blob,
                           struct digest lines)
{
	struct arena *scratch = arena_new(repo->arena);
	struct error ignored;
	struct text bytes;
	bool same = blob.id && repo_read(&bytes, scratch, repo, blob, &ignored) == 0 &&
	            checks_out_as(bytes, scratch, file, lines);

	arena_free(scratch);
	return same;
}

static bool fresh_merge_has_lines(const struct stopped_file *file, struct repo *repo, struct digest lines)
{
	struct arena *scratch = arena_new(repo->arena);
	struct error ignored;
	struct text bytes;
	bool same = write_merge(&bytes, scratch, file, repo, &ignored) == 0 &&
	            checks_out_as(bytes, scratch, file, lines);

	arena_free(scratch);
	return same;
}

/*
 * Whether the work tree holds nothing that the merge could not make again. Git keeps what it wrote, with its
 * labels, but not for every kind of merge. Without the driver, it leaves one side as it is.
 */
static bool is_as_merged(const struct stopped_file *file, struct repo *repo, struct digest lines)
{
	return digest_equal(lines, digest_of_lines(text_of(UNFINISHED_MERGE))) ||
	       blob_has_lines(file, repo, repo_auto_merged(repo, file->path), lines) ||
	       fresh_merge_has_lines(file, repo, lines) ||
	       blob_has_lines(file, repo, file->stages[OURS], lines) ||
	       blob_has_lines(file, repo, file->stages[THEIRS], lines);
}

static int read_if_there(struct text *out, struct arena *arena, const char *path, struct error *error)
{
	struct arena *mapping = arena_new(arena);

	*out = (struct text){ 0 };
	if (!file_exists(path))
		return 0;
	if (file_read(out, mapping, path, error) < 0)
		return -1;
	/* A copy, since the user may save the file while we wait for an answer. */
	out->start = arena_string(arena, *out);
	arena_free(mapping);
	return 0;
}

static bool left_behind_is_edited(const struct stopped_file *file, struct repo *repo)
{
	struct text model = file->old_left_behind;
	struct error ignored;

	if (!model.start)
		return false;
	lfs_expand(&model, repo->arena, repo->config, file->path, &ignored);
	return !is_as_merged(file, repo, digest_of_lines(model));
}

int stopped_recall(struct stopped_file *file, struct repo *repo, struct error *error)
{
	struct arena *arena = repo->arena;
	struct error ignored;

	if (path_is_link(file->shown))
		return error_set(error, "%s is a symbolic link, where the merge left a file", file->shown);
	if (attributes_of(&file->attributes, arena, file->shown, error) < 0 ||
	    git_own_path(&file->record, arena, choices_name(arena, file->path), error) < 0 ||
	    read_if_there(&file->old_record, arena, file->record, error) < 0 ||
	    read_if_there(&file->old_content, arena, file->shown, error) < 0 ||
	    (file->left_behind && read_if_there(&file->old_left_behind, arena, file->left_behind, error) < 0))
		return -1;
	/* A pointer that cannot be expanded stays, and counts as an edit. */
	file->old_model = file->old_content;
	lfs_expand(&file->old_model, arena, repo->config, file->path, &ignored);

	struct digest lines = digest_of_lines(file->old_model);
	struct choices_record record = choices_read(arena, file);
	bool as_we_left = choices_were_left_with(&record, arena, lines);

	file->renumbered = numbered_markers_differ(file, arena);
	file->edited = left_behind_is_edited(file, repo) ? file->left_behind : NULL;
	/* A file that is as merged again means that the user has started over. */
	if (!as_we_left && is_as_merged(file, repo, lines))
		return 0;
	if (!as_we_left)
		file->edited = file->shown;
	file->forgotten = choices_restore(&record, file, repo);
	return 0;
}

static int prepare(struct stopped_file *file, struct repo *repo, struct error *error)
{
	struct arena *scratch = arena_new(repo->arena);
	struct text now = { 0 };

	if (write_merge(&file->result, repo->arena, file, repo, error) < 0 ||
	    check_out(&file->result, repo->arena, file, error) < 0 ||
	    (file_exists(file->shown) && file_read(&now, scratch, file->shown, error) < 0))
		return -1;
	if (!text_equal(now, file->old_content))
		return error_set(error, "%s has changed in the meantime; nothing is written", file->shown);
	arena_free(scratch);
	return 0;
}

/* Text without a start stands for no file. */
static int put(const char *path, struct text content, struct error *error)
{
	return content.start ? file_write(path, &content, 1, error) : path_remove(path, error);
}

static struct text record_of(struct arena *arena, const struct stopped_file *file)
{
	return merge_open_conflicts(file->merge) ? choices_write(arena, file, digest_of_lines(file->result))
	                                         : (struct text){ 0 };
}

/* In one step, which Git makes atomic, and through the user's filters. */
static int stage(stopped_files files, struct arena *arena, struct error *error)
{
	struct buffer paths = { .arena = arena };

	ARRAY_EACH (file, files) {
		if (merge_open_conflicts(file->merge))
			continue;
		buffer_add(&paths, (struct text){ file->shown, strlen(file->shown) + 1 });
		if (file->left_behind)
			buffer_add(&paths, (struct text){ file->left_behind, strlen(file->left_behind) + 1 });
	}
	return paths.length ? git_feed(NULL, arena, GIT("update-index", "--remove", "-z", "--stdin"),
	                               buffer_text(&paths), error)
	                    : 0;
}

/* What was left behind stays until the end, since its conflict is what keeps the merge from being committed.
 */
static int replace(const struct stopped_file *file, struct arena *arena, struct error *error)
{
	if (put(file->record, record_of(arena, file), error) < 0 || put(file->shown, file->result, error) < 0)
		return -1;
	return file->left_behind && !merge_open_conflicts(file->merge) ? path_remove(file->left_behind, error)
	                                                               : 0;
}

static int replace_all(stopped_files files, struct arena *arena, struct error *error)
{
	struct stopped_file *file = files.items;
	struct error ignored;
	int status = 0;

	for (; file < files.items + files.count && status == 0; file++)
		status = replace(file, arena, error);
	if (status == 0 && stage(files, arena, error) == 0)
		return 0;
	while (file-- > files.items) {
		put(file->shown, file->old_content, &ignored);
		put(file->record, file->old_record, &ignored);
		if (file->left_behind)
			put(file->left_behind, file->old_left_behind, &ignored);
	}
	return -1;
}

int stopped_apply(stopped_files files, struct repo *repo, struct error *error)
{
	ARRAY_EACH (file, files)
		if (prepare(file, repo, error) < 0)
			return -1;
	process_hold_interrupts(true);

	int status = replace_all(files, repo->arena, error);

	process_hold_interrupts(false);
	return status;
}
