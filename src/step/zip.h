/* ifcZIP: a zip archive that holds one IFC file, and perhaps textures and the like beside it. */
#ifndef STEP_ZIP_H
#define STEP_ZIP_H

#include "base/array.h"

#include <stdint.h>

/*
 * The most that the model may inflate to. One that is larger than ZIP_SMALL may also be only ZIP_MAX_RATIO
 * times its packed size; real ones reach about ten.
 */
#define ZIP_MAX_INFLATED ((uint64_t)16 << 30)
#define ZIP_SMALL ((uint64_t)64 << 20)
#define ZIP_MAX_RATIO 200

struct zip_archive;
struct zip_entry;

/* By the first bytes. */
bool zip_recognise(struct text bytes);

/* The model's text, and what zip_repack() needs. Both live in `arena` and borrow `bytes`. */
int zip_unpack(struct text *out, const struct zip_archive **archive, struct arena *arena, struct text bytes,
               const char *path, struct error *error);

/* An archive for a model that came in none. */
const struct zip_archive *zip_new(struct arena *arena, const char *entry_name);

/*
 * The archive with `text` for its model, under the same name and date. The other entries keep their bytes.
 * If the text is as it was, so is the archive.
 */
int zip_repack(struct text *out, struct arena *arena, const struct zip_archive *archive, struct text text,
               struct error *error);

struct zip_file {
	const char *name; /* in UTF-8, with slashes between its folders */
	struct text bytes;
};

/* A new archive of any files, in their order. Spreadsheets and BCF are such archives. */
struct text zip_pack(struct arena *arena, const struct zip_file *files, size_t count);

/* The files beside the model. */

#define ZIP_MOST_VERSIONS 3

/* One name, and its entry in each of the archives that are compared. That is NULL where one lacks it. */
struct zip_versions {
	struct text name;
	const struct zip_entry *entries[ZIP_MOST_VERSIONS];
};

typedef ARRAY(struct zip_versions) zip_comparison;

/* Sorted by name, and without folders. An archive that is NULL has no files. */
zip_comparison zip_compare(struct arena *arena, const struct zip_archive *const *archives, size_t count);
/* By size and checksum, so that dates and the way of packing do not count. Either may be NULL. */
bool zip_same_content(const struct zip_entry *a, const struct zip_entry *b);
/* "2048 bytes, CRC 1c291ca3", or "absent" for NULL. */
const char *zip_describe(struct arena *arena, const struct zip_entry *entry);
/* In UTF-8, whatever the archive has. */
const char *zip_file_name(struct arena *arena, const struct zip_versions *file);
/* A copy of the archive in which each of `files` is its first version, or is gone. It borrows the entries. */
const struct zip_archive *zip_with_files(struct arena *arena, const struct zip_archive *archive,
                                         zip_comparison files);

#endif
