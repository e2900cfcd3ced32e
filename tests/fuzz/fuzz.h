/* What the libFuzzer targets share. Each tests/fuzz/fuzz_NAME.c defines the first two. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "base/array.h"
#include "model/model.h"

/* Returns -1 for input that was refused, which is no finding. */
int fuzz_one(struct arena *arena, struct text input, struct error *error);
/* Whether inputs are models, parted by form feeds, that mutation should mostly keep readable. */
extern const bool fuzz_takes_models;

/* Stops with a finding. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *what);

extern const struct runtime fuzz_runtime;

/* A copy with nothing after it, so that ASan sees a read past the end. */
struct text fuzz_exact_copy(struct arena *arena, struct text text);
/* Where the input has fewer parts, the last stands for the rest. */
void fuzz_split(struct text *parts, size_t count, struct text input);
int fuzz_read_models(const struct model **out, size_t count, struct arena *arena, struct text input,
                     struct error *error);

/* One random edit of an instance that keeps the syntax whole. */
struct text fuzz_edit_model(struct arena *arena, struct text input, unsigned seed);

#endif
