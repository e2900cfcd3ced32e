#include "compare/judge_state.h"
#include "model/families.h"

/* How many of a facet's other values one value is tried against. */
#define MOST_TRIES 64
#define GUID_LENGTH 22

struct values {
	const struct facet_value *items;
	size_t count;
};

typedef enum likeness judge_function(struct judge *judge, const struct facet_value *old,
                                     const struct facet_value *new);

struct judge *judge_new(struct arena *arena, const struct view *old, const struct view *new, double tolerance)
{
	struct judge *judge = ARENA_NEW(arena, struct judge);

	*judge = (struct judge){
		.arena = arena,
		.scratch = arena_new(arena),
		.views = { old, new },
		.comparer = comparer_new(arena, old, new, tolerance),
		.tolerance = tolerance,
		.by_digests = compare_by_digests(old->model, new->model),
		.equal_shapes = { .arena = arena },
	};
	for (int side = OLD; side < VERSIONS; side++) {
		judge->geometries[side] = geometry_new(arena, judge->views[side]->model);
		judge->item_looks[side].arena = judge->placements[side].arena = arena;
	}
	return judge;
}

struct comparer *judge_comparer(const struct judge *judge)
{
	return judge->comparer;
}

struct geometry *judge_geometry(const struct judge *judge, enum version side)
{
	return judge->geometries[side];
}

static bool *find_settled(struct judge *judge, struct values own, struct values other)
{
	bool *settled = ARENA_ARRAY(judge->scratch, bool, own.count);
	struct table seen = { .arena = judge->scratch };

	if (judge->by_digests)
		ARRAY_EACH (value, other)
			table_set(&seen, value->digest, NONE - 1);
	for (uint32_t i = 0; i < own.count; i++)
		settled[i] = table_intern(&seen, own.items[i].digest, i) != i;
	return settled;
}

/* Pairs values whose order and repeats mean nothing. */
static enum likeness judge_sets(struct judge *judge, struct values old, struct values new,
                                judge_function *judge_pair)
{
	if (old.count == 1 && new.count == 1)
		return judge_pair(judge, old.items, new.items);

	bool *old_settled = find_settled(judge, old, new), *new_settled = find_settled(judge, new, old);
	ARRAY(const struct facet_value *) open = { 0 };
	enum likeness result = LIKE_SAME;

	for (size_t i = new.count; i-- > 0;)
		if (!new_settled[i])
			ARRAY_PUSH(judge->scratch, open, &new.items[i]);
	for (size_t i = 0; i < old.count && result != LIKE_DIFFERENT; i++) {
		enum likeness found = old_settled[i] ? LIKE_SAME : LIKE_DIFFERENT;

		for (size_t tries = 1; found == LIKE_DIFFERENT && tries <= open.count && tries <= MOST_TRIES;
		     tries++) {
			const struct facet_value **candidate = &open.items[open.count - tries];

			found = judge_pair(judge, &old.items[i], *candidate);
			if (found != LIKE_DIFFERENT)
				*candidate = open.items[--open.count];
		}
		result = judge_worse(result, found);
	}
	return open.count ? LIKE_DIFFERENT : result;
}

static enum likeness judge_class(struct judge *judge, const struct facet_value *old,
                                 const struct facet_value *new)
{
	return families_same_class(judge->views[OLD]->model, old->holder, judge->views[NEW]->model,
	                           new->holder)
	               ? LIKE_SAME
	               : LIKE_DIFFERENT;
}

static enum likeness judge_value(struct judge *judge, const struct facet_value *old,
                                 const struct facet_value *new)
{
	return judge_likeness(compare_values(
	        NULL, judge->comparer, (struct compare_operand){ &old->value, old->holder, old->position },
	        (struct compare_operand){ &new->value, new->holder, new->position }));
}

static enum likeness judge_placement(struct judge *judge, const struct facet_value *old,
                                     const struct facet_value *new)
{
	return judge_placements(judge, old->value.ref, new->value.ref);
}

static bool is_profile_name(const struct judge *judge, const struct compare_step *step)
{
	return step && step->positions[OLD] >= 0 &&
	       step->positions[OLD] ==
	               model_position(judge->views[OLD]->model, step->holders[OLD], Attr_ProfileName);
}

/* Whether two shapes differ in what meshes cannot show: a profile's name, or only in dimensions as fine as a
 * sheet's. */
static bool differs_unseen(struct judge *judge, step_id old, step_id new)
{
	struct differences found = { .arena = judge->scratch, .limit = MOST_TRIES };
	const struct unit *lengths[VERSIONS] = {
		&judge->views[OLD]->model->units.by_type[Type_IfcPositiveLengthMeasure],
		&judge->views[NEW]->model->units.by_type[Type_IfcPositiveLengthMeasure]
	};

	compare_instances(&found, judge->comparer, old, new, IFC_NO_ATTRIBUTE);
	ARRAY_EACH (difference, found.list)
		if (is_profile_name(judge, difference->step))
			return true;
	ARRAY_EACH (difference, found.list) {
		const struct step_value *values = difference->values;
		const struct unit *const *units = difference->units;

		if (values[OLD].kind != STEP_REAL || values[NEW].kind != STEP_REAL ||
		    units[OLD] != lengths[OLD] || units[NEW] != lengths[NEW] ||
		    fabs(values[OLD].number * units[OLD]->scale - values[NEW].number * units[NEW]->scale) >
		            judge->tolerance)
			return false;
	}
	return found.list.count > 0;
}

