/* The Makefile defines the two folders and the sanitizers for this file alone. */
#include "support/support.h"

#include <stdlib.h>
#include <sys/stat.h>

const char *source_path(const char *name)
{
	return formatted("%s/%s", SOURCE_FOLDER, name);
}

const char *build_path(const char *name)
{
	return formatted("%s/%s", BUILD_FOLDER, name);
}

const char *corpus_path(const char *name)
{
	const char *chosen = getenv("GIT_IFC_CORPUS");
	const char *folder = chosen ? chosen : source_path("../shared/corpus");
	struct stat status;

	if (stat(folder, &status) != 0)
		skip_because("no corpus of real models; GIT_IFC_CORPUS names its folder");
	return formatted("%s/%s", folder, name);
}

bool is_sanitized(void)
{
	return SANITIZE[0] != '\0';
}
