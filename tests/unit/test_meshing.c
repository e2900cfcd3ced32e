/* Areas and volumes from the formulae. Chords cost a small circle 1.2% of its area. */
#include "geometry/mesh.h"
#include "support/sketch.h"

#define EXACT 1e-9
#define ROUND 0.012

static const struct shape *whole_shape(const char *item)
{
	const struct shape *shape = sketch_shape(item);

	if (shape->gaps.count)
		fail_because("%s: %s is not meshed, for cause %d", item,
		             model_class_name(sketch_model(), shape->gaps.items[0].instance),
		             shape->gaps.items[0].cause);
	return shape;
}

/* The volume is signed, so that it also tells whether every face points outwards. */
#define assert_solid(item, area, volume, share) check_solid(item, area, volume, share, __LINE__)
static void check_solid(const char *item, double area, double volume, double share, int line)
{
	const struct shape *shape = whole_shape(item);

	if (area > 0)
		check_near(shape_area(shape), area, share * area, "the area", __FILE__, line);
	if (volume > 0)
		check_near(mesh_volume(shape->parts.items[0].mesh, 0), volume, share * volume, "the volume",
		           __FILE__, line);
}

#define assert_section(profile, area, share) assert_solid(extrusion(profile, "$", 1), 0, area, share)

static void assert_gap(const char *item, const char *class, enum shape_gap_cause cause)
{
	const struct shape *shape = sketch_shape(item);

	assert_int_equal(shape->gaps.count, 1);
	assert_string_equal(model_class_name(sketch_model(), shape->gaps.items[0].instance), class);
	assert_int_equal(shape->gaps.items[0].cause, cause);
}

static double length_of(const char *curve)
{
	const struct mesh *mesh = whole_shape(curve)->parts.items[0].mesh;
	double length = 0;

	ARRAY_EACH (segment, mesh->segments)
		length += vec_distance(mesh->vertices.items[segment->ends[0]],
		                       mesh->vertices.items[segment->ends[1]]);
	return length;
}

static const char *arc(double radius, double from, double to, const char *sense)
{
	return entity(
	        "IFCTRIMMEDCURVE(%s,(IFCPARAMETERVALUE(%.16E)),(IFCPARAMETERVALUE(%.16E)),%s,.PARAMETER.)",
	        entity("IFCCIRCLE(%s,%f)", axes_at(0, 0, 0), radius), from, to, sense);
}

static const char *piece(const char *curve)
{
	return entity("IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,%s)", curve);
}

static const char *unit_cube(void)
{
	return block_between(VEC(0, 0, 0), VEC(1, 1, 1));
}

TEST(standard_sections_have_their_areas)
{
	const double fillet = 1 - PI / 4;

	sketch_begin("IFC4");
	assert_section(rectangle_profile(2, 3), 6, EXACT);
	assert_section(entity("IFCROUNDEDRECTANGLEPROFILEDEF(.AREA.,$,$,4.,2.,1.)"), 4 + PI, 1e-3);
	assert_section(entity("IFCRECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,4.,6.,1.,0.5,1.)"), 16 - 3 * fillet,
	               1e-3);
	assert_section(entity("IFCCIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,2.,1.)"), 3 * PI, 1e-3);
	assert_section(entity("IFCELLIPSEPROFILEDEF(.AREA.,$,$,2.,1.)"), 2 * PI, 1e-3);
	assert_section(entity("IFCTRAPEZIUMPROFILEDEF(.AREA.,$,$,4.,2.,3.,5.)"), 9, EXACT);
	assert_section(entity("IFCISHAPEPROFILEDEF(.AREA.,$,$,6.,10.,1.,2.,1.,$,$)"), 30 + 4 * fillet, 1e-3);
	assert_section(entity("IFCISHAPEPROFILEDEF(.AREA.,$,$,6.,10.,1.,2.,$,$,0.1)"), 30, EXACT);
	assert_section(entity("IFCASYMMETRICISHAPEPROFILEDEF(.AREA.,$,$,6.,10.,1.,2.,$,4.,1.,$,$,$,$,$)"), 23,
	               EXACT);
	assert_section(entity("IFCLSHAPEPROFILEDEF(.AREA.,$,$,8.,5.,1.,1.,0.5,$)"), 12 + fillet / 2, 1e-3);
	assert_section(entity("IFCTSHAPEPROFILEDEF(.AREA.,$,$,8.,5.,1.,2.,$,$,$,$,$)"), 16, EXACT);
	assert_section(entity("IFCUSHAPEPROFILEDEF(.AREA.,$,$,8.,5.,1.,2.,$,$,$)"), 24, EXACT);
	assert_section(entity("IFCCSHAPEPROFILEDEF(.AREA.,$,$,8.,5.,1.,2.,$)"), 18, EXACT);
	assert_section(entity("IFCZSHAPEPROFILEDEF(.AREA.,$,$,8.,5.,1.,2.,$,$)"), 24, EXACT);
	sketch_begin("IFC2X3");
	assert_section(entity("IFCASYMMETRICISHAPEPROFILEDEF(.AREA.,$,$,6.,10.,1.,2.,$,4.,1.,$,$)"), 23,
	               EXACT);
}

