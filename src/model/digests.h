/*
 * Bottom-up content digests, after Shi et al. (2018). An instance's digest covers its literals and the
 * digests of what it refers to: in order, but for a set's members, whose order and repeats mean nothing.
 * Instances on a cycle get digests that are as free of names and file order as the others.
 */
#ifndef MODEL_DIGESTS_H
#define MODEL_DIGESTS_H

#include "model/model.h"

enum digests_mode {
	/* References count as they are written. */
	DIGESTS_AS_WRITTEN,
	/* References to subjects count the other way round: an instance covers the set of its attachments. */
	DIGESTS_WITH_ATTACHMENTS,
};

struct digests {
	const struct model *model;
	enum digests_mode mode;
	struct digest *of; /* by instance */
	bool has_cycles;
	struct digests_work *work;
};

/* Nothing is computed yet. */
struct digests *digests_new(struct arena *arena, const struct model *model, enum digests_mode mode);
/* Gives an instance a digest for good, whatever its content. Pinning it again replaces that. */
void digests_pin(struct digests *digests, step_id id, struct digest digest);
/* Computes all that are not pinned, afresh, on all cores and without recursion. */
void digests_compute(struct digests *digests);
/* Computes afresh only what digests_of_content() needs for these instances. */
void digests_compute_under(struct digests *digests, struct step_ids roots);
/* The digest that an instance would have if it were not pinned. Threads may call it at once. */
struct digest digests_of_content(struct arena *scratch, const struct digests *digests, step_id id);

/* Equal members of a set count once, but a line that is drawn twice is there twice. */
static inline bool digests_count_repeats(const struct model *model, step_id member)
{
	return model_is(model, member, IfcRepresentationItem);
}

/* Equal attachments count once, as a style given twice does. But a second space boundary is one more. */
static inline bool digests_count_attached(const struct model *model, step_id attachment)
{
	return model_is(model, attachment, IfcRelConnects) &&
	       model_position(model, attachment, Attr_ConnectionGeometry) >= 0;
}

/* A reference to nothing has one digest, whatever name it uses. */
static inline struct digest digests_get(const struct digests *digests, step_id id)
{
	return id == NONE ? (struct digest){ 0, 0 } : digests->of[id];
}

#endif
