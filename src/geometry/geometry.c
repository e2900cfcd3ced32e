/* Gathers the parts of a shape through representations, maps and sets, and cuts the openings from a body. */
#include "geometry/boolean.h"
#include "geometry/box_index.h"
#include "geometry/context.h"

/*
 * The bounds for one shape. A mesh counts each time that it is used, so the cache never changes an outcome.
 */
#define MOST_WORK (4 * (size_t)MESHER_MOST_WORK)
#define WORK_PER_MEMBER 400
#define MOST_NESTING 32

struct assembly {
	struct geometry *geometry;
	struct arena *arena;
	struct shape *shape;
	double chord;
	size_t work;
};

/* Where the walk is. */
struct place {
	struct transform transform;
	const struct shape_mapping *mapping;
	step_id parent; /* takes the blame for a missing member */
	int depth;
	bool shared;
};

struct geometry *geometry_new(struct arena *arena, const struct model *model)
{
	struct arena *own = arena_new(arena);
	struct geometry *geometry = ARENA_NEW(own, struct geometry);

	geometry->model = model;
	geometry->arena = own;
	geometry->placement_slots.arena = geometry->grids.arena = own;
	geometry->verdicts.arena = geometry->cache.arena = own;
	geometry->shared.slots.arena = own;
	geometry->recent.slots.arena = arena_new(own);
	geometry->cache.point_slots.arena = geometry->cache.alignment_slots.arena = own;
	geometry->scratch = arena_new(own);
	return geometry;
}

static void add_gap(struct assembly *assembly, step_id id, enum shape_gap_cause cause)
{
	ARRAY_PUSH(assembly->arena, assembly->shape->gaps, (struct shape_gap){ id, cause });
}

/* False once the bound is passed, which leaves one gap. */
static bool spend(struct assembly *assembly, step_id id, size_t work)
{
	if (assembly->work > MOST_WORK)
		return false;
	assembly->work += work;
	if (assembly->work > MOST_WORK)
		add_gap(assembly, id, SHAPE_TOO_COMPLEX);
	return assembly->work <= MOST_WORK;
}

static void add_item(struct assembly *assembly, step_id id, const struct place *place)
{
	/* In powers of two, so that copies at similar scales share a mesh. */
	double chord = assembly->chord / exp2(ceil(log2(transform_stretch(&place->transform)) - 0.01));
	struct meshed meshed = place->shared
	                               ? geometry_shared_mesh(assembly->geometry, id, chord)
	                               : geometry_own_mesh(assembly->arena, assembly->geometry, id, chord);

	if (!spend(assembly, id, meshed.work))
		return;
	if (meshed.has_gap)
		add_gap(assembly, meshed.gap.instance, meshed.gap.cause);
	if (meshed.mesh && meshed.mesh->vertices.count)
		shape_add_part(assembly->arena, assembly->shape,
		               (struct shape_part){ meshed.mesh, place->transform, id, place->mapping,
		                                    place->shared });
}

/* Moves the place into the frame of a mapped item or a map. */
static bool enter_mapping(struct assembly *assembly, step_id id, struct place *place)
{
	struct mesher mesher = geometry_mesher(assembly->geometry, id, assembly->chord);
	struct transform step;
	double stretch;

	if (mesher_is(&mesher, id, IfcMappedItem)) {
		struct shape_mapping *mapping = ARENA_NEW(assembly->arena, struct shape_mapping);

		*mapping = (struct shape_mapping){ id, place->mapping };
		place->mapping = mapping;
		step = mesher_operator(&mesher, mesher_ref(&mesher, id, Attr_MappingTarget));
	} else {
		step = mesher_axes(&mesher, mesher_optional(&mesher, id, Attr_MappingOrigin));
	}
	place->transform = transform_compose(&place->transform, &step);
	place->shared = true;
	stretch = transform_stretch(&place->transform);
	if (!mesher_require(&mesher, id, stretch > 1e-12 && stretch < 1e12))
		add_gap(assembly, mesher.gap.instance, mesher.gap.cause);
	return !mesher.failed;
}

