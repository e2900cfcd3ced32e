#include "report/bcf/viewpoint.h"

/* BCF advises against longer lists of components. */
#define MOST_STAND_INS 1000
/* The share of the picture's height that the objects may fill, in either direction. */
#define FILL 0.72
/* In metres: the least distance of the eye, and how far beyond twice that distance surroundings count. */
#define LEAST_DISTANCE 2.5
#define SURROUNDINGS 15
/* An object is in the way if it covers so much alone, or any at all while too much is covered. */
#define MOST_COVER_ALONE 0.25
#define MOST_COVER 0.35

/*
 * Views are tried in square pictures of so many pixels, in which the highlights have the id 1. A rough one
 * is enough to choose a direction, but small objects need a finer one to find what covers them.
 */
enum { ROUGH = 64, FINE = 320, HIGHLIGHT = 1 };

typedef ARRAY(const struct figure *) figure_list;

struct search {
	struct arena *arena;
	const struct scene *scene;
	struct viewpoint *viewpoint;
	struct table is_highlighted; /* by object */
	figure_list figures;         /* what the camera is to see */
	struct box box;              /* around them */
};

static void highlight(struct search *search, uint32_t object, enum tone tone)
{
	uint32_t next = (uint32_t)search->viewpoint->highlights.count;

	if (table_intern(&search->is_highlighted, table_key(object), next) == next)
		ARRAY_PUSH(search->arena, search->viewpoint->highlights, (struct highlight){ object, tone });
}

static bool shows_any(const struct search *search, bool with_voids)
{
	ARRAY_EACH (each, search->viewpoint->highlights) {
		const struct scene_object *object = &search->scene->objects.items[each->object];

		if (object->number != NONE && (with_voids || object->kind != SCENE_VOID))
			return true;
	}
	return false;
}

/* A type, a storey or a material has no body, so what is of that type or stands there is shown for it. */
static void add_stand_ins(struct search *search, const struct agenda_item *item)
{
	size_t version = item->about.nodes[NEW] != NONE ? NEW : OLD;
	const struct view *view = search->scene->views[version];
	ARRAY(step_id) reached = { 0 };

	for (size_t i = 0; i < item->users.count && search->is_highlighted.count < MOST_STAND_INS; i++)
		highlight(search, item->users.items[i], item->tone);
	if (item->users.count || item->about.nodes[version] == NONE ||
	    view->nodes.items[item->about.nodes[version]].instance == view->model->project)
		return;
	ARRAY_PUSH(search->arena, reached, view->nodes.items[item->about.nodes[version]].instance);
	for (size_t i = 0; i < reached.count && search->is_highlighted.count < MOST_STAND_INS; i++) {
		struct step_ids relationships = model_relationships_from(view->model, reached.items[i]);

		ARRAY_EACH (relationship, relationships) {
			struct step_ids related = model_related(view->model, *relationship);

			ARRAY_EACH (id, related) {
				uint32_t object =
				        scene_object_of(search->scene, version, view_node_of(view, *id));

				if (object == NONE ||
				    table_get(&search->is_highlighted, table_key(object)) != NONE)
					continue;
				highlight(search, object, item->tone);
				if (search->scene->objects.items[object].number == NONE)
					ARRAY_PUSH(search->arena, reached, *id);
			}
		}
	}
}

static void find_highlights(struct search *search, const struct agenda *agenda,
                            const struct agenda_entry *entry)
{
	ARRAY_EACH (index, entry->items) {
		const struct agenda_item *item = &agenda->items.items[*index];

		ARRAY_EACH (object, item->objects)
			highlight(search, *object, item->tone);
	}
	if (!shows_any(search, true))
		for (size_t i = 0; i < entry->own_count; i++)
			add_stand_ins(search, &agenda->items.items[entry->items.items[i]]);
	search->viewpoint->shows_voids = shows_any(search, true) && !shows_any(search, false);
}

