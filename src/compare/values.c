#include "compare/walk.h"
#include "model/families.h"

/* All calls together may look at this many pairs for each instance, and each call at a few in any case. */
#define WORK_PER_INSTANCE 16
#define WORK_PER_CALL 20000
/* An instance that refers to nothing and is no longer than this is quicker compared than remembered. */
#define SMALL_INSTANCE 200
/* One that is longer than this is not decoded over and over. */
#define LARGE_INSTANCE 1000
#define SEEN_ONCE (NONE - 1)

/* What the table of results holds besides comparisons. */
enum { PAIR_OPEN = COMPARE_DIFFERENT + 1, PAIR_ASSUMED, PAIR_FORGOTTEN };

static const struct step_value unset = { .kind = STEP_UNSET };

struct comparer *comparer_new(struct arena *arena, const struct view *old, const struct view *new,
                              double tolerance)
{
	struct comparer *comparer = ARENA_NEW(arena, struct comparer);

	comparer->arena = arena;
	comparer->views[OLD] = old;
	comparer->views[NEW] = new;
	for (int side = OLD; side < VERSIONS; side++) {
		const struct model *model = comparer->views[side]->model;

		comparer->models[side] = model;
		comparer->measures[side] =
		        (struct measures){ arena, model, tolerance, .known = { .arena = arena } };
		comparer->work_left += (size_t)model->file->count * WORK_PER_INSTANCE;
	}
	comparer->by_digests = compare_by_digests(old->model, new->model);
	comparer->across_families = families_differ(old->model, new->model);
	comparer->results.arena = comparer->large.arena = arena;
	return comparer;
}

struct arena *compare_scratch(const struct walk *walk)
{
	struct arena **scratch = &walk->comparer->scratch[walk->depth];

	if (walk->out)
		return walk->out->arena;
	if (!*scratch)
		*scratch = arena_new(walk->comparer->arena);
	return *scratch;
}

static bool goes_on(const struct walk *walk, enum comparison so_far)
{
	return so_far != COMPARE_DIFFERENT || compare_is_wanted(walk, so_far);
}

static struct walk quietly(const struct walk *walk)
{
	struct walk quiet = *walk;

	quiet.out = NULL;
	return quiet;
}

static bool has_bit(uint64_t mask, int position)
{
	return position >= 0 && position < STEP_LAST_POSITION && (mask >> position & 1);
}

static const struct step_class *holder_class(const struct walk *walk, int side)
{
	static const struct step_class none;
	const struct model *model = walk->comparer->models[side];
	step_id holder = walk->step.holders[side];

	return holder == NONE ? &none : &model->file->classes[model_class(model, holder)];
}

static void enter_attribute(struct walk *walk, int old_position, int new_position)
{
	walk->step.positions[OLD] = old_position;
	walk->step.positions[NEW] = new_position;
	for (int side = OLD; side < VERSIONS; side++) {
		const struct schema_attribute *attribute = model_attribute(
		        walk->comparer->models[side], walk->step.holders[side], walk->step.positions[side]);

		walk->types[side] = attribute ? attribute->type : IFC_NO_TYPE;
	}
}

static bool is_attribute(const struct walk *walk, int side, enum ifc_attribute name)
{
	const struct schema_attribute *attribute = model_attribute(
	        walk->comparer->models[side], walk->step.holders[side], walk->step.positions[side]);

	return attribute && attribute->name == name;
}

static bool is_left_out(const struct walk *walk, const enum ifc_attribute *skipped)
{
	for (int side = OLD; side < VERSIONS; side++) {
		int position = walk->step.positions[side];

		if (position < 0)
			continue;
		if (has_bit(holder_class(walk, side)->ignored, position) ||
		    position ==
		            model_subject_position(walk->comparer->models[side], walk->step.holders[side]))
			return true;
		for (size_t i = 0; skipped && skipped[i] != IFC_NO_ATTRIBUTE; i++)
			if (is_attribute(walk, side, skipped[i]))
				return true;
	}
	return false;
}

