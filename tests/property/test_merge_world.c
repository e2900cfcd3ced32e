/*
 * Both sides move, turn, stretch and re-origin walls, and add and move windows. Every body of the merge must
 * then be where the edits, made in turn, put it. GIT_IFC_SEEDS=FIRST-LAST runs other seeds than the usual.
 */
#include "compare/values.h"
#include "geometry/geometry.h"
#include "merge/merge.h"
#include "support/estate.h"

#include <stdio.h>
#include <stdlib.h>

#define USUAL_SEEDS 300
#define MOST_EDITS 4
#define AMOUNTS 170
/* In metres. Each side may move by less than the tolerance by chance, which the merge takes for no move. */
#define SLACK (2 * DEFAULT_TOLERANCE)
/* The base has some of the first windows, and each side has its own for adding. */
#define BASE_WINDOWS (ESTATE_WINDOWS - 2 * MOST_EDITS)

/* What an edit changes. Two edits of one aspect of one thing are a conflict. */
enum aspect {
	MOTION = 1,
	OUTLINE = 2,
	HEIGHT = 4,
	STOREY_MOTION = 8,
	WINDOW_MOTION = 16,
	ORIGIN = 32,
	STOREY_ORIGIN = 64,
	CONTAINER = 128
};

static const unsigned aspects[ESTATE_EDIT_KINDS] = {
	[MOVE_WALL] = MOTION,
	[MOVE_WALL_IN_COORDINATES] = MOTION,
	[TURN_WALL] = MOTION,
	[STRETCH_START] = OUTLINE,
	[STRETCH_START_IN_COORDINATES] = OUTLINE,
	[STRETCH_END] = OUTLINE,
	[RAISE_WALL] = HEIGHT,
	[REORIGIN_WALL] = ORIGIN,
	[REFILE_WALL] = CONTAINER,
	[MOVE_WINDOW] = WINDOW_MOTION,
	[MOVE_STOREY] = STOREY_MOTION,
	[REORIGIN_STOREY] = STOREY_ORIGIN,
};

struct edits {
	struct estate_edit items[MOST_EDITS];
	size_t count;
};

struct trial {
	struct arena *arena;
	unsigned long seed;
	struct edits edits[SIDES];
	struct estate estates[SIDES];
	struct text texts[SIDES];
	struct merge *merge;
};

/* The boxes of a merged model's bodies. */
struct found {
	struct box walls[ESTATE_WALLS], windows[ESTATE_WINDOWS], openings[ESTATE_WINDOWS];
};

/* The seeded numbers of one trial, and which whole centimetres the edits have used. */
struct dice {
	uint64_t seed;
	bool used[AMOUNTS];
};

/* From 0.3 to 2 either way. No two are alike, so that two edits do not make up for each other by chance. */
static double random_amount(struct dice *dice)
{
	uint32_t slot;

	do
		slot = random_below(&dice->seed, AMOUNTS);
	while (dice->used[slot]);
	dice->used[slot] = true;
	double size = 0.3 + 0.01 * slot + 0.006 * random_below(&dice->seed, 1000) / 1000;

	return random_below(&dice->seed, 2) ? size : -size;
}

static struct estate random_estate(struct dice *dice)
{
	struct estate estate = { .storeys = { { 0, 0, 0 }, { 0, 0, 3 } } };

	estate.in_millimetres = random_below(&dice->seed, 2);
	estate.draws_rectangles = random_below(&dice->seed, 2);
	estate.places_windows_on_storey = random_below(&dice->seed, 4) == 0;
	for (int i = 0; i < ESTATE_WALLS; i++) {
		double angle = random_below(&dice->seed, 2) ? random_amount(dice) : 0;
		int storey = (int)random_below(&dice->seed, ESTATE_STOREYS);

		estate.walls[i] = (struct estate_wall){
			storey, transform_along(VEC(0, 20 * i, 3 * storey), VEC(cos(angle), sin(angle), 0)),
			0,      12,
			3,      TRANSFORM_IDENTITY
		};
	}
	for (int i = 0; i < BASE_WINDOWS; i++)
		estate.windows[i] =
		        (struct estate_window){ true, (int)random_below(&dice->seed, ESTATE_WALLS),
			                        VEC(3 + 1.5 * i, 0, 1) };
	return estate;
}