/* Whether it holds other things, and which. */
static bool members_of(struct step_ids *out, const struct model *model, step_id id)
{
	static const struct {
		enum ifc_class class;
		enum ifc_attribute members;
	} containers[] = {
		{ IfcRepresentation, Attr_Items },
		{ IfcMappedItem, Attr_MappingSource },
		{ IfcRepresentationMap, Attr_MappedRepresentation },
		{ IfcGeometricSet, Attr_Elements },
		{ IfcConnectionSurfaceGeometry, Attr_SurfaceOnRelatingElement },
		{ IfcConnectionCurveGeometry, Attr_CurveOnRelatingElement },
		{ IfcConnectionVolumeGeometry, Attr_VolumeOnRelatingElement },
		{ IfcConnectionPointGeometry, Attr_PointOnRelatingElement },
	};

	for (size_t i = 0; i < COUNT_OF(containers); i++) {
		if (model_is(model, id, containers[i].class)) {
			*out = model_refs(model, id, containers[i].members);
			return true;
		}
	}
	return false;
}

static void gather(struct assembly *assembly, step_id id, struct place place)
{
	const struct model *model = assembly->geometry->model;
	struct step_ids members;

	if (id == NONE || place.depth++ > MOST_NESTING) {
		add_gap(assembly, place.parent, SHAPE_INVALID);
		return;
	}
	place.shared |= model->uses[id] > 1;
	place.parent = id;
	if (!members_of(&members, model, id)) {
		add_item(assembly, id, &place);
		return;
	}
	if ((model_is(model, id, IfcMappedItem) || model_is(model, id, IfcRepresentationMap)) &&
	    !enter_mapping(assembly, id, &place))
		return;
	/* One side's geometry does not tell the whole of a connection that has more. */
	if (model_is(model, id, IfcConnectionGeometry) &&
	    (step_refs(model->file, id).count > 1 || model_is(model, id, IfcConnectionPointEccentricity)))
		add_gap(assembly, id, SHAPE_UNSUPPORTED);
	if (!members.count && !model_is(model, id, IfcRepresentation))
		add_gap(assembly, id, SHAPE_INVALID);
	for (size_t i = 0; i < members.count && spend(assembly, id, WORK_PER_MEMBER); i++)
		gather(assembly, members.items[i], place);
}

static struct text label_of(struct geometry *geometry, step_id id, enum ifc_attribute attribute)
{
	const char *label = model_string(geometry->scratch, geometry->model, id, attribute);

	return text_of(label ? label : "");
}

/* 0 for a representation that is no body; more for a better one. */
static int rank_as_body(struct geometry *geometry, step_id id)
{
	static const char *const solid_types[] = {
		"Brep", "AdvancedBrep", "SweptSolid",   "AdvancedSweptSolid", "Clipping",
		"CSG",  "SolidModel",   "SurfaceModel", "Tessellation",       "MappedRepresentation"
	};
	struct text identifier = label_of(geometry, id, Attr_RepresentationIdentifier);
	step_id context = model_ref(geometry->model, id, Attr_ContextOfItems);

	if (text_is(identifier, "Body"))
		return text_is(label_of(geometry, context, Attr_ContextType), "Plan") ? 2 : 4;
	if (text_is(identifier, "Facetation") || text_is(identifier, "Body-FallBack"))
		return 3;
	for (size_t i = 0; i < COUNT_OF(solid_types) && identifier.length == 0; i++)
		if (text_is(label_of(geometry, id, Attr_RepresentationType), solid_types[i]))
			return 1;
	return 0;
}

