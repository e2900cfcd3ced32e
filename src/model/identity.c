#include "model/identity.h"

/* A shorter name is part of too many others. */
#define SHORTEST_STEM 3

int identity_name_position(struct arena *scratch, const struct model *model, step_id id)
{
	static const enum ifc_attribute names[] = { Attr_LayerSetName, Attr_ProfileName, Attr_AxisTag,
		                                    Attr_Name };
	/* A reference's name is a caption. It is the code that says what is meant. */
	static const enum ifc_attribute codes[] = { Attr_Identification, Attr_ItemReference, Attr_Location,
		                                    Attr_Name };
	const enum ifc_attribute *attributes = model_is(model, id, IfcExternalReference) ? codes : names;

	for (size_t i = 0; i < COUNT_OF(names); i++) {
		int position = model_position(model, id, attributes[i]);
		struct step_value name = position < 0 ? (struct step_value){ 0 }
		                                      : step_attribute(scratch, model->file, id, position);

		if (name.kind == STEP_STRING && name.source.length > 2)
			return position;
	}
	return -1;
}

const char *identity_name(struct arena *arena, const struct model *model, step_id id)
{
	int position = identity_name_position(arena, model, id);

	if (position < 0)
		return "";
	struct step_value name = step_attribute(arena, model->file, id, position);

	return step_string(arena, &name);
}

static struct digest attribute_digest(struct arena *scratch, const struct view *view, step_id id,
                                      enum ifc_attribute attribute)
{
	struct step_value value = model_get(scratch, view->model, id, attribute);

	return view_value_digest(scratch, view, &value, false);
}

bool identity_key(struct digest *out, struct arena *scratch, const struct view *view, step_id id)
{
	const struct model *model = view->model;

	if (model_is(model, id, IfcRepresentationMap))
		id = model_ref(model, id, Attr_MappedRepresentation);
	if (model_is(model, id, IfcRepresentation)) {
		*out = digest_chain(attribute_digest(scratch, view, id, Attr_RepresentationIdentifier),
		                    attribute_digest(scratch, view, id, Attr_ContextOfItems));
		return true;
	}
	if (model_position(model, id, Attr_UnitType) >= 0) {
		*out = attribute_digest(scratch, view, id, Attr_UnitType);
		return true;
	}
	const char *name = identity_name(scratch, model, id);

	/* Two classifications may have one code. */
	for (int step = 0; step < VIEW_MAX_STEPS && model_is(model, id, IfcClassificationReference); step++)
		id = model_ref(model, id, Attr_ReferencedSource);
	*out = digest_of_text(text_of(name));
	if (model_is(model, id, IfcClassification))
		*out = digest_chain(*out, digests_get(view->digests, id));
	return *name;
}

bool identity_all_but_name(struct digest *out, struct arena *scratch, const struct view *view,
                           const struct digests *digests, step_id id)
{
	const struct model *model = view->model;
	struct step_value values = step_decode(scratch, model->file, id);
	struct step_ids attachments = model_attachments(model, id);
	int name = identity_name_position(scratch, model, id);
	ARRAY(struct digest) parts = { 0 };

	for (int i = model->traits[model_class(model, id)].rooted ? 2 : 0; i < (int)values.count; i++) {
		struct step_ids refs = step_refs_at(model->file, id, i);
		const struct step_value *value = &values.items[i];

		if (i == name || i == model_subject_position(model, id))
			continue;
		ARRAY_EACH (ref, refs)
			ARRAY_PUSH(scratch, parts, digests_get(digests, *ref));
		if (refs.count == 0 && value->kind > STEP_DERIVED)
			ARRAY_PUSH(scratch, parts,
			           digest_chain(digest_of_number((uint64_t)i),
			                        view_value_digest(scratch, view, value, false)));
	}
	ARRAY_EACH (attachment, attachments)
		ARRAY_PUSH(scratch, parts, digests_get(digests, *attachment));
	*out = digest_chain(digest_of_number(model_class(model, id)),
	                    digest_of_set(parts.items, parts.count));
	return parts.count > 0;
}

/* The letters and digits, with ASCII in lower case. */
static const char *stem_of(struct arena *arena, const char *name)
{
	struct buffer stem = { .arena = arena };

	for (const char *c = name; *c; c++) {
		char lower = (char)(*c | 0x20);

		if (lower >= 'a' && lower <= 'z')
			buffer_add_char(&stem, lower);
		else if ((*c >= '0' && *c <= '9') || (*c & 0x80))
			buffer_add_char(&stem, *c);
	}
	return buffer_string(&stem);
}

bool identity_names_are_akin(struct arena *scratch, const char *old, const char *new)
{
	const char *a = stem_of(scratch, old), *b = stem_of(scratch, new);

	return !*old || !*new || strcmp(a, b) == 0 || (strlen(a) >= SHORTEST_STEM && strstr(b, a)) ||
	       (strlen(b) >= SHORTEST_STEM && strstr(a, b));
}

bool identity_is_folded(struct arena *scratch, const struct view *view)
{
	const struct model *model = view->model;
	struct table directions = { .arena = scratch };
	bool shares_directions = false, repeats_directions = false;

	for (step_id id = 0; id < model->file->count; id++) {
		uint32_t class = step_class_of(model->file, id);

		if (class == IfcPropertySingleValue && model->uses[id] > 1)
			return true;
		if (class != IfcDirection || repeats_directions)
			continue;
		shares_directions |= model->uses[id] > 1;
		repeats_directions = table_intern(&directions, view->digests->of[id], id) != id;
	}
	return shares_directions && !repeats_directions;
}

/* The header from its FILE_NAME on, which tells when the file was written and by what. */
static const char *imprint_of(struct arena *scratch, const struct step_file *file)
{
	const char *header = arena_string(scratch, (struct text){ file->text.start, file->data_start });
	const char *imprint = strstr(header, "FILE_NAME");

	return imprint ? imprint : "";
}

/* A script leaves the header alone, and the editors that are built on IfcOpenShell name it there. */
bool identity_is_exported_anew(struct arena *scratch, const struct view *old, const struct view *new)
{
	const char *imprint = imprint_of(scratch, new->model->file);

	return strcmp(imprint, imprint_of(scratch, old->model->file)) != 0 &&
	       !strstr(imprint, "IfcOpenShell") && identity_is_folded(scratch, old) &&
	       identity_is_folded(scratch, new);
}
