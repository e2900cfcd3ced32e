/* The faults that are looked for in chosen instances, and the words for all faults. */
#include "model/faults.h"

enum mark {
	MARK_EXAMINED = 1,
	MARK_WATCHED = 2, /* its users count */
};

/* One reference to a watched instance. */
struct use {
	step_id target, source;
	uint8_t position;
};

struct uses {
	const struct use *items;
	size_t count;
};

struct search {
	const struct model *model;
	struct arena *arena;
	struct arena *scratch; /* cleared for each instance */
	uint8_t *marks;        /* by instance */
	fault_list faults;
};

static void add_fault(struct search *search, enum fault_kind kind, enum ifc_attribute attribute, step_id id)
{
	ARRAY_PUSH(search->arena, search->faults, (struct fault){ kind, attribute, id });
}

static bool seen_before(struct table *seen, struct digest key)
{
	uint32_t next = (uint32_t)seen->count;

	return table_intern(seen, key, next) != next;
}

static struct digest word_digest(const struct search *search, step_id id, enum ifc_attribute attribute)
{
	struct step_value value = model_get(search->scratch, search->model, id, attribute);

	if (value.kind != STEP_STRING && value.kind != STEP_ENUM)
		return (struct digest){ 0, 0 };
	return step_scalar_digest(&value);
}

static void check_members(struct search *search, step_id id, int position, enum ifc_attribute attribute)
{
	struct step_ids members = step_refs_at(search->model->file, id, position);
	struct table seen = { .arena = search->scratch };

	ARRAY_EACH (member, members)
		if (*member != NONE && seen_before(&seen, table_key(*member)))
			add_fault(search, FAULT_REPEATED_MEMBER, attribute, id);
}

static void check_attributes(struct search *search, step_id id)
{
	const struct model *model = search->model;
	struct schema_attributes attributes = schema_attributes(model->family, model_class(model, id));
	struct step_value values = step_decode(search->scratch, model->file, id);

	for (size_t i = 0; i < attributes.count && i < values.count; i++) {
		const struct schema_attribute *attribute = &attributes.items[i];
		const struct step_value *value = &values.items[i];

		if (value->kind == STEP_UNSET && !attribute->optional)
			add_fault(search, FAULT_REQUIRED_UNSET, attribute->name, id);
		if (value->kind == STEP_LIST && value->count < attribute->lower)
			add_fault(search, FAULT_TOO_FEW_MEMBERS, attribute->name, id);
		if (value->kind == STEP_LIST && attribute->aggregate == SCHEMA_SET)
			check_members(search, id, (int)i, attribute->name);
	}
}

static void check_representations(struct search *search, step_id shape)
{
	struct step_ids representations = model_refs(search->model, shape, Attr_Representations);
	struct table seen = { .arena = search->scratch };

	ARRAY_EACH (representation, representations) {
		step_id context = model_ref(search->model, *representation, Attr_ContextOfItems);
		struct digest slot = word_digest(search, *representation, Attr_RepresentationIdentifier);

		slot = digest_chain(slot, word_digest(search, context, Attr_ContextType));
		slot = digest_chain(slot, word_digest(search, context, Attr_TargetView));
		if (*representation != NONE && seen_before(&seen, slot))
			add_fault(search, FAULT_REPEATED_REPRESENTATION, Attr_Representations, shape);
	}
}

static void check_names(struct search *search, struct table *seen, struct step_ids named,
                        enum ifc_attribute attribute, step_id owner)
{
	ARRAY_EACH (id, named)
		if (*id != NONE && seen_before(seen, word_digest(search, *id, Attr_Name)))
			add_fault(search, FAULT_REPEATED_NAME, attribute, owner);
}

static void check_content(struct search *search, step_id id)
{
	const struct model *model = search->model;
	struct table seen = { .arena = search->scratch };

	check_attributes(search, id);
	if (model_is(model, id, IfcProject) && id != model->project)
		add_fault(search, FAULT_SECOND_PROJECT, IFC_NO_ATTRIBUTE, id);
	if (model_is(model, id, IfcProductDefinitionShape))
		check_representations(search, id);
	if (model_is(model, id, IfcPropertySet))
		check_names(search, &seen, model_refs(model, id, Attr_HasProperties), Attr_HasProperties, id);
}

