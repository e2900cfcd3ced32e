/*
 * Prints, for each product of a model that has a body: its instance name, class, world box, area, chord
 * error, triangles and first gap. The last line gives the CPU and wall seconds that meshing took.
 */
#include "geometry/geometry.h"

#include <stdio.h>
#include <time.h>

struct stopwatch {
	double cpu, wall;
};

/* Call it with -1 to start, and with 1 to stop. */
static void click(struct stopwatch *watch, double sign)
{
	struct timespec now;

	timespec_get(&now, TIME_UTC);
	watch->wall += sign * ((double)(now.tv_sec % 1000000) + now.tv_nsec * 1e-9);
	watch->cpu += sign * clock() / CLOCKS_PER_SEC;
}

static void print_shape(const struct model *model, step_id product, const struct shape *shape)
{
	struct box box = shape->box;

	printf("%llu %s %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %zu %s\n",
	       (unsigned long long)step_name(model->file, product), model_class_name(model, product),
	       box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z, shape_area(shape),
	       shape->chord_error, shape->triangle_count,
	       shape->gaps.count ? model_class_name(model, shape->gaps.items[0].instance) : "-");
}

static int measure(struct arena *arena, void *path, struct error *error)
{
	struct runtime runtime = { 0 };
	struct arena *scratch = arena_new(arena);
	struct stopwatch watch = { 0 };
	struct geometry *geometry;
	struct model *model;

	if (model_open(&model, arena, path, &(struct model_options){ .runtime = &runtime }, error) < 0)
		return -1;
	geometry = geometry_new(arena, model);
	for (step_id id = 0; id < model->file->count; id++) {
		const struct shape *shape;

		if (!model_is(model, id, IfcProduct))
			continue;
		click(&watch, -1);
		arena_clear(scratch);
		shape = geometry_body(scratch, geometry, id, GEOMETRY_CUT);
		click(&watch, 1);
		if (shape->parts.count || shape->gaps.count)
			print_shape(model, id, shape);
	}
	printf("%.6f %.6f\n", watch.cpu, watch.wall);
	return 0;
}

int main(int argc, char **argv)
{
	struct arena *arena = NULL;
	struct error error = { "usage: measure MODEL.ifc" };
	int status = argc == 2 ? arena_guard(&arena, measure, argv[1], &error) : -1;

	if (status < 0)
		fprintf(stderr, "%s\n", error.message);
	if (arena)
		arena_free(arena);
	return status < 0 ? 2 : 0;
}
