#include "model/facets.h"

#include "model/families.h"
#include "model/roles.h"

/* A facet with one value. Those with equal keys become one facet. */
struct entry {
	struct facet facet;
	struct facet_value value;
};

struct builder {
	struct arena *arena;
	const struct view *view;
	const struct model *model;
	step_id id;
	ARRAY(struct entry) entries;
	bool keeps_sets_whole;
};

static const struct digest no_digest;

static struct digest string_digest(const char *string)
{
	return string ? digest_of_text(text_of(string)) : no_digest;
}

static struct digest make_key(enum facet_form form, uint64_t class, struct digest first, struct digest second)
{
	struct digest parts[] = { { form, class }, first, second };

	return digest_of_text((struct text){ (const char *)parts, sizeof parts });
}

static struct facet_value reference(const struct builder *builder, step_id target, step_id holder,
                                    int position)
{
	return (struct facet_value){ { .kind = STEP_REF, .ref = target },
		                     digests_get(builder->view->digests, target),
		                     holder,
		                     position };
}

static void add(struct builder *builder, struct facet facet, struct facet_value value)
{
	ARRAY_PUSH(builder->arena, builder->entries, (struct entry){ facet, value });
}

int facets_member_position(const struct model *model, step_id holder)
{
	if (model_is(model, holder, IfcPropertySet))
		return model_position(model, holder, Attr_HasProperties);
	if (model_is(model, holder, IfcElementQuantity))
		return model_position(model, holder, Attr_Quantities);
	if (model_is(model, holder, IfcProductRepresentation))
		return model_position(model, holder, Attr_Representations);
	return model_is(model, holder, IfcUnitAssignment) ? 0 : -1;
}

static bool is_unset(const struct step_value *value)
{
	return value->kind == STEP_UNSET || value->kind == STEP_DERIVED;
}

/* The first attribute that is content: a rooted instance starts with its GlobalId and its owner history. */
static uint32_t first_content(const struct model *model, step_id id)
{
	return model->traits[model_class(model, id)].rooted ? 2 : 0;
}

/* `facet` has its kind, group, scope and name. */
static void add_holder(struct builder *builder, struct facet facet, step_id holder,
                       const struct step_value *values)
{
	const struct model *model = builder->model;
	int members = facets_member_position(model, holder);
	int name = facet.group ? model_position(model, holder, Attr_Name) : -1;
	struct step_ids attachments = model_attachments(model, holder);
	struct digest *parts = ARENA_ARRAY(builder->arena, struct digest, values->count + attachments.count);
	struct facet_value value = reference(builder, holder, holder, members);
	size_t count = 0;

	for (uint32_t i = first_content(model, holder); i < values->count; i++)
		if ((int)i != members && (int)i != name && !is_unset(&values->items[i]))
			parts[count++] = digest_chain(
			        digest_of_number(i),
			        view_value_digest(builder->arena, builder->view, &values->items[i], false));
	ARRAY_EACH (attachment, attachments)
		parts[count++] = digests_get(builder->view->digests, *attachment);
	if (count == 0 && step_refs_at(model->file, holder, members).count > 0)
		return;
	value.digest = count ? digest_of_set(parts, count) : no_digest;
	facet.form = FORM_COLLECTION;
	facet.key = make_key(FORM_COLLECTION, facet.kind, facet.scope, no_digest);
	add(builder, facet, value);
}

static const char *word_of(struct builder *builder, step_id id, enum ifc_attribute attribute)
{
	struct step_value value = model_get(builder->arena, builder->model, id, attribute);

	if (value.kind != STEP_ENUM)
		return step_string(builder->arena, &value);
	char *word = arena_string(builder->arena, step_word(&value));

	for (char *c = word; *c; c++)
		if (*c >= 'a' && *c <= 'z')
			*c = (char)(*c - 'a' + 'A');
	return word;
}

/* Older exporters have no subcontexts, and put a body or an axis into the model's context itself. */
static const char *special_view_of(struct builder *builder, step_id context)
{
	const char *view = word_of(builder, context, Attr_TargetView);

	return view && strcmp(view, "MODEL_VIEW") != 0 && strcmp(view, "GRAPH_VIEW") != 0 ? view : NULL;
}

