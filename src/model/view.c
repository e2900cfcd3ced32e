/* Finding a model's nodes and labelling them. */
#include "model/view.h"

#include "model/facets.h"

/* Resources refer to resources (a material to its style), so their labels settle in a few rounds. */
#define MAX_ROUNDS 8
#define NODES_PER_TASK 2048
#define MOST_CONTEXTS 64

struct candidates {
	id_list objects, resources, loose;
};

static bool has_subject(const struct model *model, step_id id)
{
	struct step_ids subjects = model_subjects(model, id);

	ARRAY_EACH (subject, subjects)
		if (*subject != NONE)
			return true;
	return false;
}

static struct candidates find_candidates(struct arena *scratch, const struct model *model)
{
	struct candidates found = { 0 };

	for (step_id id = 0; id < model->file->count; id++) {
		enum role role = model->traits[step_class_of(model->file, id)].role;

		if (role == ROLE_OBJECT)
			ARRAY_PUSH(scratch, found.objects, id);
		else if (role == ROLE_RESOURCE)
			ARRAY_PUSH(scratch, found.resources, id);
		else if (model->uses[id] == 0 &&
		         (role != ROLE_HISTORY || model_class(model, id) == IfcPersonAndOrganization) &&
		         !has_subject(model, id))
			ARRAY_PUSH(scratch, found.loose, id);
	}
	return found;
}

static void pin_labels(struct view *view)
{
	view->owner_by_placement = (struct table){ .arena = view->arena };
	view->shared_placements = (struct table){ .arena = view->arena };
	for (uint32_t i = 0; i < view->nodes.count; i++) {
		const struct node *node = &view->nodes.items[i];

		if (node->kind == NODE_LOOSE)
			continue;
		step_id placement = view_placement(view, i);

		ARRAY_EACH (copy, node->copies)
			digests_pin(view->digests, *copy, node->label);
		if (placement == NONE)
			continue;
		uint32_t owner = table_intern(&view->owner_by_placement, table_key(placement), i);

		if (owner != i)
			table_set(&view->shared_placements, table_key(placement), i);
		if (digest_order(node->label, view->nodes.items[owner].label) <= 0) {
			table_set(&view->owner_by_placement, table_key(placement), i);
			digests_pin(view->digests, placement, digest_chain(node->label, node->label));
		}
	}
}

static void add_objects(struct view *view, struct arena *scratch, id_list objects)
{
	step_id *instances = ARENA_ARRAY(view->arena, step_id, objects.count);
	struct table first_by_key = { .arena = scratch }, repeats = { .arena = scratch };

	table_reserve(&first_by_key, objects.count);
	table_reserve(&view->node_by_instance, objects.count);
	for (uint32_t i = 0; i < objects.count; i++) {
		struct text guid = model_guid(view->model, objects.items[i]);
		struct digest key = digest_of_text(guid);
		uint32_t first = table_intern(&first_by_key, key, i);

		instances[i] = objects.items[i];
		ARRAY_PUSH(view->arena, view->nodes,
		           (struct node){ NODE_OBJECT,
		                          instances[i],
		                          { instances + i, 1 },
		                          key,
		                          .label = key,
		                          .owner = NONE });
		view->nodes.items[first].key_is_unique = first == i && guid.length > 0;
		table_set(&view->node_by_instance, table_key(instances[i]), i);
	}
	ARRAY_EACH (node, view->nodes) {
		if (node->key_is_unique)
			continue;
		struct digest alike = digest_chain(node->key, view->model->file->literals[node->instance]);
		uint32_t ordinal = table_get(&repeats, alike) + 1;

		table_set(&repeats, alike, ordinal);
		node->label = digest_chain(alike, digest_of_number(ordinal));
	}
}

