/* An instance's values, decoded on demand. The reader has checked the text, so this cannot fail. */
#ifndef STEP_VALUE_H
#define STEP_VALUE_H

#include "base/buffer.h"
#include "step/file.h"

/* The reader refuses deeper lists, so code may recurse over values. */
#define STEP_MAX_NESTING 64

enum step_kind {
	STEP_UNSET,   /* $, or left empty */
	STEP_DERIVED, /* * */
	STEP_INTEGER,
	STEP_REAL, /* also nan. and inf. */
	STEP_STRING,
	STEP_ENUM,
	STEP_BINARY,
	STEP_REF,
	STEP_LIST,
	STEP_TYPED, /* IFCLABEL('a'), or one part of a complex instance */
};

struct step_value {
	enum step_kind kind : 8;
	bool is_complex;    /* the list of a complex instance's parts, which has no commas */
	uint32_t count;     /* of `items`; 0 for other kinds */
	struct text source; /* as written, without the space around it */
	union {
		double number;
		step_id ref;
		struct step_value *items; /* of a list, or between a typed value's parentheses */
	};
};

/* The attributes as one list, whose source runs from parenthesis to parenthesis. */
struct step_value step_decode(struct arena *arena, const struct step_file *file, step_id id);
/* One attribute, without decoding the others. Unset if the instance has no such position. */
struct step_value step_attribute(struct arena *arena, const struct step_file *file, step_id id, int position);
/* The first numbers of an instance, such as a point's coordinates. Returns how many it stored. */
size_t step_numbers(double *out, size_t most, const struct step_file *file, step_id id);

/* IFCLABEL for IFCLABEL('a'), T for .T.; in the case that the file has. */
struct text step_word(const struct step_value *value);
/* The value inside any type names. */
const struct step_value *step_untyped(const struct step_value *value);
/* A string's characters in UTF-8, also inside a type name. NULL for any other value. */
const char *step_string(struct arena *arena, const struct step_value *value);
/* Of a value that is no reference, list or typed value: equal however the value is spelled. */
struct digest step_scalar_digest(const struct step_value *value);

#endif
