/* A model, lifted to each later family. What is not refused keeps its objects, and has no new fault. */
#include "fuzz/fuzz.h"

#include "convert/lift.h"
#include "schema/domains.h"

const bool fuzz_takes_models = true;

static void require_all_kept(const struct model *model, const struct model *lifted)
{
	for (step_id id = 0; id < model->file->count; id++) {
		uint32_t class = model_class(model, id);
		step_id copy = step_find(lifted->file, step_name(model->file, id));

		if (schema_is_concrete(lifted->family, class) || model_is(model, id, IfcRoot))
			REQUIRE(copy != NONE);
		if (model_is(model, id, IfcRoot) && model_guid(model, id).length)
			REQUIRE(text_equal(model_guid(model, id), model_guid(lifted, copy)));
	}
	for (step_id id = 0; id < lifted->file->count; id++)
		REQUIRE(schema_is_concrete(lifted->family, model_class(lifted, id)));
	REQUIRE(lifted->file->dangling_count <= model->file->dangling_count);
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct model *model, *lifted;

	if (fuzz_read_models(&model, 1, arena, input, error) != 0)
		return -1;
	for (enum schema_family to = model->family + 1; model->family && to <= SCHEMA_IFC4X3; to++) {
		if (lift_model(&lifted, arena, model, text_of(schema_family_name(to)), error) != 0) {
			REQUIRE(strstr(error->message, "cannot be lifted"));
			return -1;
		}
		REQUIRE(lifted->family == to);
		require_all_kept(model, lifted);
	}
	return 0;
}
