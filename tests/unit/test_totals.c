/* The figures here are summed from the quantities that fixtures/house.ifc states. */
#include "diff/totals.h"
#include "support/reports.h"
#include "support/sketch.h"
#include "support/team.h"

static const struct total *total_of(const struct diff *diff, enum total_by by, const char *name,
                                    const char *quantity)
{
	total_list totals = totals_of(test_arena(), diff);

	ARRAY_EACH (total, totals)
		if (total->by == by && strcmp(total->name, name) == 0 &&
		    strcmp(total->quantity, quantity) == 0)
			return total;
	return NULL;
}

static const char *sums(const struct diff *diff, enum total_by by, const char *name, const char *quantity)
{
	const struct total *total = total_of(diff, by, name, quantity);

	return total ? formatted("%g -> %g %s", total->values[OLD], total->values[NEW], total->unit)
	             : "no total";
}

TEST(counts_and_lengths_add_up_but_heights_do_not)
{
	const struct diff *diff = diff_of(house_text(), without_object(house_text(), "Kitchen partition"));

	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcWall", "Count"), "10 -> 9 ");
	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcDoor", "Count"), "3 -> 2 ");
	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcWall", "Length"), "74.4 -> 68 m");
	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcWall", "Height"), "no total");
}

TEST(a_storey_sums_the_floor_of_its_rooms_under_its_new_name)
{
	const struct diff *diff = diff_of(
	        house_text(), with_name(with_attribute(house_text(), 475, 3, "21."), "Ground floor", "L0"));

	assert_string_equal(sums(diff, TOTAL_BY_STOREY, "L0", "NetFloorArea"), "53.12 -> 54.28 m²");
	assert_string_equal(sums(diff, TOTAL_BY_STOREY, "L0", "NetVolume"), "no total");
	assert_string_equal(sums(diff, TOTAL_BY_STOREY, "Ground floor", "Count"), "no total");
}

static const char *with_volume(const char *volume)
{
	return with_member(with_instances(house_text(),
	                                  formatted("#900=IFCQUANTITYVOLUME('NetVolume',$,$,%s,$);", volume)),
	                   218, 5, 900);
}

TEST(a_volume_is_shared_out_by_the_thickness_of_the_layers)
{
	const struct diff *diff = diff_of(with_volume("6."), with_volume("9."));

	assert_string_equal(sums(diff, TOTAL_BY_MATERIAL, "Brick", "NetVolume"), "2 -> 3 m³");
	assert_string_equal(sums(diff, TOTAL_BY_MATERIAL, "Concrete", "NetVolume"), "2.4 -> 3.6 m³");
}

TEST(other_units_give_the_same_totals)
{
	const struct total *total =
	        total_of(diff_of(fixture("diff/post-ifc2x3-feet.ifc"), fixture("diff/post-ifc4-mm.ifc")),
	                 TOTAL_BY_CLASS, "IfcColumn", "Length");

	assert_non_null(total);
	assert_near(total->values[OLD], 1.524, 1e-9);
	assert_near(total->values[NEW], 1.524, 1e-9);
}

TEST(totals_keep_to_the_filter)
{
	struct diff *diff = diff_of(house_text(), without_object(house_text(), "Kitchen partition"));
	struct diff_filter filter = { 0 };

	ARRAY_PUSH(test_arena(), filter.storeys, "Ground floor");
	ARRAY_PUSH(test_arena(), filter.ignored, "*Area");
	diff_narrow(diff, test_arena(), &filter);
	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcWall", "Length"), "37.2 -> 30.8 m");
	assert_string_equal(sums(diff, TOTAL_BY_CLASS, "IfcSpace", "NetFloorArea"), "no total");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(counts_and_lengths_add_up_but_heights_do_not),
		cmocka_unit_test(a_storey_sums_the_floor_of_its_rooms_under_its_new_name),
		cmocka_unit_test(a_volume_is_shared_out_by_the_thickness_of_the_layers),
		cmocka_unit_test(other_units_give_the_same_totals),
		cmocka_unit_test(totals_keep_to_the_filter),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
