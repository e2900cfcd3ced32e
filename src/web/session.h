/*
 * What the offline page's worker calls, and what it lends. One session holds the models that were dropped
 * together, and ends with the worker. A function that returns an int has handed over the text that it names
 * if that is 0, and its error's message if that is -1.
 */
#ifndef WEB_SESSION_H
#define WEB_SESSION_H

#include "base/wasm.h"

#include <stddef.h>
#include <stdint.h>

/* The bytes last only for the call. */
WASM_IMPORT("give") void host_give(const char *bytes, size_t length);
WASM_IMPORT("warn") void host_warn(const char *message, size_t length);
WASM_IMPORT("progress") void host_progress(const char *phase, size_t length, double share);

WASM_EXPORT("start") struct session *session_start(void);
/* Zeroed bytes for the worker to fill, which last as long as the session. */
WASM_EXPORT("reserve") char *session_reserve(struct session *session, size_t size);
/* Adds a model: old and new in turn, or base, ours and theirs. It hands over no text. */
WASM_EXPORT("read")
int session_read(struct session *session, const char *name, const char *bytes, size_t size);

/* Compares two models, or plans the merge of three. Its text is the summary that the command would print. */
WASM_EXPORT("study") int session_study(struct session *session);

/* The rest follow session_study(). A comparison has no conflicts. */
WASM_EXPORT("conflicts") size_t session_conflicts(const struct session *session);
/* The number of warnings in a merge's summary. */
WASM_EXPORT("doubts") size_t session_doubts(const struct session *session);
/* The 3D report: of the comparison, of the conflicts, or of what a clean merge brings into ours. */
WASM_EXPORT("report") int session_report(struct session *session);
/* Not for a merge with conflicts. */
WASM_EXPORT("spreadsheet") int session_spreadsheet(struct session *session);
WASM_EXPORT("bcf") int session_bcf(struct session *session, double seconds_since_1970);
/* For a merge. `choice` is an enum choice; one that the conflict does not allow leaves it open. */
WASM_EXPORT("choose") void session_choose(struct session *session, size_t conflict, unsigned choice);
/* The merged file, for the choices as they stand. */
WASM_EXPORT("merged") int session_merged(struct session *session);

#endif
