/* Git's configuration, as Git itself sees it from the working directory. It needs no repository. */
#ifndef REPO_CONFIG_H
#define REPO_CONFIG_H

#include "base/array.h"

struct config_entry {
	const char *key;   /* the section and the last part are in lower case */
	const char *value; /* "true" for a key without '=' */
};

/* In Git's order: a later entry overrides an earlier one. */
struct config {
	ARRAY(struct config_entry) entries;
};

/* Empty where Git is not installed. */
int config_read(struct config **out, struct arena *arena, struct error *error);

/* NULL if unset. Letter case does not count. */
const char *config_string(const struct config *config, const char *key);
/* Finite and not negative. Leaves `*out` alone if unset. */
int config_number(double *out, const struct config *config, const char *key, struct error *error);
/* 1 or 0 for Git's words for true and false; -1 for anything else. */
int config_truth(const char *value);
/* A whole string as a finite number that is not negative. */
bool config_parse_number(double *out, const char *value);

#endif
