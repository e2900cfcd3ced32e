/*
 * Trims a surface: the loops are laid out in (u, v), the region within them is divided into trapezoids, and
 * those are cut along the cells. A surface may close on itself in either direction, and shrink to a pole.
 */
#include "geometry/box_index.h"
#include "geometry/surface.h"
#include "geometry/trapezoid.h"

#define MOST_HALVINGS 6
#define COINCIDENT 1e-7
/* A short way, in cells. */
#define BESIDE 1e-4

/* A loop in (u, v), without jumps at the seams; so it ends a period away if it goes round the surface. */
struct track {
	ARRAY(struct vec) places;
	struct vec rounds; /* from its start to its end */
};

struct chart {
	struct mesher *mesher;
	struct mesh *mesh;
	struct surface surface;
	double periods[2]; /* 0 where it does not close */
	struct box_index *cells;
	ARRAY(struct track) tracks;
	struct outline outline;
};

/* A point of the surface, and how it moves with u and v. */
struct tangent {
	struct vec at, du, dv;
};

static struct tangent in_cell(const struct surface *surface, size_t u, size_t v, double s, double t)
{
	struct vec a = *surface_node(surface, u, v), b = *surface_node(surface, u + 1, v);
	struct vec c = *surface_node(surface, u, v + 1), d = *surface_node(surface, u + 1, v + 1);
	struct vec low = vec_between(a, b, s), high = vec_between(c, d, s);

	return (struct tangent){ vec_between(low, high, t), vec_between(vec_sub(b, a), vec_sub(d, c), t),
		                 vec_sub(high, low) };
}

/* The cell in which a coordinate falls. Leaves in it what is beyond the cell's start. */
static size_t cell_of(const struct chart *chart, int way, double *coordinate)
{
	double cell;

	if (chart->periods[way] > 0)
		*coordinate -= chart->periods[way] * floor(*coordinate / chart->periods[way]);
	cell = lesser(greater(floor(*coordinate), 0), chart->surface.counts[way] - 2);
	*coordinate -= cell;
	return (size_t)cell;
}

static struct tangent tangent_at(const struct chart *chart, struct vec place)
{
	size_t u = cell_of(chart, 0, &place.x), v = cell_of(chart, 1, &place.y);

	return in_cell(&chart->surface, u, v, place.x, place.y);
}

static double period_of(const struct surface *surface, int way)
{
	size_t last = surface->counts[way] - 1;

	for (size_t i = 0; i < surface->counts[!way]; i++) {
		struct vec start = way ? *surface_node(surface, i, 0) : *surface_node(surface, 0, i);
		struct vec end = way ? *surface_node(surface, i, last) : *surface_node(surface, last, i);

		if (vec_distance(start, end) > 10 * COINCIDENT)
			return 0;
	}
	return last;
}

static void index_cells(struct chart *chart)
{
	const struct surface *surface = &chart->surface;
	size_t rows = surface->counts[1] - 1, count = (surface->counts[0] - 1) * rows;
	struct box *boxes = ARENA_ARRAY(chart->mesher->arena, struct box, count);

	for (size_t i = 0; i < count; i++) {
		boxes[i] = BOX_EMPTY;
		for (size_t k = 0; k < 4; k++)
			boxes[i] = box_with(boxes[i],
			                    *surface_node(surface, i / rows + k / 2, i % rows + k % 2));
	}
	chart->cells = box_index_new(chart->mesher->arena, boxes, count);
}

struct locating {
	struct box_search search;
	const struct surface *surface;
	struct vec point, place;
};

static double rank_cell(const struct box_search *search, const struct box *box)
{
	return box_distance(*box, ((const struct locating *)search)->point);
}

/* Newton's method, kept within the cell. */
static void try_cell(struct box_search *search, uint32_t cell)
{
	struct locating *locating = (struct locating *)search;
	size_t rows = locating->surface->counts[1] - 1, u = cell / rows, v = cell % rows;
	double s = 0.5, t = 0.5, distance;

	for (int round = 0; round < 8; round++) {
		struct tangent here = in_cell(locating->surface, u, v, s, t);
		struct vec miss = vec_sub(locating->point, here.at), normal = vec_cross(here.du, here.dv);

		if (vec_dot(normal, normal) > 0)
			s = lesser(greater(s + vec_dot(vec_cross(miss, here.dv), normal) /
			                                   vec_dot(normal, normal),
			                   0),
			           1);
		t = vec_share_nearest(in_cell(locating->surface, u, v, s, 0).at,
		                      in_cell(locating->surface, u, v, s, 1).at, locating->point);
		s = vec_share_nearest(in_cell(locating->surface, u, v, 0, t).at,
		                      in_cell(locating->surface, u, v, 1, t).at, locating->point);
	}
	distance = vec_distance(in_cell(locating->surface, u, v, s, t).at, locating->point);
	search->steps += 32;
	if (distance < search->limit) {
		search->limit = distance;
		locating->place = VEC(u + s, v + t, 0);
	}
}

