/* Edits of the sample house. They rely on its instance names, so they come before any renumbering. */
#include "support/merges.h"

#include <stdlib.h>

enum { BODY_CONTEXT = 10, BRICK_STYLE = 14, UP = 79, WINDOW_MAP = 106 };

unsigned house_object(const char *house, const char *name)
{
	return instance_with(house, formatted("',#5,'%s',", name));
}

const char *house_guid(unsigned number)
{
	return formatted("0new%018u", number);
}

const char *with_name(const char *house, const char *object, const char *name)
{
	return with_attribute(house, house_object(house, object), 2, formatted("'%s'", name));
}

/* Of the first line that starts with `class` and goes on to hold `part`; 0 if there is none. */
static unsigned line_with(const char *house, const char *class, const char *part)
{
	for (const char *at = strstr(house, class); at; at = strstr(at + 1, class)) {
		const char *start = at;

		while (*start != '#')
			start--;
		if (strstr(arena_string(test_arena(), text_between(at, strchr(at, '\n'))), part))
			return (unsigned)strtoul(start + 1, NULL, 10);
	}
	return 0;
}

static const char *without_orphans(const char *house)
{
	const struct view *view = view_of(house);
	const char *before = house;

	ARRAY_EACH (node, view->nodes)
		for (size_t i = 0; node->kind == NODE_LOOSE && i < node->copies.count; i++)
			house = without_instance(
			        house, (unsigned)step_name(view->model->file, node->copies.items[i]));
	return house == before ? house : without_orphans(house);
}

const char *with_location(const char *house, const char *object, const char *coordinates, unsigned first)
{
	unsigned axes = attribute_ref(house, attribute_ref(house, house_object(house, object), 5), 1);

	house = with_instances(house, formatted("#%u=IFCCARTESIANPOINT((%s));\n", first, coordinates));
	return without_orphans(with_attribute(house, axes, 0, formatted("#%u", first)));
}

unsigned house_body_item(const char *house, const char *object)
{
	const char *shapes = attribute_text(house, attribute_ref(house, house_object(house, object), 6), 2);

	return attribute_ref(house, (unsigned)strtoul(strrchr(shapes, '#') + 1, NULL, 10), 3);
}

const char *with_wall_property(const char *house, const char *wall, const char *property, const char *value,
                               unsigned first)
{
	unsigned link = line_with(house, "=IFCRELDEFINESBYPROPERTIES(",
	                          formatted("(#%u)", house_object(house, wall)));
	unsigned set = attribute_ref(house, link, 5);

	for (const char *member = attribute_text(house, set, 4); (member = strchr(member, '#')); member++) {
		unsigned name = (unsigned)strtoul(member + 1, NULL, 10);

		if (strcmp(attribute_text(house, name, 0), formatted("'%s'", property)) == 0)
			return value ? with_attribute(house, name, 2, formatted("IFCLABEL('%s')", value))
			             : without_instance(house, name);
	}
	house = with_instances(house, formatted("#%u=IFCPROPERTYSINGLEVALUE('%s',$,IFCLABEL('%s'),$);\n",
	                                        first, property, value));
	return with_member(house, set, 4, first);
}

const char *with_new_set(const char *house, const char *object, const char *set, const char *property,
                         unsigned first)
{
	return with_instances(house, formatted("#%u=IFCPROPERTYSINGLEVALUE('%s',$,IFCLABEL('yes'),$);\n"
	                                       "#%u=IFCPROPERTYSET('%s',#5,'%s',$,(#%u));\n"
	                                       "#%u=IFCRELDEFINESBYPROPERTIES('%s',#5,$,$,(#%u),#%u);\n",
	                                       first, property, first + 1, house_guid(first + 1), set, first,
	                                       first + 2, house_guid(first + 2), house_object(house, object),
	                                       first + 1));
}

static unsigned containment(const char *house, const char *part)
{
	return line_with(house, "=IFCRELCONTAINEDINSPATIALSTRUCTURE(", part);
}

static const char *contained(const char *house, unsigned object, const char *storey)
{
	return with_member(house, containment(house, formatted("),#%u);", house_object(house, storey))), 4,
	                   object);
}

const char *with_container(const char *house, const char *object, const char *storey)
{
	unsigned name = house_object(house, object);
	const char *forms[] = { formatted("#%u,", name), formatted(",#%u)", name) };
	bool is_last = containment(house, forms[0]) == 0;
	unsigned old = containment(house, forms[is_last]);

	house = with_attribute(house, old, 4,
	                       replaced(attribute_text(house, old, 4), forms[is_last], is_last ? ")" : ""));
	return contained(house, name, storey);
}

