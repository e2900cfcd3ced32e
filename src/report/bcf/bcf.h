/* Changes and conflicts as topics in the BIM Collaboration Format 2.1. docs/exports.md describes them. */
#ifndef REPORT_BCF_BCF_H
#define REPORT_BCF_BCF_H

#include "diff/diff.h"
#include "merge/merge.h"

/* The end of the year 9999, in seconds since 1970. */
#define BCF_LATEST_TIME 253402300799

/* An archive without topics, which lives in `arena`. Its topics will have this author and time of creation.
 */
struct bcf_topics *bcf_new(struct arena *arena, const char *author, int64_t seconds_since_1970);

/* From now on each change is a topic of its own, also where many are alike. */
void bcf_spell_out(struct bcf_topics *topics);

/*
 * Each meshes the models and adds a topic for each entry or conflict. Nothing of the arguments is kept.
 * `labels` name the versions for the reader: file names, revisions or branches.
 */
void bcf_add_diff(struct bcf_topics *topics, const struct diff *diff, const char *path,
                  const char *const labels[VERSIONS]);
void bcf_add_merge(struct bcf_topics *topics, const struct merge *merge, const char *path,
                   const char *const labels[SIDES]);

/* The same inputs give the same bytes. */
struct text bcf_bytes(const struct bcf_topics *topics);

#endif
