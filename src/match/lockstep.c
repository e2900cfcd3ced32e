#include "match/lockstep.h"

#include "compare/members.h"
#include "model/families.h"

#define WORK_PER_INSTANCE 4

static void queue(struct lockstep *lockstep, struct meeting meeting)
{
	size_t most = ((size_t)lockstep->views[OLD]->model->file->count +
	               lockstep->views[NEW]->model->file->count) *
	              WORK_PER_INSTANCE;
	uint32_t order = (uint32_t)lockstep->visited.count;

	if (order < most &&
	    table_intern(&lockstep->visited, table_key((uint64_t)meeting.ids[OLD] << 32 | meeting.ids[NEW]),
	                 order) == order)
		ARRAY_PUSH(lockstep->arena, lockstep->pending, meeting);
}

/* IFC2X3 wraps each style in an assignment, which later schemas may do without. */
static step_id unwrapped(const struct model *model, step_id id)
{
	if (model_class(model, id) != IfcPresentationStyleAssignment)
		return id;
	struct step_ids styles = model_refs(model, id, Attr_Styles);

	return styles.count == 1 ? styles.items[0] : id;
}

static bool is_an_end(const struct model *model, step_id id)
{
	enum role role = model_role(model, id);

	return role == ROLE_OBJECT || role == ROLE_RESOURCE || model_is(model, id, IfcObjectPlacement);
}

static void meet(struct lockstep *lockstep, struct meeting meeting, step_id old, step_id new)
{
	const struct model *models[] = { lockstep->views[OLD]->model, lockstep->views[NEW]->model };

	old = meeting.ids[OLD] = unwrapped(models[OLD], old);
	new = meeting.ids[NEW] = unwrapped(models[NEW], new);
	if (old == NONE || new == NONE)
		return;
	for (int side = OLD; side < VERSIONS; side++)
		meeting.is_shared |= models[side]->uses[meeting.ids[side]] > 1 ||
		                     model_subjects(models[side], meeting.ids[side]).count > 1;
	if (model_role(models[OLD], old) == ROLE_RELATIONSHIP)
		meeting.is_vouched |= text_equal(model_guid(models[OLD], old), model_guid(models[NEW], new));
	if (lockstep->meet(lockstep->context, &meeting) && !is_an_end(models[OLD], old) &&
	    families_same_class(models[OLD], old, models[NEW], new))
		queue(lockstep, meeting);
}

static void meet_members(struct lockstep *lockstep, const struct meeting *above, struct step_ids old,
                         struct step_ids new, bool is_ordered)
{
	if (old.count == 0 || new.count == 0)
		return;
	if (old.count == 1 && new.count == 1) {
		meet(lockstep, *above, old.items[0], new.items[0]);
		return;
	}
	struct pairing pairing =
	        members_pair(lockstep->scratch, lockstep->views, (struct step_ids[]){ old, new }, is_ordered);

	for (size_t i = 0; i < old.count; i++)
		if (pairing.partners[OLD][i] != NONE)
			meet(lockstep, *above, old.items[i], new.items[pairing.partners[OLD][i]]);
}

static void descend(struct lockstep *lockstep, const struct meeting *meeting)
{
	const struct model *models[] = { lockstep->views[OLD]->model, lockstep->views[NEW]->model };
	step_id old = meeting->ids[OLD], new = meeting->ids[NEW];
	struct schema_attributes attributes =
	        schema_attributes(models[OLD]->family, model_class(models[OLD], old));

	arena_clear(lockstep->scratch);
	for (int i = 0; i < (int)attributes.count; i++) {
		struct step_ids refs = step_refs_at(models[OLD]->file, old, i);

		if (refs.count == 0 || i == model_subject_position(models[OLD], old))
			continue;
		int position = families_counterpart(models[OLD], old, i, models[NEW], new);

		meet_members(lockstep, meeting, refs, step_refs_at(models[NEW]->file, new, position),
		             attributes.items[i].aggregate != SCHEMA_SET);
	}
	meet_members(lockstep, meeting, model_attachments(models[OLD], old),
	             model_attachments(models[NEW], new), false);
}

void lockstep_walk(struct lockstep *lockstep, step_id old, step_id new)
{
	if (!lockstep->scratch)
		lockstep->scratch = arena_new(lockstep->arena);
	queue(lockstep,
	      (struct meeting){ { old, new },
	                        { old, new },
	                        .is_vouched = !model_is(lockstep->views[OLD]->model, old, IfcProduct) });
	while (lockstep->pending.count) {
		struct meeting meeting = lockstep->pending.items[--lockstep->pending.count];

		descend(lockstep, &meeting);
	}
}
