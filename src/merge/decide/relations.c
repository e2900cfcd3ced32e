/* Relations of different objects that clash, or that stand and fall together. */
#include "merge/decide/decide.h"

#include "model/roles.h"

static bool is_relation(const struct facet *facet)
{
	return facet && facet->form == FORM_ATTACHED && facet->kind == FACET_RELATION;
}

/*
 * The object at the relating end, if it has room for only this one related object, as a port has. Else
 * NONE.
 */
static uint32_t claimed_entity(const struct plan *plan, enum side side, const struct facet_value *relation)
{
	const struct model *model = plan->views[side]->model;
	uint32_t class = model_class(model, relation->holder);
	step_id relating = model_relating(model, relation->holder);

	if (model_attribute(model, relation->holder, relation->position)->aggregate != SCHEMA_SCALAR ||
	    !roles_is_bounded(model->family, class, model->traits[class].relating,
	                      model_class(model, relating)))
		return NONE;
	return plan_entity_of(plan, side, relating);
}

static void dispute_claim(struct plan *plan, uint32_t ours, uint32_t theirs)
{
	struct decision *decisions = plan->decisions.items;
	uint32_t dispute = plan_add_dispute(plan, CONFLICT_EDITED, decisions[ours].entity, ours);

	plan_govern(plan, &decisions[ours].dispute, dispute);
	plan_govern(plan, &decisions[theirs].dispute, dispute);
}

static void find_double_claims(struct plan *plan)
{
	struct table claims = { .arena = plan->arena };

	for (enum side side = OURS; side < SIDES; side++) {
		for (uint32_t i = 0; i < plan->decisions.count; i++) {
			const struct facet *facet = plan->decisions.items[i].facets[side];

			for (size_t j = 0;
			     plan->decisions.items[i].changed[side] && is_relation(facet) && j < facet->count;
			     j++) {
				uint32_t claimed = claimed_entity(plan, side, &facet->items[j]);
				uint64_t class =
				        model_class(plan->views[side]->model, facet->items[j].holder);
				struct digest key = table_key(class << 32 | claimed);

				if (claimed != NONE && side == OURS)
					table_set(&claims, key, i);
				else if (claimed != NONE && table_get(&claims, key) != NONE &&
				         table_get(&claims, key) != i)
					dispute_claim(plan, table_get(&claims, key), i);
			}
		}
	}
}

/* Whether the sides' relations differ in nothing but the other relationships that they refer to. */
static bool differs_only_by_others(const struct plan *plan, const struct decision *decision)
{
	const struct model *models[] = { plan->views[OURS]->model, plan->views[THEIRS]->model };
	const struct facet *ours = decision->facets[OURS], *theirs = decision->facets[THEIRS];

	if (!theirs || ours->count != 1 || theirs->count != 1)
		return false;
	struct step_ids refs[] = { step_refs(models[0]->file, ours->items->holder),
		                   step_refs(models[1]->file, theirs->items->holder) };
	bool same = refs[0].count == refs[1].count &&
	            digest_equal(models[0]->file->literals[ours->items->holder],
	                         models[1]->file->literals[theirs->items->holder]);

	for (size_t i = 0; same && i < refs[0].count; i++) {
		enum role role = model_role(models[0], refs[0].items[i]);

		same = role == ROLE_RELATIONSHIP || role == ROLE_HISTORY ||
		       digest_equal(digests_get(plan->views[OURS]->digests, refs[0].items[i]),
		                    digests_get(plan->views[THEIRS]->digests, refs[1].items[i]));
	}
	return same;
}

static void tie_to_referred(struct plan *plan, const struct table *disputed, struct decision *decision,
                            bool only_refers)
{
	const struct model *model = plan->views[OURS]->model;

	ARRAY_EACH (relation, *decision->facets[OURS]) {
		struct step_ids refs = model_subjects(model, relation->holder).count == 1
		                               ? step_refs(model->file, relation->holder)
		                               : (struct step_ids){ 0 };

		ARRAY_EACH (ref, refs) {
			uint32_t dispute = table_get(disputed, table_key(*ref));

			if (dispute == NONE)
				continue;
			if (only_refers)
				plan_settle(plan, decision, CHOICE_OURS);
			only_refers = false;
			plan_govern(plan, &decision->dispute, dispute);
		}
	}
}

/*
 * A space boundary's content includes its parent and its neighbour, so a conflict in one of those shows in it
 * as well. That is no conflict of its own, and real ones that refer to each other are one.
 */
static void tie_referring_relations(struct plan *plan)
{
	struct table disputed = { .arena = plan->arena };

	ARRAY_EACH (decision, plan->decisions)
		if (decision->dispute != NONE && is_relation(decision->facets[OURS]) &&
		    !differs_only_by_others(plan, decision))
			ARRAY_EACH (relation, *decision->facets[OURS])
				table_set(&disputed, table_key(relation->holder), decision->dispute);
	ARRAY_EACH (decision, plan->decisions)
		if (decision->dispute != NONE && is_relation(decision->facets[OURS]))
			tie_to_referred(plan, &disputed, decision, differs_only_by_others(plan, decision));
}

void find_relation_conflicts(struct plan *plan)
{
	tie_referring_relations(plan);
	find_double_claims(plan);
}