const struct figure *viewpoint_figure(const struct viewpoint *viewpoint, const struct scene_object *object,
                                      size_t version)
{
	return object->kind != SCENE_VOID || viewpoint->shows_voids ? scene_figure(object, version) : NULL;
}

static void aim_at(struct search *search, const struct figure *figure)
{
	if (!figure || (search->figures.count && search->figures.items[search->figures.count - 1] == figure))
		return;
	ARRAY_PUSH(search->arena, search->figures, figure);
	search->box = box_union(search->box, figure->bounds);
}

static void aim_at_highlights(struct search *search)
{
	ARRAY_EACH (each, search->viewpoint->highlights)
		for (size_t version = 0; version < search->scene->version_count; version++)
			aim_at(search,
			       viewpoint_figure(search->viewpoint,
			                        &search->scene->objects.items[each->object], version));
}

static void aim_at_building(struct search *search)
{
	ARRAY_EACH (object, search->scene->objects)
		aim_at(search, object->kind == SCENE_SOLID ? scene_figure(object, NEW) : NULL);
}

/*
 * Looks down by 30° along the level direction `heading`. The figures fit into a square, since BCF 2.1 leaves
 * open whether the field of view is the picture's height or its width.
 */
static struct camera camera_along(const struct search *search, struct vec heading)
{
	struct camera camera = { .forward = vec_step(VEC(0, 0, -0.5), heading, sqrt(0.75)),
		                 .right = VEC(heading.y, -heading.x, 0) };
	struct vec centre = box_centre(search->box);
	double distance = LEAST_DISTANCE;

	camera.up = vec_cross(camera.right, camera.forward);
	ARRAY_EACH (figure, search->figures) {
		for (int i = 0; i < 8; i++) {
			struct vec offset = vec_sub(box_corner((*figure)->bounds, i), centre);
			double aside = greater(fabs(vec_dot(offset, camera.right)),
			                       fabs(vec_dot(offset, camera.up)));

			distance = greater(distance, greater(aside / (CAMERA_SLOPE * FILL), 1) -
			                                     vec_dot(offset, camera.forward));
		}
	}
	camera.eye = vec_step(centre, camera.forward, -distance);
	return camera;
}

/* Eight directions, each about 25° off a side of the first figure, so that it is seen over a corner. */
static struct vec heading_of(const struct search *search, int which)
{
	struct vec axis = search->figures.items[0]->pieces.items[0].transform.x;
	struct vec along = vec_unit(VEC(axis.x, axis.y, 0));

	if (vec_length(along) == 0)
		along = VEC(1, 0, 0);
	for (int turn = 0; turn <= which / 2; turn++)
		along = VEC(-along.y, along.x, 0);
	return vec_unit(vec_step(along, VEC(-along.y, along.x, 0), which % 2 ? -0.47 : 0.47));
}

static void find_surroundings(struct search *search, double reach)
{
	struct vec centre = box_centre(search->box);

	for (uint32_t index = 0; index < search->scene->objects.count; index++) {
		const struct figure *figure =
		        viewpoint_figure(search->viewpoint, &search->scene->objects.items[index], NEW);

		if (figure && box_distance(figure->bounds, centre) < reach &&
		    table_get(&search->is_highlighted, table_key(index)) == NONE)
			ARRAY_PUSH(search->arena, search->viewpoint->surroundings, index);
	}
}

/* What one camera sees. The pixels are those of the highlights. */
struct trial {
	struct raster raster;
	size_t pixels;
	size_t *covers; /* by member of the surroundings: how many of the pixels it covers */
	double merit;
};

static size_t pixels_in_sight(const struct raster *raster)
{
	size_t count = 0;

	for (size_t at = 0; at < raster_size(raster); at++)
		count += raster->ids[at] == HIGHLIGHT;
	return count;
}

static const struct figure *figure_around(const struct search *search, size_t member)
{
	return scene_figure(&search->scene->objects.items[search->viewpoint->surroundings.items[member]],
	                    NEW);
}

