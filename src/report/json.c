#include "report/json.h"

#include "describe/number.h"
#include "report/quote.h"

#include <math.h>

static void begin_value(struct json *json, const char *key)
{
	if (json->after_value)
		buffer_add_string(json->out, ", ");
	if (key) {
		quote_json(json->out, text_of(key));
		buffer_add_string(json->out, ": ");
	}
	json->after_value = true;
}

static void begin(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	buffer_add_char(json->out, bracket);
	json->after_value = false;
	json->depth++;
}

static void end(struct json *json, char bracket)
{
	buffer_add_char(json->out, bracket);
	json->after_value = --json->depth > 0;
}

void json_begin_object(struct json *json, const char *key)
{
	begin(json, key, '{');
}

void json_end_object(struct json *json)
{
	end(json, '}');
	if (json->depth == 0)
		buffer_add_char(json->out, '\n');
}

void json_begin_array(struct json *json, const char *key)
{
	begin(json, key, '[');
}

void json_end_array(struct json *json)
{
	end(json, ']');
}

void json_string(struct json *json, const char *key, const char *value)
{
	begin_value(json, key);
	if (value)
		quote_json(json->out, text_of(value));
	else
		buffer_add_string(json->out, "null");
}

void json_unsigned(struct json *json, const char *key, uint64_t value)
{
	begin_value(json, key);
	buffer_add_unsigned(json->out, value);
}

void json_number(struct json *json, const char *key, double value, int places)
{
	begin_value(json, key);
	if (isfinite(value))
		number_write(json->out, number_round(value, places));
	else
		buffer_add_string(json->out, "null");
}

void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	buffer_add_string(json->out, value ? "true" : "false");
}
