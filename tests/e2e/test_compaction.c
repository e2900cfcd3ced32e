/* compact, delta, apply and align, as a user runs them. */
#include "support/compaction.h"
#include "support/team.h"

static const char *bloated_house(void)
{
	return with_instances(fixture("house.ifc"),
	                      "#9001=IFCCARTESIANPOINT((7.,7.001));\n#9002=IFCCARTESIANPOINT((7.,7.001));\n");
}

static void copy_archive(const char *name, const char *to)
{
	write_bytes(to, read_bytes(source_path(formatted("fixtures/zip/%s.ifczip", name))));
}

TEST(compact_works_in_place_and_reports_by_class_and_element)
{
	write_file("a.ifc", bloated_house());
	const char *report = assert_ok(git_ifc("compact a.ifc -o a.ifc")).out;

	assert_contains(report, " of 890 instances (");
	assert_contains(report, "IfcCartesianPoint");
	assert_contains(report, "By kind of element");
	assert_lacks(read_file("a.ifc"), "#9002=");
	assert_contains(assert_ok(git_ifc("compact a.ifc -o b.ifc --json")).out,
	                "\"removed\": 0, \"rate\": 0");
	assert_string_equal(read_file("b.ifc"), read_file("a.ifc"));
}

TEST(a_compacted_model_diffs_as_unchanged)
{
	write_file("a.ifc", bloated_house());
	assert_ok(git_ifc("compact a.ifc -o b.ifc --renumber"));
	assert_contains(assert_ok(git_ifc("diff --json --exit-code a.ifc b.ifc")).out, "\"changes\": []");
}

TEST(an_edit_of_a_folded_value_reaches_only_its_own_object)
{
	const char *house = house_text(), *rating = "'FireRating',$,IFCLABEL('60')";
	const char *first = strstr(house, rating);
	const char *edited = formatted("%.*s'FireRating',$,IFCLABEL('90')%s", (int)(first - house), house,
	                               first + strlen(rating));
	const char *folded = compacted(house, (struct compact_options){ .renumber = true });

	assert_true(occurrences(house, rating) > 1);
	assert_int_equal(occurrences(folded, rating), 1);
	team_start("");
	team_diverge(house, folded, edited);
	assert_ok(git("merge theirs"));
	assert_house_is(edited);
}

TEST(compact_warns_of_what_changes_the_model)
{
	write_file("a.ifc", bloated_house());
	struct run run = assert_ok(git_ifc("compact a.ifc -o b.ifc --aggressive --round 0.5"));

	assert_contains(run.err, "--aggressive may break");
	assert_contains(run.out, "none moved by more than 0.25 mm");
	assert_contains(read_file("b.ifc"), "#9001=IFCCARTESIANPOINT((7.,7.));");
}

TEST(compact_refuses_bad_options_and_writes_nothing)
{
	write_file("a.ifc", bloated_house());
	assert_contains(assert_exit(git_ifc("compact a.ifc -o b.ifc --keep IfcWal"), 2).err, "'IfcWal'");
	assert_contains(assert_exit(git_ifc("compact a.ifc -o b.ifc --round 0"), 2).err, "--round");
	assert_contains(assert_exit(git_ifc("compact a.ifc -o missing/b.ifc"), 2).err,
	                "cannot write missing/b.ifc");
	assert_string_equal(assert_ok(shell("ls -A")).out, "a.ifc\n");
}

TEST(a_result_on_standard_output_is_not_mixed_with_the_report)
{
	write_file("a.ifc", bloated_house());
	assert_ok(git_ifc("compact a.ifc -o b.ifc --threads 1"));
	assert_string_equal(assert_ok(git_ifc("compact a.ifc -o /dev/stdout --threads 3")).out,
	                    read_file("b.ifc"));
}

TEST(an_archive_is_written_back_as_one_unless_the_name_says_otherwise)
{
	copy_archive("textures", "a.ifczip");
	assert_contains(assert_ok(git_ifc("compact a.ifczip -o b.ifczip")).out, "removed 1 of 4");
	assert_ok(shell("grep -aq 'after the model' b.ifczip && grep -aq Haus/MODEL.IFC b.ifczip"));
	assert_contains(assert_ok(git_ifc("compact b.ifczip -o c.ifc")).out, "removed 0 of 3");
	assert_contains(read_file("c.ifc"), "#4=IFCVERTEXPOINT(#1);");
	assert_ok(git_ifc("align a.ifczip c.ifc -o d.ifczip"));
	assert_ok(shell("head -c 2 d.ifczip | grep -q PK && grep -aq d.ifc d.ifczip"));
	copy_archive("two-models", "e.ifczip");
	assert_contains(assert_exit(git_ifc("compact e.ifczip -o f.ifczip"), 2).err, "several IFC files");
}

TEST(apply_restores_what_delta_saved_and_nothing_else)
{
	write_file("old.ifc", fixture("house.ifc"));
	write_file("new.ifc", renumbered(bloated_house(), 1));
	assert_contains(assert_ok(git_ifc("delta old.ifc new.ifc -o p")).out, "% of new.ifc");
	assert_ok(git_ifc("apply old.ifc p -o restored.ifc"));
	assert_string_equal(read_file("restored.ifc"), read_file("new.ifc"));

	write_file("other.ifc", bloated_house());
	assert_contains(assert_exit(git_ifc("apply other.ifc p -o other.ifc"), 2).err, "not the old file");
	assert_ok(shell("head -c 100 p >short"));
	assert_contains(assert_exit(git_ifc("apply old.ifc short -o other.ifc"), 2).err, "damaged");
	assert_contains(assert_exit(git_ifc("delta old.ifc other.ifc -o ./other.ifc"), 2).err,
	                "would replace");
	assert_string_equal(read_file("other.ifc"), bloated_house());
}

TEST(align_with_one_path_takes_the_version_in_head)
{
	assert_ok(shell("git init -q && mkdir models"));
	write_file("models/a.ifc", fixture("house.ifc"));
	assert_contains(assert_exit(git_ifc("align models/a.ifc"), 2).err, "not in HEAD");
	assert_ok(shell("git add . && git commit -qm first"));
	write_file("models/a.ifc", renumbered(fixture("house.ifc"), 1));
	assert_contains(assert_exit(git_ifc("align models/a.ifc models/a.ifc"), 2).err, "-o OUT");
	assert_contains(assert_ok(shell("cd models && git ifc align a.ifc")).out, "888 of 888 instances");
	assert_string_equal(assert_ok(git("status --short")).out, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(compact_works_in_place_and_reports_by_class_and_element),
		SCRATCH_TEST(a_compacted_model_diffs_as_unchanged),
		SCRATCH_TEST(an_edit_of_a_folded_value_reaches_only_its_own_object),
		SCRATCH_TEST(compact_warns_of_what_changes_the_model),
		SCRATCH_TEST(compact_refuses_bad_options_and_writes_nothing),
		SCRATCH_TEST(a_result_on_standard_output_is_not_mixed_with_the_report),
		SCRATCH_TEST(an_archive_is_written_back_as_one_unless_the_name_says_otherwise),
		SCRATCH_TEST(apply_restores_what_delta_saved_and_nothing_else),
		SCRATCH_TEST(align_with_one_path_takes_the_version_in_head),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