static enum likeness judge_shape(struct judge *judge, const struct facet_value *old,
                                 const struct facet_value *new)
{
	enum likeness likeness = judge_value(judge, old, new);

	if (likeness != LIKE_DIFFERENT || old->value.kind != STEP_REF || new->value.kind != STEP_REF)
		return likeness;
	likeness = judge_shapes(judge, old->value.ref, new->value.ref);
	return likeness == LIKE_DIFFERENT || differs_unseen(judge, old->value.ref, new->value.ref)
	               ? LIKE_DIFFERENT
	               : likeness;
}

static struct values members_of(struct judge *judge, int side, const struct facet_value *list)
{
	struct facet_value *members = ARENA_ARRAY(judge->scratch, struct facet_value, list->value.count);

	for (uint32_t i = 0; i < list->value.count; i++) {
		members[i] = *list;
		members[i].value = list->value.items[i];
		members[i].digest =
		        view_value_digest(judge->scratch, judge->views[side], &members[i].value, false);
	}
	return (struct values){ members, list->value.count };
}

/* Occurrences refer to a type's maps directly, so their order means nothing. */
static enum likeness judge_maps(struct judge *judge, const struct facet_value *old,
                                const struct facet_value *new)
{
	if (old->value.kind != STEP_LIST || new->value.kind != STEP_LIST)
		return judge_shape(judge, old, new);
	enum likeness likeness = judge_value(judge, old, new);

	if (likeness != LIKE_DIFFERENT)
		return likeness;
	return judge_worse(LIKE_REWRITTEN, judge_sets(judge, members_of(judge, OLD, old),
	                                              members_of(judge, NEW, new), judge_shape));
}

static enum likeness judge_holder(struct judge *judge, const struct facet_value *old,
                                  const struct facet_value *new)
{
	const struct schema_attribute *members =
	        model_attribute(judge->views[OLD]->model, old->holder, old->position);

	return judge_likeness(compare_instances(NULL, judge->comparer, old->holder, new->holder,
	                                        members ? members->name : IFC_NO_ATTRIBUTE));
}

static step_id reference_at(const struct model *model, step_id id, int position)
{
	struct step_ids refs = step_refs_at(model->file, id, position);

	return refs.count == 1 ? refs.items[0] : NONE;
}

/* A connection geometry holds a shape for the relating element and perhaps one for the related. */
static enum likeness judge_connections(struct judge *judge, step_id old, step_id new)
{
	static const enum ifc_attribute shapes[] = {
		Attr_SurfaceOnRelatingElement,
		Attr_SurfaceOnRelatedElement,
		Attr_CurveOnRelatingElement,
		Attr_CurveOnRelatedElement,
		Attr_VolumeOnRelatingElement,
		Attr_VolumeOnRelatedElement,
		IFC_NO_ATTRIBUTE,
	};
	enum likeness result =
	        judge_likeness(compare_instances(NULL, judge->comparer, old, new, IFC_NO_ATTRIBUTE));

	if (result != LIKE_DIFFERENT ||
	    compare_instances_except(NULL, judge->comparer, old, new, shapes) == COMPARE_DIFFERENT)
		return result;
	for (int end = 0; end < 2; end++) {
		step_id old_shape = reference_at(judge->views[OLD]->model, old, end);
		step_id new_shape = reference_at(judge->views[NEW]->model, new, end);

		if (compare_instances(NULL, judge->comparer, old_shape, new_shape, IFC_NO_ATTRIBUTE) ==
		            COMPARE_DIFFERENT &&
		    judge_shapes(judge, old_shape, new_shape) == LIKE_DIFFERENT)
			return LIKE_DIFFERENT;
	}
	return LIKE_REWRITTEN;
}

