#include "convert/georeference.h"

#define SAME_SCALE 1e-7
#define SAME_FRAME 1e-6 /* metres */

struct georeference {
	step_id conversion;
	const char *system;     /* the name of the coordinate reference system */
	struct transform frame; /* from the model's metres to the map's, without the scale */
	double scale;           /* of the map projection */
};

static step_id first_of(const struct model *model, enum ifc_class class)
{
	for (step_id id = 0; id < model->file->count; id++)
		if (model_class(model, id) == class)
			return id;
	return NONE;
}

/* An attachment of one of the project's contexts. */
static step_id first_operation(const struct model *model, enum ifc_class class)
{
	struct step_ids contexts = model_refs(model, model->project, Attr_RepresentationContexts);
	step_id first = NONE;

	ARRAY_EACH (context, contexts) {
		struct step_ids attachments = model_attachments(model, *context);

		ARRAY_EACH (attachment, attachments)
			if (model_is(model, *attachment, class) && *attachment < first)
				first = *attachment;
	}
	return first;
}

step_id georeference_conversion(const struct model *model)
{
	return first_operation(model, IfcMapConversion);
}

double georeference_map_unit(struct arena *arena, const struct model *model, step_id conversion)
{
	step_id unit = model_ref(model, model_ref(model, conversion, Attr_TargetCRS), Attr_MapUnit);

	return unit == NONE ? model->units.length : units_read(arena, model, unit).scale;
}

static struct georeference read_georeference(struct arena *arena, const struct model *model)
{
	step_id id = georeference_conversion(model);
	double unit = georeference_map_unit(arena, model, id),
	       scale = model_number(arena, model, id, Attr_Scale, 1);
	struct vec origin = { model_number(arena, model, id, Attr_Eastings, 0),
		              model_number(arena, model, id, Attr_Northings, 0),
		              model_number(arena, model, id, Attr_OrthogonalHeight, 0) };
	struct vec x = { model_number(arena, model, id, Attr_XAxisAbscissa, 1),
		         model_number(arena, model, id, Attr_XAxisOrdinate, 0), 0 };
	const char *system = model_string(arena, model, model_ref(model, id, Attr_TargetCRS), Attr_Name);
	double in_metres = scale * unit / model->units.length;

	/* Scale is meant to include the change of unit, and many exporters leave that out. */
	return (struct georeference){ id, system ? system : "",
		                      transform_frame(vec_scale(origin, unit), VEC(0, 0, 1), x),
		                      fabs(in_metres - 1) < fabs(scale - 1) ? in_metres : scale };
}

static int refuse(struct error *error, const struct model *model, step_id id, const struct model *target,
                  const char *reason)
{
	return error_set(error, "%s:%zu: its georeferencing cannot be reconciled with that of %s: %s",
	                 model->file->path,
	                 step_line(model->file, id == NONE ? 0 : step_offset(model->file, id)),
	                 target->file->path, reason);
}

static step_id model_context(struct arena *arena, const struct model *model)
{
	struct step_ids contexts = model_refs(model, model->project, Attr_RepresentationContexts);

	ARRAY_EACH (context, contexts) {
		const char *type = model_string(arena, model, *context, Attr_ContextType);

		if (type && text_is(text_of(type), "Model"))
			return *context;
	}
	return NONE;
}

static bool is_same_frame(const struct transform *a, const struct transform *b)
{
	return transform_deviation(a, b, (struct box){ { 0, 0, 0 }, { 1, 1, 1 } }) < SAME_FRAME;
}

/* Viewers disagree on whether a context's world coordinate system moves the model, so no reading is safe. */
static bool same_world(struct arena *arena, const struct model *const models[2])
{
	struct transform worlds[2];

	for (int i = 0; i < 2; i++)
		geometry_axes(
		        &worlds[i], geometry_new(arena, models[i]),
		        model_ref(models[i], model_context(arena, models[i]), Attr_WorldCoordinateSystem));
	return is_same_frame(&worlds[0], &worlds[1]);
}

