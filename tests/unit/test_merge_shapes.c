/* Two edits of one shape, the quantities that follow from it, and the check of where things end up. */
#include "merge/output/check.h"
#include "merge/output/print.h"
#include "support/merges.h"
#include "support/sketch.h"

/* A wall of 8 x 0.2 x 2.5 m. These are the names of its instances. */
#define WALL read_file(source_path("fixtures/cases/quantities-split-from-shape/ours.ifc"))
enum { POINTS = 104, PROFILE = 106, SOLID, BODY, VOLUME = 202, LENGTH = 206, HEIGHT };

static const char *case_file(const char *name, const char *file)
{
	return read_file(source_path(formatted("fixtures/cases/%s/%s.ifc", name, file)));
}

static const struct shape *body_named(const char *text, const char *name)
{
	const struct model *model = model_of(text);

	return geometry_body(test_arena(), geometry_new(test_arena(), model),
	                     id_of(model, instance_with(text, formatted("$,'%s',", name))), GEOMETRY_UNCUT);
}

static void assert_volume(const char *text, double volume)
{
	assert_near(shape_volume(body_named(text, "Wall")), volume, 1e-9);
}

/* As written, or "none". */
static const char *quantity(const char *text, const char *name)
{
	const char *quoted = formatted("('%s',", name);

	return strstr(text, quoted) ? attribute_text(text, instance_with(text, quoted), 3) : "none";
}

static const char *measures(const char *text)
{
	return formatted("%s %s %s", quantity(text, "Length"), quantity(text, "Height"),
	                 quantity(text, "GrossVolume"));
}

static const char *notes_of(const struct merge *merge)
{
	const char *all = "";

	ARRAY_EACH (note, merge->notes)
		all = formatted("%s%s %s\n", all, note->about.title, note->message);
	return all;
}

static const char *with_depth(const char *text, const char *depth)
{
	return with_attribute(text, SOLID, 3, depth);
}

static const char *outline(double x0, double x1, double y0, double y1)
{
	return formatted("((%f,%f),(%f,%f),(%f,%f),(%f,%f),(%f,%f))", x0, y0, x0, y1, x1, y1, x1, y0, x0, y0);
}

static const char *with_length(const char *text, double length)
{
	return with_attribute(text, POINTS, 0, outline(0, length, 0, 0.2));
}

static const char *measured(const char *text, unsigned quantity, const char *value, const char *volume)
{
	return with_attribute(with_attribute(text, quantity, 3, value), VOLUME, 3, volume);
}

static const char *with_profile(const char *text, const char *profile)
{
	return replaced(text, instance_line(text, PROFILE), formatted("#%d=%s;", PROFILE, profile));
}

/* It is 0.1 m wide. */
static const char *with_hole(const char *text, double from, double to, unsigned name)
{
	text = with_instances(
	        text, formatted("#%u=IFCINDEXEDPOLYCURVE(#%u,$,$);\n#%u=IFCCARTESIANPOINTLIST2D(%s);\n", name,
	                        name + 1, name + 1, outline(from, to, 0.05, 0.15)));
	return strstr(text, "WITHVOIDS")
	               ? with_member(text, PROFILE, 3, name)
	               : with_profile(text, formatted("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,#105,(#%u))",
	                                              name));
}

/* Another wall, "Twin", with a solid of its own on the same profile. */
static const char *with_twin(const char *text)
{
	return with_member(
	        with_instances(
	                text,
	                "#307=IFCEXTRUDEDAREASOLID(#106,#11,#9,1.);\n"
	                "#308=IFCSHAPEREPRESENTATION(#13,'Body','SweptSolid',(#307));\n"
	                "#309=IFCPRODUCTDEFINITIONSHAPE($,$,(#308));\n#303=IFCLOCALPLACEMENT(#19,#11);\n"
	                "#300=IFCWALL('0Twin00000000000000000',$,'Twin',$,$,#303,#309,$,$);\n"),
	        22, 4, 300);
}

static void assert_vetoed(const char *base, const char *ours, const char *theirs)
{
	struct merge *merge = conflicting_merge(base, ours, theirs, 1);

	assert_false(merge->conflicts.items->allows_both);
	assert_contains(notes_of(merge), "sound shape");
	assert_same_objects(settled_as(merge, CHOICE_OURS), ours);
	assert_same_objects(settled_as(merge, CHOICE_THEIRS), theirs);
}

