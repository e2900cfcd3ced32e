#include "convert/convert.h"

#include "convert/georeference.h"
#include "step/edit.h"
#include "step/write.h"

struct conversion {
	struct arena *arena, *scratch;
	const struct model *model, *target;
	struct unit *factors; /* by type: what takes a value to the target's unit; a scale of 0 leaves it */
	struct transform motion;
	bool moves, converts;
	struct geometry *geometry;
	uint64_t last_name;
	step_edits edits;
	struct buffer appended;
};

/* Units that only the model names stay, and come along. */
static struct units find_factors(struct conversion *conversion)
{
	struct units units = conversion->target->units;

	units.by_type = ARENA_ARRAY(conversion->arena, struct unit, IFC_TYPE_COUNT);
	for (int type = 0; type < IFC_TYPE_COUNT; type++) {
		const struct unit *from = &conversion->model->units.by_type[type],
		                  *to = &conversion->target->units.by_type[type];

		units.by_type[type] = *to->symbol ? *to : *from;
		to = &units.by_type[type];
		if (fabs(from->scale / to->scale - 1) < 1e-9 && from->offset == to->offset)
			continue;
		conversion->factors[type] =
		        (struct unit){ "", from->scale / to->scale, (from->offset - to->offset) / to->scale };
		conversion->converts = true;
	}
	return units;
}

/* To 15 digits, so that a foot is 304.8 and not 304.79999999999995. */
static struct step_value real_value(double number)
{
	double digits = number == 0 || !isfinite(number) ? -1 : 14 - floor(log10(fabs(number)));

	if (digits >= 0 && digits <= 22)
		number = round(number * pow(10, digits)) / pow(10, digits);
	return (struct step_value){ .kind = STEP_REAL, .number = number + 0.0 };
}

/* `parameters` is what an IfcParameterValue measures here. Returns whether it changed the value. */
static bool convert_value(const struct conversion *conversion, struct step_value *value, enum ifc_type type,
                          enum ifc_type parameters)
{
	bool changed = false;

	if (value->kind == STEP_TYPED)
		type = schema_find_type(step_word(value));
	const struct unit *factor = &conversion->factors[type == Type_IfcParameterValue ? parameters : type];

	if ((value->kind == STEP_REAL || value->kind == STEP_INTEGER) && factor->scale != 0 &&
	    isfinite(value->number)) {
		*value = real_value(value->number * factor->scale + factor->offset);
		return true;
	}
	for (uint32_t i = 0; i < value->count; i++)
		changed |= convert_value(conversion, &value->items[i], type, parameters);
	return changed;
}

static bool names_own_unit(const struct model *model, step_id id)
{
	struct step_ids refs = step_refs(model->file, id);

	ARRAY_EACH (ref, refs)
		if (model_is(model, *ref, IfcNamedUnit) || model_is(model, *ref, IfcDerivedUnit))
			return true;
	return false;
}

/* A conic's parameter is an angle, and a plane's are lengths. A line's is a multiple of its vector. */
static enum ifc_type parameter_type(const struct model *model, step_id id)
{
	if (model_is(model, model_ref(model, id, Attr_BasisCurve), IfcConic) ||
	    model_is(model, model_ref(model, id, Attr_Directrix), IfcConic) ||
	    model_is(model, model_ref(model, id, Attr_ParentCurve), IfcConic))
		return Type_IfcPlaneAngleMeasure;
	return model_is(model, model_ref(model, id, Attr_BasisSurface), IfcPlane) ? Type_IfcLengthMeasure
	                                                                          : IFC_NO_TYPE;
}

