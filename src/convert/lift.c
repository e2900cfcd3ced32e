#include "convert/lift.h"

#include "convert/lifter.h"
#include "model/families.h"
#include "step/rewrite.h"

#include <stdatomic.h>

struct writing {
	const struct lifter *lifter;
	_Atomic step_id first_refused;
};

static void carry_attributes(struct lifting *lifting, const struct class_lift *plan)
{
	lift_begin(lifting, plan->class);
	for (int i = 0; i < (int)lifting->old.count; i++) {
		if (lift_old_attribute(lifting, i) && plan->positions[i] >= 0) {
			lifting->rewritten |= plan->positions[i] != i;
			lift_attribute(lifting, i, plan->positions[i]);
			continue;
		}
		lifting->rewritten = true;
		if (!families_says_nothing(&lifting->old.items[i]) &&
		    !(lift_old_attribute(lifting, i) && lift_rehouse(lifting, i)))
			lift_refuse(lifting, i);
	}
}

/* What the old family demanded too, and the file lacks, is no fault of the lift. */
static bool was_demanded(const struct lifting *lifting, const struct class_lift *plan, int position)
{
	for (int i = 0; lift_old_attribute(lifting, i); i++)
		if (plan->positions[i] == position)
			return !lift_old_attribute(lifting, i)->optional;
	return false;
}

static void fill_gaps(struct lifting *lifting, const struct class_lift *plan)
{
	enum schema_family to = lifting->lifter->to;
	struct schema_attributes attributes = schema_attributes(to, lifting->class);

	for (int i = 0; i < (int)attributes.count; i++) {
		const struct schema_attribute *attribute = &attributes.items[i];
		struct step_value *value = &lifting->new.items[i];

		if (value->kind != STEP_UNSET)
			continue;
		if (schema_domain(to, lifting->class, i).derived)
			value->kind = STEP_DERIVED;
		else if (attribute->optional || was_demanded(lifting, plan, i))
			continue;
		else if (schema_has_item(to, attribute->type, text_of("NOTDEFINED")))
			*value = made_item(lifting->arena, "NOTDEFINED");
		else if (!lifting->refusal && !lifting->lifter->peer)
			lifting->refusal = arena_format(lifting->arena, "one without %s",
			                                schema_attribute_name(attribute->name));
		lifting->rewritten = true;
	}
}

static struct lifting lift_instance(struct arena *arena, const struct lifter *lifter, step_id id)
{
	const struct class_lift *plan = &lifter->classes[model_class(lifter->model, id)];
	struct lifting lifting = { lifter, arena, id, .added.arena = arena };

	if (plan->way == LIFT_REFUSED) {
		lifting.refusal = "this class";
		return lifting;
	}
	lifting.old = step_decode(arena, lifter->model->file, id);
	if (!lift_recast(&lifting)) {
		carry_attributes(&lifting, plan);
		lift_complete(&lifting);
		fill_gaps(&lifting, plan);
	}
	lifting.rewritten |=
	        lifting.class != model_class(lifter->model, id) || lifting.new.count != lifting.old.count;
	return lifting;
}

static bool respell(struct buffer *out, struct arena *scratch, step_id id, void *context)
{
	struct writing *writing = context;
	const struct model *model = writing->lifter->model;

	if (writing->lifter->classes[model_class(model, id)].way == LIFT_AS_WRITTEN)
		return false;
	arena_clear(scratch);
	struct lifting lifting = lift_instance(scratch, writing->lifter, id);
	step_id first = writing->first_refused;

	while (lifting.refusal && id < first &&
	       !atomic_compare_exchange_weak(&writing->first_refused, &first, id))
		continue;
	if (lifting.refusal || !lifting.rewritten)
		return false;
	write_instance(out, step_name(model->file, id), schema_class_keyword(lifting.class), &lifting.new);
	buffer_add(out, buffer_text(&lifting.added));
	return true;
}

static const bool *find_classes(struct arena *arena, const struct step_file *file)
{
	bool *present = ARENA_ARRAY(arena, bool, file->class_count);

	for (step_id id = 0; id < file->count; id++)
		present[step_class_of(file, id)] = true;
	return present;
}

