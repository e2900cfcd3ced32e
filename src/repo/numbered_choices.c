/*
 * Carries over the choices in a record of version 1, which has one letter for each conflict in the order of
 * the release that wrote it. Today's merge may find other conflicts, so a number alone proves nothing.
 *
 * The comments between that release's markers say what each number was about, and Git has kept the file with
 * all of them in AUTO_MERGE. A choice goes to the conflict with the same subject and facet. It is then
 * checked against the file in the work tree, which shows what the choice did. Whatever is in doubt is asked
 * again.
 */
#include "diff/diff.h"
#include "merge/output/unmark.h"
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
	/* Its object's GlobalId or else title, and its facet. Both are NULL if no comment names them. */
	const char *subject, *facet;
	/* The index of today's conflict that it is, or NONE. */
	uint32_t heir;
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

/* Of: IfcWall "North" 0Wall00000000000000001, Pset_WallCommon.FireRating */
static void parse_topic(struct numbered *out, struct arena *arena, const char *topic)
{
	const char *quote = strstr(topic, "\", "), *start = topic,
	           *end = quote ? quote + 1 : strstr(topic, ", ");

	for (const char *space = topic; (space = strchr(space, ' ')); space++) {
		if (strspn(space + 1, GUID_DIGITS) == GUID_LENGTH &&
		    strncmp(space + 1 + GUID_LENGTH, ", ", 2) == 0) {
			start = space + 1;
			end = start + GUID_LENGTH;
		}
	}
	if (!end)
		return;
	out->subject = arena_string(arena, text_between(start, end));
	out->facet = end + 2;
}

/* Returns false if a comment contradicts an earlier one. */
static bool read_comments(struct numbered *items, const struct migration *migration, struct text text)
{
	for (const char *at = text.start; (at = strstr(at, COMMENT)); at++) {
		const char *line = arena_string(migration->arena, (struct text){ at, strcspn(at, "\n") });
		const char *end = strstr(line, ": ours ");
		char *colon;
		unsigned long number = strtoul(line + strlen(COMMENT), &colon, 10);
		struct numbered read = { 0 };

		if (!end || end < colon + 2)
			continue;
		if (number < 1 || number > migration->count)
			return false;
		parse_topic(&read, migration->arena,
		            arena_string(migration->arena, text_between(colon + 2, end)));

		struct numbered *known = &items[number - 1];

		if (!read.subject)
			continue;
		if (known->subject &&
		    (strcmp(known->subject, read.subject) != 0 || strcmp(known->facet, read.facet) != 0))
			return false;
		known->subject = read.subject;
		known->facet = read.facet;
	}
	return true;
}

/* The work tree names the conflicts that are still open. AUTO_MERGE names all, unless it is another merge's.
 */
static void name_conflicts(struct migration *migration, struct repo *repo, struct text left)
{
	struct numbered *all = ARENA_ARRAY(migration->arena, struct numbered, migration->count);
	struct repo_file as_merged = repo_auto_merged(repo, migration->file->path);
	struct error ignored;
	struct text bytes;

	read_comments(migration->items, migration, left);
	memcpy(all, migration->items, migration->count * sizeof *all);
	if (as_merged.id && repo_read(&bytes, migration->arena, repo, as_merged, &ignored) == 0 &&
	    read_comments(all, migration, unpacked(migration, bytes)))
		migration->items = all;
}

static const char *subject_of(const struct merge_node *node)
{
	return node->guid ? node->guid : node->title;
}

static bool is_deletion(const struct conflict *conflict)
{
	return conflict->kind == CONFLICT_DELETED || conflict->kind == CONFLICT_BUILT_UPON;
}

static struct digest topic_key(const char *subject, const char *facet)
{
	return digest_chain(digest_of_text(text_of(subject)), digest_of_text(text_of(facet)));
}

/* A topic that several conflicts have, then or now, says nothing. */
static void find_heirs_by_topic(struct migration *migration)
{
	struct table today = { .arena = migration->arena }, earlier = { .arena = migration->arena };
	struct table repeated = { .arena = migration->arena };

	for (uint32_t i = 0; i < migration->merge->conflicts.count; i++) {
		const struct conflict *conflict = &migration->merge->conflicts.items[i];
		struct digest key = topic_key(subject_of(&conflict->about),
		                              is_deletion(conflict) ? "deletion" : conflict->facet);

		if (table_intern(&today, key, i) != i)
			table_set(&repeated, key, i);
	}
	for (uint32_t i = 0; i < migration->count; i++) {
		const struct numbered *old = &migration->items[i];

		if (old->subject && table_intern(&earlier, topic_key(old->subject, old->facet), i) != i)
			table_set(&repeated, topic_key(old->subject, old->facet), i);
	}
	ARRAY_EACH (old, *migration)
		if (old->subject && table_get(&repeated, topic_key(old->subject, old->facet)) == NONE)
			old->heir = table_get(&today, topic_key(old->subject, old->facet));
}

/* Without a name, a number counts only if both releases have as many conflicts and all named ones keep
 * theirs. */
