/* Where each side reshaped an object in conflict. A notch inside a wall shows in no colour from outside. */
#ifndef REPORT_SCENE_SPOTS_H
#define REPORT_SCENE_SPOTS_H

#include "report/scene/agenda.h"

/* Sets the `spots` of a merge's items. */
void spots_attach(struct arena *arena, struct agenda *agenda);

#endif