TEST(edits_of_different_things_combine_and_are_named)
{
	const char *base = WALL, *holed = with_hole(base, 1, 2, 400);
	const char *slanted =
	        with_attribute(with_instances(base, "#400=IFCDIRECTION((0.6,0.,0.8));\n"), SOLID, 2, "#400");
	const char *two = with_member(with_instances(base, "#400=IFCBLOCK(#11,1.,1.,1.);\n"), BODY, 3, 400);

	assert_volume(clean_merge(base, with_depth(base, "3."), with_length(base, 5)), 3);
	assert_contains(notes_of(merge_of(base, with_depth(base, "3."), with_length(base, 5))),
	                "IfcWall \"Wall\" combines two edits of Body; ours: Depth 3 m; theirs: reshaped");
	assert_volume(clean_merge(base, with_depth(base, "3."), slanted), 1.6 * 3 * 0.8);
	assert_volume(clean_merge(two, with_length(two, 4), with_attribute(two, 400, 1, "2.")), 2 + 2);
	assert_volume(clean_merge(holed, with_length(holed, 6), with_hole(holed, 4, 5, 410)), 2.5);
	assert_volume(clean_merge(holed, with_hole(holed, 6, 7, 420), with_hole(holed, 4, 5, 410)), 3.25);
	conflicting_merge(base, with_length(base, 5), with_attribute(base, POINTS, 0, outline(0, 8, 0, 0.3)),
	                  1);
}

static const char *styled(const char *text, const char *style)
{
	return with_instances(
	        text,
	        formatted("#410=IFCSTYLEDITEM(#107,(#411),$);\n#411=IFCSURFACESTYLE('%s',.BOTH.,(#412));\n"
	                  "#412=IFCSURFACESTYLESHADING(#413,$);\n#413=IFCCOLOURRGB($,0.5,0.5,0.5);\n",
	                  style));
}

static const char *on_layer(const char *text, const char *layer)
{
	return with_instances(text,
	                      formatted("#420=IFCPRESENTATIONLAYERASSIGNMENT('%s',$,(#108),$);\n", layer));
}

TEST(geometry_style_and_layer_merge_each_on_its_own)
{
	const char *base = on_layer(WALL, "A"), *raised = with_depth(base, "3."),
	           *moved = on_layer(WALL, "B");

	assert_same_objects(clean_merge(base, raised, moved), with_depth(moved, "3."));
	assert_same_objects(clean_merge(base, styled(base, "Grey"), moved), styled(moved, "Grey"));
	conflicting_merge(base, styled(raised, "Grey"), styled(base, "Stone"), 1);
}

TEST(a_turn_in_the_coordinates_combines_with_a_resize)
{
	const char *base = WALL;
	const char *turned = with_attribute(
	        with_instances(base,
	                       "#400=IFCDIRECTION((0.8,0.6,0.));\n#401=IFCAXIS2PLACEMENT3D(#10,#9,#400);\n"),
	        SOLID, 1, "#401");

	assert_same_objects(clean_merge(base, turned, with_length(base, 5)), with_length(turned, 5));
}

TEST(placements_that_cannot_be_evaluated_merge_by_their_content)
{
	/* The axes have the project for their Axis. */
	const char *base = with_attribute(WALL, 102, 1, "#1"),
	           *moved = with_attribute(base, 101, 0, "(1.,0.,0.)");

	assert_contains(text_of_merge(merge_of(base, with_depth(base, "3."), moved)), "((1.,0.,0.))");
	assert_int_equal(merge_of(base, with_attribute(base, 101, 0, "(2.,0.,0.)"), moved)->conflicts.count,
	                 1);
}