/* Some exporters make a name of GlobalIds, so that it is new whenever they are. */
static bool has_guid(const char *text)
{
	static const char letters[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

	while (text && *text) {
		size_t length = strspn(text, letters);

		if (length == GUID_LENGTH && *text >= '0' && *text <= '3')
			return true;
		text += length ? length : 1;
	}
	return false;
}

bool judge_is_recaptioned(struct arena *scratch, const struct model *old_model, step_id old,
                          const struct model *new_model, step_id new)
{
	static const enum ifc_attribute captions[] = { Attr_Name, Attr_Description };

	for (size_t i = 0; i < COUNT_OF(captions); i++) {
		const char *was = model_string(scratch, old_model, old, captions[i]),
		           *is = model_string(scratch, new_model, new, captions[i]);

		if (strcmp(was ? was : "", is ? is : "") != 0 && !(has_guid(was) && has_guid(is)))
			return true;
	}
	return false;
}

void judge_overlook_captions(struct judge *judge)
{
	judge->overlooks_captions = true;
}

static enum likeness judge_relationship(struct judge *judge, const struct facet_value *old,
                                        const struct facet_value *new)
{
	static const enum ifc_attribute apart[] = { Attr_Name, Attr_Description, Attr_ConnectionGeometry,
		                                    IFC_NO_ATTRIBUTE };
	step_id old_id = old->value.ref, new_id = new->value.ref;
	enum comparison whole = compare_instances(NULL, judge->comparer, old_id, new_id, IFC_NO_ATTRIBUTE);

	if (whole != COMPARE_DIFFERENT)
		return judge_likeness(whole);
	if (compare_instances_except(NULL, judge->comparer, old_id, new_id, apart) == COMPARE_DIFFERENT ||
	    (!judge->overlooks_captions && judge_is_recaptioned(judge->scratch, judge->views[OLD]->model,
	                                                        old_id, judge->views[NEW]->model, new_id)))
		return LIKE_DIFFERENT;
	return judge_worse(
	        LIKE_CLOSE,
	        judge_connections(judge, model_ref(judge->views[OLD]->model, old_id, Attr_ConnectionGeometry),
	                          model_ref(judge->views[NEW]->model, new_id, Attr_ConnectionGeometry)));
}

/* Whether the members that are in both `list` and `other` come in the same order. */
static bool keeps_order(struct judge *judge, const struct facet_value *list, const struct facet_value *other)
{
	struct table places = { .arena = judge->scratch }, seen = places;
	struct values old = members_of(judge, OLD, list), new = members_of(judge, NEW, other);
	uint32_t last = 0;

	for (uint32_t i = 0; i < new.count; i++)
		table_intern(&places, new.items[i].digest, i);
	for (uint32_t i = 0; i < old.count; i++) {
		uint32_t place = table_get(&places, old.items[i].digest);

		if (place == NONE || table_intern(&seen, old.items[i].digest, i) != i)
			continue;
		if (place < last)
			return false;
		last = place;
	}
	return true;
}

static enum likeness judge_order(struct judge *judge, const struct facet *old, const struct facet *new)
{
	if (old->count * new->count > MOST_TRIES)
		return facet_equal(old, new) ? LIKE_SAME : LIKE_DIFFERENT;
	ARRAY_EACH (list, *old)
		ARRAY_EACH (other, *new)
			if (!keeps_order(judge, list, other))
				return LIKE_DIFFERENT;
	return LIKE_SAME;
}

static judge_function *function_for(const struct facet *facet)
{
	switch (facet->form) {
	case FORM_CLASS:
		return judge_class;
	case FORM_PLACEMENT:
		return judge_placement;
	case FORM_COLLECTION:
		return judge_holder;
	case FORM_ATTRIBUTE:
		return facet->kind == FACET_SHAPE ? judge_maps : judge_value;
	case FORM_MEMBER:
		return facet->kind == FACET_SHAPE ? judge_shape : judge_value;
	default:
		return facet->kind == FACET_RELATION ? judge_relationship : judge_value;
	}
}

/* One family writes NOTDEFINED where another has no attribute. */
static bool is_filler(const struct judge *judge, const struct facet *facet)
{
	return families_differ(judge->views[OLD]->model, judge->views[NEW]->model) &&
	       facet->form == FORM_ATTRIBUTE && families_says_nothing(&facet->items->value);
}

static bool are_cut_alike(struct judge *judge, const struct facet *old, const struct facet *new)
{
	return old->kind == FACET_SHAPE && old->form == FORM_MEMBER && old->count == 1 && new->count == 1 &&
	       judge_cut_shapes(judge, old->items->value.ref, new->items->value.ref, new->owner) &&
	       !differs_unseen(judge, old->items->value.ref, new->items->value.ref);
}

enum likeness judge_facets(struct judge *judge, const struct facet *old, const struct facet *new)
{
	if (!old || !new)
		return old == new || is_filler(judge, old ? old : new) ? LIKE_SAME : LIKE_DIFFERENT;
	if (judge->by_digests && facet_equal(old, new))
		return LIKE_SAME;
	arena_clear(judge->scratch);
	if (old->form == FORM_ORDER)
		return judge_order(judge, old, new);
	if (old->form == FORM_ATTACHED &&
	    old->count != new->count &&digests_count_attached(judge->views[OLD]->model, old->items->holder))
		return LIKE_DIFFERENT;

	enum likeness likeness = judge_sets(judge, (struct values){ old->items, old->count },
	                                    (struct values){ new->items, new->count }, function_for(old));

	return likeness == LIKE_DIFFERENT && are_cut_alike(judge, old, new) ? LIKE_CUT_ALIKE : likeness;
}
