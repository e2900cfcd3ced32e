#include "convert/measures.h"

#include "convert/declaration.h"
#include "convert/guide.h"
#include "convert/map_frame.h"
#include "convert/writing.h"
#include "step/rewrite.h"

#include <math.h>

/* As a share: what 15 digits lose, in the number and in the unit's size. */
#define TERM_ERROR 1e-14
#define SAME_SCALE 1e-6
#define SAME_OFFSET 1e-3 /* kelvins */

bool measures_same_unit(const struct unit *a, const struct unit *b)
{
	return fabs(a->scale / b->scale - 1) < SAME_SCALE && fabs(a->offset - b->offset) < SAME_OFFSET;
}

static bool changes(const struct unit_change *change, enum ifc_type type)
{
	return change->owners[type] && !measures_same_unit(&change->from[type], &change->to[type]);
}

static const char *symbol_of(const struct unit *unit)
{
	return *unit->symbol ? unit->symbol : "SI";
}

const char *measures_describe(struct arena *arena, const struct unit_change *change)
{
	struct buffer out = { .arena = arena };
	struct table said = { .arena = arena };

	for (uint32_t type = 0; type < IFC_TYPE_COUNT; type++) {
		if (!changes(change, type))
			continue;
		const char *words = arena_format(arena, "%s to %s", symbol_of(&change->from[type]),
		                                 symbol_of(&change->to[type]));

		if (table_intern(&said, digest_of_text(text_of(words)), type) == type)
			buffer_format(&out, "%s%s", out.length ? ", " : "", words);
	}
	return buffer_string(&out);
}

struct visitor {
	void (*visit)(void *context, struct step_value *number, enum ifc_type type);
	void *context;
	enum ifc_type parameters; /* what an IfcParameterValue measures in this instance */
};

static void visit_value(const struct visitor *visitor, struct step_value *value, enum ifc_type type)
{
	if (value->kind == STEP_TYPED)
		type = schema_find_type(step_word(value));
	if (type == Type_IfcParameterValue)
		type = visitor->parameters;
	if ((value->kind == STEP_REAL || value->kind == STEP_INTEGER) && isfinite(value->number))
		visitor->visit(visitor->context, value, type);
	for (uint32_t i = 0; i < value->count; i++)
		visit_value(visitor, &value->items[i], type);
}

static bool refers_to_unit(const struct model *model, step_id id)
{
	struct step_ids refs = step_refs(model->file, id);

	ARRAY_EACH (ref, refs)
		if (model_is(model, *ref, IfcNamedUnit) || model_is(model, *ref, IfcDerivedUnit))
			return true;
	return false;
}

static bool names_own_unit(const struct model *model, step_id id)
{
	step_id enumeration = model_ref(model, id, Attr_EnumerationReference);

	return refers_to_unit(model, id) || (enumeration != NONE && refers_to_unit(model, enumeration));
}

/* A conic's parameter is an angle, and a plane's and a polynomial's are lengths. A line's is a multiple of
 * its vector. */
static enum ifc_type parameter_type(const struct model *model, step_id id)
{
	if (model_is(model, model_ref(model, id, Attr_BasisCurve), IfcConic) ||
	    model_is(model, model_ref(model, id, Attr_Directrix), IfcConic) ||
	    model_is(model, model_ref(model, id, Attr_ParentCurve), IfcConic))
		return Type_IfcPlaneAngleMeasure;
	if (model_is(model, model_ref(model, id, Attr_BasisCurve), IfcPolynomialCurve) ||
	    model_is(model, model_ref(model, id, Attr_ParentCurve), IfcPolynomialCurve))
		return Type_IfcLengthMeasure;
	return model_is(model, model_ref(model, id, Attr_BasisSurface), IfcPlane) ? Type_IfcLengthMeasure
	                                                                          : IFC_NO_TYPE;
}

void measures_visit(const struct model *model, step_id id, struct step_value *values,
                    void (*visit)(void *context, struct step_value *number, enum ifc_type type),
                    void *context)
{
	struct schema_attributes attributes = schema_attributes(model->family, model_class(model, id));
	struct visitor visitor = { visit, context, parameter_type(model, id) };

	if (names_own_unit(model, id))
		return;
	for (uint32_t i = 0; i < values->count && i < attributes.count; i++)
		visit_value(&visitor, &values->items[i],
		            attributes.items[i].name == Attr_Precision ? Type_IfcLengthMeasure
		                                                       : attributes.items[i].type);
}

struct converter {
	const struct model *model;
	const struct unit_change *change;
	bool changes[IFC_TYPE_COUNT];
	struct declaration declaration;
	const struct guide *guide; /* or NULL */
};

/* One instance on its way, on one thread. */
struct converting {
	const struct converter *converter;
	number_list counterparts; /* from the guide */
	size_t seen;              /* so many measures of the instance have been visited */
	bool changed;
};

/*
 * Rounds away the error of a conversion, so that a length comes back from feet and 32 °F is zero. Without an
 * offset `b`, which is never exact, a number that is not round in 13 digits keeps all of them.
 */
static double rounded_sum(double a, double b)
{
	double size = fmax(fabs(a), fabs(b)), factor = 1;

	if (size < 1e-9 || size >= 1e12)
		return a + b;
	while (size * factor < 1e12)
		factor *= 10;
	double rounded = round((a + b) * factor) / factor + 0.0;

	return b != 0 || fabs(a + b - rounded) <= TERM_ERROR * size ? rounded : a + b;
}

