/* Why a text cannot be read, and how to say so. */
#ifndef STEP_PROBLEM_H
#define STEP_PROBLEM_H

#include "step/file.h"

enum problem_kind {
	PROBLEM_NONE,
	PROBLEM_NOT_STEP,
	PROBLEM_SYNTAX,
	PROBLEM_TRUNCATED,
	PROBLEM_NESTING,
	PROBLEM_HIGH_NAME,
	PROBLEM_CLASSES,
	PROBLEM_SECTION,
};

struct problem {
	enum problem_kind kind;
	const char *at;
	const char *expected; /* for PROBLEM_SYNTAX */
	const char *instance; /* the '#' of the one that it is in, or NULL */
};

/* Returns NULL, which is how a function that returns a place in the text fails. */
static inline const char *problem_at(struct problem *problem, enum problem_kind kind, const char *at)
{
	problem->kind = kind;
	problem->at = at;
	return NULL;
}

static inline const char *problem_expected(struct problem *problem, const char *expected, const char *at)
{
	problem->expected = expected;
	return problem_at(problem, PROBLEM_SYNTAX, at);
}

bool problem_is_conflict_marker(const char *at, const char *end);
/* Returns -1. */
int problem_explain(struct error *error, const struct step_file *file, struct problem problem);

#endif