/* A view is the better the more it shows of the highlights, and the less there is in the way. */
static struct trial try_camera(const struct search *search, const struct camera *camera, int size)
{
	size_t count = search->viewpoint->surroundings.count, covered = 0;
	struct trial trial = { .raster = raster_new(search->arena, camera, size, size),
		               .covers = ARENA_ARRAY(search->arena, size_t, count) };
	struct box extent = raster_extent(&trial.raster, search->box);

	ARRAY_EACH (figure, search->figures)
		raster_draw_boldly(&trial.raster, *figure, HIGHLIGHT);
	trial.pixels = pixels_in_sight(&trial.raster);
	/* Only what is nearer than the farthest of the highlights can cover them. */
	extent.max.z = INFINITY;
	for (size_t i = 0; i < count; i++) {
		const struct figure *figure = figure_around(search, i);

		if (box_overlaps(extent, raster_extent(&trial.raster, figure->bounds)))
			trial.covers[i] = raster_cover(&trial.raster, figure, HIGHLIGHT + 1 + (uint32_t)i);
		covered += trial.covers[i];
	}
	trial.merit = sqrt((double)trial.pixels) / (1 + (double)covered / (double)(trial.pixels + 1));
	return trial;
}

static void clear_the_way(struct search *search, struct trial *trial)
{
	struct viewpoint *viewpoint = search->viewpoint;
	double most = MOST_COVER_ALONE * (double)trial->pixels;
	size_t kept = 0;

	for (size_t at = 0; at < raster_size(&trial->raster); at++)
		trial->raster.ids[at] = trial->raster.ids[at] ? HIGHLIGHT : 0;
	for (size_t i = 0; i < viewpoint->surroundings.count; i++)
		if (trial->covers[i] && (double)trial->covers[i] <= most)
			raster_cover(&trial->raster, figure_around(search, i), HIGHLIGHT + 1);
	if ((double)pixels_in_sight(&trial->raster) < (1 - MOST_COVER) * (double)trial->pixels)
		most = 0;
	for (size_t i = 0; i < viewpoint->surroundings.count; i++) {
		uint32_t object = viewpoint->surroundings.items[i];

		if ((double)trial->covers[i] > most)
			ARRAY_PUSH(search->arena, viewpoint->hidden, object);
		else
			viewpoint->surroundings.items[kept++] = object;
	}
	viewpoint->surroundings.count = kept;
}

static void choose_camera(struct search *search)
{
	struct camera cameras[8];
	double distance = 0, best = 0;

	for (int i = 0; i < (int)COUNT_OF(cameras); i++) {
		cameras[i] = camera_along(search, heading_of(search, i));
		distance = greater(distance, vec_distance(cameras[i].eye, box_centre(search->box)));
	}
	find_surroundings(search, 2 * distance + SURROUNDINGS);
	for (size_t i = 0; i < COUNT_OF(cameras); i++) {
		double merit = try_camera(search, &cameras[i], ROUGH).merit;

		if (i == 0 || merit > best) {
			best = merit;
			search->viewpoint->camera = cameras[i];
		}
	}

	struct trial trial = try_camera(search, &search->viewpoint->camera, FINE);

	clear_the_way(search, &trial);
}

struct viewpoint viewpoint_of(struct arena *arena, const struct agenda *agenda,
                              const struct agenda_entry *entry)
{
	struct viewpoint viewpoint = { .first = &agenda->items.items[*entry->items.items] };
	struct search search = { .arena = arena,
		                 .scene = agenda->scene,
		                 .viewpoint = &viewpoint,
		                 .is_highlighted.arena = arena,
		                 .box = BOX_EMPTY };

	find_highlights(&search, agenda, entry);
	aim_at_highlights(&search);
	if (search.figures.count) {
		choose_camera(&search);
	} else {
		aim_at_building(&search);
		find_surroundings(&search, INFINITY);
		if (search.figures.count)
			viewpoint.camera = camera_along(&search, heading_of(&search, 0));
	}
	viewpoint.has_camera = search.figures.count > 0;
	return viewpoint;
}
