/* Says how two shapes differ: in their styles and layers, in their place, or in their size and dimensions. */
#include "diff/deviation.h"
#include "diff/differ.h"

#define MOST_LEAVES 64
/* More than so many dimensions, or than so many points, say less than the overall size does. */
#define MOST_DIMENSIONS 6
#define MOST_POINTS 2
#define AMOUNT_DIGITS 4
/* Areas that differ by less than this share of themselves are equal. */
#define SAME_AREA 1e-4

struct reshaping {
	struct differ *differ;
	struct change *change;
	struct detail detail;
	struct differences leaves;
	const struct shape *shapes[VERSIONS];
};

struct look {
	struct looks looks;
	enum look_kind kind;
};

static void speak_looks(struct words *words, const void *topic)
{
	const struct look *look = topic;

	words_looks(words, &look->looks, look->kind);
}

static struct digest looks_digest(struct arena *scratch, const struct view *view, const struct look *look)
{
	size_t count = look->looks.of[look->kind].count;
	struct digest *labels = ARENA_ARRAY(scratch, struct digest, count);

	for (size_t i = 0; i < count; i++)
		labels[i] = digests_get(view->digests, look->looks.of[look->kind].items[i]);
	return digest_of_set(labels, count);
}

/* A style without a name is told by its colours. */
static void speak_looks_in_full(struct words *words, const void *topic)
{
	const struct look *look = topic;
	step_id first = look->looks.of[look->kind].items[0];

	ARRAY_EACH (id, look->looks.of[look->kind])
		if (!digest_equal(digests_get(words->view->digests, *id),
		                  digests_get(words->view->digests, first))) {
			speak_looks(words, topic);
			return;
		}
	if (words_name_of(words->scratch, words->model, first) ||
	    !model_is(words->model, first, IfcSurfaceStyle)) {
		speak_looks(words, topic);
		return;
	}

	struct place place = { first, model_position(words->model, first, Attr_Styles) };
	struct step_value styles = step_attribute(words->scratch, words->model->file, first, place.position);

	words_value(words, &styles, place);
}

static void add_looks(struct reshaping *reshaping, const step_id ids[VERSIONS])
{
	struct differ *differ = reshaping->differ;
	struct look looks[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++)
		looks[side].looks = looks_of(differ->scratch, differ->views[side]->model, ids[side]);
	for (enum look_kind kind = 0; kind < LOOK_KINDS; kind++) {
		struct detail detail = reshaping->detail;
		const void *topics[VERSIONS];

		for (int side = OLD; side < VERSIONS; side++) {
			looks[side].kind = kind;
			topics[side] = looks[side].looks.of[kind].count ? &looks[side] : NULL;
		}
		if (digest_equal(looks_digest(differ->scratch, differ->views[OLD], &looks[OLD]),
		                 looks_digest(differ->scratch, differ->views[NEW], &looks[NEW])))
			continue;
		detail.kind = FACET_STYLE;
		detail.part = kind == LOOK_STYLE ? "style" : "layer";
		differ_set_values(differ, &detail, speak_looks_in_full, topics);
		differ_add_values(differ, reshaping->change, detail);
	}
}

static bool is_attached(const struct difference *leaf)
{
	return leaf->attachments[OLD] != NONE || leaf->attachments[NEW] != NONE;
}

static struct vec axis_of(const struct differ *differ, int side, step_id solid)
{
	step_id position = model_ref(differ->views[side]->model, solid, Attr_Position);
	struct transform frame;

	return position != NONE && geometry_axes(&frame, differ->words[side]->geometry, position)
	               ? frame.z
	               : TRANSFORM_IDENTITY.z;
}

/* A wall that was swept upwards and is now swept across has a depth in both, but not the same one. */
static bool is_swept_another_way(const struct differ *differ, const struct compare_step *step)
{
	return fabs(vec_dot(axis_of(differ, OLD, step->holders[OLD]),
	                    axis_of(differ, NEW, step->holders[NEW]))) < 0.25;
}

