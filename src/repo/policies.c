#include "repo/policies.h"

#include "base/suggest.h"

#define SECTION "ifc."
#define VERB "prefer"

static int parse_class(struct merge_policy *policy, struct arena *arena, struct text name,
                       struct error *error)
{
	struct suggestions near = { .given = arena_string(arena, name) };

	policy->class = schema_find_class(name);
	if (policy->class != IFC_NO_CLASS)
		return 0;
	for (unsigned i = IFC_NO_CLASS + 1; i < IFC_CLASS_COUNT; i++)
		suggest_consider(&near, arena, schema_class_name(i));
	return error_set(error, "%s in Git's configuration names no IFC class%s", policy->origin,
	                 suggest_phrase(&near, arena, ""));
}

static int parse_facet(struct merge_policy *policy, struct arena *arena, const char *name,
                       struct error *error)
{
	struct buffer known = { .arena = arena };

	for (enum facet_kind kind = 0; kind < FACET_KINDS; kind++) {
		if (!*name || text_is(text_of(name), facet_kind_name(kind)))
			policy->facets |= 1U << kind;
		buffer_format(&known, "%s%s", kind ? ", " : "", facet_kind_name(kind));
	}
	if (policy->facets)
		return 0;
	return error_set(error, "%s in Git's configuration names no facet; after '" VERB "' may stand: %s",
	                 policy->origin, buffer_string(&known));
}

static int parse_choice(struct merge_policy *policy, struct text value, struct error *error)
{
	if (text_is(value, "ours"))
		policy->choice = CHOICE_OURS;
	else if (text_is(value, "theirs"))
		policy->choice = CHOICE_THEIRS;
	else if (!text_is(value, "none"))
		return error_set(error, "%s is '%.*s' in Git's configuration; it takes ours, theirs or none",
		                 policy->origin, TEXT_ARGS(value));
	return 0;
}

/* Git gives the last part of a key in lower case. */
static const char *as_documented(struct arena *arena, const char *key, const char *facet)
{
	char *spelled = arena_string(arena, text_of(key));

	if (*facet >= 'a' && *facet <= 'z')
		spelled[facet - key] += 'A' - 'a';
	return spelled;
}

int policies_read(struct merge_options *options, struct arena *arena, const struct config *config,
                  struct error *error)
{
	ARRAY(struct merge_policy) policies = { 0 };

	ARRAY_EACH (entry, config->entries) {
		const char *key = entry->key, *name = strrchr(key, '.') + 1, *class = key + strlen(SECTION);
		struct merge_policy policy = { .class = IFC_NO_CLASS, .choice = CHOICE_OPEN };

		if (!text_starts_with(text_of(key), SECTION) || !text_starts_with(text_of(name), VERB))
			continue;
		policy.origin = as_documented(arena, key, name + strlen(VERB));
		if ((class < name && parse_class(&policy, arena, text_between(class, name - 1), error) < 0) ||
		    parse_facet(&policy, arena, name + strlen(VERB), error) < 0 ||
		    parse_choice(&policy, text_of(config_string(config, key)), error) < 0)
			return -1;
		if (policy.choice != CHOICE_OPEN)
			ARRAY_PUSH(arena, policies, policy);
	}
	options->policies = policies.items;
	options->policy_count = policies.count;
	return 0;
}