/* Returns whether the resource has a name. */
static bool resource_key(struct digest *key, struct arena *scratch, const struct model *model, step_id id)
{
	static const enum ifc_attribute names[] = {
		Attr_Name,       Attr_ContextIdentifier, Attr_ContextType,
		Attr_TargetView, Attr_FamilyName,        Attr_GivenName,
	};
	bool named = false;

	*key = digest_of_number(model_class(model, id));
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		struct step_value name = model_get(scratch, model, id, names[i]);

		if (name.kind == STEP_ENUM || (name.kind == STEP_STRING && name.source.length > 2)) {
			*key = digest_chain(*key,
			                    digest_chain(digest_of_number(i), step_scalar_digest(&name)));
			named = true;
		}
	}
	/* Many documents are called "Datasheet". The first attribute is the identification, or IFC2X3's
	 * DocumentId. */
	if (model_is(model, id, IfcDocumentInformation)) {
		struct step_value code = step_attribute(scratch, model->file, id, 0);

		*key = digest_chain(
		        *key,
		        digest_of_text(text_of(code.kind == STEP_STRING ? step_string(scratch, &code) : "")));
	}
	return named;
}

/* Greater for the context that has the bodies, and then for the one with more subcontexts. */
static uint64_t weight_of_context(struct arena *scratch, const struct model *model, id_list resources,
                                  step_id context)
{
	uint64_t weight = 0;

	ARRAY_EACH (id, resources) {
		if (model_ref(model, *id, Attr_ParentContext) != context)
			continue;
		const char *identifier = model_string(scratch, model, *id, Attr_ContextIdentifier);

		weight += identifier && strcmp(identifier, "Body") == 0 ? (uint64_t)1 << 32 : 1;
	}
	return weight;
}

/* A project that lists two equal contexts has two, so all but the main one get keys of their own. */
static void tell_contexts_apart(struct node *resources, struct arena *scratch, const struct model *model,
                                id_list ids)
{
	struct step_ids listed = model_refs(model, model->project, Attr_RepresentationContexts);
	ARRAY(struct context {
		struct node *node;
		struct digest key;
		uint64_t weight;
	})
	contexts = { 0 };

	for (size_t i = 0; i < listed.count && i < MOST_CONTEXTS; i++)
		for (size_t j = 0; j < ids.count; j++)
			if (ids.items[j] == listed.items[i] &&
			    model_class(model, ids.items[j]) == IfcGeometricRepresentationContext)
				ARRAY_PUSH(scratch, contexts,
				           (struct context){
				                   &resources[j], resources[j].key,
				                   weight_of_context(scratch, model, ids, ids.items[j]) });
	ARRAY_EACH (context, contexts) {
		uint64_t rank = 0;

		ARRAY_EACH (other, contexts)
			rank += other->node != context->node && digest_equal(other->key, context->key) &&
			        (other->weight > context->weight ||
			         (other->weight == context->weight && other < context));
		if (rank)
			context->node->key = digest_chain(context->key, digest_of_number(rank));
	}
}

/* One round: labels each resource by what its content is under the labels so far. Returns whether any
 * changed. */
static bool refine_labels(struct view *view, struct arena *parent, struct node *resources,
                          struct step_ids ids, const bool *named)
{
	struct arena *scratch = arena_new(parent);
	struct table first_by_key = { .arena = scratch };
	uint32_t *firsts = ARENA_ARRAY(scratch, uint32_t, ids.count);
	bool changed = false;

	digests_compute_under(view->digests, ids);
	for (uint32_t i = 0; i < ids.count; i++) {
		resources[i].summary = digests_of_content(scratch, view->digests, ids.items[i]);
		resources[i].key_is_unique = named[i];
		firsts[i] = table_intern(&first_by_key, resources[i].key, i);
		if (!digest_equal(resources[i].summary, resources[firsts[i]].summary))
			resources[firsts[i]].key_is_unique = false;
	}
	for (uint32_t i = 0; i < ids.count; i++) {
		struct node *node = &resources[i];

		node->key_is_unique = resources[firsts[i]].key_is_unique;
		struct digest label =
		        node->key_is_unique ? node->key : digest_chain(node->key, node->summary);

		changed |= !digest_equal(label, node->label);
		node->label = label;
		digests_pin(view->digests, node->instance, label);
	}
	arena_free(scratch);
	return changed;
}

