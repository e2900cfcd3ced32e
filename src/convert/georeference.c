#include "convert/georeference.h"

#define SAME_SCALE 1e-7
#define SAME_FRAME 1e-6 /* metres */

/* One of the two models, and what places it on the map. */
struct georeference {
	const struct model *model;
	step_id context;   /* the one for the model in three dimensions, or NONE */
	step_id operation; /* its IfcCoordinateOperation, or NONE */
	step_id system;    /* the coordinate reference system that this leads to */
	/* IFC2X3 has neither, and two property sets stand in for them. Their units are not laid down. */
	step_id stand_in, stand_in_system;
};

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

static step_id attached(const struct model *model, step_id context, enum ifc_class class)
{
	struct step_ids attachments = model_attachments(model, context);

	ARRAY_EACH (attachment, attachments)
		if (model_is(model, *attachment, class))
			return *attachment;
	return NONE;
}

static step_id first_operation(const struct model *model, enum ifc_class class)
{
	struct step_ids contexts = model_refs(model, model->project, Attr_RepresentationContexts);

	ARRAY_EACH (context, contexts)
		if (attached(model, *context, class) != NONE)
			return attached(model, *context, class);
	return NONE;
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

static step_id find_set(struct arena *arena, const struct model *model, const char *wanted)
{
	for (step_id id = 0; id < model->file->count; id++) {
		if (model_class(model, id) != IfcSite && id != model->project)
			continue;
		struct step_ids attachments = model_attachments(model, id);

		ARRAY_EACH (attachment, attachments) {
			const char *name =
			        model_string(arena, model, model_relating(model, *attachment), Attr_Name);

			if (name && text_is(text_of(name), wanted))
				return model_relating(model, *attachment);
		}
	}
	return NONE;
}

static struct georeference georeference_of(struct arena *arena, const struct model *model)
{
	struct georeference found = { model, model_context(arena, model), .stand_in = NONE,
		                      .stand_in_system = NONE };

	found.operation = attached(model, found.context, IfcCoordinateOperation);
	if (found.operation == NONE)
		found.operation = first_operation(model, IfcCoordinateOperation);
	found.system = model_ref(model, found.operation, Attr_TargetCRS);
	if (found.operation == NONE) {
		found.stand_in = find_set(arena, model, "ePSet_MapConversion");
		found.stand_in_system = find_set(arena, model, "ePSet_ProjectedCRS");
	}
	return found;
}

/* Two models on their way into one frame. */
struct reconciliation {
	struct arena *arena;
	struct georeference from, to;
	struct error *error;
};

static int refuse(const struct reconciliation *both, step_id id, const char *reason)
{
	const struct step_file *file = both->from.model->file;

	return error_set(both->error, "%s:%zu: its georeferencing cannot be reconciled with that of %s: %s",
	                 file->path, step_line(file, id == NONE ? 0 : step_offset(file, id)),
	                 both->to.model->file->path, reason);
}

static bool is_same_frame(const struct transform *a, const struct transform *b)
{
	return transform_deviation(a, b, (struct box){ { 0, 0, 0 }, { 1, 1, 1 } }) < SAME_FRAME;
}

/* Viewers disagree on whether a context's world coordinate system moves the model, so both readings must do.
 */
static int check_worlds(const struct reconciliation *both, const struct transform *motion)
{
	const struct georeference *sides[] = { &both->from, &both->to };
	struct transform worlds[2];

	for (int i = 0; i < 2; i++)
		geometry_axes(&worlds[i], geometry_new(both->arena, sides[i]->model),
		              model_ref(sides[i]->model, sides[i]->context, Attr_WorldCoordinateSystem));
	struct transform before = transform_compose(motion, &worlds[0]),
	                 after = transform_compose(&worlds[1], motion);

	if (!is_same_frame(&worlds[0], &worlds[1]))
		return refuse(both, both->from.context,
		              "their world coordinate systems differ; export both from one origin");
	if (!is_same_frame(&before, &after))
		return refuse(both, both->from.context,
		              "the maps are turned against each other, and the world coordinate system is "
		              "not at the origin; export both from one origin");
	return 0;
}

static struct digest properties_digest(const struct model *model, step_id set)
{
	struct step_ids properties = model_refs(model, set, Attr_HasProperties);
	struct digest digest = { 0 };

	ARRAY_EACH (property, properties)
		if (*property != NONE)
			digest = digest_sum(digest, model->file->literals[*property]);
	return digest;
}

static int check_stand_ins(const struct reconciliation *both)
{
	const struct georeference *from = &both->from, *to = &both->to;

	if (from->stand_in == NONE || to->stand_in == NONE)
		return refuse(both, from->stand_in != NONE ? from->stand_in : from->operation,
		              "only one of them has it as ePSet_MapConversion; export both in one way");
	if (!digest_equal(properties_digest(from->model, from->stand_in),
	                  properties_digest(to->model, to->stand_in)))
		return refuse(both, from->stand_in,
		              "their ePSet_MapConversion differ; export both from one origin");
	if (from->stand_in_system != NONE && to->stand_in_system != NONE &&
	    !digest_equal(properties_digest(from->model, from->stand_in_system),
	                  properties_digest(to->model, to->stand_in_system)))
		return refuse(both, from->stand_in_system,
		              "their ePSet_ProjectedCRS differ; export both in one coordinate system");
	return 0;
}

static const char *system_text(struct arena *arena, const struct georeference *side,
                               enum ifc_attribute attribute)
{
	const struct model *model = side->model;
	step_id holder = attribute == Attr_WellKnownText ? NONE : side->system;

	for (step_id id = 0; holder == NONE && id < model->file->count; id++)
		if (model_class(model, id) == IfcWellKnownText &&
		    model_ref(model, id, Attr_CoordinateReferenceSystem) == side->system)
			holder = id;
	const char *text = model_string(arena, model, holder, attribute);

	return text ? text : "";
}

/* "EPSG:25832" is "epsg: 25832". */
static bool read_alike(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " \t\r\n:_");
		b += strspn(b, " \t\r\n:_");
		if (!*a || text_upper(*a) != text_upper(*b))
			return !*a && !*b;
	}
}

