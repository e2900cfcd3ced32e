#include "diff/totals.h"

#include "describe/makeup.h"
#include "describe/words.h"

/* Sums that differ by less than this share of themselves differ by noise. */
#define NOISE 1e-7
#define PER_UNIT 1000.0 /* ten to the power of TOTAL_PLACES */

static const struct measure_kind {
	enum ifc_class class;
	enum ifc_attribute value;
	enum ifc_type type;
	const char *si_symbol;
} measure_kinds[] = {
	{ IfcQuantityLength, Attr_LengthValue, Type_IfcLengthMeasure, "m" },
	{ IfcQuantityArea, Attr_AreaValue, Type_IfcAreaMeasure, "m²" },
	{ IfcQuantityVolume, Attr_VolumeValue, Type_IfcVolumeMeasure, "m³" },
	{ IfcQuantityWeight, Attr_WeightValue, Type_IfcMassMeasure, "kg" },
};

struct quantity {
	const char *name;
	const struct measure_kind *kind; /* NULL for the count */
	double amount;                   /* in SI units */
};

typedef ARRAY(struct quantity) quantity_list;

struct summing {
	struct arena *arena;
	struct arena *scratch; /* lasts for one object */
	const struct diff *diff;
	const struct diff_filter *filter;
	/* The version that is being summed. */
	int side;
	const struct view *view;
	total_list totals;
	struct table by_key; /* indexes `totals` */
};

const char *total_by_name(enum total_by by)
{
	return by == TOTAL_BY_CLASS ? "class" : by == TOTAL_BY_STOREY ? "storey" : "material";
}

/* Nobody sums a building in millimetres or grams, but a model in feet stays in feet. */
static struct unit unit_for(const struct diff *diff, const struct measure_kind *kind)
{
	if (!kind)
		return (struct unit){ "", 1, 0 };

	const struct view *view = diff->match->views[diff->match->views[NEW]->nodes.count ? NEW : OLD];
	struct unit unit = view->model->units.by_type[kind->type];
	double power = log10(unit.scale);

	return *unit.symbol && fabs(power - round(power)) > 1e-6 ? unit
	                                                         : (struct unit){ kind->si_symbol, 1, 0 };
}

static void add(struct summing *summing, enum total_by by, const char *name, struct quantity quantity)
{
	struct digest parts[] = { { by, quantity.kind ? quantity.kind->class : IFC_NO_CLASS },
		                  digest_of_text(text_of(name)),
		                  digest_of_text(text_of(quantity.name)) };
	uint32_t index = table_intern(&summing->by_key, digest_of_list(parts, COUNT_OF(parts)),
	                              (uint32_t)summing->totals.count);
	struct unit unit = unit_for(summing->diff, quantity.kind);

	if (index == summing->totals.count)
		ARRAY_PUSH(summing->arena, summing->totals,
		           (struct total){ by, arena_string(summing->arena, text_of(name)),
		                           arena_string(summing->arena, text_of(quantity.name)),
		                           .unit = unit.symbol });
	summing->totals.items[index].values[summing->side] += quantity.amount / unit.scale;
}

static bool has_quantity(quantity_list list, const char *name)
{
	ARRAY_EACH (quantity, list)
		if (strcmp(quantity->name, name) == 0)
			return true;
	return false;
}

/* Lengths add up end to end, but widths, heights and depths do not. */
static bool adds_up(const struct measure_kind *kind, const char *name)
{
	return kind->class == IfcQuantityLength ? strcmp(name, "Length") == 0 || strstr(name, "Perimeter")
	                                        : !strstr(name, "CrossSection");
}

