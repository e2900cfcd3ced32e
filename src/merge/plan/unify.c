/*
 * The matcher looks for versions of one object, and takes a wall that has moved for the same wall. Here it
 * only makes proposals: two objects are one if they are the same thing in the same place. What it leaves of
 * the spatial structure is then paired by name and elevation.
 */
#include "merge/plan/unify.h"

#include "compare/pairing.h"

#define ELEVATION_TOLERANCE 0.001 /* metres */

struct unifier {
	const struct plan *plan;
	struct arena *scratch;
	struct match *match;

	/* Gives the one object that has a class and a name, or AMBIGUOUS. It is built when first needed. */
	struct table names[SIDES];
};

/* The two nodes in question, and their instances; by side. */
struct pair {
	uint32_t nodes[SIDES];
	step_id ids[SIDES];
};

bool unify_same_frame(const struct transform *a, const struct transform *b, double tolerance)
{
	return transform_deviation(a, b, (struct box){ { 0, 0, 0 }, { 10, 10, 10 } }) <= tolerance;
}

bool unify_same_body(struct arena *arena, struct geometry *const *geometries, const step_id *products,
                     double tolerance)
{
	for (enum geometry_openings openings = GEOMETRY_UNCUT; openings <= GEOMETRY_CUT; openings++) {
		const struct shape *ours = geometry_body(arena, geometries[OURS], products[OURS], openings);
		const struct shape *theirs =
		        geometry_body(arena, geometries[THEIRS], products[THEIRS], openings);

		if (ours->parts.count && shape_compare(arena, ours, theirs, tolerance) == SHAPE_EQUAL)
			return true;
	}
	return false;
}

static const struct model *model_on(const struct unifier *unifier, enum side side)
{
	return unifier->plan->views[side]->model;
}

static const struct node *node_on(const struct unifier *unifier, enum side side, uint32_t node)
{
	return &unifier->plan->views[side]->nodes.items[node];
}

static struct pair pair_of(const struct unifier *unifier, uint32_t ours, uint32_t theirs)
{
	arena_clear(unifier->scratch);
	return (struct pair){ { NONE, ours, theirs },
		              { NONE, node_on(unifier, OURS, ours)->instance,
		                node_on(unifier, THEIRS, theirs)->instance } };
}

static const char *name_on(const struct unifier *unifier, enum side side, step_id id)
{
	const char *name = model_string(unifier->scratch, model_on(unifier, side), id, Attr_Name);

	return name ? name : "";
}

static bool same_name(const struct unifier *unifier, const struct pair *pair)
{
	return strcmp(name_on(unifier, OURS, pair->ids[OURS]), name_on(unifier, THEIRS, pair->ids[THEIRS])) ==
	       0;
}

static struct transform frame_on(const struct unifier *unifier, enum side side, uint32_t node)
{
	struct transform frame;

	geometry_placement(&frame, unifier->plan->geometries[side],
	                   view_placement(unifier->plan->views[side], node));
	return frame;
}

static bool same_frame(const struct unifier *unifier, const struct pair *pair)
{
	struct transform ours = frame_on(unifier, OURS, pair->nodes[OURS]);
	struct transform theirs = frame_on(unifier, THEIRS, pair->nodes[THEIRS]);

	return unify_same_frame(&ours, &theirs, unifier->plan->tolerance);
}

static double elevation_on(const struct unifier *unifier, enum side side, uint32_t node)
{
	const struct model *model = model_on(unifier, side);

	if (view_placement(unifier->plan->views[side], node) != NONE)
		return frame_on(unifier, side, node).origin.z;
	return model->units.length * model_number(unifier->scratch, model,
	                                          node_on(unifier, side, node)->instance, Attr_Elevation, 0);
}

static struct box box_on(const struct unifier *unifier, enum side side, const struct pair *pair)
{
	return geometry_body(unifier->scratch, unifier->plan->geometries[side], pair->ids[side],
	                     GEOMETRY_UNCUT)
	        ->box;
}

static bool is_structure(const struct model *model, step_id id)
{
	return model_is(model, id, IfcSpatialStructureElement) && !model_is(model, id, IfcSpace);
}

/* A storey is its elevation. Theirs' terrain would move if it were hung on a site that stands elsewhere. */
static bool structure_fits(const struct unifier *unifier, const struct pair *pair)
{
	if (model_is(model_on(unifier, OURS), pair->ids[OURS], IfcBuildingStorey) &&
	    !(fabs(elevation_on(unifier, OURS, pair->nodes[OURS]) -
	           elevation_on(unifier, THEIRS, pair->nodes[THEIRS])) <= ELEVATION_TOLERANCE))
		return false;
	return model_ref(model_on(unifier, THEIRS), pair->ids[THEIRS], Attr_Representation) == NONE ||
	       same_frame(unifier, pair) ||
	       unify_same_body(unifier->scratch, unifier->plan->geometries, pair->ids,
	                       unifier->plan->tolerance);
}

