/* Objects that are inside themselves, and placements that are relative to themselves. */
#include "model/faults.h"
#include "model/view.h"

enum visit { UNSEEN, OPEN, DONE };

/* An instance on the way up, and how many of the ways on from it have been tried. */
struct climb {
	step_id instance;
	uint32_t tried;
};

struct search {
	struct arena *arena, *scratch;
	const struct model *model;
	fault_list *faults;
	uint8_t *visits; /* by instance: an enum visit */
	ARRAY(struct climb) path;
};

/* The next instance that the climb's own stands in or on, or NONE if there are no more. */
static step_id next_above(const struct model *model, struct climb *climb)
{
	if (model_is(model, climb->instance, IfcObjectPlacement))
		return climb->tried++ ? NONE : model_ref(model, climb->instance, Attr_PlacementRelTo);
	struct step_ids attachments = model_attachments(model, climb->instance);

	while (climb->tried < attachments.count) {
		step_id relationship = attachments.items[climb->tried++];

		if (view_is_parent_relationship(model_class(model, relationship)) &&
		    model_relating(model, relationship) != NONE)
			return model_relating(model, relationship);
	}
	return NONE;
}

static void enter(struct search *search, step_id id)
{
	search->visits[id] = OPEN;
	ARRAY_PUSH(search->scratch, search->path, (struct climb){ id, 0 });
}

static void climb_from(struct search *search, step_id start)
{
	if (search->visits[start] == UNSEEN)
		enter(search, start);
	while (search->path.count) {
		struct climb *top = &search->path.items[search->path.count - 1];
		step_id above = next_above(search->model, top);

		if (above == NONE) {
			search->visits[top->instance] = DONE;
			search->path.count--;
		} else if (search->visits[above] == UNSEEN) {
			enter(search, above);
		} else if (search->visits[above] == OPEN) {
			bool is_placement = model_is(search->model, above, IfcObjectPlacement);

			ARRAY_PUSH(
			        search->arena, *search->faults,
			        (struct fault){ FAULT_CYCLE, is_placement ? Attr_PlacementRelTo : 0, above });
		}
	}
}

void faults_add_cycles(fault_list *out, struct arena *arena, const struct model *model)
{
	struct arena *scratch = arena_new(arena);
	struct search search = { arena, scratch, model, out,
		                 .visits = ARENA_ARRAY(scratch, uint8_t, model->file->count) };

	/* Every object in a cycle is the parent of another. */
	for (size_t i = 0; i < model->relationship_count; i++)
		if (view_is_parent_relationship(model_class(model, model->relationships[i])) &&
		    model->relating_ends[i] != NONE)
			climb_from(&search, model->relating_ends[i]);
	for (step_id id = 0; id < model->file->count; id++) {
		uint32_t class = step_class_of(model->file, id);

		if (class == IfcLocalPlacement || class == IfcGridPlacement || class == IfcLinearPlacement)
			climb_from(&search, id);
	}
	arena_free(scratch);
}
