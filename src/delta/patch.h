/* What the writer and the reader of patches must agree on. Format 1 never changes; see docs/formats.md. */
#ifndef DELTA_PATCH_H
#define DELTA_PATCH_H

#include "base/binary.h"
#include "delta/records.h"

enum patch_stream {
	STREAM_RUNS,     /* of records: the length, shifted left by two, and the kind */
	STREAM_SOURCES,  /* for a run that is not stored: its first source, from the end of the last such run
	                  */
	STREAM_NAMES,    /* one code for each record */
	STREAM_CUTS,     /* for an edited record: how much of its source's start and end it keeps */
	STREAM_NUMBERS,  /* one code for each '#' */
	STREAM_LITERALS, /* the text of stored and edited records */
	STREAMS,
};

enum record_kind { RECORD_COPIED, RECORD_EDITED, RECORD_STORED, RECORD_KINDS };
enum { RUN_KIND_BITS = 2 };

enum name_code {
	NAME_NEXT,      /* the previous name and one */
	NAME_SAME_STEP, /* as far from the previous name as its source's is from the one before that */
	NAME_OF_SOURCE,
	NAME_STEP, /* and above: the signed distance from the previous name */
};

/* The low bits of a number's code; the others are the operand. All but the last lead to a record's name. */
enum number_code {
	NUMBER_PREDICTED,
	NUMBER_FROM_SELF,
	NUMBER_FROM_PREVIOUS, /* from the last record that this code or the next gave */
	NUMBER_RECORD,
	NUMBER_VERBATIM,
};
enum { NUMBER_CODE_BITS = 3 };

/* A literal ends in LITERAL_END. Within it, both of these bytes follow a LITERAL_ESCAPE. */
enum { LITERAL_ESCAPE = 0xFE, LITERAL_END = 0xFF };

struct patch_header {
	struct fingerprint old, new;
	bool in_planes; /* of the new file */
};

/* The match table: for each record of the new file, the old one that it is made from. */
struct patch_table {
	const struct records *old;
	uint32_t count;
	uint8_t *kinds;
	uint32_t *sources; /* NONE for a stored record */
	uint64_t *names;
	uint32_t *images; /* by old record: the first new one that has it for a source, or NONE */
};

/* Walks the numbers of a record's source in step with the record's own. */
struct predictor {
	const struct patch_table *table;
	uint32_t record;
	uint32_t next, end; /* in the old file's numbers */
	size_t left;        /* of the record's own */
};

static inline uint64_t patch_zigzag(uint64_t difference)
{
	return difference << 1 ^ (0 - (difference >> 63));
}

static inline uint64_t patch_unzigzag(uint64_t code)
{
	return code >> 1 ^ (0 - (code & 1));
}

/* Fills in `images`. */
void patch_invert(struct patch_table *table, struct arena *arena);
/* For the codes below NAME_STEP. */
uint64_t patch_predict_name(const struct patch_table *table, uint32_t record, enum name_code code);
struct predictor patch_predictor(const struct patch_table *table, uint32_t record, size_t numbers);
uint64_t patch_predict_number(const struct predictor *predictor);
/* Moves on past a number, which was predicted or not. */
void patch_pass_number(struct predictor *predictor, uint64_t number, bool predicted);
/* Old text for the compression of the literals to draw on. */
struct text patch_dictionary(struct arena *arena, const struct patch_table *table);
void patch_add_literal(struct buffer *out, struct text text);

/* The file around the streams. */

void patch_add_header(struct buffer *out, const struct patch_header *header);
void patch_add_stream(struct buffer *out, struct text stream, struct text dictionary, bool thorough);
void patch_add_checksum(struct buffer *out);

/* Checks the signature, the format and the checksum, and leaves `in` at the first stream. */
int patch_open(struct patch_header *out, struct binary_reader *in, struct text patch, const char *path,
               struct error *error);
/* Sets `in->overrun` if the stream is damaged or longer than `limit`. */
struct text patch_take_stream(struct binary_reader *in, struct arena *arena, struct text dictionary,
                              uint64_t limit);

/* Chooses the sources. Any choice gives a right patch; a good one gives a small patch. */
struct patch_table patch_match(struct arena *arena, const struct records *old, const struct records *new,
                               const struct runtime *runtime);

#endif