TEST(an_outline_that_was_only_written_anew_yields)
{
	const char *base = WALL, *raised = with_depth(base, "3.");
	const char *corners = "#400=IFCCARTESIANPOINT((8.,0.));\n#401=IFCCARTESIANPOINT((8.,0.2));\n"
	                      "#402=IFCCARTESIANPOINT((0.,0.2));\n#403=IFCCARTESIANPOINT((0.,0.));\n";
	const char *centre = "#400=IFCCARTESIANPOINT((4.,0.1));\n#401=IFCAXIS2PLACEMENT2D(#400,$);\n";
	const char *rewritten[] = {
		replaced(with_instances(raised, corners), "IFCINDEXEDPOLYCURVE(#104,$,$)",
		         "IFCPOLYLINE((#400,#401,#402,#403,#400))"),
		with_profile(with_instances(raised, centre), "IFCRECTANGLEPROFILEDEF(.AREA.,$,#401,8.,0.2)"),
	};

	for (size_t i = 0; i < COUNT_OF(rewritten); i++)
		assert_volume(clean_merge(base, without_instance(rewritten[i], POINTS), with_length(base, 5)),
		              3);
}

TEST(what_would_not_mesh_soundly_is_a_conflict)
{
	const char *holed = with_hole(WALL, 1, 2, 400);
	const char *cut = with_attribute(
	        with_instances(WALL,
	                       "#400=IFCCARTESIANPOINT((0.,0.,0.5));\n#401=IFCAXIS2PLACEMENT3D(#400,$,$);\n"
	                       "#402=IFCPLANE(#401);\n#403=IFCHALFSPACESOLID(#402,.T.);\n"
	                       "#404=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#107,#403);\n"),
	        BODY, 3, "(#404)");

	assert_vetoed(holed, with_length(holed, 3), with_hole(holed, 4, 5, 410));
	assert_vetoed(holed, with_length(holed, 4.5), with_hole(holed, 4, 5, 410));
	assert_vetoed(holed, with_hole(holed, 4.5, 6, 420), with_hole(holed, 4, 5, 410));
	assert_vetoed(cut, with_depth(cut, "1."), with_attribute(cut, 400, 0, "(0.,0.,2.)"));
	assert_volume(clean_merge(cut, with_depth(cut, "3."), with_attribute(cut, 400, 0, "(0.,0.,2.)")),
	              1.6);
}

TEST(dimensions_that_contradict_each_other_are_a_conflict_shared_or_not)
{
	static const struct {
		const char *profile;
		int outer, inner;
	} cases[] = { { "IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,'P',$,0.5,0.5,0.01,$,$)", 3, 5 },
		      { "IFCISHAPEPROFILEDEF(.AREA.,'P',$,0.5,0.5,0.01,0.01,$,$,$)", 4, 6 } };

	for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
		const char *base = with_profile(i % 2 ? with_twin(WALL) : WALL, cases[i / 2].profile);
		const char *small = with_attribute(base, PROFILE, cases[i / 2].outer, "0.1");

		assert_vetoed(base, small, with_attribute(base, PROFILE, cases[i / 2].inner, "0.08"));
		assert_same_objects(
		        clean_merge(base, small, with_attribute(base, PROFILE, cases[i / 2].inner, "0.02")),
		        with_attribute(small, PROFILE, cases[i / 2].inner, "0.02"));
	}
}

TEST(each_choice_has_the_quantities_of_its_shape)
{
	const char *base = WALL;
	struct merge *merge = conflicting_merge(base, measured(with_depth(base, "3."), HEIGHT, "3.", "4.8"),
	                                        measured(with_length(base, 6), LENGTH, "6.", "3."), 1);

	assert_string_equal(measures(settled_as(merge, CHOICE_OURS)), "8. 3. 4.8");
	assert_volume(settled_as(merge, CHOICE_OURS), 4.8);
	assert_string_equal(measures(settled_as(merge, CHOICE_THEIRS)), "6. 2.5 3.");
	assert_volume(settled_as(merge, CHOICE_THEIRS), 3);
	assert_true(merge->conflicts.items->allows_both);
	assert_string_equal(measures(settled_as(merge, CHOICE_BOTH)), "6. 3. none");
	assert_volume(settled_as(merge, CHOICE_BOTH), 3.6);
	assert_contains(merge->conflicts.items->dependents.items[1], "GrossVolume, which \"both\" drops");
}

