/* The ladder for objects. */
#include "support/matching.h"

/* Instances of the sample house. */
enum {
	SITE = 46,
	UPPER_FLOOR = 58,
	UPPER_FLOOR_ORIGIN = 55,
	PARTITION_TYPE = 72,
	NORTH_WALL = 210,
	NORTH_WALL_PROFILE = 197,
	WINDOW = 334,
	COLUMN = 420,
	COLUMN_SOLID = 413,
	COLUMN_ORIGIN = 416,
};

enum { NAME = 2, TAG = 7 };

static const char *house(void)
{
	return fixture("house.ifc");
}

static void assert_all_match_their_namesakes(const struct match *match)
{
	ARRAY_EACH (node, match->views[OLD]->nodes) {
		unsigned name = (unsigned)step_name(match->views[OLD]->model->file, node->instance);

		assert_int_equal(partner_of(match, name), name);
	}
}

/* The sample house without the names and tags of its elements. */
static const char *anonymous_house(void)
{
	const char *text = house();
	const struct view *view = view_of(text);

	ARRAY_EACH (node, view->nodes) {
		unsigned name = (unsigned)step_name(view->model->file, node->instance);

		if (model_is(view->model, node->instance, IfcElement))
			text = with_attribute(with_attribute(text, name, NAME, "$"), name, TAG, "$");
	}
	return text;
}

TEST(a_globalid_matches_whatever_else_changed)
{
	struct match *match = match_texts(house(), replaced(house(), "#420=IFCCOLUMN", "#420=IFCBEAM"));

	assert_all_match_their_namesakes(match);
	assert_int_equal(rung_of(match, COLUMN), RUNG_GUID);
	assert_true(match->guids_survived);
}

TEST(content_and_place_match_without_globalids)
{
	struct match *match =
	        match_texts(house(), with_new_guids(with_attribute(house(), COLUMN_SOLID, 3, "2800.0001")));

	assert_all_match_their_namesakes(match);
	assert_int_equal(rung_of(match, WINDOW), RUNG_CONTENT);
	assert_int_equal(rung_of(match, COLUMN), RUNG_CONTENT);
	assert_false(match->guids_survived);
	assert_true(digest_equal(match->views[OLD]->nodes.items[node_of(match->views[OLD], WINDOW)].summary,
	                         match->views[NEW]->nodes.items[node_of(match->views[NEW], WINDOW)].summary));
}

TEST(an_edited_object_is_known_by_its_name_and_place)
{
	struct match *match =
	        match_texts(house(), with_new_guids(with_attribute(house(), COLUMN_SOLID, 3, "2000.")));

	assert_all_match_their_namesakes(match);
	assert_int_equal(rung_of(match, COLUMN), RUNG_CONTEXT);
}

TEST(geometry_alone_matches_a_rewritten_body)
{
	const char *old = anonymous_house();
	const char *new = with_attribute(with_attribute(old, COLUMN_SOLID, 1, "#417"), 418, 1, "#8");
	struct match *match = match_texts(old, with_new_guids(new));

	assert_all_match_their_namesakes(match);
	assert_int_equal(rung_of(match, COLUMN), RUNG_GEOMETRY);
}

TEST(a_wall_with_other_joints_has_the_same_body)
{
	const char *old = anonymous_house();
	const char *mitred = with_new_guids(with_attribute(old, NORTH_WALL_PROFILE, 3, "8700."));
	const char *shortened = with_new_guids(with_attribute(old, NORTH_WALL_PROFILE, 3, "6000."));

	assert_int_equal(rung_of(match_texts(old, mitred), NORTH_WALL), RUNG_GEOMETRY);
	assert_int_equal(rung_of(match_texts(old, shortened), NORTH_WALL), RUNG_SIMILARITY);
}

TEST(a_moved_object_is_the_most_similar)
{
	const char *old = anonymous_house();
	const char *new = with_new_guids(with_attribute(old, COLUMN_ORIGIN, 0, "(3650.,-1800.,0.)"));
	struct match *match = match_texts(old, new);

	assert_all_match_their_namesakes(match);
	assert_int_equal(rung_of(match, COLUMN), RUNG_SIMILARITY);
	match = match_models(model_of(old), model_of(new), ~(1U << RUNG_SIMILARITY));
	assert_int_equal(unmatched(match, OLD, IfcObjectDefinition), 1);
}

TEST(where_globalids_survive_a_new_one_is_a_new_object)
{
	const char *old = anonymous_house();
	const char *moved = with_attribute(old, COLUMN_ORIGIN, 0, "(3650.,-1800.,0.)");

	assert_int_equal(
	        partner_of(match_texts(old, with_attribute(moved, COLUMN, 0, "'0000000000000000000001'")),
	                   COLUMN),
	        0);
}