/* An EPSG code says all about a system but, for most codes, what its heights are measured from. */
static int check_systems(const struct reconciliation *both)
{
	static const enum ifc_attribute parts[] = { Attr_Name,          Attr_VerticalDatum,
		                                    Attr_GeodeticDatum, Attr_MapProjection,
		                                    Attr_MapZone,       Attr_WellKnownText };
	bool has_code = text_starts_with(text_of(system_text(both->arena, &both->from, Attr_Name)), "EPSG");

	for (size_t i = 0; i < (has_code ? 2 : COUNT_OF(parts)); i++) {
		const char *own = system_text(both->arena, &both->from, parts[i]);
		const char *other = system_text(both->arena, &both->to, parts[i]);

		if (read_alike(own, other) || (parts[i] != Attr_Name && (!*own || !*other)))
			continue;
		return refuse(both, both->from.system,
		              parts[i] == Attr_Name ? arena_format(both->arena,
		                                                   "it is in %s and the other in %s; export "
		                                                   "both in one coordinate system",
		                                                   own, other)
		                                    : arena_format(both->arena,
		                                                   "their reference systems differ in %s; "
		                                                   "export both in one coordinate system",
		                                                   schema_attribute_name(parts[i])));
	}
	return 0;
}

static double number_of(struct arena *arena, const struct georeference *side, enum ifc_attribute attribute,
                        double otherwise)
{
	struct step_value value = model_get(arena, side->model, side->operation, attribute);

	if (value.kind == STEP_TYPED && value.count == 1)
		value = value.items[0];
	return value.kind == STEP_REAL || value.kind == STEP_INTEGER ? value.number : otherwise;
}

/* A rigid operation may give longitude and latitude, which are no lengths. */
static bool is_on_globe(struct arena *arena, const struct georeference *side)
{
	struct step_value first = model_get(arena, side->model, side->operation, Attr_FirstCoordinate);

	return first.kind == STEP_TYPED && schema_find_type(step_word(&first)) == Type_IfcPlaneAngleMeasure;
}

static bool share_spot_on_globe(const struct reconciliation *both)
{
	static const enum ifc_attribute angles[] = { Attr_FirstCoordinate, Attr_SecondCoordinate };
	const struct georeference *sides[] = { &both->from, &both->to };
	const double slack = 1e-11; /* radians: less than 0.1 mm on the ground */

	for (size_t i = 0; i < COUNT_OF(angles); i++) {
		double radians[2];

		for (int side = 0; side < 2; side++) {
			const struct model *model = sides[side]->model;
			step_id unit = model_ref(model, sides[side]->system, Attr_AngleUnit);

			radians[side] = number_of(both->arena, sides[side], angles[i], 0) *
			                (unit == NONE ? model->units.by_type[Type_IfcPlaneAngleMeasure]
			                              : units_read(both->arena, model, unit))
			                        .scale;
		}
		if (!(fabs(radians[0] - radians[1]) <= slack))
			return false;
	}
	return is_on_globe(both->arena, &both->from) && is_on_globe(both->arena, &both->to);
}

static struct transform rigid_operation(struct arena *arena, const struct georeference *side, double unit)
{
	step_id height_unit = model_ref(side->model, side->system, Attr_HeightUnit);
	struct transform map = TRANSFORM_IDENTITY;