/* A property's own unit says nothing more once its numbers have been compared in it. */
static bool is_applied_unit(const struct walk *walk)
{
	struct text unit_types[VERSIONS];

	if (!is_attribute(walk, OLD, Attr_Unit))
		return false;
	for (int side = OLD; side < VERSIONS; side++)
		unit_types[side] = measure_unit_type(compare_scratch(walk), &walk->comparer->measures[side],
		                                     walk->step.holders[side]);
	return unit_types[OLD].length && text_equal(unit_types[OLD], unit_types[NEW]);
}

static enum comparison compare_whole_values(const struct walk *walk, const struct step_value *old,
                                            const struct step_value *new)
{
	bool is_set = has_bit(holder_class(walk, OLD)->sets, walk->step.positions[OLD]) ||
	              has_bit(holder_class(walk, NEW)->sets, walk->step.positions[NEW]);

	if (is_set && old->kind == STEP_LIST && new->kind == STEP_LIST)
		return compare_sets(walk, old, new);
	if ((old->kind == STEP_REF || new->kind == STEP_REF) && is_applied_unit(walk))
		return COMPARE_SAME;
	return compare_walk(walk, old, new);
}

static const struct step_value *attribute_at(const struct step_value *attributes, int position)
{
	return position >= 0 && (uint32_t)position < attributes->count ? &attributes->items[position]
	                                                               : &unset;
}

static enum comparison compare_attribute(struct walk *walk, const struct step_value attributes[VERSIONS],
                                         int old_position, int new_position,
                                         const enum ifc_attribute *skipped)
{
	enter_attribute(walk, old_position, new_position);
	if (is_left_out(walk, skipped))
		return COMPARE_SAME;
	return compare_whole_values(walk, attribute_at(&attributes[OLD], old_position),
	                            attribute_at(&attributes[NEW], new_position));
}

static int counterpart(const struct walk *walk, int side, int position)
{
	const struct comparer *comparer = walk->comparer;

	if (!comparer->across_families)
		return position;
	return families_counterpart(comparer->models[side], walk->step.holders[side], position,
	                            comparer->models[!side], walk->step.holders[!side]);
}

/* In bytes, with the space that follows it. */
static size_t size_of(const struct step_file *file, step_id id)
{
	return (id + 1 < file->count ? step_offset(file, id + 1) : file->data_end) - step_offset(file, id);
}

/* A relationship with thousands of members is compared once for each. It is kept from the second time on. */
static struct step_value attributes_of(const struct walk *walk, int side, step_id id)
{
	struct comparer *comparer = walk->comparer;
	const struct step_file *file = comparer->models[side]->file;
	struct digest key = table_key((uint64_t)side << 32 | id);

	if (size_of(file, id) <= LARGE_INSTANCE)
		return step_decode(compare_scratch(walk), file, id);

	uint32_t index = table_get(&comparer->large, key);

	if (index == NONE) {
		table_set(&comparer->large, key, SEEN_ONCE);
		return step_decode(compare_scratch(walk), file, id);
	}
	if (index == SEEN_ONCE) {
		index = (uint32_t)comparer->kept.count;
		table_set(&comparer->large, key, index);
		ARRAY_PUSH(comparer->arena, comparer->kept, step_decode(comparer->arena, file, id));
	}
	return comparer->kept.items[index];
}

