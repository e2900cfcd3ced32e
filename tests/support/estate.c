#include "support/estate.h"

#include <stdio.h>

#define THICKNESS 0.2
#define WINDOW ((struct box){ { 0, 0, 0 }, { 0.9, THICKNESS, 1.2 } })

static struct transform shift_by(struct vec amount)
{
	struct transform shift = TRANSFORM_IDENTITY;

	shift.origin = amount;
	return shift;
}

static struct transform seen_from(const struct transform *viewpoint, const struct transform *frame)
{
	struct transform into = transform_invert(viewpoint);

	return transform_compose(&into, frame);
}

static void edit_wall(struct estate_wall *wall, const struct estate_edit *edit)
{
	struct transform frame = transform_compose(&wall->pose, &wall->origin);
	struct transform turn = transform_turn(wall->pose.origin, VEC(0, 0, 1), edit->amount.x);

	if (edit->kind == MOVE_WALL || edit->kind == MOVE_WALL_IN_COORDINATES)
		wall->pose.origin = vec_add(wall->pose.origin, edit->amount);
	if (edit->kind == MOVE_WALL_IN_COORDINATES)
		wall->origin = seen_from(&wall->pose, &frame);
	if (edit->kind == TURN_WALL)
		wall->pose = transform_compose(&turn, &wall->pose);
	if (edit->kind == STRETCH_START || edit->kind == STRETCH_START_IN_COORDINATES)
		wall->start += edit->amount.x;
	if (edit->kind == STRETCH_START)
		wall->origin.origin.x += edit->amount.x;
	if (edit->kind == STRETCH_END)
		wall->end += edit->amount.x;
	if (edit->kind == RAISE_WALL)
		wall->height += edit->amount.x / 4;
	if (edit->kind == REORIGIN_WALL)
		wall->origin.origin = vec_add(wall->origin.origin, edit->amount);
	if (edit->kind == REFILE_WALL)
		wall->storey = edit->storey;
}

void estate_edit(struct estate *estate, const struct estate_edit *edit)
{
	struct estate_window *window = &estate->windows[edit->window];

	edit_wall(&estate->walls[edit->wall], edit);
	if (edit->kind == ADD_WINDOW)
		*window = (struct estate_window){ true, edit->wall, VEC(4 + edit->amount.x, 0, 0.8) };
	if (edit->kind == MOVE_WINDOW)
		window->corner.x += edit->amount.x;
	if (edit->kind == MOVE_STOREY || edit->kind == REORIGIN_STOREY)
		estate->storeys[edit->storey] = vec_add(estate->storeys[edit->storey], edit->amount);
	for (int i = 0; edit->kind == MOVE_STOREY && i < ESTATE_WALLS; i++)
		if (estate->walls[i].storey == edit->storey)
			estate->walls[i].pose.origin = vec_add(estate->walls[i].pose.origin, edit->amount);
}

static struct box extent_of(const struct estate_wall *wall)
{
	return (struct box){ { wall->start, 0, 0 }, { wall->end, THICKNESS, wall->height } };
}

static struct transform window_frame(const struct estate *estate, int window)
{
	struct transform corner = shift_by(estate->windows[window].corner);

	return transform_compose(&estate->walls[estate->windows[window].wall].pose, &corner);
}

struct box estate_wall_box(const struct estate *estate, int wall)
{
	return box_transformed(extent_of(&estate->walls[wall]), &estate->walls[wall].pose);
}

struct box estate_window_box(const struct estate *estate, int window)
{
	struct transform frame = window_frame(estate, window);

	return box_transformed(WINDOW, &frame);
}

/* The instances that every estate starts with. */
enum { WORLD = 2, BODY_CONTEXT = 4, PROJECT = 7, UP, FIRST_FREE };

struct writer {
	struct buffer out;
	const struct estate *estate;
	double scale;  /* from metres to the file's unit */
	unsigned next; /* instance name */
};

