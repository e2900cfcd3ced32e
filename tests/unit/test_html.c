#include "diff/diff.h"
#include "report/html/html.h"
#include "report/scene/agenda.h"
#include "support/merges.h"

static const struct model *model_on(unsigned threads, const char *text)
{
	struct runtime *runtime = ARENA_NEW(test_arena(), struct runtime);
	struct model_options options = { .runtime = runtime };
	struct model *model;
	struct error error;

	runtime->threads = threads;
	if (model_read(&model, test_arena(), text_of(text), "house.ifc", &options, &error) < 0)
		fail_because("%s", error.message);
	return model;
}

static const char *page_of(const struct model *old, const struct model *new)
{
	static const char *const labels[] = { "old", "new" };
	struct html_page *page = html_new(test_arena());

	html_add_diff(page, diff_models(test_arena(), old, new, DEFAULT_TOLERANCE), "house.ifc", labels);
	return arena_string(test_arena(), html_text(page));
}

static const char *house(void)
{
	return fixture("house.ifc");
}

static const char *page_against_house(const char *new)
{
	return page_of(model_of(house()), model_of(new));
}

/* The JSON between the first `start` and the next `end`. */
static const char *between(const char *page, const char *start, char end)
{
	const char *found = strstr(page, start);

	if (!found)
		fail_because("the page lacks %s", start);
	found += strlen(start);
	return arena_string(test_arena(), text_between(found, strchr(found, end)));
}

/* How many objects the first change colours. */
static size_t coloured(const char *page)
{
	const char *numbers = between(page, "\"objects\": [", ']');

	return *numbers ? occurrences(numbers, ",") + 1 : 0;
}

static size_t geometry_size(const char *page)
{
	return strlen(between(page, "\"geometry\": \"", '"'));
}

static const char *with_origin(const char *text, const char *name, const char *coordinates)
{
	unsigned placement = attribute_ref(text, instance_with(text, name), 5);

	text = with_instances(text, formatted("#9001=IFCCARTESIANPOINT((%s));\n"
	                                      "#9002=IFCAXIS2PLACEMENT3D(#9001,$,$);\n",
	                                      coordinates));
	return with_attribute(text, placement, 1, "#9002");
}

TEST(the_bytes_do_not_depend_on_the_threads)
{
	const char *new = with_origin(house(), "'Upper floor'", "0.,0.,3200.");

	assert_string_equal(page_of(model_on(1, house()), model_on(1, new)),
	                    page_of(model_on(5, house()), model_on(5, new)));
}

TEST(model_text_cannot_become_markup)
{
	const char *page = page_against_house(replaced(house(), "'North wall'", "'</script><!--<b>'"));

	assert_contains(page, "\\u003c/script");
	assert_int_equal(occurrences(page, "</script"), 2);
	assert_lacks(page, "<!--");
}

TEST(the_page_names_no_address)
{
	const char *page = page_against_house(house());

	assert_contains(page, "default-src 'none'");
	assert_lacks(page, "://");
}

TEST(what_has_not_changed_is_stored_once)
{
	size_t alone = geometry_size(page_of(NULL, model_of(house())));

	assert_in_range(geometry_size(page_against_house(renumbered(house(), 1))), 1000, alone + alone / 10);
}

TEST(the_order_of_faces_is_no_reason_to_store_a_shape_twice)
{
	struct buffer points = { .arena = test_arena() }, forwards = points, backwards = points;
	const char *models[VERSIONS];
	const unsigned count = 500;
	uint64_t seed = 1;

	for (unsigned i = 1; i <= count + 2; i++)
		buffer_format(&points, ",(%u.,%u.,%u.)", i * 10, i % 2 * 900, random_below(&seed, 500));
	for (unsigned i = 1, j = count; i <= count; i++, j--) {
		buffer_format(&forwards, ",(%u,%u,%u)", i, i + 1, i + 2);
		buffer_format(&backwards, ",(%u,%u,%u)", j, j + 1, j + 2);
	}
	for (int version = OLD; version < VERSIONS; version++) {
		const char *mesh = formatted("#9001=IFCCARTESIANPOINTLIST3D((%s));\n"
		                             "#9002=IFCTRIANGULATEDFACESET(#9001,$,$,(%s),$);\n",
		                             buffer_string(&points) + 1,
		                             buffer_string(version == OLD ? &forwards : &backwards) + 1);

		models[version] = replaced(with_instances(house(), mesh), "(#413)", "(#9002)");
	}
	assert_int_equal(geometry_size(page_of(model_of(models[OLD]), model_of(models[NEW]))),
	                 geometry_size(page_of(model_of(models[NEW]), model_of(models[NEW]))));
}

