#include "geometry/faces.h"

#include "geometry/curve.h"
#include "geometry/polygon.h"
#include "geometry/surface.h"

/* A face that is narrower than this has no area. */
#define HAIRLINE 1e-6
#define WORK_PER_FAILED_FACE 64

struct shell {
	struct mesher *mesher;
	struct mesh *mesh;
	struct polygon polygon;
	struct table vertices; /* by point, as several faces use each */
};

static uint32_t vertex_of(struct shell *shell, step_id point)
{
	uint32_t next = shell->mesh->vertices.count,
	         vertex = table_intern(&shell->vertices, table_key(point), next);

	return vertex == next ? mesh_vertex(shell->mesher, shell->mesh, mesher_point(shell->mesher, point))
	                      : vertex;
}

static struct polyline loop_of(struct mesher *mesher, step_id bound)
{
	struct polyline loop = curve_read_or_point(mesher, mesher_ref(mesher, bound, Attr_Bound));

	polyline_close(mesher, &loop);
	if (!mesher_flag(mesher, bound, Attr_Orientation))
		polyline_reverse(&loop);
	return loop;
}

static bool is_a_point(struct mesher *mesher, step_id bound)
{
	return mesher_is(mesher, mesher_ref(mesher, bound, Attr_Bound), IfcVertexLoop);
}

static void add_flat_bound(struct shell *shell, step_id bound)
{
	struct mesher *mesher = shell->mesher;
	struct step_ids points =
	        model_refs(mesher->model, mesher_ref(mesher, bound, Attr_Bound), Attr_Polygon);

	if (points.count) {
		for (size_t i = 0; i < points.count && !mesher->failed; i++)
			polygon_add(mesher, &shell->polygon, vertex_of(shell, points.items[i]));
		polygon_end_loop(mesher, &shell->polygon, !mesher_flag(mesher, bound, Attr_Orientation));
	} else if (!is_a_point(mesher, bound)) {
		struct polyline loop = loop_of(mesher, bound);

		polygon_add_loop(mesher, &shell->polygon, shell->mesh, &loop);
	}
}

/* Whether it keeps to one straight line. A seam encloses no area either, but bounds a whole sphere. */
static bool is_hairline(const struct polyline *loop)
{
	struct vec along = { 0 };

	ARRAY_EACH (station, *loop)
		if (vec_distance(station->at, loop->items->at) > vec_length(along))
			along = vec_sub(station->at, loop->items->at);
	ARRAY_EACH (station, *loop)
		if (vec_length(vec_cross(vec_sub(station->at, loop->items->at), vec_unit(along))) > HAIRLINE)
			return false;
	return true;
}

static void add_curved_face(struct shell *shell, step_id face, step_id on, struct step_ids bounds)
{
	struct mesher *mesher = shell->mesher;
	struct loops boundary = { 0 };
	bool has_hairline = false;
	struct surface surface;

	for (size_t i = 0; i < bounds.count && mesher_spend(mesher, 1); i++) {
		if (is_a_point(mesher, bounds.items[i]))
			continue;

		struct polyline loop = loop_of(mesher, bounds.items[i]);

		if (is_hairline(&loop)) {
			has_hairline = true;
			continue;
		}
		ARRAY_PUSH(mesher->arena, boundary, loop);
		boundary.has_outer |= mesher_is(mesher, bounds.items[i], IfcFaceOuterBound);
	}
	if (has_hairline && !boundary.count)
		return;
	surface = surface_read(mesher, on, &boundary);
	surface_fill(mesher, shell->mesh, &surface, &boundary, mesher_flag(mesher, face, Attr_SameSense));
}