/* Sets the name of a holder's member, and returns what tells it from the other members. */
static struct digest identify_member(struct builder *builder, struct facet *facet, step_id member)
{
	if (facet->kind == FACET_SHAPE) {
		step_id context = model_ref(builder->model, member, Attr_ContextOfItems);

		facet->name = word_of(builder, member, Attr_RepresentationIdentifier);
		return make_key(FORM_MEMBER, string_digest(facet->name).low,
		                string_digest(word_of(builder, context, Attr_ContextType)),
		                string_digest(special_view_of(builder, context)));
	}
	if (facet->kind == FACET_ATTRIBUTE) {
		facet->name = word_of(builder, member, Attr_UnitType);
		if (!facet->name)
			facet->name = model_class_name(builder->model, member);
		return digest_chain(string_digest(facet->name),
		                    string_digest(word_of(builder, member, Attr_UserDefinedType)));
	}
	facet->name = word_of(builder, member, Attr_Name);
	return string_digest(facet->name);
}

static void add_members(struct builder *builder, struct facet facet, step_id holder)
{
	struct step_value values = step_decode(builder->arena, builder->model->file, holder);
	int position = facets_member_position(builder->model, holder);
	struct step_ids members = step_refs_at(builder->model->file, holder, position);
	/* A set that is a node of its own has its other attributes as facets, and keeps its members under any
	 * name. */
	if (holder != builder->id) {
		facet.scope = string_digest(facet.group);
		add_holder(builder, facet, holder, &values);
	}
	facet.form = FORM_MEMBER;
	ARRAY_EACH (member, members) {
		facet.key = make_key(FORM_MEMBER, facet.kind, facet.scope,
		                     identify_member(builder, &facet, *member));
		if (!facet.name)
			facet.name = "";
		add(builder, facet, reference(builder, *member, holder, position));
	}
}

static struct facet set_facet(const struct builder *builder, step_id set)
{
	const char *name = model_string(builder->arena, builder->model, set, Attr_Name);

	return (struct facet){
		.kind = model_is(builder->model, set, IfcElementQuantity) ? FACET_QUANTITY : FACET_PROPERTY,
		.group = name ? name : "",
		.name = "",
	};
}

static void add_sets(struct builder *builder, step_id link, int position)
{
	const struct model *model = builder->model;
	struct step_ids sets = step_refs_at(model->file, link, position);

	ARRAY_EACH (set, sets) {
		struct facet facet = { .kind = FACET_PROPERTY };

		bool is_node = view_node_of(builder->view, *set) != NONE;

		if (!builder->keeps_sets_whole)
			facet = set_facet(builder, *set);
		if (!builder->keeps_sets_whole && !is_node && facets_member_position(model, *set) >= 0) {
			add_members(builder, facet, *set);
			continue;
		}
		facet.form = FORM_WHOLE_SET;
		facet.name = model_class_name(model, *set);
		facet.key = make_key(FORM_WHOLE_SET, 0,
		                     is_node ? builder->view->digests->of[*set] : string_digest(facet.group),
		                     string_digest(facet.name));
		add(builder, facet, reference(builder, *set, link, position));
	}
}

static void add_placement(struct builder *builder, step_id placement, int position)
{
	struct facet_value value = reference(builder, placement, builder->id, position);

	value.digest = view_placement_digest(builder->view, view_node_of(builder->view, builder->id));
	add(builder,
	    (struct facet){ FACET_PLACEMENT, FORM_PLACEMENT,
	                    make_key(FORM_PLACEMENT, 0, no_digest, no_digest), .name = "ObjectPlacement" },
	    value);
}

static bool is_defined_set(const struct builder *builder)
{
	return model_is(builder->model, builder->id, IfcPropertySetDefinition) &&
	       builder->view->nodes.items[view_node_of(builder->view, builder->id)].kind == NODE_DEFINITION;
}

static void add_attribute(struct builder *builder, int position, const struct step_value *value)
{
	const struct model *model = builder->model;
	const struct schema_attribute *attribute = model_attribute(model, builder->id, position);
	enum ifc_attribute name = attribute ? attribute->name : IFC_NO_ATTRIBUTE;
	step_id target = value->kind == STEP_REF ? value->ref : NONE;
	struct facet facet = { .kind = FACET_ATTRIBUTE, .form = FORM_ATTRIBUTE };

	facet.name = attribute ? schema_attribute_name(name)
	                       : arena_format(builder->arena, "attribute %d", position + 1);
	if (name == Attr_ObjectPlacement && model_is(model, target, IfcObjectPlacement)) {
		add_placement(builder, target, position);
	} else if (is_defined_set(builder) && position == facets_member_position(model, builder->id)) {
		add_members(builder, set_facet(builder, builder->id), builder->id);
	} else if (name == Attr_HasPropertySets) {
		add_sets(builder, builder->id, position);
	} else if (name == Attr_Representation && model_is(model, target, IfcProductRepresentation)) {
		facet.kind = FACET_SHAPE;
		add_members(builder, facet, target);
	} else if (name == Attr_UnitsInContext && model_is(model, target, IfcUnitAssignment)) {
		add_members(builder, facet, target);
	} else {
		bool is_set = attribute && attribute->aggregate == SCHEMA_SET;

		if (name == Attr_RepresentationMaps || name == Attr_MappedRepresentation)
			facet.kind = FACET_SHAPE;
		else if (!attribute)
			facet.kind = FACET_OTHER;
		facet.key = make_key(FORM_ATTRIBUTE,
		                     attribute ? families_latest_name(model, builder->id, position) : 0,
		                     digest_of_number(attribute ? 0 : (uint64_t)position), no_digest);
		add(builder, facet,
		    (struct facet_value){ *value,
		                          view_value_digest(builder->arena, builder->view, value, is_set),
		                          builder->id, position });
	}
}