/* Of two instances of one class. */
static enum comparison compare_contents(const struct walk *above, step_id old, step_id new,
                                        const enum ifc_attribute *skipped)
{
	struct walk walk = *above;
	enum comparison result = COMPARE_SAME;

	walk.step = (struct compare_step){
		above->at_operands ? NULL : &above->step, { old, new }, { -1, -1 }, -1
	};
	walk.at_operands = false;
	walk.depth++;

	if (!walk.out)
		arena_clear(compare_scratch(&walk));

	struct step_value attributes[VERSIONS] = { attributes_of(&walk, OLD, old),
		                                   attributes_of(&walk, NEW, new) };

	for (int i = 0; i < (int)attributes[OLD].count && goes_on(&walk, result); i++)
		result = compare_worse(
		        result, compare_attribute(&walk, attributes, i, counterpart(&walk, OLD, i), skipped));
	for (int i = 0; i < (int)attributes[NEW].count && goes_on(&walk, result); i++) {
		int position = counterpart(&walk, NEW, i);

		if (position < 0 || position >= (int)attributes[OLD].count)
			result = compare_worse(result,
			                       compare_attribute(&walk, attributes, position, i, skipped));
	}
	if (!goes_on(&walk, result))
		return result;
	enter_attribute(&walk, -1, -1);
	return compare_worse(result, compare_attachments(&walk, old, new));
}

static struct digest pair_key(step_id old, step_id new)
{
	return table_key((uint64_t)old << 32 | new);
}

static bool is_small(const struct model *model, step_id id)
{
	const struct step_file *file = model->file;

	return step_refs(file, id).count == 0 && model_attachments(model, id).count == 0 &&
	       size_of(file, id) <= SMALL_INSTANCE;
}

static bool is_beyond_bounds(const struct walk *walk)
{
	return walk->depth >= COMPARE_DEEPEST || walk->comparer->work_left == 0;
}

/*
 * A cycle that comes back to an open pair takes it for close, as space boundaries that name each other need.
 * If the pair then turns out different, what was concluded in the meantime is forgotten.
 */
static enum comparison compare_and_remember(const struct walk *quiet, step_id old, step_id new)
{
	struct comparer *comparer = quiet->comparer;
	struct digest pair = pair_key(old, new);
	size_t concluded_before = comparer->concluded.count;

	table_set(&comparer->results, pair, PAIR_OPEN);

	enum comparison result = compare_contents(quiet, old, new, NULL);

	if (result != COMPARE_DIFFERENT)
		ARRAY_PUSH(comparer->arena, comparer->concluded, pair);
	else if (table_get(&comparer->results, pair) == PAIR_ASSUMED)
		while (comparer->concluded.count > concluded_before)
			table_set(&comparer->results, comparer->concluded.items[--comparer->concluded.count],
			          PAIR_FORGOTTEN);
	table_set(&comparer->results, pair, result);
	return result;
}

static enum comparison compare_once(const struct walk *walk, step_id old, step_id new)
{
	struct comparer *comparer = walk->comparer;
	struct walk quiet = quietly(walk);
	bool is_remembered = !is_small(comparer->models[OLD], old) || !is_small(comparer->models[NEW], new);
	uint32_t known = is_remembered ? table_get(&comparer->results, pair_key(old, new)) : NONE;

	if (known <= COMPARE_DIFFERENT)
		return known;
	if (known == PAIR_OPEN || known == PAIR_ASSUMED) {
		table_set(&comparer->results, pair_key(old, new), PAIR_ASSUMED);
		return COMPARE_CLOSE;
	}
	if (is_beyond_bounds(walk))
		return COMPARE_DIFFERENT;
	comparer->work_left--;
	return is_remembered ? compare_and_remember(&quiet, old, new)
	                     : compare_contents(&quiet, old, new, NULL);
}

static bool goes_by_label(const struct view *view, step_id id)
{
	return id == NONE || view_node_of(view, id) != NONE || view_placement_owner(view, id) != NONE;
}

