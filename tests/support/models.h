/* Models in memory. Each takes a whole file, or bare instances, which it reads as IFC4. */
#ifndef SUPPORT_MODELS_H
#define SUPPORT_MODELS_H

#include "model/view.h"
#include "support/edit.h"

struct model *model_of(const char *text);
struct view *view_of(const char *text);

/* The instance that the text calls #name, and its node. */
step_id id_of(const struct model *model, unsigned name);
uint32_t node_of(const struct view *view, unsigned name);

#endif
