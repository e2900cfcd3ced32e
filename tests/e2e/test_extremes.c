/* Every command on graphs that would overflow a recursion or stall a walk. */
#include "support/edit.h"

#define FIRST 10000
/* Under a sanitizer, stack frames are larger and each step is slower. */
#define DEPTH (is_sanitized() ? 20000U : 1000000U)
#define DOUBLINGS 200

/* Gives the model's text from FIRST on, where `leaf` is a number at the far end of its graph. */
typedef void graph(struct buffer *out, int leaf);

static void add_product(struct buffer *out, const char *placement, const char *item)
{
	buffer_format(out,
	              "#9000=IFCBUILDINGELEMENTPROXY('0000000000000000009000',$,'Extreme',$,$,%s,%s,$,$);\n",
	              placement, item ? "#9001" : "$");
	if (item)
		buffer_format(out,
		              "#9001=IFCPRODUCTDEFINITIONSHAPE($,$,(#9002));\n"
		              "#9002=IFCSHAPEREPRESENTATION(#%u,'Body','CSG',(%s));\n",
		              instance_with(fixture("house.ifc"), "SUBCONTEXT('Body'"), item);
}

static void add_axes(struct buffer *out, int leaf)
{
	buffer_format(out, "#9010=IFCCARTESIANPOINT((0.,0.,%d.));\n#9011=IFCAXIS2PLACEMENT3D(#9010,$,$);\n",
	              leaf);
}

static void placements(struct buffer *out, int leaf, unsigned count, const char *end)
{
	add_axes(out, leaf);
	add_product(out, formatted("#%u", FIRST), NULL);
	buffer_add_string(out,
	                  "#9012=IFCCARTESIANPOINT((0.,0.,0.));\n#9013=IFCAXIS2PLACEMENT3D(#9012,$,$);\n");
	for (unsigned i = FIRST; i < FIRST + count; i++)
		buffer_format(out, "#%u=IFCLOCALPLACEMENT(#%u,#9013);\n", i, i + 1);
	buffer_format(out, "#%u=IFCLOCALPLACEMENT(%s,#9011);\n", FIRST + count, end);
}

static void chain_of_placements(struct buffer *out, int leaf)
{
	placements(out, leaf, DEPTH, "$");
}

static void cycle_of_placements(struct buffer *out, int leaf)
{
	placements(out, leaf, DEPTH / 20, formatted("#%u", FIRST));
}

static void booleans(struct buffer *out, int leaf, unsigned count, bool doubles)
{
	add_axes(out, leaf);
	add_product(out, "$", formatted("#%u", FIRST));
	for (unsigned i = FIRST; i < FIRST + count; i++)
		buffer_format(out, "#%u=IFCBOOLEANRESULT(.UNION.,#%u,#%u);\n", i,
		              doubles ? i + 1 : FIRST + count, i + 1);
	buffer_format(out, "#%u=IFCBLOCK(#9011,100.,100.,100.);\n", FIRST + count);
}

static void chain_of_solids(struct buffer *out, int leaf)
{
	booleans(out, leaf, DEPTH / 5, false);
}

static void doubling_solids(struct buffer *out, int leaf)
{
	booleans(out, leaf, DOUBLINGS, true);
}

static void doubling_properties(struct buffer *out, int leaf)
{
	add_product(out, "$", NULL);
	buffer_format(out,
	              "#9003=IFCRELDEFINESBYPROPERTIES('0000000000000000009003',$,$,$,(#9000),#9004);\n"
	              "#9004=IFCPROPERTYSET('0000000000000000009004',$,'Set',$,(#%u));\n",
	              FIRST);
	for (unsigned i = FIRST; i < FIRST + 2 * DOUBLINGS; i++)
		buffer_format(out, "#%u=IFCCOMPLEXPROPERTY('%u',$,'',(#%u,#%u));\n", i, i, (i | 1) + 1,
		              (i | 1) + 2);
	for (unsigned i = FIRST + 2 * DOUBLINGS; i < FIRST + 2 * DOUBLINGS + 2; i++)
		buffer_format(out, "#%u=IFCPROPERTYSINGLEVALUE('%u',$,IFCINTEGER(%d),$);\n", i, i, leaf);
}

static void cycle_of_unknown_instances(struct buffer *out, int leaf)
{
	for (unsigned i = 0; i < DEPTH / 20; i++)
		buffer_format(out, "#%u=IFCNOVELTY(#%u,#%u,%d);\n", FIRST + i, FIRST + (i + 1) % (DEPTH / 20),
		              FIRST + i / 2, i ? 0 : leaf);
}

static void write_house_with(const char *path, const char *house, graph *add, int leaf)
{
	struct buffer out = { .arena = test_arena() };

	add(&out, leaf);
	write_file(path, with_instances(house, buffer_string(&out)));
}

static struct run bounded(const char *arguments)
{
	return shell("%s timeout 120 git-ifc %s", is_sanitized() ? "" : "ulimit -v 4000000;", arguments);
}

/* Theirs changes the far end of the graph, and that must be seen and must arrive. */
static void try_every_command(graph *add)
{
	const char *house = fixture("house.ifc"), *renamed = replaced(house, "'C1'", "'Post'");

	write_house_with("base.ifc", house, add, 0);
	write_house_with("ours.ifc", renamed, add, 0);
	write_house_with("theirs.ifc", house, add, 500);
	write_house_with("expected.ifc", renamed, add, 500);
	assert_exit(bounded("diff --exit-code --html report.html base.ifc theirs.ifc"), 1);
	assert_contains(assert_ok(bounded("textconv ours.ifc")).out, "Post");
	assert_ok(bounded("merge base.ifc ours.ifc theirs.ifc -o out.ifc"));
	assert_ok(bounded("compact out.ifc -o out.ifc"));
	assert_ok(bounded("align base.ifc out.ifc -o out.ifc"));
	assert_ok(bounded("diff --exit-code expected.ifc out.ifc"));
	assert_contains(assert_ok(bounded("union base.ifc expected.ifc -o out.ifc")).out, "Post");
}

TEST(a_chain_of_placements_a_million_deep)
{
	try_every_command(chain_of_placements);
}

TEST(a_long_chain_of_solids)
{
	try_every_command(chain_of_solids);
}

TEST(cycles)
{
	try_every_command(cycle_of_placements);
	try_every_command(cycle_of_unknown_instances);
}

TEST(exponentially_shared_graphs)
{
	try_every_command(doubling_solids);
	try_every_command(doubling_properties);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		SCRATCH_TEST(a_chain_of_placements_a_million_deep),
		SCRATCH_TEST(a_long_chain_of_solids),
		SCRATCH_TEST(cycles),
		SCRATCH_TEST(exponentially_shared_graphs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
