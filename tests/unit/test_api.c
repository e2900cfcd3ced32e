#include "gifc.h"

#include "base/runtime.h"
#include "support/edit.h"

static void free_model(void *model)
{
	gifc_model_free(model);
}

static gifc_model *model_from(const char *text)
{
	gifc_model *model;
	gifc_error error;

	if (gifc_model_read(&model, text, strlen(text), "house.ifc", &error) != 0)
		fail_because("%s", error.message);
	arena_defer(test_arena(), free_model, model);
	return model;
}

static gifc_model *house_with(const char *old, const char *new)
{
	return model_from(replaced(fixture("house.ifc"), old, new));
}

static gifc_merge *merge_of(const gifc_model *ours, const gifc_model *theirs, gifc_on_conflict on_conflict)
{
	gifc_merge *merge;
	gifc_error error;

	if (gifc_merge_models(&merge, model_from(fixture("house.ifc")), ours, theirs, on_conflict, &error) !=
	    0)
		fail_because("%s", error.message);
	return merge;
}

static const char *text_of_merge(const gifc_merge *merge)
{
	struct text text;

	text.start = gifc_merge_bytes(merge, &text.length);
	return arena_string(test_arena(), text);
}

TEST(a_failure_leaves_a_message_and_no_object)
{
	const char *house = fixture("house.ifc");
	gifc_model *model = model_from(house);
	gifc_merge *merge;
	gifc_error error;

	assert_int_equal(gifc_merge_models(&merge, model, model, house_with("('IFC4')", "('IFC2X3')"),
	                                   GIFC_MARK_CONFLICTS, &error),
	                 -1);
	assert_null(merge);
	assert_contains(error.message, "IFC2X3");
	assert_int_equal(gifc_model_read(&model, house, 5000, "cut.ifc", &error), -1);
	assert_null(model);
	assert_contains(error.message, "cut.ifc:");
	assert_int_equal(gifc_model_open(&model, source_path("absent.ifc"), &error), -1);
	assert_contains(error.message, "absent.ifc");
	assert_int_equal(gifc_model_read(&model, NULL, 0, source_path("fixtures/house.ifc"), NULL), -1);
}

TEST(a_diff_outlives_its_models)
{
	gifc_model *before;
	gifc_diff *diff;

	assert_int_equal(gifc_model_open(&before, source_path("fixtures/house.ifc"), NULL), 0);
	assert_int_equal(gifc_diff_models(&diff, before, house_with("'Studio'", "'Library'"), NULL), 0);
	gifc_model_free(before);
	assert_int_equal(gifc_diff_changes(diff), 1);
	assert_contains(gifc_diff_text(diff), "\"Studio\" -> \"Library\"");
	assert_contains(gifc_diff_json(diff), "\"IfcSpace\"");
	gifc_diff_free(diff);
}

TEST(a_merge_holds_the_edits_of_both)
{
	gifc_merge *merge = merge_of(house_with("'Studio'", "'Library'"), house_with("'C1'", "'P1'"),
	                             GIFC_MARK_CONFLICTS);
	gifc_error error;

	assert_int_equal(gifc_merge_conflicts(merge), 0);
	assert_contains(text_of_merge(merge), "'Library'");
	assert_contains(text_of_merge(merge), "'P1'");
	assert_int_equal(gifc_merge_save(merge, build_path("tests/merged.ifc"), &error), 0);
	assert_string_equal(read_file(build_path("tests/merged.ifc")), text_of_merge(merge));
	assert_int_equal(gifc_merge_save(merge, build_path("absent/merged.ifc"), &error), -1);
	assert_contains(error.message, "absent");
	gifc_merge_free(merge);
}

TEST(conflicts_are_marked_or_settled)
{
	gifc_model *ours = house_with("'Studio'", "'Library'"), *theirs = house_with("'Studio'", "'Office'");

	for (gifc_on_conflict way = GIFC_MARK_CONFLICTS; way <= GIFC_TAKE_THEIRS; way++) {
		gifc_merge *merge = merge_of(ours, theirs, way);

		assert_int_equal(gifc_merge_conflicts(merge), way == GIFC_MARK_CONFLICTS);
		assert_int_equal(occurrences(text_of_merge(merge), "'Library'"), way != GIFC_TAKE_THEIRS);
		assert_int_equal(occurrences(text_of_merge(merge), "'Office'"), way != GIFC_TAKE_OURS);
		assert_contains(gifc_merge_json(merge), "Office");
		gifc_merge_free(merge);
	}
}

struct sharing {
	const gifc_model *before, *after;
	gifc_diff *diffs[4];
};

static void compare_shared(void *context, size_t index, unsigned worker)
{
	struct sharing *sharing = context;

	(void)worker;
	gifc_diff_models(&sharing->diffs[index], sharing->before, sharing->after, NULL);
}

TEST(threads_share_models)
{
	struct sharing sharing = { .before = model_from(fixture("house.ifc")),
		                   .after = house_with("(3200.,-1800.", "(3300.,-1800.") };

	runtime_parallel(&(struct runtime){ .threads = 4 }, NULL, COUNT_OF(sharing.diffs), compare_shared,
	                 &sharing);
	for (size_t i = 0; i < COUNT_OF(sharing.diffs); i++) {
		assert_non_null(sharing.diffs[i]);
		assert_contains(gifc_diff_text(sharing.diffs[i]), "moved 100 mm");
		gifc_diff_free(sharing.diffs[i]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_failure_leaves_a_message_and_no_object),
		cmocka_unit_test(a_diff_outlives_its_models),
		cmocka_unit_test(a_merge_holds_the_edits_of_both),
		cmocka_unit_test(conflicts_are_marked_or_settled),
		cmocka_unit_test(threads_share_models),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
