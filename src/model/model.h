/* An IFC model: a STEP file seen through its schema. It never changes once read, so threads may share it. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/array.h"
#include "model/units.h"
#include "schema/schema.h"
#include "step/value.h"

typedef ARRAY(step_id) id_list;

/* What an instance is to the people who use the model. docs/architecture.md explains each. */
enum role {
	ROLE_VALUE,
	ROLE_OBJECT,
	ROLE_RESOURCE,
	ROLE_RELATIONSHIP,
	ROLE_ATTACHMENT,
	ROLE_HISTORY,
};

struct class_traits {
	uint8_t role;
	int8_t subject;  /* the attribute that points at what the instance belongs to, or -1 */
	int8_t relating; /* a relationship's other end, or -1 */
	bool rooted;     /* has a GlobalId */
};

/*
 * Only model.c and links.c write to a model, and only until the function that makes it returns. From then on
 * it never changes, so threads share it without locks, and whatever was computed from it stays true. Code
 * that needs other values, units or digests makes another model.
 */
struct model {
	/* The model, its file and its indices live in this arena, and freeing it frees them all. */
	struct arena *arena;
	/* Work on the model takes its threads from here, and sends progress and warnings here. */
	const struct runtime *runtime;
	const struct step_file *file;
	/* The family gives attributes their positions. It is SCHEMA_NONE if FILE_SCHEMA names no IFC. */
	enum schema_family family;
	/* This is the model as its file has it, if this one was lifted to a later family. Names are the same.
	 */
	const struct model *lifted_from;
	/* These are the bits of enum model_counting that it was read with. */
	unsigned counting;
	/* This is indexed by class, and is filled in only for the classes that the file has instances of. */
	const struct class_traits *traits;
	/* This is the first IfcProject, or NONE. The units are the ones that it assigns. */
	step_id project;
	struct units units;

	/*
	 * This is indexed by instance, and counts the references to it up to 255. A reference to a subject
	 * is no use of that subject, since it says where the referring instance belongs.
	 */
	uint8_t *uses;
	/*
	 * These turn the references to subjects round. The instances that have `id` as a subject are the
	 * `attachments` from `first_attachment[id]` up to `first_attachment[id + 1]`, in file order.
	 */
	uint32_t *first_attachment;
	step_id *attachments;
	/*
	 * These two run in parallel: a relationship, and the instance at its relating end. They are sorted by
	 * the latter for bisection, as few instances have any. IfcRelDefinesByProperties is left out.
	 */
	step_id *relationships, *relating_ends;
	size_t relationship_count;
};

/* What normally is no part of an instance's content, and is to count all the same. */
enum model_counting {
	MODEL_COUNT_GUIDS = 1,
	MODEL_COUNT_HISTORY = 2,
	MODEL_COUNT_SET_ORDER = 4,
};

struct model_options {
	const struct runtime *runtime;
	unsigned counting;
};

/* The model lives in an arena of its own under `arena`, and borrows `bytes`. `path` is for messages. */
int model_read(struct model **out, struct arena *arena, struct text bytes, const char *path,
               const struct model_options *options, struct error *error);
int model_open(struct model **out, struct arena *arena, const char *path, const struct model_options *options,
               struct error *error);
/*
 * Reads text that was derived from `like`, whose oddities have been warned of already. The model will be
 * stored the way `like` is. Under the path of `like`, messages also give its lines. It borrows from `like`.
 */
int model_reread(struct model **out, struct arena *arena, struct text text, const char *path,
                 const struct model *like, struct error *error);
/* A copy that reads its measures in `units`, whatever its project declares. It borrows from `model`. */
const struct model *model_in_units(struct arena *arena, const struct model *model, struct units units);
/* A copy that will be stored in another ifcZIP. It borrows from `model` too. */
const struct model *model_in_archive(struct arena *arena, const struct model *model,
                                     const struct zip_archive *archive);
/* A model without instances: the other side of a file that was added or deleted. */
struct model *model_empty(struct arena *arena, const struct model *like);

/* All of these take NONE for `id`, and answer as for an instance without attributes. */

static inline uint32_t model_class(const struct model *model, step_id id)
{
	return id == NONE ? IFC_NO_CLASS : step_class_of(model->file, id);
}

static inline bool model_is(const struct model *model, step_id id, enum ifc_class ancestor)
{
	return schema_is(model->family, model_class(model, id), ancestor);
}

/* "IfcWall", or as the file spells an unknown class. */
const char *model_class_name(const struct model *model, step_id id);
enum role model_role(const struct model *model, step_id id);
/* NULL where the schema does not know the position. */
const struct schema_attribute *model_attribute(const struct model *model, step_id id, int position);
int model_position(const struct model *model, step_id id, enum ifc_attribute attribute);

/* Attributes by name. One that the class lacks reads as unset. The first two do not read the text. */
step_id model_ref(const struct model *model, step_id id, enum ifc_attribute attribute);
struct step_ids model_refs(const struct model *model, step_id id, enum ifc_attribute attribute);
struct step_value model_get(struct arena *arena, const struct model *model, step_id id,
                            enum ifc_attribute attribute);
const char *model_string(struct arena *arena, const struct model *model, step_id id,
                         enum ifc_attribute attribute);
double model_number(struct arena *arena, const struct model *model, step_id id, enum ifc_attribute attribute,
                    double otherwise);
/* As written between the quotes; empty if the instance has none. */
struct text model_guid(const struct model *model, step_id id);

/*
 * The attribute through which an instance points at its subjects, or -1. Such a reference counts the other
 * way round: a styled item belongs to its item, a layer to what is on it, a relationship to each related
 * object.
 */
int model_subject_position(const struct model *model, step_id id);
struct step_ids model_subjects(const struct model *model, step_id id);
/* The instances that have `id` as a subject, in file order. */
struct step_ids model_attachments(const struct model *model, step_id id);
/* The relationships that have `id` at their relating end, in file order; but for property sets. */
struct step_ids model_relationships_from(const struct model *model, step_id id);
/* A relationship's ends. */
step_id model_relating(const struct model *model, step_id relationship);
struct step_ids model_related(const struct model *model, step_id relationship);
/* The relating end of the first relationship of this class that has `id` among its related. */
step_id model_relating_by(const struct model *model, step_id id, enum ifc_class relationship);

#endif
