/*
 * Sites, buildings and storeys. Each exporter picks their origins freely, so they are paired by name and
 * elevation, and a building is where its elements are.
 */
#include "compare/pairing.h"
#include "merge/plan/unifier.h"

#define ELEVATION_TOLERANCE 0.001 /* metres */
/* In metres: row houses touch, and their eaves and footings reach a little over the border. */
#define SHARED_BORDER 1.0

static bool is_a(const struct unifier *unifier, enum side side, uint32_t node, enum ifc_class class)
{
	return model_is(model_on(unifier, side), node_on(unifier, side, node)->instance, class);
}

static bool is_structure(const struct unifier *unifier, enum side side, uint32_t node)
{
	return is_a(unifier, side, node, IfcSpatialStructureElement) && !is_a(unifier, side, node, IfcSpace);
}

bool pair_is_structure(const struct unifier *unifier, const struct pair *pair)
{
	return is_structure(unifier, OURS, pair->nodes[OURS]) &&
	       is_structure(unifier, THEIRS, pair->nodes[THEIRS]);
}

/* IFC4X3 has bridges, roads and other facilities beside buildings. */
static bool is_building(const struct unifier *unifier, enum side side, uint32_t node)
{
	return is_a(unifier, side, node, IfcBuilding) || is_a(unifier, side, node, IfcFacility);
}

/* The nearest among the node and its parents, or NONE. */
static uint32_t building_of(const struct unifier *unifier, enum side side, uint32_t node)
{
	for (int step = 0; step < VIEW_MAX_STEPS && node != NONE; step++) {
		if (is_building(unifier, side, node))
			return node;
		node = view_parent(unifier->plan->views[side], node);
	}
	return NONE;
}

static bool frame_on(struct transform *out, const struct unifier *unifier, enum side side, uint32_t node)
{
	step_id placement = view_placement(unifier->plan->views[side], node);

	return geometry_placement(out, unifier->plan->geometries[side], placement) && placement != NONE;
}

static double elevation_on(const struct unifier *unifier, enum side side, uint32_t node)
{
	const struct model *model = model_on(unifier, side);
	struct transform frame;

	if (frame_on(&frame, unifier, side, node))
		return frame.origin.z;
	return model->units.length * model_number(unifier->scratch, model,
	                                          node_on(unifier, side, node)->instance, Attr_Elevation, 0);
}

/* The box around the elements of a building, as far as they have been meshed. Mostly a few will do. */
struct footprint {
	struct box box;
	uint32_t next; /* the node to go on with */
};

/* Adds the building's next element to the footprint. Returns false if there is none left. */
static bool grow_footprint(struct footprint *footprint, const struct unifier *unifier, enum side side,
                           uint32_t building)
{
	while (footprint->next < unifier->plan->views[side]->nodes.count) {
		uint32_t node = footprint->next++;
		struct transform frame;

		if (!is_a(unifier, side, node, IfcElement) || building_of(unifier, side, node) != building)
			continue;
		arena_clear(unifier->scratch);
		struct box box = geometry_body(unifier->scratch, unifier->plan->geometries[side],
		                               node_on(unifier, side, node)->instance, GEOMETRY_UNCUT)
		                         ->box;

		if (box_is_empty(box) && frame_on(&frame, unifier, side, node))
			box = box_with(box, frame.origin);
		footprint->box = box_union(footprint->box, box);
		return true;
	}
	return false;
}

/* Along x and y. Where the boxes overlap it is negative, and where one is empty it is infinite. */
static struct vec gaps_between(struct box a, struct box b)
{
	return VEC(greater(a.min.x - b.max.x, b.min.x - a.max.x),
	           greater(a.min.y - b.max.y, b.min.y - a.max.y), 0);
}

/* Whether both buildings have elements, and more than `gap` lies between them. A negative gap is an overlap.
 */
static bool lie_apart(const struct unifier *unifier, const struct pair *pair, double gap)
{
	struct footprint ours = { .box = BOX_EMPTY }, theirs = ours;
	struct vec gaps;

	for (bool goes_on = true; goes_on;) {
		goes_on = grow_footprint(&ours, unifier, OURS, pair->nodes[OURS]);
		goes_on |= grow_footprint(&theirs, unifier, THEIRS, pair->nodes[THEIRS]);
		gaps = gaps_between(ours.box, theirs.box);
		if (gaps.x <= gap && gaps.y <= gap)
			return false;
	}
	/* An overlap must also be a small part of the building. */
	struct vec least = vec_scale(box_size(ours.box), -0.25);

	return !box_is_empty(ours.box) && !box_is_empty(theirs.box) &&
	       (gaps.x > greater(gap, least.x) || gaps.y > greater(gap, least.y));
}

/*
 * Two wings of one building share its origin, and a copy that was put beside it does not. Each discipline
 * names the one building its own way, but two named buildings far apart are two.
 */
static bool are_neighbours(const struct unifier *unifier, const struct pair *pair)
{
	bool one_origin = pair_has_one_frame(unifier, pair);

	if (digest_equal(node_on(unifier, OURS, pair->nodes[OURS])->key,
	                 node_on(unifier, THEIRS, pair->nodes[THEIRS])->key))
		return !one_origin && lie_apart(unifier, pair, -SHARED_BORDER);
	bool are_named = *unifier_name(unifier, OURS, pair->ids[OURS]) &&
	                 *unifier_name(unifier, THEIRS, pair->ids[THEIRS]);

	return (are_named || !one_origin) && lie_apart(unifier, pair, FAR_APART);
}

static bool is_kept_apart(const struct unifier *unifier, uint32_t ours)
{
	return unifier->options.keep_apart == APART_SITE ||
	       (unifier->options.keep_apart == APART_BUILDING && building_of(unifier, OURS, ours) != NONE);
}

