/* The structural faults that a merge or a compaction could bring into a model. */
#ifndef MODEL_FAULTS_H
#define MODEL_FAULTS_H

#include "base/array.h"
#include "model/model.h"

enum fault_kind {
	FAULT_DANGLING_REFERENCE,
	FAULT_REPEATED_GUID,
	FAULT_CYCLE, /* an object inside itself, or a placement that is relative to itself */
	FAULT_SURPLUS_VALUES,
	FAULT_SECOND_PROJECT,
	FAULT_TOO_FEW_MEMBERS,
	FAULT_REQUIRED_UNSET,
	FAULT_REPEATED_MEMBER,
	FAULT_INVERSE_BOUND,
	FAULT_REPEATED_REPRESENTATION, /* two of one identifier and context on a product */
	FAULT_REPEATED_NAME,           /* two sets of one name on an object, or two properties in a set */
	FAULT_SECOND_MATERIAL,
	FAULT_SHARED_REPRESENTATION, /* owned by two of a product, a representation map and a shape aspect */
};

struct fault {
	enum fault_kind kind;
	enum ifc_attribute attribute; /* or the inverse, where the kind has one */
	step_id instance;
};

typedef ARRAY(struct fault) fault_list;

/*
 * Dangling references, repeated GlobalIds, cycles and surplus values in the whole model. Fast enough for
 * every commit. Here and below, what occurs n times where there is room for one makes n - 1 faults.
 */
fault_list faults_of_identity(struct arena *arena, const struct model *model);
/* The part of that which finds cycles: one fault for each link that closes one. */
void faults_add_cycles(fault_list *out, struct arena *arena, const struct model *model);
/*
 * Every other kind, for these instances only. What depends on an instance's users (inverse bounds, property
 * sets, materials) is also checked for what they refer to. Each call takes one pass over all references.
 */
fault_list faults_of_instances(struct arena *arena, const struct model *model, struct step_ids instances);
/* "house.ifc:2214: #2816 (IfcWall) repeats the GlobalId ...". */
const char *fault_describe(struct arena *arena, const struct model *model, const struct fault *fault);

#endif
