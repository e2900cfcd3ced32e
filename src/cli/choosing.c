#include "cli/choosing.h"

#include "base/suggest.h"
#include "report/merge.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const names[] = {
	[CHOICE_OPEN] = "open", [CHOICE_OURS] = "ours", [CHOICE_THEIRS] = "theirs", [CHOICE_BOTH] = "both"
};

const char *choosing_name(enum choice choice)
{
	return names[choice];
}

void choosing_print_conflict(struct cli *cli, const struct merge *merge, size_t index)
{
	struct buffer out = { .arena = cli->arena };

	buffer_add_char(&out, '\n');
	report_conflict(&out, merge, index);
	cli_write(cli, buffer_text(&out));
}

static int parse_choice(enum choice *out, struct cli *cli, struct text word)
{
	struct suggestions near = { .given = arena_string(cli->arena, word) };

	for (*out = CHOICE_OURS; *out <= CHOICE_BOTH; ++*out) {
		if (text_is(word, names[*out]))
			return 0;
		suggest_consider(&near, cli->arena, names[*out]);
	}
	return error_set(cli->error, "'%s' is no choice%s", near.given,
	                 suggest_phrase(&near, cli->arena, "; give ours, theirs or both"));
}

static int choose(struct cli *cli, struct merge *merge, unsigned long long number, enum choice choice)
{
	size_t count = merge->conflicts.count;

	if (number < 1 || number > count)
		return error_set(cli->error, "there is no conflict %llu; %s", number,
		                 count > 1 ? arena_format(cli->arena, "the numbers are 1 to %zu", count)
		                 : count   ? "the only one is 1"
		                           : "the model has none");

	struct conflict *conflict = &merge->conflicts.items[number - 1];

	if (choice == CHOICE_BOTH && !conflict->allows_both)
		return error_set(cli->error, "conflict %llu has no room for both; give ours or theirs",
		                 number);
	conflict->choice = choice;
	conflict->policy = NULL;
	return 0;
}

static bool take_number(unsigned long long *out, const char **text)
{
	size_t digits = strspn(*text, "0123456789");

	*out = strtoull(*text, NULL, 10);
	*text += digits;
	return digits > 0;
}

int choosing_take(struct cli *cli, struct merge *merge, const char *list)
{
	for (const char *item = list; *item; item += *item == ',') {
		const char *end = item + strcspn(item, ",");
		unsigned long long first, last;
		enum choice choice;
		bool valid = take_number(&first, &item);

		last = first;
		if (valid && *item == '-') {
			item++;
			valid = take_number(&last, &item) && first <= last;
		}
		if (!valid || *item != '=')
			return cli_usage_error(
			        cli, "--take needs choices such as 1=ours,3-5=theirs, not '%s'", list);
		if (parse_choice(&choice, cli, text_between(item + 1, end)) < 0)
			return -1;
		for (; first <= last; first++)
			if (choose(cli, merge, first, choice) < 0)
				return -1;
		item = end;
	}
	return 0;
}

/* Reads a line, and gives its first letter. The word "back" must not pass for "both". */
static int read_letter(bool *at_end)
{
	char start[2] = { 0 };
	size_t count = 0;
	int c;

	while ((c = getchar()) != EOF && c != '\n')
		if (count < sizeof start && c > ' ')
			start[count++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
	*at_end = c == EOF;
	return start[0] == 'b' && start[1] == 'a' ? 'p' : start[0];
}

char choosing_prompt(struct cli *cli, const char *question, const char *letters)
{
	for (;;) {
		bool at_end;

		cli_print(cli, "%s ", question);
		fflush(stdout);

		int first = read_letter(&at_end);

		if (first && strchr(letters, first))
			return (char)first;
		if (at_end) {
			cli_print(cli, "\n");
			return 'q';
		}
	}
}
