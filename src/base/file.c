#include "base/file.h"

struct writing {
	const char *path;
	const struct text *pieces;
	size_t count;
};

static int write_whole(struct arena *arena, void *context, struct error *error)
{
	const struct writing *writing = context;
	struct file_writer *writer;

	if (file_begin(&writer, arena, writing->path, error) < 0 ||
	    file_append(writer, writing->pieces, writing->count, error) < 0)
		return -1;
	return file_commit(writer, error);
}

int file_write(const char *path, const struct text *pieces, size_t count, struct error *error)
{
	struct writing writing = { path, pieces, count };
	struct arena *arena;
	int status = arena_guard(&arena, write_whole, &writing, error);

	arena_free(arena);
	return status;
}
