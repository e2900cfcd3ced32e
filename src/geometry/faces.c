#include "geometry/faces.h"

#include "geometry/curve.h"
#include "geometry/polygon.h"
#include "geometry/surface.h"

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
	struct polyline loop = curve_read(mesher, mesher_ref(mesher, bound, Attr_Bound));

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

static void add_curved_face(struct shell *shell, step_id face, step_id on, struct step_ids bounds)
{
	struct mesher *mesher = shell->mesher;
	struct loops boundary = { 0 };
	struct surface surface;

	for (size_t i = 0; i < bounds.count && mesher_spend(mesher, 1); i++)
		if (!is_a_point(mesher, bounds.items[i]))
			ARRAY_PUSH(mesher->arena, boundary, loop_of(mesher, bounds.items[i]));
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

static void add_shell(struct shell *shell, step_id id)
{
	struct step_ids faces = model_refs(shell->mesher->model, id, Attr_CfsFaces);
	size_t first = shell->mesh->triangles.count;

	mesher_require(shell->mesher, id, mesher_is(shell->mesher, id, IfcConnectedFaceSet));
	for (size_t i = 0; i < faces.count && mesher_spend(shell->mesher, 4); i++)
		add_face(shell, faces.items[i]);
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

/* The vertex for each index that a face set's faces may use. */
struct indexing {
	uint32_t *vertices;
	size_t count;
};

static struct indexing add_coordinates(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct points points = mesher_point_list(mesher, mesher_ref(mesher, id, Attr_Coordinates));
	struct step_value indirect = mesher_get(mesher, id, Attr_PnIndex);
	struct indexing indexing = { .count = indirect.count ? indirect.count : points.count };
	uint32_t first = mesh->vertices.count;

	ARRAY_EACH (point, points)
		mesh_vertex(mesher, mesh, *point);
	/* The first edition of IFC4 has a list of normals' triples in that place. */
	if (indirect.count && indirect.items[0].kind == STEP_LIST) {
		indirect.count = 0;
		indexing.count = points.count;
	}
	indexing.vertices = ARENA_ARRAY(mesher->arena, uint32_t, indexing.count + 1);
	for (size_t i = 0; i < indexing.count; i++)
		indexing.vertices[i] =
		        first +
		        (indirect.count ? mesher_index(mesher, id, &indirect.items[i], points.count) : i);
	return indexing;
}

static void add_indexed_loop(struct mesher *mesher, struct polygon *polygon, step_id id,
                             struct indexing indexing, struct step_value value)
{
	struct step_value indices = mesher_list(mesher, id, value);

	ARRAY_EACH (index, indices)
		polygon_add(mesher, polygon,
		            indexing.vertices[mesher_index(mesher, id, index, indexing.count)]);
	polygon_end_loop(mesher, polygon, false);
}

void faces_tessellated(struct mesher *mesher, struct mesh *mesh, step_id id)
{
	struct indexing indexing = add_coordinates(mesher, mesh, id);
	struct step_value triangles = mesher_get(mesher, id, Attr_CoordIndex);
	struct step_value flags = mesher_get(mesher, id, Attr_Flags);
	struct step_ids faces = model_refs(mesher->model, id, Attr_Faces);
	struct polygon polygon = { 0 };

	for (size_t i = 0; i < triangles.count; i++) {
		/* A terrain's holes and voids have negative flags. */
		if (i < flags.count && mesher_value(mesher, id, &flags.items[i]) < 0)
			continue;
		add_indexed_loop(mesher, &polygon, id, indexing, triangles.items[i]);
		polygon_fill(mesher, &polygon, mesh);
	}
	for (size_t i = 0; i < faces.count && !mesher->failed; i++) {
		step_id face = faces.items[i];
		struct step_value voids = mesher_get(mesher, face, Attr_InnerCoordIndices);

		add_indexed_loop(mesher, &polygon, face, indexing, mesher_get(mesher, face, Attr_CoordIndex));
		for (size_t k = 0; k < voids.count; k++)
			add_indexed_loop(mesher, &polygon, face, indexing, voids.items[k]);
		polygon_fill(mesher, &polygon, mesh);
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
