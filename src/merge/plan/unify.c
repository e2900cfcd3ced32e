/*
 * The matcher looks for versions of one object, and takes a wall that has moved for the same wall. Here it
 * only makes proposals: two objects are one if they are the same thing in the same place.
 */
#include "merge/plan/unifier.h"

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

struct pair pair_of(const struct unifier *unifier, uint32_t ours, uint32_t theirs)
{
	arena_clear(unifier->scratch);
	return (struct pair){ { NONE, ours, theirs },
		              { NONE, node_on(unifier, OURS, ours)->instance,
		                node_on(unifier, THEIRS, theirs)->instance } };
}

const char *unifier_name(const struct unifier *unifier, enum side side, step_id id)
{
	const char *name = model_string(unifier->scratch, model_on(unifier, side), id, Attr_Name);

	return name ? name : "";
}

bool pair_has_one_name(const struct unifier *unifier, const struct pair *pair)
{
	return strcmp(unifier_name(unifier, OURS, pair->ids[OURS]),
	              unifier_name(unifier, THEIRS, pair->ids[THEIRS])) == 0;
}

void pair_accept(struct unifier *unifier, const struct pair *pair, enum rung rung)
{
	unifier->match->partners[OLD][pair->nodes[OURS]] = pair->nodes[THEIRS];
	unifier->match->partners[NEW][pair->nodes[THEIRS]] = pair->nodes[OURS];
	unifier->match->rungs[pair->nodes[OURS]] = (uint8_t)rung;
}

/* Of a placement's own step, as it is written. */
static struct digest step_digest(const struct view *view, step_id placement)
{
	const struct step_file *file = view->model->file;
	int above = model_position(view->model, placement, Attr_PlacementRelTo);
	struct digest digest = file->literals[placement];

	for (uint32_t ref = file->first_ref[placement]; ref < file->first_ref[placement + 1]; ref++)
		if (file->ref_positions[ref] != above)
			digest = digest_chain(digest, digests_get(view->digests, file->refs[ref]));
	return digest;
}

/* The steps that cannot be evaluated must be written alike, and start from one frame. */
bool pair_has_one_frame(const struct unifier *unifier, const struct pair *pair)
{
	const struct plan *plan = unifier->plan;
	step_id ours = view_placement(plan->views[OURS], pair->nodes[OURS]);
	step_id theirs = view_placement(plan->views[THEIRS], pair->nodes[THEIRS]);

	for (int step = 0; step < VIEW_MAX_STEPS; step++) {
		struct transform a, b;

		if (geometry_placement(&a, plan->geometries[OURS], ours) &&
		    geometry_placement(&b, plan->geometries[THEIRS], theirs))
			return unify_same_frame(&a, &b, plan->tolerance);
		if (ours == NONE || theirs == NONE ||
		    !digest_equal(step_digest(plan->views[OURS], ours),
		                  step_digest(plan->views[THEIRS], theirs)))
			return false;
		ours = geometry_placement_parent(plan->geometries[OURS], ours);
		theirs = geometry_placement_parent(plan->geometries[THEIRS], theirs);
	}
	return false;
}

bool pair_has_one_place(const struct unifier *unifier, const struct pair *pair)
{
	return pair_has_one_frame(unifier, pair) ||
	       unify_same_body(unifier->scratch, unifier->plan->geometries, pair->ids,
	                       unifier->plan->tolerance);
}

static struct box box_on(const struct unifier *unifier, enum side side, const struct pair *pair)
{
	return geometry_body(unifier->scratch, unifier->plan->geometries[side], pair->ids[side],
	                     GEOMETRY_UNCUT)
	        ->box;
}

/* Whether both are placed by distance along the same curve, and that lies at one place in the world. */
static bool are_on_one_alignment(const struct unifier *unifier, const struct pair *pair)
{
	struct transform frames[SIDES];
	struct digest curves[SIDES];

	for (enum side side = OURS; side < SIDES; side++) {
		const struct view *view = unifier->plan->views[side];
		struct geometry *geometry = unifier->plan->geometries[side];
		step_id placement = view_placement(view, pair->nodes[side]);
		step_id axes = model_ref(view->model, placement, Attr_RelativePlacement);
		step_id curve =
		        model_ref(view->model, model_ref(view->model, axes, Attr_Location), Attr_BasisCurve);

		if (curve == NONE || !geometry_placement(&frames[side], geometry,
		                                         geometry_placement_parent(geometry, placement)))
			return false;
		curves[side] = digests_get(view->digests, curve);
	}
	return digest_equal(curves[OURS], curves[THEIRS]) &&
	       unify_same_frame(&frames[OURS], &frames[THEIRS], unifier->plan->tolerance);
}

/*
 * Two signs must agree, and one of them must be the class or the place: any one alone may be an edit. A place
 * that is far away counts twice, unless the user asked to go by GlobalIds alone, or it is another station on
 * one alignment, where edits do go far.
 */
