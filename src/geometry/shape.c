/* A shape's measures. */
#include "geometry/context.h"
#include "geometry/mesh.h"

void shape_add_part(struct arena *arena, struct shape *shape, struct shape_part part)
{
	struct box box = shape->box;

	ARRAY_PUSH(arena, shape->parts, part);
	ARRAY_EACH (vertex, part.mesh->vertices)
		box = box_with(box, transform_point(&part.transform, *vertex));
	shape->box = box;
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

/* A weight, and its moment about the corner of the shape's box. */
struct mass {
	double weight;
	struct vec moment;
};

static void add_mass(struct mass *mass, const struct shape *shape, const struct shape_part *part,
                     struct vec at, double weight)
{
	mass->weight += weight;
	mass->moment = vec_step(mass->moment, vec_sub(transform_point(&part->transform, at), shape->box.min),
	                        weight);
}

static struct mass surface_mass(const struct shape *shape)
{
	struct mass mass = { 0 };

	ARRAY_EACH (part, shape->parts) {
		for (size_t i = 0; i < part->mesh->triangles.count; i++) {
			struct vec at[3], ab, ac;

			mesh_corners(at, part->mesh, i);
			ab = transform_direction(&part->transform, vec_sub(at[1], at[0]));
			ac = transform_direction(&part->transform, vec_sub(at[2], at[0]));
			add_mass(&mass, shape, part,
			         vec_scale(vec_add(vec_add(at[0], at[1]), at[2]), 1.0 / 3),
			         vec_length(vec_cross(ab, ac)) / 2);
		}
	}
	return mass;
}

static struct mass curve_mass(const struct shape *shape)
{
	struct mass mass = { 0 };

	ARRAY_EACH (part, shape->parts) {
		ARRAY_EACH (segment, part->mesh->segments) {
			struct vec a = part->mesh->vertices.items[segment->ends[0]];
			struct vec b = part->mesh->vertices.items[segment->ends[1]];

			/* The epsilon gives points a weight where there is nothing else. */
			add_mass(&mass, shape, part, vec_between(a, b, 0.5),
			         vec_length(transform_direction(&part->transform, vec_sub(b, a))) +
			                 MESHER_EPSILON);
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
		volume += fabs(mesh_volume(part->mesh, 0) * transform_determinant(&part->transform));
	return volume;
}

struct vec shape_centroid(const struct shape *shape)
{
	struct mass mass = shape->triangle_count ? surface_mass(shape) : curve_mass(shape);

	return mass.weight > 0 ? vec_step(shape->box.min, mass.moment, 1 / mass.weight) : VEC(0, 0, 0);
}
