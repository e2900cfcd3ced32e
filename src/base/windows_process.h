#ifndef BASE_WINDOWS_PROCESS_H
#define BASE_WINDOWS_PROCESS_H
#ifdef _WIN32

#include "base/windows_text.h"

/* Starts a program from PATH with these as its standard input, output and error. NULL if it cannot. */
HANDLE windows_start(struct arena *arena, const char *const *arguments, const HANDLE streams[3],
                     struct error *error);
/* Closes the handle, and returns the exit code. */
int windows_wait(HANDLE process);

#endif
#endif
