/* Names and values in words. */
#include "describe/words.h"

/* Bounds on what one value says. */
#define MOST_DEPTH 6
#define MOST_VISITS 48

/* Where the schema's name takes knowledge of the schema. */
static const struct {
	enum ifc_attribute attribute;
	const char *words;
} plain_names[] = {
	{ Attr_XDim, "size in x" },
	{ Attr_YDim, "size in y" },
	{ Attr_ZDim, "size in z" },
	{ Attr_MaterialLayers, "layer" },
	{ Attr_LayerThickness, "thickness" },
	{ Attr_Points, "point" },
	{ Attr_CoordList, "point" },
	{ Attr_Polygon, "corner" },
	{ Attr_RefDirection, "x axis" },
	{ Attr_Items, "item" },
	{ Attr_ContextOfItems, "context" },
	{ Attr_SurfaceColour, "colour" },
	{ Attr_EnumerationReference, "list of allowed values" },
	{ Attr_ProfileName, "profile" },
	{ Attr_Literal, "text" },
};

struct words *words_new(struct arena *arena, const struct view *view, struct geometry *geometry,
                        double tolerance)
{
	struct words *words = ARENA_NEW(arena, struct words);

	words->view = view;
	words->model = view->model;
	words->large_by_instance.arena = arena;
	words->measures = (struct measures){ arena, view->model, tolerance, .known = { .arena = arena } };
	words->geometry = geometry ? geometry : geometry_new(arena, view->model);
	words->out = ARENA_NEW(arena, struct buffer);
	words->out->arena = words->scratch = arena;
	return words;
}

void words_quote(struct buffer *out, const char *string)
{
	buffer_add_char(out, '"');
	for (;;) {
		size_t length = strcspn(string, "\"\\");

		buffer_add(out, (struct text){ string, length });
		if (!string[length])
			break;
		buffer_add_char(out, '\\');
		buffer_add_char(out, string[length]);
		string += length + 1;
	}
	buffer_add_char(out, '"');
}

const char *words_name_of(struct arena *arena, const struct model *model, step_id id)
{
	static const enum ifc_attribute names[] = { Attr_Name,         Attr_ContextIdentifier,
		                                    Attr_ContextType,  Attr_FamilyName,
		                                    Attr_GivenName,    Attr_AxisTag,
		                                    Attr_LayerSetName, Attr_ProfileName };

	/* Whatever has a GlobalId has its name third, in every schema so far. */
	if (!schema_has(model->family, model_class(model, id)) && model_guid(model, id).length) {
		struct step_value third = step_attribute(arena, model->file, id, 2);

		return step_string(arena, &third);
	}
	for (size_t i = 0; i < COUNT_OF(names); i++) {
		const char *name = model_string(arena, model, id, names[i]);

		if (name && *name)
			return name;
	}
	return NULL;
}

void words_named(struct buffer *out, const char *class, const char *name)
{
	buffer_add_string(out, class);
	if (name) {
		buffer_add_char(out, ' ');
		words_quote(out, name);
	}
}

const char *words_quoted_name(struct words *words, step_id id)
{
	const char *name = words_name_of(words->scratch, words->model, id);
	struct buffer quoted = { .arena = words->scratch };

	if (!name)
		return "unnamed";
	words_quote(&quoted, name);
	return buffer_string(&quoted);
}

void words_title(struct words *words, step_id id)
{
	words_named(words->out, model_class_name(words->model, id),
	            words_name_of(words->scratch, words->model, id));
}

void words_attribute_name(struct words *words, struct place place)
{
	enum ifc_attribute attribute = place_attribute(words->model, place);

	if (attribute == IFC_NO_ATTRIBUTE) {
		words_add(words, "attribute ");
		buffer_add_unsigned(words->out, (uint64_t)place.position + 1);
		return;
	}
	for (size_t i = 0; i < COUNT_OF(plain_names); i++)
		if (plain_names[i].attribute == attribute) {
			words_add(words, plain_names[i].words);
			return;
		}
	words_add(words, schema_attribute_name(attribute));
}

