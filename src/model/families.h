/* What the schema families have for the same thing. */
#ifndef MODEL_FAMILIES_H
#define MODEL_FAMILIES_H

#include "model/model.h"

/* The model as it was before any lift. */
static inline const struct model *families_source(const struct model *model)
{
	return model->lifted_from ? model->lifted_from : model;
}

/* Whether their authors wrote them in different families, and so had different things that they could say. */
static inline bool families_differ(const struct model *a, const struct model *b)
{
	return families_source(a)->family != families_source(b)->family;
}

/* As the user's file has it. */
const char *families_class_name(const struct model *model, step_id id);

/* What the standard has put in the place of a class, with much the same attributes; or IFC_NO_CLASS. */
enum ifc_class families_replacement(uint32_t class);
/* Where a class of a later family has the attribute, under that name or a new one; -1 if nowhere. */
int families_later_position(enum schema_family later, uint32_t class, enum ifc_attribute attribute);

/*
 * The class by which to compare an instance with those of the other family: without "StandardCase", under its
 * latest name, and no more special than the other family can say. An unknown class is returned as it is.
 */
uint32_t families_common_class(const struct model *model, step_id id, enum schema_family other);

/* Where `other` keeps what `id` has at `position`, perhaps under another name; -1 if nowhere. */
int families_counterpart(const struct model *model, step_id id, int position, const struct model *other_model,
                         step_id other);

/* What the latest family calls the attribute, so that a renamed one has one name. The schema must know it. */
enum ifc_attribute families_latest_name(const struct model *model, step_id id, int position);

/* Unset, derived or NOTDEFINED: what one family writes where another has no attribute. */
bool families_says_nothing(const struct step_value *value);
/* Whether two instances are of one class, or of what two schema families have for the same thing. */
bool families_same_class(const struct model *old_model, step_id old, const struct model *new_model,
                         step_id new);

#endif
