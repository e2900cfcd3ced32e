/* The standard sections, each centred on its bounding box. A sloped flange has its thickness halfway out. */
#include "geometry/profile.h"

#define MOST_CORNERS 12

/* What is being drawn. */
struct section {
	struct mesher *mesher;
	step_id id;
	struct profile profile;
};

/* How the corners given, from the bottom or from the left, are completed. */
enum symmetry { AS_GIVEN, MIRRORED_IN_X, MIRRORED_IN_Y, TURNED };

#define AT(x, y, radius) ((struct fillet){ { x, y, 0 }, radius })
#define DRAW(section, symmetry, ...)                                                                         \
	draw(section, symmetry, (struct fillet[]){ __VA_ARGS__ },                                            \
	     COUNT_OF(((struct fillet[]){ __VA_ARGS__ })))

static void draw(struct section *section, enum symmetry symmetry, const struct fillet *given, size_t count)
{
	struct fillet corners[MOST_CORNERS];
	size_t total = count;

	memcpy(corners, given, count * sizeof *given);
	for (size_t i = 0; symmetry != AS_GIVEN && i < count; i++) {
		struct fillet corner = given[symmetry == TURNED ? i : count - 1 - i];

		corner.at.x *= symmetry == MIRRORED_IN_Y ? 1 : -1;
		corner.at.y *= symmetry == MIRRORED_IN_X ? 1 : -1;
		corners[total++] = corner;
	}
	profile_add(section->mesher, &section->profile,
	            polyline_of_fillets(section->mesher, corners, total, true),
	            section->profile.count ? CONTOUR_VOID : CONTOUR_OUTER);
}

static double size(struct section *section, enum ifc_attribute attribute)
{
	return mesher_size(section->mesher, section->id, attribute);
}

static double optional(struct section *section, enum ifc_attribute attribute, double otherwise)
{
	return mesher_length(section->mesher, section->id, attribute, otherwise);
}

static double slope(struct section *section, enum ifc_attribute attribute)
{
	return tan(mesher_angle(section->mesher, section->id, attribute, 0));
}

static void rectangle(struct section *s)
{
	double x = size(s, Attr_XDim) / 2, y = size(s, Attr_YDim) / 2,
	       wall = optional(s, Attr_WallThickness, 0);
	double outer = optional(s, Attr_RoundingRadius, optional(s, Attr_OuterFilletRadius, 0));
	double inner = optional(s, Attr_InnerFilletRadius, 0);

	DRAW(s, TURNED, AT(-x, -y, outer), AT(x, -y, outer));
	if (wall > 0 && wall < lesser(x, y))
		DRAW(s, TURNED, AT(wall - x, wall - y, inner), AT(x - wall, wall - y, inner));
}

static void circle(struct section *s)
{
	double radius = size(s, Attr_Radius);

	profile_add_ring(s->mesher, &s->profile, radius, radius - optional(s, Attr_WallThickness, radius));
}

static void ellipse(struct section *s)
{
	double x = size(s, Attr_SemiAxis1), y = size(s, Attr_SemiAxis2);

	profile_add(s->mesher, &s->profile,
	            polyline_of_conic(s->mesher, (struct conic){ .x.x = x, .y.y = y }), CONTOUR_OUTER);
}

static void trapezium(struct section *s)
{
	double bottom = size(s, Attr_BottomXDim), top = size(s, Attr_TopXDim), y = size(s, Attr_YDim) / 2;
	double offset = optional(s, Attr_TopXOffset, REQUIRED);
	double left = -(lesser(0, offset) + greater(bottom, offset + top)) / 2;

	DRAW(s, AS_GIVEN, AT(left, -y, 0), AT(left + bottom, -y, 0), AT(left + offset + top, y, 0),
	     AT(left + offset, y, 0));
}

struct flange {
	double width, thickness, fillet, edge, slope;
};

static void draw_i(struct section *s, struct flange bottom, struct flange top)
{
	double y = size(s, Attr_OverallDepth) / 2, web = size(s, Attr_WebThickness) / 2;
	double low = bottom.slope * (bottom.width / 2 - web) / 2,
	       high = top.slope * (top.width / 2 - web) / 2;

	DRAW(s, MIRRORED_IN_X, AT(bottom.width / 2, -y, 0),
	     AT(bottom.width / 2, bottom.thickness - low - y, bottom.edge),
	     AT(web, bottom.thickness + low - y, bottom.fillet),
	     AT(web, y - top.thickness - high, top.fillet),
	     AT(top.width / 2, y - top.thickness + high, top.edge), AT(top.width / 2, y, 0));
}

static struct flange flange_of(struct section *s, const enum ifc_attribute names[5], double thickness)
{
	struct flange flange;

	flange.width = size(s, names[0]);
	flange.thickness = optional(s, names[1], thickness);
	flange.fillet = optional(s, names[2], 0);
	flange.edge = optional(s, names[3], 0);
	flange.slope = slope(s, names[4]);
	return flange;
}

