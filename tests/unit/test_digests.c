#include "match/similarity.h"
#include "model/digests.h"
#include "support/models.h"

static struct digests *computed(const struct model *model, enum digests_mode mode)
{
	struct digests *digests = digests_new(test_arena(), model, mode);

	digests_compute(digests);
	return digests;
}

static struct digest digest_at(const struct digests *digests, unsigned name)
{
	return digests->of[id_of(digests->model, name)];
}

static bool alike(const struct digests *digests, unsigned a, unsigned b)
{
	return digest_equal(digest_at(digests, a), digest_at(digests, b));
}

static struct digest first_of(const char *instances)
{
	return digest_at(computed(model_of(instances), DIGESTS_AS_WRITTEN), 1);
}

TEST(lists_have_order_and_sets_have_none)
{
	const struct digests *digests = computed(
	        model_of("#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));#3=IFCCARTESIANPOINT(("
	                 "0.,-0.));"
	                 "#4=IFCPOLYLINE((#1,#2));#5=IFCPOLYLINE((#3,#2));#6=IFCPOLYLINE((#2,#1));"
	                 "#7=IFCGEOMETRICSET((#1,#2));#8=IFCGEOMETRICSET((#2,#3,#1));#9=IFCGEOMETRICSET((#1,#"
	                 "3));"
	                 "#10=IFCWALL('a',#1,'W');#11=IFCWALL('b',$,'W');#12=A(#98);#13=A(#99);#14=A($);"),
	        DIGESTS_AS_WRITTEN);

	assert_true(alike(digests, 4, 5) && alike(digests, 7, 8) && alike(digests, 10, 11) &&
	            alike(digests, 12, 13));
	assert_false(alike(digests, 4, 6) || alike(digests, 7, 9) || alike(digests, 12, 14) ||
	             digests->has_cycles);
}

TEST(attachments_count_for_their_subject)
{
	const struct model *model = model_of("#1=IFCBLOCK($,1.,1.,1.);#2=IFCBLOCK($,1.,1.,1.);#3=IFCBLOCK($,"
	                                     "1.,1.,1.);#4=IFCBLOCK($,1.,1.,1.);"
	                                     "#5=IFCSTYLEDITEM(#1,(),'red');#6=IFCSTYLEDITEM(#2,(),'red');#7="
	                                     "IFCSTYLEDITEM(#2,(),'red');#8=IFCSTYLEDITEM(#3,(),'blue');");
	const struct digests *digests = computed(model, DIGESTS_WITH_ATTACHMENTS);

	assert_true(alike(digests, 1, 2));
	assert_false(alike(digests, 1, 3) || alike(digests, 1, 4) || digests->has_cycles);
	assert_true(alike(computed(model, DIGESTS_AS_WRITTEN), 1, 3));
}

TEST(a_pin_hides_content_until_asked)
{
	struct digests *digests =
	        digests_new(test_arena(), model_of("#1=A(1,#3);#2=A(2,#4);#3=B(#1);#4=B(#2);#5=C(#3);"),
	                    DIGESTS_AS_WRITTEN);
	const step_id root = 0;

	digests_pin(digests, 0, digest_of_number(7));
	digests_pin(digests, 1, digest_of_number(7));
	digests_compute(digests);
	struct digest content = digests_of_content(test_arena(), digests, 0), above = digest_at(digests, 5);

	assert_true(alike(digests, 3, 4) && !digests->has_cycles);
	assert_false(digest_equal(content, digests_of_content(test_arena(), digests, 1)));
	digests_pin(digests, 0, digest_of_number(8));
	digests_compute_under(digests, (struct step_ids){ &root, 1 });
	assert_false(digest_equal(content, digests_of_content(test_arena(), digests, 0)));
	digests_compute(digests);
	assert_false(digest_equal(above, digest_at(digests, 5)));
}

