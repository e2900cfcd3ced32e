#include "report/compact.h"

#include "report/quote.h"
#include "step/write.h"

#include <math.h>

enum { ROWS = 10, PERCENT_PLACES = 2, LENGTH_PLACES = 12 };

const char *grouped_digits(struct arena *arena, uint64_t number)
{
	if (number < 1000)
		return arena_format(arena, "%u", (unsigned)number);
	return arena_format(arena, "%s,%03u", grouped_digits(arena, number / 1000),
	                    (unsigned)(number % 1000));
}

const char *percent_text(struct arena *arena, double percent)
{
	unsigned long long hundredths = (unsigned long long)llround(fmin(fabs(percent), 1e15) * 100);

	return arena_format(arena, "%llu.%02llu%%", hundredths / 100, hundredths % 100);
}

static void write_row(struct buffer *out, const char *name, const struct saving *saving)
{
	struct arena *arena = out->arena;

	buffer_format(out, "  %-38s %11s %11s %14s\n", quoted_for_terminal(arena, name),
	              grouped_digits(arena, saving->removed), grouped_digits(arena, saving->instances),
	              grouped_digits(arena, saving->bytes));
}

void savings_write_text(struct buffer *out, savings list, const char *heading, size_t rows)
{
	struct saving others = { 0 };

	if (list.count == 0)
		return;
	buffer_format(out, "  %-38s %11s %11s %14s\n", heading, "redundant", "of", "bytes");
	for (size_t i = 0; i < list.count; i++) {
		const struct saving *saving = &list.items[i];

		if (i < rows || list.count == rows + 1) {
			write_row(out, saving->name ? saving->name : "(no element)", saving);
			continue;
		}
		others.instances += saving->instances;
		others.removed += saving->removed;
		others.bytes += saving->bytes;
	}
	if (others.removed)
		write_row(out, arena_format(out->arena, "(%zu more)", list.count - rows), &others);
}

void savings_write_json(struct json *json, const char *key, savings list)
{
	json_begin_array(json, key);
	ARRAY_EACH (saving, list) {
		json_begin_object(json, NULL);
		json_string(json, "class", saving->name);
		json_unsigned(json, "instances", saving->instances);
		json_unsigned(json, "removed", saving->removed);
		json_unsigned(json, "bytes", saving->bytes);
		json_end_object(json);
	}
	json_end_array(json);
}

static const char *length_text(struct arena *arena, const struct model *model, double length)
{
	const char *unit = model->units.by_type[Type_IfcLengthMeasure].symbol;
	struct buffer out = { .arena = arena };

	step_write_real(&out, length);
	out.length -= out.bytes[out.length - 1] == '.';
	if (*unit)
		buffer_format(&out, " %s", quoted_for_terminal(arena, unit));
	return buffer_string(&out);
}

void compact_write_text(struct buffer *out, const struct compaction *compaction)
{
	const struct model *model = compaction->input;
	uint64_t count = model->file->count, removed = compaction->pruned + compaction->folding.removed;
	uint64_t before = model->file->text.length, after = compaction->size;
	struct arena *arena = out->arena;

	quote_terminal(out, text_of(model->file->path));
	buffer_format(out, ": removed %s of %s instances (%s); %s bytes are now %s (%s %s)\n",
	              grouped_digits(arena, removed), grouped_digits(arena, count),
	              percent_text(arena, compact_percent(removed, count)), grouped_digits(arena, before),
	              grouped_digits(arena, after), percent_text(arena, 100 - compact_percent(after, before)),
	              after > before ? "more" : "less");
	if (compaction->options.step > 0)
		buffer_format(out, "Rounded %s coordinates to multiples of %s; none moved by more than %s.\n",
		              grouped_digits(arena, compaction->rounding.coordinates),
		              length_text(arena, model, compaction->options.step),
		              length_text(arena, model, compaction->options.step / 2));
	if (compaction->pruned) {
		buffer_add_char(out, '\n');
		savings_write_text(out, compaction->pruned_classes, "Unused, by class", ROWS);
	}
	if (compaction->folding.removed == 0)
		return;
	buffer_add_char(out, '\n');
	savings_write_text(out, compaction->classes, "By class", ROWS);
	buffer_add_char(out, '\n');
	savings_write_text(out, compaction->elements, "By kind of element", ROWS);
}

static void write_pair(struct json *json, const char *key, uint64_t before, uint64_t after)
{
	json_begin_array(json, key);
	json_unsigned(json, NULL, before);
	json_unsigned(json, NULL, after);
	json_end_array(json);
}

void compact_write_json(struct buffer *out, const struct compaction *compaction)
{
	const struct step_file *file = compaction->input->file;
	uint64_t removed = compaction->pruned + compaction->folding.removed;
	struct json json = { .out = out };

	json_begin_object(&json, NULL);
	json_unsigned(&json, "format", JSON_FORMAT);
	json_string(&json, "path", file->path);
	json_bool(&json, "aggressive", compaction->options.aggressive);
	write_pair(&json, "instances", file->count, file->count - removed);
	write_pair(&json, "bytes", file->text.length, compaction->size);
	json_unsigned(&json, "removed", removed);
	json_number(&json, "rate", compact_percent(removed, file->count), PERCENT_PLACES);
	if (compaction->options.step > 0) {
		json_begin_object(&json, "rounding");
		json_number(&json, "step", compaction->options.step, LENGTH_PLACES);
		json_unsigned(&json, "coordinates", compaction->rounding.coordinates);
		json_number(&json, "farthest", compaction->rounding.farthest, LENGTH_PLACES);
		json_end_object(&json);
	}
	if (compaction->options.prune)
		savings_write_json(&json, "pruned", compaction->pruned_classes);
	savings_write_json(&json, "classes", compaction->classes);
	savings_write_json(&json, "elements", compaction->elements);
	json_end_object(&json);
}

void delta_write_text(struct buffer *out, const struct delta *delta, const struct records *new,
                      const char *path)
{
	struct arena *arena = out->arena;

	buffer_format(out, "%s: %s bytes, %s of %s\n", quoted_for_terminal(arena, path),
	              grouped_digits(arena, delta->patch.length),
	              percent_text(arena, compact_percent(delta->patch.length, new->file.size)),
	              quoted_for_terminal(arena, new->path));
}

void align_write_text(struct buffer *out, const struct alignment *alignment, const char *old_path,
                      const char *path)
{
	struct arena *arena = out->arena;

	buffer_format(out, "%s: %s of %s instances have their names from %s\n",
	              quoted_for_terminal(arena, path), grouped_digits(arena, alignment->paired),
	              grouped_digits(arena, alignment->rewrite.file->count),
	              quoted_for_terminal(arena, old_path));
}
