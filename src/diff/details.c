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

struct leaf_value {
	const struct step_value *value;
	struct place place;
};

static void speak_one_value(struct words *words, const void *topic)
{
	const struct one_value *one = topic;

	words_facet_value(words, one->facet, one->value);
}

static void speak_leaf_value(struct words *words, const void *topic)
{
	const struct leaf_value *leaf = topic;

	words_value(words, leaf->value, leaf->place);
}

/* Naming the part that differs */

struct path {
	const struct compare_step *step;
	int side;
};

static void add_space(struct words *words)
{
	words_add(words, words->out->length ? " " : "");
}

/* A member is known by its name, or else by its number in a list. `below` is NULL for the last step. */
static void add_step(struct words *words, const struct compare_step *step, const struct compare_step *below,
                     int side)
{
	struct place place = place_of_step(step, side);
	const struct schema_attribute *attribute =
	        model_attribute(words->model, place.holder, place.position);
	bool is_set = attribute && attribute->aggregate == SCHEMA_SET;
	bool is_member =
	        place.position >= 0 && (step->member >= 0 || is_set) &&
	        step_attribute(words->scratch, words->model->file, place.holder, place.position).count > 1;
	step_id member = below ? below->holders[side] : NONE;
	enum ifc_attribute next =
	        below ? place_attribute(words->model, place_of_step(below, side)) : IFC_NO_ATTRIBUTE;
	bool is_renamed = next == Attr_Name || next == Attr_AxisTag;

	if (model_is(words->model, member, IfcPropertyEnumeration)) {
		add_space(words);
		words_attribute_name(words, place);
	} else if (below && !is_renamed &&
	           (is_set || place.position < 0 || model_is(words->model, member, IfcGridAxis)) &&
	           words_name_of(words->scratch, words->model, member)) {
		add_space(words);
		words_add(words, words_quoted_name(words, member));
	} else if (is_member && !is_set) {
		add_space(words);
		words_attribute_name(words, place);
		buffer_add_char(words->out, ' ');
		buffer_add_unsigned(words->out, (uint64_t)step->member + 1);
	} else if (!below && place.position >= 0 && !words_is_main(words->model, place)) {
		add_space(words);
		words_attribute_name(words, place);
	} else if (!below && model_is(words->model, place.holder, IfcPlacement)) {
		add_space(words);
		words_add(words, "position");
	}
}

static void speak_path(struct words *words, const void *topic)
{
	const struct path *path = topic;
	ARRAY(const struct compare_step *) steps = { 0 };
	const struct compare_step *last = path->step;

	/* A point is known by what it is to its holder. */
	if (last && last->above &&
	    (model_is(words->model, last->holders[path->side], IfcCartesianPoint) ||
	     model_is(words->model, last->holders[path->side], IfcDirection)))
		last = last->above;
	for (const struct compare_step *step = last; step; step = step->above)
		ARRAY_PUSH(words->scratch, steps, step);
	for (size_t i = steps.count; i-- > 0;)
		add_step(words, steps.items[i], i ? steps.items[i - 1] : NULL, path->side);
}

static bool lies_in_colour(const struct differ *differ, const struct compare_step *step)
{
	return step && step->above && model_is(differ->views[OLD]->model, step->holders[OLD], IfcColourRgb);
}

static bool is_long_list(const struct step_value *value)
{
	return value->kind == STEP_LIST && value->count > WORDS_MOST_MEMBERS;
}

static bool are_alike(struct differ *differ, const struct step_value lists[VERSIONS], size_t old, size_t new)
{
	return digest_equal(
	        view_value_digest(differ->scratch, differ->views[OLD], &lists[OLD].items[old], false),
	        view_value_digest(differ->scratch, differ->views[NEW], &lists[NEW].items[new], false));
}

/* Lists that are too long to show are told by where they part. */
static void add_long_lists(struct differ *differ, struct change *change, struct detail detail,
                           const struct step_value lists[VERSIONS])
{
	if (lists[OLD].kind != STEP_LIST || lists[NEW].kind != STEP_LIST) {
		differ_add_values(differ, change, detail);
		return;
	}

	size_t old = lists[OLD].count, new = lists[NEW].count, first = 0;

	while (first < old && first < new &&are_alike(differ, lists, first, first))
		first++;
	differ_add_remark(differ, change, detail,
	                  arena_format(differ->scratch, "%zu -> %zu in number, differing from no. %zu on",
	                               old, new, first + 1));
}

