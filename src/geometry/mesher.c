#include "geometry/mesher.h"

#include "geometry/alignment.h"

#define MOST_DEPTH 48
#define WORK_PER_INSTANCE 48
/* Beyond any building in any unit, yet products of a few such numbers cannot overflow. */
#define LARGEST_NUMBER 1e30

/* Small circles get 24 chords, which loses about 1% of a disc. */
#define WIDEST_STEP (PI / 12)
#define MOST_ARC_STEPS 4096

bool mesher_fail(struct mesher *mesher, step_id id, enum shape_gap_cause cause)
{
	if (!mesher->failed && (!mesher->incomplete || cause == SHAPE_TOO_COMPLEX))
		mesher->gap = (struct shape_gap){ id == NONE ? mesher->item : id, cause };
	mesher->failed = true;
	return false;
}

bool mesher_reject(struct mesher *mesher, step_id id)
{
	return mesher_fail(mesher, id, id == NONE ? SHAPE_INVALID : SHAPE_UNSUPPORTED);
}

bool mesher_require(struct mesher *mesher, step_id id, bool holds)
{
	return holds ? !mesher->failed : mesher_fail(mesher, id, SHAPE_INVALID);
}

bool mesher_recover(struct mesher *mesher)
{
	if (!mesher->failed || mesher->gap.cause == SHAPE_TOO_COMPLEX)
		return false;
	mesher->failed = false;
	mesher->incomplete = true;
	return true;
}

bool mesher_enter(struct mesher *mesher, step_id id)
{
	if (!mesher_require(mesher, id, id != NONE && mesher->depth < MOST_DEPTH) ||
	    !mesher_spend(mesher, WORK_PER_INSTANCE))
		return false;
	mesher->depth++;
	return true;
}

void mesher_leave(struct mesher *mesher)
{
	mesher->depth--;
}

size_t mesher_arc_steps(struct mesher *mesher, double radius, double angle)
{
	double step = lesser(mesher->widest_step > 0 ? mesher->widest_step : WIDEST_STEP,
	                     sqrt(8 * mesher->chord / radius));
	/* The margin keeps noise in the angle from changing the count. */
	double wanted = ceil(fabs(angle) / step - 0.01);
	size_t steps = wanted < MOST_ARC_STEPS ? (size_t)greater(wanted, 1) : MOST_ARC_STEPS;
	/*
	 * An arc has a vertex at its apex, however flat it is, and a circle has one at each end of its axes.
	 */
	size_t multiple = fabs(angle) > 1.99 * PI ? 4 : 2;

	if (mesher->finest_step == 0 || step < mesher->finest_step)
		mesher->finest_step = step;
	steps = (steps + multiple - 1) / multiple * multiple;
	mesher->chord_error = greater(mesher->chord_error, 2 * radius * pow(sin(angle / steps / 4), 2));
	return mesher_spend(mesher, steps) ? steps : 1;
}

step_id mesher_optional(struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	struct step_ids refs = model_refs(mesher->model, id, attribute);

	return refs.count && mesher_require(mesher, id, refs.items[0] != NONE) ? refs.items[0] : NONE;
}

struct step_value mesher_get(struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	struct step_value value = { .kind = STEP_UNSET };

	mesher_require(mesher, id, !step_is_overfull(mesher->model->file, id));
	if (!mesher->failed)
		value = model_get(mesher->arena, mesher->model, id, attribute);
	mesher_spend(mesher, 1 + value.source.length / 8);
	return value;
}

struct step_value mesher_list(struct mesher *mesher, step_id id, struct step_value value)
{
	return mesher_require(mesher, id, value.kind == STEP_LIST) ? value
	                                                           : (struct step_value){ .kind = STEP_LIST };
}

double mesher_value(struct mesher *mesher, step_id id, const struct step_value *value)
{
	const struct step_value *inner = value->kind == STEP_TYPED ? step_untyped(value) : value;

	if ((inner->kind == STEP_REAL || inner->kind == STEP_INTEGER) && fabs(inner->number) < LARGEST_NUMBER)
		return inner->number;
	mesher_fail(mesher, id, SHAPE_INVALID);
	return 0;
}

size_t mesher_index(struct mesher *mesher, step_id id, const struct step_value *value, size_t count)
{
	double index = mesher_value(mesher, id, value);

	return mesher_require(mesher, id, index >= 1 && index <= count) ? (size_t)index - 1 : 0;
}

static double measure(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double unit,
                      double otherwise)
{
	struct step_value value = mesher_get(mesher, id, attribute);

	if ((value.kind == STEP_UNSET || value.kind == STEP_DERIVED) && !isnan(otherwise))
		return otherwise;
	return mesher_value(mesher, id, &value) * unit;
}

double mesher_number(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise)
{
	return measure(mesher, id, attribute, 1, otherwise);
}

double mesher_length(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise)
{
	return measure(mesher, id, attribute, mesher->model->units.length, otherwise);
}

double mesher_angle(struct mesher *mesher, step_id id, enum ifc_attribute attribute, double otherwise)
{
	return measure(mesher, id, attribute, mesher->model->units.angle, otherwise);
}

double mesher_size(struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	double size = mesher_length(mesher, id, attribute, REQUIRED);

	mesher_require(mesher, id, size > 0);
	return size;
}

bool mesher_flag(struct mesher *mesher, step_id id, enum ifc_attribute attribute)
{
	struct step_value value = mesher_get(mesher, id, attribute);

	return value.kind != STEP_ENUM || !text_is(step_word(&value), "F");
}