step_id geometry_body_representation(struct geometry *geometry, step_id product)
{
	const struct model *model = geometry->model;
	struct step_ids all =
	        model_refs(model, model_ref(model, product, Attr_Representation), Attr_Representations);
	step_id body = NONE;
	int best = 0;

	arena_clear(geometry->scratch);
	ARRAY_EACH (id, all) {
		int rank = rank_as_body(geometry, *id);

		if (rank > best) {
			best = rank;
			body = *id;
		}
	}
	return body;
}

static void gather_body(struct assembly *assembly, step_id product, const struct transform *outer)
{
	struct geometry *geometry = assembly->geometry;
	step_id body = geometry_body_representation(geometry, product);
	step_id placement = model_ref(geometry->model, product, Attr_ObjectPlacement);
	step_id definition = model_ref(geometry->model, product, Attr_Representation);
	struct place place = { .parent = product };

	if (body == NONE)
		return;
	if (!geometry_placement(&place.transform, geometry, placement)) {
		add_gap(assembly, placement, SHAPE_INVALID);
		assembly->shape->unplaced = true;
		return;
	}
	place.transform = transform_compose(outer, &place.transform);
	place.shared = geometry->model->uses[definition] > 1;
	gather(assembly, body, place);
}

/* An element's openings go through its parts too, such as the layers of a wall. */
static void gather_openings(struct assembly *assembly, step_id element, const struct transform *outer)
{
	const struct model *model = assembly->geometry->model;

	for (int depth = 0; depth < MOST_NESTING && model_is(model, element, IfcElement); depth++) {
		struct step_ids relationships = model_relationships_from(model, element);

		for (size_t i = 0; i < relationships.count && spend(assembly, element, 1); i++)
			if (model_is(model, relationships.items[i], IfcRelVoidsElement))
				gather_body(
				        assembly,
				        model_ref(model, relationships.items[i], Attr_RelatedOpeningElement),
				        outer);
		element = model_relating_by(model, element, IfcRelAggregates);
	}
}

/*
 * Cuts in the frame of the part's own mesh, where the numbers are small. `near` lists the openings' parts to
 * use.
 */
static struct shape_part cut_part(struct assembly *assembly, struct shape_part part,
                                  const struct shape *openings, const uint32_t *near, size_t count)
{
	struct mesher mesher = geometry_mesher(assembly->geometry, part.item, assembly->chord);
	struct mesh *operands = ARENA_ARRAY(mesher.arena, struct mesh, count + 1), cut;
	struct transform inward = transform_invert(&part.transform);
	const struct mesh *mesh;

	mesh_append(&mesher, &operands[0], part.mesh, &TRANSFORM_IDENTITY);
	mesher.chord_error = part.mesh->chord_error;
	for (size_t i = 0; i < count && !mesher.failed; i++) {
		const struct shape_part *opening = &openings->parts.items[near[i]];
		struct transform transform = transform_compose(&inward, &opening->transform);

		mesh_append(&mesher, &operands[i + 1], opening->mesh, &transform);
		mesher.chord_error = greater(mesher.chord_error,
		                             opening->mesh->chord_error * transform_stretch(&transform));
	}
	cut = boolean_apply(&mesher, BOOLEAN_DIFFERENCE, operands, count + 1);
	mesh = mesh_finish(assembly->arena, &mesher, &cut);
	spend(assembly, part.item, mesher.work);
	if (mesh) {
		part.mesh = mesh;
		part.shared = false;
	} else {
		add_gap(assembly, mesher.gap.instance, mesher.gap.cause);
	}
	return part;
}

static struct box box_of_part(const struct shape_part *part)
{
	return part->mesh->triangles.count ? box_transformed(part->mesh->box, &part->transform) : BOX_EMPTY;
}

/* The host's openings, in the frame that the recipe's shape is in. */
static struct shape openings_of(struct assembly *assembly, const struct shape_recipe *recipe)
{
	struct geometry_host host = recipe->host;
	struct shape openings = { .box = BOX_EMPTY };
	struct assembly own = { host.geometry, assembly->arena, &openings, assembly->chord, assembly->work };
	struct transform outer = recipe->transform, frame;

