/* Reading an ifcZIP: find the directory, choose the model among its entries, and inflate that. */
#include "base/binary.h"
#include "step/zip_format.h"

#define ZLIB_CONST
#include <zlib.h>

enum { END_SIZE = 22, LOCATOR_SIZE = 20, LONGEST_COMMENT = 0xFFFF, LONGEST_SHOWN_NAME = 120 };

struct unpacking {
	struct arena *arena;
	struct zip_archive *archive;
	const char *path;
	struct error *error;
};

struct directory {
	uint64_t count, offset;
};

static struct binary_reader reader_at(struct text bytes, uint64_t offset)
{
	struct binary_reader in = { .rest = bytes };

	binary_take(&in, offset);
	return in;
}

static int damaged(const struct unpacking *zip, const char *cause)
{
	return error_set(zip->error, "%s: the zip archive is damaged: %s", zip->path, cause);
}

/* An entry's name is anybody's bytes in no known encoding, so messages show only its plain ASCII. */
static const char *shown_name(struct arena *arena, const struct zip_entry *entry)
{
	struct buffer out = { .arena = arena };

	for (size_t i = 0; i < entry->name.length && i < LONGEST_SHOWN_NAME; i++) {
		char c = entry->name.start[i];

		buffer_add_char(&out, (char)(c >= ' ' && c <= '~' ? c : '?'));
	}
	return buffer_string(&out);
}

static void read_wide_end(struct directory *out, struct text bytes, size_t end)
{
	struct binary_reader in;

	if (end < LOCATOR_SIZE)
		return;
	in = reader_at(bytes, end - LOCATOR_SIZE);
	if (binary_take_fixed(&in, 4) != ZIP_LOCATOR64)
		return;
	binary_take(&in, 4);
	in = reader_at(bytes, binary_take_fixed(&in, 8));
	if (binary_take_fixed(&in, 4) != ZIP_END64)
		return;
	binary_take(&in, 28);
	out->count = binary_take_fixed(&in, 8);
	binary_take(&in, 8);
	out->offset = binary_take_fixed(&in, 8);
}

/* The end record is last but for a comment of unknown length. */
static int find_directory(struct directory *out, const struct unpacking *zip)
{
	struct text bytes = zip->archive->bytes;

	for (size_t back = END_SIZE; back <= bytes.length && back <= END_SIZE + LONGEST_COMMENT; back++) {
		struct binary_reader in = reader_at(bytes, bytes.length - back);

		if (binary_take_fixed(&in, 4) != ZIP_END)
			continue;
		binary_take(&in, 6);
		out->count = binary_take_fixed(&in, 2);
		binary_take(&in, 4);
		out->offset = binary_take_fixed(&in, 4);
		zip->archive->comment = binary_take(&in, binary_take_fixed(&in, 2));
		if (in.overrun)
			continue;
		read_wide_end(out, bytes, bytes.length - back);
		return 0;
	}
	return damaged(zip, "its directory is missing; was it copied whole?");
}

static void read_extra_fields(struct zip_entry *entry, struct arena *arena, struct text fields)
{
	uint64_t *const widened[] = { &entry->size, &entry->packed, &entry->offset };
	struct binary_reader in = { .rest = fields };
	struct buffer others = { .arena = arena };

	while (in.rest.length) {
		const char *start = in.rest.start;
		uint64_t tag = binary_take_fixed(&in, 2);
		struct binary_reader field = { .rest = binary_take(&in, binary_take_fixed(&in, 2)) };

		if (in.overrun)
			break;
		if (tag != ZIP_EXTRA64)
			buffer_add(&others, text_between(start, in.rest.start));
		for (size_t i = 0; tag == ZIP_EXTRA64 && i < COUNT_OF(widened); i++)
			if (*widened[i] == ZIP_WIDE)
				*widened[i] = binary_take_fixed(&field, 8);
	}
	entry->extra = buffer_text(&others);
}

static struct zip_entry read_entry(struct arena *arena, struct binary_reader *in)
{
	struct zip_entry entry = { 0 };
	uint64_t lengths[3];

