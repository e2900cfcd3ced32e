/* Finding what nothing uses and what means nothing alone. docs/compaction.md gives the rule. */
#include "compact/compact.h"

/* These only ever describe something else. Subtypes count. One that has the given name is a library's entry.
 */
static const struct {
	enum ifc_class class;
	enum ifc_attribute name;
} parts[] = {
	{ IfcRepresentationItem },    { IfcRepresentation },
	{ IfcRepresentationMap },     { IfcProductRepresentation },
	{ IfcObjectPlacement },       { IfcVirtualGridIntersection },
	{ IfcConnectionGeometry },    { IfcProfileDef, Attr_ProfileName },
	{ IfcColourRgb, Attr_Name },  { IfcPresentationStyleAssignment },
	{ IfcMaterialLayerSetUsage }, { IfcMaterialProfileSetUsage },
	{ IfcPropertySetDefinition }, { IfcProperty },
	{ IfcPhysicalQuantity },      { IfcMeasureWithUnit },
	{ IfcDimensionalExponents },  { IfcOwnerHistory },
};

/* The index in `parts`, or -1. */
static int find_part(const struct model *model, uint32_t class)
{
	for (int i = 0; i < (int)COUNT_OF(parts); i++)
		if (schema_is(model->family, class, parts[i].class))
			return i;
	return -1;
}

/* One whose single related end is unset, such as a virtual space boundary, still says something. */
static bool has_no_members(const struct model *model, step_id relationship)
{
	int position = model_subject_position(model, relationship);

	return position >= 0 && model_attribute(model, relationship, position)->aggregate &&
	       model_related(model, relationship).count == 0;
}

static bool means_nothing_alone(struct arena *scratch, const struct model *model, step_id id, int part)
{
	enum role role = model_role(model, id);

	if (step_is_overfull(model->file, id))
		return false;
	if (role == ROLE_RELATIONSHIP)
		return has_no_members(model, id);
	if (part < 0 || role == ROLE_ATTACHMENT)
		return false;
	const char *name = parts[part].name ? model_string(scratch, model, id, parts[part].name) : NULL;

	return !name || !*name;
}

static void keep_with_all_it_uses(struct folding *pruning, struct arena *scratch, step_id root)
{
	id_list waiting = { 0 };

	pruning->kept[root] = root;
	for (step_id id = root;; id = waiting.items[--waiting.count]) {
		struct step_ids targets = step_refs(pruning->model->file, id);

		pruning->removed--;
		ARRAY_EACH (target, targets)
			if (*target != NONE && pruning->kept[*target] == NONE) {
				pruning->kept[*target] = *target;
				ARRAY_PUSH(scratch, waiting, *target);
			}
		if (!waiting.count)
			return;
	}
}

struct folding compact_prune(struct arena *arena, const struct model *model, const bool *exempt)
{
	const struct step_file *file = model->file;
	struct folding pruning = { model, ARENA_ARRAY(arena, step_id, file->count), file->count };
	int *part_of = ARENA_ARRAY(arena, int, file->class_count);
	struct arena *scratch = arena_new(arena);

	for (uint32_t class = 0; class < file->class_count; ++class)
		part_of[class] = find_part(model, class);
	for (step_id id = 0; id < file->count; id++)
		pruning.kept[id] = NONE;
	for (step_id id = 0; id < file->count; id++) {
		uint32_t class = step_class_of(file, id);

		if (pruning.kept[id] == NONE &&
		    (exempt[class] || !means_nothing_alone(scratch, model, id, part_of[class])))
			keep_with_all_it_uses(&pruning, scratch, id);
		arena_clear(scratch);
	}
	arena_free(scratch);
	return pruning;
}
