#include "report/scene/agenda.h"

static const struct {
	const char *name;
	uint32_t colour;
} tones[TONES] = {
	[TONE_ADDED] = { "added", 0x009E73 },       [TONE_REMOVED] = { "removed", 0xD54400 },
	[TONE_RESHAPED] = { "reshaped", 0xFFD21F }, [TONE_MOVED] = { "moved", 0x3A58E0 },
	[TONE_DATA] = { "data", 0xD870D0 },         [TONE_EQUIVALENT] = { "equivalent", 0xB4BFD0 },
	[TONE_CONFLICT] = { "conflict", 0xA694B8 },
};

const char *tone_name(enum tone tone)
{
	return tones[tone].name;
}

uint32_t tone_colour(enum tone tone)
{
	return tones[tone].colour;
}
