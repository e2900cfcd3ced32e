#include "merge/world/specimen.h"

#include "step/write.h"

/* An instance of the specimen: a field's, or else a copy of `id` on `side`. */
struct source {
	const struct field *field;
	enum side side;
	step_id id;
};

struct writer {
	struct arena *arena;
	const struct plan *plan;
	struct buffer text;
	/* An instance's name is one more than its index here. The table leads from a source to that index. */
	ARRAY(struct source) sources;
	struct table indices;
	/* The side whose value is being written. */
	enum side side;
};

static uint64_t name_source(struct writer *writer, struct digest key, struct source source)
{
	uint32_t index = table_intern(&writer->indices, key, (uint32_t)writer->sources.count);

	if (index == writer->sources.count)
		ARRAY_PUSH(writer->arena, writer->sources, source);
	return index + 1;
}

static uint64_t name_reference(void *context, const struct step_value *reference)
{
	struct writer *writer = context;

	/* No instance has this name, so the reference still leads nowhere. */
	if (reference->ref == NONE)
		return UINT32_MAX;
	return name_source(writer, table_key((uint64_t)writer->side << 32 | reference->ref),
	                   (struct source){ NULL, writer->side, reference->ref });
}

static uint64_t name_field(struct writer *writer, const struct field *field)
{
	return name_source(writer, table_key((uint64_t)SIDES << 32 | field->number),
	                   (struct source){ field, field->side, field_instance(field, field->side) });
}

static void write_value(struct writer *writer, enum side side, const struct step_value *value)
{
	writer->side = side;
	step_write_value(&writer->text, value, name_reference, writer);
}

static void write_field(struct writer *writer, const struct field *field)
{
	if (field->kind == FIELD_INSTANCE) {
		buffer_add_char(&writer->text, '#');
		buffer_add_unsigned(&writer->text, name_field(writer, field));
	} else if (field->kind != FIELD_LIST) {
		enum side side = field_side(field, CHOICE_OURS);

		write_value(writer, side, &field->values[side]);
	} else {
		buffer_add_char(&writer->text, '(');
		ARRAY_EACH (part, field->parts) {
			buffer_add_string(&writer->text, part == field->parts.items ? "" : ",");
			write_field(writer, *part);
		}
		buffer_add_char(&writer->text, ')');
	}
}

/* Whoever refers to a definition refers to the merged one. */
static struct source resolved(const struct writer *writer, struct source source)
{
	uint32_t index = source.field ? NONE : plan_entity_of(writer->plan, source.side, source.id);
	const struct entity *entity = index == NONE ? NULL : &writer->plan->entities.items[index];

	if (!entity || entity->kind != NODE_DEFINITION || entity_is_one_sided(entity))
		return source;
	const struct field *field = specimen_definition(writer->arena, writer->plan, index);

	return (struct source){ field, field->side, field_instance(field, field->side) };
}

static void write_instance(struct writer *writer, size_t index)
{
	struct source source = resolved(writer, writer->sources.items[index]);
	const struct step_file *file = writer->plan->views[source.side]->model->file;
	struct step_value values = step_decode(writer->arena, file, source.id);

	buffer_format(&writer->text, "#%zu=", index + 1);
	if (values.is_complex) {
		write_value(writer, source.side, &values);
		return;
	}
	buffer_format(&writer->text, "%s(", file->classes[step_class_of(file, source.id)].name);
	for (uint32_t i = 0; i < values.count; i++) {
		buffer_add_string(&writer->text, i ? "," : "");
		if (source.field && i < source.field->parts.count && source.field->parts.items[i])
			write_field(writer, source.field->parts.items[i]);
		else
			write_value(writer, source.side, &values.items[i]);
	}
	buffer_add_char(&writer->text, ')');
}

struct specimen specimen_of(struct arena *arena, const struct plan *plan, const struct field *field)
{
	const struct model *ours = plan->views[OURS]->model;
	struct writer writer = { arena, plan, { .arena = arena }, .indices = { .arena = arena } };
	struct model *model;
	struct error error;

	buffer_format(&writer.text, "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('%.*s'));\nENDSEC;\nDATA;\n",
	              TEXT_ARGS(ours->file->schema));
	name_field(&writer, field);
	for (size_t i = 0; i < writer.sources.count; i++) {
		write_instance(&writer, i);
		buffer_add_string(&writer.text, ";\n");
	}
	buffer_add_string(&writer.text, "ENDSEC;\nEND-ISO-10303-21;\n");
	if (model_reread(&model, arena, buffer_text(&writer.text), "a combined shape", ours, &error) < 0)
		return (struct specimen){ plan->geometries[OURS], NONE };
	return (struct specimen){ geometry_new(arena, model_in_units(arena, model, ours->units)), 0 };
}

static const struct field *field_of_decision(struct arena *arena, const struct decision *decision)
{
	if (decision->fields && decision->take == CHOICE_BOTH)
		return decision->fields;
	struct field *field = ARENA_NEW(arena, struct field);

	field->side = decision->take == CHOICE_THEIRS ? THEIRS : OURS;
	for (enum side side = BASE; side < SIDES; side++)
		if (decision->facets[side])
			field->values[side] = decision->facets[side]->items->value;
	return field;
}

const struct field *specimen_definition(struct arena *arena, const struct plan *plan, uint32_t entity)
{
	const struct entity *definition = &plan->entities.items[entity];
	struct decisions decisions = plan_decisions(plan, definition);
	struct field *field = ARENA_NEW(arena, struct field);

	*field = (struct field){ FIELD_INSTANCE, OURS, .number = NONE };
	for (enum side side = BASE; side < SIDES; side++)
		if (definition->nodes[side] != NONE)
			field->values[side] =
			        (struct step_value){ STEP_REF, .ref = plan_instance(plan, definition, side) };
	ARRAY_EACH (decision, decisions)
		if (decision_facet(decision)->form == FORM_CLASS && decision->take == CHOICE_THEIRS)
			field->side = THEIRS;
	ARRAY_EACH (decision, decisions) {
		const struct facet *facet = decision->facets[field->side] ? decision->facets[field->side]
		                                                          : decision_facet(decision);

		if (facet->form != FORM_ATTRIBUTE)
			continue;
		while (field->parts.count <= (size_t)facet->items->position)
			ARRAY_PUSH(arena, field->parts, NULL);
		field->parts.items[facet->items->position] = field_of_decision(arena, decision);
	}
	return field;
}

const struct shape *specimen_shape(struct arena *arena, const struct plan *plan,
                                   const struct decision *decision)
{
	const struct field *field = field_of_decision(arena, decision);
	struct specimen specimen = { plan->geometries[field->side], field_instance(field, field->side) };

	if (field->kind == FIELD_INSTANCE)
		specimen = specimen_of(arena, plan, field);
	return geometry_shape(arena, specimen.geometry, specimen.id);
}
