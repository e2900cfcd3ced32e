/* Says how two versions of a facet differ: by the few values that do, or else by showing both whole. */
#include "diff/differ.h"

#define MOST_LEAVES 12
/* With more differing values than this, a material or the like is better told as a whole. */
#define FEW_LEAVES 3
/* Of the values under one key, so many are tried against each other, and so many shown. */
#define MOST_VALUES 16

struct one_value {
	const struct facet *facet;
	const struct facet_value *value;
};

static void speak_one_value(struct words *words, const void *topic)
{
	const struct one_value *one = topic;

	words_facet_value(words, one->facet, one->value);
}

/* One value against another */

static struct differences find_leaves(struct differ *differ, const struct facet *facet,
                                      const struct facet_value *const values[VERSIONS])
{
	struct differences leaves = { .arena = differ->scratch, .limit = MOST_LEAVES };
	struct comparer *comparer = judge_comparer(differ->judge);
	const struct facet_value *old = values[OLD], *new = values[NEW];
	enum ifc_attribute skipped[] = { IFC_NO_ATTRIBUTE, IFC_NO_ATTRIBUTE, IFC_NO_ATTRIBUTE };

	if (facet->form == FORM_COLLECTION) {
		skipped[0] = model_attribute(differ->views[OLD]->model, old->holder, old->position)->name;
	} else if (facet->form == FORM_PLACEMENT) {
		skipped[0] = Attr_PlacementRelTo;
	} else if (facet->form == FORM_ATTACHED && facet->kind == FACET_RELATION) {
		if (!judge_is_recaptioned(differ->scratch, differ->views[OLD]->model, old->holder,
		                          differ->views[NEW]->model, new->holder)) {
			skipped[0] = Attr_Name;
			skipped[1] = Attr_Description;
		}
	} else {
		compare_values(&leaves, comparer,
		               (struct compare_operand){ &old->value, old->holder, old->position },
		               (struct compare_operand){ &new->value, new->holder, new->position });
		return leaves;
	}
	compare_instances_except(&leaves, comparer, old->value.ref, new->value.ref, skipped);
	return leaves;
}

/* The innermost step in an instance of the class, or NULL. */
static const struct compare_step *lies_in(const struct model *model, const struct compare_step *step,
                                          enum ifc_class class)
{
	while (step && !model_is(model, step->holders[NEW], class))
		step = step->above;
	return step;
}

static bool are_only_fractions(const struct model *model, const struct differences *leaves)
{
	ARRAY_EACH (leaf, leaves->list)
		if (!leaf->step || place_attribute(model, place_of_step(leaf->step, NEW)) != Attr_Fraction)
			return false;
	return true;
}

static bool is_better_whole(const struct differ *differ, const struct facet *facet,
                            const struct differences *leaves)
{
	const struct model *model = differ->views[NEW]->model;
	const struct difference *first = leaves->list.items;

	if (leaves->list.count == 0 || (!first->step && first->kind == DIFFERENCE_CLASS))
		return true;
	if (lies_in(model, first->step, IfcClassificationReference) ||
	    lies_in(model, first->step, IfcNamedUnit) || lies_in(model, first->step, IfcDerivedUnit))
		return true;
	/* In brief, a set of constituents is only its materials, so it would read the same. */
	if (leaves->list.count <= FEW_LEAVES || lies_in(model, first->step, IfcConnectionGeometry) ||
	    are_only_fractions(model, leaves))
		return false;
	return facet->kind == FACET_RELATION || lies_in(model, first->step, IfcMaterialLayer);
}

static bool has_shape_detail(const struct change *change)
{
	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE || detail->kind == FACET_STYLE)
			return true;
	return false;
}

/* The curve that the last leaf lay in, and whether that has been told as a whole. */
struct last_curve {
	step_id id;
	bool is_told;
};

/* A grid's axis or a profile's outline is better told as a shape than point by point. */
static bool is_told_by_curve(struct differ *differ, struct change *change, struct detail detail,
                             const struct compare_step *step, struct last_curve *last)
{
	const struct compare_step *entry = NULL;

	for (; step; step = step->above)
		entry = model_is(differ->views[NEW]->model, step->holders[NEW], IfcCurve) ? step : entry;
	if (!entry)
		return false;
	if (entry->holders[NEW] != last->id) {
		if (entry->above &&
		    model_is(differ->views[NEW]->model, entry->above->holders[NEW], IfcGridAxis))
			detail.part = arena_string(
			        differ->results,
			        text_of(words_quoted_name(differ->words[NEW], entry->above->holders[NEW])));
		*last = (struct last_curve){ entry->holders[NEW],
			                     details_of_curve(differ, change, detail, entry->holders) };
	}
	return last->is_told;
}

