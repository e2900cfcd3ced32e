/*
 * An instance is rewritten in a canonical form, which is then hashed. Each value there begins with a tag and
 * has a fixed length or ends in a NUL, so different values never give the same bytes.
 */
#include "step/scan.h"

#include "step/characters.h"
#include "step/number.h"
#include "step/sections.h"
#include "step/value.h"

/* A longer list is replaced by its digest as it grows, so that a mesh of any size stays in the cache. */
#define LONGEST_LIST 2048

#define HOT static inline __attribute__((always_inline))

enum tag {
	TAG_UNSET = '$',
	TAG_DERIVED = '*',
	TAG_REF = '#',
	TAG_NUMBER = '0',
	TAG_STRING = '\'',
	TAG_SPELLING = '.',
	TAG_OPEN = '(',
	TAG_CLOSE = ')',
	TAG_FOLDED = '+',
	TAG_SET = '{',
};

struct scanner {
	struct chunk chunk; /* a copy, since neighbours that share a cache line belong to other threads */
	const struct class_index *classes;
	struct buffer form;
	struct buffer class_name;
	ARRAY(struct digest) members; /* of the set at hand, but for references */
	uint8_t position;
	/* Of the instance at hand. The first two are those of its class. */
	uint8_t most_values, coordinate_depth;
	bool has_long_list;
	size_t last_list_length;
};

static const char *scan_list(struct scanner *scanner, const char *at, unsigned depth);

HOT const char *next_token(const struct scanner *scanner, const char *at)
{
	return token_next(at, scanner->chunk.limit);
}

static const char *expected(struct scanner *scanner, const char *what, const char *at)
{
	return problem_expected(&scanner->chunk.problem, what, at);
}

static void note(struct scanner *scanner, enum oddity_kind kind, const char *at)
{
	struct oddity *oddity = &scanner->chunk.oddities[kind];

	if (oddity->count++ == 0)
		oddity->first = at;
}

HOT void put_tag(struct scanner *scanner, enum tag tag)
{
	buffer_add_char(&scanner->form, (char)tag);
}

HOT void put_bytes(struct scanner *scanner, enum tag tag, const void *bytes, size_t size)
{
	char *out = buffer_reserve(&scanner->form, 1 + size);

	scanner->form.length += 1 + size;
	*out = (char)tag;
	memcpy(out + 1, bytes, size);
}

static void put_spelling(struct scanner *scanner, const char *at, const char *end)
{
	char *out = buffer_reserve(&scanner->form, (size_t)(end - at) + 2);

	*out++ = TAG_SPELLING;
	for (; at < end; at++)
		if (*at > ' ')
			*out++ = text_upper(*at);
	*out++ = '\0';
	scanner->form.length = (size_t)(out - scanner->form.bytes);
}

/* Takes what was written from `start` on out of the form. */
static struct digest take_digest(struct scanner *scanner, size_t start)
{
	struct text written = { scanner->form.bytes + start, scanner->form.length - start };

	scanner->form.length = start;
	return digest_of_text(written);
}

static uint32_t add_wide_name(struct chunk *chunk, uint64_t name)
{
	ARRAY_PUSH(chunk->arena, chunk->wide_names, name);
	return SCAN_WIDE + (uint32_t)(chunk->wide_names.count - 1);
}

HOT const char *scan_name(struct scanner *scanner, uint32_t *out, const char *at)
{
	uint64_t name;
	const char *end = token_name(&name, at);

	if (!end)
		return token_is_digit(at[1]) ? problem_at(&scanner->chunk.problem, PROBLEM_HIGH_NAME, at)
		                             : expected(scanner, "digits after '#'", at);
	*out = name < SCAN_WIDE ? (uint32_t)name : add_wide_name(&scanner->chunk, name);
	return end;
}

HOT const char *scan_reference(struct scanner *scanner, const char *at)
{
	uint32_t ref = scanner->chunk.ref_count++;

	scanner->chunk.ref_positions[ref] = scanner->position;
	return scan_name(scanner, &scanner->chunk.ref_names[ref], at);
}

HOT const char *scan_number(struct scanner *scanner, const char *at)
{
	struct number number;
	const char *end = number_read(&number, at);

	if (!end)
		return expected(scanner, "a value", at);
	if (number.form == NUMBER_NOT_FINITE)
		note(scanner, ODD_NUMBER, at);
	if (number.form >= NUMBER_LONG_INTEGER) {
		put_spelling(scanner, at + (*at == '+'), end);
	} else {
		double value = number.value + 0.0; /* which -0 becomes */

		put_bytes(scanner, TAG_NUMBER, &value, sizeof value);
	}
	return end;
}

