/* The versions of one file through the commits, each read when it is first needed and kept until its last. */
#ifndef REPO_LINEAGE_H
#define REPO_LINEAGE_H

#include "base/suggest.h"
#include "repo/history.h"

/* One blob, however many commits have it. */
struct edition {
	struct repo_file file;
	uint32_t last_stop;  /* no later stop has it */
	struct arena *arena; /* NULL while it is not in memory */
	struct model *model;
	struct view *view; /* one that nobody has relabelled, or NULL */
	bool unreadable;
};

/* The file in one commit. */
struct stop {
	const struct repo_commit *commit;
	const char *path;
	struct edition *edition; /* NULL where the file's history does not pass */
	/* The parents that have the file; only one, if it has this very edition. */
	ARRAY(struct stop *) parents;
	uint32_t node; /* the object, once a child has traced it here; else NONE */
};

struct lineage {
	struct repo *repo;
	const struct history_query *query;
	struct stop *items; /* children before their parents; the first is the query's revision */
	size_t count;
	struct runtime quiet;    /* old versions' oddities are of no interest */
	struct suggestions near; /* the names that are like the query's */
};

/*
 * Finds the file, and the object in the first stop. Unless `may_be_gone`, it is an error if the object is not
 * there.
 */
int lineage_open(struct lineage *out, struct repo *repo, const struct history_query *query, bool may_be_gone,
                 struct error *error);
/* Of a stop that has been read. */
struct view *lineage_view(struct stop *stop);
/* The parent if it can be read, else the nearest such ancestor, or NULL. */
struct stop *lineage_readable(struct lineage *lineage, struct stop *parent);
/* Matches a file between a commit and its parent. Both must be loaded, and must not be the same blob. */
struct match *lineage_match(struct arena *arena, const struct lineage *lineage, struct stop *parent,
                            struct stop *child);
/* What happened to one node, as `git ifc diff` tells it. If it only moved along with another, it says so. */
struct change lineage_change(struct arena *arena, const struct lineage *lineage, const struct match *match,
                             uint32_t old, uint32_t new);
/* Frees what no later stop needs. */
void lineage_leave(struct lineage *lineage, struct stop *stop);

/* The node that has the query's GlobalId, name or Tag, or NONE. Fails if several have. */
int lineage_find_object(uint32_t *out, struct lineage *lineage, struct stop *stop, struct error *error);
/* Returns -1 with the names nearest to the query's. */
int lineage_refuse_object(const struct lineage *lineage, struct error *error);

#endif
