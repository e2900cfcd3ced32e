/* A viewpoint as BCF's XML. */
#ifndef REPORT_BCF_VISUALIZATION_H
#define REPORT_BCF_VISUALIZATION_H

#include "report/bcf/viewpoint.h"

struct text visualization_xml(struct arena *arena, const struct viewpoint *viewpoint,
                              const struct scene *scene, const char *uuid);

/* BCF's schemas take nothing else for a GlobalId than 22 of its characters. */
bool is_valid_guid(struct text guid);

#endif