static void read_quantity(const struct summing *summing, quantity_list *list, const char *set, step_id id)
{
	const struct model *model = summing->view->model;
	const struct measure_kind *kind = measure_kinds;

	while (kind < measure_kinds + COUNT_OF(measure_kinds) && !model_is(model, id, kind->class))
		kind++;
	if (kind == measure_kinds + COUNT_OF(measure_kinds))
		return;

	const char *name = model_string(summing->scratch, model, id, Attr_Name);
	step_id own_unit = model_ref(model, id, Attr_Unit);
	struct unit unit = own_unit == NONE ? model->units.by_type[kind->type]
	                                    : units_read(summing->scratch, model, own_unit);
	double amount = model_number(summing->scratch, model, id, kind->value, NAN) * unit.scale;

	if (!name || !isfinite(amount) || !adds_up(kind, name) || has_quantity(*list, name))
		return;

	struct detail detail = { FACET_QUANTITY, .set = set,
		                 .name = arena_format(summing->scratch, "%s.%s", set, name) };

	if (filter_admits_detail(summing->filter, &detail))
		ARRAY_PUSH(summing->scratch, *list, (struct quantity){ name, kind, amount });
}

/* A name counts once, even if two sets have it. */
static quantity_list quantities_of(const struct summing *summing, step_id object)
{
	const struct model *model = summing->view->model;
	struct step_ids attachments = model_attachments(model, object);
	quantity_list list = { 0 };

	ARRAY_EACH (relationship, attachments) {
		struct step_ids sets = model_refs(model, *relationship, Attr_RelatingPropertyDefinition);

		ARRAY_EACH (set, sets) {
			struct step_ids quantities = model_refs(model, *set, Attr_Quantities);
			const char *name = quantities.count
			                           ? model_string(summing->scratch, model, *set, Attr_Name)
			                           : NULL;

			ARRAY_EACH (quantity, quantities)
				read_quantity(summing, &list, name ? name : "", *quantity);
		}
	}
	return list;
}

/* What was renamed is summed under its new name. */
static const char *name_now(const struct summing *summing, step_id id)
{
	const struct match *match = summing->diff->match;
	const struct model *model = summing->view->model;
	uint32_t node = view_node_of(summing->view, id);

	if (summing->side == OLD && node != NONE && match->partners[OLD][node] != NONE) {
		model = match->views[NEW]->model;
		id = match->views[NEW]->nodes.items[match->partners[OLD][node]].instance;
	}

	const char *name = words_name_of(summing->scratch, model, id);

	return name ? name : model_class_name(model, id);
}

