/* What an instance without a GlobalId is known by, and what it is apart from that. */
#ifndef MODEL_IDENTITY_H
#define MODEL_IDENTITY_H

#include "model/view.h"

/* The attribute that people know it by, such as a LayerSetName or an AxisTag; -1 if none is filled in. */
int identity_name_position(struct arena *scratch, const struct model *model, step_id id);
/* Empty if it has none. */
const char *identity_name(struct arena *arena, const struct model *model, step_id id);

/*
 * What tells an instance from others in one list or file, whatever its class: its name; a representation's
 * or a map's purpose; a unit's type. Returns false if it has nothing of the kind.
 */
bool identity_key(struct digest *out, struct arena *scratch, const struct view *view, step_id id);

/* Covers its class, values and attachments, by `digests`, but not its name. Returns false if nothing is left.
 */
bool identity_all_but_name(struct digest *out, struct arena *scratch, const struct view *view,
                           const struct digests *digests, step_id id);

/* Whether one name is part of the other, as with "Brick" and "Clay brick", or one is empty. */
bool identity_names_are_akin(struct arena *scratch, const char *old, const char *new);

/*
 * Whether the file's writer plainly makes one instance of equal values, as most exporters do and editors do
 * not. That two things share an instance in such a file says only that they are equal.
 */
bool identity_is_folded(struct arena *scratch, const struct view *view);

/* Whether an exporter wrote the new version afresh, where an editor would have changed the old one in place.
 */
bool identity_is_exported_anew(struct arena *scratch, const struct view *old, const struct view *new);

#endif
