/* Whether two versions of a facet really differ. Diff and merge both go by this. */
#ifndef COMPARE_JUDGE_H
#define COMPARE_JUDGE_H

#include "compare/values.h"
#include "geometry/geometry.h"
#include "model/facets.h"

enum likeness {
	LIKE_SAME,      /* the same content, in whatever unit or schema family */
	LIKE_CLOSE,     /* within tolerance */
	LIKE_REWRITTEN, /* the same shape, styles and layers, or the same place, written in another form */
	/*
	 * The same body once the new version's openings are cut, as where an exporter cut them beforehand.
	 * Alone of these, it holds only as long as the openings stay as they are.
	 */
	LIKE_CUT_ALIKE,
	LIKE_DIFFERENT,
};

/* Remembers what it has compared and meshed. One thread at a time. The views must share their labels. */
struct judge *judge_new(struct arena *arena, const struct view *old, const struct view *new,
                        double tolerance);

/*
 * Either facet may be NULL. Shapes are compared in the object's own frame, and placements relative to the
 * object that they are placed on, so one facet can stand in for the other whatever else is merged.
 */
enum likeness judge_facets(struct judge *judge, const struct facet *old, const struct facet *new);

/*
 * Whether two representations are the same surfaces in the same styles and layers once the old one is moved
 * by `old_to_new`.
 */
bool judge_moved_shape(struct judge *judge, step_id old, step_id new, const struct transform *old_to_new);

/*
 * Whether two bodies differ, yet have the same surfaces once the openings of `host`, a product of the new
 * version, are cut. Styles and layers are not looked at.
 */
bool judge_cut_surfaces(struct judge *judge, step_id old, step_id new, step_id host);

/* Whether two versions of an instance have another name or description, other than one made of GlobalIds. */
bool judge_is_recaptioned(struct arena *scratch, const struct model *old_model, step_id old,
                          const struct model *new_model, step_id new);
/* From now on, relations that differ only in that way are close. */
void judge_overlook_captions(struct judge *judge);

/* The judge's own, for callers that would otherwise compare and mesh the same things again. */
struct comparer *judge_comparer(const struct judge *judge);
struct geometry *judge_geometry(const struct judge *judge, enum version side);

#endif
