/* Matches the instances that nothing refers to: by content, and where two plainly are the same thing. */
#include "match/matcher.h"

#include "model/identity.h"

/* An unknown class is tried by each of its first attributes in turn. */
#define MOST_POSITIONS 8

struct loose {
	struct matcher *matcher;
	node_list all[VERSIONS], free[VERSIONS];
	int position;
};

static struct digest class_of(const struct join *join, int side, uint32_t node)
{
	return digest_of_text(
	        text_of(model_class_name(join->matcher->models[side], join_instance(join, side, node))));
}

static bool is_unknown(const struct join *join, int side, uint32_t node)
{
	const struct model *model = join->matcher->models[side];

	return !schema_has(model->family, model_class(model, join_instance(join, side, node)));
}

static bool sign_digest(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = digests_get(join->matcher->views[side]->digests, join_instance(join, side, node));
	return true;
}

static bool sign_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	arena_clear(join->matcher->scratch);

	const char *name = identity_name(join->matcher->scratch, join->matcher->models[side],
	                                 join_instance(join, side, node));

	*out = digest_chain(class_of(join, side, node), digest_of_text(text_of(name)));
	return *name;
}

static bool sign_guid(struct digest *out, const struct join *join, int side, uint32_t node)
{
	struct text guid = model_guid(join->matcher->models[side], join_instance(join, side, node));

	*out = digest_chain(class_of(join, side, node), digest_of_text(guid));
	return guid.length > 0;
}

static bool sign_class(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = class_of(join, side, node);
	return true;
}

static bool sign_unknown_class(struct digest *out, const struct join *join, int side, uint32_t node)
{
	return sign_class(out, join, side, node) && is_unknown(join, side, node);
}

static bool sign_unknown_value(struct digest *out, const struct join *join, int side, uint32_t node)
{
	struct arena *scratch = join->matcher->scratch;

	if (!is_unknown(join, side, node))
		return false;
	arena_clear(scratch);

	struct step_value value =
	        step_attribute(scratch, join->matcher->models[side]->file, join_instance(join, side, node),
	                       ((const struct loose *)join->context)->position);

	*out = digest_chain(class_of(join, side, node),
	                    view_value_digest(scratch, join->matcher->views[side], &value, false));
	return value.kind > STEP_DERIVED;
}

/* Whether at least half of the attributes that either sets agree. */
static bool is_mostly_equal(const struct join *join, uint32_t old, uint32_t new)
{
	const struct matcher *matcher = join->matcher;
	step_id old_id = join_instance(join, OLD, old), new_id = join_instance(join, NEW, new);
	struct step_value a = step_decode(matcher->scratch, matcher->models[OLD]->file, old_id);
	struct step_value b = step_decode(matcher->scratch, matcher->models[NEW]->file, new_id);
	long lead = 0;

	if (a.count != b.count)
		return false;
	for (int i = 0; i < (int)a.count; i++)
		if (compare_values(NULL, matcher->comparer,
		                   (struct compare_operand){ &a.items[i], old_id, i },
		                   (struct compare_operand){ &b.items[i], new_id, i }) == COMPARE_DIFFERENT)
			lead--;
		else if (a.items[i].kind > STEP_DERIVED)
			lead++;
	return lead >= 0;
}

/* Returns whether both sides have more. */
static bool run(struct loose *loose, struct join join)
{
	join.matcher = loose->matcher;
	join.nodes = loose->free;
	join.context = loose;
	join_pair(&join);
	return matcher_keep_free(loose->free, loose->matcher);
}

void match_loose(struct matcher *matcher)
{
	struct loose loose = { .matcher = matcher };

	matcher_list_free(loose.all, matcher, NODE_LOOSE);
	matcher_list_free(loose.free, matcher, NODE_LOOSE);
	if (!run(&loose, (struct join){ sign_digest, .rung = RUNG_CONTENT }))
		return;
	matcher_digest(matcher->arena, matcher, loose.free);
	run(&loose, (struct join){ join_sign_content, .rung = RUNG_CONTENT });
	run(&loose, (struct join){ sign_guid, .rung = RUNG_GUID });
	run(&loose, (struct join){ sign_name, .rung = RUNG_GUID, .rivals = loose.all });
	join_pair_close(
	        &(struct join){ sign_class, .matcher = matcher, .rung = RUNG_CONTENT, .nodes = loose.free });
	run(&loose, (struct join){ sign_unknown_class, .rung = RUNG_SIMILARITY, .rivals = loose.all });
	for (loose.position = 0; loose.position < MOST_POSITIONS; loose.position++)
		run(&loose, (struct join){ sign_unknown_value, is_mostly_equal, .rung = RUNG_SIMILARITY });
}