/* Adds one node for each label among the candidates, with all that have the label as its copies. */
static void add_folded(struct view *view, struct arena *scratch, const struct node *candidates, size_t count)
{
	struct table node_by_label = { .arena = scratch };
	uint32_t *nodes = ARENA_ARRAY(scratch, uint32_t, count);
	step_id *copies = ARENA_ARRAY(view->arena, step_id, count);
	size_t first = view->nodes.count, used = 0;

	for (size_t i = 0; i < count; i++) {
		nodes[i] = table_intern(&node_by_label, candidates[i].label, (uint32_t)view->nodes.count);
		if (nodes[i] == view->nodes.count)
			ARRAY_PUSH(view->arena, view->nodes, candidates[i]);
		view->nodes.items[nodes[i]].copies.count++;
		table_set(&view->node_by_instance, table_key(candidates[i].instance), nodes[i]);
	}
	for (size_t i = first; i < view->nodes.count; i++) {
		struct step_ids *list = &view->nodes.items[i].copies;
		size_t size = list->count;

		*list = (struct step_ids){ copies + used, 0 };
		used += size;
	}
	for (size_t i = 0; i < count; i++) {
		struct step_ids *list = &view->nodes.items[nodes[i]].copies;

		copies[(size_t)(list->items - copies) + list->count++] = candidates[i].instance;
	}
}

static void add_resources(struct view *view, struct arena *scratch, id_list ids)
{
	struct node *resources = ARENA_ARRAY(scratch, struct node, ids.count);
	bool *named = ARENA_ARRAY(scratch, bool, ids.count);

	for (size_t i = 0; i < ids.count; i++) {
		struct node *node = &resources[i];

		*node = (struct node){ .kind = NODE_RESOURCE, .instance = ids.items[i], .owner = NONE };
		named[i] = resource_key(&node->key, scratch, view->model, node->instance);
	}
	tell_contexts_apart(resources, scratch, view->model, ids);
	for (size_t i = 0; i < ids.count; i++) {
		resources[i].label = resources[i].key;
		digests_pin(view->digests, ids.items[i], resources[i].label);
	}
	for (int round = 0; round < MAX_ROUNDS; round++)
		if (!refine_labels(view, scratch, resources, (struct step_ids){ ids.items, ids.count },
		                   named))
			break;
	add_folded(view, scratch, resources, ids.count);
}

static void reach(struct arena *scratch, id_list *stack, bool *reached, struct step_ids ids)
{
	ARRAY_EACH (id, ids) {
		if (*id == NONE || reached[*id])
			continue;
		reached[*id] = true;
		ARRAY_PUSH(scratch, *stack, *id);
	}
}

/* Instances on a cycle all have a use, though no node may lead to them. */
static void add_unreached(const struct model *model, struct arena *scratch, struct candidates *found)
{
	const struct step_file *file = model->file;
	bool *reached = ARENA_ARRAY(scratch, bool, file->count);
	id_list stack = { 0 };

	reach(scratch, &stack, reached, (struct step_ids){ found->objects.items, found->objects.count });
	reach(scratch, &stack, reached, (struct step_ids){ found->resources.items, found->resources.count });
	reach(scratch, &stack, reached, (struct step_ids){ found->loose.items, found->loose.count });
	while (stack.count) {
		step_id id = stack.items[--stack.count];
		int subject = model_subject_position(model, id);

		reach(scratch, &stack, reached, model_attachments(model, id));
		for (uint32_t ref = file->first_ref[id]; ref < file->first_ref[id + 1]; ref++)
			if (file->ref_positions[ref] != subject)
				reach(scratch, &stack, reached, (struct step_ids){ file->refs + ref, 1 });
	}
	for (step_id id = 0; id < file->count; id++)
		if (!reached[id] && model_role(model, id) != ROLE_HISTORY)
			ARRAY_PUSH(scratch, found->loose, id);
}