/* A storey is its elevation. Theirs' terrain would move if it were hung on a site that stands elsewhere. */
bool structure_fits(const struct unifier *unifier, const struct pair *pair)
{
	if (is_kept_apart(unifier, pair->nodes[OURS]))
		return false;
	if (is_a(unifier, OURS, pair->nodes[OURS], IfcBuildingStorey) &&
	    !(fabs(elevation_on(unifier, OURS, pair->nodes[OURS]) -
	           elevation_on(unifier, THEIRS, pair->nodes[THEIRS])) <= ELEVATION_TOLERANCE))
		return false;
	if (is_a(unifier, OURS, pair->nodes[OURS], IfcBuilding) &&
	    unifier->options.evidence & EVIDENCE_CONTENT && are_neighbours(unifier, pair))
		return false;
	return model_ref(model_on(unifier, THEIRS), pair->ids[THEIRS], Attr_Representation) == NONE ||
	       pair_has_one_place(unifier, pair);
}

enum pairing_key { BY_NAME, BY_ELEVATION, BY_BEING_ALONE };

static struct digest key_of(const struct unifier *unifier, enum side side, uint32_t node, enum pairing_key by)
{
	/* Cells of a centimetre, set off so that no round elevation lies on a border. */
	const double cell = 0.01, offset = 0.3137;
	step_id id = node_on(unifier, side, node)->instance;
	uint32_t parent = view_parent(unifier->plan->views[side], node);
	struct digest key = digest_of_number(0);

	if (model_is(model_on(unifier, side), id, IfcBuildingStorey) && parent != NONE)
		key = digest_of_number(side == OURS ? parent : unifier->match->partners[NEW][parent]);
	if (by == BY_NAME)
		return digest_chain(key, digest_of_text(text_of(unifier_name(unifier, side, id))));
	if (by == BY_BEING_ALONE)
		return key;
	double level = floor(elevation_on(unifier, side, node) / cell + offset);

	return digest_chain(key, digest_of_text((struct text){ (const char *)&level, sizeof level }));
}

static bool is_candidate(const struct unifier *unifier, enum side side, uint32_t node, enum ifc_class class,
                         enum pairing_key by)
{
	return is_a(unifier, side, node, class) &&
	       (by == BY_BEING_ALONE || unifier->match->partners[side == OURS ? OLD : NEW][node] == NONE);
}

static void pair_structure(struct unifier *unifier, enum ifc_class class, enum pairing_key by)
{
	const struct plan *plan = unifier->plan;
	ARRAY(uint32_t) nodes[VERSIONS] = { 0 };

	for (int side = OLD; side < VERSIONS; side++)
		for (uint32_t node = 0; node < unifier->match->views[side]->nodes.count; node++)
			if (is_candidate(unifier, OURS + side, node, class, by))
				ARRAY_PUSH(plan->arena, nodes[side], node);

	struct pairing pairing = pairing_new(plan->arena, nodes[OLD].count, nodes[NEW].count);

	for (int side = OLD; side < VERSIONS; side++)
		for (size_t i = 0; i < nodes[side].count; i++)
			pairing.keys[side][i] = key_of(unifier, OURS + side, nodes[side].items[i], by);
	pairing_round(&pairing, PAIR_ALONE);
	for (size_t i = 0; i < nodes[OLD].count; i++) {
		if (pairing.partners[OLD][i] == NONE)
			continue;

		uint32_t ours = nodes[OLD].items[i], theirs = nodes[NEW].items[pairing.partners[OLD][i]];
		struct pair pair = pair_of(unifier, ours, theirs);

		if (unifier->match->partners[OLD][ours] == NONE &&
		    unifier->match->partners[NEW][theirs] == NONE &&
		    (class == IfcProject || structure_fits(unifier, &pair)))
			pair_accept(unifier, &pair, RUNG_CONTEXT);
	}
}

static bool is_in_two_buildings(const struct unifier *unifier, uint32_t ours, uint32_t theirs)
{
	uint32_t own = building_of(unifier, OURS, ours), other = building_of(unifier, THEIRS, theirs);

	return own != NONE && other != NONE && unifier->match->partners[OLD][own] != other;
}

/* Between two buildings, even one GlobalId makes objects one only if they stand at one place. */
static void part_contents(struct unifier *unifier)
{
	struct match *match = unifier->match;

	for (uint32_t ours = 0; ours < match->views[OLD]->nodes.count; ours++) {
		uint32_t theirs = match->partners[OLD][ours];
		bool by_guid = match->rungs[ours] == RUNG_GUID;

		if (theirs == NONE || (by_guid && !unifier->options.doubts_guids) ||
		    !is_in_two_buildings(unifier, ours, theirs))
			continue;
		struct pair pair = pair_of(unifier, ours, theirs);

		if (by_guid ? !pair_has_one_place(unifier, &pair) : pair_is_structure(unifier, &pair))
			match_unpair(match, ours);
	}
}

void unify_structure(struct unifier *unifier)
{
	static const enum ifc_class wholes[] = { IfcSite, IfcBuilding };
	bool by_content = unifier->options.evidence & EVIDENCE_CONTENT;

	pair_structure(unifier, IfcProject, BY_BEING_ALONE);
	for (size_t i = 0; by_content && i < COUNT_OF(wholes); i++) {
		pair_structure(unifier, wholes[i], BY_NAME);
		pair_structure(unifier, wholes[i], BY_BEING_ALONE);
	}
	part_contents(unifier);
	if (by_content) {
		pair_structure(unifier, IfcBuildingStorey, BY_NAME);
		pair_structure(unifier, IfcBuildingStorey, BY_ELEVATION);
	}
}
