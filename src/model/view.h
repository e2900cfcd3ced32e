/*
 * The object view, after Daum and Borrmann (2016): the things in a model that have an identity.
 *
 * Each is a node with a label. The view's digests stop at nodes: a reference to one counts as its label, and
 * a reference to an object's placement as that object's label. So a change shows in the one node that it
 * belongs to. Once two views give the same labels to the nodes that match, equal digests mean equal values.
 */
#ifndef MODEL_VIEW_H
#define MODEL_VIEW_H

#include "base/array.h"
#include "model/digests.h"

/* Bounds the walks up a hierarchy, which in a faulty model may be a cycle. */
#define VIEW_MAX_STEPS 256

enum node_kind {
	NODE_OBJECT,
	NODE_RESOURCE,
	NODE_LOOSE,      /* any other instance that nothing refers to */
	NODE_DEFINITION, /* a shared value that another version has edited; see match/definitions.h */
};

struct node {
	enum node_kind kind;
	step_id instance;
	/* Resources and loose instances of equal content are one node. These are all of them, `instance`
	 * first. */
	struct step_ids copies;
	/*
	 * What the file knows it by: an object's GlobalId, a resource's class and name, a loose instance's
	 * content. `key_is_unique` is false where other nodes have the key too, or a resource has no name.
	 */
	struct digest key;
	bool key_is_unique;
	/* Unique in the view. At first the key, with the content added where the key is not unique. */
	struct digest label;
	/* Covers all its facets. Equal summaries mean equal facets; unequal ones only call for a look. */
	struct digest summary;
	/* The object node that a definition is part of, as a map is of its type. NONE for all other nodes. */
	uint32_t owner;
};

struct view {
	struct arena *arena;
	const struct model *model;
	struct digests *digests;
	/* Objects, then resources, then loose instances, each in file order. Definitions may follow, or
	 * replace loose ones. */
	ARRAY(struct node) nodes;
	struct table node_by_instance;
	struct table owner_by_placement;
	struct table shared_placements; /* those with several owners */
	bool has_new_definitions;       /* since the digests were computed */
};

/* The view lives in an arena of its own under `arena`. Threads may share it while nobody relabels it. */
struct view *view_new(struct arena *arena, const struct model *model);
/* Views several models at the same time. */
void views_new(struct view **out, struct arena *arena, const struct model *const *models, size_t count);
/*
 * Makes a node of a definition's copies, which the view borrows, and returns its index. Digests and summaries
 * are out of date until view_relabel() has been called.
 */
uint32_t view_define(struct view *view, struct step_ids copies, struct digest label, uint32_t owner);
/* Gives each node the label at its index, if there are `labels`, and brings digests and summaries up to date.
 */
void view_relabel(struct view *view, const struct digest *labels);

/* Indices into `nodes`, or NONE. A loose instance is no node to those that refer to a copy of it. */
uint32_t view_node_of(const struct view *view, step_id id);
/* The node's IfcObjectPlacement, or NONE. */
step_id view_placement(const struct view *view, uint32_t node);
/* The object that has this placement; of several, the one with the least label. */
uint32_t view_placement_owner(const struct view *view, step_id placement);
bool view_placement_is_shared(const struct view *view, step_id placement);
/*
 * The object that a node is placed on: the owner of the nearest placement above its own. Where several own
 * that placement, it is the one among the node's parents, so that folding placements changes nothing.
 */
uint32_t view_placed_on(const struct view *view, uint32_t node);
/* Of the steps from that object to the node, and that object's label. */
struct digest view_placement_digest(const struct view *view, uint32_t node);
/* The node at the relating end of its first relationship of this class, such as its type. */
uint32_t view_relating_by(const struct view *view, uint32_t node, enum ifc_class relationship);
/* What it fills, voids, is part of or stands in, in that order of preference. */
uint32_t view_parent(const struct view *view, uint32_t node);
bool view_is_parent_relationship(uint32_t class);
/* The nearest storey among the node and its parents; failing that, the nearest building, facility or site. */
uint32_t view_storey(const struct view *view, uint32_t node);

/*
 * An object's content without its GlobalId, its placement and its relations to other objects: class,
 * attributes, shapes, properties and material. Resources count by label.
 */
struct digest view_own_content(struct arena *scratch, const struct view *view, uint32_t node);

/* By node: the people and organisations that are more than a name in the owner history. */
struct table view_actors(struct arena *arena, const struct view *view);
/* The digest of a decoded value. */
struct digest view_value_digest(struct arena *scratch, const struct view *view,
                                const struct step_value *value, bool is_set);

#endif
