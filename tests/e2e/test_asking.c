/* The prompt of `git ifc resolve`. */
#include "support/team.h"

/* The first three conflicts are of a kind, since they are over the descriptions of windows. */
static const char *const contested[] = { "W1", "W2", "W3", "Chimney" };

/* Each letter of `sides` becomes the description of one contested object. */
static const char *house_settled_as(const char *sides)
{
	const char *text = house_text();

	for (size_t i = 0; i < COUNT_OF(contested); i++)
		text = described(text, contested[i], formatted("%c", sides[i]));
	return text;
}

static void stop_between(const char *ours, const char *theirs)
{
	team_start("");
	team_diverge(house_text(), ours, theirs);
	assert_exit(git("merge theirs"), 1);
}

static void stop(void)
{
	stop_between(house_settled_as("oooo"), house_settled_as("tttt"));
}

/* Each word is one answer. */
static struct run answer(const char *words)
{
	return shell("printf '%%s\\n' %s | git ifc resolve -i", words);
}

TEST(one_answer_settles_all_of_a_kind)
{
	stop();

	const char *out = assert_ok(answer("a t o")).out;

	assert_contains(out, "For all 3 conflicts over Description of an IfcWindow");
	assert_int_equal(occurrences(out, "[a]ll"), 1);
	assert_house_is(house_settled_as("ttto"));
}

TEST(all_of_a_kind_leaves_earlier_answers_and_skips_alone)
{
	stop();
	assert_contains(assert_exit(answer("a c s a t t"), 1).out, "1 of 4 conflicts still open");
	assert_ok(answer("o"));
	assert_house_is(house_settled_as("ottt"));
}

TEST(going_back_takes_back_one_answer_at_a_time)
{
	stop();
	assert_ok(answer("p o s p back t a c o t o"));
	assert_house_is(house_settled_as("toto"));
}

TEST(going_back_takes_back_all_of_a_kind)
{
	stop();
	assert_ok(answer("o a t p o t t"));
	assert_house_is(house_settled_as("oott"));
}

TEST(help_says_whose_work_the_sides_are_and_decides_nothing)
{
	stop();

	const char *out = assert_exit(answer("'?' q"), 1).out;

	assert_contains(out, "take back the previous answer");
	assert_int_equal(occurrences(out, "(1/4) Keep"), 2);
	assert_int_equal(occurrences(out, "Ours is"), 2);
	assert_contains(git("status --porcelain").out, "UU house.ifc");
}

TEST(the_view_opens_at_the_conflict_in_question)
{
	stop();
	assert_ok(shell("git config web.browser copy && git config browser.copy.cmd 'cp -t ..'"));
	assert_ok(answer("o v t t t"));
	assert_contains(read_file("../ifc-conflicts.html"), "data-asked=\"2\"");
	assert_house_is(house_settled_as("ottt"));
	assert_lacks(git("status --porcelain").out, "html");
}

TEST(without_a_browser_the_prompt_names_the_page_and_goes_on)
{
	stop();
	assert_ok(shell("git config web.browser broken && git config browser.broken.cmd false"));

	struct run run = assert_ok(answer("v a o o"));

	assert_contains(run.out, "ifc-conflicts.html");
	assert_contains(run.err, "web.browser");
}

TEST(both_is_offered_only_where_there_is_room_for_both)
{
	unsigned reference = instance_with(house_text(), "'27','Roofs'");

	stop_between(with_attribute(described(house_text(), "C1", "o"), reference, 1, "'27.1'"),
	             with_attribute(described(house_text(), "C1", "t"), reference, 1, "'27.2'"));

	/* Whichever comes first, it passes over the answers that it does not offer. */
	const char *out = assert_ok(answer("b t b")).out;

	assert_contains(out, "[b]oth");
	assert_contains(out, "[o]urs or [t]heirs");
	assert_string_equal(description_of(read_file("house.ifc"), "C1"), "t");
	assert_contains(read_file("house.ifc"), "'27.1'");
	assert_contains(read_file("house.ifc"), "'27.2'");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(one_answer_settles_all_of_a_kind),
		SCRATCH_TEST(all_of_a_kind_leaves_earlier_answers_and_skips_alone),
		SCRATCH_TEST(going_back_takes_back_one_answer_at_a_time),
		SCRATCH_TEST(going_back_takes_back_all_of_a_kind),
		SCRATCH_TEST(help_says_whose_work_the_sides_are_and_decides_nothing),
		SCRATCH_TEST(the_view_opens_at_the_conflict_in_question),
		SCRATCH_TEST(without_a_browser_the_prompt_names_the_page_and_goes_on),
		SCRATCH_TEST(both_is_offered_only_where_there_is_room_for_both),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
