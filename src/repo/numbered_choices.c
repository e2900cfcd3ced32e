/*
 * Carries over the choices in a record of version 1, which has one letter for each conflict in the order of
 * the release that wrote it. Today's merge finds other conflicts and calls them otherwise, so neither a
 * number nor a name proves anything. The files do: Git has kept the one with all markers in AUTO_MERGE, which
 * shows what was asked, and the one in the work tree shows the answers. Whatever is in doubt is asked again.
 */
#include "merge/output/unmark.h"
#include "repo/agreement.h"
#include "repo/choices.h"
#include "repo/reader.h"
#include "step/encoding.h"

#include <stdlib.h>

#define COMMENT "/* conflict "
#define GUID_DIGITS "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"

enum { GUID_LENGTH = 22 };

/* One conflict of the earlier release. */
struct numbered {
	enum choice choice;
	/* This is the GlobalId of its object, or NULL if no comment between markers gives one. */
	const char *guid;
};

struct migration {
	struct arena *arena;
	const struct stopped_file *file;
	struct merge *merge;
	struct numbered *items;
	size_t count;
};

/* In UTF-8 and with a NUL at its end. It is empty if the bytes cannot be unpacked. */
static struct text unpacked(const struct migration *migration, struct text stored)
{
	struct step_options options = { .runtime = migration->merge->views[OURS]->model->runtime };
	struct step_file file = { .path = migration->file->shown, .stored = stored };
	struct error ignored;

	if (!stored.length || encoding_unpack(&file, migration->arena, &options, &ignored) < 0)
		return text_of("");
	return text_of(arena_string(migration->arena, file.text));
}

/* Of: 2: IfcWall "North" 0Wall00000000000000001, Pset_WallCommon.FireRating: ours "60"; theirs "90" */
static const char *guid_in(struct arena *arena, const char *comment)
{
	const char *end = strstr(comment, ": ours ");

	for (const char *space = comment; end && (space = strchr(space, ' ')) && space < end; space++)
		if (strspn(space + 1, GUID_DIGITS) == GUID_LENGTH &&
		    strncmp(space + 1 + GUID_LENGTH, ", ", 2) == 0)
			return arena_string(arena, (struct text){ space + 1, GUID_LENGTH });
	return NULL;
}

/* Returns false if a comment has a number beyond the last, or gives a number to a second object. */
static bool read_comments(const struct migration *migration, struct text text)
{
	for (const char *at = text.start; (at = strstr(at, COMMENT));) {
		at += strlen(COMMENT);

		const char *guid =
		        guid_in(migration->arena,
		                arena_string(migration->arena, (struct text){ at, strcspn(at, "\n") }));
		unsigned long number = strtoul(at, NULL, 10);

		if (!number)
			continue;
		if (number > migration->count)
			return false;

		struct numbered *old = &migration->items[number - 1];

		if (guid && old->guid && strcmp(guid, old->guid) != 0)
			return false;
		if (guid)
			old->guid = guid;
	}
	return true;
}

/* Empty if Git has not kept it, or what it has kept is from another merge. */
static struct text read_as_merged(const struct migration *migration, struct repo *repo)
{
	struct repo_file blob = repo_auto_merged(repo, migration->file->path);
	struct error ignored;
	struct text text;

	if (!blob.id || repo_read(&text, migration->arena, repo, blob, &ignored) < 0)
		return text_of("");
	text = unpacked(migration, text);
	return read_comments(migration, text) ? text : text_of("");
}

static enum choice side_shown(const struct conflict *conflict, bool as_ours, bool as_theirs)
{
	/* What one side deleted is there or not. If it is, it may have edits that the other side lacks. */
	if (conflict->about.nodes[OURS] == NONE)
		return as_ours ? CHOICE_OURS : CHOICE_THEIRS;
	if (conflict->about.nodes[THEIRS] == NONE)
		return as_theirs ? CHOICE_THEIRS : CHOICE_OURS;
	if (as_ours != as_theirs)
		return as_ours ? CHOICE_OURS : CHOICE_THEIRS;
	return as_ours ? CHOICE_OPEN : CHOICE_BOTH;
}

/* By conflict: whose value a text without markers has. That is both if it has neither's, and open if there is
 * no telling. */
static enum choice *sides_shown(const struct migration *migration, struct text text)
{
	const struct merge *merge = migration->merge;
	enum choice *shown = ARENA_ARRAY(migration->arena, enum choice, merge->conflicts.count + 1);
	struct arena *scratch = arena_new(migration->arena);
	/* Without the user's code page, since the text is decoded already. */
	struct model_options reading = { .runtime = ARENA_NEW(scratch, struct runtime) };
	bool *agrees[SIDES];
	struct error ignored;
	struct model *model;

	if (model_read(&model, scratch, text, "", &reading, &ignored) == 0) {
		for (enum side side = OURS; side < SIDES; side++) {
			agrees[side] = ARENA_ARRAY(scratch, bool, merge->conflicts.count + 1);
			agreement_find(agrees[side], scratch, merge, side, model,
			               migration->file->options->tolerance);
		}
		for (size_t i = 0; i < merge->conflicts.count; i++)
			shown[i] = side_shown(&merge->conflicts.items[i], agrees[OURS][i], agrees[THEIRS][i]);
	}
	arena_free(scratch);
	return shown;
}

