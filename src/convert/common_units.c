#include "convert/common_units.h"

/* Every reader takes these for metres and radians where no unit is declared. Of others, nothing is certain.
 */
static bool has_default(enum ifc_type type)
{
	return strcmp(schema_unit_type(type), "LENGTHUNIT") == 0 ||
	       strcmp(schema_unit_type(type), "PLANEANGLEUNIT") == 0;
}

static bool same_unit_type(enum ifc_type a, enum ifc_type b)
{
	return schema_unit_type(a) && schema_unit_type(b) &&
	       strcmp(schema_unit_type(a), schema_unit_type(b)) == 0;
}

static bool declares(const struct model *model, enum ifc_type type)
{
	return model->units.by_type[type].declaration != NONE;
}

struct gathering {
	struct arena *arena;
	enum ifc_type type;
	ARRAY(struct digest) numbers;
};

static void gather(void *context, struct step_value *number, enum ifc_type type)
{
	struct gathering *gathering = context;

	if (number->number != 0 && same_unit_type(type, gathering->type))
		ARRAY_PUSH(gathering->arena, gathering->numbers, step_scalar_digest(number));
}

static struct gathering numbers_of(struct arena *arena, const struct model *model, enum ifc_type type)
{
	struct gathering gathering = { arena, type };
	struct arena *scratch = arena_new(arena);

	for (step_id id = 0; id < model->file->count; id++) {
		struct step_value values = step_decode(scratch, model->file, id);

		measures_visit(model, id, &values, gather, &gathering);
		arena_clear(scratch);
	}
	return gathering;
}

/* Whether most of the base's measures of that type are still there, number for number. */
static bool keeps_numbers(struct arena *arena, const struct model *base, const struct model *side,
                          enum ifc_type type)
{
	struct arena *scratch = arena_new(arena);
	struct gathering before = numbers_of(scratch, base, type), after = numbers_of(scratch, side, type);
	struct table present = { .arena = scratch };
	size_t kept = 0;

	ARRAY_EACH (number, after.numbers)
		table_set(&present, *number, 0);
	ARRAY_EACH (number, before.numbers)
		kept += table_get(&present, *number) != NONE;
	arena_free(scratch);
	return 2 * kept > before.numbers.count;
}

/*
 * A side that starts or stops declaring a unit, and leaves the numbers alone, has only said or left unsaid
 * what they always meant. Returns that unit, or NULL.
 */
static const struct unit *unit_meant_all_along(struct arena *arena, const struct conversion *conversion,
                                               enum ifc_type type)
{
	const struct model *base = conversion->models[conversion->count - 1];

	for (size_t i = 0; i + 1 < conversion->count; i++) {
		const struct model *side = conversion->models[i];

		if (declares(side, type) != declares(base, type) && keeps_numbers(arena, base, side, type))
			return &(declares(base, type) ? base : side)->units.by_type[type];
	}
	return NULL;
}

/* The model whose unit all take: the first, unless another brings a declaration where it has no say. */
static size_t find_owner(const struct conversion *conversion, enum ifc_type type)
{
	if (conversion->last_is_base ? declares(conversion->models[conversion->count - 1], type)
	                             : has_default(type))
		return 0;
	for (size_t i = 0; i < conversion->count; i++)
		if (declares(conversion->models[i], type))
			return i;
	return 0;
}

static void choose_unit(struct unit_change *changes, struct arena *arena, const struct conversion *conversion,
                        enum ifc_type type)
{
	size_t owner = find_owner(conversion, type);
	const struct unit *meant = conversion->last_is_base && !has_default(type)
	                                   ? unit_meant_all_along(arena, conversion, type)
	                                   : NULL;

	for (size_t i = 0; i < conversion->count; i++) {
		if (meant && !declares(conversion->models[i], type))
			changes[i].from[type] = *meant;
		/* In a union, the earlier models keep their numbers under a unit that a later one brings
		 * along. */
		if (!conversion->last_is_base && i < owner)
			changes[i].from[type] = changes[owner].from[type];
	}
	for (size_t i = 0; i < conversion->count; i++) {
		changes[i].to[type] = changes[owner].from[type];
		changes[i].owners[type] = conversion->models[owner];
	}
}

static bool all_agree(const struct conversion *conversion, enum ifc_type type)
{
	for (size_t i = 1; i < conversion->count; i++)
		if (!measures_same_unit(&conversion->models[0]->units.by_type[type],
		                        &conversion->models[i]->units.by_type[type]))
			return false;
	return true;
}

static struct unit_change *no_changes(struct arena *arena, const struct conversion *conversion)
{
	struct unit_change *changes = ARENA_ARRAY(arena, struct unit_change, conversion->count);

	for (size_t i = 0; i < conversion->count; i++)
		for (int type = 0; type < IFC_TYPE_COUNT; type++)
			changes[i].from[type] = changes[i].to[type] =
			        conversion->models[i]->units.by_type[type];
	return changes;
}

const struct unit_change *common_units(struct arena *arena, const struct conversion *conversion)
{
	struct unit_change *changes = NULL;

	for (int type = 0; type < IFC_TYPE_COUNT; type++) {
		if (all_agree(conversion, type))
			continue;
		changes = changes ? changes : no_changes(arena, conversion);
		choose_unit(changes, arena, conversion, type);
	}
	return changes;
}
