#include "repo/doctor.h"

#include "base/buffer.h"
#include "base/path.h"
#include "repo/git.h"
#include "repo/hook.h"
#include "repo/lfs.h"
#include "repo/repo.h"
#include "repo/wiring.h"

#define INSTALL "Run 'git ifc install'."

struct doctor {
	struct arena *arena;
	const struct config *config;
	finding_list findings;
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
	return wiring_read_attributes(&doctor->models, doctor->arena, doctor->top, buffer_text(&paths),
	                              error);
}

static bool uses_bonsai(const struct doctor *doctor)
{
	return has(doctor, "mergetool.ifcmerge.cmd");
}

static void examine_merge_driver(struct doctor *doctor)
{
	const char *driver = config_string(doctor->config, "merge.ifc.driver");
	const char *inner = config_string(doctor->config, "merge.ifc.recursive");

	if (!driver)
		find(doctor, FINDING_PROBLEM,
		     "merge.ifc.driver is not set, so Git merges models line by line. A clone brings the "
		     "attributes "
		     "but never the configuration.",
		     INSTALL);
	else if (!strstr(driver, "merge-driver") || !strstr(driver, "%O %A %B"))
		find(doctor, FINDING_PROBLEM,
		     arena_format(doctor->arena, "merge.ifc.driver is something else: %s", driver), INSTALL);
	else if (!inner || !has(doctor, arena_format(doctor->arena, "merge.%s.driver", inner)))
		find(doctor, FINDING_PROBLEM,
		     "merge.ifc.recursive names no driver, which criss-cross merges need.", INSTALL);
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
	     arena_format(doctor->arena, "%s names %s, which cannot be run.", key, program), INSTALL);
}

static void examine_diff_driver(struct doctor *doctor)
{
	bool active = has(doctor, "diff.ifc.command") || has(doctor, "diff.ifc.textconv");

	if (doctor->models.count && strcmp(doctor->models.items[0].diff, "ifc") != 0)
		active = false;
	if (active && uses_bonsai(doctor))
		find(doctor, FINDING_PROBLEM,
		     "Bonsai uses this repository, and the diff driver hides from it the lines that it "
		     "colours.",
		     "Run 'git ifc install --bonsai'.");
	else if (active)
		find(doctor, FINDING_OK, "The diff driver is configured.", NULL);
	else
		find(doctor, FINDING_NOTE,
		     "Plain 'git diff' shows lines, as Bonsai needs; 'git ifc diff' shows objects.", NULL);
	if (uses_bonsai(doctor) && !path_of_program(doctor->arena, "ifcmerge"))
		find(doctor, FINDING_PROBLEM, "Bonsai runs 'ifcmerge', which is not on PATH.",
		     "Put a link to git-ifc, or a copy of it, on PATH under that name.");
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
		     INSTALL " If that does not help, a line for that very path, or info/attributes, "
		             "overrides it.");
	if (in_lfs && !lfs_is_configured(doctor->config))
		find(doctor, FINDING_PROBLEM, "Models are kept in Git LFS, which is not configured.",
		     "Run 'git lfs install' and 'git lfs pull'.");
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

static int examine_hook(struct doctor *doctor, struct error *error)
{
	const char *path;
	int state =
	        hook_locate(&path, doctor->arena, error) < 0 ? -1 : hook_inspect(doctor->arena, path, error);

	if (state == HOOK_ACTIVE && has(doctor, "ifc.program"))
		find(doctor, FINDING_OK, "The pre-commit hook checks models.", NULL);
	else if (state == HOOK_DISABLED)
		find(doctor, FINDING_PROBLEM,
		     arena_format(doctor->arena, "%s is not executable, so Git skips it.", path), INSTALL);
	else
		find(doctor, FINDING_NOTE, "No pre-commit hook of git-ifc's checks models.",
		     "'git ifc install' adds one.");
	return state;
}

int doctor_examine(finding_list *out, struct arena *arena, const struct config *config, struct error *error)
{
	static const char *const programs[] = { "ifc.program", "merge.ifc.driver", "diff.ifc.command",
		                                "diff.ifc.textconv" };
	struct doctor doctor = { .arena = arena, .config = config };
	struct error cause;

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
	if (doctor.top) {
		examine_attributes(&doctor);
		if (examine_sharing(&doctor, error) < 0 || examine_hook(&doctor, error) < 0)
			return -1;
	}
	if (repo_check_libgit2(arena, &cause) < 0)
		find(&doctor, FINDING_NOTE,
		     arena_format(arena, "Git's own commands stand in for libgit2: %s", cause.message), NULL);
	*out = doctor.findings;
	return 0;
}