static void i_shape(struct section *s)
{
	static const enum ifc_attribute both[] = { Attr_OverallWidth, Attr_FlangeThickness, Attr_FilletRadius,
		                                   Attr_FlangeEdgeRadius, Attr_FlangeSlope };
	static const enum ifc_attribute lower[] = { Attr_BottomFlangeWidth, Attr_BottomFlangeThickness,
		                                    Attr_BottomFlangeFilletRadius,
		                                    Attr_BottomFlangeEdgeRadius, Attr_BottomFlangeSlope };
	static const enum ifc_attribute upper[] = { Attr_TopFlangeWidth, Attr_TopFlangeThickness,
		                                    Attr_TopFlangeFilletRadius, Attr_TopFlangeEdgeRadius,
		                                    Attr_TopFlangeSlope };
	/* In IFC2X3 the asymmetric section is a kind of the symmetric one. */
	struct flange bottom =
	        flange_of(s, mesher_is(s->mesher, s->id, IfcIShapeProfileDef) ? both : lower, REQUIRED);
	bool asymmetric = mesher_is(s->mesher, s->id, IfcAsymmetricIShapeProfileDef);

	draw_i(s, bottom, asymmetric ? flange_of(s, upper, bottom.thickness) : bottom);
}

static void l_shape(struct section *s)
{
	double y = size(s, Attr_Depth) / 2, x = optional(s, Attr_Width, 2 * y) / 2,
	       leg = size(s, Attr_Thickness);
	double fillet = optional(s, Attr_FilletRadius, 0), edge = optional(s, Attr_EdgeRadius, 0);
	double k = slope(s, Attr_LegSlope);
	/* Where the inner faces meet. */
	double inner_x = (leg - x - k * (leg - y)) / (1 - k * k), inner_y = leg - y - k * inner_x;

	DRAW(s, AS_GIVEN, AT(-x, -y, 0), AT(x, -y, 0), AT(x, leg - y - k * x, edge),
	     AT(inner_x, inner_y, fillet), AT(leg - x - k * y, y, edge), AT(-x, y, 0));
}

static void t_shape(struct section *s)
{
	double y = size(s, Attr_Depth) / 2, x = size(s, Attr_FlangeWidth) / 2;
	double web = size(s, Attr_WebThickness) / 2, under = y - size(s, Attr_FlangeThickness);
	double fillet = optional(s, Attr_FilletRadius, 0),
	       flange_edge = optional(s, Attr_FlangeEdgeRadius, 0);
	double web_edge = optional(s, Attr_WebEdgeRadius, 0);
	double k = slope(s, Attr_FlangeSlope), w = slope(s, Attr_WebSlope);
	double inner_y = (under + k * (web - x / 2)) / (1 - k * w);

	DRAW(s, MIRRORED_IN_X, AT(web - w * y, -y, web_edge), AT(web + w * inner_y, inner_y, fillet),
	     AT(x, under + k * x / 2, flange_edge), AT(x, y, 0));
}

static void u_shape(struct section *s)
{
	double y = size(s, Attr_Depth) / 2, x = size(s, Attr_FlangeWidth) / 2;
	double web = size(s, Attr_WebThickness), inside = size(s, Attr_FlangeThickness) - y;
	double fillet = optional(s, Attr_FilletRadius, 0), edge = optional(s, Attr_EdgeRadius, 0);
	double k = slope(s, Attr_FlangeSlope);

	DRAW(s, MIRRORED_IN_Y, AT(-x, -y, 0), AT(x, -y, 0), AT(x, inside - k * x, edge),
	     AT(web - x, inside + k * (x - web), fillet));
}

static void c_shape(struct section *s)
{
	double y = size(s, Attr_Depth) / 2, x = size(s, Attr_Width) / 2;
	double wall = size(s, Attr_WallThickness), lip = size(s, Attr_Girth) - y;
	double inner = optional(s, Attr_InternalFilletRadius, 0), outer = inner > 0 ? inner + wall : 0;

	DRAW(s, MIRRORED_IN_Y, AT(-x, -y, outer), AT(x, -y, outer), AT(x, lip, 0), AT(x - wall, lip, 0),
	     AT(x - wall, wall - y, inner), AT(wall - x, wall - y, inner));
}

static void z_shape(struct section *s)
{
	double y = size(s, Attr_Depth) / 2, web = size(s, Attr_WebThickness) / 2;
	double x = size(s, Attr_FlangeWidth) - web, inside = size(s, Attr_FlangeThickness) - y;
	double fillet = optional(s, Attr_FilletRadius, 0), edge = optional(s, Attr_EdgeRadius, 0);

	DRAW(s, TURNED, AT(-web, -y, 0), AT(x, -y, 0), AT(x, inside, edge), AT(web, inside, fillet));
}

struct profile profile_parametric(struct mesher *mesher, step_id id)
{
	static const struct {
		enum ifc_class class;
		void (*draw)(struct section *);
	} sections[] = {
		{ IfcRectangleProfileDef, rectangle }, { IfcCircleProfileDef, circle },
		{ IfcEllipseProfileDef, ellipse },     { IfcTrapeziumProfileDef, trapezium },
		{ IfcIShapeProfileDef, i_shape },      { IfcAsymmetricIShapeProfileDef, i_shape },
		{ IfcLShapeProfileDef, l_shape },      { IfcTShapeProfileDef, t_shape },
		{ IfcUShapeProfileDef, u_shape },      { IfcCShapeProfileDef, c_shape },
		{ IfcZShapeProfileDef, z_shape },
	};
	struct section section = { .mesher = mesher, .id = id };

	for (size_t i = 0; i < COUNT_OF(sections); i++) {
		if (mesher_is(mesher, id, sections[i].class)) {
			sections[i].draw(&section);
			return section.profile;
		}
	}
	mesher_reject(mesher, id);
	return section.profile;
}