static int by_string(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* "Glass + Oak", for an object that does not say how much it has of each. */
static const char *name_of_mixture(const struct summing *summing, makeup parts)
{
	const char **names = ARENA_ARRAY(summing->scratch, const char *, parts.count);
	struct buffer name = { .arena = summing->scratch };

	for (size_t i = 0; i < parts.count; i++)
		names[i] = name_now(summing, parts.items[i].material);
	array_sort((void *)names, parts.count, sizeof *names, by_string);
	for (size_t i = 0; i < parts.count; i++)
		buffer_format(&name, "%s%s", i ? " + " : "", names[i]);
	return buffer_string(&name);
}

/* A volume is shared out among the materials. A weight cannot be, since their densities differ. */
static void add_by_material(struct summing *summing, step_id id, quantity_list quantities)
{
	makeup parts = makeup_of(summing->scratch, summing->view->model, id);
	bool is_mixture = parts.count > 1 && parts.items->share == 0;

	for (size_t i = 0; i < (is_mixture ? 1 : parts.count); i++) {
		const char *name = is_mixture ? name_of_mixture(summing, parts)
		                              : name_now(summing, parts.items[i].material);
		double share = is_mixture ? 1 : parts.items[i].share;

		add(summing, TOTAL_BY_MATERIAL, name, (struct quantity){ "Count", NULL, 1 });
		ARRAY_EACH (quantity, quantities)
			if (quantity->kind->class == IfcQuantityVolume ||
			    (quantity->kind->class == IfcQuantityWeight && (is_mixture || parts.count == 1)))
				add(summing, TOTAL_BY_MATERIAL, name,
				    (struct quantity){ quantity->name, quantity->kind,
				                       quantity->amount * share });
	}
}

/* Across classes only these mean one thing: the floor area of rooms, and the bulk of what is built. */
static bool adds_up_across_classes(const struct quantity *quantity, bool is_space)
{
	return is_space ? strstr(quantity->name, "FloorArea") != NULL
	                : quantity->kind->class == IfcQuantityVolume ||
	                          quantity->kind->class == IfcQuantityWeight;
}

/* A whole that is made of parts with quantities would count twice. */
static quantity_list without_those_of_parts(const struct summing *summing, step_id id, quantity_list own)
{
	const struct model *model = summing->view->model;
	struct step_ids relationships = model_relationships_from(model, id);

	ARRAY_EACH (relationship, relationships) {
		struct step_ids parts = model_related(model, *relationship);

		for (size_t i = 0; model_is(model, *relationship, IfcRelAggregates) && i < parts.count; i++) {
			quantity_list of_part = quantities_of(summing, parts.items[i]);
			size_t kept = 0;

			ARRAY_EACH (quantity, own)
				if (!has_quantity(of_part, quantity->name))
					own.items[kept++] = *quantity;
			own.count = kept;
		}
	}
	return own;
}

static void add_object(struct summing *summing, uint32_t node)
{
	const struct view *view = summing->view;
	step_id id = view->nodes.items[node].instance;
	const struct quantity one = { "Count", NULL, 1 };
	quantity_list quantities = quantities_of(summing, id);
	bool is_space = model_is(view->model, id, IfcSpace);
	uint32_t storey = view_storey(view, node);

	add(summing, TOTAL_BY_CLASS, model_class_name(view->model, id), one);
	ARRAY_EACH (quantity, quantities)
		add(summing, TOTAL_BY_CLASS, model_class_name(view->model, id), *quantity);
	if (!is_space &&
	    (!model_is(view->model, id, IfcElement) || model_is(view->model, id, IfcVirtualElement) ||
	     model_is(view->model, id, IfcFeatureElementSubtraction)))
		return;

	const char *name =
	        storey == NONE ? "Not in a storey" : name_now(summing, view->nodes.items[storey].instance);

	quantities = without_those_of_parts(summing, id, quantities);
	add(summing, TOTAL_BY_STOREY, name, one);
	ARRAY_EACH (quantity, quantities)
		if (adds_up_across_classes(quantity, is_space))
			add(summing, TOTAL_BY_STOREY, name, *quantity);
	if (!is_space)
		add_by_material(summing, id, quantities);
}

static int by_name(const void *left, const void *right)
{
	const struct total *a = left, *b = right;
	int order = ORDER(a->by, b->by);

	if (!order)
		order = strcmp(a->name, b->name);
	if (!order)
		order = ORDER(*a->unit != '\0', *b->unit != '\0');
	if (!order)
		order = strcmp(a->quantity, b->quantity);
	return order ? order : strcmp(a->unit, b->unit);
}

total_list totals_of(struct arena *arena, const struct diff *diff)
{
	const struct diff_filter *filter = diff->filter ? diff->filter : &(struct diff_filter){ 0 };
	struct summing summing = { arena, arena_new(arena), diff, filter, .by_key = { .arena = arena } };

	for (summing.side = OLD; summing.side < VERSIONS; summing.side++) {
		summing.view = diff->match->views[summing.side];
		for (uint32_t node = 0; node < summing.view->nodes.count; node++) {
			if (node_has_class(summing.view, node, IfcProduct) &&
			    filter_admits_node(filter, summing.scratch, summing.view, node))
				add_object(&summing, node);
			arena_clear(summing.scratch);
		}
	}
	ARRAY_EACH (total, summing.totals) {
		if (fabs(total->values[NEW] - total->values[OLD]) <= NOISE * fabs(total->values[OLD]))
			total->values[NEW] = total->values[OLD];
		for (int side = OLD; side < VERSIONS; side++)
			total->values[side] = round(total->values[side] * PER_UNIT) / PER_UNIT;
	}
	ARRAY_SORT(summing.totals, by_name);
	arena_free(summing.scratch);
	return summing.totals;
}
