/* Each facet is handed from commit to parent while a parent has it alike. Where none has, it was set. */
#include "compare/judge.h"
#include "repo/lineage.h"
#include "repo/reader.h"

/* A line on its way back, and the facet that it is at this stop. */
struct suspect {
	struct blame_line *line;
	struct digest facet;
};

typedef ARRAY(struct suspect) suspects;

struct blaming {
	struct lineage lineage;
	suspects *by_stop;
};

/* By where it lies in its model. Its key would not do, since that changes with the labels. */
static struct digest identity_of(const struct facet *facet)
{
	struct digest places = digest_of_number(facet->form);

	ARRAY_EACH (item, *facet) {
		uint64_t target = item->value.kind == STEP_REF ? item->value.ref : NONE;

		places = digest_sum(places, digest_chain(digest_of_number(target << 32 | item->holder),
		                                         digest_of_number((uint64_t)item->position)));
	}
	return digest_chain(places, digest_of_text(text_of(facet->name ? facet->name : "")));
}

static suspects *suspects_at(const struct blaming *blaming, const struct stop *stop)
{
	return &blaming->by_stop[stop - blaming->lineage.items];
}

static bool is_evaluated(struct judge *judge, enum version version, const struct facet *placement)
{
	struct transform frame;

	return geometry_placement(&frame, judge_geometry(judge, version), placement->items->value.ref);
}

/*
 * A place or a shape may be written otherwise and be the same, and a placement may be written alike and have
 * moved with its parent. So for those two, the change that a diff would tell decides.
 */
static bool is_alike(struct judge *judge, const struct change *change, const struct facet *before,
                     const struct facet *facet)
{
	if (facet->kind == FACET_PLACEMENT && change->moved)
		return false;
	if (judge_facets(judge, before, facet) != LIKE_DIFFERENT)
		return true;
	if (facet->kind != FACET_PLACEMENT && facet->kind != FACET_SHAPE)
		return false;
	/* A wall that grew at its start has a new insertion point, and stands where it stood. */
	if (facet->kind == FACET_PLACEMENT && change->reshaped && is_evaluated(judge, OLD, before) &&
	    is_evaluated(judge, NEW, facet))
		return true;
	ARRAY_EACH (detail, change->details)
		if (change->status == CHANGE_MODIFIED && digest_equal(detail->key, facet->key) &&
		    (detail->kind == FACET_PLACEMENT) == (facet->kind == FACET_PLACEMENT))
			return false;
	return true;
}

/* By the identity of each of the child's facets: its index among the parent's, if it is alike there. */
static struct table find_alike(struct arena *arena, const struct match *match, uint32_t node,
                               struct facets old, double tolerance)
{
	struct judge *judge = judge_new(arena, match->views[OLD], match->views[NEW], tolerance);
	struct change change = diff_nodes(arena, match, match->partners[NEW][node], node, tolerance);
	struct facets new = facets_of(arena, match->views[NEW], node);
	struct table alike = { .arena = arena };

	ARRAY_EACH (facet, new) {
		const struct facet *before = facets_find(old, facet->key);

		if (before && is_alike(judge, &change, before, facet))
			table_set(&alike, identity_of(facet), (uint32_t)(before - old.items));
	}
	return alike;
}

static void hand_over(struct arena *scratch, struct blaming *blaming, struct stop *stop, struct stop *parent)
{
	suspects *here = suspects_at(blaming, stop), *there = suspects_at(blaming, parent);
	struct match *match = parent->edition == stop->edition
	                              ? NULL
	                              : lineage_match(scratch, &blaming->lineage, parent, stop);
	uint32_t node = match ? match->partners[NEW][stop->node] : stop->node;
	struct facets old = { 0 };
	struct table alike = { .arena = scratch };
	size_t kept = 0;

	if (node == NONE || (parent->node != NONE && parent->node != node))
		return;
	parent->node = node;
	if (match) {
		old = facets_of(scratch, match->views[OLD], node);
		alike = find_alike(scratch, match, stop->node, old, blaming->lineage.query->tolerance);
	}
	ARRAY_EACH (suspect, *here) {
		uint32_t index = match ? table_get(&alike, suspect->facet) : 0;

		if (index == NONE)
			here->items[kept++] = *suspect;
		else
			ARRAY_PUSH(blaming->lineage.repo->arena, *there,
			           (struct suspect){ suspect->line, match ? identity_of(&old.items[index])
			                                                  : suspect->facet });
	}
	here->count = kept;
}

static void question(struct arena *scratch, struct blaming *blaming, struct stop *stop)
{
	suspects *here = suspects_at(blaming, stop);

	ARRAY_EACH (link, stop->parents) {
		struct stop *parent = here->count ? lineage_readable(&blaming->lineage, *link) : NULL;

		if (parent)
			hand_over(scratch, blaming, stop, parent);
	}
	ARRAY_EACH (suspect, *here)
		suspect->line->commit = stop->commit;
}

static const char *copy(struct arena *arena, const char *string)
{
	return string ? arena_string(arena, text_of(string)) : NULL;
}

/* The words are copied, since the model is freed on the way. */
static void list_lines(struct blame *out, struct blaming *blaming, struct arena *arena)
{
	struct stop *first = blaming->lineage.items;
	const struct view *view = lineage_view(first);
	struct description about = describe_node(arena, view, first->node);
	struct facets facets = facets_of(arena, view, first->node);

	*out = (struct blame){ .path = first->path,
		               .about = { copy(arena, about.class), copy(arena, about.name),
		                          copy(arena, about.guid), copy(arena, about.storey) } };
	ARRAY_EACH (facet, facets)
		ARRAY_PUSH(arena, out->lines,
		           (struct blame_line){ .kind = facet->kind,
		                                .facet = copy(arena, describe_facet_name(arena, view, facet)),
		                                .value = copy(arena, describe_facet(arena, view, facet)) });
	for (size_t i = 0; i < facets.count; i++)
		ARRAY_PUSH(arena, blaming->by_stop[0],
		           (struct suspect){ &out->lines.items[i], identity_of(&facets.items[i]) });
}

static int by_kind_and_name(const void *a, const void *b)
{
	const struct blame_line *x = a, *y = b;
	int order = x->kind != y->kind ? ORDER(x->kind, y->kind) : strcmp(x->facet, y->facet);

	if (!order)
		order = strcmp(x->value, y->value);
	return order ? order : ORDER(x->commit, y->commit);
}

int history_blame(struct blame *out, struct repo *repo, const struct history_query *query,
                  struct error *error)
{
	struct arena *scratch = arena_new(repo->arena);
	struct blaming blaming;

	if (lineage_open(&blaming.lineage, repo, query, false, error) < 0)
		return -1;
	blaming.by_stop = ARENA_ARRAY(repo->arena, suspects, blaming.lineage.count);
	list_lines(out, &blaming, repo->arena);
	ARRAY_EACH (stop, blaming.lineage) {
		question(scratch, &blaming, stop);
		arena_clear(scratch);
		lineage_leave(&blaming.lineage, stop);
	}
	ARRAY_SORT(out->lines, by_kind_and_name);
	return 0;
}
