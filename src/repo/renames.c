/*
 * Git finds renames by lines, and an export renumbers every line. So models are compared by their instances'
 * own values, of which the least digests are a fair sample.
 */
#include "base/file.h"
#include "model/model.h"
#include "repo/reader.h"

/* Like Git, we give up on changed renames beyond a thousand files by a thousand. */
enum { SAMPLE_SIZE = 256, MOST_COMPARISONS = 1000 * 1000 };

/* A twin is only worth a hint. So few new files get one, and each is compared with few of about its size. */
enum { MOST_TWINS = 4, MOST_TWIN_TRIES = 4 };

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

struct likeness {
	struct candidate *old, *new;
	double overlap;
};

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
	const struct model *model = repo_try_model(scratch, repo, candidate->file);

	if (model)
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

/* A joined candidate loses its pair. */
static void join(struct candidate *old, struct candidate *new)
{
	if (!old->pair || !new->pair)
		return;
	new->pair->old = old->file;
	old->pair->old = (struct repo_file){ 0 };
	new->pair = old->pair = NULL;
}

static void join_equal(struct arena *scratch, candidates removed, candidates added)
{
	struct table by_blob = { .arena = scratch };

	for (uint32_t i = 0; i < removed.count; i++)
		table_intern(&by_blob, digest_of_text(text_of(removed.items[i].file.id)), i);
	ARRAY_EACH (new, added) {
		uint32_t index =
		        new->file.id ? table_get(&by_blob, digest_of_text(text_of(new->file.id))) : NONE;

		if (index != NONE)
			join(&removed.items[index], new);
	}
}

static int likest_first(const void *a, const void *b)
{
	const struct likeness *x = a, *y = b;

	if (x->overlap != y->overlap)
		return ORDER(y->overlap, x->overlap);
	return x->new != y->new ? ORDER(x->new, y->new) : ORDER(x->old, y->old);
}

static void join_alike(struct arena *scratch, candidates removed, candidates added, struct repo *repo)
{
	ARRAY(struct likeness) found = { 0 };

	if (removed.count * added.count > MOST_COMPARISONS)
		return;
	ARRAY_EACH (new, added) {
		ARRAY_EACH (old, removed) {
			double shared = new->pair && old->pair ? overlap(old, new, repo) : 0;

			if (shared > LEAST_OVERLAP)
				ARRAY_PUSH(scratch, found, (struct likeness){ old, new, shared });
		}
	}
	ARRAY_SORT(found, likest_first);
	ARRAY_EACH (likeness, found)
		join(likeness->old, likeness->new);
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
	join_equal(scratch, removed, added);
	join_alike(scratch, removed, added, repo);
	ARRAY_EACH (pair, *pairs)
		if (pair->old.path || pair->new.path)
			pairs->items[kept++] = *pair;
	pairs->count = kept;
	arena_free(scratch);
}

/* In the work tree; 0 if it is not there. */
static double size_of(struct repo *repo, const char *path)
{
	struct arena *mapping = arena_new(repo->arena);
	struct text bytes = { 0 };
	struct error ignored;

	file_read(&bytes, mapping, repo_path_to_user(repo, path), &ignored);
	arena_free(mapping);
	return (double)bytes.length;
}

static const struct candidate *find_twin(struct arena *scratch, struct candidate *new, candidates tracked,
                                         struct repo *repo)
{
	ARRAY(struct likeness) by_size = { 0 };
	double size = size_of(repo, new->file.path);

	ARRAY_EACH (old, tracked) {
		double other = size_of(repo, old->file.path);

		if (2 * size > other && 2 * other > size)
			ARRAY_PUSH(scratch, by_size,
			           (struct likeness){ old, new, size < other ? size / other : other / size });
	}
	ARRAY_SORT(by_size, likest_first);
	for (size_t i = 0; i < by_size.count && i < MOST_TWIN_TRIES; i++)
		if (overlap(by_size.items[i].old, new, repo) > LEAST_OVERLAP)
			return by_size.items[i].old;
	return NULL;
}

/* The models of HEAD that are not among the added ones, as the work tree has them. */
static candidates list_bystanders(struct arena *scratch, struct repo *repo, repo_pairs changed)
{
	struct table is_added = { .arena = scratch };
	candidates found = { 0 };
	struct error ignored;
	repo_pairs all;
	const char *head;

	if (repo_resolve_or_unborn(&head, repo, "HEAD", &ignored) < 0 || !head ||
	    repo_compare_commits(&all, repo, NULL, head, &ignored) < 0)
		return found;
	ARRAY_EACH (pair, changed)
		if (!pair->old.path)
			table_set(&is_added, digest_of_text(text_of(pair->new.path)), 0);
	ARRAY_EACH (pair, all)
		if (table_get(&is_added, digest_of_text(text_of(pair->new.path))) == NONE)
			ARRAY_PUSH(scratch, found, (struct candidate){ .file.path = pair->new.path });
	return found;
}

repo_pairs repo_find_twins(struct repo *repo, repo_pairs pairs)
{
	struct arena *scratch = arena_new(repo->arena);
	candidates tracked = { 0 };
	repo_pairs twins = { 0 };
	size_t tried = 0;

	ARRAY_EACH (pair, pairs) {
		if (pair->old.path || !repo->top || tried == MOST_TWINS)
			continue;
		if (!tried++)
			tracked = list_bystanders(scratch, repo, pairs);

		struct candidate new = { .file = pair->new };
		const struct candidate *twin = find_twin(scratch, &new, tracked, repo);

		if (twin)
			ARRAY_PUSH(repo->arena, twins,
			           (struct repo_pair){ .old = twin->file, .new = pair->new });
	}
	arena_free(scratch);
	return twins;
}
