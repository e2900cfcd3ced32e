#ifdef _WIN32
#include "base/buffer.h"
#include "base/file.h"
#include "base/path.h"
#include "base/windows_text.h"

#define STREAM_STEP ((size_t)64 << 10)
#define BYTES_AT_ONCE ((size_t)16 << 20)
/* A virus scanner or an indexer may hold a file for a moment. */
#define RENAME_ATTEMPTS 8

static DWORD cause_unless(BOOL done)
{
	return done ? ERROR_SUCCESS : GetLastError();
}

/* Like the other helpers here, it returns ERROR_SUCCESS or a cause. */
static DWORD close_handle(HANDLE *handle)
{
	DWORD cause = cause_unless(*handle == INVALID_HANDLE_VALUE || CloseHandle(*handle));

	*handle = INVALID_HANDLE_VALUE;
	return cause;
}

static void release_handle(void *context)
{
	close_handle(context);
}

static DWORD at_once(size_t length)
{
	return (DWORD)(length < BYTES_AT_ONCE ? length : BYTES_AT_ONCE);
}

/* Into memory, since Windows cannot replace a file while it is mapped, and a merge replaces an input. */
static DWORD load(struct buffer *bytes, HANDLE handle)
{
	LARGE_INTEGER size = { .QuadPart = 0 };

	if (handle == INVALID_HANDLE_VALUE ||
	    (GetFileType(handle) == FILE_TYPE_DISK && !GetFileSizeEx(handle, &size)))
		return GetLastError();
	if ((uint64_t)size.QuadPart > FILE_MAX_SIZE)
		return ERROR_FILE_TOO_LARGE;
	buffer_reserve(bytes, (size_t)size.QuadPart + STREAM_STEP);
	while (bytes->length <= (uint64_t)size.QuadPart + FILE_MAX_STREAM) {
		char *room = buffer_reserve(bytes, STREAM_STEP);
		DWORD got = 0;
		DWORD cause = cause_unless(
		        ReadFile(handle, room, at_once(bytes->capacity - bytes->length - 1), &got, NULL));

		if (got == 0)
			return cause == ERROR_BROKEN_PIPE || cause == ERROR_HANDLE_EOF ? ERROR_SUCCESS
			                                                               : cause;
		bytes->length += got;
	}
	return ERROR_FILE_TOO_LARGE;
}

int file_read(struct text *out, struct arena *arena, const char *path, struct error *error)
{
	struct buffer bytes = { .arena = arena };
	HANDLE *handle = ARENA_NEW(arena, HANDLE);

	*handle = INVALID_HANDLE_VALUE;
	arena_defer(arena, release_handle, handle);
	*handle = CreateFileW(windows_path(arena, path), GENERIC_READ,
	                      FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, OPEN_EXISTING,
	                      FILE_FLAG_SEQUENTIAL_SCAN, NULL);
	DWORD cause = load(&bytes, *handle);

	close_handle(handle);
	*out = buffer_text(&bytes);
	if (cause == ERROR_FILE_TOO_LARGE)
		return error_set(error, "cannot read %s: " FILE_TOO_LARGE, path);
	return cause ? error_set(error, "cannot read %s: %s", path, windows_cause(arena, cause)) : 0;
}

/* Nothing is mapped. */
void file_shed(const struct arena *arena)
{
	(void)arena;
}

struct file_writer {
	struct arena *arena;
	const char *path;
	const wchar_t *target;
	const wchar_t *temporary; /* NULL while there is none to remove */
	HANDLE handle;
};

/* The old file's access list, or NULL for the folder's. */
static void *permissions_of(struct arena *arena, const wchar_t *path)
{
	DWORD size = 0;

	GetFileSecurityW(path, DACL_SECURITY_INFORMATION, NULL, 0, &size);
	void *permissions = arena_alloc(arena, size, 1);

	return size && GetFileSecurityW(path, DACL_SECURITY_INFORMATION, permissions, size, &size)
	               ? permissions
	               : NULL;
}

