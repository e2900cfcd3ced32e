/* Where control goes when memory runs out. */
#include "base/arena.h"

#ifdef __wasm__

#include "base/wasm.h"

/* WebAssembly has no longjmp(). The script throws instead, out to its own call of the module. */
WASM_IMPORT("outOfMemory") _Noreturn void host_out_of_memory(void);

bool arena_try(void (*work)(void *context), void *context)
{
	work(context);
	return true;
}

void arena_out_of_memory(void)
{
	host_out_of_memory();
}

#else

#include <setjmp.h>
#include <stdlib.h>

static _Thread_local jmp_buf *innermost_guard;

bool arena_try(void (*work)(void *context), void *context)
{
	jmp_buf *outer = innermost_guard;
	jmp_buf guard;

	if (setjmp(guard)) {
		innermost_guard = outer;
		return false;
	}
	innermost_guard = &guard;
	work(context);
	innermost_guard = outer;
	return true;
}

void arena_out_of_memory(void)
{
	if (!innermost_guard)
		abort();
	longjmp(*innermost_guard, 1);
}

#endif
