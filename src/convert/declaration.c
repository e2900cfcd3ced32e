#include "convert/declaration.h"

#include "convert/writing.h"

struct declaring {
	struct arena *arena;
	const struct model *model;
	uint64_t last_name;
	struct buffer added;
	ARRAY(struct step_value) members; /* of the new assignment */
};

/* One unit of another model on its way in. */
struct copying {
	struct declaring *declaring;
	id_list queue; /* what it needs; each gets the name after that of the one before */
	struct table places;
	uint64_t first_name;
};

static void rename_references(struct copying *copying, struct step_value *value)
{
	struct arena *arena = copying->declaring->arena;

	for (uint32_t i = 0; i < value->count; i++)
		rename_references(copying, &value->items[i]);
	if (value->kind != STEP_REF)
		return;
	if (value->ref == NONE) {
		*value = MADE_UNSET;
		return;
	}
	uint32_t place =
	        table_intern(&copying->places, table_key(value->ref), (uint32_t)copying->queue.count);

	if (place == copying->queue.count)
		ARRAY_PUSH(arena, copying->queue, value->ref);
	*value = made_reference(arena, copying->first_name + place);
}

static void add_copy(struct declaring *declaring, const struct step_file *source, step_id unit)
{
	struct copying copying = { declaring, .places.arena = declaring->arena,
		                   .first_name = declaring->last_name + 1 };
	struct step_value member = { .kind = STEP_REF, .ref = unit };

	rename_references(&copying, &member);
	ARRAY_PUSH(declaring->arena, declaring->members, member);
	for (size_t i = 0; i < copying.queue.count; i++) {
		step_id id = copying.queue.items[i];
		struct step_value values = step_decode(declaring->arena, source, id);

		rename_references(&copying, &values);
		buffer_add_string(&declaring->added, declaring->model->file->newline);
		write_instance(&declaring->added, ++declaring->last_name,
		               values.is_complex ? "" : source->classes[step_class_of(source, id)].name,
		               &values);
	}
}

/* The instances that are left once each of `released` has lost a use. */
static const step_id *find_kept(struct arena *arena, const struct model *model, id_list released)
{
	uint32_t count = model->file->count;
	step_id *kept = ARENA_ARRAY(arena, step_id, count);
	uint8_t *uses = ARENA_ARRAY(arena, uint8_t, count);

	for (step_id id = 0; id < count; id++) {
		kept[id] = id;
		uses[id] = model->uses[id];
	}
	while (released.count) {
		step_id id = released.items[--released.count];

		if (id == NONE || uses[id] == UINT8_MAX || --uses[id] > 0 ||
		    model_role(model, id) != ROLE_VALUE || model_attachments(model, id).count)
			continue;
		struct step_ids parts = step_refs(model->file, id);

		kept[id] = NONE;
		ARRAY_EACH (part, parts)
			ARRAY_PUSH(arena, released, *part);
	}
	return kept;
}

/* Fills in the members, and returns the units that they no longer include. */
static id_list choose_members(struct declaring *declaring, step_id assignment, const bool *changes,
                              const struct model *const *owners)
{
	const struct model *model = declaring->model;
	struct step_ids units = model_refs(model, assignment, Attr_Units);
	struct table changed = { .arena = declaring->arena };
	id_list released = { 0 };

	for (uint32_t type = 0; type < IFC_TYPE_COUNT; type++) {
		if (!changes[type] ||
		    table_intern(&changed, digest_of_text(text_of(schema_unit_type(type))), type) != type)
			continue;
		if (owners[type]->units.by_type[type].declaration != NONE)
			add_copy(declaring, owners[type]->file,
			         owners[type]->units.by_type[type].declaration);
	}
	ARRAY_EACH (unit, units) {
		bool goes = *unit == NONE;

		for (int type = 0; type < IFC_TYPE_COUNT; type++)
			goes |= changes[type] && units_measure(declaring->arena, model, *unit, type);
		if (goes)
			ARRAY_PUSH(declaring->arena, released, *unit);
		else
			ARRAY_PUSH(declaring->arena, declaring->members,
			           made_reference(declaring->arena, step_name(model->file, *unit)));
	}
	return released;
}

static void write_project(struct buffer *out, const struct model *model, struct step_value assignment)
{
	struct step_value values = step_decode(out->arena, model->file, model->project);
	int position = model_position(model, model->project, Attr_UnitsInContext);

	if (position >= 0 && (uint32_t)position < values.count)
		values.items[position] = assignment;
	write_changed(out, model->file, model->project, &values);
}

struct declaration declaration_change(struct arena *arena, const struct model *model, const bool *changes,
                                      const struct model *const *owners)
{
	struct declaring declaring = { arena, model, model->file->highest_name, { .arena = arena } };
	step_id assignment = model_ref(model, model->project, Attr_UnitsInContext), holder = model->project;
	id_list released = choose_members(&declaring, assignment, changes, owners);
	struct step_value values =
	        made_list_of(arena, (struct step_value){ .kind = STEP_LIST,
	                                                 .count = (uint32_t)declaring.members.count,
	                                                 .items = declaring.members.items });
	const char *keyword = schema_class_keyword(IfcUnitAssignment);
	struct buffer text = { .arena = arena };

	if (model->project == NONE)
		return (struct declaration){ NONE };
	if (declaring.members.count == 0) {
		/* An assignment may not be empty. When it goes, it lets go of its units. */
		write_project(&text, model, MADE_UNSET);
		released.count = 0;
		ARRAY_PUSH(arena, released, assignment);
	} else if (model_class(model, assignment) == IfcUnitAssignment) {
		holder = assignment;
		write_instance(&text, step_name(model->file, assignment), keyword, &values);
	} else {
		write_project(&text, model, made_reference(arena, ++declaring.last_name));
		buffer_add_string(&text, model->file->newline);
		write_instance(&text, declaring.last_name, keyword, &values);
		released.count = 0;
	}
	buffer_add(&text, buffer_text(&declaring.added));
	return (struct declaration){ holder, buffer_text(&text), find_kept(arena, model, released) };
}