TEST(cycles_count_by_content)
{
	struct digest ring = first_of("#1=A(1,#2);#2=A(2,#3);#3=A(3,#1);");

	assert_true(digest_equal(ring, first_of("#9=A(3,#1);#5=A(2,#9);#1=A(1,#5);")));
	assert_false(digest_equal(ring, first_of("#1=A(1,#3);#2=A(2,#1);#3=A(3,#2);")));
	assert_false(digest_equal(ring, first_of("#1=A(1,#2);#2=A(2,#3);#3=A(4,#1);")));
	assert_true(digest_equal(first_of("#1=A(#1);"), first_of("#1=A(#2);#2=A(#1);")));
	assert_true(computed(model_of("#1=A(#1);"), DIGESTS_AS_WRITTEN)->has_cycles);
}

/* Each instance refers twice to the one before it, so there are 2^length paths. */
static const char *chain(unsigned length, const char *end)
{
	struct buffer lines = { .arena = test_arena() };

	buffer_format(&lines, "#%u=A(%s);\n", length, end);
	for (unsigned i = 1; i < length; i++)
		buffer_format(&lines, "#%u=A(#%u,#%u);\n", i, i + 1, i + 1);
	return buffer_string(&lines);
}

TEST(a_change_reaches_through_a_long_shared_chain_or_ring)
{
	assert_false(digest_equal(first_of(chain(20000, "1")), first_of(chain(20000, "2"))));
	assert_false(digest_equal(first_of(chain(5000, "1,#1")), first_of(chain(5000, "2,#1"))));
}

/* With small cycles, and larger than one thread's share. */
static const char *random_graph(unsigned count)
{
	struct buffer lines = { .arena = test_arena() };
	uint64_t seed = 1;

	for (unsigned i = 1; i <= count; i++)
		buffer_format(&lines, "#%u=%s((#%u,#%u));\n", i, i % 3 ? "IFCPOLYLINE" : "IFCGEOMETRICSET",
		              i % 50 ? 1 + random_below(&seed, i) : i + 1, i / 2 + 1);
	return step_text("IFC4", buffer_string(&lines));
}

TEST(names_order_and_threads_change_nothing)
{
	static const struct runtime three = { .threads = 3 };
	const char *text = random_graph(34001);
	struct model *other = model_of(renumbered(text, 7));

	other->runtime = &three;
	struct similarity similarity = similarity_measure(test_arena(), other, model_of(text),
	                                                  &(struct similarity_options){ .duplicates = true });

	assert_int_equal(similarity.matched, 34001);
	assert_in_range(similarity_measure(test_arena(), other, other, NULL).matched, 30000, 34001);
}

static int read_and_compare(struct arena *arena, void *context, struct error *error)
{
	static const struct runtime one = { .threads = 1 };
	struct model *model;

	if (model_read(&model, arena, text_of(context), "t.ifc", &(struct model_options){ .runtime = &one },
	               error) < 0)
		return -1;
	return (int)similarity_measure(arena, model, model, NULL).matched;
}

TEST(any_allocation_may_fail)
{
	const char *text =
	        step_text("IFC4", "#1=A(#2,#7);#2=IFCGEOMETRICSET((1,#1));#5000000000=(B()C());#1=A(#2,#7);");
	size_t nth = 0;

	for (bool failed = true; failed;) {
		struct arena *arena;
		struct error error;

		arena_fail_at(++nth);
		int status = arena_guard(&arena, read_and_compare, (void *)text, &error);

		failed = arena_fail_at(0) == 0;
		assert_int_equal(status, failed ? -1 : 3);
		arena_free(arena);
	}
	assert_true(nth > 30);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(lists_have_order_and_sets_have_none),
		cmocka_unit_test(attachments_count_for_their_subject),
		cmocka_unit_test(a_pin_hides_content_until_asked),
		cmocka_unit_test(cycles_count_by_content),
		cmocka_unit_test(a_change_reaches_through_a_long_shared_chain_or_ring),
		cmocka_unit_test(names_order_and_threads_change_nothing),
		cmocka_unit_test(any_allocation_may_fail),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
