#ifndef _WIN32
#define _GNU_SOURCE
#define _DARWIN_C_SOURCE
#include "base/system.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE ((size_t)2 << 20)

static size_t rounded_to(size_t size, size_t unit)
{
	return (size + unit - 1) / unit * unit;
}

/* Linux aligns a mapping for huge pages only if its size is a multiple of theirs. */
static size_t rounded(size_t size)
{
	return size < HUGE_PAGE ? size : rounded_to(size, HUGE_PAGE);
}

/*
 * Huge pages save most of the page faults, and of the TLB misses when references lead all over an array.
 * What rounding added is cut off again, so that a tail that fills no huge page does not cost one.
 */
static void *advised(char *pages, size_t size)
{
	if (pages == MAP_FAILED)
		return NULL;
	if (size < HUGE_PAGE)
		return pages;
	size_t kept = rounded_to(size, (size_t)sysconf(_SC_PAGESIZE));

	if (kept < rounded(size))
		munmap(pages + kept, rounded(size) - kept);
#ifdef MADV_HUGEPAGE
	madvise(pages, size, MADV_HUGEPAGE);
#endif
	return pages;
}

void *system_map(size_t size)
{
	return advised(mmap(NULL, rounded(size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0),
	               size);
}

void *system_remap(void *pages, size_t old_size, size_t new_size)
{
	/* ThreadSanitizer does not follow mremap(). */
#if defined(MREMAP_MAYMOVE) && !defined(__SANITIZE_THREAD__)
	return advised(mremap(pages, old_size, rounded(new_size), MREMAP_MAYMOVE), new_size);
#else
	return system_remap_by_copying(pages, old_size, new_size);
#endif
}

void system_unmap(void *pages, size_t size)
{
	munmap(pages, size);
}

unsigned system_cores(void)
{
#ifdef CPU_COUNT
	cpu_set_t allowed;

	if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
		return (unsigned)CPU_COUNT(&allowed);
#endif
	long online = sysconf(_SC_NPROCESSORS_ONLN);

	return online > 0 ? (unsigned)online : 1;
}

struct system_thread {
	pthread_t handle;
	void (*run)(void *);
	void *context;
};

static void *enter_thread(void *context)
{
	const struct system_thread *thread = context;

	thread->run(thread->context);
	return NULL;
}

struct system_thread *system_thread_start(void (*run)(void *), void *context)
{
	struct system_thread *thread = malloc(sizeof *thread);
	pthread_attr_t attributes;

	if (!thread || pthread_attr_init(&attributes) != 0) {
		free(thread);
		return NULL;
	}
	*thread = (struct system_thread){ .run = run, .context = context };
	pthread_attr_setstacksize(&attributes, SYSTEM_THREAD_STACK);
	if (pthread_create(&thread->handle, &attributes, enter_thread, thread) != 0) {
		free(thread);
		thread = NULL;
	}
	pthread_attr_destroy(&attributes);
	return thread;
}

void system_thread_join(struct system_thread *thread)
{
	pthread_join(thread->handle, NULL);
	free(thread);
}

void system_thread_yield(void)
{
	sched_yield();
}

#endif
