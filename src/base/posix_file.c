#ifndef _WIN32
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#define _FILE_OFFSET_BITS 64
#include "base/file.h"

#include "base/buffer.h"
#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd/"
#define READ_SIZE ((size_t)64 << 10)
#define PIECES_AT_ONCE 256
#define BYTES_AT_ONCE ((size_t)1 << 30)

struct input {
	int descriptor;
	struct text mapping;
};

/* Like the other helpers here, it returns 0 or an errno. */
static int close_descriptor(int *descriptor)
{
	int cause = *descriptor >= 0 && close(*descriptor) < 0 ? errno : 0;

	*descriptor = -1;
	return cause;
}

static void release_input(void *context)
{
	struct input *input = context;

	close_descriptor(&input->descriptor);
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

	close_descriptor(&input->descriptor);
	if (cause == EFBIG)
		return error_set(error, "cannot read %s: " FILE_TOO_LARGE, path);
	return cause ? error_set(error, "cannot read %s: %s", path, strerror(cause)) : 0;
}

static void shed_input(void *context)
{
	const struct input *input = context;

	if (input->mapping.length)
		madvise((void *)input->mapping.start, input->mapping.length, MADV_DONTNEED);
}

void file_shed(const struct arena *arena)
{
	arena_each_deferred(arena, release_input, shed_input);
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

/* The descriptor that a name like /dev/stdout stands for, or -1. */
static int descriptor_named(const char *path)
{
	static const char *const folders[] = { "/dev/fd/", OWN_DESCRIPTORS };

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

struct file_writer {
	const char *path;
	int descriptor;
	char temporary[PATH_MAX]; /* empty while there is no file of that name to remove */
	bool in_place;
};

/* Its name is short, whatever the length of the file's. `make` must fail with EEXIST if the name is taken. */
static int make_temporary(struct file_writer *writer, int (*make)(struct file_writer *, mode_t), mode_t mode)
{
	const char *slash = strrchr(writer->path, '/');
	int folder = slash ? (int)(slash + 1 - writer->path) : 0, cause = EEXIST;

	for (unsigned attempt = 0; cause == EEXIST; attempt++) {
		int length = snprintf(writer->temporary, PATH_MAX, "%.*s.git-ifc-%ld-%u.tmp", folder,
		                      writer->path, (long)getpid(), attempt);

		cause = length < PATH_MAX ? make(writer, mode) : ENAMETOOLONG;
	}
	if (cause)
		writer->temporary[0] = '\0';
	return cause;
}

static int create_named(struct file_writer *writer, mode_t mode)
{
	writer->descriptor = open(writer->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
	return writer->descriptor < 0 ? errno : 0;
}

/* Linux has files that get their name only when they are whole, so that even a kill leaves nothing behind. */
static bool create_unnamed(struct file_writer *writer, struct arena *arena, mode_t mode)
{
#ifdef O_TMPFILE
	if (access(OWN_DESCRIPTORS, X_OK) == 0)
		writer->descriptor =
		        open(path_folder(arena, writer->path), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
#else
	(void)arena;
	(void)mode;
#endif
	return writer->descriptor >= 0;
}

static int give_name(struct file_writer *writer, mode_t mode)
{
	char link[64];

	(void)mode;
	snprintf(link, sizeof link, OWN_DESCRIPTORS "%d", writer->descriptor);
	return linkat(AT_FDCWD, link, AT_FDCWD, writer->temporary, AT_SYMLINK_FOLLOW) < 0 ? errno : 0;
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

static int open_output(struct file_writer *writer, struct arena *arena)
{
	int named = descriptor_named(writer->path), cause = 0;
	struct stat old;
	bool exists = lstat(writer->path, &old) == 0 && !S_ISLNK(old.st_mode);
	mode_t mode = exists ? 0600 : 0666;

	writer->in_place = named >= 0 || (exists && !S_ISREG(old.st_mode));
	if (writer->in_place) {
		writer->descriptor = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, 0)
		                                : open(writer->path, O_WRONLY | O_CLOEXEC | O_NOFOLLOW);
		return writer->descriptor < 0 ? errno : 0;
	}
	if (!create_unnamed(writer, arena, mode))
		cause = make_temporary(writer, create_named, mode);
	if (!cause && exists)
		copy_permissions(writer->descriptor, &old);
	return cause;
}

static void abandon(void *context)
{
	struct file_writer *writer = context;

	close_descriptor(&writer->descriptor);
	if (writer->temporary[0])
		unlink(writer->temporary);
	writer->temporary[0] = '\0';
}

static int outcome(struct file_writer *writer, int cause, struct error *error)
{
	if (!cause)
		return 0;
	abandon(writer);
	return error_set(error, "cannot write %s: %s", writer->path, strerror(cause));
}

int file_begin(struct file_writer **out, struct arena *arena, const char *path, struct error *error)
{
	struct file_writer *writer = *out = ARENA_NEW(arena, struct file_writer);

	writer->path = arena_string(arena, text_of(path));
	writer->descriptor = -1;
	arena_defer(arena, abandon, writer);
	return outcome(writer, open_output(writer, arena), error);
}

int file_append(struct file_writer *writer, const struct text *pieces, size_t count, struct error *error)
{
	return outcome(writer, write_pieces(writer->descriptor, pieces, count), error);
}

int file_commit(struct file_writer *writer, struct error *error)
{
	int cause = writer->descriptor < 0 ? EBADF : 0;

	if (!cause && !writer->in_place && !writer->temporary[0])
		cause = make_temporary(writer, give_name, 0);
	/* A network file system may report a full disk only on closing. */
	if (!cause)
		cause = close_descriptor(&writer->descriptor);
	if (!cause && !writer->in_place && rename(writer->temporary, writer->path) < 0)
		cause = errno;
	if (!cause)
		writer->temporary[0] = '\0';
	return outcome(writer, cause, error);
}

bool file_exists(const char *path)
{
	struct stat status;

	return stat(path, &status) == 0;
}

#endif
