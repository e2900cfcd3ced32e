#ifdef _WIN32
#include "base/system.h"
#include "base/windows_text.h"

#include <process.h>
#include <stdlib.h>

void *system_map(size_t size)
{
	return VirtualAlloc(NULL, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
}

void *system_remap(void *pages, size_t old_size, size_t new_size)
{
	return system_remap_by_copying(pages, old_size, new_size);
}

void system_unmap(void *pages, size_t size)
{
	(void)size;
	VirtualFree(pages, 0, MEM_RELEASE);
}

unsigned system_cores(void)
{
	SYSTEM_INFO system;

	GetSystemInfo(&system);
	return system.dwNumberOfProcessors ? system.dwNumberOfProcessors : 1;
}

struct system_thread {
	HANDLE handle;
	void (*run)(void *);
	void *context;
};

static unsigned __stdcall enter_thread(void *context)
{
	const struct system_thread *thread = context;

	thread->run(thread->context);
	return 0;
}

struct system_thread *system_thread_start(void (*run)(void *), void *context)
{
	struct system_thread *thread = malloc(sizeof *thread);

	if (!thread)
		return NULL;
	*thread = (struct system_thread){ .run = run, .context = context };
	thread->handle = (HANDLE)_beginthreadex(NULL, SYSTEM_THREAD_STACK, enter_thread, thread,
	                                        STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
	if (thread->handle)
		return thread;
	free(thread);
	return NULL;
}

void system_thread_join(struct system_thread *thread)
{
	WaitForSingleObject(thread->handle, INFINITE);
	CloseHandle(thread->handle);
	free(thread);
}

void system_thread_yield(void)
{
	SwitchToThread();
}

#endif
