/* Options as Git takes them: --name VALUE, --name=VALUE, -x VALUE or -xVALUE, anywhere before "--". */
#include "base/suggest.h"
#include "cli/frame.h"

#include <stdarg.h>
#include <stdio.h>

/* The first two are only for commands that print in colour. */
enum { SHARED_COLOR, SHARED_NO_COLOR, SHARED_THREADS, SHARED_ENCODING, SHARED_HELP, SHARED_OPTIONS };

static const struct option shared[SHARED_OPTIONS] = {
	[SHARED_COLOR] = { .name = "color",
	                   .value = "[WHEN]",
	                   .help = "colour the output: always, never or auto" },
	[SHARED_NO_COLOR] = { .name = "no-color", .help = "do not colour the output" },
	[SHARED_THREADS] = { .name = "threads",
	                     .value = "N",
	                     .help = "use N threads; the default is ifc.threads, or all cores" },
	[SHARED_ENCODING] = { .name = "encoding",
	                      .value = "NAME",
	                      .help = "the code page of models that are not in UTF-8; the default is "
	                              "ifc.encoding" },
	[SHARED_HELP] = { .name = "help", .letter = 'h', .help = "show this help" },
};

struct parser {
	struct cli *cli;
	const char *const *next, *const *end;
	bool wants_help;
};

const struct option *options_at(const struct command *command, size_t index)
{
	if (index < command->option_count)
		return &command->options[index];
	index += (command->prints_color ? 0 : SHARED_THREADS) - command->option_count;
	return index < SHARED_OPTIONS ? &shared[index] : NULL;
}

int cli_usage_error(struct cli *cli, const char *format, ...)
{
	struct error cause;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause.message, sizeof cause.message, format, arguments);
	va_end(arguments);
	return error_set(cli->error, "%s\nSee 'git ifc %s --help'.", cause.message, cli->name);
}

static int refuse_option(struct cli *cli, struct text word)
{
	struct suggestions near = { .given = arena_string(cli->arena, word) };
	const struct option *option;

	for (size_t i = 0; (option = options_at(cli->command, i)); i++)
		suggest_consider(&near, cli->arena, arena_format(cli->arena, "--%s", option->name));
	return cli_usage_error(cli, "%s has no option '%s'%s", cli->name, near.given,
	                       suggest_phrase(&near, cli->arena, ""));
}

static int store(struct parser *parser, const struct option *option, const char *value)
{
	struct cli *cli = parser->cli;

	if (option == &shared[SHARED_COLOR]) {
		cli->color = *value ? value : "always";
		if (strcmp(cli->color, "always") != 0 && strcmp(value, "never") != 0 &&
		    strcmp(value, "auto") != 0)
			return cli_usage_error(cli, "--color takes always, never or auto, not '%s'", value);
	} else if (option == &shared[SHARED_NO_COLOR]) {
		cli->color = "never";
	} else if (option == &shared[SHARED_THREADS]) {
		cli->threads = value;
	} else if (option == &shared[SHARED_ENCODING]) {
		cli->runtime.encoding = value;
	} else if (option == &shared[SHARED_HELP]) {
		parser->wants_help = true;
	} else {
		ARRAY_PUSH(cli->arena, cli->given[option - cli->command->options], value);
	}
	return 0;
}

/* `value` is what the option's own word holds, or NULL. */
static int take_value(struct parser *parser, const struct option *option, const char *value)
{
	if (!option->value && value)
		return cli_usage_error(parser->cli, "--%s takes no value", option->name);
	if (!option->value || option->value[0] == '[')
		return store(parser, option, value ? value : "");
	if (!value && parser->next < parser->end)
		value = *parser->next++;
	if (!value || !*value)
		return cli_usage_error(parser->cli, "--%s needs a value: %s", option->name, option->value);
	return store(parser, option, value);
}

static int take_option(struct parser *parser, const char *word)
{
	bool is_long = word[1] == '-';
	const char *rest = word + (is_long ? strcspn(word, "=") : 2);
	const struct option *option;

	for (size_t i = 0; (option = options_at(parser->cli->command, i)); i++)
		if (is_long ? text_equal(text_between(word + 2, rest), text_of(option->name))
		            : word[1] == option->letter)
			return take_value(parser, option, *rest ? rest + is_long : NULL);
	return refuse_option(parser->cli, is_long ? text_between(word, rest) : text_of(word));
}

static int check_complete(struct cli *cli)
{
	const struct command *command = cli->command;

	if (cli->operands.count < command->min_operands || cli->operands.count > command->max_operands)
		return cli_usage_error(cli, "too %s arguments for 'git ifc %s%s%.*s'",
		                       cli->operands.count < command->min_operands ? "few" : "many",
		                       cli->name, *command->usage ? " " : "",
		                       (int)strcspn(command->usage, "\n"), command->usage);
	for (size_t i = 0; i < command->option_count; i++)
		if (command->options[i].required && !cli_flag(cli, i))
			return cli_usage_error(cli, "%s needs --%s %s", cli->name, command->options[i].name,
			                       command->options[i].value);
	return 0;
}

int options_parse(struct cli *cli, const char *const *arguments, size_t count)
{
	struct parser parser = { .cli = cli, .next = arguments, .end = arguments + count };

	cli->given = ARENA_ARRAY(cli->arena, cli_strings, cli->command->option_count + 1);
	cli->separator = ANY_NUMBER;
	while (parser.next < parser.end && !parser.wants_help) {
		const char *word = *parser.next++;

		if (cli->separator != ANY_NUMBER || word[0] != '-' || !word[1])
			ARRAY_PUSH(cli->arena, cli->operands, word);
		else if (strcmp(word, "--") == 0)
			cli->separator = cli->operands.count;
		else if (take_option(&parser, word) < 0)
			return -1;
	}
	return parser.wants_help ? 1 : check_complete(cli);
}

bool cli_flag(const struct cli *cli, size_t option)
{
	return cli->given[option].count > 0;
}

const char *cli_value(const struct cli *cli, size_t option)
{
	return cli_flag(cli, option) ? cli->given[option].items[cli->given[option].count - 1] : NULL;
}

cli_strings cli_values(const struct cli *cli, size_t option)
{
	return cli->given[option];
}

int cli_number(double *out, struct cli *cli, size_t option)
{
	const char *value = cli_value(cli, option);

	if (value && !config_parse_number(out, value))
		return cli_usage_error(cli, "--%s takes a number, 0 or more, not '%s'",
		                       cli->command->options[option].name, value);
	return 0;
}

int cli_exclusive(struct cli *cli, size_t option, size_t other)
{
	if (cli_flag(cli, option) && cli_flag(cli, other))
		return cli_usage_error(cli, "--%s and --%s do not go together",
		                       cli->command->options[option].name, cli->command->options[other].name);
	return 0;
}
