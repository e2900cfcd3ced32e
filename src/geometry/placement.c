#include "geometry/alignment.h"
#include "geometry/context.h"
#include "geometry/curve.h"

/* An object on a curved grid axis should not move when the axis is merely written another way. */
#define AXIS_CHORD 1e-6

static step_id grid_of(struct geometry *geometry, step_id axis)
{
	const struct model *model = geometry->model;

	for (step_id id = 0; !geometry->grids_listed && id < model->file->count; id++) {
		struct step_ids refs = step_refs(model->file, id);

		for (size_t i = 0; model_class(model, id) == IfcGrid && i < refs.count; i++)
			if (model_is(model, refs.items[i], IfcGridAxis))
				table_intern(&geometry->grids, table_key(refs.items[i]), id);
	}
	geometry->grids_listed = true;
	return table_get(&geometry->grids, table_key(axis));
}

step_id geometry_placement_parent(struct geometry *geometry, step_id placement)
{
	const struct model *model = geometry->model;
	step_id parent = model_ref(model, placement, Attr_PlacementRelTo), axis;

	if (parent != NONE || !model_is(model, placement, IfcGridPlacement))
		return parent;
	axis = model_ref(model, model_ref(model, placement, Attr_PlacementLocation), Attr_IntersectingAxes);
	return model_ref(model, grid_of(geometry, axis), Attr_ObjectPlacement);
}

static struct polyline axis_line(struct mesher *mesher, step_id axis, double offset)
{
	struct polyline line = curve_read_any(mesher, mesher_ref(mesher, axis, Attr_AxisCurve));

	if (!mesher_flag(mesher, axis, Attr_SameSense))
		polyline_reverse(&line);
	return polyline_offset(mesher, &line, offset);
}

/* Where two lines cross, or would if the nearest chords went on; its x axis runs along the first. */
static struct transform crossing(struct mesher *mesher, const struct polyline lines[2])
{
	struct transform frame = TRANSFORM_IDENTITY;
	double least = INFINITY;

	for (size_t i = 1; i < lines[0].count && least > 0 && mesher_spend(mesher, lines[1].count); i++) {
		struct vec a = lines[0].items[i - 1].at, along_a = vec_sub(lines[0].items[i].at, a);

		for (size_t k = 1; k < lines[1].count; k++) {
			struct vec b = lines[1].items[k - 1].at, along_b = vec_sub(lines[1].items[k].at, b);
			double s = vec_cross(vec_sub(b, a), along_b).z / vec_cross(along_a, along_b).z;
			double t = vec_cross(vec_sub(b, a), along_a).z / vec_cross(along_a, along_b).z;
			double beyond = greater(fabs(s - 0.5) - 0.5, 0) + greater(fabs(t - 0.5) - 0.5, 0);

			if (isfinite(s + t) && beyond < least) {
				least = beyond;
				frame = transform_frame(vec_step(a, along_a, s), VEC(0, 0, 1), along_a);
			}
		}
	}
	mesher_require(mesher, NONE, isfinite(least));
	return frame;
}

static struct transform intersection_frame(struct mesher *mesher, step_id id)
{
	struct step_ids axes = model_refs(mesher->model, id, Attr_IntersectingAxes);
	struct step_value written = mesher_get(mesher, id, Attr_OffsetDistances);
	double offsets[3] = { 0 };
	struct polyline lines[2];
	struct transform frame;

	if (!mesher_require(mesher, id, axes.count == 2))
		return TRANSFORM_IDENTITY;
	for (size_t i = 0; i < written.count && i < 3; i++)
		offsets[i] = mesher_value(mesher, id, &written.items[i]) * mesher->model->units.length;
	for (int i = 0; i < 2; i++)
		lines[i] = axis_line(mesher, axes.items[i], offsets[i]);
	frame = crossing(mesher, lines);
	frame.origin.z += offsets[2];
	return frame;
}

