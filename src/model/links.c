#include "model/links.h"

#include "base/array.h"
#include "model/roles.h"

static void add_use(struct model *model, step_id target)
{
	if (target != NONE)
		model->uses[target] += model->uses[target] < UINT8_MAX;
}

/* The one pass over all instances. Returns those whose class can have a subject. */
static id_list count_uses(struct model *model, struct arena *scratch)
{
	const struct step_file *file = model->file;
	struct class_traits *traits = ARENA_ARRAY(model->arena, struct class_traits, file->class_count);
	bool *seen = ARENA_ARRAY(scratch, bool, file->class_count);
	id_list attached = { 0 };

	model->traits = traits;
	for (step_id id = 0; id < file->count; id++) {
		uint32_t class = step_class_of(file, id);

		if (!seen[class]) {
			seen[class] = true;
			traits[class] = roles_of_class(model, id);
			if (class == IfcProject)
				model->project = id;
		}
		int subject = traits[class].subject;

		if (subject >= 0)
			ARRAY_PUSH(scratch, attached, id);
		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++)
			if (file->ref_positions[ref] != subject)
				add_use(model, file->refs[ref]);
	}
	return attached;
}

/* An attachment that something refers to is a plain value, so its reference to its subject is a use. */
static void count_late_uses(struct model *model, id_list attached)
{
	ARRAY_EACH (id, attached) {
		if (model_subject_position(model, *id) >= 0)
			continue;
		struct step_ids targets =
		        step_refs_at(model->file, *id, model->traits[model_class(model, *id)].subject);

		ARRAY_EACH (target, targets)
			add_use(model, *target);
	}
}

/* A counting sort: `first` holds each subject's end, and falls to its start as the attachments go in. */
static void index_attachments(struct model *model, id_list attached)
{
	uint32_t *first = ARENA_ARRAY(model->arena, uint32_t, (size_t)model->file->count + 1);
	uint32_t total = 0;

	ARRAY_EACH (id, attached) {
		struct step_ids subjects = model_subjects(model, *id);

		ARRAY_EACH (subject, subjects)
			if (*subject != NONE)
				first[*subject]++;
	}
	for (size_t id = 0; id <= model->file->count; id++)
		first[id] = total += first[id];
	model->attachments = ARENA_ARRAY(model->arena, step_id, total);
	for (size_t i = attached.count; i-- > 0;) {
		struct step_ids subjects = model_subjects(model, attached.items[i]);

		ARRAY_EACH (subject, subjects)
			if (*subject != NONE)
				model->attachments[--first[*subject]] = attached.items[i];
	}
	model->first_attachment = first;
}

static void index_relationships(struct model *model, struct arena *scratch, id_list attached)
{
	ARRAY(uint64_t) pairs = { 0 };

	ARRAY_EACH (id, attached) {
		step_id relating = model_relating(model, *id);

		/* Most relationships are to property sets, and nobody looks for them from that end. */
		if (relating != NONE && model_class(model, *id) != IfcRelDefinesByProperties)
			ARRAY_PUSH(scratch, pairs, (uint64_t)relating << 32 | *id);
	}
	ARRAY_SORT(pairs, array_by_uint64);
	model->relationship_count = pairs.count;
	model->relationships = ARENA_ARRAY(model->arena, step_id, pairs.count);
	model->relating_ends = ARENA_ARRAY(model->arena, step_id, pairs.count);
	for (size_t i = 0; i < pairs.count; i++) {
		model->relating_ends[i] = (step_id)(pairs.items[i] >> 32);
		model->relationships[i] = (step_id)pairs.items[i];
	}
}

void links_index(struct model *model)
{
	struct arena *scratch = arena_new(model->arena);

	model->project = NONE;
	model->uses = ARENA_ARRAY(model->arena, uint8_t, model->file->count);
	id_list attached = count_uses(model, scratch);

	count_late_uses(model, attached);
	index_attachments(model, attached);
	index_relationships(model, scratch, attached);
	arena_free(scratch);
}

int model_subject_position(const struct model *model, step_id id)
{
	if (id == NONE)
		return -1;
	const struct class_traits *traits = &model->traits[model_class(model, id)];

	if (traits->role == ROLE_ATTACHMENT && model->uses[id] > 0)
		return -1;
	/* A virtual space boundary has no element, and belongs to its space. */
	if (traits->role == ROLE_RELATIONSHIP && model_is(model, id, IfcRelSpaceBoundary) &&
	    step_refs_at(model->file, id, traits->subject).count == 0)
		return traits->relating;
	return traits->subject;
}

struct step_ids model_subjects(const struct model *model, step_id id)
{
	return id == NONE ? (struct step_ids){ 0 }
	                  : step_refs_at(model->file, id, model_subject_position(model, id));
}

struct step_ids model_attachments(const struct model *model, step_id id)
{
	if (id == NONE)
		return (struct step_ids){ 0 };
	const uint32_t *first = model->first_attachment + id;

	return (struct step_ids){ model->attachments + first[0], first[1] - first[0] };
}

static size_t first_relating_from(const struct model *model, step_id id)
{
	size_t low = 0, high = model->relationship_count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (model->relating_ends[middle] < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

struct step_ids model_relationships_from(const struct model *model, step_id id)
{
	if (id == NONE)
		return (struct step_ids){ 0 };
	size_t first = first_relating_from(model, id);

	return (struct step_ids){ model->relationships + first, first_relating_from(model, id + 1) - first };
}

step_id model_relating(const struct model *model, step_id relationship)
{
	if (relationship == NONE)
		return NONE;
	struct step_ids ends = step_refs_at(model->file, relationship,
	                                    model->traits[model_class(model, relationship)].relating);

	return ends.count ? ends.items[0] : NONE;
}

struct step_ids model_related(const struct model *model, step_id relationship)
{
	if (model_role(model, relationship) != ROLE_RELATIONSHIP)
		return (struct step_ids){ 0 };
	return step_refs_at(model->file, relationship,
	                    model->traits[model_class(model, relationship)].subject);
}

step_id model_relating_by(const struct model *model, step_id id, enum ifc_class relationship)
{
	struct step_ids attachments = model_attachments(model, id);

	ARRAY_EACH (attachment, attachments)
		if (model_is(model, *attachment, relationship))
			return model_relating(model, *attachment);
	return NONE;
}