enum leaf_sort { LEAF_STYLE, LEAF_DIMENSION, LEAF_POINT, LEAF_PURPOSE, LEAF_FORM, LEAF_SORTS };

static enum leaf_sort sort_of(const struct differ *differ, const struct difference *leaf)
{
	const struct model *model = differ->views[NEW]->model;

	if (is_attached(leaf))
		return LEAF_STYLE;
	if (!leaf->step || leaf->kind != DIFFERENCE_VALUE ||
	    (leaf->values[OLD].kind == STEP_LIST && leaf->values[OLD].count != leaf->values[NEW].count))
		return LEAF_FORM;

	enum ifc_attribute name = place_attribute(model, place_of_step(leaf->step, NEW));

	if (name == Attr_ContextOfItems || name == Attr_RepresentationIdentifier)
		return LEAF_PURPOSE;
	if (name == Attr_Depth && is_swept_another_way(differ, leaf->step))
		return LEAF_FORM;
	if (name == Attr_Coordinates || name == Attr_CoordList || name == Attr_DirectionRatios)
		return LEAF_POINT;
	if (value_is_number(&leaf->values[OLD]) || value_is_number(&leaf->values[NEW]) ||
	    name == Attr_ProfileName || name == Attr_Literal)
		return LEAF_DIMENSION;
	return LEAF_FORM;
}

static size_t count_leaves(const struct reshaping *reshaping, enum leaf_sort sort)
{
	size_t count = 0;

	ARRAY_EACH (leaf, reshaping->leaves.list)
		count += sort_of(reshaping->differ, leaf) == sort;
	return count;
}

static void add_leaves(struct reshaping *reshaping, enum leaf_sort sort, size_t most)
{
	struct detail detail = reshaping->detail;
	size_t count = 0;

	if (sort == LEAF_STYLE)
		detail.kind = FACET_STYLE;
	if (sort == LEAF_DIMENSION || sort == LEAF_POINT)
		detail.rank = sort == LEAF_POINT ? DETAIL_POINT : DETAIL_DIMENSION;
	ARRAY_EACH (leaf, reshaping->leaves.list)
		if (sort_of(reshaping->differ, leaf) == sort && count++ < most)
			details_of_leaf(reshaping->differ, reshaping->change, detail, *leaf,
			                (struct place[]){ { NONE, -1 }, { NONE, -1 } });
	if (count > most)
		differ_add_remark(reshaping->differ, reshaping->change, detail, "and more");
}

/* "5000 x 300 x 3000 mm", without the height of what is flat, and the width of what is a line along x. */
static void speak_size(struct words *words, const void *shape)
{
	struct vec size = box_size(((const struct shape *)shape)->box);
	const double sides[] = { size.x, size.y, size.z };
	size_t count = COUNT_OF(sides);

	while (count > 1 && sides[count - 1] < 1e-9)
		count--;
	for (size_t i = 0; i < count; i++) {
		words_add(words, i ? " x " : "");
		words_length(words, sides[i]);
	}
	words_length_unit(words);
}

static void speak_area(struct words *words, const void *shape)
{
	const struct unit *unit = &words->model->units.by_type[Type_IfcAreaMeasure];
	double area = shape_area(shape) / unit->scale;

	number_write(words->out,
	             number_round(area, number_places(area, AMOUNT_DIGITS + words->extra_places)));
	buffer_add_char(words->out, ' ');
	words_add(words, *unit->symbol ? unit->symbol : "m²");
}

/* A sampled distance is good for two digits. */
static void speak_rough_distance(struct words *words, const void *metres)
{
	double length = *(const double *)metres / words->model->units.length;

	number_write(words->out, number_round(length, number_places(length, 2)));
	words_length_unit(words);
}

static bool is_body(const struct detail *detail)
{
	return strcmp(detail->name, "Body") == 0 || strcmp(detail->name, "Shape") == 0;
}

static void speak_distance(struct words *words, const void *metres)
{
	words_length(words, *(const double *)metres);
	words_length_unit(words);
}

