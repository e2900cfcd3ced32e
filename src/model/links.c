#include "model/links.h"

#include "base/array.h"
#include "model/roles.h"

/* An instance whose class can have a subject, with what it refers to in that attribute. */
struct link {
	step_id instance;
	struct step_ids subjects;
};

typedef ARRAY(struct link) link_list;

static void add_uses(struct model *model, const step_id *targets, const step_id *end)
{
	uint8_t *uses = model->uses;

	for (; targets < end; targets++)
		if (*targets != NONE)
			uses[*targets] += uses[*targets] < UINT8_MAX;
}

/* The one pass over all instances, which also learns their classes' traits. */
static link_list find_links(struct model *model, struct arena *scratch)
{
	const struct step_file *file = model->file;
	struct class_traits *traits = ARENA_ARRAY(model->arena, struct class_traits, file->class_count);
	bool *seen = ARENA_ARRAY(scratch, bool, file->class_count);
	link_list links = { 0 };

	model->traits = traits;
	for (step_id id = 0; id < file->count; id++) {
		uint32_t class = step_class_of(file, id);

		if (!seen[class]) {
			seen[class] = true;
			traits[class] = roles_of_class(model, id);
			if (class == IfcProject)
				model->project = id;
		}
		if (traits[class].subject >= 0)
			ARRAY_PUSH(scratch, links,
			           (struct link){ id, step_refs_at(file, id, traits[class].subject) });
	}
	return links;
}

/* The references are counted in the long stretches between subjects, which spares a branch for each instance.
 */
static void count_uses(struct model *model, link_list links)
{
	const struct step_file *file = model->file;
	const step_id *counted = file->refs;

	ARRAY_EACH (link, links) {
		add_uses(model, counted, link->subjects.items);
		counted = link->subjects.items + link->subjects.count;
	}
	add_uses(model, counted, file->refs + file->first_ref[file->count]);
	/* An attachment that something refers to is a plain value, so its reference to its subject is a use.
	 */
	ARRAY_EACH (link, links)
		if (model->uses[link->instance] && model_role(model, link->instance) == ROLE_ATTACHMENT)
			add_uses(model, link->subjects.items, link->subjects.items + link->subjects.count);
}

/* A counting sort: `first` holds each subject's end, and falls to its start as the attachments go in. */
static void index_attachments(struct model *model, link_list links)
{
	uint32_t *first = ARENA_ARRAY(model->arena, uint32_t, (size_t)model->file->count + 1);
	uint32_t total = 0;

	ARRAY_EACH (link, links)
		if (!link->subjects.count || model->uses[link->instance])
			link->subjects = model_subjects(model, link->instance);
	ARRAY_EACH (link, links)
		ARRAY_EACH (subject, link->subjects)
			if (*subject != NONE)
				first[*subject]++;
	for (size_t id = 0; id <= model->file->count; id++)
		first[id] = total += first[id];
	model->attachments = ARENA_ARRAY(model->arena, step_id, total);
	for (size_t i = links.count; i-- > 0;)
		ARRAY_EACH (subject, links.items[i].subjects)
			if (*subject != NONE)
				model->attachments[--first[*subject]] = links.items[i].instance;
	model->first_attachment = first;
}

static void index_relationships(struct model *model, struct arena *scratch, link_list links)
{
	ARRAY(uint64_t) pairs = { 0 };

	ARRAY_EACH (link, links) {
		/* Most relationships are to property sets, and nobody looks for them from that end. */
		if (model_class(model, link->instance) == IfcRelDefinesByProperties)
			continue;

		step_id relating = model_relating(model, link->instance);

		if (relating != NONE)
			ARRAY_PUSH(scratch, pairs, (uint64_t)relating << 32 | link->instance);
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
	link_list links = find_links(model, scratch);

	count_uses(model, links);
	index_attachments(model, links);
	index_relationships(model, scratch, links);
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
