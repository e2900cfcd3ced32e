/* Writing a zip archive. Nothing in it depends on the clock or the system. */
#include "base/binary.h"
#include "step/zip_format.h"

#define ZLIB_CONST
#include <zlib.h>

enum { VERSION_DEFLATE = 20, VERSION_WIDE = 45, MEMORY_LEVEL = 8, OUTPUT_STEP = 1 << 16 };
/* The first day that the format can name, 1 January 1980. */
#define EARLIEST_DATE 0x00210000U

static void end_stream(void *stream)
{
	deflateEnd(stream);
}

static struct text deflated(struct arena *arena, struct text text)
{
	z_stream *stream = ARENA_NEW(arena, z_stream);
	struct buffer out = { .arena = arena };
	int status = deflateInit2(stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL,
	                          Z_DEFAULT_STRATEGY);

	arena_defer(arena, end_stream, stream);
	stream->next_in = (const Bytef *)text.start;
	while (status == Z_OK) {
		size_t left = (size_t)(text_end(text) - (const char *)stream->next_in);

		stream->avail_in = zip_piece(left);
		stream->next_out = (Bytef *)buffer_reserve(&out, OUTPUT_STEP);
		stream->avail_out = OUTPUT_STEP;
		status = deflate(stream, stream->avail_in == left ? Z_FINISH : Z_NO_FLUSH);
		out.length += OUTPUT_STEP - stream->avail_out;
	}
	if (status != Z_STREAM_END)
		arena_out_of_memory();
	return buffer_text(&out);
}

static bool is_wide(const struct zip_entry *entry)
{
	return entry->size >= ZIP_WIDE || entry->packed >= ZIP_WIDE || entry->offset >= ZIP_WIDE;
}

/* What both kinds of header have, from the version needed to the length of the name. */
static void add_description(struct buffer *out, const struct zip_entry *entry)
{
	bool wide = is_wide(entry);

	binary_add_fixed(out, wide && entry->needs < VERSION_WIDE ? VERSION_WIDE : entry->needs, 2);
	binary_add_fixed(out, entry->flags, 2);
	binary_add_fixed(out, entry->method, 2);
	binary_add_fixed(out, entry->date, 4);
	binary_add_fixed(out, entry->crc, 4);
	binary_add_fixed(out, wide ? ZIP_WIDE : entry->packed, 4);
	binary_add_fixed(out, wide ? ZIP_WIDE : entry->size, 4);
	binary_add_fixed(out, entry->name.length, 2);
}

/* The first `count` of the size, the packed size and the offset, as an extra field; empty if not needed. */
static struct text wide_field(struct arena *arena, const struct zip_entry *entry, unsigned count)
{
	const uint64_t numbers[] = { entry->size, entry->packed, entry->offset };
	struct buffer out = { .arena = arena };

	if (is_wide(entry)) {
		binary_add_fixed(&out, ZIP_EXTRA64, 2);
		binary_add_fixed(&out, count * sizeof *numbers, 2);
		for (unsigned i = 0; i < count; i++)
			binary_add_fixed(&out, numbers[i], 8);
	}
	return buffer_text(&out);
}

static void add_file(struct buffer *out, struct zip_entry *entry, struct text text)
{
	struct arena *scratch = arena_new(out->arena);
	struct text packed = deflated(scratch, text);
	struct text wide;

	entry->needs = VERSION_DEFLATE;
	entry->flags &= ZIP_UTF8_NAME;
	entry->method = ZIP_DEFLATED;
	entry->crc = (uint32_t)crc32_z(0, (const Bytef *)text.start, text.length);
	entry->size = text.length;
	entry->packed = packed.length;
	wide = wide_field(scratch, entry, 2);

	binary_add_fixed(out, ZIP_LOCAL, 4);
	add_description(out, entry);
	binary_add_fixed(out, wide.length, 2);
	buffer_add(out, entry->name);
	buffer_add(out, wide);
	buffer_add(out, packed);
	arena_free(scratch);
}

