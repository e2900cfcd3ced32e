/* Merging the members of a set or list: which member is which, then each on its own, and then their order. */
#include "compare/members.h"
#include "merge/fields/blend.h"
#include "merge/fields/field_merger.h"
#include "merge/fields/field_rules.h"
#include "model/identity.h"

/* One member as the sides have it: its index in each side's list, or NONE. */
struct row {
	uint32_t indices[SIDES];
	const struct field *field;
};

struct lister {
	struct field_merger *merger;
	struct arena *arena;
	struct view *const *views;
	const struct triple *lists;
	ARRAY(struct row) rows;
	uint32_t *row_of[SIDES]; /* by member */
};

static uint32_t count_of(const struct lister *lister, enum side side)
{
	return lister->lists->values[side].count;
}

static const struct step_value *member_at(const struct lister *lister, enum side side, uint32_t index)
{
	return &lister->lists->values[side].items[index];
}

static struct digest digest_at(const struct lister *lister, enum side side, uint32_t index)
{
	return view_value_digest(lister->arena, lister->views[side], member_at(lister, side, index), false);
}

/* The member's instance if it has content that can be edited, as a node or a word has not; else NONE. */
static step_id editable_at(const struct lister *lister, enum side side, uint32_t index)
{
	const struct step_value *member = member_at(lister, side, index);

	return member->kind == STEP_REF && view_node_of(lister->views[side], member->ref) == NONE
	               ? member->ref
	               : NONE;
}

static void add_row(struct lister *lister, enum side side, uint32_t index)
{
	lister->row_of[side][index] = (uint32_t)lister->rows.count;
	ARRAY_PUSH(lister->arena, lister->rows, (struct row){ { NONE, NONE, NONE } });
	lister->rows.items[lister->rows.count - 1].indices[side] = index;
}

static void join_row(struct lister *lister, uint32_t row, enum side side, uint32_t index)
{
	lister->row_of[side][index] = row;
	lister->rows.items[row].indices[side] = index;
}

/* The members that are in no row with the other side yet. */
static id_list list_free(const struct lister *lister, enum side side, enum side other, bool editable)
{
	id_list indices = { 0 };

	for (uint32_t i = 0; i < count_of(lister, side); i++) {
		uint32_t row = lister->row_of[side][i];
		const uint32_t *others = row == NONE ? NULL : lister->rows.items[row].indices;

		if ((!others || (others[other] == NONE && (side == BASE || others[BASE] == NONE))) &&
		    (!editable || editable_at(lister, side, i) != NONE))
			ARRAY_PUSH(lister->arena, indices, i);
	}
	return indices;
}

static void join_pairs(struct lister *lister, const struct pairing *pairing, const id_list free[VERSIONS],
                       enum side old, enum side new)
{
	for (size_t i = 0; i < free[OLD].count; i++)
		if (pairing->partners[OLD][i] != NONE)
			join_row(lister, lister->row_of[old][free[OLD].items[i]], new,
			         free[NEW].items[pairing->partners[OLD][i]]);
}

/* Pairs the free members that are equal, or with `by_name` those that have one name. */
static void pair_by_key(struct lister *lister, enum side old, enum side new, bool by_name)
{
	const enum side sides[] = { old, new };
	id_list free[] = { list_free(lister, old, new, by_name), list_free(lister, new, old, by_name) };
	struct pairing pairing = pairing_new(lister->arena, free[OLD].count, free[NEW].count);

	for (int version = OLD; version < VERSIONS; version++)
		for (uint32_t i = 0; i < free[version].count; i++) {
			struct digest *key = &pairing.keys[version][i];
			uint32_t index = free[version].items[i];

			if (!by_name)
				*key = digest_at(lister, sides[version], index);
			else if (!members_key(key, lister->arena, lister->views[sides[version]],
			                      editable_at(lister, sides[version], index)))
				*key = table_key((uint64_t)version << 32 | i);
		}
	pairing_round(&pairing, by_name ? PAIR_ALONE : PAIR_IN_ORDER);
	join_pairs(lister, &pairing, free, old, new);
}

static void pair_with_base(struct lister *lister, enum side side)
{
	const enum side sides[] = { BASE, side };
	id_list free[VERSIONS], ids[VERSIONS] = { 0 };

	for (int version = OLD; version < VERSIONS; version++) {
		free[version] = list_free(lister, sides[version], sides[!version], true);
		ARRAY_EACH (index, free[version])
			ARRAY_PUSH(lister->arena, ids[version], editable_at(lister, sides[version], *index));
	}
	struct pairing pairing = members_pair(
	        lister->arena, (const struct view *[]){ lister->views[BASE], lister->views[side] },
	        (struct step_ids[]){ { ids[OLD].items, ids[OLD].count }, { ids[NEW].items, ids[NEW].count } },
	        !lister->lists->is_set);

	join_pairs(lister, &pairing, free, BASE, side);
	pair_by_key(lister, BASE, side, false);
	/* One item for another is an edit of it, whatever their classes. */
	for (int version = OLD; version < VERSIONS; version++) {
		free[version] = list_free(lister, sides[version], sides[!version], true);
		if (free[version].count != 1 ||
		    !model_is(lister->views[sides[version]]->model,
		              editable_at(lister, sides[version], *free[version].items),
		              IfcRepresentationItem))
			return;
	}
	join_row(lister, lister->row_of[BASE][*free[OLD].items], side, *free[NEW].items);
}