static void check_relationships(struct search *search, step_id object)
{
	const struct model *model = search->model;
	struct step_ids relationships = model_attachments(model, object);
	struct table seen = { .arena = search->scratch };
	size_t materials = 0;

	check_names(search, &seen, model_refs(model, object, Attr_HasPropertySets), Attr_HasPropertySets,
	            object);
	ARRAY_EACH (relationship, relationships) {
		if (model_is(model, *relationship, IfcRelDefinesByProperties))
			check_names(search, &seen,
			            model_refs(model, *relationship, Attr_RelatingPropertyDefinition),
			            Attr_HasPropertySets, object);
		materials += model_is(model, *relationship, IfcRelAssociatesMaterial);
	}
	if (materials > 1)
		add_fault(search, FAULT_SECOND_MATERIAL, IFC_NO_ATTRIBUTE, object);
}

static void check_bounds(struct search *search, step_id id, struct uses uses)
{
	const struct model *model = search->model;
	struct schema_inverses inverses = schema_inverses(model->family, model_class(model, id));

	ARRAY_EACH (inverse, inverses) {
		size_t count = 0;

		if (!inverse->upper)
			continue;
		ARRAY_EACH (use, uses)
			count += use->position == inverse->position &&
			         model_is(model, use->source, inverse->source);
		if (count > inverse->upper)
			add_fault(search, FAULT_INVERSE_BOUND, inverse->name, id);
	}
}

static void check_owners(struct search *search, step_id representation, struct uses uses)
{
	static const enum ifc_class owners[] = { IfcProductRepresentation, IfcRepresentationMap,
		                                 IfcShapeAspect };
	unsigned kinds = 0;

	ARRAY_EACH (use, uses)
		for (size_t i = 0; i < COUNT_OF(owners); i++)
			kinds |= (unsigned)model_is(search->model, use->source, owners[i]) << i;
	if (kinds & (kinds - 1))
		add_fault(search, FAULT_SHARED_REPRESENTATION, IFC_NO_ATTRIBUTE, representation);
}

static bool has_bounds(const struct model *model, step_id id)
{
	struct schema_inverses inverses = schema_inverses(model->family, model_class(model, id));

	ARRAY_EACH (inverse, inverses)
		if (inverse->upper)
			return true;
	return false;
}

static void watch(struct search *search, step_id id)
{
	if (id == NONE || search->marks[id] & MARK_WATCHED || !has_bounds(search->model, id))
		return;
	search->marks[id] |= MARK_WATCHED;
	if (model_is(search->model, id, IfcObjectDefinition))
		check_relationships(search, id);
	arena_clear(search->scratch);
}

static int by_target(const void *a, const void *b)
{
	return ORDER(((const struct use *)a)->target, ((const struct use *)b)->target);
}

static void check_users(struct search *search, struct arena *arena)
{
	const struct step_file *file = search->model->file;
	ARRAY(struct use) all = { 0 };

	for (step_id id = 0; id < file->count; id++)
		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++)
			if (file->refs[ref] != NONE && search->marks[file->refs[ref]] & MARK_WATCHED)
				ARRAY_PUSH(arena, all,
				           (struct use){ file->refs[ref], id, file->ref_positions[ref] });
	ARRAY_SORT(all, by_target);
	for (size_t first = 0; first < all.count;) {
		struct uses uses = { all.items + first, 0 };
		step_id target = uses.items->target;

		while (first + uses.count < all.count && uses.items[uses.count].target == target)
			uses.count++;
		check_bounds(search, target, uses);
		if (model_is(search->model, target, IfcShapeModel))
			check_owners(search, target, uses);
		first += uses.count;
	}
}

