/* An object's traits. */
#include "match/objects.h"
#include "model/families.h"

/* Where IfcRoot has its name, also in a class that the schema does not know. */
#define NAME_POSITION 2
/* How many instances of a placement and a shape are searched for stations. */
#define MOST_STATION_VISITS 128

static uint64_t hash_of(struct digest digest)
{
	return digest.low | 1;
}

static uint64_t hash_of_numbers(uint64_t a, uint64_t b, uint64_t c)
{
	return hash_of(digest_chain((struct digest){ a, b }, (struct digest){ c, 0 }));
}

static uint64_t hash_of_string(const struct step_value *values, int position)
{
	if (position < 0 || (uint32_t)position >= values->count)
		return 0;

	const struct step_value *value = &values->items[position];

	return value->kind == STEP_STRING && value->source.length > 2 ? hash_of(step_scalar_digest(value))
	                                                              : 0;
}

static void read_words(struct fingerprint *fingerprint, struct arena *scratch, const struct model *model,
                       step_id id)
{
	struct step_value values = step_decode(scratch, model->file, id);
	uint64_t description = hash_of_string(&values, model_position(model, id, Attr_Description));
	uint64_t type = hash_of_string(&values, model_position(model, id, Attr_ObjectType));
	uint64_t long_name = hash_of_string(&values, model_position(model, id, Attr_LongName));

	fingerprint->traits[TRAIT_GUID] = hash_of_string(&values, 0);
	fingerprint->traits[TRAIT_NAME] = hash_of_string(&values, NAME_POSITION);
	fingerprint->traits[TRAIT_TAG] = hash_of_string(&values, model_position(model, id, Attr_Tag));
	if (description || type || long_name)
		fingerprint->traits[TRAIT_WORDS] = hash_of_numbers(description, type, long_name);
}

static uint64_t sum_of(const struct view *view, struct step_ids ids)
{
	uint64_t sum = 0;

	ARRAY_EACH (id, ids)
		sum += digests_get(view->digests, *id).low;
	return sum;
}

/* An alignment segment has no shape and no place, only these. */
static uint64_t hash_of_parameters(const struct view *view, step_id id)
{
	const struct model *model = view->model;
	struct step_ids refs = step_refs(model->file, id);
	uint64_t sum = 0;

	ARRAY_EACH (ref, refs)
		if (*ref != NONE && model_role(model, *ref) == ROLE_VALUE &&
		    !model_is(model, *ref, IfcObjectPlacement) &&
		    !model_is(model, *ref, IfcProductRepresentation))
			sum += digests_get(view->digests, *ref).low;
	return sum;
}

static void read_content(struct fingerprint *fingerprint, struct arena *scratch, const struct view *view,
                         uint32_t node)
{
	const struct model *model = view->model;
	step_id id = view->nodes.items[node].instance;
	struct step_ids attachments = model_attachments(model, id);

	fingerprint->traits[TRAIT_CONTENT] = hash_of(view_own_content(scratch, view, node));
	fingerprint->traits[TRAIT_SHAPE] = sum_of(view, model_refs(model, id, Attr_Representation)) +
	                                   sum_of(view, model_refs(model, id, Attr_RepresentationMaps));
	fingerprint->traits[TRAIT_DATA] = sum_of(view, model_refs(model, id, Attr_HasPropertySets));
	fingerprint->traits[TRAIT_PARAMETERS] = hash_of_parameters(view, id);
	ARRAY_EACH (attachment, attachments) {
		step_id relating = model_relating(model, *attachment);

		if (model_role(model, relating) != ROLE_OBJECT)
			fingerprint->traits[TRAIT_DATA] += digests_get(view->digests, relating).low;
	}
}

static uint64_t hash_of_frame(struct objects *objects, const struct transform *frame)
{
	return hash_of_numbers(point_number(&objects->points, frame->origin),
	                       point_number(&objects->directions, frame->x),
	                       point_number(&objects->directions, frame->z));
}

static step_id placement_of(const struct view *view, uint32_t node)
{
	return node == NONE ? NONE : view_placement(view, node);
}

/* A placement that cannot be evaluated counts as it is written. */
static uint64_t hash_of_written(const struct view *view, step_id placement)
{
	return hash_of_numbers(sum_of(view, model_refs(view->model, placement, Attr_RelativePlacement)),
	                       sum_of(view, model_refs(view->model, placement, Attr_PlacementLocation)),
	                       sum_of(view, model_refs(view->model, placement, Attr_Distance)));
}

static void read_place(struct fingerprint *fingerprint, struct objects *objects, int side, uint32_t node)
{
	const struct view *view = objects->matcher->views[side];
	step_id placement = placement_of(view, node);
	struct transform world, base;

	if (placement == NONE)
		return;
	fingerprint->is_placed = geometry_placement(&world, objects->geometries[side], placement) &&
	                         point_number(&objects->points, world.origin) != NONE;
	if (!fingerprint->is_placed) {
		fingerprint->traits[TRAIT_WORLD] = fingerprint->traits[TRAIT_LOCAL] =
		        hash_of_written(view, placement);
		return;
	}
	geometry_placement(&base, objects->geometries[side], placement_of(view, fingerprint->placed_on));
	base = transform_invert(&base);
	base = transform_compose(&base, &world);
	fingerprint->traits[TRAIT_WORLD] = hash_of_frame(objects, &world);
	fingerprint->traits[TRAIT_LOCAL] = hash_of_frame(objects, &base);
	fingerprint->box = (struct box){ world.origin, world.origin };
}

