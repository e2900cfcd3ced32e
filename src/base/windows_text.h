/* Between our UTF-8 and the UTF-16 of Windows. */
#ifndef BASE_WINDOWS_TEXT_H
#define BASE_WINDOWS_TEXT_H
#ifdef _WIN32

#include "base/arena.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

wchar_t *windows_wide(struct arena *arena, const char *utf8);
char *windows_narrow(struct arena *arena, const wchar_t *wide);
/* As windows_wide(), in the form that lifts the limit of 260 characters if the path needs it. */
wchar_t *windows_path(struct arena *arena, const char *path);
/* The system's words for a code from GetLastError(). */
const char *windows_cause(struct arena *arena, DWORD code);

#endif
#endif
