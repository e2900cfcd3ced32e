#include "support/compaction.h"

#include "compact/align.h"

enum { DEPTH = 16 };

static struct model *whole_model(const char *text)
{
	const char *file = strstr(text, "ISO-10303-21") ? text : step_text("IFC4", text);
	struct model *model;
	struct error error;

	if (model_read(&model, test_arena(), text_of(file), "test.ifc",
	               &(struct model_options){ .counting = FOLD_COUNTING }, &error) < 0)
		fail_because("%s", error.message);
	return model;
}

const char *compacted(const char *text, struct compact_options options)
{
	struct compaction compaction;
	struct error error;

	if (compact_model(&compaction, test_arena(), whole_model(text), &options, &error) < 0)
		fail_because("%s", error.message);
	return arena_string(test_arena(), rewrite_to_text(test_arena(), &compaction.rewrite));
}

const char *aligned(const char *old, const char *new)
{
	struct alignment alignment = align_models(test_arena(), model_of(old), model_of(new));

	return arena_string(test_arena(), rewrite_to_text(test_arena(), &alignment.rewrite));
}

struct digest content_of(const char *text)
{
	const struct model *model = whole_model(text);
	struct digests *digests = digests_new(test_arena(), model, DIGESTS_WITH_ATTACHMENTS);
	struct digest *next = ARENA_ARRAY(test_arena(), struct digest, model->file->count);

	/* Unrolled to a fixed depth, so that it does not matter which of two copies lies on a cycle. */
	for (int depth = 0; depth < DEPTH; depth++) {
		for (step_id id = 0; id < model->file->count; id++)
			next[id] = digests_of_content(test_arena(), digests, id);
		for (step_id id = 0; id < model->file->count; id++)
			digests_pin(digests, id, next[id]);
	}
	return digest_of_set(digests->of, model->file->count);
}

static struct digest take_line(const char **text)
{
	struct text line = { *text, strcspn(*text, "\n") };

	*text = text_end(line) + (*text_end(line) != '\0');
	return digest_of_text(line);
}

size_t lines_not_in(const char *text, const char *other)
{
	struct table lines = { .arena = test_arena() };
	size_t count = 0;

	while (*other)
		table_set(&lines, take_line(&other), 1);
	while (*text)
		count += table_get(&lines, take_line(&text)) == NONE;
	return count;
}