static enum comparison compare_references(const struct walk *walk, const struct step_value *old,
                                          const struct step_value *new)
{
	struct comparer *comparer = walk->comparer;
	bool equal = digest_equal(digests_get(comparer->views[OLD]->digests, old->ref),
	                          digests_get(comparer->views[NEW]->digests, new->ref));

	if (equal && comparer->by_digests)
		return COMPARE_SAME;
	if (goes_by_label(comparer->views[OLD], old->ref) || goes_by_label(comparer->views[NEW], new->ref))
		return compare_report(walk, DIFFERENCE_VALUE, equal ? COMPARE_SAME : COMPARE_DIFFERENT, old,
		                      new);
	/* Nobody knows what the numbers of a damaged instance measure, so no tolerance applies. */
	if (!equal && (step_is_overfull(comparer->models[OLD]->file, old->ref) ||
	               step_is_overfull(comparer->models[NEW]->file, new->ref)))
		return compare_report(walk, DIFFERENCE_VALUE, COMPARE_DIFFERENT, old, new);
	if (!families_same_class(comparer->models[OLD], old->ref, comparer->models[NEW], new->ref))
		return compare_report(walk, DIFFERENCE_CLASS, COMPARE_DIFFERENT, old, new);

	/* Where digests decide what is the same, anything else is at best close. */
	enum comparison result = compare_worse(compare_once(walk, old->ref, new->ref),
	                                       comparer->by_digests ? COMPARE_CLOSE : COMPARE_SAME);
	struct digest pair = pair_key(old->ref, new->ref);

	if (!compare_is_wanted(walk, result) || table_get(&comparer->listed, pair) != NONE)
		return result;
	table_set(&comparer->listed, pair, 0);
	if (is_beyond_bounds(walk))
		return compare_report(walk, DIFFERENCE_UNSEEN, result, old, new);
	compare_contents(walk, old->ref, new->ref, NULL);
	return result;
}

static enum comparison compare_numbers(const struct walk *walk, const struct step_value *old,
                                       const struct step_value *new, uint32_t count)
{
	struct measure measures[VERSIONS] = { compare_measure_at(walk, OLD, walk->types[OLD]),
		                              compare_measure_at(walk, NEW, walk->types[NEW]) };
	enum comparison result = COMPARE_SAME;

	for (uint32_t i = 0; i < count && result != COMPARE_DIFFERENT; i++)
		result = compare_worse(result, measure_compare(measures, &old[i], &new[i]));
	return result;
}

static bool holds_numbers(const struct step_value *list)
{
	for (uint32_t i = 0; i < list->count; i++)
		if (!compare_is_number(&list->items[i]))
			return false;
	return true;
}

/* Of two lists, or two parts of complex instances. */
static enum comparison compare_lists(const struct walk *walk, const struct step_value *old,
                                     const struct step_value *new)
{
	struct walk inner = *walk;
	enum comparison result = COMPARE_SAME;

	if (old->count != new->count || walk->depth >= COMPARE_DEEPEST)
		return compare_report(walk, DIFFERENCE_VALUE, COMPARE_DIFFERENT, old, new);
	if (holds_numbers(old) && holds_numbers(new))
		return compare_report(walk, DIFFERENCE_VALUE,
		                      compare_numbers(walk, old->items, new->items, old->count), old, new);
	inner.at_operands = false;
	inner.depth++;
	for (uint32_t i = 0; i < old->count && goes_on(walk, result); i++) {
		if (walk->step.member < 0)
			inner.step.member = (int)i;
		result = compare_worse(result, compare_walk(&inner, &old->items[i], &new->items[i]));
	}
	return result;
}

/* The families disagree on which of several types of one unit a value has, and on whether it has any. */
static bool types_agree(const struct walk *inner, const struct step_value *old, const struct step_value *new)
{
	if (old->kind == new->kind && step_word(old).length == step_word(new).length &&
	    (inner->types[OLD] ? inner->types[OLD] == inner->types[NEW]
	                       : text_equal(step_word(old), step_word(new))))
		return true;

	const char *old_unit = schema_unit_type(inner->types[OLD]),
	           *new_unit = schema_unit_type(inner->types[NEW]);

	return inner->comparer->across_families &&
	       (old_unit && new_unit ? strcmp(old_unit, new_unit) == 0 : old_unit == new_unit);
}

