#include "repo/lineage.h"

#include "repo/reader.h"

enum { MOST_LISTED = 8 };

struct charting {
	struct lineage *lineage;
	struct table stop_by_commit, edition_by_blob;
	ARRAY(struct edition *) editions;
};

static int read_edition(struct edition *edition, struct lineage *lineage, struct error *error)
{
	struct text bytes;

	if (edition->arena)
		return edition->unreadable ? -1 : 0;
	edition->arena = arena_new(lineage->repo->arena);
	edition->unreadable = repo_read(&bytes, edition->arena, lineage->repo, edition->file, error) < 0 ||
	                      model_read(&edition->model, edition->arena, bytes, edition->file.path,
	                                 &(struct model_options){ .runtime = &lineage->quiet }, error) < 0;
	return edition->unreadable ? -1 : 0;
}

static void drop_edition(struct edition *edition)
{
	if (edition->arena)
		arena_free(edition->arena);
	*edition = (struct edition){ .file = edition->file, .last_stop = edition->last_stop };
}

struct view *lineage_view(struct stop *stop)
{
	struct edition *edition = stop->edition;

	if (!edition->view)
		edition->view = view_new(edition->arena, edition->model);
	return edition->view;
}

struct stop *lineage_readable(struct lineage *lineage, struct stop *parent)
{
	struct error cause;

	for (; parent; parent = parent->parents.count ? parent->parents.items[0] : NULL) {
		bool known = parent->edition->unreadable;

		if (read_edition(parent->edition, lineage, &cause) == 0)
			break;
		if (!known)
			runtime_warn(lineage->repo->runtime, "passing over commit %.10s: %s",
			             parent->commit->id, cause.message);
	}
	return parent;
}

struct match *lineage_match(struct arena *arena, const struct lineage *lineage, struct stop *parent,
                            struct stop *child)
{
	struct match *match = match_views(arena, lineage_view(parent), lineage_view(child),
	                                  &(struct match_options){ .tolerance = lineage->query->tolerance });

	match_share_labels(match);
	child->edition->view = NULL;
	return match;
}

struct change lineage_change(struct arena *arena, const struct lineage *lineage, const struct match *match,
                             uint32_t old, uint32_t new)
{
	struct change own = diff_nodes(arena, match, old, new, lineage->query->tolerance);

	if (own.status != CHANGE_MODIFIED)
		return own;

	const struct diff *diff = diff_match(arena, match, lineage->query->tolerance);
	uint32_t leader = diff->leaders ? diff->leaders[new] : NONE;

	if (leader != NONE) {
		const char *title = describe_title(arena, match->views[NEW], leader);

		ARRAY_PUSH(arena, own.details,
		           (struct detail){ .kind = FACET_PLACEMENT,
		                            .name = "Placement",
		                            .sentence = arena_format(arena, "along with %s", title) });
		return own;
	}
	ARRAY_EACH (change, diff->changes)
		if (change->nodes[NEW] == new)
			return *change;
	return own;
}

void lineage_leave(struct lineage *lineage, struct stop *stop)
{
	size_t index = (size_t)(stop - lineage->items);

	if (stop->edition && stop->edition->last_stop == index)
		drop_edition(stop->edition);
	runtime_progress(lineage->repo->runtime, "Reading the history", index + 1, lineage->count);
}

/* Finding the object */

typedef ARRAY(struct description) descriptions;

static int refuse_several(descriptions found, const struct lineage *lineage, const char *path,
                          struct error *error)
{
	struct buffer list = { .arena = lineage->repo->arena };

	for (size_t i = 0; i < found.count && i < MOST_LISTED; i++) {
		const struct description *one = &found.items[i];

		buffer_format(&list, "\n  %s  %s%s%s", one->guid ? one->guid : "", one->class,
		              one->storey ? " in " : "", one->storey ? one->storey : "");
	}
	return error_set(error, "%s: '%s' fits %zu objects; give one's GlobalId:%s%s", path,
	                 lineage->query->object, found.count, buffer_string(&list),
	                 found.count > MOST_LISTED ? "\n  ..." : "");
}

/* The later the better. An exporter may give an opening the Tag of its door or its wall. */
enum fit { FIT_NONE, FIT_TAG_OF_OPENING, FIT_TAG, FIT_NAME_OF_RESOURCE, FIT_NAME, FIT_GUID };