/* The aspects of a shape repeat its items, so their geometry is worth a line only if the shape has none. */
static void add_leaves(struct differ *differ, struct change *change, struct detail detail,
                       const struct differences *leaves, const struct facet_value *const values[VERSIONS])
{
	const struct place operands[VERSIONS] = { { values[OLD]->holder, values[OLD]->position },
		                                  { values[NEW]->holder, values[NEW]->position } };
	const struct model *model = differ->views[NEW]->model;
	const struct compare_step *contact = NULL, *curve = NULL, *aspect = NULL, *step;
	struct last_curve line = { NONE };

	ARRAY_EACH (leaf, leaves->list) {
		if ((step = lies_in(model, leaf->step, IfcConnectionGeometry)))
			contact = step;
		else if (detail.kind == FACET_PLACEMENT && (step = lies_in(model, leaf->step, IfcCurve)))
			curve = step;
		else if (lies_in(model, leaf->step, IfcShapeAspect) &&
		         (step = lies_in(model, leaf->step, IfcShapeModel)))
			aspect = step;
		else if (!is_told_by_curve(differ, change, detail, leaf->step, &line))
			details_of_leaf(differ, change, detail, *leaf, operands);
	}
	if (curve)
		differ_add_remark(differ, change, detail, "the curve that it is placed on changed");
	if (contact)
		details_of_contact(differ, change, detail, contact->holders);
	if (aspect && !has_shape_detail(change))
		details_of_shapes(differ, change, detail, aspect->holders, NULL);
	if (!curve && !contact && !aspect && !line.is_told && leaves->truncated)
		differ_add_remark(differ, change, detail, "and more");
}

/* "none" would be untrue of a set that only had no description. */
static void add_whole(struct differ *differ, struct change *change, struct detail detail,
                      const struct facet *facet)
{
	int side = detail.values[NEW].words ? NEW : OLD;

	if (facet->form == FORM_COLLECTION && facet->group && !detail.values[!side].words &&
	    strcmp(detail.values[side].words, WORDS_EMPTY) != 0)
		differ_add_remark(differ, change, detail,
		                  arena_format(differ->scratch, "%s %s", side == NEW ? "gains" : "loses",
		                               detail.values[side].words));
	else
		differ_add_values(differ, change, detail);
}

/* Either value may be NULL. */
static void add_value_pair(struct differ *differ, struct change *change, struct facet_pair pair,
                           const struct facet_value *const values[VERSIONS])
{
	struct detail detail = differ_detail(differ, pair);
	struct one_value ones[VERSIONS] = { { pair.of[OLD], values[OLD] }, { pair.of[NEW], values[NEW] } };
	const void *topics[VERSIONS] = { values[OLD] ? &ones[OLD] : NULL, values[NEW] ? &ones[NEW] : NULL };
	const struct facet *facet = pair.of[NEW];
	struct differences leaves = { 0 };

	if (values[OLD] && values[NEW] &&
	    (digest_equal(pair.of[OLD]->key, facet->key) || facet->form == FORM_WHOLE_SET) &&
	    facet->form != FORM_CLASS && facet->form != FORM_ORDER)
		leaves = find_leaves(differ, facet, values);
	if (leaves.list.count == 0 || is_better_whole(differ, facet, &leaves)) {
		struct detail whole = detail;

		if (differ_set_values(differ, &whole, speak_one_value, topics) || leaves.list.count == 0) {
			add_whole(differ, change, whole, facet ? facet : pair.of[OLD]);
			return;
		}
	}

	if (facet->kind == FACET_RELATION)
		detail.name = describe_facet_in_full(differ->results, differ->views[NEW], facet);
	add_leaves(differ, change, detail, &leaves, values);
}

/* Several values under one key */

typedef ARRAY(const struct facet_value *) value_list;