TEST(profiles_are_built_from_others)
{
	const char *corner, *mirror, *holed;

	sketch_begin("IFC4");
	corner = outline_profile("1 1, 1 2, 3 1");
	mirror = entity("IFCCARTESIANTRANSFORMATIONOPERATOR2D(%s,%s,%s,2.)", direction(-1, 0, 0),
	                direction(0, 1, 0), point(0, 0, 0));
	mirror = entity("IFCDERIVEDPROFILEDEF(.AREA.,$,%s,%s,$)", corner, mirror);
	assert_section(mirror, 4, EXACT);
	assert_at(whole_shape(mirror)->box.min, -6, 2, 0);
	assert_at(whole_shape(entity("IFCMIRROREDPROFILEDEF(.AREA.,$,%s,*,$)", corner))->box.min, -3, 1, 0);
	assert_section(entity("IFCCOMPOSITEPROFILEDEF(.AREA.,$,(%s,%s),$)", corner, mirror), 5, EXACT);
	assert_section(entity("IFCCENTERLINEPROFILEDEF(.AREA.,$,%s,0.5)", line_through("0 0, 4 0, 4 2")), 3,
	               EXACT);
	/* The voids touch each other and the outline. */
	holed = entity("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,%s,(%s,%s))",
	               line_through("0 0, 4 0, 4 4, 0 4, 0 0"), line_through("0 1, 2 1, 2 2, 0 1"),
	               line_through("2 2, 2 3, 3 3, 3 2, 2 2"));
	assert_section(holed, 14, EXACT);
	assert_solid(extrusion(outline_profile("0 0, 4 0, 4 4, 0 4, 0 0, 1 1, 1 3, 3 3, 3 1, 1 1"), "$", 1),
	             48 + 2 * sqrt(2), 12, EXACT);
}

TEST(curves_have_their_lengths)
{
	const char *list, *line, *quarter;

	sketch_begin("IFC4");
	assert_near(length_of(arc(2, 0, PI / 2, ".T.")), PI, 1e-3);
	assert_near(length_of(arc(2, 0, PI / 2, ".F.")), 3 * PI, 2e-3);
	assert_near(length_of(arc(2, 0, 2 * PI, ".F.")), 4 * PI, 3e-3);
	line = entity("IFCLINE(%s,%s)", point(1, 0, 0), entity("IFCVECTOR(%s,2.)", direction(0, 5, 0)));
	assert_near(length_of(entity("IFCTRIMMEDCURVE(%s,(IFCPARAMETERVALUE(1.)),(%s),.T.,.CARTESIAN.)", line,
	                             point(1, 9, 0))),
	            7, EXACT);
	list = entity("IFCCARTESIANPOINTLIST2D(((1.,0.),(0.,1.),(0.,-1.),(5.,-1.)))");
	assert_near(length_of(entity("IFCINDEXEDPOLYCURVE(%s,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4))),$)",
	                             list)),
	            1.5 * PI + 5, 2e-3);
	quarter = entity("IFCRATIONALBSPLINECURVEWITHKNOTS(2,(%s,%s,%s),.UNSPECIFIED.,.F.,.F.,(3,3),(2.,4.),."
	                 "UNSPECIFIED.,(1.,%.16f,1.))",
	                 point(1, 0, 0), point(1, 1, 0), point(0, 1, 0), sqrt(0.5));
	assert_near(length_of(quarter), PI / 2, 1e-3);
	assert_near(
	        length_of(entity(
	                "IFCTRIMMEDCURVE(%s,(IFCPARAMETERVALUE(3.)),(IFCPARAMETERVALUE(2.)),.F.,.PARAMETER.)",
	                quarter)),
	        PI / 4, 1e-3);
	assert_near(length_of(entity("IFCOFFSETCURVE2D(%s,1.,.F.)", arc(3, 0, PI, ".T."))), 2 * PI, 2e-3);
	assert_gap(line, "IfcLine", SHAPE_UNSUPPORTED);
	sketch_begin("IFC2X3");
	line = entity("IFCBEZIERCURVE(2,(%s,%s,%s),.UNSPECIFIED.,.F.,.F.)", point(0, 0, 0), point(1, 2, 0),
	              point(2, 0, 0));
	assert_near(length_of(line), sqrt(5) + asinh(2) / 2, 1e-3);
}

