/* Rungs 2 to 4, as passes. A pass pairs the objects that are alone in agreeing in some traits. */
#include "match/objects.h"
#include "match/overlap.h"
#include "model/facets.h"
#include "model/families.h"

/* Each round goes at least one level down the hierarchy, or up. */
#define MOST_ROUNDS 24
/* The share of the larger box that two boxes have in common if they mostly coincide. */
#define LEAST_OVERLAP 0.75

#define BY(trait) (1U << TRAIT_##trait)
#define BY_LABELS (BY(KIND) | BY(NAME) | BY(TAG))
#define BY_PLACE_IN_PARENT (BY(PARENT) | BY(BASE) | BY(LOCAL))

enum pass_flags {
	/* It relies on the place in the world, where a moved parent may have put another object. */
	HEEDS_PARENTS = 1,
	/* The two must have the same content within tolerance. */
	CHECKS_CONTENT = 2,
	/* Objects that already have partners do not make it ambiguous. */
	AMONG_FREE = 4,
	/* Also where several agree, as long as nothing tells them apart. */
	INTERCHANGEABLE = 8,
	/* Their boxes must mostly coincide, as those of one wall do with butt joints and with mitres. */
	CHECKS_OVERLAP = 16,
	/* Most of what each holds must be held by the other too. */
	CHECKS_DEPENDENTS = 32,
	/* One of the two must lack a name. */
	CHECKS_NAMELESS = 64,
};

struct pass {
	enum rung rung;
	unsigned traits;   /* in which the two agree */
	unsigned required; /* those of them that must not be absent */
	unsigned flags;
	bool (*admits)(struct objects *objects, int side, uint32_t node); /* NULL for all */
};

static bool is_storey(struct objects *objects, int side, uint32_t node)
{
	return objects_is(objects, side, node, IfcBuildingStorey);
}

/* A project, site, building, bridge or the like, of which a model mostly has one. */
static bool is_frame(struct objects *objects, int side, uint32_t node)
{
	return objects_is(objects, side, node, IfcProject) || objects_is(objects, side, node, IfcSite) ||
	       objects_is(objects, side, node, IfcBuilding) || objects_is(objects, side, node, IfcFacility);
}

/* Where one storey has its name and another its elevation, the contents must decide. */
static bool is_storey_without_namesake(struct objects *objects, int side, uint32_t node)
{
	return is_storey(objects, side, node) &&
	       (!objects_fingerprint(objects, side, node)->traits[TRAIT_NAME] ||
	        objects_count(objects, side, node, TRAIT_NAME, !side) == 0);
}

static bool is_storey_at_new_elevation(struct objects *objects, int side, uint32_t node)
{
	return is_storey(objects, side, node) &&
	       objects_count(objects, side, node, TRAIT_ELEVATION, !side) == 0;
}

static bool has_repeated_guid(struct objects *objects, int side, uint32_t node)
{
	return matcher_may_use(objects->matcher, RUNG_GUID) && objects->has_repeated_guids &&
	       objects_fingerprint(objects, side, node)->traits[TRAIT_GUID];
}

static bool has_shape(struct objects *objects, int side, uint32_t node)
{
	return objects_fingerprint(objects, side, node)->traits[TRAIT_SHAPE] &&
	       !objects_is(objects, side, node, IfcTypeObject);
}

/* A rival counts without it, as only free objects are meshed. */
static bool is_meshed(struct objects *objects, int side, uint32_t node)
{
	return objects_fingerprint(objects, side, node)->is_meshed ||
	       !matcher_is_free(objects->matcher, side, node);
}

/* Whether its name and place say which object it is, so that it needs no look at its geometry. */
static bool is_identified(struct objects *objects, int side, uint32_t node)
{
	const struct fingerprint *fingerprint = objects_fingerprint(objects, side, node);

	if (fingerprint->traits[TRAIT_TAG] && objects_is_unique(objects, side, node, TRAIT_TAG))
		return true;
	if (!fingerprint->traits[TRAIT_WORLD] &&
	    objects_keep_guids(objects, objects_kind(objects, side, node)))
		return false;
	if (!has_shape(objects, side, node))
		return objects_is_hosted(objects, side, node) ||
		       objects_is_unique(objects, side, node, TRAIT_NAME);
	return objects_kind(objects, side, node)->counts[side] > 1 &&
	       objects_is_unique(objects, side, node, TRAIT_NAME);
}

static bool has_matched_dependent(struct objects *objects, int side, uint32_t node)
{
	arena_clear(objects->neighbours);

	neighbour_list neighbours = objects_neighbours(objects->neighbours, objects, side, node);

	ARRAY_EACH (neighbour, neighbours)
		if (neighbour->is_dependent && !matcher_is_free(objects->matcher, side, neighbour->node))
			return true;
	return false;
}

