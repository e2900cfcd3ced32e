/* What the matcher knows of the objects that the GlobalIds left over. */
#ifndef MATCH_OBJECTS_H
#define MATCH_OBJECTS_H

#include "geometry/geometry.h"
#include "match/matcher.h"
#include "match/point_numbers.h"

/* Each is a hash that is equal for two objects that agree in it, and 0 for an object without it. */
enum trait {
	TRAIT_KIND, /* its class, as both schema families can say it */
	TRAIT_GUID,
	TRAIT_NAME,
	TRAIT_TAG,
	TRAIT_WORDS,     /* description, object type and long name */
	TRAIT_CONTENT,   /* all but its GlobalId, its place and its relations to objects */
	TRAIT_SHAPE,     /* its representations, exactly as written */
	TRAIT_DATA,      /* its properties, materials and classifications */
	TRAIT_WORLD,     /* its placement in the world, within tolerance */
	TRAIT_ELEVATION, /* a storey's, in the world */
	COUNTED_TRAITS,

	TRAIT_LOCAL = COUNTED_TRAITS, /* its placement on the object that it is placed on */
	TRAIT_STATIONS,               /* the distances along an alignment that its placement and shape name */
	TRAIT_PARAMETERS,             /* the values that it refers to, but for its placement and shape */
	/* These two are known once the geometry has been looked at, for the objects that were free then. */
	TRAIT_BODY, /* its surface in the world, but for a wall's joints */
	TRAIT_SIZE, /* of its box */
	STORED_TRAITS,

	/* These change as the matching goes on. */
	TRAIT_PARENT = STORED_TRAITS, /* unknown until its parent has a partner */
	TRAIT_BASE,                   /* likewise, the object that it is placed on */
	TRAIT_FILLING,                /* likewise, an opening's door or window */
	TRAIT_PREDECESSOR,            /* likewise, the member before it in an ordered list */
	TRAIT_NEIGHBOURS, /* all that it has relations with: by identity, or else by name and place */
	TRAITS,
};

/* All that the rungs compare of one object. objects_fingerprint() makes it; only bodies.c adds to it. */
struct fingerprint {
	uint64_t traits[STORED_TRAITS];
	uint32_t parent, placed_on, type; /* nodes, or NONE */
	bool is_placed;                   /* it has a placement, and that could be evaluated */
	bool is_meshed;
	struct box own_box; /* of its body, in its own frame; empty until asked for */
	struct box box;     /* in the world: of its body once meshed, and of its origin before */
};

/* The objects of one TRAIT_KIND. */
struct kind {
	size_t counts[VERSIONS], matched_by_guid;
	node_list free[VERSIONS]; /* as objects_sort_by_kind() last found them */
};

struct neighbour {
	uint32_t node;
	uint32_t relationship; /* its class */
	bool is_dependent;     /* the neighbour is at the related end */
};

typedef ARRAY(struct neighbour) neighbour_list;

/* Where an object stands in the first ordered relationship that has it. */
struct list_place {
	uint32_t number;      /* from 1; 0 if it is in no such list */
	uint32_t predecessor; /* a node, or NONE */
};

struct objects {
	struct matcher *matcher;
	node_list free[VERSIONS];
	node_list peers[VERSIONS]; /* all objects, taken ones too, of the kinds that both sides have free */
	ARRAY(struct kind) kinds;
	uint32_t *kind_by_class[VERSIONS]; /* the index in `kinds`, plus 1 */

	struct fingerprint **fingerprints[VERSIONS]; /* by node; made when first needed */
	struct list_place *list_places[VERSIONS];    /* likewise */
	struct geometry *geometries[VERSIONS];
	struct point_numbers points, directions;
	struct arena *neighbours;      /* for one list of them at a time */
	struct table census[VERSIONS]; /* how many peers of a kind have a value of a trait */
	struct table own_contents;     /* by pair of nodes: whether they are close */

	bool has_repeated_guids;
	/* Until this is set, an object waits for its parent, which may have carried it to another's place. */
	bool is_lenient;
};

/* fingerprints.c */

struct fingerprint *objects_fingerprint(struct objects *objects, int side, uint32_t node);
struct list_place objects_list_place(struct objects *objects, int side, uint32_t node);
/* Returns false if the trait is not known yet. */
bool objects_trait(uint64_t *out, struct objects *objects, int side, uint32_t node, enum trait trait);
/* How many objects of this one's kind, on `counted_side`, agree with it in one of the COUNTED_TRAITS. */
uint32_t objects_count(struct objects *objects, int side, uint32_t node, enum trait trait, int counted_side);
/* Whether the object has the trait and no other of its kind in its model has the same. */
bool objects_is_unique(struct objects *objects, int side, uint32_t node, enum trait trait);
neighbour_list objects_neighbours(struct arena *arena, const struct objects *objects, int side,
                                  uint32_t node);
/* A hash of a neighbour's role and of `who` it is. */
struct digest neighbour_digest(const struct neighbour *neighbour, struct digest who);

/* objects.c */

struct kind *objects_kind(const struct objects *objects, int side, uint32_t node);
void objects_sort_by_kind(struct objects *objects);
/* Whether the exporter plainly keeps the GlobalIds of this kind of object. */
bool objects_keep_guids(const struct objects *objects, const struct kind *kind);
bool objects_is(const struct objects *objects, int side, uint32_t node, enum ifc_class class);
/* Whether it is part of an element, as a door is of its wall, and not merely in a storey or a space. */
bool objects_is_hosted(struct objects *objects, int side, uint32_t node);

/* passes.c: rungs 2 to 4, over and over until none finds more. */
void objects_settle(struct objects *objects);
/* interchangeable.c: like join_pair(), but also pairs buckets of interchangeable objects. */
bool objects_pair_interchangeable(struct objects *objects, const struct join *join);
/* bodies.c: finds TRAIT_BODY and TRAIT_SIZE. */
void objects_compare_bodies(struct objects *objects);
/* The box of a meshed object's body in its own frame. */
struct box objects_own_box(struct objects *objects, int side, uint32_t node);
/* scores.c: rung 5, once. Returns whether it paired any. */
bool objects_pair_most_similar(struct objects *objects);

#endif
