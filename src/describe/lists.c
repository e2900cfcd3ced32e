#include "describe/lists.h"

#include "base/buffer.h"

/* In bytes: two values that are shorter together are shown whole, and so much is shown of a list. */
#define SHORT_ENOUGH 80
#define MOST_MEMBERS 3

typedef ARRAY(struct text) members;

/* A list stands in brackets with commas in it, or bare with "and" in it. Anything else is one member. */
static members members_of(struct arena *arena, const char *words)
{
	members list = { 0 };

	if (!words)
		return list;

	int outer = *words == '(', depth = 0;
	const char *separator = outer ? ", " : " and ", *start = words + outer, *at = words;
	bool is_quoted = false;

	for (; *at; at++) {
		if (is_quoted) {
			is_quoted = *at != '"';
			at += *at == '\\' && at[1];
		} else if (depth == outer && strncmp(at, separator, strlen(separator)) == 0) {
			ARRAY_PUSH(arena, list, text_between(start, at));
			start = at + strlen(separator);
		} else if (*at == ')' && --depth == 0 && outer) {
			break;
		} else {
			is_quoted = *at == '"';
			depth += *at == '(';
		}
	}
	ARRAY_PUSH(arena, list, text_between(start, at));
	if (*at && at[1]) {
		list.items[0] = text_of(words);
		list.count = 1;
	}
	return list;
}

/* Takes each member that both have out of both. */
static void drop_common(members *old, members *new)
{
	size_t kept = 0;

	ARRAY_EACH (member, *old) {
		size_t i = 0;

		while (i < new->count && !text_equal(*member, new->items[i]))
			i++;
		if (i == new->count)
			old->items[kept++] = *member;
		else
			memmove(new->items + i, new->items + i + 1, (--new->count - i) * sizeof *new->items);
	}
	old->count = kept;
}

static void add_members(struct buffer *out, const char *verb, members list)
{
	size_t told = 0;

	if (list.count == 0)
		return;
	buffer_format(out, "%s%s ", out->length ? "; " : "", verb);
	for (size_t start = out->length;
	     told < list.count && told < MOST_MEMBERS && out->length - start < SHORT_ENOUGH; told++) {
		buffer_add_string(out, told == 0 ? "" : told + 1 == list.count ? " and " : ", ");
		buffer_add(out, list.items[told]);
	}
	if (told < list.count)
		buffer_format(out, " and %zu more", list.count - told);
}

/* Of two lists with the same members: the one that has gone farthest, and where to. */
static const char *word_reordering(struct arena *arena, members old, members new)
{
	size_t from = 0, to = 0, farthest = 0;

	for (size_t i = 0; i < new.count; i++) {
		size_t was = 0;

		while (!text_equal(old.items[was], new.items[i]))
			was++;
		old.items[was] = (struct text){ 0 };
		if ((was > i ? was - i : i - was) > farthest) {
			farthest = was > i ? was - i : i - was;
			from = was;
			to = i;
		}
	}
	return arena_format(arena, "another order, in which %.*s goes from no. %zu to no. %zu",
	                    TEXT_ARGS(new.items[to]), from + 1, to + 1);
}

const char *lists_difference(struct arena *arena, const char *old, const char *new)
{
	if ((old ? strlen(old) : 0) + (new ? strlen(new) : 0) < SHORT_ENOUGH)
		return NULL;

	members lost = members_of(arena, old), gained = members_of(arena, new);
	struct buffer out = { .arena = arena };

	if (lost.count < 2 && gained.count < 2)
		return NULL;
	drop_common(&lost, &gained);
	add_members(&out, "gains", gained);
	add_members(&out, "loses", lost);
	return out.length ? buffer_string(&out)
	                  : word_reordering(arena, members_of(arena, old), members_of(arena, new));
}
