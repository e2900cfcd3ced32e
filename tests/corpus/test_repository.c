/* Real exports, one after the other, through Git. */
#include "support/pages.h"
#include "support/team.h"

/* Above every instance name in the exports, and in what a merge adds to them. */
enum { NAMES_A_ROUND = 1000000 };

/* A property that we gave an object: the object's GlobalId in quotes, and the instances that say so. */
struct datum {
	const char *guid;
	unsigned object;
	const char *lines[3];
};

typedef ARRAY(struct datum) data;

static const char *export_text(unsigned version)
{
	return read_file(corpus_path(formatted("revit-history/v%u.ifc", version)));
}

static struct datum new_datum(const char *guid, unsigned object, unsigned n)
{
	return (struct datum){ guid,
		               object,
		               { formatted("#%u=IFCPROPERTYSINGLEVALUE('Asset',$,IFCLABEL('A%u'),$);", n, n),
		                 formatted("#%u=IFCPROPERTYSET('0Set%018u',$,'Facility%u',$,(#%u));", n + 1,
		                           n, n / NAMES_A_ROUND, n),
		                 formatted("#%u=IFCRELDEFINESBYPROPERTIES('0Rel%018u',$,$,$,(#%u),#%u);",
		                           n + 2, n, object, n + 1) } };
}

/* Gives every product a property in a new set. */
static void add_data(data *all, unsigned round)
{
	const char *text = read_file("facility/model.ifc");
	const struct model *model = model_of(text);
	struct buffer added = { .arena = test_arena() };
	unsigned next = round * NAMES_A_ROUND;

	for (step_id id = 0; id < model->file->count; id++) {
		if (!model_is(model, id, IfcProduct))
			continue;

		struct datum datum = new_datum(formatted("'%.*s'", TEXT_ARGS(model_guid(model, id))),
		                               (unsigned)step_name(model->file, id), next += 3);

		buffer_format(&added, "%s\n%s\n%s\n", datum.lines[0], datum.lines[1], datum.lines[2]);
		ARRAY_PUSH(test_arena(), *all, datum);
	}
	write_file("facility/model.ifc", with_instances(text, buffer_string(&added)));
	assert_ok(git("-C facility commit -qam Data"));
}

/* By the text alone: ours keeps its instance names. Drops the data of what the export no longer has. */
static void assert_data_lives(data *all, const char *export)
{
	const char *merged = read_file("facility/model.ifc");
	size_t kept = 0;

	ARRAY_EACH (datum, *all) {
		if (!strstr(export, datum->guid)) {
			assert_null(strstr(merged, datum->guid));
			continue;
		}

		const char *object = strstr(merged, formatted("\n#%u=", datum->object));

		assert_non_null(object);
		assert_ptr_equal(strstr(object, datum->guid), strchr(object, '(') + 1);
		for (size_t i = 0; i < COUNT_OF(datum->lines); i++)
			assert_non_null(strstr(merged, datum->lines[i]));
		all->items[kept++] = *datum;
	}
	all->count = kept;
}

TEST(added_data_outlasts_five_exports_in_the_documented_workflow)
{
	data all = { 0 };

	write_file("export.ifc", export_text(1));
	run_workflow_block(".", "git init -b exports");
	for (unsigned version = 2; version <= 5; version++) {
		add_data(&all, version);
		write_file("export.ifc", export_text(version));
		run_workflow_block("facility", "git switch exports");
		assert_data_lives(&all, export_text(version));
		assert_ok(git("-C facility ifc diff --exit-code --ignore 'Facility*' exports main"));
	}
	assert_true(all.count > 50);
}

TEST(log_and_blame_see_the_door_whose_opening_moved)
{
	const char *base = read_file(corpus_path("revit-house/base.ifc")), *door;

	team_start("");
	team_commit(base, "Base");
	team_commit(read_file(corpus_path("revit-house/move-door.ifc")), "Slide");
	door = shell("git ifc diff HEAD~ | sed -n 's/.*~ IfcDoor .*:\\([0-9]*\\)\".*/\\1/p' | tr -d '\\n'")
	               .out;
	assert_true(*door);
	assert_contains(assert_ok(git("ifc log %s", door)).out, "Slide\n  ~ IfcDoor");
	assert_contains(assert_ok(shell("git ifc blame %s | grep ' Placement: '", door)).out,
	                formatted("%.10s", git("rev-parse HEAD").out));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(added_data_outlasts_five_exports_in_the_documented_workflow),
		SCRATCH_TEST(log_and_blame_see_the_door_whose_opening_moved),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
