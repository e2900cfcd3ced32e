/* Writes values as people would say them, for the diff, the merge's conflicts and the listing. */
#ifndef DESCRIBE_WORDS_H
#define DESCRIBE_WORDS_H

#include "compare/measures.h"
#include "describe/number.h"
#include "geometry/geometry.h"
#include "model/facets.h"

/* A longer list is only counted. */
#define WORDS_MOST_MEMBERS 24

/* What is said of a set without members, or of a property without a value. */
#define WORDS_EMPTY "empty"

/* One thread at a time. */
struct words {
	const struct view *view;
	const struct model *model;
	struct measures measures;
	struct geometry *geometry;
	/*
	 * Each member of a large relationship asks for it, so it is decoded once. The table indexes
	 * `large`.
	 */
	struct table large_by_instance;
	ARRAY(struct step_value) large;

	/* The caller's to set. */
	struct buffer *out;
	struct arena *scratch;
	bool with_guids; /* after the objects that are referred to */
	bool with_types; /* of values, where the type is not the usual one */
	bool brief;      /* of a material layer, a property and the like, only the main values */
	int extra_places;

	bool incomplete;         /* set when something was left out; the caller's to clear */
	const struct unit *unit; /* of the number last written, or NULL */
	unsigned depth, visits;
};

/* Where a value stands, which tells what its numbers measure. */
struct place {
	step_id holder;
	int position;
};

static inline enum ifc_attribute place_attribute(const struct model *model, struct place place)
{
	const struct schema_attribute *attribute = model_attribute(model, place.holder, place.position);

	return attribute ? attribute->name : IFC_NO_ATTRIBUTE;
}

static inline bool value_is_number(const struct step_value *value)
{
	return value->kind == STEP_INTEGER || value->kind == STEP_REAL;
}

/* How numbers are rounded so that noise does not show. */
struct precision {
	int places;      /* at most, after the point */
	int significant; /* at most, but the digits before the point all stay; 0 for no limit */
	const struct unit *unit;
	int least; /* significant digits that a small number gets in spite of `places`; 0 for none */
};

struct precision precision_of(struct measures *measures, struct place place, enum ifc_type type);
struct decimal precision_round(struct precision precision, double number);

/* `geometry` may be NULL, for one of its own. */
struct words *words_new(struct arena *arena, const struct view *view, struct geometry *geometry,
                        double tolerance);

static inline void words_add(struct words *words, const char *string)
{
	buffer_add_string(words->out, string);
}

/* In quotes, with a backslash before any quote or backslash in it. */
void words_quote(struct buffer *out, const char *string);
/* IfcWall "North". `name` may be NULL. */
void words_named(struct buffer *out, const char *class, const char *name);
/* What people call an instance, or NULL. */
const char *words_name_of(struct arena *arena, const struct model *model, step_id id);
/* Its name in quotes, or "unnamed". In the scratch arena. */
const char *words_quoted_name(struct words *words, step_id id);
void words_title(struct words *words, step_id id);
/* "Depth", "thickness", "attribute 3". */
void words_attribute_name(struct words *words, struct place place);
/* Whether the attribute is what its holder is there to say, such as a property's value. */
bool words_is_main(const struct model *model, struct place place);

void words_value(struct words *words, const struct step_value *value, struct place place);
/* Its content, even if it is a node. `skipped` is an attribute to leave out, or IFC_NO_ATTRIBUTE. */
void words_instance(struct words *words, step_id id, enum ifc_attribute skipped);

/* Those that it sets, but for its name and `skipped`. Returns whether there is any. */
bool words_attributes(struct words *words, step_id id, enum ifc_attribute skipped);

/* The order in which the kinds are told. */
int words_facet_rank(enum facet_kind kind);
void words_facet_name(struct words *words, const struct facet *facet);
void words_facet_value(struct words *words, const struct facet *facet, const struct facet_value *value);
/* All its distinct values. */
void words_facet(struct words *words, const struct facet *facet);

/* Sorts the strings, and writes each distinct one. */
void words_sorted(struct words *words, const char **strings, size_t count, const char *separator);

/* Geometry, from metres and radians. Only words_length_unit() writes the unit. */
void words_length(struct words *words, double metres);
void words_vector(struct words *words, struct vec metres);
void words_direction(struct words *words, struct vec direction);
void words_length_unit(struct words *words);
void words_angle(struct words *words, double radians);

/* From a node's frame to that of view_placed_on(). False unless local placements lead there. */
bool words_relative_frame(struct transform *out, struct words *words, uint32_t node);
void words_placement(struct words *words, uint32_t node);
/* Of a representation or a representation map, without meshing it. */
void words_shape(struct words *words, step_id id);

enum look_kind { LOOK_STYLE, LOOK_LAYER, LOOK_KINDS };

/* The styles and layers of a representation and its items, but not those of single faces. */
struct looks {
	ARRAY(step_id) of[LOOK_KINDS];
};

struct looks looks_of(struct arena *arena, const struct model *model, step_id id);
void words_looks(struct words *words, const struct looks *looks, enum look_kind kind);

#endif