static enum fit fit_of(struct arena *arena, const struct view *view, uint32_t node,
                       const struct description *about, const char *wanted)
{
	const struct node *entry = &view->nodes.items[node];
	const char *tag = model_string(arena, view->model, entry->instance, Attr_Tag);

	if (about->guid && strcmp(about->guid, wanted) == 0)
		return FIT_GUID;
	if (about->name && strcmp(about->name, wanted) == 0)
		return entry->kind == NODE_OBJECT ? FIT_NAME : FIT_NAME_OF_RESOURCE;
	if (tag && strcmp(tag, wanted) == 0)
		return node_has_class(view, node, IfcOpeningElement) ? FIT_TAG_OF_OPENING : FIT_TAG;
	return FIT_NONE;
}

static int find_object(uint32_t *out, struct lineage *lineage, struct stop *stop, bool suggest,
                       struct error *error)
{
	struct arena *arena = lineage->repo->arena, *scratch = arena_new(arena);
	const struct view *view = lineage_view(stop);
	descriptions found = { 0 };
	enum fit best = FIT_TAG_OF_OPENING;

	*out = NONE;
	for (uint32_t node = 0; node < view->nodes.count && view->nodes.items[node].kind != NODE_LOOSE;
	     node++) {
		struct description about = describe_node(scratch, view, node);
		enum fit fit = fit_of(scratch, view, node, &about, lineage->query->object);

		if (fit > best)
			best = fit, found.count = 0;
		if (fit == best) {
			ARRAY_PUSH(scratch, found, about);
			*out = node;
		}
		if (suggest && about.name)
			suggest_consider(&lineage->near, arena, about.name);
		if (suggest && about.guid)
			suggest_consider(&lineage->near, arena, about.guid);
	}

	int status = found.count > 1 ? refuse_several(found, lineage, stop->path, error) : 0;

	arena_free(scratch);
	return status;
}

int lineage_find_object(uint32_t *out, struct lineage *lineage, struct stop *stop, struct error *error)
{
	return find_object(out, lineage, stop, false, error);
}

int lineage_refuse_object(const struct lineage *lineage, struct error *error)
{
	const struct history_query *query = lineage->query;

	return error_set(error, "%s has no object with the GlobalId, Tag or name '%s'%s",
	                 query->path ? query->path : query->revision, query->object,
	                 suggest_phrase(&lineage->near, lineage->repo->arena, ""));
}

/* Finding the file */

/* All the revision's models, or the query's one. */
static int list_candidates(repo_pairs *out, struct lineage *lineage, const char *commit, struct error *error)
{
	const struct history_query *query = lineage->query;
	struct suggestions near = { .given = query->path };
	struct repo *repo = lineage->repo;
	struct repo_file file = { 0 };

	*out = (repo_pairs){ 0 };
	if (query->path && repo_find(&file, repo, commit, query->path, error) < 0)
		return -1;
	if (file.path) {
		ARRAY_PUSH(repo->arena, *out, (struct repo_pair){ .new = file });
		return 0;
	}
	if (repo_compare_commits(out, repo, NULL, commit, error) < 0)
		return -1;
	if (!query->path)
		return out->count ? 0 : error_set(error, "%s has no IFC model", query->revision);
	ARRAY_EACH (pair, *out)
		suggest_consider(&near, repo->arena, pair->new.path);
	return error_set(error, "%s has no file %s%s", query->revision, query->path,
	                 suggest_phrase(&near, repo->arena, ""));
}

static int look_in(struct stop *out, struct lineage *lineage, struct repo_file file, struct error *error)
{
	*out = (struct stop){ .path = file.path,
		              .edition = ARENA_NEW(lineage->repo->arena, struct edition),
		              .node = NONE };
	out->edition->file = file;
	return read_edition(out->edition, lineage, error) < 0
	               ? -1
	               : find_object(&out->node, lineage, out, true, error);
}

static int find_first_stop(struct stop *out, struct lineage *lineage, const char *commit, struct error *error)
{
	repo_pairs candidates;

	if (list_candidates(&candidates, lineage, commit, error) < 0)
		return -1;
	if (candidates.count == 1)
		return look_in(out, lineage, candidates.items[0].new, error);
	*out = (struct stop){ .node = NONE };
	ARRAY_EACH (candidate, candidates) {
		struct stop stop;

		if (look_in(&stop, lineage, candidate->new, error) < 0) {
			if (!stop.edition->unreadable)
				return -1;
			runtime_warn(lineage->repo->runtime, "passing over %s", error->message);
		}
		if (stop.node != NONE && out->node != NONE)
			return error_set(error, "'%s' is in both %s and %s; give the path too",
			                 lineage->query->object, out->path, stop.path);
		if (stop.node != NONE)
			*out = stop;
		else
			drop_edition(stop.edition);
	}
	return out->node == NONE ? lineage_refuse_object(lineage, error) : 0;
}

