#ifdef _WIN32

#include "base/windows_process.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/process.h"
#include "base/system.h"

enum { INPUT_STREAM, OUTPUT_STREAM, ERROR_STREAM, STREAMS };
enum { CHUNK = 1 << 16 };

/* A pipe has no poll(), so input and error have a thread each. Those must not allocate. */
struct exchange {
	HANDLE ends[STREAMS];
	struct system_thread *threads[STREAMS];
	struct text input;
	char said[4096]; /* the start of its standard error */
	size_t said_length;
};

/* By the rules of the C runtime, where backslashes count only before a quote. */
static void add_argument(struct buffer *line, const char *argument)
{
	size_t backslashes = 0;

	buffer_add_string(line, line->length ? " \"" : "\"");
	for (;; argument++) {
		if (!*argument || *argument == '"')
			for (backslashes += *argument == '"'; backslashes; backslashes--)
				buffer_add_char(line, '\\');
		if (!*argument)
			break;
		backslashes = *argument == '\\' ? backslashes + 1 : 0;
		buffer_add_char(line, *argument);
	}
	buffer_add_char(line, '"');
}

HANDLE windows_start(struct arena *arena, const char *const *arguments, const HANDLE streams[3],
                     struct error *error)
{
	/* Windows itself would look in the working directory first, which is a repository's content. */
	const char *program =
	        path_is_absolute(arguments[0]) ? arguments[0] : path_of_program(arena, arguments[0]);
	struct buffer line = { .arena = arena };
	PROCESS_INFORMATION process;
	STARTUPINFOW startup = { .cb = sizeof startup,
		                 .dwFlags = STARTF_USESTDHANDLES,
		                 .hStdInput = streams[INPUT_STREAM],
		                 .hStdOutput = streams[OUTPUT_STREAM],
		                 .hStdError = streams[ERROR_STREAM] };

	if (!program) {
		error_set(error, "cannot run %s: it is not on PATH", arguments[0]);
		return NULL;
	}
	for (size_t i = 0; arguments[i]; i++)
		add_argument(&line, arguments[i]);
	for (int i = 0; i < STREAMS; i++)
		SetHandleInformation(streams[i], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
	if (!CreateProcessW(windows_wide(arena, program), windows_wide(arena, buffer_string(&line)), NULL,
	                    NULL, TRUE, 0, NULL, NULL, &startup, &process)) {
		error_set(error, "cannot run %s: %s", arguments[0], windows_cause(arena, GetLastError()));
		return NULL;
	}
	CloseHandle(process.hThread);
	return process.hProcess;
}

int windows_wait(HANDLE process)
{
	DWORD status = 1;

	WaitForSingleObject(process, INFINITE);
	GetExitCodeProcess(process, &status);
	CloseHandle(process);
	return (int)(status & INT_MAX);
}

static void close_end(HANDLE *end)
{
	if (*end)
		CloseHandle(*end);
	*end = NULL;
}

static void feed(void *context)
{
	struct exchange *exchange = context;
	struct text rest = exchange->input;
	DWORD count;

	while (rest.length && WriteFile(exchange->ends[INPUT_STREAM], rest.start,
	                                rest.length < CHUNK ? (DWORD)rest.length : CHUNK, &count, NULL))
		rest = text_between(rest.start + count, text_end(rest));
	close_end(&exchange->ends[INPUT_STREAM]);
}

static void hear(void *context)
{
	struct exchange *exchange = context;
	char chunk[1024];
	DWORD count;

	while (ReadFile(exchange->ends[ERROR_STREAM], chunk, sizeof chunk, &count, NULL))
		for (DWORD i = 0; i < count && exchange->said_length + 1 < sizeof exchange->said; i++)
			exchange->said[exchange->said_length++] = chunk[i];
}

static void end_exchange(void *context)
{
	struct exchange *exchange = context;

	close_end(&exchange->ends[OUTPUT_STREAM]);
	for (int i = 0; i < STREAMS; i++) {
		if (exchange->threads[i])
			system_thread_join(exchange->threads[i]);
		exchange->threads[i] = NULL;
		close_end(&exchange->ends[i]);
	}
}

static HANDLE start_piped(struct exchange *exchange, struct arena *arena, const char *const *arguments,
                          struct error *error)
{
	HANDLE theirs[STREAMS] = { NULL }, *ours = exchange->ends, process = NULL;

	if (CreatePipe(&theirs[INPUT_STREAM], &ours[INPUT_STREAM], NULL, CHUNK) &&
	    CreatePipe(&ours[OUTPUT_STREAM], &theirs[OUTPUT_STREAM], NULL, CHUNK) &&
	    CreatePipe(&ours[ERROR_STREAM], &theirs[ERROR_STREAM], NULL, CHUNK))
		process = windows_start(arena, arguments, theirs, error);
	else
		error_set(error, "cannot run %s: %s", arguments[0], windows_cause(arena, GetLastError()));
	for (int i = 0; i < STREAMS; i++)
		close_end(&theirs[i]);
	return process;
}

int process_run(struct process_result *out, struct arena *arena, const char *const *arguments,
                struct text input, struct error *error)
{
	struct exchange *exchange = ARENA_NEW(arena, struct exchange);
	struct buffer output = { .arena = arena };
	DWORD count;

	exchange->input = input;
	arena_defer(arena, end_exchange, exchange);

	HANDLE process = start_piped(exchange, arena, arguments, error);

	if (!process)
		return -1;
	if (!(exchange->threads[INPUT_STREAM] = system_thread_start(feed, exchange)) ||
	    !(exchange->threads[ERROR_STREAM] = system_thread_start(hear, exchange))) {
		TerminateProcess(process, 1);
		CloseHandle(process);
		arena_out_of_memory();
	}
	while (ReadFile(exchange->ends[OUTPUT_STREAM], buffer_reserve(&output, CHUNK), CHUNK, &count, NULL))
		output.length += count;
	end_exchange(exchange);
	out->status = windows_wait(process);
	out->out = (struct text){ buffer_string(&output), output.length };
	out->err = (struct text){ exchange->said, exchange->said_length };
	return 0;
}

int process_run_attached(struct arena *arena, const char *const *arguments, struct error *error)
{
	const HANDLE streams[] = { GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
		                   GetStdHandle(STD_ERROR_HANDLE) };
	HANDLE process = windows_start(arena, arguments, streams, error);

	return process ? windows_wait(process) : -1;
}

const char *process_variable(struct arena *arena, const char *name)
{
	const wchar_t *value = _wgetenv(windows_wide(arena, name));

	return value ? windows_narrow(arena, value) : NULL;
}

const char *const *process_environment(struct arena *arena)
{
	wchar_t *block = GetEnvironmentStringsW();
	ARRAY(const char *) entries = { 0 };

	for (const wchar_t *entry = block; entry && *entry; entry += wcslen(entry) + 1)
		ARRAY_PUSH(arena, entries, windows_narrow(arena, entry));
	ARRAY_PUSH(arena, entries, NULL);
	FreeEnvironmentStringsW(block);
	return entries.items;
}

void process_hold_interrupts(bool hold)
{
	SetConsoleCtrlHandler(NULL, hold);
}

#endif
