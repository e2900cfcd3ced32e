#ifdef _WIN32

#include "base/process.h"
#include "base/terminal.h"
#include "base/windows_process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdlib.h>

/* The console outlives us, so it gets its code page back. */
static UINT former_code_page;
/* There is one pager, as there is one standard output. */
static HANDLE pager;

static HANDLE handle_of(FILE *stream)
{
	return (HANDLE)_get_osfhandle(_fileno(stream));
}

static void restore_code_page(void)
{
	SetConsoleOutputCP(former_code_page);
}

const char *const *terminal_start(struct arena *arena, int *count, char **arguments)
{
	FILE *const streams[] = { stdin, stdout, stderr };
	DWORD mode;

	for (int i = 0; i < 3; i++) {
		_setmode(_fileno(streams[i]), _O_BINARY);
		if (streams[i] != stdin && GetConsoleMode(handle_of(streams[i]), &mode))
			SetConsoleMode(handle_of(streams[i]), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
	}
	former_code_page = GetConsoleOutputCP();
	if (former_code_page && SetConsoleOutputCP(CP_UTF8))
		atexit(restore_code_page);

	wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);

	if (!wide)
		arena_out_of_memory();
	arguments = ARENA_ARRAY(arena, char *, (size_t)*count + 1);
	for (int i = 0; i < *count; i++)
		arguments[i] = windows_narrow(arena, wide[i]);
	LocalFree(wide);
	return (const char *const *)arguments;
}

/* Windows has no signal for them. */
void terminal_survive_closed_pipes(void)
{
}

bool terminal_is_closed_pipe(int cause)
{
	return cause == EPIPE || cause == EINVAL;
}

/* _isatty() would also say so of NUL. */
bool terminal_is_attached(FILE *stream)
{
	DWORD mode;

	return GetConsoleMode(handle_of(stream), &mode);
}

bool terminal_is_ours(FILE *stream)
{
	(void)stream;
	return true;
}

double terminal_seconds(void)
{
	return (double)GetTickCount64() / 1000;
}

/* Git for Windows puts its sh on the PATH of the programs that it runs. */
bool terminal_start_pager(struct arena *arena, const char *command)
{
	HANDLE streams[] = { NULL, handle_of(stdout), handle_of(stderr) }, ours;
	struct error ignored;

	if (!CreatePipe(&streams[0], &ours, NULL, 0))
		return false;
	if (!getenv("LESS"))
		_putenv("LESS=FRX");
	pager = windows_start(arena, COMMAND_LINE("sh", "-c", command), streams, &ignored);
	CloseHandle(streams[0]);

	int descriptor = _open_osfhandle((intptr_t)ours, _O_WRONLY | _O_BINARY);

	if (pager && terminal_is_attached(stderr))
		_dup2(descriptor, _fileno(stderr));
	if (pager)
		_dup2(descriptor, _fileno(stdout));
	_close(descriptor);
	return pager != NULL;
}

void terminal_finish_pager(void)
{
	fclose(stdout);
	fclose(stderr);
	windows_wait(pager);
}

#endif
