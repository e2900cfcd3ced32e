/* Merges and unions of models that differ in schema family, in units or in the files of their ifcZIP. */
#include "step/zip.h"
#include "support/archives.h"
#include "support/edit.h"

#define MERGE "merge base.ifc ours.ifc theirs.ifc -o out.ifc"
#define MILLIMETRE "#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\n"
#define METRE "#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\n"
#define CELSIUS "#3=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);\n"

/* A door with two properties of one type, in a project whose unit is #3. `tail` ends the door. */
static const char *door_in(const char *schema, const char *tail, const char *unit, const char *type,
                           const char *first, const char *second)
{
	return step_text(
	        schema,
	        formatted("#1=IFCPROJECT('00000000000000000000P0',$,'P',$,$,$,$,$,#2);\n"
	                  "#2=IFCUNITASSIGNMENT((#3));\n%s"
	                  "#10=IFCDOOR('00000000000000000000D1',$,'Door',$,$,$,$,$,$,$%s);\n"
	                  "#11=IFCPROPERTYSINGLEVALUE('A',$,%s(%s),$);\n"
	                  "#12=IFCPROPERTYSINGLEVALUE('B',$,%s(%s),$);\n"
	                  "#13=IFCPROPERTYSET('00000000000000000000S1',$,'S',$,(#11,#12));\n"
	                  "#14=IFCRELDEFINESBYPROPERTIES('00000000000000000000R1',$,$,$,(#10),#13);\n",
	                  unit, tail, type, first, type, second));
}

static const char *door(const char *unit, const char *type, const char *first, const char *second)
{
	return door_in("IFC4", ",$,$,$", unit, type, first, second);
}

static const char *old_door(const char *first, const char *second)
{
	return door_in("IFC2X3", "", MILLIMETRE, "IFCLENGTHMEASURE", first, second);
}

static const char *merged(const char *base, const char *ours, const char *theirs)
{
	write_file("base.ifc", base);
	write_file("ours.ifc", ours);
	write_file("theirs.ifc", theirs);
	assert_ok(git_ifc(MERGE " >account"));
	return read_file("out.ifc");
}

TEST(the_result_has_the_latest_family_whichever_side_has_it)
{
	const char *base = old_door("1.", "2."), *old = old_door("5.", "2.");
	const char *new = door(MILLIMETRE, "IFCLENGTHMEASURE", "1.", "7.");
	const char *both = door(MILLIMETRE, "IFCLENGTHMEASURE", "5.", "7.");

	assert_string_equal(merged(base, new, old), both);
	assert_string_equal(merged(base, old, new), both);
	assert_contains(read_file("account"), "was lifted from IFC2X3 to IFC4");
}

TEST(what_only_the_new_family_can_say_is_no_edit)
{
	const char *base = old_door("1.", "2.");
	const char *exported =
	        door_in("IFC4", ",.NOTDEFINED.,.NOTDEFINED.,$", MILLIMETRE, "IFCLENGTHMEASURE", "1.", "2.");

	assert_lacks(merged(base, exported, without_instance(base, 10)), "IFCDOOR");
	assert_contains(git_ifc("diff base.ifc ours.ifc").out, ": 1 modified\n");
}

TEST(in_a_union_what_a_lift_filled_in_yields)
{
	write_file("a.ifc",
	           with_instances(old_door("1.", "2."), "#20=IFCDOORSTYLE('00000000000000000000T1',$,'T',$,$,"
	                                                "$,$,$,.REVOLVING.,.NOTDEFINED.,.F.,.F.);\n"));
	write_file("b.ifc", with_instances(door(MILLIMETRE, "IFCLENGTHMEASURE", "1.", "2."),
	                                   "#20=IFCDOORTYPE('00000000000000000000T1',$,'T',$,$,$,$,$,$,.GATE."
	                                   ",.REVOLVING.,.F.,$);\n"));
	assert_ok(git_ifc("union --strict a.ifc b.ifc -o ab.ifc"));
	assert_contains(read_file("ab.ifc"), ".GATE.");
	assert_ok(git_ifc("union --strict b.ifc a.ifc -o ba.ifc"));
	assert_ok(git_ifc("diff --exit-code ab.ifc ba.ifc"));
}

TEST(a_lifted_model_diffs_as_unchanged_but_for_the_schema)
{
	write_file("old.ifc",
	           with_instances(
	                   old_door("1.", "2."),
	                   "#20=IFCDOORSTYLE('00000000000000000000T1',$,'T',$,$,$,$,$,.REVOLVING.,.WOOD.,.F.,"
	                   ".F.);\n"
	                   "#21=IFCSPACE('00000000000000000000Z1',$,'Z',$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);\n"
	                   "#22=IFCRELSPACEBOUNDARY('00000000000000000000B1',$,$,$,#21,$,$,.VIRTUAL.,."
	                   "INTERNAL.);\n"
	                   "#23=IFCCALENDARDATE(3,2,2011);\n#24=IFCCLASSIFICATION('S','E',#23,'N');\n"));
	write_file("empty.ifc", step_text("IFC4X3_ADD2", ""));
	assert_ok(git_ifc("union old.ifc empty.ifc -o new.ifc"));
	assert_contains(git_ifc("diff old.ifc new.ifc").out, ": 1 modified\n");
	assert_contains(git_ifc("diff new.ifc old.ifc").out, "Schema: IFC4X3_ADD2 -> IFC2X3\n");
	write_file("less.ifc", without_instance(read_file("new.ifc"), 20));
	assert_contains(git_ifc("diff old.ifc less.ifc").out, "- IfcDoorStyle \"T\"");
}

