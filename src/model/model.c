#include "model/model.h"

#include "base/file.h"
#include "model/guess.h"
#include "model/links.h"
#include "model/roles.h"

struct reading {
	struct model *model;
	unsigned counting;
};

static uint8_t coordinate_depth(enum ifc_class class)
{
	if (class == IfcCartesianPoint || class == IfcDirection)
		return 2;
	return class == IfcCartesianPointList2D || class == IfcCartesianPointList3D ? 3 : 0;
}

static struct step_class describe_class(enum schema_family family, enum ifc_class class, unsigned counting)
{
	struct step_class described = { .name = schema_class_keyword(class),
		                        .coordinate_depth = coordinate_depth(class) };
	struct schema_attributes attributes = schema_attributes(family, class);
	int subject = roles_relationship_subject(family, class);

	for (size_t i = 0; i < attributes.count && i < STEP_LAST_POSITION; i++) {
		const struct schema_attribute *attribute = &attributes.items[i];

		if (attribute->aggregate == SCHEMA_SET && !(counting & MODEL_COUNT_SET_ORDER))
			described.sets |= (uint64_t)1 << i;
		if ((attribute->name == Attr_GlobalId && !(counting & MODEL_COUNT_GUIDS)) ||
		    (attribute->name == Attr_OwnerHistory && !(counting & MODEL_COUNT_HISTORY)))
			described.ignored |= (uint64_t)1 << i;
		/* A relationship says the same of each of its subjects, however many there are. */
		if (attribute->aggregate != SCHEMA_SCALAR && (int)i == subject)
			described.uncounted |= (uint64_t)1 << i;
	}
	return described;
}

static struct step_dialect choose_dialect(struct arena *arena, struct text schema, void *context)
{
	const struct reading *reading = context;
	struct step_class *classes = ARENA_ARRAY(arena, struct step_class, IFC_CLASS_COUNT);
	bool is_exact = schema_is_exact(schema);

	reading->model->family = schema_family_of(schema);
	for (int class = IFC_NO_CLASS + 1; class < IFC_CLASS_COUNT; ++class) {
		classes[class] = describe_class(reading->model->family, class, reading->counting);
		if (is_exact)
			classes[class].most_values =
			        (uint8_t)schema_attributes(reading->model->family, class).count;
	}
	return (struct step_dialect){ classes, IFC_CLASS_COUNT };
}

static struct model *new_model(struct arena *parent, const struct runtime *runtime)
{
	static const struct runtime silent;
	struct arena *arena = arena_new(parent);
	struct model *model = ARENA_NEW(arena, struct model);

	model->arena = arena;
	model->runtime = runtime ? runtime : &silent;
	return model;
}

static int parse(struct model **out, struct model *model, struct text bytes, const char *path,
                 unsigned counting, const struct step_file *like, struct error *error)
{
	struct reading reading = { model, counting };
	struct step_options options = { model->runtime, choose_dialect, &reading, 0, like, guess_schema };
	struct step_file *file;

	if (step_read(&file, model->arena, bytes, path, &options, error) < 0) {
		arena_free(model->arena);
		return -1;
	}
	if (like && strcmp(path, like->path) == 0)
		file->original = like;
	model->file = file;
	model->counting = counting;
	links_index(model);
	model->units = units_of_project(model->arena, model);
	*out = model;
	return 0;
}

int model_read(struct model **out, struct arena *arena, struct text bytes, const char *path,
               const struct model_options *options, struct error *error)
{
	return parse(out, new_model(arena, options->runtime), bytes, path, options->counting, NULL, error);
}

int model_reread(struct model **out, struct arena *arena, struct text text, const char *path,
                 const struct model *like, struct error *error)
{
	struct runtime *quiet = ARENA_NEW(arena, struct runtime);

	*quiet = *like->runtime;
	quiet->warn = NULL;
	if (parse(out, new_model(arena, quiet), text, path, like->counting, like->file, error) < 0)
		return -1;
	(*out)->runtime = like->runtime;
	return 0;
}

int model_open(struct model **out, struct arena *arena, const char *path, const struct model_options *options,
               struct error *error)
{
	struct model *model = new_model(arena, options->runtime);
	struct text bytes;

	if (file_read(&bytes, model->arena, path, error) < 0) {
		arena_free(model->arena);
		return -1;
	}
	return parse(out, model, bytes, path, options->counting, NULL, error);
}

