#include "support/compaction.h"

#define PRUNE ((struct compact_options){ .prune = true })
#define PLACEMENT                                                                                            \
	"#2000=IFCCARTESIANPOINT((7.,7.,7.));\n#2001=IFCAXIS2PLACEMENT3D(#2000,$,$);\n"                      \
	"#2002=IFCLOCALPLACEMENT($,#2001);\n"
#define SET                                                                                                  \
	"#2010=IFCPROPERTYSINGLEVALUE('Lost',$,IFCLABEL('x'),$);\n"                                          \
	"#2011=IFCPROPERTYSET('00000000000000000000P1',$,'Lost',$,(#2010));\n"

TEST(what_is_unused_goes_with_all_that_only_it_used)
{
	const char *house = compacted(fixture("house.ifc"), PRUNE);
	const char *littered = with_instances(
	        house,
	        PLACEMENT SET "#2012=IFCRELDEFINESBYPROPERTIES('00000000000000000000R1',$,$,$,(),#2011);\n"
	                      "#2020=IFCLOCALPLACEMENT(#2021,#2001);\n#2021=IFCLOCALPLACEMENT(#2020,#2001);\n"
	                      "#2030=IFCCIRCLEPROFILEDEF(.AREA.,$,$,7.);\n");

	assert_string_equal(compacted(littered, PRUNE), house);
	assert_string_equal(compacted(littered, (struct compact_options){ 0 }), littered);
	assert_int_equal(occurrences(house, "=IFCWALL"), occurrences(fixture("house.ifc"), "=IFCWALL"));
}

TEST(what_means_something_alone_stays_with_all_that_it_uses)
{
	static const char *const texts[] = {
		SET "#1=IFCWALLTYPE('00000000000000000000T1',$,'Spare',$,$,(#2011),$,$,$,.STANDARD.);\n",
		"#1=IFCMATERIAL('Oak',$,$);\n#2=IFCMATERIALLAYER(#1,9.,$,$,$,$,$);\n#3=IFCMATERIALLAYERSET((#"
		"2),$,$);\n",
		"#1=IFCCOLOURRGB($,1.,0.,0.);\n#2=IFCCURVESTYLE('Red',$,$,#1,$);\n",
		"#1=IFCCARTESIANPOINT((7.,7.));\n#2=IFCCURVESTYLE('Red',$,$,$,$);\n#3=IFCSTYLEDITEM(#1,(#2),$"
		");\n",
		"#1=IFCCIRCLEPROFILEDEF(.AREA.,'D14',$,7.);\n",
		"#1=IFCRELSPACEBOUNDARY('00000000000000000000R1',$,$,$,$,$,$,.VIRTUAL.,.INTERNAL.);\n",
		"#1=IFCCARTESIANPOINT((7,5,7,5));\n",
		PLACEMENT "#1=IFCSTRUT(#2002);\n",
	};

	for (size_t i = 0; i < COUNT_OF(texts); i++)
		assert_contains(compacted(texts[i], PRUNE), texts[i]);
}

TEST(a_class_to_keep_is_not_pruned)
{
	const char *const classes[] = { "IfcPlacement" };
	const char *text = compacted(
	        PLACEMENT, (struct compact_options){ .prune = true, .exempt = classes, .exempt_count = 1 });

	assert_contains(text, "#2000=");
	assert_lacks(text, "#2002=");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(what_is_unused_goes_with_all_that_only_it_used),
		cmocka_unit_test(what_means_something_alone_stays_with_all_that_it_uses),
		cmocka_unit_test(a_class_to_keep_is_not_pruned),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
