/* Whether a shape of flat faces is what an exporter makes of a curved one. */
#ifndef GEOMETRY_FACETING_H
#define GEOMETRY_FACETING_H

#include "geometry/cover.h"

/* No facet may sink deeper than this below its curve, whatever the tolerance. */
#define DEEPEST_FACET 0.005

/* `curved` must be meshed finely beside the tolerance. */
enum shape_verdict faceting_compare(struct cover *curved, struct cover *facets, double tolerance);

#endif
