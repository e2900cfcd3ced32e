#include "cli/asking.h"

#include "base/file.h"
#include "cli/choosing.h"
#include "repo/git.h"
#include "report/html/html.h"

#include <stdio.h>

struct asking {
	struct cli *cli;
	struct repo *repo;
	const struct stopped_file *file;
	struct conflict *conflicts;
	size_t count;
	/* The conflicts that have been answered or skipped, in that order. Going back takes the last off. */
	ARRAY(uint32_t) trail;
	/* By conflict: the one at which the user settled it, which is another for all of a kind; or NONE. */
	uint32_t *settled_at;
};

/* Conflicts are of a kind if the same sides did the same to the same facet of the same class. */
static bool are_of_a_kind(const struct conflict *a, const struct conflict *b)
{
	for (enum side side = OURS; side < SIDES; side++)
		if ((a->about.nodes[side] == NONE) != (b->about.nodes[side] == NONE))
			return false;
	return a->kind == b->kind && a->allows_both == b->allows_both &&
	       strcmp(a->about.class, b->about.class) == 0 &&
	       (a->kind != CONFLICT_EDITED || strcmp(a->facet, b->facet) == 0);
}

/* Whether an answer for all of its kind at the conflict `at` also settles `other`. */
static bool goes_with(const struct asking *asking, size_t at, size_t other)
{
	return asking->conflicts[other].choice == CHOICE_OPEN &&
	       are_of_a_kind(&asking->conflicts[at], &asking->conflicts[other]);
}

/* Those that were skipped before it stay open. */
static size_t count_of_kind(const struct asking *asking, size_t at)
{
	size_t count = 0;

	for (size_t other = at; other < asking->count; other++)
		count += goes_with(asking, at, other);
	return count;
}

static const char *kind_in_words(struct arena *arena, const struct conflict *conflict)
{
	if (conflict->kind == CONFLICT_EDITED)
		return arena_format(arena, "over %s of an %s", conflict->facet, conflict->about.class);
	if (conflict->kind == CONFLICT_CYCLE)
		return arena_format(arena, "that would put an %s inside itself", conflict->about.class);
	return arena_format(arena, "over an %s that %s deleted", conflict->about.class,
	                    side_name(conflict->about.nodes[OURS] == NONE ? OURS : THEIRS));
}

static const char *sides_offered(const struct conflict *conflict)
{
	return conflict->allows_both ? "[o]urs, [t]heirs or [b]oth" : "[o]urs or [t]heirs";
}

static enum choice choice_of(char letter)
{
	return letter == 'o'   ? CHOICE_OURS
	       : letter == 't' ? CHOICE_THEIRS
	       : letter == 'b' ? CHOICE_BOTH
	                       : CHOICE_OPEN;
}

static char ask(const struct asking *asking, size_t at)
{
	struct cli *cli = asking->cli;
	const struct conflict *conflict = &asking->conflicts[at];
	size_t alike = count_of_kind(asking, at);
	const char *question = arena_format(
	        cli->arena, "(%zu/%zu) Keep %s? Or %s[s]kip, %s[v]iew in 3D, [q]uit, [?] help:", at + 1,
	        asking->count, sides_offered(conflict),
	        alike > 1 ? arena_format(cli->arena, "[a]ll %zu of this kind, ", alike) : "",
	        asking->trail.count ? "[p]revious, " : "");

	return choosing_prompt(cli, question,
	                       arena_format(cli->arena, "otsvq?h%s%s%s", conflict->allows_both ? "b" : "",
	                                    alike > 1 ? "a" : "", asking->trail.count ? "p" : ""));
}

static void explain(const struct asking *asking, size_t at)
{
	struct cli *cli = asking->cli;
	const struct conflict *conflict = &asking->conflicts[at];

	cli_print(cli,
	          "\nBase is the model that both sides started from.\n%s\n"
	          "An answer decides this conflict alone; all other edits of both sides are kept.\n\n"
	          "  o  keep what ours has\n"
	          "  t  keep what theirs has\n"
	          "  b  keep both, where there is room for both\n"
	          "  a  give one answer for this and all later conflicts %s\n"
	          "  s  leave it open, for the next 'git ifc resolve'\n"
	          "  p  take back the previous answer, and be asked again\n"
	          "  v  open it in a browser, in 3D; then answer here\n"
	          "  q  quit, and forget the answers given in this run\n\n"
	          "Nothing is written before the last answer.\n\n",
	          stopped_operation(asking->repo).sides, kind_in_words(cli->arena, conflict));
}

