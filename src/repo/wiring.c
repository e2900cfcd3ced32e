#include "repo/wiring.h"

#include "base/buffer.h"
#include "base/path.h"
#include "repo/block.h"
#include "repo/git.h"
#include "repo/hook.h"

#define IFC "*.[Ii][Ff][Cc]"
#define IFCZIP IFC "[Zz][Ii][Pp]"

/* They leave `filter` alone, so that Git LFS goes on storing the files. */
#define SHARED_ATTRIBUTES IFC " diff=ifc merge=ifc\n" IFCZIP " diff=ifc merge=ifc -text\n"
/* For this clone alone, and stronger than a diff driver in the user's global configuration. */
#define BONSAI_ATTRIBUTES IFC " !diff\n"

#define MERGE_ARGUMENTS "-- %O %A %B %L %P %S %X %Y"
#define REPORT "\"$(git rev-parse --absolute-git-dir)/ifc-report-$GIT_DIFF_PATH_COUNTER.html\""

enum setting_flags {
	RUNS_PROGRAM = 1,     /* the value follows the program's path */
	HAS_PLACEHOLDERS = 2, /* Git reads a '%' in the value as one */
	CHANGES_GIT_DIFF = 4,
};

static const struct setting {
	const char *key, *value;
	unsigned flags;
} settings[] = {
	{ "merge.ifc.name", "IFC building models", 0 },
	{ "merge.ifc.driver", "merge-driver " MERGE_ARGUMENTS, RUNS_PROGRAM | HAS_PLACEHOLDERS },
	{ "merge.ifc.recursive", "ifc-base", 0 },
	{ "merge.ifc-base.driver", "merge-driver --virtual-base " MERGE_ARGUMENTS,
	  RUNS_PROGRAM | HAS_PLACEHOLDERS },
	{ "diff.ifc.command", "diff-driver --", RUNS_PROGRAM | CHANGES_GIT_DIFF },
	{ "diff.ifc.textconv", "textconv --keep-going --", RUNS_PROGRAM | CHANGES_GIT_DIFF },
	{ "diff.ifc.xfuncname", "^[A-Za-z!].*$", CHANGES_GIT_DIFF },
	{ "mergetool.ifc.cmd", "mergetool --prioritise-local -- \"$BASE\" \"$LOCAL\" \"$REMOTE\" \"$MERGED\"",
	  RUNS_PROGRAM },
	{ "mergetool.ifc.trustExitCode", "true", 0 },
	{ "difftool.ifc.cmd", "diff --html " REPORT " \"$LOCAL\" \"$REMOTE\" && git web--browse " REPORT,
	  RUNS_PROGRAM },
};

struct places {
	const char *top; /* NULL for the user, and in a bare repository */
	const char *attributes;
	const char *private_attributes; /* NULL unless they are another file */
	const char *hook;               /* NULL where there is none */
};

int wiring_find_top(const char **out, struct arena *arena, struct error *error)
{
	const char *bare;

	*out = NULL;
	if (git_line(&bare, arena, GIT("rev-parse", "--is-bare-repository"), error) < 0)
		return -1;
	return config_truth(bare) == 1 ? 0 : git_line(out, arena, GIT("rev-parse", "--show-toplevel"), error);
}

int wiring_read_attributes(attribute_list *out, struct arena *arena, const char *folder, struct text paths,
                           struct error *error)
{
	enum { PATH, MERGE = 2, DIFF = 5, FILTER = 8, FIELDS }; /* path, name and value for each */
	struct process_result git;

	if (process_run(&git, arena,
	                GIT("-C", folder, "check-attr", "-z", "--stdin", "merge", "diff", "filter"), paths,
	                error) < 0)
		return -1;
	if (git.status != 0)
		return git_failure(&git, "git check-attr", error);
	for (*out = (attribute_list){ 0 };;) {
		const char *fields[FIELDS];

		if (!git_next_fields(fields, FIELDS, &git.out))
			return 0;
		ARRAY_PUSH(arena, *out,
		           (struct path_attributes){ fields[PATH], fields[MERGE], fields[DIFF],
		                                     fields[FILTER] });
	}
}

static int find_global_attributes(const char **out, struct arena *arena, struct error *error)
{
	const char *xdg = process_variable(arena, "XDG_CONFIG_HOME");
	const char *standard =
	        arena_format(arena, "--default=%s/git/attributes", xdg && *xdg ? xdg : "~/.config");

	return git_line(out, arena,
	                GIT("config", "--global", "--includes", "--path", standard, "core.attributesFile"),
	                error);
}

static int find_places(struct places *out, const struct wiring *wiring, struct error *error)
{
	struct arena *arena = wiring->arena;
	struct error cause;

	*out = (struct places){ 0 };
	if (wiring->global)
		return find_global_attributes(&out->attributes, arena, error);
	if (wiring_find_top(&out->top, arena, &cause) < 0)
		return error_set(error, "%s\nRun this in a repository, or add --global for all of yours.",
		                 cause.message);
	if (git_own_path(out->top ? &out->private_attributes : &out->attributes, arena, "info/attributes",
	                 error) < 0)
		return -1;
	if (!out->top)
		return 0;
	out->attributes = arena_format(arena, "%s/.gitattributes", out->top);
	if (path_is_link(out->attributes))
		return error_set(error, "%s is a symbolic link, which Git does not follow; make it a file",
		                 out->attributes);
	return hook_locate(&out->hook, arena, error);
}