static bool plainly_different(const struct unifier *unifier, const struct pair *pair)
{
	const struct model *ours = model_on(unifier, OURS), *theirs = model_on(unifier, THEIRS);
	bool class = !model_is(ours, pair->ids[OURS], model_class(theirs, pair->ids[THEIRS])) &&
	             !model_is(theirs, pair->ids[THEIRS], model_class(ours, pair->ids[OURS]));
	bool name = !pair_has_one_name(unifier, pair), place = !pair_has_one_frame(unifier, pair),
	     size = false;

	if (model_is(ours, pair->ids[OURS], IfcTypeObject))
		return class || name;
	if (!class && !name && !place)
		return false;
	struct box a = box_on(unifier, OURS, pair), b = box_on(unifier, THEIRS, pair);

	if (!box_is_empty(a) && !box_is_empty(b)) {
		if (unifier->options.evidence & EVIDENCE_CONTENT &&
		    !box_overlaps(box_grow(a, FAR_APART), b) && !are_on_one_alignment(unifier, pair))
			return true;
		place = !box_overlaps(a, b);
		size = vec_distance(box_size(a), box_size(b)) > 10 * unifier->plan->tolerance;
	}
	return (class || place) && class + name + place + size >= 2;
}

static struct digest title_on(const struct unifier *unifier, enum side side, step_id id)
{
	return digest_chain(digest_of_number(model_class(model_on(unifier, side), id)),
	                    digest_of_text(text_of(unifier_name(unifier, side, id))));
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
	return *unifier_name(unifier, side, id) && table_get(names, title_on(unifier, side, id)) == id;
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

	if (!model_is(model_on(unifier, OURS), pair->ids[OURS], IfcElement) ||
	    !pair_has_one_name(unifier, pair))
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

	if (pair_has_one_frame(unifier, pair) &&
	    digest_equal(view_own_content(unifier->scratch, views[OURS], pair->nodes[OURS]),
	                 view_own_content(unifier->scratch, views[THEIRS], pair->nodes[THEIRS])))
		return true;
	if (has_shape)
		return unify_same_body(unifier->scratch, unifier->plan->geometries, pair->ids,
		                       unifier->plan->tolerance) ||
		       same_but_for_joints(unifier, pair);
	return pair_has_one_frame(unifier, pair) && pair_has_one_name(unifier, pair) &&
	       *unifier_name(unifier, OURS, pair->ids[OURS]);
}

static bool is_placed(const struct unifier *unifier, const struct pair *pair)
{
	const struct plan *plan = unifier->plan;
	struct transform frame;

	for (enum side side = OURS; side < SIDES; side++)
		if (!geometry_placement(&frame, plan->geometries[side],
		                        view_placement(plan->views[side], pair->nodes[side])))
			return false;
	return true;
}

static bool accepts(struct unifier *unifier, const struct pair *pair, enum rung rung)
{
	bool is_guess = rung == RUNG_CONTEXT || rung == RUNG_SIMILARITY;

	if (node_on(unifier, OURS, pair->nodes[OURS])->kind != NODE_OBJECT ||
	    model_is(model_on(unifier, OURS), pair->ids[OURS], IfcProject) ||
	    (rung == RUNG_GUID && !unifier->options.doubts_guids))
		return true;
	if (pair_is_structure(unifier, pair))
		return structure_fits(unifier, pair) && (!is_guess || pair_has_one_name(unifier, pair));
	if (rung == RUNG_GUID)
		return !plainly_different(unifier, pair);
	/* Equal content includes the placement on the parent, and that may stand elsewhere. */
	if (rung == RUNG_CONTENT || (rung == RUNG_GEOMETRY && !is_placed(unifier, pair)))
		return pair_has_one_place(unifier, pair);
	return !is_guess || same_thing(unifier, pair);
}

/* Adds the proposals for the nodes that are still free. Returns whether it turned down an equal GlobalId or
 * content. */
static bool take_proposals(struct unifier *unifier, unsigned rungs)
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
		if (proposed->partners[OLD][ours] == NONE)
			continue;
		struct pair pair = pair_of(unifier, ours, proposed->partners[OLD][ours]);
		enum rung rung = proposed->rungs[ours];

		pair_accept(unifier, &pair, rung);
		if (accepts(unifier, &pair, rung))
			continue;
		doubted |= rung == RUNG_GUID || rung == RUNG_CONTENT;
		match_unpair(unifier->match, ours);
	}
	return doubted;
}

struct match *unify_nodes(const struct plan *plan, struct unify_options options)
{
	unsigned by_guid = options.evidence & EVIDENCE_GUID ? 1 << RUNG_GUID : 0;
	unsigned by_content =
	        options.evidence & EVIDENCE_CONTENT
	                ? 1 << RUNG_CONTENT | 1 << RUNG_CONTEXT | 1 << RUNG_GEOMETRY | 1 << RUNG_SIMILARITY
	                : 0;
	struct unifier unifier = { plan, options, .scratch = arena_new(plan->arena) };

	/* A proposal that was turned down may have stood in the way of a better one, as a party wall's does.
	 */
	if (take_proposals(&unifier, by_guid | by_content) && by_content &&
	    take_proposals(&unifier, by_content))
		take_proposals(&unifier, 1 << RUNG_GEOMETRY);
	unify_structure(&unifier);
	arena_free(unifier.scratch);
	return unifier.match;
}