static bool convert_measures(const struct conversion *conversion, step_id id, struct step_value *values)
{
	const struct model *model = conversion->model;
	struct schema_attributes attributes = schema_attributes(model->family, model_class(model, id));
	enum ifc_type parameters = parameter_type(model, id);
	bool changed = false;

	if (!conversion->converts || names_own_unit(model, id))
		return false;
	for (uint32_t i = 0; i < values->count; i++) {
		enum ifc_type type = i < attributes.count ? attributes.items[i].type : IFC_NO_TYPE;

		if (i < attributes.count && attributes.items[i].name == Attr_Precision)
			type = Type_IfcLengthMeasure;
		changed |= convert_value(conversion, &values->items[i], type, parameters);
	}
	return changed;
}

static void set_value(const struct conversion *conversion, step_id id, struct step_value *values,
                      enum ifc_attribute attribute, struct step_value value)
{
	int position = model_position(conversion->model, id, attribute);

	if (position >= 0 && (uint32_t)position < values->count)
		values->items[position] = value;
}

/* Once the model is in the target's frame, the target's map conversion is its own too. */
static void convert_map_conversion(const struct conversion *conversion, step_id id, struct step_value *values)
{
	static const enum ifc_attribute lengths[] = { Attr_Eastings, Attr_Northings, Attr_OrthogonalHeight };
	static const enum ifc_attribute directions[] = { Attr_XAxisAbscissa, Attr_XAxisOrdinate };
	struct arena *arena = conversion->scratch;
	const struct model *model = conversion->model, *target = conversion->target;
	bool has_own = georeference_conversion(target) != NONE;
	const struct model *source = has_own ? target : model;
	step_id from = has_own ? georeference_conversion(target) : id;
	bool names_unit = model_ref(model, model_ref(model, id, Attr_TargetCRS), Attr_MapUnit) != NONE;
	double to_unit = names_unit ? georeference_map_unit(arena, model, id) : target->units.length;
	double factor = georeference_map_unit(arena, source, from) / to_unit;
	double scale = model_number(arena, source, from, Attr_Scale, 1);
	double rescaled = scale * factor * target->units.length / source->units.length;

	for (size_t i = 0; i < COUNT_OF(lengths); i++)
		set_value(conversion, id, values, lengths[i],
		          real_value(factor * model_number(arena, source, from, lengths[i], 0)));
	for (size_t i = 0; i < COUNT_OF(directions); i++)
		set_value(conversion, id, values, directions[i],
		          model_get(arena, source, from, directions[i]));
	set_value(conversion, id, values, Attr_Scale,
	          rescaled == scale ? model_get(arena, source, from, Attr_Scale) : real_value(rescaled));
}

static uint64_t begin_instance(struct conversion *conversion, const char *keyword)
{
	struct buffer *out = &conversion->appended;

	do
		conversion->last_name++;
	while (step_name_taken(conversion->model->file, conversion->last_name));
	buffer_format(out, "\n#%llu=%s(", (unsigned long long)conversion->last_name, keyword);
	return conversion->last_name;
}

static unsigned long long append_vector(struct conversion *conversion, const char *keyword, struct vec vector)
{
	uint64_t name = begin_instance(conversion, keyword);
	const double parts[] = { vector.x, vector.y, vector.z };

	for (size_t i = 0; i < COUNT_OF(parts); i++) {
		buffer_add_char(&conversion->appended, i ? ',' : '(');
		step_write_real(&conversion->appended, real_value(parts[i]).number);
	}
	buffer_add_string(&conversion->appended, "));");
	return name;
}

static void move_root(struct conversion *conversion, step_id id, struct step_value *values)
{
	struct transform frame;

	geometry_placement(&frame, conversion->geometry, id);
	frame = transform_compose(&conversion->motion, &frame);
	unsigned long long origin =
	        append_vector(conversion, "IFCCARTESIANPOINT",
	                      vec_scale(frame.origin, 1 / conversion->target->units.length));
	unsigned long long z = append_vector(conversion, "IFCDIRECTION", frame.z);
	unsigned long long x = append_vector(conversion, "IFCDIRECTION", frame.x);
	unsigned long long axes = begin_instance(conversion, "IFCAXIS2PLACEMENT3D");

	buffer_format(&conversion->appended, "#%llu,#%llu,#%llu);", origin, z, x);
	set_value(conversion, id, values, Attr_RelativePlacement,
	          (struct step_value){ .kind = STEP_REF,
	                               .source = text_of(arena_format(conversion->scratch, "#%llu", axes)) });
}

