#include "support/reading.h"

#define assert_text(text, expected) assert_string_equal(arena_string(test_arena(), text), expected)

static const char plain[] = "#1=KNOWN('a',(1.,2.),#2);\n#2=OTHER(LABEL('b'),.T.,$,*,(#1,#2),());";

static const char *warnings_of(const char *instances)
{
	return outcome_of(text_of(framed(instances)), 0).warnings;
}

static const char *error_in(const char *text)
{
	return outcome_of(text_of(text), 0).error;
}

static const char *class_name(const struct step_file *file, step_id id)
{
	return file->classes[step_class_of(file, id)].name;
}

TEST(instances_and_references_are_indexed)
{
	const struct step_file *file = file_of(plain);

	assert_int_equal(file->count, 2);
	assert_int_equal(step_class_of(file, 0), 1);
	assert_int_equal(step_class_of(file, 1), 3);
	assert_string_equal(class_name(file, 1), "OTHER");
	assert_text(file->schema, "IFC4");
	assert_text(step_source(file, 0), "#1=KNOWN('a',(1.,2.),#2);");
	assert_int_equal(step_line(file, step_offset(file, 1)), 3);
	assert_int_equal(step_refs_at(file, 0, 2).items[0], 1);
	assert_int_equal(step_refs_at(file, 1, 4).count, 2);
	assert_int_equal(step_refs_at(file, 1, 3).count + step_refs_at(file, 1, -1).count, 0);
	assert_int_equal(file->data_start + 1, step_offset(file, 0));
	assert_memory_equal(file->text.start + file->data_end, "ENDSEC;END", 10);
	assert_string_equal(warnings_of(plain), "");
}

TEST(layout_and_letter_case_mean_nothing)
{
	static const char *const layouts[] = {
		"#1 = KNOWN ( 'a' ,\n\t( 1. , 2. ) ,\n #2 ) ; #2=OTHER(LABEL ('b'),.T.,$,*,( #1,#2 ),( ));",
		"#1=known('a',(1.,2.),#2);#002=Other(label('b'),.t.,$,*,(#1,#02),());",
		("/*'*/#1/*;*/=/*#9=*/KNOWN/*(*/(/**/'a'/***/,(1./*,*/,2.),#2/*)*/)/*/*/;/* ;\n#9=A(); */"
		 "#2=OTHER(LABEL/* ' */('b'),.T.,$,*/**/,(#1,#2),(/**/));"),
	};

	for (size_t i = 0; i < COUNT_OF(layouts); i++)
		assert_same_instances(file_of(layouts[i]), file_of(plain));
}

TEST(each_line_ending_is_read_and_counted)
{
	static const char *const endings[] = { "\n", "\r\n", "\r" };

	for (size_t i = 0; i < COUNT_OF(endings); i++) {
		const struct step_file *file =
		        outcome_of(text_of(replaced_all(framed(plain), "\n", endings[i])), 0).file;

		assert_same_instances(file, file_of(plain));
		assert_string_equal(file->newline, endings[i]);
		assert_int_equal(step_line(file, file->data_end), 4);
	}
}

TEST(strings_are_data)
{
	const struct step_file *file = file_of("#1=A('/*',';\n#3=B(#1);','#3');#2=A('*/');");

	assert_int_equal(file->count, 2);
	assert_int_equal(file->first_ref[2], 0);
	assert_text(step_source(file, 0), "#1=A('/*',';\n#3=B(#1);','#3');");
}

TEST(text_around_the_model_is_passed_over)
{
	struct outcome outcome =
	        outcome_of(text_of(formatted("\xEF\xBB\xBF\n\n/* c */%s\n\x1A", framed(plain))), 0);

	assert_same_instances(outcome.file, file_of(plain));
	assert_string_equal(outcome.warnings, "");
	outcome = outcome_of(text_of(formatted("%s\nsigned;\n#7=A(); by 'me, and then some", framed(plain))),
	                     8);
	assert_same_instances(outcome.file, file_of(plain));
	assert_contains(outcome.warnings, "t.ifc:5: the text after END-ISO-10303-21; is no part");
}

/* A '@' becomes U+1F3E0, which takes two units. */
static struct text in_utf16(const char *ascii, bool big, bool marked)
{
	struct buffer out = { .arena = test_arena() };

	buffer_add_string(&out, !marked ? "" : big ? "\xFE\xFF" : "\xFF\xFE");
	for (; *ascii; ascii++) {
		char unit[] = { big ? 0 : *ascii, big ? *ascii : 0 };

		buffer_add(&out, *ascii != '@' ? (struct text){ unit, 2 }
		                               : text_of(big ? "\xD8\x3C\xDF\xE0" : "\x3C\xD8\xE0\xDF"));
	}
	return buffer_text(&out);
}

TEST(utf16_is_read_and_written_back)
{
	for (int form = 0; form < 4; form++) {
		struct text stored = in_utf16(framed("#1=A('@');"), form & 1, form & 2), again;
		const struct step_file *file = outcome_of(stored, 0).file;
		struct error error;

		assert_same_instances(file, file_of("#1=A('\\X4\\0001F3E0\\X0\\');"));
		assert_int_equal(step_encode(&again, test_arena(), file, file->text, &error), 0);
		assert_true(text_equal(again, stored));
		stored.length--;
		assert_contains(outcome_of(stored, 0).error, "t.ifc:3: half a character");
	}
}

