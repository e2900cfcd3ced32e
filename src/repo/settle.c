/*
 * Every run starts again from the index stages. Until all of a file's conflicts are settled, a record in
 * Git's folder keeps the choices, in three lines: the digest of the stages, that of the file as we left it,
 * and one letter for each conflict.
 */
#include "base/file.h"
#include "base/path.h"
#include "gifc.h"
#include "repo/git.h"
#include "repo/reader.h"
#include "repo/stopped.h"

#include <inttypes.h>

/* By enum choice. */
static const char letters[] = "-otb";

static const char *hexadecimal(struct arena *arena, struct digest digest)
{
	return arena_format(arena, "%016" PRIx64 "%016" PRIx64, digest.high, digest.low);
}

/* Git may change the line ends when it checks a file out. */
static struct digest digest_of_lines(struct text text)
{
	struct digest digest = { 0 };

	while (text.length) {
		const char *end = memchr(text.start, '\n', text.length);
		struct text line = text_between(text.start, end ? end : text_end(text));

		text = text_between(text_end(line) + (end != NULL), text_end(text));
		line.length -= line.length && text_end(line)[-1] == '\r';
		digest = digest_chain(digest, digest_of_text(line));
	}
	return digest;
}

/* Another version may number the conflicts otherwise. */
static const char *stages_line(struct arena *arena, const struct stopped_file *file)
{
	struct digest digest = digest_of_text(text_of(GIFC_VERSION));

	for (enum side side = BASE; side < SIDES; side++)
		digest = digest_chain(
		        digest, digest_of_text(text_of(file->stages[side].id ? file->stages[side].id : "")));
	return hexadecimal(arena, digest);
}

static int write_merge(struct text *out, struct arena *arena, const struct stopped_file *file,
                       struct error *error)
{
	struct merge_markers markers = { "ours", "theirs", DEFAULT_MARKER_SIZE };
	struct text attribute;
	const char *fields[3];
	double size;

	if (git_run(&attribute, arena, GIT("check-attr", "-z", "conflict-marker-size", "--", file->shown),
	            error) < 0)
		return -1;
	if (git_next_fields(fields, COUNT_OF(fields), &attribute) && config_parse_number(&size, fields[2]) &&
	    size >= 1)
		markers.size = size < MAX_MARKER_SIZE ? (unsigned)size : MAX_MARKER_SIZE;
	return merge_write(out, arena, file->merge, &markers, error);
}

static bool blob_has_lines(struct repo *repo, struct repo_file blob, struct digest lines)
{
	struct arena *scratch = arena_new(repo->arena);
	struct error ignored;
	struct text bytes;
	bool same = repo_read(&bytes, scratch, repo, blob, &ignored) == 0 &&
	            digest_equal(digest_of_lines(bytes), lines);

	arena_free(scratch);
	return same;
}

