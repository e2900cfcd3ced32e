/* Reading a patch. Its checksum shows up accidents only, so nothing in it is trusted. */
#include "delta/delta.h"

#include "delta/patch.h"

/* No stream takes more than this for each byte of the file: a lone '#' may cost a whole code. */
enum { STREAM_BYTES_PER_BYTE = 10, LONGEST_NUMBER = 20 };

struct decoder {
	struct arena *scratch;
	struct patch_header header;
	struct binary_reader streams[STREAMS];
	struct patch_table table;
	uint32_t previous; /* see NUMBER_FROM_PREVIOUS */
	struct buffer skeleton, text;
	bool damaged;
};

static uint64_t take(struct decoder *decoder, enum patch_stream stream)
{
	uint64_t number = binary_take_varint(&decoder->streams[stream]);

	decoder->damaged |= decoder->streams[stream].overrun;
	return number;
}

static void unpack_stream(struct decoder *decoder, struct binary_reader *in, enum patch_stream stream,
                          struct text dictionary)
{
	uint64_t limit = (decoder->header.new.size + LONGEST_NUMBER) * STREAM_BYTES_PER_BYTE;

	decoder->streams[stream].rest = patch_take_stream(in, decoder->scratch, dictionary, limit);
	decoder->damaged |= in->overrun;
}

/* Every record but the first has a code in STREAM_NAMES, and takes three bytes in the file. */
static void make_table(struct decoder *decoder)
{
	struct patch_table *table = &decoder->table;
	struct binary_reader runs = decoder->streams[STREAM_RUNS];
	uint64_t count = 0;

	while (runs.rest.length && count <= INT32_MAX)
		count += binary_take_varint(&runs) >> RUN_KIND_BITS;
	decoder->damaged |= runs.overrun || count == 0 || count > INT32_MAX ||
	                    count - 1 > decoder->streams[STREAM_NAMES].rest.length ||
	                    count - 1 > decoder->header.new.size / 3;
	table->count = decoder->damaged ? 0 : (uint32_t)count;
	table->kinds = ARENA_ARRAY(decoder->scratch, uint8_t, table->count);
	table->sources = ARENA_ARRAY(decoder->scratch, uint32_t, table->count);
	table->names = ARENA_ARRAY(decoder->scratch, uint64_t, table->count);
}

static void decode_runs(struct decoder *decoder)
{
	struct patch_table *table = &decoder->table;
	uint64_t source = 0;

	for (uint32_t record = 0; record < table->count && !decoder->damaged;) {
		uint64_t run = take(decoder, STREAM_RUNS), length = run >> RUN_KIND_BITS;
		enum record_kind kind = run & ((1 << RUN_KIND_BITS) - 1);

		if (kind != RECORD_STORED) {
			source += patch_unzigzag(take(decoder, STREAM_SOURCES));
			decoder->damaged |= kind >= RECORD_KINDS || source > table->old->count ||
			                    length > table->old->count - source;
		}
		for (; length > 0; length--, record++) {
			table->kinds[record] = (uint8_t)kind;
			table->sources[record] = kind == RECORD_STORED ? NONE : (uint32_t)source++;
		}
	}
}

static void decode_names(struct decoder *decoder)
{
	struct patch_table *table = &decoder->table;

	for (uint32_t record = 1; record < table->count; record++) {
		uint64_t code = take(decoder, STREAM_NAMES);

		table->names[record] = code < NAME_STEP
		                               ? patch_predict_name(table, record, (enum name_code)code)
		                               : table->names[record - 1] + patch_unzigzag(code - NAME_STEP);
	}
}

static void decode_literal(struct decoder *decoder)
{
	struct binary_reader *in = &decoder->streams[STREAM_LITERALS];

	while (!in->overrun) {
		size_t plain = 0;

		while (plain < in->rest.length && (unsigned char)in->rest.start[plain] < LITERAL_ESCAPE)
			plain++;
		buffer_add(&decoder->skeleton, binary_take(in, plain));
		if (binary_take_fixed(in, 1) == LITERAL_END)
			return;
		buffer_add(&decoder->skeleton, binary_take(in, 1));
	}
	decoder->damaged = true;
}

static struct text decode_skeleton(struct decoder *decoder, uint32_t record)
{
	enum record_kind kind = decoder->table.kinds[record];
	struct text old = text_of("");

	if (kind != RECORD_STORED)
		old = records_skeleton(decoder->table.old, decoder->table.sources[record]);
	if (kind == RECORD_COPIED)
		return old;
	uint64_t start = kind == RECORD_EDITED ? take(decoder, STREAM_CUTS) : 0;
	uint64_t end = kind == RECORD_EDITED ? take(decoder, STREAM_CUTS) : 0;

