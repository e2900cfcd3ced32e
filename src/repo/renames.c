/*
 * Git finds renames by lines, and an export renumbers every line. So models are compared by their instances'
 * own values, of which the least digests are a fair sample.
 */
#include "model/model.h"
#include "repo/reader.h"

enum { SAMPLE_SIZE = 256 };

/* Of the union, where each of two models of one size shares half with the other. */
#define LEAST_OVERLAP (1.0 / 3)

struct candidate {
	struct repo_pair *pair;
	struct repo_file file;
	uint64_t sample[SAMPLE_SIZE]; /* ascending */
	size_t count;
	bool sampled;
};

typedef ARRAY(struct candidate) candidates;

static void offer(struct candidate *candidate, uint64_t digest)
{
	uint64_t *sample = candidate->sample;
	size_t place = candidate->count;

	while (place && sample[place - 1] > digest)
		place--;
	if (place == SAMPLE_SIZE || (place && sample[place - 1] == digest))
		return;
	if (candidate->count < SAMPLE_SIZE)
		candidate->count++;
	memmove(sample + place + 1, sample + place, (candidate->count - 1 - place) * sizeof *sample);
	sample[place] = digest;
}

/* What cannot be read is like nothing else; the command that needs it will say why. */
static void take_sample(struct candidate *candidate, struct repo *repo)
{
	if (candidate->sampled)
		return;

	struct arena *scratch = arena_new(repo->arena);
	struct runtime quiet = repo_quiet_runtime(repo);
	struct model *model;
	struct error ignored;
	struct text bytes;

	if (repo_read(&bytes, scratch, repo, candidate->file, &ignored) == 0 &&
	    model_read(&model, scratch, bytes, candidate->file.path,
	               &(struct model_options){ .runtime = &quiet }, &ignored) == 0)
		for (step_id id = 0; id < model->file->count; id++)
			offer(candidate, model->file->literals[id].low);
	candidate->sampled = true;
	arena_free(scratch);
}

static double overlap(struct candidate *a, struct candidate *b, struct repo *repo)
{
	size_t i = 0, j = 0, seen = 0, shared = 0;

	take_sample(a, repo);
	take_sample(b, repo);
	for (; seen < SAMPLE_SIZE && (i < a->count || j < b->count); seen++) {
		int order = i == a->count ? 1 : j == b->count ? -1 : ORDER(a->sample[i], b->sample[j]);

		shared += order == 0;
		i += order <= 0;
		j += order >= 0;
	}
	return seen ? (double)shared / (double)seen : 0;
}

static double same_blob(struct candidate *a, struct candidate *b, struct repo *repo)
{
	(void)repo;
	return a->file.id && b->file.id && strcmp(a->file.id, b->file.id) == 0;
}

/* Joins the likest two, until none are alike. A joined candidate loses its pair. */
static void join_by(double (*score)(struct candidate *, struct candidate *, struct repo *), candidates added,
                    candidates removed, struct repo *repo)
{
	for (;;) {
		struct candidate *best_new = NULL, *best_old = NULL;
		double best = LEAST_OVERLAP;

		ARRAY_EACH (new, added) {
			ARRAY_EACH (old, removed) {
				double likeness =
				        new->pair && old->pair &&best < 1 ? score(old, new, repo) : 0;

				if (likeness > best)
					best = likeness, best_new = new, best_old = old;
			}
		}
		if (!best_new)
			return;
		best_new->pair->old = best_old->file;
		best_old->pair->old = (struct repo_file){ 0 };
		best_new->pair = best_old->pair = NULL;
	}
}

void repo_find_renames(repo_pairs *pairs, struct repo *repo)
{
	struct arena *scratch = arena_new(repo->arena);
	candidates added = { 0 }, removed = { 0 };
	size_t kept = 0;

	ARRAY_EACH (pair, *pairs) {
		if (!pair->old.path)
			ARRAY_PUSH(scratch, added, (struct candidate){ .pair = pair, .file = pair->new });
		else if (!pair->new.path)
			ARRAY_PUSH(scratch, removed, (struct candidate){ .pair = pair, .file = pair->old });
	}
	join_by(same_blob, added, removed, repo);
	join_by(overlap, added, removed, repo);
	ARRAY_EACH (pair, *pairs)
		if (pair->old.path || pair->new.path)
			pairs->items[kept++] = *pair;
	pairs->count = kept;
	arena_free(scratch);
}
