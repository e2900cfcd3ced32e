#include "support/sketch.h"

#include <stdlib.h>

static struct {
	const char *schema;
	struct buffer text;
	int count;
	struct model *model; /* NULL once the text has changed */
	struct geometry *geometry;
} sketch;

void sketch_begin(const char *schema)
{
	memset(&sketch, 0, sizeof sketch);
	sketch.schema = schema;
	sketch.text.arena = test_arena();
}

const char *entity(const char *format, ...)
{
	va_list arguments;

	if (!sketch.schema)
		sketch_begin("IFC4");
	va_start(arguments, format);
	buffer_format(&sketch.text, "#%d=%s;\n", ++sketch.count, vformatted(format, arguments));
	va_end(arguments);
	sketch.model = NULL;
	return next_entity(0);
}

const char *next_entity(int ahead)
{
	return formatted("#%d", sketch.count + ahead);
}

const char *point(double x, double y, double z)
{
	return entity("IFCCARTESIANPOINT((%.16E,%.16E,%.16E))", x, y, z);
}

const char *direction(double x, double y, double z)
{
	return entity("IFCDIRECTION((%.16E,%.16E,%.16E))", x, y, z);
}

const char *axes_at(double x, double y, double z)
{
	return entity("IFCAXIS2PLACEMENT3D(%s,$,$)", point(x, y, z));
}

const char *axes(struct vec origin, struct vec z, struct vec x)
{
	return entity("IFCAXIS2PLACEMENT3D(%s,%s,%s)", point(origin.x, origin.y, origin.z),
	              direction(z.x, z.y, z.z), direction(x.x, x.y, x.z));
}

const char *line_through(const char *points)
{
	struct buffer list = { .arena = test_arena() };

	for (char *at = (char *)points; *at; at += *at == ',') {
		double x = strtod(at, &at), y = strtod(at, &at), z = strtod(at, &at);

		buffer_format(&list, ",%s", point(x, y, z));
	}
	return entity("IFCPOLYLINE((%s))", buffer_string(&list) + 1);
}

const char *outline_profile(const char *points)
{
	const char *closed = formatted("%s, %.*s", points, (int)strcspn(points, ","), points);

	return entity("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,%s)", line_through(closed));
}

const char *rectangle_profile(double x, double y)
{
	return entity("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,%.16E,%.16E)", x, y);
}

const char *circle_profile(double radius)
{
	return entity("IFCCIRCLEPROFILEDEF(.AREA.,$,$,%.16E)", radius);
}

const char *extrusion(const char *profile, const char *position, double depth)
{
	return entity("IFCEXTRUDEDAREASOLID(%s,%s,%s,%.16E)", profile, position, direction(0, 0, 1), depth);
}

const char *block_between(struct vec min, struct vec max)
{
	return entity("IFCBLOCK(%s,%.16E,%.16E,%.16E)", axes_at(min.x, min.y, min.z), max.x - min.x,
	              max.y - min.y, max.z - min.z);
}

const char *boolean_of(const char *operation, const char *first, const char *second)
{
	return entity("IFCBOOLEANRESULT(.%s.,%s,%s)", operation, first, second);
}

const char *body_of(const char *items)
{
	return entity("IFCSHAPEREPRESENTATION($,'Body','SolidModel',(%s))", items);
}

const char *mapped(const char *items, const char *target)
{
	return entity("IFCMAPPEDITEM(%s,%s)",
	              entity("IFCREPRESENTATIONMAP(%s,%s)", axes_at(0, 0, 0), body_of(items)), target);
}

const char *placed(const char *parent, const char *position)
{
	return entity("IFCLOCALPLACEMENT(%s,%s)", parent, position);
}

const char *product_of(const char *class, const char *placement, const char *items)
{
	const char *definition = entity("IFCPRODUCTDEFINITIONSHAPE($,$,(%s))", body_of(items));

	return entity("%s('%022d',$,$,$,$,%s,%s,$,$)", class, sketch.count, placement, definition);
}

const struct model *sketch_model(void)
{
	if (!sketch.model) {
		sketch.model = model_of(step_text(sketch.schema, buffer_string(&sketch.text)));
		sketch.geometry = geometry_new(test_arena(), sketch.model);
	}
	return sketch.model;
}

struct geometry *sketch_geometry(void)
{
	sketch_model();
	return sketch.geometry;
}

step_id sketch_id(const char *reference)
{
	return id_of(sketch_model(), strtoul(reference + 1, NULL, 10));
}

const struct shape *sketch_shape(const char *reference)
{
	step_id id = sketch_id(reference);

	if (model_is(sketch.model, id, IfcProduct))
		return geometry_body(test_arena(), sketch.geometry, id, GEOMETRY_CUT);
	return geometry_shape(test_arena(), sketch.geometry, id);
}

void check_near(double value, double expected, double within, const char *what, const char *file, int line)
{
	if (!(fabs(value - expected) <= within))
		fail_because("%s:%d: %s is %.9g, not %.9g", file, line, what, value, expected);
}
