#include "step/rewrite.h"

#include "base/file.h"
#include "base/path.h"
#include "step/characters.h"
#include "step/edit.h"
#include "step/token.h"
#include "step/zip.h"

enum { INSTANCES_PER_PIECE = 1 << 11, PIECES_PER_THREAD = 8 };

/*
 * The text is made in waves of pieces. One wave is handed on while the next is made, so a large file is never
 * in memory as a whole.
 */
struct waves {
	const struct rewrite *rewrite;
	size_t pieces, per_wave;
	size_t first;                  /* the first piece of the wave that is being made */
	struct buffer *making, *ready; /* per_wave of each */

	struct file_writer *writer; /* or else: */
	struct buffer text;
	uint64_t size;
	struct error *error;
	int status;
};

const char *rewrite_next_name(struct text text)
{
	const char *at = text.start, *end = text_end(text);

	while (at && at < end && *at != '#') {
		if (*at == '\'')
			at = characters_end(at, end);
		else if (*at == '/')
			at = token_skip_space(at, end) + (end - at < 2 || at[1] != '*');
		else
			at++;
	}
	return at ? at : end;
}

static bool is_all_blank(struct text text)
{
	for (size_t i = 0; i < text.length; i++)
		if (!token_is_blank(text.start[i]))
			return false;
	return true;
}

/* An instance that the file repeats word for word lies in a gap, and would keep its old names. */
static void add_gap(struct buffer *out, const struct step_file *file, struct text gap)
{
	const char *end = text_end(gap);

	for (const char *repeat; file->repeat_count && (repeat = rewrite_next_name(gap)) < end;) {
		buffer_add(out, text_between(gap.start, repeat));
		gap = text_between(token_statement_end(repeat, end), end);
		if (is_all_blank(gap))
			return;
	}
	buffer_add(out, gap);
}

static step_id kept_for(const struct rewrite *rewrite, step_id id)
{
	return rewrite->kept && id != NONE ? rewrite->kept[id] : id;
}

static uint64_t name_of(const struct rewrite *rewrite, step_id id)
{
	return rewrite->names ? rewrite->names[id] : step_name(rewrite->file, id);
}

/* What the reference is to lead to, or NONE if it stays as it is written. */
static step_id new_target(const struct rewrite *rewrite, uint32_t ref)
{
	step_id target = kept_for(rewrite, (rewrite->refs ? rewrite->refs : rewrite->file->refs)[ref]);

	return rewrite->names || target != rewrite->file->refs[ref] ? target : NONE;
}

static bool is_dropped(const struct rewrite *rewrite, uint32_t ref)
{
	return rewrite->dropped && rewrite->dropped[ref];
}

static bool is_separator(struct text text)
{
	const char *end = text_end(text), *comma = token_skip_space(text.start, end);

	return comma < end && *comma == ',' && token_skip_space(comma + 1, end) == end;
}

static void add_name(struct buffer *out, uint64_t name)
{
	buffer_add_char(out, '#');
	buffer_add_unsigned(out, name);
}

static void add_instance(struct buffer *out, const struct rewrite *rewrite, step_id id, struct text source)
{
	uint32_t first = rewrite->file->first_ref[id], end = rewrite->file->first_ref[id + 1];
	struct text rest = rewrite_after_name(source);
	const char *done = source.start;

	while (end > first && new_target(rewrite, end - 1) == NONE && !is_dropped(rewrite, end - 1))
		end--;
	if (rewrite->names) {
		add_name(out, rewrite->names[id]);
		done = rest.start;
	}
	for (uint32_t ref = first; ref < end; ref++) {
		struct text before = text_between(rest.start, rewrite_next_name(rest));
		step_id target = new_target(rewrite, ref);

		rest = rewrite_after_name(text_between(text_end(before), text_end(rest)));
		if (is_dropped(rewrite, ref) && is_separator(before)) {
			buffer_add(out, text_between(done, before.start));
			done = rest.start;
		} else if (target != NONE) {
			buffer_add(out, text_between(done, text_end(before)));
			add_name(out, name_of(rewrite, target));
			done = rest.start;
		}
	}
	buffer_add(out, text_between(done, text_end(source)));
}

static void add_line(struct buffer *out, struct arena *scratch, const struct rewrite *rewrite, step_id id)
{
	struct text line = rewrite_line(rewrite->file, id);

	/* Nearly always it does not matter where the instance ends. */
	if (kept_for(rewrite, id) == id && !rewrite->respell && !rewrite->file->repeat_count) {
		add_instance(out, rewrite, id, line);
		return;
	}
	struct text source = step_source(rewrite->file, id);
	struct text gap = text_between(text_end(source), text_end(line));

	if (kept_for(rewrite, id) != id) {
		if (is_all_blank(gap) && step_line_start(source.start))
			return;
	} else if (!rewrite->respell || !rewrite->respell(out, scratch, id, rewrite->context)) {
		add_instance(out, rewrite, id, source);
	}
	add_gap(out, rewrite->file, gap);
}