TEST(a_piece_with_the_wrong_sense_is_turned)
{
	const char *back, *round;

	sketch_begin("IFC4");
	back = piece(line_through("1 0, -1 0"));
	round = piece(arc(1, 0, PI, ".T."));
	assert_near(length_of(entity("IFCCOMPOSITECURVE((%s,%s),.F.)", round, back)), PI + 2, 2e-3);
}

TEST(lengths_and_angles_are_in_the_projects_units)
{
	const char *radian, *degree;

	sketch_begin("IFC4");
	radian = entity("IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)");
	degree = entity("IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'DEGREE',%s)",
	                entity("IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(%.17f),%s)", PI / 180, radian));
	entity("IFCPROJECT('%022d',$,$,$,$,$,$,$,%s)", 0,
	       entity("IFCUNITASSIGNMENT((%s,%s))", entity("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"),
	              degree));
	assert_near(length_of(arc(2000, 0, 90, ".T.")), PI, 1e-3);
	assert_solid(extrusion(rectangle_profile(1000, 2000), "$", 3000), 22, 6, EXACT);
}

TEST(extrusions_slant_and_taper)
{
	sketch_begin("IFC4");
	assert_solid(entity("IFCEXTRUDEDAREASOLID(%s,$,%s,5.)", rectangle_profile(1, 1), direction(3, 0, -4)),
	             20, 4, EXACT);
	assert_solid(entity("IFCEXTRUDEDAREASOLIDTAPERED(%s,$,%s,3.,%s)", circle_profile(2),
	                    direction(0, 0, 1), circle_profile(1)),
	             0, 7 * PI, 1e-3);
	assert_solid(entity("IFCSURFACEOFLINEAREXTRUSION(%s,$,%s,2.)",
	                    entity("IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,%s)", line_through("0 0, 3 4, 3 0")),
	                    direction(0, 0, 1)),
	             18, 0, EXACT);
}

TEST(revolutions_obey_pappus)
{
	const char *axis;

	sketch_begin("IFC4");
	axis = entity("IFCAXIS1PLACEMENT(%s,%s)", point(-3, 0, 0), direction(0, 1, 0));
	assert_solid(entity("IFCREVOLVEDAREASOLID(%s,$,%s,%.16f)", circle_profile(1), axis, 2 * PI),
	             12 * PI * PI, 6 * PI * PI, 2e-3);
	axis = entity("IFCREVOLVEDAREASOLID(%s,$,%s,%.16f)", rectangle_profile(2, 1), axis, PI / 2);
	assert_solid(axis, 9 * PI + 4, 3 * PI, 1e-3);
	assert_at(whole_shape(axis)->box.min, -3, -0.5, -4);
}