static void read_elevation(struct fingerprint *fingerprint, struct objects *objects, int side, step_id id)
{
	const struct model *model = objects->matcher->models[side];
	double height = fingerprint->is_placed
	                        ? fingerprint->box.min.z
	                        : model_number(objects->matcher->scratch, model, id, Attr_Elevation, NAN) *
	                                  model->units.length;

	if (isfinite(height))
		fingerprint->traits[TRAIT_ELEVATION] =
		        hash_of_numbers(point_number(&objects->points, VEC(0, 0, height)), 0, 0);
}

/* Stays clear of the curves, so that a corrected alignment leaves the stations on it as they were. */
static uint64_t hash_of_stations(const struct view *view, uint32_t node)
{
	const struct model *model = view->model;
	step_id queue[MOST_STATION_VISITS] = {
		model_ref(model, view_placement(view, node), Attr_RelativePlacement),
		model_ref(model, view->nodes.items[node].instance, Attr_Representation)
	};
	size_t count = 2;
	uint64_t sum = 0;

	for (size_t i = 0; i < count; i++) {
		if (queue[i] == NONE || model_is(model, queue[i], IfcCurve) ||
		    model_is(model, queue[i], IfcProfileDef))
			continue;

		struct step_ids refs = step_refs(model->file, queue[i]);

		if (model_is(model, queue[i], IfcPointByDistanceExpression))
			sum += model->file->literals[queue[i]].low;
		for (size_t j = 0; j < refs.count && count < COUNT_OF(queue); j++)
			queue[count++] = refs.items[j];
	}
	return sum;
}

struct fingerprint *objects_fingerprint(struct objects *objects, int side, uint32_t node)
{
	if (objects->fingerprints[side][node])
		return objects->fingerprints[side][node];

	const struct view *view = objects->matcher->views[side];
	struct arena *scratch = objects->matcher->scratch;
	struct fingerprint *fingerprint = ARENA_NEW(objects->matcher->arena, struct fingerprint);
	step_id id = view->nodes.items[node].instance;

	fingerprint->parent = view_parent(view, node);
	fingerprint->placed_on = view_placed_on(view, node);
	fingerprint->type = view_relating_by(view, node, IfcRelDefinesByType);
	if (fingerprint->parent != NONE && view->nodes.items[fingerprint->parent].kind != NODE_OBJECT)
		fingerprint->parent = NONE;
	fingerprint->box = fingerprint->own_box = BOX_EMPTY;
	fingerprint->traits[TRAIT_KIND] =
	        (uint64_t)(objects_kind(objects, side, node) - objects->kinds.items) + 1;
	arena_clear(scratch);
	read_words(fingerprint, scratch, view->model, id);
	read_content(fingerprint, scratch, view, node);
	read_place(fingerprint, objects, side, node);
	if (model_is(view->model, id, IfcBuildingStorey))
		read_elevation(fingerprint, objects, side, id);
	if (schema_has(view->model->family, IfcPointByDistanceExpression))
		fingerprint->traits[TRAIT_STATIONS] = hash_of_stations(view, node);
	objects->fingerprints[side][node] = fingerprint;
	return fingerprint;
}

static struct digest census_key(const struct fingerprint *fingerprint, enum trait trait)
{
	return table_key(fingerprint->traits[trait] +
	                 table_key(fingerprint->traits[TRAIT_KIND] * TRAITS + trait).low);
}

uint32_t objects_count(struct objects *objects, int side, uint32_t node, enum trait trait, int counted_side)
{
	struct table *census = &objects->census[counted_side];

	/* A trait is counted when first asked for, and its own number marks that. */
	if (table_get(census, digest_of_number(trait)) == NONE) {
		table_set(census, digest_of_number(trait), 0);
		ARRAY_EACH (peer, objects->peers[counted_side]) {
			struct digest key =
			        census_key(objects_fingerprint(objects, counted_side, *peer), trait);

			table_set(census, key, table_intern(census, key, 0) + 1);
		}
	}

	uint32_t count = table_get(census, census_key(objects_fingerprint(objects, side, node), trait));

	return count == NONE ? 0 : count;
}

bool objects_is_unique(struct objects *objects, int side, uint32_t node, enum trait trait)
{
	return objects_fingerprint(objects, side, node)->traits[trait] &&
	       objects_count(objects, side, node, trait, side) == 1;
}

static void add_neighbours(neighbour_list *list, struct arena *arena, const struct matcher *matcher, int side,
                           step_id relationship, struct step_ids ends, bool are_dependent)
{
	const struct model *model = matcher->models[side];
	uint32_t class = model_class(model, relationship);

	if (model->family != matcher->models[!side]->family)
		class = families_common_class(model, relationship, matcher->models[!side]->family);
	ARRAY_EACH (end, ends)
		if (model_role(model, *end) == ROLE_OBJECT)
			ARRAY_PUSH(arena, *list,
			           (struct neighbour){ view_node_of(matcher->views[side], *end), class,
			                               are_dependent });
}

