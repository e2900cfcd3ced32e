#include "geometry/verdicts.h"

#include "geometry/context.h"

/* Transforms count as one if they round to the same. Where noise splits two, a comparison is repeated. */
#define STEPS_PER_METRE 1e8
#define STEPS_PER_AXIS 1e12

/* Adding zero makes one number of 0 and -0. */
static struct vec rounded(struct vec a, double steps)
{
	return VEC(rint(a.x * steps) + 0.0, rint(a.y * steps) + 0.0, rint(a.z * steps) + 0.0);
}

/* From the world into a rigid frame that goes with the shape's first part. */
static struct transform viewpoint_of(const struct shape *shape)
{
	const struct transform *first = &shape->parts.items->transform;
	struct transform frame = transform_frame(first->origin, first->z, first->x);

	return transform_invert(&frame);
}

static struct digest with_shape(struct digest key, const struct shape *shape,
                                const struct transform *viewpoint)
{
	ARRAY_EACH (part, shape->parts) {
		struct transform seen = transform_compose(viewpoint, &part->transform);
		struct {
			struct digest before, mesh;
			struct transform transform;
		} entry = { key,
			    part->mesh->digest,
			    { rounded(seen.x, STEPS_PER_AXIS), rounded(seen.y, STEPS_PER_AXIS),
			      rounded(seen.z, STEPS_PER_AXIS), rounded(seen.origin, STEPS_PER_METRE) } };

		key = digest_of_text((struct text){ (const char *)&entry, sizeof entry });
	}
	return key;
}

static struct digest key_of(const struct shape *a, const struct shape *b, double tolerance, bool anywhere)
{
	struct transform viewpoint = viewpoint_of(a);
	struct digest key = { 0, 2 * a->parts.count + anywhere };

	memcpy(&key.low, &tolerance, sizeof tolerance);
	key = with_shape(key, a, &viewpoint);
	if (anywhere)
		viewpoint = viewpoint_of(b);
	return with_shape(key, b, &viewpoint);
}

struct digest verdicts_key(const struct shape *a, const struct shape *b, double tolerance)
{
	return key_of(a, b, tolerance, false);
}

struct digest verdicts_key_anywhere(const struct shape *a, const struct shape *b, double tolerance)
{
	return key_of(a, b, tolerance, true);
}

bool verdicts_recall(enum shape_verdict *out, const struct shape *a, struct digest key)
{
	uint32_t kept = a->recipe ? table_get(&a->recipe->geometry->verdicts, key) : NONE;

	if (kept != NONE)
		*out = kept;
	return kept != NONE;
}

void verdicts_keep(const struct shape *a, struct digest key, enum shape_verdict verdict)
{
	if (a->recipe)
		table_set(&a->recipe->geometry->verdicts, key, verdict);
}
