#include "compact/compact.h"

/* Citations are counted up to here, which is more than enough to tell who needs a short name. */
enum { MOST_CITATIONS = UINT16_MAX };

static int exempt_class(bool *exempt, const struct model *model, const char *name, struct error *error)
{
	enum ifc_class known = schema_find_class(text_of(name));
	bool found = known != IFC_NO_CLASS;

	for (uint32_t class = 1; class < model->file->class_count; ++class) {
		const char *own = model->file->classes[class].name;

		if ((own && text_is(text_of(own), name)) || (known && schema_is(model->family, class, known)))
			found = exempt[class] = true;
	}
	return found ? 0
	             : error_set(error, "cannot keep '%s': neither IFC nor %s has such a class", name,
	                         model->file->path);
}

static int read_pruned(const struct model **model, struct compaction *compaction, struct arena *arena,
                       const bool *exempt, struct error *error)
{
	struct folding pruning = compact_prune(arena, *model, exempt);
	struct rewrite rewrite = { (*model)->file, (*model)->runtime, .kept = pruning.kept };
	struct model *pruned;

	if (pruning.removed == 0)
		return 0;
	compaction->pruned = pruning.removed;
	compaction->pruned_classes = compact_savings_by_class(arena, &pruning);
	if (model_reread(&pruned, arena, rewrite_to_text(arena, &rewrite), (*model)->file->path, *model,
	                 error) < 0)
		return -1;
	*model = pruned;
	return 0;
}

static int read_rounded(const struct model **model, struct compaction *compaction, struct arena *arena,
                        struct error *error)
{
	struct text text = compact_round(&compaction->rounding, arena, *model, compaction->options.step);
	struct model *rounded;

	if (model_reread(&rounded, arena, text, (*model)->file->path, *model, error) < 0)
		return -1;
	*model = rounded;
	return 0;
}

/* Two items of one layer may have become one. */
static const bool *repeated_subjects(struct arena *arena, const struct folding *folding)
{
	const struct model *model = folding->model;
	const struct step_file *file = model->file;
	bool *dropped = ARENA_ARRAY(arena, bool, file->first_ref[file->count]);
	struct arena *scratch = arena_new(arena);

	for (step_id id = 0; id < file->count; id++) {
		const struct class_traits *traits = &model->traits[model_class(model, id)];

		if (traits->subject < 0 || traits->rooted)
			continue;
		struct step_ids subjects = model_subjects(model, id);
		struct table seen = { .arena = scratch };

		for (uint32_t i = 0; subjects.count > 1 && i < subjects.count; i++) {
			step_id kept = fold_kept(folding, subjects.items[i]);

			if (kept != NONE && table_intern(&seen, table_key(kept), i) != i)
				dropped[subjects.items + i - file->refs] = true;
		}
		arena_clear(scratch);
	}
	arena_free(scratch);
	return dropped;
}

static uint16_t *count_citations(struct arena *arena, const struct rewrite *rewrite)
{
	const struct step_file *file = rewrite->file;
	uint16_t *citations = ARENA_ARRAY(arena, uint16_t, file->count);

	for (step_id id = 0; id < file->count; id++) {
		for (uint32_t ref = file->first_ref[id];
		     rewrite->kept[id] == id && ref < file->first_ref[id + 1]; ref++) {
			if (file->refs[ref] == NONE || rewrite->dropped[ref])
				continue;
			uint16_t *count = &citations[rewrite->kept[file->refs[ref]]];

			*count += *count < MOST_CITATIONS;
		}
	}
	return citations;
}

static unsigned extra_digits(uint64_t number)
{
	unsigned digits = 0;

	for (; number >= 10; number /= 10)
		digits++;
	return digits;
}

/*
 * An instance's rank by citations decides only the length of its name. Names of one length go in file order,
 * which reads and compresses better.
 */
static const uint64_t *shortest_names(struct arena *arena, const struct rewrite *rewrite)
{
	const struct step_file *file = rewrite->file;
	const uint16_t *citations = count_citations(arena, rewrite);
	uint32_t *ranks = ARENA_ARRAY(arena, uint32_t, MOST_CITATIONS + 1); /* the next, by citations */
	uint64_t *names = ARENA_ARRAY(arena, uint64_t, file->count);
	uint64_t next[] = { 1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000 };
	uint64_t spare = file->count;

	for (step_id id = 0; id < file->count; id++)
		ranks[citations[id]] += rewrite->kept[id] == id;
	for (uint32_t count = MOST_CITATIONS + 1, rank = 1; count-- > 0;) {
		rank += ranks[count];
		ranks[count] = rank - ranks[count];
	}
	for (step_id id = 0; id < file->count; id++) {
		if (rewrite->kept[id] != id)
			continue;
		names[id] = next[extra_digits(ranks[citations[id]]++)]++;
		while (rewrite_is_dangling_name(file, names[id]))
			names[id] = ++spare;
	}
	return names;
}

int compact_model(struct compaction *out, struct arena *arena, const struct model *model,
                  const struct compact_options *options, struct error *error)
{
	bool *exempt = ARENA_ARRAY(arena, bool, model->file->class_count);

	*out = (struct compaction){ .input = model, .options = *options };
	for (size_t i = 0; i < options->exempt_count; i++)
		if (exempt_class(exempt, model, options->exempt[i], error) < 0)
			return -1;
	if (options->prune && read_pruned(&model, out, arena, exempt, error) < 0)
		return -1;
	if (options->step > 0 && read_rounded(&model, out, arena, error) < 0)
		return -1;
	out->folding = fold_model(arena, model, &(struct fold_options){ options->aggressive, exempt });
	out->rewrite = (struct rewrite){
		.file = model->file,
		.runtime = model->runtime,
		.kept = out->folding.kept,
		.dropped = repeated_subjects(arena, &out->folding),
	};
	if (options->renumber)
		out->rewrite.names = shortest_names(arena, &out->rewrite);
	return 0;
}

struct finishing {
	struct compaction *compaction;
	struct arena *arenas[2]; /* by task */
	const char *path;
	struct error *error;
	int status;
};

static void write_or_add_up(void *context, size_t task, unsigned worker)
{
	struct finishing *finishing = context;
	struct compaction *compaction = finishing->compaction;
	struct arena *arena = finishing->arenas[task];

	(void)worker;
	if (task == 0) {
		finishing->status =
		        rewrite_to_file(&compaction->size, arena, &compaction->rewrite,
		                        compaction->input->file, finishing->path, finishing->error);
	} else {
		compaction->classes = compact_savings_by_class(arena, &compaction->folding);
		compaction->elements = compact_savings_by_element(arena, &compaction->folding);
	}
}

int compact_save(struct compaction *compaction, struct arena *arena, const char *path, struct error *error)
{
	struct finishing finishing = { compaction, { arena_new(arena), arena_new(arena) }, path, error, 0 };

	runtime_parallel(compaction->input->runtime, NULL, COUNT_OF(finishing.arenas), write_or_add_up,
	                 &finishing);
	return finishing.status;
}
