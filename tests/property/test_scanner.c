#include "step/census.h"
#include "step/number.h"
#include "step/write.h"
#include "support/reading.h"

#include <stdlib.h>

#define PICK(seed, array) (array)[random_below(seed, COUNT_OF(array))]

TEST(vectors_agree_with_plain_loops)
{
	static const char alphabet[] = "#=;'\"$\x1F \x7F\x80\xA3\xFF\x01";
	static char bytes[20000];
	uint64_t seed = 1;

	for (size_t i = 0; i < sizeof bytes; i++)
		bytes[i] = i < sizeof bytes / 2 ? PICK(&seed, alphabet) : ';';
	for (size_t start = 0; start < 200; start++) {
		struct text text = { bytes + start, random_below(&seed, (uint32_t)(sizeof bytes - start)) };
		struct census plain = { 0 }, chosen = census_take(text),
		              portable = census_take_portably(text);
		unsigned hashes = 0, unprintable = 0;

		for (size_t i = 0; i < text.length; i++) {
			plain.hashes += text.start[i] == '#';
			plain.equals += text.start[i] == '=';
			plain.semicolons += text.start[i] == ';';
		}
		assert_memory_equal(&chosen, &plain, sizeof plain);
		assert_memory_equal(&portable, &plain, sizeof plain);
		for (unsigned i = 0; i < BLOCK_SIZE; i++) {
			hashes |= (unsigned)(text.start[i] == '#') << i;
			unprintable |= (unsigned)((unsigned char)text.start[i] - 0x20U >= 0x60) << i;
		}
		assert_int_equal(block_find(text.start, '#'), hashes);
		assert_int_equal(block_find_portably(text.start, '#'), hashes);
		assert_int_equal(block_unprintable(text.start), unprintable);
		assert_int_equal(block_unprintable_portably(text.start), unprintable);
	}
}

static double read_number(struct buffer *text)
{
	size_t length = text->length;
	struct number number;

	buffer_add_string(text, ");                ");
	assert_ptr_equal(number_read(&number, text->bytes), text->bytes + length);
	text->length = 0;
	return number.value;
}

static void check_against_library(struct buffer *text)
{
	double expected = strtod(buffer_string(text), NULL);

	if (read_number(text) != expected)
		fail_because("%.60s is misread", text->bytes);
}

TEST(numbers_are_rounded_as_the_c_library_rounds_them)
{
	struct buffer text = { .arena = test_arena() };
	uint64_t seed = 2;

	for (int round = 0; round < 200000; round++) {
		uint32_t digits = 1 + random_below(&seed, 22), point = random_below(&seed, digits);

		buffer_add_string(&text, round % 3 ? "" : "-");
		for (uint32_t i = 0; i < digits; i++) {
			buffer_add_char(&text, (char)('0' + random_below(&seed, 10)));
			buffer_add_string(&text, i == point ? "." : "");
		}
		if (round % 2)
			buffer_format(&text, "E%d",
			              round % 10 == 1 ? (int)random_below(&seed, 680) - 340
			                              : (int)random_below(&seed, 60) - 30);
		check_against_library(&text);
	}
	/* Halfway between two doubles, and past halfway by a digit far out. */
	for (int last = 0; last < 2; last++) {
		buffer_format(&text, "4503599627370496.5%d", last);
		check_against_library(&text);
		buffer_format(&text, "9007199254740993.%01000d", last);
		assert_true(read_number(&text) == 9007199254740992.0 + 2 * last);
	}
}

TEST(written_reals_read_back)
{
	struct buffer text = { .arena = test_arena() };
	uint64_t seed = 3;

	for (int round = 0; round < 20000; round++) {
		uint64_t top = round % 2 ? random_below(&seed, 0x7FF00000)
		                         : 0x3E000000 + random_below(&seed, 0x6000000);
		uint64_t bits = top << 32 | random_below(&seed, UINT32_MAX);
		double number;

		memcpy(&number, &bits, sizeof number);
		step_write_real(&text, number);
		assert_true(read_number(&text) == number);
	}
}

