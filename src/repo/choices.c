#include "repo/choices.h"

#include "repo/conflict_keys.h"
#include "repo/reader.h"

#include <inttypes.h>

#define HEADING "git-ifc choices 2\n"
/* A record of version 1 has no heading. The release that wrote it went into the digest of the stages. */
#define FIRST_RELEASE "0.1.0"

enum { DIGEST_DIGITS = 32 };

/* By enum choice. */
static const char letters[] = "-otb";

static const char *hexadecimal(struct arena *arena, struct digest digest)
{
	return arena_format(arena, "%016" PRIx64 "%016" PRIx64, digest.high, digest.low);
}

const char *choices_name(struct arena *arena, const char *path)
{
	return arena_format(arena, "ifc-resolve-%s", hexadecimal(arena, digest_of_text(text_of(path))));
}

/* What a record of this version for the file's stages starts with. */
static const char *opening(struct arena *arena, const struct stopped_file *file, int version)
{
	struct digest stages = digest_of_text(text_of(version == 1 ? FIRST_RELEASE : ""));

	for (enum side side = BASE; side < SIDES; side++)
		stages = digest_chain(
		        stages, digest_of_text(text_of(file->stages[side].id ? file->stages[side].id : "")));
	return arena_format(arena, "%s%s\n", version == 1 ? "" : HEADING, hexadecimal(arena, stages));
}

struct choices_record choices_read(struct arena *arena, const struct stopped_file *file)
{
	for (int version = 1; version <= 2; version++) {
		const char *start = opening(arena, file, version);

		if (!text_starts_with(file->old_record, start) ||
		    file->old_record.length <= strlen(start) + DIGEST_DIGITS)
			continue;

		struct text left = { file->old_record.start + strlen(start), DIGEST_DIGITS };

		return (struct choices_record){ version, arena_string(arena, left), text_end(left) + 1 };
	}
	return (struct choices_record){ 0 };
}

bool choices_were_left_with(const struct choices_record *record, struct arena *arena, struct digest content)
{
	return record->version && strcmp(record->left, hexadecimal(arena, content)) == 0;
}

enum choice choice_of_letter(char letter)
{
	const char *found = letter ? strchr(letters, letter) : NULL;

	return found ? (enum choice)(found - letters) : CHOICE_OPEN;
}

bool choice_give(struct conflict *conflict, enum choice choice)
{
	if (choice == CHOICE_OPEN || (choice == CHOICE_BOTH && !conflict->allows_both))
		return false;
	if (choice != conflict->choice)
		conflict->policy = NULL;
	conflict->choice = choice;
	return true;
}

/* Each line is a conflict's key, a space and a letter. */
static size_t restore_by_keys(const char *lines, struct merge *merge, struct arena *arena)
{
	const struct digest *keys = conflict_keys(arena, merge, OURS);
	struct table by_key = { .arena = arena };
	size_t unplaced = 0;

	for (uint32_t i = 0; i < merge->conflicts.count; i++)
		table_set(&by_key, digest_of_text(text_of(hexadecimal(arena, keys[i]))), i);
	for (size_t length; (length = strcspn(lines, "\n")); lines += length + (lines[length] == '\n')) {
		uint32_t index =
		        table_get(&by_key, digest_of_text((struct text){ lines, strcspn(lines, " \n") }));

		unplaced += index == NONE ||
		            !choice_give(&merge->conflicts.items[index], choice_of_letter(lines[length - 1]));
	}
	return unplaced;
}

size_t choices_restore(const struct choices_record *record, const struct stopped_file *file,
                       struct repo *repo)
{
	if (record->version == 1)
		return numbered_choices_restore(record->choices, file, repo);
	return record->version ? restore_by_keys(record->choices, file->merge, repo->arena) : 0;
}

struct text choices_write(struct arena *arena, const struct stopped_file *file, struct digest content)
{
	const struct digest *keys = conflict_keys(arena, file->merge, OURS);
	struct buffer record = { .arena = arena };

	buffer_format(&record, "%s%s\n", opening(arena, file, 2), hexadecimal(arena, content));
	for (size_t i = 0; i < file->merge->conflicts.count; i++) {
		enum choice choice = file->merge->conflicts.items[i].choice;

		if (choice != CHOICE_OPEN)
			buffer_format(&record, "%s %c\n", hexadecimal(arena, keys[i]), letters[choice]);
	}
	return buffer_text(&record);
}
