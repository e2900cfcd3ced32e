/* From scanned chunks to one file. */
#ifndef STEP_JOIN_H
#define STEP_JOIN_H

#include "step/scan.h"

/* A file while it is read. */
struct reading {
	struct step_file *file;
	struct arena *arena, *scratch;
	struct arena *arrays; /* holds those that the census sizes */
	const struct runtime *runtime;
	struct step_dialect dialect;
	struct class_index classes;
	ARRAY(struct chunk) chunks;
	struct dangling {
		step_id referrer;
		uint64_t name;
	} first_dangling;
	bool names_code_page, header_damaged, schema_guessed, trailer_missing;
	size_t header_damage; /* its offset */
};

/* Gives the classes that the dialect lacks their indices in the whole file. False if there are too many. */
bool join_classes(struct reading *reading);
/* Indexes the names, and closes the gaps that the census and repeated instances leave in the arrays. */
int join_instances(struct reading *reading, struct error *error);
void join_references(struct reading *reading);
/* Of all chunks together. */
struct oddity join_oddity(const struct reading *reading, enum oddity_kind kind);

#endif
