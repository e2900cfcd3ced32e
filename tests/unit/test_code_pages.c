#include "support/reading.h"

#define WALL_1251 "\xD1\xF2\xE5\xED\xE0"

static void collect(void *context, const char *message)
{
	buffer_format(context, "%s\n", message);
}

static struct outcome read_in(const char *encoding, const char *string)
{
	struct buffer warnings = { .arena = test_arena() };
	struct runtime runtime = { .warn = collect, .context = &warnings, .encoding = encoding };
	struct outcome outcome = { .error = "" };
	struct error error;

	if (step_read(&outcome.file, test_arena(), text_of(framed(formatted("#1=A($,'%s',1);", string))),
	              "t.ifc", &(struct step_options){ .runtime = &runtime }, &error) < 0)
		outcome.error = formatted("%s", error.message);
	outcome.warnings = buffer_string(&warnings);
	return outcome;
}

static const char *stored_like(const struct step_file *file, struct text text)
{
	struct error error;

	assert_int_equal(step_encode(&text, test_arena(), file, text, &error), 0);
	return formatted("%.*s", TEXT_ARGS(text));
}

static void assert_reads_as(const char *encoding, const char *string, const char *expected)
{
	struct outcome outcome = read_in(encoding, string);

	assert_string_equal(outcome.error, "");
	struct step_value value = step_attribute(test_arena(), outcome.file, 0, 1);

	assert_string_equal(step_string(test_arena(), &value), expected);
	assert_string_equal(outcome.warnings, "");
	assert_string_equal(stored_like(outcome.file, outcome.file->text), outcome.file->stored.start);
}

TEST(a_named_code_page_is_read_in_every_form_and_written_back)
{
	assert_reads_as("windows-1251", WALL_1251, "Стена");
	assert_reads_as("cp1251", "\\S\\Q\\S\\r\\S\\e\\S\\m\\S\\`", "Стена");
	assert_reads_as("cp1251", "\\X\\D1\xF2\\X2\\0435\\X0\\\\S\\m\\X\\E0", "Стена");
	assert_reads_as("MacRoman", "Fa\\X\\8Dade", "Façade");
	assert_reads_as("ISO-8859-2", "\\S\\' \xB3", "§ ł");
}

TEST(what_only_looks_like_an_escape_is_left_alone)
{
	assert_reads_as("cp1251", "C:\\\\S\\\\a", "C:\\S\\a");
	assert_reads_as("cp1251", "\\X2\\0041\\X0\\S\\\\a", "AS\\a");
	assert_reads_as("cp1251", "\\PA\\it''s \\S\\i", "it's é");
}

TEST(a_second_byte_may_be_a_backslash)
{
	assert_reads_as("Shift-JIS", "\x95\x5C", "表");
	assert_reads_as("Shift_JIS",
	                "\x83\x5C"
	                "S\x95\x5C\\\\",
	                "ソS表\\");
	assert_reads_as("GBK", "\xD5\x5C\xD5\x5CN\\\\", "誠誠N\\");
}

TEST(a_character_with_two_spellings_keeps_the_one_that_it_had)
{
	assert_reads_as("Shift-JIS", "\xEE\xE0", "髙");
	assert_reads_as("Shift-JIS", "\xFB\xFC", "髙");
}

TEST(a_file_in_utf8_stays_so_whatever_is_named)
{
	assert_reads_as("cp1251", "Стена", "Стена");
	assert_reads_as("GBK", "墙体", "墙体");
	assert_reads_as("utf-8", "Стена", "Стена");
	assert_reads_as("GBK", "\xC7\xBD", "墙");
}

TEST(what_the_code_page_lacks_is_written_as_an_escape)
{
	const struct step_file *file = read_in("cp1251", "plain").file;

	assert_string_equal(stored_like(file, text_of("'Стена ç🏠'")),
	                    "'" WALL_1251 " \\X2\\00E7\\X0\\\\X4\\0001F3E0\\X0\\'");
}

TEST(a_stray_byte_is_kept_with_a_warning)
{
	struct outcome outcome = read_in("Shift-JIS", "\x95\x5C\x95");

	assert_contains(outcome.warnings, "t.ifc:2: the byte 0x95 is no character in Shift-JIS");
	assert_string_equal(stored_like(outcome.file, outcome.file->text), outcome.file->stored.start);
}

TEST(a_name_that_is_no_code_page_is_refused)
{
	assert_contains(read_in("klingon", "a").error, "no code page 'klingon'");
	assert_contains(read_in("UTF-16", "a").error, "'UTF-16'");
}

TEST(only_text_that_is_plainly_not_western_gets_a_warning)
{
	static const char *const foreign[] = {
		(WALL_1251 "','" WALL_1251), "\x83\x68\x83\x41", "\xC7\xBD\xCC\xE5",
		"\xBA\xAE\xC3\xBC",          "\\X\\8D",          "\\S\\Q\\S\\r\\S\\e"
	};
	static const char *const western[] = { "Gr\xF6\xDF"
		                               "e \xE4\xF6\xFC\xC4\xD6\xDC",
		                               "cr\xE9\xE9"
		                               "e \xE0 20\xB0"
		                               "C",
		                               "Funda\xE7\xF5"
		                               "es",
		                               "\x93\xD8\xB2\x94",
		                               "Стена",
		                               "\\PE\\\\S\\A\\S\\b\\S\\U" };

	for (size_t i = 0; i < COUNT_OF(foreign); i++)
		assert_int_equal(
		        occurrences(read_in(NULL, foreign[i]).warnings, "--encoding or ifc.encoding"), 1);
	for (size_t i = 0; i < COUNT_OF(western); i++)
		assert_string_equal(read_in(NULL, western[i]).warnings, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_named_code_page_is_read_in_every_form_and_written_back),
		cmocka_unit_test(what_only_looks_like_an_escape_is_left_alone),
		cmocka_unit_test(a_second_byte_may_be_a_backslash),
		cmocka_unit_test(a_character_with_two_spellings_keeps_the_one_that_it_had),
		cmocka_unit_test(a_file_in_utf8_stays_so_whatever_is_named),
		cmocka_unit_test(what_the_code_page_lacks_is_written_as_an_escape),
		cmocka_unit_test(a_stray_byte_is_kept_with_a_warning),
		cmocka_unit_test(a_name_that_is_no_code_page_is_refused),
		cmocka_unit_test(only_text_that_is_plainly_not_western_gets_a_warning),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
