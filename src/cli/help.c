/* A command's --help. The manual pages and the completions are made from it, so its layout is regular. */
#include "cli/frame.h"

enum { WIDTH = 80, HELP_COLUMN = 26 };

/* Goes on from column `at`, and starts further lines at `indent`. */
static void add_wrapped(struct buffer *out, const char *text, size_t at, size_t indent)
{
	for (bool first = true; *text; first = false) {
		struct text word = { text, strcspn(text, " \n") };

		if (!first && at + 1 + word.length > WIDTH) {
			buffer_format(out, "\n%*s", (int)indent, "");
			at = indent;
		} else if (!first && at > indent) {
			buffer_add_char(out, ' ');
			at++;
		}
		buffer_add(out, word);
		at += word.length;
		text = text_end(word) + strspn(text_end(word), " ");
		for (; *text == '\n'; text++, at = 0)
			buffer_add_char(out, '\n');
	}
	buffer_add_char(out, '\n');
}

static void add_usage(struct buffer *out, const struct cli *cli)
{
	const char *form = cli->command->usage, *lead = "usage";

	do {
		struct text line = { form, strcspn(form, "\n") };

		buffer_format(out, "%s: git ifc %s%s%.*s\n", lead, cli->name, line.length ? " " : "",
		              TEXT_ARGS(line));
		form = text_end(line) + (*text_end(line) == '\n');
		lead = "   or";
	} while (*form);
}

static void add_option(struct buffer *out, const struct option *option)
{
	size_t start = out->length;

	if (option->letter)
		buffer_format(out, "  -%c, --%s", option->letter, option->name);
	else
		buffer_format(out, "      --%s", option->name);
	if (option->value && option->value[0] == '[')
		buffer_format(out, "[=%s", option->value + 1);
	else if (option->value)
		buffer_format(out, " %s", option->value);
	buffer_add_string(out, "  ");
	while (out->length - start < HELP_COLUMN)
		buffer_add_char(out, ' ');
	add_wrapped(out, option->help, out->length - start, HELP_COLUMN);
}

void options_print_help(struct cli *cli)
{
	struct buffer out = { .arena = cli->arena };
	const struct option *option;

	add_usage(&out, cli);
	buffer_add_char(&out, '\n');
	add_wrapped(&out, cli->command->description, 0, 0);
	buffer_add_string(&out, "\nOptions:\n");
	for (size_t i = 0; (option = options_at(cli->command, i)); i++)
		add_option(&out, option);
	cli_write(cli, buffer_text(&out));
}
