/* A merge in words and in JSON. The text is safe for a terminal. */
#ifndef REPORT_MERGE_H
#define REPORT_MERGE_H

#include "merge/merge.h"
#include "report/json.h"

/*
 * What was merged, each conflict, each decision made for the user and each warning. Long lists of decisions
 * and warnings are cut short. The caller adds what to type next.
 */
void report_merge(struct buffer *out, const struct merge *merge, const char *path);
/* One conflict under its number, which is its index plus one: its three values, and what goes with it. */
void report_conflict(struct buffer *out, const struct merge *merge, size_t index);
/* "Body changed on both sides". It is not yet quoted. */
const char *report_conflict_headline(struct arena *arena, const struct conflict *conflict);
void report_merge_json(struct buffer *out, const struct merge *merge, const char *path);

/* The parts that the report of a union shares. */
void report_node(struct buffer *out, const struct merge_node *about);
void report_notes(struct buffer *out, const struct merge *merge);
void report_node_json(struct json *json, const struct merge_node *about);
void report_note_json(struct json *json, const struct merge_note *note);
/* Its storey or building, as a heading: "Unnamed building". NULL if it is in none. */
const char *report_heading(struct arena *arena, const struct merge_node *about);

#endif