TEST(sweeps_follow_their_directrix)
{
	const char *bent, *path, *swept;
	double disc = PI * 0.01;

	sketch_begin("IFC4");
	bent = line_through("0 0 0, 2 0 0, 2 2 0, 2 2 2");
	assert_solid(entity("IFCSWEPTDISKSOLID(%s,0.1,0.05,$,$)", bent), 0, 6 * disc * 0.75, ROUND);
	assert_solid(entity("IFCSWEPTDISKSOLID(%s,0.1,$,0.5,2.)", bent), 0, 3 * disc, ROUND);
	assert_solid(entity("IFCSWEPTDISKSOLIDPOLYGONAL(%s,0.1,$,$,$,0.5)", bent), 0, (4 + PI / 2) * disc,
	             ROUND + 1e-3);
	assert_solid(entity("IFCSWEPTDISKSOLID(%s,0.1,$,$,$)", entity("IFCCIRCLE(%s,1.)", axes_at(0, 0, 0))),
	             0.4 * PI * PI, 2 * PI * disc, ROUND + 2e-3);
	path = entity("IFCCOMPOSITECURVE((%s,%s),.F.)", piece(line_through("3 -2, 3 0")),
	              piece(arc(3, 0, PI / 2, ".T.")));
	swept = entity("IFCFIXEDREFERENCESWEPTAREASOLID(%s,$,%s,$,$,%s)", rectangle_profile(2, 1), path,
	               direction(0, 0, 1));
	assert_solid(swept, 0, 2 * (2 + 1.5 * PI), 1e-3);
	/* The end is square to the arc, not to its last chord. */
	assert_at(whole_shape(swept)->box.min, 0, -2, -1);
	swept = entity("IFCSURFACECURVESWEPTAREASOLID(%s,$,%s,0.,1.,%s)", outline_profile("0 0, 2 0, 0 1"),
	               path, entity("IFCPLANE(%s)", axes_at(0, 0, 0)));
	assert_at(whole_shape(swept)->box.max, 4, 4, 2);
}

TEST(primitives_have_their_volumes)
{
	const char *at;

	sketch_begin("IFC4");
	at = axes_at(1, 2, 3);
	assert_solid(entity("IFCCSGSOLID(%s)", entity("IFCSPHERE(%s,1.)", at)), 4 * PI, 4 * PI / 3, 4e-3);
	assert_solid(entity("IFCRIGHTCIRCULARCYLINDER(%s,2.,1.)", at), 6 * PI, 2 * PI, 2e-3);
	assert_solid(entity("IFCRIGHTCIRCULARCONE(%s,4.,3.)", at), 24 * PI, 12 * PI, 1e-3);
	assert_at(whole_shape(entity("IFCRIGHTCIRCULARCONE(%s,4.,3.)", at))->box.max, 4, 5, 7);
	assert_solid(entity("IFCRECTANGULARPYRAMID(%s,6.,6.,4.)", at), 96, 48, EXACT);
	assert_solid(entity("IFCBOUNDINGBOX(%s,1.,2.,3.)", point(0, 0, 0)), 22, 6, EXACT);
}

TEST(face_sets_go_through_their_indices)
{
	const char *points, *face;

	sketch_begin("IFC4");
	points = entity("IFCCARTESIANPOINTLIST3D(((9.,9.,9.),(0.,0.,0.),(4.,0.,0.),(0.,4.,0.),(0.,0.,4.),(1.,"
	                "1.,0.),(2.,1.,0.),(1.,2.,0.)))");
	face = entity("IFCTRIANGULATEDFACESET(%s,$,.T.,((1,3,2),(1,2,4),(2,3,4),(3,1,4)),(2,3,4,5))", points);
	assert_solid(face, 24 + 8 * sqrt(3), 64.0 / 6, EXACT);
	assert_at(whole_shape(face)->box.max, 4, 4, 4);
	face = entity("IFCINDEXEDPOLYGONALFACEWITHVOIDS((2,3,4),((6,7,8)))");
	assert_solid(entity("IFCPOLYGONALFACESET(%s,$,(%s),$)", points, face), 7.5, 0, EXACT);
	assert_gap(entity("IFCTRIANGULATEDFACESET(%s,$,$,((1,2,9)),$)", points), "IfcTriangulatedFaceSet",
	           SHAPE_INVALID);
}

static const char *vertex_at(double x, double y, double z)
{
	return entity("IFCVERTEXPOINT(%s)", point(x, y, z));
}

static const char *along(const char *edge, const char *sense)
{
	return entity("IFCORIENTEDEDGE(*,*,%s,%s)", edge, sense);
}

