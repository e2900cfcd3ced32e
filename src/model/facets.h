/* A node's facets: the parts of it that change, and merge, each on its own. They are built on demand. */
#ifndef MODEL_FACETS_H
#define MODEL_FACETS_H

#include "model/view.h"

/* The word that reports use. Only a material has a style facet: a shape's styles are part of the shape. */
enum facet_kind {
	FACET_CLASS,
	FACET_ATTRIBUTE,
	FACET_PLACEMENT,
	FACET_SHAPE,
	FACET_STYLE,
	FACET_PROPERTY,
	FACET_QUANTITY,
	FACET_RELATION,
	FACET_OTHER,
	FACET_KINDS,
};

/* Where a facet lies in the instances, and so what the fields of its values hold. */
enum facet_form {
	/* No value but the digest. */
	FORM_CLASS,
	/*
	 * `value` is the attribute at `position` of `holder`, the node. A type's RepresentationMaps
	 * are one.
	 */
	FORM_ATTRIBUTE,
	/* `value` refers to the placement. Its digest is view_placement_digest(). */
	FORM_PLACEMENT,
	/*
	 * `value` refers to a member of the list at `position` of `holder`: a representation of a product
	 * shape, a property or quantity of a set, a unit of a unit assignment.
	 */
	FORM_MEMBER,
	/*
	 * `value` refers to such a holder, and stands for all of it but the members at `position`: its class,
	 * other attributes and attachments. It exists where the holder is empty (its digest is then zero) or
	 * has more than a set's name.
	 */
	FORM_COLLECTION,
	/* `value` refers to a property set that is a node, or has no list of members, as
	   IfcDoorLiningProperties has none. */
	FORM_WHOLE_SET,
	/* `value` refers to a relationship or an attachment that has the node among its subjects. */
	FORM_ATTACHED,
	/* `value` is a list of the related objects of the node's ordered relationships of one class. */
	FORM_ORDER,
};

struct facet_value {
	struct step_value value;
	struct digest digest;
	step_id holder;
	int position;
};

struct facet {
	enum facet_kind kind;
	enum facet_form form;
	/* Equal for the same facet in another view, also of another schema family, once labels agree. */
	struct digest key;
	struct digest digest; /* of the set of its values */
	const char *group;    /* the set's name for properties and quantities, else NULL */
	/* Of FORM_MEMBER and FORM_COLLECTION: what tells their collection from the node's others of this
	 * kind. */
	struct digest scope;
	/*
	 * An attribute's or property's name, a representation's identifier, a unit type, an attached
	 * class.
	 */
	const char *name;
	/* There is room for one only: container, parent, type, material, host. The key is then the class
	 * alone. */
	bool exclusive;
	/*
	 * One, unless the model repeats a name or has several relations under one key. Ordered by digest;
	 * equal ones all stay, and count once unless digests_count_attached().
	 */
	struct facet_value *items;
	size_t count;
	/* This is the instance of the node that has the facet. It is NONE for facets_of_set(). */
	step_id owner;
};

struct facets {
	struct facet *items; /* ordered by key */
	size_t count;
};

/* An unset attribute is no facet; nor are the GlobalId and the owner history. NONE has none. */
struct facets facets_of(struct arena *arena, const struct view *view, uint32_t node);
/*
 * The same, but quick: all property sets of one class are the values of one FORM_WHOLE_SET facet. For a
 * caller that meets the same sets again and again, and opens each once.
 */
struct facets facets_outline(struct arena *arena, const struct view *view, uint32_t node);
/* The facets that one set gives its objects. It must be a holder. */
struct facets facets_of_set(struct arena *arena, const struct view *view, step_id set);
const struct facet *facets_find(struct facets facets, struct digest key);

/*
 * Walks several lists together by key: takes the least key off the front of the lists that have it, and
 * stores each list's facet or NULL. Returns one of those facets, or NULL when all lists are used up.
 */
const struct facet *facets_next(const struct facet **out, struct facets *lists, size_t count);

/* The key that a representation has as a facet of a product. */
struct digest facets_shape_key(struct arena *arena, const struct view *view, step_id representation);

/* Covers the node's FORM_ORDER facets, which no instance's digest does. */
struct digest facets_order_digest(const struct view *view, uint32_t node);
/* The position of a holder's members, or -1 if the instance is no holder. */
int facets_member_position(const struct model *model, step_id holder);

/* Whether both are FORM_MEMBER or FORM_COLLECTION, and of holders of one kind and name. */
bool facets_share_collection(const struct facet *a, const struct facet *b);
/* Either may be NULL. */
bool facet_equal(const struct facet *a, const struct facet *b);
/* "property", as in JSON and in Git config. */
const char *facet_kind_name(enum facet_kind kind);

#endif