/* Where PATH has it, if that is this program: the name outlasts an upgrade, which a link's target may not. */
static const char *find_program(struct arena *arena)
{
	const char *self = path_of_self(arena), *on_path = path_of_program(arena, "git-ifc");
	const char *target = on_path ? path_real(arena, on_path) : NULL;

	if (target && (!self || strcmp(self, target) == 0))
		return on_path;
	return self ? self : "git-ifc";
}

static const char *value_of(struct arena *arena, const struct setting *setting, const char *program)
{
	struct buffer value = { .arena = arena };

	if (!(setting->flags & RUNS_PROGRAM))
		return setting->value;
	for (const char *c = git_shell_word(arena, program); *c; c++) {
		if (*c == '%' && setting->flags & HAS_PLACEHOLDERS)
			buffer_add_char(&value, '%');
		buffer_add_char(&value, *c);
	}
	buffer_format(&value, " %s", setting->value);
	return buffer_string(&value);
}

/* `value` is NULL to unset it. Returns whether that changed anything. */
static int put_setting(const struct wiring *wiring, const char *key, const char *value, struct error *error)
{
	const char *scope = wiring->global ? "--global" : "--local", *old;

	if (git_line(&old, wiring->arena, GIT("config", scope, "--default=", "--get", key), error) < 0)
		return -1;
	if (strcmp(old, value ? value : "") == 0)
		return 0;
	return git_run(NULL, wiring->arena,
	               GIT("config", scope, value ? "--replace-all" : "--unset-all", key, value), error) < 0
	               ? -1
	               : 1;
}

/* `program` is NULL to unset all. */
static int put_settings(struct wiring *wiring, const char *program, struct error *error)
{
	int changed = put_setting(wiring, "ifc.program", program, error);

	for (size_t i = 0; i < COUNT_OF(settings) && changed >= 0; i++) {
		bool wanted = program && !(wiring->bonsai && settings[i].flags & CHANGES_GIT_DIFF);
		int status =
		        put_setting(wiring, settings[i].key,
		                    wanted ? value_of(wiring->arena, &settings[i], program) : NULL, error);

		changed = status ? status : changed;
	}
	return changed;
}

/* A later line, such as `git lfs track` adds, can undo ours. */
static bool is_overridden(struct arena *arena, const struct places *places)
{
	static const char samples[] = "a.ifc\0a.IFC\0a.ifczip\0a.ifcZIP";
	attribute_list found;
	struct error ignored;

	if (!places->top || wiring_read_attributes(&found, arena, places->top,
	                                           (struct text){ samples, sizeof samples }, &ignored) < 0)
		return false;
	ARRAY_EACH (attributes, found)
		if (strcmp(attributes->merge, "ifc") != 0 || strcmp(attributes->diff, "lfs") == 0)
			return true;
	return false;
}

/* `lines` is NULL to take ours out. Returns whether that changed anything. */
static int put_attributes(struct arena *arena, const char *path, const char *lines, bool must_be_last,
                          struct error *error)
{
	struct block_file file;

	if (!path || block_read(&file, arena, path, error) < 0)
		return path ? -1 : 0;
	if (lines ? block_holds(arena, &file, lines) && !(must_be_last && file.after.length)
	          : !file.block.length)
		return 0;
	file.before = text_of(arena_format(arena, "%.*s%.*s", TEXT_ARGS(file.before), TEXT_ARGS(file.after)));
	file.block = lines ? block_around(arena, lines) : text_of("");
	file.after = text_of("");
	return block_write(arena, &file, error) < 0 ? -1 : 1;
}

static int note(struct wiring *wiring, int changed, const char *what)
{
	if (changed > 0)
		ARRAY_PUSH(wiring->arena, wiring->changed, what);
	return changed;
}

static const char *config_name(const struct wiring *wiring)
{
	return wiring->global ? "your global Git configuration" : "this repository's Git configuration";
}

int wiring_install(struct wiring *wiring, struct error *error)
{
	struct arena *arena = wiring->arena;
	struct places at;

	if (find_places(&at, wiring, error) < 0 ||
	    note(wiring, put_settings(wiring, find_program(arena), error), config_name(wiring)) < 0 ||
	    note(wiring,
	         put_attributes(arena, at.attributes, SHARED_ATTRIBUTES, !at.top || is_overridden(arena, &at),
	                        error),
	         at.attributes) < 0 ||
	    note(wiring,
	         put_attributes(arena, at.private_attributes, wiring->bonsai ? BONSAI_ATTRIBUTES : NULL, true,
	                        error),
	         at.private_attributes) < 0)
		return -1;
	return at.hook && wiring->hook && note(wiring, hook_install(arena, at.hook, error), at.hook) < 0 ? -1
	                                                                                                 : 0;
}

int wiring_uninstall(struct wiring *wiring, struct error *error)
{
	struct arena *arena = wiring->arena;
	struct places at;

	if (find_places(&at, wiring, error) < 0 ||
	    note(wiring, put_attributes(arena, at.attributes, NULL, false, error), at.attributes) < 0 ||
	    note(wiring, put_attributes(arena, at.private_attributes, NULL, false, error),
	         at.private_attributes) < 0 ||
	    (at.hook && note(wiring, hook_uninstall(arena, at.hook, error), at.hook) < 0))
		return -1;
	return note(wiring, put_settings(wiring, NULL, error), config_name(wiring)) < 0 ? -1 : 0;
}
