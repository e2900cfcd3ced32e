#include "describe/number.h"
#include "report/quote.h"
#include "support/reports.h"

#include <math.h>

static const char *written(double number, int places)
{
	struct buffer out = { .arena = test_arena() };

	number_write(&out, number_round(number, places));
	return buffer_string(&out);
}

TEST(numbers_are_short_and_steady)
{
	assert_string_equal(written(3000, 1), "3000");
	assert_string_equal(written(-0.04, 1), "0");
	assert_string_equal(written(-0.0456, 3), "-0.046");
	assert_string_equal(written(12.25 - 1e-9, 1), written(12.25 + 1e-9, 1));
	assert_string_equal(written(0.1 + 0.2, 300), "0.3");
	assert_string_equal(written(1.5e300, 4), "1.5e300");
	assert_string_equal(written(2.5e-20, 30), "2.5e-20");
	assert_string_equal(written(-INFINITY, 1), "-infinity");
}

static const char *quoted(void (*quote)(struct buffer *, struct text), const char *string)
{
	struct buffer out = { .arena = test_arena() };

	quote(&out, text_of(string));
	return buffer_string(&out);
}

TEST(text_stays_text)
{
	assert_string_equal(quoted(quote_terminal, "Stütze 墙\033[2J\r\n\x7F\xC2\x9B\xFF\xE2\x80"),
	                    "Stütze 墙\\x1b[2J\\r\\n\\x7f\\u009b\\xff\\xe2\\x80");
	assert_string_equal(quoted(quote_json, "\"a\\\n\033</script>\xE7"),
	                    "\"\\\"a\\\\\\n\\u001b\\u003c/script>\\u00e7\"");
	assert_string_equal(quoted(quote_markdown, "@all <b>"), "`@all <b>`");
	assert_string_equal(quoted(quote_markdown, "`` [a](b)\n# c`"), "``` `` [a](b)\\n# c` ```");
}

static const struct diff *sample(void)
{
	const char *house = fixture("house.ifc"), *new = with_attribute(house, 213, 2, "IFCLABEL('30')");

	new = with_attribute(new, 198, 3, "3000.");
	new = with_attribute(new, 416, 0, "(3650.,-1800.,0.)");
	new = with_attribute(new, 434, 0, "'0000000000000000000001'");
	new = with_attribute(new, 851, 2, "'<b>`Flue`</b>'");
	return diff_of(house, with_instances(without_instance(new, 288),
	                                     "#900=IFCGROUP('0000000000000000000002',$,$,$,$);"));
}

TEST(the_reports_look_like_their_samples)
{
	assert_string_equal(report_of(sample(), changes_write_json), fixture("diff/sample.json"));
	assert_string_equal(report_of(sample(), changes_write_markdown), fixture("diff/sample.md"));
	assert_string_equal(report_of(sample(), changes_write_stat), fixture("diff/sample.stat"));
	assert_string_equal(listing_of(fixture("diff/post-ifc4-mm.ifc")),
	                    fixture("diff/post-ifc4-mm.listing"));
}

TEST(markdown_fits_into_a_comment)
{
	struct buffer walls = { .arena = test_arena() }, renamed = walls, out = walls;

	for (unsigned i = 2; i < 1500; i++) {
		buffer_format(&walls, "#%u=IFCWALL('%022u',$,$,$,$,$,$,$,$);\n", i, i);
		buffer_format(&renamed, "#%u=IFCWALL('%022u',$,'W%u',$,$,$,$,$,$);\n", i, i, i);
	}
	changes_write_markdown(&out, diff_of(buffer_string(&walls), buffer_string(&renamed)),
	                       &(struct changes_options){ .path = "walls.ifc" });
	assert_true(out.length < 65536);
	assert_contains(buffer_string(&out),
	                formatted("And %zu more", 1498 - occurrences(buffer_string(&out), "- modified")));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(numbers_are_short_and_steady),
		cmocka_unit_test(text_stays_text),
		cmocka_unit_test(the_reports_look_like_their_samples),
		cmocka_unit_test(markdown_fits_into_a_comment),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