static void add_attached(struct builder *builder, step_id attached)
{
	const struct model *model = builder->model;
	uint32_t class = model_class(model, attached);
	struct facet facet = { .kind = FACET_OTHER,
		               .form = FORM_ATTACHED,
		               .name = model_class_name(model, attached) };
	struct digest which = no_digest;

	if (model_role(model, attached) == ROLE_RELATIONSHIP) {
		step_id relating = model_relating(model, attached);

		facet.kind = FACET_RELATION;
		facet.exclusive = roles_is_exclusive(model, class, model_class(model, builder->id));
		if (!facet.exclusive && view_node_of(builder->view, relating) != NONE)
			which = digests_get(builder->view->digests, relating);
	} else if (model_is(model, attached, IfcMaterialDefinitionRepresentation) ||
	           model_role(model, attached) == ROLE_RESOURCE || model_is(model, attached, IfcStyledItem)) {
		facet.kind = FACET_STYLE;
	} else if (model_is(model, attached, IfcMaterialProperties) ||
	           model_is(model, attached, IfcProfileProperties)) {
		facet.kind = FACET_PROPERTY;
		facet.group = model_string(builder->arena, model, attached, Attr_Name);
		which = string_digest(facet.group);
	}
	facet.key = make_key(FORM_ATTACHED, class, which, no_digest);
	add(builder, facet, reference(builder, attached, attached, model_subject_position(model, attached)));
}

static bool is_ordered(const struct model *model, step_id relationship)
{
	const struct schema_attribute *related =
	        model_attribute(model, relationship, model->traits[model_class(model, relationship)].subject);

	return related && related->aggregate == SCHEMA_LIST && model_related(model, relationship).count > 0;
}

static struct digest sequence_digest(const struct view *view, step_id relationship)
{
	struct step_ids related = model_related(view->model, relationship);
	struct digest digest = no_digest;

	ARRAY_EACH (member, related)
		digest = digest_chain(digest, digests_get(view->digests, *member));
	return digest;
}

struct digest facets_order_digest(const struct view *view, uint32_t node)
{
	struct step_ids relationships =
	        model_relationships_from(view->model, view->nodes.items[node].instance);
	struct digest sum = no_digest;

	ARRAY_EACH (relationship, relationships)
		if (is_ordered(view->model, *relationship))
			sum = digest_sum(sum, sequence_digest(view, *relationship));
	return sum;
}

static void add_order(struct builder *builder, step_id relationship)
{
	const struct model *model = builder->model;
	int position = model_subject_position(model, relationship);

	add(builder,
	    (struct facet){ FACET_RELATION, FORM_ORDER,
	                    make_key(FORM_ORDER, model_class(model, relationship), no_digest, no_digest),
	                    .name = model_class_name(model, relationship) },
	    (struct facet_value){ step_attribute(builder->arena, model->file, relationship, position),
	                          sequence_digest(builder->view, relationship), relationship, position });
}

static int by_key_and_value(const void *left, const void *right)
{
	const struct entry *a = *(const struct entry *const *)left, *b = *(const struct entry *const *)right;
	int order = digest_order(a->facet.key, b->facet.key);

	if (!order)
		order = digest_order(a->value.digest, b->value.digest);
	return order ? order : ORDER(a, b);
}

static struct facets gather(const struct builder *builder)
{
	size_t count = builder->entries.count;
	const struct entry **sorted = ARENA_ARRAY(builder->arena, const struct entry *, count);
	struct facet_value *values = ARENA_ARRAY(builder->arena, struct facet_value, count);
	struct facets facets = { ARENA_ARRAY(builder->arena, struct facet, count), 0 };
	struct facet *facet = NULL;

