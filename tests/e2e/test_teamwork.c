/* Five branches edit, export again, and merge or rebase in a seeded random order. No edit may go astray. */
#include "support/team.h"

#include <stdlib.h>

enum { BRANCHES = 5, COMMITS = 200 };

/* All branches edit all of these, each only its own property, so that nothing conflicts. */
static const char *const objects[] = {
	"C1", "C2", "W1", "W2", "North wall", "South wall", "Kitchen", "Roof"
};

struct person {
	unsigned values[COUNT_OF(objects)]; /* 0 while the property is unset */
	unsigned posts;                     /* the columns added */
};

static unsigned free_name(const char *text)
{
	unsigned long highest = 0;

	for (const char *line = text; (line = strstr(line, "\n#"));) {
		unsigned long name = strtoul(line += 2, NULL, 10);

		highest = name > highest ? name : highest;
	}
	return (unsigned)highest + 1;
}

static const char *with_property(const char *text, unsigned branch, unsigned object, unsigned value)
{
	const char *name = formatted("'Note %u.%u'", branch, object),
	           *label = formatted("IFCLABEL('%u')", value);
	unsigned next = free_name(text), subject = object_named(text, objects[object]),
	         history = attribute_ref(text, subject, 1);

	if (strstr(text, name))
		return with_attribute(text, instance_with(text, name), 2, label);
	return with_instances(text,
	                      formatted("#%u=IFCPROPERTYSINGLEVALUE(%s,$,%s,$);\n"
	                                "#%u=IFCPROPERTYSET('0Set%09u%09u',#%u,'Team %u',$,(#%u));\n"
	                                "#%u=IFCRELDEFINESBYPROPERTIES('0Rel%09u%09u',#%u,$,$,(#%u),#%u);\n",
	                                next, name, label, next + 1, branch, object, history, branch, next,
	                                next + 2, branch, object, history, subject, next + 1));
}

/* A copy of C1 in a place of its own, in the relationship that all share. */
static const char *with_post(const char *text, unsigned branch, unsigned post)
{
	unsigned next = free_name(text), c1 = object_named(text, "C1"),
	         storey = object_named(text, "Ground floor");
	const char *line = text;

	text = with_instances(
	        text,
	        formatted("#%u=IFCCARTESIANPOINT((%u000.,-%u000.,0.));\n#%u=IFCAXIS2PLACEMENT3D(#%u,$,$);\n"
	                  "#%u=IFCLOCALPLACEMENT(#%u,#%u);\n"
	                  "#%u=IFCCOLUMN('0Col%09u%09u',#%u,'Post %u.%u',$,$,#%u,$,$,$);\n",
	                  next, post + 1, branch + 5, next + 1, next, next + 2,
	                  attribute_ref(text, storey, 5), next + 1, next + 3, branch, post,
	                  attribute_ref(text, c1, 1), branch, post, next + 2));
	while ((line = strstr(line + 1, "=IFCRELCONTAINEDINSPATIALSTRUCTURE("))) {
		const char *start = line;

		while (*start != '#')
			start--;

		unsigned relationship = (unsigned)strtoul(start + 1, NULL, 10);

		if (attribute_ref(text, relationship, 5) == storey)
			return with_member(text, relationship, 4, next + 3);
	}
	fail_because("nothing stands on the ground floor");
}

static void edit(struct person *person, unsigned branch, unsigned commit, uint64_t *seed)
{
	const char *text = read_file("house.ifc");
	unsigned object = random_below(seed, COUNT_OF(objects));

	if (random_below(seed, 5) == 0)
		text = with_post(text, branch, person->posts++);
	else
		text = with_property(text, branch, object, person->values[object] = commit);
	write_file("house.ifc",
	           random_below(seed, 4) == 0 ? reexported(text, commit) : renumbered(text, commit));
	assert_ok(git("commit -qnam 'Edit %u'", commit));
}

static const char *expected_house(const struct person people[BRANCHES])
{
	const char *text = house_text();

	for (unsigned branch = 0; branch < BRANCHES; branch++) {
		for (unsigned object = 0; object < COUNT_OF(objects); object++)
			if (people[branch].values[object])
				text = with_property(text, branch, object, people[branch].values[object]);
		for (unsigned post = 0; post < people[branch].posts; post++)
			text = with_post(text, branch, post);
	}
	return text;
}

/* Only what nobody else has yet may be rebased. Merges go between any two, and so cross. */
static void join(unsigned branch, uint64_t *seed)
{
	unsigned other = (branch + 1 + random_below(seed, BRANCHES - 1)) % BRANCHES;
	const char *shared = formatted("$(git rev-list b%u..b%u | tail -1)", other, branch);

	if (random_below(seed, 2) && occurrences(git("branch --contains %s", shared).out, "\n") == 1)
		assert_ok(git("rebase -q b%u", other));
	else
		assert_ok(git("merge -q b%u", other));
}

TEST(two_hundred_commits_on_five_branches_all_arrive)
{
	struct person people[BRANCHES] = { 0 };
	const char *chosen = getenv("SEED");
	uint64_t seed = chosen ? strtoull(chosen, NULL, 10) : 1;

	team_start("");
	team_commit(house_text(), "Base");
	for (unsigned branch = 0; branch < BRANCHES; branch++)
		assert_ok(git("branch b%u", branch));
	for (unsigned commit = 1; commit <= COMMITS; commit++) {
		unsigned branch = random_below(&seed, BRANCHES);

		assert_ok(git("checkout -q b%u", branch));
		edit(&people[branch], branch, commit, &seed);
		if (random_below(&seed, 3) == 0)
			join(branch, &seed);
	}
	assert_ok(git("checkout -q main"));
	for (unsigned branch = 0; branch < BRANCHES; branch++)
		assert_ok(git("merge -q b%u", branch));
	assert_house_is(expected_house(people));
	assert_true(occurrences(git("log --format=%%s").out, "Edit ") >= COMMITS);
	assert_contains(git("reflog").out, "rebase (pick)");
	assert_ok(git("ifc check house.ifc"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(two_hundred_commits_on_five_branches_all_arrive),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