static size_t decode_string(struct scanner *scanner, char *out, struct text quoted)
{
	struct characters_signs signs;
	size_t length = characters_examine(out, &signs, quoted);

	if (signs.utf8 || signs.legacy)
		note(scanner, signs.utf8 ? ODD_UTF8_TEXT : ODD_LEGACY_TEXT, quoted.start);
	if (signs.foreign)
		note(scanner, ODD_FOREIGN_TEXT, quoted.start);
	if (scanner->position == 0 &&
	    (memchr(quoted.start, '\n', quoted.length) || memchr(quoted.start, '\r', quoted.length)))
		note(scanner, ODD_PARTED_IDENTIFIER, quoted.start);
	return length;
}

static const char *scan_string(struct scanner *scanner, const char *at)
{
	const char *limit = scanner->chunk.limit;
	const char *plain_end = characters_end_of_plain(at, limit + BLOCK_SIZE + 1);
	const char *end = plain_end ? plain_end : characters_end_of_any(at, limit);

	if (!end || end > limit)
		return problem_at(&scanner->chunk.problem, PROBLEM_TRUNCATED, at);
	size_t length = (size_t)(end - at) - 2;
	char *out = buffer_reserve(&scanner->form,
	                           2 + (plain_end ? length + BLOCK_SIZE : length * CHARACTERS_GROWTH));

	*out++ = TAG_STRING;
	if (plain_end)
		for (size_t i = 0; i < length; i += BLOCK_SIZE)
			memcpy(out + i, at + 1 + i, BLOCK_SIZE);
	else
		length = decode_string(scanner, out, text_between(at, end));
	out[length] = '\0';
	scanner->form.length += length + 2;
	return end;
}

static const char *scan_typed(struct scanner *scanner, struct text keyword, unsigned depth)
{
	const char *at = next_token(scanner, text_end(keyword));

	if (*at != '(')
		return expected(scanner, "a value", keyword.start);
	put_spelling(scanner, keyword.start, text_end(keyword));
	return scan_list(scanner, at, depth + 1);
}

static const char *scan_rare_value(struct scanner *scanner, const char *at, unsigned depth)
{
	const char *end = NULL;

	if (token_starts_keyword(*at)) {
		struct text word = text_between(at, token_word_end(at));

		if (!number_is_named(word)) {
			end = scan_typed(scanner, word, depth);
			scanner->has_long_list |= scanner->last_list_length > 1;
			return end;
		}
	} else if (*at == '.') {
		end = token_enum_end(at);
	} else if (*at == '"') {
		end = token_binary_end(at);
	} else if (*at == '*') {
		put_tag(scanner, TAG_DERIVED);
		return at + 1;
	} else if (*at == ',' || *at == ')') {
		note(scanner, ODD_EMPTY_VALUE, at);
		put_tag(scanner, TAG_UNSET);
		return at;
	}
	if (!end)
		return scan_number(scanner, at);
	put_spelling(scanner, at, end);
	return end;
}

/* `depth` counts the lists around the value. */
HOT const char *scan_value(struct scanner *scanner, const char *at, unsigned depth)
{
	if (*at == '#') {
		put_tag(scanner, TAG_REF);
		return scan_reference(scanner, at);
	}
	if (*at == '$') {
		put_tag(scanner, TAG_UNSET);
		return at + 1;
	}
	if (token_is_digit(*at) || *at == '-')
		return scan_number(scanner, at);
	if (*at == '(')
		return scan_list(scanner, at, depth + 1);
	return *at == '\'' ? scan_string(scanner, at) : scan_rare_value(scanner, at, depth);
}

/* Moves from a list's parenthesis to its first item. If it has none, moves past it and returns false. */
HOT bool enter_list(struct scanner *scanner, const char **at)
{
	*at = next_token(scanner, *at + 1);
	if (**at != ')')
		return true;
	++*at;
	return false;
}

