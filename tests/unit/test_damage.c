/* Files that are damaged, or that use the rarer freedoms of ISO 10303-21. */
#include "support/models.h"
#include "support/reading.h"

static struct outcome outcome_of_text(const char *text)
{
	return outcome_of(text_of(text), 0);
}

static const char *wrapped(const char *text, size_t width, const char *line_end)
{
	struct buffer out = { .arena = test_arena() };

	for (size_t column = 0; *text; text++) {
		if (*text == '\n')
			continue;
		buffer_add_char(&out, *text);
		if (++column % width == 0)
			buffer_add_string(&out, line_end);
	}
	return buffer_string(&out);
}

TEST(a_file_may_be_wrapped_at_any_width)
{
	const char *text =
	        framed("/* it's #9=A(); */ #100=KNOWN('0123456789abcdefghijkl',-1.5E-10,.TRUE.,\"0FF\");"
	               "#200=OTHER((#100,#200),LABEL('it''s \\X2\\00E7\\X0\\ Стена')/**/,*,$);/* */");
	const struct step_file *plain = outcome_of_text(text).file;

	for (size_t width = 1; width <= strlen(text); width++) {
		struct outcome outcome =
		        outcome_of(text_of(wrapped(text, width, width % 2 ? "\n" : "\r\n")), 40);

		assert_string_equal(outcome.error, "");
		assert_string_equal(outcome.warnings, "");
		assert_same_instances(plain, outcome.file);
		assert_true(text_is(outcome.file->schema, "IFC4"));
		assert_contains(formatted("%.*s", TEXT_ARGS(outcome.file->text)), "'0123456789abcdefghijkl'");
	}
}

TEST(messages_give_the_lines_of_the_wrapped_file)
{
	assert_contains(outcome_of_text(framed("#1\n0=KN\nOWN(1\n2);\n#11=KNOWN(#9\n9);")).warnings,
	                "t.ifc:6: #11 refers to #99,");
	assert_contains(error_of("#1\n0=KN\nOWN(1\n2);\n#11=KNOWN(?);"), "t.ifc:6: expected a value in #11");
}

TEST(print_directives_count_for_nothing)
{
	assert_same_instances(
	        file_of("#1=KNOWN('ab',\"0FF\",(1,2));#2=KNOWN(#1);"),
	        file_of("\\F\\#1=\\N\\KNOWN('a\\N\\b\\F\\',\"0F\\N\\F\",(1\\N\\,2));\\\nN\\#2=KNOWN(#1);"));
}

TEST(a_whole_data_section_is_read_whatever_is_around_it)
{
	static const struct {
		const char *name, *warning;
	} cases[] = {
		{ "apostrophe", "t.ifc:4: the header is damaged" },
		{ "no-first-line", "t.ifc:1: the header is damaged" },
		{ "no-end", "t.ifc:35: the last line, END-ISO-10303-21;, is missing" },
	};
	const struct step_file *good = outcome_of_text(fixture("inputs/damaged-frame/good.ifc")).file;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct outcome outcome =
		        outcome_of_text(fixture(formatted("inputs/damaged-frame/%s.ifc", cases[i].name)));

		assert_contains(outcome.warnings, cases[i].warning);
		assert_same_instances(good, outcome.file);
		assert_true(text_is(outcome.file->schema, "IFC4"));
	}
}

TEST(a_lost_schema_is_told_from_the_classes)
{
	const char *house = fixture("house.ifc");
	const char *old = "#1=IFCPROJECT('0',$,$,$,$,$,$,$,$);\n#2=IFCMATERIAL('Oak');\n";

	assert_int_equal(model_of(step_text("", old))->family, SCHEMA_IFC2X3);
	assert_int_equal(model_of(step_text("", "#1=A();"))->family, SCHEMA_NONE);
	assert_int_equal(model_of(replaced(house, "FILE_SCHEMA(('IFC4'));", ""))->family, SCHEMA_IFC4);
}

TEST(a_signature_does_not_hide_the_last_line)
{
	const char *text = formatted("%sSIGNATURE\nMIIGpg==\nENDSEC;\n", framed("#1=A();"));

	assert_lacks(outcome_of_text(text).warnings, "is missing");
	assert_true(text_equal(outcome_of_text(text).file->text, text_of(text)));
}

TEST(neither_instances_nor_markers_pass_for_a_damaged_header)
{
	assert_null(outcome_of_text("ISO-10303-21;HEADER;ENDSEC;\n#1=A();ENDSEC;DATA;#2=A();ENDSEC;").file);
	assert_contains(outcome_of_text(formatted("<<<<<<< ours\n%s", framed("#1=A();"))).error,
	                "conflict markers");
}

TEST(an_error_names_the_line_of_its_cause)
{
	assert_contains(error_of("#1=A('open,$);\n#2=A(1);\n#3=A('name');"), "t.ifc:2: a string begins here");
	assert_contains(error_of("#1=A(1)\n\n#2=A(1);"), "t.ifc:2: expected ';' in #1");
	assert_contains(error_of("#1=A(1);\n#2=A('Cook's');\n#3=A('name');"), "t.ifc:3: ");
}

static size_t overfull_count(const char *schema, const char *instances)
{
	return model_of(step_text(schema, instances))->file->overfull.count;
}

TEST(surplus_values_are_found_wherever_a_decimal_comma_puts_them)
{
	static const char *const damaged[] = {
		"#1=IFCCARTESIANPOINT((1,5,2.,0.));",
		"#1=IFCDIRECTION((0,7,0,7));",
		"#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1,5,0.,0.)));",
		"#1=IFCCIRCLE($,2,5);",
		"#1=IFCPROPERTYSINGLEVALUE('Slope',$,IFCREAL(0,5),$);",
		"#1=IFCQUANTITYLENGTH('Width',$,$,0,5,$);",
		"#1=IFCCIRCLE($,2,5);\n#1=IFCCIRCLE($,2,5);",
	};

	for (size_t i = 0; i < COUNT_OF(damaged); i++)
		assert_int_equal(overfull_count("IFC4", damaged[i]), 1);
	assert_int_equal(overfull_count("IFC4", "#1=IFCCIRCLE($,2.5,$);"), 0);
	assert_int_equal(overfull_count("IFC4", "#1=IFCCARTESIANPOINTLIST2D(((0,0),(1,0),(1,1),(0,1)));"), 0);
	assert_int_equal(overfull_count("IFC4", "#1=IFCINDEXEDPOLYCURVE($,(IFCLINEINDEX((1,2,3,4))),$);"), 0);
	assert_int_equal(overfull_count("IFC4X3_RC2", "#1=IFCCIRCLE($,2.5,'from a draft');"), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_file_may_be_wrapped_at_any_width),
		cmocka_unit_test(messages_give_the_lines_of_the_wrapped_file),
		cmocka_unit_test(print_directives_count_for_nothing),
		cmocka_unit_test(a_whole_data_section_is_read_whatever_is_around_it),
		cmocka_unit_test(a_lost_schema_is_told_from_the_classes),
		cmocka_unit_test(a_signature_does_not_hide_the_last_line),
		cmocka_unit_test(neither_instances_nor_markers_pass_for_a_damaged_header),
		cmocka_unit_test(an_error_names_the_line_of_its_cause),
		cmocka_unit_test(surplus_values_are_found_wherever_a_decimal_comma_puts_them),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
