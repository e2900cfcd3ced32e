#ifdef _WIN32

#include "base/path.h"
#include "base/windows_text.h"

/* In UTF-16 units. */
enum { LONGEST_PATH = 32768 };

static DWORD attributes_of(const char *path)
{
	struct arena *scratch = arena_new(NULL);
	DWORD attributes = GetFileAttributesW(windows_path(scratch, path));

	arena_free(scratch);
	return attributes;
}

/* Frees `scratch`. */
static int finish(bool done, struct arena *scratch, const char *action, const char *path, struct error *error)
{
	DWORD code = GetLastError();
	int status =
	        done ? 0 : error_set(error, "%s: cannot %s: %s", path, action, windows_cause(scratch, code));

	arena_free(scratch);
	return status;
}

const char *path_real(struct arena *arena, const char *path)
{
	wchar_t *wide = ARENA_ARRAY(arena, wchar_t, LONGEST_PATH);
	HANDLE file = CreateFileW(windows_path(arena, path), 0,
	                          FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL, OPEN_EXISTING,
	                          FILE_FLAG_BACKUP_SEMANTICS, NULL);

	if (file == INVALID_HANDLE_VALUE)
		return NULL;

	DWORD length = GetFinalPathNameByHandleW(file, wide, LONGEST_PATH, FILE_NAME_NORMALIZED);

	CloseHandle(file);
	if (!length || length >= LONGEST_PATH)
		return NULL;

	/* It starts \\?\C:\ or \\?\UNC\server\, which Git does not take. */
	const char *real = windows_narrow(arena, wide) + strlen("\\\\?\\");

	return path_tidy(arena, text_starts_with(text_of(real), "UNC\\")
	                                ? arena_format(arena, "\\%s", real + strlen("UNC"))
	                                : real);
}

bool path_is_link(const char *path)
{
	struct arena *scratch = arena_new(NULL);
	WIN32_FIND_DATAW found;
	HANDLE search = FindFirstFileW(windows_path(scratch, path), &found);

	arena_free(scratch);
	if (search == INVALID_HANDLE_VALUE)
		return false;
	FindClose(search);
	/* Files in a cloud folder are reparse points too. */
	return found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT &&
	       found.dwReserved0 == IO_REPARSE_TAG_SYMLINK;
}

/* Windows has no such permission: Git runs any hook that exists. */
bool path_is_executable(const char *path)
{
	DWORD attributes = attributes_of(path);

	return attributes != INVALID_FILE_ATTRIBUTES && !(attributes & FILE_ATTRIBUTE_DIRECTORY);
}

int path_make_executable(const char *path, struct error *error)
{
	return path_is_executable(path) ? 0 : error_set(error, "%s: no such file", path);
}

int path_make_folder(struct arena *arena, const char *path, struct error *error)
{
	const char *parent = path_folder(arena, path);

	if (attributes_of(path) != INVALID_FILE_ATTRIBUTES)
		return 0;
	if (strcmp(parent, path) != 0 && path_make_folder(arena, parent, error) < 0)
		return -1;

	struct arena *scratch = arena_new(arena);

	return finish(CreateDirectoryW(windows_path(scratch, path), NULL), scratch, "make the folder", path,
	              error);
}

int path_remove(const char *path, struct error *error)
{
	if (attributes_of(path) == INVALID_FILE_ATTRIBUTES)
		return 0;

	struct arena *scratch = arena_new(NULL);

	return finish(DeleteFileW(windows_path(scratch, path)), scratch, "remove it", path, error);
}

int path_rename(const char *from, const char *to, struct error *error)
{
	struct arena *scratch = arena_new(NULL);

	return finish(MoveFileExW(windows_path(scratch, from), windows_path(scratch, to),
	                          MOVEFILE_REPLACE_EXISTING),
	              scratch, "rename it", from, error);
}

int path_alias_program(struct arena *arena, const char *program, const char *name, struct error *error)
{
	const char *alias = arena_format(arena, "%s/%s.exe", path_folder(arena, program), name);
	struct arena *scratch = arena_new(arena);

	return finish(CopyFileW(windows_path(scratch, program), windows_path(scratch, alias), TRUE), scratch,
	              "make it", alias, error);
}

const char *path_of_self(struct arena *arena)
{
	wchar_t *wide = ARENA_ARRAY(arena, wchar_t, LONGEST_PATH);

	return GetModuleFileNameW(NULL, wide, LONGEST_PATH) ? path_real(arena, windows_narrow(arena, wide))
	                                                    : NULL;
}

#endif