TEST(the_result_has_ours_units)
{
	const char *type = "IFCLENGTHMEASURE", *base = door(MILLIMETRE, type, "100.", "200.");
	const char *edited = door(MILLIMETRE, type, "150.", "200."),
	           *converted = door(METRE, type, "0.1", "0.25");

	assert_string_equal(merged(base, edited, converted), door(MILLIMETRE, type, "150.", "250."));
	assert_contains(read_file("account"), "was converted from m to mm");
	assert_string_equal(merged(base, converted, edited), door(METRE, type, "0.15", "0.25"));
}

TEST(the_last_digits_that_a_conversion_blurs_are_no_edit)
{
	const char *type = "IFCLENGTHMEASURE",
	           *base = door(METRE, type, "2.4999999999999996", "2.5000000000000004");
	const char *converted = door(MILLIMETRE, type, "2500.", "2500.00000000001");

	assert_string_equal(merged(base, base, converted), base);
	assert_string_equal(merged(base, converted, base), converted);
	assert_contains(merged(base, base, door(MILLIMETRE, type, "2500.", "2500.001")), "(2.500001)");
}

TEST(a_parabola_keeps_its_shape_in_other_units)
{
	const char *type = "IFCLENGTHMEASURE";

	write_file("a.ifc", door_in("IFC4X3", ",$,$,$", MILLIMETRE, type, "1000.", "2000."));
	write_file("b.ifc", with_instances(door_in("IFC4X3", ",$,$,$", METRE, type, "1.", "2."),
	                                   "#20=IFCPOLYNOMIALCURVE($,(0.,1.),(5.,0.02,0.5),$);\n"
	                                   "#21=IFCCURVESEGMENT(.CONTINUOUS.,$,IFCPARAMETERVALUE(0.),"
	                                   "IFCPARAMETERVALUE(4.),#20);\n"));
	assert_ok(git_ifc("union a.ifc b.ifc -o c.ifc"));
	assert_contains(read_file("c.ifc"), "(0.,1.),(5000.,0.02,0.0005)");
	assert_contains(read_file("c.ifc"), "IFCPARAMETERVALUE(4000.)");
}

TEST(what_only_a_draft_of_the_schema_has_is_refused_by_a_union)
{
	write_file("a.ifc", door_in("IFC4X3_ADD2", ",$,$,$", METRE, "IFCREAL", "1.", "2."));
	write_file("b.ifc", door_in("IFC4X3_RC2", ",$,$,$,'draft'", METRE, "IFCREAL", "1.", "2."));
	assert_contains(assert_exit(git_ifc("union a.ifc b.ifc -o c.ifc"), 2).err,
	                "b.ifc:11: IfcDoor has more attributes in IFC4X3_RC2");
}

TEST(a_unit_that_one_side_starts_or_stops_declaring_merges)
{
	assert_ok(shell("cp '%s'/* .", source_path("fixtures/inputs/angle-unit-appears")));
	assert_ok(git_ifc(MERGE));
	assert_contains(read_file("out.ifc"), "PLANEANGLEUNIT");
	assert_ok(git_ifc("merge base.ifc theirs.ifc ours.ifc -o other.ifc"));
	assert_ok(git_ifc("diff --exit-code out.ifc other.ifc"));

	const char *type = "IFCMASSMEASURE", *gram = "#3=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);\n";
	const char *base = door(gram, type, "1.", "2."), *edited = door(gram, type, "5.", "2.");
	const char *silent =
	        with_attribute(without_instance(with_attribute(base, 1, 8, "$"), 3), 1, 2, "'Q'");

	assert_contains(merged(base, edited, silent), "IFCMASSMEASURE(2.)");
	assert_contains(merged(base, silent, edited), "IFCMASSMEASURE(5.)");
}

TEST(fahrenheit_is_right_with_either_factor)
{
	static const char *const factors[] = { "1.8", "0.555555555555556" };
	const char *type = "IFCTHERMODYNAMICTEMPERATUREMEASURE", *base = door(CELSIUS, type, "0.", "5.");

	for (size_t i = 0; i < COUNT_OF(factors); i++) {
		const char *unit = formatted(
		        "#3=IFCCONVERSIONBASEDUNITWITHOFFSET(#4,.THERMODYNAMICTEMPERATUREUNIT.,'fahrenheit',#"
		        "5,-459.67);\n"
		        "#4=IFCDIMENSIONALEXPONENTS(0,0,0,0,1,0,0);\n#5=IFCMEASUREWITHUNIT(%s(%s),#6);\n"
		        "#6=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);\n",
		        type, factors[i]);

		assert_string_equal(merged(base, base, door(unit, type, "32.", "68.")),
		                    door(CELSIUS, type, "0.", "20."));
	}
}