/* A whole circle about `normal`, from the point at `start` from its centre. */
static const char *ring_edge(struct vec centre, struct vec normal, struct vec start)
{
	const char *vertex = vertex_at(centre.x + start.x, centre.y + start.y, centre.z + start.z);

	return entity("IFCEDGECURVE(%s,%s,%s,.T.)", vertex, vertex,
	              entity("IFCCIRCLE(%s,%.16f)", axes(centre, normal, start), vec_length(start)));
}

/* Counter-clockwise about the origin, by less than half a turn. */
static const char *arc_edge(struct vec from, struct vec to)
{
	const char *circle = entity("IFCCIRCLE(%s,%.16f)", axes(VEC(0, 0, 0), vec_cross(from, to), from),
	                            vec_length(from));

	return along(entity("IFCEDGECURVE(%s,%s,%s,.T.)", vertex_at(from.x, from.y, from.z),
	                    vertex_at(to.x, to.y, to.z), circle),
	             ".T.");
}

static const char *bound_of(const char *edges)
{
	return entity("IFCFACEBOUND(%s,.T.)", entity("IFCEDGELOOP((%s))", edges));
}

static const char *face_on(const char *surface, const char *bounds)
{
	return entity("IFCADVANCEDFACE((%s),%s,.T.)", bounds, surface);
}

TEST(a_cylinder_is_trimmed_with_or_without_a_seam)
{
	const char *surface, *plane, *low, *high, *seam, *side, *faces;

	sketch_begin("IFC4");
	surface = entity("IFCCYLINDRICALSURFACE(%s,1.)", axes_at(0, 0, 7));
	plane = entity("IFCPLANE(%s)", axes_at(0, 0, 0));
	low = ring_edge(VEC(0, 0, 0), VEC(0, 0, 1), VEC(0.6, 0.8, 0));
	high = ring_edge(VEC(0, 0, 2), VEC(0, 0, 1), VEC(0.6, 0.8, 0));
	seam = entity("IFCEDGE(%s,%s)", vertex_at(0.6, 0.8, 0), vertex_at(0.6, 0.8, 2));
	side = bound_of(formatted("%s,%s,%s,%s", along(low, ".T."), along(seam, ".T."), along(high, ".F."),
	                          along(seam, ".F.")));
	assert_solid(face_on(surface, side), 4 * PI, 0, 1e-3);
	side = face_on(surface,
	               formatted("%s,%s", bound_of(along(low, ".T.")), bound_of(along(high, ".F."))));
	faces = formatted("%s,%s,%s", side, face_on(plane, bound_of(along(low, ".F."))),
	                  face_on(plane, bound_of(along(high, ".T."))));
	assert_solid(entity("IFCADVANCEDBREP(%s)", entity("IFCCLOSEDSHELL((%s))", faces)), 6 * PI, 2 * PI,
	             2e-3);
}

TEST(a_sphere_is_trimmed_round_its_poles)
{
	const struct vec x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 }, west = { 0, -1, 0 };
	const char *sphere, *ring;

	sketch_begin("IFC4");
	sphere = entity("IFCSPHERICALSURFACE(%s,1.)", axes_at(0, 0, 0));
	ring = ring_edge(VEC(0, 0, 0.6), z, VEC(0, 0.8, 0));
	assert_solid(face_on(sphere, bound_of(along(ring, ".T."))), 0.8 * PI, 0, 5e-3);
	assert_solid(face_on(sphere, bound_of(along(ring, ".F."))), 3.2 * PI, 0, 5e-3);
	ring = ring_edge(VEC(0.6, 0, 0), x, VEC(0, 0.8, 0));
	assert_solid(face_on(sphere, bound_of(along(ring, ".T."))), 0.8 * PI, 0, 5e-3);
	assert_solid(face_on(sphere, bound_of(along(ring, ".F."))), 3.2 * PI, 0, 5e-3);
	assert_solid(face_on(sphere,
	                     bound_of(formatted("%s,%s,%s", arc_edge(x, y), arc_edge(y, z), arc_edge(z, x)))),
	             PI / 2, 0, 5e-3);
	assert_solid(face_on(sphere, bound_of(formatted("%s,%s,%s", arc_edge(z, west), arc_edge(west, x),
	                                                arc_edge(x, z)))),
	             PI / 2, 0, 5e-3);
	assert_solid(face_on(sphere,
	                     entity("IFCFACEBOUND(%s,.T.)", entity("IFCVERTEXLOOP(%s)", vertex_at(0, 0, 1)))),
	             4 * PI, 4 * PI / 3, 5e-3);
}

