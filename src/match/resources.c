/* Matches materials, styles, layers and the like: by name, by content, and those that were renamed. */
#include "match/uses.h"

/* A material refers to its style, so one pair can lead to another. */
#define MOST_ROUNDS 4
/* A shorter name is part of too many others. */
#define SHORTEST_STEM 3

struct resources {
	struct matcher *matcher;
	node_list free[VERSIONS];

	struct uses *uses;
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
	const char *name = model_string(join->matcher->scratch, join->matcher->models[side],
	                                join_instance(join, side, node), Attr_Name);

	return name ? name : "";
}

static bool sign_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	*out = matcher_node(join->matcher, side, node)->key;
	return *name_of(join, side, node);
}

/* Returns false if the resource has nothing but its name. */
static bool sign_all_but_name(struct digest *out, const struct join *join, int side, uint32_t node)
{
	const struct digests *digests = join->matcher->digests[side];
	const struct model *model = join->matcher->models[side];
	struct arena *scratch = join->matcher->scratch;
	step_id id = join_instance(join, side, node);
	struct step_value values = step_decode(scratch, model->file, id);
	struct step_ids attachments = model_attachments(model, id);
	ARRAY(struct digest) parts = { 0 };

	for (int i = 0; i < (int)values.count; i++) {
		struct step_ids refs = step_refs_at(model->file, id, i);
		const struct step_value *value = &values.items[i];

		if (i == model_position(model, id, Attr_Name) || i == model_subject_position(model, id))
			continue;
		ARRAY_EACH (ref, refs)
			ARRAY_PUSH(scratch, parts, digests_get(digests, *ref));
		if (refs.count == 0 && value->kind > STEP_DERIVED)
			ARRAY_PUSH(scratch, parts,
			           digest_chain(digest_of_number((uint64_t)i),
			                        view_value_digest(scratch, join->matcher->views[side], value,
			                                          false)));
	}

	bool says_more = model_is(model, id, IfcMaterial) ? attachments.count > 0 : parts.count > 0;

	ARRAY_EACH (attachment, attachments)
		ARRAY_PUSH(scratch, parts, digests_get(digests, *attachment));
	*out = digest_chain(digest_of_number(model_class(model, id)),
	                    digest_of_set(parts.items, parts.count));
	return says_more && model_position(model, id, Attr_Name) >= 0;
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
	return other < USES_DISAGREE;
}

/* The letters and digits, with ASCII in lower case. */
static const char *stem_of(struct arena *arena, const char *name)
{
	struct buffer stem = { .arena = arena };

	for (const char *c = name; *c; c++) {
		char lower = (char)(*c | 0x20);

		if (lower >= 'a' && lower <= 'z')
			buffer_add_char(&stem, lower);
		else if ((*c >= '0' && *c <= '9') || (*c & 0x80))
			buffer_add_char(&stem, *c);
	}
	return buffer_string(&stem);
}

/* "Brick" and "Clay brick"; or no name at all. */
static bool are_akin(struct arena *arena, const char *old, const char *new)
{
	const char *a = stem_of(arena, old), *b = stem_of(arena, new);

	return !*old || !*new || strcmp(a, b) == 0 || (strlen(a) >= SHORTEST_STEM && strstr(b, a)) ||
	       (strlen(b) >= SHORTEST_STEM && strstr(a, b));
}

/* These name something outside the model, so that giving their users another one is no renaming. */
static bool is_defined_by_name(const struct model *model, step_id id)
{
	return model_is(model, id, IfcMaterial) || model_is(model, id, IfcPresentationStyle) ||
	       model_is(model, id, IfcClassification) || model_is(model, id, IfcDocumentInformation) ||
	       model_is(model, id, IfcLibraryInformation);
}

static bool may_be_renamed(const struct join *join, uint32_t old, uint32_t new)
{
	return !is_defined_by_name(join->matcher->models[OLD], join_instance(join, OLD, old)) ||
	       are_akin(join->matcher->scratch, name_of(join, OLD, old), name_of(join, NEW, new));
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
	       run(resources, (struct join){ sign_name, no_user_objects, .rung = RUNG_GUID });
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

		if (!resources.uses)
			resources.uses = uses_new(matcher);
		goes_on = match_changed(&resources, arena);
		arena_free(arena);
	}
}