static void convert_instance(struct conversion *conversion, step_id id)
{
	const struct model *model = conversion->model;
	bool is_root = conversion->moves && model_class(model, id) == IfcLocalPlacement &&
	               model_ref(model, id, Attr_PlacementRelTo) == NONE;
	bool is_map = model_is(model, id, IfcMapConversion);

	if ((!conversion->converts && !is_root && !is_map) ||
	    !schema_has(model->family, model_class(model, id)))
		return;
	arena_clear(conversion->scratch);
	struct step_value values = step_decode(conversion->scratch, model->file, id);
	struct buffer out = { .arena = conversion->scratch };

	if (is_root)
		move_root(conversion, id, &values);
	else if (is_map)
		convert_map_conversion(conversion, id, &values);
	else if (!convert_measures(conversion, id, &values))
		return;
	buffer_add(&out,
	           text_between(model->file->text.start + step_offset(model->file, id), values.source.start));
	step_write_value(&out, &values, NULL, NULL);
	buffer_add_char(&out, ';');
	struct text text = { arena_string(conversion->arena, buffer_text(&out)), out.length };

	ARRAY_PUSH(conversion->arena, conversion->edits, (struct step_edit){ id, text, false });
}

/* Without the schema, a number's unit cannot be told. */
static int check_classes(const struct conversion *conversion, struct error *error)
{
	const struct model *model = conversion->model;

	for (step_id id = 0; conversion->factors[Type_IfcLengthMeasure].scale != 0 && id < model->file->count;
	     id++) {
		double number;

		if (!schema_has(model->family, model_class(model, id)) &&
		    step_numbers(&number, 1, model->file, id))
			return error_set(error,
			                 "%s:%zu: %s is not in the schema, so its lengths cannot be "
			                 "converted from %s to %s; "
			                 "export the models in the same units",
			                 model->file->path,
			                 step_line(model->file, step_offset(model->file, id)),
			                 model_class_name(model, id),
			                 model->units.by_type[Type_IfcLengthMeasure].symbol,
			                 conversion->target->units.by_type[Type_IfcLengthMeasure].symbol);
	}
	return 0;
}

int convert_model(const struct model **out, struct arena *arena, const struct model *model,
                  const struct model *target, struct error *error)
{
	struct conversion conversion = {
		.arena = arena,
		.model = model,
		.target = target,
		.factors = ARENA_ARRAY(arena, struct unit, IFC_TYPE_COUNT),
	};
	struct units units = find_factors(&conversion);
	struct model *converted;

	*out = model;
	if (georeference_motion(&conversion.motion, arena, model, target, error) < 0 ||
	    check_classes(&conversion, error) < 0)
		return -1;
	conversion.moves = transform_deviation(&conversion.motion, &TRANSFORM_IDENTITY,
	                                       (struct box){ { 0, 0, 0 }, { 1, 1, 1 } }) > 0;
	if (!conversion.converts && !conversion.moves)
		return 0;
	conversion.arena = conversion.appended.arena = arena_new(arena);
	conversion.scratch = arena_new(conversion.arena);
	conversion.geometry = geometry_new(conversion.arena, model);
	for (step_id id = 0; id < model->file->count; id++)
		convert_instance(&conversion, id);
	if (conversion.appended.length)
		ARRAY_PUSH(conversion.arena, conversion.edits,
		           (struct step_edit){ NONE, buffer_text(&conversion.appended), false });
	struct text text = step_apply_edits(arena, model->runtime, model->file, conversion.edits);

	arena_free(conversion.arena);
	if (model_reread(&converted, arena, text, model->file->path, model, error) < 0)
		return -1;
	*out = model_in_units(arena, converted, units);
	return 0;
}
