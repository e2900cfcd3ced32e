#ifdef _WIN32
#include "base/windows_text.h"

/* Leaves room for a temporary file's name in the same folder. */
#define LONGEST_PLAIN_PATH 220

wchar_t *windows_wide(struct arena *arena, const char *utf8)
{
	int size = MultiByteToWideChar(CP_UTF8, 0, utf8, -1, NULL, 0);
	wchar_t *wide = ARENA_ARRAY(arena, wchar_t, (size_t)size + 1);

	MultiByteToWideChar(CP_UTF8, 0, utf8, -1, wide, size);
	return wide;
}

char *windows_narrow(struct arena *arena, const wchar_t *wide)
{
	int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
	char *utf8 = ARENA_ARRAY(arena, char, (size_t)size + 1);

	WideCharToMultiByte(CP_UTF8, 0, wide, -1, utf8, size, NULL, NULL);
	return utf8;
}

wchar_t *windows_path(struct arena *arena, const char *path)
{
	wchar_t *wide = windows_wide(arena, strcmp(path, "/dev/null") == 0 ? "NUL" : path);
	DWORD size = GetFullPathNameW(wide, 0, NULL, NULL);

	if (size <= LONGEST_PLAIN_PATH)
		return wide;
	wchar_t *absolute = ARENA_ARRAY(arena, wchar_t, size + 1);

	GetFullPathNameW(wide, size, absolute, NULL);
	path = windows_narrow(arena, absolute);
	if (text_starts_with(text_of(path), "\\\\?\\"))
		return absolute;
	return windows_wide(arena, path[0] == '\\' ? arena_format(arena, "\\\\?\\UNC%s", path + 1)
	                                           : arena_format(arena, "\\\\?\\%s", path));
}

const char *windows_cause(struct arena *arena, DWORD code)
{
	wchar_t words[256];
	DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, code,
	                              0, words, ARRAYSIZE(words), NULL);

	while (length > 0 && wcschr(L"\r\n .", words[length - 1]))
		words[--length] = L'\0';
	return length ? windows_narrow(arena, words) : arena_format(arena, "error %lu", code);
}

#endif
