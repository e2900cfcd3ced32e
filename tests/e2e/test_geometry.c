/* Alignments, faulty faces and equal bodies, through the commands. */
#include "support/edit.h"

static void use_fixtures(const char *folder)
{
	assert_ok(shell("cp '%s'/* .", source_path(formatted("fixtures/geometry/%s", folder))));
}

static const char *report_of(const char *model)
{
	write_file("model.ifc", model);
	assert_ok(git_ifc("diff --html report.html /dev/null model.ifc"));
	return read_file("report.html");
}

static const char *diff_of(const char *old, const char *new)
{
	write_file("old.ifc", old);
	write_file("new.ifc", new);
	return assert_ok(git_ifc("diff old.ifc new.ifc")).out;
}

TEST(a_ball_with_a_wedge_cut_out_is_reshaped)
{
	use_fixtures("ball");
	assert_contains(assert_ok(git_ifc("diff a.ifc b.ifc")).out, "reshaped from 800 x 800 x 800 mm");
}

TEST(a_station_is_a_place)
{
	use_fixtures("linear-placement");
	assert_contains(assert_ok(git_ifc("diff a.ifc b.ifc")).out, "moved 65");
	assert_ok(git_ifc("union --strict a.ifc b-new-ids.ifc -o out.ifc"));
	assert_int_equal(occurrences(read_file("out.ifc"), "IFCWALL("), 2);
	assert_contains(assert_exit(git_ifc("union --strict a.ifc b.ifc -o out.ifc"), 1).out, "Placement");
	assert_lacks(report_of(read_file("b.ifc")), "\"flaw\"");
	assert_contains(report_of(replaced(read_file("b.ifc"), "IFCPOLYLINE((#1,#40))", "IFCPOLYLINE(())")),
	                "\"objects\": [], \"flaw\": \"unplaced\"");
}

TEST(a_face_without_area_is_skipped)
{
	use_fixtures("face-without-area");
	assert_ok(git_ifc("diff --exit-code good.ifc sliver.ifc"));
	assert_lacks(report_of(read_file("sliver.ifc")), "\"flaw\"");
}

TEST(a_face_that_fails_marks_the_solid_and_leaves_the_rest)
{
	use_fixtures("one-colour-mesh");
	assert_contains(report_of(replaced(read_file("base.ifc"), "(1,2,6,5)", "(1,2,6,55)")),
	                "\"objects\": [0], \"flaw\": \"unmeshed\"");
}

TEST(a_mesh_in_one_colour_is_equal_however_it_is_divided)
{
	use_fixtures("one-colour-mesh");
	assert_ok(git_ifc("diff --exit-code base.ifc ours.ifc"));
	assert_ok(git_ifc("merge base.ifc ours.ifc theirs.ifc -o out.ifc"));
	assert_string_equal(instance_line(read_file("theirs.ifc"), 104) + strlen("#104"),
	                    strchr(instance_line(read_file("out.ifc"),
	                                         instance_with(read_file("out.ifc"), "POINTLIST3D")),
	                           '='));

	const char *base = read_file("base.ifc"), *split = with_member(base, 105, 2, 116);

	split = with_instances(replaced(split, "(1,4,3,2)", "(1,4,3)"),
	                       "#116=IFCINDEXEDPOLYGONALFACE((1,3,2));\n");
	assert_contains(diff_of(base, split), "1 modified"); /* the seventh face has no colour */
	split = replaced(replaced(split, "(1,1,1,1,1,1)", "(1,1,1,1,1,1,2)"), "(0.9,0.9,0.9)",
	                 "(0.9,0.9,0.9),(0.9,0.9,0.9)");
	assert_lacks(diff_of(base, split), "modified");
	assert_contains(diff_of(base, replaced(split, "0.9)))", "0.1)))")), "1 modified");
	assert_contains(diff_of(base, replaced_all(split, "0.9)", "0.8)")), "1 modified");
	assert_contains(diff_of(base, with_attribute(split, 107, 1, "0.5")), "1 modified");
}

