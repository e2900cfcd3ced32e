#include "convert/convert.h"

#include "convert/alphabet.h"
#include "convert/common_units.h"
#include "convert/lift.h"

static int unify_alphabets(struct conversion *conversion, struct arena *arena, struct error *error)
{
	for (size_t i = 1; i < conversion->count; i++)
		if (alphabet_fit(&conversion->models[i], arena, conversion->models[0]->file, error) < 0)
			return -1;
	return 0;
}

static bool can_lift(const struct model *model, const struct model *latest)
{
	if (model->family != SCHEMA_NONE)
		return true;
	return latest->family == SCHEMA_NONE && text_equal(model->file->schema, latest->file->schema);
}

static int refuse_schema(struct error *error, const struct step_file *file, const struct step_file *other)
{
	return error_set(
	        error, "%s:%zu: its schema is %.*s, but that of %s is %.*s; export both in one schema",
	        file->path,
	        file->schema.length ? step_line(file, (size_t)(file->schema.start - file->text.start)) : 1,
	        TEXT_ARGS(file->schema.length ? file->schema : text_of("not named")), other->path,
	        TEXT_ARGS(other->schema));
}

/* A union takes in all of a model, and the values that only a draft of the schema has would pass for damage.
 */
static int check_draft(struct arena *arena, const struct model *model, const struct model *first,
                       struct error *error)
{
	const struct step_file *file = model->file;

	if (schema_is_exact(file->schema) || !schema_is_exact(first->file->schema))
		return 0;
	struct arena *scratch = arena_new(arena);

	for (step_id id = 0; id < file->count; id++) {
		int count = (int)schema_attributes(model->family, model_class(model, id)).count;

		if (count && step_attribute(scratch, file, id, count).kind != STEP_UNSET)
			return error_set(error,
			                 "%s:%zu: %s has more attributes in %.*s than in %.*s; export the "
			                 "models in one schema",
			                 file->path, step_line(file, step_offset(file, id)),
			                 model_class_name(model, id), TEXT_ARGS(file->schema),
			                 TEXT_ARGS(first->file->schema));
		arena_clear(scratch);
	}
	arena_free(scratch);
	return 0;
}

static int unify_families(struct conversion *conversion, struct arena *arena, struct error *error)
{
	const struct model *latest = conversion->models[0];

	for (size_t i = 1; i < conversion->count; i++)
		if (conversion->models[i]->family > latest->family)
			latest = conversion->models[i];
	for (size_t i = 0; i < conversion->count; i++) {
		const struct model *model = conversion->models[i];

		if (!can_lift(model, latest))
			return refuse_schema(error, model->file, latest->file);
		if (model->family == latest->family)
			continue;
		if (lift_model(&conversion->models[i], arena, model, latest->file->schema, error) < 0)
			return -1;
		ARRAY_PUSH(arena, conversion->notes,
		           (struct conversion_note){ model->file->path,
		                                     arena_format(arena, "was lifted from %s to %s",
		                                                  schema_family_name(model->family),
		                                                  schema_family_name(latest->family)) });
	}
	return 0;
}

static int unify_units(struct conversion *conversion, struct arena *arena, struct error *error)
{
	const struct unit_change *changes = common_units(arena, conversion);
	const struct model *version = NULL;

	/* A base goes second, so that it takes its last digits from the first model and hands them on. */
	for (size_t turn = 0; changes && turn < conversion->count; turn++) {
		size_t i = conversion->last_is_base && turn ? conversion->count - turn : turn;
		const struct model *model = conversion->models[i];
		const char *words = measures_describe(arena, &changes[i]);

		if (measures_convert(&conversion->models[i], arena, model, &changes[i], version, error) < 0)
			return -1;
		if (conversion->last_is_base)
			version = conversion->models[i];
		if (*words)
			ARRAY_PUSH(arena, conversion->notes,
			           (struct conversion_note){
			                   model->file->path,
			                   arena_format(arena, "was converted from %s", words) });
	}
	return 0;
}

int convert_alike(struct conversion *conversion, struct arena *arena, struct error *error)
{
	if (unify_alphabets(conversion, arena, error) < 0 || unify_families(conversion, arena, error) < 0)
		return -1;
	for (size_t i = 1; !conversion->last_is_base && i < conversion->count; i++)
		if (check_draft(arena, conversion->models[i], conversion->models[0], error) < 0)
			return -1;
	return unify_units(conversion, arena, error);
}
