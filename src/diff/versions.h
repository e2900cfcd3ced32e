/* The versions of a facet in a conflict, each told by what sets it apart. */
#ifndef DIFF_VERSIONS_H
#define DIFF_VERSIONS_H

#include "describe/describe.h"

/* A facet, or NULL, and the view that it is from. */
struct facet_version {
	const struct view *view;
	const struct facet *facet;
	uint32_t node; /* that has the facet, or NONE if that is not known */
};

/*
 * Several versions of one facet, each by what sets it apart from the first that is not NULL, and that one by
 * what the others changed: "Depth 3000 mm", "Depth 5000 mm", "Depth 3500 mm"; or "at (0, 0, 0) mm",
 * "moved 450 mm (450, 0, 0)". The views must share their labels. `tolerance` is in metres.
 * With `only_contested`, three versions leave out the parts that only one side changed.
 */
void describe_versions(const char **out, struct arena *arena, const struct facet_version *versions,
                       size_t count, bool only_contested, double tolerance);

#endif
