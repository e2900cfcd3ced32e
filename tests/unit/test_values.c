#include "step/write.h"
#include "support/reading.h"

#include <math.h>

static struct step_value value_of(const char *written)
{
	return step_attribute(test_arena(), file_of(formatted("#1=A('\\S\\',)',%s,'after');", written)), 0,
	                      1);
}

static const char *string_of(const char *written)
{
	struct step_value value = value_of(written);

	return step_string(test_arena(), &value);
}

static bool same_literals(const char *a, const char *b)
{
	const struct step_file *file = file_of(formatted("#1=%s;#2=%s;", a, b));

	return digest_equal(file->literals[0], file->literals[1]);
}

/* The reader's digest and the decoder's must agree. */
static void check_scalars(const char *a, const char *b, bool equal)
{
	struct step_value first = value_of(a), second = value_of(b);

	if (same_literals(formatted("A(%s)", a), formatted("A(%s)", b)) != equal ||
	    digest_equal(step_scalar_digest(&first), step_scalar_digest(&second)) != equal)
		fail_because("%s and %s should %s", a, b, equal ? "be equal" : "differ");
}

TEST(a_letter_is_the_same_in_every_spelling)
{
	static const char *const spellings[] = { "'\\X\\E7'",
		                                 "'\\X2\\00E7\\X0\\'",
		                                 "'\\X4\\000000E7\\X0\\'",
		                                 "'\\S\\g'",
		                                 "'\xC3\xA7'",
		                                 "'\xE7'",
		                                 "'\\X\\e7'",
		                                 "'\\X2\n\\00\r\nE7\\X\n0\\'",
		                                 "'\xC3\n\xA7'",
		                                 "'\\PA\\\\S\\g'" };

	for (size_t i = 0; i < COUNT_OF(spellings); i++) {
		assert_string_equal(string_of(spellings[i]), "ç");
		check_scalars(spellings[i], spellings[0], true);
	}
	check_scalars("'\\X\\41b\nc'", "'Abc'", true);
}

