/* The units that a model's measures are given in. */
#ifndef MODEL_UNITS_H
#define MODEL_UNITS_H

#include "schema/schema.h"
#include "step/file.h"

struct model;

struct unit {
	const char *symbol;  /* "mm", "m²", "ft", "°"; empty if unknown */
	double scale;        /* in SI units: 0.001 for a millimetre, also for a gram */
	double offset;       /* added after scaling: 273.15 for a degree Celsius */
	step_id declaration; /* its instance, or NONE for what a model has without declaring it */
};

struct units {
	double length, angle; /* metres and radians in one of the model's units */
	struct unit *by_type; /* by enum ifc_type */
};

/* The project's units; SI where it names none. */
struct units units_of_project(struct arena *arena, const struct model *model);
/* The unit that an IfcUnit instance describes, such as a property's own. */
struct unit units_read(struct arena *arena, const struct model *model, step_id unit);

/* Whether the instance is a unit for measures of that type. */
bool units_measure(struct arena *arena, const struct model *model, step_id unit, enum ifc_type type);

#endif
