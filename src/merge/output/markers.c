/*
 * Markers enclose the instances on which the two results differ. The values that only one result needs, such
 * as the points of a shape, stay outside the markers where they do the other no harm. A conflict over a shape
 * is then one choice between two lines, and not one for each point.
 */
#include "merge/output/markers.h"

#include "merge/output/print.h"
#include "merge/plan/plan.h"

#define MOST_CAUSES 6

struct marking {
	struct arena *arena;
	const struct merge *merge;
	const struct draft *const *drafts;
	const struct merge_markers *markers;
	const char *newline;
	struct table enclosed; /* of the instances that only one result has: those that need markers */
	bool *named;           /* by conflict: whether a comment has named it */
};

static bool is_one_sided(const struct marking *marking, step_id id)
{
	return draft_is_live(marking->drafts[OURS], id) != draft_is_live(marking->drafts[THEIRS], id);
}

struct user {
	step_id id;
	uint32_t next;
};

struct users {
	struct table first;
	ARRAY(struct user) list;
};

/* Whether having it would change the other result. Notes the one-sided instances that it refers to. */
static bool harms_other(struct marking *marking, struct users *users, link_list *links, step_id id)
{
	const struct draft *draft = marking->drafts[draft_is_live(marking->drafts[OURS], id) ? OURS : THEIRS];
	bool harms = draft_is_rooted(draft, id) || draft_has(marking->drafts[OURS], id, DRAFT_DECIDED) ||
	             draft_has(marking->drafts[THEIRS], id, DRAFT_DECIDED);

	draft_links(links, draft, id);
	ARRAY_EACH (link, *links) {
		step_id target = *link->target;

		if (target == NONE)
			continue;
		if (!is_one_sided(marking, target)) {
			harms |= link->position == draft_subject_position(draft, id) ||
			         draft_is_bounded(draft, id, link);
			continue;
		}
		struct user user = { id, table_get(&users->first, table_key(target)) };

		table_set(&users->first, table_key(target), (uint32_t)users->list.count);
		ARRAY_PUSH(marking->arena, users->list, user);
	}
	return harms;
}

static void enclose(struct marking *marking, id_list *queue, step_id id)
{
	if (table_get(&marking->enclosed, table_key(id)) != NONE)
		return;
	table_set(&marking->enclosed, table_key(id), 1);
	ARRAY_PUSH(marking->arena, *queue, id);
}

/* What refers to an enclosed instance is enclosed too, or it would dangle in the other result. */
static void find_enclosed(struct marking *marking, id_list ids)
{
	struct users users = { .first = { .arena = marking->arena } };
	link_list links = { 0 };
	id_list queue = { 0 };

	ARRAY_EACH (id, ids)
		if (is_one_sided(marking, *id) && harms_other(marking, &users, &links, *id))
			enclose(marking, &queue, *id);
	while (queue.count) {
		uint32_t user = table_get(&users.first, table_key(queue.items[--queue.count]));

		for (; user != NONE; user = users.list.items[user].next)
			enclose(marking, &queue, users.list.items[user].id);
	}
}

/* Model text can neither end the comment nor start a line of its own. */
static void add_inert(struct buffer *out, const char *text)
{
	for (const char *c = text; *c; c++) {
		buffer_add_char(out, (unsigned char)*c < ' ' || *c == 0x7F ? ' ' : *c);
		if ((c[0] == '*' && c[1] == '/') || (c[0] == '/' && c[1] == '*'))
			buffer_add_char(out, ' ');
	}
}

static void add_comment(struct marking *marking, struct buffer *out, uint32_t index)
{
	const struct conflict *conflict = &marking->merge->conflicts.items[index];
	const struct merge_node *about = &conflict->about;
	struct buffer text = { .arena = marking->arena };

	buffer_format(&text, "conflict %u: %s", index + 1, about->title);
	if (about->guid)
		buffer_format(&text, " %s", about->guid);
	buffer_format(&text, ", %s: ours %s; theirs %s", conflict->facet, conflict->values[OURS],
	              conflict->values[THEIRS]);
	buffer_add_string(out, "/* ");
	add_inert(out, buffer_string(&text));
	buffer_format(out, " */%s", marking->newline);
	marking->named[index] = true;
}