/* #first + 1 is a placement on `parent`, and #first + 4 the shape of a box. */
static const char *with_box(const char *house, unsigned parent, const char *location, const char *size,
                            unsigned first)
{
	unsigned n = first;

	return with_instances(
	        house, formatted("#%u=IFCLOCALPLACEMENT(#%u,#%u);\n#%u=IFCAXIS2PLACEMENT3D(#%u,$,$);\n"
	                         "#%u=IFCCARTESIANPOINT((%s));\n#%u=IFCPRODUCTDEFINITIONSHAPE($,$,(#%u));\n"
	                         "#%u=IFCSHAPEREPRESENTATION(#%d,'Body','SweptSolid',(#%u));\n"
	                         "#%u=IFCEXTRUDEDAREASOLID(#%u,$,#%d,1200.);\n"
	                         "#%u=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,%s);\n",
	                         n + 1, attribute_ref(house, parent, 5), n + 2, n + 2, n + 3, n + 3, location,
	                         n + 4, n + 5, n + 5, BODY_CONTEXT, n + 6, n + 6, n + 7, UP, n + 7, size));
}

const char *with_new_wall(const char *house, const char *name, const char *storey, unsigned first)
{
	house = with_box(house, house_object(house, storey), formatted("%u.,-9000.,0.", first * 20),
	                 "900.,240.", first);
	house = with_instances(
	        house,
	        formatted("#%u=IFCWALL('%s',#5,'%s',$,$,#%u,#%u,$,$);\n#%u=IFCSTYLEDITEM(#%u,(#%d),$);\n",
	                  first, house_guid(first), name, first + 1, first + 4, first + 8, first + 6,
	                  BRICK_STYLE));
	house = with_member(house, instance_with(house, "'A-WALL'"), 2, first + 5);
	return contained(house, first, storey);
}

const char *with_new_window(const char *house, const char *name, const char *wall, unsigned first)
{
	unsigned n = first, host = house_object(house, wall),
	         type = house_object(house, "Window 1200 x 1200");

	house = with_box(house, host, formatted("%u.,150.,900.", 700 + first % 4000), "1200.,400.", first);
	house = with_instances(
	        house, formatted("#%u=IFCOPENINGELEMENT('%s',#5,'%s opening',$,$,#%u,#%u,$,$);\n"
	                         "#%u=IFCRELVOIDSELEMENT('%s',#5,$,$,#%u,#%u);\n",
	                         n, house_guid(n), name, n + 1, n + 4, n + 8, house_guid(n + 8), host, n));
	house = with_instances(
	        house, formatted("#%u=IFCLOCALPLACEMENT(#%u,#8);\n#%u=IFCMAPPEDITEM(#%d,#%u);\n"
	                         "#%u=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#7,$,$);\n"
	                         "#%u=IFCSHAPEREPRESENTATION(#%d,'Body','MappedRepresentation',(#%u));\n"
	                         "#%u=IFCPRODUCTDEFINITIONSHAPE($,$,(#%u));\n",
	                         n + 9, n + 1, n + 10, WINDOW_MAP, n + 11, n + 11, n + 12, BODY_CONTEXT,
	                         n + 10, n + 13, n + 12));
	house = with_instances(house,
	                       formatted("#%u=IFCWINDOW('%s',#5,'%s',$,$,#%u,#%u,$,1200.,1200.,$,$,$);\n"
	                                 "#%u=IFCRELFILLSELEMENT('%s',#5,$,$,#%u,#%u);\n",
	                                 n + 14, house_guid(n + 14), name, n + 9, n + 13, n + 15,
	                                 house_guid(n + 15), n, n + 14));
	house = with_member(house, line_with(house, "=IFCRELDEFINESBYTYPE(", formatted("),#%u);", type)), 4,
	                    n + 14);
	house = with_member(house, instance_with(house, "'A-GLAZ'"), 2, n + 12);
	return contained(house, n + 14, "Ground floor");
}

static const char *without_hosted(const char *house, unsigned host)
{
	static const char *const classes[] = { "=IFCRELVOIDSELEMENT(", "=IFCRELFILLSELEMENT(" };

	for (size_t i = 0; i < COUNT_OF(classes); i++)
		for (unsigned link; (link = line_with(house, classes[i], formatted(",$,#%u,", host)));)
			house = without_hosted(house, attribute_ref(house, link, 5));
	return without_instance(house, host);
}

const char *without_object(const char *house, const char *object)
{
	return without_orphans(without_hosted(house, house_object(house, object)));
}
