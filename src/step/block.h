/* Looks at 16 bytes at once. In each result, bit i tells of byte i. */
#ifndef STEP_BLOCK_H
#define STEP_BLOCK_H

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON)
#define BLOCK_NEON
#include <arm_neon.h>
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

#ifdef BLOCK_NEON
/* NEON cannot gather a bit from each lane. So each lane keeps one bit, and three sums of pairs join them. */
static inline unsigned block_gather_lanes(uint8x16_t lanes)
{
	uint8x16_t bits = vandq_u8(lanes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U)));

	bits = vpaddq_u8(bits, bits);
	bits = vpaddq_u8(bits, bits);
	bits = vpaddq_u8(bits, bits);
	return vgetq_lane_u16(vreinterpretq_u16_u8(bits), 0);
}
#endif

static inline unsigned block_find(const char *at, char byte)
{
#ifdef __SSE2__
	return (unsigned)_mm_movemask_epi8(
	        _mm_cmpeq_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8(byte)));
#elif defined(BLOCK_NEON)
	return block_gather_lanes(vceqq_u8(vld1q_u8((const uint8_t *)at), vdupq_n_u8((uint8_t)byte)));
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
#elif defined(BLOCK_NEON)
	return block_gather_lanes(vcltq_s8(vld1q_s8((const int8_t *)at), vdupq_n_s8(' ')));
#else
	return block_unprintable_portably(at);
#endif
}

#endif
