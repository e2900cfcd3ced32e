/*
 * Two edits of one solid or profile may each be right and together make nonsense: a new hole outside a new
 * outline, a tube whose wall fills it. So what the fields combine is meshed before it is accepted.
 */
#include "geometry/soundness.h"
#include "merge/decide/decide.h"
#include "merge/wording/wording.h"
#include "merge/world/specimen.h"

struct trial {
	struct plan *plan;
	struct arena *scratch;
	/* By the number of an instance's field: what is_sound() found, since fields may have many parents. */
	struct table verdicts;
};

/* Whether the field is that side's value, but for the styles and layers that were merged into it. */
static bool has_form_of(const struct trial *trial, const struct field *field, enum side side)
{
	struct view *const *views = trial->plan->views;

	if (field->kind == FIELD_TAKEN || field->kind == FIELD_CONTESTED)
		return field->side == side ||
		       digest_equal(view_value_digest(trial->scratch, views[side], &field->values[side],
		                                      field->is_set),
		                    view_value_digest(trial->scratch, views[field->side],
		                                      &field->values[field->side], field->is_set));
	if (field->kind == FIELD_LIST ? field->parts.count != field->values[side].count
	                              : field->parts.count == 0 && field->side != side)
		return false;
	ARRAY_EACH (part, field->parts)
		if (*part && !has_form_of(trial, *part, side))
			return false;
	return field->values[side].kind != STEP_UNSET;
}

static bool field_is(const struct trial *trial, const struct field *field, enum ifc_class class)
{
	return model_is(trial->plan->views[field->side]->model, field_instance(field, field->side), class);
}

/* Whether it has an extent of its own, and a form that neither side has. */
static bool is_new_form(const struct trial *trial, const struct field *field)
{
	static const enum ifc_class forms[] = { IfcSolidModel,     IfcBooleanResult,    IfcCsgPrimitive3D,
		                                IfcMappedItem,     IfcSweptSurface,     IfcBoundedSurface,
		                                IfcSectionedSpine, IfcSectionedSurface, IfcProfileDef };

	for (size_t i = 0; i < COUNT_OF(forms) && field->kind == FIELD_INSTANCE; i++)
		if (field_is(trial, field, forms[i]))
			return !has_form_of(trial, field, OURS) && !has_form_of(trial, field, THEIRS);
	return false;
}

static bool is_between(double both, double base, double ours, double theirs, double slack)
{
	double sum = ours + theirs - base;

	return both >= lesser(sum, lesser(ours, theirs)) - slack &&
	       both <= greater(sum, greater(ours, theirs)) + slack;
}

static bool corner_follows(struct vec both, struct vec base, struct vec ours, struct vec theirs, double slack)
{
	return is_between(both.x, base.x, ours.x, theirs.x, slack) &&
	       is_between(both.y, base.y, ours.y, theirs.y, slack) &&
	       is_between(both.z, base.z, ours.z, theirs.z, slack);
}

static double growth(double was, double is)
{
	return was > 0 ? fabs(is - was) / was : 0;
}

/* One edit may scale the other, as a greater depth takes a slanted extrusion further sideways. */
static double cross_effect(const struct shape *const sides[SIDES])
{
	struct vec was = box_size(sides[BASE]->box);
	double most = 0;

	for (enum side side = OURS; side < SIDES; side++) {
		struct vec is = box_size(sides[side]->box);
		double share =
		        greater(growth(was.x, is.x), greater(growth(was.y, is.y), growth(was.z, is.z)));

		most = greater(most, share * box_difference(sides[BASE]->box, sides[other_side(side)]->box));
	}
	return most;
}

/* Exporters describe one solid in many ways, so a field may mean another thing after the other side's edit.
 */
static bool follows_from_edits(const struct trial *trial, const struct shape *both,
                               const struct shape *const sides[SIDES])
{
	double tolerance = trial->plan->tolerance,
	       slack = 2 * (tolerance + both->chord_error) + cross_effect(sides);
	struct transform motion;

	if (corner_follows(both->box.min, sides[BASE]->box.min, sides[OURS]->box.min, sides[THEIRS]->box.min,
	                   slack) &&
	    corner_follows(both->box.max, sides[BASE]->box.max, sides[OURS]->box.max, sides[THEIRS]->box.max,
	                   slack))
		return true;
	for (enum side turner = OURS; turner < SIDES; turner++)
		if (shape_motion(&motion, trial->scratch, sides[BASE], sides[turner], tolerance) ==
		            SHAPE_EQUAL &&
		    shape_motion(&motion, trial->scratch, sides[other_side(turner)], both, tolerance) ==
		            SHAPE_EQUAL)
			return true;
	return false;
}

static bool has_new_flaws(const struct trial *trial, const struct field *field, struct specimen specimen)
{
	size_t flaws = geometry_profile_flaws(specimen.geometry, specimen.id);

	for (enum side side = OURS; side < SIDES && flaws && flaws != SIZE_MAX; side++)
		if (flaws <=
		    geometry_profile_flaws(trial->plan->geometries[side], field_instance(field, side)))
			return false;
	return flaws > 0;
}

