#include "delta/records.h"

#include "base/array.h"

enum { BYTES_PER_PIECE = 1 << 20, MOST_DIGITS = 18, DENSE_NAMES_PER_RECORD = 8 };

/* Counts of a piece, or of all before it. */
struct tally {
	uint64_t records, numbers, skeleton_bytes;
};

struct piece {
	struct text text; /* starts at a '#', but for the first */
	struct tally tally;
};

struct cutting {
	struct records *records;
	ARRAY(struct piece) pieces;
};

/* What starts at a '#'. */
struct token {
	uint64_t number;
	const char *end;
	bool starts_record;
};

static inline struct token read_token(const char *sign, const char *end)
{
	struct token token = { .end = sign + 1 };
	const char *at = sign + 1;

	if (at == end || *at == '0')
		return token;
	for (; at < end && at - sign <= MOST_DIGITS && (unsigned char)(*at - '0') < 10; at++)
		token.number = token.number * 10 + (unsigned char)(*at - '0');
	token.end = at;
	while (at < end && *at == ' ')
		at++;
	token.starts_record = token.number && at < end && *at == '=';
	return token;
}

static inline const char *next_sign(const char *at, const char *end)
{
	const char *sign = memchr(at, '#', (size_t)(end - at));

	return sign ? sign : end;
}

/* Moves `tally` on over the text, and stores what it passes if there are `records`. */
static inline void cut(struct records *records, struct tally *tally, struct text text)
{
	const char *end = text_end(text);
	struct tally now = *tally;

	for (const char *at = text.start; at < end;) {
		const char *sign = next_sign(at, end);
		struct token token = sign < end ? read_token(sign, end) : (struct token){ .end = end };
		bool is_reference = sign < end && !token.starts_record;
		size_t kept = (size_t)(sign - at) + is_reference;

		if (records)
			memcpy(records->skeletons + now.skeleton_bytes, at, kept);
		now.skeleton_bytes += kept;
		if (records && is_reference)
			records->numbers[now.numbers] = token.number;
		if (records && token.starts_record) {
			records->names[now.records] = token.number;
			records->starts[now.records] = now.skeleton_bytes;
			records->first_number[now.records] = (uint32_t)now.numbers;
		}
		now.numbers += is_reference;
		now.records += token.starts_record;
		at = token.end;
	}
	*tally = now;
}

static void count_piece(void *context, size_t index, unsigned worker)
{
	struct piece *piece = &((struct cutting *)context)->pieces.items[index];

	(void)worker;
	cut(NULL, &piece->tally, piece->text);
}

static void store_piece(void *context, size_t index, unsigned worker)
{
	struct cutting *cutting = context;
	struct piece *piece = &cutting->pieces.items[index];

	(void)worker;
	cut(cutting->records, &piece->tally, piece->text);
}

/* Returns the whole, and leaves in each piece the tally of all before it. */
static struct tally count_pieces(struct cutting *cutting, struct arena *arena, struct text text,
                                 const struct runtime *runtime)
{
	struct tally total = { .records = 1 };

	while (text.length) {
		const char *end = text_end(text);
		const char *border =
		        text.length > BYTES_PER_PIECE ? next_sign(text.start + BYTES_PER_PIECE, end) : end;

		ARRAY_PUSH(arena, cutting->pieces,
		           (struct piece){ .text = text_between(text.start, border) });
		text = text_between(border, end);
	}
	runtime_parallel(runtime, NULL, cutting->pieces.count, count_piece, cutting);
	ARRAY_EACH (piece, cutting->pieces) {
		struct tally own = piece->tally;

		piece->tally = total;
		total.records += own.records;
		total.numbers += own.numbers;
		total.skeleton_bytes += own.skeleton_bytes;
	}
	return total;
}

static void index_names(struct records *records, struct arena *arena)
{
	records->dense_count = (size_t)records->count * DENSE_NAMES_PER_RECORD;
	records->dense = ARENA_ARRAY(arena, uint32_t, records->dense_count);
	records->sparse.arena = arena;
	for (uint32_t record = records->count; record-- > 1;) {
		uint64_t name = records->names[record];

		if (name < records->dense_count)
			records->dense[name] = record + 1;
		else
			table_set(&records->sparse, table_key(name), record);
	}
}

static bool is_utf16(struct text bytes)
{
	const unsigned char *first = (const unsigned char *)bytes.start;

	if (bytes.length < 4)
		return false;
	return (!first[2] && first[3]) || (first[2] && !first[3]);
}

/* Where byte `index` of a text stands in its planes. */
static size_t place_in_planes(size_t index, size_t length)
{
	return index / 2 + (index % 2 ? (length + 1) / 2 : 0);
}

static struct text split_planes(struct arena *arena, struct text bytes)
{
	char *planes = ARENA_ARRAY(arena, char, bytes.length);

	for (size_t i = 0; i < bytes.length; i++)
		planes[place_in_planes(i, bytes.length)] = bytes.start[i];
	return (struct text){ planes, bytes.length };
}

struct text records_join_planes(struct arena *arena, struct text planes)
{
	char *bytes = ARENA_ARRAY(arena, char, planes.length);

	for (size_t i = 0; i < planes.length; i++)
		bytes[i] = planes.start[place_in_planes(i, planes.length)];
	return (struct text){ bytes, planes.length };
}

static void make_room(struct records *records, struct arena *arena, struct tally total)
{
	records->count = (uint32_t)total.records;
	records->names = ARENA_ARRAY(arena, uint64_t, total.records);
	records->skeletons = ARENA_ARRAY(arena, char, total.skeleton_bytes + 1);
	records->starts = ARENA_ARRAY(arena, uint64_t, total.records + 1);
	records->numbers = ARENA_ARRAY(arena, uint64_t, total.numbers + 1);
	records->first_number = ARENA_ARRAY(arena, uint32_t, total.records + 1);
	records->starts[total.records] = total.skeleton_bytes;
	records->first_number[total.records] = (uint32_t)total.numbers;
}

int records_read(struct records **out, struct arena *arena, struct text bytes, const char *path,
                 const struct runtime *runtime, struct error *error)
{
	if (bytes.length > RECORDS_MAX_SIZE)
		return error_set(error, "%s: larger than the %u GiB that a patch can describe", path,
		                 (unsigned)(RECORDS_MAX_SIZE >> 30));
	struct arena *scratch = arena_new(arena);
	struct records *records = ARENA_NEW(arena, struct records);
	struct cutting cutting = { .records = records };

	records->path = path;
	records->file = (struct fingerprint){ bytes.length, digest_of_text(bytes) };
	records->in_planes = is_utf16(bytes);
	struct tally total = count_pieces(&cutting, scratch,
	                                  records->in_planes ? split_planes(scratch, bytes) : bytes, runtime);

	if (total.records + total.numbers > INT32_MAX)
		return error_set(error, "%s: has more instances and references than a patch can describe",
		                 path);
	make_room(records, arena, total);
	runtime_parallel(runtime, "Reading", cutting.pieces.count, store_piece, &cutting);
	index_names(records, arena);
	arena_free(scratch);
	*out = records;
	return 0;
}

void records_release(struct records *records)
{
	arena_release(records->skeletons, records->starts[records->count] + 1);
	arena_release(records->numbers,
	              (records->first_number[records->count] + (size_t)1) * sizeof *records->numbers);
	*records = (struct records){ .path = records->path, .file = records->file };
}
