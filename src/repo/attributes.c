#include "repo/attributes.h"

#include "repo/git.h"
#include "repo/repo.h"

#define IFC "*.[Ii][Ff][Cc]"
#define IFCZIP IFC "[Zz][Ii][Pp]"

/*
 * Git merges by lines when an attribute names a driver that is not configured. So the shared file says
 * merge=binary, which stops the merge, and then names a macro. Only `install` defines that, as merge=ifc.
 */
#define MACRO "[attr]ifc-merge merge=ifc\n"
#define CLONE MACRO IFC " merge=ifc\n" IFCZIP " merge=ifc\n"

/* None of them sets `filter`, so that Git LFS goes on storing the files. */
static const char *const texts[] = {
	[LINES_SHARED] =
	        "# Run 'git ifc install' in every clone. Until then, Git refuses to merge these files.\n" IFC
	        " diff=ifc merge=binary ifc-merge\n" IFCZIP " diff=ifc merge=binary ifc-merge -text\n",
	[LINES_CLONE] = CLONE,
	[LINES_BONSAI] = CLONE IFC " !diff\n",
	[LINES_ALONE] = MACRO IFC " diff=ifc merge=ifc\n" IFCZIP " diff=ifc merge=ifc -text\n",
};

static struct text next_word(const char **line)
{
	static const char blanks[] = " \t\r";
	const char *start = *line + strspn(*line, blanks);

	*line = start + strcspn(start, blanks);
	return text_between(start, *line);
}

/* Whether a word sets, unsets or resets the attribute. Git's macro `binary` unsets both that matter here. */
static bool decides(struct text word, const char *attribute)
{
	const char *name = word.start + (*word.start == '-' || *word.start == '!');

	return text_is(word, "binary") || text_is((struct text){ name, strcspn(name, "= \t\r") }, attribute);
}

static void consider_line(rival_lines *rivals, struct arena *arena, const char *line)
{
	static const char *const general[] = { "*", "*.ifc", "*.ifczip", "**/*.ifc", IFC, (IFCZIP) };
	struct rival_line rival = { .text = line };
	struct text pattern = next_word(&line), word;
	bool sets_diff = false;

	for (size_t i = 0; i < COUNT_OF(general); i++)
		rival.is_general |= text_is(pattern, general[i]);
	if (*pattern.start == '#' || (!rival.is_general && !repo_is_model_path(arena_string(arena, pattern))))
		return;
	while ((word = next_word(&line)).length) {
		rival.sets_merge |= decides(word, "merge") && !text_is(word, "merge=ifc");
		sets_diff |= text_is(word, "diff=lfs");
	}
	if (rival.sets_merge || sets_diff)
		ARRAY_PUSH(arena, *rivals, rival);
}

rival_lines attributes_find_rivals(struct arena *arena, const struct block_file *file)
{
	rival_lines rivals = { 0 };

	for (const char *rest = arena_string(arena, file->after); *rest; rest += strspn(rest, "\r\n")) {
		struct text line = { rest, strcspn(rest, "\r\n") };

		consider_line(&rivals, arena, arena_string(arena, line));
		rest = text_end(line);
	}
	return rivals;
}

bool attributes_are_put(struct arena *arena, const struct block_file *file, enum attribute_lines lines)
{
	return lines == LINES_NONE ? !file->block.length : block_holds(arena, file, texts[lines]);
}

/* Our lines go below the last that would undo them for all models. Exceptions further down stay in force. */
static bool pass_general_rivals(struct arena *arena, struct block_file *file)
{
	rival_lines rivals = attributes_find_rivals(arena, file);
	const char *after = arena_string(arena, file->after), *rest = after, *passed = after;

	ARRAY_EACH (rival, rivals) {
		rest = strstr(rest, rival->text) + strlen(rival->text);
		if (rival->is_general)
			passed = rest + strspn(rest, "\r\n");
	}
	file->before = text_of(
	        arena_format(arena, "%.*s%.*s", TEXT_ARGS(file->before), (int)(passed - after), after));
	file->after = text_of(passed);
	return passed > after;
}

int attributes_put(struct arena *arena, const char *path, enum attribute_lines lines, struct error *error)
{
	struct block_file file;

	if (block_read(&file, arena, path, error) < 0)
		return -1;
	if (!pass_general_rivals(arena, &file) && attributes_are_put(arena, &file, lines))
		return 0;
	file.block = lines == LINES_NONE ? text_of("") : block_around(arena, texts[lines]);
	return block_write(arena, &file, error) < 0 ? -1 : 1;
}

int attributes_read(attribute_list *out, struct arena *arena, const char *folder, struct text paths,
                    struct error *error)
{
	/* For each attribute, Git prints the path, the attribute's name and its value. */
	enum { PATH, MERGE = 2, DIFF = 5, FILTER = 8, MARKER_SIZE = 11, ENCODING = 14, IDENT = 17, FIELDS };
	const char *fields[FIELDS];
	struct text answer;

	if (git_feed(&answer, arena,
	             GIT("-C", folder, "check-attr", "-z", "--stdin", "merge", "diff", "filter",
	                 "conflict-marker-size", "working-tree-encoding", "ident"),
	             paths, error) < 0)
		return -1;
	for (*out = (attribute_list){ 0 }; git_next_fields(fields, FIELDS, &answer);)
		ARRAY_PUSH(arena, *out,
		           (struct path_attributes){ fields[PATH], fields[MERGE], fields[DIFF],
		                                     fields[FILTER], fields[MARKER_SIZE], fields[ENCODING],
		                                     fields[IDENT] });
	return 0;
}

int attributes_of(struct path_attributes *out, struct arena *arena, const char *path, struct error *error)
{
	attribute_list found;

	if (attributes_read(&found, arena, ".", (struct text){ path, strlen(path) + 1 }, error) < 0)
		return -1;
	if (!found.count)
		return error_set(error, "git check-attr says nothing of %s", path);
	*out = found.items[0];
	return 0;
}
