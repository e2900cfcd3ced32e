/* Looking up the instances of one kind of definition by name and by content. */
#include "match/candidates.h"
#include "model/identity.h"

bool catalogue_key(struct digest *out, struct search *search, size_t view, step_id id)
{
	const struct model *model = search_model(search, view);
	struct text guid = model_guid(model, id);

	*out = digest_of_text(guid);
	if (guid.length)
		return true;
	/* These are known within their type or set only. */
	if (model_is(model, id, IfcRepresentationMap) || model_is(model, id, IfcPhysicalQuantity))
		return false;
	arena_clear(search->scratch);
	if (!identity_key(out, search->scratch, search->versions[view].view, id))
		return false;
	if (!model_is(model, id, IfcProfileDef))
		*out = digest_chain(*out, digest_of_number(model_class(model, id)));
	return true;
}

static void add_entry(struct search *search, struct catalogue *catalogue, struct table *table,
                      struct digest key, step_id id)
{
	struct listed entry = { id, table_get(table, key) };

	table_set(table, key, (uint32_t)catalogue->entries.count);
	ARRAY_PUSH(search->arena, catalogue->entries, entry);
}

static const struct catalogue *catalogue_of(struct search *search, size_t view,
                                            const struct definition_kind *kind)
{
	enum { UNSEEN, OF_KIND, OF_OTHER_KIND };
	struct version_index *version = &search->versions[view];
	const struct model *model = version->view->model;

	ARRAY_EACH (catalogue, version->catalogues)
		if (catalogue->kind == kind)
			return catalogue;
	struct catalogue catalogue = { kind, { search->arena }, { search->arena } };
	uint8_t *classes = ARENA_ARRAY(search->arena, uint8_t, model->file->class_count);
	struct digest key;

	/* Backwards, so that the lists come out in file order. */
	for (step_id id = model->file->count; id-- > 0;) {
		uint8_t *class = &classes[step_class_of(model->file, id)];

		if (*class == UNSEEN)
			*class = definition_kind_of(model, id) == kind ? OF_KIND : OF_OTHER_KIND;
		if (*class != OF_KIND)
			continue;
		add_entry(search, &catalogue, &catalogue.by_digest, search_digest(search, view, id), id);
		if (catalogue_key(&key, search, view, id))
			add_entry(search, &catalogue, &catalogue.by_key, key, id);
	}
	ARRAY_PUSH(search->arena, version->catalogues, catalogue);
	return &version->catalogues.items[version->catalogues.count - 1];
}

/* More than a few equal or namesake instances say no more than a few do. */
#define MOST_LISTED 256

static id_list list_from(struct search *search, const struct catalogue *catalogue, uint32_t index)
{
	id_list ids = { 0 };

	for (; index != NONE && ids.count < MOST_LISTED; index = catalogue->entries.items[index].next)
		ARRAY_PUSH(search->arena, ids, catalogue->entries.items[index].id);
	return ids;
}

id_list catalogue_by_key(struct search *search, size_t view, const struct definition_kind *kind,
                         struct digest key)
{
	const struct catalogue *catalogue = catalogue_of(search, view, kind);

	return list_from(search, catalogue, table_get(&catalogue->by_key, key));
}

id_list catalogue_by_digest(struct search *search, size_t view, const struct definition_kind *kind,
                            struct digest digest)
{
	const struct catalogue *catalogue = catalogue_of(search, view, kind);

	return list_from(search, catalogue, table_get(&catalogue->by_digest, digest));
}