/* A type, a group or an assembly is known by what it holds. */
static bool is_known_by_dependents(struct objects *objects, int side, uint32_t node)
{
	return !has_shape(objects, side, node) && has_matched_dependent(objects, side, node);
}

/* A storey, zone or system that is made anew for the same contents is the same one. A type is not. */
static bool is_container(struct objects *objects, int side, uint32_t node)
{
	return (objects_is(objects, side, node, IfcSpatialStructureElement) ||
	        objects_is(objects, side, node, IfcGroup)) &&
	       is_known_by_dependents(objects, side, node);
}

static bool is_in_list(struct objects *objects, int side, uint32_t node)
{
	return objects_list_place(objects, side, node).number > 0;
}

/* Some exporters write an equal type for each element, and leave it behind when the element goes. */
static bool is_spare_type(struct objects *objects, int side, uint32_t node)
{
	return objects->is_lenient && objects_is(objects, side, node, IfcTypeObject) &&
	       !objects_keep_guids(objects, objects_kind(objects, side, node)) &&
	       !has_matched_dependent(objects, side, node);
}

/* These go down from the project, and so follow whatever moves with its parent. */
static const struct pass outward_passes[] = {
	{ RUNG_CONTENT, BY(CONTENT) | BY_PLACE_IN_PARENT, 0, 0, NULL },
	{ RUNG_CONTENT, BY_LABELS | BY_PLACE_IN_PARENT, 0, CHECKS_CONTENT, NULL },
	{ RUNG_CONTEXT, BY(KIND) | BY(NAME) | BY(PARENT), BY(NAME), 0, is_frame },
	{ RUNG_CONTEXT, BY(KIND) | BY(PARENT), 0, 0, is_frame },
	{ RUNG_CONTEXT, BY(KIND) | BY(NAME) | BY(ELEVATION) | BY(PARENT), 0, 0, is_storey },
};

static const struct pass further_passes[] = {
	{ RUNG_CONTENT, BY(GUID) | BY(CONTENT) | BY(WORLD), 0, 0, has_repeated_guid },
	{ RUNG_CONTENT, BY(CONTENT) | BY(WORLD), 0, HEEDS_PARENTS, NULL },
	{ RUNG_CONTENT, BY_LABELS | BY(WORLD), 0, HEEDS_PARENTS | CHECKS_CONTENT, NULL },

	{ RUNG_CONTEXT, BY(KIND), 0, 0, is_frame },
	{ RUNG_CONTEXT, BY(KIND) | BY(ELEVATION) | BY(PARENT), BY(ELEVATION), 0, is_storey_without_namesake },
	{ RUNG_SIMILARITY, BY(KIND) | BY(NAME) | BY(PARENT), BY(NAME), 0, is_storey_at_new_elevation },
	{ RUNG_CONTEXT, BY(KIND) | BY(GUID), 0, 0, has_repeated_guid },
	{ RUNG_CONTEXT, BY_LABELS | BY_PLACE_IN_PARENT, 0, 0, is_identified },
	{ RUNG_CONTEXT, BY_LABELS | BY(WORLD), BY(WORLD), HEEDS_PARENTS, is_identified },
	{ RUNG_CONTEXT, BY_LABELS | BY(STATIONS) | BY(PARENT), BY(STATIONS), 0, NULL },
	{ RUNG_CONTEXT, BY(KIND) | BY(FILLING), BY(FILLING), 0, NULL },
	{ RUNG_CONTEXT, BY(KIND) | BY(NAME) | BY(NEIGHBOURS), 0, 0, is_known_by_dependents },
	{ RUNG_CONTEXT, BY(KIND) | BY(NAME), BY(NAME), CHECKS_DEPENDENTS, is_container },
	{ RUNG_CONTENT, BY(CONTENT) | BY_PLACE_IN_PARENT | BY(PREDECESSOR), BY(PARENT), 0, is_in_list },
	{ RUNG_CONTEXT, BY(KIND) | BY(PARAMETERS) | BY_PLACE_IN_PARENT, BY(PARAMETERS) | BY(PARENT),
	  CHECKS_NAMELESS, is_in_list },
	{ RUNG_CONTEXT, BY(KIND) | BY(PARAMETERS) | BY_PLACE_IN_PARENT | BY(PREDECESSOR),
	  BY(PARAMETERS) | BY(PARENT), CHECKS_NAMELESS, is_in_list },

	{ RUNG_GEOMETRY, BY(BODY), BY(BODY), AMONG_FREE | HEEDS_PARENTS, NULL },
	{ RUNG_GEOMETRY, BY(BODY) | BY(NAME) | BY(TAG), BY(BODY), AMONG_FREE | HEEDS_PARENTS, NULL },
	{ RUNG_GEOMETRY, BY(BODY) | BY(PARENT), BY(BODY), AMONG_FREE, NULL },
	{ RUNG_CONTEXT, BY(KIND) | BY(NAME), BY(NAME), CHECKS_OVERLAP, is_meshed },
	{ RUNG_CONTEXT, BY(KIND) | BY(TAG), BY(TAG), CHECKS_OVERLAP, is_meshed },
	{ RUNG_CONTENT, BY(CONTENT), 0, AMONG_FREE, is_spare_type },
	/* An object that changed its class. */
	{ RUNG_GEOMETRY, BY(NAME) | BY(TAG) | BY(SHAPE) | BY(WORLD), BY(NAME) | BY(SHAPE) | BY(WORLD),
	  AMONG_FREE | HEEDS_PARENTS, NULL },
};

