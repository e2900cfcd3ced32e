#include "schema/schema.h"

/* One class in one family; all zero if the family lacks it. */
struct class_facts {
	uint16_t supertype;
	/* In a walk of the class tree, the class and its subtypes take `span` ranks from `rank` on. */
	uint16_t rank, span;
	uint16_t first_attribute, first_inverse;
	uint8_t attribute_count, inverse_count;
};

#include "schema/tables.inc"

enum schema_family schema_family_of(struct text name)
{
	if (!text_starts_with(name, "IFC"))
		return SCHEMA_NONE;

	struct text version = text_between(name.start + strlen("IFC"), text_end(name));

	if (version.length == 0 || version.start[0] < '0' || version.start[0] > '9')
		return SCHEMA_IFC4;
	/* IFC4 went by the name of IFC2X4 until its release. */
	if (version.start[0] < '4')
		return text_starts_with(version, "2X4") ? SCHEMA_IFC4 : SCHEMA_IFC2X3;
	if (version.start[0] == '4' && (!text_starts_with(version, "4X") || text_starts_with(version, "4X0")))
		return SCHEMA_IFC4;
	return SCHEMA_IFC4X3;
}

bool schema_is_exact(struct text name)
{
	static const char names[][16] = { "IFC2X3",      "IFC2X3_TC1",    "IFC4",   "IFC4_ADD1",
		                          "IFC4_ADD2",   "IFC4_ADD2_TC1", "IFC4X3", "IFC4X3_TC1",
		                          "IFC4X3_ADD1", "IFC4X3_ADD2" };

	for (size_t i = 0; i < sizeof names / sizeof *names; i++)
		if (text_is(name, names[i]))
			return true;
	return false;
}

const char *schema_family_name(enum schema_family family)
{
	static const char names[][8] = { "unknown", "IFC2X3", "IFC4", "IFC4X3" };

	return names[family];
}

const char *schema_class_name(enum ifc_class class)
{
	return class_names[class < IFC_CLASS_COUNT ? class : IFC_NO_CLASS];
}

const char *schema_class_keyword(enum ifc_class class)
{
	return class_keywords[class < IFC_CLASS_COUNT ? class : IFC_NO_CLASS];
}

const char *schema_attribute_name(enum ifc_attribute attribute)
{
	return attribute_names[attribute];
}

const char *schema_type_name(enum ifc_type type)
{
	return type_names[type];
}

static int upper_case(char c)
{
	return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : (unsigned char)c;
}

static int order_names(struct text wanted, const char *name)
{
	for (size_t i = 0; i < wanted.length; i++) {
		if (name[i] == '\0')
			return 1;
		if (upper_case(wanted.start[i]) != upper_case(name[i]))
			return upper_case(wanted.start[i]) - upper_case(name[i]);
	}
	return name[wanted.length] == '\0' ? 0 : -1;
}

/* The rows from 1 on are sorted. Returns 0 if none has the name. */
static size_t find_row(struct text name, const char *rows, size_t width, size_t count)
{
	size_t low = 1, high = count;

	while (low < high) {
		size_t middle = (low + high) / 2;
		int order = order_names(name, rows + middle * width);

		if (order == 0)
			return middle;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return 0;
}

enum ifc_class schema_find_class(struct text name)
{
	return (enum ifc_class)find_row(name, (const char *)class_keywords, sizeof *class_keywords,
	                                IFC_CLASS_COUNT);
}

enum ifc_type schema_find_type(struct text name)
{
	return (enum ifc_type)find_row(name, (const char *)type_names, sizeof *type_names, IFC_TYPE_COUNT);
}

static const struct class_facts *facts_of(enum schema_family family, uint32_t class)
{
	return &class_facts[family][class < IFC_CLASS_COUNT ? class : IFC_NO_CLASS];
}

bool schema_has(enum schema_family family, uint32_t class)
{
	return facts_of(family, class)->span != 0;
}

bool schema_is(enum schema_family family, uint32_t class, enum ifc_class ancestor)
{
	const struct class_facts *above = facts_of(family, ancestor);

	return (unsigned)(facts_of(family, class)->rank - above->rank) < above->span;
}

enum ifc_class schema_supertype(enum schema_family family, uint32_t class)
{
	return (enum ifc_class)facts_of(family, class)->supertype;
}

struct schema_attributes schema_attributes(enum schema_family family, uint32_t class)
{
	const struct class_facts *facts = facts_of(family, class);

	return (struct schema_attributes){ attribute_pool + facts->first_attribute, facts->attribute_count };
}

struct schema_inverses schema_inverses(enum schema_family family, uint32_t class)
{
	const struct class_facts *facts = facts_of(family, class);

	return (struct schema_inverses){ inverse_pool + facts->first_inverse, facts->inverse_count };
}

int schema_position(enum schema_family family, uint32_t class, enum ifc_attribute attribute)
{
	struct schema_attributes attributes = schema_attributes(family, class);

	for (size_t i = 0; i < attributes.count; i++)
		if (attributes.items[i].name == attribute)
			return (int)i;
	return -1;
}

const char *schema_unit_type(enum ifc_type type)
{
	return unit_types[type][0] ? unit_types[type] : NULL;
}