static double nearest_copy(double coordinate, double near, double period)
{
	return period > 0 ? coordinate - period * rint((coordinate - near) / period) : coordinate;
}

/* The place of a point, on the same side of any seam as `near`. */
static struct vec locate(struct chart *chart, struct vec point, struct vec near)
{
	struct locating locating = { { rank_cell, try_cell, INFINITY, 0 }, &chart->surface, point, near };

	if (!chart->mesher->failed)
		box_index_search(chart->cells, &locating.search);
	mesher_spend(chart->mesher, locating.search.steps / 4);
	return VEC(nearest_copy(locating.place.x, near.x, chart->periods[0]),
	           nearest_copy(locating.place.y, near.y, chart->periods[1]), 0);
}

/* At a pole one coordinate means nothing, so it is taken from the neighbour. */
static struct vec beside_pole(const struct chart *chart, struct vec place, struct vec neighbour)
{
	struct tangent tangent = tangent_at(chart, place);

	return VEC(vec_length(tangent.du) < COINCIDENT ? neighbour.x : place.x,
	           vec_length(tangent.dv) < COINCIDENT ? neighbour.y : place.y, 0);
}

/* Extends a track that ends at `from` to `to`, in as many steps as it takes to keep to that chord. */
static void extend(struct chart *chart, struct track *track, struct vec from, struct vec to, int halvings)
{
	struct mesher *mesher = chart->mesher;
	struct vec last = track->places.items[track->places.count - 1], end = locate(chart, to, last);
	struct vec start = beside_pole(chart, last, end), middle;

	end = beside_pole(chart, end, start);
	middle = tangent_at(chart, vec_between(start, end, 0.5)).at;
	if (halvings < MOST_HALVINGS && !mesher->failed &&
	    vec_distance(middle, vec_between(from, to, vec_share_nearest(from, to, middle))) >
	            2 * mesher->chord) {
		extend(chart, track, from, vec_between(from, to, 0.5), halvings + 1);
		extend(chart, track, vec_between(from, to, 0.5), to, halvings + 1);
		return;
	}
	if (start.x != last.x || start.y != last.y)
		ARRAY_PUSH(mesher->arena, track->places, start);
	ARRAY_PUSH(mesher->arena, track->places, end);
}

static void add_track(struct chart *chart, const struct polyline *loop)
{
	struct track track = { 0 };
	struct vec first = locate(chart, loop->items[0].at, VEC(0, 0, 0)), last;

	ARRAY_PUSH(chart->mesher->arena, track.places, first);
	for (size_t i = 1; i < loop->count; i++)
		extend(chart, &track, loop->items[i - 1].at, loop->items[i].at, 0);
	last = track.places.items[track.places.count - 1];
	last = VEC(nearest_copy(first.x, last.x, chart->periods[0]),
	           nearest_copy(first.y, last.y, chart->periods[1]), 0);
	ARRAY_PUSH(chart->mesher->arena, track.places, last);
	track.rounds = VEC(rint(last.x - first.x), rint(last.y - first.y), 0);
	ARRAY_PUSH(chart->mesher->arena, chart->tracks, track);
}

static struct surface transposed(struct mesher *mesher, const struct surface *surface)
{
	struct surface turned = surface_new(mesher, surface->counts[1], surface->counts[0]);

	for (size_t u = 0; u < turned.counts[0]; u++)
		for (size_t v = 0; v < turned.counts[1]; v++)
			*surface_node(&turned, u, v) = *surface_node(surface, v, u);
	return turned;
}

/* Returns whether every loop that goes round the surface does so along u. */
static bool lay_out(struct chart *chart, struct surface surface, const struct loops *boundary)
{
	bool along_u = true;

	chart->surface = surface;
	chart->tracks.count = 0;
	if (chart->mesher->failed)
		return true;
	for (int way = 0; way < 2; way++)
		chart->periods[way] = period_of(&surface, way);
	index_cells(chart);
	ARRAY_EACH (loop, *boundary)
		add_track(chart, loop);
	ARRAY_EACH (track, chart->tracks)
		along_u &= track->rounds.y == 0;
	return along_u;
}

