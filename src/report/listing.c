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
/* In bytes for each thread: beyond this, remembered lines are forgotten. */
#define MOST_REMEMBERED (16 << 20)

struct entry {
	const struct node *node;
	struct text key; /* an object's GlobalId, so that no edit moves it in the listing; else the title */
};

/* Ready to print. */
struct line {
	int rank;
	struct text text;
};

typedef ARRAY(struct line) line_list;

/* One thread's. */
struct lister {
	struct words *words;
	struct arena *scratch; /* lasts for one node */
	struct buffer quoted;

	/* Many objects have equal property sets, shapes and relations; each is put into words once. */
	struct arena *memory;
	size_t remembered;
	struct table run_by_digest;
	ARRAY(line_list) runs;
};

struct listing {
	struct arena *arena;
	const struct view *view;
	ARRAY(struct entry) entries;
	struct lister **listers; /* by worker */
	struct buffer *pieces;   /* by task in the round */
	size_t first;            /* the round's first entry */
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

static struct line make_line(struct arena *arena, struct lister *lister, const struct facet *facet,
                             const struct facet_value *value)
{
	struct words *words = lister->words;

	words->out->length = lister->quoted.length = 0;
	words->incomplete = false;
	words_add(words, "    ");
	words_facet_name(words, facet);
	words_add(words, ": ");
	words_facet_value(words, facet, value);
	if (words->incomplete)
		add_fingerprint(words->out, value->digest);
	quote_terminal(&lister->quoted, buffer_text(words->out));
	buffer_add_char(&lister->quoted, '\n');
	return (struct line){ words_facet_rank(facet->kind),
		              { arena_string(arena, buffer_text(&lister->quoted)), lister->quoted.length } };
}

static void forget(struct lister *lister)
{
	arena_clear(lister->memory);
	lister->remembered = 0;
	lister->run_by_digest = (struct table){ .arena = lister->memory };
	memset(&lister->runs, 0, sizeof lister->runs);
}

/* One line, or one for each member of a property set. Sorted, and never empty. */
static line_list make_run(struct arena *arena, struct lister *lister, const struct facet *facet,
                          const struct facet_value *value)
{
	const struct view *view = lister->words->view;
	bool is_set =
	        facet->form == FORM_WHOLE_SET && facets_member_position(view->model, value->value.ref) >= 0;
	line_list run = { 0 };

	if (!is_set) {
		run.items = ARENA_NEW(arena, struct line);
		run.items[run.count++] = make_line(arena, lister, facet, value);
		return run;
	}

	struct facets members = facets_of_set(lister->scratch, view, value->value.ref);

	ARRAY_EACH (member, members)
		ARRAY_EACH (own, *member)
			ARRAY_PUSH(arena, run, make_line(arena, lister, member, own));
	ARRAY_SORT(run, by_rank);
	return run;
}

static line_list run_for(struct lister *lister, const struct facet *facet, const struct facet_value *value)
{
	if (facet->form == FORM_ATTRIBUTE || facet->form == FORM_PLACEMENT)
		return make_run(lister->scratch, lister, facet, value);

	uint32_t index = table_intern(&lister->run_by_digest, digest_sum(facet->key, value->digest),
	                              (uint32_t)lister->runs.count);

	if (index == lister->runs.count) {
		ARRAY_PUSH(lister->memory, lister->runs, make_run(lister->memory, lister, facet, value));
		ARRAY_EACH (line, lister->runs.items[index])
			lister->remembered += line->text.length + sizeof *line;
	}
	return lister->runs.items[index];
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

static int by_first_line(const void *left, const void *right)
{
	return by_rank(((const line_list *)left)->items, ((const line_list *)right)->items);
}

/* Each set's lines are in order already, and so are all, unless two sets share a name. */
static line_list lines_of_node(struct lister *lister, uint32_t node)
{
	struct arena *scratch = lister->scratch;
	struct facets facets = facets_outline(scratch, lister->words->view, node);
	ARRAY(line_list) runs = { 0 };
	line_list lines = { 0 };
	bool is_sorted = true;

	ARRAY_EACH (facet, facets)
		for (size_t i = 0; i < facet->count && !is_in_heading(facet); i++)
			ARRAY_PUSH(scratch, runs, run_for(lister, facet, &facet->items[i]));
	ARRAY_SORT(runs, by_first_line);
	ARRAY_EACH (run, runs) {
		is_sorted = is_sorted &&
		            (run == runs.items || by_rank(&lines.items[lines.count - 1], run->items) <= 0);
		ARRAY_EACH (line, *run)
			ARRAY_PUSH(scratch, lines, *line);
	}
	if (!is_sorted)
		ARRAY_SORT(lines, by_rank);
	return lines;
}

static void add_node(struct buffer *out, struct lister *lister, const struct node *node)
{
	if (lister->remembered > MOST_REMEMBERED)
		forget(lister);

	line_list lines = lines_of_node(lister, (uint32_t)(node - lister->words->view->nodes.items));

	add_heading(out, lister->words, node);
	ARRAY_EACH (line, lines)
		if (line == lines.items || !text_equal(line[-1].text, line->text))
			buffer_add(out, line->text);
}

static struct lister *lister_for(const struct listing *listing, unsigned worker)
{
	struct lister *lister = listing->listers[worker];

	if (!lister) {
		struct arena *own = arena_new(listing->arena);

		lister = listing->listers[worker] = ARENA_NEW(own, struct lister);
		lister->words = words_new(own, listing->view, NULL, DEFAULT_TOLERANCE);
		lister->words->scratch = lister->scratch = arena_new(own);
		lister->words->with_guids = lister->words->with_types = true;
		lister->quoted.arena = own;
		lister->memory = arena_new(own);
		forget(lister);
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
	listing.listers = ARENA_ARRAY(listing.arena, struct lister *, threads);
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
