/* Whether two shapes that are written differently are the same surfaces in the same styles and layers. */
#include "compare/judge_state.h"
#include "geometry/compare.h"
#include "geometry/cutting.h"

/* The most instances under one item that are searched for styles. */
#define MOST_VISITS 1000000
/* Colours are equal if they are in 16 bits a channel. */
#define COLOUR_STEPS 65535

/* The styles, layers and other attachments that apply to something, as digests in any order. */
struct look {
	ARRAY(struct digest) marks;
};

/* The parts of both shapes that look alike. */
struct group {
	struct shape shapes[VERSIONS];
};

struct groups {
	ARRAY(struct group) list;
	struct table by_look;
};

static void add_styles(struct look *look, struct arena *arena, const struct view *view, step_id styled_item)
{
	struct step_ids styles = model_refs(view->model, styled_item, Attr_Styles);

	ARRAY_EACH (style, styles) {
		struct step_ids assigned = { style, 1 };

		if (model_is(view->model, *style, IfcPresentationStyleAssignment))
			assigned = model_refs(view->model, *style, Attr_Styles);
		ARRAY_EACH (id, assigned)
			ARRAY_PUSH(arena, look->marks, digests_get(view->digests, *id));
	}
}

static size_t count_faces(struct arena *scratch, const struct model *model, step_id face_set)
{
	size_t polygons = model_refs(model, face_set, Attr_Faces).count;

	return polygons ? polygons : model_get(scratch, model, face_set, Attr_CoordIndex).count;
}

/* Whether a colour map gives every face the same colour. `out` then stands for that and its opacity. */
static bool has_one_colour(struct digest *out, struct arena *scratch, const struct view *view, step_id map)
{
	const struct model *model = view->model;
	struct step_value indices = model_get(scratch, model, map, Attr_ColourIndex);
	struct step_value colours =
	        model_get(scratch, model, model_ref(model, map, Attr_Colours), Attr_ColourList);
	double opacity = model_number(scratch, model, map, Attr_Opacity, 1);

	if (!indices.count ||
	    indices.count < count_faces(scratch, model, model_ref(model, map, Attr_MappedTo)))
		return false;
	ARRAY_EACH (index, indices) {
		if (index->kind != STEP_INTEGER || !(index->number >= 1 && index->number <= colours.count))
			return false;

		const struct step_value *colour = &colours.items[(size_t)index->number - 1];
		struct digest digest = digest_of_number((uint64_t)llround(opacity * COLOUR_STEPS));

		ARRAY_EACH (channel, *colour)
			if (channel->kind == STEP_REAL || channel->kind == STEP_INTEGER)
				digest = digest_chain(digest, digest_of_number((uint64_t)llround(
				                                      channel->number * COLOUR_STEPS)));
		if (index > indices.items && !digest_equal(digest, *out))
			return false;
		*out = digest;
	}
	return true;
}

/* Returns false if an attachment depends on how its subject is written, as several colours by face do. */
static bool add_attachments(struct look *look, struct arena *arena, struct judge *judge,
                            const struct view *view, step_id id)
{
	struct step_ids attachments = model_attachments(view->model, id);
	bool is_portable = true;

	ARRAY_EACH (attachment, attachments) {
		if (model_is(view->model, *attachment, IfcStyledItem)) {
			add_styles(look, arena, view, *attachment);
			continue;
		}

		struct digest colour = { 0 };
		bool is_plain = model_is(view->model, *attachment, IfcIndexedColourMap) &&
		                has_one_colour(&colour, judge->scratch, view, *attachment);

		ARRAY_PUSH(arena, look->marks, is_plain ? colour : digests_get(view->digests, *attachment));
		is_portable &= is_plain || view_node_of(view, *attachment) != NONE;
	}
	return is_portable;
}

/* A style on an operand is one on the result; a style on a face, say, covers only some of the item. */
static bool add_looks_under(struct look *look, struct judge *judge, const struct view *view, step_id item)
{
	const struct model *model = view->model;
	struct table visited = { .arena = judge->scratch };
	ARRAY(step_id) stack = { 0 };
	size_t styled = 0;

	ARRAY_PUSH(judge->scratch, stack, item);
	while (stack.count) {
		step_id id = stack.items[--stack.count];
		struct step_ids refs = step_refs(model->file, id);
		bool covers_all = id == item || model_is(model, id, IfcSolidModel) ||
		                  model_is(model, id, IfcBooleanResult);

		if (model_attachments(model, id).count &&
		    (!covers_all || styled++ || !add_attachments(look, judge->arena, judge, view, id)))
			return false;
		ARRAY_EACH (ref, refs) {
			uint32_t order = (uint32_t)visited.count;

			if (*ref != NONE && !model_is(model, *ref, IfcProfileDef) &&
			    table_intern(&visited, table_key(*ref), order) == order)
				ARRAY_PUSH(judge->scratch, stack, *ref);
		}
		if (visited.count > MOST_VISITS)
			return false;
	}
	return true;
}