static const step_id *find_kept(struct arena *arena, const struct lifter *lifter)
{
	const struct step_file *file = lifter->model->file;
	step_id *kept = ARENA_ARRAY(arena, step_id, file->count);

	for (step_id id = 0; id < file->count; id++)
		kept[id] = lifter->classes[step_class_of(file, id)].way == LIFT_INTO_USERS ? NONE : id;
	return kept;
}

static struct text head_naming(struct arena *arena, const struct step_file *file, struct text schema)
{
	struct buffer head = { .arena = arena };

	buffer_add(&head, text_between(file->text.start, file->schema.start));
	buffer_add(&head, schema);
	buffer_add(&head, text_between(text_end(file->schema), text_end(rewrite_head(file))));
	return buffer_text(&head);
}

static int refuse(struct error *error, const struct lifter *lifter, step_id id, const char *what)
{
	const struct step_file *file = lifter->model->file;

	return error_set(error,
	                 "%s:%zu: #%llu (%s) cannot be lifted: its schema is %s, and %s has no counterpart "
	                 "for %s; export the models in one schema",
	                 file->path, step_line(file, step_offset(file, id)),
	                 (unsigned long long)step_name(file, id), model_class_name(lifter->model, id),
	                 schema_family_name(lifter->from), schema_family_name(lifter->to), what);
}

static int write_lifted(struct text *out, struct arena *arena, struct arena *scratch, struct lifter *lifter,
                        struct text schema, struct error *error)
{
	const struct model *model = lifter->model;
	struct writing writing = { lifter, NONE };

	lift_plan_classes(lifter, scratch, find_classes(scratch, model->file));
	lift_survey(lifter, scratch);
	*out = rewrite_to_text(arena, &(struct rewrite){ .file = model->file,
	                                                 .runtime = model->runtime,
	                                                 .head = head_naming(scratch, model->file, schema),
	                                                 .kept = find_kept(scratch, lifter),
	                                                 .respell = respell,
	                                                 .context = &writing });
	step_id refused = writing.first_refused;

	return refused == NONE
	               ? 0
	               : refuse(error, lifter, refused, lift_instance(scratch, lifter, refused).refusal);
}

static size_t count_dangling(const struct step_file *file, step_id id)
{
	struct step_ids targets = step_refs(file, id);
	size_t count = 0;

	ARRAY_EACH (target, targets)
		count += *target == NONE;
	return count;
}

/* A reference where the schema allows none is copied as it is, though its target may have gone into its
 * users. */
static int check_references(const struct lifter *lifter, const struct step_file *lifted, struct error *error)
{
	const struct step_file *file = lifter->model->file;

	for (step_id id = 0; lifted->dangling_count && id < file->count; id++) {
		step_id copy = step_find(lifted, step_name(file, id));

		if (copy != NONE && count_dangling(lifted, copy) > count_dangling(file, id))
			return refuse(error, lifter, id, "what it refers to");
	}
	return 0;
}

static int lift(const struct model **out, struct arena *arena, const struct model *model, struct text schema,
                const struct model *peer, struct error *error)
{
	struct lifter lifter = { model, model->family, schema_family_of(schema), peer };
	struct arena *scratch = arena_new(arena);
	struct model *lifted;
	struct text text;
	int status = write_lifted(&text, arena, scratch, &lifter, schema, error);

	arena_free(scratch);
	if (status < 0 || model_reread(&lifted, arena, text, model->file->path, model, error) < 0 ||
	    check_references(&lifter, lifted->file, error) < 0)
		return -1;
	lifted->lifted_from = families_source(model);
	*out = lifted;
	return 0;
}

int lift_model(const struct model **out, struct arena *arena, const struct model *model, struct text schema,
               struct error *error)
{
	return lift(out, arena, model, schema, NULL, error);
}

void lift_for_comparison(const struct model *models[2], struct arena *arena)
{
	int older = models[1]->family < models[0]->family;
	const struct model *peer = models[!older];
	struct error refusal;

	if (models[older]->family == SCHEMA_NONE || models[older]->family == peer->family)
		return;
	struct arena *own = arena_new(arena);

	if (lift(&models[older], own, models[older], peer->file->schema, peer, &refusal) < 0)
		arena_free(own);
}
