#include "support/archives.h"

#include "base/binary.h"

#define ZLIB_CONST
#include <zlib.h>

#define LOCAL_HEADER 0x04034b50

static void add_inflated(struct buffer *out, struct text packed, size_t size)
{
	z_stream stream = { .next_in = (const Bytef *)packed.start,
		            .avail_in = (unsigned)packed.length,
		            .next_out = (Bytef *)buffer_reserve(out, size + 1),
		            .avail_out = (unsigned)size + 1 };

	assert_int_equal(inflateInit2(&stream, -MAX_WBITS), Z_OK);
	assert_int_equal(inflate(&stream, Z_FINISH), Z_STREAM_END);
	assert_int_equal(stream.total_out, size);
	inflateEnd(&stream);
	out->length += size;
}

const char *unzipped(struct text archive, const char *ending)
{
	struct binary_reader in = { .rest = archive };
	struct buffer out = { .arena = test_arena() };

	while (binary_take_fixed(&in, 4) == LOCAL_HEADER) {
		binary_take(&in, 14);

		uint64_t packed_size = binary_take_fixed(&in, 4);
		uint64_t size = binary_take_fixed(&in, 4);
		uint64_t name_length = binary_take_fixed(&in, 2);
		uint64_t extra_length = binary_take_fixed(&in, 2);
		struct text name = binary_take(&in, name_length);

		binary_take(&in, extra_length);

		struct text packed = binary_take(&in, packed_size);

		if (text_ends_with(name, ending))
			add_inflated(&out, packed, (size_t)size);
	}
	assert_false(in.overrun);
	return buffer_string(&out);
}
