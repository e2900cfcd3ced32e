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

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_ball_with_a_wedge_cut_out_is_reshaped),
		SCRATCH_TEST(a_station_is_a_place),
		SCRATCH_TEST(a_face_without_area_is_skipped),
		SCRATCH_TEST(a_face_that_fails_marks_the_solid_and_leaves_the_rest),
		SCRATCH_TEST(a_mesh_in_one_colour_is_equal_however_it_is_divided),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
