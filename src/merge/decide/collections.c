/* Where one side deleted a whole property set or shape, and the other side put something new into it. */
#include "merge/decide/decide.h"

static bool has_collection(struct facets facets, const struct facet *sample)
{
	ARRAY_EACH (facet, facets)
		if (facets_share_collection(facet, sample))
			return true;
	return false;
}

static bool adds_to_deleted(const struct entity *entity, const struct decision *decision, enum side side)
{
	const struct facet *facet = decision->facets[side];

	return facet && !decision->facets[BASE] && decision->dispute == NONE &&
	       facets_share_collection(facet, facet) && has_collection(entity->facets[BASE], facet) &&
	       !has_collection(entity->facets[other_side(side)], facet);
}

/* A description is nothing without its set, so the whole set is in question. */
static void dispute_collection(struct plan *plan, struct decisions decisions, const struct decision *header)
{
	uint32_t dispute = plan_add_dispute(plan, CONFLICT_EDITED, header->entity,
	                                    (uint32_t)(header - plan->decisions.items));

	ARRAY_EACH (decision, decisions)
		if (facets_share_collection(decision_facet(decision), decision_facet(header)))
			plan_govern(plan, &decision->dispute, dispute);
}

/* A new member is kept, since exporters leave out a set once its last member is gone. */
void find_collection_conflicts(struct plan *plan)
{
	ARRAY_EACH (decision, plan->decisions) {
		const struct entity *entity = &plan->entities.items[decision->entity];
		enum side side = decision_side(decision);
		const struct facet *facet = decision_facet(decision);

		if (entity_is_one_sided(entity) || !adds_to_deleted(entity, decision, side))
			continue;
		if (facet->form == FORM_COLLECTION && !digest_equal(facet->digest, (struct digest){ 0 }))
			dispute_collection(plan, plan_decisions(plan, entity), decision);
		else if (facet->form == FORM_MEMBER && facet->group)
			plan_note(plan, NOTE_WARNING, entity,
			          "keeps %s, which %s added to a set that %s deleted",
			          plan_facet_name(plan, decision), side_name(side),
			          side_name(other_side(side)));
	}
}