/* With `traps`, strings and comments hold what looks like the start of an instance. */
static char *random_file(uint64_t *seed, bool traps)
{
	static const char *const classes[] = { "KNOWN", "MASKED", "masked", "NEW", "NEWER", "!OWN" };
	static const char *const values[] = { "1.5",         "$",      "",    "'a=b;#'",
		                              "(#1,#2,7)",   "#3",     "#99", "#5000000000",
		                              "L('\\S\\'')", "nan.",   ".T.", "\"0F\"",
		                              "((1,2),())",  "-1.E-30" };
	static const char *const lures[] = { "';#7=A();'", "/*;\n#8=B('*/1", "';#9='" };
	struct buffer lines = { .arena = test_arena() };

	for (int name = 1; name <= 20; name++) {
		const char *line =
		        formatted("#%d=%s(%s,%s,%s);\n", name, PICK(seed, classes), PICK(seed, values),
		                  PICK(seed, values), traps ? PICK(seed, lures) : PICK(seed, values));

		buffer_add_string(&lines, line);
		if (random_below(seed, 10) == 0)
			buffer_add_string(&lines, name % 2 ? line : "ENDSEC;DATA;");
	}
	return arena_string(test_arena(), text_of(framed(buffer_string(&lines))));
}

static uint64_t own_name(void *context, const struct step_value *reference)
{
	return reference->ref == NONE ? 0 : step_name(context, reference->ref);
}

/* Decodes all that was read, and checks that it reads the same when written out. */
static void check_decoding(struct step_file *file)
{
	struct buffer lines = { .arena = test_arena() };
	double numbers[8];

	for (step_id id = 0; id < file->count; id++) {
		struct step_value values = step_decode(test_arena(), file, id);

		assert_true(text_end(values.source) < text_end(step_source(file, id)));
		assert_in_range(step_numbers(numbers, COUNT_OF(numbers), file, id), 0, COUNT_OF(numbers));
		for (uint32_t i = 0; i < values.count; i++)
			assert_int_equal(step_attribute(test_arena(), file, id, (int)i).kind,
			                 values.items[i].kind);
		buffer_format(&lines, "#%u=%s", id + 1,
		              values.is_complex ? "" : file->classes[step_class_of(file, id)].name);
		step_write_value(&lines, &values, own_name, file);
		buffer_add_char(&lines, ';');
	}
	assert_memory_equal(file_of(buffer_string(&lines))->literals, file->literals,
	                    file->count * sizeof *file->literals);
}

static bool check_chunking(const char *text, size_t chunk_size)
{
	struct outcome whole = outcome_of(text_of(text), 0), chunked = outcome_of(text_of(text), chunk_size);

	assert_string_equal(chunked.error, whole.error);
	assert_string_equal(chunked.warnings, whole.warnings);
	if (!whole.file)
		return false;
	assert_same_instances(chunked.file, whole.file);
	assert_memory_equal(chunked.file->places, whole.file->places, whole.file->count * sizeof(uint64_t));
	check_decoding(chunked.file);
	return true;
}

TEST(chunks_change_nothing)
{
	for (uint64_t round = 0, seed = 4; round < 60; round++)
		assert_true(check_chunking(random_file(&seed, round % 2), 1 + round * 5));
}

TEST(damaged_text_is_refused_or_read_consistently)
{
	static const char damage[] = "#=;'\"(),./*\\ \nE-5$\xE7";
	uint64_t seed = 5;
	int read = 0;

	for (int round = 0; round < 400; round++) {
		char *text = random_file(&seed, round % 2);

		text[random_below(&seed, (uint32_t)strlen(text))] =
		        damage[random_below(&seed, sizeof damage - 1)];
		read += check_chunking(text, 200);
	}
	assert_in_range(read, 40, 360);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(vectors_agree_with_plain_loops),
		cmocka_unit_test(numbers_are_rounded_as_the_c_library_rounds_them),
		cmocka_unit_test(written_reals_read_back),
		cmocka_unit_test(chunks_change_nothing),
		cmocka_unit_test(damaged_text_is_refused_or_read_consistently),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
