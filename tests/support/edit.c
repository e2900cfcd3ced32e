#include "support/edit.h"

#include <stdlib.h>

const char *step_text(const char *schema, const char *instances)
{
	return with_instances(
	        formatted("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
	                  "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('%s'));\nENDSEC;\n"
	                  "DATA;\nENDSEC;\nEND-ISO-10303-21;\n",
	                  schema),
	        instances);
}

/* `old` lies in `text`. */
static const char *spliced(const char *text, struct text old, const char *new)
{
	return formatted("%.*s%s%s", TEXT_ARGS(text_between(text, old.start)), new, text_end(old));
}

const char *replaced(const char *text, const char *old, const char *new)
{
	if (occurrences(text, old) != 1)
		fail_because("\"%s\" occurs %zu times, not once", old, occurrences(text, old));
	return replaced_all(text, old, new);
}

const char *replaced_all(const char *text, const char *old, const char *new)
{
	struct buffer out = { .arena = test_arena() };

	assert_contains(text, old);
	for (const char *at; (at = strstr(text, old)); text = at + strlen(old)) {
		buffer_add(&out, text_between(text, at));
		buffer_add_string(&out, new);
	}
	buffer_add_string(&out, text);
	return buffer_string(&out);
}

static unsigned name_at(const char *hash)
{
	return (unsigned)strtoul(hash + 1, NULL, 10);
}

static const char *line_start(const char *text, const char *at)
{
	while (at > text && at[-1] != '\n')
		at--;
	return at;
}

/* The first of `wanted` that stands outside any string, or else the NUL. */
static const char *next_of(const char *at, const char *wanted)
{
	for (bool quoted = false; *at && (quoted || !strchr(wanted, *at)); at++)
		quoted ^= *at == '\'';
	return at;
}

unsigned instance_with(const char *text, const char *part)
{
	const char *at = strstr(text, part);

	if (!at || strstr(at + strcspn(at, "\n"), part))
		fail_because("\"%s\" is on %s", part, at ? "several lines" : "no line");
	assert_int_equal(*line_start(text, at), '#');
	return name_at(line_start(text, at));
}

static struct text find_line(const char *text, unsigned name)
{
	const char *at = strstr(text, formatted("\n#%u=", name));

	if (!at)
		fail_because("there is no #%u", name);
	return (struct text){ at + 1, strcspn(at + 1, "\r\n") };
}

const char *instance_line(const char *text, unsigned name)
{
	return arena_string(test_arena(), find_line(text, name));
}

/* The comma or parenthesis after the value that starts at `at`. */
static const char *value_end(const char *at)
{
	for (int depth = 0;; at++) {
		at = next_of(at, "(),");
		assert_int_not_equal(*at, '\0');
		if (depth == 0 && *at != '(')
			return at;
		depth += (*at == '(') - (*at == ')');
	}
}

static struct text find_attribute(const char *text, unsigned name, int position)
{
	const char *before = next_of(find_line(text, name).start, "(");

	for (int i = 0; i < position; i++) {
		before = value_end(before + 1);
		if (*before != ',')
			fail_because("#%u has no attribute %d", name, position);
	}
	return text_between(before + 1, value_end(before + 1));
}

const char *attribute_text(const char *text, unsigned name, int position)
{
	return arena_string(test_arena(), find_attribute(text, name, position));
}

unsigned attribute_ref(const char *text, unsigned name, int position)
{
	const char *hash = next_of(attribute_text(text, name, position), "#");

	if (!*hash)
		fail_because("attribute %d of #%u holds no reference", position, name);
	return name_at(hash);
}

const char *with_attribute(const char *text, unsigned name, int position, const char *value)
{
	return spliced(text, find_attribute(text, name, position), value);
}

const char *with_member(const char *text, unsigned name, int position, unsigned member)
{
	struct text list = find_attribute(text, name, position);

	assert_int_equal(list.start[0], '(');
	return spliced(text, (struct text){ text_end(list) - 1, 0 }, formatted(",#%u", member));
}

static const char *data_end(const char *text)
{
	const char *data = strstr(text, "\nDATA;");
	const char *end = data ? strstr(data, "\nENDSEC;") : NULL;

	if (!end)
		fail_because("the text has no DATA section");
	return end + 1;
}

const char *with_instances(const char *text, const char *instances)
{
	bool ended = !*instances || text_ends_with(text_of(instances), "\n");

	return spliced(text, (struct text){ data_end(text), 0 },
	               formatted("%s%s", instances, ended ? "" : "\n"));
}

static const char *without_line(const char *text, const char *at)
{
	return spliced(text, text_between(line_start(text, at), at + strcspn(at, "\n") + 1), "");
}

/* The next reference to `name`; empty if there is none. */
static struct text find_reference(const char *text, unsigned name)
{
	const char *at = next_of(text, "#");

	while (*at && name_at(at) != name)
		at = next_of(at + 1, "#");
	return (struct text){ at, *at ? 1 + strspn(at + 1, "0123456789") : 0 };
}

static bool is_in_list(const char *line, const char *reference)
{
	int depth = 0;

	for (const char *at = next_of(line, "()"); at < reference; at = next_of(at + 1, "()"))
		depth += *at == '(' ? 1 : -1;
	return depth > 1;
}

const char *without_instance(const char *text, unsigned name)
{
	text = without_line(text, find_line(text, name).start);
	for (struct text use; (use = find_reference(text, name)).length;) {
		const char *line = line_start(text, use.start);
		bool is_first = use.start[-1] == '(';

		if (!is_in_list(line, use.start) || (is_first && *text_end(use) == ')'))
			text = without_instance(text, name_at(line));
		else
			text = spliced(text, (struct text){ use.start - !is_first, use.length + 1 }, "");
	}
	return text;
}

/* One to one, for names below the prime. */
static uint64_t scrambled(unsigned name, uint32_t factor)
{
	enum { PRIME = 999983 };

	assert_true(name < PRIME);
	return 1 + (uint64_t)name * (1 + factor % (PRIME - 1)) % PRIME;
}

static void add_renamed(struct buffer *out, const char *line, uint32_t factor)
{
	const char *at;

	for (; *(at = next_of(line, "#\n")) == '#'; line = at + 1 + strspn(at + 1, "0123456789")) {
		buffer_add(out, text_between(line, at + 1));
		buffer_add_unsigned(out, scrambled(name_at(at), factor));
	}
	buffer_add(out, text_between(line, at + 1));
}

const char *renumbered(const char *text, uint64_t seed)
{
	struct text data = text_between(strchr(strstr(text, "\nDATA;") + 1, '\n') + 1, data_end(text));
	uint32_t factor = random_below(&seed, UINT32_MAX);
	struct buffer out = { .arena = test_arena() };
	ARRAY(const char *) lines = { 0 };

	for (const char *line = data.start; line < text_end(data); line = strchr(line, '\n') + 1)
		ARRAY_PUSH(test_arena(), lines, line);
	while (lines.count > 0) {
		uint32_t chosen = random_below(&seed, (uint32_t)lines.count);

		add_renamed(&out, lines.items[chosen], factor);
		lines.items[chosen] = lines.items[--lines.count];
	}
	return spliced(text, data, buffer_string(&out));
}
