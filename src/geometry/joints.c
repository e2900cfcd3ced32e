/* Fusing solids costs far more than any other step of a comparison, so every cheaper objection is heard
 * first. */
#include "geometry/joints.h"

#include "geometry/boolean.h"
#include "geometry/context.h"
#include "geometry/ray.h"

#define MOST_TO_FUSE 20000
#define WORK_TO_START 1000000
#define WORK_PER_TRIANGLE 2400

static int larger_side(const struct overlay *overlay)
{
	return !(shape_area(overlay->shapes[0]) > shape_area(overlay->shapes[1]));
}

static bool encloses(const struct cover *cover, struct vec point)
{
	int votes[2] = { 0 };

	for (int i = 0; votes[0] < 2 && votes[1] < 2; i++) {
		bool odd = false;

		ARRAY_EACH (simplex, cover->simplices)
			odd ^= ray_crosses(point, ray_direction(i), simplex->corners);
		votes[odd]++;
	}
	return votes[1] == 2;
}

/* Whether the witness lies inside its own shape, and that is the one which may be in pieces. */
static bool is_on_a_joint(const struct overlay *overlay, double tolerance)
{
	const struct witness *witness = &overlay->witness;

	if (!witness->exists || witness->kind != COVER_SURFACES || witness->side != larger_side(overlay))
		return false;

	/* The middle of a triangle may be just where another joint ends on it, so the rays start beside it.
	 */
	const struct simplex *face = overlay->culprit;
	struct vec odd = vec_between(vec_between(face->corners[0], face->corners[1], 0.4142),
	                             face->corners[2], 0.2718);
	struct vec at =
	        vec_between(witness->at, odd, tolerance / (tolerance + 4 * vec_distance(witness->at, odd)));
	const struct cover *own = &overlay->covers[COVER_SURFACES][witness->side];

	return encloses(own, vec_step(at, face->normal, BOOLEAN_FUZZ)) &&
	       encloses(own, vec_step(at, face->normal, -BOOLEAN_FUZZ));
}

void joints_check_witness(struct overlay *overlay, double tolerance, double leeway)
{
	if (is_on_a_joint(overlay, tolerance))
		overlay->witness.exists =
		        overlay_holds(overlay, !overlay->witness.side, leeway) == SHAPE_DIFFERENT;
}

/* Without the faces along which its solids touch; without parts if that is too much work. */
static struct shape fused(struct arena *arena, const struct shape *shape)
{
	size_t allowed = WORK_TO_START + WORK_PER_TRIANGLE * shape->triangle_count;
	struct mesher mesher = { .arena = arena,
		                 .chord_error = shape->chord_error,
		                 .work = allowed < MESHER_MOST_WORK ? MESHER_MOST_WORK - allowed : 0 };
	struct shape_part whole = { .transform = TRANSFORM_IDENTITY };
	struct shape result = { .box = BOX_EMPTY };
	struct mesh mesh = { 0 };

	whole.transform.origin = shape->box.min;
	ARRAY_EACH (part, shape->parts) {
		struct transform inward = part->transform;

		inward.origin = vec_sub(inward.origin, shape->box.min);
		mesh_append(&mesher, &mesh, part->mesh, &inward);
	}
	mesh = boolean_apply(&mesher, BOOLEAN_FUSION, &mesh, 1);
	whole.mesh = mesh_finish(arena, &mesher, &mesh);
	if (whole.mesh && whole.mesh->vertices.count)
		shape_add_part(arena, &result, whole);
	return result;
}

bool joints_explain(struct overlay *overlay, double tolerance)
{
	int larger = larger_side(overlay);
	const struct shape *pieces = overlay->shapes[larger], *whole = overlay->shapes[!larger];

	if (pieces->segment_count || whole->segment_count ||
	    pieces->triangle_count + whole->triangle_count > MOST_TO_FUSE ||
	    fabs(shape_volume(pieces) - shape_volume(whole)) > tolerance * shape_area(whole) ||
	    !is_on_a_joint(overlay, tolerance) || overlay_holds(overlay, !larger, tolerance) != SHAPE_EQUAL)
		return false;

	struct shape one = fused(overlay->arena, pieces);

	return overlay_compare(&(struct overlay){ overlay->arena, .shapes = { &one, whole } }, tolerance) ==
	       SHAPE_EQUAL;
}
