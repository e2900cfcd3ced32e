#include "model/units.h"

#include "base/array.h"
#include "model/model.h"

#include <math.h>

/* Conversion-based and derived units nest; a file that nests them deeper than this has a cycle. */
#define MAX_DEPTH 4
#define MAX_ELEMENTS 8
#define FAHRENHEIT_PER_KELVIN 1.8

struct named {
	const char *name, *symbol;
	double scale;
};

static const struct named prefixes[] = {
	{ "EXA", "E", 1e18 },  { "PETA", "P", 1e15 },  { "TERA", "T", 1e12 },   { "GIGA", "G", 1e9 },
	{ "MEGA", "M", 1e6 },  { "KILO", "k", 1e3 },   { "HECTO", "h", 1e2 },   { "DECA", "da", 1e1 },
	{ "DECI", "d", 1e-1 }, { "CENTI", "c", 1e-2 }, { "MILLI", "m", 1e-3 },  { "MICRO", "µ", 1e-6 },
	{ "NANO", "n", 1e-9 }, { "PICO", "p", 1e-12 }, { "FEMTO", "f", 1e-15 }, { "ATTO", "a", 1e-18 },
};

static const struct named si_names[] = {
	{ "METRE", "m", 1 },      { "SQUARE_METRE", "m²", 1 }, { "CUBIC_METRE", "m³", 1 },
	{ "GRAM", "g", 1e-3 },    { "SECOND", "s", 1 },        { "RADIAN", "rad", 1 },
	{ "STERADIAN", "sr", 1 }, { "AMPERE", "A", 1 },        { "KELVIN", "K", 1 },
	{ "MOLE", "mol", 1 },     { "CANDELA", "cd", 1 },      { "HERTZ", "Hz", 1 },
	{ "NEWTON", "N", 1 },     { "PASCAL", "Pa", 1 },       { "JOULE", "J", 1 },
	{ "WATT", "W", 1 },       { "COULOMB", "C", 1 },       { "VOLT", "V", 1 },
	{ "FARAD", "F", 1 },      { "OHM", "Ω", 1 },           { "SIEMENS", "S", 1 },
	{ "WEBER", "Wb", 1 },     { "TESLA", "T", 1 },         { "HENRY", "H", 1 },
	{ "LUMEN", "lm", 1 },     { "LUX", "lx", 1 },          { "BECQUEREL", "Bq", 1 },
	{ "GRAY", "Gy", 1 },      { "SIEVERT", "Sv", 1 },      { "DEGREE_CELSIUS", "°C", 1 },
};

/* Only the symbols: the file gives these units' sizes. */
static const struct named customary_names[] = {
	{ "INCH", "in", 0 },        { "FOOT", "ft", 0 },         { "YARD", "yd", 0 },
	{ "MILE", "mi", 0 },        { "SQUARE INCH", "in²", 0 }, { "SQUARE FOOT", "ft²", 0 },
	{ "CUBIC INCH", "in³", 0 }, { "CUBIC FOOT", "ft³", 0 },  { "DEGREE", "°", 0 },
	{ "POUND", "lb", 0 },       { "LITRE", "l", 0 },         { "HOUR", "h", 0 },
	{ "FAHRENHEIT", "°F", 0 },
};

static const struct unit unknown = { "", 1, 0, NONE };

static const struct named *find_named(const struct named *list, size_t count, struct text name)
{
	for (size_t i = 0; i < count; i++)
		if (text_is(name, list[i].name))
			return &list[i];
	return NULL;
}

static struct text enum_word(struct arena *arena, const struct model *model, step_id id,
                             enum ifc_attribute attribute)
{
	struct step_value value = model_get(arena, model, id, attribute);

	return value.kind == STEP_ENUM ? step_word(&value) : text_of("");
}

static struct unit read_unit(struct arena *arena, const struct model *model, step_id id, int depth);

static struct unit read_si(struct arena *arena, const struct model *model, step_id id)
{
	struct text word = enum_word(arena, model, id, Attr_Name);
	const struct named *name = find_named(si_names, COUNT_OF(si_names), word);
	const struct named *prefix =
	        find_named(prefixes, COUNT_OF(prefixes), enum_word(arena, model, id, Attr_Prefix));

	if (!name)
		return unknown;
	struct unit unit = { name->symbol, name->scale, text_is(word, "DEGREE_CELSIUS") ? 273.15 : 0 };

	if (prefix) {
		int power = 1 + text_is(word, "SQUARE_METRE") + 2 * text_is(word, "CUBIC_METRE");

		unit.symbol = arena_format(arena, "%s%s", prefix->symbol, name->symbol);
		unit.scale *= pow(prefix->scale, power);
	}
	return unit;
}

static struct unit read_converted(struct arena *arena, const struct model *model, step_id id, int depth)
{
	const char *name = model_string(arena, model, id, Attr_Name);
	const struct named *known =
	        find_named(customary_names, COUNT_OF(customary_names), text_of(name ? name : ""));
	step_id factor = model_ref(model, id, Attr_ConversionFactor);
	struct unit unit = read_unit(arena, model, model_ref(model, factor, Attr_UnitComponent), depth + 1);
	double size = model_number(arena, model, factor, Attr_ValueComponent, 1);
	double offset = model_number(arena, model, id, Attr_ConversionOffset, 0);

