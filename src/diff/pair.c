/* One node against its partner, facet by facet. */
#include "diff/differ.h"
#include "diff/storage.h"

typedef ARRAY(struct facet_pair) facet_pairs;

struct noise {
	struct facet_pair pair;
	enum likeness likeness;
};

struct pairing {
	struct differ *differ;
	const struct match *match;
	struct change *change;
	facet_pairs changed, shapes;
	facet_pairs kept_shapes; /* the same in the object's frame, which may have moved under them */
	struct facet_pair placement;
	ARRAY(struct noise) noises;
};

/* A facet that only one version has. */
struct single {
	const char *name;
	const struct facet *facet;
	int side;
};

typedef ARRAY(struct single) singles;

static const struct facet *either(struct facet_pair pair)
{
	return pair.of[NEW] ? pair.of[NEW] : pair.of[OLD];
}

static void add_noise(struct pairing *pairing, struct facet_pair pair, enum likeness likeness)
{
	ARRAY_PUSH(pairing->differ->scratch, pairing->noises, (struct noise){ pair, likeness });
}

static bool is_representation(const struct facet *facet)
{
	return facet && facet->kind == FACET_SHAPE && facet->form == FORM_MEMBER && facet->count == 1;
}

static void add_changed(struct pairing *pairing, struct facet_pair pair)
{
	if (either(pair)->form == FORM_PLACEMENT)
		pairing->placement = pair;
	else if (is_representation(pair.of[OLD]) && is_representation(pair.of[NEW]))
		ARRAY_PUSH(pairing->differ->scratch, pairing->shapes, pair);
	else
		ARRAY_PUSH(pairing->differ->scratch, pairing->changed, pair);
}

/* A joint with a wall that came or went is part of that wall's coming or going. */
static bool joins_unmatched(const struct pairing *pairing, const struct facet *facet, int side)
{
	const struct view *view = pairing->differ->views[side];
	step_id relationship = facet->items->holder;

	if (facet->form != FORM_ATTACHED || !model_is(view->model, relationship, IfcRelConnects) ||
	    view_is_parent_relationship(model_class(view->model, relationship)))
		return false;

	uint32_t other = view_node_of(view, model_relating(view->model, relationship));

	return other != NONE && pairing->match->partners[side][other] == NONE;
}

static int by_name_and_side(const void *left, const void *right)
{
	const struct single *a = left, *b = right;
	int order = strcmp(a->name, b->name);

	if (!order)
		order = ORDER(a->facet->kind, b->facet->kind);
	if (!order)
		order = ORDER(a->side, b->side);
	return order ? order : digest_order(a->facet->key, b->facet->key);
}

static bool are_namesakes(const struct single *a, const struct single *b)
{
	return a->facet->kind == b->facet->kind && a->facet->form == b->facet->form &&
	       strcmp(a->name, b->name) == 0;
}

/* Where one group was left for another, or a Body for one in another context, that is one change. */
static void pair_singles(struct pairing *pairing, singles list)
{
	ARRAY_SORT(list, by_name_and_side);
	for (size_t i = 0, end = 0; i < list.count; i = end) {
		const struct single *first = &list.items[i];

		while (end < list.count && are_namesakes(first, &list.items[end]))
			end++;
		if (end == i + 2 && first[0].side != first[1].side) {
			add_changed(pairing, (struct facet_pair){ { first[0].facet, first[1].facet } });
			continue;
		}
		for (const struct single *single = first; single < list.items + end; single++) {
			struct facet_pair pair = { 0 };

			pair.of[single->side] = single->facet;
			add_changed(pairing, pair);
		}
	}
}

/* A set that gets its first member, or loses its last, is no longer or newly empty. That goes without saying.
 */
static bool is_emptiness(const struct single *single, singles list)
{
	if (single->facet->form != FORM_COLLECTION ||
	    !digest_equal(single->facet->items->digest, (struct digest){ 0 }))
		return false;
	ARRAY_EACH (other, list)
		if (other->side != single->side && other->facet->form == FORM_MEMBER &&
		    facets_share_collection(single->facet, other->facet))
			return true;
	return false;
}

