/* The comparison by content that stands between equal digests and a deletion. */
#include "compact/fold_rules.h"
#include "step/rewrite.h"

#include <math.h>

/* From here on a double no longer holds every integer. */
#define EXACT_INTEGERS 0x1p53

static int by_id(const void *a, const void *b)
{
	return ORDER(*(const step_id *)a, *(const step_id *)b);
}

static struct step_ids distinct_kept(struct arena *scratch, const struct folding *folding,
                                     struct step_ids ids)
{
	step_id *kept = ARENA_ARRAY(scratch, step_id, ids.count);
	size_t count = 0;

	for (size_t i = 0; i < ids.count; i++)
		kept[i] = fold_kept(folding, ids.items[i]);
	array_sort(kept, ids.count, sizeof *kept, by_id);
	for (size_t i = 0; i < ids.count; i++)
		if (count == 0 || kept[i] != kept[count - 1])
			kept[count++] = kept[i];
	return (struct step_ids){ kept, count };
}

static bool same_in_order(const struct folding *folding, struct step_ids a, struct step_ids b)
{
	if (a.count != b.count)
		return false;
	for (size_t i = 0; i < a.count; i++)
		if (fold_kept(folding, a.items[i]) != fold_kept(folding, b.items[i]))
			return false;
	return true;
}

bool fold_same_members(struct arena *scratch, const struct folding *folding, struct step_ids a,
                       struct step_ids b)
{
	return same_in_order(folding, a, b) ||
	       same_in_order(folding, distinct_kept(scratch, folding, a), distinct_kept(scratch, folding, b));
}

/* Byte for byte, but for their own names and those of their `references`. Nearly all copies are. */
static bool same_spelling(struct text a, struct text b, size_t references)
{
	a = rewrite_after_name(a);
	b = rewrite_after_name(b);
	for (; references > 0; references--) {
		const char *in_a = rewrite_next_name(a), *in_b = rewrite_next_name(b);

		if (!text_equal(text_between(a.start, in_a), text_between(b.start, in_b)))
			return false;
		a = rewrite_after_name(text_between(in_a, text_end(a)));
		b = rewrite_after_name(text_between(in_b, text_end(b)));
	}
	return text_equal(a, b);
}

static bool is_number(const struct step_value *value)
{
	return value->kind == STEP_REAL ||
	       (value->kind == STEP_INTEGER && fabs(value->number) < EXACT_INTEGERS);
}

static bool same_value(struct arena *scratch, const struct folding *folding, const struct step_value *a,
                       const struct step_value *b)
{
	if (is_number(a) && is_number(b) && isfinite(a->number))
		return a->number == b->number;
	if (a->kind != b->kind || a->count != b->count)
		return false;
	if (a->kind == STEP_UNSET)
		return true;
	if (a->kind == STEP_REF)
		return fold_kept(folding, a->ref) == fold_kept(folding, b->ref);
	if (a->kind == STEP_STRING)
		return strcmp(step_string(scratch, a), step_string(scratch, b)) == 0;
	if ((a->kind == STEP_ENUM || a->kind == STEP_TYPED) &&
	    !text_is(step_word(a), arena_string(scratch, step_word(b))))
		return false;
	for (uint32_t i = 0; i < a->count; i++)
		if (!same_value(scratch, folding, &a->items[i], &b->items[i]))
			return false;
	return a->kind == STEP_LIST || a->kind == STEP_TYPED || a->kind == STEP_ENUM ||
	       text_equal(a->source, b->source);
}

static bool holds_only_references(const struct step_value *list)
{
	for (uint32_t i = 0; i < list->count; i++)
		if (list->items[i].kind != STEP_REF)
			return false;
	return list->kind == STEP_LIST;
}

static bool same_decoded(struct arena *scratch, const struct folding *folding, step_id a, step_id b)
{
	const struct step_file *file = folding->model->file;
	struct step_value of_a = step_decode(scratch, file, a), of_b = step_decode(scratch, file, b);
	uint64_t sets = file->classes[step_class_of(file, a)].sets;
	bool same = step_class_of(file, a) == step_class_of(file, b) && of_a.count == of_b.count;

	for (uint32_t i = 0; same && i < of_a.count; i++, sets >>= 1) {
		if (sets & 1 && holds_only_references(&of_a.items[i]) &&
		    holds_only_references(&of_b.items[i]))
			same = fold_same_members(scratch, folding, step_refs_at(file, a, (int)i),
			                         step_refs_at(file, b, (int)i));
		else
			same = same_value(scratch, folding, &of_a.items[i], &of_b.items[i]);
	}
	return same;
}

bool fold_same_values(struct arena *scratch, const struct folding *folding, step_id a, step_id b,
                      bool known_alike)
{
	const struct step_file *file = folding->model->file;

	if (same_in_order(folding, step_refs(file, a), step_refs(file, b)) &&
	    (known_alike ||
	     same_spelling(rewrite_line(file, a), rewrite_line(file, b), step_refs(file, a).count)))
		return true;
	return same_decoded(scratch, folding, a, b);
}
