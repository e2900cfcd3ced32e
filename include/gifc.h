/*
 * libgifc: compares and merges IFC building models.
 *
 * A function that can fail returns 0, or -1 with NULL in `*out` and a message in `error`, which may be NULL.
 * Running out of memory is such a failure. The library never prints or exits, and has no global state.
 * Strings are UTF-8, paths too. No object changes once it is made, so threads may share any of them.
 */
#ifndef GIFC_H
#define GIFC_H

#include <stddef.h>

#define GIFC_VERSION "0.2.0"

#if defined(__GNUC__) && !defined(_WIN32)
#define GIFC_EXPORT __attribute__((visibility("default")))
#else
#define GIFC_EXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the library that is loaded; GIFC_VERSION is that of this header. */
GIFC_EXPORT const char *gifc_version(void);

/* The message names the file, the line and the cause. It may quote the file, control characters and all. */
typedef struct gifc_error {
	char message[1024];
} gifc_error;

/* An IFC or ifcZIP file that has been read. */
typedef struct gifc_model gifc_model;

/* The file is mapped: it may be replaced, but must not be written in place until the model is freed. */
GIFC_EXPORT int gifc_model_open(gifc_model **out, const char *path, gifc_error *error);
/* Borrows `bytes` until the model is freed. `name` stands for the path in messages and reports. */
GIFC_EXPORT int gifc_model_read(gifc_model **out, const void *bytes, size_t size, const char *name,
                                gifc_error *error);
/* Like every function that frees, it takes NULL. */
GIFC_EXPORT void gifc_model_free(gifc_model *model);

/* What changed between two models. It needs neither once it is made, and owns the strings that it gives. */
typedef struct gifc_diff gifc_diff;

GIFC_EXPORT int gifc_diff_models(gifc_diff **out, const gifc_model *before, const gifc_model *after,
                                 gifc_error *error);
/* How many are added, removed or modified: 0 if the models are the same, within tolerance. */
GIFC_EXPORT size_t gifc_diff_changes(const gifc_diff *diff);
/* As `git ifc diff` and `git ifc diff --json` print them. */
GIFC_EXPORT const char *gifc_diff_text(const gifc_diff *diff);
GIFC_EXPORT const char *gifc_diff_json(const gifc_diff *diff);
GIFC_EXPORT void gifc_diff_free(gifc_diff *diff);

/* A merged model. It needs none of its inputs once it is made, and owns the bytes that it gives. */
typedef struct gifc_merge gifc_merge;

typedef enum gifc_on_conflict { GIFC_MARK_CONFLICTS, GIFC_TAKE_OURS, GIFC_TAKE_THEIRS } gifc_on_conflict;

/* Conflicts are no failure. Without a `base`, what only one side has is kept and what differs conflicts. */
GIFC_EXPORT int gifc_merge_models(gifc_merge **out, const gifc_model *base, const gifc_model *ours,
                                  const gifc_model *theirs, gifc_on_conflict on_conflict, gifc_error *error);
/* How many conflicts the result holds markers for. */
GIFC_EXPORT size_t gifc_merge_conflicts(const gifc_merge *merge);
/* As `git ifc merge --json` prints it. */
GIFC_EXPORT const char *gifc_merge_json(const gifc_merge *merge);
/* The merged file, in ours' encoding and zipped if ours is. */
GIFC_EXPORT const void *gifc_merge_bytes(const gifc_merge *merge, size_t *size);
/* Replaces the file in one step, or not at all. `path` may be that of an input. */
GIFC_EXPORT int gifc_merge_save(const gifc_merge *merge, const char *path, gifc_error *error);
GIFC_EXPORT void gifc_merge_free(gifc_merge *merge);

#ifdef __cplusplus
}
#endif

#endif
