#include "repo/bonsai.h"

#include "repo/conflict_keys.h"
#include "repo/git.h"
#include "repo/merge_heads.h"

bool bonsai_is_in_use(const struct config *config)
{
	const char *asked = config_string(config, "ifc.bonsai");

	return asked ? config_truth(asked) == 1 : config_string(config, "mergetool.ifcmerge.cmd") != NULL;
}

/* The names are those that Bonsai takes for the main branch. */
static bool is_merging_main(struct arena *arena)
{
	struct merge_heads heads = merge_heads_find(arena);
	struct error ignored;
	struct text tips;

	return heads.count == 1 &&
	       git_run(&tips, arena,
	               GIT("for-each-ref", "--format=%(objectname)", "refs/heads/main", "refs/heads/master",
	                   "refs/remotes/origin/main", "refs/remotes/origin/master",
	                   "refs/remotes/origin/HEAD"),
	               &ignored) == 0 &&
	       strstr(tips.start, heads.items[0]);
}

static enum choice opposite(enum choice choice)
{
	return choice == CHOICE_OURS ? CHOICE_THEIRS : choice == CHOICE_THEIRS ? CHOICE_OURS : choice;
}

/* False if the two do not have the same conflicts. */
static bool mirror_choices(struct merge *mirror, struct arena *arena, const struct merge *merge)
{
	const struct digest *keys = conflict_keys(arena, merge, OURS),
	                    *mirrored = conflict_keys(arena, mirror, THEIRS);
	struct table by_key = { .arena = arena };

	if (mirror->conflicts.count != merge->conflicts.count)
		return false;
	for (uint32_t i = 0; i < merge->conflicts.count; i++)
		table_set(&by_key, keys[i], i);
	ARRAY_EACH (conflict, mirror->conflicts) {
		uint32_t index = table_get(&by_key, *mirrored++);

		if (index == NONE)
			return false;
		conflict->choice = opposite(merge->conflicts.items[index].choice);
	}
	return true;
}

const struct merge *bonsai_orient(struct arena *arena, const struct config *config, const struct merge *merge,
                                  const struct merge_options *options)
{
	if (!bonsai_is_in_use(config) || merge_open_conflicts(merge) || !is_merging_main(arena))
		return merge;

	const struct model *base = merge->views[BASE]->model;
	const struct model *models[SIDES] = { base->file->count ? base : NULL, merge->views[THEIRS]->model,
		                              merge->views[OURS]->model };
	struct merge_options without_policies = *options;
	struct merge *mirror;
	struct error ignored;

	without_policies.policy_count = 0;
	if (merge_plan(&mirror, arena, models, &without_policies, &ignored) == 0 &&
	    mirror_choices(mirror, arena, merge))
		return mirror;
	runtime_warn(models[OURS]->runtime,
	             "the main branch could not keep its instance names in this merge");
	return merge;
}
