/* Lengths, placements and shapes in words. Nothing here meshes. */
#include "describe/words.h"

#define ANGLE_PLACES 3
#define DIRECTION_PLACES 5
/* Of a unit vector's components: less shows in neither an angle nor a direction. */
#define UPRIGHT 4e-6
/* The longest chain of mapped items and cuts that is followed. */
#define MOST_STEPS 64

/* The first that fits counts. */
static const struct {
	enum ifc_class class;
	const char *one, *many;
} nouns[] = {
	{ IfcExtrudedAreaSolid, "extrusion", "extrusions" },
	{ IfcRevolvedAreaSolid, "revolution", "revolutions" },
	{ IfcSweptAreaSolid, "sweep", "sweeps" },
	{ IfcSweptDiskSolid, "swept disk", "swept disks" },
	{ IfcBooleanResult, "cut solid", "cut solids" },
	{ IfcSolidModel, "solid", "solids" },
	{ IfcTessellatedItem, "mesh", "meshes" },
	{ IfcFaceBasedSurfaceModel, "surface", "surfaces" },
	{ IfcShellBasedSurfaceModel, "surface", "surfaces" },
	{ IfcSurface, "surface", "surfaces" },
	{ IfcCurve, "curve", "curves" },
	{ IfcGeometricSet, "set of curves", "sets of curves" },
	{ IfcPoint, "point", "points" },
	{ IfcBoundingBox, "box", "boxes" },
	{ IfcTextLiteral, "text", "texts" },
	{ IfcMappedItem, "shared shape", "shared shapes" },
	{ IFC_NO_CLASS, "item", "items" },
};

void words_length(struct words *words, double metres)
{
	struct precision precision =
	        precision_of(&words->measures, (struct place){ NONE, -1 }, Type_IfcLengthMeasure);

	precision.places += words->extra_places;
	number_write(words->out, precision_round(precision, metres / words->model->units.length));
}

static void add_component(struct words *words, double component)
{
	number_write(words->out, number_round(component, DIRECTION_PLACES + words->extra_places));
}

static void add_triple(struct words *words, struct vec triple, void (*add)(struct words *, double))
{
	words_add(words, "(");
	add(words, triple.x);
	words_add(words, ", ");
	add(words, triple.y);
	words_add(words, ", ");
	add(words, triple.z);
	words_add(words, ")");
}

/* Beside the other parts of a vector, one of less than a micrometre is only noise. */
static void add_part(struct words *words, double metres)
{
	words_length(words, fabs(metres) < 1e-6 && !words->extra_places ? 0 : metres);
}

void words_vector(struct words *words, struct vec metres)
{
	add_triple(words, metres, add_part);
}

void words_direction(struct words *words, struct vec direction)
{
	add_triple(words, direction, add_component);
}

void words_length_unit(struct words *words)
{
	words->unit = &words->model->units.by_type[Type_IfcLengthMeasure];
	buffer_add_char(words->out, ' ');
	words_add(words, words->unit->symbol);
}

void words_angle(struct words *words, double radians)
{
	number_write(words->out, number_round(radians * 180 / PI, ANGLE_PLACES + words->extra_places));
	words_add(words, "°");
}

bool words_relative_frame(struct transform *out, struct words *words, uint32_t node)
{
	step_id placement = view_placement(words->view, node);

	*out = TRANSFORM_IDENTITY;
	for (int steps = 0; steps < MOST_STEPS; steps++) {
		struct transform step;

		if (!model_is(words->model, placement, IfcLocalPlacement) ||
		    !geometry_placement_step(&step, words->geometry, placement))
			return false;
		*out = transform_compose(&step, out);
		placement = geometry_placement_parent(words->geometry, placement);
		if (placement == NONE || view_placement_owner(words->view, placement) != NONE)
			return true;
	}
	return false;
}

static void add_orientation(struct words *words, const struct transform *frame)
{
	if (frame->z.z < 0 || fabs(frame->z.x) > UPRIGHT || fabs(frame->z.y) > UPRIGHT) {
		words_add(words, ", x axis ");
		words_direction(words, frame->x);
		words_add(words, ", z axis ");
		words_direction(words, frame->z);
	} else if (frame->x.x < 0 || fabs(frame->x.y) > UPRIGHT) {
		words_add(words, ", turned ");
		words_angle(words, fabs(frame->x.y) > UPRIGHT ? atan2(frame->x.y, frame->x.x) : PI);
	}
}

void words_placement(struct words *words, uint32_t node)
{
	uint32_t base = view_placed_on(words->view, node);
	struct transform frame;

	if (!words_relative_frame(&frame, words, node)) {
		words_instance(words, view_placement(words->view, node), IFC_NO_ATTRIBUTE);
		words->incomplete = true;
		return;
	}
	words_add(words, "at ");
	words_vector(words, frame.origin);
	words_length_unit(words);
	add_orientation(words, &frame);
	if (base == NONE)
		return;
	words_add(words, ", on ");
	words_value(words,
	            &(struct step_value){ .kind = STEP_REF, .ref = words->view->nodes.items[base].instance },
	            (struct place){ NONE, -1 });
}

static size_t noun_of(const struct model *model, step_id item)
{
	size_t i = 0;

	while (nouns[i].class != IFC_NO_CLASS && !model_is(model, item, nouns[i].class))
		i++;
	return i;
}