	entry.made_by = (uint16_t)binary_take_fixed(in, 2);
	entry.needs = (uint16_t)binary_take_fixed(in, 2);
	entry.flags = (uint16_t)binary_take_fixed(in, 2);
	entry.method = (uint16_t)binary_take_fixed(in, 2);
	entry.date = (uint32_t)binary_take_fixed(in, 4);
	entry.crc = (uint32_t)binary_take_fixed(in, 4);
	entry.packed = binary_take_fixed(in, 4);
	entry.size = binary_take_fixed(in, 4);
	for (size_t i = 0; i < COUNT_OF(lengths); i++)
		lengths[i] = binary_take_fixed(in, 2);
	binary_take(in, 2);
	entry.internal = (uint16_t)binary_take_fixed(in, 2);
	entry.external = (uint32_t)binary_take_fixed(in, 4);
	entry.offset = binary_take_fixed(in, 4);
	entry.name = binary_take(in, lengths[0]);
	read_extra_fields(&entry, arena, binary_take(in, lengths[1]));
	entry.comment = binary_take(in, lengths[2]);
	return entry;
}

static int by_offset(const void *a, const void *b)
{
	return ORDER(((const struct zip_entry *)a)->offset, ((const struct zip_entry *)b)->offset);
}

static int read_directory(const struct unpacking *zip)
{
	struct zip_archive *archive = zip->archive;
	struct directory directory = { 0 };
	struct binary_reader in;

	if (find_directory(&directory, zip) < 0)
		return -1;
	in = reader_at(archive->bytes, directory.offset);
	while (archive->entries.count < directory.count) {
		bool signed_well = binary_take_fixed(&in, 4) == ZIP_CENTRAL;
		struct zip_entry entry = read_entry(zip->arena, &in);

		if (!signed_well || in.overrun)
			return damaged(zip, "its directory is unreadable");
		ARRAY_PUSH(zip->arena, archive->entries, entry);
	}
	ARRAY_SORT(archive->entries, by_offset);
	for (size_t i = archive->entries.count, end = directory.offset; i-- > 0;) {
		struct zip_entry *entry = &archive->entries.items[i];

		if (entry->offset >= end || entry->packed > end - entry->offset)
			return damaged(zip, "its entries overlap");
		entry->local = (struct text){ archive->bytes.start + entry->offset, end - entry->offset };
		end = entry->offset;
	}
	return 0;
}

/* macOS stores a file's metadata beside it, as __MACOSX/._NAME. */
static bool has_extension(const struct zip_entry *entry, const char *extension)
{
	return text_ends_with(entry->name, extension) && !text_starts_with(entry->name, "__MACOSX/") &&
	       !text_starts_with(entry->name, "._");
}

static int choose_model(const struct unpacking *zip)
{
	struct zip_archive *archive = zip->archive;
	const struct zip_entry *xml = NULL;

	ARRAY_EACH (entry, archive->entries) {
		if (has_extension(entry, ".ifcxml"))
			xml = entry;
		if (!has_extension(entry, ".ifc"))
			continue;
		if (archive->model)
			return error_set(
			        zip->error,
			        "%s: the zip archive holds several IFC files ('%s', '%s'), and an ifcZIP "
			        "has one; unpack it",
			        zip->path, shown_name(zip->arena, archive->model),
			        shown_name(zip->arena, entry));
		archive->model = entry;
	}
	if (archive->model)
		return 0;
	if (xml)
		return error_set(
		        zip->error,
		        "%s: the zip archive holds ifcXML ('%s'), which is not supported; export as .ifc",
		        zip->path, shown_name(zip->arena, xml));
	return error_set(zip->error, "%s: the zip archive holds no IFC file: no entry's name ends in .ifc",
	                 zip->path);
}

static const char *method_name(unsigned method)
{
	static const char *const names[] = {
		[9] = "Deflate64",  [12] = "bzip2", [14] = "LZMA",
		[93] = "Zstandard", [95] = "XZ",    [98] = "PPMd",
	};

	return method < COUNT_OF(names) && names[method] ? names[method] : "unknown";
}

