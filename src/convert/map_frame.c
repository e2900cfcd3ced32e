#include "convert/map_frame.h"

#include "convert/georeference.h"
#include "convert/writing.h"
#include "step/edit.h"
#include "step/write.h"

struct moving {
	struct arena *arena;
	const struct model *model, *target;
	struct transform motion;
	struct geometry *geometry;
	uint64_t last_name;
	step_edits edits;
	struct buffer appended;
};

/* One map conversion of a model. */
struct map {
	const struct model *model;
	step_id id;
};

static void set_value(struct step_value *values, const struct model *model, step_id id,
                      enum ifc_attribute attribute, struct step_value value)
{
	int position = model_position(model, id, attribute);

	if (position >= 0 && (uint32_t)position < values->count)
		values->items[position] = value;
}

/* Makes the values of `own` say what `source` says, for a model whose unit is `length` metres. */
static void restate(struct step_value *values, struct arena *arena, struct map own, struct map source,
                    double length)
{
	static const enum ifc_attribute lengths[] = { Attr_Eastings, Attr_Northings, Attr_OrthogonalHeight };
	static const enum ifc_attribute directions[] = { Attr_XAxisAbscissa, Attr_XAxisOrdinate };
	bool names_unit =
	        model_ref(own.model, model_ref(own.model, own.id, Attr_TargetCRS), Attr_MapUnit) != NONE;
	double to_unit = names_unit ? georeference_map_unit(arena, own.model, own.id) : length;
	double factor = georeference_map_unit(arena, source.model, source.id) / to_unit;
	double scale = model_number(arena, source.model, source.id, Attr_Scale, 1);
	double rescaled = scale * factor * length / source.model->units.length;

	for (size_t i = 0; i < COUNT_OF(lengths); i++)
		set_value(values, own.model, own.id, lengths[i],
		          made_real(factor * model_number(arena, source.model, source.id, lengths[i], 0)));
	for (size_t i = 0; i < COUNT_OF(directions); i++)
		set_value(values, own.model, own.id, directions[i],
		          model_get(arena, source.model, source.id, directions[i]));
	set_value(values, own.model, own.id, Attr_Scale,
	          made_real(rescaled).number == made_real(scale).number
	                  ? model_get(arena, source.model, source.id, Attr_Scale)
	                  : made_real(rescaled));
}

void map_frame_rescale(struct step_value *values, struct arena *arena, const struct model *model,
                       step_id conversion, double length)
{
	struct map own = { model, conversion };

	restate(values, arena, own, own, length);
}

static uint64_t begin_instance(struct moving *moving, const char *keyword)
{
	struct buffer *out = &moving->appended;

	do
		moving->last_name++;
	while (step_name_taken(moving->model->file, moving->last_name));
	buffer_format(out, "\n#%llu=%s(", (unsigned long long)moving->last_name, keyword);
	return moving->last_name;
}

static unsigned long long append_vector(struct moving *moving, const char *keyword, struct vec vector)
{
	uint64_t name = begin_instance(moving, keyword);
	const double parts[] = { vector.x, vector.y, vector.z };

	for (size_t i = 0; i < COUNT_OF(parts); i++) {
		buffer_add_char(&moving->appended, i ? ',' : '(');
		step_write_real(&moving->appended, made_real(parts[i]).number);
	}
	buffer_add_string(&moving->appended, "));");
	return name;
}

static void move_root(struct moving *moving, step_id id, struct step_value *values)
{
	struct transform frame;

	geometry_placement(&frame, moving->geometry, id);
	frame = transform_compose(&moving->motion, &frame);
	unsigned long long origin = append_vector(moving, "IFCCARTESIANPOINT",
	                                          vec_scale(frame.origin, 1 / moving->target->units.length));
	unsigned long long z = append_vector(moving, "IFCDIRECTION", frame.z);
	unsigned long long x = append_vector(moving, "IFCDIRECTION", frame.x);
	unsigned long long axes = begin_instance(moving, "IFCAXIS2PLACEMENT3D");

	buffer_format(&moving->appended, "#%llu,#%llu,#%llu);", origin, z, x);
	set_value(values, moving->model, id, Attr_RelativePlacement, made_reference(moving->arena, axes));
}

/* Once the model is in the target's frame, the target's map conversion is its own too. */
static void move_instance(struct moving *moving, step_id id, bool moves)
{
	const struct model *model = moving->model, *target = moving->target;
	bool is_root = moves && model_class(model, id) == IfcLocalPlacement &&
	               model_ref(model, id, Attr_PlacementRelTo) == NONE;

	if (!is_root && !(model_is(model, id, IfcMapConversion) && georeference_conversion(target) != NONE))
		return;
	struct step_value values = step_decode(moving->arena, model->file, id);
	struct buffer out = { .arena = moving->arena };

	if (is_root)
		move_root(moving, id, &values);
	else
		restate(&values, moving->arena, (struct map){ model, id },
		        (struct map){ target, georeference_conversion(target) }, target->units.length);
	write_changed(&out, model->file, id, &values);
	ARRAY_PUSH(moving->arena, moving->edits, (struct step_edit){ id, buffer_text(&out), false });
}

static bool is_written_otherwise(const struct model *model, const struct model *target)
{
	step_id own = georeference_conversion(model), other = georeference_conversion(target);

	return own != NONE && other != NONE &&
	       !digest_equal(model->file->literals[own], target->file->literals[other]);
}

int map_frame_adopt(const struct model **out, struct arena *arena, const struct model *model,
                    const struct model *target, struct error *error)
{
	struct moving moving = { .model = model, .target = target };
	struct model *moved;

	*out = model;
	if (georeference_motion(&moving.motion, arena, model, target, error) < 0)
		return -1;
	bool moves = transform_deviation(&moving.motion, &TRANSFORM_IDENTITY,
	                                 (struct box){ { 0, 0, 0 }, { 1, 1, 1 } }) > 0;

	if (!moves && !is_written_otherwise(model, target))
		return 0;
	moving.arena = moving.appended.arena = arena_new(arena);
	moving.geometry = geometry_new(moving.arena, model);
	for (step_id id = 0; id < model->file->count; id++)
		move_instance(&moving, id, moves);
	if (moving.appended.length)
		ARRAY_PUSH(moving.arena, moving.edits,
		           (struct step_edit){ NONE, buffer_text(&moving.appended), false });
	struct text text = step_apply_edits(arena, model->runtime, model->file, moving.edits);

	arena_free(moving.arena);
	if (model_reread(&moved, arena, text, model->file->path, model, error) < 0)
		return -1;
	moved->lifted_from = model->lifted_from;
	*out = model_in_units(arena, moved, model->units);
	return 0;
}
