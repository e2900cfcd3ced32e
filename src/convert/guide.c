#include "convert/guide.h"

#include "convert/measures.h"

#include <math.h>

/* As a share of the number. Two conversions and a writer of 14 digits stay below it. */
#define LAST_DIGITS 1e-12

struct guide {
	const struct model *version;
	/* This is indexed by the model's instances, and gives one of the version's or NONE. It is only a
	 * hint. */
	step_id *partners;
	/* These are the version's measures, and their indices by value in single precision. */
	number_list numbers;
	struct table by_rough_value;
};

struct pairing {
	struct arena *arena;
	const struct model *model;
	struct guide *guide;
	id_list waiting; /* paired, but not yet followed */
};

static void pair(struct pairing *pairing, step_id id, step_id partner)
{
	if (id == NONE || partner == NONE || pairing->guide->partners[id] != NONE ||
	    model_class(pairing->model, id) != model_class(pairing->guide->version, partner))
		return;
	pairing->guide->partners[id] = partner;
	ARRAY_PUSH(pairing->arena, pairing->waiting, id);
}

static void pair_in_order(struct pairing *pairing, struct step_ids ids, struct step_ids partners)
{
	for (size_t i = 0; i < ids.count && i < partners.count; i++)
		pair(pairing, ids.items[i], partners.items[i]);
}

/* By GlobalId, and from there along references and attachments. */
static void find_partners(struct guide *guide, struct arena *scratch, const struct model *model)
{
	const struct model *version = guide->version;
	struct pairing pairing = { scratch, model, guide };
	struct table by_guid = { .arena = scratch };

	for (step_id id = 0; id < version->file->count; id++)
		if (model_guid(version, id).length)
			table_set(&by_guid, digest_of_text(model_guid(version, id)), id);
	for (step_id id = 0; id < model->file->count; id++) {
		guide->partners[id] = NONE;
		if (model_guid(model, id).length)
			pair(&pairing, id, table_get(&by_guid, digest_of_text(model_guid(model, id))));
	}
	while (pairing.waiting.count) {
		step_id id = pairing.waiting.items[--pairing.waiting.count], partner = guide->partners[id];

		pair_in_order(&pairing, step_refs(model->file, id), step_refs(version->file, partner));
		pair_in_order(&pairing, model_attachments(model, id), model_attachments(version, partner));
	}
}

struct gathering {
	struct arena *arena;
	number_list numbers;
};

static void gather(void *context, struct step_value *number, enum ifc_type type)
{
	struct gathering *gathering = context;

	if (schema_unit_type(type))
		ARRAY_PUSH(gathering->arena, gathering->numbers, number->number);
}

static number_list numbers_of(struct arena *arena, const struct model *model, step_id id)
{
	struct gathering gathering = { arena };
	struct step_value values = step_decode(arena, model->file, id);

	measures_visit(model, id, &values, gather, &gathering);
	return gathering.numbers;
}

static struct digest rough_value(double number)
{
	uint64_t bits;

	memcpy(&bits, &number, sizeof bits);
	return table_key((bits + (1U << 28)) >> 29);
}

const struct guide *guide_new(struct arena *arena, const struct model *model, const struct model *version)
{
	struct guide *guide = ARENA_NEW(arena, struct guide);
	struct arena *scratch = arena_new(arena);

	*guide = (struct guide){ version, ARENA_ARRAY(arena, step_id, model->file->count),
		                 .by_rough_value.arena = arena };
	find_partners(guide, scratch, model);
	for (step_id id = 0; id < version->file->count; id++) {
		arena_clear(scratch);
		number_list numbers = numbers_of(scratch, version, id);

		ARRAY_EACH (number, numbers) {
			uint32_t next = (uint32_t)guide->numbers.count;

			if (table_intern(&guide->by_rough_value, rough_value(*number), next) == next)
				ARRAY_PUSH(arena, guide->numbers, *number);
		}
	}
	arena_free(scratch);
	return guide;
}

number_list guide_numbers(struct arena *arena, const struct guide *guide, step_id id)
{
	return guide->partners[id] == NONE ? (number_list){ 0 }
	                                   : numbers_of(arena, guide->version, guide->partners[id]);
}

static bool is_near(double number, const double *other)
{
	return other && fabs(number - *other) <= LAST_DIGITS * fabs(number);
}

bool guide_find(double *out, const struct guide *guide, double number, const double *counterpart)
{
	if (!is_near(number, counterpart)) {
		uint32_t index = table_get(&guide->by_rough_value, rough_value(number));

		counterpart = index == NONE ? NULL : &guide->numbers.items[index];
	}
	if (!is_near(number, counterpart))
		return false;
	*out = *counterpart;
	return true;
}
