/* Whether a version of a model is fit to commit, given the version before it. */
#ifndef COMPACT_CHECK_H
#define COMPACT_CHECK_H

#include "compact/compact.h"

/* A smaller model may be as redundant as it likes. */
#define CHECK_LEAST_INSTANCES 1000

struct check_limits {
	double redundancy; /* in percent of the instances */
	double growth;     /* in percentage points */
};

#define CHECK_DEFAULT_LIMITS ((struct check_limits){ .redundancy = 55, .growth = 20 })

enum problem_kind {
	PROBLEM_UNREADABLE, /* also for conflict markers */
	PROBLEM_REDUNDANCY,
	PROBLEM_GROWTH,
	PROBLEM_DANGLING_REFERENCE,
	PROBLEM_REPEATED_GUID,
	PROBLEM_CYCLE,
	PROBLEM_SURPLUS_VALUES,
	PROBLEM_LINE_MERGE, /* Only a caller that has the repository can find this one. */
	PROBLEM_KINDS,
};

struct problem {
	size_t count;                 /* 0 if the version does not have it */
	ARRAY(const char *) examples; /* the first few, with file and line */
};

/* It keeps nothing of the models. */
struct check {
	const char *path;
	const char *commit; /* NULL for a file or the index */
	struct check_limits limits;
	uint64_t instances, redundant;
	savings classes;
	bool compared; /* with the version before */
	uint64_t old_instances, old_redundant;
	struct problem problems[PROBLEM_KINDS];
};

/* What a model shows by itself. It may be kept when the model is gone. */
struct check_findings;

/* `model` was read with FOLD_COUNTING. */
struct check_findings *check_examine(struct arena *arena, const struct model *model);
/* Whether the version before could change the verdict. If not, it need not be read. */
bool check_needs_old(const struct check_findings *new, struct check_limits limits);
/* Fills in all from `instances` on. `old` is NULL for a new file. `model` is the one that `new` came from. */
void check_judge(struct check *check, struct arena *arena, const struct model *model,
                 const struct check_findings *new, const struct check_findings *old);
void check_unreadable(struct check *check, struct arena *arena, const struct error *cause);
bool check_passed(const struct check *check);

#endif