/* A change that leaves the size as it was is told by where it is greatest. A type has no place in the world.
 */
static void add_deviation(struct reshaping *reshaping, struct buffer *sentence, struct buffer *gist)
{
	struct differ *differ = reshaping->differ;
	struct deviation deviation =
	        deviation_between(differ->scratch, reshaping->shapes[OLD], reshaping->shapes[NEW]);
	uint32_t node = reshaping->change->nodes[NEW];
	struct transform frame;

	if (deviation.distance <= differ->tolerance)
		return;

	const char *distance = differ_say(differ, NEW, speak_rough_distance, &deviation.distance);

	buffer_format(sentence, " by about %s", distance);
	buffer_format(gist, " by about %s", distance);
	if (node == NONE || !geometry_placement(&frame, differ->words[NEW]->geometry,
	                                        view_placement(differ->views[NEW], node)))
		return;
	deviation.point = transform_point(&frame, deviation.point);
	buffer_format(sentence, " near %s", differ_say(differ, NEW, speak_point, &deviation.point));
}

static void add_size(struct reshaping *reshaping)
{
	struct differ *differ = reshaping->differ;
	const struct shape *const *shapes = reshaping->shapes;
	const void *topics[VERSIONS] = { shapes[OLD], shapes[NEW] };
	struct detail detail = reshaping->detail, area = { 0 };
	struct buffer sentence = { .arena = differ->results }, gist = sentence;
	const char *name = is_body(&detail)
	                           ? ""
	                           : arena_format(differ->scratch, "%s: %s%s", detail.name,
	                                          detail.part ? detail.part : "", detail.part ? " " : "");

	buffer_format(&sentence, "%sreshaped", name);
	for (int side = OLD; side < VERSIONS; side++)
		detail.values[side] = differ_value(differ, side, speak_size, shapes[side]);
	if (vec_distance(box_size(shapes[OLD]->box), box_size(shapes[NEW]->box)) > differ->tolerance) {
		buffer_format(&sentence, " from %s to %s", detail.values[OLD].words,
		              detail.values[NEW].words);
	} else {
		buffer_add(&gist, buffer_text(&sentence));
		add_deviation(reshaping, &sentence, &gist);

		const char *rest =
		        arena_format(differ->scratch, ", within the same %s", detail.values[NEW].words);

		if (fabs(shape_area(shapes[OLD]) - shape_area(shapes[NEW])) >
		    shape_area(shapes[OLD]) * SAME_AREA) {
			differ_set_values(differ, &area, speak_area, topics);
			rest = arena_format(differ->scratch, "%s; surface %s -> %s", rest,
			                    area.values[OLD].words, area.values[NEW].words);
		}
		buffer_add_string(&sentence, rest);
		buffer_add_string(&gist, rest);
		detail.gist = buffer_string(&gist);
	}
	detail.sentence = buffer_string(&sentence);
	detail.rank = DETAIL_SIZE;
	ARRAY_PUSH(differ->results, reshaping->change->details, detail);
}

/* Returns whether the shape only moved within its object. */
static bool add_shift(struct reshaping *reshaping)
{
	struct differ *differ = reshaping->differ;
	struct transform transform;

	if (shape_motion(&transform, differ->scratch, reshaping->shapes[OLD], reshaping->shapes[NEW],
	                 differ->tolerance) != SHAPE_EQUAL)
		return false;

	struct told_motion motion =
	        motion_at(&transform, box_centre(reshaping->shapes[OLD]->box), differ->tolerance);

	if (!motion.moved && !motion.rotated)
		return false;
	differ_add_remark(differ, reshaping->change, reshaping->detail,
	                  differ_say(differ, NEW, speak_motion, &motion));
	return true;
}

