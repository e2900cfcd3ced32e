#include "diff/filter.h"

#include "base/suggest.h"
#include "describe/words.h"

int filter_add_facet(struct diff_filter *filter, struct arena *arena, const char *name, struct error *error)
{
	struct suggestions near = { .given = name };
	struct buffer all = { .arena = arena };

	for (enum facet_kind kind = 0; kind < FACET_KINDS; kind++) {
		if (text_is(text_of(name), facet_kind_name(kind))) {
			filter->facets |= 1U << kind;
			return 0;
		}
		suggest_consider(&near, arena, facet_kind_name(kind));
		buffer_format(&all, "%s%s", kind ? ", " : "; there are ", facet_kind_name(kind));
	}
	return error_set(error, "there is no facet '%s'%s", name,
	                 suggest_phrase(&near, arena, buffer_string(&all)));
}

static const char *storey_name(struct arena *arena, const struct view *view, uint32_t storey)
{
	step_id id = view->nodes.items[storey].instance;
	const char *name = words_name_of(arena, view->model, id);

	return name ? name : model_class_name(view->model, id);
}

static bool has_class(const struct diff_filter *filter, const struct model *model, step_id id)
{
	ARRAY_EACH (name, filter->classes) {
		enum ifc_class class = schema_find_class(text_of(*name));

		if ((class != IFC_NO_CLASS && model_is(model, id, class)) ||
		    text_is(text_of(model_class_name(model, id)), *name))
			return true;
	}
	return filter->classes.count == 0;
}

bool filter_admits_node(const struct diff_filter *filter, struct arena *scratch, const struct view *view,
                        uint32_t node)
{
	if (node == NONE || !has_class(filter, view->model, view->nodes.items[node].instance))
		return false;

	uint32_t storey = filter->storeys.count ? view_storey(view, node) : NONE;

	ARRAY_EACH (name, filter->storeys)
		if (storey != NONE && text_is(text_of(storey_name(scratch, view, storey)), *name))
			return true;
	return filter->storeys.count == 0;
}

/* A `?` stands for one character, however many bytes it has. Letter case does not count. */
static bool fits(const char *pattern, const char *name)
{
	const char *after_star = NULL, *retry = NULL;

	while (*name) {
		if (*pattern == '*') {
			after_star = ++pattern;
			retry = name;
		} else if (*pattern == '?') {
			pattern++;
			do
				name++;
			while ((*name & 0xC0) == 0x80);
		} else if (text_upper(*pattern) == text_upper(*name)) {
			pattern++;
			name++;
		} else if (after_star) {
			pattern = after_star;
			name = ++retry;
		} else {
			return false;
		}
	}
	return pattern[strspn(pattern, "*")] == '\0';
}

static bool is_ignored(const struct diff_filter *filter, const char *name)
{
	ARRAY_EACH (pattern, filter->ignored)
		if (name && fits(*pattern, name))
			return true;
	return false;
}

bool filter_admits_detail(const struct diff_filter *filter, const struct detail *detail)
{
	return (!filter->facets || filter->facets >> detail->kind & 1) && !is_ignored(filter, detail->name) &&
	       !(detail->set &&
	         (is_ignored(filter, detail->set) || is_ignored(filter, detail_own_name(detail))));
}

struct narrowing {
	struct diff *diff;
	const struct diff_filter *filter;
	struct arena *scratch;
	/* For each new node, whether an object that the filter admits moved with it. NULL if nothing moved.
	 */
	bool *leads_admitted;
};

static bool admits(const struct narrowing *narrowing, int side, uint32_t node)
{
	return filter_admits_node(narrowing->filter, narrowing->scratch, narrowing->diff->match->views[side],
	                          node);
}

/* Whoever asks for the walls must also learn that their layer set changed. */
static bool concerns_admitted(const struct narrowing *narrowing, const struct change *change)
{
	ARRAY_EACH (user, change->users)
		if (admits(narrowing, NEW, *user))
			return true;
	return admits(narrowing, OLD, change->nodes[OLD]) || admits(narrowing, NEW, change->nodes[NEW]);
}

/* What comes or goes changes every facet that it has. */
static bool has_admitted_facet(const struct narrowing *narrowing, const struct change *change)
{
	int side = change_side(change);

	if (!narrowing->filter->facets)
		return true;

	struct facets facets =
	        facets_of(narrowing->scratch, narrowing->diff->match->views[side], change->nodes[side]);

	ARRAY_EACH (facet, facets)
		if (narrowing->filter->facets >> facet->kind & 1)
			return true;
	return false;
}

/* Returns whether anything of the change stays. */
static bool narrow(const struct narrowing *narrowing, struct change *change)
{
	bool is_concerned = concerns_admitted(narrowing, change);
	size_t kept = 0, moves = 0, shapes = 0;

	if (change->status == CHANGE_ADDED || change->status == CHANGE_REMOVED)
		return is_concerned && has_admitted_facet(narrowing, change);
	if (!is_concerned && !(narrowing->leads_admitted && narrowing->leads_admitted[change->nodes[NEW]]))
		return false;
	ARRAY_EACH (detail, change->details) {
		if (!filter_admits_detail(narrowing->filter, detail) ||
		    (!is_concerned && detail->kind != FACET_PLACEMENT))
			continue;
		moves += detail->kind == FACET_PLACEMENT;
		shapes += detail->kind == FACET_SHAPE;
		change->details.items[kept++] = *detail;
	}
	if (kept && change->status == CHANGE_MODIFIED)
		narrowing->diff->left_out.details += change->details.count - kept;
	change->details.count = kept;
	change->followers = moves ? change->followers : 0;
	change->moved &= moves > 0;
	change->only_moved = change->moved && moves == kept;
	change->reshaped &= shapes > 0;
	return kept > 0;
}

static void find_admitted_leaders(struct narrowing *narrowing, struct arena *arena)
{
	const uint32_t *leaders = narrowing->diff->leaders;
	size_t count = narrowing->diff->match->views[NEW]->nodes.count;

	narrowing->leads_admitted = ARENA_ARRAY(arena, bool, count);
	for (uint32_t node = 0; node < count; node++)
		if (leaders[node] != NONE && !narrowing->leads_admitted[leaders[node]])
			narrowing->leads_admitted[leaders[node]] = admits(narrowing, NEW, node);
}

void diff_narrow(struct diff *diff, struct arena *arena, const struct diff_filter *filter)
{
	if (!filter->classes.count && !filter->storeys.count && !filter->facets && !filter->ignored.count)
		return;

	struct arena *own = arena_new(arena);
	struct narrowing narrowing = { diff, filter, arena_new(own), NULL };
	size_t kept = 0;

	diff->filter = filter;
	if (diff->leaders)
		find_admitted_leaders(&narrowing, own);
	ARRAY_EACH (change, diff->incidental)
		if (narrow(&narrowing, change))
			diff->incidental.items[kept++] = *change;
	diff->incidental.count = kept;
	diff->left_out.details = kept = 0;
	ARRAY_EACH (change, diff->changes) {
		if (narrow(&narrowing, change)) {
			diff->changes.items[kept++] = *change;
		} else {
			diff->counts[change->status]--;
			diff->left_out.changes[change->status]++;
		}
		arena_clear(narrowing.scratch);
	}
	diff->changes.count = kept;
	arena_free(own);
}