static int check_model(const struct unpacking *zip)
{
	const struct zip_entry *model = zip->archive->model;
	const char *name = shown_name(zip->arena, model);

	if (model->flags & ZIP_ENCRYPTED)
		return error_set(zip->error, "%s: '%s' is encrypted; zip it again without a password",
		                 zip->path, name);
	if (model->method != ZIP_STORED && model->method != ZIP_DEFLATED)
		return error_set(
		        zip->error,
		        "%s: '%s' is packed by the unsupported method %u (%s); zip it again with Deflate",
		        zip->path, name, model->method, method_name(model->method));
	if (model->size > ZIP_MAX_INFLATED || model->size > SIZE_MAX / 2)
		return error_set(zip->error, "%s: '%s' would inflate to %llu bytes, past the limit of %u GiB",
		                 zip->path, name, (unsigned long long)model->size,
		                 (unsigned)(ZIP_MAX_INFLATED >> 30));
	if (model->size > ZIP_SMALL && model->size / ZIP_MAX_RATIO > model->packed)
		return error_set(
		        zip->error,
		        "%s: '%s' would inflate to %llu bytes, past the limit of %d times its packed size; "
		        "if you trust it, unpack it",
		        zip->path, name, (unsigned long long)model->size, ZIP_MAX_RATIO);
	return 0;
}

/* Whether the stream ends well after exactly `size` bytes. It never writes more. */
static bool inflate_exactly(char *out, size_t size, struct text packed)
{
	z_stream stream = { .next_in = (const Bytef *)packed.start, .next_out = (Bytef *)out };
	int status = inflateInit2(&stream, -MAX_WBITS);

	while (status == Z_OK) {
		stream.avail_in = zip_piece((size_t)(text_end(packed) - (const char *)stream.next_in));
		stream.avail_out = zip_piece((size_t)(out + size - (char *)stream.next_out));
		status = inflate(&stream, Z_NO_FLUSH);
	}
	inflateEnd(&stream);
	if (status == Z_MEM_ERROR)
		arena_out_of_memory();
	return status == Z_STREAM_END && (char *)stream.next_out == out + size;
}

static int extract_model(const struct unpacking *zip)
{
	const struct zip_entry *model = zip->archive->model;
	struct binary_reader in = { .rest = model->local };
	bool signed_well = binary_take_fixed(&in, 4) == ZIP_LOCAL;
	uint64_t name_length;
	struct text text;

	binary_take(&in, 22);
	name_length = binary_take_fixed(&in, 2);
	binary_take(&in, name_length + binary_take_fixed(&in, 2));
	text = binary_take(&in, model->packed);
	if (!signed_well || in.overrun)
		return damaged(zip, "the model is not where the directory says");
	if (model->method == ZIP_DEFLATED) {
		char *inflated = ARENA_ARRAY(zip->arena, char, model->size + 1);

		if (!inflate_exactly(inflated, model->size, text))
			return damaged(zip, "the model does not inflate to its stated size");
		text = (struct text){ inflated, model->size };
	}
	if (crc32_z(0, (const Bytef *)text.start, text.length) != model->crc)
		return damaged(zip, "the model fails its checksum");
	zip->archive->text = text;
	return 0;
}

bool zip_recognise(struct text bytes)
{
	struct binary_reader in = { .rest = bytes };
	uint64_t signature = binary_take_fixed(&in, 4);

	return signature == ZIP_LOCAL || signature == ZIP_END;
}

int zip_unpack(struct text *out, const struct zip_archive **archive, struct arena *arena, struct text bytes,
               const char *path, struct error *error)
{
	struct unpacking zip = { arena, ARENA_NEW(arena, struct zip_archive), path, error };

	zip.archive->bytes = bytes;
	if (read_directory(&zip) < 0 || choose_model(&zip) < 0 || check_model(&zip) < 0 ||
	    extract_model(&zip) < 0)
		return -1;
	*out = zip.archive->text;
	*archive = zip.archive;
	return 0;
}