static const struct pass interchangeable_passes[] = {
	{ RUNG_CONTENT, BY(GUID) | BY(CONTENT) | BY(WORLD) | BY(NEIGHBOURS), 0, INTERCHANGEABLE,
	  has_repeated_guid },
	{ RUNG_CONTENT, BY(CONTENT) | BY(WORLD) | BY(NEIGHBOURS), 0, INTERCHANGEABLE, NULL },
	{ RUNG_CONTENT, BY(CONTENT) | BY_PLACE_IN_PARENT | BY(NEIGHBOURS), 0, INTERCHANGEABLE, NULL },
	{ RUNG_CONTENT, BY_LABELS | BY(WORLD) | BY(NEIGHBOURS), 0, INTERCHANGEABLE | CHECKS_CONTENT, NULL },
	{ RUNG_GEOMETRY, BY(BODY) | BY(NAME) | BY(TAG) | BY(NEIGHBOURS), BY(BODY), INTERCHANGEABLE, NULL },
};

static bool sign(struct digest *out, const struct join *join, int side, uint32_t node)
{
	const struct pass *pass = join->rule;
	struct objects *objects = join->context;
	uint64_t values[TRAITS];
	size_t count = 0;

	if (pass->admits && !pass->admits(objects, side, node))
		return false;
	for (enum trait trait = 0; trait < TRAITS; trait++) {
		if (!(pass->traits >> trait & 1))
			continue;
		if (!objects_trait(&values[count], objects, side, node, trait) ||
		    (!values[count] && (pass->required >> trait & 1)))
			return false;
		count++;
	}
	*out = digest_of_text((struct text){ (const char *)values, count * sizeof *values });
	return true;
}

static bool parents_allow(struct objects *objects, uint32_t old, uint32_t new)
{
	const struct matcher *matcher = objects->matcher;
	uint32_t old_parent = objects_fingerprint(objects, OLD, old)->parent;
	uint32_t new_parent = objects_fingerprint(objects, NEW, new)->parent;

	if (objects->is_lenient || old_parent == NONE || new_parent == NONE ||
	    matcher->match->partners[OLD][old_parent] == new_parent)
		return true;
	if (objects_is_unique(objects, OLD, old, TRAIT_CONTENT) &&
	    objects_count(objects, OLD, old, TRAIT_CONTENT, NEW) == 1)
		return true;
	return matcher_is_free(matcher, OLD, old_parent) && matcher_is_free(matcher, NEW, new_parent) &&
	       objects_fingerprint(objects, OLD, old_parent)->traits[TRAIT_WORLD] ==
	               objects_fingerprint(objects, NEW, new_parent)->traits[TRAIT_WORLD];
}

static bool is_own_content(const struct view *view, const struct facet *facet)
{
	if (facet->form == FORM_ATTACHED)
		return model_role(view->model, model_relating(view->model, facet->items->value.ref)) !=
		       ROLE_OBJECT;
	return facet->form != FORM_CLASS && facet->form != FORM_PLACEMENT && facet->form != FORM_ORDER &&
	       facet->form != FORM_COLLECTION;
}

static bool are_close(const struct matcher *matcher, const struct facet *old, const struct facet *new)
{
	if (!old || !new)
		return (old ? old : new)->form == FORM_ATTRIBUTE &&
		       families_says_nothing(&(old ? old : new)->items->value);
	if (old->count != new->count)
		return false;
	for (size_t i = 0; i < old->count; i++) {
		const struct facet_value *a = &old->items[i], *b = &new->items[i];

		if (compare_values(NULL, matcher->comparer,
		                   (struct compare_operand){ &a->value, a->holder, a->position },
		                   (struct compare_operand){ &b->value, b->holder, b->position }) ==
		    COMPARE_DIFFERENT)
			return false;
	}
	return true;
}