static void add_face(struct shell *shell, step_id face)
{
	struct mesher *mesher = shell->mesher;
	struct step_ids bounds = model_refs(mesher->model, face, Attr_Bounds);
	step_id surface = mesher_optional(mesher, face, Attr_FaceSurface);

	if (!mesher_require(mesher, face, bounds.count > 0))
		return;
	if (surface != NONE && !mesher_is(mesher, surface, IfcPlane)) {
		add_curved_face(shell, face, surface, bounds);
		return;
	}
	for (size_t i = 0; i < bounds.count && mesher_spend(mesher, 1); i++)
		add_flat_bound(shell, bounds.items[i]);
	polygon_fill(mesher, &shell->polygon, shell->mesh);
}

/* Ends a face that began with `first` triangles in the mesh. One that has failed is left out. */
static void end_face(struct shell *shell, size_t first)
{
	if (!mesher_recover(shell->mesher))
		return;
	shell->mesh->triangles.count = first;
	/* The table may lead to vertices that could not be read. */
	shell->vertices = (struct table){ .arena = shell->mesher->arena };
	shell->polygon.vertices.count = shell->polygon.loop_ends.count = 0;
	mesher_spend(shell->mesher, WORK_PER_FAILED_FACE);
}

static void add_shell(struct shell *shell, step_id id)
{
	struct step_ids faces = model_refs(shell->mesher->model, id, Attr_CfsFaces);
	size_t first = shell->mesh->triangles.count;

	mesher_require(shell->mesher, id, mesher_is(shell->mesher, id, IfcConnectedFaceSet));
	for (size_t i = 0; i < faces.count && mesher_spend(shell->mesher, 4); i++) {
		size_t before = shell->mesh->triangles.count;

		add_face(shell, faces.items[i]);
		end_face(shell, before);
	}
	if (mesher_is(shell->mesher, id, IfcClosedShell))
		mesh_face_outwards(shell->mesh, first);
}

void faces_topological(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct shell shell = { .mesher = mesher, .mesh = mesh, .vertices.arena = mesher->arena };
	/* A B-rep refers to its outer shell and then its voids, and a surface model to nothing but shells. */
	struct step_ids shells = step_refs(mesher->model->file, id);

	if (mesher_is(mesher, id, IfcFace)) {
		add_face(&shell, id);
		return;
	}
	if (mesher_is(mesher, id, IfcConnectedFaceSet))
		shells = (struct step_ids){ &id, 1 };
	for (size_t i = 0; i < shells.count && mesher_spend(mesher, 4); i++) {
		size_t first = mesh->triangles.count;

		add_shell(&shell, shells.items[i]);
		if (i > 0 && mesher_is(mesher, id, IfcManifoldSolidBrep))
			mesh_flip(mesh, first);
	}
}

/* Only the points in use become vertices, as many face sets may share one long list. */
struct face_set {
	struct shell shell;
	struct points points;
	struct step_value indirect; /* the list that indices go through, if any */
};

static uint32_t indexed_vertex(struct face_set *set, step_id id, const struct step_value *index)
{
	struct shell *shell = &set->shell;
	uint32_t next = shell->mesh->vertices.count, vertex;
	size_t point;

	if (set->indirect.count)
		index = &set->indirect.items[mesher_index(shell->mesher, id, index, set->indirect.count)];
	point = mesher_index(shell->mesher, id, index, set->points.count);
	vertex = table_intern(&shell->vertices, table_key(point), next);
	return vertex == next ? mesh_vertex(shell->mesher, shell->mesh, set->points.items[point]) : vertex;
}

static void add_indexed_loop(struct face_set *set, step_id id, struct step_value value)
{
	struct step_value indices = mesher_list(set->shell.mesher, id, value);

	ARRAY_EACH (index, indices)
		polygon_add(set->shell.mesher, &set->shell.polygon, indexed_vertex(set, id, index));
	polygon_end_loop(set->shell.mesher, &set->shell.polygon, false);
}