TEST(a_new_tag_is_a_new_object)
{
	const char *moved = with_attribute(house(), COLUMN_ORIGIN, 0, "(3650.,-1800.,0.)");

	assert_int_equal(
	        partner_of(match_texts(house(), with_new_guids(with_attribute(moved, COLUMN, TAG, "'9'"))),
	                   COLUMN),
	        0);
}

TEST(children_follow_a_moved_and_renamed_parent)
{
	const char *old = anonymous_house();
	const char *new = with_attribute(old, UPPER_FLOOR_ORIGIN, 0, "(0.,0.,3300.)");

	assert_all_match_their_namesakes(match_texts(old, with_new_guids(new)));
	new = with_attribute(with_attribute(new, UPPER_FLOOR, NAME, "'First'"), SITE, NAME, "'Plot'");
	assert_all_match_their_namesakes(match_texts(old, with_new_guids(new)));
}

TEST(another_type_for_the_same_walls_is_not_the_same_type)
{
	const char *new = with_attribute(house(), PARTITION_TYPE, NAME, "'Stud wall'");

	new = with_new_guids(replaced(new, "(#69,75.,", "(#69,100.,"));
	assert_int_equal(partner_of(match_texts(house(), new), PARTITION_TYPE), 0);
}

TEST(a_class_may_change_along_with_the_globalid)
{
	assert_all_match_their_namesakes(
	        match_texts(house(), with_new_guids(replaced(house(), "#420=IFCCOLUMN", "#420=IFCMEMBER"))));
}

TEST(repeated_globalids_are_told_apart)
{
	const char *old = with_attribute(house(), COLUMN, 0, attribute_text(house(), 434, 0));
	const char *new = with_attribute(with_attribute(old, COLUMN, NAME, "'Post'"), COLUMN_ORIGIN, 0,
	                                 "(3300.,-1800.,0.)");

	assert_all_match_their_namesakes(match_texts(old, old));
	assert_all_match_their_namesakes(match_texts(old, new));
}

#define SLEEPER_SHAPE                                                                                        \
	"#1=IFCPRODUCTDEFINITIONSHAPE($,$,(#2));\n#2=IFCSHAPEREPRESENTATION($,'Body','CSG',(#3));\n"         \
	"#3=IFCBLOCK(#4,0.25,2.5,0.2);\n#4=IFCAXIS2PLACEMENT3D(#5,$,$);\n#5=IFCCARTESIANPOINT((0.,0.,0.));"  \
	"\n"

static unsigned sleeper(unsigned index)
{
	return 10 + 4 * index;
}

/* Equal objects in a row along x, in metres. `batch` makes the GlobalIds. */
static const char *sleepers(unsigned count, double spacing, unsigned batch)
{
	struct buffer text = { .arena = test_arena() };

	buffer_add_string(&text, SLEEPER_SHAPE);
	for (unsigned i = 0, n = sleeper(0); i < count; n = sleeper(++i))
		buffer_format(&text,
		              "#%u=IFCMEMBER('%02u%020u',$,'Sleeper',$,$,#%u,#1,$,$);\n#%u=IFCLOCALPLACEMENT("
		              "$,#%u);\n"
		              "#%u=IFCAXIS2PLACEMENT3D(#%u,$,$);\n#%u=IFCCARTESIANPOINT((%f,0.,0.));\n",
		              n, batch, i, n + 1, n + 1, n + 2, n + 2, n + 3, n + 3, i * spacing);
	return buffer_string(&text);
}

TEST(equal_candidates_make_it_abstain)
{
	const char *old = sleepers(2, 1, 0),
	           *between = with_attribute(sleepers(1, 1, 1), sleeper(0) + 3, 0, "(0.5,0.,0.)");

	assert_int_equal(unmatched(match_texts(old, between), NEW, IfcMember), 1);
	assert_int_equal(partner_of(match_texts(old, replaced(between, "(0.5,", "(0.95,")), sleeper(1)),
	                 sleeper(0));
}

TEST(thousands_of_equal_objects_match_by_place)
{
	const char *rewritten = replaced(sleepers(5000, 0.6, 1), "0.25,2.5,0.2", "0.25,2.5,0.2001");

	assert_all_match_their_namesakes(
	        match_texts(sleepers(5000, 0.6, 0), replaced(rewritten, "'CSG'", "'Solid'")));
}

TEST(a_heap_of_interchangeable_objects_pairs_off)
{
	struct match *match = match_texts(sleepers(5000, 0, 0), sleepers(4999, 0, 1));

	assert_int_equal(unmatched(match, OLD, IfcMember), 1);
	assert_int_equal(unmatched(match, NEW, IfcMember), 0);
}

