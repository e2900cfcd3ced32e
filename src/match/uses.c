/* Walks down from each matched pair through both models at once, where the digests differ. */
#include "match/uses.h"

#include "compare/pairing.h"
#include "model/families.h"

#define WORK_PER_INSTANCE 4

enum pairing_key { BY_DIGEST, BY_FORM, BY_CLASS, KEYS };

struct uses *uses_new(struct matcher *matcher)
{
	struct uses *uses = ARENA_NEW(matcher->arena, struct uses);

	uses->matcher = matcher;
	uses->visited.arena = matcher->arena;
	for (int side = OLD; side < VERSIONS; side++) {

		uses->work_left += (size_t)matcher->models[side]->file->count * WORK_PER_INSTANCE;
		uses->successors[side] = indices_new(matcher->arena, matcher->views[side]->nodes.count);
	}
	return uses;
}

static void queue(struct uses *uses, step_id old, step_id new)
{
	uint32_t order = (uint32_t)uses->visited.count;

	if (uses->work_left &&
	    table_intern(&uses->visited, table_key((uint64_t)old << 32 | new), order) == order) {
		uses->work_left--;
		ARRAY_PUSH(uses->matcher->arena, uses->pending, (struct use_pair){ { old, new } });
	}
}

static void note_successor(struct uses *uses, int side, uint32_t node, uint32_t other)
{
	uint32_t *successor = &uses->successors[side][node];

	*successor = *successor == NONE || *successor == other ? other : USES_DISAGREE;
}

static step_id unwrapped(const struct model *model, step_id id)
{
	struct step_ids styles = model_refs(model, id, Attr_Styles);

	return model_is(model, id, IfcPresentationStyleAssignment) && styles.count == 1 ? styles.items[0]
	                                                                                : id;
}

/* Two instances stand in the same role. */
static void meet(struct uses *uses, step_id old, step_id new)
{
	const struct view *const *views = uses->matcher->views;

	old = unwrapped(views[OLD]->model, old);
	new = unwrapped(views[NEW]->model, new);
	if (old == NONE || new == NONE ||
	    !families_same_class(views[OLD]->model, old, views[NEW]->model, new) ||
	    digest_equal(digests_get(views[OLD]->digests, old), digests_get(views[NEW]->digests, new)))
		return;

	enum role role = model_role(views[OLD]->model, old);

	if (role == ROLE_RESOURCE && model_role(views[NEW]->model, new) == role) {
		note_successor(uses, OLD, view_node_of(views[OLD], old), view_node_of(views[NEW], new));
		note_successor(uses, NEW, view_node_of(views[NEW], new), view_node_of(views[OLD], old));
	} else if (role != ROLE_OBJECT && !model_is(views[OLD]->model, old, IfcObjectPlacement)) {
		queue(uses, old, new);
	}
}

/* An instance's form is its content without its attachments. */
static struct digest signature_of(const struct view *view, step_id id, enum pairing_key by)
{
	if (by == BY_DIGEST || id == NONE)
		return digests_get(view->digests, id);
	if (by == BY_CLASS)
		return digest_of_number(model_class(view->model, id));

	struct digest form = view->model->file->literals[id];
	struct step_ids refs = step_refs(view->model->file, id);

	if (model_subject_position(view->model, id) < 0)
		ARRAY_EACH (ref, refs)
			form = digest_sum(form, digests_get(view->digests, *ref));
	return form;
}

static void meet_all(struct uses *uses, struct step_ids old, struct step_ids new, bool is_ordered)
{
	if (old.count == new.count && (is_ordered || old.count == 1)) {
		for (size_t i = 0; i < old.count; i++)
			meet(uses, old.items[i], new.items[i]);
		return;
	}
	struct pairing pairing = pairing_new(uses->matcher->scratch, old.count, new.count);

	for (enum pairing_key by = 0; by < KEYS && old.count && new.count; by++) {
		for (int side = OLD; side < VERSIONS; side++)
			for (uint32_t i = 0; i < pairing.counts[side]; i++)
				pairing.keys[side][i] = signature_of(uses->matcher->views[side],
				                                     (side == OLD ? old : new).items[i], by);
		pairing_round(&pairing, by == BY_DIGEST ? PAIR_IN_ORDER : PAIR_ALONE);
	}
	for (size_t i = 0; i < old.count; i++)
		if (pairing.partners[OLD][i] != NONE)
			meet(uses, old.items[i], new.items[pairing.partners[OLD][i]]);
}

static void descend(struct uses *uses, step_id old, step_id new)
{
	const struct model *const *models = uses->matcher->models;
	struct schema_attributes attributes =
	        schema_attributes(models[OLD]->family, model_class(models[OLD], old));

	arena_clear(uses->matcher->scratch);
	for (int i = 0; i < (int)attributes.count; i++) {
		struct step_ids refs = step_refs_at(models[OLD]->file, old, i);

		if (refs.count == 0 || i == model_subject_position(models[OLD], old))
			continue;

		int position = families_counterpart(models[OLD], old, i, models[NEW], new);

		meet_all(uses, refs, step_refs_at(models[NEW]->file, new, position),
		         attributes.items[i].aggregate != SCHEMA_SET);
	}
	meet_all(uses, model_attachments(models[OLD], old), model_attachments(models[NEW], new), false);
}

void uses_follow(struct uses *uses)
{
	const struct matcher *matcher = uses->matcher;

	for (uint32_t node = 0; node < matcher->views[OLD]->nodes.count; node++) {
		uint32_t partner = matcher->match->partners[OLD][node];

		if (partner != NONE)
			queue(uses, matcher_instance(matcher, OLD, node),
			      matcher_instance(matcher, NEW, partner));
		while (uses->pending.count) {
			struct use_pair pair = uses->pending.items[--uses->pending.count];

			descend(uses, pair.ids[OLD], pair.ids[NEW]);
		}
	}
}
