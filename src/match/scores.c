/* Rung 5: two objects pair if they have enough in common, and clearly more than with any other. */
#include "geometry/box_index.h"
#include "match/objects.h"

/* In points. */
#define ENOUGH 6.0
#define ENOUGH_DESPITE_GUIDS 14.0
#define CLEAR_LEAD 1.0

/* A trait or a neighbour that more objects share than this suggests no candidates. */
#define MOST_SHARERS 16
#define NEAREST_CANDIDATES 4
/* Of the neighbours of a storey, say, a sample is compared, and fewer suggest candidates. */
#define NEIGHBOUR_SAMPLE 64
#define SUGGESTING_NEIGHBOURS 8

/* What a trait counts if only these two have it, if others have it too, and if they differ in it. */
static const struct {
	enum trait trait;
	double unique, common, different;
} weights[] = {
	{ TRAIT_TAG, 5, 1, -1 }, { TRAIT_NAME, 4, 1, -1 },   { TRAIT_SHAPE, 3, 2, 0 },
	{ TRAIT_DATA, 2, 1, 0 }, { TRAIT_WORDS, 1, 0.5, 0 },
};

static const enum trait suggesting_traits[] = { TRAIT_GUID,  TRAIT_TAG,  TRAIT_NAME, TRAIT_CONTENT,
	                                        TRAIT_SHAPE, TRAIT_DATA, TRAIT_WORLD };

/* The hashes of matched neighbours, sorted. */
typedef ARRAY(uint64_t) sample;

struct entrant {
	uint32_t node;
	const struct fingerprint *fingerprint;
	sample dependents, associates;
	uint32_t best;  /* an entrant of the other side */
	uint32_t tried; /* the last that it was scored against */
	double best_score, second_score;
};

struct contest {
	struct objects *objects;
	struct arena *arena;
	ARRAY(struct entrant) entrants[VERSIONS];
	bool tags_survived;
};

static void finish_sample(sample *hashes)
{
	size_t kept = 0;

	ARRAY_SORT(*hashes, array_by_uint64);
	ARRAY_EACH (hash, *hashes)
		if (kept < NEIGHBOUR_SAMPLE && (kept == 0 || *hash != hashes->items[kept - 1]))
			hashes->items[kept++] = *hash;
	hashes->count = kept;
}

static void enter(struct contest *contest, int side, uint32_t node)
{
	const struct matcher *matcher = contest->objects->matcher;
	struct entrant entrant = { node, objects_fingerprint(contest->objects, side, node), .best = NONE,
		                   .tried = NONE };
	neighbour_list neighbours = objects_neighbours(contest->arena, contest->objects, side, node);

	ARRAY_EACH (neighbour, neighbours) {
		sample *hashes = neighbour->is_dependent ? &entrant.dependents : &entrant.associates;

		if (!matcher_is_free(matcher, side, neighbour->node) &&
		    neighbour->node != entrant.fingerprint->parent &&
		    neighbour->node != entrant.fingerprint->type)
			ARRAY_PUSH(
			        contest->arena, *hashes,
			        neighbour_digest(neighbour, matcher_identity(matcher, side, neighbour->node))
			                .low);
	}
	finish_sample(&entrant.dependents);
	finish_sample(&entrant.associates);
	ARRAY_PUSH(contest->arena, contest->entrants[side], entrant);
}

static bool agree(const struct entrant *old, const struct entrant *new, enum trait trait)
{
	return old->fingerprint->traits[trait] &&
	       old->fingerprint->traits[trait] == new->fingerprint->traits[trait];
}

static bool are_unique(const struct contest *contest, const struct entrant *old, const struct entrant *new,
                       enum trait trait)
{
	return objects_is_unique(contest->objects, OLD, old->node, trait) &&
	       objects_is_unique(contest->objects, NEW, new->node, trait);
}

