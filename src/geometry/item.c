#include "geometry/item.h"

#include "geometry/boolean.h"
#include "geometry/curve.h"
#include "geometry/faces.h"
#include "geometry/sectioned.h"
#include "geometry/sweep.h"

/* How far a half space is made to reach beyond what it cuts. */
#define OVERHANG 0.1

static struct profile polygon_profile(struct mesher *mesher, const struct vec *corners, size_t count)
{
	struct profile profile = { 0 };
	struct polyline line = { 0 };

	for (size_t i = 0; i < count; i++)
		polyline_add(mesher, &line, corners[i], 0, 1);
	profile_add(mesher, &profile, line, CONTOUR_OUTER);
	return profile;
}

static void add_box(struct mesher *mesher, struct mesh *mesh, struct box box, const struct transform *frame)
{
	struct vec base[] = { box_corner(box, 0), box_corner(box, 1), box_corner(box, 3),
		              box_corner(box, 2) };
	struct profile profile = polygon_profile(mesher, base, 4);

	sweep_prism(mesher, mesh, &profile, frame, VEC(0, 0, box_size(box).z));
}

static struct vec sizes(struct mesher *mesher, step_id id, enum ifc_attribute x, enum ifc_attribute y,
                        enum ifc_attribute z)
{
	struct vec size;

	size.x = mesher_length(mesher, id, x, REQUIRED);
	size.y = mesher_length(mesher, id, y, REQUIRED);
	size.z = mesher_length(mesher, id, z, REQUIRED);
	return size;
}

static void add_bounding_box(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct vec corner = mesher_point(mesher, mesher_ref(mesher, id, Attr_Corner));
	struct vec size = sizes(mesher, id, Attr_XDim, Attr_YDim, Attr_ZDim);

	add_box(mesher, mesh, (struct box){ corner, vec_add(corner, size) }, &TRANSFORM_IDENTITY);
}

static void add_block(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);

	add_box(mesher, mesh,
	        (struct box){ .max = sizes(mesher, id, Attr_XLength, Attr_YLength, Attr_ZLength) }, &frame);
}

static void add_pyramid(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct vec size = sizes(mesher, id, Attr_XLength, Attr_YLength, Attr_Height);
	struct vec corners[] = { { 0, 0, 0 },
		                 { 0, size.y, 0 },
		                 { size.x, size.y, 0 },
		                 { size.x, 0, 0 },
		                 { size.x / 2, size.y / 2, size.z } };
	uint32_t first = mesh->vertices.count;

	for (int i = 0; i < 5; i++)
		corners[i] = transform_point(&frame, corners[i]);
	mesh_convex(mesher, mesh, (struct convex){ corners, 4 }, 0);
	mesh_vertex(mesher, mesh, corners[4]);
	for (uint32_t i = 0; i < 4; i++)
		mesh_triangle(mesher, mesh, first + (i + 1) % 4, first + i, first + 4, 0);
}

/* A sphere, a cone or a cylinder. */
static void add_round(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct transform frame = mesher_position(mesher, id);
	struct transform upright = { frame.x, frame.z, vec_scale(frame.y, -1), frame.origin };
	bool cone = mesher_is(mesher, id, IfcRightCircularCone);
	double radius = mesher_size(mesher, id, cone ? Attr_BottomRadius : Attr_Radius);
	struct profile profile = { 0 };

	if (mesher_is(mesher, id, IfcSphere)) {
		struct polyline meridian = { 0 };

		polyline_add_arc(mesher, &meridian, (struct conic){ .x.x = radius, .y.y = radius }, -PI / 2,
		                 PI, 1);
		profile_add(mesher, &profile, meridian, CONTOUR_OUTER);
	} else {
		double height = mesher_size(mesher, id, Attr_Height);
		struct vec half[] = {
			{ 0, height, 0 }, { 0, 0, 0 }, { radius, 0, 0 }, { radius, height, 0 }
		};

		profile = polygon_profile(mesher, half, cone ? 3 : 4);
	}
	sweep_lathe(mesher, mesh, &profile, &upright);
}

