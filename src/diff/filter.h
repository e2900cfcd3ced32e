/* Narrows a change set to what a reader asked for. A merge never goes through this. */
#ifndef DIFF_FILTER_H
#define DIFF_FILTER_H

#include "base/error.h"
#include "diff/diff.h"

typedef ARRAY(const char *) filter_words;

/* A zeroed filter lets everything through. A change must fit each list that has words, and any word in it. */
struct diff_filter {
	/* Subclasses fit too. */
	filter_words classes;
	/* The names of storeys, or of the buildings and sites that things stand in without one. */
	filter_words storeys;
	/* Bits (1 << facet_kind), or 0 for all. */
	unsigned facets;
	/* Patterns, with * and ?, for the names of the details to leave out. */
	filter_words ignored;
};

/* Fails for an unknown facet, and suggests the nearest. */
int filter_add_facet(struct diff_filter *filter, struct arena *arena, const char *name, struct error *error);

/* Whether a node has one of the classes and is on one of the storeys. */
bool filter_admits_node(const struct diff_filter *filter, struct arena *scratch, const struct view *view,
                        uint32_t node);
/* Whether a detail is of one of the facets, and not ignored. */
bool filter_admits_detail(const struct diff_filter *filter, const struct detail *detail);

/* Takes out the changes and details that do not fit, and counts them in `diff->left_out`. The diff borrows
 * the filter. */
void diff_narrow(struct diff *diff, struct arena *arena, const struct diff_filter *filter);

#endif