/* IFC2X3 has no map conversion, and a property set stands in for one. Its units are not laid down. */
static struct digest stand_in_digest(struct arena *arena, const struct model *model, step_id *set)
{
	const step_id holders[] = { model->project,
		                    model->family == SCHEMA_IFC2X3 ? first_of(model, IfcSite) : NONE };
	struct digest digest = { 0 };

	for (size_t i = 0; i < COUNT_OF(holders); i++) {
		struct step_ids attachments = model_attachments(model, holders[i]);

		ARRAY_EACH (attachment, attachments) {
			const char *name =
			        model_string(arena, model, model_relating(model, *attachment), Attr_Name);

			if (name && text_is(text_of(name), "ePSet_MapConversion"))
				*set = model_relating(model, *attachment);
		}
	}
	struct step_ids properties = model_refs(model, *set, Attr_HasProperties);

	ARRAY_EACH (property, properties)
		if (*property != NONE)
			digest = digest_sum(digest, model->file->literals[*property]);
	return digest;
}

static int check_other_means(struct arena *arena, const struct model *const models[2], struct error *error)
{
	step_id sets[2] = { NONE, NONE }, rigid[2];
	struct digest digests[2];

	for (int i = 0; i < 2; i++) {
		digests[i] = stand_in_digest(arena, models[i], &sets[i]);
		rigid[i] = first_operation(models[i], IfcRigidOperation);
	}
	if (sets[0] != NONE && sets[1] != NONE && !digest_equal(digests[0], digests[1]))
		return refuse(error, models[0], sets[0], models[1],
		              "their ePSet_MapConversion differ; export both from one origin");
	if (rigid[0] != NONE && rigid[1] != NONE &&
	    !digest_equal(models[0]->file->literals[rigid[0]], models[1]->file->literals[rigid[1]]))
		return refuse(error, models[0], rigid[0], models[1],
		              "their IfcRigidOperation differ; export both from one origin");
	if (!same_world(arena, models))
		return refuse(error, models[0], model_context(arena, models[0]), models[1],
		              "their world coordinate systems differ; export both from one origin");
	return 0;
}

int georeference_motion(struct transform *out, struct arena *arena, const struct model *model,
                        const struct model *target, struct error *error)
{
	struct georeference from = read_georeference(arena, model), to = read_georeference(arena, target);

	*out = TRANSFORM_IDENTITY;
	if (check_other_means(arena, (const struct model *const[]){ model, target }, error) < 0)
		return -1;
	if ((from.conversion == NONE) != (to.conversion == NONE))
		runtime_warn(model->runtime,
		             "%s has no map conversion; it is taken to share the origin of %s",
		             (from.conversion == NONE ? model : target)->file->path,
		             (from.conversion == NONE ? target : model)->file->path);
	if (from.conversion == NONE || to.conversion == NONE)
		return 0;
	if (!text_is(text_of(from.system), to.system))
		return refuse(
		        error, model, from.conversion, target,
		        arena_format(arena,
		                     "it is in %s and the other in %s; export both in one coordinate system",
		                     from.system, to.system));
	if (!(fabs(from.scale / to.scale - 1) < SAME_SCALE))
		return refuse(error, model, from.conversion, target,
		              "their map conversions have different scales");
	struct transform from_map = transform_invert(&to.frame);
	struct transform motion = transform_compose(&from_map, &from.frame);

	motion.origin = vec_scale(motion.origin, 1 / to.scale);
	if (!transform_is_finite(&motion))
		return refuse(error, model, from.conversion, target,
		              "a map conversion has values that make no sense");
	if (is_same_frame(&motion, out))
		return 0;
	if (first_of(model, IfcLinearPlacement) != NONE)
		return refuse(error, model, from.conversion, target,
		              "the origins differ, and placements along an alignment cannot be moved; export "
		              "both from one origin");
	*out = motion;
	return 0;
}
