/* Writes JSON on one line. Start one as `struct json json = { .out = &buffer };`. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include "base/buffer.h"

/* The "format" field of every command's JSON. Fields may be added without raising it. */
#define JSON_FORMAT 1

struct json {
	struct buffer *out;
	unsigned depth;
	bool after_value;
};

/* `key` is NULL for the outermost value and for the members of an array. */
void json_begin_object(struct json *json, const char *key);
/* The outermost object also ends its line. */
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key);
void json_end_array(struct json *json);

/* null for NULL. */
void json_string(struct json *json, const char *key, const char *value);
void json_unsigned(struct json *json, const char *key, uint64_t value);
/* Rounded to so many places after the point; null if it is not finite. */
void json_number(struct json *json, const char *key, double value, int places);
void json_bool(struct json *json, const char *key, bool value);

#endif
