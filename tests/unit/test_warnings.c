#include "match/match.h"
#include "merge/merge.h"
#include "support/models.h"

/* Instances of the sample house. */
enum {
	GROUND_FLOOR_ORIGIN = 51,
	NORTH_WALL_PROFILE = 197,
	WINDOW_OPENING_ORIGIN = 322,
	SOUTH_WALL_PROFILE = 147
};

static const char *house(void)
{
	return fixture("house.ifc");
}

/* One to a line. */
static const char *warnings(const char *ours, const char *theirs)
{
	const struct model *models[SIDES] = { model_of(house()), model_of(ours), model_of(theirs) };
	struct merge_options options = { .tolerance = DEFAULT_TOLERANCE };
	struct buffer text = { .arena = test_arena() };
	struct merge *merge;
	struct error error;

	assert_int_equal(merge_plan(&merge, test_arena(), models, &options, &error), 0);
	assert_int_equal(merge->conflicts.count, 0);
	ARRAY_EACH (note, merge->notes)
		if (note->kind == NOTE_WARNING)
			buffer_format(&text, "%s %s\n", note->about.name, note->message);
	return buffer_string(&text);
}

/* A block of 1000 by 400 by 1000 mm. `name` is one letter. */
static const char *with_block(const char *text, const char *class, const char *name, unsigned placed_on,
                              double x)
{
	return with_instances(
	        text, formatted("#2000=%s('000000000000000000000%s',#5,'%s',$,$,#2001,#2004,$,$);\n"
	                        "#2001=IFCLOCALPLACEMENT(#%u,#2002);\n#2002=IFCAXIS2PLACEMENT3D(#2003,$,$);\n"
	                        "#2003=IFCCARTESIANPOINT((%f,-50.,900.));\n"
	                        "#2004=IFCPRODUCTDEFINITIONSHAPE($,$,(#2005));\n"
	                        "#2005=IFCSHAPEREPRESENTATION(#10,'Body','CSG',(#2006));\n"
	                        "#2006=IFCBLOCK(#8,1000.,400.,1000.);\n",
	                        class, name, name, placed_on, x));
}

static const char *with_beam(const char *text, const char *name, double x)
{
	return with_block(text, "IFCBEAM", name, 53, x);
}

TEST(two_new_elements_in_one_place_get_a_warning)
{
	const char *ours = with_beam(house(), "A", 0);

	assert_contains(warnings(ours, with_beam(house(), "B", 300)),
	                "B stands in the same place as IfcBeam \"A\"");
	assert_contains(warnings(ours, with_block(house(), "IFCMEMBER", "B", 53, 0)), "same place");
	assert_string_equal(warnings(ours, with_beam(house(), "B", 950)), "");
	assert_string_equal(warnings(ours, ours), "");
}

TEST(their_places_are_those_in_the_result)
{
	const char *ours =
	        with_attribute(with_beam(house(), "A", 0), GROUND_FLOOR_ORIGIN, 0, "(5000.,0.,0.)");

	assert_contains(warnings(ours, with_beam(house(), "B", 0)), "same place");
	assert_string_equal(warnings(ours, with_beam(house(), "B", 5000)), "");
}

static const char *with_north_opening(double x)
{
	return with_instances(with_block(house(), "IFCOPENINGELEMENT", "O", 208, x),
	                      "#2010=IFCRELVOIDSELEMENT('0000000000000000000001',#5,$,$,#210,#2000);\n");
}

TEST(an_opening_beyond_a_shortened_wall_gets_a_warning)
{
	/* The wall then runs from 2000 to 7000. */
	const char *shortened = with_attribute(house(), NORTH_WALL_PROFILE, 3, "5000.");

	assert_string_equal(warnings(shortened, with_north_opening(7500)),
	                    "O lies outside IfcWall \"North wall\", which ours changed\n");
	assert_contains(warnings(with_north_opening(6500), shortened),
	                "partly outside IfcWall \"North wall\", which theirs");
	assert_string_equal(warnings(shortened, with_north_opening(3000)), "");
}

TEST(so_does_an_opening_that_was_moved_there)
{
	const char *shortened = with_attribute(house(), SOUTH_WALL_PROFILE, 3, "8000.");

	assert_contains(
	        warnings(shortened, with_attribute(house(), WINDOW_OPENING_ORIGIN, 0, "(50.,-50.,600.)")),
	        "Opening for W1 lies partly outside");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(two_new_elements_in_one_place_get_a_warning),
		cmocka_unit_test(their_places_are_those_in_the_result),
		cmocka_unit_test(an_opening_beyond_a_shortened_wall_gets_a_warning),
		cmocka_unit_test(so_does_an_opening_that_was_moved_there),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