/* Two types often share a name, and their GlobalIds tell a reader nothing. */
static const char *word_namesake(struct differ *differ, const struct step_value values[VERSIONS])
{
	const char *titles[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++) {
		const struct view *view = differ->views[side];

		if (values[side].kind != STEP_REF || values[side].ref == NONE ||
		    model_role(view->model, values[side].ref) != ROLE_OBJECT)
			return NULL;
		titles[side] = describe_title(differ->scratch, view, view_node_of(view, values[side].ref));
	}
	return strcmp(titles[OLD], titles[NEW]) == 0
	               ? arena_format(differ->scratch, "%s -> another of that name", titles[OLD])
	               : NULL;
}

/* The way to a value in an attribute starts at that attribute, whose name the detail has already. */
static const char *without_stutter(struct arena *arena, const char *part, const char *name)
{
	size_t length = strlen(name);

	if (strncmp(part, name, length) != 0 || (part[length] && part[length] != ' '))
		return part;
	part += length + (part[length] == ' ');
	return *part >= '0' && *part <= '9' ? arena_format(arena, "no. %s", part) : part;
}

/* "none" would be untrue of a set that has further members. */
static const char *word_membership(struct differ *differ, const struct detail *detail,
                                   const struct compare_step *step)
{
	int side = detail->values[NEW].words ? NEW : OLD;

	if (!step || detail->values[!side].words || !detail->values[side].words || step->positions[!side] < 0)
		return NULL;

	struct step_value rest = step_attribute(differ->scratch, differ->views[!side]->model->file,
	                                        step->holders[!side], step->positions[!side]);

	return rest.kind == STEP_LIST && rest.count
	               ? arena_format(differ->scratch, "%s %s", side == NEW ? "gains" : "loses",
	                              detail->values[side].words)
	               : NULL;
}

/* `operands` are where the values stand if the leaf has no step. */
static void add_leaf(struct differ *differ, struct change *change, struct detail detail,
                     struct difference leaf, const struct place operands[VERSIONS])
{
	struct leaf_value values[VERSIONS];
	const void *topics[VERSIONS];
	bool is_colour = lies_in_colour(differ, leaf.step);

	if (is_colour) {
		for (int side = OLD; side < VERSIONS; side++)
			leaf.values[side] =
			        (struct step_value){ .kind = STEP_REF, .ref = leaf.step->holders[side] };
		leaf.step = leaf.step->above;
	}
	for (int side = OLD; side < VERSIONS; side++) {
		values[side] =
		        (struct leaf_value){ &leaf.values[side],
			                     leaf.step ? place_of_step(leaf.step, side) : operands[side] };
		topics[side] = leaf.values[side].kind > STEP_DERIVED ? &values[side] : NULL;
	}

	int side = leaf.step && leaf.step->positions[NEW] < 0 ? OLD : NEW;
	const char *part = differ_say(differ, side, speak_path, &(struct path){ leaf.step, side });
	const char *remark = word_namesake(differ, leaf.values);

	part = without_stutter(differ->results, part, detail.name);
	detail.part = *part ? part : is_colour ? "colour" : NULL;
	differ_set_values(differ, &detail, speak_leaf_value, topics);
	if (remark || (remark = word_membership(differ, &detail, leaf.step)))
		differ_add_remark(differ, change, detail, remark);
	else if (is_long_list(&leaf.values[OLD]) || is_long_list(&leaf.values[NEW]))
		add_long_lists(differ, change, detail, leaf.values);
	else
		differ_add_values(differ, change, detail);
}

void details_of_leaf(struct differ *differ, struct change *change, struct detail detail,
                     const struct difference *leaf)
{
	add_leaf(differ, change, detail, *leaf, (struct place[]){ { NONE, -1 }, { NONE, -1 } });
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
		skipped[0] = Attr_Name;
		skipped[1] = Attr_Description;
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
	return facet->kind == FACET_RELATION && leaves->list.count > FEW_LEAVES &&
	       !lies_in(model, first->step, IfcConnectionGeometry);
}

static bool has_shape_detail(const struct change *change)
{
	ARRAY_EACH (detail, change->details)
		if (detail->kind == FACET_SHAPE || detail->kind == FACET_STYLE)
			return true;
	return false;
}

