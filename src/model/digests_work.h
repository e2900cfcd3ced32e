/* What the two ways of computing digests share: passes in digests.c, and a search in digests_search.c. */
#ifndef MODEL_DIGESTS_WORK_H
#define MODEL_DIGESTS_WORK_H

#include "base/array.h"
#include "model/digests.h"

#include <stdatomic.h>

/* Bits. */
enum digest_state {
	DIGEST_COMPUTED = 1,
	DIGEST_PINNED = 2,
	DIGEST_OPEN = 4, /* the search has entered it, and keeps a note where its digest will go */
};

struct digests_work {
	struct arena *arena;
	_Atomic uint8_t *states; /* by instance */
};

/* The edges of an instance: its references but those at `skipped` positions, and then its attachments. */
struct edges {
	uint32_t first_ref, end_ref;
	uint64_t skipped;
	struct step_ids attachments;
};

static inline struct edges digests_edges(const struct digests *digests, step_id id)
{
	const struct model *model = digests->model;
	const struct step_file *file = model->file;
	uint32_t class = step_class_of(file, id);
	struct edges edges = {
		file->first_ref[id], file->first_ref[id + 1], file->classes[class].ignored, { 0 }
	};

	if (digests->mode == DIGESTS_AS_WRITTEN)
		return edges;
	int subject = model->traits[class].subject < 0 ? -1 : model_subject_position(model, id);

	if (subject >= 0)
		edges.skipped |= (uint64_t)1 << subject;
	edges.attachments.items = model->attachments + model->first_attachment[id];
	edges.attachments.count = model->first_attachment[id + 1] - model->first_attachment[id];
	return edges;
}

static inline bool digests_skips(const struct step_file *file, const struct edges *edges, uint32_t ref)
{
	return edges->skipped >> file->ref_positions[ref] & 1;
}

static inline bool digests_has(const struct digests *digests, step_id id)
{
	return id == NONE || atomic_load_explicit(&digests->work->states[id], memory_order_acquire) &
	                             (DIGEST_COMPUTED | DIGEST_PINNED);
}

static inline void digests_mark(struct digests *digests, step_id id, enum digest_state state)
{
	atomic_store_explicit(&digests->work->states[id], state, memory_order_release);
}

/* Computes what is missing under the roots, or everywhere if there are no `roots`, on one thread. */
void digests_search(struct digests *digests, const struct step_ids *roots);

#endif
