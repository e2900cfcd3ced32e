#include "compact/equals.h"
#include "compact/fold_rules.h"
#include "support/compaction.h"

#define SOUND ((struct compact_options){ 0 })
#define AGGRESSIVE ((struct compact_options){ .aggressive = true })
#define TWO_POINTS "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCCARTESIANPOINT((0.,0.,0.));\n"
#define STYLES "#8=IFCCURVESTYLE('a',$,$,$,$);\n#9=IFCCURVESTYLE('b',$,$,$,$);\n"

/* The text between DATA; and the last ENDSEC;. */
static const char *data_of(const char *file)
{
	const char *start = strstr(file, "DATA;\n") + strlen("DATA;\n");

	return formatted("%.*s", (int)(strstr(file, "ENDSEC;\nEND-ISO") - start), start);
}

static void assert_becomes(const char *before, struct compact_options options, const char *after)
{
	assert_string_equal(data_of(compacted(before, options)), after);
	assert_string_equal(data_of(compacted(after, options)), after);
}

static void assert_stays_unless_aggressive(const char *text)
{
	assert_string_equal(data_of(compacted(text, SOUND)), text);
	assert_true(strlen(data_of(compacted(text, AGGRESSIVE))) < strlen(text));
}

TEST(copies_fold_to_the_fixed_point_however_they_are_spelled)
{
	assert_becomes(
	        "#5=IFCPLANE(#3);\n#6=IFCPLANE(#4);\n#4=IFCAXIS2PLACEMENT3D(#2,$,$);\n"
	        "#3 = ifcaxis2placement3d(#1 ,$,$);\n#1=IFCCARTESIANPOINT((0.,1.E-05));\n"
	        "#2=IFCCARTESIANPOINT((-0.,0.00001));\n",
	        SOUND,
	        "#5=IFCPLANE(#4);\n#4=IFCAXIS2PLACEMENT3D(#1,$,$);\n#1=IFCCARTESIANPOINT((0.,1.E-05));\n");
}

TEST(strings_and_comments_keep_their_bytes)
{
	assert_becomes("#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.); #2=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n"
	               "#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);/* #3; */\n"
	               "#4=IFCPROPERTYSINGLEVALUE('it''s #2; \\S\\' #2',/* ' #2 */$,$,#2);\n"
	               "#5=IFCPROPERTYSINGLEVALUE('it''s #1; \\S\\' #2',$,$,#3);\n",
	               SOUND,
	               "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.); \n/* #3; */\n"
	               "#4=IFCPROPERTYSINGLEVALUE('it''s #2; \\S\\' #2',/* ' #2 */$,$,#1);\n"
	               "#5=IFCPROPERTYSINGLEVALUE('it''s #1; \\S\\' #2',$,$,#1);\n");
}

TEST(a_repeated_instance_and_a_section_break_are_no_trouble)
{
	assert_becomes(TWO_POINTS "ENDSEC;\nDATA;\n#3=IFCVERTEXPOINT(#2);\n#3=IFCVERTEXPOINT(#2);\n", SOUND,
	               "#1=IFCCARTESIANPOINT((0.,0.,0.));\n\nENDSEC;\nDATA;\n#3=IFCVERTEXPOINT(#1);\n");
}

TEST(what_has_an_identity_stays)
{
	assert_stays_unless_aggressive("#1=IFCLOCALPLACEMENT($,$);\n#2=IFCLOCALPLACEMENT($,$);\n");
	assert_stays_unless_aggressive("#1=IFCMATERIAL('a',$,$);\n#2=IFCMATERIAL('a',$,$);\n");
	assert_stays_unless_aggressive(
	        "#1=IFCSHAPEREPRESENTATION($,$,$,());\n#2=IFCSHAPEREPRESENTATION($,$,$,());\n");
	assert_stays_unless_aggressive("#1=IFCNOVELTY(1);\n#2=IFCNOVELTY(1);\n");
	assert_stays_unless_aggressive(TWO_POINTS "#3=IFCNOVELTY(#1,1);\n#4=IFCNOVELTY(#2,2);\n");
}

TEST(objects_that_differ_in_their_guid_stay_even_when_aggressive)
{
	const char *walls = "#1=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,$);\n"
	                    "#2=IFCWALL('0000000000000000000002',$,$,$,$,$,$,$,$);\n";

	assert_becomes(walls, AGGRESSIVE, walls);
}

TEST(an_inverse_bound_is_kept)
{
	assert_stays_unless_aggressive(
	        "#1=IFCMATERIALLAYER($,1.,$,$,$,$,$);\n#2=IFCMATERIALLAYER($,1.,$,$,$,$,$);\n"
	        "#3=IFCMATERIALLAYERSET((#1),'a',$);\n#4=IFCMATERIALLAYERSET((#2),'b',$);\n");
}

