/* What each class is to the object view, worked out from the schema. */
#ifndef MODEL_ROLES_H
#define MODEL_ROLES_H

#include "model/model.h"

/* Of the class of `sample`. A class that the schema lacks is judged by how that instance looks. */
struct class_traits roles_of_class(const struct model *model, step_id sample);

/* The position of a relationship's related end, or -1 for any other class. */
int roles_relationship_subject(enum schema_family family, enum ifc_class class);

/* Whether a relationship of this class is one that an instance of `related` has room for only once. */
bool roles_is_exclusive(const struct model *model, uint32_t relationship, uint32_t related);

/* Whether the schema lets only one instance of class `source` refer to a `target` through `position`. */
bool roles_is_bounded(enum schema_family family, uint32_t source, int position, uint32_t target);

#endif
