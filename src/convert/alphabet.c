#include "convert/alphabet.h"

#include "convert/writing.h"
#include "step/rewrite.h"

static bool is_ascii(struct text text)
{
	unsigned char all = 0;

	for (size_t i = 0; i < text.length; i++)
		all |= (unsigned char)text.start[i];
	return all < 0x80;
}

static void escape_strings(struct arena *arena, struct step_value *value)
{
	if (value->kind == STEP_STRING && !is_ascii(value->source))
		*value = made_string(arena, step_string(arena, value));
	for (uint32_t i = 0; i < value->count; i++)
		escape_strings(arena, &value->items[i]);
}

static bool respell(struct buffer *out, struct arena *scratch, step_id id, void *context)
{
	const struct step_file *file = context;

	if (is_ascii(rewrite_line(file, id)))
		return false;
	struct step_value values = step_decode(scratch, file, id);

	escape_strings(scratch, &values);
	write_changed(out, file, id, &values);
	return true;
}

static bool needs_escapes(const struct step_file *file, const struct step_file *target)
{
	if (!file->has_utf8 || file->has_legacy || target->code_page)
		return false;
	return file->code_page || target->has_legacy;
}

int alphabet_fit(const struct model **model, struct arena *arena, const struct step_file *target,
                 struct error *error)
{
	const struct step_file *file = (*model)->file;
	const struct rewrite rewrite = { file, (*model)->runtime, .respell = respell,
		                         .context = (void *)file };
	struct model *escaped;

	if (!needs_escapes(file, target))
		return 0;
	if (model_reread(&escaped, arena, rewrite_to_text(arena, &rewrite), file->path, *model, error) < 0)
		return -1;
	*model = escaped;
	return 0;
}