static struct vec coordinates(struct mesher *mesher, step_id id, enum ifc_class class)
{
	double numbers[3] = { 0 };
	bool read = model_class(mesher->model, id) == class && !step_is_overfull(mesher->model->file, id) &&
	            step_numbers(numbers, 3, mesher->model->file, id) >= 2 &&
	            fabs(numbers[0]) + fabs(numbers[1]) + fabs(numbers[2]) < LARGEST_NUMBER;

	return mesher_require(mesher, id, read) ? VEC(numbers[0], numbers[1], numbers[2]) : VEC(0, 0, 0);
}

static struct transform linear_frame(struct mesher *mesher, step_id id)
{
	struct linear_position position = linear_position_read(mesher, id);
	struct transform frame = linear_position_frame(&position);

	return mesher_require(mesher, id, transform_is_finite(&frame)) ? frame : TRANSFORM_IDENTITY;
}

struct vec mesher_point(struct mesher *mesher, step_id id)
{
	if (model_class(mesher->model, id) == IfcVertexPoint)
		id = mesher_ref(mesher, id, Attr_VertexGeometry);
	if (model_class(mesher->model, id) == IfcPointByDistanceExpression)
		return linear_frame(mesher, id).origin;
	if (model_class(mesher->model, id) != IfcCartesianPoint)
		mesher_reject(mesher, id);
	return vec_scale(coordinates(mesher, id, IfcCartesianPoint), mesher->model->units.length);
}

static struct points read_points(struct arena *arena, struct mesher *mesher, step_id id)
{
	struct step_value list = mesher_list(mesher, id, mesher_get(mesher, id, Attr_CoordList));
	/* One more, for the index 0 that a failure gives. */
	struct vec *points = ARENA_ARRAY(arena, struct vec, list.count + 1);

	for (size_t i = 0; i < list.count; i++) {
		struct step_value point = mesher_list(mesher, id, list.items[i]);
		double numbers[3] = { 0 };

		mesher_require(mesher, id, point.count >= 2);
		for (size_t k = 0; k < point.count && k < 3; k++)
			numbers[k] = mesher_value(mesher, id, &point.items[k]) * mesher->model->units.length;
		points[i] = VEC(numbers[0], numbers[1], numbers[2]);
	}
	return (struct points){ points, list.count };
}

struct points mesher_point_list(struct mesher *mesher, step_id id)
{
	struct mesher_cache *cache = mesher->cache;
	struct points points;
	uint32_t slot;

	if (id == NONE || mesher->model->uses[id] < 2 || mesher->failed)
		return read_points(mesher->arena, mesher, id);
	slot = table_intern(&cache->point_slots, table_key(id), cache->point_lists.count);
	if (slot == cache->point_lists.count) {
		/*
		 * On an account of its own, or the first item to ask would have less work left than the
		 * others.
		 */
		struct mesher reader = { .model = mesher->model, .arena = mesher->arena };

		points = read_points(cache->arena, &reader, id);
		points.count = reader.failed ? 0 : points.count;
		ARRAY_PUSH(cache->arena, cache->point_lists, points);
	}
	points = cache->point_lists.items[slot];
	mesher_require(mesher, id, points.count > 0);
	return points;
}

struct vec mesher_direction(struct mesher *mesher, step_id id, enum ifc_attribute attribute,
                            struct vec otherwise)
{
	step_id direction = mesher_optional(mesher, id, attribute);
	struct vec unit =
	        direction == NONE ? otherwise : vec_unit(coordinates(mesher, direction, IfcDirection));

	return vec_dot(unit, unit) > 0 ? unit : otherwise;
}

struct transform mesher_axes(struct mesher *mesher, step_id id)
{
	struct vec origin, z, x;

	if (id == NONE || !mesher_require(mesher, id, mesher_is(mesher, id, IfcPlacement)))
		return TRANSFORM_IDENTITY;
	if (model_class(mesher->model, id) == IfcAxis2PlacementLinear)
		return linear_frame(mesher, id);
	origin = mesher_point(mesher, mesher_ref(mesher, id, Attr_Location));
	z = mesher_direction(mesher, id, Attr_Axis, VEC(0, 0, 1));
	x = mesher_direction(mesher, id, Attr_RefDirection, VEC(1, 0, 0));
	return transform_frame(origin, z, x);
}

struct transform mesher_position(struct mesher *mesher, step_id id)
{
	return mesher_axes(mesher, mesher_optional(mesher, id, Attr_Position));
}

struct transform mesher_operator(struct mesher *mesher, step_id id)
{
	struct vec origin = mesher_point(mesher, mesher_ref(mesher, id, Attr_LocalOrigin));
	struct vec z = mesher_direction(mesher, id, Attr_Axis3, VEC(0, 0, 1));
	struct vec y = mesher_direction(mesher, id, Attr_Axis2, VEC(0, 0, 0));
	bool planar = mesher_is(mesher, id, IfcCartesianTransformationOperator2D);
	struct vec x = mesher_direction(mesher, id, Attr_Axis1, planar ? vec_cross(y, z) : VEC(1, 0, 0));
	struct transform frame = transform_frame(origin, z, x);
	double scale = mesher_number(mesher, id, Attr_Scale, 1);
	double mirror = vec_dot(frame.y, y) < 0 ? -1 : 1;

	frame.x = vec_scale(frame.x, scale);
	frame.y = vec_scale(frame.y, mirror * mesher_number(mesher, id, Attr_Scale2, scale));
	frame.z = vec_scale(frame.z, mesher_number(mesher, id, Attr_Scale3, scale));
	return mesher_require(mesher, id, transform_determinant(&frame) != 0) ? frame : TRANSFORM_IDENTITY;
}