static struct estate_edit random_edit(struct dice *dice, const struct estate *base, int new_window)
{
	struct estate_edit edit = { .kind = random_below(&dice->seed, ESTATE_EDIT_KINDS) };

	/* The first wall gets most of the edits, so that they meet. */
	edit.wall = random_below(&dice->seed, 3) ? 0 : (int)random_below(&dice->seed, ESTATE_WALLS);
	edit.window = edit.kind == ADD_WINDOW ? new_window : (int)random_below(&dice->seed, BASE_WINDOWS);
	edit.storey = edit.kind == REFILE_WALL ? !base->walls[edit.wall].storey
	                                       : (int)random_below(&dice->seed, ESTATE_STOREYS);
	edit.amount.x = random_amount(dice);
	edit.amount.y = random_below(&dice->seed, 2) ? random_amount(dice) : 0;
	edit.amount.z = random_below(&dice->seed, 4) ? 0 : random_amount(dice);
	return edit;
}

static bool touch_one_thing(const struct estate_edit *a, const struct estate_edit *b)
{
	if (aspects[a->kind] & WINDOW_MOTION)
		return a->window == b->window;
	return aspects[a->kind] & (STOREY_MOTION | STOREY_ORIGIN) ? a->storey == b->storey
	                                                          : a->wall == b->wall;
}

/* Whether the edits change one of these aspects of the thing that `edit` is about. */
static bool also_edits(const struct edits *edits, const struct estate_edit *edit, unsigned wanted)
{
	ARRAY_EACH (other, *edits)
		if (other != edit && aspects[other->kind] & wanted && touch_one_thing(edit, other))
			return true;
	return false;
}

static unsigned count_edits(const struct edits *edits, int wall, unsigned wanted)
{
	unsigned count = 0;

	ARRAY_EACH (edit, *edits)
		count += edit->wall == wall && aspects[edit->kind] & wanted;
	return count;
}

/* The windows that stay where they were in the wall, and so show what the wall did. */
static int count_witnesses(const struct estate *base, const struct edits *edits, int wall)
{
	int count = 0;

	for (int i = 0; i < BASE_WINDOWS; i++)
		count += base->windows[i].wall == wall &&
		         !also_edits(edits, &(struct estate_edit){ MOVE_WINDOW, .window = i }, WINDOW_MOTION);
	return count;
}

static bool gets_two_new_ends(const struct edits *edits, int wall)
{
	unsigned ends = 0;

	ARRAY_EACH (edit, *edits)
		ends += edit->wall == wall && edit->kind == STRETCH_END;
	return ends > 0 && ends < count_edits(edits, wall, OUTLINE);
}

static bool has_untouched_wall(const struct estate *base, const struct edits *edits, int storey)
{
	for (int i = 0; i < ESTATE_WALLS; i++)
		if (base->walls[i].storey == storey &&
		    !count_edits(edits, i, MOTION | OUTLINE | HEIGHT | CONTAINER))
			return true;
	return false;
}

/*
 * Whether other edits give the very same file, so that nobody could tell. A new origin for an empty storey is
 * a move of it. A wall that left a storey after that moved has moved itself. A bare wall that slides and
 * grows within its frame has been stretched at both ends. If a wall slides and gets two new ends, its only
 * window may as well have slid by itself.
 */
static bool is_disguised(const struct estate *base, const struct edits *edits)
{
	ARRAY_EACH (edit, *edits) {
		if (edit->kind == REORIGIN_STOREY && (!has_untouched_wall(base, edits, edit->storey) ||
		                                      also_edits(edits, edit, STOREY_MOTION)))
			return true;
		ARRAY_EACH (other, *edits)
			if (edit->kind == REFILE_WALL && other->kind == MOVE_STOREY)
				return true;
		if (edit->kind == MOVE_WALL_IN_COORDINATES &&
		    count_edits(edits, edit->wall, OUTLINE | HEIGHT) &&
		    !count_witnesses(base, edits, edit->wall))
			return true;
		if ((edit->kind == MOVE_WALL || edit->kind == MOVE_WALL_IN_COORDINATES) &&
		    gets_two_new_ends(edits, edit->wall) && count_witnesses(base, edits, edit->wall) == 1)
			return true;
	}
	return false;
}

