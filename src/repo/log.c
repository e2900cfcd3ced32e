/* The commits that changed an object. */
#include "repo/lineage.h"
#include "repo/reader.h"

struct log {
	struct lineage lineage;
	void (*visit)(void *context, const struct history_entry *entry);
	void *context;
};

/* How the object came from one parent. */
struct descent {
	struct stop *parent;
	struct change change;
};

static void report(struct log *log, const struct stop *stop, const struct stop *parent,
                   const struct change *change)
{
	bool renamed = parent && strcmp(parent->path, stop->path) != 0;

	log->visit(log->context, &(struct history_entry){ stop->commit, stop->path,
	                                                  renamed ? parent->path : NULL, change });
}

static void follow(struct stop *parent, uint32_t node)
{
	if (parent && parent->node == NONE)
		parent->node = node;
}

static struct descent descend(struct arena *arena, struct log *log, struct stop *stop, struct stop *parent)
{
	double tolerance = log->lineage.query->tolerance;
	struct match *match;

	if (parent && parent->edition == stop->edition)
		return (struct descent){
			parent, { .status = CHANGE_UNCHANGED, .nodes = { stop->node, stop->node } }
		};
	if (parent)
		match = lineage_match(arena, &log->lineage, parent, stop);
	else
		match = match_views(arena, view_new(arena, model_empty(arena, stop->edition->model)),
		                    lineage_view(stop), &(struct match_options){ .tolerance = tolerance });
	return (struct descent){ parent, lineage_change(arena, &log->lineage, match,
		                                        match->partners[NEW][stop->node], stop->node) };
}

static void trace(struct arena *arena, struct log *log, struct stop *stop)
{
	ARRAY(struct descent) descents = { 0 };
	const struct descent *shown = NULL;

	ARRAY_EACH (link, stop->parents) {
		struct descent descent = descend(arena, log, stop, lineage_readable(&log->lineage, *link));
		bool kept = descent.change.status == CHANGE_UNCHANGED ||
		            descent.change.status == CHANGE_EQUIVALENT;

		if (kept)
			descents.count = 0;
		ARRAY_PUSH(arena, descents, descent);
		if (kept)
			break;
	}
	if (!descents.count)
		ARRAY_PUSH(arena, descents, descend(arena, log, stop, NULL));
	ARRAY_EACH (descent, descents) {
		follow(descent->parent, descent->change.nodes[OLD]);
		if (!shown ||
		    (shown->change.status == CHANGE_ADDED && descent->change.status != CHANGE_ADDED))
			shown = descent;
	}
	if (shown && shown->change.status != CHANGE_UNCHANGED)
		report(log, stop, shown->parent, &shown->change);
}

/* For an object that the first stop lacks, or has under another name. Returns 1 once a parent has it. */
static int search(struct arena *arena, struct log *log, struct stop *stop, struct error *error)
{
	if (!stop->edition->arena || stop->edition->unreadable)
		return 0;
	ARRAY_EACH (link, stop->parents) {
		struct stop *parent = lineage_readable(&log->lineage, *link);

		if (!parent || parent->edition == stop->edition)
			continue;
		if (lineage_find_object(&parent->node, &log->lineage, parent, error) < 0)
			return -1;
		if (parent->node == NONE)
			continue;

		struct match *match = lineage_match(arena, &log->lineage, parent, stop);
		struct change change = lineage_change(arena, &log->lineage, match, parent->node,
		                                      match->partners[OLD][parent->node]);

		report(log, stop, parent, &change);
		return 1;
	}
	return 0;
}

int history_log(struct repo *repo, const struct history_query *query,
                void (*visit)(void *context, const struct history_entry *entry), void *context,
                struct error *error)
{
	struct log log = { .visit = visit, .context = context };

	if (lineage_open(&log.lineage, repo, query, true, error) < 0)
		return -1;

	struct arena *scratch = arena_new(repo->arena);
	int found = log.lineage.items[0].node != NONE;

	ARRAY_EACH (stop, log.lineage) {
		if (stop->node != NONE)
			trace(scratch, &log, stop);
		else if (!found && stop->edition && (found = search(scratch, &log, stop, error)) < 0)
			return -1;
		arena_clear(scratch);
		lineage_leave(&log.lineage, stop);
	}
	return found ? 0 : lineage_refuse_object(&log.lineage, error);
}
