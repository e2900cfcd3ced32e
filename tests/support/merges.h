/* Merges in memory, and edits of the sample house to feed them. */
#ifndef SUPPORT_MERGES_H
#define SUPPORT_MERGES_H

#include "merge/merge.h"
#include "support/models.h"

/* `base` may be NULL. */
struct merge *merge_of(const char *base, const char *ours, const char *theirs);
const char *text_of_merge(const struct merge *merge);
/* With every conflict settled one way. It leaves them open again. */
const char *settled_as(struct merge *merge, enum choice choice);
/* Fails the test on a conflict, in either order of the sides, and if the two orders differ in content. */
const char *clean_merge(const char *base, const char *ours, const char *theirs);
/*
 * Fails the test unless either order of the sides has so many conflicts, and keeping every ours half, or
 * every theirs half, gives the objects that settling them that way gives.
 */
struct merge *conflicting_merge(const char *base, const char *ours, const char *theirs, size_t count);
const char *marked_half(const char *text, enum side side);

/* The same objects and resources, by GlobalId and name, with the same facets. */
void assert_same_objects(const char *actual, const char *expected);
/* Of the instances that nothing refers to and that are no objects or resources. */
size_t loose_count(const char *text);

/* The house's objects go by their names. Each edit makes its new instances from the name `first` on. */

unsigned house_object(const char *house, const char *name);
const char *house_guid(unsigned number);
const char *with_name(const char *house, const char *object, const char *name);
const char *with_location(const char *house, const char *object, const char *coordinates, unsigned first);
/* The first item of its last representation, which for most is an extrusion. */
unsigned house_body_item(const char *house, const char *object);
/* In the object's Pset_WallCommon, or NULL to remove the property. */
const char *with_wall_property(const char *house, const char *wall, const char *property, const char *value,
                               unsigned first);
const char *with_new_set(const char *house, const char *object, const char *set, const char *property,
                         unsigned first);
const char *with_container(const char *house, const char *object, const char *storey);
/* A brick wall on the layer A-WALL, which is #first. */
const char *with_new_wall(const char *house, const char *name, const char *storey, unsigned first);
/* An opening, which is #first, filled by a window of the type 'Window 1200 x 1200'. */
const char *with_new_window(const char *house, const char *name, const char *wall, unsigned first);
/* With its openings, what fills them, and all the values that only they had. */
const char *without_object(const char *house, const char *object);

#endif
