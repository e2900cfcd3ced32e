#include "report/scene/scene.h"

#include "geometry/geometry.h"

/* In triangles. It is cheaper to store larger shapes twice than to prove them equal. */
#define LARGEST_COMPARED 200

struct worker {
	struct arena *scratch;
	struct figure_packer *packer;
	struct geometry *geometries[SIDES];
};

struct meshing {
	struct scene *scene;
	struct worker *workers;
};

/* New or ours comes first. */
static const size_t preference[SIDES] = { 1, 0, 2 };

step_id scene_instance(const struct scene *scene, const struct scene_object *object, size_t version)
{
	uint32_t node = object->nodes[version];

	return node == NONE ? NONE : scene->views[version]->nodes.items[node].instance;
}

static void pair_objects(struct scene *scene, struct arena *arena)
{
	struct table by_label = { .arena = arena };

	for (size_t i = 0; i < scene->version_count; i++) {
		size_t version = preference[i];
		const struct view *view = scene->views[version];

		scene->object_by_node[version] = ARENA_ARRAY(arena, uint32_t, view->nodes.count);
		for (uint32_t node = 0; node < view->nodes.count; node++) {
			uint32_t index = NONE;

			if (view->nodes.items[node].kind == NODE_OBJECT) {
				index = table_intern(&by_label, view->nodes.items[node].label,
				                     (uint32_t)scene->objects.count);
				if (index == scene->objects.count)
					ARRAY_PUSH(arena, scene->objects,
					           (struct scene_object){ .nodes = { NONE, NONE, NONE } });
				scene->objects.items[index].nodes[version] = node;
			}
			scene->object_by_node[version][node] = index;
		}
	}
}

/* A product in one version, while its object is being meshed. */
struct body {
	const struct shape *shape;
	const struct figure *figure;
};

static bool look_alike(struct arena *scratch, const struct body *a, const struct body *b)
{
	if (a->figure->incomplete != b->figure->incomplete || a->figure->unplaced != b->figure->unplaced)
		return false;
	if (digest_equal(a->figure->look, b->figure->look))
		return true;
	return a->shape->triangle_count <= LARGEST_COMPARED && b->shape->triangle_count <= LARGEST_COMPARED &&
	       shape_compare(scratch, a->shape, b->shape, SCENE_INVISIBLE) == SHAPE_EQUAL;
}

static void mesh_object(void *context, size_t index, unsigned worker_index)
{
	struct meshing *meshing = context;
	struct worker *worker = &meshing->workers[worker_index];
	struct scene_object *object = &meshing->scene->objects.items[index];
	struct body bodies[SIDES];
	size_t count = 0;

	for (size_t i = 0; i < meshing->scene->version_count; i++) {
		size_t version = preference[i];
		const struct model *model = meshing->scene->views[version]->model;
		step_id product = scene_instance(meshing->scene, object, version);
		struct body *body = &bodies[count];

		if (!model_is(model, product, IfcProduct))
			continue;
		body->shape =
		        geometry_body(worker->scratch, worker->geometries[version], product, GEOMETRY_CUT);
		body->figure = figure_of(worker->packer, worker->scratch, body->shape);
		for (const struct body *earlier = bodies; earlier < body; earlier++)
			if (body->figure != earlier->figure && look_alike(worker->scratch, earlier, body))
				body->figure = earlier->figure;
		object->figures[version] = body->figure;
		count++;
	}
	arena_clear(worker->scratch);
}

static void mesh_objects(struct scene *scene, struct arena *arena)
{
	const struct runtime *runtime = scene->views[0]->model->runtime;
	unsigned threads = runtime_threads(runtime);
	struct meshing meshing = { scene, ARENA_ARRAY(arena, struct worker, threads) };

	for (struct worker *worker = meshing.workers; worker < meshing.workers + threads; worker++) {
		worker->scratch = arena_new(arena);
		worker->packer = figure_packer_new(arena_new(arena));
		for (size_t version = 0; version < scene->version_count; version++)
			worker->geometries[version] = geometry_new(arena, scene->views[version]->model);
	}
	runtime_parallel(runtime, "Meshing", scene->objects.count, mesh_object, &meshing);
}

