/* The predictions that spare a patch most names and references. */
#include "delta/patch.h"

enum { LOOKAHEAD = 8, SMALL_SKELETONS = 2 << 20 };
/* The dictionary's limit is this share of the old skeletons, within these bounds. */
enum { DICTIONARY_SHARE = 8, LEAST_LIMIT = 4 << 20, GREATEST_LIMIT = 64 << 20 };

void patch_invert(struct patch_table *table, struct arena *arena)
{
	table->images = indices_new(arena, table->old->count);
	for (uint32_t record = table->count; record-- > 0;)
		if (table->sources[record] != NONE)
			table->images[table->sources[record]] = record;
}

uint64_t patch_predict_name(const struct patch_table *table, uint32_t record, enum name_code code)
{
	const uint64_t *old_names = table->old->names;
	uint64_t previous = table->names[record - 1];
	uint32_t source = table->sources[record];

	if (code == NAME_NEXT || source == NONE || source == 0)
		return previous + 1;
	return code == NAME_OF_SOURCE ? old_names[source]
	                              : previous + old_names[source] - old_names[source - 1];
}

struct predictor patch_predictor(const struct patch_table *table, uint32_t record, size_t numbers)
{
	struct predictor predictor = { .table = table, .record = record, .left = numbers };
	uint32_t source = table->sources[record];

	if (source != NONE) {
		predictor.next = table->old->first_number[source];
		predictor.end = table->old->first_number[source + 1];
	}
	return predictor;
}

/* What one of the source's numbers has become. Of several copies of its target, the one that moved along. */
static uint64_t translate(const struct predictor *predictor, uint32_t at)
{
	const struct patch_table *table = predictor->table;
	uint64_t number = table->old->numbers[at];
	uint32_t target = records_find(table->old, number);

	if (target == NONE)
		return number;
	uint64_t alongside = (uint64_t)predictor->record + target - table->sources[predictor->record];

	if (alongside < table->count &&
	    (table->sources[alongside] == target || table->images[target] == NONE))
		return table->names[alongside];
	return table->images[target] == NONE ? number : table->names[table->images[target]];
}

uint64_t patch_predict_number(const struct predictor *predictor)
{
	return predictor->next < predictor->end ? translate(predictor, predictor->next) : 0;
}

void patch_pass_number(struct predictor *predictor, uint64_t number, bool predicted)
{
	size_t own = predictor->left--, theirs = predictor->end - predictor->next;

	/* A list has lost members if the number comes a little later, and gained some if it is the longer. */
	for (uint32_t skip = 1; !predicted && own != theirs && skip < theirs && skip <= LOOKAHEAD; skip++) {
		if (translate(predictor, predictor->next + skip) == number) {
			predictor->next += skip + 1;
			return;
		}
	}
	if (theirs && (predicted || own <= theirs))
		predictor->next++;
}

void patch_add_literal(struct buffer *out, struct text text)
{
	char *start = buffer_reserve(out, 2 * text.length + 1), *at = start;

	for (size_t i = 0; i < text.length; i++) {
		if ((unsigned char)text.start[i] >= LITERAL_ESCAPE)
			*at++ = (char)LITERAL_ESCAPE;
		*at++ = text.start[i];
	}
	*at++ = (char)LITERAL_END;
	out->length += (size_t)(at - start);
}

static void add_skeletons(struct buffer *out, const struct records *old, const bool *copied, bool wanted)
{
	uint64_t limit = old->starts[old->count] / DICTIONARY_SHARE;

	limit = limit < LEAST_LIMIT ? LEAST_LIMIT : limit > GREATEST_LIMIT ? GREATEST_LIMIT : limit;
	for (uint32_t record = 0; record < old->count; record++) {
		struct text skeleton = records_skeleton(old, record);

		if (copied[record] == wanted && out->length + skeleton.length <= limit)
			patch_add_literal(out, skeleton);
	}
}

/* New text is most like the text that it replaces, so that comes last, where matches are cheapest. */
struct text patch_dictionary(struct arena *arena, const struct patch_table *table)
{
	const struct records *old = table->old;
	struct buffer out = { .arena = arena };
	bool *copied = ARENA_ARRAY(arena, bool, old->count);

	for (uint32_t record = 0; record < table->count; record++)
		if (table->kinds[record] == RECORD_COPIED)
			copied[table->sources[record]] = true;
	if (old->starts[old->count] <= SMALL_SKELETONS)
		add_skeletons(&out, old, copied, true);
	add_skeletons(&out, old, copied, false);
	return buffer_text(&out);
}