static struct edits random_edits(struct dice *dice, const struct estate *base, enum side side)
{
	int first_window = BASE_WINDOWS + (side == OURS ? 0 : MOST_EDITS);
	struct edits edits;
	const struct dice before = *dice;

	do {
		memcpy(dice->used, before.used, sizeof before.used);
		edits.count = 1 + random_below(&dice->seed, MOST_EDITS);
		for (size_t i = 0; i < edits.count; i++)
			edits.items[i] = random_edit(dice, base, first_window + (int)i);
	} while (is_disguised(base, &edits));
	return edits;
}

static _Noreturn void fail_trial(const struct trial *trial, const char *what)
{
	const char *folder = getenv("GIT_IFC_KEEP");

	for (enum side side = BASE; folder && side < SIDES; side++)
		write_bytes(formatted("%s/%s.ifc", folder, side_name(side)), trial->texts[side]);
	for (enum side side = OURS; side < SIDES; side++)
		ARRAY_EACH (edit, trial->edits[side])
			print_message("%s: kind %d, wall %d, window %d, storey %d, by (%.3f, %.3f, %.3f)\n",
			              side_name(side), edit->kind, edit->wall, edit->window, edit->storey,
			              edit->amount.x, edit->amount.y, edit->amount.z);
	fail_because("seed %lu: %s; GIT_IFC_KEEP=FOLDER keeps the three models", trial->seed, what);
}

static const struct model *read_model(const struct trial *trial, struct text text)
{
	static const struct runtime runtime = { .threads = 1 };
	struct model *model;
	struct error error;

	if (model_read(&model, trial->arena, text, "estate.ifc",
	               &(struct model_options){ .runtime = &runtime }, &error) < 0)
		fail_trial(trial, error.message);
	return model;
}

static struct found settle(const struct trial *trial, enum choice choice, struct dice *dice)
{
	struct found found;
	struct text text;
	struct error error;

	ARRAY_EACH (conflict, trial->merge->conflicts)
		conflict->choice =
		        choice != CHOICE_OPEN ? choice : CHOICE_OURS + random_below(&dice->seed, 2);
	if (merge_text(&text, trial->arena, trial->merge, NULL, &error) < 0)
		fail_trial(trial, error.message);
	const struct model *model = read_model(trial, text);
	struct geometry *geometry = geometry_new(trial->arena, model);

	memset(&found, 0, sizeof found);
	for (step_id id = 0; id < model->file->count; id++) {
		if (!model_is(model, id, IfcElement))
			continue;
		struct box *boxes = model_is(model, id, IfcWall)     ? found.walls
		                    : model_is(model, id, IfcWindow) ? found.windows
		                                                     : found.openings;

		boxes[strtol(strchr(model_string(trial->arena, model, id, Attr_Name), ' '), NULL, 10)] =
		        geometry_body(trial->arena, geometry, id, GEOMETRY_UNCUT)->box;
	}
	return found;
}

static bool is_near(struct box a, struct box b)
{
	return box_difference(a, b) <= SLACK;
}

static bool has_window_at(const struct found *found, int window, struct box box)
{
	return is_near(found->windows[window], box) && is_near(found->openings[window], box);
}

static void assert_agreed_places_kept(const struct trial *trial, const struct found *found)
{
	const struct estate *ours = &trial->estates[OURS], *theirs = &trial->estates[THEIRS];

	for (int i = 0; i < ESTATE_WALLS; i++)
		if (is_near(estate_wall_box(ours, i), estate_wall_box(theirs, i)) &&
		    !is_near(found->walls[i], estate_wall_box(ours, i)))
			fail_trial(trial, formatted("wall %d left the place that both sides have it at", i));
	for (int i = 0; i < BASE_WINDOWS; i++)
		if (is_near(estate_window_box(ours, i), estate_window_box(theirs, i)) &&
		    !has_window_at(found, i, estate_window_box(ours, i)))
			fail_trial(trial,
			           formatted("window %d left the place that both sides have it at", i));
}

