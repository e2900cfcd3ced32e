/* What a number measures, and how far two such numbers may lie apart. */
#ifndef COMPARE_MEASURES_H
#define COMPARE_MEASURES_H

#include "compare/values.h"

enum measure_rule {
	MEASURE_EXACT,     /* counts and money */
	MEASURE_LENGTH,    /* a place: within `slack` */
	MEASURE_TYPED,     /* a length that is no place: within `slack`, and a thousandth of itself */
	MEASURE_SIZE,      /* a dimension of a shape: within `slack`, and a twentieth of itself */
	MEASURE_RELATIVE,  /* within single precision, or `slack` */
	MEASURE_PRECISION, /* a context's: a length, which converters may or may not scale */
	MEASURE_UNKNOWN,   /* within single precision and `slack`, since it may be a coordinate */
};

struct measure {
	enum measure_rule rule;
	double slack;            /* in SI units, where there is a unit */
	const struct unit *unit; /* or NULL */
};

/* The measures of one model. Start one with its first three fields and `.known = { .arena = arena }`. */
struct measures {
	struct arena *arena;
	const struct model *model;
	double tolerance;
	struct table known; /* from a unit instance to its index in `units` */
	ARRAY(const struct unit *) units;
};

/* Of the numbers of `type` in an attribute. */
struct measure measure_of(struct measures *measures, step_id holder, int position, enum ifc_type type);

enum comparison measure_compare(const struct measure measures[VERSIONS], const struct step_value *old,
                                const struct step_value *new);

/*
 * The unit type, such as LENGTHUNIT, of a property or quantity whose numbers measure_of() can convert. Empty
 * for any other instance.
 */
struct text measure_unit_type(struct arena *scratch, struct measures *measures, step_id holder);

#endif
