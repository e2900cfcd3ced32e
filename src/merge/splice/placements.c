/*
 * Placements in a draft. A placement that an object has to itself is edited in place, so its children follow.
 * One that it shares is left to the others, and the object's children move over to the new one.
 * Where that would not put it where the plan has it, rewrite_placement() makes up the difference.
 */
#include "merge/splice/splice.h"
#include "merge/world/world.h"

/* In radians. */
#define LEAST_WRITTEN_TURN 1e-14

struct planting {
	uint32_t entity;
	enum side side; /* whose placement it takes */
	uint32_t dispute;
};

struct placer {
	struct splice *splice;
	ARRAY(struct planting) plantings;
	bool *planted;                      /* by entity */
	uint32_t *first_child, *next_child; /* by entity, plus one: who is placed on it in ours */
};

static step_id placement_on(const struct plan *plan, uint32_t entity, enum side side)
{
	uint32_t node = plan->entities.items[entity].nodes[side];

	return node == NONE ? NONE : view_placement(plan->views[side], node);
}

static void reserve(struct placer *placer, struct planting planting)
{
	struct splice *splice = placer->splice;
	const struct view *view = splice->plan->views[planting.side];
	step_id ours = placement_on(splice->plan, planting.entity, OURS);
	step_id source = placement_on(splice->plan, planting.entity, planting.side);
	step_id *placement = &splice->placements[planting.entity];

	struct editor editor = splice_editor(splice, planting.dispute);
	if (source == NONE)
		*placement = NONE;
	else if (ours == NONE || view_placement_is_shared(splice->plan->views[OURS], ours))
		*placement = draft_copy(editor, planting.side, source,
		                        view_placement_is_shared(view, source) ? planting.entity + 1 : 0);
	placer->planted[planting.entity] = true;
	ARRAY_PUSH(splice->draft->arena, placer->plantings, planting);
}

static void reserve_taken(struct placer *placer)
{
	const struct plan *plan = placer->splice->plan;

	ARRAY_EACH (decision, plan->decisions) {
		uint32_t dispute = decision->dispute != NONE ? decision->dispute
		                                             : plan->entities.items[decision->entity].dispute;

		if (decision_facet(decision)->form == FORM_PLACEMENT &&
		    placer->splice->outcome.exists[decision->entity] &&
		    outcome_take(&placer->splice->outcome, decision) == CHOICE_THEIRS)
			reserve(placer, (struct planting){ decision->entity, THEIRS, dispute });
	}
}

static bool is_corrected(const struct splice *splice, uint32_t entity)
{
	return splice->plan->world->stances[entity] && splice->outcome.exists[entity] &&
	       places_get(splice->places, entity)->is_corrected;
}

static void reserve_corrected(struct placer *placer)
{
	const struct splice *splice = placer->splice;

	for (uint32_t entity = 0; entity < splice->plan->entities.count; entity++)
		if (!placer->planted[entity] && is_corrected(splice, entity))
			reserve(placer, (struct planting){ entity, OURS,
			                                   places_get(splice->places, entity)->dispute });
}

static void index_children(struct placer *placer)
{
	const struct plan *plan = placer->splice->plan;

	placer->first_child = ARENA_ARRAY(placer->splice->draft->arena, uint32_t, plan->entities.count);
	placer->next_child = ARENA_ARRAY(placer->splice->draft->arena, uint32_t, plan->entities.count);
	for (uint32_t child = 0; child < plan->entities.count; child++) {
		uint32_t parent = plan_placed_on(plan, child, OURS);

		if (parent == NONE)
			continue;
		placer->next_child[child] = placer->first_child[parent];
		placer->first_child[parent] = child + 1;
	}
}

static void reserve_children(struct placer *placer)
{
	struct splice *splice = placer->splice;

	for (size_t i = 0; i < placer->plantings.count; i++) {
		struct planting parent = placer->plantings.items[i];
		step_id old = placement_on(splice->plan, parent.entity, OURS),
		        new = splice->placements[parent.entity];

		if (old == NONE || new == NONE || new == old)
			continue;
		if (!placer->first_child)
			index_children(placer);
		for (uint32_t next = placer->first_child[parent.entity]; next;
		     next = placer->next_child[next - 1])
			if (!placer->planted[next - 1] && splice->outcome.exists[next - 1])
				reserve(placer, (struct planting){ next - 1, OURS, parent.dispute });
	}
}

/* Without what arithmetic leaves in the last digits, so that a point reads 1. and not 0.9999999999999998. */
static struct step_value create_vector(struct editor editor, enum ifc_class class, struct vec vector,
                                       uint32_t part, step_id salt)
{
	const double parts[] = { vector.x, vector.y, vector.z };
	const double scale = class == IfcDirection                            ? 1e15
	                     : editor.draft->models[OURS]->units.length < 0.1 ? 1e7
	                                                                      : 1e10;
	struct step_value numbers[3];

	for (size_t i = 0; i < COUNT_OF(parts); i++)
		numbers[i] = (struct step_value){ .kind = STEP_REAL,
			                          .number = round(parts[i] * scale) / scale + 0.0 };
	struct step_value coordinates = draft_list_of(editor.draft, numbers, 3);

	return draft_reference(
	        draft_create(editor, class, draft_list_of(editor.draft, &coordinates, 1), part, salt));
}

