/* An old file, a new one and some noise. Their patch must restore the new one, and no forgery another. */
#include "fuzz/fuzz.h"

#include "delta/delta.h"
#include "delta/patch.h"

const bool fuzz_takes_models = false;

/* With `noise` for one stream, and a checksum that passes. */
static struct text forged(struct arena *arena, struct text patch, struct text noise, struct error *error)
{
	struct buffer out = { .arena = arena };
	struct patch_header header;
	struct binary_reader in;

	REQUIRE(patch_open(&header, &in, patch, "fuzz.patch", error) == 0);
	patch_add_header(&out, &header);
	for (int stream = 0; stream < STREAMS; stream++) {
		struct text frame = binary_take(&in, binary_take_varint(&in));

		if (stream == (unsigned char)noise.start[0] % STREAMS) {
			patch_add_stream(&out, text_between(noise.start + 1, text_end(noise)), text_of(""),
			                 false);
		} else {
			binary_add_varint(&out, frame.length);
			buffer_add(&out, frame);
		}
	}
	patch_add_checksum(&out);
	return fuzz_exact_copy(arena, buffer_text(&out));
}

static struct text with_checksum(struct arena *arena, struct text bytes)
{
	struct buffer out = { .arena = arena };

	buffer_add(&out, bytes);
	patch_add_checksum(&out);
	return fuzz_exact_copy(arena, buffer_text(&out));
}

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	enum { OLD, NEW, NOISE, PARTS };
	struct text parts[PARTS], restored;
	struct records *old, *new;
	struct delta delta;

	fuzz_split(parts, PARTS, input);
	if (records_read(&old, arena, fuzz_exact_copy(arena, parts[OLD]), "old.ifc", &fuzz_runtime, error) !=
	            0 ||
	    records_read(&new, arena, fuzz_exact_copy(arena, parts[NEW]), "new.ifc", &fuzz_runtime, error) !=
	            0)
		return -1;
	REQUIRE(delta_create(&delta, arena, old, new, &fuzz_runtime, error) == 0);
	REQUIRE(delta_apply(&restored, arena, old, delta.patch, "fuzz.patch", error) == 0);
	REQUIRE(text_equal(restored, parts[NEW]));

	if (parts[NOISE].length > 0 &&
	    delta_apply(&restored, arena, old, forged(arena, delta.patch, parts[NOISE], error), "fuzz.patch",
	                error) == 0)
		REQUIRE(text_equal(restored, parts[NEW]));
	return delta_apply(&restored, arena, old, with_checksum(arena, input), "fuzz.patch", error);
}
