/* A model written again in other units. */
#ifndef CONVERT_MEASURES_H
#define CONVERT_MEASURES_H

#include "model/model.h"

/* What one model goes through. All three are indexed by enum ifc_type. */
struct unit_change {
	/* What its numbers mean now, and what they are to mean. */
	struct unit from[IFC_TYPE_COUNT], to[IFC_TYPE_COUNT];
	/* Where those differ: the model that declares the unit as this one is to, or leaves it undeclared. */
	const struct model *owners[IFC_TYPE_COUNT];
};

/* Exporters round the size of a degree or a foot differently, and mean the same. */
bool measures_same_unit(const struct unit *a, const struct unit *b);
/* "ft to mm, ° to rad"; empty if nothing changes. */
const char *measures_describe(struct arena *arena, const struct unit_change *change);

/* Calls `visit` with each number among an instance's decoded values that is in one of the project's units. */
void measures_visit(const struct model *model, step_id id, struct step_value *values,
                    void (*visit)(void *context, struct step_value *number, enum ifc_type type),
                    void *context);

/*
 * The copy declares its new units. `version` is another version that has those already, and serves as a
 * guide; it may be NULL. Fails for an instance whose numbers have no known meaning.
 */
int measures_convert(const struct model **out, struct arena *arena, const struct model *model,
                     const struct unit_change *change, const struct model *version, struct error *error);

#endif
