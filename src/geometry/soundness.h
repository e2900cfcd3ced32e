/* What is wrong with a profile that meshes all the same. */
#ifndef GEOMETRY_SOUNDNESS_H
#define GEOMETRY_SOUNDNESS_H

#include "geometry/geometry.h"

/*
 * Counts where its outlines cross or touch, the voids that lie outside it or in each other, and a hollow that
 * its wall fills. Returns SIZE_MAX if it cannot be read, or is too large to tell.
 */
size_t geometry_profile_flaws(struct geometry *geometry, step_id profile);

#endif
