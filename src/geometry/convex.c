#include "geometry/convex.h"

struct vec convex_middle(struct convex polygon)
{
	struct vec sum = { 0 };

	for (size_t i = 1; i < polygon.count; i++)
		sum = vec_add(sum, vec_sub(polygon.items[i], polygon.items[0]));
	return vec_step(polygon.items[0], sum, 1.0 / polygon.count);
}

/* `side` is 1 or -1. */
static struct convex part_on(struct arena *arena, struct convex polygon, const struct plane *plane,
                             double side, double margin)
{
	/* Rounding can leave a sliver not quite convex, and then every other edge may cross. */
	struct vec *corners = ARENA_ARRAY(arena, struct vec, polygon.count * 3 / 2 + 1);
	size_t count = 0;

	for (size_t i = 0; i < polygon.count; i++) {
		struct vec a = polygon.items[i], b = polygon.items[(i + 1) % polygon.count];
		double from = side * plane_height(plane, a), to = side * plane_height(plane, b);
		bool way_back = polygon.count == 2 && i == 1;

		if (from >= -margin)
			corners[count++] = a;
		if (lesser(from, to) < -margin && greater(from, to) > margin && !way_back)
			corners[count++] = vec_between(a, b, from / (from - to));
	}
	return (struct convex){ corners, count };
}

bool convex_split(struct convex parts[2], struct arena *arena, struct convex polygon,
                  const struct plane *plane, double margin)
{
	bool below = false, above = false;

	for (size_t i = 0; i < polygon.count; i++) {
		double height = plane_height(plane, polygon.items[i]);

		below |= height < -margin;
		above |= height > margin;
	}
	if (!below || !above) {
		parts[above] = polygon;
		parts[!above] = (struct convex){ 0 };
		return false;
	}
	parts[0] = part_on(arena, polygon, plane, -1, margin);
	parts[1] = part_on(arena, polygon, plane, 1, margin);
	return true;
}