	if (!recipe->is_product) {
		if (!geometry_placement(&frame, host.geometry,
		                        model_ref(host.geometry->model, host.product, Attr_ObjectPlacement)))
			return openings;
		frame = transform_invert(&frame);
		outer = transform_compose(&outer, &frame);
	}
	gather_openings(&own, host.product, &outer);
	assembly->work = own.work;
	return openings;
}

static void cut_openings(struct assembly *assembly, const struct shape_recipe *recipe)
{
	struct shape *shape = assembly->shape, whole, openings = openings_of(assembly, recipe);
	struct box_index *index;
	struct box *boxes;
	uint32_t *near;

	ARRAY_EACH (gap, openings.gaps)
		add_gap(assembly, recipe->host.geometry == recipe->geometry ? gap->instance : recipe->id,
		        gap->cause);
	if (!openings.parts.count)
		return;
	boxes = ARENA_ARRAY(assembly->arena, struct box, openings.parts.count);
	near = ARENA_ARRAY(assembly->arena, uint32_t, openings.parts.count);
	for (size_t i = 0; i < openings.parts.count; i++)
		boxes[i] = box_of_part(&openings.parts.items[i]);
	index = box_index_new(assembly->arena, boxes, openings.parts.count);
	whole = *shape;
	*shape = (struct shape){ .gaps = whole.gaps, .box = BOX_EMPTY, .recipe = whole.recipe };
	ARRAY_EACH (uncut, whole.parts) {
		size_t most = assembly->work <= MOST_WORK ? openings.parts.count : 0;
		size_t count = box_index_overlapping(near, most, index, box_of_part(uncut));
		struct shape_part part = count ? cut_part(assembly, *uncut, &openings, near, count) : *uncut;

		if (part.mesh->vertices.count)
			shape_add_part(assembly->arena, shape, part);
	}
}

const struct shape *geometry_follow(struct arena *arena, const struct shape_recipe *recipe, double chord)
{
	struct shape_recipe *kept = ARENA_NEW(arena, struct shape_recipe);
	struct assembly assembly = { recipe->geometry, arena, ARENA_NEW(arena, struct shape), chord, 0 };

	*kept = *recipe;
	*assembly.shape = (struct shape){ .box = BOX_EMPTY, .recipe = kept };
	if (recipe->is_product)
		gather_body(&assembly, recipe->id, &recipe->transform);
	else if (recipe->id != NONE)
		gather(&assembly, recipe->id, (struct place){ .transform = recipe->transform });
	if (recipe->host.geometry && assembly.shape->parts.count)
		cut_openings(&assembly, recipe);
	return assembly.shape;
}

const struct shape *geometry_shape(struct arena *arena, struct geometry *geometry, step_id id)
{
	return geometry_shape_cut(arena, geometry, id, (struct geometry_host){ 0 });
}

const struct shape *geometry_shape_cut(struct arena *arena, struct geometry *geometry, step_id id,
                                       struct geometry_host host)
{
	struct shape_recipe recipe = { geometry, id, false, host, TRANSFORM_IDENTITY };

	return geometry_follow(arena, &recipe, GEOMETRY_CHORD_ERROR);
}

struct shape geometry_openings(struct arena *arena, struct geometry_host host)
{
	struct assembly assembly = { .arena = arena, .chord = GEOMETRY_CHORD_ERROR };

	return openings_of(&assembly,
	                   &(struct shape_recipe){ .host = host, .transform = TRANSFORM_IDENTITY });
}

const struct shape *geometry_body(struct arena *arena, struct geometry *geometry, step_id product,
                                  enum geometry_openings openings)
{
	struct geometry_host host = { openings == GEOMETRY_CUT ? geometry : NULL, product };
	struct shape_recipe recipe = { geometry, product, true, host, TRANSFORM_IDENTITY };

	return geometry_follow(arena, &recipe, GEOMETRY_CHORD_ERROR);
}