/* Two signs must agree, and one of them must be the class or the place: any one alone may be an edit. */
static bool plainly_different(const struct unifier *unifier, const struct pair *pair)
{
	const struct model *ours = model_on(unifier, OURS), *theirs = model_on(unifier, THEIRS);
	bool class = !model_is(ours, pair->ids[OURS], model_class(theirs, pair->ids[THEIRS])) &&
	             !model_is(theirs, pair->ids[THEIRS], model_class(ours, pair->ids[OURS]));
	bool name = !same_name(unifier, pair), place = !same_frame(unifier, pair), size = false;

	if (model_is(ours, pair->ids[OURS], IfcTypeObject))
		return class || name;
	if (!class && !name && !place)
		return false;
	struct box a = box_on(unifier, OURS, pair), b = box_on(unifier, THEIRS, pair);

	if (!box_is_empty(a) && !box_is_empty(b)) {
		place = !box_overlaps(a, b);
		size = vec_distance(box_size(a), box_size(b)) > 10 * unifier->plan->tolerance;
	}
	return (class || place) && class + name + place + size >= 2;
}

static struct digest title_on(const struct unifier *unifier, enum side side, step_id id)
{
	return digest_chain(digest_of_number(model_class(model_on(unifier, side), id)),
	                    digest_of_text(text_of(name_on(unifier, side, id))));
}

static bool has_own_name(struct unifier *unifier, enum side side, step_id id)
{
	struct table *names = &unifier->names[side];

	if (!names->arena) {
		names->arena = unifier->plan->arena;
		ARRAY_EACH (node, unifier->plan->views[side]->nodes) {
			struct digest title = title_on(unifier, side, node->instance);

			if (table_intern(names, title, node->instance) != node->instance)
				table_set(names, title, AMBIGUOUS);
		}
	}
	return *name_on(unifier, side, id) && table_get(names, title_on(unifier, side, id)) == id;
}

static double volume_of(struct box box)
{
	struct vec size = box_size(box);

	return size.x * size.y * size.z;
}

/*
 * Exporters cut an element's ends differently where it meets others. The matcher allows for that in walls
 * alone, and only along their axes. Here the boxes need only mostly coincide, as the name must be unique too.
 */
static bool same_but_for_joints(struct unifier *unifier, const struct pair *pair)
{
	const double least_share = 0.7;
	struct box boxes[SIDES];

	if (!model_is(model_on(unifier, OURS), pair->ids[OURS], IfcElement) || !same_name(unifier, pair))
		return false;
	for (enum side side = OURS; side < SIDES; side++) {
		boxes[side] = box_on(unifier, side, pair);
		if (box_is_empty(boxes[side]) || !has_own_name(unifier, side, pair->ids[side]))
			return false;
	}
	return fmin(volume_of(boxes[OURS]), volume_of(boxes[THEIRS])) >
	       least_share * volume_of(box_union(boxes[OURS], boxes[THEIRS]));
}

/* Of a pair that the matcher made for its neighbours, or for being alike. */
static bool same_thing(struct unifier *unifier, const struct pair *pair)
{
	struct view *const *views = unifier->plan->views;
	bool has_shape = model_ref(views[OURS]->model, pair->ids[OURS], Attr_Representation) != NONE ||
	                 model_ref(views[THEIRS]->model, pair->ids[THEIRS], Attr_Representation) != NONE;

	if (same_frame(unifier, pair) &&
	    digest_equal(view_own_content(unifier->scratch, views[OURS], pair->nodes[OURS]),
	                 view_own_content(unifier->scratch, views[THEIRS], pair->nodes[THEIRS])))
		return true;
	if (has_shape)
		return unify_same_body(unifier->scratch, unifier->plan->geometries, pair->ids,
		                       unifier->plan->tolerance) ||
		       same_but_for_joints(unifier, pair);
	return same_frame(unifier, pair) && same_name(unifier, pair) &&
	       *name_on(unifier, OURS, pair->ids[OURS]);
}

static bool accepts(struct unifier *unifier, uint32_t ours, enum rung rung, bool doubts_guids)
{
	struct pair pair = pair_of(unifier, ours, unifier->match->partners[OLD][ours]);
	bool is_guess = rung == RUNG_CONTEXT || rung == RUNG_SIMILARITY;

	if (model_is(model_on(unifier, OURS), pair.ids[OURS], IfcProject) ||
	    (rung == RUNG_GUID && !doubts_guids))
		return true;
	if (is_structure(model_on(unifier, OURS), pair.ids[OURS]) &&
	    is_structure(model_on(unifier, THEIRS), pair.ids[THEIRS]))
		return structure_fits(unifier, &pair) && (!is_guess || same_name(unifier, &pair));
	if (rung == RUNG_GUID)
		return digest_equal(node_on(unifier, OURS, ours)->summary,
		                    node_on(unifier, THEIRS, pair.nodes[THEIRS])->summary) ||
		       !plainly_different(unifier, &pair);
	return !is_guess || same_thing(unifier, &pair);
}

static void set_partners(struct match *match, uint32_t ours, uint32_t theirs, enum rung rung)
{
	match->partners[OLD][ours] = theirs;
	match->partners[NEW][theirs] = ours;
	match->rungs[ours] = (uint8_t)rung;
}

