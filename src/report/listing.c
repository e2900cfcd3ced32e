#include "report/listing.h"

#include "diff/copies.h"
#include "diff/diff.h"
#include "diff/rounded.h"
#include "diff/words.h"
#include "report/quote.h"

/* The tasks of one round write to buffers that the next round uses again. */
#define NODES_PER_TASK 128
#define TASKS_PER_THREAD 8
#define FINGERPRINT_DIGITS 8

struct entry {
	const struct node *node;
	struct text key; /* an object's GlobalId, so that no edit moves it in the listing; else the title */
};

struct line {
	int rank;
	struct text text;
};

struct lister {
	struct words *words;
	struct arena *scratch; /* lasts for one node */
};

struct listing {
	struct arena *arena;
	const struct view *view;
	ARRAY(struct entry) entries;
	struct lister *listers; /* by worker */
	struct buffer *pieces;  /* by task in the round */
	size_t first;           /* the round's first entry */
};

static int order_texts(struct text a, struct text b)
{
	int order = memcmp(a.start, b.start, a.length < b.length ? a.length : b.length);

	return order ? order : ORDER(a.length, b.length);
}

static int by_key(const void *left, const void *right)
{
	const struct entry *a = left, *b = right;
	int order = ORDER(a->node->kind, b->node->kind);

	if (!order)
		order = order_texts(a->key, b->key);
	return order ? order : digest_order(a->node->summary, b->node->summary);
}

static int by_rank(const void *left, const void *right)
{
	const struct line *a = left, *b = right;

	return a->rank != b->rank ? ORDER(a->rank, b->rank) : order_texts(a->text, b->text);
}

static void list_entries(struct listing *listing)
{
	const struct view *view = listing->view;
	const bool *is_copy = copies_find(listing->arena, view, NULL);

	for (uint32_t i = 0; i < view->nodes.count; i++) {
		const struct node *node = &view->nodes.items[i];

		if (!is_copy[i])
			ARRAY_PUSH(listing->arena, listing->entries,
			           (struct entry){ node, node->kind == NODE_OBJECT
			                                         ? model_guid(view->model, node->instance)
			                                         : text_of(describe_title(listing->arena,
			                                                                  view, i)) });
	}
	ARRAY_SORT(listing->entries, by_key);
}

static void add_fingerprint(struct buffer *out, struct digest digest)
{
	buffer_add_string(out, " [");
	for (int i = 0; i < FINGERPRINT_DIGITS; i++)
		buffer_add_char(out, "0123456789abcdef"[digest.low >> 4 * i & 0xF]);
	buffer_add_char(out, ']');
}

static struct text make_line(const struct lister *lister, const struct facet *facet,
                             const struct facet_value *value)
{
	struct words *words = lister->words;

	words->out->length = 0;
	words->incomplete = false;
	words_facet_name(words, facet);
	words_add(words, ": ");
	words_facet_value(words, facet, value);
	if (words->incomplete)
		add_fingerprint(words->out, value->digest);
	return (struct text){ arena_string(lister->scratch, buffer_text(words->out)), words->out->length };
}

static bool is_in_heading(const struct facet *facet)
{
	return facet->form == FORM_CLASS ||
	       (facet->form == FORM_ATTRIBUTE && facet->items->value.kind == STEP_STRING &&
	        facet->items->value.source.length > 2 && strcmp(facet->name, "Name") == 0);
}

static void add_heading(struct buffer *out, struct words *words, const struct node *node)
{
	struct text guid = model_guid(words->model, node->instance);

	words->out->length = 0;
	words_title(words, node->instance);
	if (guid.length && node->kind == NODE_OBJECT) {
		words_add(words, "  ");
		buffer_add(words->out, guid);
	}
	if (node->kind == NODE_LOOSE)
		words_add(words, "  (unused)");
	buffer_add_char(out, '\n');
	quote_terminal(out, buffer_text(words->out));
	buffer_add_char(out, '\n');
}

static void add_node(struct buffer *out, const struct lister *lister, const struct node *node)
{
	const struct view *view = lister->words->view;
	struct facets facets = facets_of(lister->scratch, view, (uint32_t)(node - view->nodes.items));
	ARRAY(struct line) lines = { 0 };

	add_heading(out, lister->words, node);
	ARRAY_EACH (facet, facets) {
		if (is_in_heading(facet))
			continue;
		ARRAY_EACH (value, *facet)
			ARRAY_PUSH(lister->scratch, lines,
			           (struct line){ words_facet_rank(facet->kind),
			                          make_line(lister, facet, value) });
	}
	ARRAY_SORT(lines, by_rank);
	ARRAY_EACH (line, lines) {
		if (line > lines.items && text_equal(line[-1].text, line->text))
			continue;
		buffer_add_string(out, "    ");
		quote_terminal(out, line->text);
		buffer_add_char(out, '\n');
	}
}

static struct lister *lister_for(const struct listing *listing, unsigned worker)
{
	struct lister *lister = &listing->listers[worker];

	if (!lister->words) {
		struct arena *own = arena_new(listing->arena);

		lister->words = words_new(own, listing->view, NULL, DEFAULT_TOLERANCE);
		lister->words->scratch = lister->scratch = arena_new(own);
		lister->words->with_guids = lister->words->with_types = true;
	}
	return lister;
}

static void list_some(void *context, size_t task, unsigned worker)
{
	const struct listing *listing = context;
	struct lister *lister = lister_for(listing, worker);
	struct buffer piece = listing->pieces[task];
	size_t first = listing->first + task * NODES_PER_TASK;

	if (!piece.arena)
		piece.arena = arena_new(listing->arena);
	piece.length = 0;
	for (size_t i = first; i < listing->entries.count && i < first + NODES_PER_TASK; i++) {
		add_node(&piece, lister, listing->entries.items[i].node);
		arena_clear(lister->scratch);
	}
	listing->pieces[task] = piece;
}

void listing_write(struct arena *arena, const struct model *model,
                   void (*sink)(void *context, struct text piece), void *context)
{
	struct listing listing = { .arena = arena_new(arena) };
	size_t threads = runtime_threads(model->runtime), per_round = threads * TASKS_PER_THREAD;
	struct buffer start = { .arena = listing.arena };

	listing.view = view_new(listing.arena, rounded_model(listing.arena, model, DEFAULT_TOLERANCE));
	listing.listers = ARENA_ARRAY(listing.arena, struct lister, threads);
	listing.pieces = ARENA_ARRAY(listing.arena, struct buffer, per_round);
	list_entries(&listing);
	buffer_add_string(&start, "Schema ");
	quote_terminal(&start, model->file->schema);
	buffer_add_char(&start, '\n');
	sink(context, buffer_text(&start));
	for (; listing.first < listing.entries.count; listing.first += per_round * NODES_PER_TASK) {
		size_t tasks = (listing.entries.count - listing.first + NODES_PER_TASK - 1) / NODES_PER_TASK;

		tasks = tasks < per_round ? tasks : per_round;
		runtime_parallel(model->runtime, NULL, tasks, list_some, &listing);
		for (size_t task = 0; task < tasks; task++)
			sink(context, buffer_text(&listing.pieces[task]));
	}
	arena_free(listing.arena);
}