/* Returns whether the shape is its own mirror image, as that of a door that opens to the other hand. */
static bool add_mirroring(struct reshaping *reshaping)
{
	static const char *const remarks[] = { "mirrored, left for right", "mirrored, front for back",
		                               "mirrored, top for bottom" };
	struct differ *differ = reshaping->differ;
	const struct shape *old = reshaping->shapes[OLD], *new = reshaping->shapes[NEW];

	if (vec_distance(box_size(old->box), box_size(new->box)) > differ->tolerance ||
	    fabs(shape_area(old) - shape_area(new)) > shape_area(old) * SAME_AREA)
		return false;
	for (size_t i = 0; i < COUNT_OF(remarks); i++) {
		struct transform mirror = TRANSFORM_IDENTITY;
		struct vec *axis = i == 0 ? &mirror.x : i == 1 ? &mirror.y : &mirror.z;

		*axis = vec_scale(*axis, -1);
		mirror.origin = vec_sub(box_centre(new->box), transform_point(&mirror, box_centre(old->box)));
		if (shape_compare(differ->scratch, shape_transformed(differ->scratch, old, &mirror), new,
		                  differ->tolerance) == SHAPE_EQUAL) {
			differ_add_remark(differ, reshaping->change, reshaping->detail, remarks[i]);
			return true;
		}
	}
	return false;
}

/* Values are worth showing only where the two shapes are built the same way. */
static void add_dimensions(struct reshaping *reshaping)
{
	size_t dimensions = count_leaves(reshaping, LEAF_DIMENSION);

	if (reshaping->leaves.truncated || dimensions > MOST_DIMENSIONS)
		return;
	add_leaves(reshaping, LEAF_DIMENSION, MOST_DIMENSIONS);
	if (dimensions == 0 && count_leaves(reshaping, LEAF_FORM) == 0 &&
	    count_leaves(reshaping, LEAF_POINT) <= MOST_POINTS)
		add_leaves(reshaping, LEAF_POINT, MOST_POINTS);
}

static bool is_only_text(const struct reshaping *reshaping)
{
	ARRAY_EACH (leaf, reshaping->leaves.list)
		if (!leaf->step ||
		    !model_is(reshaping->differ->views[NEW]->model, leaf->step->holders[NEW], IfcTextLiteral))
			return false;
	return reshaping->leaves.list.count > 0;
}

static void add_unmeshed(struct reshaping *reshaping)
{
	if (!is_only_text(reshaping))
		differ_add_remark(reshaping->differ, reshaping->change, reshaping->detail,
		                  "changed in content; its surfaces could not be compared");
	add_leaves(reshaping, LEAF_DIMENSION, MOST_DIMENSIONS);
	add_leaves(reshaping, LEAF_POINT, MOST_POINTS);
	add_leaves(reshaping, LEAF_FORM, MOST_POINTS);
}

static bool differs_only_by_openings(const struct reshaping *reshaping, const step_id ids[VERSIONS])
{
	const struct differ *differ = reshaping->differ;
	uint32_t node = reshaping->change->nodes[NEW];

	return node != NONE && judge_cut_surfaces(differ->judge, ids[OLD], ids[NEW],
	                                          differ->views[NEW]->nodes.items[node].instance);
}

static void add_geometry(struct reshaping *reshaping, const step_id ids[VERSIONS],
                         const struct transform *shift)
{
	struct differ *differ = reshaping->differ;
	const struct shape **shapes = reshaping->shapes;

	for (int side = OLD; side < VERSIONS; side++)
		shapes[side] = geometry_shape(differ->scratch, differ->words[side]->geometry, ids[side]);
	if (shift)
		shapes[OLD] = shape_transformed(differ->scratch, shapes[OLD], shift);

	enum shape_verdict verdict =
	        shapes[OLD]->parts.count && shapes[NEW]->parts.count
	                ? shape_compare(differ->scratch, shapes[OLD], shapes[NEW], differ->tolerance)
	                : SHAPE_UNKNOWN;

	if (verdict == SHAPE_UNKNOWN) {
		reshaping->change->reshaped = true;
		add_unmeshed(reshaping);
	} else if (verdict == SHAPE_DIFFERENT && !differs_only_by_openings(reshaping, ids) &&
	           !add_shift(reshaping)) {
		reshaping->change->reshaped = true;
		if (add_mirroring(reshaping))
			return;
		add_size(reshaping);
		add_dimensions(reshaping);
	}
}