static void add_curve(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct polyline line = curve_read(mesher, id);

	mesh_polyline(mesher, mesh, &line);
}

/* The last segment of an alignment has no length, and is a point. */
static void add_segment(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct polyline line = curve_read_or_point(mesher, id);

	mesh_polyline(mesher, mesh, &line);
}

static void add_point(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct station point = { .at = mesher_point(mesher, id) };

	mesh_polyline(mesher, mesh, &(struct polyline){ &point, 1, 1 });
}

static void add_contours(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct profile profile = profile_read(mesher, id);

	ARRAY_EACH (contour, profile)
		mesh_polyline(mesher, mesh, &contour->line);
}

static struct box box_within(struct box box, const struct transform *frame)
{
	struct transform inverse = transform_invert(frame);

	return box_grow(box_transformed(box, &inverse), OVERHANG);
}

/* The part of a half space that matters to what is within `box`. */
static struct mesh half_space(struct mesher *mesher, step_id id, struct box box)
{
	step_id surface = mesher_ref(mesher, id, Attr_BaseSurface);
	struct transform frame = mesher_position(mesher, surface);
	struct box block = box_within(box, &frame);
	struct mesh solids[2] = { 0 };
	struct profile boundary = { 0 };

	if (!mesher_is(mesher, surface, IfcPlane))
		mesher_reject(mesher, surface);
	if (mesher_flag(mesher, id, Attr_AgreementFlag))
		block.max.z = lesser(block.max.z, 0);
	else
		block.min.z = greater(block.min.z, 0);
	if (box_is_empty(box) || block.min.z >= block.max.z)
		return solids[0];
	add_box(mesher, &solids[0], block, &frame);
	if (!mesher_is(mesher, id, IfcPolygonalBoundedHalfSpace))
		return solids[0];
	frame = mesher_position(mesher, id);
	block = box_within(box, &frame);
	frame.origin = vec_step(frame.origin, frame.z, block.min.z);
	profile_add(mesher, &boundary, curve_read(mesher, mesher_ref(mesher, id, Attr_PolygonalBoundary)),
	            CONTOUR_OUTER);
	sweep_prism(mesher, &solids[1], &boundary, &frame, VEC(0, 0, box_size(block).z));
	return boolean_apply(mesher, BOOLEAN_INTERSECTION, solids, 2);
}

static enum boolean_operator operator_of(struct mesher *mesher, step_id id)
{
	struct step_value value = mesher_get(mesher, id, Attr_Operator);
	struct text word = value.kind == STEP_ENUM ? step_word(&value) : text_of("");

	if (text_is(word, "UNION"))
		return BOOLEAN_UNION;
	if (text_is(word, "INTERSECTION"))
		return BOOLEAN_INTERSECTION;
	mesher_require(mesher, id, text_is(word, "DIFFERENCE"));
	return BOOLEAN_DIFFERENCE;
}

/* Meshed once, or a tree that shares its branches would take exponential time. */
static struct mesh operand_mesh(struct mesher *mesher, step_id id)
{
	uint32_t slot = table_get(&mesher->operand_slots, table_key(id));

	if (slot != NONE)
		return mesher->operands.items[slot];
	struct mesh mesh = item_mesh(mesher, id);

	mesher->operand_slots.arena = mesher->arena;
	table_set(&mesher->operand_slots, table_key(id), (uint32_t)mesher->operands.count);
	ARRAY_PUSH(mesher->arena, mesher->operands, mesh);
	return mesh;
}

