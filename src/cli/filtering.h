/* What `diff` and the diff driver leave out. */
#ifndef CLI_FILTERING_H
#define CLI_FILTERING_H

#include "cli/command.h"
#include "diff/filter.h"

/* Ignores what ifc.ignore says. */
struct diff_filter *filter_from_config(const struct cli *cli);

/*
 * The classes and storeys that a filter names and that no model has shown so far. One name need not be in
 * every model of a repository, so only the last model settles that it is a slip.
 */
struct unknown_names {
	filter_words classes, storeys;
	/* The storeys that the models do have, to suggest from. */
	filter_words seen_storeys;
	bool has_seen_models;
};

struct unknown_names unknown_names_of(struct cli *cli, const struct diff_filter *filter);
/* Strikes off those that either model has. Returns whether none is left. */
bool unknown_names_look_up(struct unknown_names *unknown, struct cli *cli, const struct diff *diff);
/* Fails if any is left, and suggests the nearest. Without a model, nothing says that a storey is unknown. */
int unknown_names_refuse(const struct unknown_names *unknown, struct cli *cli);

#endif
