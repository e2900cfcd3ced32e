#include "repo/settings.h"

#include "base/buffer.h"
#include "base/path.h"
#include "repo/git.h"

/*
 * No value may have a double quote, a backslash, a semicolon or a hash sign. Git escapes or quotes those in
 * its file, and GitPython, through which Bonsai rewrites that file, does not always read them back. So
 * commands are joined by && and ||, and word splitting is switched off where one would quote a variable.
 */
#define UNSPLIT "IFS= && set -f && "

/* Git takes any failure up to 128 for a conflict, and %A as it finds it, which would be plain ours. */
#define MERGE_ARGUMENTS                                                                                      \
	"-- %O %A %B %L %P %S %X %Y && exit 0 || test $? = 1 && exit 1 || echo '" UNFINISHED_MERGE           \
	"' >%A && exit 129"

enum setting_flags {
	HAS_PLACEHOLDERS = 1, /* Git reads a '%' in the value as the start of one. */
	NOT_FOR_BONSAI = 2,
	ONLY_FOR_BONSAI = 4,
};

/* A command is `start`, the program's path and `arguments`. Any other value is `start` alone. */
static const struct setting {
	const char *key, *start, *arguments;
	unsigned flags;
} settings[] = {
	{ "ifc.bonsai", "true", NULL, ONLY_FOR_BONSAI },
	{ "merge.ifc.name", "IFC building models", NULL, 0 },
	{ "merge.ifc.driver", "", "merge-driver " MERGE_ARGUMENTS, HAS_PLACEHOLDERS },
	{ "merge.ifc.recursive", "ifc-base", NULL, 0 },
	{ "merge.ifc-base.driver", "", "merge-driver --virtual-base " MERGE_ARGUMENTS, HAS_PLACEHOLDERS },
	{ "diff.ifc.command", "", "diff-driver --", NOT_FOR_BONSAI },
	{ "diff.ifc.textconv", "", "textconv --keep-going --", NOT_FOR_BONSAI },
	{ "diff.ifc.xfuncname", "^[A-Za-z!].*$", NULL, NOT_FOR_BONSAI },
	{ "mergetool.ifc.cmd", UNSPLIT, "mergetool --prioritise-local -- $BASE $LOCAL $REMOTE $MERGED", 0 },
	{ "mergetool.ifc.trustExitCode", "true", NULL, 0 },
	{ "difftool.ifc.cmd",
	  UNSPLIT "report=$(git rev-parse --absolute-git-dir)/ifc-report-$GIT_DIFF_PATH_COUNTER.html && ",
	  "diff --html $report $LOCAL $REMOTE && git web--browse $report", 0 },
};

/*
 * Where PATH has it, if that is this program. Package managers keep that name across an upgrade, and often
 * make it a link into a folder that is named for the version.
 */
const char *settings_program(struct arena *arena)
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

	if (!setting->arguments)
		return setting->start;
	buffer_add_string(&value, setting->start);
	for (const char *c = git_shell_word(arena, program); *c; c++) {
		if (*c == '%' && setting->flags & HAS_PLACEHOLDERS)
			buffer_add_char(&value, '%');
		buffer_add_char(&value, *c);
	}
	buffer_format(&value, " %s", setting->arguments);
	return buffer_string(&value);
}

config_entries settings_wanted(struct arena *arena, const char *program, bool bonsai)
{
	config_entries entries = { 0 };

	ARRAY_PUSH(arena, entries, (struct config_entry){ "ifc.program", program });
	for (size_t i = 0; i < COUNT_OF(settings); i++) {
		bool wanted = program && !(settings[i].flags & (bonsai ? NOT_FOR_BONSAI : ONLY_FOR_BONSAI));

		ARRAY_PUSH(arena, entries,
		           (struct config_entry){ settings[i].key,
		                                  wanted ? value_of(arena, &settings[i], program) : NULL });
	}
	return entries;
}

int settings_put(struct arena *arena, config_entries entries, bool global, struct error *error)
{
	const char *scope = global ? "--global" : "--local", *old;
	bool changed = false;

	ARRAY_EACH (entry, entries) {
		const char *action = entry->value ? "--replace-all" : "--unset-all";

		if (git_line(&old, arena, GIT("config", scope, "--default=", "--get", entry->key), error) < 0)
			return -1;
		if (strcmp(old, entry->value ? entry->value : "") == 0)
			continue;
		if (git_run(NULL, arena, GIT("config", scope, action, entry->key, entry->value), error) < 0)
			return -1;
		changed = true;
	}
	return changed;
}