/* The edits of `first` and then the other's. The loser's go where the winner contests them, or if `dropped`.
 */
static struct estate in_turn(const struct trial *trial, enum side first, enum side winner, unsigned dropped)
{
	struct estate estate = trial->estates[BASE];

	for (int turn = 0; turn < 2; turn++) {
		enum side side = (turn == 0) == (first == OURS) ? OURS : THEIRS;

		ARRAY_EACH (edit, trial->edits[side]) {
			unsigned aspect = aspects[edit->kind];

			if (side == winner || !(aspect & dropped ||
			                        also_edits(&trial->edits[winner], edit, aspect & ~CONTAINER)))
				estate_edit(&estate, edit);
		}
	}
	return estate;
}

/* Whether the side gave the wall a new shape and did more to it, so that its body alone may not tell what. */
static bool is_ambiguous(const struct edits *edits, int wall)
{
	return count_edits(edits, wall, OUTLINE | HEIGHT) &&
	       count_edits(edits, wall, MOTION | OUTLINE | HEIGHT) > 1;
}

/* Whether the merge may have had to ask where the window goes, as one side put it on the other's ambiguous
 * wall. */
static bool may_be_in_doubt(const struct trial *trial, int window)
{
	for (enum side side = OURS; side < SIDES && trial->merge->conflicts.count; side++)
		ARRAY_EACH (edit, trial->edits[side])
			if ((edit->kind == ADD_WINDOW || edit->kind == MOVE_WINDOW) &&
			    edit->window == window &&
			    is_ambiguous(&trial->edits[side == OURS ? THEIRS : OURS],
			                 trial->estates[side].windows[window].wall))
				return true;
	return false;
}

static bool explains(const struct trial *trial, const struct estate *estate, const struct found *found,
                     int wall)
{
	for (int i = 0; i < ESTATE_WINDOWS; i++)
		if (estate->windows[i].exists && estate->windows[i].wall == wall &&
		    !has_window_at(found, i, estate_window_box(estate, i)) && !may_be_in_doubt(trial, i))
			return false;
	return is_near(found->walls[wall], estate_wall_box(estate, wall));
}

static bool is_disputed(const struct trial *trial, const char *name)
{
	ARRAY_EACH (conflict, trial->merge->conflicts)
		if (strstr(conflict->about.name, name))
			return true;
	return false;
}

/*
 * A file shows neither whether a bare wall with two new ends has moved, nor whether a wall came into a storey
 * before or after that moved. So a conflict over those has no one right outcome for each choice.
 */
static bool has_one_right_outcome(const struct trial *trial, int wall)
{
	for (enum side side = OURS; side < SIDES && trial->merge->conflicts.count; side++) {
		const struct edits *edits = &trial->edits[side];

		if ((is_ambiguous(edits, wall) && !count_witnesses(&trial->estates[BASE], edits, wall)) ||
		    (count_edits(edits, wall, CONTAINER) && is_disputed(trial, "Storey")))
			return false;
	}
	return true;
}

/* A conflict may take other aspects of its object along. */
static bool follows_from_edits(const struct trial *trial, const struct found *found, enum side winner,
                               int wall)
{
	unsigned may_drop = (is_disputed(trial, arena_format(trial->arena, "Wall %d", wall))
	                             ? MOTION | OUTLINE | HEIGHT | CONTAINER
	                             : 0) |
	                    (is_disputed(trial, "Storey") ? STOREY_MOTION : 0);

	for (unsigned dropped = 0; dropped <= may_drop; dropped++) {
		for (enum side first = OURS; first < SIDES && (dropped & may_drop) == dropped; first++) {
			struct estate estate = in_turn(trial, first, winner, dropped);

			if (explains(trial, &estate, found, wall))
				return true;
		}
	}
	return false;
}

