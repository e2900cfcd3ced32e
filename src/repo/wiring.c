#include "repo/wiring.h"

#include "base/path.h"
#include "repo/attributes.h"
#include "repo/git.h"
#include "repo/hook.h"
#include "repo/settings.h"

/* The two files of attributes. Only a repository with a work tree has a shared one, and hooks. */
struct places {
	const char *own, *shared;
};

int wiring_find_top(const char **out, struct arena *arena, struct error *error)
{
	const char *bare;

	*out = NULL;
	if (git_line(&bare, arena, GIT("rev-parse", "--is-bare-repository"), error) < 0)
		return -1;
	return config_truth(bare) == 1 ? 0 : git_line(out, arena, GIT("rev-parse", "--show-toplevel"), error);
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
	const char *top;

	*out = (struct places){ 0 };
	if (wiring->global)
		return find_global_attributes(&out->own, arena, error);
	if (wiring_find_top(&top, arena, &cause) < 0)
		return error_set(error, "%s\nRun this in a repository, or add --global for all of yours.",
		                 cause.message);
	out->shared = top ? arena_format(arena, "%s/.gitattributes", top) : NULL;
	return git_own_path(&out->own, arena, "info/attributes", error);
}

static int note(struct wiring *wiring, int changed, const char *what)
{
	if (changed > 0)
		ARRAY_PUSH(wiring->arena, wiring->changed, what);
	return changed < 0 ? -1 : 0;
}

/* `program` is NULL to unset all. */
static int put_settings(struct wiring *wiring, const char *program, struct error *error)
{
	config_entries entries = settings_wanted(wiring->arena, program, wiring->bonsai);

	return note(wiring, settings_put(wiring->arena, entries, wiring->global, error),
	            wiring->global ? "your global Git configuration" : "this repository's Git configuration");
}

static int put_attributes(struct wiring *wiring, const char *path, enum attribute_lines lines,
                          struct error *error)
{
	return note(wiring, attributes_put(wiring->arena, path, lines, error), path);
}

static int each_hook(struct wiring *wiring, int (*act)(struct arena *, const struct hook *, struct error *),
                     struct error *error)
{
	struct hook hooks[HOOKS];

	if (hooks_locate(hooks, wiring->arena, error) < 0)
		return -1;
	for (size_t i = 0; i < HOOKS; i++)
		if (note(wiring, act(wiring->arena, &hooks[i], error), hooks[i].path) < 0)
			return -1;
	return 0;
}

/*
 * Bonsai marks models as text in info/attributes, so that Windows commits no carriage returns, but only if it
 * finds no such file. Ours would keep it from that, so we leave the line in its stead.
 */
static int mark_as_text(struct arena *arena, const char *path, struct error *error)
{
	struct path_attributes sample;
	struct block_file file;

	if (block_read(&file, arena, path, error) < 0 || attributes_of(&sample, arena, "a.ifc", error) < 0)
		return -1;
	if (file.before.length || file.after.length || attribute_is_given(sample.filter))
		return 0;
	file.before = text_of("*.ifc text=auto\n");
	return block_write(arena, &file, error);
}

int wiring_install(struct wiring *wiring, struct error *error)
{
	struct places at;

	if (find_places(&at, wiring, error) < 0)
		return -1;
	if (at.shared && path_is_link(at.shared))
		return error_set(error, "%s is a symbolic link, which Git does not follow; make it a file",
		                 at.shared);
	if (put_settings(wiring, settings_program(wiring->arena), error) < 0)
		return -1;
	if (!at.shared)
		return put_attributes(wiring, at.own, LINES_ALONE, error);
	if ((wiring->bonsai && mark_as_text(wiring->arena, at.own, error) < 0) ||
	    put_attributes(wiring, at.own, wiring->bonsai ? LINES_BONSAI : LINES_CLONE, error) < 0 ||
	    put_attributes(wiring, at.shared, LINES_SHARED, error) < 0)
		return -1;
	return wiring->hook ? each_hook(wiring, hook_install, error) : 0;
}

int wiring_uninstall(struct wiring *wiring, struct error *error)
{
	struct places at;

	if (find_places(&at, wiring, error) < 0 ||
	    (at.shared && !path_is_link(at.shared) &&
	     put_attributes(wiring, at.shared, LINES_NONE, error) < 0) ||
	    put_attributes(wiring, at.own, LINES_NONE, error) < 0 ||
	    (at.shared && each_hook(wiring, hook_uninstall, error) < 0))
		return -1;
	return put_settings(wiring, NULL, error);
}