/* Whether a file holds nothing that the merge could not make again. */
static bool is_as_merged(const struct stopped_file *file, struct repo *repo, struct digest lines)
{
	struct repo_file as_left = { .path = file->path };
	struct arena *scratch = arena_new(repo->arena);
	struct error ignored;
	struct text fresh;

	/* Git keeps what it wrote, with its labels, but not for every kind of merge. */
	bool same =
	        (git_line(&as_left.id, scratch,
	                  GIT("rev-parse", "--verify", arena_format(scratch, "AUTO_MERGE:%s", file->path)),
	                  &ignored) == 0 &&
	         blob_has_lines(repo, as_left, lines)) ||
	        (write_merge(&fresh, scratch, file, &ignored) == 0 &&
	         digest_equal(digest_of_lines(fresh), lines)) ||
	        blob_has_lines(repo, file->stages[OURS], lines) ||
	        blob_has_lines(repo, file->stages[THEIRS], lines);

	arena_free(scratch);
	return same;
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

static void restore_choices(struct merge *merge, const char *choices)
{
	if (strspn(choices, letters) != merge->conflicts.count)
		return;
	ARRAY_EACH (conflict, merge->conflicts) {
		enum choice choice = (enum choice)(strchr(letters, *choices++) - letters);

		if (choice != CHOICE_OPEN && choice != conflict->choice &&
		    (choice != CHOICE_BOTH || conflict->allows_both)) {
			conflict->choice = choice;
			conflict->policy = NULL;
		}
	}
}

int stopped_recall(struct stopped_file *file, struct repo *repo, struct error *error)
{
	struct arena *arena = repo->arena;
	const char *name = arena_format(arena, "ifc-resolve-%s",
	                                hexadecimal(arena, digest_of_text(text_of(file->path))));

	if (path_is_link(file->shown))
		return error_set(error, "%s is a symbolic link, where the merge left a file", file->shown);
	if (git_own_path(&file->record, arena, name, error) < 0 ||
	    read_if_there(&file->old_record, arena, file->record, error) < 0 ||
	    read_if_there(&file->old_content, arena, file->shown, error) < 0)
		return -1;

	struct digest lines = digest_of_lines(file->old_content);
	const char *stages = stages_line(arena, file);
	const char *expected = arena_format(arena, "%s\n%s\n", stages, hexadecimal(arena, lines));
	bool as_we_left = text_starts_with(file->old_record, expected);

	/* A file that is as merged again means that the user has started over. */
	if (!as_we_left && is_as_merged(file, repo, lines))
		return 0;
	file->edited = !as_we_left;
	if (text_starts_with(file->old_record, stages) && file->old_record.length >= strlen(expected))
		restore_choices(file->merge, file->old_record.start + strlen(expected));
	return 0;
}

static bool ends_lines_with_crlf(struct text text)
{
	const char *end = text.length ? memchr(text.start, '\n', text.length) : NULL;

	return end && end > text.start && end[-1] == '\r';
}

/* The stages have Git's own line ends, which core.autocrlf and the like change for the work tree. */
static struct text as_checked_out(struct arena *arena, const struct stopped_file *file)
{
	const struct step_file *ours = file->merge->views[OURS]->model->file;
	struct buffer converted = { .arena = arena };

	if (ours->archive || ours->encoding != STEP_BYTES || !ends_lines_with_crlf(file->old_content) ||
	    memchr(file->result.start, '\r', file->result.length))
		return file->result;
	for (size_t i = 0; i < file->result.length; i++) {
		if (file->result.start[i] == '\n')
			buffer_add_char(&converted, '\r');
		buffer_add_char(&converted, file->result.start[i]);
	}
	return buffer_text(&converted);
}

static int prepare(struct stopped_file *file, struct arena *arena, struct error *error)
{
	struct arena *scratch = arena_new(arena);
	struct text now = { 0 };

	if (write_merge(&file->result, arena, file, error) < 0 ||
	    (file_exists(file->shown) && file_read(&now, scratch, file->shown, error) < 0))
		return -1;
	if (!text_equal(now, file->old_content))
		return error_set(error, "%s has changed in the meantime; nothing is written", file->shown);
	arena_free(scratch);
	file->result = as_checked_out(arena, file);
	return 0;
}

/* Text without a start stands for no file. */
static int put(const char *path, struct text content, struct error *error)
{
	return content.start ? file_write(path, &content, 1, error) : path_remove(path, error);
}

static struct text record_of(struct arena *arena, const struct stopped_file *file)
{
	struct buffer record = { .arena = arena };

	if (!merge_open_conflicts(file->merge))
		return (struct text){ 0 };
	buffer_format(&record, "%s\n%s\n", stages_line(arena, file),
	              hexadecimal(arena, digest_of_lines(file->result)));
	ARRAY_EACH (conflict, file->merge->conflicts)
		buffer_add_char(&record, letters[conflict->choice]);
	buffer_add_char(&record, '\n');
	return buffer_text(&record);
}

/* In one step, which Git makes atomic, and through the user's filters. */
static int stage(stopped_files files, struct arena *arena, struct error *error)
{
	struct buffer paths = { .arena = arena };
	struct process_result git;

	ARRAY_EACH (file, files)
		if (!merge_open_conflicts(file->merge))
			buffer_add(&paths, (struct text){ file->shown, strlen(file->shown) + 1 });
	if (!paths.length)
		return 0;
	if (process_run(&git, arena, GIT("update-index", "-z", "--stdin"), buffer_text(&paths), error) < 0)
		return -1;
	return git.status ? git_failure(&git, "git update-index", error) : 0;
}

static int replace_all(stopped_files files, struct arena *arena, struct error *error)
{
	struct stopped_file *file = files.items;
	struct error ignored;
	int status = 0;

	for (; file < files.items + files.count && status == 0; file++)
		status = put(file->record, record_of(arena, file), error) < 0
		                 ? -1
		                 : put(file->shown, file->result, error);
	if (status == 0 && stage(files, arena, error) == 0)
		return 0;
	while (file-- > files.items) {
		put(file->shown, file->old_content, &ignored);
		put(file->record, file->old_record, &ignored);
	}
	return -1;
}

int stopped_apply(stopped_files files, struct repo *repo, struct error *error)
{
	ARRAY_EACH (file, files)
		if (prepare(file, repo->arena, error) < 0)
			return -1;
	process_hold_interrupts(true);

	int status = replace_all(files, repo->arena, error);

	process_hold_interrupts(false);
	return status;
}