static void find_heirs_by_number(struct migration *migration)
{
	if (migration->count != migration->merge->conflicts.count)
		return;
	for (uint32_t i = 0; i < migration->count; i++)
		if (migration->items[i].subject && migration->items[i].heir != i)
			return;
	for (uint32_t i = 0; i < migration->count; i++)
		migration->items[i].heir = i;
}

static bool concerns(const struct conflict *conflict, const char *subject)
{
	ARRAY_EACH (node, conflict->involved)
		if (strcmp(subject_of(node), subject) == 0)
			return true;
	return strcmp(subject_of(&conflict->about), subject) == 0;
}

/* Whether the conflict may now also decide what was another question, with another answer or none. */
static bool may_have_absorbed(const struct migration *migration, const struct conflict *conflict,
                              enum choice choice)
{
	if (!conflict->dependents.count)
		return false;
	ARRAY_EACH (old, *migration)
		if (old->heir == NONE && old->choice != choice &&
		    (!old->subject || concerns(conflict, old->subject)))
			return true;
	return false;
}

/* The earlier release's result against today's, both with ours for what is open. NULL if either is not to be
 * had. */
static const struct diff *compare_results(const struct migration *migration, struct text left)
{
	struct arena *arena = migration->arena;
	/* Without the user's code page, since both texts are decoded already. */
	struct model_options reading = { .runtime = ARENA_NEW(arena, struct runtime) };
	struct model *models[VERSIONS];
	struct error ignored;
	struct text today;

	if (merge_text(&today, arena, migration->merge, NULL, &ignored) < 0 ||
	    model_read(&models[OLD], arena, unmark_as_ours(arena, left), "", &reading, &ignored) < 0 ||
	    model_read(&models[NEW], arena, unmark_as_ours(arena, today), "", &reading, &ignored) < 0)
		return NULL;
	return diff_models(arena, models[OLD], models[NEW], migration->file->options->tolerance);
}

static bool bears_on(struct arena *arena, const struct change *change, const struct conflict *conflict)
{
	const struct description *about = &change->about;

	if (change->status == CHANGE_EQUIVALENT ||
	    !concerns(conflict, about->guid ? about->guid : describe_named(arena, about->class, about->name)))
		return false;
	if (change->status != CHANGE_MODIFIED || conflict->kind != CONFLICT_EDITED ||
	    conflict->dependents.count)
		return true;
	ARRAY_EACH (detail, change->details)
		if (detail->kind == conflict->facet_kind || conflict->facet_kind == FACET_SHAPE)
			return true;
	return false;
}

/* This also catches a policy that the user had overruled, where that choice found no heir. */
static void reopen_what_differs(const struct migration *migration, const struct diff *diff)
{
	ARRAY_EACH (conflict, migration->merge->conflicts) {
		bool differs = !diff;

		for (size_t i = 0; !differs && conflict->choice != CHOICE_OPEN && i < diff->changes.count;
		     i++)
			differs = bears_on(migration->arena, &diff->changes.items[i], conflict);
		if (differs) {
			conflict->choice = CHOICE_OPEN;
			conflict->policy = NULL;
		}
	}
}

size_t numbered_choices_restore(const char *letters, const struct stopped_file *file, struct repo *repo)
{
	struct arena *arena = arena_new(repo->arena);
	struct migration migration = { arena, file, file->merge, .count = strcspn(letters, "\n") };
	struct conflict *conflicts = file->merge->conflicts.items;
	struct text left = unpacked(&migration, file->old_model);
	size_t unplaced = 0;

	migration.items = ARENA_ARRAY(arena, struct numbered, migration.count + 1);
	for (size_t i = 0; i < migration.count; i++)
		migration.items[i] = (struct numbered){ choice_of_letter(letters[i]), .heir = NONE };
	name_conflicts(&migration, repo, left);
	find_heirs_by_topic(&migration);
	find_heirs_by_number(&migration);
	ARRAY_EACH (old, migration)
		if (old->heir != NONE && !may_have_absorbed(&migration, &conflicts[old->heir], old->choice))
			choice_give(&conflicts[old->heir], old->choice);
	reopen_what_differs(&migration, compare_results(&migration, left));
	ARRAY_EACH (old, migration)
		unplaced += old->choice != CHOICE_OPEN &&
		            (old->heir == NONE || conflicts[old->heir].choice != old->choice);
	arena_free(arena);
	return unplaced;
}

bool numbered_markers_differ(const struct stopped_file *file, struct arena *arena)
{
	struct migration migration = { arena_new(arena), file, file->merge,
		                       .count = file->merge->conflicts.count };
	struct numbered *items = ARENA_ARRAY(migration.arena, struct numbered, migration.count + 1);
	bool differ = !read_comments(items, &migration, unpacked(&migration, file->old_model));

	for (size_t i = 0; i < migration.count; i++) {
		const char *guid = file->merge->conflicts.items[i].about.guid;

		differ |= guid && items[i].subject && strcmp(items[i].subject, guid) != 0;
	}
	arena_free(migration.arena);
	return differ;
}
