/* While it runs, `git merge` has a variable GITHEAD_ID for each commit. It writes MERGE_HEAD when it stops.
 */
#include "repo/merge_heads.h"

#include "base/file.h"
#include "repo/git.h"

#define VARIABLE "GITHEAD_"

static void read_merge_head(struct merge_heads *heads, struct arena *arena)
{
	struct arena *mapping = arena_new(arena);
	struct error ignored;
	struct text bytes;
	const char *path, *rest = "";

	if (git_own_path(&path, arena, "MERGE_HEAD", &ignored) == 0 &&
	    file_read(&bytes, mapping, path, &ignored) == 0)
		rest = arena_string(arena, bytes);
	arena_free(mapping);
	for (size_t length; (length = strcspn(rest, "\r\n")); rest += length + strspn(rest + length, "\r\n"))
		ARRAY_PUSH(arena, *heads, arena_string(arena, (struct text){ rest, length }));
}

struct merge_heads merge_heads_find(struct arena *arena)
{
	struct merge_heads heads = { 0 };

	for (const char *const *entry = process_environment(arena); *entry; entry++)
		if (text_starts_with(text_of(*entry), VARIABLE))
			ARRAY_PUSH(arena, heads,
			           arena_string(arena, text_between(*entry + strlen(VARIABLE),
			                                            *entry + strcspn(*entry, "="))));
	heads.is_running = heads.count > 0;
	if (!heads.is_running)
		read_merge_head(&heads, arena);
	return heads;
}
