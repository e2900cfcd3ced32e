#include "convert/writing.h"

#include "step/number.h"
#include "step/write.h"

#include <float.h>
#include <math.h>

struct step_value made_real(double number)
{
	double places = number == 0 || !isfinite(number) ? -1 : DBL_DIG - 1 - floor(log10(fabs(number)));

	if (places >= 0 && places <= NUMBER_EXACT_POWER)
		number = round(number * number_powers[(int)places]) / number_powers[(int)places];
	return (struct step_value){ .kind = STEP_REAL, .number = number + 0.0 };
}

struct step_value made_string(struct arena *arena, const char *utf8)
{
	struct buffer quoted = { .arena = arena };

	step_write_string(&quoted, utf8);
	return (struct step_value){ .kind = STEP_STRING, .source = buffer_text(&quoted) };
}

struct step_value made_item(struct arena *arena, const char *item)
{
	return (struct step_value){ .kind = STEP_ENUM, .source = text_of(arena_format(arena, ".%s.", item)) };
}

struct step_value made_reference(struct arena *arena, uint64_t name)
{
	const char *source = arena_format(arena, "#%llu", (unsigned long long)name);

	return (struct step_value){ .kind = STEP_REF, .source = text_of(source), .ref = NONE };
}

struct step_value made_typed(struct arena *arena, enum ifc_type type, struct step_value value)
{
	struct step_value typed = made_list_of(arena, value);
	char *keyword = arena_string(arena, text_of(schema_type_name(type)));

	for (char *at = keyword; *at; at++)
		*at = text_upper(*at);
	typed.kind = STEP_TYPED;
	typed.source = text_of(keyword);
	return typed;
}

struct step_value made_list(struct arena *arena, size_t count)
{
	return (struct step_value){ .kind = STEP_LIST,
		                    .count = (uint32_t)count,
		                    .items = ARENA_ARRAY(arena, struct step_value, count) };
}

struct step_value made_list_of(struct arena *arena, struct step_value member)
{
	struct step_value list = made_list(arena, 1);

	list.items[0] = member;
	return list;
}

void write_instance(struct buffer *out, uint64_t name, const char *keyword, const struct step_value *values)
{
	buffer_add_char(out, '#');
	buffer_add_unsigned(out, name);
	buffer_add_char(out, '=');
	buffer_add_string(out, keyword);
	step_write_value(out, values, NULL, NULL);
	buffer_add_char(out, ';');
}

void write_changed(struct buffer *out, const struct step_file *file, step_id id,
                   const struct step_value *values)
{
	buffer_add(out, text_between(file->text.start + step_offset(file, id), values->source.start));
	step_write_value(out, values, NULL, NULL);
	buffer_add_char(out, ';');
}
