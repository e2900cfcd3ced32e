/* A patch's header, its compressed streams and its checksum. */
#include "delta/patch.h"

#include <zstd.h>

/* As in PNG, the odd bytes show up a transfer that took the file for text. */
static const struct text signature = { "\x89IFCPATCH\r\n\x1a\n", 13 };

enum { FORMAT = 1, CHECKSUM_SIZE = 16 };
enum { QUICK_LEVEL = 3, THOROUGH_LEVEL = 19, LEAST_WINDOW_LOG = 20, MOST_WINDOW_LOG = 27 };
/* A zstd block of 128 KiB takes at least four bytes. */
enum { BEST_RATIO = 1 << 15 };

static void add_digest(struct buffer *out, struct digest digest)
{
	binary_add_fixed(out, digest.low, 8);
	binary_add_fixed(out, digest.high, 8);
}

static struct digest take_digest(struct binary_reader *in)
{
	uint64_t low = binary_take_fixed(in, 8);

	return (struct digest){ low, binary_take_fixed(in, 8) };
}

void patch_add_header(struct buffer *out, const struct patch_header *header)
{
	buffer_add(out, signature);
	binary_add_varint(out, FORMAT);
	binary_add_varint(out, header->old.size);
	add_digest(out, header->old.checksum);
	binary_add_varint(out, header->new.size);
	add_digest(out, header->new.checksum);
	binary_add_varint(out, header->in_planes);
}

static size_t compress(char *out, size_t room, struct text stream, struct text dictionary, bool thorough)
{
	ZSTD_CCtx *zstd = ZSTD_createCCtx();
	int window_log = LEAST_WINDOW_LOG;

	if (!zstd)
		arena_out_of_memory();
	while (window_log < MOST_WINDOW_LOG && (size_t)1 << window_log < dictionary.length + stream.length)
		window_log++;
	ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, thorough ? THOROUGH_LEVEL : QUICK_LEVEL);
	ZSTD_CCtx_setParameter(zstd, ZSTD_c_windowLog, window_log);
	ZSTD_CCtx_setParameter(zstd, ZSTD_c_enableLongDistanceMatching, !thorough && dictionary.length);
	ZSTD_CCtx_refPrefix(zstd, dictionary.start, dictionary.length);
	size_t size = ZSTD_compress2(zstd, out, room, stream.start, stream.length);

	ZSTD_freeCCtx(zstd);
	if (ZSTD_isError(size))
		arena_out_of_memory();
	return size;
}

void patch_add_stream(struct buffer *out, struct text stream, struct text dictionary, bool thorough)
{
	struct arena *scratch = arena_new(out->arena);
	size_t room = ZSTD_compressBound(stream.length);
	char *frame = ARENA_ARRAY(scratch, char, room);
	size_t size = stream.length ? compress(frame, room, stream, dictionary, thorough) : 0;

	binary_add_varint(out, size);
	buffer_add(out, (struct text){ frame, size });
	arena_free(scratch);
}

void patch_add_checksum(struct buffer *out)
{
	add_digest(out, digest_of_text(buffer_text(out)));
}

static bool passes_checksum(struct text patch)
{
	struct binary_reader in = { .rest = patch };
	struct text body = binary_take(&in, patch.length - CHECKSUM_SIZE);

	return !in.overrun && digest_equal(digest_of_text(body), take_digest(&in));
}

int patch_open(struct patch_header *out, struct binary_reader *in, struct text patch, const char *path,
               struct error *error)
{
	*in = (struct binary_reader){ .rest = patch };
	if (!text_equal(binary_take(in, signature.length), signature))
		return error_set(error, "%s: not a patch made by 'git ifc delta', or damaged at its start",
		                 path);
	uint64_t format = binary_take_varint(in);

	if (in->rest.length < CHECKSUM_SIZE || !passes_checksum(patch))
		return error_set(error, "%s: the patch is damaged or cut short: it fails its checksum", path);
	if (format != FORMAT)
		return error_set(error,
		                 "%s: the patch has format %llu, and this git-ifc reads only %d; upgrade it",
		                 path, (unsigned long long)format, FORMAT);
	in->rest.length -= CHECKSUM_SIZE;
	out->old.size = binary_take_varint(in);
	out->old.checksum = take_digest(in);
	out->new.size = binary_take_varint(in);
	out->new.checksum = take_digest(in);
	out->in_planes = binary_take_varint(in);
	if (in->overrun || out->new.size > RECORDS_MAX_SIZE)
		return error_set(error, "%s: the patch is damaged: its header is unreadable", path);
	return 0;
}

struct text patch_take_stream(struct binary_reader *in, struct arena *arena, struct text dictionary,
                              uint64_t limit)
{
	struct text frame = binary_take(in, binary_take_varint(in));
	unsigned long long size = frame.length ? ZSTD_getFrameContentSize(frame.start, frame.length) : 0;

	in->overrun |= size > limit || size / BEST_RATIO > frame.length;
	if (in->overrun || !frame.length)
		return text_of("");
	char *stream = ARENA_ARRAY(arena, char, size + 1);
	ZSTD_DCtx *zstd = ZSTD_createDCtx();

	if (!zstd)
		arena_out_of_memory();
	ZSTD_DCtx_refPrefix(zstd, dictionary.start, dictionary.length);
	in->overrun = ZSTD_decompressDCtx(zstd, stream, size, frame.start, frame.length) != size;
	ZSTD_freeDCtx(zstd);
	return (struct text){ stream, in->overrun ? 0 : size };
}
