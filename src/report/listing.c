/*
 * Nodes are put into words in file order, which keeps the memory that they need close, and sorted
 * afterwards.
 */
#include "report/listing.h"

#include "describe/namesakes.h"
#include "describe/rounded.h"
#include "describe/words.h"
#include "diff/copies.h"
#include "diff/diff.h"
#include "report/quote.h"
#include "step/zip.h"

#define NODES_PER_TASK 512
#define PIECE_SIZE (256 << 10)
#define FINGERPRINT_DIGITS 8

/* Whole lines, sorted and ready to print: one facet's, or those of a property set. */
struct run {
	int rank;
	struct text text;
	size_t last; /* where the last line starts */
};

typedef ARRAY(struct run) run_list;

struct entry {
	const struct node *node;
	struct text key; /* an object's GlobalId, so that no edit moves it in the listing; else the heading */
	struct digest mark; /* what tells it from its namesakes, if there are no GlobalIds; else zero */
	struct text *texts;
	size_t count;
};

/* One thread's. */
struct lister {
	struct arena *arena;
	struct arena *scratch; /* lasts for one node */
	struct words *words;
	struct buffer quoted;
	/* Many objects have equal property sets, shapes and relations; each is put into words once. */
	struct table run_by_digest;
	run_list runs;
};

struct listing {
	struct arena *arena;
	const struct view *view;
	bool with_guids;
	ARRAY(struct entry) entries;
	struct lister **listers; /* by worker */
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
	if (!order)
		order = digest_order(a->mark, b->mark);
	for (size_t i = 0; !order && i < a->count && i < b->count; i++)
		order = order_texts(a->texts[i], b->texts[i]);
	return order ? order : ORDER(a->count, b->count);
}

static int by_rank(const void *left, const void *right)
{
	const struct run *a = left, *b = right;

	return a->rank != b->rank ? ORDER(a->rank, b->rank) : order_texts(a->text, b->text);
}

static void add_fingerprint(struct buffer *out, struct digest digest)
{
	buffer_add_string(out, " [");
	for (int i = 0; i < FINGERPRINT_DIGITS; i++)
		buffer_add_char(out, "0123456789abcdef"[digest.low >> 4 * i & 0xF]);
	buffer_add_char(out, ']');
}

/* What the words have written, made safe, with `before` and a line end. */
static struct text finish_line(struct arena *arena, struct lister *lister, const char *before)
{
	lister->quoted.length = 0;
	buffer_add_string(&lister->quoted, before);
	quote_terminal(&lister->quoted, buffer_text(lister->words->out));
	buffer_add_char(&lister->quoted, '\n');
	lister->words->out->length = 0;
	return (struct text){ arena_string(arena, buffer_text(&lister->quoted)), lister->quoted.length };
}

static struct run make_line(struct arena *arena, struct lister *lister, const struct facet *facet,
                            const struct facet_value *value)
{
	struct words *words = lister->words;

	words->incomplete = false;
	words_facet_name(words, facet);
	words_add(words, ": ");
	words_facet_value(words, facet, value);
	if (words->incomplete)
		add_fingerprint(words->out, value->digest);
	return (struct run){ words_facet_rank(facet->kind), finish_line(arena, lister, "    "), 0 };
}

/* Of at least one line. */
static struct run join_lines(struct lister *lister, run_list lines)
{
	struct buffer joined = { .arena = lister->scratch };
	struct run run = { 0 };

	ARRAY_SORT(lines, by_rank);
	ARRAY_EACH (line, lines) {
		if (line > lines.items && text_equal(line[-1].text, line->text))
			continue;
		run.rank = line->rank;
		run.last = joined.length;
		buffer_add(&joined, line->text);
	}
	run.text = (struct text){ arena_string(lister->arena, buffer_text(&joined)), joined.length };
	return run;
}

static struct run make_run(struct lister *lister, const struct facet *facet, const struct facet_value *value)
{
	const struct view *view = lister->words->view;
	run_list lines = { 0 };

	if (facet->form != FORM_WHOLE_SET || facets_member_position(view->model, value->value.ref) < 0)
		return make_line(lister->arena, lister, facet, value);

	struct facets members = facets_of_set(lister->scratch, view, value->value.ref);

	ARRAY_EACH (member, members)
		ARRAY_EACH (own, *member)
			ARRAY_PUSH(lister->scratch, lines, make_line(lister->scratch, lister, member, own));
	return join_lines(lister, lines);
}

static struct run run_for(struct lister *lister, const struct facet *facet, const struct facet_value *value)
{
	if (facet->form == FORM_ATTRIBUTE || facet->form == FORM_PLACEMENT)
		return make_run(lister, facet, value);

	uint32_t index = table_intern(&lister->run_by_digest, digest_sum(facet->key, value->digest),
	                              (uint32_t)lister->runs.count);

	if (index == lister->runs.count)
		ARRAY_PUSH(lister->arena, lister->runs, make_run(lister, facet, value));
	return lister->runs.items[index];
}

/* Sorted runs overlap only where two sets share a name, or a line is repeated. */
static bool overlap(run_list runs)
{
	for (size_t i = 1; i < runs.count; i++) {
		const struct run *before = &runs.items[i - 1], *run = &runs.items[i];
		struct text last = text_between(before->text.start + before->last, text_end(before->text));

		if (before->rank == run->rank &&
		    memcmp(last.start, run->text.start,
		           last.length < run->text.length ? last.length : run->text.length) >= 0)
			return true;
	}
	return false;
}

static struct run join_runs(struct lister *lister, run_list runs)
{
	run_list lines = { 0 };