TEST(oddities_get_one_warning_for_each_kind)
{
	assert_same_instances(file_of("#1=A(,'a',,$,);"), file_of("#1=A($,'a',$,$,$);"));
	assert_string_equal(warnings_of("#1=A(1);\n#2=A('a',,$);\n#3=A(1,,,2);"),
	                    "t.ifc:3: an attribute is left empty, and is read as $ (and 2 more)\n");
	assert_string_equal(warnings_of("#1=A(nan.,inf.,-nan(ind).,1.0E400,-1.#IND);"),
	                    "t.ifc:2: a number is not finite, and is kept as written (and 4 more)\n");
}

TEST(names_may_be_sparse_up_to_a_limit)
{
	const struct step_file *file =
	        file_of("#4294967297=A(#9223372036854775808,#1);#9223372036854775808=A(#4294967297);#1=A();");

	assert_int_equal(step_find(file, 4294967297U), 0);
	assert_int_equal(step_find(file, 2), NONE);
	assert_memory_equal(file->refs, ((step_id[]){ 1, 2, 0 }), 3 * sizeof(step_id));
	assert_int_equal(file->highest_name, (uint64_t)1 << 63);
	assert_contains(error_of("#9223372036854775809=A();"),
	                "t.ifc:2: the instance name #9223372036854775809 is above");
	assert_contains(error_of("#1=A(#18446744073709551617);"), "above the limit");
}

TEST(a_name_twice_needs_equal_text)
{
	const char *twice = "#1=A(#2);\n#1=A(#2);\n#2=B(#1,#3);\n#1=A(#2);\n#3=C(#2);";
	const struct step_file *file = file_of(twice);

	assert_same_instances(file, file_of("#1=A(#2);#2=B(#1,#3);#3=C(#2);"));
	assert_int_equal(file->repeat_count, 2);
	assert_int_equal(step_line(file, (size_t)(file->repeats[1].source.start - file->text.start)), 5);
	assert_string_equal(warnings_of(twice), "t.ifc:3: #1 is there twice, and counts once (and 1 more)\n");
	assert_contains(error_of("#1=A(1);\n#2=A();\n#1=A(2);"), "t.ifc:4: #1 is already defined at line 2");
}

TEST(a_reference_to_nothing_keeps_its_name)
{
	const char *dangling = "#1=A();\n#5=A(#1,#3,#900);";
	const struct step_file *file = file_of(dangling);

	assert_int_equal(file->refs[1], NONE);
	assert_int_equal(file->dangling_count, 2);
	assert_int_equal(file->highest_name, 900);
	assert_true(step_name_taken(file, 3) && step_name_taken(file, 5) && !step_name_taken(file, 4));
	assert_string_equal(warnings_of(dangling),
	                    "t.ifc:3: #5 refers to #3, which does not exist (and 1 more)\n");
}

TEST(complex_instances_own_keywords_and_more_sections_are_carried)
{
	const struct step_file *file =
	        file_of("#1=!MINE(#13);ENDSEC;\nDATA('two',('IFC4'));#13=(A(1)b(#1));#14=(KNOWN(1));");

	assert_string_equal(class_name(file, 0), "!MINE");
	assert_string_equal(class_name(file, 1), "A B");
	assert_int_not_equal(step_class_of(file, 2), 1);
	assert_int_equal(step_refs(file, 0).items[0], 1);
	assert_int_equal(step_refs_at(file, 1, 1).items[0], 0);
	assert_true(file->data_end > step_offset(file, 2));
}

TEST(late_attributes_share_the_last_position)
{
	struct buffer line = { .arena = test_arena() };

	for (int i = 0; i < 300; i++)
		buffer_add_string(&line, "#1,");
	assert_int_equal(
	        step_refs_at(file_of(formatted("#1=A(%s$);", buffer_string(&line))), 0, STEP_LAST_POSITION)
	                .count,
	        300 - STEP_LAST_POSITION);
}

TEST(other_formats_are_named)
{
	assert_contains(error_in(""), "t.ifc:1: the file is empty");
	assert_contains(error_in("\n\n"), "t.ifc:1: the file is empty");
	assert_contains(error_in("<?xml version=\"1.0\"?>"), "ifcXML");
	assert_contains(error_in("{\"header\": {}}"), "JSON");
	assert_contains(error_in("version https://git-lfs.github.com/spec/v1\n"), "git lfs pull");
	assert_contains(error_in("%PDF-1.7"), "not an IFC file");
	assert_contains(outcome_of((struct text){ "\xFF\xFE\0\0I\0\0\0", 8 }, 0).error, "UTF-32");
	assert_contains(error_in(replaced(framed(""), "DATA;", "ANCHOR;<a>=#1;ENDSEC;DATA;")), "ANCHOR");
}