static double score_content(const struct contest *contest, const struct entrant *old,
                            const struct entrant *new)
{
	double score = 0;

	for (size_t i = 0; i < COUNT_OF(weights); i++) {
		enum trait trait = weights[i].trait;

		if (agree(old, new, trait))
			score += are_unique(contest, old, new, trait) ? weights[i].unique : weights[i].common;
		else if (old->fingerprint->traits[trait] && new->fingerprint->traits[trait])
			score += weights[i].different;
	}
	if (!agree(old, new, TRAIT_SHAPE) && agree(old, new, TRAIT_SIZE))
		score += 1.5;
	/* A tag that an exporter keeps is as good as a GlobalId. */
	if (contest->tags_survived && !agree(old, new, TRAIT_TAG) && are_unique(contest, old, new, TRAIT_TAG))
		score -= ENOUGH_DESPITE_GUIDS;
	if (!agree(old, new, TRAIT_CONTENT))
		return score;
	return are_unique(contest, old, new, TRAIT_CONTENT) ? greater(score, 9) : 5;
}

/* Many exporters place everything at the origin, so an origin that others share tells nothing. */
static bool is_located(const struct contest *contest, int side, const struct entrant *entrant)
{
	return entrant->fingerprint->is_meshed ||
	       (entrant->fingerprint->is_placed &&
	        objects_is_unique(contest->objects, side, entrant->node, TRAIT_WORLD));
}

/* Nearness counts 3 points at most, none at 4 m, and one less for every 2.5 times the distance. */
static double score_place(const struct contest *contest, const struct entrant *old, const struct entrant *new)
{
	double score = agree(old, new, TRAIT_WORLD) && are_unique(contest, old, new, TRAIT_WORLD) ? 3 : 0;

	if (!is_located(contest, OLD, old) || !is_located(contest, NEW, new))
		return score;

	double distance = vec_distance(box_centre(old->fingerprint->box), box_centre(new->fingerprint->box));

	return score + greater(3 - 0.75 * log2(1 + 4 * distance), -2);
}

/* Nothing until both neighbours have partners. */
static double score_neighbour(const struct matcher *matcher, uint32_t old, uint32_t new, double same,
                              double other)
{
	if (old == NONE || new == NONE ||
	    (matcher_is_free(matcher, OLD, old) && matcher_is_free(matcher, NEW, new)))
		return 0;
	return digest_equal(matcher_identity(matcher, OLD, old), matcher_identity(matcher, NEW, new)) ? same
	                                                                                              : other;
}

static double score_samples(const sample *old, const sample *new, double all)
{
	size_t shared = 0;

	if (old->count == 0 || new->count == 0)
		return 0;
	for (size_t i = 0, j = 0; i < old->count && j < new->count;) {
		int order = ORDER(old->items[i], new->items[j]);

		shared += order == 0;
		i += order <= 0;
		j += order >= 0;
	}
	return shared ? all * 2 * (double)shared / (double)(old->count + new->count) : -all / 3;
}

static double score_context(const struct contest *contest, const struct entrant *old,
                            const struct entrant *new)
{
	struct objects *objects = contest->objects;
	double host = objects_is_hosted(objects, OLD, old->node) ? 2.5 : 1;
	/* Giving all its occurrences another type does not make that the same type. */
	double dependents = objects_is(objects, OLD, old->node, IfcTypeObject) ? 3.5 : 6;

	return score_neighbour(objects->matcher, old->fingerprint->parent, new->fingerprint->parent, host,
	                       -2) +
	       score_neighbour(objects->matcher, old->fingerprint->type, new->fingerprint->type, 0.5, -1) +
	       score_samples(&old->dependents, &new->dependents, dependents) +
	       score_samples(&old->associates, &new->associates, 1.5);
}