static DWORD create_temporary(struct file_writer *writer)
{
	struct arena *arena = writer->arena;
	SECURITY_ATTRIBUTES security = { sizeof security, permissions_of(arena, writer->target), FALSE };
	const char *folder = path_folder(arena, writer->path);
	DWORD cause = ERROR_FILE_EXISTS;

	for (unsigned attempt = 0; cause == ERROR_FILE_EXISTS; attempt++) {
		const wchar_t *name =
		        windows_path(arena, arena_format(arena, "%s/.git-ifc-%lu-%u.tmp", folder,
		                                         GetCurrentProcessId(), attempt));

		writer->handle = CreateFileW(name, GENERIC_WRITE, 0, &security, CREATE_NEW,
		                             FILE_ATTRIBUTE_NORMAL, NULL);
		cause = cause_unless(writer->handle != INVALID_HANDLE_VALUE);
		writer->temporary = cause ? NULL : name;
	}
	return cause;
}

/* Names such as NUL, CON and \\.\pipe\NAME all come out under \\.\ when they are spelled in full. */
static bool is_device(const wchar_t *path)
{
	wchar_t full[MAX_PATH] = L"";

	GetFullPathNameW(path, MAX_PATH, full, NULL);
	return wcsncmp(full, L"\\\\.\\", 4) == 0;
}

static DWORD open_output(struct file_writer *writer)
{
	HANDLE self = GetCurrentProcess();

	if (strcmp(writer->path, "/dev/stdout") == 0)
		return cause_unless(DuplicateHandle(self, GetStdHandle(STD_OUTPUT_HANDLE), self,
		                                    &writer->handle, 0, FALSE, DUPLICATE_SAME_ACCESS));
	if (!is_device(writer->target))
		return create_temporary(writer);
	writer->handle =
	        CreateFileW(writer->target, GENERIC_WRITE, FILE_SHARE_WRITE, NULL, OPEN_EXISTING, 0, NULL);
	return cause_unless(writer->handle != INVALID_HANDLE_VALUE);
}

static void abandon(void *context)
{
	struct file_writer *writer = context;

	close_handle(&writer->handle);
	if (writer->temporary)
		DeleteFileW(writer->temporary);
	writer->temporary = NULL;
}

static int outcome(struct file_writer *writer, DWORD cause, struct error *error)
{
	if (!cause)
		return 0;
	abandon(writer);
	return error_set(error, "cannot write %s: %s", writer->path, windows_cause(writer->arena, cause));
}

int file_begin(struct file_writer **out, struct arena *arena, const char *path, struct error *error)
{
	struct file_writer *writer = *out = ARENA_NEW(arena, struct file_writer);

	*writer = (struct file_writer){ .arena = arena,
		                        .path = arena_string(arena, text_of(path)),
		                        .target = windows_path(arena, path),
		                        .handle = INVALID_HANDLE_VALUE };
	arena_defer(arena, abandon, writer);
	return outcome(writer, open_output(writer), error);
}

static DWORD write_piece(HANDLE handle, struct text piece)
{
	for (DWORD done; piece.length; piece = text_between(piece.start + done, text_end(piece)))
		if (!WriteFile(handle, piece.start, at_once(piece.length), &done, NULL))
			return GetLastError();
	return ERROR_SUCCESS;
}

int file_append(struct file_writer *writer, const struct text *pieces, size_t count, struct error *error)
{
	DWORD cause = ERROR_SUCCESS;

	for (size_t i = 0; i < count && !cause; i++)
		cause = write_piece(writer->handle, pieces[i]);
	return outcome(writer, cause, error);
}

static DWORD move_into_place(struct file_writer *writer)
{
	for (DWORD attempt = 1; !MoveFileExW(writer->temporary, writer->target, MOVEFILE_REPLACE_EXISTING);
	     attempt++) {
		DWORD cause = GetLastError();

		if (attempt == RENAME_ATTEMPTS ||
		    (cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION))
			return cause;
		Sleep(1U << attempt);
	}
	writer->temporary = NULL;
	return ERROR_SUCCESS;
}

int file_commit(struct file_writer *writer, struct error *error)
{
	DWORD cause =
	        writer->handle == INVALID_HANDLE_VALUE ? ERROR_INVALID_HANDLE : close_handle(&writer->handle);

	return outcome(writer, cause || !writer->temporary ? cause : move_into_place(writer), error);
}

bool file_exists(const char *path)
{
	struct arena *arena = arena_new(NULL);
	bool exists = GetFileAttributesW(windows_path(arena, path)) != INVALID_FILE_ATTRIBUTES;

	arena_free(arena);
	return exists;
}

#endif
