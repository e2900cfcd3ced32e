#include "schema/domains.h"

/* A run of `choice_pool` ends in 0. A class stands there as itself, and a type as this plus itself. */
#define TYPE_CHOICE 0x8000

struct attribute_domain {
	uint16_t first_choice;
	uint8_t form;
	bool derived;
};

/* Its attributes are a run of `domain_pool`. */
struct class_domains {
	uint16_t first_domain;
	bool concrete;
};

struct type_facts {
	uint16_t first_item; /* an offset in `item_pool` */
	uint8_t form;
};

#include "schema/domains.inc"

struct schema_domain schema_domain(enum schema_family family, enum ifc_class class, int position)
{
	const struct attribute_domain *domain =
	        &domain_pool[class_domains[family][class].first_domain + position];

	return (struct schema_domain){ family, domain->derived, domain->form,
		                       choice_pool + domain->first_choice };
}

bool schema_allows_class(const struct schema_domain *domain, uint32_t class)
{
	for (const uint16_t *choice = domain->choices; *choice; choice++)
		if (*choice < TYPE_CHOICE && schema_is(domain->family, class, *choice))
			return true;
	return false;
}

bool schema_allows_type(const struct schema_domain *domain, enum ifc_type type)
{
	for (const uint16_t *choice = domain->choices; *choice; choice++)
		if (*choice == TYPE_CHOICE + type)
			return true;
	return false;
}

bool schema_is_concrete(enum schema_family family, uint32_t class)
{
	return class < IFC_CLASS_COUNT && class_domains[family][class].concrete;
}

enum schema_form schema_form_of(enum schema_family family, enum ifc_type type)
{
	return type_facts[family][type].form;
}

const char *schema_items(enum schema_family family, enum ifc_type type)
{
	return item_pool + type_facts[family][type].first_item;
}

bool schema_has_item(enum schema_family family, enum ifc_type type, struct text item)
{
	for (const char *at = schema_items(family, type); *at; at = strchr(at, ' ') + 1) {
		size_t same = 0;

		while (same < item.length && at[same] == text_upper(item.start[same]))
			same++;
		if (same == item.length && at[same] == ' ')
			return true;
	}
	return false;
}
