/* Writing a patch. */
#include "delta/delta.h"

#include "delta/patch.h"

/* zstd's best level takes about a third of a second for each megabyte, which only small files can afford. */
enum { LARGEST_THOROUGH = 2 << 20 };
/* Distances that take one byte of code, and that repeat from one element to the next. */
enum { NEAR = 8, WITHIN_ELEMENT = 64 };

struct encoder {
	struct arena *arena;
	const struct records *new;
	struct patch_table table;
	struct buffer packed[STREAMS];
};

static void encode_runs(struct buffer *out, const struct patch_table *table, enum patch_stream stream)
{
	uint64_t next_source = 0;

	for (uint32_t first = 0, end; first < table->count; first = end) {
		enum record_kind kind = table->kinds[first];

		for (end = first + 1; end < table->count && table->kinds[end] == kind; end++)
			if (kind != RECORD_STORED && table->sources[end] != table->sources[end - 1] + 1)
				break;
		if (stream == STREAM_RUNS) {
			binary_add_varint(out, (uint64_t)(end - first) << RUN_KIND_BITS | kind);
		} else if (kind != RECORD_STORED) {
			binary_add_varint(out, patch_zigzag(table->sources[first] - next_source));
			next_source = table->sources[end - 1] + 1;
		}
	}
}

/* Keeps to one code for as long as it fits, because repeats compress best. */
static void encode_names(struct buffer *out, const struct patch_table *table)
{
	enum name_code habit = NAME_NEXT;

	for (uint32_t record = 1; record < table->count; record++) {
		uint64_t name = table->names[record];
		int tries = 0;

		for (; tries < NAME_STEP && patch_predict_name(table, record, habit) != name; tries++)
			habit = (habit + 1) % NAME_STEP;
		binary_add_varint(out, tries < NAME_STEP
		                               ? habit
		                               : NAME_STEP + patch_zigzag(name - table->names[record - 1]));
	}
}

/* The part of a record's skeleton that its source does not give. */
static struct text novel_part(const struct encoder *encoder, uint32_t record)
{
	struct text new = records_skeleton(encoder->new, record);
	size_t start = 0, end = 0;

	if (encoder->table.kinds[record] == RECORD_STORED)
		return new;
	struct text old = records_skeleton(encoder->table.old, encoder->table.sources[record]);
	size_t shorter = old.length < new.length ? old.length : new.length;

	while (start < shorter && new.start[start] == old.start[start])
		start++;
	while (start + end < shorter && new.start[new.length - 1 - end] == old.start[old.length - 1 - end])
		end++;
	return text_between(new.start + start, text_end(new) - end);
}

static void encode_texts(struct buffer *out, const struct encoder *encoder, enum patch_stream stream)
{
	for (uint32_t record = 0; record < encoder->table.count; record++) {
		if (encoder->table.kinds[record] == RECORD_COPIED)
			continue;
		struct text whole = records_skeleton(encoder->new, record),
		            novel = novel_part(encoder, record);

		if (stream == STREAM_LITERALS) {
			patch_add_literal(out, novel);
		} else if (encoder->table.kinds[record] == RECORD_EDITED) {
			binary_add_varint(out, (uint64_t)(novel.start - whole.start));
			binary_add_varint(out, (uint64_t)(text_end(whole) - text_end(novel)));
		}
	}
}

static uint64_t number_code(const struct records *new, uint32_t record, uint64_t number, uint32_t *previous)
{
	uint32_t target = records_find(new, number);
	uint64_t from_self = patch_zigzag((uint64_t)target - record);
	uint64_t from_previous = patch_zigzag((uint64_t)target - *previous);

	if (target == NONE)
		return number << NUMBER_CODE_BITS | NUMBER_VERBATIM;
	if (from_previous >= 2 * NEAR && from_self < 2 * WITHIN_ELEMENT)
		return from_self << NUMBER_CODE_BITS | NUMBER_FROM_SELF;
	*previous = target;
	if (from_previous < 2 * WITHIN_ELEMENT)
		return from_previous << NUMBER_CODE_BITS | NUMBER_FROM_PREVIOUS;
	return (uint64_t)target << NUMBER_CODE_BITS | NUMBER_RECORD;
}

static void encode_numbers(struct buffer *out, const struct encoder *encoder)
{
	const struct records *new = encoder->new;
	uint32_t previous = 0;

	for (uint32_t record = 0; record < new->count; record++) {
		uint32_t first = new->first_number[record], end = new->first_number[record + 1];
		struct predictor predictor = patch_predictor(&encoder->table, record, end - first);

		for (uint32_t at = first; at < end; at++) {
			uint64_t number = new->numbers[at];
			bool predicted = patch_predict_number(&predictor) == number;

			binary_add_varint(out, predicted ? NUMBER_PREDICTED
			                                 : number_code(new, record, number, &previous));
			patch_pass_number(&predictor, number, predicted);
		}
	}
}

static void pack_stream(void *context, size_t index, unsigned worker)
{
	struct encoder *encoder = context;
	enum patch_stream stream = STREAMS - 1 - index; /* the slowest first */
	struct arena *scratch = arena_new(encoder->arena);
	struct buffer plain = { .arena = scratch };
	struct text dictionary =
	        stream == STREAM_LITERALS ? patch_dictionary(scratch, &encoder->table) : text_of("");

	(void)worker;
	if (stream == STREAM_RUNS || stream == STREAM_SOURCES)
		encode_runs(&plain, &encoder->table, stream);
	else if (stream == STREAM_NAMES)
		encode_names(&plain, &encoder->table);
	else if (stream == STREAM_NUMBERS)
		encode_numbers(&plain, encoder);
	else
		encode_texts(&plain, encoder, stream);
	encoder->packed[stream].arena = arena_new(encoder->arena);
	patch_add_stream(&encoder->packed[stream], buffer_text(&plain), dictionary,
	                 encoder->new->file.size + encoder->table.old->file.size <= 2 * LARGEST_THOROUGH);
	arena_free(scratch);
}

/* A backup that does not restore is found out now, while the file is still there. */
static int try_patch(struct arena *arena, const struct records *old, struct text patch, struct error *error)
{
	struct arena *scratch = arena_new(arena);
	struct text restored;
	int status = delta_apply(&restored, scratch, old, patch, "internal error: the new patch", error);

	arena_free(scratch);
	return status;
}

int delta_create(struct delta *out, struct arena *arena, const struct records *old, struct records *new,
                 const struct runtime *runtime, struct error *error)
{
	struct encoder encoder = { .arena = arena_new(arena), .new = new };
	struct buffer patch = { .arena = arena };

	encoder.table = patch_match(encoder.arena, old, new, runtime);
	runtime_parallel(runtime, "Compressing", STREAMS, pack_stream, &encoder);
	patch_add_header(&patch, &(struct patch_header){ old->file, new->file, new->in_planes });
	for (int stream = 0; stream < STREAMS; stream++)
		buffer_add(&patch, buffer_text(&encoder.packed[stream]));
	patch_add_checksum(&patch);
	arena_free(encoder.arena);
	records_release(new);
	out->patch = buffer_text(&patch);
	return try_patch(arena, old, out->patch, error);
}
