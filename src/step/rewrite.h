/*
 * A file's text with many instances left out, renamed, moved or spelled anew. All else keeps its bytes.
 * Threads visit every instance, and the text is streamed. For a few changes step/edit.h is faster.
 */
#ifndef STEP_REWRITE_H
#define STEP_REWRITE_H

#include "base/buffer.h"
#include "step/file.h"

/* All but the first two may be zero, for no change. */
struct rewrite {
	const struct step_file *file;
	const struct runtime *runtime;

	struct text head; /* all that stands before the first instance */

	/* By instance. */
	const step_id *order;  /* what stands between an instance and the next moves with it */
	const step_id *kept;   /* the instance that takes its place, itself, or NONE if nothing needs one */
	const uint64_t *names; /* of those that are kept */

	/* By reference. */
	const step_id *refs;
	const bool *dropped; /* from a list that has the same member earlier */

	/* Writes an instance in its own way, or returns false. Any thread may call it. */
	bool (*respell)(struct buffer *out, struct arena *scratch, step_id id, void *context);
	void *context;
};

struct text rewrite_to_text(struct arena *arena, const struct rewrite *rewrite);

/* None for a path that ends in .ifc. Otherwise that of `like`, or a new one for a path that ends in .ifczip.
 */
const struct zip_archive *rewrite_archive_for(struct arena *arena, const struct step_file *like,
                                              const char *path);

/*
 * In the encoding and the archive that `like` came in, unless the extension of `path` says otherwise.
 * `size` gets the length of the text before it is encoded.
 */
int rewrite_to_file(uint64_t *size, struct arena *arena, const struct rewrite *rewrite,
                    const struct step_file *like, const char *path, struct error *error);

static inline struct text rewrite_head(const struct step_file *file)
{
	return (struct text){ file->text.start, file->count ? step_offset(file, 0) : file->data_end };
}

/* The instance and all that follows it, up to the next. Unlike step_source(), it reads no text. */
static inline struct text rewrite_line(const struct step_file *file, step_id id)
{
	size_t end = id + 1 < file->count ? step_offset(file, id + 1) : file->data_end;

	return text_between(file->text.start + step_offset(file, id), file->text.start + end);
}

/* No instance may take such a name: a reference to nothing would come to mean something. */
static inline bool rewrite_is_dangling_name(const struct step_file *file, uint64_t name)
{
	return file->dangling_count && step_name_taken(file, name) && step_find(file, name) == NONE;
}

/* The next '#' outside strings and comments, or the end. */
const char *rewrite_next_name(struct text text);

/* `text` starts at a '#'. */
static inline struct text rewrite_after_name(struct text text)
{
	const char *at = text.start + (text.length > 0), *end = text_end(text);

	while (at < end && (unsigned char)(*at - '0') < 10)
		at++;
	return text_between(at, end);
}

#endif
