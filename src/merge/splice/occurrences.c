/* Giving an occurrence a representation that maps its type's new one, or taking one away. */
#include "merge/splice/splice.h"

/* The numbers under these belong to the instances that placements.c creates. */
enum part { PART_ITEM = 100, PART_REPRESENTATION, PART_SHAPE };

static struct step_value create(struct editor editor, enum ifc_class class, const struct step_value *values,
                                uint32_t count, enum part part, uint32_t salt)
{
	return draft_reference(
	        draft_create(editor, class, draft_list_of(editor.draft, values, count), part, salt));
}

static struct step_value adopt(struct editor editor, enum side side, step_id id)
{
	struct step_value reference = draft_reference(id);

	return draft_adopt(editor, side, &reference);
}

static step_id create_mapping(struct editor editor, const struct handed_shape *handed, uint32_t salt)
{
	struct draft *draft = editor.draft;
	const struct model *model = draft->models[handed->side];
	step_id mapped = model_ref(model, handed->map, Attr_MappedRepresentation);
	struct step_value item[] = { adopt(editor, handed->side, handed->map),
		                     adopt(editor, handed->target_side, handed->target) };
	id_list items = { 0 };

	ARRAY_PUSH(draft->arena, items,
	           create(editor, IfcMappedItem, item, COUNT_OF(item), PART_ITEM, salt).ref);
	struct step_value representation[] = {
		adopt(editor, handed->side, model_ref(model, mapped, Attr_ContextOfItems)),
		model_get(draft->arena, model, mapped, Attr_RepresentationIdentifier),
		{ .kind = STEP_STRING, .source = text_of("'MappedRepresentation'") },
		draft_list(draft, items),
	};

	return create(editor, IfcShapeRepresentation, representation, COUNT_OF(representation),
	              PART_REPRESENTATION, salt)
	        .ref;
}

static void splice_handed_shape(struct splice *splice, uint32_t index)
{
	const struct handed_shape *handed = &splice->plan->handed_shapes.items[index];
	struct draft *draft = splice->draft;
	struct editor editor = splice_editor(splice, splice->plan->entities.items[handed->entity].dispute);
	step_id object = splice_instance(splice, editor, handed->entity);
	int position = draft_position(draft, object, Attr_Representation);
	struct step_value shape = draft_get(editor, object, position), old = { 0 };
	step_id lost = adopt(editor, other_side(handed->side), handed->lost).ref;
	id_list members = { 0 };

	if (shape.kind == STEP_REF)
		old = draft_get(editor, shape.ref, draft_position(draft, shape.ref, Attr_Representations));
	for (uint32_t i = 0; i < old.count; i++)
		if (old.items[i].kind == STEP_REF && old.items[i].ref != lost)
			ARRAY_PUSH(draft->arena, members, old.items[i].ref);
	if (handed->map != NONE)
		ARRAY_PUSH(draft->arena, members, create_mapping(editor, handed, index));
	struct step_value values[] = { draft_reference(NONE), draft_reference(NONE),
		                       draft_list(draft, members) };

	if (members.count == 0)
		draft_set(editor, object, position, draft_reference(NONE));
	else if (shape.kind == STEP_REF)
		draft_set(editor, shape.ref, draft_position(draft, shape.ref, Attr_Representations),
		          values[2]);
	else
		draft_set(editor, object, position,
		          create(editor, IfcProductDefinitionShape, values, COUNT_OF(values), PART_SHAPE,
		                 index));
}

void splice_handed_shapes(struct splice *splice)
{
	/* The additions come first, so that a shape that only changes its representation is never empty. */
	for (int adds = 1; adds >= 0; adds--)
		for (uint32_t i = 0; i < splice->plan->handed_shapes.count; i++) {
			const struct handed_shape *handed = &splice->plan->handed_shapes.items[i];

			if ((handed->map != NONE) == adds && splice->outcome.exists[handed->entity])
				splice_handed_shape(splice, i);
		}
}