/* An item whose look cannot be told from its form looks like no other. */
static const struct look *item_look(struct judge *judge, int side, step_id item)
{
	const struct view *view = judge->views[side];
	uint32_t index =
	        table_intern(&judge->item_looks[side], table_key(item), (uint32_t)judge->looks.count);

	if (index == judge->looks.count) {
		struct look *look = ARENA_NEW(judge->arena, struct look);

		if (!add_looks_under(look, judge, view, item))
			ARRAY_PUSH(judge->arena, look->marks, digests_get(view->digests, item));
		ARRAY_PUSH(judge->arena, judge->looks, look);
	}
	return judge->looks.items[index];
}

static void add_map(struct look *look, struct judge *judge, const struct view *view, step_id map)
{
	add_attachments(look, judge->scratch, judge, view, map);
	add_attachments(look, judge->scratch, judge, view,
	                model_ref(view->model, map, Attr_MappedRepresentation));
}

static struct digest part_look(struct judge *judge, int side, step_id whole, const struct shape_part *part)
{
	const struct view *view = judge->views[side];
	struct look look = { 0 };

	ARRAY_EACH (mark, item_look(judge, side, part->item)->marks)
		ARRAY_PUSH(judge->scratch, look.marks, *mark);
	for (const struct shape_mapping *mapping = part->mapping; mapping; mapping = mapping->outer) {
		add_attachments(&look, judge->scratch, judge, view, mapping->item);
		add_map(&look, judge, view, model_ref(view->model, mapping->item, Attr_MappingSource));
	}
	add_map(&look, judge, view, whole);
	return digest_of_set(look.marks.items, look.marks.count);
}

static void add_part(struct shape *shape, struct arena *arena, const struct shape_part *part)
{
	ARRAY_PUSH(arena, shape->parts, *part);
	ARRAY_EACH (vertex, part->mesh->vertices)
		shape->box = box_with(shape->box, transform_point(&part->transform, *vertex));
	shape->triangle_count += part->mesh->triangles.count;
	shape->segment_count += part->mesh->segments.count;
}

static uint32_t group_for(struct groups *groups, struct arena *arena, struct digest look,
                          const struct shape *const shapes[VERSIONS])
{
	uint32_t index = table_intern(&groups->by_look, look, (uint32_t)groups->list.count);

	if (index == groups->list.count)
		ARRAY_PUSH(
		        arena, groups->list,
		        (struct group){ { { .box = BOX_EMPTY, .chord_error = shapes[OLD]->chord_error },
		                          { .box = BOX_EMPTY, .chord_error = shapes[NEW]->chord_error } } });
	return index;
}

static bool look_alike(struct judge *judge, const step_id wholes[VERSIONS],
                       const struct shape *const shapes[VERSIONS])
{
	struct groups groups = { .by_look = { .arena = judge->scratch } };

	for (int side = OLD; side < VERSIONS; side++)
		ARRAY_EACH (part, shapes[side]->parts) {
			uint32_t index = group_for(&groups, judge->scratch,
			                           part_look(judge, side, wholes[side], part), shapes);

			add_part(&groups.list.items[index].shapes[side], judge->scratch, part);
		}
	if (groups.list.count == 1)
		return true;
	ARRAY_EACH (group, groups.list)
		if (shape_compare(judge->scratch, &group->shapes[OLD], &group->shapes[NEW],
		                  judge->tolerance) != SHAPE_EQUAL)
			return false;
	return true;
}

/* What a representation, or a map's, is for. The same for all other instances. */
static struct digest purpose_of(struct judge *judge, int side, step_id id)
{
	const struct view *view = judge->views[side];

	if (model_is(view->model, id, IfcRepresentationMap))
		id = model_ref(view->model, id, Attr_MappedRepresentation);

	const char *identifier = model_string(judge->scratch, view->model, id, Attr_RepresentationIdentifier);

	return digest_chain(digest_of_text(text_of(identifier ? identifier : "")),
	                    digests_get(view->digests, model_ref(view->model, id, Attr_ContextOfItems)));
}

/* `motion` may be NULL. */
static bool are_equal(struct judge *judge, const step_id wholes[VERSIONS], const struct transform *motion)
{
	const struct shape *shapes[VERSIONS];

	if (!digest_equal(purpose_of(judge, OLD, wholes[OLD]), purpose_of(judge, NEW, wholes[NEW])))
		return false;
	for (int side = OLD; side < VERSIONS; side++) {
		shapes[side] = geometry_shape(judge->scratch, judge->geometries[side], wholes[side]);
		if (shapes[side]->parts.count == 0)
			return false;
	}
	if (motion)
		shapes[OLD] = shape_transformed(judge->scratch, shapes[OLD], motion);
	return shape_compare(judge->scratch, shapes[OLD], shapes[NEW], judge->tolerance) == SHAPE_EQUAL &&
	       look_alike(judge, wholes, shapes);
}