static bool meshes_soundly(const struct trial *trial, const struct field *field)
{
	struct specimen specimen = specimen_of(trial->scratch, trial->plan, field);
	const struct shape *both = geometry_shape(trial->scratch, specimen.geometry, specimen.id),
	                   *sides[SIDES];
	bool are_all_seen = true, are_solid = true;
	size_t gaps = 0;

	for (enum side side = BASE; side < SIDES; side++) {
		sides[side] = geometry_shape(trial->scratch, trial->plan->geometries[side],
		                             field_instance(field, side));
		are_all_seen &= sides[side]->parts.count > 0;
		are_solid &= sides[side]->parts.count == 0 || shape_volume(sides[side]) > 0;
		gaps = side != BASE && sides[side]->gaps.count > gaps ? sides[side]->gaps.count : gaps;
	}
	if (both->parts.count == 0 || both->gaps.count > gaps)
		return false;
	if (field_is(trial, field, IfcProfileDef) ? has_new_flaws(trial, field, specimen)
	                                          : are_solid && !(shape_volume(both) > 0))
		return false;
	/* What is left of a solid after a cut does not grow in step with it. Its operands have been tried. */
	return !are_all_seen || field_is(trial, field, IfcBooleanResult) ||
	       follows_from_edits(trial, both, sides);
}

static bool is_sound(struct trial *trial, const struct field *field)
{
	bool is_known = field->kind == FIELD_INSTANCE && field->number != NONE;
	uint32_t verdict = is_known ? table_get(&trial->verdicts, table_key(field->number)) : NONE;

	if (verdict != NONE)
		return verdict;
	bool is_right = true;

	ARRAY_EACH (part, field->parts)
		is_right = is_right && (!*part || is_sound(trial, *part));
	arena_clear(trial->scratch);
	is_right = is_right && (!is_new_form(trial, field) || meshes_soundly(trial, field));
	if (is_known)
		table_set(&trial->verdicts, table_key(field->number), is_right);
	return is_right;
}

static void veto(struct plan *plan, struct decision *decision, uint32_t *dispute)
{
	if (*dispute == NONE)
		*dispute = plan_add_dispute(plan, CONFLICT_EDITED, decision->entity,
		                            (uint32_t)(decision - plan->decisions.items));
	decision->take = CHOICE_OURS;
	decision->fields = NULL;
	decision->is_unsound = true;
	plan_govern(plan, &decision->dispute, *dispute);
}

/* A shared profile is an entity, and so its dimensions are decisions and not fields. */
static void try_definition(struct trial *trial, uint32_t index)
{
	struct plan *plan = trial->plan;
	struct decisions decisions = plan_decisions(plan, &plan->entities.items[index]);
	uint32_t dispute = NONE;

	ARRAY_EACH (decision, decisions)
		if (decision->dispute != NONE)
			return;
	if (!is_sound(trial, specimen_definition(plan->arena, plan, index)))
		ARRAY_EACH (decision, decisions)
			if (decision_facet(decision)->form != FORM_ATTACHED)
				veto(plan, decision, &dispute);
}

void veto_unsound_shapes(struct plan *plan)
{
	struct arena *arena = arena_new(plan->arena);
	struct trial trial = { plan, arena_new(arena), { .arena = arena } };

	ARRAY_EACH (decision, plan->decisions)
		if (decision->fields && decision->take == CHOICE_BOTH && !is_sound(&trial, decision->fields))
			veto(plan, decision, &(uint32_t){ NONE });
	for (uint32_t i = 0; i < plan->entities.count; i++) {
		const struct entity *entity = &plan->entities.items[i];

		if (entity->kind == NODE_DEFINITION && entity->changed[OURS] && entity->changed[THEIRS])
			try_definition(&trial, i);
	}
	arena_free(arena);
}

static void note_combination(struct plan *plan, const struct decision *decision)
{
	const char *values[SIDES];

	word_values(values, plan, decision);
	plan_note(plan, NOTE_DECISION, &plan->entities.items[decision->entity],
	          "combines two edits of %s; ours: %s; theirs: %s", plan_facet_name(plan, decision),
	          values[OURS], values[THEIRS]);
}

void note_combined_shapes(struct plan *plan)
{
	uint32_t refused = NONE;

	ARRAY_EACH (decision, plan->decisions) {
		const struct entity *entity = &plan->entities.items[decision->entity];

		if (decision->fields && decision->take == CHOICE_BOTH && decision->dispute == NONE &&
		    decision_is_geometry(decision) && decision_facet(decision)->form != FORM_COLLECTION)
			note_combination(plan, decision);
		if (!decision->is_unsound || decision->dispute == NONE || decision->entity == refused)
			continue;
		refused = decision->entity;
		plan_note(plan, NOTE_DECISION, entity,
		          "cannot have both sides' edits, since they are not known to give a sound shape "
		          "together");
	}
}