TEST(a_volume_that_both_sides_doubled_is_not_that_of_both)
{
	const char *base = WALL;
	struct merge *merge = conflicting_merge(base, measured(with_depth(base, "5."), HEIGHT, "5.", "8."),
	                                        measured(with_length(base, 16), LENGTH, "16.", "8."), 1);

	assert_string_equal(measures(settled_as(merge, CHOICE_THEIRS)), "16. 2.5 8.");
	assert_string_equal(measures(settled_as(merge, CHOICE_BOTH)), "16. 5. none");
}

TEST(a_side_that_made_both_edits_has_the_right_quantities)
{
	const char *base = WALL, *raised = measured(with_depth(base, "3."), HEIGHT, "3.", "4.8");
	const char *both = measured(with_length(raised, 6), LENGTH, "6.", "3.6");

	assert_same_objects(clean_merge(base, raised, both), both);
}

TEST(quantities_of_a_shape_that_has_since_changed_get_a_warning)
{
	const char *base = WALL, *longer = with_length(base, 9);
	const char *taken_off = with_member(
	        with_instances(base, "#400=IFCQUANTITYAREA('GrossFootprintArea',$,$,1.6,$);\n"), 204, 5, 400);

	assert_contains(notes_of(merge_of(base, longer, taken_off)),
	                "has GrossFootprintArea from theirs, measured before ours changed its shape");
	assert_lacks(notes_of(merge_of(base, with_attribute(longer, LENGTH, 3, "9."),
	                               with_attribute(with_depth(base, "3."), HEIGHT, 3, "3."))),
	             "measured before");
	base = with_hole(base, 1, 2, 400);
	assert_lacks(notes_of(merge_of(base, with_attribute(base, 401, 0, outline(3, 4, 0.05, 0.15)),
	                               with_attribute(with_length(base, 9), LENGTH, 3, "9."))),
	             "measured before");
}

TEST(a_shared_profile_takes_the_quantities_of_its_users_along)
{
	const char *base = with_twin(with_profile(WALL, "IFCRECTANGLEPROFILEDEF(.AREA.,'P',$,8.,0.2)"));
	const char *shorter = measured(with_attribute(base, PROFILE, 3, "6."), LENGTH, "6.", "3.");
	const char *longer = measured(with_attribute(base, PROFILE, 3, "10."), LENGTH, "10.", "5.");
	const char *thicker = with_attribute(with_attribute(base, PROFILE, 4, "0.3"), VOLUME, 3, "6.");
	struct merge *merge = conflicting_merge(base, shorter, longer, 1);

	assert_same_objects(settled_as(merge, CHOICE_THEIRS), longer);
	merge = conflicting_merge(base, shorter, thicker, 1);
	assert_same_objects(settled_as(merge, CHOICE_THEIRS), thicker);
	assert_true(merge->conflicts.items->allows_both);
	assert_string_equal(measures(settled_as(merge, CHOICE_BOTH)), "6. 2.5 none");
	assert_volume(settled_as(merge, CHOICE_BOTH), 4.5);

	/* The profile is no part of this conflict, so the other wall keeps it under any choice. */
	merge = conflicting_merge(base, shorter, measured(with_depth(base, "3."), HEIGHT, "3.", "4.8"), 1);
	assert_same_objects(settled_as(merge, CHOICE_OURS), shorter);
	assert_string_equal(measures(settled_as(merge, CHOICE_THEIRS)), "6. 3. none");
	assert_volume(settled_as(merge, CHOICE_THEIRS), 3.6);
}

static const char *with_opening(const char *text, unsigned name, const char *net)
{
	text = with_instances(
	        text, formatted("#%u=IFCOPENINGELEMENT('0Opening00000000000%u',$,'O%u',$,$,$,$,$,$);\n"
	                        "#%u=IFCRELVOIDSELEMENT('0Voids0000000000000%u',$,$,$,#100,#%u);\n",
	                        name, name, name, name + 1, name, name));
	return with_attribute(with_attribute(text, 201, 3, net), 203, 3, net);
}

TEST(what_two_new_openings_take_from_a_wall_is_one_conflict)
{
	struct merge *merge =
	        conflicting_merge(WALL, with_opening(WALL, 400, "3."), with_opening(WALL, 410, "2."), 1);

	assert_true(merge->conflicts.items->allows_both);
	assert_lacks(settled_as(merge, CHOICE_BOTH), "'Net");
	assert_string_equal(measures(settled_as(merge, CHOICE_BOTH)), "8. 2.5 4.");
}

