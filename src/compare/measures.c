#include "compare/measures.h"

#include <float.h>
#include <math.h>

/* Of a unit vector's components and of angles in radians: 0.1 mm at a distance of 100 m. */
#define DIRECTION_SLACK 1e-6
/* What arithmetic in double precision leaves of a zero, in any number and in those that geometry yields. */
#define ZERO_SLACK 1e-15
#define COMPUTED_ZERO_SLACK 1e-11
/* The share of itself by which a typed length, and a dimension of a shape, may differ. */
#define TYPED_SHARE 1e-3
#define SIZE_SHARE 0.05
/* In metres: what single precision leaves of a length that should be zero. */
#define ZERO_LENGTH_SLACK 1e-7
/* The relative error of converting to SI units. */
#define CONVERSION_ERROR 1e-14

static bool same_unit(const struct unit *a, const struct unit *b)
{
	return a->scale == b->scale && a->offset == b->offset;
}

bool compare_by_digests(const struct model *old, const struct model *new)
{
	if (old->family != new->family)
		return false;
	for (size_t type = 0; type < IFC_TYPE_COUNT; type++)
		if (!same_unit(&old->units.by_type[type], &new->units.by_type[type]))
			return false;
	return true;
}

static const struct unit *read_unit(struct measures *measures, step_id id)
{
	uint32_t index = table_intern(&measures->known, table_key(id), (uint32_t)measures->units.count);

	if (index == measures->units.count) {
		struct unit *unit = ARENA_NEW(measures->arena, struct unit);

		*unit = units_read(measures->arena, measures->model, id);
		ARRAY_PUSH(measures->arena, measures->units, unit);
	}
	return measures->units.items[index];
}

/* The unit that an instance names for its own numbers, or NONE. */
static step_id own_unit(const struct model *model, step_id holder, enum ifc_attribute attribute)
{
	switch (attribute) {
	case Attr_DefiningValues:
		return model_ref(model, holder, Attr_DefiningUnit);
	case Attr_DefinedValues:
		return model_ref(model, holder, Attr_DefinedUnit);
	case Attr_ValueComponent:
		return model_ref(model, holder, Attr_UnitComponent);
	case Attr_Eastings:
	case Attr_Northings:
	case Attr_OrthogonalHeight:
		return model_ref(model, model_ref(model, holder, Attr_TargetCRS), Attr_MapUnit);
	default:
		if (model_is(model, holder, IfcPropertyEnumeratedValue))
			holder = model_ref(model, holder, Attr_EnumerationReference);
		return model_ref(model, holder, Attr_Unit);
	}
}

static bool is_unit_type(const char *unit_type, const char *name)
{
	return unit_type && strcmp(unit_type, name) == 0;
}

/* A conversion factor and a line's magnitude multiply other numbers, and with them any slack. */
static bool is_factor(enum ifc_attribute attribute)
{
	return attribute == Attr_ValueComponent || attribute == Attr_Magnitude;
}

static double relative_slack(enum ifc_attribute attribute, enum ifc_type type)
{
	const char *unit_type = schema_unit_type(type);

	if (is_factor(attribute))
		return 0;
	if (attribute == Attr_DirectionRatios || is_unit_type(unit_type, "PLANEANGLEUNIT"))
		return DIRECTION_SLACK;
	if (type == Type_IfcParameterValue || is_unit_type(unit_type, "AREAUNIT") ||
	    is_unit_type(unit_type, "VOLUMEUNIT"))
		return COMPUTED_ZERO_SLACK;
	return ZERO_SLACK;
}

static bool is_geometry(const struct model *model, step_id holder)
{
	static const enum ifc_class classes[] = {
		IfcRepresentationItem,        IfcProfileDef,
		IfcVirtualGridIntersection,   IfcCoordinateOperation,
		IfcConnectionGeometry,        IfcMaterialLayerSetUsage,
		IfcAlignmentParameterSegment, IfcSpatialStructureElement,
	};

	for (size_t i = 0; i < COUNT_OF(classes); i++)
		if (model_is(model, holder, classes[i]))
			return true;
	return false;
}

/* A sheet that goes from 0.6 to 1.0 mm has changed, although nothing in it has moved by half a millimetre. */
static struct measure length_of(const struct measures *measures, step_id holder, enum ifc_type type,
                                const struct unit *unit)
{
	if (is_geometry(measures->model, holder))
		return (struct measure){ type == Type_IfcPositiveLengthMeasure ? MEASURE_SIZE
			                                                       : MEASURE_LENGTH,
			                 measures->tolerance, unit };
	/* A quantity is worked out from places, so a wide tolerance for those covers it too. */
	bool is_derived = model_is(measures->model, holder, IfcPhysicalQuantity);

	return (struct measure){ MEASURE_TYPED,
		                 is_derived ? measures->tolerance
		                            : fmin(measures->tolerance, DEFAULT_TOLERANCE),
		                 unit };
}

struct measure measure_of(struct measures *measures, step_id holder, int position, enum ifc_type type)
{
	const struct model *model = measures->model;
	const struct schema_attribute *attribute = model_attribute(model, holder, position);

