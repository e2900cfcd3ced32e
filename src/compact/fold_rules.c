#include "compact/fold_rules.h"

enum { FEW_MEMBERS = 12 };

struct class_rule {
	bool known, stays;
	uint64_t holds; /* the attributes whose targets stay, unless they are the instance's subjects */
};

static bool is_aggregate(const struct model *model, step_id id, int position)
{
	const struct schema_attribute *attribute = model_attribute(model, id, position);

	return attribute && attribute->aggregate != SCHEMA_SCALAR;
}

/* Editors change these in place, and take for granted that each has one owner or one meaning. */
static bool has_identity(const struct model *model, step_id id)
{
	static const enum ifc_class owned[] = { IfcObjectPlacement, IfcRepresentation,
		                                IfcProductRepresentation, IfcRepresentationMap };
	const struct class_traits *traits = &model->traits[model_class(model, id)];

	for (size_t i = 0; i < COUNT_OF(owned); i++)
		if (model_is(model, id, owned[i]))
			return true;
	/* Some exporters repeat a style for each item that has it. */
	if (traits->role == ROLE_RESOURCE)
		return !model_is(model, id, IfcPresentationStyle);
	return traits->rooted || is_aggregate(model, id, traits->subject);
}

/* By class: its own attributes through which a target may be cited only so many times. */
static const uint64_t *bounded_attributes(struct arena *arena, enum schema_family family)
{
	uint64_t *bounded = ARENA_ARRAY(arena, uint64_t, IFC_CLASS_COUNT);

	for (uint32_t class = 0; class < IFC_CLASS_COUNT; ++class) {
		struct schema_inverses inverses = schema_inverses(family, class);

		ARRAY_EACH (inverse, inverses)
			if (inverse->upper)
				bounded[inverse->source] |= (uint64_t)1 << inverse->position;
	}
	return bounded;
}

static struct class_rule sound_rule(const struct model *model, step_id sample, const uint64_t *bounded)
{
	uint32_t class = model_class(model, sample);
	const struct class_traits *traits = &model->traits[class];
	struct class_rule rule = { .stays = has_identity(model, sample) };

	if (!schema_has(model->family, class))
		return (struct class_rule){ .stays = true, .holds = UINT64_MAX };
	/* What such a relationship says of an instance, it does not say of that instance's equals. */
	if (!traits->rooted && text_ends_with(text_of(schema_class_name(class)), "Relationship"))
		rule.holds = UINT64_MAX;
	if (traits->subject >= 0)
		rule.holds |= (uint64_t)1 << traits->subject;
	for (; class != IFC_NO_CLASS; class = schema_supertype(model->family, class))
		rule.holds |= bounded[class];
	return rule;
}

static void pin_all(bool *pinned, struct step_ids ids)
{
	ARRAY_EACH (id, ids)
		if (*id != NONE)
			pinned[*id] = true;
}

static void pin_targets(bool *pinned, const struct model *model, step_id id, uint64_t holds)
{
	const struct step_file *file = model->file;
	int subject = model_subject_position(model, id);

	for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++) {
		step_id target = file->refs[ref];

		if (target == NONE || !(holds >> file->ref_positions[ref] & 1))
			continue;
		if (file->ref_positions[ref] != subject)
			pinned[target] = true;
		else if (model_subject_position(model, target) >= 0)
			pinned[id] = true; /* an attachment's key takes in its subject's, one level deep */
	}
}

/* An aspect names a part of a shape by the items that they share. */
static void pin_aspect_items(bool *pinned, bool *done, const struct model *model, step_id aspect)
{
	struct step_ids representations = model_refs(model, aspect, Attr_ShapeRepresentations);

	ARRAY_EACH (representation, representations) {
		if (*representation == NONE || done[*representation])
			continue;
		done[*representation] = true;
		pin_all(pinned, model_refs(model, *representation, Attr_Items));
	}
}

/* Their digests do not tell one missing instance from another. */
static void pin_dangling(bool *pinned, const struct step_file *file)
{
	for (step_id id = 0; id < file->count; id++)
		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++)
			pinned[id] |= file->refs[ref] == NONE;
}

bool *fold_rules_pinned(struct arena *arena, const struct model *model, const struct fold_options *options)
{
	const struct step_file *file = model->file;
	struct arena *scratch = arena_new(arena);
	const uint64_t *bounded = bounded_attributes(scratch, model->family);
	struct class_rule *rules = ARENA_ARRAY(scratch, struct class_rule, file->class_count);
	bool *pinned = ARENA_ARRAY(arena, bool, file->count), *done = ARENA_ARRAY(scratch, bool, file->count);

	for (step_id id = 0; id < file->count; id++) {
		uint32_t class = step_class_of(file, id);
		struct class_rule *rule = &rules[class];

		if (!rule->known) {
			if (!options->aggressive)
				*rule = sound_rule(model, id, bounded);
			rule->stays |= options->exempt && options->exempt[class];
			rule->known = true;
		}
		pinned[id] |= rule->stays;
		if (rule->holds)
			pin_targets(pinned, model, id, rule->holds);
		if (class == IfcShapeAspect && !options->aggressive)
			pin_aspect_items(pinned, done, model, id);
	}
	if (file->dangling_count)
		pin_dangling(pinned, file);
	arena_free(scratch);
	return pinned;
}

static bool has_earlier_equal(const struct folding *folding, struct step_ids members, step_id id)
{
	ARRAY_EACH (other, members)
		if (*other < id && folding->kept[*other] == folding->kept[id])
			return true;
	return false;
}

/* Earlier in the file, not in the list: of two sets that differ only in order, one may be gone next time. */
static void find_collisions_among(fold_list *out, struct arena *arena, struct arena *scratch,
                                  const struct folding *folding, struct step_ids members)
{
	struct table earliest = { .arena = scratch };
	bool few = members.count <= FEW_MEMBERS;

	for (size_t i = 0; !few && i < members.count; i++) {
		step_id id = members.items[i];

		if (id != NONE && id < table_intern(&earliest, table_key(folding->kept[id]), id))
			table_set(&earliest, table_key(folding->kept[id]), id);
	}
	ARRAY_EACH (id, members) {
		if (*id == fold_kept(folding, *id))
			continue;
		if (few ? has_earlier_equal(folding, members, *id)
		        : table_get(&earliest, table_key(folding->kept[*id])) != *id)
			ARRAY_PUSH(arena, *out, *id);
	}
}

void fold_rules_find_collisions(fold_list *out, struct arena *arena, struct arena *scratch,
                                const struct folding *folding, step_id id)
{
	const struct model *model = folding->model;
	const struct step_file *file = model->file;

	if (step_refs(file, id).count < 2)
		return;
	for (uint32_t first = file->first_ref[id], end; first < file->first_ref[id + 1]; first = end) {
		int position = file->ref_positions[first];

		for (end = first + 1; end < file->first_ref[id + 1] && file->ref_positions[end] == position;)
			end++;
		/* A curve may come back to a point, and a layer may lose a member that it has twice. */
		if (end - first < 2 || model_is(model, id, IfcCurve) ||
		    model_is(model, id, IfcBSplineSurface) || position == model_subject_position(model, id))
			continue;
		find_collisions_among(out, arena, scratch, folding,
		                      (struct step_ids){ file->refs + first, end - first });
	}
}
