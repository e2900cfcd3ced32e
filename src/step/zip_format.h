/* The records of a zip archive, as PKWARE's APPNOTE lays them out. All numbers are little-endian. */
#ifndef STEP_ZIP_FORMAT_H
#define STEP_ZIP_FORMAT_H

#include "base/array.h"
#include "step/zip.h"

enum zip_signature {
	ZIP_LOCAL = 0x04034b50,
	ZIP_CENTRAL = 0x02014b50,
	ZIP_END = 0x06054b50,
	ZIP_END64 = 0x06064b50,
	ZIP_LOCATOR64 = 0x07064b50,
};

enum zip_method { ZIP_STORED = 0, ZIP_DEFLATED = 8 };
enum zip_flag { ZIP_ENCRYPTED = 1, ZIP_UTF8_NAME = 1 << 11 };

/* A size or offset of this value stands in the extra field with the tag ZIP_EXTRA64 instead. */
#define ZIP_WIDE UINT32_MAX
#define ZIP_EXTRA64 1

struct zip_entry {
	uint16_t made_by, needs, flags, method, internal;
	uint32_t date, crc, external;
	uint64_t packed, size, offset;
	struct text name, extra, comment; /* `extra` is without ZIP_EXTRA64 */
	struct text local;                /* header, data and descriptor: all up to the next entry */
};

struct zip_archive {
	struct text bytes, comment, text;
	ARRAY(struct zip_entry) entries; /* in order of offset */
	const struct zip_entry *model;
};

/* zlib counts in unsigned int, so it gets long runs piece by piece. */
static inline unsigned zip_piece(size_t length)
{
	return length < (1U << 30) ? (unsigned)length : 1U << 30;
}

#endif