/* The wall's shape becomes its type's. */
static const char *typed_wall(void)
{
	return with_instances(
	        with_attribute(WALL, 109, 2, "(#403)"),
	        "#400=IFCREPRESENTATIONMAP(#11,#108);\n#401=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#10,$,$)"
	        ";\n"
	        "#402=IFCMAPPEDITEM(#400,#401);\n#403=IFCSHAPEREPRESENTATION(#13,'Body','"
	        "MappedRepresentation',(#402));\n"
	        "#404=IFCWALLTYPE('0Type00000000000000000',$,'T',$,$,$,(#400),$,$,.SOLIDWALL.);\n"
	        "#405=IFCRELDEFINESBYTYPE('0Typed0000000000000000',$,$,$,(#100),#404);\n");
}

TEST(a_type_that_is_drawn_in_a_new_frame_does_not_displace_a_new_occurrence)
{
	const char *base = typed_wall();
	const char *more = with_instances(
	        with_member(with_member(base, 22, 4, 300), 405, 4, 300),
	        "#302=IFCMAPPEDITEM(#400,#401);\n#308=IFCSHAPEREPRESENTATION(#13,'Body','"
	        "MappedRepresentation',(#302));\n"
	        "#309=IFCPRODUCTDEFINITIONSHAPE($,$,(#308));\n#303=IFCLOCALPLACEMENT(#19,#11);\n"
	        "#300=IFCWALL('0Twin00000000000000000',$,'Twin',$,$,#303,#309,$,$);\n");
	const char *reframed = with_attribute(with_attribute(base, POINTS, 0, outline(5, 13, 0, 0.2)), 101, 0,
	                                      "(-5.,0.,0.)");

	assert_at(body_named(clean_merge(base, reframed, more), "Twin")->box.max, 8, 0.2, 2.5);
	assert_at(body_named(clean_merge(base, with_length(base, 6), more), "Twin")->box.max, 6, 0.2, 2.5);
}

TEST(the_check_sees_a_window_that_is_not_where_the_plan_put_it)
{
	const char *name = "new-window-shifts-with-extended-wall";
	struct merge *merge =
	        merge_of(case_file(name, "base"), case_file(name, "ours"), case_file(name, "theirs"));
	const struct splice *splice =
	        splice_plan(test_arena(), merge->plan, origins_new(test_arena(), merge->views), CHOICE_OURS);
	const char *text = arena_string(test_arena(), print_draft(test_arena(), splice->draft));
	struct error error;

	assert_int_equal(check_result(test_arena(), splice, text_of(text), &error), 0);
	text = replaced(text, "((9.,0.,1.))", "((5.,0.,1.))");
	assert_int_equal(check_result(test_arena(), splice, text_of(text), &error), -1);
	assert_contains(error.message, "is not where it should be");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(edits_of_different_things_combine_and_are_named),
		cmocka_unit_test(geometry_style_and_layer_merge_each_on_its_own),
		cmocka_unit_test(a_turn_in_the_coordinates_combines_with_a_resize),
		cmocka_unit_test(placements_that_cannot_be_evaluated_merge_by_their_content),
		cmocka_unit_test(an_outline_that_was_only_written_anew_yields),
		cmocka_unit_test(what_would_not_mesh_soundly_is_a_conflict),
		cmocka_unit_test(dimensions_that_contradict_each_other_are_a_conflict_shared_or_not),
		cmocka_unit_test(each_choice_has_the_quantities_of_its_shape),
		cmocka_unit_test(a_volume_that_both_sides_doubled_is_not_that_of_both),
		cmocka_unit_test(a_side_that_made_both_edits_has_the_right_quantities),
		cmocka_unit_test(quantities_of_a_shape_that_has_since_changed_get_a_warning),
		cmocka_unit_test(a_shared_profile_takes_the_quantities_of_its_users_along),
		cmocka_unit_test(what_two_new_openings_take_from_a_wall_is_one_conflict),
		cmocka_unit_test(a_type_that_is_drawn_in_a_new_frame_does_not_displace_a_new_occurrence),
		cmocka_unit_test(the_check_sees_a_window_that_is_not_where_the_plan_put_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
