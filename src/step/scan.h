/* One pass over a run of instances, which checks them, indexes them and digests their literals. */
#ifndef STEP_SCAN_H
#define STEP_SCAN_H

#include "base/buffer.h"
#include "step/classes.h"
#include "step/problem.h"

/* A name below this stands for itself. The others are this plus a place in the chunk's `wide_names`. */
#define SCAN_WIDE 0x80000000U

/* Something odd that is reported once, however often it occurs. */
struct oddity {
	size_t count;
	const char *first;
};

enum oddity_kind {
	ODD_EMPTY_VALUE,
	ODD_NUMBER,
	ODD_UTF8_TEXT,
	ODD_LEGACY_TEXT,
	ODD_FOREIGN_TEXT,
	/* A line end in a first attribute. That is where identifiers stand, which are used as written. */
	ODD_PARTED_IDENTIFIER,
	ODDITY_KINDS,
};

/* An instance with more values than its class allows. */
struct suspect {
	uint64_t name, offset;
	bool has_long_list; /* of coordinates, or in a typed value; else it has too many attributes */
};

struct chunk {
	struct arena *arena;
	struct text text; /* the last chunk runs to the end of the file; the others end in a ';' */
	/* Its last ';' that has a block of the file after it. Instances must end there or before. */
	const char *limit;
	size_t most_instances, most_names; /* by the census */

	/* Slices of the file's arrays. `first_ref` counts from the chunk's first. */
	uint64_t *places;
	struct digest *literals;
	uint32_t *first_ref;
	/* Slices of temporary ones. */
	uint32_t *names, *ref_names;
	uint8_t *ref_positions;

	uint32_t count, ref_count;
	uint64_t highest_name; /* of its instances */
	ARRAY(uint64_t) wide_names;
	struct class_extras extras; /* in `places`, they follow the dialect's */
	struct oddity oddities[ODDITY_KINDS];
	ARRAY(struct suspect) suspects;
	const char *data_end, *trailer_end; /* NULL unless the trailer is in this chunk */
	struct problem problem;
};

/* Stops at the chunk's end, after the trailer, or at a problem. */
void scan_chunk(struct chunk *chunk, const struct class_index *classes, const char *file_start);

static inline uint64_t scan_full_name(const struct chunk *chunk, uint32_t name)
{
	return name < SCAN_WIDE ? name : chunk->wide_names.items[name - SCAN_WIDE];
}

#endif