/* The distinct values of one side, without those that the other has exactly. */
static value_list unshared_values(struct differ *differ, struct facet_pair pair, int side)
{
	struct table seen = { .arena = differ->scratch };
	value_list values = { 0 };

	if (pair.of[!side] && differ->by_digests)
		ARRAY_EACH (other, *pair.of[!side])
			table_set(&seen, other->digest, NONE - 1);
	for (uint32_t i = 0; pair.of[side] && i < pair.of[side]->count; i++)
		if (table_intern(&seen, pair.of[side]->items[i].digest, i) == i)
			ARRAY_PUSH(differ->scratch, values, &pair.of[side]->items[i]);
	return values;
}

static struct facet with_one_value(const struct facet *facet, const struct facet_value *value)
{
	struct facet one = *facet;

	one.items += value - facet->items;
	one.count = 1;
	one.digest = value->digest;
	return one;
}

static void drop_alike(struct differ *differ, struct facet_pair pair, value_list values[VERSIONS])
{
	if (values[OLD].count > MOST_VALUES || values[NEW].count > MOST_VALUES)
		return;
	for (size_t i = values[OLD].count; i-- > 0;) {
		struct facet old = with_one_value(pair.of[OLD], values[OLD].items[i]);

		ARRAY_EACH (candidate, values[NEW]) {
			struct facet new = with_one_value(pair.of[NEW], *candidate);

			if (judge_facets(differ->judge, &old, &new) == LIKE_DIFFERENT)
				continue;
			*candidate = values[NEW].items[--values[NEW].count];
			values[OLD].items[i] = values[OLD].items[--values[OLD].count];
			break;
		}
	}
}

static void add_pair(struct differ *differ, struct change *change, struct facet_pair pair,
                     const struct facet_value *old, const struct facet_value *new)
{
	bool is_shape = new != NULL &&old != NULL &&pair.of[NEW]->kind == FACET_SHAPE;

	if (is_shape && pair.of[NEW]->form == FORM_ATTRIBUTE && details_of_maps(differ, change, pair))
		return;
	if (is_shape && (pair.of[NEW]->form == FORM_MEMBER ||
	                 model_is(differ->views[NEW]->model, new->holder, IfcRepresentationMap)))
		details_of_shapes(differ, change, differ_detail(differ, pair),
		                  (step_id[]){ old->value.ref, new->value.ref }, NULL);
	else
		add_value_pair(differ, change, pair, (const struct facet_value *[]){ old, new });
}

static void add_facet(struct differ *differ, struct change *change, struct facet_pair pair)
{
	if (pair.of[OLD] && pair.of[NEW] && pair.of[OLD]->count == 1 && pair.of[NEW]->count == 1) {
		add_pair(differ, change, pair, pair.of[OLD]->items, pair.of[NEW]->items);
		return;
	}

	value_list values[VERSIONS] = { unshared_values(differ, pair, OLD),
		                        unshared_values(differ, pair, NEW) };

	drop_alike(differ, pair, values);
	if (values[OLD].count == 1 && values[NEW].count == 1) {
		add_pair(differ, change, pair, values[OLD].items[0], values[NEW].items[0]);
		return;
	}
	for (int side = OLD; side < VERSIONS; side++)
		for (size_t i = 0; i < values[side].count && i < MOST_VALUES; i++)
			add_pair(differ, change, pair, side == OLD ? values[OLD].items[i] : NULL,
			         side == NEW ? values[NEW].items[i] : NULL);
	if (values[OLD].count > MOST_VALUES || values[NEW].count > MOST_VALUES)
		differ_add_remark(differ, change, differ_detail(differ, pair), "and more");
}

void details_of_facet(struct differ *differ, struct change *change, struct facet_pair pair)
{
	if (differ->is_mute) {
		ARRAY_PUSH(differ->results, change->details, (struct detail){ FACET_OTHER, .name = "" });
		return;
	}
	if (!pair.of[OLD] || !pair.of[NEW] || pair.of[NEW]->kind != FACET_RELATION) {
		add_facet(differ, change, pair);
		return;
	}

	struct digest parts[] = { pair.of[OLD]->key, pair.of[OLD]->digest, pair.of[NEW]->key,
		                  pair.of[NEW]->digest };
	uint32_t index = table_intern(&differ->told_by_digests, digest_of_list(parts, COUNT_OF(parts)),
	                              (uint32_t)differ->told.count);

	if (index == differ->told.count) {
		struct change told = { .nodes = { NONE, NONE } };

		add_facet(differ, &told, pair);
		ARRAY_PUSH(differ->told_by_digests.arena, differ->told, told);
	}
	ARRAY_EACH (detail, differ->told.items[index].details)
		ARRAY_PUSH(differ->results, change->details, *detail);
}