fault_list faults_of_instances(struct arena *arena, const struct model *model, struct step_ids instances)
{
	struct arena *work = arena_new(arena);
	struct search search = {
		.model = model,
		.arena = arena,
		.scratch = arena_new(work),
		.marks = ARENA_ARRAY(work, uint8_t, model->file->count),
	};

	ARRAY_EACH (id, instances) {
		if (*id == NONE || search.marks[*id] & MARK_EXAMINED)
			continue;
		struct step_ids targets = step_refs(model->file, *id);

		search.marks[*id] |= MARK_EXAMINED;
		check_content(&search, *id);
		watch(&search, *id);
		ARRAY_EACH (target, targets)
			watch(&search, *target);
		arena_clear(search.scratch);
	}
	if (instances.count)
		check_users(&search, work);
	arena_free(work);
	return search.faults;
}

/* The first name in a value that no instance has. */
static const struct step_value *first_dangling(const struct step_value *value)
{
	const struct step_value *found = value->kind == STEP_REF && value->ref == NONE ? value : NULL;

	for (uint32_t i = 0; !found && i < value->count; i++)
		found = first_dangling(&value->items[i]);
	return found;
}

static const char *describe_dangling(struct arena *arena, const struct model *model,
                                     const struct fault *fault)
{
	struct step_value value = fault->attribute
	                                  ? model_get(arena, model, fault->instance, fault->attribute)
	                                  : step_decode(arena, model->file, fault->instance);
	const struct step_value *reference = first_dangling(&value);

	if (!reference)
		return "refers to an instance that the file lacks";
	return arena_format(arena, "refers to %.*s, which the file lacks", TEXT_ARGS(reference->source));
}

/* A GlobalId has only letters, digits, '_' and '$', but this one is whatever the file says. */
static const char *shown_guid(struct arena *arena, struct text guid)
{
	enum { LONGEST = 40 };
	char *shown = arena_string(
	        arena, (struct text){ guid.start, guid.length < LONGEST ? guid.length : LONGEST });

	for (char *at = shown; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = '?';
	return shown;
}

static const char *describe_kind(struct arena *arena, const struct model *model, const struct fault *fault)
{
	const char *attribute = fault->attribute ? schema_attribute_name(fault->attribute) : "";

	switch (fault->kind) {
	case FAULT_DANGLING_REFERENCE:
		return describe_dangling(arena, model, fault);
	case FAULT_REPEATED_GUID:
		return arena_format(arena, "repeats the GlobalId %s",
		                    shown_guid(arena, model_guid(model, fault->instance)));
	case FAULT_CYCLE:
		return fault->attribute ? "is placed relative to itself" : "is inside itself";
	case FAULT_SURPLUS_VALUES:
		return "has more values than its class allows";
	case FAULT_SECOND_PROJECT:
		return "is a second project";
	case FAULT_TOO_FEW_MEMBERS:
		return arena_format(arena, "has too few members in %s", attribute);
	case FAULT_REQUIRED_UNSET:
		return arena_format(arena, "lacks its %s", attribute);
	case FAULT_REPEATED_MEMBER:
		return arena_format(arena, "has a member twice in %s", attribute);
	case FAULT_INVERSE_BOUND:
		return arena_format(arena, "has more users than the schema allows in %s", attribute);
	case FAULT_REPEATED_REPRESENTATION:
		return "has two representations of one identifier and context";
	case FAULT_REPEATED_NAME:
		return fault->attribute == Attr_HasProperties ? "has two properties of one name"
		                                              : "has two property sets of one name";
	case FAULT_SECOND_MATERIAL:
		return "has two materials";
	case FAULT_SHARED_REPRESENTATION:
		return "belongs to more than one of a product, a representation map and a shape aspect";
	}
	return "is faulty";
}

const char *fault_describe(struct arena *arena, const struct model *model, const struct fault *fault)
{
	const struct step_file *file = model->file;

	return arena_format(arena, "%s:%zu: #%llu (%s) %s", file->path,
	                    step_line(file, step_offset(file, fault->instance)),
	                    (unsigned long long)step_name(file, fault->instance),
	                    model_class_name(model, fault->instance), describe_kind(arena, model, fault));
}
