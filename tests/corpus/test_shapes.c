#include "geometry/alignment.h"
#include "geometry/context.h"
#include "support/models.h"

#define TOLERANCE 0.0005

struct bodies {
	const struct shape **items;
	size_t count, capacity;
};

static const struct model *model_in(const char *name)
{
	static const struct runtime runtime = { 0 };
	struct model *model;
	struct error error;

	if (model_open(&model, test_arena(), corpus_path(name), &(struct model_options){ &runtime }, &error) <
	    0)
		fail_because("%s", error.message);
	return model;
}

static struct bodies bodies_in(const char *name)
{
	const struct model *model = model_in(name);
	struct geometry *geometry = geometry_new(test_arena(), model);
	struct bodies bodies = { 0 };

	for (step_id id = 0; id < model->file->count; id++) {
		const struct shape *body;

		if (!model_is(model, id, IfcProduct))
			continue;
		body = geometry_body(test_arena(), geometry, id, GEOMETRY_CUT);
		assert_int_equal(body->gaps.count, 0);
		if (body->parts.count)
			ARRAY_PUSH(test_arena(), bodies, body);
	}
	return bodies;
}

/* The bodies of the old model that the new one has nowhere. */
static size_t bodies_lost(const char *old_name, const char *new_name)
{
	struct bodies old = bodies_in(old_name), new = bodies_in(new_name);
	size_t lost = 0;

	ARRAY_EACH (body, old) {
		bool found = false;

		for (size_t i = 0; i < new.count && !found; i++)
			found = shape_compare(test_arena(), *body, new.items[i], TOLERANCE) == SHAPE_EQUAL;
		lost += !found;
	}
	return lost;
}

TEST(rewritten_walls_and_float_noise_are_no_change)
{
	assert_int_equal(bodies_lost("bonsai-room/base.ifc", "bonsai-room/modify_wall3_height_3000.ifc"), 1);
	assert_int_equal(bodies_lost("revit-office/ARC-v1.ifc", "revit-office/ARC-v2.ifc"), 3);
	assert_int_equal(bodies_lost("revit-office/TW-v1.ifc", "revit-office/TW-v2.ifc"), 3);
}

/* As B-reps, 44 angles lose their root fillet and 8 beams are coped. */
TEST(sweeps_equal_their_breps_unless_those_differ)
{
	assert_int_equal(bodies_lost("same-model/sculpture-swept.ifc", "same-model/sculpture-brep.ifc"), 52);
}

TEST(models_are_meshed_without_gaps)
{
	assert_int_equal(bodies_in("models/steel-tekla2019.ifc").count, 2636);
	assert_int_equal(bodies_in("models/cube-advanced-brep.ifc").count, 1);
	assert_int_equal(bodies_in("models/road-ifc4x3-rc2.ifc").count, 66);
	assert_int_equal(bodies_in("alignments/fixed-reference-swept-area-solid.ifc").count, 1);
	assert_int_equal(bodies_in("alignments/linear-placement-of-signal.ifc").count, 25);
	assert_int_equal(bodies_in("alignments/sectioned-solid-horizontal.ifc").count, 1);
	assert_int_equal(bodies_in("same-model/railway-march.ifczip").count, 952);
	assert_int_equal(bodies_in("same-model/railway-june.ifczip").count, 952);
}

static size_t count_stations_at_their_positions(const char *name)
{
	const struct model *model = model_in(name);
	struct geometry *geometry = geometry_new(test_arena(), model);
	size_t count = 0;

	for (step_id id = 0; id < model->file->count; id++) {
		struct transform evaluated, written;
		struct mesher mesher = geometry_mesher(geometry, id, GEOMETRY_CHORD_ERROR);

		if (!model_is(model, id, IfcLinearPlacement))
			continue;

		struct linear_position position =
		        linear_position_read(&mesher, model_ref(model, id, Attr_RelativePlacement));

		assert_false(mesher.failed);
		evaluated = linear_position_frame(&position);
		assert_true(geometry_axes(&written, geometry, model_ref(model, id, Attr_CartesianPosition)));
		count += vec_distance(evaluated.origin, written.origin) < 0.001;
	}
	return count;
}

TEST(linear_placements_agree_with_the_positions_in_the_files)
{
	assert_int_equal(count_stations_at_their_positions("alignments/linear-placement-of-signal.ifc"), 25);
	assert_int_equal(count_stations_at_their_positions("alignments/segmented-reference-curve.ifc"), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(rewritten_walls_and_float_noise_are_no_change),
		cmocka_unit_test(sweeps_equal_their_breps_unless_those_differ),
		cmocka_unit_test(models_are_meshed_without_gaps),
		cmocka_unit_test(linear_placements_agree_with_the_positions_in_the_files),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
