#include "repo/doctor.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/suggest.h"
#include "repo/attributes.h"
#include "repo/bonsai.h"
#include "repo/git.h"
#include "repo/hook.h"
#include "repo/lfs.h"
#include "repo/reader.h"
#include "repo/settings.h"
#include "repo/wiring.h"

struct doctor {
	struct arena *arena;
	const struct config *config;
	finding_list findings;
	/* The first release did not set ifc.bonsai, and is known by the lack of a diff driver. */
	bool is_for_bonsai;
	const char *install;   /* the remedy for most problems, with the flags that this repository needs */
	const char *top;       /* NULL without a work tree */
	attribute_list models; /* those in the index, or else a sample name */
};

static void find(struct doctor *doctor, enum finding_kind kind, const char *message, const char *remedy)
{
	ARRAY_PUSH(doctor->arena, doctor->findings, (struct finding){ kind, message, remedy });
}

static bool has(const struct doctor *doctor, const char *key)
{
	return config_string(doctor->config, key) != NULL;
}

static int list_models(struct doctor *doctor, struct error *error)
{
	struct buffer paths = { .arena = doctor->arena };
	const char *last = "";
	struct text tracked;

	if (git_run(&tracked, doctor->arena, GIT("-C", doctor->top, "ls-files", "-z"), error) < 0)
		return -1;
	for (const char *path; (path = git_next_field(&tracked)); last = path)
		if (repo_is_model_path(path) && strcmp(path, last) != 0)
			buffer_add(&paths, (struct text){ path, strlen(path) + 1 });
	if (!paths.length)
		buffer_add(&paths, (struct text){ "*.ifc", sizeof "*.ifc" });
	return attributes_read(&doctor->models, doctor->arena, doctor->top, buffer_text(&paths), error);
}

static void examine_merge_driver(struct doctor *doctor)
{
	const char *driver = config_string(doctor->config, "merge.ifc.driver");
	const char *inner = config_string(doctor->config, "merge.ifc.recursive");

	if (!driver)
		find(doctor, FINDING_PROBLEM,
		     "merge.ifc.driver is not set, so Git cannot merge models by object. A clone brings the "
		     "attributes but never the configuration.",
		     doctor->install);
	else if (!strstr(driver, "merge-driver") || !strstr(driver, "%O %A %B"))
		find(doctor, FINDING_PROBLEM,
		     arena_format(doctor->arena, "merge.ifc.driver is something else: %s", driver),
		     doctor->install);
	else if (!inner || !has(doctor, arena_format(doctor->arena, "merge.%s.driver", inner)))
		find(doctor, FINDING_PROBLEM,
		     "merge.ifc.recursive names no driver, which criss-cross merges need.", doctor->install);
	else
		find(doctor, FINDING_OK, "The merge driver is configured.", NULL);
}

static void examine_program(struct doctor *doctor, const char *key)
{
	const char *value = config_string(doctor->config, key);
	const char *program = !value || text_is(text_of(key), "ifc.program")
	                              ? value
	                              : git_first_shell_word(doctor->arena, value);

	if (!program || (path_base_name(program) == program ? path_of_program(doctor->arena, program) != NULL
	                                                    : path_is_executable(program)))
		return;
	find(doctor, FINDING_PROBLEM,
	     arena_format(doctor->arena, "%s names %s, which cannot be run.", key, program), doctor->install);
}

/* An earlier version's commands still work, and so may the user's own. Those that a rewrite garbled do not.
 */
static void examine_commands(struct doctor *doctor)
{
	const char *program = config_string(doctor->config, "ifc.program"), *differing = NULL;
	config_entries wanted = settings_wanted(doctor->arena, program, false);

	ARRAY_EACH (entry, wanted) {
		const char *value = config_string(doctor->config, entry->key);

		if (!entry->value || !value || strcmp(value, entry->value) == 0)
			continue;
		if (strstr(value, "\\\"$"))
			find(doctor, FINDING_PROBLEM,
			     arena_format(doctor->arena,
			                  "The quotes in %s are garbled, as happens when GitPython rewrites "
			                  "the configuration.",
			                  entry->key),
			     doctor->install);
		else if (!differing)
			differing = entry->key;
	}
	if (differing)
		find(doctor, FINDING_NOTE,
		     arena_format(doctor->arena,
		                  "%s is an earlier version's, or your own. It may lack the safeguards of "
		                  "this one.",
		                  differing),
		     doctor->install);
}

