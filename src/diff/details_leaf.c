/* Says how one value deep in a facet differs, and names the way to it. */
#include "diff/differ.h"

struct leaf_value {
	const struct step_value *value;
	struct place place;
};

static void speak_leaf_value(struct words *words, const void *topic)
{
	const struct leaf_value *leaf = topic;

	words_value(words, leaf->value, leaf->place);
}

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

	if (model_is(words->model, member, IfcPropertyEnumeration) ||
	    (!below && place.position >= 0 && (is_set || !is_member) &&
	     !words_is_main(words->model, place))) {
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

void details_of_leaf(struct differ *differ, struct change *change, struct detail detail,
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
