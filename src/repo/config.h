/*
 * Git's configuration, as Git itself sees it from the working directory, over the few keys that a team shares
 * in .ifcconfig. It needs no repository.
 */
#ifndef REPO_CONFIG_H
#define REPO_CONFIG_H

#include "base/array.h"

struct config_entry {
	const char *key;   /* the section and the last part are in lower case */
	const char *value; /* "true" for a key without '=' */
};

typedef ARRAY(struct config_entry) config_entries;
typedef ARRAY(const char *) config_values;

struct config {
	config_entries entries;    /* a later one overrides an earlier one */
	config_values unshareable; /* the keys in .ifcconfig that it may not set, and that have no effect */
	const char *shared_fault;  /* why .ifcconfig cannot be read, or NULL */
};

/* Empty where Git is not installed. */
int config_read(struct config **out, struct arena *arena, struct error *error);

/* NULL if unset. Letter case does not count. */
const char *config_string(const struct config *config, const char *key);
/* All values of a key that may be repeated. An empty one drops those before it. */
config_values config_strings(struct arena *arena, const struct config *config, const char *key);
/* ifc.tolerance, which is in millimetres, or else the default. */
int config_tolerance(double *metres, const struct config *config, struct error *error);
/* Finite and not negative. Leaves `*out` alone if unset. */
int config_number(double *out, const struct config *config, const char *key, struct error *error);
/* Leaves `*out` alone if unset. */
int config_switch(bool *out, const struct config *config, const char *key, struct error *error);
/* 1 or 0 for Git's words for true and false; -1 for anything else. */
int config_truth(const char *value);
/* A whole string as a finite number that is not negative. */
bool config_parse_number(double *out, const char *value);

#endif