/* A chain of differences, or of unions, is one operation: exporters nest hundreds. */
static void add_boolean(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	enum boolean_operator kind = operator_of(mesher, id);
	ARRAY(step_id) seconds = { 0 };
	struct mesh *operands;
	struct box box;

	do {
		ARRAY_PUSH(mesher->arena, seconds, mesher_ref(mesher, id, Attr_SecondOperand));
		id = mesher_ref(mesher, id, Attr_FirstOperand);
	} while (kind != BOOLEAN_INTERSECTION && mesher_is(mesher, id, IfcBooleanResult) &&
	         operator_of(mesher, id) == kind && mesher_spend(mesher, 256) &&
	         mesher_require(mesher, id, seconds.count < mesher->model->file->count));
	if (kind == BOOLEAN_INTERSECTION && mesher_is(mesher, id, IfcHalfSpaceSolid)) {
		step_id bounded = seconds.items[0];

		seconds.items[0] = id;
		id = bounded;
	}
	operands = ARENA_ARRAY(mesher->arena, struct mesh, seconds.count + 1);
	operands[0] = operand_mesh(mesher, id);
	box = mesh_box(&operands[0]);
	for (size_t i = 0; i < seconds.count && !mesher->failed; i++)
		operands[i + 1] =
		        kind != BOOLEAN_UNION && mesher_is(mesher, seconds.items[i], IfcHalfSpaceSolid)
		                ? half_space(mesher, seconds.items[i], box)
		                : operand_mesh(mesher, seconds.items[i]);
	if (!mesher->failed)
		*mesh = boolean_apply(mesher, kind, operands, seconds.count + 1);
}

static void add_tree(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	*mesh = item_mesh(mesher, mesher_ref(mesher, id, Attr_TreeRootExpression));
}

static void add_nothing(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	(void)mesh;
	mesher_reject(mesher, id);
}

/* The first that fits is taken. */
static const struct item_kind {
	enum ifc_class class;
	void (*add)(struct mesher *, struct mesh *, step_id);
} item_kinds[] = {
	{ IfcExtrudedAreaSolid, sweep_extruded },
	{ IfcManifoldSolidBrep, faces_topological },
	{ IfcTessellatedFaceSet, faces_tessellated },
	{ IfcBooleanResult, add_boolean },
	{ IfcCurve, add_curve },
	{ IfcFaceBasedSurfaceModel, faces_topological },
	{ IfcShellBasedSurfaceModel, faces_topological },
	{ IfcConnectedFaceSet, faces_topological },
	{ IfcFace, faces_topological },
	{ IfcBoundedSurface, faces_bounded },
	{ IfcSurfaceOfLinearExtrusion, sweep_extruded },
	{ IfcRevolvedAreaSolid, sweep_revolved },
	{ IfcSurfaceOfRevolution, sweep_revolved },
	{ IfcSweptDiskSolid, sweep_along_curve },
	{ IfcSurfaceCurveSweptAreaSolid, sweep_along_curve },
	{ IfcFixedReferenceSweptAreaSolid, sweep_along_curve },
	{ IfcSectionedSolid, sectioned_add },
	{ IfcSectionedSurface, sectioned_add },
	{ IfcSectionedSpine, sectioned_add },
	{ IfcCurveSegment, add_segment },
	{ IfcCsgSolid, add_tree },
	{ IfcBlock, add_block },
	{ IfcRectangularPyramid, add_pyramid },
	{ IfcCsgPrimitive3D, add_round },
	{ IfcBoundingBox, add_bounding_box },
	{ IfcEdge, add_curve },
	{ IfcLoop, add_curve },
	{ IfcPath, add_curve },
	{ IfcPoint, add_point },
	{ IfcVertex, add_point },
	{ IfcProfileDef, add_contours },
	{ IFC_NO_CLASS, add_nothing },
};

struct mesh item_mesh(struct mesher *mesher, step_id id)
{
	const struct item_kind *kind = item_kinds;
	struct mesh mesh = { 0 };

	if (!mesher_enter(mesher, id))
		return mesh;
	while (kind->class != IFC_NO_CLASS && !mesher_is(mesher, id, kind->class))
		kind++;
	kind->add(mesher, &mesh, id);
	mesher_leave(mesher);
	/* Only a cut may leave nothing. Any other item that does would be equal to every other such item. */
	if (kind->add != add_boolean && kind->add != add_tree)
		mesher_require(mesher, id, mesh.triangles.count || mesh.segments.count);
	return mesher->failed ? (struct mesh){ 0 } : mesh;
}
