#include "describe/makeup.h"

#include <math.h>

/* The first of these attributes that the instance sets. */
static struct step_ids first_set(const struct model *model, step_id id, const enum ifc_attribute *attributes)
{
	struct step_ids refs = { 0 };

	for (; *attributes != IFC_NO_ATTRIBUTE && refs.count == 0; attributes++)
		refs = model_refs(model, id, *attributes);
	return refs;
}

static void add_part(struct arena *arena, makeup *parts, step_id material, double share)
{
	ARRAY_EACH (part, *parts)
		if (part->material == material) {
			part->share += share;
			return;
		}
	if (material != NONE)
		ARRAY_PUSH(arena, *parts, (struct makeup_part){ material, share });
}

makeup makeup_of(struct arena *arena, const struct model *model, step_id object)
{
	static const enum ifc_attribute to_set[] = { Attr_ForLayerSet, Attr_ForProfileSet, IFC_NO_ATTRIBUTE };
	static const enum ifc_attribute to_members[] = { Attr_MaterialLayers, Attr_MaterialConstituents,
		                                         Attr_MaterialProfiles, Attr_Materials,
		                                         IFC_NO_ATTRIBUTE };
	step_id id = model_relating_by(model, object, IfcRelAssociatesMaterial);
	makeup parts = { 0 };
	double sum = 0;

	if (id == NONE)
		id = model_relating_by(model, model_relating_by(model, object, IfcRelDefinesByType),
		                       IfcRelAssociatesMaterial);

	struct step_ids sets = first_set(model, id, to_set);
	struct step_ids members = first_set(model, sets.count ? *sets.items : id, to_members);

	if (members.count == 0)
		members = (struct step_ids){ &id, 1 };
	ARRAY_EACH (member, members) {
		double share = model_number(arena, model, *member, Attr_LayerThickness,
		                            model_number(arena, model, *member, Attr_Fraction, NAN));

		add_part(arena, &parts,
		         model_is(model, *member, IfcMaterial) ? *member
		                                               : model_ref(model, *member, Attr_Material),
		         share);
		sum += share;
	}
	ARRAY_EACH (part, parts)
		part->share = sum > 0 ? part->share / sum : parts.count == 1;
	return parts;
}
