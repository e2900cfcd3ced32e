#include "geometry/profile.h"

#include "geometry/curve.h"

static void orient(struct contour *contour)
{
	if (contour->kind != CONTOUR_OPEN &&
	    (polyline_normal(&contour->line).z < 0) != (contour->kind == CONTOUR_VOID))
		polyline_reverse(&contour->line);
}

void profile_add(struct mesher *mesher, struct profile *profile, struct polyline line, enum contour_kind kind)
{
	struct contour contour = { line, kind };

	if (kind != CONTOUR_OPEN)
		polyline_close(mesher, &contour.line);
	orient(&contour);
	if (mesher_require(mesher, NONE, contour.line.count >= 2))
		ARRAY_PUSH(mesher->arena, *profile, contour);
}

static struct polyline circle(struct mesher *mesher, double radius)
{
	return polyline_of_conic(mesher, (struct conic){ .x.x = radius, .y.y = radius });
}

void profile_add_ring(struct mesher *mesher, struct profile *profile, double outer, double inner)
{
	profile_add(mesher, profile, circle(mesher, outer), CONTOUR_OUTER);
	if (inner > 0 && mesher_require(mesher, NONE, inner < outer))
		profile_add(mesher, profile, circle(mesher, inner), CONTOUR_VOID);
}

double profile_reach(const struct profile *profile)
{
	double most = 0;

	ARRAY_EACH (contour, *profile)
		ARRAY_EACH (station, contour->line)
			most = greater(most, vec_length(station->at));
	return most;
}

static struct profile transformed(struct mesher *mesher, struct profile profile, struct transform transform)
{
	ARRAY_EACH (contour, profile) {
		mesher_spend(mesher, contour->line.count);
		polyline_transform(&contour->line, &transform);
		orient(contour);
	}
	return profile;
}

static struct profile arbitrary(struct mesher *mesher, step_id id)
{
	struct step_ids voids = model_refs(mesher->model, id, Attr_InnerCurves);
	struct profile profile = { 0 };

	profile_add(mesher, &profile, curve_read(mesher, mesher_ref(mesher, id, Attr_OuterCurve)),
	            CONTOUR_OUTER);
	for (size_t i = 0; i < voids.count && !mesher->failed; i++)
		profile_add(mesher, &profile, curve_read(mesher, voids.items[i]), CONTOUR_VOID);
	return profile;
}

static struct profile centre_line(struct mesher *mesher, step_id id)
{
	struct polyline line = curve_read(mesher, mesher_ref(mesher, id, Attr_Curve));
	double half = mesher_size(mesher, id, Attr_Thickness) / 2;
	struct polyline left = polyline_offset(mesher, &line, half),
	                right = polyline_offset(mesher, &line, -half);
	bool left_is_inside = polyline_normal(&line).z > 0;
	struct profile profile = { 0 };

	if (polyline_is_closed(&line)) {
		profile_add(mesher, &profile, left_is_inside ? right : left, CONTOUR_OUTER);
		profile_add(mesher, &profile, left_is_inside ? left : right, CONTOUR_VOID);
	} else {
		polyline_reverse(&left);
		polyline_append(mesher, &right, &left);
		profile_add(mesher, &profile, right, CONTOUR_OUTER);
	}
	return profile;
}

/* It keeps the points of widths that are 0, since the next section along a road may open them. */
static struct profile open_cross(struct mesher *mesher, step_id id)
{
	struct step_value widths = mesher_list(mesher, id, mesher_get(mesher, id, Attr_Widths));
	struct step_value slopes = mesher_list(mesher, id, mesher_get(mesher, id, Attr_Slopes));
	bool horizontal = mesher_flag(mesher, id, Attr_HorizontalWidths);
	step_id start = mesher_optional(mesher, id, Attr_OffsetPoint);
	struct station station = { .at = start == NONE ? VEC(0, 0, 0) : mesher_point(mesher, start) };
	struct polyline line = { 0 };
	struct profile profile = { 0 };

	ARRAY_PUSH(mesher->arena, line, station);
	for (size_t i = 0; i < widths.count && mesher_require(mesher, id, widths.count == slopes.count);
	     i++) {
		double width = mesher_value(mesher, id, &widths.items[i]) * mesher->model->units.length;
		double slope = mesher_value(mesher, id, &slopes.items[i]) * mesher->model->units.angle;

		station.at = vec_step(station.at, VEC(cos(slope), sin(slope), 0),
		                      horizontal ? width / fabs(cos(slope)) : width);
		station.parameter++;
		ARRAY_PUSH(mesher->arena, line, station);
	}
	profile_add(mesher, &profile, line, CONTOUR_OPEN);
	return profile;
}

static struct profile composite(struct mesher *mesher, step_id id)
{
	struct step_ids members = model_refs(mesher->model, id, Attr_Profiles);
	struct profile profile = { 0 };

	for (size_t i = 0; i < members.count && !mesher->failed; i++) {
		struct profile member = profile_read(mesher, members.items[i]);

		ARRAY_EACH (contour, member)
			ARRAY_PUSH(mesher->arena, profile, *contour);
	}
	return profile;
}

static struct profile derived(struct mesher *mesher, step_id id)
{
	struct transform transform = TRANSFORM_IDENTITY;
	double chord = mesher->chord, error = mesher->chord_error, stretch;
	struct profile parent;

	if (mesher_is(mesher, id, IfcMirroredProfileDef))
		transform.x.x = -1;
	else
		transform = mesher_operator(mesher, mesher_ref(mesher, id, Attr_Operator));
	/* The parent's chord error is scaled with it. */
	stretch = transform_stretch(&transform);
	mesher->chord /= stretch;
	mesher->chord_error = 0;
	parent = profile_read(mesher, mesher_ref(mesher, id, Attr_ParentProfile));
	mesher->chord = chord;
	mesher->chord_error = greater(error, mesher->chord_error * stretch);
	return transformed(mesher, parent, transform);
}

static struct profile read_class(struct mesher *mesher, step_id id)
{
	struct profile profile = { 0 };

	switch (model_class(mesher->model, id)) {
	case IfcArbitraryClosedProfileDef:
	case IfcArbitraryProfileDefWithVoids:
		return arbitrary(mesher, id);
	case IfcArbitraryOpenProfileDef:
		profile_add(mesher, &profile, curve_read(mesher, mesher_ref(mesher, id, Attr_Curve)),
		            CONTOUR_OPEN);
		return profile;
	case IfcOpenCrossProfileDef:
		return open_cross(mesher, id);
	case IfcCenterLineProfileDef:
		return centre_line(mesher, id);
	case IfcCompositeProfileDef:
		return composite(mesher, id);
	case IfcDerivedProfileDef:
	case IfcMirroredProfileDef:
		return derived(mesher, id);
	default:
		profile = profile_parametric(mesher, id);
		return transformed(mesher, profile, mesher_position(mesher, id));
	}
}

struct profile profile_read(struct mesher *mesher, step_id id)
{
	struct profile profile = { 0 };

	if (mesher_enter(mesher, id)) {
		profile = read_class(mesher, id);
		mesher_leave(mesher);
	}
	return mesher_require(mesher, id, profile.count > 0) ? profile : (struct profile){ 0 };
}
