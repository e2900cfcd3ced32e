/* Looks at 16 bytes at once. In each result, bit i tells of byte i. */
#ifndef STEP_BLOCK_H
#define STEP_BLOCK_H

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define BLOCK_SIZE 16
#define EACH_BYTE(byte) (0x0101010101010101U * (uint8_t)(byte))

static inline uint64_t block_word(const char *at)
{
	uint64_t word;

	memcpy(&word, at, sizeof word);
	return word;
}

/* The top bit of each byte of both words. */
static inline unsigned block_gather(uint64_t first, uint64_t second)
{
	const uint64_t tops = EACH_BYTE(0x80), funnel = 0x0002040810204081U;

	return (unsigned)((first & tops) * funnel >> 56 | (second & tops) * funnel >> 56 << 8);
}

/* Sets the top bit of each byte that is below `bound`, which is at most 0x80. */
static inline uint64_t block_below(uint64_t word, uint8_t bound)
{
	return ~(((word & EACH_BYTE(0x7F)) + EACH_BYTE(0x80 - bound)) | word);
}

static inline unsigned block_find_portably(const char *at, char byte)
{
	return block_gather(block_below(block_word(at) ^ EACH_BYTE(byte), 1),
	                    block_below(block_word(at + 8) ^ EACH_BYTE(byte), 1));
}

static inline unsigned block_unprintable_portably(const char *at)
{
	uint64_t first = block_word(at), second = block_word(at + 8);

	return block_gather(first | block_below(first, ' '), second | block_below(second, ' '));
}

static inline unsigned block_find(const char *at, char byte)
{
#ifdef __SSE2__
	return (unsigned)_mm_movemask_epi8(
	        _mm_cmpeq_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8(byte)));
#else
	return block_find_portably(at, byte);
#endif
}

/* Control characters, and bytes outside ASCII. */
static inline unsigned block_unprintable(const char *at)
{
#ifdef __SSE2__
	return (unsigned)_mm_movemask_epi8(
	        _mm_cmplt_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8(' ')));
#else
	return block_unprintable_portably(at);
#endif
}

#endif