/* Cuts the edge at the seam in u, and moves the pieces into the first period. */
static void add_edge(struct chart *chart, struct vec a, struct vec b)
{
	double period = chart->periods[0];
	struct outline_edge edge = { { a.x, b.x }, { a.y, b.y }, { 0, 0 } };

	if (period == 0 || a.x == b.x) {
		outline_add(chart->mesher, &chart->outline, edge);
		return;
	}
	for (long round = lrint(floor(lesser(a.x, b.x) / period)); round * period < greater(a.x, b.x);
	     round++) {
		double shift = round * period;
		double from = greater(lesser(a.x, b.x), shift),
		       to = lesser(greater(a.x, b.x), shift + period);

		outline_add(chart->mesher, &chart->outline,
		            (struct outline_edge){ { from - shift, to - shift },
		                                   { outline_y(&edge, from), outline_y(&edge, to) },
		                                   { 0, 0 } });
	}
}

static struct box box_of(const struct track *track)
{
	struct box box = BOX_EMPTY;

	ARRAY_EACH (place, track->places)
		box = box_with(box, *place);
	return box;
}

/*
 * Where v closes, the face is within a period above this: above a loop with it on its left, or the tallest.
 */
static double floor_of(const struct chart *chart, double sense)
{
	double lowest = 0, tallest = -1;

	ARRAY_EACH (track, chart->tracks) {
		struct box box = box_of(track);

		if (track->rounds.x * sense > 0)
			return box.min.y;
		if (box_size(box).y > tallest) {
			tallest = box_size(box).y;
			lowest = box.min.y;
		}
	}
	return lowest;
}

/* `sense` is 1 if the face lies to the left of its tracks in (u, v), and -1 if to the right. */
static void outline_tracks(struct chart *chart, double sense)
{
	double middle = floor_of(chart, sense) + chart->periods[1] / 2 - COINCIDENT, rounds = 0;
	double width = chart->surface.counts[0] - 1;

	ARRAY_EACH (track, chart->tracks) {
		double v = box_centre(box_of(track)).y;
		double shift = nearest_copy(v, middle, chart->periods[1]) - v;

		ARRAY_EACH (place, track->places)
			place->y += shift;
		for (size_t i = 1; i < track->places.count; i++)
			add_edge(chart, track->places.items[i - 1], track->places.items[i]);
		rounds += track->rounds.x * sense;
	}
	/* A cap reaches from its loop to a pole. */
	if (fmod(rounds, 2 * width) != 0) {
		double pole = rounds > 0 ? chart->surface.counts[1] - 1 : 0;

		add_edge(chart, VEC(0, pole, 0), VEC(width, pole, 0));
	}
}

static bool is_pole(const struct chart *chart, double v)
{
	return vec_length(tangent_at(chart, VEC(0, v, 0)).du) < COINCIDENT;
}

/* Whether the outline holds what lies beside the steepest step of the tracks, on the side of the face. */
static bool outline_agrees(const struct chart *chart, double sense)
{
	struct vec beside = { 0 };
	double steepest = 0;
	bool inside = false;

	ARRAY_EACH (track, chart->tracks) {
		for (size_t i = 1; i < track->places.count; i++) {
			struct vec a = track->places.items[i - 1], b = track->places.items[i];

			if (fabs(b.y - a.y) > steepest) {
				steepest = fabs(b.y - a.y);
				beside = vec_step(vec_between(a, b, 0.5), VEC(-sense, 0, 0),
				                  copysign(BESIDE, b.y - a.y));
			}
		}
	}
	beside.x -= chart->periods[0] * floor(beside.x / chart->periods[0]);
	ARRAY_EACH (edge, chart->outline)
		inside ^= edge->x[0] <= beside.x && beside.x < edge->x[1] &&
		          outline_y(edge, beside.x) < beside.y;
	return inside;
}

/*
 * On a sphere or a torus, both sides of a loop are faces. Exporters get a loop's direction wrong, so that
 * decides only where nothing else can: from pole to pole, or without a seam and an outer bound.
 */
static void choose_side(struct chart *chart, bool has_outer, double sense)
{
	double width = chart->surface.counts[0] - 1, height = chart->surface.counts[1] - 1;
	bool torus = chart->periods[1] > 0, enclosed = has_outer, pole_to_pole = false;
	double bottom = torus ? floor_of(chart, sense) : 0;

	if (chart->periods[0] == 0 || !(torus || (is_pole(chart, 0) && is_pole(chart, height))))
		return;
	ARRAY_EACH (track, chart->tracks) {
		struct vec size = box_size(box_of(track));

		pole_to_pole |= !torus && size.y > height - BESIDE;
		enclosed |= size.x > width - BESIDE || size.y > height - BESIDE;
	}
	if ((pole_to_pole || !enclosed) && !outline_agrees(chart, sense)) {
		add_edge(chart, VEC(0, bottom, 0), VEC(width, bottom, 0));
		add_edge(chart, VEC(0, bottom + height, 0), VEC(width, bottom + height, 0));
	}
}