/* Parts of one host often share their placement. One that was stretched keeps its extent along two axes. */
static double score_extents(const struct contest *contest, const struct entrant *old,
                            const struct entrant *new)
{
	const struct matcher *matcher = contest->objects->matcher;

	if (!agree(old, new, TRAIT_LOCAL) || !objects_is_hosted(contest->objects, OLD, old->node) ||
	    score_neighbour(matcher, old->fingerprint->parent, new->fingerprint->parent, 1, 0) == 0)
		return 0;

	struct box a = objects_own_box(contest->objects, OLD, old->node),
	           b = objects_own_box(contest->objects, NEW, new->node);
	struct vec low = vec_sub(a.min, b.min), high = vec_sub(a.max, b.max);
	double slack = 2 * matcher->options->tolerance;

	return 1.25 * ((fabs(low.x) + fabs(high.x) <= slack) + (fabs(low.y) + fabs(high.y) <= slack) +
	               (fabs(low.z) + fabs(high.z) <= slack));
}

static void note_score(struct entrant *entrant, uint32_t other, double score)
{
	if (entrant->best == other)
		return;
	if (score > entrant->best_score) {
		entrant->second_score = entrant->best_score;
		entrant->best_score = score;
		entrant->best = other;
	} else {
		entrant->second_score = greater(entrant->second_score, score);
	}
}

static void try_pair(struct contest *contest, uint32_t old_index, uint32_t new_index)
{
	struct entrant *old = &contest->entrants[OLD].items[old_index],
	               *new = &contest->entrants[NEW].items[new_index];

	if (new->tried == old_index)
		return;
	new->tried = old_index;

	double score = score_content(contest, old, new) + score_place(contest, old, new) +
	               score_context(contest, old, new) + score_extents(contest, old, new) +
	               (agree(old, new, TRAIT_GUID) ? ENOUGH : 0);

	note_score(old, new_index, score);
	note_score(new, old_index, score);
}

static sample keys_of(struct contest *contest, int side, const struct entrant *entrant)
{
	sample keys = { 0 };
	uint64_t parent;

	for (size_t i = 0; i < COUNT_OF(suggesting_traits); i++)
		if (entrant->fingerprint->traits[suggesting_traits[i]])
			ARRAY_PUSH(contest->arena, keys,
			           entrant->fingerprint->traits[suggesting_traits[i]] + i);
	for (size_t i = 0; i < entrant->dependents.count && i < SUGGESTING_NEIGHBOURS; i++)
		ARRAY_PUSH(contest->arena, keys, entrant->dependents.items[i]);
	if (objects_trait(&parent, contest->objects, side, entrant->node, TRAIT_PARENT))
		ARRAY_PUSH(contest->arena, keys, parent);
	return keys;
}

static void try_sharers(struct contest *contest)
{
	struct table by_key = { .arena = contest->arena };
	ARRAY(node_list) sharers = { 0 };

	for (uint32_t i = 0; i < contest->entrants[NEW].count; i++) {
		sample keys = keys_of(contest, NEW, &contest->entrants[NEW].items[i]);

		ARRAY_EACH (key, keys) {
			uint32_t index = table_intern(&by_key, table_key(*key), (uint32_t)sharers.count);

			if (index == sharers.count)
				ARRAY_PUSH(contest->arena, sharers, (node_list){ 0 });
			ARRAY_PUSH(contest->arena, sharers.items[index], i);
		}
	}
	for (uint32_t old = 0; old < contest->entrants[OLD].count; old++) {
		sample keys = keys_of(contest, OLD, &contest->entrants[OLD].items[old]);

		ARRAY_EACH (key, keys) {
			uint32_t index = table_get(&by_key, table_key(*key));

			if (index != NONE && sharers.items[index].count <= MOST_SHARERS)
				ARRAY_EACH (new, sharers.items[index])
					try_pair(contest, old, *new);
		}
	}
}