/* A product, with its placement and where that leads. */
struct product {
	unsigned instance, placement;
	struct transform frame;
};

static unsigned instance(struct writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);

static unsigned instance(struct writer *writer, const char *format, ...)
{
	char line[256];
	va_list arguments;

	va_start(arguments, format);
	(void)vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);
	buffer_format(&writer->out, "#%u=%s;\n", writer->next, line);
	return writer->next++;
}

static unsigned write_point(struct writer *writer, struct vec at)
{
	at = vec_scale(at, writer->scale);
	return instance(writer, "IFCCARTESIANPOINT((%.9f,%.9f,%.9f))", at.x, at.y, at.z);
}

static unsigned write_flat_point(struct writer *writer, double x, double y)
{
	return instance(writer, "IFCCARTESIANPOINT((%.9f,%.9f))", x * writer->scale, y * writer->scale);
}

static struct product place(struct writer *writer, const struct product *parent, struct transform frame)
{
	struct transform step = seen_from(&parent->frame, &frame);
	unsigned origin = write_point(writer, step.origin);
	unsigned x = instance(writer, "IFCDIRECTION((%.12f,%.12f,0.))", step.x.x, step.x.y);
	unsigned axes = instance(writer, "IFCAXIS2PLACEMENT3D(#%u,#%u,#%u)", origin, UP, x);

	return (struct product){ 0, instance(writer, "IFCLOCALPLACEMENT(#%u,#%u)", parent->placement, axes),
		                 frame };
}

static unsigned write_profile(struct writer *writer, struct box box)
{
	struct vec size = vec_scale(box_size(box), writer->scale);
	unsigned corners[4];

	if (writer->estate->draws_rectangles) {
		unsigned centre = write_flat_point(writer, box_centre(box).x, box_centre(box).y);
		unsigned axes = instance(writer, "IFCAXIS2PLACEMENT2D(#%u,$)", centre);

		return instance(writer, "IFCRECTANGLEPROFILEDEF(.AREA.,$,#%u,%.9f,%.9f)", axes, size.x,
		                size.y);
	}
	for (int i = 0; i < 4; i++)
		corners[i] = write_flat_point(writer, i == 1 || i == 2 ? box.max.x : box.min.x,
		                              i < 2 ? box.min.y : box.max.y);
	unsigned line = instance(writer, "IFCPOLYLINE((#%u,#%u,#%u,#%u,#%u))", corners[0], corners[1],
	                         corners[2], corners[3], corners[0]);

	return instance(writer, "IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#%u)", line);
}

static unsigned write_shape(struct writer *writer, struct box box)
{
	unsigned profile = write_profile(writer, box), foot = write_point(writer, VEC(0, 0, box.min.z));
	unsigned axes = instance(writer, "IFCAXIS2PLACEMENT3D(#%u,$,$)", foot);
	unsigned solid = instance(writer, "IFCEXTRUDEDAREASOLID(#%u,#%u,#%u,%.9f)", profile, axes, UP,
	                          box_size(box).z * writer->scale);
	unsigned body = instance(writer, "IFCSHAPEREPRESENTATION(#%u,'Body','SweptSolid',(#%u))",
	                         BODY_CONTEXT, solid);

	return instance(writer, "IFCPRODUCTDEFINITIONSHAPE($,$,(#%u))", body);
}

static void contain(struct writer *writer, const struct product *storey, const struct product *element)
{
	instance(writer, "IFCRELCONTAINEDINSPATIALSTRUCTURE('0%021u',$,$,$,(#%u),#%u)", writer->next,
	         element->instance, storey->instance);
}

