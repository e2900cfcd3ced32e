#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

const struct runtime fuzz_runtime = { .threads = 1 };

void fuzz_fail(const char *file, int line, const char *what)
{
	fprintf(stderr, "%s:%d: not true: %s\n", file, line, what);
	abort();
}

struct text fuzz_exact_copy(struct arena *arena, struct text text)
{
	char *copy = malloc(text.length);

	REQUIRE(copy);
	arena_defer(arena, free, copy);
	return (struct text){ text.length ? memcpy(copy, text.start, text.length) : copy, text.length };
}

void fuzz_split(struct text *parts, size_t count, struct text input)
{
	for (size_t i = 0; i < count; i++) {
		const char *end = i + 1 < count ? memchr(input.start, '\f', input.length) : NULL;

		parts[i] = end ? text_between(input.start, end) : input;
		if (end)
			input = text_between(end + 1, text_end(input));
	}
}

int fuzz_read_models(const struct model **out, size_t count, struct arena *arena, struct text input,
                     struct error *error)
{
	const struct model_options options = { .runtime = &fuzz_runtime };
	struct text *parts = ARENA_ARRAY(arena, struct text, count + 1);

	fuzz_split(parts, count + 1, input);
	for (size_t i = 0; i < count; i++) {
		struct model *model;

		if (model_read(&model, arena, fuzz_exact_copy(arena, parts[i]), "fuzz.ifc", &options,
		               error) != 0)
			return -1;
		out[i] = model;
	}
	return 0;
}

static int run_target(struct arena *arena, void *input, struct error *error)
{
	return fuzz_one(arena, *(struct text *)input, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct text input = { (const char *)data, size };
	struct arena *arena = NULL;
	struct error error = { "" };

	if (arena_guard(&arena, run_target, &input, &error) != 0)
		REQUIRE(error.message[0] != '\0');
	arena_free(arena);
	return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
	if (!fuzz_takes_models || seed % 16 == 0)
		return LLVMFuzzerMutate(data, size, max_size);

	struct arena *arena = arena_new(NULL);
	struct text edited = fuzz_edit_model(arena, (struct text){ (const char *)data, size }, seed);

	if (edited.length > 0 && edited.length <= max_size) {
		memmove(data, edited.start, edited.length);
		size = edited.length;
	}
	arena_free(arena);
	return size;
}