void details_of_shapes(struct differ *differ, struct change *change, struct detail detail,
                       const step_id shapes[VERSIONS], const struct transform *shift)
{
	struct reshaping reshaping = { differ, change, detail,
		                       .leaves = { .arena = differ->scratch, .limit = MOST_LEAVES } };
	size_t before = change->details.count;

	compare_instances(&reshaping.leaves, judge_comparer(differ->judge), shapes[OLD], shapes[NEW],
	                  IFC_NO_ATTRIBUTE);
	if (shift || reshaping.leaves.truncated ||
	    count_leaves(&reshaping, LEAF_STYLE) + count_leaves(&reshaping, LEAF_PURPOSE) <
	            reshaping.leaves.list.count)
		add_geometry(&reshaping, shapes, shift);
	add_leaves(&reshaping, LEAF_PURPOSE, MOST_POINTS);

	size_t before_looks = change->details.count;

	add_looks(&reshaping, shapes);
	if (change->details.count == before_looks && count_leaves(&reshaping, LEAF_FORM) == 0)
		add_leaves(&reshaping, LEAF_STYLE, MOST_DIMENSIONS);
	if (change->details.count == before) {
		detail.kind = FACET_STYLE;
		differ_add_remark(differ, change, detail,
		                  "the same shape, with its parts styled differently");
	}
}

bool details_of_curve(struct differ *differ, struct change *change, struct detail detail,
                      const step_id curves[VERSIONS])
{
	/* A curve lies in a plane of its own, so no place in the world can be given for it. */
	struct change told = { .nodes = { NONE, NONE } };
	struct reshaping reshaping = { differ, &told, detail,
		                       .leaves = { .arena = differ->scratch, .limit = MOST_LEAVES } };

	for (int side = OLD; side < VERSIONS; side++) {
		reshaping.shapes[side] =
		        geometry_shape(differ->scratch, differ->words[side]->geometry, curves[side]);
		if (reshaping.shapes[side]->parts.count == 0)
			return false;
	}
	if (shape_compare(differ->scratch, reshaping.shapes[OLD], reshaping.shapes[NEW], differ->tolerance) !=
	    SHAPE_DIFFERENT)
		return false;
	compare_instances(&reshaping.leaves, judge_comparer(differ->judge), curves[OLD], curves[NEW],
	                  IFC_NO_ATTRIBUTE);
	if (!add_shift(&reshaping) && reshaping.leaves.list.count > MOST_DIMENSIONS)
		add_size(&reshaping);
	ARRAY_EACH (line, told.details)
		ARRAY_PUSH(differ->results, change->details, *line);
	return told.details.count > 0;
}

void details_of_contact(struct differ *differ, struct change *change, struct detail detail,
                        const step_id geometries[VERSIONS])
{
	const struct shape *shapes[VERSIONS];

	for (int side = OLD; side < VERSIONS; side++)
		shapes[side] =
		        geometry_shape(differ->scratch, differ->words[side]->geometry, geometries[side]);

	bool is_meshed = shapes[OLD]->parts.count && shapes[NEW]->parts.count;
	double areas[VERSIONS] = { shape_area(shapes[OLD]), shape_area(shapes[NEW]) };

	detail.part = "area of contact";
	if (is_meshed && fabs(areas[OLD] - areas[NEW]) > areas[OLD] * SAME_AREA) {
		differ_set_values(differ, &detail, speak_area, (const void *[]){ shapes[OLD], shapes[NEW] });
		differ_add_values(differ, change, detail);
		return;
	}

	double distance =
	        is_meshed ? vec_distance(shape_centroid(shapes[OLD]), shape_centroid(shapes[NEW])) : 0;

	differ_add_remark(differ, change, detail,
	                  distance > differ->tolerance
	                          ? arena_format(differ->scratch, "moved %s",
	                                         differ_say(differ, NEW, speak_distance, &distance))
	                          : "changed");
}
