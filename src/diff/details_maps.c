/* Says how the representation maps of a type differ, as the shapes that they hold. */
#include "diff/differ.h"

/* Each map is tried against all others, so longer lists are compared as plain values. */
#define MOST_MAPS 16

static const char *purpose_of(struct differ *differ, int side, step_id map)
{
	const struct model *model = differ->views[side]->model;
	const char *identifier =
	        model_string(differ->results, model, model_ref(model, map, Attr_MappedRepresentation),
	                     Attr_RepresentationIdentifier);

	return identifier && *identifier ? identifier : "Shape";
}

static void speak_shape(struct words *words, const void *id)
{
	words_shape(words, *(const step_id *)id);
}

/* Either may be NONE. */
static void add_map(struct differ *differ, struct change *change, struct detail detail,
                    const step_id maps[VERSIONS])
{
	int side = maps[NEW] == NONE ? OLD : NEW;

	detail.name = purpose_of(differ, side, maps[side]);
	if (maps[!side] == NONE) {
		detail.values[side] = differ_value(differ, side, speak_shape, &maps[side]);
		differ_add_values(differ, change, detail);
	} else if (compare_instances(NULL, judge_comparer(differ->judge), maps[OLD], maps[NEW],
	                             IFC_NO_ATTRIBUTE) == COMPARE_DIFFERENT &&
	           !judge_moved_shape(differ->judge, maps[OLD], maps[NEW], &TRANSFORM_IDENTITY)) {
		details_of_shapes(differ, change, detail, maps, NULL);
	}
}

bool details_of_maps(struct differ *differ, struct change *change, struct facet_pair pair)
{
	struct step_ids old =
	        model_refs(differ->views[OLD]->model, pair.of[OLD]->items->holder, Attr_RepresentationMaps);
	struct step_ids new =
	        model_refs(differ->views[NEW]->model, pair.of[NEW]->items->holder, Attr_RepresentationMaps);
	bool *is_paired = ARENA_ARRAY(differ->scratch, bool, old.count);
	struct detail detail = differ_detail(differ, pair);
	size_t before = change->details.count;

	if (old.count > MOST_MAPS || new.count > MOST_MAPS)
		return false;
	ARRAY_EACH (map, new) {
		size_t i = 0;

		while (i < old.count && (is_paired[i] || strcmp(purpose_of(differ, OLD, old.items[i]),
		                                                purpose_of(differ, NEW, *map)) != 0))
			i++;
		if (i < old.count)
			is_paired[i] = true;
		if (*map != NONE)
			add_map(differ, change, detail,
			        (step_id[]){ i < old.count ? old.items[i] : NONE, *map });
	}
	for (size_t i = 0; i < old.count; i++)
		if (!is_paired[i] && old.items[i] != NONE)
			add_map(differ, change, detail, (step_id[]){ old.items[i], NONE });
	return change->details.count > before;
}