neighbour_list objects_neighbours(struct arena *arena, const struct objects *objects, int side, uint32_t node)
{
	const struct matcher *matcher = objects->matcher;
	const struct model *model = matcher->models[side];
	step_id id = matcher_instance(matcher, side, node);
	struct step_ids incoming = model_attachments(model, id),
	                outgoing = model_relationships_from(model, id);
	neighbour_list list = { 0 };

	ARRAY_EACH (relationship, incoming) {
		step_id relating = model_relating(model, *relationship);

		if (model_role(model, relating) == ROLE_OBJECT && relating != id)
			add_neighbours(&list, arena, matcher, side, *relationship,
			               (struct step_ids){ &relating, 1 }, false);
	}
	ARRAY_EACH (relationship, outgoing)
		add_neighbours(&list, arena, matcher, side, *relationship,
		               model_related(model, *relationship), true);
	return list;
}

struct digest neighbour_digest(const struct neighbour *neighbour, struct digest who)
{
	return digest_chain((struct digest){ neighbour->relationship, neighbour->is_dependent }, who);
}

static struct digest describe(struct objects *objects, int side, uint32_t node)
{
	if (!matcher_is_free(objects->matcher, side, node))
		return matcher_identity(objects->matcher, side, node);

	const uint64_t *traits = objects_fingerprint(objects, side, node)->traits;

	return digest_chain((struct digest){ traits[TRAIT_KIND], traits[TRAIT_NAME] },
	                    (struct digest){ traits[TRAIT_TAG], traits[TRAIT_WORLD] });
}

static uint64_t hash_of_neighbours(struct objects *objects, int side, uint32_t node)
{
	struct arena *arena = objects->neighbours;

	arena_clear(arena);

	neighbour_list neighbours = objects_neighbours(arena, objects, side, node);
	struct digest *digests = ARENA_ARRAY(arena, struct digest, neighbours.count);

	for (size_t i = 0; i < neighbours.count; i++)
		digests[i] = neighbour_digest(&neighbours.items[i],
		                              describe(objects, side, neighbours.items[i].node));
	return digest_of_set(digests, neighbours.count).low;
}

static bool identify(uint64_t *out, const struct objects *objects, int side, uint32_t node)
{
	*out = node == NONE ? 0 : hash_of(matcher_identity(objects->matcher, side, node));
	return node == NONE || !matcher_is_free(objects->matcher, side, node);
}

static uint32_t filling_of(const struct view *view, uint32_t node)
{
	struct step_ids outgoing = model_relationships_from(view->model, view->nodes.items[node].instance);

	if (outgoing.count != 1 || !model_is(view->model, *outgoing.items, IfcRelFillsElement))
		return NONE;

	struct step_ids fillings = model_related(view->model, *outgoing.items);

	return fillings.count == 1 ? view_node_of(view, *fillings.items) : NONE;
}

static void read_list(struct list_place *places, const struct view *view, step_id relationship)
{
	const struct model *model = view->model;
	const struct schema_attribute *attribute =
	        model_attribute(model, relationship, model_subject_position(model, relationship));
	struct step_ids members = model_related(model, relationship);
	uint32_t before = NONE;

	for (uint32_t i = 0; attribute && attribute->aggregate == SCHEMA_LIST && i < members.count; i++) {
		uint32_t node = members.items[i] == NONE ? NONE : view_node_of(view, members.items[i]);

		if (node != NONE && places[node].number == 0)
			places[node] = (struct list_place){ i + 1, before };
		before = node;
	}
}

struct list_place objects_list_place(struct objects *objects, int side, uint32_t node)
{
	const struct view *view = objects->matcher->views[side];

	if (!objects->list_places[side]) {
		objects->list_places[side] =
		        ARENA_ARRAY(objects->matcher->arena, struct list_place, view->nodes.count);
		for (size_t i = 0; i < view->model->relationship_count; i++)
			read_list(objects->list_places[side], view, view->model->relationships[i]);
	}
	return objects->list_places[side][node];
}

bool objects_trait(uint64_t *out, struct objects *objects, int side, uint32_t node, enum trait trait)
{
	const struct fingerprint *fingerprint = objects_fingerprint(objects, side, node);

	switch (trait) {
	case TRAIT_PARENT:
		return identify(out, objects, side, fingerprint->parent);
	case TRAIT_BASE:
		return identify(out, objects, side, fingerprint->placed_on);
	case TRAIT_FILLING:
		return identify(out, objects, side, filling_of(objects->matcher->views[side], node));
	case TRAIT_PREDECESSOR:
		return identify(out, objects, side, objects_list_place(objects, side, node).predecessor);
	case TRAIT_NEIGHBOURS:
		*out = hash_of_neighbours(objects, side, node);
		return true;
	default:
		*out = fingerprint->traits[trait];
		return true;
	}
}
