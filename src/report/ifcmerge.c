/* ifcmerge speaks of instances and attribute positions, so each conflict is put at the one nearest to it. */
#include "report/ifcmerge.h"

#include "describe/describe.h"
#include "report/json.h"

struct listing {
	struct json json;
	struct arena *arena;
	const struct merge *merge;
	enum side local, remote;
};

struct location {
	step_id instances[SIDES]; /* NONE where a side lacks it */
	int position;
};

static const struct model *model_on(const struct listing *listing, enum side side)
{
	return listing->merge->views[side]->model;
}

static struct location location_of_node(const struct listing *listing, const struct conflict *conflict)
{
	struct location location = { .position = 0 };

	for (enum side side = BASE; side < SIDES; side++) {
		uint32_t node = conflict->about.nodes[side];

		location.instances[side] =
		        node == NONE ? NONE : listing->merge->views[side]->nodes.items[node].instance;
	}
	return location;
}

static enum side first_side(const struct listing *listing, const struct location *location)
{
	return location->instances[BASE] != NONE             ? BASE
	       : location->instances[listing->local] != NONE ? listing->local
	                                                     : listing->remote;
}

/* Past any GlobalId and owner history. */
static int first_difference(const struct listing *listing, const struct location *location)
{
	enum side sides[] = { location->instances[OURS] != NONE ? OURS : BASE,
		              location->instances[THEIRS] != NONE ? THEIRS : BASE };
	struct step_value lists[2];

	for (int i = 0; i < 2; i++) {
		if (location->instances[sides[i]] == NONE)
			return 0;
		lists[i] = step_decode(listing->arena, model_on(listing, sides[i])->file,
		                       location->instances[sides[i]]);
	}

	uint32_t position =
	        model_guid(model_on(listing, sides[0]), location->instances[sides[0]]).length ? 2 : 0;

	for (; position < lists[0].count && position < lists[1].count; position++)
		if (!digest_equal(view_value_digest(listing->arena, listing->merge->views[sides[0]],
		                                    &lists[0].items[position], false),
		                  view_value_digest(listing->arena, listing->merge->views[sides[1]],
		                                    &lists[1].items[position], false)))
			return (int)position;
	return 0;
}

static struct location location_of_edit(const struct listing *listing, const struct conflict *conflict)
{
	struct location about = location_of_node(listing, conflict), parts = { { NONE, NONE, NONE }, 0 };
	enum side known = first_side(listing, &about);
	bool has_parts = false;

	if (conflict->facet_kind == FACET_SHAPE || conflict->facet_kind == FACET_PLACEMENT) {
		about.position = model_position(model_on(listing, known), about.instances[known],
		                                conflict->facet_kind == FACET_SHAPE ? Attr_Representation
		                                                                    : Attr_ObjectPlacement);
		if (about.position >= 0)
			return about;
	}
	for (enum side side = BASE; side < SIDES; side++) {
		const struct facet *facet = conflict->facets[side];

		if (facet && facet->form == FORM_ATTRIBUTE) {
			about.position = facet->items[0].position;
			return about;
		}
		if (facet && facet->count && facet->items[0].value.kind == STEP_REF &&
		    facet->items[0].value.ref != NONE) {
			parts.instances[side] = facet->items[0].value.ref;
			has_parts = true;
		}
	}
	if (!has_parts)
		parts = about;
	parts.position = first_difference(listing, &parts);
	return parts;
}

static void write_name(struct listing *listing, const char *key, const struct location *location,
                       enum side side)
{
	if (location->instances[side] == NONE)
		json_string(&listing->json, key, NULL);
	else
		json_unsigned(&listing->json, key,
		              step_name(model_on(listing, side)->file, location->instances[side]));
}

/* In upper case, as in the file. */
static const char *keyword_on(const struct listing *listing, const struct location *location, enum side side)
{
	if (location->instances[side] == NONE)
		return "";

	const struct step_file *file = model_on(listing, side)->file;

	return file->classes[step_class_of(file, location->instances[side])].name;
}

static void write_value(struct listing *listing, const char *key, const struct location *location,
                        enum side side)
{
	struct text source = { 0 };

	if (location->instances[side] != NONE)
		source = step_attribute(listing->arena, model_on(listing, side)->file,
		                        location->instances[side], location->position)
		                 .source;
	json_string(&listing->json, key, source.length ? arena_string(listing->arena, source) : "$");
}

static const char *message_of(const struct listing *listing, const struct conflict *conflict)
{
	bool has_facet = conflict->facet && *conflict->facet;

	return arena_format(listing->arena, "%s%s%s: local %s, remote %s",
	                    describe_named(listing->arena, conflict->about.class, conflict->about.name),
	                    has_facet ? ", " : "", has_facet ? conflict->facet : "",
	                    conflict->values[listing->local], conflict->values[listing->remote]);
}

static void write_conflict(struct listing *listing, const struct conflict *conflict)
{
	struct json *json = &listing->json;
	bool is_deletion = conflict->kind == CONFLICT_DELETED || conflict->kind == CONFLICT_BUILT_UPON;
	bool is_edit = !is_deletion && conflict->facet_kind != FACET_CLASS;
	struct location location =
	        is_edit ? location_of_edit(listing, conflict) : location_of_node(listing, conflict);

	json_begin_object(json, NULL);
	if (is_deletion)
		json_string(json, "type",
		            conflict->kind == CONFLICT_DELETED ? "entity_deleted_and_modified"
		                                               : "required_entity_deleted");
	else
		json_string(json, "type", is_edit ? "attribute_conflict" : "class_changed");
	json_string(json, "message", message_of(listing, conflict));
	write_name(listing, "entity_id", &location, first_side(listing, &location));
	write_name(listing, "original_local_id", &location, listing->local);
	write_name(listing, "original_remote_id", &location, listing->remote);
	json_string(json, "entity_class", keyword_on(listing, &location, first_side(listing, &location)));
	if (is_edit) {
		json_unsigned(json, "attribute_index", (uint64_t)location.position + 1);
		write_value(listing, "base_value", &location, BASE);
		write_value(listing, "local_value", &location, listing->local);
		write_value(listing, "remote_value", &location, listing->remote);
	} else if (!is_deletion) {
		const char *base = keyword_on(listing, &location, BASE),
		           *remote = keyword_on(listing, &location, listing->remote);

		json_string(json, "base_class", base);
		json_string(json, "modified_class",
		            strcmp(remote, base) != 0 ? remote
		                                      : keyword_on(listing, &location, listing->local));
	}
	json_end_object(json);
}

void ifcmerge_write_failure(struct buffer *out, const char *message, const struct merge *merge,
                            enum side local)
{
	struct listing listing = { { .out = out }, out->arena, merge, local, local == OURS ? THEIRS : OURS };

	json_begin_object(&listing.json, NULL);
	json_string(&listing.json, "status", "failed");
	json_string(&listing.json, "message", message);
	json_begin_array(&listing.json, "conflicts");
	for (size_t i = 0; merge && i < merge->conflicts.count; i++)
		if (merge->conflicts.items[i].choice == CHOICE_OPEN)
			write_conflict(&listing, &merge->conflicts.items[i]);
	json_end_array(&listing.json);
	json_end_object(&listing.json);
}
