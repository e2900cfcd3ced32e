#include "repo/block.h"

#include "base/array.h"
#include "base/buffer.h"
#include "base/file.h"
#include "base/path.h"

#define OPENING "# Start of git-ifc's lines"
#define CLOSING "# End of git-ifc's lines"

int block_read(struct block_file *out, struct arena *arena, const char *path, struct error *error)
{
	struct arena *mapping = arena_new(arena);
	struct text bytes = text_of("");

	if (file_exists(path) && file_read(&bytes, mapping, path, error) < 0)
		return -1;
	/* A copy, since Windows does not remove a file that is mapped. */
	bytes.start = arena_string(arena, bytes);
	arena_free(mapping);

	const char *end = text_end(bytes), *opening = strstr(bytes.start, OPENING);
	const char *closing = opening ? strstr(opening, CLOSING) : end;

	if (!closing)
		return error_set(error,
		                 "%s has the line \"" OPENING "\" without \"" CLOSING "\"; mend it by hand",
		                 path);
	closing += strcspn(closing, "\n");
	closing += *closing == '\n';
	if (!opening)
		opening = end;
	*out = (struct block_file){ path, text_between(bytes.start, opening), text_between(opening, closing),
		                    text_between(closing, end) };
	return 0;
}

struct text block_around(struct arena *arena, const char *lines)
{
	return text_of(arena_format(arena, OPENING "\n%s" CLOSING "\n", lines));
}

bool block_holds(struct arena *arena, const struct block_file *file, const char *lines)
{
	struct buffer plain = { .arena = arena };

	for (size_t i = 0; i < file->block.length; i++)
		if (file->block.start[i] != '\r')
			buffer_add_char(&plain, file->block.start[i]);
	return text_equal(buffer_text(&plain), block_around(arena, lines));
}

int block_write(struct arena *arena, const struct block_file *file, struct error *error)
{
	bool unended = file->before.length && file->block.length && text_end(file->before)[-1] != '\n';
	const struct text pieces[] = { file->before, text_of(unended ? "\n" : ""), file->block, file->after };

	if (path_is_link(file->path)) {
		const char *target = path_real(arena, file->path);

		return target ? file_write(target, pieces, COUNT_OF(pieces), error)
		              : error_set(error,
		                          "%s is a symbolic link to a file that does not exist; make that "
		                          "file first",
		                          file->path);
	}
	if (!file->before.length && !file->block.length && !file->after.length)
		return path_remove(file->path, error);
	if (path_make_folder(arena, path_folder(arena, file->path), error) < 0)
		return -1;
	return file_write(file->path, pieces, COUNT_OF(pieces), error);
}
