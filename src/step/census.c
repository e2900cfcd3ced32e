#include "step/census.h"

#include <stdint.h>

/* Each lane counts in one byte, and is emptied before it can overflow. */
#define LANES 32
#define MOST_ROUNDS 255

/* Written so that a compiler turns the loops over the lanes into whatever vectors its target has. */
static inline __attribute__((always_inline)) struct census count_marks(struct text text)
{
	struct census census = { 0 };
	const char *at = text.start, *end = text_end(text);

	while (end - at >= LANES) {
		uint8_t hashes[LANES] = { 0 }, equals[LANES] = { 0 }, semicolons[LANES] = { 0 };

		for (int round = 0; round < MOST_ROUNDS && end - at >= LANES; round++, at += LANES) {
			for (int lane = 0; lane < LANES; lane++) {
				hashes[lane] += at[lane] == '#';
				equals[lane] += at[lane] == '=';
				semicolons[lane] += at[lane] == ';';
			}
		}
		for (int lane = 0; lane < LANES; lane++) {
			census.hashes += hashes[lane];
			census.equals += equals[lane];
			census.semicolons += semicolons[lane];
		}
	}
	for (; at < end; at++) {
		census.hashes += *at == '#';
		census.equals += *at == '=';
		census.semicolons += *at == ';';
	}
	return census;
}

struct census census_take_portably(struct text text)
{
	return count_marks(text);
}

/* On Windows, GCC does not align the stack for these vectors. On macOS, the system lacks the test for them.
 */
#if defined(__x86_64__) && !defined(_WIN32) && !defined(__APPLE__)
#define HAS_AVX2_CENSUS
__attribute__((target("avx2"))) static struct census take_with_avx2(struct text text)
{
	return count_marks(text);
}
#endif

struct census census_take(struct text text)
{
#ifdef HAS_AVX2_CENSUS
	if (__builtin_cpu_supports("avx2"))
		return take_with_avx2(text);
#endif
	return census_take_portably(text);
}
