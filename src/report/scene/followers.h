/*
 * The objects that are not listed themselves, and are drawn in the colour of one that is: the parts of a
 * stair or a curtain wall, what moves with a storey, and what takes a new shape from its type. Unlike
 * the diff's followers, they are found from the meshes, so that conflicts have them too.
 */
#ifndef REPORT_SCENE_FOLLOWERS_H
#define REPORT_SCENE_FOLLOWERS_H

#include "report/scene/agenda.h"

/* Sets the `objects` of the agenda's items. */
void followers_attach(struct arena *arena, struct agenda *agenda);

#endif
