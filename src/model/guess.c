#include "model/guess.h"

#include "schema/schema.h"
#include "step/value.h"

static enum schema_family best_family(struct arena *scratch, const struct step_file *file)
{
	bool *seen = ARENA_ARRAY(scratch, bool, file->class_count), has_project = false;
	size_t fits[SCHEMA_IFC4X3 + 1] = { 0 };
	enum schema_family best = SCHEMA_IFC4;

	for (step_id id = 0; id < file->count; id++) {
		uint32_t index = step_class_of(file, id);

		if (seen[index])
			continue;
		enum ifc_class class = schema_find_class(text_of(file->classes[index].name));
		size_t count = step_decode(scratch, file, id).count;

		seen[index] = true;
		has_project |= class == IfcProject;
		for (enum schema_family family = SCHEMA_IFC2X3; family <= SCHEMA_IFC4X3; family++)
			fits[family] +=
			        schema_has(family, class) && schema_attributes(family, class).count == count;
	}
	for (enum schema_family family = SCHEMA_IFC2X3; family <= SCHEMA_IFC4X3; family++)
		best = fits[family] > fits[best] ? family : best;
	return has_project ? best : SCHEMA_NONE;
}

const char *guess_schema(struct arena *arena, struct text text)
{
	static const struct runtime silent;
	struct arena *scratch = arena_new(arena);
	enum schema_family family = SCHEMA_NONE;
	struct step_file *file;
	struct error unreadable;

	if (step_read(&file, scratch, text, "", &(struct step_options){ .runtime = &silent }, &unreadable) ==
	    0)
		family = best_family(scratch, file);
	arena_free(scratch);
	return family == SCHEMA_NONE ? NULL : schema_family_name(family);
}