/* Charting the file's way through the commits */

static struct edition *intern_edition(struct charting *charting, struct edition *fresh)
{
	uint32_t index = table_intern(&charting->edition_by_blob, digest_of_text(text_of(fresh->file.id)),
	                              (uint32_t)charting->editions.count);

	if (index == charting->editions.count)
		ARRAY_PUSH(charting->lineage->repo->arena, charting->editions, fresh);
	return charting->editions.items[index];
}

static int find_in_parent(struct repo_file *out, struct repo *repo, const struct stop *stop,
                          const char *parent, struct error *error)
{
	repo_pairs pairs;

	if (repo_find(out, repo, parent, stop->path, error) < 0)
		return -1;
	if (out->path)
		return 0;
	if (repo_compare_commits(&pairs, repo, parent, stop->commit->id, error) < 0)
		return -1;
	ARRAY_EACH (pair, pairs)
		if (pair->new.path && strcmp(pair->new.path, stop->path) == 0)
			*out = pair->old;
	return 0;
}

static void link_parent(struct charting *charting, struct stop *stop, const char *commit,
                        struct repo_file file)
{
	struct arena *arena = charting->lineage->repo->arena;
	uint32_t index = table_get(&charting->stop_by_commit, digest_of_text(text_of(commit)));

	if (index == NONE || !file.path)
		return;

	struct stop *parent = &charting->lineage->items[index];

	if (!parent->edition) {
		struct edition *fresh = ARENA_NEW(arena, struct edition);

		fresh->file = file;
		parent->path = file.path;
		parent->edition = intern_edition(charting, fresh);
	}
	ARRAY_PUSH(arena, stop->parents, parent);
}

static int link_parents(struct charting *charting, struct stop *stop, struct error *error)
{
	struct repo *repo = charting->lineage->repo;
	const char *const *commits = stop->commit->parents.items;
	size_t count = stop->commit->parents.count;
	struct repo_file *files = ARENA_ARRAY(repo->arena, struct repo_file, count + 1);

	for (size_t i = 0; i < count; i++) {
		if (find_in_parent(&files[i], repo, stop, commits[i], error) < 0)
			return -1;
		if (files[i].path && strcmp(files[i].id, stop->edition->file.id) == 0) {
			link_parent(charting, stop, commits[i], files[i]);
			return 0;
		}
	}
	for (size_t i = 0; i < count; i++)
		link_parent(charting, stop, commits[i], files[i]);
	return 0;
}

static int chart(struct lineage *lineage, struct stop first, repo_commits commits, struct error *error)
{
	struct arena *arena = lineage->repo->arena;
	struct charting charting = { lineage, { .arena = arena }, { .arena = arena }, { 0 } };

	lineage->items = ARENA_ARRAY(arena, struct stop, commits.count);
	lineage->count = commits.count;
	for (uint32_t i = 0; i < commits.count; i++) {
		lineage->items[i] = i ? (struct stop){ .node = NONE } : first;
		lineage->items[i].commit = &commits.items[i];
		table_set(&charting.stop_by_commit, digest_of_text(text_of(commits.items[i].id)), i);
	}
	intern_edition(&charting, first.edition);
	ARRAY_EACH (stop, *lineage) {
		if (!stop->edition)
			continue;
		stop->edition->last_stop = (uint32_t)(stop - lineage->items);
		if (link_parents(&charting, stop, error) < 0)
			return -1;
	}
	return 0;
}

int lineage_open(struct lineage *out, struct repo *repo, const struct history_query *query, bool may_be_gone,
                 struct error *error)
{
	repo_commits commits;
	struct stop first;
	const char *tip;

	*out = (struct lineage){
		.repo = repo, .query = query, .quiet = repo_quiet_runtime(repo), .near.given = query->object
	};
	if (repo_resolve(&tip, repo, query->revision, error) < 0 ||
	    find_first_stop(&first, out, tip, error) < 0)
		return -1;
	if (first.node == NONE && !may_be_gone)
		return lineage_refuse_object(out, error);
	return repo_list_commits(&commits, repo, tip, error) < 0 ? -1 : chart(out, first, commits, error);
}