static void make_piece(struct buffer *out, const struct rewrite *rewrite, size_t piece)
{
	struct arena *scratch = arena_new(out->arena);
	size_t end = (piece + 1) * INSTANCES_PER_PIECE;

	for (size_t i = piece * INSTANCES_PER_PIECE; i < end && i < rewrite->file->count; i++)
		add_line(out, scratch, rewrite, rewrite->order ? rewrite->order[i] : (step_id)i);
	arena_free(scratch);
}

static void hand_on(struct waves *waves, struct text text)
{
	waves->size += text.length;
	if (!waves->writer)
		buffer_add(&waves->text, text);
	else if (waves->status == 0)
		waves->status = file_append(waves->writer, &text, 1, waves->error);
}

static void hand_on_ready(struct waves *waves)
{
	for (size_t i = 0; i < waves->per_wave; i++) {
		hand_on(waves, buffer_text(&waves->ready[i]));
		waves->ready[i].length = 0;
	}
}

static void work_on_wave(void *context, size_t task, unsigned worker)
{
	struct waves *waves = context;

	(void)worker;
	if (task == 0) {
		hand_on_ready(waves);
	} else {
		/* A copy, so that two threads do not keep writing to one cache line. */
		struct buffer out = waves->making[task - 1];

		make_piece(&out, waves->rewrite, waves->first + task - 1);
		waves->making[task - 1] = out;
	}
}

static struct buffer *new_buffers(struct arena *arena, size_t count)
{
	struct buffer *buffers = ARENA_ARRAY(arena, struct buffer, count);

	for (size_t i = 0; i < count; i++)
		buffers[i].arena = arena_new(arena);
	return buffers;
}

static void run_waves(struct waves *waves, struct arena *arena)
{
	const struct rewrite *rewrite = waves->rewrite;
	const struct step_file *file = rewrite->file;
	struct arena *scratch = arena_new(arena);

	waves->pieces = file->count / INSTANCES_PER_PIECE + 1;
	waves->per_wave = (size_t)runtime_threads(rewrite->runtime) * PIECES_PER_THREAD;
	waves->making = new_buffers(scratch, waves->per_wave);
	waves->ready = new_buffers(scratch, waves->per_wave);
	hand_on(waves, rewrite->head.start ? rewrite->head : rewrite_head(file));
	for (; waves->first < waves->pieces && waves->status == 0; waves->first += waves->per_wave) {
		size_t left = waves->pieces - waves->first;
		struct buffer *made = waves->making;

		runtime_progress(rewrite->runtime, "Writing", waves->first, waves->pieces);
		runtime_parallel(rewrite->runtime, NULL,
		                 1 + (left < waves->per_wave ? left : waves->per_wave), work_on_wave, waves);
		waves->making = waves->ready;
		waves->ready = made;
	}
	hand_on_ready(waves);
	hand_on(waves, text_between(file->text.start + file->data_end, text_end(file->text)));
	runtime_progress(rewrite->runtime, "Writing", waves->pieces, waves->pieces);
	arena_free(scratch);
}

struct text rewrite_to_text(struct arena *arena, const struct rewrite *rewrite)
{
	struct waves waves = { .rewrite = rewrite, .text.arena = arena_new(arena) };

	buffer_reserve(&waves.text, rewrite->file->text.length + rewrite->file->text.length / 8);
	run_waves(&waves, arena);
	return buffer_text(&waves.text);
}

const struct zip_archive *rewrite_archive_for(struct arena *arena, const struct step_file *like,
                                              const char *path)
{
	struct text name = text_of(path_base_name(path));

	if (text_ends_with(name, ".ifc"))
		return NULL;
	if (like->archive || !text_ends_with(name, ".ifczip"))
		return like->archive;
	name.length -= strlen("zip");
	return zip_new(arena, arena_string(arena, name));
}

int rewrite_to_file(uint64_t *size, struct arena *arena, const struct rewrite *rewrite,
                    const struct step_file *like, const char *path, struct error *error)
{
	struct waves waves = { .rewrite = rewrite, .error = error };
	struct step_file form = *like;

	form.archive = rewrite_archive_for(arena, like, path);
	if (form.archive || form.code_page || form.encoding != STEP_BYTES) {
		struct text text = rewrite_to_text(arena, rewrite);

		*size = text.length;
		return step_encode(&text, arena, &form, text, error) < 0 ? -1
		                                                         : file_write(path, &text, 1, error);
	}
	if (file_begin(&waves.writer, arena, path, error) < 0)
		return -1;
	run_waves(&waves, arena);
	*size = waves.size;
	return waves.status < 0 ? -1 : file_commit(waves.writer, error);
}