TEST(a_lune_lies_to_the_left_of_its_loop)
{
	const struct vec x = { 1, 0, 0 }, y = { 0, 1, 0 }, z = { 0, 0, 1 }, down = { 0, 0, -1 };
	const char *sphere, *loop;

	sketch_begin("IFC4");
	sphere = entity("IFCSPHERICALSURFACE(%s,1.)", axes_at(0, 0, 0));
	loop = entity("IFCEDGELOOP((%s,%s,%s,%s))", arc_edge(z, x), arc_edge(x, down), arc_edge(down, y),
	              arc_edge(y, z));
	assert_solid(face_on(sphere, entity("IFCFACEOUTERBOUND(%s,.T.)", loop)), PI, 0, 5e-3);
	assert_solid(face_on(sphere, entity("IFCFACEOUTERBOUND(%s,.F.)", loop)), 3 * PI, 0, 5e-3);
}

TEST(a_cones_loop_may_start_at_its_apex)
{
	const char *side, *cone, *seam, *base;

	sketch_begin("IFC4");
	side = entity("IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,%s)", line_through("0 0 0, 1.5 0 2"));
	cone = entity("IFCSURFACEOFREVOLUTION(%s,$,%s)", side,
	              entity("IFCAXIS1PLACEMENT(%s,$)", point(0, 0, 0)));
	for (int way = -1; way <= 1; way += 2) {
		seam = entity("IFCEDGE(%s,%s)", vertex_at(0, 0, 0), vertex_at(0.75 * way, 0, 1));
		base = ring_edge(VEC(0, 0, 1), VEC(0, 0, -1), VEC(0.75 * way, 0, 0));
		side = bound_of(
		        formatted("%s,%s,%s", along(seam, ".T."), along(base, ".T."), along(seam, ".F.")));
		assert_solid(face_on(cone, side), PI * 0.75 * 1.25, 0, 2e-3);
	}
}

TEST(a_torus_is_trimmed_to_the_bend_between_its_rings)
{
	const char *torus, *start, *end;

	sketch_begin("IFC4");
	torus = entity("IFCTOROIDALSURFACE(%s,1.,0.25)", axes_at(0, 0, 0));
	start = ring_edge(VEC(1, 0, 0), VEC(0, 1, 0), VEC(0, 0, 0.25));
	end = ring_edge(VEC(0, 1, 0), VEC(1, 0, 0), VEC(0, 0, 0.25));
	assert_solid(face_on(torus,
	                     formatted("%s,%s", bound_of(along(start, ".T.")), bound_of(along(end, ".T.")))),
	             PI * PI / 4, 0, 5e-3);
	assert_solid(face_on(torus,
	                     formatted("%s,%s", bound_of(along(start, ".F.")), bound_of(along(end, ".F.")))),
	             3 * PI * PI / 4, 0, 5e-3);
}

TEST(a_twisted_spline_surface_is_followed)
{
	const char *saddle, *corners[4];

	sketch_begin("IFC4");
	for (int i = 0; i < 4; i++)
		corners[i] = point(i > 1, i % 2, i == 3);
	saddle = entity("IFCBSPLINESURFACEWITHKNOTS(1,1,((%s,%s),(%s,%s)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,"
	                "2),(0.,1.),(0.,1.),.UNSPECIFIED.)",
	                corners[0], corners[1], corners[2], corners[3]);
	/* The integral of sqrt(1 + x² + y²) over the unit square. */
	assert_solid(saddle, 1.280789, 0, 1e-3);
	assert_solid(face_on(saddle,
	                     entity("IFCFACEBOUND(%s,.T.)", entity("IFCPOLYLOOP((%s,%s,%s,%s))", corners[0],
	                                                           corners[2], corners[3], corners[1]))),
	             1.280789, 0, 1e-3);
}

