/*
 * Each folder under fixtures/cases is a merge of base.ifc, ours.ifc and theirs.ifc, which runs both ways
 * round. It must be clean and give the model in expected.ifc, or else have the conflicts in conflicts.txt, a
 * line each.
 */
#include "base/file.h"
#include "match/definition_kinds.h"
#include "support/merges.h"

#include <dirent.h>

/* Equal values may be shared or not, but it matters how many there are of anything with an identity. */
static bool is_counted(const struct model *model, step_id id)
{
	const struct definition_kind *kind = definition_kind_of(model, id);

	if (model_role(model, id) == ROLE_RELATIONSHIP)
		return model_is(model, id, IfcRelNests) && model_subjects(model, id).count > 0;
	return model_role(model, id) == ROLE_RESOURCE ||
	       (kind && kind->class != IfcCurve && kind->class != IfcRepresentationItem);
}

static size_t count_of_class(const struct model *model, uint32_t class)
{
	size_t count = 0;

	for (step_id id = 0; id < model->file->count; id++)
		count += model_class(model, id) == class && is_counted(model, id);
	return count;
}

static void assert_same_numbers(const char *actual, const char *expected)
{
	const struct model *models[] = { model_of(actual), model_of(expected) };

	for (int i = 0; i < 2; i++)
		for (step_id id = 0; id < models[i]->file->count; id++) {
			uint32_t class = model_class(models[i], id);

			if (count_of_class(models[0], class) != count_of_class(models[1], class))
				fail_because("%zu of %s, not %zu", count_of_class(models[0], class),
				             model_class_name(models[i], id),
				             count_of_class(models[1], class));
		}
}

static void assert_conflicts(const char *const *sides, const char *expected)
{
	const struct merge *merge =
	        conflicting_merge(sides[BASE], sides[OURS], sides[THEIRS], occurrences(expected, "\n"));
	const char *actual = "";

	ARRAY_EACH (conflict, merge->conflicts)
		actual = formatted("%s%s: %s\n", actual, conflict->about.title,
		                   conflict->kind == CONFLICT_EDITED  ? conflict->facet
		                   : conflict->kind == CONFLICT_CYCLE ? "cycle"
		                                                      : "deleted");
	assert_string_equal(actual, expected);
}

static void run_case(void **state)
{
	const char *folder = source_path(formatted("fixtures/cases/%s", (const char *)*state)), *sides[SIDES];

	for (enum side side = BASE; side < SIDES; side++)
		sides[side] = read_file(formatted("%s/%s.ifc", folder, side_name(side)));
	if (file_exists(formatted("%s/conflicts.txt", folder))) {
		assert_conflicts(sides, read_file(formatted("%s/conflicts.txt", folder)));
		return;
	}
	const char *expected = read_file(formatted("%s/expected.ifc", folder));

	for (enum side first = OURS; first < SIDES; first++) {
		const char *result =
		        clean_merge(sides[BASE], sides[first], sides[first == OURS ? THEIRS : OURS]);

		assert_same_objects(result, expected);
		assert_same_numbers(result, expected);
	}
}

int main(void)
{
	DIR *folder = opendir(source_path("fixtures/cases"));
	ARRAY(struct CMUnitTest) tests = { 0 };

	if (!folder)
		return 1;
	for (const struct dirent *entry; (entry = readdir(folder));) {
		char *name = (char *)formatted("%s", entry->d_name);

		if (*name != '.')
			ARRAY_PUSH(test_arena(), tests,
			           (struct CMUnitTest){ name, run_case, .initial_state = name });
	}
	closedir(folder);
	return _cmocka_run_group_tests("cases", tests.items, tests.count, NULL, NULL);
}