	ARRAY_EACH (run, runs)
		for (const char *line = run->text.start, *end; (end = strchr(line, '\n')); line = end + 1)
			ARRAY_PUSH(lister->scratch, lines,
			           (struct run){ run->rank, text_between(line, end + 1), 0 });
	return join_lines(lister, lines);
}

static bool is_in_heading(const struct facet *facet)
{
	return facet->form == FORM_CLASS ||
	       (facet->form == FORM_ATTRIBUTE && facet->items->value.kind == STEP_STRING &&
	        facet->items->value.source.length > 2 && strcmp(facet->name, "Name") == 0);
}

static struct text make_heading(struct lister *lister, const struct node *node, struct text guid)
{
	words_title(lister->words, node->instance);
	if (node->kind == NODE_OBJECT && guid.length) {
		words_add(lister->words, "  ");
		buffer_add(lister->words->out, guid);
	}
	if (node->kind == NODE_LOOSE)
		words_add(lister->words, "  (unused)");
	return finish_line(lister->arena, lister, "\n");
}

static void fill_entry(struct lister *lister, struct entry *entry)
{
	const struct view *view = lister->words->view;
	struct facets facets =
	        facets_outline(lister->scratch, view, (uint32_t)(entry->node - view->nodes.items));
	bool with_guids = lister->words->with_guids, is_object = entry->node->kind == NODE_OBJECT;
	struct text guid = with_guids ? model_guid(view->model, entry->node->instance) : text_of("");
	struct text heading = make_heading(lister, entry->node, guid);
	run_list runs = { 0 };

	ARRAY_EACH (facet, facets)
		for (size_t i = 0; i < facet->count && !is_in_heading(facet); i++)
			ARRAY_PUSH(lister->scratch, runs, run_for(lister, facet, &facet->items[i]));
	ARRAY_SORT(runs, by_rank);
	if (overlap(runs)) {
		runs.items[0] = join_runs(lister, runs);
		runs.count = 1;
	}
	/* A copy, since sorting would fetch each GlobalId from far across the file. */
	entry->key = is_object && with_guids ? text_of(arena_string(lister->arena, guid)) : heading;
	entry->mark = is_object && !with_guids ? entry->node->label : (struct digest){ 0 };
	entry->texts = ARENA_ARRAY(lister->arena, struct text, runs.count + 1);
	entry->texts[entry->count++] = heading;
	ARRAY_EACH (run, runs)
		entry->texts[entry->count++] = run->text;
}

static struct lister *lister_new(const struct listing *listing)
{
	struct arena *own = arena_new(listing->arena);
	struct lister *lister = ARENA_NEW(own, struct lister);

	lister->arena = lister->quoted.arena = lister->run_by_digest.arena = own;
	lister->words = words_new(own, listing->view, NULL, DEFAULT_TOLERANCE);
	lister->words->scratch = lister->scratch = arena_new(own);
	lister->words->with_guids = listing->with_guids;
	lister->words->with_types = true;
	return lister;
}

static void fill_some(void *context, size_t task, unsigned worker)
{
	const struct listing *listing = context;

	if (!listing->listers[worker])
		listing->listers[worker] = lister_new(listing);
	for (size_t i = task * NODES_PER_TASK; i < listing->entries.count && i < (task + 1) * NODES_PER_TASK;
	     i++) {
		fill_entry(listing->listers[worker], &listing->entries.items[i]);
		arena_clear(listing->listers[worker]->scratch);
	}
}

static void make_entries(struct listing *listing)
{
	const struct view *view = listing->view;
	const struct runtime *runtime = view->model->runtime;
	const bool *is_copy = copies_find(listing->arena, view, NULL);

	for (uint32_t i = 0; i < view->nodes.count; i++)
		if (!is_copy[i])
			ARRAY_PUSH(listing->arena, listing->entries,
			           (struct entry){ .node = &view->nodes.items[i] });
	listing->listers = ARENA_ARRAY(listing->arena, struct lister *, runtime_threads(runtime));
	runtime_parallel(runtime, NULL, (listing->entries.count + NODES_PER_TASK - 1) / NODES_PER_TASK,
	                 fill_some, listing);
	ARRAY_SORT(listing->entries, by_key);
}

static void list_files(struct buffer *out, const struct zip_archive *archive)
{
	zip_comparison files = zip_compare(out->arena, &archive, 1);

	ARRAY_EACH (file, files) {
		buffer_add_string(out, "File \"");
		quote_terminal(out, text_of(zip_file_name(out->arena, file)));
		buffer_format(out, "\": %s\n", zip_describe(out->arena, file->entries[0]));
	}
}

void listing_write(struct arena *arena, const struct model *model, bool with_guids,
                   void (*sink)(void *context, struct text piece), void *context)
{
	struct listing listing = { .arena = arena_new(arena), .with_guids = with_guids };
	struct buffer piece = { .arena = listing.arena };
	struct view *view = view_new(listing.arena, rounded_model(listing.arena, model, DEFAULT_TOLERANCE));

	if (!with_guids)
		namesakes_relabel(view);
	listing.view = view;
	make_entries(&listing);
	buffer_add_string(&piece, "Schema ");
	quote_terminal(&piece, model->file->schema);
	buffer_add_char(&piece, '\n');
	list_files(&piece, model->file->archive);
	ARRAY_EACH (entry, listing.entries) {
		if (piece.length > PIECE_SIZE) {
			sink(context, buffer_text(&piece));
			piece.length = 0;
		}
		for (size_t i = 0; i < entry->count; i++)
			buffer_add(&piece, entry->texts[i]);
	}
	sink(context, buffer_text(&piece));
	arena_free(listing.arena);
}
