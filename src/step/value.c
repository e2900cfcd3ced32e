#include "step/value.h"

#include "step/characters.h"
#include "step/names.h"
#include "step/number.h"

#include <math.h>
#include <stdlib.h>

/* A list of up to so many items is gathered on the stack, and takes no more of the arena than it needs. */
#define SHORT_LIST 16

struct decoder {
	struct arena *arena;
	const struct step_file *file;
	const char *limit;
};

static const char *decode_value(const struct decoder *decoder, struct step_value *out, const char *at);

static const char *next_token(const struct decoder *decoder, const char *at)
{
	return token_next(at, decoder->limit);
}

/* The parenthesis that opens the attributes, or a complex instance's parts. */
static const char *start_of_values(const struct decoder *decoder, step_id id, bool *is_complex)
{
	const char *at = decoder->file->text.start + step_offset(decoder->file, id);
	uint64_t name;

	at = next_token(decoder, next_token(decoder, token_name(&name, at)) + 1);
	*is_complex = *at == '(';
	if (*is_complex)
		return at;
	for (unsigned marks;; at += BLOCK_SIZE)
		if ((marks = block_find(at, '(') | block_find(at, '/')))
			return next_token(decoder, at + __builtin_ctz(marks));
}

/* Returns its end, or NULL if it is a list or a typed value. */
static const char *decode_scalar(const struct decoder *decoder, struct step_value *out, const char *at)
{
	struct number number;
	uint64_t name;
	const char *end;

	switch (*at) {
	case ',':
	case ')':
		return at;
	case '$':
		return at + 1;
	case '(':
		return NULL;
	case '*':
		out->kind = STEP_DERIVED;
		return at + 1;
	case '#':
		end = token_name(&name, at);
		out->kind = STEP_REF;
		out->ref = names_find(decoder->file->names, name);
		return end;
	case '\'':
		out->kind = STEP_STRING;
		return characters_end(at, decoder->limit);
	case '"':
		out->kind = STEP_BINARY;
		return token_binary_end(at);
	default:
		break;
	}
	if (*at == '.' && (end = token_enum_end(at))) {
		out->kind = STEP_ENUM;
	} else if ((end = number_read(&number, at))) {
		out->kind = number.form == NUMBER_INTEGER || number.form == NUMBER_LONG_INTEGER ? STEP_INTEGER
		                                                                                : STEP_REAL;
		out->number = number.value;
	}
	return end;
}

/* From a parenthesis to past its partner. */
static const char *decode_items(const struct decoder *decoder, struct step_value *out, const char *at)
{
	struct step_value first[SHORT_LIST], *items = first;
	size_t count = 0, capacity = SHORT_LIST;

	at = next_token(decoder, at + 1);
	for (bool more = *at != ')'; more; count++) {
		if (count == capacity)
			items = array_enlarge(decoder->arena, items, &capacity, count + 1, sizeof *items);
		at = next_token(decoder, decode_value(decoder, &items[count], at));
		more = *at != ')';
		if (*at == ',')
			at = next_token(decoder, at + 1);
	}
	if (count > UINT32_MAX)
		arena_out_of_memory();
	if (items == first)
		items = memcpy(ARENA_ARRAY(decoder->arena, struct step_value, count), first,
		               count * sizeof *first);
	out->items = items;
	out->count = (uint32_t)count;
	return at + 1;
}

static const char *decode_value(const struct decoder *decoder, struct step_value *out, const char *at)
{
	*out = (struct step_value){ .kind = STEP_UNSET };
	const char *end = decode_scalar(decoder, out, at);

	if (!end) {
		out->kind = *at == '(' ? STEP_LIST : STEP_TYPED;
		end = decode_items(decoder, out, *at == '(' ? at : next_token(decoder, token_word_end(at)));
	}
	out->source = text_between(at, end);
	return end;
}

struct step_value step_decode(struct arena *arena, const struct step_file *file, step_id id)
{
	const struct decoder decoder = { arena, file, text_end(file->text) };
	struct step_value values;
	bool is_complex;

	decode_value(&decoder, &values, start_of_values(&decoder, id, &is_complex));
	values.is_complex = is_complex;
	return values;
}

/* To the ',' or ')' after the value. */
static const char *skip_value(const struct decoder *decoder, const char *at)
{
	for (unsigned depth = 0;;) {
		if (*at == '\'')
			at = characters_end(at, decoder->limit);
		else if (*at == '/')
			at = next_token(decoder, at);
		else if (depth == 0 && (*at == ',' || *at == ')'))
			return at;
		else if (*at == '(' || *at == ')')
			depth = *at++ == '(' ? depth + 1 : depth - 1;
		else
			at++;
	}
}