static void write_window(struct writer *writer, int number, const struct product *wall,
                         const struct product *storey)
{
	struct product opening = place(writer, wall, window_frame(writer->estate, number));
	struct product window =
	        place(writer, writer->estate->places_windows_on_storey ? storey : &opening, opening.frame);
	unsigned shape = write_shape(writer, WINDOW);

	opening.instance =
	        instance(writer, "IFCOPENINGELEMENT('1Opening%014d',$,'Opening %d',$,$,#%u,#%u,$,$)", number,
	                 number, opening.placement, shape);
	shape = write_shape(writer, WINDOW);
	window.instance = instance(writer, "IFCWINDOW('1Window%015d',$,'Window %d',$,$,#%u,#%u,$,$,$,$,$,$)",
	                           number, number, window.placement, shape);
	instance(writer, "IFCRELVOIDSELEMENT('1Voids%016d',$,$,$,#%u,#%u)", number, wall->instance,
	         opening.instance);
	instance(writer, "IFCRELFILLSELEMENT('1Fills%016d',$,$,$,#%u,#%u)", number, opening.instance,
	         window.instance);
	contain(writer, storey, &window);
}

static void write_wall(struct writer *writer, int number, const struct product *storey)
{
	const struct estate_wall *source = &writer->estate->walls[number];
	struct transform into_frame = transform_invert(&source->origin);
	struct product wall = place(writer, storey, transform_compose(&source->pose, &source->origin));
	unsigned shape = write_shape(writer, box_transformed(extent_of(source), &into_frame));

	wall.instance = instance(writer, "IFCWALL('1Wall%017d',$,'Wall %d',$,$,#%u,#%u,$,$)", number, number,
	                         wall.placement, shape);
	contain(writer, storey, &wall);
	for (int i = 0; i < ESTATE_WINDOWS; i++)
		if (writer->estate->windows[i].exists && writer->estate->windows[i].wall == number)
			write_window(writer, i, &wall, storey);
}

struct text estate_text(struct arena *arena, const struct estate *estate)
{
	struct writer writer = { { .arena = arena }, estate, estate->in_millimetres ? 1000 : 1, FIRST_FREE };
	struct product building = { .frame = TRANSFORM_IDENTITY };

	buffer_format(&writer.out,
	              "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'',''"
	              ",'');\n"
	              "FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
	              "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n"
	              "#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);\n"
	              "#4=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#3,$,.MODEL_VIEW.,$);\n"
	              "#5=IFCSIUNIT(*,.LENGTHUNIT.,%s,.METRE.);\n#6=IFCUNITASSIGNMENT((#5));\n"
	              "#7=IFCPROJECT('1Project00000000000000',$,'Estate',$,$,$,$,(#3),#6);\n"
	              "#8=IFCDIRECTION((0.,0.,1.));\n",
	              estate->in_millimetres ? ".MILLI." : "$");
	building.placement = instance(&writer, "IFCLOCALPLACEMENT($,#%u)", WORLD);
	building.instance =
	        instance(&writer, "IFCBUILDING('1Building0000000000000',$,'House',$,$,#%u,$,$,$,$,$,$)",
	                 building.placement);
	instance(&writer, "IFCRELAGGREGATES('0%021u',$,$,$,#%u,(#%u))", writer.next, PROJECT,
	         building.instance);
	for (int i = 0; i < ESTATE_STOREYS; i++) {
		struct product storey = place(&writer, &building, shift_by(estate->storeys[i]));

		storey.instance =
		        instance(&writer, "IFCBUILDINGSTOREY('1Storey%015d',$,'Storey %d',$,$,#%u,$,$,$,$)",
		                 i, i, storey.placement);
		instance(&writer, "IFCRELAGGREGATES('0%021u',$,$,$,#%u,(#%u))", writer.next,
		         building.instance, storey.instance);
		for (int wall = 0; wall < ESTATE_WALLS; wall++)
			if (estate->walls[wall].storey == i)
				write_wall(&writer, wall, &storey);
	}
	buffer_add_string(&writer.out, "ENDSEC;\nEND-ISO-10303-21;\n");
	return buffer_text(&writer.out);
}
