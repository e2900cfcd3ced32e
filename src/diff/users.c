/* Finds the objects that use a modified type, material, style or other definition. */
#include "diff/gathering.h"

struct search {
	struct gathering *gathering;
	const struct view *view;
	/* Those that refer to instance i stand in `referrers` from first[i] to first[i + 1]. Made when
	 * needed. */
	uint32_t *first;
	step_id *referrers;
	/* For each instance, the number of the last search that reached it. */
	uint32_t *reached;
	uint32_t number;
	ARRAY(step_id) stack;
};

static void index_referrers(struct search *search)
{
	const struct step_file *file = search->view->model->file;
	struct arena *arena = search->gathering->scratch;
	uint32_t *first = ARENA_ARRAY(arena, uint32_t, (size_t)file->count + 2);

	for (step_id id = 0; id < file->count; id++) {
		struct step_ids refs = step_refs(file, id);

		ARRAY_EACH (ref, refs)
			if (*ref != NONE)
				first[*ref + 2]++;
	}
	for (size_t i = 2; i < (size_t)file->count + 2; i++)
		first[i] += first[i - 1];
	search->referrers = ARENA_ARRAY(arena, step_id, first[file->count + 1]);
	for (step_id id = 0; id < file->count; id++) {
		struct step_ids refs = step_refs(file, id);

		ARRAY_EACH (ref, refs)
			if (*ref != NONE)
				search->referrers[first[*ref + 1]++] = id;
	}
	search->first = first;
	search->reached = ARENA_ARRAY(arena, uint32_t, file->count);
}

static void reach(struct search *search, step_id id)
{
	if (id == NONE || search->reached[id] == search->number)
		return;
	search->reached[id] = search->number;
	ARRAY_PUSH(search->gathering->scratch, search->stack, id);
}

typedef ARRAY(step_id) instance_list;

static instance_list occurrences_of(struct arena *arena, const struct model *model, step_id type)
{
	struct step_ids relationships = model_relationships_from(model, type);
	instance_list occurrences = { 0 };

	ARRAY_EACH (relationship, relationships) {
		struct step_ids related = model_related(model, *relationship);

		if (model_is(model, *relationship, IfcRelDefinesByType))
			ARRAY_EACH (occurrence, related)
				ARRAY_PUSH(arena, occurrences, *occurrence);
	}
	return occurrences;
}

/* An occurrence without a material of its own has that of its type. */
static void reach_heirs(struct search *search, step_id type)
{
	const struct model *model = search->view->model;
	instance_list occurrences = occurrences_of(search->gathering->scratch, model, type);

	ARRAY_EACH (occurrence, occurrences)
		if (model_relating_by(model, *occurrence, IfcRelAssociatesMaterial) == NONE)
			reach(search, *occurrence);
}

/* An instance is used by what refers to it, and by its subjects; but not by what it is the subject of. */
static void reach_users(struct search *search, step_id id)
{
	const struct model *model = search->view->model;
	struct step_ids subjects = model_subjects(model, id), attachments = model_attachments(model, id);
	size_t next = 0;

	ARRAY_EACH (subject, subjects) {
		reach(search, *subject);
		if (*subject != NONE && model_is(model, id, IfcRelAssociatesMaterial))
			reach_heirs(search, *subject);
	}
	/* Both lists are in the order of the file. */
	for (uint32_t i = search->first[id]; i < search->first[id + 1]; i++) {
		step_id referrer = search->referrers[i];

		while (next < attachments.count && attachments.items[next] < referrer)
			next++;
		if ((next == attachments.count || attachments.items[next] != referrer) &&
		    model_role(model, referrer) != ROLE_HISTORY)
			reach(search, referrer);
	}
}

static void add_user(const struct search *search, struct change *change, step_id id)
{
	uint32_t node = id == NONE ? NONE : view_node_of(search->view, id);

	if (node != NONE)
		ARRAY_PUSH(search->gathering->arena, change->users, node);
}

static void find_users(struct search *search, struct change *change, const struct node *node)
{
	if (!search->first)
		index_referrers(search);
	search->number++;
	reach(search, node->instance);
	ARRAY_EACH (copy, node->copies)
		reach(search, *copy);
	while (search->stack.count) {
		step_id id = search->stack.items[--search->stack.count];

		if (model_role(search->view->model, id) == ROLE_OBJECT)
			add_user(search, change, id);
		else
			reach_users(search, id);
	}
}

void gather_users(struct gathering *gathering)
{
	struct search search = { .gathering = gathering, .view = gathering->match->views[NEW] };
	const struct model *model = search.view->model;

	ARRAY_EACH (change, gathering->diff->changes) {
		if (change->status != CHANGE_MODIFIED || change->kind == NODE_LOOSE)
			continue;

		const struct node *node = &search.view->nodes.items[change->nodes[NEW]];

		if (change->kind == NODE_OBJECT) {
			instance_list occurrences = occurrences_of(gathering->scratch, model, node->instance);

			ARRAY_EACH (occurrence, occurrences)
				add_user(&search, change, *occurrence);
		} else if (!model_is(model, node->instance, IfcRepresentationContext)) {
			find_users(&search, change, node);
		}
	}
}
