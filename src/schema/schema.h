/*
 * What the IFC schemas say of classes and attributes.
 *
 * names.h numbers the classes (IfcWall) and the attribute names (Attr_Name) of all families together, so a
 * number means the same in every model. A class that a family lacks has no attributes and no supertype there.
 * So has any number from IFC_CLASS_COUNT on, which is what a file's unknown classes get.
 */
#ifndef SCHEMA_SCHEMA_H
#define SCHEMA_SCHEMA_H

#include "base/text.h"
#include "schema/names.h"

#include <stdint.h>

enum schema_family { SCHEMA_NONE, SCHEMA_IFC2X3, SCHEMA_IFC4, SCHEMA_IFC4X3 };

enum schema_aggregate { SCHEMA_SCALAR, SCHEMA_LIST, SCHEMA_SET };

struct schema_attribute {
	uint16_t name; /* enum ifc_attribute */
	uint16_t type; /* enum ifc_type of the value or of its innermost members; IFC_NO_TYPE for instances */
	uint8_t aggregate; /* of the outermost level; an ARRAY is a list, and so is a BAG */
	uint8_t lower;     /* bounds on the outermost level's size; `upper` is 0 for none */
	uint8_t upper;
	bool optional; /* also where a subtype derives it */
};

/* A bound on how many instances of `source` may refer to one instance through their attribute `position`. */
struct schema_inverse {
	uint16_t name;   /* enum ifc_attribute */
	uint16_t source; /* enum ifc_class */
	uint8_t position;
	uint8_t lower, upper; /* `upper` is 0 for none */
};

struct schema_attributes {
	const struct schema_attribute *items;
	size_t count;
};

struct schema_inverses {
	const struct schema_inverse *items;
	size_t count;
};

/* The nearest family for a name in FILE_SCHEMA. */
enum schema_family schema_family_of(struct text name);
/* Whether the tables are of that very schema. A draft or an older release may have other attributes. */
bool schema_is_exact(struct text name);
const char *schema_family_name(enum schema_family family);

/* "IfcWall", "IFCWALL", "OverallHeight", "IfcLengthMeasure". */
const char *schema_class_name(enum ifc_class class);
const char *schema_class_keyword(enum ifc_class class);
const char *schema_attribute_name(enum ifc_attribute attribute);
const char *schema_type_name(enum ifc_type type);
/* By name, in any case. IFC_NO_CLASS or IFC_NO_TYPE, both 0, if there is none. */
enum ifc_class schema_find_class(struct text name);
enum ifc_type schema_find_type(struct text name);

bool schema_has(enum schema_family family, uint32_t class);
/* In constant time. */
bool schema_is(enum schema_family family, uint32_t class, enum ifc_class ancestor);
enum ifc_class schema_supertype(enum schema_family family, uint32_t class);

/* Both include what the class inherits. */
struct schema_attributes schema_attributes(enum schema_family family, uint32_t class);
struct schema_inverses schema_inverses(enum schema_family family, uint32_t class);
/* -1 if the class has no such attribute. */
int schema_position(enum schema_family family, uint32_t class, enum ifc_attribute attribute);

/*
 * The unit type that a measure is given in, as IfcUnitEnum or IfcDerivedUnitEnum spells it: "LENGTHUNIT"
 * for IfcPositiveLengthMeasure. NULL for a type without a unit.
 */
const char *schema_unit_type(enum ifc_type type);

#endif
