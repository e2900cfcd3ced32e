/*
 * Removing what a draft's edits orphaned, by counting references. Only an instance that lost a reference, or
 * a new one that never got one, is looked at, so what ours had lying about stays.
 */
#include "match/definition_kinds.h"
#include "merge/draft/draft.h"
#include "model/identity.h"

/* One attachment of a subject, where the attachment has a sheet. */
struct tie {
	step_id attachment;
	uint32_t next;
};

struct collector {
	struct draft *draft;
	uint32_t *uses;        /* by id: references from live instances, other than to subjects */
	struct table subjects; /* by attachment: how many of its subjects live; filled in on demand */
	struct table first_tie;
	ARRAY(struct tie) ties;
	id_list dying;     /* dead, with their references still counted */
	id_list shortened; /* live instances that refer to dead ones */
	id_list suspects;  /* they lost a reference, and those that they have left may come from a cycle */
	bool dangling;     /* whether a live instance may refer to a dead one */
	link_list links;
	/* By side: the classes that stays_in_stock() has counted, and by digest how many of them are equal.
	 */
	struct table stock[SIDES];
};

static uint32_t live_subjects(struct collector *collector, step_id attachment)
{
	uint32_t count = table_get(&collector->subjects, table_key(attachment));

	return count != NONE ? count
	                     : (uint32_t)model_subjects(collector->draft->models[OURS], attachment).count;
}

static void count_sheet(struct collector *collector, step_id id)
{
	struct draft *draft = collector->draft;
	int subject = draft_subject_position(draft, id);
	uint32_t subjects = 0;

	draft_links(&collector->links, draft, id);
	ARRAY_EACH (link, collector->links) {
		step_id target = *link->target;

		subjects += link->position == subject;
		if (target == NONE)
			continue;
		if (link->position != subject) {
			collector->uses[target]++;
			continue;
		}
		struct tie tie = { id, table_get(&collector->first_tie, table_key(target)) };

		table_set(&collector->first_tie, table_key(target), (uint32_t)collector->ties.count);
		ARRAY_PUSH(draft->arena, collector->ties, tie);
	}
	if (subject >= 0)
		table_set(&collector->subjects, table_key(id), subjects);
}

static void count_uses(struct collector *collector)
{
	const struct model *ours = collector->draft->models[OURS];
	const struct step_file *file = ours->file;

	for (step_id id = 0; id < file->count; id++) {
		if (collector->draft->sheets[id])
			continue;
		int subject = ours->traits[step_class_of(file, id)].subject < 0
		                      ? -1
		                      : model_subject_position(ours, id);

		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++)
			if (file->refs[ref] != NONE && file->ref_positions[ref] != subject)
				collector->uses[file->refs[ref]]++;
	}
	ARRAY_EACH (id, collector->draft->touched)
		count_sheet(collector, *id);
}

static void remove_instance(struct collector *collector, struct editor editor, step_id id)
{
	if (draft_has(collector->draft, id, DRAFT_DEAD))
		return;
	draft_mark(editor, id, DRAFT_DEAD);
	ARRAY_PUSH(collector->draft->arena, collector->dying, id);
}

static bool had_subjects(const struct draft *draft, step_id id)
{
	const struct model *model = draft_origin(&id, draft, id);

	return model_subjects(model, id).count > 0;
}

/* Editors keep a layer set, a reference or a named profile in stock for the next use. */
static bool is_stock(struct arena *scratch, const struct model *model, step_id id)
{
	const struct definition_kind *kind = definition_kind_of(model, id);

	return kind && !kind->is_owned && kind->class != IfcRelationship &&
	       (kind->evidence == SHARED_AT_ALL || kind->class == IfcProfileDef) &&
	       identity_name_position(scratch, model, id) >= 0;
}

static void count_by_digest(struct table *counts, const struct view *view, uint32_t class)
{
	for (step_id id = 0; id < view->model->file->count; id++)
		if (step_class_of(view->model->file, id) == class)
			table_set(counts, view->digests->of[id],
			          table_intern(counts, view->digests->of[id], 0) + 1);
}

/* Whether ours' instance stays though each side took some of its users, since neither deleted it or an equal
 * one. */
static bool stays_in_stock(struct collector *collector, step_id id)
{
	struct view *const *views = collector->draft->origins->views;
	uint32_t class = model_class(views[OURS]->model, id);
	struct digest digest = views[OURS]->digests->of[id];

	if (!is_stock(collector->draft->arena, views[OURS]->model, id))
		return false;
	for (enum side side = OURS; side < SIDES; side++)
		if (table_intern(&collector->stock[side], table_key(class), 0) == 0) {
			table_set(&collector->stock[side], table_key(class), 1);
			count_by_digest(&collector->stock[side], views[side], class);
		}
	return table_intern(&collector->stock[THEIRS], digest, 0) >=
	       table_get(&collector->stock[OURS], digest);
}

