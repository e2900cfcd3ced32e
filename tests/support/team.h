/* A repository in which several people edit the house. For a SCRATCH_TEST. */
#ifndef SUPPORT_TEAM_H
#define SUPPORT_TEAM_H

#include "support/merges.h"

/* Objects go by their names in fixtures/house.ifc, however it is numbered. */
const char *house_text(void);
unsigned object_named(const char *text, const char *name);
/* Sets the Description, which the house leaves unset. */
const char *described(const char *text, const char *name, const char *description);
/* NULL while it is unset. */
const char *description_of(const char *text, const char *name);
/* The same model with every GlobalId new, as well as the instance names and the order. */
const char *reexported(const char *text, uint64_t seed);

/* `git init` with these options, `git ifc install`, and a commit of the attributes. */
void team_start(const char *init_options);
/* Of house.ifc. */
void team_commit(const char *text, const char *message);
/* Commits `base` unless it is NULL, then `theirs` on the branch "theirs", and `ours` on main, where it stays.
 */
void team_diverge(const char *base, const char *ours, const char *theirs);

/* The house with one Description set. */
const char *house_with(const char *name, const char *description);
/* A team_diverge() that merges cleanly by object and not by lines, and what that merge gives. */
void team_diverge_cleanly(void);
const char *house_with_both_edits(void);

/* Asserts that house.ifc has this content, as `git ifc diff` sees it. */
#define assert_house_is(text) assert_ok(diff_house_with(text))
struct run diff_house_with(const char *text);

#endif