static void add_to_directory(struct buffer *out, const struct zip_entry *entry)
{
	struct text wide = wide_field(out->arena, entry, 3);
	struct text extra = { entry->extra.start,
		              wide.length + entry->extra.length > UINT16_MAX ? 0 : entry->extra.length };

	binary_add_fixed(out, ZIP_CENTRAL, 4);
	binary_add_fixed(out, entry->made_by, 2);
	add_description(out, entry);
	binary_add_fixed(out, wide.length + extra.length, 2);
	binary_add_fixed(out, entry->comment.length, 2);
	binary_add_fixed(out, 0, 2);
	binary_add_fixed(out, entry->internal, 2);
	binary_add_fixed(out, entry->external, 4);
	binary_add_fixed(out, wide.length ? ZIP_WIDE : entry->offset, 4);
	buffer_add(out, entry->name);
	buffer_add(out, wide);
	buffer_add(out, extra);
	buffer_add(out, entry->comment);
}

/* The zeros are the numbers of disks. */
static void add_wide_end(struct buffer *out, uint64_t count, uint64_t start)
{
	uint64_t end = out->length;
	const struct {
		uint64_t number;
		unsigned width;
	} fields[] = {
		{ ZIP_END64, 4 },
		{ 44, 8 },
		{ VERSION_WIDE, 2 },
		{ VERSION_WIDE, 2 },
		{ 0, 8 },
		{ count, 8 },
		{ count, 8 },
		{ end - start, 8 },
		{ start, 8 },
		{ ZIP_LOCATOR64, 4 },
		{ 0, 4 },
		{ end, 8 },
		{ 1, 4 },
	};

	for (size_t i = 0; i < COUNT_OF(fields); i++)
		binary_add_fixed(out, fields[i].number, fields[i].width);
}

static void add_end(struct buffer *out, uint64_t count, uint64_t start, struct text comment)
{
	uint64_t size = out->length - start;
	bool wide = count >= UINT16_MAX || out->length >= ZIP_WIDE;

	if (wide)
		add_wide_end(out, count, start);
	binary_add_fixed(out, ZIP_END, 4);
	binary_add_fixed(out, 0, 4);
	binary_add_fixed(out, wide ? UINT16_MAX : count, 2);
	binary_add_fixed(out, wide ? UINT16_MAX : count, 2);
	binary_add_fixed(out, wide ? ZIP_WIDE : size, 4);
	binary_add_fixed(out, wide ? ZIP_WIDE : start, 4);
	binary_add_fixed(out, comment.length, 2);
	buffer_add(out, comment);
}

static struct text with_directory(struct buffer *bytes, const struct buffer *directory, size_t count,
                                  struct text comment)
{
	size_t start = bytes->length;

	buffer_add(bytes, buffer_text(directory));
	add_end(bytes, count, start, comment);
	return buffer_text(bytes);
}

static struct zip_entry entry_named(const char *name)
{
	return (struct zip_entry){ .made_by = VERSION_DEFLATE,
		                   .flags = ZIP_UTF8_NAME,
		                   .date = EARLIEST_DATE,
		                   .name = text_of(name) };
}

const struct zip_archive *zip_new(struct arena *arena, const char *entry_name)
{
	struct zip_archive *archive = ARENA_NEW(arena, struct zip_archive);

	ARRAY_PUSH(arena, archive->entries, entry_named(arena_string(arena, text_of(entry_name))));
	archive->model = archive->entries.items;
	return archive;
}

int zip_repack(struct text *out, struct arena *arena, const struct zip_archive *archive, struct text text,
               struct error *error)
{
	struct buffer bytes = { .arena = arena };
	struct buffer directory = { .arena = arena };

	if (text.length > ZIP_MAX_INFLATED)
		return error_set(error, "the model is larger than the %u GiB that an ifcZIP may hold",
		                 (unsigned)(ZIP_MAX_INFLATED >> 30));
	if (archive->bytes.length && text_equal(text, archive->text)) {
		*out = archive->bytes;
		return 0;
	}
	ARRAY_EACH (old, archive->entries) {
		struct zip_entry entry = *old;

		entry.offset = bytes.length;
		if (old == archive->model)
			add_file(&bytes, &entry, text);
		else
			buffer_add(&bytes, entry.local);
		add_to_directory(&directory, &entry);
	}
	*out = with_directory(&bytes, &directory, archive->entries.count, archive->comment);
	return 0;
}

struct text zip_pack(struct arena *arena, const struct zip_file *files, size_t count)
{
	struct buffer bytes = { .arena = arena };
	struct buffer directory = { .arena = arena };

	for (const struct zip_file *file = files; file < files + count; file++) {
		struct zip_entry entry = entry_named(file->name);

		entry.offset = bytes.length;
		add_file(&bytes, &entry, file->bytes);
		add_to_directory(&directory, &entry);
	}
	return with_directory(&bytes, &directory, count, text_of(""));
}