/* Each word of `files` is a file: its first letter is the name, and the rest is the content. */
static void write_archive(const char *path, const char *model, const char *files)
{
	struct zip_file entries[8] = { { "model.ifc", text_of(model) } };
	size_t count = 1;

	for (const char *at = files; *at; at += strspn(at, " ")) {
		size_t length = strcspn(at, " ");

		entries[count++] = (struct zip_file){ formatted("tex/%c.png", *at), { at + 1, length - 1 } };
		at += length;
	}
	write_bytes(path, zip_pack(test_arena(), entries, count));
}

TEST(the_other_files_of_an_ifczip_merge_one_by_one)
{
	write_archive("m.ifczip", old_door("1.", "2."), "a1 b2 c3");
	assert_ok(shell(
	        "git init -q && git-ifc install && git add . && git commit -qm base && git branch other"));
	write_archive("m.ifczip", old_door("5.", "2."), "a4 b2 c3");
	assert_ok(shell("git commit -qam ours && git checkout -q other"));
	write_archive("m.ifczip", old_door("1.", "2."), "a1 b55 d6");

	const char *diff = git("diff").out;

	assert_contains(diff, "File \"tex/b.png\": 1 byte, CRC 1ad5be0d -> 2 bytes");
	assert_contains(diff, "File \"tex/c.png\": 1 byte, CRC 6dd28e9b -> none");
	assert_contains(diff, "File \"tex/d.png\": none -> 1 byte");
	assert_lacks(diff, "a.png");
	assert_ok(shell("git commit -qam theirs && git checkout -q - && git merge --no-edit other"));
	assert_string_equal(unzipped(read_bytes("m.ifczip"), ".png"), "4556");
	assert_contains(git("show other").out, "\n+File \"tex/d.png\": 1 byte");
	assert_string_equal(unzipped(read_bytes("m.ifczip"), ".ifc"), old_door("5.", "2."));
}

TEST(a_file_that_both_sides_changed_is_a_conflict)
{
	write_archive("m.ifczip", old_door("1.", "2."), "a1");
	assert_ok(shell(
	        "git init -q && git-ifc install && git add . && git commit -qm base && git branch other"));
	write_archive("m.ifczip", old_door("5.", "2."), "a2");
	assert_ok(shell("git commit -qam ours && git checkout -q other"));
	write_archive("m.ifczip", old_door("1.", "7."), "a3");
	assert_ok(shell("git commit -qam theirs && git checkout -q -"));
	assert_contains(assert_exit(git("merge other 2>&1"), 1).out, "File \"tex/a.png\"");
	assert_ok(git_ifc("resolve --theirs m.ifczip"));
	assert_string_equal(unzipped(read_bytes("m.ifczip"), ".png"), "3");
	assert_string_equal(unzipped(read_bytes("m.ifczip"), ".ifc"), old_door("5.", "7."));
}

TEST(a_union_keeps_the_files_of_a_later_input_or_names_them)
{
	write_file("a.ifc", old_door("1.", "2."));
	write_archive("b.ifczip", old_door("1.", "2."), "a1");
	assert_contains(assert_ok(git_ifc("union a.ifc b.ifczip -o c.ifc")).out, "tex/a.png");
	assert_ok(git_ifc("union a.ifc b.ifczip -o c.ifczip"));
	assert_string_equal(unzipped(read_bytes("c.ifczip"), ".png"), "1");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(the_result_has_the_latest_family_whichever_side_has_it),
		SCRATCH_TEST(what_only_the_new_family_can_say_is_no_edit),
		SCRATCH_TEST(in_a_union_what_a_lift_filled_in_yields),
		SCRATCH_TEST(a_lifted_model_diffs_as_unchanged_but_for_the_schema),
		SCRATCH_TEST(the_result_has_ours_units),
		SCRATCH_TEST(the_last_digits_that_a_conversion_blurs_are_no_edit),
		SCRATCH_TEST(a_parabola_keeps_its_shape_in_other_units),
		SCRATCH_TEST(what_only_a_draft_of_the_schema_has_is_refused_by_a_union),
		SCRATCH_TEST(a_unit_that_one_side_starts_or_stops_declaring_merges),
		SCRATCH_TEST(fahrenheit_is_right_with_either_factor),
		SCRATCH_TEST(the_other_files_of_an_ifczip_merge_one_by_one),
		SCRATCH_TEST(a_file_that_both_sides_changed_is_a_conflict),
		SCRATCH_TEST(a_union_keeps_the_files_of_a_later_input_or_names_them),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