/* Moves from the end of an item, which is NULL after a problem, to the next. False at the list's end. */
HOT bool next_item(struct scanner *scanner, const char **at)
{
	if (!*at)
		return false;
	if (**at != ',' && **at != ')')
		*at = next_token(scanner, *at);
	if (**at == ',') {
		*at = next_token(scanner, *at + 1);
		return true;
	}
	*at = **at == ')' ? *at + 1 : expected(scanner, "',' or ')'", *at);
	return false;
}

static const char *scan_list(struct scanner *scanner, const char *at, unsigned depth)
{
	if (depth > STEP_MAX_NESTING)
		return problem_at(&scanner->chunk.problem, PROBLEM_NESTING, at);
	put_tag(scanner, TAG_OPEN);
	size_t start = scanner->form.length, length = 0;

	for (bool more = enter_list(scanner, &at); more; more = next_item(scanner, &at), length++) {
		at = scan_value(scanner, at, depth);
		if (scanner->form.length - start > LONGEST_LIST) {
			struct digest so_far = take_digest(scanner, start);

			put_bytes(scanner, TAG_FOLDED, &so_far, sizeof so_far);
		}
	}
	put_tag(scanner, TAG_CLOSE);
	scanner->last_list_length = length;
	if (length > STEP_MOST_COORDINATES && depth == scanner->coordinate_depth && scanner->position == 0)
		scanner->has_long_list = true;
	return at;
}

static const char *scan_set(struct scanner *scanner, const char *at)
{
	size_t start = scanner->form.length;
	bool has_references = false;

	scanner->members.count = 0;
	for (bool more = enter_list(scanner, &at); more; more = next_item(scanner, &at)) {
		if (*at == '#') {
			has_references = true;
			at = scan_reference(scanner, at);
		} else if ((at = scan_value(scanner, at, 2))) {
			ARRAY_PUSH(scanner->form.arena, scanner->members, take_digest(scanner, start));
		}
	}
	put_bytes(scanner, TAG_SET, &has_references, 1);
	if (scanner->members.count) {
		struct digest members = digest_of_set(scanner->members.items, scanner->members.count);

		put_bytes(scanner, TAG_FOLDED, &members, sizeof members);
	}
	return at;
}

HOT void next_position(struct scanner *scanner)
{
	scanner->position += scanner->position < STEP_LAST_POSITION;
}

HOT const char *scan_attributes(struct scanner *scanner, const struct class_entry *class, const char *at)
{
	for (bool more = enter_list(scanner, &at); more; more = next_item(scanner, &at)) {
		size_t start = scanner->form.length;

		if (class->sets >> scanner->position & 1 && *at == '(')
			at = scan_set(scanner, at);
		else
			at = scan_value(scanner, at, 1);
		if (class->ignored >> scanner->position & 1) {
			scanner->form.length = start;
			put_tag(scanner, TAG_UNSET);
		}
		next_position(scanner);
	}
	return at;
}

static void add_to_class_name(struct scanner *scanner, struct text keyword)
{
	for (size_t i = 0; i < keyword.length; i++)
		buffer_add_char(&scanner->class_name, text_upper(keyword.start[i]));
}

/* The class of that name, which is forgotten. NONE if there are too many. */
static uint32_t take_class(struct scanner *scanner)
{
	struct text name = buffer_text(&scanner->class_name);
	uint32_t class = classes_find(scanner->classes, name);

	scanner->class_name.length = 0;
	if (class == NONE)
		class = scanner->classes->count + classes_add_extra(&scanner->chunk.extras, name);
	return class < STEP_MAX_CLASSES ? class : NONE;
}

static const char *scan_complex(struct scanner *scanner, uint32_t *class, const char *at)
{
	at = next_token(scanner, at + 1);
	do {
		if (!token_starts_keyword(*at))
			return expected(scanner, "a class name", at);
		struct text keyword = text_between(at, token_word_end(at));

		add_to_class_name(scanner, keyword);
		if (!(at = scan_typed(scanner, keyword, 1)))
			return NULL;
		at = next_token(scanner, at);
		/* Also after a sole part, which must not pass for the plain class. */
		if (*at != ')' || scanner->position == 0)
			buffer_add_char(&scanner->class_name, ' ');
		next_position(scanner);
	} while (*at != ')');
	*class = take_class(scanner);
	return at + 1;
}

