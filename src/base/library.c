#include "base/library.h"

#ifdef _WIN32

#include <windows.h>

void *library_load(struct arena *arena, const char *name, const char *version, struct error *error)
{
	const char *file = arena_format(arena, "lib%s-%s.dll", name, version);
	/* Not from the working directory, which is a repository's content. */
	HMODULE library = LoadLibraryExA(file, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);

	if (!library)
		error_set(error, "cannot load %s: Windows error %lu", file, GetLastError());
	return library;
}

library_function *library_find(void *library, const char *name)
{
	return (library_function *)GetProcAddress(library, name);
}

#else

#include <dlfcn.h>

#ifdef __APPLE__
#define FILE_NAME "lib%s.%s.dylib"
#else
#define FILE_NAME "lib%s.so.%s"
#endif

void *library_load(struct arena *arena, const char *name, const char *version, struct error *error)
{
	void *library = dlopen(arena_format(arena, FILE_NAME, name, version), RTLD_LAZY | RTLD_LOCAL);

	if (!library)
		error_set(error, "cannot load %s", dlerror());
	return library;
}

library_function *library_find(void *library, const char *name)
{
	return (library_function *)dlsym(library, name);
}

#endif
