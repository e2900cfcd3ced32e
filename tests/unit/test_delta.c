#include "delta/delta.h"
#include "delta/patch.h"
#include "support/edit.h"

enum { CHECKSUM_SIZE = 16, FORMAT_AT = 13 };

static const struct runtime runtime;

static struct records *records_of(struct text bytes)
{
	struct records *records;
	struct error error;

	assert_int_equal(records_read(&records, test_arena(), bytes, "old.ifc", &runtime, &error), 0);
	return records;
}

static struct text restored(struct text old, struct text patch)
{
	struct error error;
	struct text new;

	if (delta_apply(&new, test_arena(), records_of(old), patch, "p", &error) < 0)
		fail_because("%s", error.message);
	return new;
}

static struct text patch_between(struct text old, struct text new)
{
	struct error error;
	struct delta delta;

	if (delta_create(&delta, test_arena(), records_of(old), records_of(new), &runtime, &error) < 0)
		fail_because("%s", error.message);
	assert_true(text_equal(restored(old, delta.patch), new));
	return delta.patch;
}

static const char *refusal(struct text old, struct text patch)
{
	struct error error;
	struct text new;

	assert_int_equal(delta_apply(&new, test_arena(), records_of(old), patch, "p", &error), -1);
	return formatted("%s", error.message);
}

static struct text sample(const char *name)
{
	return read_bytes(source_path(formatted("fixtures/patch/%s", name)));
}

static struct text utf16(const char *ascii, bool big_endian)
{
	struct buffer out = { .arena = test_arena() };

	binary_add_fixed(&out, big_endian ? 0xFFFE : 0xFEFF, 2);
	for (; *ascii; ascii++)
		binary_add_fixed(&out, (uint64_t)*ascii << 8 * big_endian, 2);
	return buffer_text(&out);
}

TEST(the_stored_samples_of_format_1_are_still_read)
{
	assert_true(text_equal(restored(sample("old.ifc"), sample("format-1.patch")), sample("new.ifc")));
	assert_true(text_equal(restored(sample("old.ifc"), sample("format-1-utf16.patch")),
	                       utf16(sample("old.ifc").start, false)));
}

TEST(any_bytes_are_restored)
{
	static const char *const texts[] = {
		"",
		"#",
		"##1",
		"#1=",
		"#0=#00#007;",
		"#1 =#1#1=#2  = x#99999999999999999999999=#999999999999999999=",
		"\xFF\xFE\xFE\xFF#1=A(\xFF);",
		"no model at all\r\n",
		"#1=A(#2,'#2=');\n#1=A(#1);",
	};

	for (size_t old = 0; old < COUNT_OF(texts); old++)
		for (size_t new = 0; new < COUNT_OF(texts); new ++)
			patch_between(text_of(texts[old]), text_of(texts[new]));
	patch_between(read_bytes(source_path("fixtures/zip/stored.ifczip")),
	              read_bytes(source_path("fixtures/zip/textures.ifczip")));
}

TEST(shifted_names_cost_next_to_nothing)
{
	const char *house = fixture("house.ifc");
	const char *shifted = replaced_all(
	        with_attribute(house, instance_with(house, "'North wall'"), 2, "'Back'"), "#", "#1");

	assert_in_range(patch_between(text_of(house), text_of(shifted)).length, 1, 300);
	assert_in_range(patch_between(utf16(house, false), utf16(shifted, false)).length, 1, 400);
	assert_in_range(patch_between(utf16(house, true), utf16(shifted, true)).length, 1, 400);
}

TEST(the_wrong_old_file_is_refused)
{
	const char *other = replaced(sample("old.ifc").start, "'Shed'", "'Shad'");

	assert_contains(refusal(text_of(other), sample("format-1.patch")),
	                "old.ifc: not the old file that p was made from");
	assert_contains(refusal(sample("new.ifc"), sample("format-1.patch")),
	                "already the file that p restores");
}

static struct text with_byte_changed(struct text patch, size_t at, int change, bool reseal)
{
	struct buffer out = { .arena = test_arena() };

	buffer_add(&out, patch);
	out.bytes[at] = (char)(out.bytes[at] ^ change);
	if (reseal) {
		out.length -= CHECKSUM_SIZE;
		patch_add_checksum(&out);
	}
	return buffer_text(&out);
}

TEST(every_damaged_or_short_patch_is_refused)
{
	struct text old = sample("old.ifc"), patch = sample("format-1.patch");

	for (size_t i = 0; i < patch.length; i++) {
		assert_contains(refusal(old, (struct text){ patch.start, i }), "damaged");
		assert_contains(refusal(old, with_byte_changed(patch, i, 1, false)), "damaged");
	}
	assert_contains(refusal(old, with_byte_changed(patch, FORMAT_AT, 3, true)), "has format 2");
}

TEST(a_right_checksum_does_not_make_a_patch_trusted)
{
	struct text patch = sample("format-1.patch"), expected = sample("new.ifc");
	const struct records *old = records_of(sample("old.ifc"));
	size_t refused = 0;

	for (size_t i = 0; i < (patch.length - CHECKSUM_SIZE) * 8; i++) {
		struct arena *arena = arena_new(test_arena());
		struct error error;
		struct text new;

		if (delta_apply(&new, arena, old, with_byte_changed(patch, i / 8, 1 << i % 8, true), "p",
		                &error) < 0)
			refused++;
		else
			assert_true(text_equal(new, expected));
		arena_free(arena);
	}
	assert_true(refused > patch.length * 6);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_stored_samples_of_format_1_are_still_read),
		cmocka_unit_test(any_bytes_are_restored),
		cmocka_unit_test(shifted_names_cost_next_to_nothing),
		cmocka_unit_test(the_wrong_old_file_is_refused),
		cmocka_unit_test(every_damaged_or_short_patch_is_refused),
		cmocka_unit_test(a_right_checksum_does_not_make_a_patch_trusted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
