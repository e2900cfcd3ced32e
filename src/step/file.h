/* An ISO 10303-21 file: its bytes as they are, and a flat index of its instances. */
#ifndef STEP_FILE_H
#define STEP_FILE_H

#include "base/runtime.h"
#include "base/table.h"

/* An instance's index in file order, or NONE. Its name (#12) is only in the text. */
typedef uint32_t step_id;

struct step_ids {
	const step_id *items;
	size_t count;
};

/* Attributes from this position on share it in `ref_positions`, and no mask covers them. */
#define STEP_LAST_POSITION 63

/* Of different classes in one file, the dialect's included. */
#define STEP_MAX_CLASSES 0x10000
/* Of instances and references together. */
#define STEP_MAX_NAMES 0x7FFFFFFFU

/* A point or a direction with more is damaged. */
#define STEP_MOST_COORDINATES 3

/* The masks have a bit for each attribute position. */
struct step_class {
	const char *name;    /* upper case; a complex instance's is its parts' names with spaces between */
	uint64_t sets;       /* lists whose order and repeats mean nothing */
	uint64_t ignored;    /* attributes that are no part of the content */
	uint64_t uncounted;  /* lists of references whose length is no part of the literal */
	uint8_t most_values; /* the number of its attributes, or 0 if that is not known */
	/* For points and their like: how many lists enclose a coordinate, counting the attributes as one. */
	uint8_t coordinate_depth;
};

/*
 * What the reader needs to know of a schema. The classes listed keep their index in every file; a NULL name
 * leaves an index unused. Others that a file holds get the indices after them, in order of first use.
 */
struct step_dialect {
	const struct step_class *classes;
	uint32_t class_count;
};

struct step_options {
	const struct runtime *runtime;
	/* Called once, with the first name in FILE_SCHEMA. NULL for no schema. */
	struct step_dialect (*dialect)(struct arena *arena, struct text schema, void *context);
	void *context;
	size_t chunk_size; /* the bytes that a thread scans at a time; 0 but in tests */
	/* For a text that was made from this file's: it is decoded already, and will be stored alike. */
	const struct step_file *like;
	/* Called for a header that names no schema. It may be NULL, or return NULL. */
	const char *(*guess_schema)(struct arena *arena, struct text text);
};

enum step_encoding { STEP_BYTES, STEP_UTF16_LE, STEP_UTF16_BE };

struct step_repeat {
	step_id of;
	struct text source;
};

/*
 * step_read() fills this in, and nothing changes it afterwards, so threads may share it. It holds no values:
 * they are decoded from the text on demand, and output copies the text, so what nobody edited keeps its
 * bytes.
 */
struct step_file {
	/* The path is only for messages. It may be a description, such as "the result". */
	const char *path;
	/* These are the bytes as they were given. The caller keeps them alive as long as the file. */
	struct text stored;
	/*
	 * This is `stored` once it is unzipped, turned into UTF-8 from UTF-16 or a named code page, and
	 * mended as step/mend.h says. All offsets count in it.
	 */
	struct text text;
	/* These say how step_encode() gets back from a text to bytes. The pointers may be NULL. */
	enum step_encoding encoding;
	const struct step_code_page *code_page;
	const struct zip_archive *archive;
	/* Whether any string of the text has bytes outside ASCII that are UTF-8, and any has others. */
	bool has_utf8, has_legacy;
	/* This is the user's file, if the text is a converted copy of it. Messages give the lines of that. */
	const struct step_file *original;
	/* New lines are to end in this, which is the first line end in the data. */
	const char *newline;
	/* This is the first name in FILE_SCHEMA, without its quotes. Unless it is empty, it lies in `text`.
	 */
	struct text schema;
	/* The instances lie between the end of the first "DATA;" and the start of the last "ENDSEC". */
	size_t data_start, data_end;

	/* This is indexed by class: first come the dialect's, then the others that the file holds. */
	const struct step_class *classes;
	uint32_t class_count;

	/* The next three arrays are indexed by step_id. An instance that is repeated counts once. */
	uint32_t count;
	/* A place is the offset of the instance's '#' shifted left by 16, with its class in the low bits. */
	uint64_t *places;
	/*
	 * A literal is the digest of the instance's class name and its own values: numbers by value, strings
	 * decoded, sets without order or repeats, ignored attributes left out. A reference counts as a mere
	 * placeholder, so a set of references counts the same whatever its size.
	 */
	struct digest *literals;
	/* The references of `id` are those from `first_ref[id]` up to `first_ref[id + 1]`. */
	uint32_t *first_ref;

	/*
	 * These two are indexed by reference, in the order of the text, and include those in ignored
	 * attributes. They give its target, or NONE if no instance has the name, and the position of the
	 * attribute that holds it. So the graph can be walked without reading the text.
	 */
	step_id *refs;
	uint8_t *ref_positions;

	/* No instance and no reference has a higher name, so any name above this one is free. */
	uint64_t highest_name;
	/* This many of the `refs` are NONE. */
	size_t dangling_count;
	/* This is the index behind step_find() and step_name_taken(). */
	struct step_names *names;

	/*
	 * These are the later copies of instances that stand in the file twice, word for word, in file order.
	 * Whoever rewrites an instance must drop its copies, which would contradict it.
	 */
	struct step_repeat *repeats;
	size_t repeat_count;
	/* These have more values than their class allows, so what they mean is unknown. In file order. */
	struct step_ids overfull;
};

/* The file lives in `arena` and borrows `bytes`. Oddities go to the runtime as warnings. */
int step_read(struct step_file **out, struct arena *arena, struct text bytes, const char *path,
              const struct step_options *options, struct error *error);

/* The bytes to store for `text`, in the encoding and the archive that `like` came in; perhaps `text`. */
int step_encode(struct text *out, struct arena *arena, const struct step_file *like, struct text text,
                struct error *error);

uint64_t step_name(const struct step_file *file, step_id id);
step_id step_find(const struct step_file *file, uint64_t name);
/* Whether an instance has the name, or a reference to nothing uses it. */
bool step_name_taken(const struct step_file *file, uint64_t name);
/* From 1, in the user's file. It counts from the start, so it is for messages only. */
size_t step_line(const struct step_file *file, size_t offset);
/* From the '#' to the ';', both included. */
struct text step_source(const struct step_file *file, step_id id);

static inline uint32_t step_class_of(const struct step_file *file, step_id id)
{
	return (uint32_t)(file->places[id] & 0xFFFF);
}

static inline size_t step_offset(const struct step_file *file, step_id id)
{
	return (size_t)(file->places[id] >> 16);
}

static inline struct step_ids step_refs(const struct step_file *file, step_id id)
{
	return (struct step_ids){ file->refs + file->first_ref[id],
		                  file->first_ref[id + 1] - file->first_ref[id] };
}

bool step_ids_have(struct step_ids sorted, step_id id);

static inline bool step_is_overfull(const struct step_file *file, step_id id)
{
	return file->overfull.count && step_ids_have(file->overfull, id);
}

/* The references in one attribute, without reading the text. None if `position` is negative. */
struct step_ids step_refs_at(const struct step_file *file, step_id id, int position);

#endif
