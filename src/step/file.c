#include "step/file.h"

#include "base/array.h"
#include "step/token.h"

#include <stdlib.h>

uint64_t step_name(const struct step_file *file, step_id id)
{
	uint64_t name;

	token_name(&name, file->text.start + step_offset(file, id));
	return name;
}

static size_t own_line(const struct step_file *file, size_t offset)
{
	const char *at = file->text.start, *place = at + offset, *end = text_end(file->text);
	size_t line = 1;

	/* A line ends in LF, or in a CR that no LF follows. */
	for (; place - at > BLOCK_SIZE; at += BLOCK_SIZE)
		for (unsigned ends =
		             block_find(at, '\n') | (block_find(at, '\r') & ~block_find(at + 1, '\n'));
		     ends; ends &= ends - 1)
			line++;
	for (; at < place; at++)
		line += *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
	return line;
}

/* A conversion keeps the names of instances, and puts those that it adds after the ones they come from. */
size_t step_line(const struct step_file *file, size_t offset)
{
	for (step_id id = file->original ? file->count : 0; id-- > 0;) {
		step_id source = step_offset(file, id) <= offset
		                         ? step_find(file->original, step_name(file, id))
		                         : NONE;

		if (source != NONE)
			return step_line(file->original, step_offset(file->original, source));
	}
	return own_line(file, offset);
}

static int by_id(const void *a, const void *b)
{
	return ORDER(*(const step_id *)a, *(const step_id *)b);
}

bool step_ids_have(struct step_ids sorted, step_id id)
{
	return bsearch(&id, sorted.items, sorted.count, sizeof id, by_id) != NULL;
}

struct text step_source(const struct step_file *file, step_id id)
{
	const char *start = file->text.start + step_offset(file, id);

	return text_between(start, token_statement_end(start, text_end(file->text)));
}

/* By bisection, since an attribute may hold millions. */
static uint32_t first_ref_from(const struct step_file *file, uint32_t low, uint32_t high, int position)
{
	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (file->ref_positions[middle] < position)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

struct step_ids step_refs_at(const struct step_file *file, step_id id, int position)
{
	if (position < 0)
		return (struct step_ids){ file->refs, 0 };
	if (position > STEP_LAST_POSITION)
		position = STEP_LAST_POSITION;
	uint32_t end = file->first_ref[id + 1];
	uint32_t first = first_ref_from(file, file->first_ref[id], end, position);

	return (struct step_ids){ file->refs + first,
		                  first_ref_from(file, first, end, position + 1) - first };
}