static bool must_be_clean(const struct trial *trial)
{
	const unsigned shape = OUTLINE | HEIGHT, storey = STOREY_MOTION | STOREY_ORIGIN;

	for (int wall = 0; wall < ESTATE_WALLS; wall++)
		if (is_ambiguous(&trial->edits[OURS], wall) || is_ambiguous(&trial->edits[THEIRS], wall))
			return false;
	ARRAY_EACH (edit, trial->edits[OURS]) {
		unsigned aspect = aspects[edit->kind] & ~(ORIGIN | CONTAINER);

		/* A new origin changes the points of the outline too. */
		if (aspect & shape && count_edits(&trial->edits[OURS], edit->wall, ORIGIN) +
		                              count_edits(&trial->edits[THEIRS], edit->wall, ORIGIN))
			aspect = shape;
		if (also_edits(&trial->edits[THEIRS], edit, aspect & storey ? storey : aspect))
			return false;
	}
	return true;
}

static void run_trial(struct trial *trial)
{
	struct dice dice = { .seed = trial->seed };
	const struct model *models[SIDES];
	struct error error;

	trial->estates[BASE] = random_estate(&dice);
	for (enum side side = BASE; side < SIDES; side++) {
		trial->estates[side] = trial->estates[BASE];
		if (side != BASE)
			trial->edits[side] = random_edits(&dice, &trial->estates[BASE], side);
		ARRAY_EACH (edit, trial->edits[side])
			estate_edit(&trial->estates[side], edit);
		trial->texts[side] = estate_text(trial->arena, &trial->estates[side]);
		models[side] = read_model(trial, trial->texts[side]);
	}
	if (merge_plan(&trial->merge, trial->arena, models,
	               &(struct merge_options){ .tolerance = DEFAULT_TOLERANCE }, &error) < 0)
		fail_trial(trial, error.message);
	if (trial->merge->conflicts.count && must_be_clean(trial))
		fail_trial(trial, formatted("the edits do not meet, yet %s is in conflict",
		                            trial->merge->conflicts.items->about.title));
	struct found found = settle(trial, CHOICE_OPEN, &dice);

	assert_agreed_places_kept(trial, &found);
	for (enum side winner = OURS; winner < SIDES; winner++) {
		if (trial->merge->conflicts.count)
			found = settle(trial, winner == OURS ? CHOICE_OURS : CHOICE_THEIRS, &dice);
		assert_agreed_places_kept(trial, &found);
		for (int wall = 0; wall < ESTATE_WALLS; wall++)
			if (has_one_right_outcome(trial, wall) &&
			    !follows_from_edits(trial, &found, winner, wall))
				fail_trial(trial,
				           formatted("with %zu conflicts settled as %s, wall %d or a window "
				                     "in it is out of place",
				                     trial->merge->conflicts.count, side_name(winner), wall));
	}
}

/* Returns whether the merge was clean. */
static bool try_seed(unsigned long seed)
{
	struct trial trial = { arena_new(test_arena()), .seed = seed };

	run_trial(&trial);
	bool is_clean = trial.merge->conflicts.count == 0;

	arena_free(trial.arena);
	return is_clean;
}

TEST(everything_is_where_the_edits_in_turn_put_it)
{
	const char *range = getenv("GIT_IFC_SEEDS");
	char *rest = NULL;
	unsigned long first = range ? strtoul(range, &rest, 10) : 1;
	unsigned long last = !range ? USUAL_SEEDS : *rest ? strtoul(rest + 1, NULL, 10) : first, clean = 0;

	for (unsigned long seed = first; seed <= last; seed++)
		clean += try_seed(seed);
	print_message("%lu of %lu merges were clean\n", clean, last - first + 1);
}

TEST(most_windows_outvote_one_that_slid)
{
	try_seed(16527);
}

TEST(windows_are_heard_where_a_wall_seems_to_grow_about_its_middle)
{
	try_seed(65609);
}

TEST(a_window_that_may_have_slid_on_both_sides_is_a_conflict)
{
	assert_false(try_seed(22578));
	assert_false(try_seed(36258));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(everything_is_where_the_edits_in_turn_put_it),
		cmocka_unit_test(most_windows_outvote_one_that_slid),
		cmocka_unit_test(windows_are_heard_where_a_wall_seems_to_grow_about_its_middle),
		cmocka_unit_test(a_window_that_may_have_slid_on_both_sides_is_a_conflict),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
