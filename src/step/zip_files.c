/* The files that an ifcZIP has beside its model. They are compared and passed on without being unpacked. */
#include "base/buffer.h"
#include "base/table.h"
#include "step/unicode.h"
#include "step/zip_format.h"

static int by_name(const void *a, const void *b)
{
	struct text first = ((const struct zip_versions *)a)->name,
	            second = ((const struct zip_versions *)b)->name;
	int order = memcmp(first.start, second.start,
	                   first.length < second.length ? first.length : second.length);

	return order ? order : ORDER(first.length, second.length);
}

zip_comparison zip_compare(struct arena *arena, const struct zip_archive *const *archives, size_t count)
{
	struct table places = { .arena = arena };
	zip_comparison files = { 0 };

	for (size_t i = 0; i < count; i++) {
		if (!archives[i])
			continue;
		ARRAY_EACH (entry, archives[i]->entries) {
			if (entry == archives[i]->model || text_ends_with(entry->name, "/"))
				continue;
			uint32_t place =
			        table_intern(&places, digest_of_text(entry->name), (uint32_t)files.count);

			if (place == files.count)
				ARRAY_PUSH(arena, files, (struct zip_versions){ entry->name });
			files.items[place].entries[i] = entry;
		}
	}
	ARRAY_SORT(files, by_name);
	return files;
}

bool zip_same_content(const struct zip_entry *a, const struct zip_entry *b)
{
	return a && b ? a->size == b->size && a->crc == b->crc : a == b;
}

const char *zip_describe(struct arena *arena, const struct zip_entry *entry)
{
	if (!entry)
		return "absent";
	return arena_format(arena, "%llu byte%s, CRC %08x", (unsigned long long)entry->size,
	                    entry->size == 1 ? "" : "s", (unsigned)entry->crc);
}

const char *zip_file_name(struct arena *arena, const struct zip_versions *file)
{
	char *name = arena_alloc(arena, file->name.length + 1, 3), *end = name;

	for (struct text rest = file->name; rest.length;)
		end = unicode_put_utf8(end, unicode_take(&rest));
	return name;
}

const struct zip_archive *zip_with_files(struct arena *arena, const struct zip_archive *archive,
                                         zip_comparison files)
{
	if (files.count == 0)
		return archive;
	struct zip_archive *copy = ARENA_NEW(arena, struct zip_archive);
	struct table replaced = { .arena = arena };
	size_t model = 0;

	ARRAY_EACH (file, files)
		table_set(&replaced, digest_of_text(file->name), 0);
	ARRAY_EACH (entry, archive->entries) {
		if (entry == archive->model)
			model = copy->entries.count;
		if (entry == archive->model || table_get(&replaced, digest_of_text(entry->name)) == NONE)
			ARRAY_PUSH(arena, copy->entries, *entry);
	}
	ARRAY_EACH (file, files)
		if (file->entries[0])
			ARRAY_PUSH(arena, copy->entries, *file->entries[0]);
	copy->model = &copy->entries.items[model];
	copy->comment = archive->comment;
	return copy;
}
