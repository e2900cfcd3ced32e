/*
 * The objects that are not listed themselves, and are drawn in the colour of one that is: the parts of a
 * stair or a curtain wall, what moves with a storey, and what takes a new shape from its type. Unlike
 * the diff's followers, they are found from the meshes, so that conflicts have them too.
 */
#ifndef REPORT_HTML_FOLLOWERS_H
#define REPORT_HTML_FOLLOWERS_H

#include "report/html/file.h"
#include "report/html/scene.h"

/* Linked lists of objects. Both arrays are by object, and NONE ends a list. */
struct html_followers {
	uint32_t *first, *next;
};

struct html_followers html_followers_of(struct arena *arena, const struct html_scene *scene,
                                        const struct html_file *file);

#endif
