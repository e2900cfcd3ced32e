/*
 * A file as patches see it: cut into records at each `#12=`, with the number after every '#' taken out of
 * the text. This is part of the patch format (docs/formats.md), so it never changes and owes nothing to the
 * STEP reader. It loses nothing, whatever the bytes are.
 */
#ifndef DELTA_RECORDS_H
#define DELTA_RECORDS_H

#include "base/buffer.h"
#include "base/runtime.h"
#include "base/table.h"

#define RECORDS_MAX_SIZE ((uint64_t)16 << 30)

/* What tells one file from another. */
struct fingerprint {
	uint64_t size;
	struct digest checksum;
};

struct records {
	const char *path; /* for messages */
	struct fingerprint file;
	bool in_planes; /* UTF-16: the even bytes were put before the odd ones, which gives plain text */

	uint32_t count;         /* the first is what stands before any `#12=`, and has the name 0 */
	uint64_t *names;        /* by record */
	char *skeletons;        /* each record's text after its name, without the numbers */
	uint64_t *starts;       /* in `skeletons`; count + 1 of them */
	uint64_t *numbers;      /* one for each '#' in a skeleton; 0 if it had none */
	uint32_t *first_number; /* count + 1 of them */

	/* The first record of each name: in the array plus one, where names are dense, else in the table. */
	uint32_t *dense;
	size_t dense_count;
	struct table sparse;
};

/* Keeps nothing of `bytes`. Fails only past the limits. */
int records_read(struct records **out, struct arena *arena, struct text bytes, const char *path,
                 const struct runtime *runtime, struct error *error);

/* Gives back most of their memory. Only `path` and `file` stay valid. */
void records_release(struct records *records);

/* Undoes `in_planes`. */
struct text records_join_planes(struct arena *arena, struct text planes);

static inline struct text records_skeleton(const struct records *records, uint32_t record)
{
	return text_between(records->skeletons + records->starts[record],
	                    records->skeletons + records->starts[record + 1]);
}

static inline uint32_t records_find(const struct records *records, uint64_t name)
{
	if (name < records->dense_count)
		return records->dense[name] - 1;
	return table_get(&records->sparse, table_key(name));
}

#endif
