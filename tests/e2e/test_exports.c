/* The options that write a spreadsheet and BCF. tests/readers opens the files with other programs. */
#include "support/archives.h"
#include "support/team.h"

#define EXPORTS "--xlsx out.xlsx --bcf out.bcf"

static const char *revised(void)
{
	return described(described(house_text(), "C1", "Oak"), "North wall", "Rendered");
}

static void write_exports(const char *new, const char *options)
{
	write_file("old.ifc", house_text());
	write_file("new.ifc", new);
	assert_ok(git_ifc("diff " EXPORTS " %s old.ifc new.ifc", options));
}

static const char *markup(void)
{
	return unzipped(read_bytes("out.bcf"), "markup.bcf");
}

static size_t topic_count(void)
{
	return occurrences(markup(), "<Topic ");
}

static const char *first_topic_id(void)
{
	const char *topic = strstr(markup(), "<Topic Guid=");

	assert_non_null(topic);
	return formatted("%.50s", topic);
}

static const char *cell_texts(void)
{
	return unzipped(read_bytes("out.xlsx"), "sharedStrings.xml");
}

TEST(the_bytes_depend_on_the_models_and_the_date_alone)
{
	write_file("old.ifc", house_text());
	write_file("new.ifc", revised());
	assert_ok(shell("export SOURCE_DATE_EPOCH=1709210096 && "
	                "git ifc diff --threads 1 --xlsx 1.xlsx --bcf 1.bcf old.ifc new.ifc && "
	                "git ifc diff --threads 3 " EXPORTS " old.ifc new.ifc && "
	                "cmp 1.xlsx out.xlsx && cmp 1.bcf out.bcf"));
	assert_contains(markup(), "<CreationDate>2024-02-29T12:34:56Z<");
}

TEST(a_topic_keeps_its_id_while_its_change_is_the_same)
{
	write_exports(described(house_text(), "North wall", "Rendered"), "");

	const char *id = first_topic_id();

	write_exports(renumbered(revised(), 1), "");
	assert_contains(markup(), id);
	write_exports(described(house_text(), "North wall", "Painted"), "");
	assert_lacks(markup(), id);
}

TEST(filters_narrow_each_file)
{
	write_exports(revised(), "--class IfcWall --html out.html");
	assert_int_equal(topic_count(), 1);
	assert_contains(cell_texts(), "Rendered");
	assert_lacks(cell_texts(), "IfcColumn");
	assert_lacks(read_file("out.html"), "Oak");
	assert_contains(read_file("out.html"), "\"leftOut\": 1");
}

TEST(all_gives_each_change_a_topic)
{
	const char *new =
	        described(described(described(house_text(), "W1", "New"), "W2", "New"), "W3", "New");

	write_exports(new, "");
	assert_int_equal(topic_count(), 1);
	write_exports(new, "--all");
	assert_int_equal(topic_count(), 3);
}

TEST(equivalent_objects_have_rows_under_all_and_never_topics)
{
	write_exports(reexported(house_text(), 1), "");
	assert_lacks(cell_texts(), "equivalent");
	write_exports(reexported(house_text(), 1), "--all");
	assert_contains(cell_texts(), "equivalent");
	assert_int_equal(topic_count(), 0);
}

TEST(a_model_without_bodies_has_topics_without_cameras)
{
	write_file("new.ifc",
	           step_text("IFC4", "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$,$);\n"));
	assert_ok(git_ifc("diff " EXPORTS " /dev/null new.ifc"));
	assert_int_equal(topic_count(), 1);
	assert_lacks(markup(), "<Snapshot>");
	assert_contains(unzipped(read_bytes("out.bcf"), ".bcfv"), "IfcGuid=\"0000000000000000000001\"");
	assert_lacks(unzipped(read_bytes("out.bcf"), ".bcfv"), "Camera");
}

TEST(equal_changes_of_two_files_are_two_topics)
{
	team_start("");
	write_file("annex.ifc", house_text());
	assert_ok(git("add annex.ifc"));
	team_commit(house_text(), "Start");
	write_file("house.ifc", described(house_text(), "C1", "Oak"));
	assert_ok(shell("cp house.ifc annex.ifc && git ifc diff " EXPORTS));
	assert_int_equal(topic_count(), 2);
	assert_int_equal(occurrences(markup(), first_topic_id()), 1);
	assert_contains(cell_texts(), "annex.ifc");
	assert_contains(cell_texts(), "house.ifc");
}

TEST(a_settled_conflict_is_a_closed_topic_with_the_same_id)
{
	team_start("");
	team_diverge(house_text(), revised(),
	             described(described(house_text(), "C1", "Ash"), "North wall", "Bare"));
	assert_exit(git("merge theirs"), 1);
	assert_ok(git_ifc("resolve --bcf out.bcf --html out.html"));
	assert_int_equal(occurrences(markup(), "TopicStatus=\"Open\""), 2);

	const char *id = first_topic_id();

	assert_exit(git_ifc("resolve --take 1=theirs"), 1);
	assert_ok(git_ifc("resolve --bcf out.bcf"));
	assert_contains(markup(), formatted("%s TopicType=\"Issue\" TopicStatus=\"Closed\"", id));
	assert_contains(markup(), "Settled by keeping theirs");
	assert_exit(git_ifc("resolve --bcf other.bcf --ours"), 2);
}

TEST(a_slip_overwrites_nothing)
{
	write_exports(revised(), "");

	const char *before = shell("cksum *").out;

	assert_contains(assert_exit(git_ifc("diff --xlsx old.ifc new.ifc"), 2).err, "old.ifc is a model's");
	assert_contains(assert_exit(git_ifc("diff --bcf x --xlsx x old.ifc new.ifc"), 2).err, "both write x");
	assert_contains(assert_exit(git_ifc("diff --bcf absent/x.bcf old.ifc new.ifc"), 2).err,
	                "absent/x.bcf");
	assert_exit(git_ifc("diff " EXPORTS " --class IfcWal old.ifc new.ifc"), 2);
	assert_exit(git_ifc("diff " EXPORTS " old.ifc absent.ifc"), 2);
	assert_string_equal(shell("cksum *").out, before);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_bytes_depend_on_the_models_and_the_date_alone),
		SCRATCH_TEST(a_topic_keeps_its_id_while_its_change_is_the_same),
		SCRATCH_TEST(filters_narrow_each_file),
		SCRATCH_TEST(all_gives_each_change_a_topic),
		SCRATCH_TEST(equivalent_objects_have_rows_under_all_and_never_topics),
		SCRATCH_TEST(a_model_without_bodies_has_topics_without_cameras),
		SCRATCH_TEST(equal_changes_of_two_files_are_two_topics),
		SCRATCH_TEST(a_settled_conflict_is_a_closed_topic_with_the_same_id),
		SCRATCH_TEST(a_slip_overwrites_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
