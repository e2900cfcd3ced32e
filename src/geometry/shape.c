/* A shape's measures. */
#include "geometry/context.h"
#include "geometry/mesh.h"

static bool is_along_an_axis(struct vec a)
{
	double most = greater(fabs(a.x), greater(fabs(a.y), fabs(a.z)));

	return fabs(a.x) + fabs(a.y) + fabs(a.z) - most <= 1e-14 * most;
}

static struct box tight_box(const struct shape_part *part)
{
	const struct transform *transform = &part->transform;
	struct box box = BOX_EMPTY;

	if (is_along_an_axis(transform->x) && is_along_an_axis(transform->y) &&
	    is_along_an_axis(transform->z))
		return box_transformed(part->mesh->box, transform);
	ARRAY_EACH (vertex, part->mesh->vertices)
		box = box_with(box, transform_point(transform, *vertex));
	return box;
}

void shape_add_part(struct arena *arena, struct shape *shape, struct shape_part part)
{
	ARRAY_PUSH(arena, shape->parts, part);
	shape->box = box_union(shape->box, tight_box(&part));
	shape->chord_error =
	        greater(shape->chord_error, part.mesh->chord_error * transform_stretch(&part.transform));
	shape->triangle_count += part.mesh->triangles.count;
	shape->segment_count += part.mesh->segments.count;
}

const struct shape *shape_transformed(struct arena *arena, const struct shape *shape,
                                      const struct transform *transform)
{
	struct shape *moved = ARENA_NEW(arena, struct shape);

	*moved = (struct shape){ .gaps = shape->gaps, .box = BOX_EMPTY };
	if (shape->recipe) {
		struct shape_recipe *recipe = ARENA_NEW(arena, struct shape_recipe);

		*recipe = *shape->recipe;
		recipe->transform = transform_compose(transform, &recipe->transform);
		moved->recipe = recipe;
	}
	ARRAY_EACH (original, shape->parts) {
		struct shape_part part = *original;

		part.transform = transform_compose(transform, &part.transform);
		shape_add_part(arena, moved, part);
	}
	return moved;
}

/* Adds something of a part, whose centroid is in the frame of the part's mesh. */
static void add_mass(struct mass *mass, const struct shape_part *part, struct mass more)
{
	struct vec at = transform_point(&part->transform, more.centroid);

	if (!(more.weight > 0))
		return;
	mass->centroid = mass->weight > 0
	                         ? vec_between(mass->centroid, at, more.weight / (mass->weight + more.weight))
	                         : at;
	mass->weight += more.weight;
}

/* Only a transform that scales its axes alike has a volume as large as its longest axis allows. */
static struct mass surface_of(const struct shape_part *part)
{
	double scale = transform_stretch(&part->transform);

	if (fabs(transform_determinant(&part->transform)) < scale * scale * scale * (1 - 1e-13))
		return mesh_surface(part->mesh, &part->transform);
	return (struct mass){ part->mesh->surface.weight * scale * scale, part->mesh->surface.centroid };
}

static struct mass surface_mass(const struct shape *shape)
{
	struct mass mass = { 0 };

	ARRAY_EACH (part, shape->parts)
		add_mass(&mass, part, surface_of(part));
	return mass;
}

static struct mass curve_mass(const struct shape *shape)
{
	struct mass mass = { 0 };

	ARRAY_EACH (part, shape->parts) {
		ARRAY_EACH (segment, part->mesh->segments) {
			struct vec a = part->mesh->vertices.items[segment->ends[0]];
			struct vec b = part->mesh->vertices.items[segment->ends[1]];
			double length = vec_length(transform_direction(&part->transform, vec_sub(b, a)));

			/* The epsilon gives points a weight where there is nothing else. */
			add_mass(&mass, part,
			         (struct mass){ length + MESHER_EPSILON, vec_between(a, b, 0.5) });
		}
	}
	return mass;
}

double shape_area(const struct shape *shape)
{
	return surface_mass(shape).weight;
}

double shape_volume(const struct shape *shape)
{
	double volume = 0;

	ARRAY_EACH (part, shape->parts)
		volume += fabs(part->mesh->volume * transform_determinant(&part->transform));
	return volume;
}

struct vec shape_centroid(const struct shape *shape)
{
	return (shape->triangle_count ? surface_mass(shape) : curve_mass(shape)).centroid;
}
