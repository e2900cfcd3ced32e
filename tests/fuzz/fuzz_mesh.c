/* Meshes every product of a model. A mesh must be well formed, and no shape may differ from itself. */
#include "fuzz/fuzz.h"

#include "geometry/geometry.h"
#include "match/match.h"

#include <math.h>

const bool fuzz_takes_models = true;

static void require_well_formed(const struct mesh *mesh)
{
	ARRAY_EACH (vertex, mesh->vertices)
		REQUIRE(isfinite(vertex->x) && isfinite(vertex->y) && isfinite(vertex->z));
	ARRAY_EACH (triangle, mesh->triangles)
		for (int i = 0; i < 3; i++)
			REQUIRE(triangle->corners[i] < mesh->vertices.count);
	ARRAY_EACH (segment, mesh->segments)
		REQUIRE(segment->ends[0] < mesh->vertices.count && segment->ends[1] < mesh->vertices.count);
}

static void examine(struct arena *scratch, const struct shape *shape)
{
	enum { QUICK_TO_COMPARE = 300 };

	ARRAY_EACH (part, shape->parts)
		require_well_formed(part->mesh);
	if (shape->triangle_count + shape->segment_count <= QUICK_TO_COMPARE)
		REQUIRE(shape_compare(scratch, shape, shape, DEFAULT_TOLERANCE) != SHAPE_DIFFERENT);
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct model *model;

	if (fuzz_read_models(&model, 1, arena, input, error) != 0)
		return -1;

	struct geometry *geometry = geometry_new(arena, model);
	struct arena *scratch = arena_new(arena);

	for (step_id id = 0; id < model->file->count; id++) {
		if (model_is(model, id, IfcProduct))
			examine(scratch, geometry_body(scratch, geometry, id, GEOMETRY_CUT));
		else if (model->uses[id] == 0)
			examine(scratch, geometry_shape(scratch, geometry, id));
		arena_clear(scratch);
	}
	return 0;
}
