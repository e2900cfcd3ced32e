/* Matches materials, styles, layers and the like: by name, by content, and those that were renamed. */
#include "match/uses.h"

#include "model/identity.h"

/* A material refers to its style, so one pair can lead to another. */
#define MOST_ROUNDS 4

struct resources {
	struct matcher *matcher;
	node_list free[VERSIONS];
	struct uses *uses;
	bool is_exported; /* anew, and not edited in place; valid once there are `uses` */
};

static bool sign_unique_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = matcher_node(join->matcher, side, node)->key;
	return matcher_node(join->matcher, side, node)->key_is_unique;
}

static bool sign_summary(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = matcher_node(join->matcher, side, node)->summary;
	return true;
}

static const char *name_of(const struct join *join, int side, uint32_t node)
{
	return identity_name(join->matcher->scratch, join->matcher->models[side],
	                     join_instance(join, side, node));
}

static struct digest class_of(const struct join *join, int side, uint32_t node)
{
	return digest_of_number(model_class(join->matcher->models[side], join_instance(join, side, node)));
}

static bool sign_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	const char *name = name_of(join, side, node);

	*out = digest_chain(class_of(join, side, node), digest_of_text(text_of(name)));
	return *name;
}

/* Returns false if the resource has little but its name. Many materials have the same category. */
static bool sign_all_but_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	const struct matcher *matcher = join->matcher;
	const struct model *model = matcher->models[side];
	step_id id = join_instance(join, side, node);

	return identity_all_but_name(out, matcher->scratch, matcher->views[side], matcher->digests[side],
	                             id) &&
	       model_position(model, id, Attr_Name) >= 0 &&
	       (!model_is(model, id, IfcMaterial) || model_attachments(model, id).count > 0);
}

static bool no_user_objects(const struct join *join, uint32_t old, uint32_t new)
{
	const struct uses *uses = ((const struct resources *)join->context)->uses;
	uint32_t forward = uses->successors[OLD][old], back = uses->successors[NEW][new];

	return (forward == NONE || forward == new) && (back == NONE || back == old);
}

static bool sign_successor(struct digest *out, const struct join *join, int side, uint32_t node)
{
	uint32_t other = ((const struct resources *)join->context)->uses->successors[side][node];

	*out = table_key(side == OLD ? (uint64_t)node << 32 | other : (uint64_t)other << 32 | node);
	return other < AMBIGUOUS;
}

/* These name something outside the model, so that giving their users another one is no renaming. */
static bool is_defined_by_name(const struct model *model, step_id id)
{
	return model_is(model, id, IfcMaterial) || model_is(model, id, IfcPresentationStyle) ||
	       model_is(model, id, IfcClassification) || model_is(model, id, IfcDocumentInformation) ||
	       model_is(model, id, IfcLibraryInformation);
}

static bool have_akin_names(const struct join *join, uint32_t old, uint32_t new)
{
	return identity_names_are_akin(join->matcher->scratch, name_of(join, OLD, old),
	                               name_of(join, NEW, new));
}

/* A material that is renamed keeps its style and its properties. */
static bool has_lost_all(const struct join *join, uint32_t old, uint32_t new)
{
	return model_attachments(join->matcher->models[OLD], join_instance(join, OLD, old)).count > 0 &&
	       model_attachments(join->matcher->models[NEW], join_instance(join, NEW, new)).count == 0;
}

/*
 * An exporter leaves out a material once its users have another, which looks just like a renaming. An editor
 * would have kept the old one, so in its files all users having another name means that it was renamed.
 */
static bool may_be_renamed(const struct join *join, uint32_t old, uint32_t new)
{
	const struct resources *resources = join->context;

	return !is_defined_by_name(join->matcher->models[OLD], join_instance(join, OLD, old)) ||
	       have_akin_names(join, old, new) ||
	       (resources->uses->is_vouched[old] && !resources->is_exported && !has_lost_all(join, old, new));
}