	if (!attribute && type == IFC_NO_TYPE)
		return (struct measure){ MEASURE_UNKNOWN, measures->tolerance / fmax(model->units.length, 1),
			                 NULL };
	if (type == Type_IfcCountMeasure || type == Type_IfcMonetaryMeasure || type == Type_IfcInteger ||
	    type == Type_IfcCompoundPlaneAngleMeasure)
		return (struct measure){ MEASURE_EXACT, 0, NULL };

	enum ifc_attribute name = attribute ? attribute->name : IFC_NO_ATTRIBUTE;

	if (name == Attr_Precision)
		return (struct measure){ MEASURE_PRECISION, 0, &model->units.by_type[Type_IfcLengthMeasure] };

	const char *unit_type = schema_unit_type(type);
	step_id own = own_unit(model, holder, name);
	const struct unit *unit = unit_type ? &model->units.by_type[type] : NULL;

	if (own != NONE)
		unit = read_unit(measures, own);
	if (!is_unit_type(unit_type, "LENGTHUNIT") || is_factor(name))
		return (struct measure){ MEASURE_RELATIVE, relative_slack(name, type), unit };
	/* Exporters write map coordinates in metres without saying so. */
	if (own == NONE && model_is(model, holder, IfcMapConversion))
		return (struct measure){ MEASURE_LENGTH, measures->tolerance * fmin(unit->scale, 1), unit };
	return length_of(measures, holder, type, unit);
}

static double in_si_units(const struct measure *measure, double number)
{
	return measure->unit ? number * measure->unit->scale + measure->unit->offset : number;
}

static double allowance(const struct measure *measure, double size)
{
	switch (measure->rule) {
	case MEASURE_LENGTH:
		return measure->slack;
	case MEASURE_TYPED:
		return fmin(fmax(size * TYPED_SHARE, ZERO_LENGTH_SLACK), measure->slack);
	case MEASURE_SIZE:
		return fmin(fmax(size * SIZE_SHARE, ZERO_LENGTH_SLACK), measure->slack);
	case MEASURE_RELATIVE:
	case MEASURE_PRECISION:
		return fmax(size * FLT_EPSILON, measure->slack);
	case MEASURE_UNKNOWN:
		return fmax(fmin(size * FLT_EPSILON, measure->slack), ZERO_SLACK);
	default:
		return 0;
	}
}

enum comparison measure_compare(const struct measure measures[VERSIONS], const struct step_value *old,
                                const struct step_value *new)
{
	const struct unit *old_unit = measures[OLD].unit, *new_unit = measures[NEW].unit;
	bool converted = old_unit && new_unit ? !same_unit(old_unit, new_unit) : old_unit != new_unit;
	bool whole = old->kind == STEP_INTEGER && new->kind == STEP_INTEGER && !old_unit && !new_unit;

	if (whole || !isfinite(old->number) || !isfinite(new->number))
		return digest_equal(step_scalar_digest(old), step_scalar_digest(new)) ? COMPARE_SAME
		                                                                      : COMPARE_DIFFERENT;
	if ((!converted || measures[OLD].rule == MEASURE_PRECISION) && old->number == new->number)
		return COMPARE_SAME;

	double a = in_si_units(&measures[OLD], old->number), b = in_si_units(&measures[NEW], new->number);
	double size = fmax(fabs(a), fabs(b)), gap = fabs(a - b);

	if (converted && gap <= size * CONVERSION_ERROR)
		return COMPARE_SAME;

	double allowed = fmin(allowance(&measures[OLD], size), allowance(&measures[NEW], size));

	return allowed > 0 && gap <= allowed ? COMPARE_CLOSE : COMPARE_DIFFERENT;
}

static enum ifc_type type_of_numbers(const struct model *model, step_id holder, int position,
                                     const struct step_value *value)
{
	const struct schema_attribute *attribute = model_attribute(model, holder, position);

	if (value->kind == STEP_LIST && value->count)
		value = value->items;
	if (value->kind == STEP_TYPED)
		return schema_find_type(step_word(value));
	return attribute && (value->kind == STEP_REAL || value->kind == STEP_INTEGER) ? attribute->type
	                                                                              : IFC_NO_TYPE;
}

struct text measure_unit_type(struct arena *scratch, struct measures *measures, step_id holder)
{
	const struct model *model = measures->model;
	struct step_value values = step_decode(scratch, model->file, holder);
	step_id own = model_ref(model, holder, Attr_Unit);
	const char *unit_type = NULL;

	for (uint32_t i = 0; i < values.count && !unit_type; i++)
		unit_type = schema_unit_type(type_of_numbers(model, holder, (int)i, &values.items[i]));
	if (!unit_type)
		return text_of("");
	if (own == NONE)
		return text_of(unit_type);

	struct step_value named = model_get(scratch, model, own, Attr_UnitType);
	bool fits = named.kind == STEP_ENUM && text_is(step_word(&named), unit_type);

	return text_of(fits && *read_unit(measures, own)->symbol ? unit_type : "");
}
