/*
 * A type's map may be edited, or be drawn anew in another frame. Revit does the latter when a column leans or
 * a window is flipped, and makes up for it in the placements. What was placed by the old frame cannot take
 * the new.
 */
#include "geometry/geometry.h"
#include "match/candidates.h"

/* In metres, and in radians. */
#define SLACK 1e-3

/* What one version did with the products that have the map. */
struct occurrences {
	size_t count, kept_in_place, turned;
};

static struct geometry *geometry_in(struct search *search, size_t view)
{
	struct version_index *version = &search->versions[view];

	if (!version->geometry)
		version->geometry = geometry_new(search->arena, version->view->model);
	return version->geometry;
}

/* On the object that it stands on, so that a move of a whole wall or storey does not count. */
static bool step_of(struct transform *out, struct search *search, size_t view, uint32_t node)
{
	step_id placement = node == NONE ? NONE : view_placement(search->versions[view].view, node);

	return placement != NONE && geometry_placement_step(out, geometry_in(search, view), placement);
}

static struct occurrences follow_users(struct search *search, size_t view, const id_list users[VERSIONS])
{
	struct occurrences found = { 0 };
	struct table old_users = { search->arena };

	ARRAY_EACH (user, users[OLD])
		table_set(&old_users, table_key(*user), 1);
	ARRAY_EACH (user, users[NEW]) {
		uint32_t old = search->versions[view].match->partners[NEW][*user];
		struct transform was, is;

		if (!step_of(&is, search, view, *user))
			continue;
		found.count++;
		/* One that had another map before says nothing of this one's frame. */
		if (table_get(&old_users, table_key(old)) == NONE || !step_of(&was, search, 0, old))
			continue;
		bool is_turned = vec_distance(was.x, is.x) + vec_distance(was.z, is.z) > SLACK;

		found.turned += is_turned;
		found.kept_in_place += !is_turned && vec_distance(was.origin, is.origin) <= SLACK;
	}
	return found;
}

static bool go_one_way(double low, double high)
{
	return lesser(low, high) > SLACK || greater(low, high) < -SLACK;
}

/* Whether both ends of the shape went the same way along some axis. */
static bool is_shifted(struct search *search, const struct candidate *map, size_t view)
{
	arena_clear(search->scratch);
	struct box was = geometry_shape(search->scratch, geometry_in(search, 0), map->base)->box;
	struct box is =
	        geometry_shape(search->scratch, geometry_in(search, view), map->copies[view].items[0])->box;
	struct vec low = vec_sub(is.min, was.min), high = vec_sub(is.max, was.max);

	return !box_is_empty(was) && !box_is_empty(is) &&
	       (go_one_way(low.x, high.x) || go_one_way(low.y, high.y) || go_one_way(low.z, high.z));
}

bool map_is_reframed(struct search *search, const struct candidate *map, size_t view,
                     const id_list users[VERSIONS], bool has_new_users)
{
	struct occurrences found = follow_users(search, view, users);

	if (found.count == 0)
		return false;
	if (found.kept_in_place == 0)
		return found.turned > 0 || is_shifted(search, map, view);
	/* The map of a single occurrence is where an exporter writes that one's move. */
	return found.count == 1 && !has_new_users && is_shifted(search, map, view);
}