/* cut.ifc is uncut.ifc after ifcpatch's TessellateElements. Both keep the openings #200 and #300. */
static const char *with_window_at(const char *model, const char *x)
{
	return with_attribute(model, 201, 0, formatted("(%s,-0.1,1.5)", x));
}

/* The same both ways round. */
static const char *merged(const char *base, const char *one, const char *other, int status)
{
	write_file("base.ifc", base);
	write_file("one.ifc", one);
	write_file("other.ifc", other);
	assert_exit(git_ifc("merge base.ifc other.ifc one.ifc -o swapped.ifc"), status);
	assert_exit(git_ifc("merge base.ifc one.ifc other.ifc -o out.ifc"), status);
	if (status == 0)
		assert_lacks(assert_ok(git_ifc("diff out.ifc swapped.ifc")).out, "modified");
	return formatted("%s%s", read_file("out.ifc"), read_file("swapped.ifc"));
}

static const char *with_red_item(const char *model, unsigned item)
{
	return with_instances(model, formatted("#900=IFCCOLOURRGB($,1.,0.,0.);\n"
	                                       "#901=IFCSURFACESTYLESHADING(#900,$);\n"
	                                       "#902=IFCSURFACESTYLE('Red',.BOTH.,(#901));\n"
	                                       "#903=IFCSTYLEDITEM(#%u,(#902),$);\n",
	                                       item));
}

TEST(a_body_with_its_openings_cut_is_the_uncut_body)
{
	use_fixtures("cut-openings");

	const char *uncut = read_file("uncut.ifc"), *cut = read_file("cut.ifc");

	assert_lacks(diff_of(uncut, cut), "modified");
	assert_lacks(diff_of(cut, uncut), "modified");
	assert_contains(diff_of(with_window_at(uncut, "2."), cut), ": 1 modified");
	assert_contains(diff_of(with_attribute(uncut, 108, 3, "3.002"), cut), "reshaped");
	/* Holes that no opening explains are a change. */
	assert_contains(diff_of(uncut, with_window_at(cut, "1.002")), "reshaped");
	assert_contains(diff_of(uncut, without_instance(cut, 300)), "reshaped");
	assert_contains(diff_of(with_red_item(uncut, 108), cut), "style");
	assert_lacks(diff_of(with_red_item(uncut, 108), cut), "reshaped");
}

TEST(a_cut_body_yields_to_edits_of_the_body_and_its_openings)
{
	use_fixtures("cut-openings");

	const char *uncut = read_file("uncut.ifc"), *cut = read_file("cut.ifc");
	const char *const edits[] = { with_attribute(uncut, 108, 3, "4."), with_window_at(uncut, "2."),
		                      without_instance(uncut, 300), with_attribute(uncut, 305, 3, "0.05") };

	for (size_t i = 0; i < COUNT_OF(edits); i++) {
		assert_lacks(merged(uncut, cut, edits[i], 0), "FACESET");
		assert_lacks(assert_ok(git_ifc("diff other.ifc out.ifc")).out, "modified");
	}
	assert_int_equal(
	        occurrences(merged(uncut, cut, with_attribute(uncut, 100, 2, "'New'"), 0), "FACESET("), 2);
	/* The mesh has lost the style too, which is an edit that yielding would undo. */
	merged(with_red_item(uncut, 108), cut, with_window_at(with_red_item(uncut, 108), "2."), 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_ball_with_a_wedge_cut_out_is_reshaped),
		SCRATCH_TEST(a_station_is_a_place),
		SCRATCH_TEST(a_face_without_area_is_skipped),
		SCRATCH_TEST(a_face_that_fails_marks_the_solid_and_leaves_the_rest),
		SCRATCH_TEST(a_mesh_in_one_colour_is_equal_however_it_is_divided),
		SCRATCH_TEST(a_body_with_its_openings_cut_is_the_uncut_body),
		SCRATCH_TEST(a_cut_body_yields_to_edits_of_the_body_and_its_openings),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
