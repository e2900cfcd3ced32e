/* Finds what keeps Git from calling this program. */
#ifndef REPO_DOCTOR_H
#define REPO_DOCTOR_H

#include "repo/config.h"

enum finding_kind { FINDING_OK, FINDING_NOTE, FINDING_PROBLEM };

struct finding {
	enum finding_kind kind;
	const char *message;
	const char *remedy; /* what to do, or NULL */
};

typedef ARRAY(struct finding) finding_list;

/* Outside a repository, only the user's configuration is examined. */
int doctor_examine(finding_list *out, struct arena *arena, const struct config *config, struct error *error);

#endif