/* Adds the proposals for the nodes that are still free. Returns whether it turned down an equal GlobalId. */
static bool take_proposals(struct unifier *unifier, unsigned rungs, bool doubts_guids)
{
	const struct plan *plan = unifier->plan;
	struct match_options options = { .tolerance = plan->tolerance, .rungs = rungs };
	bool doubted = false;

	for (enum version version = OLD; unifier->match && version < VERSIONS; version++) {
		size_t count = unifier->match->views[version]->nodes.count;
		bool *taken = ARENA_ARRAY(plan->arena, bool, count);

		for (size_t node = 0; node < count; node++)
			taken[node] = unifier->match->partners[version][node] != NONE;
		options.excluded[version] = taken;
	}
	struct match *proposed = match_views(plan->arena, plan->views[OURS], plan->views[THEIRS], &options);

	if (!unifier->match)
		unifier->match = proposed;
	for (uint32_t ours = 0; ours < plan->views[OURS]->nodes.count; ours++) {
		uint32_t theirs = proposed->partners[OLD][ours];

		if (theirs == NONE)
			continue;
		set_partners(unifier->match, ours, theirs, proposed->rungs[ours]);
		if (node_on(unifier, OURS, ours)->kind != NODE_OBJECT ||
		    accepts(unifier, ours, proposed->rungs[ours], doubts_guids))
			continue;
		doubted |= proposed->rungs[ours] == RUNG_GUID;
		match_unpair(unifier->match, ours);
	}
	return doubted;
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
		return digest_chain(key, digest_of_text(text_of(name_on(unifier, side, id))));
	if (by == BY_BEING_ALONE)
		return key;
	double level = floor(elevation_on(unifier, side, node) / cell + offset);

	return digest_chain(key, digest_of_text((struct text){ (const char *)&level, sizeof level }));
}

/* Around the origins of the elements. */
static struct box extent_on(const struct unifier *unifier, enum side side)
{
	struct box box = BOX_EMPTY;

	for (uint32_t node = 0; node < unifier->plan->views[side]->nodes.count; node++)
		if (model_is(model_on(unifier, side), node_on(unifier, side, node)->instance, IfcElement))
			box = box_with(box, frame_on(unifier, side, node).origin);
	return box;
}

/* Each discipline names the one building its own way, but two named buildings side by side are two. */
static bool are_neighbours(const struct unifier *unifier, const struct pair *pair)
{
	const double margin = 5; /* metres; an element reaches beyond its origin */

	if (!model_is(model_on(unifier, OURS), pair->ids[OURS], IfcBuilding) ||
	    !*name_on(unifier, OURS, pair->ids[OURS]) || !*name_on(unifier, THEIRS, pair->ids[THEIRS]))
		return false;
	struct box ours = extent_on(unifier, OURS), theirs = extent_on(unifier, THEIRS);

	ours.min.z = theirs.min.z = ours.max.z = theirs.max.z = 0;
	return !box_is_empty(ours) && !box_is_empty(theirs) &&
	       !box_overlaps(box_grow(ours, margin), box_grow(theirs, margin));
}

static bool is_candidate(const struct unifier *unifier, enum side side, uint32_t node, enum ifc_class class,
                         enum pairing_key by)
{
	return model_is(model_on(unifier, side), node_on(unifier, side, node)->instance, class) &&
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
		    unifier->match->partners[NEW][theirs] == NONE && structure_fits(unifier, &pair) &&
		    !(by == BY_BEING_ALONE && are_neighbours(unifier, &pair)))
			set_partners(unifier->match, ours, theirs, RUNG_CONTEXT);
	}
}

struct match *unify_nodes(const struct plan *plan, unsigned evidence, bool doubts_guids)
{
	static const struct {
		enum ifc_class class;
		enum pairing_key by;
	} passes[] = {
		{ IfcSite, BY_NAME },           { IfcSite, BY_BEING_ALONE },
		{ IfcBuilding, BY_NAME },       { IfcBuilding, BY_BEING_ALONE },
		{ IfcBuildingStorey, BY_NAME }, { IfcBuildingStorey, BY_ELEVATION },
	};
	unsigned by_guid = evidence & EVIDENCE_GUID ? 1 << RUNG_GUID : 0;
	unsigned by_content = evidence & EVIDENCE_CONTENT ? 1 << RUNG_CONTENT | 1 << RUNG_CONTEXT |
	                                                            1 << RUNG_GEOMETRY | 1 << RUNG_SIMILARITY
	                                                  : 0;
	struct unifier unifier = { .plan = plan, .scratch = arena_new(plan->arena) };

	if (take_proposals(&unifier, by_guid | by_content, doubts_guids) && by_content)
		take_proposals(&unifier, by_content, false);
	pair_structure(&unifier, IfcProject, BY_BEING_ALONE);
	for (size_t i = 0; by_content && i < COUNT_OF(passes); i++)
		pair_structure(&unifier, passes[i].class, passes[i].by);
	arena_free(unifier.scratch);
	return unifier.match;
}