TEST(members_of_one_list_stay_apart_but_a_curve_may_close)
{
	assert_stays_unless_aggressive(TWO_POINTS "#3=IFCGEOMETRICSET((#1,#2));\n");
	assert_stays_unless_aggressive(TWO_POINTS "#3=IFCPOLYLOOP((#1,#2));\n");
	assert_becomes(TWO_POINTS "#3=IFCPOLYLINE((#1,#2));\n", SOUND,
	               "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#3=IFCPOLYLINE((#1,#1));\n");
}

TEST(sets_that_differ_in_order_keep_the_same_member_apart)
{
	assert_becomes("#9=IFCCARTESIANPOINT((0.,0.,0.));\n" TWO_POINTS
	               "#3=IFCGEOMETRICSET((#1,#2));\n#4=IFCGEOMETRICSET((#2,#1));\n",
	               SOUND,
	               "#9=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCCARTESIANPOINT((0.,0.,0.));\n#3="
	               "IFCGEOMETRICSET((#9,#2));\n");
}

TEST(users_of_a_member_that_stays_still_fold_with_each_other)
{
	assert_becomes(
	        TWO_POINTS "#3=IFCGEOMETRICSET((#1,#2));\n#4=IFCVERTEXPOINT(#1);\n#5=IFCVERTEXPOINT(#2);\n"
	                   "#6=IFCVERTEXPOINT(#2);\n",
	        SOUND,
	        TWO_POINTS "#3=IFCGEOMETRICSET((#1,#2));\n#4=IFCVERTEXPOINT(#1);\n#5=IFCVERTEXPOINT(#2);\n");
}

TEST(items_fold_only_with_equal_styles_and_layers)
{
	assert_stays_unless_aggressive(TWO_POINTS STYLES
	                               "#3=IFCSTYLEDITEM(#1,(#8),$);\n#4=IFCSTYLEDITEM(#2,(#9),$);\n");
	assert_stays_unless_aggressive(TWO_POINTS STYLES "#3=IFCSTYLEDITEM(#1,(#8),$);\n");
	assert_stays_unless_aggressive(TWO_POINTS "#3=IFCPRESENTATIONLAYERASSIGNMENT('a',$,(#2),$);\n");
	assert_becomes(TWO_POINTS STYLES "#3=IFCSTYLEDITEM(#1,(#8),$);\n#4=IFCSTYLEDITEM(#2,(#8),$);\n"
	                                 "#5=IFCDIRECTION((1.,0.));\n#6=IFCSTYLEDITEM(#5,(#8),$);\n"
	                                 "#7=IFCPRESENTATIONLAYERASSIGNMENT('a',$,(#2,#5, #1),$);\n",
	               SOUND,
	               "#1=IFCCARTESIANPOINT((0.,0.,0.));\n" STYLES "#3=IFCSTYLEDITEM(#1,(#8),$);\n"
	               "#5=IFCDIRECTION((1.,0.));\n#6=IFCSTYLEDITEM(#5,(#8),$);\n"
	               "#7=IFCPRESENTATIONLAYERASSIGNMENT('a',$,(#1,#5),$);\n");
}

TEST(the_items_of_a_shape_aspect_stay)
{
	assert_stays_unless_aggressive(TWO_POINTS "#3=IFCSHAPEREPRESENTATION($,$,$,(#2));\n"
	                                          "#4=IFCSHAPEASPECT((#3),'Lining',$,.T.,$);\n");
}

TEST(an_outsize_instance_is_not_read_again_for_each_copy)
{
	const char *outsize = formatted("#9=IFCCARTESIANPOINT((0.,0.,0.)/*%9999s*/);\n", "");

	assert_becomes(formatted("%s" TWO_POINTS, outsize), SOUND,
	               formatted("%s#1=IFCCARTESIANPOINT((0.,0.,0.));\n", outsize));
}

TEST(equal_cycles_fold)
{
	assert_becomes("#1=IFCPLANE(#2);\n#2=IFCVERTEXPOINT(#1);\n#3=IFCVERTEXPOINT(#4);\n#4=IFCPLANE(#3);\n",
	               SOUND, "#1=IFCPLANE(#2);\n#2=IFCVERTEXPOINT(#1);\n");
}

TEST(references_to_nothing_keep_their_names_to_themselves)
{
	assert_becomes("#7=IFCPLANE(#1);\n#8=IFCPLANE(#3);\n", (struct compact_options){ .renumber = true },
	               "#4=IFCPLANE(#1);\n#2=IFCPLANE(#3);\n");
}

TEST(a_digest_alone_deletes_nothing)
{
	const struct model *model =
	        model_of("#1=IFCX(9007199254740992);\n#2=IFCX(9007199254740993);\n#3=IFCX('a');\n"
	                 "#4=IFCX('A');\n#5=IFCX(.A.);\n#6=IFCX((1.,2.));\n#7=IFCX((2.,1.));\n"
	                 "#8=IFCX(#1);\n#9=IFCX(#2);\n#10=IFCY('a');\n#11=IFCX(IFCLABEL('a'));\n");
	step_id kept[11];
	struct folding folding = { .model = model, .kept = kept };

	for (step_id id = 0; id < COUNT_OF(kept); id++)
		kept[id] = id;
	for (step_id a = 0; a < COUNT_OF(kept); a++)
		for (step_id b = 0; b < COUNT_OF(kept); b++)
			assert_int_equal(fold_same_values(test_arena(), &folding, a, b, false), a == b);
}

