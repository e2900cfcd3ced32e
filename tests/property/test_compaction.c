/* Random graphs of IFC instances, with many copies, cycles, styles and layers. */
#include "delta/delta.h"
#include "model/faults.h"
#include "support/compaction.h"

enum { SEEDS = 150, INSTANCES = 60 };

/* Each '@' becomes a reference and each '?' a digit. */
static const char *const patterns[] = {
	"IFCCARTESIANPOINT((?.,0.))",
	"IFCCARTESIANPOINT((0.,?.))",
	"IFCCURVESTYLE('#?',$,$,$,$)",
	"IFCVERTEXPOINT(@)",
	"IFCVERTEXPOINT(@)",
	"IFCPOLYLINE((@,@))",
	"IFCGEOMETRICSET((@,@))",
	"IFCSTYLEDITEM(@,(@),$)",
	"IFCPRESENTATIONLAYERASSIGNMENT('?',$,(@,@),$)",
	"IFCSHAPEREPRESENTATION(@,$,$,(@))",
};
enum { LEAF_PATTERNS = 3 };

static const char *random_model(uint64_t seed)
{
	struct buffer out = { .arena = test_arena() };
	uint32_t reach = 6 + random_below(&seed, INSTANCES / 2);

	for (uint32_t name = 1; name <= INSTANCES; name++) {
		buffer_format(&out, "#%u=", name);
		for (const char *at =
		             patterns[random_below(&seed, name < 7 ? LEAF_PATTERNS : COUNT_OF(patterns))];
		     *at; at++) {
			if (*at == '@')
				buffer_format(&out, "#%u", 1 + random_below(&seed, reach));
			else
				buffer_add_char(&out,
				                (char)(*at == '?' ? '0' + (int)random_below(&seed, 2) : *at));
		}
		buffer_add_string(&out, ";\n");
	}
	return step_text("IFC4", buffer_string(&out));
}

static size_t count_faults(const char *text, enum fault_kind kind)
{
	const struct model *model = model_of(text);
	step_id all[INSTANCES];
	size_t count = 0;

	for (step_id id = 0; id < model->file->count; id++)
		all[id] = id;
	fault_list faults =
	        faults_of_instances(test_arena(), model, (struct step_ids){ all, model->file->count });

	ARRAY_EACH (fault, faults)
		count += fault->kind == kind;
	return count;
}

TEST(compaction_keeps_the_content_adds_no_fault_and_ends_at_once)
{
	size_t shrunk = 0;

	for (uint64_t seed = 1; seed <= SEEDS; seed++) {
		const char *text = random_model(seed);
		struct compact_options options = { .renumber = seed % 2 };
		const char *result = compacted(text, options);

		assert_true(digest_equal(content_of(result), content_of(text)));
		assert_int_equal(model_of(result)->file->dangling_count, 0);
		assert_true(count_faults(result, FAULT_INVERSE_BOUND) <=
		            count_faults(text, FAULT_INVERSE_BOUND));
		assert_true(count_faults(result, FAULT_REPEATED_MEMBER) <=
		            count_faults(text, FAULT_REPEATED_MEMBER));
		assert_string_equal(compacted(result, options), result);
		shrunk += model_of(result)->file->count < INSTANCES;
	}
	assert_true(shrunk > SEEDS / 2);
}

TEST(aggressive_compaction_leaves_no_two_equal)
{
	for (uint64_t seed = 1; seed <= SEEDS; seed++) {
		const char *text = random_model(seed);
		struct digests *digests = digests_new(test_arena(), model_of(text), DIGESTS_AS_WRITTEN);

		digests_compute(digests);
		assert_int_equal(model_of(compacted(text, (struct compact_options){ .aggressive = true }))
		                         ->file->count,
		                 digest_distinct(digests->of, INSTANCES));
	}
}

TEST(alignment_keeps_the_content_whatever_the_old_model)
{
	for (uint64_t seed = 1; seed <= SEEDS; seed++) {
		const char *new = random_model(seed);
		const char *result = aligned(renumbered(random_model(seed + seed % 2), seed), new);

		assert_int_equal(model_of(result)->file->count, INSTANCES);
		assert_true(digest_equal(content_of(result), content_of(new)));
	}
}

TEST(a_patch_restores_any_pair)
{
	const struct runtime runtime = { .threads = 1 };

	for (uint64_t seed = 1; seed <= SEEDS / 3; seed++) {
		const char *first = random_model(seed);
		const char *others[] = { random_model(seed + 1), renumbered(first, seed),
			                 compacted(first, (struct compact_options){ 0 }) };
		struct text second = text_of(others[seed % COUNT_OF(others)]), restored;
		struct records *old, *new;
		struct delta delta;
		struct error error;

		assert_int_equal(records_read(&old, test_arena(), text_of(first), "old", &runtime, &error),
		                 0);
		assert_int_equal(records_read(&new, test_arena(), second, "new", &runtime, &error), 0);
		assert_int_equal(delta_create(&delta, test_arena(), old, new, &runtime, &error), 0);
		assert_int_equal(delta_apply(&restored, test_arena(), old, delta.patch, "patch", &error), 0);
		assert_true(text_equal(restored, second));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(compaction_keeps_the_content_adds_no_fault_and_ends_at_once),
		cmocka_unit_test(aggressive_compaction_leaves_no_two_equal),
		cmocka_unit_test(alignment_keeps_the_content_whatever_the_old_model),
		cmocka_unit_test(a_patch_restores_any_pair),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
