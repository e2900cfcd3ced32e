#include "support/support.h"

#include <stdlib.h>

static double rate_of(const char *model, const char *options)
{
	const char *report =
	        assert_ok(git_ifc("compact '%s' -o out.ifc --json %s", corpus_path(model), options)).out;

	return strtod(strstr(report, "\"rate\":") + strlen("\"rate\":"), NULL);
}

/* The rates with --aggressive are those of Sun et al. (2015). */
TEST(compaction_reaches_the_published_rates)
{
	const char *kit = "models/kit-institute-archicad11.ifc";

	assert_true(rate_of(kit, "--aggressive") >= 61.96);
	assert_true(rate_of(kit, "--aggressive --round 0.01") >= 62.81);
	assert_true(rate_of(kit, "") >= 57.0);
	assert_true(rate_of("models/janesville-revit2012.ifc", "") >= 13.0);
}

TEST(a_compacted_model_is_the_same_and_does_not_shrink_again)
{
	static const char *const models[] = {
		"models/kit-institute-archicad11.ifc",
		"models/curved-wall-vectorworks.ifc",
		"models/road-ifc4x3-rc2.ifc",
		"revit-house/base.ifc",
		"bonsai-room/base.ifc",
	};

	for (size_t i = 0; i < COUNT_OF(models); i++) {
		assert_true(rate_of(models[i], "") > 0);
		assert_contains(assert_ok(git_ifc("similarity '%s' out.ifc", corpus_path(models[i]))).out,
		                "100.0%");
		assert_contains(assert_ok(git_ifc("diff --json '%s' out.ifc", corpus_path(models[i]))).out,
		                "\"changes\": []");
		assert_ok(shell("git ifc compact out.ifc -o again.ifc && cmp out.ifc again.ifc"));
	}
}

TEST(the_hook_accepts_ordinary_edits_and_refuses_a_bloated_model)
{
	static const char *const sets[] = { "bonsai-room", "revit-house" };

	assert_ok(git("init -q"));
	for (size_t i = 0; i < COUNT_OF(sets); i++)
		assert_ok(shell("set -e; from='%s'; cat \"$from/base.ifc\" >a.ifc; git add a.ifc; git commit "
		                "-qm base; "
		                "for edit in \"$from\"/*.ifc; do cat \"$edit\" >a.ifc; git add a.ifc; "
		                "git ifc check --staged; done",
		                corpus_path(sets[i])));
	assert_ok(shell("cp '%s' kit.ifc && git add kit.ifc",
	                corpus_path("models/kit-institute-archicad11.ifc")));
	assert_contains(assert_exit(git_ifc("check --staged"), 1).out, "kit.ifc: failed");
}

TEST(the_patches_of_revit_house_are_exact_and_small)
{
	struct run sizes = assert_ok(shell("set -e; from='%s'; for edit in \"$from\"/[!b]*.ifc; do "
	                                   "git ifc delta \"$from/base.ifc\" \"$edit\" -o p >&2; git ifc "
	                                   "apply \"$from/base.ifc\" p -o new; "
	                                   "cmp new \"$edit\"; cat p >>all; echo; done; wc -c <all",
	                                   corpus_path("revit-house")));

	assert_int_equal(occurrences(sizes.out, "\n"), 13 + 1);
	assert_in_range(strtol(sizes.out, NULL, 10), 1, 66000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(compaction_reaches_the_published_rates),
		SCRATCH_TEST(a_compacted_model_is_the_same_and_does_not_shrink_again),
		SCRATCH_TEST(the_hook_accepts_ordinary_edits_and_refuses_a_bloated_model),
		SCRATCH_TEST(the_patches_of_revit_house_are_exact_and_small),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