static struct transform grid_step(struct mesher *mesher, step_id id)
{
	struct transform frame = intersection_frame(mesher, mesher_ref(mesher, id, Attr_PlacementLocation));
	step_id towards = mesher_ref(mesher, id, Attr_PlacementRefDirection);
	struct vec x = mesher_is(mesher, towards, IfcVirtualGridIntersection)
	                       ? vec_sub(intersection_frame(mesher, towards).origin, frame.origin)
	                       : mesher_direction(mesher, id, Attr_PlacementRefDirection, frame.x);

	return transform_frame(frame.origin, frame.z, x);
}

static bool deliver(struct transform *out, const struct mesher *mesher, struct transform transform)
{
	*out = mesher->failed ? TRANSFORM_IDENTITY : transform;
	return !mesher->failed;
}

bool geometry_axes(struct transform *out, struct geometry *geometry, step_id axis_placement)
{
	struct mesher mesher = geometry_mesher(geometry, axis_placement, AXIS_CHORD);

	return deliver(out, &mesher, mesher_axes(&mesher, axis_placement));
}

/* The Cartesian position may be out of date, so it only stands in for a curve that cannot be evaluated. */
static bool linear_step(struct transform *out, struct geometry *geometry, step_id placement)
{
	step_id cartesian = model_ref(geometry->model, placement, Attr_CartesianPosition);
	bool has_cartesian = geometry_axes(out, geometry, cartesian) && cartesian != NONE;
	struct mesher mesher = geometry_mesher(geometry, placement, AXIS_CHORD);
	struct linear_position position =
	        linear_position_read(&mesher, mesher_ref(&mesher, placement, Attr_RelativePlacement));
	struct transform step;

	if (has_cartesian)
		linear_position_favour(&position, *out);
	step = linear_position_frame(&position);
	if (mesher.failed || !transform_is_finite(&step))
		return has_cartesian;
	*out = step;
	return true;
}

bool geometry_placement_step(struct transform *out, struct geometry *geometry, step_id placement)
{
	if (model_is(geometry->model, placement, IfcLinearPlacement))
		return linear_step(out, geometry, placement);

	struct mesher mesher = geometry_mesher(geometry, placement, AXIS_CHORD);
	step_id axes = mesher_ref(&mesher, placement, Attr_RelativePlacement);

	if (mesher_is(&mesher, placement, IfcGridPlacement))
		return deliver(out, &mesher, grid_step(&mesher, placement));
	mesher_require(&mesher, placement, placement == NONE || axes != NONE);
	return deliver(out, &mesher, mesher_axes(&mesher, axes));
}

static bool parent_is_missing(const struct model *model, step_id placement)
{
	struct step_ids parents = model_refs(model, placement, Attr_PlacementRelTo);

	return parents.count && parents.items[0] == NONE;
}

/*
 * Climbs to the first placement that is known, and works its way back down. Each is entered as unsound on the
 * way up, so a cycle ends the climb, and leaves all that hangs on it unsound.
 */
bool geometry_placement(struct transform *out, struct geometry *geometry, step_id placement)
{
	struct known_placement known = { TRANSFORM_IDENTITY, true };
	size_t first = geometry->placements.count;

	for (step_id id = placement; id != NONE; id = geometry_placement_parent(geometry, id)) {
		uint32_t slot =
		        table_intern(&geometry->placement_slots, table_key(id), geometry->placements.count);

		if (slot < geometry->placements.count) {
			known = geometry->placements.items[slot];
			break;
		}
		ARRAY_PUSH(geometry->arena, geometry->placements,
		           (struct known_placement){ TRANSFORM_IDENTITY, false });
		ARRAY_PUSH(geometry->arena, geometry->chain, id);
	}
	while (geometry->chain.count) {
		step_id id = geometry->chain.items[--geometry->chain.count];
		struct transform step;

		known.sound &= geometry_placement_step(&step, geometry, id) &&
		               !parent_is_missing(geometry->model, id);
		known.world = transform_compose(&known.world, &step);
		geometry->placements.items[first + geometry->chain.count] = known;
	}
	*out = known.world;
	return known.sound;
}