	for (size_t i = 0; i < count; i++)
		sorted[i] = &builder->entries.items[i];
	array_sort((void *)sorted, count, sizeof *sorted, by_key_and_value);
	for (size_t i = 0; i < count; i++) {
		if (!facet || !digest_equal(facet->key, sorted[i]->facet.key)) {
			facet = &facets.items[facets.count++];
			*facet = sorted[i]->facet;
			facet->items = values + i;
			facet->owner = builder->id;
		}
		values[i] = sorted[i]->value;
		if (facet->count++ == 0 || !digest_equal(values[i].digest, values[i - 1].digest) ||
		    (facet->form == FORM_ATTACHED &&
		     digests_count_attached(builder->model, values[i].holder)))
			facet->digest = digest_sum(facet->digest, values[i].digest);
	}
	return facets;
}

static struct facets build(struct arena *arena, const struct view *view, uint32_t node, bool keeps_sets_whole)
{
	if (node == NONE)
		return (struct facets){ 0 };
	const struct model *model = view->model;
	step_id id = view->nodes.items[node].instance;
	struct builder builder = {
		.arena = arena, .view = view, .model = model, .id = id, .keeps_sets_whole = keeps_sets_whole
	};
	struct step_value values = step_decode(arena, model->file, id);
	struct step_ids attachments = model_attachments(model, id),
	                ordered = model_relationships_from(model, id);
	const char *class = model_class_name(model, id);

	add(&builder,
	    (struct facet){ FACET_CLASS, FORM_CLASS, make_key(FORM_CLASS, 0, no_digest, no_digest),
	                    .name = class },
	    (struct facet_value){ .digest = string_digest(class), .holder = id, .position = -1 });
	for (uint32_t i = first_content(model, id); i < values.count; i++)
		if (!is_unset(&values.items[i]) && (int)i != model_subject_position(model, id))
			add_attribute(&builder, (int)i, &values.items[i]);
	ARRAY_EACH (attached, attachments) {
		if (model_class(model, *attached) == IfcRelDefinesByProperties)
			add_sets(&builder, *attached, model->traits[IfcRelDefinesByProperties].relating);
		else
			add_attached(&builder, *attached);
	}
	ARRAY_EACH (relationship, ordered)
		if (is_ordered(model, *relationship))
			add_order(&builder, *relationship);
	return gather(&builder);
}

struct facets facets_of(struct arena *arena, const struct view *view, uint32_t node)
{
	return build(arena, view, node, false);
}

struct facets facets_outline(struct arena *arena, const struct view *view, uint32_t node)
{
	return build(arena, view, node, true);
}

struct facets facets_of_set(struct arena *arena, const struct view *view, step_id set)
{
	struct builder builder = { .arena = arena, .view = view, .model = view->model, .id = NONE };

	add_members(&builder, set_facet(&builder, set), set);
	return gather(&builder);
}

struct digest facets_shape_key(struct arena *arena, const struct view *view, step_id representation)
{
	struct builder builder = { .arena = arena, .view = view, .model = view->model, .id = NONE };

	return make_key(FORM_MEMBER, FACET_SHAPE, no_digest,
	                identify_member(&builder, &(struct facet){ .kind = FACET_SHAPE }, representation));
}

const struct facet *facets_find(struct facets facets, struct digest key)
{
	size_t low = 0, high = facets.count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;
		int order = digest_order(facets.items[middle].key, key);

		if (order == 0)
			return &facets.items[middle];
		if (order < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return NULL;
}

const struct facet *facets_next(const struct facet **out, struct facets *lists, size_t count)
{
	const struct facet *least = NULL;

	for (size_t i = 0; i < count; i++)
		if (lists[i].count && (!least || digest_order(lists[i].items->key, least->key) < 0))
			least = lists[i].items;
	for (size_t i = 0; i < count; i++) {
		out[i] = NULL;
		if (least && lists[i].count && digest_equal(lists[i].items->key, least->key)) {
			out[i] = lists[i].items++;
			lists[i].count--;
		}
	}
	return least;
}

static bool is_held(const struct facet *facet)
{
	return facet->form == FORM_MEMBER || facet->form == FORM_COLLECTION;
}

bool facets_share_collection(const struct facet *a, const struct facet *b)
{
	return is_held(a) && is_held(b) && a->kind == b->kind && digest_equal(a->scope, b->scope);
}

bool facet_equal(const struct facet *a, const struct facet *b)
{
	return a && b ? digest_equal(a->digest, b->digest) : a == b;
}

const char *facet_kind_name(enum facet_kind kind)
{
	static const char *const names[FACET_KINDS] = {
		"class",    "attribute", "placement", "shape", "style",
		"property", "quantity",  "relation",  "other",
	};

	return names[kind];
}