TEST(conflict_markers_are_named_wherever_they_are)
{
	assert_contains(error_in("<<<<<<< ours\nISO-10303-21;"), "t.ifc:1: the file has conflict markers");
	assert_contains(error_in(replaced(framed(""), "HEADER;", "HEADER;\n<<<<<<< ours\n")),
	                "t.ifc:2: the file has conflict markers");
	assert_contains(error_of("#1=A();\n<<<<<<< ours\n#2=A();"), "t.ifc:3: the file has conflict markers");
	assert_contains(error_of("#1=A(1,\n=======\n2);"), "t.ifc:3: the file has conflict markers");
}

TEST(a_file_cut_before_the_end_of_its_data_is_refused_and_names_its_last_instance)
{
	const char *text = framed("#1=A('x;y',1.5E3);\n#2816=B(/* ; */#1,'a longer string; with "
	                          "\\X2\\00E7\\X0\\',C(.T.));\n#3=C();");
	size_t start = (size_t)(strstr(text, "#2816=") - text), end = (size_t)(strstr(text, "\n#3=") - text);

	for (size_t length = strlen("ISO-10303-21;"); length < strlen(text); length++) {
		struct outcome outcome = outcome_of((struct text){ text, length }, 16);
		const char *error = outcome.error;

		if (length >= strlen(text) - strlen("END-ISO-10303-21;")) {
			assert_contains(outcome.warnings, "is missing; the DATA section is whole");
			continue;
		}
		assert_contains(error, "was the export interrupted?");
		if (length >= start + strlen("#2816") && length < end)
			assert_contains(error, "t.ifc:3: the file ends inside #2816;");
	}
}

TEST(syntax_errors_name_the_line_and_the_instance)
{
	assert_string_equal(error_of("#1=A();\n#2=A(1\n 2);"),
	                    "t.ifc:4: expected ',' or ')' in #2, but found \"2);\"");
	assert_contains(error_of("#1=A()\n#2=A();"), "t.ifc:2: expected ';' in #1");
	assert_contains(error_of("#1 A();"), "expected '='");
	assert_contains(error_of("#1=5();"), "expected a class name");
	assert_contains(error_of("#1=A(#);"), "expected digits");
	assert_contains(error_of("#1=A(WORD);"), "expected a value");
	assert_contains(error_of("#1=A(-);"), "expected a value");
	assert_contains(error_of("#1=A(\x1B[2J);"), "found \"?[2J);\"");
	assert_contains(error_of("A();"), "expected an instance or ENDSEC;");
	assert_contains(error_of("#1=A('open);"), "t.ifc:2: a string begins here and is never closed");
	assert_contains(error_of("#1=A();/* open"), "t.ifc:2: a comment begins here and is never closed");
}

static const char *nested(size_t depth)
{
	char *parentheses = arena_alloc(test_arena(), 2 * depth + 1, 1);

	memset(parentheses, '(', depth);
	memset(parentheses + depth, ')', depth);
	return formatted("#1=A%s;", parentheses);
}

TEST(nesting_has_a_limit)
{
	assert_int_equal(step_decode(test_arena(), file_of(nested(STEP_MAX_NESTING)), 0).count, 1);
	assert_contains(error_of(nested(STEP_MAX_NESTING + 1)), "nested beyond the limit of 64");
	assert_contains(error_of(nested(1000000)), "nested beyond the limit of 64");
}

TEST(classes_have_a_limit)
{
	struct buffer lines = { .arena = test_arena() };

	for (int i = 1; i <= STEP_MAX_CLASSES - 3; i++)
		buffer_format(&lines, "#%d=C%d();\n", i, i);
	assert_int_equal(file_of(buffer_string(&lines))->class_count, STEP_MAX_CLASSES);
	assert_contains(error_of(formatted("%s#0=LAST();", buffer_string(&lines))),
	                "t.ifc:65535: the file has more classes");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(instances_and_references_are_indexed),
		cmocka_unit_test(layout_and_letter_case_mean_nothing),
		cmocka_unit_test(each_line_ending_is_read_and_counted),
		cmocka_unit_test(strings_are_data),
		cmocka_unit_test(text_around_the_model_is_passed_over),
		cmocka_unit_test(utf16_is_read_and_written_back),
		cmocka_unit_test(oddities_get_one_warning_for_each_kind),
		cmocka_unit_test(names_may_be_sparse_up_to_a_limit),
		cmocka_unit_test(a_name_twice_needs_equal_text),
		cmocka_unit_test(a_reference_to_nothing_keeps_its_name),
		cmocka_unit_test(complex_instances_own_keywords_and_more_sections_are_carried),
		cmocka_unit_test(late_attributes_share_the_last_position),
		cmocka_unit_test(other_formats_are_named),
		cmocka_unit_test(conflict_markers_are_named_wherever_they_are),
		cmocka_unit_test(
		        a_file_cut_before_the_end_of_its_data_is_refused_and_names_its_last_instance),
		cmocka_unit_test(syntax_errors_name_the_line_and_the_instance),
		cmocka_unit_test(nesting_has_a_limit),
		cmocka_unit_test(classes_have_a_limit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
