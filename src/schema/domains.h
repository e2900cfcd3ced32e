/* Which values the IFC schemas allow in an attribute. Only lifting a model to a later family needs to know.
 */
#ifndef SCHEMA_DOMAINS_H
#define SCHEMA_DOMAINS_H

#include "schema/schema.h"

/* How the innermost values of a type are written. Booleans and logicals are enumerations. */
enum schema_form { SCHEMA_NO_FORM, SCHEMA_ENUM, SCHEMA_STRING, SCHEMA_INTEGER, SCHEMA_REAL, SCHEMA_BINARY };

/* What an attribute may hold, or the innermost members of its aggregate. */
struct schema_domain {
	enum schema_family family;
	bool derived; /* a subtype computes the attribute, so files have a * there */
	/* Either the values are bare, and have this form, */
	enum schema_form form;
	/* or they are instances and typed values, of these classes and types. */
	const uint16_t *choices;
};

/* The class must have an attribute at that position. */
struct schema_domain schema_domain(enum schema_family family, enum ifc_class class, int position);
/* Subtypes of a choice count. */
bool schema_allows_class(const struct schema_domain *domain, uint32_t class);
bool schema_allows_type(const struct schema_domain *domain, enum ifc_type type);

/* Whether the family has the class, and a file may hold instances of it. */
bool schema_is_concrete(enum schema_family family, uint32_t class);
/* SCHEMA_NO_FORM if the family lacks the type. */
enum schema_form schema_form_of(enum schema_family family, enum ifc_type type);
/* The items of an enumeration, each followed by a space. Empty for any other type. */
const char *schema_items(enum schema_family family, enum ifc_type type);
/* In any case. */
bool schema_has_item(enum schema_family family, enum ifc_type type, struct text item);

#endif