#define TWINS                                                                                                \
	"#1=IFCWALL('0000000000000000000001',$,'W',$,$,$,$,$,$);\n"                                          \
	"#2=IFCWALL('0000000000000000000002',$,'W',$,$,$,$,$,$);\n"                                          \
	"#3=IFCOPENINGELEMENT('0000000000000000000003',$,'O',$,$,$,$,$,$);\n"                                \
	"#4=IFCOPENINGELEMENT('0000000000000000000004',$,'O',$,$,$,$,$,$);\n"                                \
	"#5=IFCWALLTYPE('0000000000000000000005',$,'T',$,$,$,$,$,$,.STANDARD.);\n"                           \
	"#6=IFCWALLTYPE('0000000000000000000006',$,'T',$,$,$,$,$,$,.STANDARD.);\n"                           \
	"#7=IFCRELVOIDSELEMENT('0000000000000000000007',$,$,$,#1,#3);\n"                                     \
	"#8=IFCRELVOIDSELEMENT('0000000000000000000008',$,$,$,#2,#4);\n"                                     \
	"#9=IFCRELDEFINESBYTYPE('0000000000000000000009',$,$,$,(#1),#5);\n"                                  \
	"#10=IFCRELDEFINESBYTYPE('0000000000000000000010',$,$,$,(#2),#6);\n"

TEST(twins_keep_their_own_openings_and_types)
{
	const char *old = step_text("IFC4", TWINS);

	for (uint64_t seed = 0; seed < 12; seed++) {
		struct match *match = match_texts(old, renumbered(with_new_guids(old), seed));

		assert_int_equal(unmatched(match, OLD, IfcObjectDefinition), 0);
		for (uint32_t node = 0; node < match->views[OLD]->nodes.count; node++)
			assert_true(digest_equal(
			        match->views[OLD]->nodes.items[node].summary,
			        match->views[NEW]->nodes.items[match->partners[OLD][node]].summary));
	}
}

TEST(a_type_that_lost_its_element_still_matches)
{
	const char *old = with_attribute(step_text("IFC4", TWINS), 2, NAME, "'Other'");

	assert_int_equal(partner_of(match_texts(old, with_new_guids(without_instance(old, 2))), 6), 6);
}

TEST(a_hierarchy_that_is_a_cycle_matches)
{
	const char *old = step_text("IFC4", TWINS
	                            "#11=IFCRELAGGREGATES('0000000000000000000011',$,$,$,#1,(#2));\n"
	                            "#12=IFCRELAGGREGATES('0000000000000000000012',$,$,$,#2,(#1,#99));\n");

	assert_int_equal(unmatched(match_texts(old, with_new_guids(old)), OLD, IfcObjectDefinition), 0);
}

TEST(excluded_nodes_stay_out_and_keep_their_labels)
{
	struct view *old = view_of(house()), *new = view_of(house());
	bool *excluded = ARENA_ARRAY(test_arena(), bool, new->nodes.count);
	struct match_options options = { .tolerance = DEFAULT_TOLERANCE, .excluded = { NULL, excluded } };
	uint32_t column = node_of(new, COLUMN);

	excluded[column] = true;

	struct match *match = match_views(test_arena(), old, new, &options);

	match_share_labels(match);
	assert_int_equal(unmatched(match, OLD, IfcObjectDefinition), 1);
	assert_true(digest_equal(new->nodes.items[column].label, old->nodes.items[column].label));

	options = (struct match_options){ .tolerance = DEFAULT_TOLERANCE, .excluded = { excluded, NULL } };
	match_share_labels(match_views(test_arena(), old, new, &options));
	assert_false(digest_equal(new->nodes.items[column].label, old->nodes.items[column].label));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_globalid_matches_whatever_else_changed),
		cmocka_unit_test(content_and_place_match_without_globalids),
		cmocka_unit_test(an_edited_object_is_known_by_its_name_and_place),
		cmocka_unit_test(geometry_alone_matches_a_rewritten_body),
		cmocka_unit_test(a_wall_with_other_joints_has_the_same_body),
		cmocka_unit_test(a_moved_object_is_the_most_similar),
		cmocka_unit_test(where_globalids_survive_a_new_one_is_a_new_object),
		cmocka_unit_test(a_new_tag_is_a_new_object),
		cmocka_unit_test(children_follow_a_moved_and_renamed_parent),
		cmocka_unit_test(another_type_for_the_same_walls_is_not_the_same_type),
		cmocka_unit_test(a_class_may_change_along_with_the_globalid),
		cmocka_unit_test(repeated_globalids_are_told_apart),
		cmocka_unit_test(equal_candidates_make_it_abstain),
		cmocka_unit_test(thousands_of_equal_objects_match_by_place),
		cmocka_unit_test(a_heap_of_interchangeable_objects_pairs_off),
		cmocka_unit_test(twins_keep_their_own_openings_and_types),
		cmocka_unit_test(a_type_that_lost_its_element_still_matches),
		cmocka_unit_test(a_hierarchy_that_is_a_cycle_matches),
		cmocka_unit_test(excluded_nodes_stay_out_and_keep_their_labels),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
