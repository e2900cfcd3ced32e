#include "merge/world/openings.h"

static bool is_one_representation(const struct facet *facet)
{
	return facet && facet->kind == FACET_SHAPE && facet->form == FORM_MEMBER && facet->count == 1;
}

static step_id body_on(const struct decision *decision, enum side side)
{
	return decision->facets[side]->items->value.ref;
}

static step_id product_on(const struct plan *plan, const struct decision *decision, enum side side)
{
	return plan_instance(plan, &plan->entities.items[decision->entity], side);
}

static bool are_alike_when_cut(struct plan *plan, const struct decision *decision, enum side old,
                               enum side new)
{
	return judge_cut_surfaces(plan_judge_of(plan, old, new), body_on(decision, old),
	                          body_on(decision, new), product_on(plan, decision, new));
}

/* Whether the side's openings cut the base's body in another way than the base's own do. */
static bool changes_openings(struct plan *plan, const struct decision *decision, enum side side)
{
	struct arena *scratch = arena_new(plan->arena);
	const enum side sides[VERSIONS] = { BASE, side };
	const struct shape *cut[VERSIONS];

	for (int version = OLD; version < VERSIONS; version++)
		cut[version] = geometry_shape_cut(
		        scratch, plan->geometries[BASE], body_on(decision, BASE),
		        (struct geometry_host){ plan->geometries[sides[version]],
		                                product_on(plan, decision, sides[version]) });

	bool differ = shape_compare(scratch, cut[OLD], cut[NEW], plan->tolerance) != SHAPE_EQUAL;

	arena_free(scratch);
	return differ;
}

bool openings_outdate_body(struct plan *plan, const struct decision *decision, enum side side)
{
	for (enum side each = BASE; each < SIDES; each++)
		if (!is_one_representation(decision->facets[each]))
			return false;
	return are_alike_when_cut(plan, decision, BASE, side) &&
	       changes_openings(plan, decision, other_side(side)) &&
	       !are_alike_when_cut(plan, decision, side, other_side(side));
}
