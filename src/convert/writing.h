/* Values and instances that a conversion makes up. What these return lives in `arena`. */
#ifndef CONVERT_WRITING_H
#define CONVERT_WRITING_H

#include "model/model.h"

#define MADE_UNSET ((struct step_value){ .kind = STEP_UNSET })

/* To 15 digits, so that a foot is 304.8 and not 304.79999999999995. */
struct step_value made_real(double number);
struct step_value made_string(struct arena *arena, const char *utf8);
struct step_value made_item(struct arena *arena, const char *item);
struct step_value made_reference(struct arena *arena, uint64_t name);
struct step_value made_typed(struct arena *arena, enum ifc_type type, struct step_value value);
/* A list of so many unset values. */
struct step_value made_list(struct arena *arena, size_t count);
struct step_value made_list_of(struct arena *arena, struct step_value member);

/* From the '#' to the ';'. */
void write_instance(struct buffer *out, uint64_t name, const char *keyword, const struct step_value *values);
/* One of the file's instances with other values, which were decoded from it and then changed. */
void write_changed(struct buffer *out, const struct step_file *file, step_id id,
                   const struct step_value *values);

#endif