/* `directions` has the Axis and the RefDirection to use, or is NULL to make them from the frame. */
static step_id create_axes(struct editor editor, const struct transform *frame,
                           const struct step_value *directions, step_id salt)
{
	struct vec origin = vec_scale(frame->origin, 1 / editor.draft->models[OURS]->units.length);
	struct step_value parts[3] = { create_vector(editor, IfcCartesianPoint, origin, 0, salt),
		                       draft_reference(NONE), draft_reference(NONE) };

	if (directions) {
		memcpy(&parts[1], directions, 2 * sizeof *directions);
	} else if (transform_rotation(frame, NULL) > LEAST_WRITTEN_TURN) {
		parts[1] = create_vector(editor, IfcDirection, frame->z, 1, salt);
		parts[2] = create_vector(editor, IfcDirection, frame->x, 2, salt);
	}
	return draft_create(editor, IfcAxis2Placement3D, draft_list_of(editor.draft, parts, 3), 3, salt);
}

/* The Axis and the RefDirection of a side's placement in the draft, or NULL if it is not in three dimensions.
 */
static const struct step_value *adopt_directions(struct editor editor, enum side side, step_id placement)
{
	static const enum ifc_attribute names[] = { Attr_Axis, Attr_RefDirection };
	const struct model *model = editor.draft->models[side];
	step_id axes = model_ref(model, placement, Attr_RelativePlacement);

	if (!model_is(model, axes, IfcAxis2Placement3D))
		return NULL;
	struct step_value *directions = ARENA_ARRAY(editor.draft->arena, struct step_value, COUNT_OF(names));

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		struct step_value written = draft_reference(model_ref(model, axes, names[i]));

		directions[i] = draft_adopt(editor, side, &written);
	}
	return directions;
}

/* Rewrites the last step of a placement, so that it leads to where the object is to stand. */
static void rewrite_placement(struct splice *splice, struct planting planting, const struct place *place)
{
	struct editor editor =
	        splice_editor(splice, place->dispute != NONE ? place->dispute : planting.dispute);
	struct transform step, correction = motion_seen_from(&place->as_written, &place->frame);
	step_id id = splice->placements[planting.entity];
	step_id source = placement_on(splice->plan, planting.entity, planting.side);
	const struct step_value *directions = transform_rotation(&correction, NULL) > LEAST_WRITTEN_TURN
	                                              ? NULL
	                                              : adopt_directions(editor, planting.side, source);

	geometry_placement_step(&step, splice->plan->geometries[planting.side], source);
	step = transform_compose(&step, &correction);
	draft_set(editor, id, draft_position(splice->draft, id, Attr_RelativePlacement),
	          draft_reference(create_axes(editor, &step, directions, planting.entity)));
}

static void set_reference(struct editor editor, step_id id, enum ifc_attribute attribute, step_id target)
{
	int position = draft_position(editor.draft, id, attribute);
	struct step_value old = draft_get(editor, id, position);

	if ((old.kind == STEP_REF ? old.ref : NONE) != target)
		draft_set(editor, id, position, draft_reference(target));
}

/* Copies the steps that no object owns, up to the placement of the parent. */
static void hang_from_parent(struct placer *placer, struct editor editor, struct planting planting)
{
	struct splice *splice = placer->splice;
	const struct view *view = splice->plan->views[planting.side];
	uint32_t parent = plan_placed_on(splice->plan, planting.entity, planting.side);
	step_id id = splice->placements[planting.entity],
	        source = placement_on(splice->plan, planting.entity, planting.side);

	for (int step = 0; step < VIEW_MAX_STEPS && parent != NONE && splice->placements[parent] != NONE;
	     step++) {
		step_id above = model_ref(view->model, source, Attr_PlacementRelTo);

		if (view_placement_owner(view, above) != NONE) {
			set_reference(editor, id, Attr_PlacementRelTo, splice->placements[parent]);
			return;
		}
		step_id copy = draft_copy(editor, planting.side, above, parent + 1);

		set_reference(editor, id, Attr_PlacementRelTo, copy);
		id = copy;
		source = above;
	}
}

static void plant(struct placer *placer, struct planting planting)
{
	struct splice *splice = placer->splice;
	step_id id = splice->placements[planting.entity];

	struct editor editor = splice_editor(splice, planting.dispute);
	if (id != NONE && planting.side == THEIRS && !draft_is_new(splice->draft, id))
		draft_overwrite(editor, id, placement_on(splice->plan, planting.entity, THEIRS));
	if (id != NONE)
		hang_from_parent(placer, editor, planting);
	if (is_corrected(splice, planting.entity))
		rewrite_placement(splice, planting, places_get(splice->places, planting.entity));
	set_reference(editor, splice_instance(splice, editor, planting.entity), Attr_ObjectPlacement, id);
}

void splice_placements(struct splice *splice)
{
	size_t count = splice->plan->entities.count;
	struct placer placer = { .splice = splice,
		                 .planted = ARENA_ARRAY(splice->draft->arena, bool, count) };

	splice->placements = ARENA_ARRAY(splice->draft->arena, step_id, count);
	for (uint32_t entity = 0; entity < count; entity++)
		splice->placements[entity] = placement_on(splice->plan, entity, OURS);
	splice->places = places_new(splice->draft->arena, &splice->outcome);
	reserve_taken(&placer);
	reserve_corrected(&placer);
	reserve_children(&placer);
	ARRAY_EACH (planting, placer.plantings)
		plant(&placer, *planting);
}
