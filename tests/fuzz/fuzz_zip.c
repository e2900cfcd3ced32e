/* Any bytes as an ifcZIP. An archive that unpacks must take another model and give it back. */
#include "fuzz/fuzz.h"

#include "step/zip.h"

const bool fuzz_takes_models = false;

int fuzz_one(struct arena *arena, struct text input, struct error *error)
{
	const struct text other = text_of("ISO-10303-21;");
	const struct zip_archive *archive;
	struct text text, repacked;

	if (!zip_recognise(input))
		return 0;
	if (zip_unpack(&text, &archive, arena, input, "fuzz.ifczip", error) != 0 ||
	    zip_repack(&repacked, arena, archive, other, error) != 0)
		return -1;
	if (zip_unpack(&text, &archive, arena, fuzz_exact_copy(arena, repacked), "again.ifczip", error) != 0)
		fuzz_fail(__FILE__, __LINE__, error->message);
	REQUIRE(text_equal(text, other));
	return 0;
}