TEST(a_moved_storey_colours_what_stands_on_it)
{
	const char *page = page_against_house(with_origin(house(), "'Upper floor'", "0.,0.,3200."));

	assert_int_equal(occurrences(page, "\"status\": \"moved\""), 1);
	assert_in_range(coloured(page), 15, 30);
}

TEST(a_renamed_storey_colours_nothing)
{
	assert_int_equal(coloured(page_against_house(replaced(house(), "'Upper floor'", "'Attic'"))), 0);
}

TEST(an_assembly_colours_its_parts)
{
	assert_int_equal(coloured(page_against_house(replaced(house(), "'Roof'", "'Gable roof'"))), 2);
}

TEST(what_cannot_be_meshed_is_listed_and_marked)
{
	const char *unknown = replaced(house(), "#413=IFCEXTRUDEDAREASOLID", "#413=IFCUNHEARDOFSOLID");

	assert_contains(page_against_house(unknown), "\"flaw\": ");
	assert_contains(page_against_house(with_origin(house(), "'C1'", "1.E300,0.,0.")), "\"flaw\": ");
	assert_lacks(page_against_house(with_origin(house(), "'C1'", "1.E10,0.,0.")), "\"flaw\": ");
}

static const char *status_after(const char *new)
{
	return between(page_against_house(new), "\"status\": \"", '"');
}

TEST(shape_place_and_data_have_a_status_each)
{
	const char *moved = with_origin(house(), "'C1'", "0.,-3000.,0.");

	assert_string_equal(status_after(with_attribute(house(), 413, 3, "2000.")), "reshaped");
	assert_string_equal(status_after(with_attribute(moved, 413, 3, "2000.")), "reshaped");
	assert_string_equal(status_after(with_name(moved, "C1", "Post")), "moved");
	assert_string_equal(status_after(with_name(house(), "C1", "Post")), "data");
	/* Another colour is no other body. */
	assert_string_equal(status_after(without_instance(house(), 414)), "data");
}

TEST(a_changed_type_points_to_its_users)
{
	const char *page = page_against_house(replaced(house(), "'Post 200',$", "'Post 200','Oak'"));

	assert_int_equal(occurrences(between(page, "\"users\": [", ']'), ",") + 1, 2);
}

/* C1 stands on the ground floor and is 2.8 m high. */
TEST(a_conflict_says_where_each_side_changed_the_shape)
{
	static const char *const labels[] = { "base", "ours", "theirs" };
	struct html_page *page = html_new(test_arena());

	html_add_merge(page,
	               merge_of(house(), with_attribute(house(), 413, 3, "3500."),
	                        with_attribute(house(), 413, 3, "4250.")),
	               "house.ifc", labels);

	const char *text = arena_string(test_arena(), html_text(page));

	assert_contains(between(text, "\"side\": \"ours\"", '}'), ", 3.5]");
	assert_contains(between(text, "\"side\": \"theirs\"", '}'), ", 4.25]");
}

TEST(the_page_has_the_colours_of_bcf)
{
	const char *page = page_against_house(house());

	for (enum tone tone = 0; tone < TONES; tone++)
		assert_contains(between(page, formatted("\n    %s:", tone_name(tone)), ','),
		                formatted("#%06x", tone_colour(tone)));
}

TEST(a_deleted_file_is_all_removed)
{
	const char *page = page_of(model_of(house()), NULL);

	assert_contains(page, "\"status\": \"removed\", \"class\": \"IfcChimney\"");
	assert_contains(page, "{\"name\": \"Upper floor\", \"elevation\": 3}");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_bytes_do_not_depend_on_the_threads),
		cmocka_unit_test(model_text_cannot_become_markup),
		cmocka_unit_test(the_page_names_no_address),
		cmocka_unit_test(what_has_not_changed_is_stored_once),
		cmocka_unit_test(the_order_of_faces_is_no_reason_to_store_a_shape_twice),
		cmocka_unit_test(a_moved_storey_colours_what_stands_on_it),
		cmocka_unit_test(a_renamed_storey_colours_nothing),
		cmocka_unit_test(an_assembly_colours_its_parts),
		cmocka_unit_test(what_cannot_be_meshed_is_listed_and_marked),
		cmocka_unit_test(shape_place_and_data_have_a_status_each),
		cmocka_unit_test(a_changed_type_points_to_its_users),
		cmocka_unit_test(a_conflict_says_where_each_side_changed_the_shape),
		cmocka_unit_test(the_page_has_the_colours_of_bcf),
		cmocka_unit_test(a_deleted_file_is_all_removed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