static bool compare_own_content(const struct matcher *matcher, uint32_t old, uint32_t new)
{
	const struct facet *pair[VERSIONS];

	arena_clear(matcher->scratch);

	struct facets lists[VERSIONS] = { facets_of(matcher->scratch, matcher->views[OLD], old),
		                          facets_of(matcher->scratch, matcher->views[NEW], new) };

	while (facets_next(pair, lists, VERSIONS)) {
		int side = pair[OLD] ? OLD : NEW;

		if (is_own_content(matcher->views[side], pair[side]) &&
		    !are_close(matcher, pair[OLD], pair[NEW]))
			return false;
	}
	return true;
}

static bool has_close_content(struct objects *objects, uint32_t old, uint32_t new)
{
	struct digest pair = table_key((uint64_t)old << 32 | new);
	uint32_t is_close = table_get(&objects->own_contents, pair);

	if (is_close == NONE) {
		is_close = compare_own_content(objects->matcher, old, new);
		table_set(&objects->own_contents, pair, is_close);
	}
	return is_close;
}

static bool mostly_coincide(struct objects *objects, uint32_t old, uint32_t new)
{
	double margin = objects->matcher->options->tolerance;
	struct box a = box_grow(objects_fingerprint(objects, OLD, old)->box, margin);
	struct box b = box_grow(objects_fingerprint(objects, NEW, new)->box, margin);

	return overlap_volume(a, b) > LEAST_OVERLAP * greater(overlap_volume_of(a), overlap_volume_of(b));
}

static bool share_most_dependents(struct objects *objects, uint32_t old, uint32_t new)
{
	const uint32_t nodes[VERSIONS] = { old, new };
	size_t counts[VERSIONS] = { 0 }, shared = 0;

	arena_clear(objects->neighbours);

	struct table of_old = { .arena = objects->neighbours };

	for (int side = OLD; side < VERSIONS; side++) {
		neighbour_list neighbours =
		        objects_neighbours(objects->neighbours, objects, side, nodes[side]);

		ARRAY_EACH (neighbour, neighbours) {
			if (!neighbour->is_dependent ||
			    matcher_is_free(objects->matcher, side, neighbour->node))
				continue;

			struct digest who = matcher_identity(objects->matcher, side, neighbour->node);

			counts[side]++;
			if (side == OLD)
				table_set(&of_old, who, 0);
			else
				shared += table_get(&of_old, who) != NONE;
		}
	}
	return shared * 2 > counts[OLD] && shared * 2 > counts[NEW];
}

static bool is_one_nameless(struct objects *objects, uint32_t old, uint32_t new)
{
	return !objects_fingerprint(objects, OLD, old)->traits[TRAIT_NAME] ||
	       !objects_fingerprint(objects, NEW, new)->traits[TRAIT_NAME];
}

static bool accept(const struct join *join, uint32_t old, uint32_t new)
{
	const struct pass *pass = join->rule;

	return (!(pass->flags & CHECKS_OVERLAP) || mostly_coincide(join->context, old, new)) &&
	       (!(pass->flags & CHECKS_DEPENDENTS) || share_most_dependents(join->context, old, new)) &&
	       (!(pass->flags & CHECKS_NAMELESS) || is_one_nameless(join->context, old, new)) &&
	       (!(pass->flags & HEEDS_PARENTS) || parents_allow(join->context, old, new)) &&
	       (!(pass->flags & CHECKS_CONTENT) || has_close_content(join->context, old, new));
}

static bool run(struct objects *objects, const struct pass *pass)
{
	struct join join = {
		.sign = sign,
		.accept = accept,
		.matcher = objects->matcher,
		.rung = pass->rung,
		.nodes = objects->free,
		.rivals = pass->flags & (AMONG_FREE | INTERCHANGEABLE) ? NULL : objects->peers,
		.context = objects,
		.rule = pass,
	};

	if (!matcher_may_use(objects->matcher, pass->rung) ||
	    !matcher_keep_free(objects->free, objects->matcher))
		return false;
	return pass->flags & INTERCHANGEABLE ? objects_pair_interchangeable(objects, &join)
	                                     : join_pair(&join);
}

static bool run_all(struct objects *objects, const struct pass *passes, size_t count)
{
	bool paired = false;

	for (size_t i = 0; i < count; i++)
		paired |= run(objects, &passes[i]);
	return paired;
}

/* Each group of passes has its turn only when the surer ones find nothing more. */
void objects_settle(struct objects *objects)
{
	for (int round = 0; round < MOST_ROUNDS; round++) {
		for (int level = 0; level < MOST_ROUNDS; level++)
			if (!run_all(objects, outward_passes, COUNT_OF(outward_passes)))
				break;
		if (!run_all(objects, further_passes, COUNT_OF(further_passes)) &&
		    !run_all(objects, interchangeable_passes, COUNT_OF(interchangeable_passes)))
			return;
	}
}
