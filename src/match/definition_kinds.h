/* The classes whose instances can be definitions, and what it takes for one of them to be one. */
#ifndef MATCH_DEFINITION_KINDS_H
#define MATCH_DEFINITION_KINDS_H

#include "model/view.h"

/* What shows that the users of an instance share it on purpose. */
enum sharing_evidence {
	/* No exporter folds these by content, so being shared is enough. */
	SHARED_AT_ALL,
	/* Exporters do fold these. It takes a sponsor, a name of its own, or a file that is not folded. */
	SHARED_UNFOLDED,
	/* These are plain geometry, unless a sponsor uses them. */
	SHARED_WITH_SPONSOR,
};

struct definition_kind {
	enum ifc_class class;
	enum sharing_evidence evidence;
	/* An instance of this class refers to the very definition, and not just to its value. */
	enum ifc_class sponsor;
	/* Whether such a sponsor is an object that the definition is part of. */
	bool is_owned;
};

/* NULL for an instance that is a plain value however it is used, or a node in any case. */
const struct definition_kind *definition_kind_of(const struct model *model, step_id id);

/* Whether there may be definitions beneath the instance, which belongs to the node `root`. */
bool definition_may_lie_under(const struct model *model, step_id id, step_id root);

/* Whether there may be some that are known by name at or beneath it, as there are none in shapes and property
 * sets. */
bool definition_may_be_named_under(const struct model *model, step_id id);

#endif