static struct digest distinct_items(struct judge *judge, int side, struct step_ids items)
{
	struct digest *digests = ARENA_ARRAY(judge->scratch, struct digest, items.count);

	for (size_t i = 0; i < items.count; i++)
		digests[i] = digests_get(judge->views[side]->digests, items.items[i]);
	return digest_of_set(digests, items.count);
}

/* Drawing an item once more changes no shape, but it is an edit and no other way to write the same. */
static bool differ_by_repeats(struct judge *judge, step_id old, step_id new)
{
	struct step_ids from = model_refs(judge->views[OLD]->model, old, Attr_Items),
	                to = model_refs(judge->views[NEW]->model, new, Attr_Items);

	return from.count != to.count &&
	       digest_equal(distinct_items(judge, OLD, from), distinct_items(judge, NEW, to));
}

enum likeness judge_shapes(struct judge *judge, step_id old, step_id new)
{
	if (old == NONE || new == NONE || differ_by_repeats(judge, old, new))
		return LIKE_DIFFERENT;

	struct digest pair = digest_chain(digests_get(judge->views[OLD]->digests, old),
	                                  digests_get(judge->views[NEW]->digests, new));
	uint32_t equal = table_get(&judge->equal_shapes, pair);

	if (equal == NONE) {
		equal = are_equal(judge, (step_id[]){ old, new }, NULL);
		table_set(&judge->equal_shapes, pair, equal);
	}
	return equal ? LIKE_REWRITTEN : LIKE_DIFFERENT;
}

bool judge_moved_shape(struct judge *judge, step_id old, step_id new, const struct transform *old_to_new)
{
	arena_clear(judge->scratch);
	return old != NONE && new != NONE &&are_equal(judge, (step_id[]){ old, new }, old_to_new);
}

/*
 * Cuts the old body, or the new one, or both, until they are equal. A body that has its holes already is best
 * left alone, since cutting them again leaves slivers where they are faceted.
 */
static bool cut_until_equal(const struct shape *out[VERSIONS], struct judge *judge,
                            const step_id wholes[VERSIONS], step_id product)
{
	struct geometry_host host = { judge->geometries[NEW], product };
	const struct shape *uncut[VERSIONS], *cut[VERSIONS];

	if (wholes[OLD] == NONE || wholes[NEW] == NONE ||
	    wholes[NEW] != geometry_body_representation(host.geometry, product))
		return false;

	struct shape openings = geometry_openings(judge->scratch, host);

	if (!openings.parts.count)
		return false;
	for (int side = OLD; side < VERSIONS; side++)
		uncut[side] = geometry_shape(judge->scratch, judge->geometries[side], wholes[side]);
	if (!cutting_may_equate(judge->scratch, uncut, &openings, judge->tolerance) ||
	    shape_compare(judge->scratch, uncut[OLD], uncut[NEW], judge->tolerance) == SHAPE_EQUAL)
		return false;
	for (int side = OLD; side < VERSIONS; side++) {
		cut[side] = geometry_shape_cut(judge->scratch, judge->geometries[side], wholes[side], host);
		/* An opening that grazes a curved face would leave slivers of the chords. */
		out[side] = cut[side] = shape_refined(judge->scratch, cut[side], judge->tolerance);
		out[!side] = uncut[!side];
		if (shape_compare(judge->scratch, out[OLD], out[NEW], judge->tolerance) == SHAPE_EQUAL)
			return true;
	}
	out[OLD] = cut[OLD];
	return cut[OLD]->parts.count &&
	       shape_compare(judge->scratch, out[OLD], out[NEW], judge->tolerance) == SHAPE_EQUAL;
}

/* The motion, the facet and its details all ask about one body, so a failure is remembered. */
static bool cut_once(const struct shape *out[VERSIONS], struct judge *judge, const step_id wholes[VERSIONS],
                     step_id product)
{
	struct digest key = { (uint64_t)wholes[OLD] << 32 | wholes[NEW], product };

	if (table_get(&judge->equal_shapes, key) != NONE)
		return false;
	if (cut_until_equal(out, judge, wholes, product))
		return true;
	table_set(&judge->equal_shapes, key, false);
	return false;
}

bool judge_cut_surfaces(struct judge *judge, step_id old, step_id new, step_id host)
{
	const struct shape *shapes[VERSIONS];

	arena_clear(judge->scratch);
	return cut_once(shapes, judge, (step_id[]){ old, new }, host);
}

bool judge_cut_shapes(struct judge *judge, step_id old, step_id new, step_id host)
{
	const step_id wholes[VERSIONS] = { old, new };
	const struct shape *shapes[VERSIONS];

	return cut_once(shapes, judge, wholes, host) &&
	       digest_equal(purpose_of(judge, OLD, old), purpose_of(judge, NEW, new)) &&
	       look_alike(judge, wholes, shapes);
}