/* Tries each entrant of `side` against the nearest of the other. */
static void try_nearest(struct contest *contest, int side)
{
	size_t count = contest->entrants[!side].count;
	struct box *boxes = ARENA_ARRAY(contest->arena, struct box, count);
	uint32_t nearest[NEAREST_CANDIDATES];

	for (size_t i = 0; i < count; i++) {
		const struct entrant *other = &contest->entrants[!side].items[i];

		boxes[i] = is_located(contest, !side, other) ? other->fingerprint->box : BOX_EMPTY;
	}

	const struct box_index *index = box_index_new(contest->arena, boxes, count);

	for (uint32_t i = 0; i < contest->entrants[side].count; i++) {
		const struct entrant *entrant = &contest->entrants[side].items[i];

		if (!is_located(contest, side, entrant))
			continue;
		for (size_t found =
		             box_index_nearest(nearest, COUNT_OF(nearest), index, entrant->fingerprint->box);
		     found--;)
			try_pair(contest, side == OLD ? i : nearest[found], side == OLD ? nearest[found] : i);
	}
}

static bool waits_for_parent(const struct contest *contest, int side, const struct entrant *entrant)
{
	uint32_t parent = entrant->fingerprint->parent;

	return !contest->objects->is_lenient && parent != NONE &&
	       matcher_is_free(contest->objects->matcher, side, parent) &&
	       !objects_is_unique(contest->objects, side, entrant->node, TRAIT_CONTENT);
}

static bool has_clear_favourite(const struct contest *contest, int side, const struct entrant *entrant)
{
	return entrant->best_score - entrant->second_score >= CLEAR_LEAD &&
	       !waits_for_parent(contest, side, entrant);
}

static void pair_winners(struct contest *contest, const struct kind *kind)
{
	bool keeps_guids = objects_keep_guids(contest->objects, kind);
	node_list winners = { 0 };

	for (uint32_t i = 0; i < contest->entrants[OLD].count; i++) {
		const struct entrant *old = &contest->entrants[OLD].items[i];

		if (old->best == NONE)
			continue;

		const struct entrant *new = &contest->entrants[NEW].items[old->best];
		double needed = keeps_guids && !agree(old, new, TRAIT_GUID) ? ENOUGH_DESPITE_GUIDS : ENOUGH;

		if (old->best_score >= needed && has_clear_favourite(contest, OLD, old) &&
		    has_clear_favourite(contest, NEW, new) && i == new->best)
			ARRAY_PUSH(contest->arena, winners, i);
	}
	ARRAY_EACH (winner, winners) {
		const struct entrant *old = &contest->entrants[OLD].items[*winner];

		matcher_pair(contest->objects->matcher, old->node,
		             contest->entrants[NEW].items[old->best].node, RUNG_SIMILARITY);
	}
}

/* Whether most of the pairs so far that have tags have the same. */
static bool tags_survived(struct objects *objects)
{
	long lead = 0;

	ARRAY_EACH (node, objects->peers[OLD]) {
		uint32_t partner = objects->matcher->match->partners[OLD][*node];

		if (partner == NONE)
			continue;

		uint64_t old = objects_fingerprint(objects, OLD, *node)->traits[TRAIT_TAG];
		uint64_t new = objects_fingerprint(objects, NEW, partner)->traits[TRAIT_TAG];

		if (old && new)
			lead += old == new ? 1 : -1;
	}
	return lead >= 0;
}

bool objects_pair_most_similar(struct objects *objects)
{
	size_t before = objects->matcher->pair_count;
	bool keeps_tags = tags_survived(objects);

	objects_sort_by_kind(objects);
	ARRAY_EACH (kind, objects->kinds) {
		if (kind->free[OLD].count == 0 || kind->free[NEW].count == 0)
			continue;

		struct contest contest = { objects, arena_new(objects->matcher->arena),
			                   .tags_survived = keeps_tags };

		for (int side = OLD; side < VERSIONS; side++)
			ARRAY_EACH (node, kind->free[side])
				enter(&contest, side, *node);
		try_sharers(&contest);
		try_nearest(&contest, OLD);
		try_nearest(&contest, NEW);
		pair_winners(&contest, kind);
		arena_free(contest.arena);
	}
	return objects->matcher->pair_count > before;
}