const struct figure *scene_figure(const struct scene_object *object, size_t version)
{
	const struct figure *figure = object->figures[version];

	return figure && figure->pieces.count > 0 ? figure : NULL;
}

static enum scene_kind kind_of(const struct scene *scene, const struct scene_object *object)
{
	size_t version = scene_version(object);
	const struct model *model = scene->views[version]->model;
	step_id product = scene_instance(scene, object, version);

	if (model_is(model, product, IfcSite) || model_is(model, product, IfcGeographicElement))
		return SCENE_GROUND;
	if (model_is(model, product, IfcSpatialStructureElement) ||
	    model_is(model, product, IfcSpatialElement) ||
	    model_is(model, product, IfcFeatureElementSubtraction) ||
	    model_is(model, product, IfcVirtualElement))
		return SCENE_VOID;
	return SCENE_SOLID;
}

static void number_objects(struct scene *scene)
{
	uint32_t count = 0;

	ARRAY_EACH (object, scene->objects) {
		bool shows = false;

		for (size_t version = 0; version < scene->version_count; version++)
			shows |= scene_figure(object, version) != NULL;
		object->number = shows ? count++ : NONE;
		object->kind = kind_of(scene, object);
	}
}

/* Some exporters leave a storey's placement at the building's, and give its height as Elevation alone. */
static double elevation_of(struct arena *arena, struct geometry *geometry, const struct model *model,
                           step_id storey)
{
	step_id placement = model_ref(model, storey, Attr_ObjectPlacement);
	struct transform world, step;
	double elevation;

	geometry_placement(&world, geometry, placement);
	geometry_placement_step(&step, geometry, placement);
	elevation = world.origin.z;
	if (fabs(step.origin.z) < SCENE_INVISIBLE)
		elevation += model_number(arena, model, storey, Attr_Elevation, 0) * model->units.length;
	return fabs(elevation) < FIGURE_FARTHEST ? elevation : 0;
}

static int by_elevation(const void *a, const void *b)
{
	const struct scene_storey *first = a, *second = b;
	int order = ORDER(first->elevation, second->elevation);

	return order ? order : ORDER(first->object, second->object);
}

static void find_storeys(struct scene *scene, struct arena *arena)
{
	struct geometry *geometries[SIDES] = { 0 };

	for (size_t version = 0; version < scene->version_count; version++)
		geometries[version] = geometry_new(arena, scene->views[version]->model);
	for (uint32_t index = 0; index < scene->objects.count; index++) {
		size_t version = scene_version(&scene->objects.items[index]);
		const struct model *model = scene->views[version]->model;
		step_id id = scene_instance(scene, &scene->objects.items[index], version);

		if (model_is(model, id, IfcBuildingStorey))
			ARRAY_PUSH(
			        arena, scene->storeys,
			        (struct scene_storey){ index, model_string(arena, model, id, Attr_Name),
			                               elevation_of(arena, geometries[version], model, id) });
	}
	ARRAY_SORT(scene->storeys, by_elevation);
}

struct scene *scene_new(struct arena *arena, struct view *const *views, size_t version_count)
{
	struct scene *scene = ARENA_NEW(arena, struct scene);

	scene->version_count = version_count;
	for (size_t version = 0; version < version_count; version++)
		scene->views[version] = views[version];
	pair_objects(scene, arena);
	mesh_objects(scene, arena);
	number_objects(scene);
	find_storeys(scene, arena);
	return scene;
}

size_t scene_version(const struct scene_object *object)
{
	size_t i = 0;

	while (i + 1 < SIDES && object->nodes[preference[i]] == NONE)
		i++;
	return preference[i];
}

uint32_t scene_object_of(const struct scene *scene, size_t version, uint32_t node)
{
	return node == NONE ? NONE : scene->object_by_node[version][node];
}

uint32_t scene_find(const struct scene *scene, const uint32_t *nodes)
{
	for (size_t version = 0; version < scene->version_count; version++)
		if (nodes[version] != NONE)
			return scene->object_by_node[version][nodes[version]];
	return NONE;
}