static void add_comments(struct marking *marking, struct buffer *out, step_id id)
{
	uint32_t named[MOST_CAUSES];
	size_t count = 0;

	for (enum side side = OURS; side < SIDES; side++) {
		const struct draft *draft = marking->drafts[side];
		uint32_t cause = table_get(&draft->first_cause, table_key(id));

		for (; cause != NONE && count < MOST_CAUSES; cause = draft->causes.items[cause].next) {
			uint32_t conflict = draft->causes.items[cause].conflict;
			bool skip = marking->merge->conflicts.items[conflict].choice != CHOICE_OPEN;

			for (size_t i = 0; i < count; i++)
				skip |= named[i] == conflict;
			if (!skip)
				add_comment(marking, out, named[count++] = conflict);
		}
	}
	if (count == 0)
		buffer_format(out, "/* follows from the other conflicts */%s", marking->newline);
}

static void add_marker(const struct marking *marking, struct buffer *out, char sign, const char *label)
{
	for (unsigned i = 0; i < marking->markers->size; i++)
		buffer_add_char(out, sign);
	if (label) {
		buffer_add_char(out, ' ');
		add_inert(out, label);
	}
	buffer_add_string(out, marking->newline);
}

static void add_version(const struct marking *marking, struct buffer *out, struct text version)
{
	buffer_add(out, version);
	if (version.length)
		buffer_add_string(out, marking->newline);
}

static struct step_edit edit_for(struct marking *marking, step_id id)
{
	struct text ours = print_instance(marking->arena, marking->drafts[OURS], id);
	struct text theirs = print_instance(marking->arena, marking->drafts[THEIRS], id);
	struct buffer out = { .arena = marking->arena };

	if (text_equal(ours, theirs) ||
	    (is_one_sided(marking, id) && table_get(&marking->enclosed, table_key(id)) == NONE))
		return (struct step_edit){ id, ours.length ? ours : theirs, false };
	add_marker(marking, &out, '<', marking->markers->ours);
	add_comments(marking, &out, id);
	add_version(marking, &out, ours);
	add_marker(marking, &out, '=', NULL);
	add_version(marking, &out, theirs);
	add_marker(marking, &out, '>', marking->markers->theirs);
	return (struct step_edit){ id, buffer_text(&out), true };
}

/* A conflict may change no instance of its own, and must still keep the file from looking merged. */
static struct step_edit edit_for_unnamed(struct marking *marking, uint32_t conflict)
{
	struct buffer out = { .arena = marking->arena };

	add_marker(marking, &out, '<', marking->markers->ours);
	add_comment(marking, &out, conflict);
	add_marker(marking, &out, '=', NULL);
	add_marker(marking, &out, '>', marking->markers->theirs);
	return (struct step_edit){ NONE, buffer_text(&out), true };
}

struct text markers_print(struct arena *arena, const struct merge *merge,
                          const struct draft *const drafts[SIDES], const struct merge_markers *markers)
{
	const struct step_file *file = drafts[OURS]->models[OURS]->file;
	struct arena *scratch = arena_new(arena);
	struct marking marking = { scratch,
		                   merge,
		                   drafts,
		                   markers,
		                   file->newline,
		                   { .arena = scratch },
		                   ARENA_ARRAY(scratch, bool, merge->conflicts.count) };
	id_list ids = print_changed_ids(scratch, drafts + OURS, 2);
	step_edits edits = { 0 };

	find_enclosed(&marking, ids);
	ARRAY_EACH (id, ids)
		ARRAY_PUSH(scratch, edits, edit_for(&marking, *id));
	for (uint32_t i = 0; i < merge->conflicts.count; i++)
		if (merge->conflicts.items[i].choice == CHOICE_OPEN && !marking.named[i])
			ARRAY_PUSH(scratch, edits, edit_for_unnamed(&marking, i));
	struct text text = step_apply_edits(arena, drafts[OURS]->models[OURS]->runtime,
	                                    drafts[OURS]->models[OURS]->file, edits);

	arena_free(scratch);
	return text;
}