/* A layer that is held stays with nothing on it. */
static bool needs_subjects(const struct draft *draft, step_id id)
{
	return draft_role(draft, id) != ROLE_RESOURCE || !draft_has(draft, id, DRAFT_HELD) ||
	       draft_is_new(draft, id);
}

static void consider(struct collector *collector, struct editor editor, step_id id)
{
	struct draft *draft = collector->draft;
	enum role role = draft_role(draft, id);

	if (draft_subject_position(draft, id) >= 0 && had_subjects(draft, id) &&
	    live_subjects(collector, id) == 0 && needs_subjects(draft, id)) {
		remove_instance(collector, editor, id);
		return;
	}
	if (draft_has(draft, id, DRAFT_HELD))
		return;
	if (collector->uses[id] > 0) {
		ARRAY_PUSH(draft->arena, collector->suspects, id);
		return;
	}
	if (draft_has(draft, id, DRAFT_RELEASED) || draft_is_new(draft, id)) {
		/*
		 * A layer or a relationship lives by its subjects, unless those were nothing to begin
		 * with.
		 */
		bool loose = role != ROLE_RESOURCE && draft_has(draft, id, DRAFT_RELEASED);

		if (loose || draft_subject_position(draft, id) < 0 || live_subjects(collector, id) == 0)
			remove_instance(collector, editor, id);
	} else if ((role == ROLE_VALUE || role == ROLE_HISTORY) && !stays_in_stock(collector, id)) {
		remove_instance(collector, editor, id);
	}
}

static void lose_subject(struct collector *collector, struct editor editor, step_id attachment)
{
	uint32_t left = live_subjects(collector, attachment) - 1;

	table_set(&collector->subjects, table_key(attachment), left);
	draft_blame(editor, attachment);
	if (left == 0 && needs_subjects(collector->draft, attachment))
		remove_instance(collector, editor, attachment);
	else
		ARRAY_PUSH(collector->draft->arena, collector->shortened, attachment);
}

static void bury(struct collector *collector, step_id id)
{
	struct draft *draft = collector->draft;
	int subject = draft_subject_position(draft, id);
	struct step_ids attachments =
	        model_attachments(draft->models[OURS], draft_is_new(draft, id) ? NONE : id);

	struct editor editor = draft_editor_of(draft, id);

	collector->dangling |= collector->uses[id] > 0;
	draft_links(&collector->links, draft, id);
	ARRAY_EACH (link, collector->links)
		if (*link->target != NONE && link->position != subject) {
			collector->uses[*link->target]--;
			consider(collector, editor, *link->target);
		}
	ARRAY_EACH (attachment, attachments)
		if (!draft->sheets[*attachment])
			lose_subject(collector, editor, *attachment);
	for (uint32_t tie = table_get(&collector->first_tie, table_key(id)); tie != NONE;
	     tie = collector->ties.items[tie].next)
		lose_subject(collector, editor, collector->ties.items[tie].attachment);
}

static void list_targets(id_list *list, struct collector *collector, step_id id)
{
	int subject = draft_subject_position(collector->draft, id);

	draft_links(&collector->links, collector->draft, id);
	ARRAY_EACH (link, collector->links)
		if (*link->target != NONE && link->position != subject)
			ARRAY_PUSH(collector->draft->arena, *list, *link->target);
}

/*
 * The values on a cycle use each other. They go if nothing but the values under the suspects leads to
 * them.
 */
static void remove_cycles(struct collector *collector, struct arena *scratch)
{
	struct draft *draft = collector->draft;
	struct table unreached = { .arena = scratch }; /* by value: its uses from elsewhere */
	id_list values = { 0 }, inner = { 0 }, *waiting = &collector->suspects;

	while (waiting->count) {
		step_id id = waiting->items[--waiting->count];
		size_t first = inner.count;

		if (!draft_is_live(draft, id) || draft_role(draft, id) != ROLE_VALUE ||
		    draft_has(draft, id, DRAFT_HELD) || table_get(&unreached, table_key(id)) != NONE)
			continue;
		table_set(&unreached, table_key(id), collector->uses[id]);
		ARRAY_PUSH(scratch, values, id);
		list_targets(&inner, collector, id);
		while (first < inner.count)
			ARRAY_PUSH(draft->arena, *waiting, inner.items[first++]);
	}
	ARRAY_EACH (id, inner)
		if (table_get(&unreached, table_key(*id)) != NONE)
			table_set(&unreached, table_key(*id), table_get(&unreached, table_key(*id)) - 1);
	ARRAY_EACH (id, values)
		if (table_get(&unreached, table_key(*id)) > 0)
			ARRAY_PUSH(draft->arena, *waiting, *id);
	while (waiting->count) {
		step_id id = waiting->items[--waiting->count];

		if (table_get(&unreached, table_key(id)) == NONE)
			continue;
		table_set(&unreached, table_key(id), NONE);
		list_targets(waiting, collector, id);
	}
	ARRAY_EACH (id, values)
		if (table_get(&unreached, table_key(*id)) != NONE)
			remove_instance(collector, draft_editor_of(draft, *id), *id);
}