static singles without_emptiness(struct arena *arena, singles list)
{
	singles kept = { 0 };

	ARRAY_EACH (single, list)
		if (!is_emptiness(single, list))
			ARRAY_PUSH(arena, kept, *single);
	return kept;
}

static void sort_facets(struct pairing *pairing)
{
	struct differ *differ = pairing->differ;
	struct facets lists[VERSIONS];
	singles list = { 0 };
	struct facet_pair pair;

	for (int side = OLD; side < VERSIONS; side++)
		lists[side] = facets_of(differ->scratch, differ->views[side], pairing->change->nodes[side]);
	while (facets_next(pair.of, lists, VERSIONS)) {
		enum likeness likeness = judge_facets(differ->judge, pair.of[OLD], pair.of[NEW]);
		int side = pair.of[NEW] ? NEW : OLD;

		if (likeness != LIKE_DIFFERENT && is_representation(pair.of[OLD]) &&
		    is_representation(pair.of[NEW]))
			ARRAY_PUSH(differ->scratch, pairing->kept_shapes, pair);
		if (likeness == LIKE_SAME)
			continue;
		if (likeness != LIKE_DIFFERENT)
			add_noise(pairing, pair, likeness);
		else if (pair.of[!side])
			add_changed(pairing, pair);
		else if (pair.of[side]->form != FORM_ORDER && !joins_unmatched(pairing, pair.of[side], side))
			ARRAY_PUSH(differ->scratch, list,
			           (struct single){ differ_detail(differ, pair).name, pair.of[side], side });
	}
	pair_singles(pairing, without_emptiness(differ->scratch, list));
}

static step_id shape_of(struct facet_pair pair, int side)
{
	return pair.of[side]->items->value.ref;
}

/* The changed representation that says where the object is: its body, or any if it has none. */
static const struct facet_pair *find_body(const struct pairing *pairing)
{
	const struct view *view = pairing->differ->views[NEW];

	if (pairing->shapes.count == 0)
		return NULL;

	step_id body = geometry_body_representation(pairing->differ->words[NEW]->geometry,
	                                            view->nodes.items[pairing->change->nodes[NEW]].instance);

	ARRAY_EACH (pair, pairing->shapes)
		if (body == NONE || shape_of(*pair, NEW) == body)
			return pair;
	return NULL;
}

/* A grid or linear placement says more than where the object is. */
static bool is_only_a_place(const struct differ *differ, struct facet_pair placement)
{
	for (int side = OLD; side < VERSIONS; side++)
		if (!placement.of[side] ||
		    !model_is(differ->views[side]->model, shape_of(placement, side), IfcLocalPlacement))
			return false;
	return true;
}

/* `shift` is how the body moved within the object, or NULL. */
static void compare_shapes(struct pairing *pairing, facet_pairs pairs, const struct transform *shift)
{
	struct differ *differ = pairing->differ;

	ARRAY_EACH (pair, pairs) {
		step_id shapes[VERSIONS] = { shape_of(*pair, OLD), shape_of(*pair, NEW) };

		if (shift && judge_moved_shape(differ->judge, shapes[OLD], shapes[NEW], shift))
			add_noise(pairing, *pair, LIKE_REWRITTEN);
		else if (differ->is_mute)
			details_of_facet(differ, pairing->change, *pair);
		else
			details_of_shapes(differ, pairing->change, differ_detail(differ, *pair), shapes,
			                  shift);
	}
}

static void compare_place_and_shapes(struct pairing *pairing, struct placing *placing)
{
	struct differ *differ = pairing->differ;
	const struct facet_pair *body = find_body(pairing);
	const struct facet *placement = either(pairing->placement);
	struct transform shift;
	bool is_shifted = false;

	placing->frame_changed = placement != NULL;
	if (placement || body) {
		is_shifted = placing_find(placing, &shift, differ, pairing->change->nodes);
		placing->key = placement ? placement->key : either(*body)->key;
	}
	if (placement && placing->is_known && is_only_a_place(differ, pairing->placement))
		add_noise(pairing, pairing->placement, LIKE_REWRITTEN);
	else if (placement)
		details_of_facet(differ, pairing->change, pairing->placement);
	if (placement && is_shifted)
		compare_shapes(pairing, pairing->kept_shapes, &shift);
	compare_shapes(pairing, pairing->shapes, is_shifted ? &shift : NULL);
}