	if (start > old.length || end > old.length - start) {
		decoder->damaged = true;
		return text_of("");
	}
	decoder->skeleton.length = 0;
	buffer_add(&decoder->skeleton, (struct text){ old.start, start });
	decode_literal(decoder);
	buffer_add(&decoder->skeleton, (struct text){ text_end(old) - end, end });
	return buffer_text(&decoder->skeleton);
}

static uint64_t decode_explicit_number(struct decoder *decoder, uint32_t record, uint64_t code)
{
	uint64_t operand = code >> NUMBER_CODE_BITS, target = NONE;

	switch (code & ((1 << NUMBER_CODE_BITS) - 1)) {
	case NUMBER_VERBATIM:
		return operand;
	case NUMBER_FROM_SELF:
		target = record + patch_unzigzag(operand);
		break;
	case NUMBER_FROM_PREVIOUS:
		target = decoder->previous += (uint32_t)patch_unzigzag(operand);
		break;
	case NUMBER_RECORD:
		target = decoder->previous = (uint32_t)operand;
		break;
	default:
		break;
	}
	decoder->damaged |= target >= decoder->table.count;
	return decoder->damaged ? 0 : decoder->table.names[target];
}

static size_t count_signs(struct text skeleton)
{
	size_t count = 0;

	for (size_t i = 0; i < skeleton.length; i++)
		count += skeleton.start[i] == '#';
	return count;
}

static void decode_record(struct decoder *decoder, uint32_t record)
{
	struct text rest = decode_skeleton(decoder, record);
	struct predictor predictor = patch_predictor(&decoder->table, record, 0);

	predictor.left = decoder->table.kinds[record] == RECORD_COPIED ? predictor.end - predictor.next
	                                                               : count_signs(rest);
	if (record > 0) {
		buffer_add_char(&decoder->text, '#');
		buffer_add_unsigned(&decoder->text, decoder->table.names[record]);
	}
	while (predictor.left && !decoder->damaged) {
		const char *after_sign = (const char *)memchr(rest.start, '#', rest.length) + 1;
		uint64_t code = take(decoder, STREAM_NUMBERS);
		uint64_t number = code == NUMBER_PREDICTED ? patch_predict_number(&predictor)
		                                           : decode_explicit_number(decoder, record, code);

		patch_pass_number(&predictor, number, code == NUMBER_PREDICTED);
		buffer_add(&decoder->text, text_between(rest.start, after_sign));
		if (number)
			buffer_add_unsigned(&decoder->text, number);
		rest = text_between(after_sign, text_end(rest));
	}
	buffer_add(&decoder->text, rest);
	decoder->damaged |= decoder->text.length > decoder->header.new.size;
}

static void decode(struct decoder *decoder, struct binary_reader *in)
{
	for (int stream = 0; stream < STREAM_LITERALS; stream++)
		unpack_stream(decoder, in, stream, text_of(""));
	make_table(decoder);
	decode_runs(decoder);
	if (decoder->damaged)
		return;
	decode_names(decoder);
	patch_invert(&decoder->table, decoder->scratch);
	unpack_stream(decoder, in, STREAM_LITERALS, patch_dictionary(decoder->scratch, &decoder->table));
	for (uint32_t record = 0; record < decoder->table.count && !decoder->damaged; record++)
		decode_record(decoder, record);
}

static bool same_file(struct fingerprint a, struct fingerprint b)
{
	return a.size == b.size && digest_equal(a.checksum, b.checksum);
}

static int check_old_file(const struct records *old, const struct patch_header *header, const char *path,
                          struct error *error)
{
	if (same_file(old->file, header->old))
		return 0;
	if (same_file(old->file, header->new))
		return error_set(error, "%s: this is already the file that %s restores; give the older one",
		                 old->path, path);
	return error_set(error, "%s: not the old file that %s was made from, which has %llu bytes%s",
	                 old->path, path, (unsigned long long)header->old.size,
	                 old->file.size == header->old.size ? " too, but another checksum" : "");
}

int delta_apply(struct text *out, struct arena *arena, const struct records *old, struct text patch,
                const char *path, struct error *error)
{
	struct decoder decoder = { .table.old = old, .text.arena = arena };
	struct binary_reader in;

	if (patch_open(&decoder.header, &in, patch, path, error) < 0 ||
	    check_old_file(old, &decoder.header, path, error) < 0)
		return -1;
	decoder.skeleton.arena = decoder.scratch = arena_new(arena);
	decode(&decoder, &in);
	arena_free(decoder.scratch);
	*out = buffer_text(&decoder.text);
	if (decoder.header.in_planes && !decoder.damaged)
		*out = records_join_planes(arena, *out);
	if (decoder.damaged ||
	    !same_file((struct fingerprint){ out->length, digest_of_text(*out) }, decoder.header.new))
		return error_set(
		        error, "%s: the patch is damaged: it does not give the file that it describes", path);
	return 0;
}
