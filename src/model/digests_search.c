/* Tarjan's search for strongly connected components, which finds each after all that it refers to. */
#include "model/digests_work.h"

/* Instances on one cycle are told apart by what lies up to so many references away. */
#define MOST_REFINEMENTS 16

struct frame {
	step_id id;
	uint32_t next_edge;
	uint32_t lowest; /* of the places that it reaches */
	bool refers_to_itself;
};

struct search {
	struct digests *digests;
	struct arena *arena, *scratch;
	ARRAY(struct frame) path;
	ARRAY(step_id) open; /* entered, and still without a digest */
};

/* Where an open instance is in `open`. */
static uint32_t place_of(const struct search *search, step_id id)
{
	return (uint32_t)search->digests->of[id].low;
}

/* The next target that has no digest, or NONE. */
static step_id next_target(const struct digests *digests, step_id id, uint32_t *next_edge)
{
	const struct step_file *file = digests->model->file;
	struct edges edges = digests_edges(digests, id);
	uint32_t refs = edges.end_ref - edges.first_ref;

	while (*next_edge < refs + edges.attachments.count) {
		uint32_t edge = (*next_edge)++, ref = edges.first_ref + edge;
		step_id target = edge < refs ? file->refs[ref] : edges.attachments.items[edge - refs];

		if (!(edge < refs && digests_skips(file, &edges, ref)) && !digests_has(digests, target))
			return target;
	}
	return NONE;
}

/*
 * The members begin alike. Each round gives each the digest of its content under the last round's, until a
 * round tells no more of them apart. Last, each takes in all the others, so that any change reaches all.
 */
static void digest_cycle(struct search *search, struct step_ids members)
{
	struct digests *digests = search->digests;
	struct arena *arena = arena_new(search->arena);
	struct digest *next = ARENA_ARRAY(arena, struct digest, members.count);
	size_t distinct = 0, before;
	int round = 0;

	ARRAY_EACH (id, members)
		digests->of[*id] = (struct digest){ 1, 0 };
	do {
		for (size_t i = 0; i < members.count; i++)
			next[i] = digests_of_content(search->scratch, digests, members.items[i]);
		for (size_t i = 0; i < members.count; i++)
			digests->of[members.items[i]] = next[i];
		arena_clear(search->scratch);
		before = distinct;
		distinct = digest_distinct(next, members.count);
	} while (distinct > before && ++round < MOST_REFINEMENTS);
	struct digest whole = digest_of_set(next, distinct);

	ARRAY_EACH (id, members)
		digests->of[*id] = digest_chain(digests->of[*id], whole);
	digests->has_cycles = true;
	arena_free(arena);
}

static void close_component(struct search *search, const struct frame *root)
{
	size_t first = place_of(search, root->id);
	struct step_ids members = { search->open.items + first, search->open.count - first };

	if (members.count > 1 || root->refers_to_itself)
		digest_cycle(search, members);
	else
		search->digests->of[root->id] =
		        digests_of_content(search->scratch, search->digests, root->id);
	ARRAY_EACH (id, members)
		digests_mark(search->digests, *id, DIGEST_COMPUTED);
	search->open.count = first;
	arena_clear(search->scratch);
}

static void enter(struct search *search, step_id id)
{
	ARRAY_PUSH(search->arena, search->open, id);
	search->digests->of[id].low = search->open.count - 1;
	digests_mark(search->digests, id, DIGEST_OPEN);
	ARRAY_PUSH(search->arena, search->path, (struct frame){ .id = id, .lowest = place_of(search, id) });
}

static void reach(struct frame *frame, uint32_t place)
{
	if (place < frame->lowest)
		frame->lowest = place;
}

static void search_from(struct search *search, step_id start)
{
	if (digests_has(search->digests, start))
		return;
	for (enter(search, start); search->path.count;) {
		struct frame *top = &search->path.items[search->path.count - 1];
		step_id target = next_target(search->digests, top->id, &top->next_edge);

		if (target == NONE) {
			if (top->lowest == place_of(search, top->id))
				close_component(search, top);
			else
				reach(top - 1, top->lowest);
			search->path.count--;
		} else if (search->digests->work->states[target] == DIGEST_OPEN) {
			top->refers_to_itself |= target == top->id;
			reach(top, place_of(search, target));
		} else {
			enter(search, target);
		}
	}
}

static void search_under(struct search *search, step_id root)
{
	uint32_t next_edge = 0;

	for (step_id target; (target = next_target(search->digests, root, &next_edge)) != NONE;)
		search_from(search, target);
}

void digests_search(struct digests *digests, const struct step_ids *roots)
{
	uint32_t count = digests->model->file->count;
	struct search search = { .digests = digests, .arena = arena_new(digests->work->arena) };

	search.scratch = arena_new(search.arena);
	if (roots) {
		ARRAY_EACH (root, *roots)
			if (*root != NONE)
				search_under(&search, *root);
	} else {
		for (step_id id = 0; id < count; id++)
			search_from(&search, id);
	}
	arena_free(search.arena);
}