TEST(digests_that_are_nearly_equal_are_told_apart)
{
	const struct digest keys[] = { { 2, 0 }, { 3, 0 }, { 2, 1ULL << 60 }, { 3, 0 }, { 2, 0 }, { 2, 0 } };
	const bool skipped[COUNT_OF(keys)] = { [5] = true };
	const uint32_t expected[] = { 0, 1, 2, 1, 0, 5 };
	uint32_t first[COUNT_OF(keys)];

	equals_find_first(first, test_arena(), &(struct runtime){ 0 }, keys, skipped, COUNT_OF(keys));
	assert_memory_equal(first, expected, sizeof expected);
}

TEST(an_exempt_class_covers_its_subtypes)
{
	const char *const exempt[] = { "ifcpoint" };

	assert_becomes(TWO_POINTS "#3=IFCDIRECTION((1.,0.));\n#4=IFCDIRECTION((1.,0.));\n",
	               (struct compact_options){ .aggressive = true, .exempt = exempt, .exempt_count = 1 },
	               TWO_POINTS "#3=IFCDIRECTION((1.,0.));\n");
}

TEST(rounding_touches_points_only_and_spells_them_briefly)
{
	assert_becomes(
	        "#1=IFCCARTESIANPOINT((0.149,-0.01,1.50));\n#2=IFCCARTESIANPOINT((0.16,0.,1.5));\n"
	        "#3=IFCDIRECTION((0.149,1.));\n#4=IFCCARTESIANPOINTLIST2D(((0.33,1.E300),(nan.,7)));\n",
	        (struct compact_options){ .step = 0.05 },
	        "#1=IFCCARTESIANPOINT((0.15,0.,1.50));\n#3=IFCDIRECTION((0.149,1.));\n"
	        "#4=IFCCARTESIANPOINTLIST2D(((0.35,1.E300),(nan.,7)));\n");
}

TEST(the_most_cited_get_the_shortest_names)
{
	struct buffer text = { .arena = test_arena() };

	for (int i = 0; i < 20; i++)
		buffer_format(&text, "#%d=IFCCIRCLE(#999,%d.);\n", 100 + i, i);
	buffer_add_string(&text, "#999=IFCAXIS2PLACEMENT2D($,$);\n");
	const char *result = compacted(buffer_string(&text), (struct compact_options){ .renumber = true });

	assert_contains(result, "#8=IFCCIRCLE(#9,7.);\n#10=IFCCIRCLE(#9,8.);\n");
	assert_contains(result, "#21=IFCCIRCLE(#9,19.);\n#9=IFCAXIS2PLACEMENT2D($,$);\n");
}

TEST(long_equal_chains_fold)
{
	enum { LENGTH = 20000 };
	struct buffer text = { .arena = test_arena() };

	for (int i = 1; i <= 2 * LENGTH; i++)
		buffer_format(&text, "#%d=IFCPLANE(%s);\n", i, i % LENGTH ? formatted("#%d", i + 1) : "$");
	assert_int_equal(model_of(compacted(buffer_string(&text), SOUND))->file->count, LENGTH);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(copies_fold_to_the_fixed_point_however_they_are_spelled),
		cmocka_unit_test(strings_and_comments_keep_their_bytes),
		cmocka_unit_test(a_repeated_instance_and_a_section_break_are_no_trouble),
		cmocka_unit_test(what_has_an_identity_stays),
		cmocka_unit_test(objects_that_differ_in_their_guid_stay_even_when_aggressive),
		cmocka_unit_test(an_inverse_bound_is_kept),
		cmocka_unit_test(members_of_one_list_stay_apart_but_a_curve_may_close),
		cmocka_unit_test(sets_that_differ_in_order_keep_the_same_member_apart),
		cmocka_unit_test(users_of_a_member_that_stays_still_fold_with_each_other),
		cmocka_unit_test(items_fold_only_with_equal_styles_and_layers),
		cmocka_unit_test(the_items_of_a_shape_aspect_stay),
		cmocka_unit_test(an_outsize_instance_is_not_read_again_for_each_copy),
		cmocka_unit_test(equal_cycles_fold),
		cmocka_unit_test(references_to_nothing_keep_their_names_to_themselves),
		cmocka_unit_test(a_digest_alone_deletes_nothing),
		cmocka_unit_test(digests_that_are_nearly_equal_are_told_apart),
		cmocka_unit_test(an_exempt_class_covers_its_subtypes),
		cmocka_unit_test(rounding_touches_points_only_and_spells_them_briefly),
		cmocka_unit_test(the_most_cited_get_the_shortest_names),
		cmocka_unit_test(long_equal_chains_fold),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
