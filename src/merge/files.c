#include "merge/files.h"

#include "step/zip.h"

static struct merge_node node_of_file(struct arena *arena, const char *name)
{
	return (struct merge_node){ .nodes = { NONE, NONE, NONE },
		                    .class = "File",
		                    .name = name,
		                    .title = arena_format(arena, "File \"%s\"", name) };
}

static void add_note(struct merge *merge, struct arena *arena, enum note_kind kind, const char *name,
                     const char *message)
{
	struct merge_note note = { kind, node_of_file(arena, name), message };

	ARRAY_PUSH(arena, merge->notes, note);
}

void files_note_conversion(struct merge *merge, struct arena *arena, const struct conversion *conversion)
{
	ARRAY_EACH (note, conversion->notes)
		add_note(merge, arena, NOTE_DECISION, note->path, note->message);
}

static const struct zip_archive *archive_of(const struct merge *merge, enum side side)
{
	return merge->views[side]->model->file->archive;
}

/* The files that theirs changed, and that ours does not have that way. A plain model has changed none. */
static zip_comparison files_of_theirs(struct arena *arena, const struct merge *merge)
{
	const struct zip_archive *archives[SIDES] = { archive_of(merge, BASE), archive_of(merge, OURS),
		                                      archive_of(merge, THEIRS) };
	zip_comparison all = zip_compare(arena, archives, archives[THEIRS] ? SIDES : 0), changed = { 0 };

	ARRAY_EACH (file, all)
		if (!zip_same_content(file->entries[THEIRS], file->entries[BASE]) &&
		    !zip_same_content(file->entries[THEIRS], file->entries[OURS]))
			ARRAY_PUSH(arena, changed, *file);
	return changed;
}

static bool is_contested(const struct zip_versions *file)
{
	return !zip_same_content(file->entries[OURS], file->entries[BASE]);
}

static void add_conflict(struct merge *merge, struct arena *arena, const struct zip_versions *file)
{
	struct conflict conflict = { .kind = CONFLICT_EDITED,
		                     .about = node_of_file(arena, zip_file_name(arena, file)),
		                     .facet_kind = FACET_OTHER,
		                     .facet = "Content" };

	for (enum side side = BASE; side < SIDES; side++)
		conflict.values[side] = zip_describe(arena, file->entries[side]);
	ARRAY_PUSH(arena, merge->conflicts, conflict);
}

void files_find_conflicts(struct merge *merge, struct arena *arena)
{
	zip_comparison files = files_of_theirs(arena, merge);

	ARRAY_EACH (file, files) {
		if (!archive_of(merge, OURS))
			add_note(merge, arena, NOTE_WARNING, zip_file_name(arena, file),
			         "is left out, since the result is no ifcZIP");
		else if (is_contested(file))
			add_conflict(merge, arena, file);
	}
}

const struct model *files_merged_form(struct arena *arena, const struct merge *merge)
{
	zip_comparison files = files_of_theirs(arena, merge), taken = { 0 };
	const struct model *ours = merge->views[OURS]->model;
	size_t conflict = merge->conflicts.count;

	if (!ours->file->archive)
		return ours;
	ARRAY_EACH (file, files)
		conflict -= is_contested(file);
	ARRAY_EACH (file, files)
		if (!is_contested(file) || merge->conflicts.items[conflict++].choice == CHOICE_THEIRS)
			ARRAY_PUSH(arena, taken,
			           (struct zip_versions){ file->name, { file->entries[THEIRS] } });
	return model_in_archive(arena, ours, zip_with_files(arena, ours->file->archive, taken));
}