/* From the nodes on either side; 0 at the rim of a surface that is one cell wide. */
static float bend_at(const struct chart *chart, struct vec place)
{
	const struct surface *surface = &chart->surface;
	size_t u = cell_of(chart, 0, &place.x), v = cell_of(chart, 1, &place.y);
	float radius = 0;

	if (surface->counts[0] > 2) {
		size_t middle = u ? u : 1;

		radius = surface_bend(in_cell(surface, middle - 1, v, 0, 0.5).at,
		                      in_cell(surface, middle, v, 0, 0.5).at,
		                      in_cell(surface, middle, v, 1, 0.5).at);
	}
	if (surface->counts[1] > 2) {
		size_t middle = v ? v : 1;

		radius = mesh_tighter(radius, surface_bend(in_cell(surface, u, middle - 1, 0.5, 0).at,
		                                           in_cell(surface, u, middle, 0.5, 0).at,
		                                           in_cell(surface, u, middle, 0.5, 1).at));
	}
	return radius;
}

static void add_piece(struct chart *chart, struct convex piece)
{
	struct vec *corners = ARENA_ARRAY(chart->mesher->arena, struct vec, piece.count);

	for (size_t i = 0; i < piece.count; i++)
		corners[i] = tangent_at(chart, piece.items[i]).at;
	mesh_convex(chart->mesher, chart->mesh, (struct convex){ corners, piece.count },
	            bend_at(chart, convex_middle(piece)));
}

/* Cuts at each whole u, and then at each whole v. */
static void add_by_cells(struct chart *chart, struct convex piece, int way)
{
	struct plane line = { .normal = { !way, way, 0 } };
	double lowest = INFINITY;

	ARRAY_EACH (corner, piece)
		lowest = lesser(lowest, vec_dot(*corner, line.normal));
	line.point = vec_scale(line.normal, floor(lowest));
	while (piece.count && mesher_spend(chart->mesher, 16)) {
		struct convex parts[2];

		line.point = vec_add(line.point, line.normal);
		convex_split(parts, chart->mesher->arena, piece, &line, 1e-9);
		if (parts[0].count && way == 0)
			add_by_cells(chart, parts[0], 1);
		else if (parts[0].count)
			add_piece(chart, parts[0]);
		piece = parts[1];
	}
}

static void add_outlined(struct chart *chart)
{
	struct trapezoids trapezoids = outline_divide(chart->mesher, &chart->outline);

	ARRAY_EACH (piece, trapezoids) {
		double left = piece->x[0], right = piece->x[1];
		struct vec corners[] = { { left, outline_y(piece->lower, left), 0 },
			                 { right, outline_y(piece->lower, right), 0 },
			                 { right, outline_y(piece->upper, right), 0 },
			                 { left, outline_y(piece->upper, left), 0 } };

		if (corners[2].y + corners[3].y - corners[0].y - corners[1].y > COINCIDENT)
			add_by_cells(chart, (struct convex){ corners, 4 }, 0);
	}
}

void surface_fill(struct mesher *mesher, struct mesh *mesh, const struct surface *surface,
                  const struct loops *boundary, bool same_sense)
{
	struct chart chart = { .mesher = mesher, .mesh = mesh };
	size_t first = mesh->triangles.count;

	if (!lay_out(&chart, *surface, boundary)) {
		same_sense = !same_sense;
		if (!lay_out(&chart, transposed(mesher, surface), boundary))
			mesher_fail(mesher, NONE, SHAPE_UNSUPPORTED);
	}
	if (mesher->failed)
		return;
	outline_tracks(&chart, same_sense ? 1 : -1);
	choose_side(&chart, boundary->has_outer, same_sense ? 1 : -1);
	add_outlined(&chart);
	if (!boundary->count && mesh->triangles.count == first) {
		double u = chart.surface.counts[0] - 1, v = chart.surface.counts[1] - 1;
		struct vec all[] = { { 0, 0, 0 }, { u, 0, 0 }, { u, v, 0 }, { 0, v, 0 } };

		add_by_cells(&chart, (struct convex){ all, 4 }, 0);
	}
	mesher_require(mesher, NONE, mesh->triangles.count > first);
	if (!same_sense)
		mesh_flip(mesh, first);
}
