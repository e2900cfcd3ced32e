/* Labels that owe nothing to GlobalIds, for the listings of models whose exporter makes new ones each time.
 */
#ifndef DESCRIBE_NAMESAKES_H
#define DESCRIBE_NAMESAKES_H

#include "model/view.h"

/*
 * Labels each node that has a GlobalId by its class and name. Where several share those, it adds the place in
 * the world, or the content of what has no place, and clears `key_is_unique`. Labels may then repeat, so the
 * view is good for showing, and not for matching.
 */
void namesakes_relabel(struct view *view);

#endif
