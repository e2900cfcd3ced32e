#include "support/matching.h"

#define GUID_LENGTH 22

struct match *match_models(const struct model *old, const struct model *new, unsigned rungs)
{
	struct match_options options = { .tolerance = DEFAULT_TOLERANCE, .rungs = rungs };
	struct match *match =
	        match_views(test_arena(), view_new(test_arena(), old), view_new(test_arena(), new), &options);

	match_share_labels(match);
	return match;
}

struct match *match_texts(const char *old, const char *new)
{
	return match_models(model_of(old), model_of(new), 0);
}

unsigned partner_of(const struct match *match, unsigned name)
{
	const struct view *new = match->views[NEW];
	uint32_t partner = match->partners[OLD][node_of(match->views[OLD], name)];

	return partner == NONE ? 0
	                       : (unsigned)step_name(new->model->file, new->nodes.items[partner].instance);
}

enum rung rung_of(const struct match *match, unsigned name)
{
	return match->rungs[node_of(match->views[OLD], name)];
}

size_t unmatched(const struct match *match, enum version side, enum ifc_class class)
{
	const struct view *view = match->views[side];
	size_t count = 0;

	for (size_t node = 0; node < view->nodes.count; node++)
		count += match->partners[side][node] == NONE &&
		         model_is(view->model, view->nodes.items[node].instance, class);
	return count;
}

const char *with_new_guids(const char *text)
{
	const struct model *model = model_of(text);
	char *copy = arena_string(test_arena(), model->file->text);

	for (step_id id = 0; id < model->file->count; id++) {
		struct text guid = model_guid(model, id);

		if (guid.length != GUID_LENGTH)
			continue;

		char *start = copy + (guid.start - model->file->text.start);

		start[1] = start[1] == 'x' ? 'y' : 'x';
	}
	return copy;
}
