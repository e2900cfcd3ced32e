#ifndef _WIN32
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#define _FILE_OFFSET_BITS 64
#include "base/file.h"

#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define READ_SIZE ((size_t)64 << 10)
#define PIECES_AT_ONCE 256
#define BYTES_AT_ONCE ((size_t)1 << 30)

struct input {
	int descriptor;
	struct text mapping;
};

static void close_input(struct input *input)
{
	if (input->descriptor >= 0)
		close(input->descriptor);
	input->descriptor = -1;
}

static void release_input(void *context)
{
	struct input *input = context;

	close_input(input);
	if (input->mapping.length)
		munmap((void *)input->mapping.start, input->mapping.length);
}

static int read_stream(struct text *out, struct arena *arena, int descriptor)
{
	struct buffer bytes = { .arena = arena };

	while (bytes.length <= FILE_MAX_STREAM) {
		ssize_t got = read(descriptor, buffer_reserve(&bytes, READ_SIZE), READ_SIZE);

		if (got == 0) {
			*out = buffer_text(&bytes);
			return 0;
		}
		if (got > 0)
			bytes.length += (size_t)got;
		else if (errno != EINTR)
			return errno;
	}
	return EFBIG;
}

/* Like the other helpers here, it returns 0 or an errno. */
static int load(struct text *out, struct arena *arena, struct input *input)
{
	struct stat status;

	if (input->descriptor < 0 || fstat(input->descriptor, &status) < 0)
		return errno;
	if (!S_ISREG(status.st_mode) || status.st_size == 0)
		return read_stream(out, arena, input->descriptor);
	if ((uint64_t)status.st_size > FILE_MAX_SIZE || (uint64_t)status.st_size > SIZE_MAX / 2)
		return EFBIG;
	void *pages = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, input->descriptor, 0);

	/* Not every file system can map. */
	if (pages == MAP_FAILED)
		return errno == ENOMEM ? errno : read_stream(out, arena, input->descriptor);
	*out = input->mapping = (struct text){ pages, (size_t)status.st_size };
	return 0;
}

int file_read(struct text *out, struct arena *arena, const char *path, struct error *error)
{
	struct input *input = ARENA_NEW(arena, struct input);

	input->descriptor = -1;
	arena_defer(arena, release_input, input);
	input->descriptor = open(path, O_RDONLY | O_CLOEXEC);
	int cause = load(out, arena, input);

	close_input(input);
	if (cause == EFBIG)
		return error_set(error, "cannot read %s: " FILE_TOO_LARGE, path);
	return cause ? error_set(error, "cannot read %s: %s", path, strerror(cause)) : 0;
}

static int write_pieces(int descriptor, const struct text *pieces, size_t count)
{
	size_t next = 0, written = 0; /* of the next piece */

	for (;;) {
		struct iovec batch[PIECES_AT_ONCE];
		size_t room = BYTES_AT_ONCE;
		int used = 0;

		for (; next < count && written >= pieces[next].length; next++)
			written -= pieces[next].length;
		if (next == count)
			return 0;
		for (size_t i = next, skip = written; i < count && used < PIECES_AT_ONCE && room;
		     i++, skip = 0) {
			size_t length = pieces[i].length - skip < room ? pieces[i].length - skip : room;

			if (length)
				batch[used++] = (struct iovec){ (void *)(pieces[i].start + skip), length };
			room -= length;
		}
		ssize_t done = writev(descriptor, batch, used);

		if (done > 0)
			written += (size_t)done;
		else if (done == 0 || errno != EINTR)
			return done ? errno : ENOSPC;
	}
}

/* A network file system may report a full disk only on closing. */
static int closed(int descriptor, int cause)
{
	return close(descriptor) < 0 && !cause ? errno : cause;
}

/* The descriptor that a name like /dev/stdout stands for, or -1. */
static int descriptor_named(const char *path)
{
	static const char *const folders[] = { "/dev/fd/", "/proc/self/fd/" };

	if (strcmp(path, "/dev/stdout") == 0)
		return STDOUT_FILENO;
	if (strcmp(path, "/dev/stderr") == 0)
		return STDERR_FILENO;
	for (size_t i = 0; i < COUNT_OF(folders); i++) {
		size_t length = strlen(folders[i]);
		char *end;

		if (strncmp(path, folders[i], length) != 0)
			continue;
		long number = strtol(path + length, &end, 10);

		if (end > path + length && !*end && number >= 0 && number <= INT_MAX)
			return (int)number;
	}
	return -1;
}

static int write_in_place(const char *path, const struct text *pieces, size_t count)
{
	int descriptor = open(path, O_WRONLY | O_CLOEXEC | O_NOFOLLOW);

	return descriptor < 0 ? errno : closed(descriptor, write_pieces(descriptor, pieces, count));
}

/* Its name is short, whatever the length of the file's. Returns the descriptor, or -1 and errno. */
static int create_beside(char temporary[PATH_MAX], const char *path, mode_t mode)
{
	const char *slash = strrchr(path, '/');
	int folder = slash ? (int)(slash + 1 - path) : 0;

	for (unsigned attempt = 0;; attempt++) {
		if (snprintf(temporary, PATH_MAX, "%.*s.git-ifc-%ld-%u.tmp", folder, path, (long)getpid(),
		             attempt) >= PATH_MAX) {
			errno = ENAMETOOLONG;
			return -1;
		}
		int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);

		if (descriptor >= 0 || errno != EEXIST)
			return descriptor;
	}
}

/* As far as we may: only root can give a file away, and some file systems have no modes. */
static void copy_permissions(int descriptor, const struct stat *old)
{
	bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
	                  fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
	mode_t mode = old->st_mode & 0777;

	/* Another group gets no more than everyone had. */
	fchmod(descriptor, same_group ? mode : mode & (0707 | (mode & 07) << 3));
}

/* `old` is NULL if there are no permissions to keep. */
static int replace(const char *path, const struct stat *old, const struct text *pieces, size_t count)
{
	char temporary[PATH_MAX];
	int descriptor = create_beside(temporary, path, old ? 0600 : 0666);

	if (descriptor < 0)
		return errno;
	if (old)
		copy_permissions(descriptor, old);
	int cause = closed(descriptor, write_pieces(descriptor, pieces, count));

	if (!cause && rename(temporary, path) < 0)
		cause = errno;
	if (cause)
		unlink(temporary);
	return cause;
}

static int store(const char *path, const struct text *pieces, size_t count)
{
	int descriptor = descriptor_named(path);
	struct stat old;

	if (descriptor >= 0)
		return write_pieces(descriptor, pieces, count);
	if (lstat(path, &old) < 0 || S_ISLNK(old.st_mode))
		return replace(path, NULL, pieces, count);
	return S_ISREG(old.st_mode) ? replace(path, &old, pieces, count)
	                            : write_in_place(path, pieces, count);
}

int file_write(const char *path, const struct text *pieces, size_t count, struct error *error)
{
	int cause = store(path, pieces, count);

	return cause ? error_set(error, "cannot write %s: %s", path, strerror(cause)) : 0;
}

bool file_exists(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0;
}

#endif