const struct model *model_in_units(struct arena *arena, const struct model *model, struct units units)
{
	struct model *copy = ARENA_NEW(arena, struct model);

	*copy = *model;
	copy->units = units;
	return copy;
}

const struct model *model_in_archive(struct arena *arena, const struct model *model,
                                     const struct zip_archive *archive)
{
	struct model *copy = ARENA_NEW(arena, struct model);
	struct step_file *file = ARENA_NEW(arena, struct step_file);

	*file = *model->file;
	file->archive = archive;
	*copy = *model;
	copy->file = file;
	return copy;
}

struct model *model_empty(struct arena *arena, const struct model *like)
{
	struct model *model = new_model(arena, like->runtime);
	struct step_file *file = ARENA_NEW(model->arena, struct step_file);

	*file = *like->file;
	file->count = 0;
	file->highest_name = 0;
	file->dangling_count = 0;
	file->overfull.count = 0;
	file->archive = NULL;
	model->file = file;
	model->family = like->family;
	model->units = like->units;
	links_index(model);
	return model;
}

const char *model_class_name(const struct model *model, step_id id)
{
	uint32_t class = model_class(model, id);

	if (class == IFC_NO_CLASS)
		return "";
	return class < IFC_CLASS_COUNT ? schema_class_name(class) : model->file->classes[class].name;
}

enum role model_role(const struct model *model, step_id id)
{
	if (id == NONE)
		return ROLE_VALUE;
	enum role role = model->traits[model_class(model, id)].role;

	return role == ROLE_ATTACHMENT && model->uses[id] > 0 ? ROLE_VALUE : role;
}

const struct schema_attribute *model_attribute(const struct model *model, step_id id, int position)
{
	struct schema_attributes attributes = schema_attributes(model->family, model_class(model, id));

	return position >= 0 && (size_t)position < attributes.count ? &attributes.items[position] : NULL;
}

int model_position(const struct model *model, step_id id, enum ifc_attribute attribute)
{
	return schema_position(model->family, model_class(model, id), attribute);
}

struct step_ids model_refs(const struct model *model, step_id id, enum ifc_attribute attribute)
{
	int position = model_position(model, id, attribute);

	return position < 0 ? (struct step_ids){ 0 } : step_refs_at(model->file, id, position);
}

step_id model_ref(const struct model *model, step_id id, enum ifc_attribute attribute)
{
	struct step_ids refs = model_refs(model, id, attribute);

	return refs.count ? refs.items[0] : NONE;
}

struct step_value model_get(struct arena *arena, const struct model *model, step_id id,
                            enum ifc_attribute attribute)
{
	int position = model_position(model, id, attribute);

	return position < 0 ? (struct step_value){ .kind = STEP_UNSET }
	                    : step_attribute(arena, model->file, id, position);
}

const char *model_string(struct arena *arena, const struct model *model, step_id id,
                         enum ifc_attribute attribute)
{
	struct step_value value = model_get(arena, model, id, attribute);

	return step_string(arena, &value);
}

double model_number(struct arena *arena, const struct model *model, step_id id, enum ifc_attribute attribute,
                    double otherwise)
{
	struct step_value value = model_get(arena, model, id, attribute);
	const struct step_value *inner = step_untyped(&value);

	return inner->kind == STEP_INTEGER || inner->kind == STEP_REAL ? inner->number : otherwise;
}

/* The closing slash. */
static const char *end_of_comment(const char *start)
{
	const char *at = start + 3;

	while (at[-1] != '*' || at[0] != '/')
		at++;
	return at;
}

struct text model_guid(const struct model *model, step_id id)
{
	if (id == NONE || !model->traits[model_class(model, id)].rooted)
		return text_of("");
	const char *at = model->file->text.start + step_offset(model->file, id);
	const char *end = text_end(model->file->text);

	/* A string as the first value needs no decoding. The reader has seen that the instance is whole. */
	for (int parentheses = 0; *at != '\''; at++) {
		if (at[0] == '/' && at[1] == '*')
			at = end_of_comment(at);
		else if (*at == ',' || *at == ';' || (*at == '(' && parentheses++))
			return text_of("");
	}
	const char *close = memchr(at + 1, '\'', (size_t)(end - at - 1));

	return close ? text_between(at + 1, close) : text_of("");
}