static void examine_diff_driver(struct doctor *doctor)
{
	bool active = has(doctor, "diff.ifc.command") || has(doctor, "diff.ifc.textconv");

	if (doctor->models.count && strcmp(doctor->models.items[0].diff, "ifc") != 0)
		active = false;
	if (active && bonsai_is_in_use(doctor->config))
		find(doctor, FINDING_PROBLEM,
		     "Bonsai uses this repository, and the diff driver hides from it the lines that it "
		     "colours.",
		     doctor->install);
	else if (active)
		find(doctor, FINDING_OK, "The diff driver is configured.", NULL);
	else
		find(doctor, FINDING_NOTE,
		     arena_format(doctor->arena,
		                  "Plain 'git diff' shows lines%s; 'git ifc diff' shows objects.",
		                  doctor->is_for_bonsai ? ", as Bonsai needs" : ""),
		     NULL);
	if (bonsai_is_in_use(doctor->config) && !path_of_program(doctor->arena, "ifcmerge"))
		find(doctor, FINDING_PROBLEM, "Bonsai runs 'ifcmerge', which is not on PATH.",
		     "Run 'git ifc install --bonsai', or put a link to git-ifc on PATH under that name.");
}

static void examine_attributes(struct doctor *doctor)
{
	const struct path_attributes *first = NULL;
	size_t count = 0;
	bool in_lfs = false;

	ARRAY_EACH (model, doctor->models) {
		in_lfs |= strcmp(model->filter, "lfs") == 0;
		if ((strcmp(model->merge, "ifc") != 0 || strcmp(model->diff, "lfs") == 0) && !count++)
			first = model;
	}
	if (!first)
		find(doctor, FINDING_OK, "Every model has the attribute merge=ifc.", NULL);
	else
		find(doctor, FINDING_PROBLEM,
		     arena_format(doctor->arena, "The attributes of %s%s say merge=%s and diff=%s, not ifc.",
		                  first->path,
		                  count > 1 ? arena_format(doctor->arena, " and %zu more", count - 1) : "",
		                  first->merge, first->diff),
		     arena_format(doctor->arena,
		                  "%s If that does not help, a line for that very path overrides it.",
		                  doctor->install));
	if (in_lfs && !lfs_is_configured(doctor->config))
		find(doctor, FINDING_PROBLEM, "Models are kept in Git LFS, which is not configured.",
		     "Run 'git lfs install' and 'git lfs pull'.");
}

static void examine_rivals(struct doctor *doctor, const struct block_file *shared,
                           const struct block_file *own)
{
	rival_lines rivals = attributes_find_rivals(doctor->arena, shared);
	const char *repeated = arena_string(doctor->arena, own->after);

	ARRAY_EACH (rival, rivals) {
		if (rival->is_general)
			find(doctor, FINDING_PROBLEM,
			     arena_format(doctor->arena,
			                  "A later line of .gitattributes undoes git-ifc's: %s", rival->text),
			     doctor->install);
		else if (rival->sets_merge && own->block.length && !strstr(repeated, rival->text))
			find(doctor, FINDING_NOTE,
			     arena_format(doctor->arena,
			                  "In this clone, git-ifc merges models in spite of this line of "
			                  ".gitattributes: %s",
			                  rival->text),
			     arena_format(doctor->arena,
			                  "If you want the exception, repeat the line at the end of %s.",
			                  own->path));
	}
}

/* What the attributes would be on another branch, or in another clone. */
static int examine_attribute_files(struct doctor *doctor, struct error *error)
{
	struct arena *arena = doctor->arena;
	struct block_file shared, own;
	const char *path;

	if (block_read(&shared, arena, arena_format(arena, "%s/.gitattributes", doctor->top), error) < 0 ||
	    git_own_path(&path, arena, "info/attributes", error) < 0 ||
	    block_read(&own, arena, path, error) < 0)
		return -1;
	examine_rivals(doctor, &shared, &own);

	bool is_installed =
	        attributes_are_put(arena, &own, LINES_CLONE) || attributes_are_put(arena, &own, LINES_BONSAI);

	if (is_installed && !shared.block.length)
		find(doctor, FINDING_PROBLEM,
		     "This branch's .gitattributes lacks git-ifc's lines. With merge=unspecified, other "
		     "clones merge models line by line.",
		     doctor->install);
	else if (!attributes_are_put(arena, &shared, LINES_SHARED))
		find(doctor, FINDING_NOTE,
		     ".gitattributes does not keep a clone without git-ifc from merging models line by line.",
		     doctor->install);
	if (!is_installed && shared.block.length && has(doctor, "ifc.program"))
		find(doctor, FINDING_NOTE,
		     "Unless git-ifc is installed globally, a branch from before .gitattributes is merged "
		     "line by line.",
		     doctor->install);
	return 0;
}

static int examine_sharing(struct doctor *doctor, struct error *error)
{
	struct text status;

	if (git_run(&status, doctor->arena,
	            GIT("--no-optional-locks", "status", "--porcelain", "--untracked-files=all", "--",
	                ":/.gitattributes"),
	            error) < 0)
		return -1;
	if (status.length)
		find(doctor, FINDING_NOTE, ".gitattributes has changes that are not committed.",
		     "Commit it, so that every clone and branch has it.");
	return 0;
}