TEST(half_spaces_cut_the_side_that_their_flag_says)
{
	const char *plane, *bounded;

	sketch_begin("IFC4");
	plane = entity("IFCPLANE(%s)", axes_at(0, 0, 0.25));
	assert_solid(boolean_of("DIFFERENCE", unit_cube(), entity("IFCHALFSPACESOLID(%s,.T.)", plane)), 5,
	             0.75, EXACT);
	assert_solid(boolean_of("DIFFERENCE", unit_cube(), entity("IFCHALFSPACESOLID(%s,.F.)", plane)), 3,
	             0.25, EXACT);
	assert_solid(boolean_of("INTERSECTION", entity("IFCHALFSPACESOLID(%s,.T.)", plane), unit_cube()), 3,
	             0.25, EXACT);
	bounded = entity("IFCPOLYGONALBOUNDEDHALFSPACE(%s,.F.,%s,%s)", plane, axes_at(0, 0, 9),
	                 line_through("0 0, 1 0, 0 1, 0 0"));
	assert_solid(boolean_of("DIFFERENCE", unit_cube(), bounded), 0, 0.625, EXACT);
	assert_int_equal(whole_shape(boolean_of("DIFFERENCE", unit_cube(), unit_cube()))->parts.count, 0);
}

TEST(openings_are_cut_far_from_the_origin_and_through_parts)
{
	const char *site, *wall, *layer, *opening;

	sketch_begin("IFC4");
	site = placed("$", axes(VEC(5e5, 6e6, 0), VEC(0, 0, 1), VEC(3, 4, 0)));
	wall = product_of("IFCWALL", site, block_between(VEC(0, 0, 0), VEC(4, 0.5, 3)));
	layer = product_of("IFCBUILDINGELEMENTPART", site, block_between(VEC(0, 0, 0), VEC(4, 0.25, 3)));
	/* It stops a micrometre short of each face. */
	opening = product_of("IFCOPENINGELEMENT", placed(site, axes_at(1, 0, 0)),
	                     block_between(VEC(0, 1e-6, 0), VEC(1, 0.499999, 2)));
	entity("IFCRELVOIDSELEMENT('%022d',$,$,$,%s,%s)", 1, wall, opening);
	entity("IFCRELAGGREGATES('%022d',$,$,$,%s,(%s))", 2, wall, layer);
	assert_solid(wall, 29, 5, 1e-5);
	assert_solid(layer, 24.5, 2.5, 1e-5);
	assert_near(
	        shape_volume(geometry_body(test_arena(), sketch_geometry(), sketch_id(wall), GEOMETRY_UNCUT)),
	        6, 1e-6);
}

TEST(hundreds_of_nested_cuts_are_one_operation)
{
	const char *plate, *drill;

	sketch_begin("IFC4");
	plate = block_between(VEC(0, 0, 0), VEC(20, 10, 1));
	drill = circle_profile(0.1);
	for (int x = 0; x < 20; x++)
		for (int y = 0; y < 10; y++)
			plate = boolean_of("DIFFERENCE", plate,
			                   extrusion(drill, axes_at(x + 0.5, y + 0.5, 0), 1));
	assert_solid(plate, 460 + 36 * PI, 200 - 2 * PI, 1e-3);
}

TEST(mapped_geometry_is_meshed_once)
{
	const char *cube, *mirror, *stretch;
	const struct shape *shape;

	sketch_begin("IFC4");
	cube = unit_cube();
	mirror = entity("IFCCARTESIANTRANSFORMATIONOPERATOR3D(%s,%s,%s,$,$)", direction(-1, 0, 0),
	                direction(0, 1, 0), point(0, 0, 0));
	stretch = entity("IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,$,%s,1.,$,0.5,0.25)",
	                 point(5, 0, 0));
	mirror = mapped(cube, mirror);
	shape = whole_shape(body_of(formatted("%s,%s", mirror, mapped(cube, stretch))));
	assert_ptr_equal(shape->parts.items[0].mesh, shape->parts.items[1].mesh);
	assert_int_equal(shape->parts.items[0].item, sketch_id(cube));
	assert_int_equal(shape->parts.items[0].mapping->item, sketch_id(mirror));
	assert_at(shape->box.min, -1, 0, 0);
	assert_near(shape_volume(shape), 1.125, EXACT);
}