static enum comparison compare_typed(const struct walk *walk, const struct step_value *old,
                                     const struct step_value *new)
{
	const struct step_value *values[VERSIONS] = { old, new };
	struct walk inner = *walk;

	for (int side = OLD; side < VERSIONS; side++) {
		if (values[side]->kind != STEP_TYPED)
			continue;
		inner.types[side] = schema_find_type(step_word(values[side]));
		if (values[side]->count == 1)
			values[side] = values[side]->items;
	}
	if (!types_agree(&inner, old, new) || walk->depth >= COMPARE_DEEPEST)
		return compare_report(walk, DIFFERENCE_VALUE, COMPARE_DIFFERENT, old, new);
	if (values[OLD] == old && values[NEW] == new)
		return old->kind == new->kind
		               ? compare_lists(&inner, old, new)
		               : compare_report(walk, DIFFERENCE_VALUE, COMPARE_DIFFERENT, old, new);
	inner.out = NULL;
	inner.depth++;
	return compare_report(walk, DIFFERENCE_VALUE, compare_walk(&inner, values[OLD], values[NEW]), old,
	                      new);
}

static bool say_the_same(const struct walk *walk, const struct step_value *old, const struct step_value *new)
{
	if (walk->comparer->across_families && families_says_nothing(old) && families_says_nothing(new))
		return true;
	return old->kind == new->kind &&
	       (old->kind <= STEP_DERIVED || digest_equal(step_scalar_digest(old), step_scalar_digest(new)));
}

enum comparison compare_walk(const struct walk *walk, const struct step_value *old,
                             const struct step_value *new)
{
	enum comparison result = COMPARE_DIFFERENT;

	if (old->kind == STEP_TYPED || new->kind == STEP_TYPED)
		return compare_typed(walk, old, new);
	if (old->kind == STEP_REF && new->kind == STEP_REF)
		return compare_references(walk, old, new);
	if (old->kind == STEP_LIST && new->kind == STEP_LIST)
		return compare_lists(walk, old, new);
	if (compare_is_number(old) && compare_is_number(new))
		result = compare_numbers(walk, old, new, 1);
	else if (say_the_same(walk, old, new))
		result = COMPARE_SAME;
	return compare_report(walk, DIFFERENCE_VALUE, result, old, new);
}

static struct walk start_walk(struct differences *out, struct comparer *comparer, step_id old, step_id new)
{
	struct walk walk = {
		.comparer = comparer,
		.out = out,
		.step = { NULL, { old, new }, { -1, -1 }, -1 },
		.at_operands = true,
		.attachments = { NONE, NONE },
	};

	comparer->concluded.count = 0;
	if (comparer->work_left < WORK_PER_CALL)
		comparer->work_left = WORK_PER_CALL;
	if (out)
		comparer->listed = (struct table){ .arena = out->arena };
	else
		arena_clear(compare_scratch(&walk));
	return walk;
}

enum comparison compare_values(struct differences *out, struct comparer *comparer, struct compare_operand old,
                               struct compare_operand new)
{
	struct walk walk = start_walk(out, comparer, old.holder, new.holder);

	enter_attribute(&walk, old.position, new.position);
	return compare_whole_values(&walk, old.value, new.value);
}

enum comparison compare_instances_except(struct differences *out, struct comparer *comparer, step_id old,
                                         step_id new, const enum ifc_attribute *skipped)
{
	struct walk walk = start_walk(out, comparer, NONE, NONE);
	struct step_value references[VERSIONS] = { { .kind = STEP_REF, .ref = old },
		                                   { .kind = STEP_REF, .ref = new } };

	if (old == NONE || new == NONE)
		return compare_references(&walk, &references[OLD], &references[NEW]);
	if (!families_same_class(comparer->models[OLD], old, comparer->models[NEW], new))
		return compare_report(&walk, DIFFERENCE_CLASS, COMPARE_DIFFERENT, &references[OLD],
		                      &references[NEW]);
	return compare_contents(&walk, old, new, skipped);
}

enum comparison compare_instances(struct differences *out, struct comparer *comparer, step_id old,
                                  step_id new, enum ifc_attribute skipped)
{
	return compare_instances_except(out, comparer, old, new,
	                                (enum ifc_attribute[]){ skipped, IFC_NO_ATTRIBUTE });
}