static void add_noises(struct pairing *pairing, bool guid_changed)
{
	struct differ *differ = pairing->differ;
	struct change *change = pairing->change;

	if (guid_changed)
		ARRAY_PUSH(differ->results, change->details,
		           (struct detail){ FACET_ATTRIBUTE, .name = "GlobalId",
		                            .values = { { change->old_guid, change->old_guid, NULL },
		                                        { change->about.guid, change->about.guid, NULL } } });
	ARRAY_EACH (noise, pairing->noises)
		differ_add_remark(differ, change, differ_detail(differ, noise->pair),
		                  noise->likeness == LIKE_REWRITTEN   ? "the same, written differently"
		                  : noise->likeness == LIKE_CUT_ALIKE ? "the same once its openings are cut"
		                  : either(noise->pair)->kind == FACET_RELATION
		                          ? "the same, but for noise or its label"
		                          : "the same within tolerance");
}

static int rank_of(const struct detail *detail)
{
	return words_facet_rank(detail->kind) * 2 + (strcmp(detail->name, "Body") != 0);
}

static int by_kind_and_name(const void *left, const void *right)
{
	const struct detail *a = *(const struct detail *const *)left,
	                    *b = *(const struct detail *const *)right;
	int order = ORDER(rank_of(a), rank_of(b));

	if (!order)
		order = strcmp(a->name, b->name);
	return order ? order : ORDER(a, b);
}

/* Those of one facet keep their order. */
void differ_sort_details(struct differ *differ, struct change *change)
{
	size_t count = change->details.count;
	struct detail *copies = ARENA_ARRAY(differ->scratch, struct detail, count);
	const struct detail **sorted = ARENA_ARRAY(differ->scratch, const struct detail *, count);

	for (size_t i = 0; i < count; i++) {
		copies[i] = change->details.items[i];
		sorted[i] = &copies[i];
	}
	array_sort((void *)sorted, count, sizeof *sorted, by_kind_and_name);
	for (size_t i = 0; i < count; i++)
		change->details.items[i] = *sorted[i];
}

bool differ_is_settled(const struct differ *differ, const uint32_t nodes[VERSIONS])
{
	return differ->by_digests && !storage_is_told_at(differ, nodes[NEW]) &&
	       digest_equal(differ->views[OLD]->nodes.items[nodes[OLD]].summary,
	                    differ->views[NEW]->nodes.items[nodes[NEW]].summary);
}

void differ_compare(struct differ *differ, const struct match *match, struct change *change,
                    struct placing *placing)
{
	struct pairing pairing = { .differ = differ, .match = match, .change = change };
	bool guid_changed = change->kind == NODE_OBJECT && change->old_guid && change->about.guid &&
	                    strcmp(change->old_guid, change->about.guid) != 0;

	arena_clear(differ->scratch);
	if (!differ_is_settled(differ, change->nodes))
		sort_facets(&pairing);
	compare_place_and_shapes(&pairing, placing);
	ARRAY_EACH (pair, pairing.changed)
		details_of_facet(differ, change, *pair);
	storage_add_details(differ, change);
	if (change->details.count) {
		change->status = CHANGE_MODIFIED;
	} else {
		add_noises(&pairing, guid_changed);
		change->status = change->details.count ? CHANGE_EQUIVALENT : CHANGE_UNCHANGED;
	}
	differ_sort_details(differ, change);
}

void differ_add_motion(struct differ *differ, struct change *change, const struct placing *placing)
{
	if (change->status != CHANGE_MODIFIED)
		change->details.count = 0;
	change->status = CHANGE_MODIFIED;
	change->moved = !placing->motion.origin_only || placing->motion.rotated;
	change->only_moved = change->details.count == 0;
	arena_clear(differ->scratch);
	details_of_motion(differ, change, placing->key, &placing->motion);
	if (change->followers) {
		struct detail detail = { FACET_PLACEMENT, .name = "Placement" };

		detail.sentence = change->followers == 1
		                          ? "1 object moves with it"
		                          : arena_format(differ->results, "%zu objects move with it",
		                                         change->followers);
		ARRAY_PUSH(differ->results, change->details, detail);
	}
	differ_sort_details(differ, change);
}