/* Returns the parenthesis after it. */
HOT const char *scan_class(struct scanner *scanner, uint32_t *class, const char *at)
{
	const char *end = at;
	unsigned marks;

	/* Nearly always, all that comes before the parenthesis is a name exactly as the dialect has it. */
	while (!(marks = block_find(end, '(') | block_find(end, ';')))
		end += BLOCK_SIZE;
	end += __builtin_ctz(marks);
	*class = classes_find(scanner->classes, text_between(at, end));
	if (*class == NONE) {
		if (!token_starts_keyword(*at))
			return expected(scanner, "a class name", at);
		end = token_word_end(at);
		add_to_class_name(scanner, text_between(at, end));
		*class = take_class(scanner);
		end = next_token(scanner, end);
	}
	return *end == '(' ? end : expected(scanner, "'('", end);
}

HOT const char *scan_record(struct scanner *scanner, uint32_t *class, const char *at)
{
	const struct class_index *known = scanner->classes;

	scanner->position = scanner->most_values = scanner->coordinate_depth = 0;
	scanner->has_long_list = false;
	if (*at == '(')
		return scan_complex(scanner, class, at);
	if (!(at = scan_class(scanner, class, at)) || *class == NONE)
		return at;
	const struct class_entry *entry = *class < known->count
	                                          ? &known->entries[*class]
	                                          : &scanner->chunk.extras.list.items[*class - known->count];

	scanner->most_values = entry->most_values;
	scanner->coordinate_depth = entry->coordinate_depth;
	put_bytes(scanner, TAG_OPEN, &entry->tag, sizeof entry->tag);
	return scan_attributes(scanner, entry, at);
}

HOT const char *scan_instance(struct scanner *scanner, const char *start, uint64_t offset)
{
	struct chunk *chunk = &scanner->chunk;
	uint32_t name, class, first_ref = chunk->ref_count;
	const char *at = scan_name(scanner, &name, start);

	if (!at)
		return NULL;
	if (*(at = next_token(scanner, at)) != '=')
		return expected(scanner, "'='", at);
	/* Revit and others put a space here. */
	at += 1 + (at[1] == ' ');
	if (!(at = scan_record(scanner, &class, next_token(scanner, at))))
		return NULL;
	if (class == NONE)
		return problem_at(&chunk->problem, PROBLEM_CLASSES, start);
	if (*(at = next_token(scanner, at)) != ';')
		return expected(scanner, "';'", at);
	uint32_t id = chunk->count++;

	chunk->names[id] = name;
	chunk->places[id] = offset << 16 | class;
	chunk->first_ref[id] = first_ref;
	chunk->literals[id] = take_digest(scanner, 0);
	if (scan_full_name(chunk, name) > chunk->highest_name)
		chunk->highest_name = scan_full_name(chunk, name);
	if (scanner->has_long_list || (scanner->position > scanner->most_values && scanner->most_values))
		ARRAY_PUSH(chunk->arena, chunk->suspects,
		           (struct suspect){ scan_full_name(chunk, name), offset, scanner->has_long_list });
	return at + 1;
}

static const char *scan_section_break(struct chunk *chunk, const char *at)
{
	bool last = false;
	const char *end = sections_read_break(&last, at, text_end(chunk->text), &chunk->problem);

	if (last) {
		chunk->data_end = at;
		chunk->trailer_end = end;
	}
	return last ? NULL : end;
}

static void scan_statements(struct scanner *scanner, const char *file_start)
{
	struct chunk *chunk = &scanner->chunk;
	const char *at = chunk->text.start, *end = text_end(chunk->text);

	while (at && at < end) {
		if (*at == '#' && at < chunk->limit) {
			const char *start = at;

			if (!(at = scan_instance(scanner, start, (uint64_t)(start - file_start))))
				chunk->problem.instance = start;
		} else if (token_is_blank(*at)) {
			at++;
		} else if (*at == '#') {
			at = problem_at(&chunk->problem, PROBLEM_TRUNCATED, at);
		} else {
			const char *after_comments = token_skip_space(at, end);

			at = after_comments > at ? after_comments : scan_section_break(chunk, at);
		}
	}
}

void scan_chunk(struct chunk *chunk, const struct class_index *classes, const char *file_start)
{
	struct arena *scratch = arena_new(chunk->arena);
	struct scanner scanner = {
		.chunk = *chunk, .classes = classes, .form.arena = scratch, .class_name.arena = scratch
	};

	scanner.chunk.extras.by_name.arena = chunk->arena;
	scan_statements(&scanner, file_start);
	*chunk = scanner.chunk;
	arena_free(scratch);
}
