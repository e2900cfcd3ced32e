/* IFC2X3 has instances for dates and times, and numbers for durations. The later families have text. */
#include "convert/lifter.h"
#include "step/write.h"

#include <math.h>
#include <stdlib.h>

/* More than any part of a date, and any duration in seconds, that makes sense. */
#define LARGEST_PART 99999
#define LONGEST_DURATION 1e12

struct dating {
	const struct model *model;
	struct buffer out;
	bool failed;
};

static double part(struct dating *dating, step_id id, enum ifc_attribute attribute, double otherwise)
{
	double number = model_number(dating->out.arena, dating->model, id, attribute, otherwise);

	dating->failed |= !(number >= 0 && number <= LARGEST_PART);
	return dating->failed ? 0 : number;
}

static void add_date(struct dating *dating, step_id date)
{
	buffer_format(&dating->out, "%04d", (int)part(dating, date, Attr_YearComponent, NAN));
	buffer_format(&dating->out, "-%02d", (int)part(dating, date, Attr_MonthComponent, NAN));
	buffer_format(&dating->out, "-%02d", (int)part(dating, date, Attr_DayComponent, NAN));
}

static void add_seconds(struct buffer *out, double seconds)
{
	step_write_real(out, round(seconds * 1000) / 1000);
	out->length -= out->bytes[out->length - 1] == '.';
}

static void add_zone(struct dating *dating, step_id time, step_id zone)
{
	struct step_value sense = model_get(dating->out.arena, dating->model, zone, Attr_Sense);
	int minutes = 60 * (int)part(dating, zone, Attr_HourOffset, 0);

	minutes += (int)part(dating, zone, Attr_MinuteOffset, 0);
	minutes = text_is(step_word(&sense), "BEHIND") ? -minutes : minutes;
	minutes += 60 * (int)part(dating, time, Attr_DaylightSavingOffset, 0);
	buffer_format(&dating->out, "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60,
	              abs(minutes) % 60);
}

/* NONE is midnight. */
static void add_time(struct dating *dating, step_id time)
{
	double seconds = part(dating, time, Attr_SecondComponent, 0);
	step_id zone = model_ref(dating->model, time, Attr_Zone);

	buffer_format(&dating->out, "%02d", (int)part(dating, time, Attr_HourComponent, 0));
	buffer_format(&dating->out, ":%02d:%s", (int)part(dating, time, Attr_MinuteComponent, 0),
	              seconds < 10 ? "0" : "");
	add_seconds(&dating->out, seconds);
	if (zone != NONE)
		add_zone(dating, time, zone);
}

const char *lift_date(struct arena *arena, const struct model *model, step_id id, enum ifc_type type)
{
	struct dating dating = { model, { .arena = arena } };
	bool has_both = model_class(model, id) == IfcDateAndTime;

	if (model_class(model, id) == IfcLocalTime) {
		add_time(&dating, id);
	} else {
		add_date(&dating, has_both ? model_ref(model, id, Attr_DateComponent) : id);
		if (has_both || type == Type_IfcDateTime) {
			buffer_add_char(&dating.out, 'T');
			add_time(&dating, model_ref(model, id, Attr_TimeComponent));
		}
	}
	return dating.failed ? NULL : buffer_string(&dating.out);
}

const char *lift_duration(struct arena *arena, const struct model *model, const struct step_value *value)
{
	struct buffer out = { .arena = arena };

	if (value->kind != STEP_REAL && value->kind != STEP_INTEGER)
		return NULL;
	double seconds = value->number * model->units.by_type[Type_IfcTimeMeasure].scale;

	if (!(fabs(seconds) < LONGEST_DURATION))
		return NULL;
	buffer_add_string(&out, seconds < 0 ? "-PT" : "PT");
	add_seconds(&out, fabs(seconds));
	buffer_add_char(&out, 'S');
	return buffer_string(&out);
}