/* The aspects of a shape repeat its items, so their geometry is worth a line only if the shape has none. */
static void add_leaves(struct differ *differ, struct change *change, struct detail detail,
                       const struct differences *leaves, const struct facet_value *const values[VERSIONS])
{
	const struct place operands[VERSIONS] = { { values[OLD]->holder, values[OLD]->position },
		                                  { values[NEW]->holder, values[NEW]->position } };
	const struct model *model = differ->views[NEW]->model;
	const struct compare_step *contact = NULL, *curve = NULL, *aspect = NULL, *step;

	ARRAY_EACH (leaf, leaves->list) {
		if ((step = lies_in(model, leaf->step, IfcConnectionGeometry)))
			contact = step;
		else if (detail.kind == FACET_PLACEMENT && (step = lies_in(model, leaf->step, IfcCurve)))
			curve = step;
		else if (lies_in(model, leaf->step, IfcShapeAspect) &&
		         (step = lies_in(model, leaf->step, IfcShapeModel)))
			aspect = step;
		else
			add_leaf(differ, change, detail, *leaf, operands);
	}
	if (curve)
		differ_add_remark(differ, change, detail, "the curve that it is placed on changed");
	if (contact)
		details_of_contact(differ, change, detail, contact->holders);
	if (aspect && !has_shape_detail(change))
		details_of_shapes(differ, change, detail, aspect->holders, NULL);
	if (!curve && !contact && !aspect && leaves->truncated)
		differ_add_remark(differ, change, detail, "and more");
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
			differ_add_values(differ, change, whole);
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

/* A type's maps, which are compared as the shapes that they hold. */

static const char *purpose_of(struct differ *differ, int side, step_id map)
{
	const struct model *model = differ->views[side]->model;
	const char *identifier =
	        model_string(differ->results, model, model_ref(model, map, Attr_MappedRepresentation),
	                     Attr_RepresentationIdentifier);

	return identifier && *identifier ? identifier : "Shape";
}

static void speak_shape(struct words *words, const void *id)
{
	words_shape(words, *(const step_id *)id);
}

/* Either may be NONE. */
static void add_map(struct differ *differ, struct change *change, struct detail detail,
                    const step_id maps[VERSIONS])
{
	int side = maps[NEW] == NONE ? OLD : NEW;

	detail.name = purpose_of(differ, side, maps[side]);
	if (maps[!side] == NONE) {
		detail.values[side] = differ_value(differ, side, speak_shape, &maps[side]);
		differ_add_values(differ, change, detail);
	} else if (compare_instances(NULL, judge_comparer(differ->judge), maps[OLD], maps[NEW],
	                             IFC_NO_ATTRIBUTE) == COMPARE_DIFFERENT &&
	           !judge_moved_shape(differ->judge, maps[OLD], maps[NEW], &TRANSFORM_IDENTITY)) {
		details_of_shapes(differ, change, detail, maps, NULL);
	}
}

/* Pairs the maps by their purposes. Returns whether that showed any difference. */
static bool add_maps(struct differ *differ, struct change *change, struct facet_pair pair)
{
	struct step_ids old =
	        model_refs(differ->views[OLD]->model, pair.of[OLD]->items->holder, Attr_RepresentationMaps);
	struct step_ids new =
	        model_refs(differ->views[NEW]->model, pair.of[NEW]->items->holder, Attr_RepresentationMaps);
	bool *is_paired = ARENA_ARRAY(differ->scratch, bool, old.count);
	struct detail detail = differ_detail(differ, pair);
	size_t before = change->details.count;

	if (old.count > MOST_VALUES || new.count > MOST_VALUES)
		return false;
	ARRAY_EACH (map, new) {
		size_t i = 0;

		while (i < old.count && (is_paired[i] || strcmp(purpose_of(differ, OLD, old.items[i]),
		                                                purpose_of(differ, NEW, *map)) != 0))
			i++;
		if (i < old.count)
			is_paired[i] = true;
		if (*map != NONE)
			add_map(differ, change, detail,
			        (step_id[]){ i < old.count ? old.items[i] : NONE, *map });
	}
	for (size_t i = 0; i < old.count; i++)
		if (!is_paired[i] && old.items[i] != NONE)
			add_map(differ, change, detail, (step_id[]){ old.items[i], NONE });
	return change->details.count > before;
}

static void add_pair(struct differ *differ, struct change *change, struct facet_pair pair,
                     const struct facet_value *old, const struct facet_value *new)
{
	bool is_shape = new != NULL &&old != NULL &&pair.of[NEW]->kind == FACET_SHAPE;

	if (is_shape && pair.of[NEW]->form == FORM_ATTRIBUTE && add_maps(differ, change, pair))
		return;
	if (is_shape && pair.of[NEW]->form == FORM_MEMBER)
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