static void make_rows(struct lister *lister)
{
	for (enum side side = BASE; side < SIDES; side++)
		lister->row_of[side] = indices_new(lister->arena, count_of(lister, side));
	for (enum side side = BASE; side < SIDES; side++) {
		if (side != BASE)
			pair_with_base(lister, side);
		if (side == THEIRS) {
			pair_by_key(lister, OURS, THEIRS, false);
			pair_by_key(lister, OURS, THEIRS, true);
		}
		for (uint32_t i = 0; i < count_of(lister, side); i++)
			if (lister->row_of[side][i] == NONE)
				add_row(lister, side, i);
	}
}

static bool is_added_alone(const struct row *row, enum side side)
{
	return row->indices[BASE] == NONE && row->indices[other_side(side)] == NONE;
}

static step_id instance_of(const struct lister *lister, const struct row *row, enum side side)
{
	const struct step_value *member = member_at(lister, side, row->indices[side]);

	return member->kind == STEP_REF ? member->ref : NONE;
}

/* Whether the sides put different members in the place of one, or in a place that has room for one. */
static bool have_rival_members(const struct lister *lister)
{
	ARRAY(const struct row *) added[SIDES] = { 0 };
	bool is_one_lost = false;

	ARRAY_EACH (row, lister->rows) {
		for (enum side side = OURS; side < SIDES; side++)
			if (is_added_alone(row, side))
				ARRAY_PUSH(lister->arena, added[side], row);
		is_one_lost |= row->indices[OURS] == NONE && row->indices[THEIRS] == NONE &&
		               editable_at(lister, BASE, row->indices[BASE]) != NONE;
	}
	if (is_one_lost && added[OURS].count + added[THEIRS].count > 0)
		return true;
	for (size_t i = 0; i < added[OURS].count && i < VIEW_MAX_STEPS; i++)
		ARRAY_EACH (theirs, added[THEIRS])
			if (field_members_compete(
			            lister->views[OURS]->model,
			            lister->lists->position < 0 ? NONE : lister->lists->holders[OURS],
			            instance_of(lister, added[OURS].items[i], OURS),
			            lister->views[THEIRS]->model, instance_of(lister, *theirs, THEIRS)))
				return true;
	return false;
}

static bool is_left_out(const struct field *field)
{
	return field->kind == FIELD_TAKEN && field->values[field->side].kind == STEP_UNSET;
}

static void merge_rows(struct lister *lister)
{
	ARRAY_EACH (row, lister->rows) {
		struct triple triple = *lister->lists;

		triple.is_set = false;
		triple.has_one_name = true;
		for (enum side side = BASE; side < SIDES; side++)
			triple.values[side] = row->indices[side] == NONE
			                              ? (struct step_value){ 0 }
			                              : *member_at(lister, side, row->indices[side]);
		row->field = field_of_value(lister->merger, &triple);
	}
}

/* A member that one side deleted and the other edited has its place by the side that edited it. */
static struct members members_of(const struct lister *lister, enum side side)
{
	ARRAY(struct member) members = { 0 };

	for (uint32_t i = 0; i < count_of(lister, side); i++) {
		const struct row *row = &lister->rows.items[lister->row_of[side][i]];
		bool is_deleted = row->indices[OURS] == NONE || row->indices[THEIRS] == NONE;

		if (side != BASE || !is_deleted || is_left_out(row->field))
			ARRAY_PUSH(lister->arena, members,
			           (struct member){ table_key(lister->row_of[side][i]), .sort = 1 });
	}
	return (struct members){ members.items, members.count };
}

/* Whether the schema allows so many members. */
static bool fits_bounds(const struct lister *lister, size_t count)
{
	const struct triple *lists = lister->lists;
	enum side side = lists->holders[OURS] != NONE ? OURS : THEIRS;
	const struct schema_attribute *attribute =
	        model_attribute(lister->views[side]->model, lists->holders[side], lists->position);

	return !attribute || (count == 0 && attribute->optional) || count == count_of(lister, OURS) ||
	       count == count_of(lister, THEIRS) ||
	       (count >= attribute->lower && (attribute->upper == 0 || count <= attribute->upper));
}

const struct field *field_of_members(struct field_merger *merger, const struct triple *triple)
{
	struct lister lister = { merger, merger->arena, merger->plan->views, triple };
	struct field *field = field_new(merger, triple, FIELD_LIST, OURS);
	struct members members[SIDES];
	struct blend blend;
	size_t certain = 0;

	make_rows(&lister);
	if (have_rival_members(&lister))
		return field_new(merger, triple, FIELD_CONTESTED, OURS);
	merge_rows(&lister);
	for (enum side side = BASE; side < SIDES; side++)
		members[side] = members_of(&lister, side);
	bool is_certain = blend_lists(&blend, merger->arena, members, !triple->is_set);

	ARRAY_EACH (pick, blend) {
		const struct row *row = &lister.rows.items[lister.row_of[pick->side][pick->index]];

		if (is_left_out(row->field))
			continue;
		ARRAY_PUSH(merger->arena, field->parts, row->field);
		field->has_contest |= row->field->has_contest;
		certain += row->field->kind != FIELD_CONTESTED ||
		           (row->indices[OURS] != NONE && row->indices[THEIRS] != NONE);
	}
	return is_certain && fits_bounds(&lister, certain) && fits_bounds(&lister, field->parts.count)
	               ? field
	               : field_new(merger, triple, FIELD_CONTESTED, OURS);
}
