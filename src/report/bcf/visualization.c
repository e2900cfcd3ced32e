#include "report/bcf/visualization.h"

#include "report/xml.h"

/* After the point: a tenth of a millimetre, and the same at a distance of 100 km. */
enum { POINT_PLACES = 4, DIRECTION_PLACES = 9 };

bool is_valid_guid(struct text guid)
{
	static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

	for (size_t i = 0; i < guid.length; i++)
		if (!memchr(digits, guid.start[i], sizeof digits - 1))
			return false;
	return guid.length == 22;
}

/* Under each GlobalId that a version gives it, so that it is found in whichever is open. */
static void add_component(struct buffer *out, const struct scene *scene, uint32_t index)
{
	struct text guids[SIDES];

	for (size_t version = scene->version_count; version-- > 0;) {
		step_id id = scene_instance(scene, &scene->objects.items[index], version);
		bool is_new = true;

		guids[version] = model_guid(scene->views[version]->model, id);
		for (size_t later = version + 1; later < scene->version_count; later++)
			is_new &= !text_equal(guids[later], guids[version]);
		if (is_new && is_valid_guid(guids[version]))
			buffer_format(out, "<Component IfcGuid=\"%.*s\"/>\n", TEXT_ARGS(guids[version]));
	}
}

/* The schema allows no empty list. This also empties `members`. */
static void add_list(struct buffer *out, const char *name, const char *attributes, struct buffer *members)
{
	if (members->length)
		buffer_format(out, "<%s%s>\n%s</%s>\n", name, attributes, buffer_string(members), name);
	members->length = 0;
}

static void add_colouring(struct buffer *out, const struct viewpoint *viewpoint, const struct scene *scene)
{
	struct buffer colours = { .arena = out->arena }, members = colours;

	for (enum tone tone = 0; tone < TONES; tone++) {
		ARRAY_EACH (each, viewpoint->highlights)
			if (each->tone == tone)
				add_component(&members, scene, each->object);
		add_list(&colours, "Color", arena_format(out->arena, " Color=\"%06X\"", tone_colour(tone)),
		         &members);
	}
	add_list(out, "Coloring", "", &colours);
}

static const char *truth(bool value)
{
	return value ? "true" : "false";
}

static void add_hints(struct buffer *out, const struct viewpoint *viewpoint, const struct scene *scene)
{
	bool spaces = false, openings = false;

	for (size_t i = 0; viewpoint->shows_voids && i < viewpoint->highlights.count; i++) {
		const struct scene_object *object =
		        &scene->objects.items[viewpoint->highlights.items[i].object];
		size_t version = scene_version(object);
		bool is_opening =
		        model_is(scene->views[version]->model, scene_instance(scene, object, version),
		                 IfcFeatureElementSubtraction);

		openings |= is_opening;
		spaces |= !is_opening && object->number != NONE;
	}
	buffer_format(out,
	              "<ViewSetupHints SpacesVisible=\"%s\" SpaceBoundariesVisible=\"false\" "
	              "OpeningsVisible=\"%s\"/>\n",
	              truth(spaces), truth(openings));
}

static void add_components(struct buffer *out, const struct viewpoint *viewpoint, const struct scene *scene)
{
	struct buffer members = { .arena = out->arena };

	buffer_add_string(out, "<Components>\n");
	add_hints(out, viewpoint, scene);
	ARRAY_EACH (each, viewpoint->highlights)
		add_component(&members, scene, each->object);
	add_list(out, "Selection", "", &members);
	buffer_add_string(out, "<Visibility DefaultVisibility=\"true\">\n");
	ARRAY_EACH (object, viewpoint->hidden)
		add_component(&members, scene, *object);
	add_list(out, "Exceptions", "", &members);
	buffer_add_string(out, "</Visibility>\n");
	add_colouring(out, viewpoint, scene);
	buffer_add_string(out, "</Components>\n");
}

static void add_vector(struct buffer *out, const char *name, struct vec vector, int places)
{
	buffer_format(out, "<%s><X>", name);
	xml_add_number(out, vector.x, places);
	buffer_add_string(out, "</X><Y>");
	xml_add_number(out, vector.y, places);
	buffer_add_string(out, "</Y><Z>");
	xml_add_number(out, vector.z, places);
	buffer_format(out, "</Z></%s>\n", name);
}

struct text visualization_xml(struct arena *arena, const struct viewpoint *viewpoint,
                              const struct scene *scene, const char *uuid)
{
	struct buffer out = { .arena = arena };

	buffer_format(&out, XML_DECLARATION "<VisualizationInfo Guid=\"%s\">\n", uuid);
	add_components(&out, viewpoint, scene);
	if (viewpoint->has_camera) {
		buffer_add_string(&out, "<PerspectiveCamera>\n");
		add_vector(&out, "CameraViewPoint", viewpoint->camera.eye, POINT_PLACES);
		add_vector(&out, "CameraDirection", viewpoint->camera.forward, DIRECTION_PLACES);
		add_vector(&out, "CameraUpVector", viewpoint->camera.up, DIRECTION_PLACES);
		buffer_format(&out, "<FieldOfView>%d</FieldOfView>\n</PerspectiveCamera>\n", CAMERA_FIELD);
	}
	buffer_add_string(&out, "</VisualizationInfo>\n");
	return buffer_text(&out);
}
