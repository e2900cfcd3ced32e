/* Git's own program, for all that writes to a repository and all that libgit2 cannot read. */
#ifndef REPO_GIT_H
#define REPO_GIT_H

#include "base/process.h"

#define GIT(...) COMMAND_LINE("git", __VA_ARGS__)

/* Fails, in Git's words, unless it exits with 0. `out` may be NULL. */
int git_run(struct text *out, struct arena *arena, const char *const *arguments, struct error *error);
/* The same with `input` on its standard input. */
int git_feed(struct text *out, struct arena *arena, const char *const *arguments, struct text input,
             struct error *error);
/* For output of one line, which it returns without the line end. */
int git_line(const char **out, struct arena *arena, const char *const *arguments, struct error *error);
/* The way from the working directory to a file in Git's own folder, such as "hooks/pre-commit". */
int git_own_path(const char **out, struct arena *arena, const char *name, struct error *error);
/* Returns -1 with what a failed run said. */
int git_failure(const struct process_result *run, const char *what, struct error *error);
/* Takes a field off the front of `-z` output. NULL at the end. */
const char *git_next_field(struct text *output);
/* Takes a line off the front of a text that is not empty. It has neither of the line ends that Git may give
 * it. */
struct text git_next_line(struct text *rest);
/* False if fewer are left. */
bool git_next_fields(const char **out, size_t count, struct text *output);

/* As one word for the shell through which Git runs drivers and hooks. Plain words stay as they are. */
const char *git_shell_word(struct arena *arena, const char *word);
/* The first word of a line for that shell, unquoted. NULL if the shell would have to work it out. */
const char *git_first_shell_word(struct arena *arena, const char *line);

#endif
