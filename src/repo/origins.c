/* A conflict's origin on one side is the latest commit that has that side's value while no parent has. */
#include "repo/agreement.h"
#include "repo/reader.h"
#include "repo/stopped.h"

/* Of old versions, for each side. The user is waiting for a prompt, so what lies further back stays unknown.
 */
#define MOST_BYTES ((uint64_t)512 << 20)

struct search {
	struct repo *repo;
	const struct stopped_file *file;
	enum side side;
	double tolerance;
	uint64_t bytes_read;
	struct table version_by_blob;
	/* By version, then by conflict: whether it has the side's value. NULL for one that cannot be read. */
	ARRAY(const bool *) agreements;
};

static bool is_stage(const struct search *search, struct repo_file version, enum side side)
{
	return search->file->stages[side].id && strcmp(search->file->stages[side].id, version.id) == 0;
}

static const bool *examine(struct search *search, struct repo_file version)
{
	struct repo *repo = search->repo;
	size_t count = search->file->merge->conflicts.count;
	bool *agrees = ARENA_ARRAY(repo->arena, bool, count);

	if (is_stage(search, version, search->side))
		return memset(agrees, true, count);
	if (is_stage(search, version, BASE))
		return agrees;
	if (search->bytes_read > MOST_BYTES)
		return NULL;

	struct arena *scratch = arena_new(repo->arena);
	const struct model *model = repo_try_model(scratch, repo, version);

	if (model) {
		search->bytes_read += model->file->text.length;
		agreement_find(agrees, scratch, search->file->merge, search->side, model, search->tolerance);
	}
	arena_free(scratch);
	return model ? agrees : NULL;
}

/* By conflict; NULL if there is no telling. */
static const bool *agreement_of(struct search *search, const char *commit)
{
	struct repo *repo = search->repo;
	struct repo_file version;
	struct error ignored;

	if (repo_find(&version, repo, commit, search->file->stages[search->side].path, &ignored) < 0)
		return NULL;
	/* With a base, the file was there under another name. */
	if (!version.path)
		return search->file->stages[BASE].path
		               ? NULL
		               : ARENA_ARRAY(repo->arena, bool, search->file->merge->conflicts.count);

	uint32_t index = table_intern(&search->version_by_blob, digest_of_text(text_of(version.id)),
	                              (uint32_t)search->agreements.count);

	if (index == search->agreements.count)
		ARRAY_PUSH(repo->arena, search->agreements, examine(search, version));
	return search->agreements.items[index];
}

/* Returns how many conflicts the commit is the origin of. */
static size_t question(struct search *search, const struct repo_commit *commit)
{
	const struct merge *merge = search->file->merge;
	const bool *own = agreement_of(search, commit->id);
	ARRAY(const bool *) parents = { 0 };
	size_t found = 0;

	ARRAY_EACH (parent, commit->parents)
		ARRAY_PUSH(search->repo->arena, parents, agreement_of(search, *parent));
	for (size_t i = 0; own && i < merge->conflicts.count; i++) {
		struct conflict_origin *origin = &merge->conflicts.items[i].origins[search->side];
		bool is_origin = own[i] && !origin->commit;

		ARRAY_EACH (parent, parents)
			is_origin &= *parent && !(*parent)[i];
		if (is_origin)
			*origin = (struct conflict_origin){ commit->id, commit->author, commit->date,
				                            commit->title };
		found += is_origin;
	}
	return found;
}

void stopped_find_origins(const struct stopped_file *file, struct repo *repo,
                          const struct stopped_operation *operation)
{
	for (enum side side = OURS; side < SIDES; side++) {
		struct search search = { repo, file, side, file->options->tolerance,
			                 .version_by_blob.arena = repo->arena };
		size_t left = file->merge->conflicts.count;
		repo_commits commits;
		struct error ignored;

		if (!left || !operation->commits[side] ||
		    plumbing_list_commits(&commits, repo, operation->commits[side], file->stages[side].path,
		                          &ignored) < 0)
			continue;
		for (size_t i = 0; i < commits.count && left && search.bytes_read <= MOST_BYTES; i++)
			left -= question(&search, &commits.items[i]);
	}
}