	if (!is_on_globe(arena, side))
		map.origin = VEC(unit * number_of(arena, side, Attr_FirstCoordinate, 0),
		                 unit * number_of(arena, side, Attr_SecondCoordinate, 0), 0);
	map.origin.z = number_of(arena, side, Attr_Height, 0) *
	               (height_unit == NONE ? unit : units_read(arena, side->model, height_unit).scale);
	return map;
}

/* From the model's metres to the map's. It may stretch each axis by another factor. */
static struct transform onto_map(struct arena *arena, const struct georeference *side)
{
	double unit = georeference_map_unit(arena, side->model, side->operation);

	if (model_is(side->model, side->operation, IfcRigidOperation))
		return rigid_operation(arena, side, unit);
	struct vec origin = { number_of(arena, side, Attr_Eastings, 0),
		              number_of(arena, side, Attr_Northings, 0),
		              number_of(arena, side, Attr_OrthogonalHeight, 0) };
	struct vec x = { number_of(arena, side, Attr_XAxisAbscissa, 1),
		         number_of(arena, side, Attr_XAxisOrdinate, 0), 0 };
	struct transform map = transform_frame(vec_scale(origin, unit), VEC(0, 0, 1), x);
	double scale = number_of(arena, side, Attr_Scale, 1),
	       in_metres = scale * unit / side->model->units.length;

	/* Scale is meant to include the change of unit, and many exporters leave that out. */
	if (fabs(log(in_metres)) < fabs(log(scale)))
		scale = in_metres;
	map.x = vec_scale(map.x, scale * number_of(arena, side, Attr_FactorX, 1));
	map.y = vec_scale(map.y, scale * number_of(arena, side, Attr_FactorY, 1));
	map.z = vec_scale(map.z, scale * number_of(arena, side, Attr_FactorZ, 1));
	return map;
}

/* Whether all that the model shows hangs on local placements, which are what a motion is written into. */
static bool can_be_moved(const struct model *model)
{
	for (step_id id = 0; id < model->file->count; id++) {
		if (model_class(model, id) == IfcLinearPlacement ||
		    (model_is(model, id, IfcProduct) && model_ref(model, id, Attr_Representation) != NONE &&
		     model_ref(model, id, Attr_ObjectPlacement) == NONE))
			return false;
	}
	return true;
}

static int find_motion(struct transform *out, const struct reconciliation *both)
{
	step_id id = both->from.operation;
	struct transform to_map = onto_map(both->arena, &both->from),
	                 from_map = onto_map(both->arena, &both->to);

	if ((is_on_globe(both->arena, &both->from) || is_on_globe(both->arena, &both->to)) &&
	    !share_spot_on_globe(both))
		return refuse(both, id,
		              "their origins differ in longitude or latitude; export both from one origin");
	from_map = transform_invert(&from_map);
	struct transform motion = transform_compose(&from_map, &to_map);
	struct transform rigid = transform_frame(motion.origin, motion.z, motion.x);

	if (!transform_is_finite(&motion))
		return refuse(both, id, "a map conversion has values that make no sense");
	if (!(vec_distance(motion.x, rigid.x) + vec_distance(motion.y, rigid.y) +
	              vec_distance(motion.z, rigid.z) <
	      3 * SAME_SCALE))
		return refuse(both, id, "their map conversions have different scales");
	if (is_same_frame(&rigid, &TRANSFORM_IDENTITY))
		return 0;
	if (!can_be_moved(both->from.model))
		return refuse(both, id,
		              "the origins differ, and what is placed along an alignment, or has no "
		              "placement, cannot be moved; export both from one origin");
	*out = rigid;
	return 0;
}

int georeference_motion(struct transform *out, struct arena *arena, const struct model *model,
                        const struct model *target, struct error *error)
{
	struct reconciliation both = { arena, georeference_of(arena, model), georeference_of(arena, target),
		                       error };
	bool is_on_map = both.from.operation != NONE || both.from.stand_in != NONE;
	bool target_is_on_map = both.to.operation != NONE || both.to.stand_in != NONE;

	*out = TRANSFORM_IDENTITY;
	if (is_on_map != target_is_on_map)
		runtime_warn(
		        model->runtime, "%s has no map conversion; it is taken to share the origin of %s",
		        (is_on_map ? target : model)->file->path, (is_on_map ? model : target)->file->path);
	if (is_on_map && target_is_on_map) {
		bool has_stand_in = both.from.stand_in != NONE || both.to.stand_in != NONE;

		if (has_stand_in ? check_stand_ins(&both) < 0
		                 : check_systems(&both) < 0 || find_motion(out, &both) < 0)
			return -1;
	}
	return check_worlds(&both, out);
}