TEST(what_is_not_meshed_is_named)
{
	const char *cube, *both;

	sketch_begin("IFC4");
	cube = unit_cube();
	both = body_of(formatted("%s,%s", cube, entity("IFCPLANAREXTENT(1.,1.)")));
	assert_gap(both, "IfcPlanarExtent", SHAPE_UNSUPPORTED);
	assert_int_equal(sketch_shape(both)->parts.count, 1);
	assert_gap(extrusion("#999", "$", 1), "IfcExtrudedAreaSolid", SHAPE_INVALID);
	assert_gap(extrusion(circle_profile(1), "#999", 1), "IfcExtrudedAreaSolid", SHAPE_INVALID);
	assert_gap(extrusion(circle_profile(-1), "$", 1), "IfcCircleProfileDef", SHAPE_INVALID);
	assert_gap(extrusion(entity("IFCCIRCLEPROFILEDEF(.AREA.,$,$,'one')"), "$", 1), "IfcCircleProfileDef",
	           SHAPE_INVALID);
	assert_gap(extrusion(circle_profile(1), "$", 1e20), "IfcExtrudedAreaSolid", SHAPE_INVALID);
	assert_gap(boolean_of("DIFFERENCE", next_entity(1), cube), "IfcBooleanResult", SHAPE_INVALID);
	assert_gap(boolean_of("UNION", cube, next_entity(1)), "IfcBooleanResult", SHAPE_INVALID);
	assert_gap(entity("IFCGEOMETRICSET((%s))", next_entity(1)), "IfcGeometricSet", SHAPE_INVALID);
}

TEST(a_shared_operand_is_meshed_once)
{
	sketch_begin("IFC4");
	const char *solid = block_between(VEC(0, 0, 0), VEC(1, 2, 3));

	for (int i = 0; i < 30; i++)
		solid = boolean_of("INTERSECTION", solid, solid);
	assert_near(shape_volume(sketch_shape(solid)), 6, 1e-9);
}

TEST(exponential_sharing_hits_the_bound)
{
	const char *curve, *set;

	sketch_begin("IFC4");
	curve = line_through("0 0, 1 0");
	set = point(0, 0, 0);
	for (int i = 0; i < 15; i++) {
		const char *part = piece(curve);

		curve = entity("IFCCOMPOSITECURVE((%s,%s,%s,%s),.F.)", part, part, part, part);
		set = entity("IFCGEOMETRICSET((%s,%s,%s,%s))", set, set, set, set);
	}
	assert_gap(curve, "IfcCompositeCurve", SHAPE_TOO_COMPLEX);
	assert_int_equal(sketch_shape(set)->gaps.items[0].cause, SHAPE_TOO_COMPLEX);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(standard_sections_have_their_areas),
		cmocka_unit_test(profiles_are_built_from_others),
		cmocka_unit_test(curves_have_their_lengths),
		cmocka_unit_test(a_piece_with_the_wrong_sense_is_turned),
		cmocka_unit_test(lengths_and_angles_are_in_the_projects_units),
		cmocka_unit_test(extrusions_slant_and_taper),
		cmocka_unit_test(revolutions_obey_pappus),
		cmocka_unit_test(sweeps_follow_their_directrix),
		cmocka_unit_test(primitives_have_their_volumes),
		cmocka_unit_test(face_sets_go_through_their_indices),
		cmocka_unit_test(a_cylinder_is_trimmed_with_or_without_a_seam),
		cmocka_unit_test(a_sphere_is_trimmed_round_its_poles),
		cmocka_unit_test(a_lune_lies_to_the_left_of_its_loop),
		cmocka_unit_test(a_cones_loop_may_start_at_its_apex),
		cmocka_unit_test(a_torus_is_trimmed_to_the_bend_between_its_rings),
		cmocka_unit_test(a_twisted_spline_surface_is_followed),
		cmocka_unit_test(half_spaces_cut_the_side_that_their_flag_says),
		cmocka_unit_test(openings_are_cut_far_from_the_origin_and_through_parts),
		cmocka_unit_test(hundreds_of_nested_cuts_are_one_operation),
		cmocka_unit_test(mapped_geometry_is_meshed_once),
		cmocka_unit_test(what_is_not_meshed_is_named),
		cmocka_unit_test(a_shared_operand_is_meshed_once),
		cmocka_unit_test(exponential_sharing_hits_the_bound),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
