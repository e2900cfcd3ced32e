#include "step/encoding.h"

#include "base/buffer.h"
#include "step/transcode.h"
#include "step/unicode.h"
#include "step/zip.h"

/* By the byte-order mark, or else by the zero half of a first character in ASCII. */
static enum step_encoding encoding_of(struct text bytes)
{
	if (bytes.length < 2)
		return STEP_BYTES;
	if (text_starts_with(bytes, "\xFF\xFE") || (bytes.start[0] && !bytes.start[1]))
		return STEP_UTF16_LE;
	if (text_starts_with(bytes, "\xFE\xFF") || (!bytes.start[0] && bytes.start[1]))
		return STEP_UTF16_BE;
	return STEP_BYTES;
}

static bool is_utf32(struct text bytes)
{
	return bytes.length >= 4 &&
	       (memcmp(bytes.start, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes.start, "\0\0\xFE\xFF", 4) == 0);
}

static uint32_t take_unit(struct text *bytes, enum step_encoding encoding)
{
	const unsigned char *unit = (const unsigned char *)bytes->start;

	if (bytes->length < 2)
		return UNICODE_INVALID;
	*bytes = text_between(bytes->start + 2, text_end(*bytes));
	return encoding == STEP_UTF16_LE ? (uint32_t)unit[1] << 8 | unit[0]
	                                 : (uint32_t)unit[0] << 8 | unit[1];
}

static int from_utf16(struct step_file *file, struct arena *arena, struct error *error)
{
	struct text rest = file->text;
	char *start = arena_alloc(arena, rest.length / 2, 3), *out = start;
	uint32_t code = 0;

	while (rest.length && code != UNICODE_INVALID) {
		code = take_unit(&rest, file->encoding);
		if (unicode_is_surrogate(code))
			code = unicode_of_pair(code, take_unit(&rest, file->encoding));
		if (code != UNICODE_INVALID)
			out = unicode_put_utf8(out, code);
	}
	file->text = text_between(start, out);
	if (code != UNICODE_INVALID)
		return 0;
	return error_set(
	        error,
	        "%s:%zu: half a character in what seems to be UTF-16; is the file damaged, or no IFC file?",
	        file->path, step_line(file, file->text.length));
}

/* NULL if none is named. Naming UTF-8 says that there is none. */
static const char *code_page_of(const struct runtime *runtime)
{
	const char *name = runtime ? runtime->encoding : NULL;

	return name && *name && !text_is(text_of(name), "UTF-8") && !text_is(text_of(name), "UTF8") ? name
	                                                                                            : NULL;
}

int encoding_unpack(struct step_file *file, struct arena *arena, const struct step_options *options,
                    struct error *error)
{
	const char *code_page = code_page_of(options->runtime);

	file->text = file->stored;
	if (options->like) {
		file->encoding = options->like->encoding;
		file->code_page = options->like->code_page;
		file->archive = options->like->archive;
		return 0;
	}
	if (zip_recognise(file->stored) &&
	    zip_unpack(&file->text, &file->archive, arena, file->stored, file->path, error) < 0)
		return -1;
	if (is_utf32(file->text))
		return error_set(error, "%s:1: the file is in UTF-32; save it as UTF-8", file->path);
	file->encoding = encoding_of(file->text);
	if (file->encoding != STEP_BYTES)
		return from_utf16(file, arena, error);
	return code_page ? transcode_read(file, arena, code_page, options->runtime, error) : 0;
}

static char *put_unit(char *out, uint32_t unit, enum step_encoding encoding)
{
	out[encoding == STEP_UTF16_BE] = (char)unit;
	out[encoding == STEP_UTF16_LE] = (char)(unit >> 8);
	return out + 2;
}

static struct text to_utf16(struct arena *arena, struct text text, enum step_encoding encoding)
{
	char *start = arena_alloc(arena, text.length, 2), *out = start;

	while (text.length) {
		uint32_t code = unicode_take(&text);

		if (code >= UNICODE_FIRST_PAIRED) {
			out = put_unit(out, 0xD800 + ((code - UNICODE_FIRST_PAIRED) >> 10), encoding);
			code = 0xDC00 + (code & 0x3FF);
		}
		out = put_unit(out, code, encoding);
	}
	return text_between(start, out);
}

int step_encode(struct text *out, struct arena *arena, const struct step_file *like, struct text text,
                struct error *error)
{
	*out = like->encoding == STEP_BYTES ? text : to_utf16(arena, text, like->encoding);
	if (like->code_page && transcode_write(out, arena, like->code_page, text, error) < 0)
		return -1;
	return like->archive ? zip_repack(out, arena, like->archive, *out, error) : 0;
}