static bool is_dead_reference(const struct draft *draft, const struct step_value *value)
{
	return value->kind == STEP_REF && value->ref != NONE && draft_has(draft, value->ref, DRAFT_DEAD);
}

/* Returns whether it changed the value. */
static bool drop_dead_references(const struct draft *draft, struct step_value *value)
{
	bool changed = is_dead_reference(draft, value);
	uint32_t kept = 0;

	if (changed)
		*value = draft_reference(NONE);
	for (uint32_t i = 0; i < value->count; i++) {
		bool dead = is_dead_reference(draft, &value->items[i]);

		changed |= drop_dead_references(draft, &value->items[i]);
		if (!dead)
			value->items[kept++] = value->items[i];
	}
	value->count = kept;
	return changed;
}

static void unlink_dead(struct editor editor, step_id id)
{
	struct step_value *values = &draft_open(editor, id)->values;
	struct schema_attributes attributes =
	        schema_attributes(editor.draft->models[OURS]->family, draft_class(editor.draft, id));

	for (uint32_t i = 0; i < values->count; i++) {
		struct step_value *value = &values->items[i];

		if (!drop_dead_references(editor.draft, value))
			continue;
		if (value->kind == STEP_LIST && value->count == 0 && i < attributes.count &&
		    attributes.items[i].optional)
			*value = draft_reference(NONE);
		draft_note_rewritten(editor, id, (int)i);
	}
}

/* A relationship goes with its relating end. Anything else that refers to the dead is noted for mending. */
static void find_dangling(struct collector *collector)
{
	struct draft *draft = collector->draft;
	link_list links = { 0 };

	collector->dangling = false;
	for (step_id id = 0; id < draft_count(draft); id++) {
		if (!draft_is_live(draft, id))
			continue;
		draft_links(&links, draft, id);
		ARRAY_EACH (link, links) {
			if (!draft_has(draft, *link->target, DRAFT_DEAD) ||
			    link->position == draft_subject_position(draft, id))
				continue;
			step_id origin;
			const struct model *model = draft_origin(&origin, draft, id);

			struct editor editor = draft_editor_of(draft, *link->target);

			draft_blame(editor, id);
			if (link->position == model->traits[model_class(model, origin)].relating)
				remove_instance(collector, editor, id);
			else
				ARRAY_PUSH(draft->arena, collector->shortened, id);
		}
	}
}

static void consider_edits(struct collector *collector)
{
	struct draft *draft = collector->draft;

	for (size_t i = 0, count = draft->dropped.count; i < count; i++) {
		step_id id = draft->dropped.items[i];

		if (draft_has(draft, id, DRAFT_DEAD))
			ARRAY_PUSH(draft->arena, collector->dying, id);
	}
	for (size_t i = 0, count = draft->dropped.count; i < count; i++)
		consider(collector, draft_editor_of(draft, draft->dropped.items[i]), draft->dropped.items[i]);
	ARRAY_EACH (id, draft->touched) {
		struct editor editor = draft_editor_of(draft, *id);

		if (draft_is_new(draft, *id) || draft_subject_position(draft, *id) >= 0)
			consider(collector, editor, *id);
		if (draft_is_new(draft, *id))
			continue;
		struct step_ids before = step_refs(draft->models[OURS]->file, *id);

		ARRAY_EACH (target, before)
			if (*target != NONE && draft->models[OURS]->uses[*target] > 0)
				consider(collector, editor, *target);
	}
}

static void bury_all(struct collector *collector)
{
	while (collector->dying.count) {
		bury(collector, collector->dying.items[--collector->dying.count]);
		if (collector->dying.count == 0 && collector->dangling)
			find_dangling(collector);
	}
}

void draft_remove_orphans(struct draft *draft)
{
	if (!draft->relinked)
		return;
	struct arena *scratch = arena_new(draft->arena);
	struct collector collector = {
		.draft = draft,
		.uses = ARENA_ARRAY(scratch, uint32_t, draft_count(draft)),
		.subjects = { .arena = scratch },
		.first_tie = { .arena = scratch },
		.stock = { [OURS] = { .arena = scratch }, [THEIRS] = { .arena = scratch } },
	};
	struct view *const *views = draft->origins->views;
	struct table mended = { .arena = scratch };

	count_uses(&collector);
	consider_edits(&collector);
	bury_all(&collector);
	if (views[OURS]->digests->has_cycles || views[THEIRS]->digests->has_cycles) {
		remove_cycles(&collector, scratch);
		bury_all(&collector);
	}

	ARRAY_EACH (id, collector.shortened) {
		if (!draft_is_live(draft, *id) || table_get(&mended, table_key(*id)) != NONE)
			continue;
		table_set(&mended, table_key(*id), 1);
		unlink_dead((struct editor){ draft, NONE }, *id);
	}
	arena_free(scratch);
}