static void convert_number(void *context, struct step_value *number, enum ifc_type type)
{
	struct converting *converting = context;
	const struct converter *converter = converting->converter;
	const struct unit *from = &converter->change->from[type], *to = &converter->change->to[type];
	size_t index = converting->seen;

	converting->seen += schema_unit_type(type) != NULL;
	if (!converter->changes[type])
		return;
	double scaled = number->number * (from->scale / to->scale),
	       shift = (from->offset - to->offset) / to->scale;

	*number = made_real(rounded_sum(scaled, shift));
	if (converter->guide)
		guide_find(&number->number, converter->guide, scaled + shift,
		           index < converting->counterparts.count ? &converting->counterparts.items[index]
		                                                  : NULL);
	converting->changed = true;
}

/* The schema has its coefficients as plain reals. With a length for a parameter, each is in length^(1 -
 * degree). */
static void rescale_polynomial(struct step_value *values, const struct unit_change *change)
{
	double ratio = change->from[Type_IfcLengthMeasure].scale / change->to[Type_IfcLengthMeasure].scale;

	for (uint32_t i = 0; i < values->count; i++) {
		struct step_value *terms = &values->items[i];
		double factor = ratio;

		for (uint32_t degree = 0; degree < terms->count; degree++) {
			struct step_value *term = &terms->items[degree];

			if ((term->kind == STEP_REAL || term->kind == STEP_INTEGER) && isfinite(term->number))
				*term = made_real(term->number * factor);
			factor /= ratio;
		}
	}
}

static bool respell(struct buffer *out, struct arena *scratch, step_id id, void *context)
{
	const struct converter *converter = context;
	const struct model *model = converter->model;
	struct converting converting = { converter };

	if (id == converter->declaration.holder) {
		buffer_add(out, converter->declaration.text);
		return true;
	}
	arena_clear(scratch);
	struct step_value values = step_decode(scratch, model->file, id);

	if (converter->guide)
		converting.counterparts = guide_numbers(scratch, converter->guide, id);
	if (!model_is(model, id, IfcMapConversion))
		measures_visit(model, id, &values, convert_number, &converting);
	else if ((converting.changed = converter->changes[Type_IfcLengthMeasure]))
		map_frame_rescale(&values, scratch, model, id,
		                  converter->change->to[Type_IfcLengthMeasure].scale);
	if (model_is(model, id, IfcPolynomialCurve) && converter->changes[Type_IfcLengthMeasure]) {
		rescale_polynomial(&values, converter->change);
		converting.changed = true;
	}
	if (converting.changed)
		write_changed(out, model->file, id, &values);
	return converting.changed;
}

/* Without the schema a number's unit cannot be told, and among surplus values not even its attribute. */
static int check_classes(const struct converter *converter, struct error *error)
{
	const struct model *model = converter->model;
	const struct step_file *file = model->file;

	for (step_id id = 0; converter->changes[Type_IfcLengthMeasure] && id < file->count; id++) {
		bool is_known = schema_has(model->family, model_class(model, id));
		double number;

		if ((!is_known || step_is_overfull(file, id)) && step_numbers(&number, 1, file, id))
			return error_set(
			        error,
			        "%s:%zu: %s %s, so its lengths cannot be converted from %s to %s; export the "
			        "models in the same units",
			        file->path, step_line(file, step_offset(file, id)),
			        model_class_name(model, id),
			        is_known ? "has more values than its class allows" : "is not in the schema",
			        converter->change->from[Type_IfcLengthMeasure].symbol,
			        converter->change->to[Type_IfcLengthMeasure].symbol);
	}
	return 0;
}

static int write_converted(const struct model **out, struct arena *arena, struct converter *converter,
                           const struct model *version, struct error *error)
{
	const struct model *model = converter->model;
	struct model *converted;

	if (check_classes(converter, error) < 0)
		return -1;
	struct arena *scratch = arena_new(arena);

	converter->guide = version ? guide_new(scratch, model, version) : NULL;
	converter->declaration =
	        declaration_change(scratch, model, converter->changes, converter->change->owners);
	struct text text = rewrite_to_text(arena, &(struct rewrite){ .file = model->file,
	                                                             .runtime = model->runtime,
	                                                             .kept = converter->declaration.kept,
	                                                             .respell = respell,
	                                                             .context = converter });

	arena_free(scratch);
	if (model_reread(&converted, arena, text, model->file->path, model, error) < 0)
		return -1;
	converted->lifted_from = model->lifted_from;
	*out = converted;
	return 0;
}

int measures_convert(const struct model **out, struct arena *arena, const struct model *model,
                     const struct unit_change *change, const struct model *version, struct error *error)
{
	struct converter converter = { model, change };
	struct units units = { change->to[Type_IfcLengthMeasure].scale,
		               change->to[Type_IfcPlaneAngleMeasure].scale,
		               ARENA_ARRAY(arena, struct unit, IFC_TYPE_COUNT) };
	bool any = false;

	for (int type = 0; type < IFC_TYPE_COUNT; type++)
		any |= converter.changes[type] = changes(change, type);
	if (any && write_converted(&model, arena, &converter, version, error) < 0)
		return -1;
	for (int type = 0; type < IFC_TYPE_COUNT; type++) {
		units.by_type[type] = change->to[type];
		units.by_type[type].declaration = model->units.by_type[type].declaration;
	}
	*out = model_in_units(arena, model, units);
	return 0;
}