struct step_value step_attribute(struct arena *arena, const struct step_file *file, step_id id, int position)
{
	const struct decoder decoder = { arena, file, text_end(file->text) };
	struct step_value value = { .kind = STEP_UNSET };
	bool is_complex;
	const char *at = start_of_values(&decoder, id, &is_complex);

	if (position < 0)
		return value;
	if (is_complex) {
		struct step_value parts = step_decode(arena, file, id);

		return (uint32_t)position < parts.count ? parts.items[position] : value;
	}
	for (; position > 0; position--)
		if (*(at = skip_value(&decoder, at + 1)) == ')')
			return value;
	decode_value(&decoder, &value, next_token(&decoder, at + 1));
	return value;
}

size_t step_numbers(double *out, size_t most, const struct step_file *file, step_id id)
{
	const struct decoder decoder = { NULL, file, text_end(file->text) };
	size_t count = 0;
	bool is_complex;
	const char *at = start_of_values(&decoder, id, &is_complex);

	for (; count < most && *at != ';'; at = next_token(&decoder, at)) {
		struct step_value value = { .kind = STEP_UNSET };

		if (*at == '(' || *at == ',' || *at == ')') {
			at++;
			continue;
		}
		const char *end = decode_scalar(&decoder, &value, at);

		at = end ? end : token_word_end(at);
		if (value.kind == STEP_INTEGER || value.kind == STEP_REAL)
			out[count++] = value.number;
	}
	return count;
}

struct text step_word(const struct step_value *value)
{
	const char *start = value->source.start;

	if (value->kind == STEP_ENUM)
		return text_between(start + 1, text_end(value->source) - 1);
	if (value->kind != STEP_TYPED)
		return text_of("");
	size_t length = 1;

	while (length < value->source.length &&
	       (token_is_letter(start[length]) || token_is_digit(start[length])))
		length++;
	return (struct text){ start, length };
}

const struct step_value *step_untyped(const struct step_value *value)
{
	while (value->kind == STEP_TYPED && value->count == 1)
		value = value->items;
	return value;
}

const char *step_string(struct arena *arena, const struct step_value *value)
{
	value = step_untyped(value);
	if (value->kind != STEP_STRING)
		return NULL;
	struct text inner = text_between(value->source.start + 1, text_end(value->source) - 1);

	if (characters_are_plain(inner))
		return arena_string(arena, inner);
	char *string = arena_alloc(arena, value->source.length, CHARACTERS_GROWTH);

	string[characters_decode(string, value->source)] = '\0';
	return string;
}

/* Of a string's characters, or of any other spelling without its case. */
static struct digest digest_of_spelling(struct text source)
{
	char local[1024];
	size_t room = source.length * CHARACTERS_GROWTH, length = 0;
	char *bytes = room <= sizeof local ? local : malloc(room);

	if (!bytes)
		arena_out_of_memory();
	if (source.start[0] == '\'')
		length = characters_decode(bytes, source);
	else
		for (size_t i = source.start[0] == '+'; i < source.length; i++)
			if (source.start[i] > ' ')
				bytes[length++] = text_upper(source.start[i]);
	struct digest digest = digest_of_text((struct text){ bytes, length });

	if (bytes != local)
		free(bytes);
	return digest;
}

static struct digest digest_of_string(struct text quoted)
{
	struct text inner = text_between(quoted.start + 1, text_end(quoted) - 1);

	return characters_are_plain(inner) ? digest_of_text(inner) : digest_of_spelling(quoted);
}

static bool counts_by_spelling(const struct step_value *value)
{
	char padded[TOKEN_SAFE_DIGITS + 2 + BLOCK_SIZE] = "";
	struct number number;

	if (value->source.length == 0 || fabs(value->number) < (double)NUMBER_EXACT_INTEGER)
		return false;
	if (value->kind == STEP_REAL)
		return !isfinite(value->number);
	if (value->source.length > TOKEN_SAFE_DIGITS + 1)
		return true;
	memcpy(padded, value->source.start, value->source.length);
	return number_read_any(&number, padded) && number.form == NUMBER_LONG_INTEGER;
}

static struct digest digest_of_value(const struct step_value *value)
{
	double number;

	switch (value->kind) {
	case STEP_STRING:
		return digest_of_string(value->source);
	case STEP_ENUM:
	case STEP_BINARY:
		return digest_of_spelling(value->source);
	case STEP_INTEGER:
	case STEP_REAL:
		if (counts_by_spelling(value))
			return digest_of_spelling(value->source);
		number = value->number + 0.0; /* which -0 becomes */
		return digest_of_text((struct text){ (const char *)&number, sizeof number });
	default:
		return (struct digest){ 0, 0 };
	}
}

struct digest step_scalar_digest(const struct step_value *value)
{
	enum step_kind kind = value->kind == STEP_INTEGER ? STEP_REAL : value->kind;

	return digest_chain((struct digest){ kind, 0 }, digest_of_value(value));
}