/* By conflict: the side that a text has outside its markers, or open if the halves differ in it. */
static enum choice *choices_shown(const struct migration *migration, struct text text)
{
	enum choice *shown = sides_shown(migration, unmark_as_ours(migration->arena, text));
	const enum choice *other = sides_shown(migration, unmark_as_theirs(migration->arena, text));

	for (size_t i = 0; i < migration->merge->conflicts.count; i++)
		if (shown[i] != other[i])
			shown[i] = CHOICE_OPEN;
	return shown;
}

/* Whether each number that a comment gives to an object is that object's today too. */
static bool keeps_numbers(const struct migration *migration)
{
	if (migration->count != migration->merge->conflicts.count)
		return false;
	for (size_t i = 0; i < migration->count; i++) {
		const char *then = migration->items[i].guid,
		           *now = migration->merge->conflicts.items[i].about.guid;

		if (then && now && strcmp(then, now) != 0)
			return false;
	}
	return true;
}

/*
 * What the work tree shows of a conflict is an answer only if there was a question: it stood between markers,
 * or a policy has been overruled. Without the file as merged, the numbers are all there is to go by.
 */
static enum choice *find_answers(const struct migration *migration, struct text left, struct text as_merged)
{
	const struct merge *merge = migration->merge;
	enum choice *answers = choices_shown(migration, left);
	const enum choice *unasked = choices_shown(migration, as_merged);
	bool has_numbers = keeps_numbers(migration);

	for (size_t i = 0; i < merge->conflicts.count; i++) {
		bool was_asked = as_merged.length ? unasked[i] == CHOICE_OPEN
		                                  : has_numbers && migration->items[i].choice == answers[i];

		if (!was_asked && !merge->conflicts.items[i].policy)
			answers[i] = CHOICE_OPEN;
	}
	return answers;
}

static bool concerns(const struct conflict *conflict, const char *guid)
{
	ARRAY_EACH (node, conflict->involved)
		if (node->guid && strcmp(node->guid, guid) == 0)
			return true;
	return conflict->about.guid && strcmp(conflict->about.guid, guid) == 0;
}

static bool may_be_for(const struct numbered *old, const struct conflict *conflict)
{
	return !old->guid || concerns(conflict, old->guid);
}

/* Whether one of today's conflicts has this choice, as `answers` gives them. */
static bool has_heir(const struct migration *migration, const struct numbered *old,
                     const enum choice *answers)
{
	ARRAY_EACH (conflict, migration->merge->conflicts)
		if (*answers++ == old->choice && may_be_for(old, conflict))
			return true;
	return false;
}

/* The record must have the answer, and the conflict must not now also decide what got another. */
static bool is_borne_out(const struct migration *migration, size_t index, const enum choice *answers)
{
	const struct conflict *conflict = &migration->merge->conflicts.items[index];
	bool is_recorded = false;

	ARRAY_EACH (old, *migration) {
		if (old->choice == CHOICE_OPEN || !may_be_for(old, conflict))
			continue;
		if (old->choice == answers[index])
			is_recorded = true;
		else if (old->guid && conflict->dependents.count && !has_heir(migration, old, answers))
			return false;
	}
	return is_recorded;
}

static struct migration migration_new(struct arena *arena, const struct stopped_file *file, size_t count)
{
	struct migration migration = { arena_new(arena), file, file->merge, .count = count };

	migration.items = ARENA_ARRAY(migration.arena, struct numbered, count + 1);
	return migration;
}

size_t numbered_choices_restore(const char *letters, const struct stopped_file *file, struct repo *repo)
{
	struct migration migration = migration_new(repo->arena, file, strcspn(letters, "\n"));
	struct text left = unpacked(&migration, file->old_model);
	size_t count = file->merge->conflicts.count, unplaced = 0;

	for (size_t i = 0; i < migration.count; i++)
		migration.items[i].choice = choice_of_letter(letters[i]);
	read_comments(&migration, left);

	const enum choice *answers = find_answers(&migration, left, read_as_merged(&migration, repo));
	enum choice *given = ARENA_ARRAY(migration.arena, enum choice, count + 1);

	for (size_t i = 0; i < count; i++) {
		if (is_borne_out(&migration, i, answers))
			choice_give(&file->merge->conflicts.items[i], answers[i]);
		given[i] = file->merge->conflicts.items[i].choice;
	}
	ARRAY_EACH (old, migration)
		unplaced += old->choice != CHOICE_OPEN && !has_heir(&migration, old, given);
	arena_free(migration.arena);
	return unplaced;
}

bool numbered_markers_differ(const struct stopped_file *file, struct arena *arena)
{
	struct migration migration = migration_new(arena, file, file->merge->conflicts.count);
	bool differ = !read_comments(&migration, unpacked(&migration, file->old_model)) ||
	              !keeps_numbers(&migration);

	arena_free(migration.arena);
	return differ;
}