static void add_counts(struct words *words, struct step_ids items)
{
	struct table seen = { .arena = words->scratch };
	size_t counts[COUNT_OF(nouns)] = { 0 }, told = 0;

	for (uint32_t i = 0; i < items.count; i++)
		if (table_intern(&seen, digests_get(words->view->digests, items.items[i]), i) == i)
			counts[noun_of(words->model, items.items[i])]++;
	for (size_t i = 0; i < COUNT_OF(nouns); i++) {
		if (counts[i] == 0)
			continue;
		words_add(words, told++ ? ", " : "");
		buffer_add_unsigned(words->out, counts[i]);
		buffer_add_char(words->out, ' ');
		words_add(words, counts[i] == 1 ? nouns[i].one : nouns[i].many);
	}
	words_add(words, told ? "" : "empty");
}

static void add_dimensions(struct words *words, step_id id)
{
	struct schema_attributes attributes =
	        schema_attributes(words->model->family, model_class(words->model, id));

	for (int i = 0; i < (int)attributes.count; i++) {
		if (attributes.items[i].type != Type_IfcPositiveLengthMeasure &&
		    attributes.items[i].name != Attr_ProfileName && attributes.items[i].name != Attr_Literal)
			continue;

		struct step_value value = step_attribute(words->scratch, words->model->file, id, i);

		if (!value_is_number(&value) && (value.kind != STEP_STRING || value.source.length == 2))
			continue;
		words_add(words, ", ");
		words_attribute_name(words, (struct place){ id, i });
		buffer_add_char(words->out, ' ');
		words_value(words, &value, (struct place){ id, i });
	}
}

static bool is_one_item(const struct view *view, struct step_ids items)
{
	ARRAY_EACH (item, items)
		if (!digest_equal(digests_get(view->digests, *item),
		                  digests_get(view->digests, items.items[0])))
			return false;
	return items.count > 0;
}

/* Goes through maps and cuts to what the shape is made from. */
static void add_items(struct words *words, step_id id)
{
	const struct model *model = words->model;
	bool is_cut = false;

	for (int step = 0; step < MOST_STEPS; step++) {
		if (model_is(model, id, IfcRepresentation)) {
			struct step_ids items = model_refs(model, id, Attr_Items);

			if (!is_one_item(words->view, items)) {
				add_counts(words, items);
				return;
			}
			id = items.items[0];
		} else if (model_is(model, id, IfcRepresentationMap)) {
			id = model_ref(model, id, Attr_MappedRepresentation);
		} else if (model_is(model, id, IfcMappedItem)) {
			id = model_ref(model, id, Attr_MappingSource);
		} else if (model_is(model, id, IfcBooleanResult)) {
			is_cut = true;
			id = model_ref(model, id, Attr_FirstOperand);
		} else {
			break;
		}
	}
	words_add(words, is_cut ? "cut " : "");
	words_add(words, nouns[noun_of(model, id)].one);
	add_dimensions(words, model_ref(model, id, Attr_SweptArea));
	add_dimensions(words, id);
}

void words_shape(struct words *words, step_id id)
{
	struct looks looks = looks_of(words->scratch, words->model, id);

	add_items(words, id);
	for (enum look_kind kind = 0; kind < LOOK_KINDS; kind++) {
		if (looks.of[kind].count == 0)
			continue;
		words_add(words, kind == LOOK_STYLE ? ", style " : ", layer ");
		words_looks(words, &looks, kind);
	}
	words->incomplete = true;
}

static void add_styles(struct looks *looks, struct arena *arena, const struct model *model, step_id styled)
{
	struct step_ids styles = model_refs(model, styled, Attr_Styles);

	ARRAY_EACH (style, styles) {
		struct step_ids assigned = { style, 1 };

		if (model_is(model, *style, IfcPresentationStyleAssignment))
			assigned = model_refs(model, *style, Attr_Styles);
		ARRAY_EACH (id, assigned)
			ARRAY_PUSH(arena, looks->of[LOOK_STYLE], *id);
	}
}

static bool holds_items(const struct model *model, step_id id)
{
	return model_is(model, id, IfcRepresentation) || model_is(model, id, IfcRepresentationMap) ||
	       model_is(model, id, IfcMappedItem) || model_is(model, id, IfcBooleanResult) ||
	       model_is(model, id, IfcGeometricSet);
}

struct looks looks_of(struct arena *arena, const struct model *model, step_id id)
{
	struct looks looks = { 0 };
	struct table opened = { .arena = arena };
	ARRAY(step_id) stack = { 0 };

	ARRAY_PUSH(arena, stack, id);
	while (stack.count) {
		id = stack.items[--stack.count];

		struct step_ids attachments = model_attachments(model, id);
		uint32_t order = (uint32_t)opened.count;

		ARRAY_EACH (attachment, attachments) {
			if (model_is(model, *attachment, IfcStyledItem))
				add_styles(&looks, arena, model, *attachment);
			else if (model_is(model, *attachment, IfcPresentationLayerAssignment))
				ARRAY_PUSH(arena, looks.of[LOOK_LAYER], *attachment);
		}
		if (!holds_items(model, id) || table_intern(&opened, table_key(id), order) != order)
			continue;

		struct step_ids refs = step_refs(model->file, id);

		ARRAY_EACH (ref, refs)
			ARRAY_PUSH(arena, stack, *ref);
	}
	return looks;
}

void words_looks(struct words *words, const struct looks *looks, enum look_kind kind)
{
	ARRAY(const char *) names = { 0 };
	struct table seen = { .arena = words->scratch };

	for (uint32_t i = 0; i < looks->of[kind].count; i++) {
		step_id id = looks->of[kind].items[i];

		if (table_intern(&seen, table_key(id), i) == i)
			ARRAY_PUSH(words->scratch, names, words_quoted_name(words, id));
	}
	words_sorted(words, names.items, names.count, " and ");
}