static bool is_unused(const struct join *join, int side, uint32_t node)
{
	const struct model *model = join->matcher->models[side];
	step_id id = join_instance(join, side, node);

	return model->uses[id] == 0 && model_subjects(model, id).count == 0;
}

/* The class, of a resource whose users say nothing of what became of it. */
static bool sign_unreplaced(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = class_of(join, side, node);
	return ((const struct resources *)join->context)->uses->successors[side][node] == NONE &&
	       *name_of(join, side, node);
}

static bool sign_unused(struct digest *out, const struct join *join, int side, uint32_t node)
{
	return sign_unreplaced(out, join, side, node) && is_unused(join, side, node);
}

/* Of the only resource of its class that went, and the only one that came. */
static bool is_renamed_unused(const struct join *join, uint32_t old, uint32_t new)
{
	struct digest rests[VERSIONS];

	if (!is_unused(join, OLD, old))
		return false;
	sign_all_but_name(&rests[OLD], join, OLD, old);
	sign_all_but_name(&rests[NEW], join, NEW, new);
	return have_akin_names(join, old, new) ||
	       (is_unused(join, NEW, new) && digest_equal(rests[OLD], rests[NEW]));
}

static bool sign_key(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = matcher_node(join->matcher, side, node)->key;
	return true;
}

static bool run(struct resources *resources, struct join join)
{
	join.matcher = resources->matcher;
	join.nodes = resources->free;
	join.context = resources;
	return join_pair(&join);
}

static bool share_a_class(const struct resources *resources)
{
	const struct matcher *matcher = resources->matcher;
	struct table classes = { .arena = matcher->scratch };

	for (int side = OLD; side < VERSIONS; side++)
		ARRAY_EACH (node, resources->free[side]) {
			uint32_t class =
			        model_class(matcher->models[side], matcher_instance(matcher, side, *node));

			if (table_intern(&classes, table_key(class), (uint32_t)side) != (uint32_t)side)
				return true;
		}
	return false;
}

/* New pairs change the digests, so the weakest joins wait for a round in which the others find none. */
static bool match_changed(struct resources *resources, struct arena *arena)
{
	matcher_digest(arena, resources->matcher, resources->free);
	uses_follow(resources->uses);

	bool paired = run(resources, (struct join){ join_sign_content, .rung = RUNG_CONTENT });

	paired |= run(resources, (struct join){ sign_successor, may_be_renamed, .rung = RUNG_CONTEXT });
	paired |= run(resources, (struct join){ sign_all_but_name, no_user_objects, .rung = RUNG_CONTENT });
	return paired ||
	       join_pair_close(&(struct join){ sign_key, .matcher = resources->matcher, .rung = RUNG_CONTENT,
	                                       .nodes = resources->free }) ||
	       run(resources, (struct join){ sign_name, no_user_objects, .rung = RUNG_GUID }) ||
	       run(resources, (struct join){ sign_unused, is_renamed_unused, .rung = RUNG_SIMILARITY }) ||
	       run(resources, (struct join){ sign_unreplaced, is_renamed_unused, .rung = RUNG_SIMILARITY });
}

void match_resources(struct matcher *matcher)
{
	struct resources resources = { .matcher = matcher };
	bool goes_on = true;

	matcher_list_free(resources.free, matcher, NODE_RESOURCE);
	run(&resources, (struct join){ sign_unique_name, .rung = RUNG_GUID });
	run(&resources, (struct join){ sign_summary, .rung = RUNG_CONTENT });
	for (int round = 0; round < MOST_ROUNDS && goes_on; round++) {
		if (!matcher_keep_free(resources.free, matcher) || !share_a_class(&resources))
			return;

		struct arena *arena = arena_new(matcher->arena);

		if (!resources.uses) {
			resources.uses = uses_new(matcher);
			resources.is_exported =
			        identity_is_exported_anew(arena, matcher->views[OLD], matcher->views[NEW]);
		}
		goes_on = match_changed(&resources, arena);
		arena_free(arena);
	}
}