static int examine_hooks(struct doctor *doctor, struct error *error)
{
	struct hook hooks[HOOKS];

	if (hooks_locate(hooks, doctor->arena, error) < 0)
		return -1;
	for (size_t i = 0; i < HOOKS; i++) {
		int state = hook_inspect(doctor->arena, &hooks[i], error);

		if (state < 0)
			return -1;
		if (state == HOOK_ACTIVE && has(doctor, "ifc.program"))
			continue;
		if (state == HOOK_DISABLED)
			find(doctor, FINDING_PROBLEM,
			     arena_format(doctor->arena, "%s is not executable, so Git skips it.",
			                  hooks[i].path),
			     doctor->install);
		else if (state == HOOK_OUTDATED)
			find(doctor, FINDING_NOTE,
			     arena_format(doctor->arena, "%s has an earlier version's lines.", hooks[i].path),
			     doctor->install);
		else
			find(doctor, FINDING_NOTE,
			     arena_format(doctor->arena, "git-ifc has no %s hook here to check models.",
			                  hooks[i].name),
			     doctor->install);
		return 0;
	}
	find(doctor, FINDING_OK, "Hooks check models before each commit, merge and patch.", NULL);
	return 0;
}

static void examine_shared_settings(struct doctor *doctor)
{
	ARRAY_EACH (key, doctor->config->unshareable)
		find(doctor, FINDING_NOTE,
		     arena_format(doctor->arena, ".ifcconfig may not set %s, so that line has no effect.",
		                  *key),
		     "Whoever wants it can set it with 'git config'.");
}

/* A policy has many keys, and is judged where it is read. */
static void examine_keys(struct doctor *doctor)
{
	static const char *const known[] = { "ifc.bonsai",    "ifc.encoding",      "ifc.ignore",
		                             "ifc.listGuids", "ifc.maxRedundancy", "ifc.maxRedundancyGrowth",
		                             "ifc.prefer",    "ifc.program",       "ifc.threads",
		                             "ifc.tolerance" };

	ARRAY_EACH (entry, doctor->config->entries) {
		struct suggestions near = { .given = entry->key };
		bool is_known =
		        !text_starts_with(text_of(entry->key), "ifc.") || strstr(entry->key, ".prefer");

		for (size_t i = 0; i < COUNT_OF(known) && !is_known; i++) {
			is_known = text_is(text_of(entry->key), known[i]);
			suggest_consider(&near, doctor->arena, known[i]);
		}
		if (!is_known)
			find(doctor, FINDING_NOTE,
			     arena_format(doctor->arena, "git-ifc has no setting %s%s", entry->key,
			                  suggest_phrase(&near, doctor->arena, ".")),
			     NULL);
	}
}

static const char *describe_reader(struct doctor *doctor)
{
	struct error cause;
	struct repo *repo;

	if (repo_check_libgit2(doctor->arena, &cause) < 0)
		return arena_format(doctor->arena,
		                    "Git's own commands read repositories, in place of libgit2: %s",
		                    cause.message);
	if (repo_open(&repo, doctor->arena, doctor->config, NULL, &cause) < 0)
		return "libgit2 reads repositories, and Git's own commands answer what it cannot.";
	return repo->libgit2 ? "libgit2 reads this repository, and Git's own commands answer what it cannot."
	                     : "Git's own commands read this repository, since libgit2 cannot open it.";
}

static int examine_work_tree(struct doctor *doctor, struct error *error)
{
	examine_attributes(doctor);
	if (examine_attribute_files(doctor, error) < 0 || examine_sharing(doctor, error) < 0)
		return -1;
	return examine_hooks(doctor, error);
}

int doctor_examine(finding_list *out, struct arena *arena, const struct config *config, struct error *error)
{
	static const char *const programs[] = { "ifc.program", "merge.ifc.driver", "diff.ifc.command",
		                                "diff.ifc.textconv" };
	struct doctor doctor = { .arena = arena, .config = config };
	struct error cause;

	doctor.is_for_bonsai = bonsai_is_in_use(config) ||
	                       (has(&doctor, "ifc.program") && !has(&doctor, "diff.ifc.command"));
	doctor.install = doctor.is_for_bonsai ? "Run 'git ifc install --bonsai'." : "Run 'git ifc install'.";
	if (git_run(NULL, arena, GIT("--version"), error) < 0)
		return -1;
	if (wiring_find_top(&doctor.top, arena, &cause) < 0)
		find(&doctor, FINDING_NOTE,
		     arena_format(arena, "Only the global configuration is examined: %s", cause.message),
		     NULL);
	if (doctor.top && list_models(&doctor, error) < 0)
		return -1;
	examine_merge_driver(&doctor);
	examine_diff_driver(&doctor);
	for (size_t i = 0; i < COUNT_OF(programs); i++)
		examine_program(&doctor, programs[i]);
	examine_commands(&doctor);
	if (doctor.top && examine_work_tree(&doctor, error) < 0)
		return -1;
	examine_shared_settings(&doctor);
	examine_keys(&doctor);
	find(&doctor, FINDING_OK, describe_reader(&doctor), NULL);
	*out = doctor.findings;
	return 0;
}