static int by_string(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void words_sorted(struct words *words, const char **strings, size_t count, const char *separator)
{
	array_sort((void *)strings, count, sizeof *strings, by_string);
	for (size_t i = 0; i < count; i++) {
		if (i > 0 && strcmp(strings[i], strings[i - 1]) == 0)
			continue;
		if (i > 0)
			words_add(words, separator);
		words_add(words, strings[i]);
	}
}

static void add_unit(struct words *words, const struct unit *unit)
{
	words->unit = unit && *unit->symbol ? unit : NULL;
	if (!words->unit)
		return;
	if (strcmp(unit->symbol, "°") != 0)
		buffer_add_char(words->out, ' ');
	words_add(words, unit->symbol);
}

static void add_numbers(struct words *words, const struct step_value *numbers, size_t count,
                        struct place place, enum ifc_type type)
{
	struct precision precision = precision_of(&words->measures, place, type);

	precision.places += words->extra_places;
	if (precision.significant)
		precision.significant += words->extra_places;
	words_add(words, count > 1 ? "(" : "");
	for (size_t i = 0; i < count; i++) {
		words_add(words, i ? ", " : "");
		if (numbers[i].kind == STEP_INTEGER && fabs(numbers[i].number) >= 1e15)
			buffer_add(words->out, numbers[i].source);
		else
			number_write(words->out, precision_round(precision, numbers[i].number));
	}
	words_add(words, count > 1 ? ")" : "");
	add_unit(words, precision.unit);
}

static void add_word(struct words *words, struct text word)
{
	for (size_t i = 0; i < word.length; i++)
		buffer_add_char(words->out, text_upper(word.start[i]));
}

static void add_enum(struct words *words, struct text word)
{
	if (text_is(word, "T"))
		words_add(words, "true");
	else if (text_is(word, "F"))
		words_add(words, "false");
	else if (text_is(word, "U"))
		words_add(words, "unknown");
	else
		add_word(words, word);
}

static void add_value(struct words *words, const struct step_value *value, struct place place,
                      enum ifc_type type);

struct member {
	struct digest digest;
	const struct step_value *value;
};

static int by_digest(const void *a, const void *b)
{
	return digest_order(((const struct member *)a)->digest, ((const struct member *)b)->digest);
}

/* The members are visited by digest, so that the bounds cut off the same ones in whatever order they come. */
static void add_set(struct words *words, const struct step_value *set, struct place place, enum ifc_type type)
{
	struct member *members = ARENA_ARRAY(words->scratch, struct member, set->count);
	const char **strings = ARENA_ARRAY(words->scratch, const char *, set->count);
	struct buffer *out = words->out;
	size_t count = 0, distinct = 0;

	for (uint32_t i = 0; i < set->count; i++)
		members[i] = (struct member){
			view_value_digest(words->scratch, words->view, &set->items[i], false), &set->items[i]
		};
	array_sort(members, set->count, sizeof *members, by_digest);
	for (uint32_t i = 0; i < set->count; i++)
		if (i == 0 || !digest_equal(members[i].digest, members[distinct - 1].digest))
			members[distinct++] = members[i];
	if (distinct > WORDS_MOST_MEMBERS) {
		buffer_add_unsigned(out, distinct);
		words_add(words, " items");
		words->incomplete = true;
		return;
	}
	for (; count < distinct; count++) {
		struct buffer own = { .arena = words->scratch };

		words->out = &own;
		add_value(words, members[count].value, place, type);
		strings[count] = buffer_string(&own);
	}
	words->out = out;
	words_add(words, count == 1 ? "" : "(");
	words_sorted(words, strings, count, ", ");
	words_add(words, count == 1 ? "" : ")");
}

static void add_list(struct words *words, const struct step_value *list, struct place place,
                     enum ifc_type type)
{
	uint32_t numbers = 0;

	if (list->count > WORDS_MOST_MEMBERS) {
		buffer_add_unsigned(words->out, list->count);
		words_add(words, " items");
		words->incomplete = true;
		return;
	}
	while (numbers < list->count && value_is_number(&list->items[numbers]))
		numbers++;
	if (numbers > 0 && numbers == list->count) {
		add_numbers(words, list->items, numbers, place, type);
		return;
	}

	bool is_bare = list->count == 1 && place_attribute(words->model, place) != Attr_MaterialLayers;

	words_add(words, is_bare ? "" : "(");
	for (uint32_t i = 0; i < list->count; i++) {
		words_add(words, i ? ", " : "");
		add_value(words, &list->items[i], place, type);
	}
	words_add(words, is_bare ? "" : ")");
}

static bool is_usual_type(enum ifc_type type)
{
	return type == Type_IfcLabel || type == Type_IfcBoolean || type == Type_IfcReal ||
	       type == Type_IfcInteger || type == Type_IfcLengthMeasure || type == Type_IfcAreaMeasure ||
	       type == Type_IfcVolumeMeasure;
}

static void add_typed(struct words *words, const struct step_value *value, struct place place)
{
	enum ifc_type type = schema_find_type(step_word(value));

	if (type == IFC_NO_TYPE) {
		add_word(words, step_word(value));
		buffer_add_char(words->out, ' ');
	}
	add_list(words, value, place, type);
	if (type != IFC_NO_TYPE && words->with_types && !is_usual_type(type)) {
		words_add(words, " as ");
		words_add(words, schema_type_name(type) + strlen("Ifc"));
	}
}

static void add_node(struct words *words, uint32_t index)
{
	const struct node *node = &words->view->nodes.items[index];
	struct text guid = model_guid(words->model, node->instance);
	const char *bare_name = model_is(words->model, node->instance, IfcMaterial) ||
	                                        (words->brief && model_is(words->model, node->instance,
	                                                                  IfcRepresentationContext))
	                                ? words_name_of(words->scratch, words->model, node->instance)
	                                : NULL;

	/* Where a material or a context may stand, little else can. */
	if (bare_name)
		words_quote(words->out, bare_name);
	else
		words_title(words, node->instance);
	if (words->with_guids && guid.length) {
		buffer_add_char(words->out, ' ');
		buffer_add(words->out, guid);
	}
	if (words->with_types &&
	    model_is(words->model, node->instance, IfcGeometricRepresentationSubContext)) {
		struct step_value view =
		        model_get(words->scratch, words->model, node->instance, Attr_TargetView);

		buffer_add_char(words->out, ' ');
		add_word(words, view.kind == STEP_ENUM ? step_word(&view) : text_of("none"));
	}
	words->incomplete |= node->kind == NODE_LOOSE ||
	                     (!node->key_is_unique && (node->kind != NODE_OBJECT || !words->with_guids));
}

static void add_reference(struct words *words, step_id id)
{
	const struct model *model = words->model;
	uint32_t node = id == NONE ? NONE : view_node_of(words->view, id);
	uint32_t owner =
	        model_is(model, id, IfcObjectPlacement) ? view_placement_owner(words->view, id) : NONE;

	if (id == NONE) {
		words_add(words, "missing");
	} else if (node != NONE && words->view->nodes.items[node].kind != NODE_DEFINITION) {
		add_node(words, node);
	} else if (owner != NONE) {
		words_add(words, "the placement of ");
		add_node(words, owner);
	} else if (model_is(model, id, IfcShapeModel) || model_is(model, id, IfcRepresentationMap)) {
		words_shape(words, id);
	} else if (words->depth >= MOST_DEPTH || words->visits >= MOST_VISITS ||
	           model_is(model, id, IfcConnectionGeometry) || model_role(model, id) == ROLE_RELATIONSHIP) {
		words_title(words, id);
		words->incomplete = true;
	} else {
		words->incomplete |= model_attachments(model, id).count > 0;
		words_instance(words, id, IFC_NO_ATTRIBUTE);
	}
}

static void add_value(struct words *words, const struct step_value *value, struct place place,
                      enum ifc_type type)
{
	switch (value->kind) {
	case STEP_UNSET:
	case STEP_DERIVED:
		words_add(words, "none");
		break;
	case STEP_INTEGER:
	case STEP_REAL:
		add_numbers(words, value, 1, place, type);
		break;
	case STEP_STRING:
		words_quote(words->out, step_string(words->scratch, value));
		break;
	case STEP_ENUM:
		add_enum(words, step_word(value));
		break;
	case STEP_BINARY:
		words_add(words, "binary data");
		words->incomplete = true;
		break;
	case STEP_REF:
		add_reference(words, value->ref);
		break;
	case STEP_LIST:
		add_list(words, value, place, type);
		break;
	case STEP_TYPED:
		add_typed(words, value, place);
		break;
	}
}

void words_value(struct words *words, const struct step_value *value, struct place place)
{
	const struct schema_attribute *attribute =
	        model_attribute(words->model, place.holder, place.position);
	enum ifc_type type = attribute ? attribute->type : IFC_NO_TYPE;

	if (words->depth++ == 0)
		words->visits = 0;
	if (value->kind == STEP_LIST && value->count == 0)
		words_add(words, WORDS_EMPTY);
	else if (attribute && attribute->aggregate == SCHEMA_SET && value->kind == STEP_LIST)
		add_set(words, value, place, type);
	else
		add_value(words, value, place, type);
	words->depth--;
}
