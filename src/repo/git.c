#include "repo/git.h"

#include "base/buffer.h"

static struct text without_line_end(struct text text)
{
	if (text.length && text_end(text)[-1] == '\n')
		text.length--;
	return text;
}

int git_failure(const struct process_result *run, const char *what, struct error *error)
{
	static const char fatal[] = "fatal: ";
	struct text said = without_line_end(run->err);
	const char *cause = strstr(said.start, fatal);

	if (!said.length)
		return error_set(error, "%s failed with exit code %d", what, run->status);
	if (cause)
		said = text_between(cause + strlen(fatal), cause + strcspn(cause, "\n"));
	return error_set(error, "%.*s", TEXT_ARGS(said));
}

int git_feed(struct text *out, struct arena *arena, const char *const *arguments, struct text input,
             struct error *error)
{
	struct process_result run;

	if (process_run(&run, arena, arguments, input, error) < 0)
		return -1;
	if (out)
		*out = run.out;
	return run.status ? git_failure(&run, arena_format(arena, "git %s", arguments[1]), error) : 0;
}

int git_run(struct text *out, struct arena *arena, const char *const *arguments, struct error *error)
{
	return git_feed(out, arena, arguments, text_of(""), error);
}

int git_line(const char **out, struct arena *arena, const char *const *arguments, struct error *error)
{
	struct text output;

	if (git_run(&output, arena, arguments, error) < 0)
		return -1;
	*out = arena_string(arena, without_line_end(output));
	return 0;
}

int git_own_path(const char **out, struct arena *arena, const char *name, struct error *error)
{
	return git_line(out, arena, GIT("rev-parse", "--git-path", name), error);
}

const char *git_next_field(struct text *output)
{
	const char *field = output->start;

	if (!output->length)
		return NULL;

	size_t length = strlen(field);

	*output = text_between(field + length + (length < output->length), text_end(*output));
	return field;
}

struct text git_next_line(struct text *rest)
{
	const char *end = memchr(rest->start, '\n', rest->length);
	struct text line = text_between(rest->start, end ? end : text_end(*rest));

	*rest = text_between(text_end(line) + (end != NULL), text_end(*rest));
	line.length -= line.length && text_end(line)[-1] == '\r';
	return line;
}

bool git_next_fields(const char **out, size_t count, struct text *output)
{
	for (size_t i = 0; i < count; i++)
		if (!(out[i] = git_next_field(output)))
			return false;
	return true;
}

const char *git_shell_word(struct arena *arena, const char *word)
{
	static const char plain[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+,-./:@_";
	struct buffer quoted = { .arena = arena };

	if (*word && !word[strspn(word, plain)])
		return word;
	buffer_add_char(&quoted, '\'');
	for (; *word; word++) {
		if (*word == '\'')
			buffer_add_string(&quoted, "'\\'");
		buffer_add_char(&quoted, *word);
	}
	buffer_add_char(&quoted, '\'');
	return buffer_string(&quoted);
}

const char *git_first_shell_word(struct arena *arena, const char *line)
{
	struct buffer word = { .arena = arena };
	bool quoted = false;

	for (; *line && (quoted || *line != ' '); line++) {
		if (!quoted && strchr("\"$`~=(", *line))
			return NULL;
		if (*line == '\'')
			quoted = !quoted;
		else if (line[1] && ((!quoted && *line == '\\') || (line[0] == '%' && line[1] == '%')))
			buffer_add_char(&word, *++line);
		else
			buffer_add_char(&word, *line);
	}
	return buffer_string(&word);
}