	unit.symbol = known ? known->symbol : name ? name : "";
	/*
	 * Editions of the standard give Fahrenheit the factor 1.8 or its reciprocal, and only that is its
	 * size. The offset is what the scale reads at the zero of the other unit, which at 0 K cannot be
	 * positive.
	 */
	if (text_is(enum_word(arena, model, id, Attr_UnitType), "THERMODYNAMICTEMPERATUREUNIT")) {
		size = fabs(size - FAHRENHEIT_PER_KELVIN) < 1e-3 ? 1 / size : size;
		offset = unit.offset == 0 ? -fabs(offset) : offset;
	}
	unit.scale *= size;
	unit.offset -= unit.scale * offset;
	return unit;
}

static int by_symbol(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The elements are a set, so their symbols are sorted: "W/K/m²". */
static struct unit read_derived(struct arena *arena, const struct model *model, step_id id, int depth)
{
	static const char *const powers[] = { "", "", "²", "³", "⁴", "⁵", "⁶" };
	struct step_ids elements = model_refs(model, id, Attr_Elements);
	ARRAY(const char *) parts = { 0 };
	struct buffer symbol = { .arena = arena };
	struct unit unit = unknown;

	for (size_t i = 0; i < elements.count && i < MAX_ELEMENTS; i++) {
		struct unit part =
		        read_unit(arena, model, model_ref(model, elements.items[i], Attr_Unit), depth + 1);
		double exponent = model_number(arena, model, elements.items[i], Attr_Exponent, 1);
		const char *power = fabs(exponent) <= 6 ? powers[(int)fabs(exponent)] : "ⁿ";

		unit.scale *= pow(part.scale, exponent);
		ARRAY_PUSH(arena, parts,
		           arena_format(arena, "%c%s%s", exponent < 0 ? '/' : '*', part.symbol, power));
	}
	ARRAY_SORT(parts, by_symbol);
	ARRAY_EACH (part, parts) {
		if (**part == '/')
			buffer_add_string(&symbol, symbol.length ? "/" : "1/");
		else if (symbol.length)
			buffer_add_string(&symbol, "·");
		buffer_add_string(&symbol, *part + 1);
	}
	unit.symbol = buffer_string(&symbol);
	return unit;
}

static struct unit read_unit(struct arena *arena, const struct model *model, step_id id, int depth)
{
	struct unit unit = unknown;

	if (depth > MAX_DEPTH)
		return unknown;
	if (model_is(model, id, IfcSIUnit))
		unit = read_si(arena, model, id);
	else if (model_is(model, id, IfcConversionBasedUnit))
		unit = read_converted(arena, model, id, depth);
	else if (model_is(model, id, IfcDerivedUnit))
		unit = read_derived(arena, model, id, depth);
	else if (model_is(model, id, IfcContextDependentUnit))
		unit.symbol = model_string(arena, model, id, Attr_Name);
	return unit.symbol && isfinite(unit.scale) && unit.scale > 0 && isfinite(unit.offset) ? unit
	                                                                                      : unknown;
}

struct unit units_read(struct arena *arena, const struct model *model, step_id unit)
{
	struct unit read = read_unit(arena, model, unit, 0);

	read.declaration = unit;
	return read;
}

bool units_measure(struct arena *arena, const struct model *model, step_id unit, enum ifc_type type)
{
	return schema_unit_type(type) &&
	       text_is(enum_word(arena, model, unit, Attr_UnitType), schema_unit_type(type));
}

static void assign(struct units *units, struct text unit_type, struct unit unit)
{
	for (int type = IFC_NO_TYPE + 1; type < IFC_TYPE_COUNT; type++) {
		const char *wanted = schema_unit_type(type);

		if (wanted && text_is(unit_type, wanted))
			units->by_type[type] = unit;
	}
}

struct units units_of_project(struct arena *arena, const struct model *model)
{
	struct units units = { .by_type = ARENA_ARRAY(arena, struct unit, IFC_TYPE_COUNT) };
	struct step_ids assigned =
	        model_refs(model, model_ref(model, model->project, Attr_UnitsInContext), Attr_Units);

	for (int type = 0; type < IFC_TYPE_COUNT; type++)
		units.by_type[type] = unknown;
	assign(&units, text_of("LENGTHUNIT"), (struct unit){ "m", 1, 0, NONE });
	assign(&units, text_of("PLANEANGLEUNIT"), (struct unit){ "rad", 1, 0, NONE });
	ARRAY_EACH (unit, assigned)
		assign(&units, enum_word(arena, model, *unit, Attr_UnitType),
		       units_read(arena, model, *unit));
	units.length = units.by_type[Type_IfcLengthMeasure].scale;
	units.angle = units.by_type[Type_IfcPlaneAngleMeasure].scale;
	return units;
}
