/* Real pairs of models in which every GlobalId differs. */
#include "support/matching.h"

static const struct model *opened(const char *name)
{
	static const struct runtime runtime;
	struct model *model;
	struct error error;

	if (model_open(&model, test_arena(), corpus_path(name),
	               &(struct model_options){ .runtime = &runtime }, &error) < 0)
		fail_because("%s", error.message);
	return model;
}

static struct match *matched(const char *old, const char *new, unsigned rungs)
{
	return match_models(opened(old), opened(new), rungs);
}

static void assert_unmatched(const struct match *match, enum ifc_class class, size_t old, size_t new)
{
	assert_int_equal(unmatched(match, OLD, class), old);
	assert_int_equal(unmatched(match, NEW, class), new);
}

TEST(the_villas_outer_walls_match_within_and_across_exporters)
{
	static const char *const pairs[][2] = {
		{ "5R", "6R" }, { "5A", "6A" }, { "5R", "6A" }, { "5A", "6R" }
	};

	for (size_t i = 0; i < COUNT_OF(pairs) * 2; i++) {
		struct match *match = matched(formatted("villa/%s.ifc", pairs[i / 2][0]),
		                              formatted("villa/%s.ifc", pairs[i / 2][1]),
		                              i % 2 ? 0 : ~(1U << RUNG_GUID | 1U << RUNG_SIMILARITY));

		assert_unmatched(match, IfcProject, 0, 0);
		assert_unmatched(match, IfcSpatialStructureElement, 0, 0);
		assert_unmatched(match, IfcWall, 0, 3);
		assert_unmatched(match, IfcColumn, 15, 0);
		assert_unmatched(match, IfcWindow, 0, 6);
	}
}

TEST(walls_match_whatever_joints_the_exporter_gave_them)
{
	assert_unmatched(matched("villa/3R.ifc", "villa/3A.ifc", ~(1U << RUNG_SIMILARITY)), IfcProduct, 0, 0);
}

/* Blanks the name and tag of every product. */
static const struct model *anonymous(const struct model *model)
{
	static const enum ifc_attribute attributes[] = { Attr_Name, Attr_Tag };
	char *text = arena_string(test_arena(), model->file->text);

	for (step_id id = 0; id < model->file->count; id++)
		for (size_t i = 0; i < COUNT_OF(attributes) && model_is(model, id, IfcProduct); i++) {
			struct step_value value = model_get(test_arena(), model, id, attributes[i]);

			if (value.kind != STEP_STRING)
				continue;

			char *start = text + (value.source.start - model->file->text.start);

			memset(start, ' ', value.source.length);
			*start = '$';
		}
	return model_of(text);
}

TEST(the_sculpture_matches_as_sweeps_and_as_breps_also_without_names)
{
	const struct model *swept = opened("same-model/sculpture-swept.ifc"),
	                   *brep = opened("same-model/sculpture-brep.ifc");

	assert_unmatched(match_models(swept, brep, 0), IfcObjectDefinition, 0, 0);
	assert_unmatched(match_models(anonymous(swept), anonymous(brep), 0), IfcObjectDefinition, 0, 0);
}

TEST(every_sleeper_of_the_railway_finds_its_namesake)
{
	struct match *match = matched("same-model/railway-march.ifczip", "same-model/railway-june.ifczip", 0);
	const struct view *old = match->views[OLD], *new = match->views[NEW];
	size_t count = 0;

	assert_unmatched(match, IfcTrackElement, 0, 0);
	for (uint32_t node = 0; node < old->nodes.count; node++) {
		if (!model_is(old->model, old->nodes.items[node].instance, IfcTrackElement))
			continue;
		assert_string_equal(
		        model_string(test_arena(), old->model, old->nodes.items[node].instance, Attr_Name),
		        model_string(test_arena(), new->model,
		                     new->nodes.items[match->partners[OLD][node]].instance, Attr_Name));
		count++;
	}
	assert_int_equal(count, 908);
	assert_unmatched(match, IfcBuiltElement, 0, 0);
}

TEST(the_blocks_match_also_where_they_were_moved_or_stretched)
{
	struct match *match = matched("same-model/blocks-march.ifc", "same-model/blocks-april.ifc", 0);

	assert_unmatched(match, IfcBuildingElementPart, 0, 0);
	assert_unmatched(match, IfcWall, 0, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_villas_outer_walls_match_within_and_across_exporters),
		cmocka_unit_test(walls_match_whatever_joints_the_exporter_gave_them),
		cmocka_unit_test(the_sculpture_matches_as_sweeps_and_as_breps_also_without_names),
		cmocka_unit_test(every_sleeper_of_the_railway_finds_its_namesake),
		cmocka_unit_test(the_blocks_match_also_where_they_were_moved_or_stretched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