static void add_loose(struct view *view, struct arena *scratch, id_list ids)
{
	struct node *loose = ARENA_ARRAY(scratch, struct node, ids.count);

	for (size_t i = 0; i < ids.count; i++) {
		struct digest content = view->digests->of[ids.items[i]];

		loose[i] =
		        (struct node){ NODE_LOOSE,       ids.items[i], .key = content, .key_is_unique = true,
			               .label = content, .owner = NONE };
	}
	add_folded(view, scratch, loose, ids.count);
}

static void summarise_some(void *context, size_t task, unsigned worker)
{
	struct view *view = context;
	struct arena *scratch = arena_new(view->arena);

	(void)worker;
	for (size_t i = task * NODES_PER_TASK; i < view->nodes.count && i < (task + 1) * NODES_PER_TASK;
	     i++) {
		struct node *node = &view->nodes.items[i];

		node->summary = digests_of_content(scratch, view->digests, node->instance);
		node->summary = digest_sum(node->summary, view_placement_digest(view, (uint32_t)i));
		node->summary = digest_sum(node->summary, facets_order_digest(view, (uint32_t)i));
		arena_clear(scratch);
	}
	arena_free(scratch);
}

static void summarise(struct view *view)
{
	runtime_parallel(view->model->runtime, NULL,
	                 (view->nodes.count + NODES_PER_TASK - 1) / NODES_PER_TASK, summarise_some, view);
}

struct view *view_new(struct arena *arena, const struct model *model)
{
	struct arena *own = arena_new(arena), *scratch = arena_new(own);
	struct view *view = ARENA_NEW(own, struct view);
	struct candidates found = find_candidates(scratch, model);

	*view = (struct view){ .arena = own, .model = model, .node_by_instance = { .arena = own } };
	view->digests = digests_new(own, model, DIGESTS_WITH_ATTACHMENTS);
	add_objects(view, scratch, found.objects);
	pin_labels(view);
	add_resources(view, scratch, found.resources);
	digests_compute(view->digests);
	if (view->digests->has_cycles)
		add_unreached(model, scratch, &found);
	add_loose(view, scratch, found.loose);
	summarise(view);
	arena_free(scratch);
	return view;
}

struct viewing {
	struct arena *arena;
	const struct model *const *models;
	struct view **views;
};

static void view_one(void *context, size_t index, unsigned worker)
{
	struct viewing *viewing = context;

	(void)worker;
	viewing->views[index] = view_new(viewing->arena, viewing->models[index]);
}

void views_new(struct view **out, struct arena *arena, const struct model *const *models, size_t count)
{
	runtime_together(models[0]->runtime, "Comparing", count, view_one,
	                 &(struct viewing){ arena, models, out });
}

uint32_t view_define(struct view *view, struct step_ids copies, struct digest label, uint32_t owner)
{
	struct node node = { NODE_DEFINITION, copies.items[0], copies, label, true, label, .owner = owner };
	uint32_t index = NONE;

	ARRAY_EACH (copy, copies)
		if (view_node_of(view, *copy) != NONE)
			index = view_node_of(view, *copy);
	if (index == NONE) {
		index = (uint32_t)view->nodes.count;
		ARRAY_PUSH(view->arena, view->nodes, node);
	}
	view->nodes.items[index] = node;
	ARRAY_EACH (copy, copies)
		table_set(&view->node_by_instance, table_key(*copy), index);
	view->has_new_definitions = true;
	return index;
}

void view_relabel(struct view *view, const struct digest *labels)
{
	bool changed = view->has_new_definitions;

	view->has_new_definitions = false;
	for (size_t i = 0; labels && i < view->nodes.count; i++) {
		struct node *node = &view->nodes.items[i];

		changed |= node->kind != NODE_LOOSE && !digest_equal(node->label, labels[i]);
		node->label = labels[i];
	}
	if (!changed)
		return;
	pin_labels(view);
	digests_compute(view->digests);
	summarise(view);
}
