#include "cli/exports.h"

#include "base/file.h"
#include "base/process.h"
#include "cli/slips.h"
#include "report/bcf/bcf.h"
#include "report/html/html.h"
#include "report/xlsx/xlsx.h"

#include <time.h>

static int check_paths(const struct exports *exports, struct cli *cli)
{
	static const char *const options[] = { "html", "xlsx", "bcf" };
	const char *paths[] = { exports->html_path, exports->xlsx_path, exports->bcf_path };

	for (size_t i = 0; i < COUNT_OF(paths); i++) {
		if (paths[i] && repo_is_model_path(paths[i]))
			return cli_usage_error(
			        cli, "--%s takes the name of the file to write, and %s is a model's",
			        options[i], paths[i]);
		if (paths[i] && slips_check_output(cli, options[i], paths[i]) < 0)
			return -1;
		for (size_t earlier = 0; paths[i] && earlier < i; earlier++)
			if (paths[earlier] && strcmp(paths[earlier], paths[i]) == 0)
				return cli_usage_error(cli, "--%s and --%s would both write %s",
				                       options[earlier], options[i], paths[i]);
	}
	return 0;
}

/* BCF knows people by their addresses. */
static const char *author_of(const struct cli *cli)
{
	const char *address = config_string(cli->config, "user.email");

	return address && *address ? address : "git-ifc";
}

/* SOURCE_DATE_EPOCH is the convention for output that is the same on every run. */
static int64_t seconds_now(struct cli *cli)
{
	const char *fixed = process_variable(cli->arena, "SOURCE_DATE_EPOCH");
	double seconds;

	if (fixed && config_parse_number(&seconds, fixed) && seconds <= BCF_LATEST_TIME)
		return (int64_t)seconds;
	return time(NULL);
}

int exports_begin(struct exports *exports, struct cli *cli)
{
	if (check_paths(exports, cli) < 0)
		return -1;
	if (exports->html_path)
		exports->page = html_new(cli->arena);
	if (exports->xlsx_path)
		exports->book = xlsx_new(cli->arena);
	if (exports->bcf_path)
		exports->topics = bcf_new(cli->arena, author_of(cli), seconds_now(cli));
	if (exports->book && exports->spelled_out)
		xlsx_spell_out(exports->book);
	if (exports->topics && exports->spelled_out)
		bcf_spell_out(exports->topics);
	return 0;
}

bool exports_are_wanted(const struct exports *exports)
{
	return exports->html_path || exports->xlsx_path || exports->bcf_path;
}

void exports_add_diff(struct exports *exports, const struct diff *diff, const char *path,
                      const char *const labels[VERSIONS])
{
	if (exports->page)
		html_add_diff(exports->page, diff, path, labels);
	if (exports->book)
		xlsx_add_diff(exports->book, diff, path);
	if (exports->topics)
		bcf_add_diff(exports->topics, diff, path, labels);
}

void exports_add_merge(struct exports *exports, const struct merge *merge, const char *path)
{
	static const char *const labels[SIDES] = { "base", "ours", "theirs" };

	if (exports->page)
		html_add_merge(exports->page, merge, path, labels);
	if (exports->topics)
		bcf_add_merge(exports->topics, merge, path, labels);
}

static int write_bytes(const char *path, struct text bytes, struct error *error)
{
	return file_write(path, &bytes, 1, error);
}

int exports_write(const struct exports *exports, struct cli *cli)
{
	if (exports->page && write_bytes(exports->html_path, html_text(exports->page), cli->error) < 0)
		return -1;
	if (exports->book && write_bytes(exports->xlsx_path, xlsx_bytes(exports->book), cli->error) < 0)
		return -1;
	return exports->topics ? write_bytes(exports->bcf_path, bcf_bytes(exports->topics), cli->error) : 0;
}