void faces_tessellated(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct face_set set = { .shell = {
		                        .mesher = mesher, .mesh = mesh, .vertices.arena = mesher->arena } };
	struct step_value triangles = mesher_get(mesher, id, Attr_CoordIndex);
	struct step_value flags = mesher_get(mesher, id, Attr_Flags);
	struct step_ids faces = model_refs(mesher->model, id, Attr_Faces);

	set.points = mesher_point_list(mesher, mesher_ref(mesher, id, Attr_Coordinates));
	set.indirect = mesher_get(mesher, id, Attr_PnIndex);
	/* The first edition of IFC4 has triples of normals in that place. */
	if (set.indirect.count && set.indirect.items[0].kind == STEP_LIST)
		set.indirect.count = 0;
	for (size_t i = 0; i < triangles.count && !mesher->failed; i++) {
		size_t before = mesh->triangles.count;

		/* A terrain's holes and voids have negative flags. */
		if (i < flags.count && mesher_value(mesher, id, &flags.items[i]) < 0)
			continue;
		add_indexed_loop(&set, id, triangles.items[i]);
		polygon_fill(mesher, &set.shell.polygon, mesh);
		end_face(&set.shell, before);
	}
	for (size_t i = 0; i < faces.count && !mesher->failed; i++) {
		step_id face = faces.items[i];
		size_t before = mesh->triangles.count;
		struct step_value voids = mesher_get(mesher, face, Attr_InnerCoordIndices);

		add_indexed_loop(&set, face, mesher_get(mesher, face, Attr_CoordIndex));
		for (size_t k = 0; k < voids.count; k++)
			add_indexed_loop(&set, face, voids.items[k]);
		polygon_fill(mesher, &set.shell.polygon, mesh);
		end_face(&set.shell, before);
	}
}

static void add_plane_boundary(struct mesher *mesher, struct polygon *polygon, struct mesh *mesh,
                               step_id curve, const struct transform *frame)
{
	struct polyline loop = curve_read(mesher, curve);

	polyline_transform(&loop, frame);
	polygon_add_loop(mesher, polygon, mesh, &loop);
}

static void add_rectangle(struct mesher *mesher, struct mesh *mesh, step_id id, const struct transform *frame)
{
	double u1 = mesher_length(mesher, id, Attr_U1, REQUIRED),
	       u2 = mesher_length(mesher, id, Attr_U2, REQUIRED);
	double v1 = mesher_length(mesher, id, Attr_V1, REQUIRED),
	       v2 = mesher_length(mesher, id, Attr_V2, REQUIRED);
	struct vec corners[] = { { u1, v1, 0 }, { u2, v1, 0 }, { u2, v2, 0 }, { u1, v2, 0 } };

	for (int i = 0; i < 4; i++)
		corners[i] = transform_point(frame, corners[i]);
	mesh_convex(mesher, mesh, (struct convex){ corners, 4 }, 0);
}

void faces_bounded(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	step_id basis = mesher_ref(mesher, id, Attr_BasisSurface);
	struct transform frame = mesher_position(mesher, basis);
	struct step_ids holes = model_refs(mesher->model, id, Attr_InnerBoundaries);
	struct polygon polygon = { 0 };

	if (mesher_is(mesher, id, IfcBSplineSurface)) {
		struct loops none = { 0 };
		struct surface surface = surface_read(mesher, id, &none);

		surface_fill(mesher, mesh, &surface, &none, true);
	} else if (!mesher_is(mesher, basis, IfcPlane) || mesher_is(mesher, id, IfcCurveBoundedSurface)) {
		mesher_reject(mesher, id);
	} else if (mesher_is(mesher, id, IfcRectangularTrimmedSurface)) {
		add_rectangle(mesher, mesh, id, &frame);
	} else {
		add_plane_boundary(mesher, &polygon, mesh, mesher_ref(mesher, id, Attr_OuterBoundary),
		                   &frame);
		for (size_t i = 0; i < holes.count && !mesher->failed; i++)
			add_plane_boundary(mesher, &polygon, mesh, holes.items[i], &frame);
		polygon_fill(mesher, &polygon, mesh);
	}
}