TEST(strings_are_decoded)
{
	static const char *const cases[][2] = {
		{ "''", "" },
		{ "'it''s'", "it's" },
		{ "'it'\n's'", "it's" },
		{ "'a\\S\\'b'", "a§b" },
		{ "'a\\\\'", "a\\" },
		{ "'\\\\S\\\\'", "\\S\\" },
		{ "'\\X2\\00E7\\X0\\\\S\\''", "ç§" },
		{ "'\\X2\\D83CDFE0\\X0\\'", "🏠" },
		{ "'\\PE\\\\S\\P\\PB\\\\S\\9'", "аš" },
		{ "'\x80 \xDF\xB0'", "€ ß°" },
		{ "'a\\X\\00b'", "a␀b" },
		{ "IFCLABEL('typed')", "typed" },
		/* Broken escapes */
		{ "'C:\\Users\\X2\\Plans\\'", "C:\\Users\\X2\\Plans\\" },
		{ "'\\X2\\00E7'", "\\X2\\00E7" },
		{ "'\\X2\\D83C\\X0\\'", "\\X2\\D83C\\X0\\" },
		{ "'\\X4\\FFFFFFFF\\X0\\'", "\\X4\\FFFFFFFF\\X0\\" },
		{ "'\\X\\G1\\PZ\\'", "\\X\\G1\\PZ\\" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct step_value after = step_attribute(
		        test_arena(), file_of(formatted("#1=A(%s,'after');", cases[i][0])), 0, 1);

		assert_string_equal(string_of(cases[i][0]), cases[i][1]);
		assert_string_equal(step_string(test_arena(), &after), "after");
	}
	assert_null(string_of("12"));
}

TEST(numbers_count_by_value)
{
	static const char *const equal[][2] = {
		{ "1.E-05", "0.00001" },
		{ "1.E-05", "1.0000000000000001E-05" },
		{ "0.", "-0." },
		{ "3", "+3.0e0" },
		{ ".5", "0.5" },
		{ "1E3", "1000" },
		{ "9007199254740994", "9007199254740994." },
		{ "nan.", "NaN." },
		{ "-nan(ind).", "-nan(ind)." },
		{ "1.0E400", "1.0E400" },
		{ "0.E99999999999999999999", "0" },
		{ "\"0ff\"", "\"0FF\"" },
	};
	static const char *const different[][2] = {
		{ "'1.10'", "'1.1'" },
		{ "1", "'1'" },
		{ "1.", "-1." },
		{ "0.1", "0.10000000000000002" },
		{ "9007199254740992", "9007199254740993" },
		{ "nan.", "$" },
		{ "inf.", "-inf." },
		{ "1.0E400", "2.0E400" },
		{ "$", "*" },
		{ "$", "''" },
		{ ".T.", "'.T.'" },
		{ "'a'", "'A'" },
	};

	for (size_t i = 0; i < COUNT_OF(equal); i++)
		check_scalars(equal[i][0], equal[i][1], true);
	for (size_t i = 0; i < COUNT_OF(different); i++)
		check_scalars(different[i][0], different[i][1], false);
	assert_true(isnan(value_of("-nan(ind).").number));
	assert_true(value_of("-1.#INF").number == -INFINITY);
	assert_int_equal(value_of("12").kind, STEP_INTEGER);
	assert_int_equal(value_of("12.").kind, STEP_REAL);
}

TEST(literals_follow_the_masks)
{
	assert_true(same_literals("MASKED('a',(1,2,'x'),(#1,#2))", "MASKED(#1,('x',2.,1,2),(#1))"));
	assert_false(same_literals("MASKED($,(1,2),())", "MASKED($,(1),(2))"));
	assert_false(same_literals("MASKED($,(#1))", "MASKED($,())"));
	assert_false(same_literals("MASKED($,((1,2)))", "MASKED($,((2,1)))"));
	assert_false(same_literals("KNOWN((1,2))", "KNOWN((2,1))"));
	assert_false(same_literals("KNOWN((#1))", "KNOWN((#1,#1))"));
	assert_false(same_literals("KNOWN('a','b')", "KNOWN('ab','')"));
	assert_false(same_literals("KNOWN(A(1))", "KNOWN(B(1))"));
	assert_false(same_literals("KNOWN(1)", "OTHER(1)"));
}

TEST(every_item_of_a_long_list_counts)
{
	struct buffer items = { .arena = test_arena() };

	for (int i = 0; i < 2000; i++)
		buffer_format(&items, "(%d.),", i);
	const char *list = formatted("A((%s$))", buffer_string(&items));

	assert_true(same_literals(list, replaced_all(list, ".)", ".000)")));
	for (int i = 0; i < 2000; i += 111)
		assert_false(same_literals(list, replaced(list, formatted("(%d.)", i), "(-1.)")));
	assert_true(value_of(list).items[0].items[1999].items[0].number == 1999);
}

TEST(values_are_decoded_on_demand)
{
	const struct step_file *file =
	        file_of("#1=A2/*(*/('7',#1,( 1.5 ,/*9*/-2),B3(4),.E5.,\"06\",);#2=(A(1)B(#9));");
	struct step_value all = step_decode(test_arena(), file, 0);
	double numbers[4];

	assert_int_equal(all.count, 7);
	assert_int_equal(all.items[1].ref, 0);
	assert_true(text_is(all.items[2].items[0].source, "1.5"));
	assert_true(text_is(step_word(&all.items[3]), "B3") && text_is(step_word(&all.items[4]), "E5"));
	assert_true(step_untyped(&all.items[3])->number == 4);
	for (int i = 0; i < 7; i++)
		assert_true(text_equal(step_attribute(test_arena(), file, 0, i).source, all.items[i].source));
	assert_int_equal(step_attribute(test_arena(), file, 0, 7).kind, STEP_UNSET);
	assert_int_equal(step_attribute(test_arena(), file, 1, 1).items[0].ref, NONE);
	assert_int_equal(step_numbers(numbers, 4, file, 0), 3);
	assert_true(numbers[0] == 1.5 && numbers[1] == -2 && numbers[2] == 4);
	assert_int_equal(step_numbers(numbers, 1, file, 0), 1);
}

static uint64_t seventy_seven(void *context, const struct step_value *reference)
{
	(void)context;
	(void)reference;
	return 77;
}

static const char *written(struct step_value value)
{
	struct buffer out = { .arena = test_arena() };

	step_write_value(&out, &value, seventy_seven, NULL);
	return buffer_string(&out);
}

TEST(values_are_written_on_one_line_and_keep_their_bytes)
{
	assert_string_equal(written(value_of("( 1.50 ,/* c */#1,,*,'#1\n\\X\\E7',l(.T.))")),
	                    "(1.50,#77,$,*,'#1\\X\\E7',l(.T.))");
	assert_string_equal(written(value_of("'çé''\\\\\xD1'")), "'çé''\\\\\xD1'");
	assert_string_equal(written(step_decode(test_arena(), file_of("#1=(A(1) B(#1,2));"), 0)),
	                    "(A(1)B(#77,2))");
	assert_string_equal(written((struct step_value){ .kind = STEP_INTEGER, .number = -12 }), "-12");
}

TEST(reals_are_written_short)
{
	static const struct {
		double number;
		const char *text;
	} cases[] = {
		{ 0, "0." },           { -0.0, "0." },          { 3000, "3000." },
		{ -0.1, "-0.1" },      { 304.8, "304.8" },      { 0.00025, "0.00025" },
		{ 1e-5, "1.E-05" },    { 1.5e100, "1.5E+100" }, { 0.1 + 0.2, "0.30000000000000004" },
		{ 5e-324, "5.E-324" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++)
		assert_string_equal(
		        written((struct step_value){ .kind = STEP_REAL, .number = cases[i].number }),
		        cases[i].text);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_letter_is_the_same_in_every_spelling),
		cmocka_unit_test(strings_are_decoded),
		cmocka_unit_test(numbers_count_by_value),
		cmocka_unit_test(literals_follow_the_masks),
		cmocka_unit_test(every_item_of_a_long_list_counts),
		cmocka_unit_test(values_are_decoded_on_demand),
		cmocka_unit_test(values_are_written_on_one_line_and_keep_their_bytes),
		cmocka_unit_test(reals_are_written_short),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
