#include "web/session.h"

#include "report/bcf/bcf.h"
#include "report/changes.h"
#include "report/html/html.h"
#include "report/merge.h"
#include "report/xlsx/xlsx.h"

/* All that the worker keeps between its calls. It lives in `arena`, which is never freed. */
struct session {
	struct arena *arena;
	struct arena *scratch; /* holds the text of one call, and the next call clears it */
	struct runtime runtime;
	struct error error;

	/* The models that have been read, and the names of their files. */
	const struct model *models[SIDES];
	const char *names[SIDES];
	size_t count;

	/* There is a merge for three models. Unless it has conflicts, the diff leads from ours to its result.
	 */
	struct merge *merge;
	const struct diff *diff;
	const char *labels[VERSIONS]; /* of the diff's versions */
};

static void show_progress(void *context, const char *phase, uint64_t done, uint64_t total)
{
	(void)context;
	host_progress(phase, strlen(phase), total ? (double)done / (double)total : 0);
}

static void show_warning(void *context, const char *message)
{
	(void)context;
	host_warn(message, strlen(message));
}

static int give(struct text text)
{
	host_give(text.start, text.length);
	return 0;
}

static int give_error(const struct session *session)
{
	give(text_of(session->error.message));
	return -1;
}

static struct arena *fresh_scratch(struct session *session)
{
	arena_clear(session->scratch);
	return session->scratch;
}

/* The new model of a comparison, or ours. */
static const char *path_of(const struct session *session)
{
	return session->names[session->merge ? (int)OURS : (int)NEW];
}

struct session *session_start(void)
{
	struct arena *arena = arena_new(NULL);
	struct session *session = ARENA_NEW(arena, struct session);

	session->arena = arena;
	session->scratch = arena_new(arena);
	session->runtime = (struct runtime){ .progress = show_progress, .warn = show_warning };
	return session;
}

char *session_reserve(struct session *session, size_t size)
{
	return arena_alloc(session->arena, size, 1);
}

static int read_model(struct model **out, struct session *session, struct text bytes, const char *name)
{
	const struct model_options options = { .runtime = &session->runtime };

	return model_read(out, session->arena, bytes, name, &options, &session->error);
}

int session_read(struct session *session, const char *name, const char *bytes, size_t size)
{
	struct model *model;

	if (read_model(&model, session, (struct text){ bytes, size }, name) < 0)
		return give_error(session);
	session->models[session->count] = model;
	session->names[session->count++] = name;
	return 0;
}

static void compare(struct session *session, const struct model *old, const struct model *new)
{
	session->labels[OLD] = old->file->path;
	session->labels[NEW] = new->file->path;
	session->diff = diff_models(session->arena, old, new, DEFAULT_TOLERANCE);
}

static int plan_merge(struct session *session)
{
	const struct merge_options options = { .tolerance = DEFAULT_TOLERANCE };
	struct model *merged;
	struct text bytes;

	if (merge_plan(&session->merge, session->arena, session->models, &options, &session->error) < 0)
		return -1;
	if (session_conflicts(session) > 0)
		return 0;
	if (merge_write(&bytes, session->arena, session->merge, NULL, &session->error) < 0 ||
	    read_model(&merged, session, bytes, "the merged model") < 0)
		return -1;
	compare(session, session->models[OURS], merged);
	return 0;
}

int session_study(struct session *session)
{
	struct buffer summary = { .arena = fresh_scratch(session) };

	if (session->count == VERSIONS) {
		compare(session, session->models[OLD], session->models[NEW]);
		changes_write_stat(&summary, session->diff,
		                   &(struct changes_options){ .path = path_of(session) });
	} else if (plan_merge(session) == 0) {
		report_merge(&summary, session->merge, path_of(session));
	} else {
		return give_error(session);
	}
	return give(buffer_text(&summary));
}

size_t session_conflicts(const struct session *session)
{
	return session->merge ? session->merge->conflicts.count : 0;
}

size_t session_doubts(const struct session *session)
{
	size_t count = 0;

	if (session->merge)
		ARRAY_EACH (note, session->merge->notes)
			count += note->kind == NOTE_WARNING;
	return count;
}

int session_report(struct session *session)
{
	struct html_page *page = html_new(fresh_scratch(session));

	if (session->diff)
		html_add_diff(page, session->diff, path_of(session), session->labels);
	else
		html_add_merge(page, session->merge, path_of(session), session->names);
	return give(html_text(page));
}

int session_spreadsheet(struct session *session)
{
	struct xlsx_book *book = xlsx_new(fresh_scratch(session));

	xlsx_add_diff(book, session->diff, path_of(session));
	return give(xlsx_bytes(book));
}

int session_bcf(struct session *session, double seconds_since_1970)
{
	struct bcf_topics *topics = bcf_new(fresh_scratch(session), "git-ifc", (int64_t)seconds_since_1970);

	if (session->diff)
		bcf_add_diff(topics, session->diff, path_of(session), session->labels);
	else
		bcf_add_merge(topics, session->merge, path_of(session), session->names);
	return give(bcf_bytes(topics));
}

void session_choose(struct session *session, size_t conflict, unsigned choice)
{
	struct conflict *chosen = &session->merge->conflicts.items[conflict];

	chosen->choice =
	        choice < CHOICE_BOTH || (choice == CHOICE_BOTH && chosen->allows_both) ? choice : CHOICE_OPEN;
}

int session_merged(struct session *session)
{
	struct text bytes;

	if (merge_write(&bytes, fresh_scratch(session), session->merge, NULL, &session->error) < 0)
		return give_error(session);
	return give(bytes);
}
