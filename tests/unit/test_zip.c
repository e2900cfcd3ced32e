#include "step/zip.h"
#include "support/support.h"

/* Where the directory's record of an entry has its inflated size. */
enum { SIZE_IN_RECORD = 24 };

static struct text archive_named(const char *name)
{
	return read_bytes(source_path(formatted("fixtures/zip/%s.ifczip", name)));
}

static const char *unpacked(const struct zip_archive **archive, struct text bytes)
{
	struct error error;
	struct text text;

	assert_true(zip_recognise(bytes));
	if (zip_unpack(&text, archive, test_arena(), bytes, "a.ifczip", &error) < 0)
		fail_because("%s", error.message);
	return arena_string(test_arena(), text);
}

static struct text repacked(const struct zip_archive *archive, const char *text)
{
	struct error error;
	struct text bytes;

	assert_int_equal(zip_repack(&bytes, test_arena(), archive, text_of(text), &error), 0);
	return bytes;
}

static const char *refusal(struct text bytes)
{
	const struct zip_archive *archive;
	struct error error;
	struct text text;

	assert_int_equal(zip_unpack(&text, &archive, test_arena(), bytes, "a.ifczip", &error), -1);
	assert_contains(error.message, "a.ifczip: ");
	return formatted("%s", error.message);
}

static char *find(struct text bytes, const char *part)
{
	for (size_t i = 0; i + strlen(part) <= bytes.length; i++)
		if (memcmp(bytes.start + i, part, strlen(part)) == 0)
			return (char *)bytes.start + i;
	fail_because("the archive lacks '%s'", part);
}

static struct text with_stated_size(uint32_t size)
{
	struct text bytes = archive_named("streamed");
	char *record = find(bytes, "PK\1\2");

	for (int i = 0; i < 4; i++)
		record[SIZE_IN_RECORD + i] = (char)(size >> 8 * i);
	return bytes;
}

TEST(every_form_of_archive_is_read_and_written_back)
{
	static const char *const forms[] = { "textures", "stored", "streamed", "zip64" };

	for (size_t i = 0; i < COUNT_OF(forms); i++) {
		const struct zip_archive *archive;

		assert_string_equal(unpacked(&archive, archive_named(forms[i])), fixture("zip/model.ifc"));
		assert_true(text_equal(repacked(archive, fixture("zip/model.ifc")), archive_named(forms[i])));
		assert_string_equal(unpacked(&archive, repacked(archive, "another text")), "another text");
	}
}

TEST(the_other_entries_and_the_name_stay)
{
	const struct zip_archive *archive;

	unpacked(&archive, archive_named("textures"));
	struct text bytes = repacked(archive, "another text");

	assert_true(find(bytes, "before the model") < find(bytes, "Haus/MODEL.IFC"));
	assert_true(find(bytes, "after the model") < find(bytes, "a comment"));
	assert_true(text_equal(bytes, repacked(archive, "another text")));
}

TEST(a_new_archive_holds_any_text)
{
	const struct zip_archive *archive;

	assert_string_equal(unpacked(&archive, repacked(zip_new(test_arena(), "new.ifc"), "")), "");
	assert_false(zip_recognise(text_of("ISO-10303-21;")));
	assert_false(zip_recognise(text_of("PK")));
}

TEST(a_refusal_names_its_cause)
{
	assert_contains(refusal(archive_named("no-model")), "holds no IFC file");
	assert_contains(refusal(archive_named("two-models")), "several IFC files ('a.ifc', 'b.ifc')");
	assert_contains(refusal(archive_named("xml")), "ifcXML");
	assert_contains(refusal(archive_named("bzip2")), "unsupported method 12 (bzip2)");
	assert_contains(refusal(archive_named("encrypted")), "encrypted");
}

TEST(inflating_stops_at_the_limit_and_at_the_stated_size)
{
	assert_contains(refusal(with_stated_size(1U << 30)), "past the limit of 200 times");
	assert_contains(refusal(with_stated_size(10)), "does not inflate to its stated size");
	assert_contains(refusal(with_stated_size(10000)), "does not inflate to its stated size");
}

TEST(damage_never_gives_another_model)
{
	const char *model = fixture("zip/model.ifc");
	struct text bytes = archive_named("zip64");

	for (size_t i = 0; i < bytes.length; i++) {
		char *copy = arena_string(test_arena(), bytes);
		const struct zip_archive *archive;
		struct error error;
		struct text text;

		assert_contains(refusal((struct text){ copy, i }), "damaged");
		copy[i] ^= 0x41;
		if (zip_unpack(&text, &archive, test_arena(), (struct text){ copy, bytes.length }, "a",
		               &error) == 0)
			assert_true(text_equal(text, text_of(model)));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_form_of_archive_is_read_and_written_back),
		cmocka_unit_test(the_other_entries_and_the_name_stay),
		cmocka_unit_test(a_new_archive_holds_any_text),
		cmocka_unit_test(a_refusal_names_its_cause),
		cmocka_unit_test(inflating_stops_at_the_limit_and_at_the_stated_size),
		cmocka_unit_test(damage_never_gives_another_model),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
