/* Telling Western text from text in another code page that was read as Western. */
#ifndef STEP_WESTERN_H
#define STEP_WESTERN_H

#include <stdbool.h>
#include <stdint.h>

/* Characters outside ASCII that follow each other. A zeroed run is empty. */
struct western_run {
	unsigned length;
	unsigned ruled_out; /* a bit for each language that lacks one of the run's letters */
	unsigned letters, signs;
};

/* Adds a character to the run. Returns false once the run is plainly not Western. */
bool western_allows(struct western_run *run, uint32_t code);

#endif
