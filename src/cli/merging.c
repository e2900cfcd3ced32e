#include "cli/merging.h"

#include "base/suggest.h"
#include "match/match.h"
#include "repo/git.h"
#include "report/merge.h"

#define SECTION "ifc."
#define VERB "prefer"

typedef ARRAY(struct merge_policy) policy_list;

static int parse_class(struct merge_policy *policy, struct cli *cli, struct text name)
{
	struct suggestions near = { .given = arena_string(cli->arena, name) };

	policy->class = schema_find_class(name);
	if (policy->class != IFC_NO_CLASS)
		return 0;
	for (unsigned class = IFC_NO_CLASS + 1; class < IFC_CLASS_COUNT; class ++)
		suggest_consider(&near, cli->arena, schema_class_name(class));
	return error_set(cli->error, "%s in Git's configuration names no IFC class%s", policy->origin,
	                 suggest_phrase(&near, cli->arena, ""));
}

static int parse_facet(struct merge_policy *policy, struct cli *cli, const char *name)
{
	struct buffer known = { .arena = cli->arena };

	for (enum facet_kind kind = 0; kind < FACET_KINDS; kind++) {
		if (!*name || text_is(text_of(name), facet_kind_name(kind)))
			policy->facets |= 1U << kind;
		buffer_format(&known, "%s%s", kind ? ", " : "", facet_kind_name(kind));
	}
	if (policy->facets)
		return 0;
	return error_set(cli->error,
	                 "%s in Git's configuration names no facet; after '" VERB "' may stand: %s",
	                 policy->origin, buffer_string(&known));
}

static int parse_choice(struct merge_policy *policy, struct cli *cli, struct text value)
{
	if (text_is(value, "ours"))
		policy->choice = CHOICE_OURS;
	else if (text_is(value, "theirs"))
		policy->choice = CHOICE_THEIRS;
	else if (!text_is(value, "none"))
		return error_set(cli->error,
		                 "%s is '%.*s' in Git's configuration; it takes ours, theirs or none",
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

static int add_policy(policy_list *policies, struct cli *cli, const char *key)
{
	const char *name = strrchr(key, '.') + 1, *class = key + strlen(SECTION);
	struct merge_policy policy = { .class = IFC_NO_CLASS, .choice = CHOICE_OPEN };

	if (!text_starts_with(text_of(name), VERB))
		return 0;
	policy.origin = as_documented(cli->arena, key, name + strlen(VERB));
	if ((class < name && parse_class(&policy, cli, text_between(class, name - 1)) < 0) ||
	    parse_facet(&policy, cli, name + strlen(VERB)) < 0 ||
	    parse_choice(&policy, cli, text_of(config_string(cli->config, key))) < 0)
		return -1;
	if (policy.choice != CHOICE_OPEN)
		ARRAY_PUSH(cli->arena, *policies, policy);
	return 0;
}

int merging_options(struct merge_options *out, struct cli *cli)
{
	policy_list policies = { 0 };

	ARRAY_EACH (entry, cli->config->entries)
		if (text_starts_with(text_of(entry->key), SECTION) &&
		    add_policy(&policies, cli, entry->key) < 0)
			return -1;
	*out = (struct merge_options){ .tolerance = DEFAULT_TOLERANCE,
		                       .policies = policies.items,
		                       .policy_count = policies.count };
	return 0;
}

int merging_plan(struct merge **out, struct cli *cli, struct arena *arena,
                 const struct cli_input inputs[SIDES], const struct merge_options *options)
{
	struct cli_input given[SIDES] = { inputs[BASE], inputs[OURS], inputs[THEIRS] };
	struct model *models[SIDES];

	if (!given[BASE].bytes.length)
		given[BASE].path = NULL;
	if (cli_read_models(models, cli, arena, given, SIDES, 0) < 0)
		return -1;
	return merge_plan(out, arena, (const struct model *const *)models, options, cli->error);
}

const char *merging_title(struct arena *arena, const char *path, enum side side)
{
	return arena_format(arena, "%s (%s)", path, side_name(side));
}

const char *merging_path_word(struct arena *arena, const char *path)
{
	return git_shell_word(arena, path[0] == '-' ? arena_format(arena, "./%s", path) : path);
}

void merging_print_account(struct cli *cli, const struct merge *merge, const char *path)
{
	struct buffer account = { .arena = cli->arena };

	report_merge(&account, merge, path);
	cli_write_aside(cli, buffer_text(&account));
}