static void settle(struct asking *asking, size_t at, size_t which, enum choice choice)
{
	asking->conflicts[which].choice = choice;
	asking->settled_at[which] = (uint32_t)at;
}

/* Returns false if the user thinks better of it. */
static bool settle_kind(struct asking *asking, size_t at)
{
	struct cli *cli = asking->cli;
	const struct conflict *conflict = &asking->conflicts[at];
	const char *question = arena_format(
	        cli->arena, "For all %zu conflicts %s, keep %s? Or [c]ancel:", count_of_kind(asking, at),
	        kind_in_words(cli->arena, conflict), sides_offered(conflict));
	enum choice choice =
	        choice_of(choosing_prompt(cli, question, conflict->allows_both ? "otbcq" : "otcq"));

	for (size_t other = at; choice != CHOICE_OPEN && other < asking->count; other++)
		if (goes_with(asking, at, other))
			settle(asking, at, other, choice);
	return choice != CHOICE_OPEN;
}

/* Returns the conflict to ask about again. */
static size_t go_back(struct asking *asking)
{
	uint32_t at = asking->trail.items[--asking->trail.count];

	for (size_t other = at; other < asking->count; other++)
		if (asking->settled_at[other] == at)
			settle(asking, NONE, other, CHOICE_OPEN);
	return at;
}

/* The page lies in Git's own folder, and the next one takes its place. */
static int open_view(struct arena *arena, const struct asking *asking, size_t at)
{
	static const char *const labels[SIDES] = { "base", "ours", "theirs" };
	struct cli *cli = asking->cli;
	struct html_page *page = html_new(arena);
	const char *folder;

	if (git_line(&folder, arena, GIT("rev-parse", "--absolute-git-dir"), cli->error) < 0)
		return -1;
	html_add_merge(page, asking->file->merge, asking->file->shown, labels);
	html_accompany_prompt(page, at);

	const char *path = arena_format(arena, "%s/ifc-conflicts.html", folder);
	struct text bytes = html_text(page);

	if (file_write(path, &bytes, 1, cli->error) < 0)
		return -1;
	cli_print(cli, "The 3D view is in %s\n", path);
	fflush(stdout);
	if (process_run_attached(arena, GIT("web--browse", path), cli->error) != 0)
		return error_set(cli->error,
		                 "no browser could be started; open that file yourself, or name a "
		                 "browser with 'git config web.browser'");
	return 0;
}

static void view(const struct asking *asking, size_t at)
{
	struct arena *scratch = arena_new(asking->cli->arena);

	if (open_view(scratch, asking, at) < 0)
		cli_report_error(asking->cli, asking->cli->error);
	arena_free(scratch);
}

/* Asks until an answer leads away from the conflict, and returns that answer. */
static char discuss(struct asking *asking, size_t at)
{
	choosing_print_conflict(asking->cli, asking->file->merge, at);
	for (;;) {
		char answer = ask(asking, at);

		if (answer == '?' || answer == 'h')
			explain(asking, at);
		else if (answer == 'v')
			view(asking, at);
		else if (answer != 'a' || settle_kind(asking, at))
			return answer;
	}
}

bool asking_settle(struct cli *cli, struct repo *repo, const struct stopped_file *file)
{
	struct asking asking = { cli, repo, file, file->merge->conflicts.items,
		                 file->merge->conflicts.count };

	asking.settled_at = ARENA_ARRAY(cli->arena, uint32_t, asking.count);
	for (size_t at = 0; at < asking.count; at++)
		asking.settled_at[at] = NONE;
	for (size_t at = 0; at < asking.count;) {
		if (asking.conflicts[at].choice != CHOICE_OPEN) {
			at++;
			continue;
		}

		char answer = discuss(&asking, at);

		if (answer == 'q')
			return false;
		if (answer == 'p') {
			at = go_back(&asking);
			continue;
		}
		if (choice_of(answer) != CHOICE_OPEN)
			settle(&asking, at, at, choice_of(answer));
		ARRAY_PUSH(cli->arena, asking.trail, (uint32_t)at++);
	}
	return true;
}
