/* The references of a model, indexed by their targets. */
#ifndef MODEL_LINKS_H
#define MODEL_LINKS_H

#include "model/model.h"

/* Fills in the traits, the project, the uses, the attachments and the relationships. */
void links_index(struct model *model);

#endif
