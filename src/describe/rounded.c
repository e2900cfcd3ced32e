#include "describe/rounded.h"

#include "describe/words.h"

#define INSTANCES_PER_TASK 32768

#define RECENT_SLOTS 32768

/* Points and properties repeat, and one without references, even to a unit, always rounds the same way. */
struct recent {
	struct digest exact, rounded;
};

struct rounding {
	struct arena *arena;
	const struct model *model;
	double tolerance;
	struct recent **recents; /* by worker */
	struct digest *literals; /* by instance: the result */
};

/* One task's. */
struct rounder {
	struct arena *scratch;
	const struct model *model;
	struct measures measures;
	struct place place;
	bool has_reals;
};

static struct digest number_digest(struct precision precision, double number)
{
	struct decimal rounded = precision_round(precision, number);
	struct digest digest = { 0, (uint64_t)rounded.exponent };

	memcpy(&digest.low, &rounded.digits, sizeof digest.low);
	return digest;
}

static struct digest word_digest(struct arena *scratch, struct text word)
{
	char *upper = arena_string(scratch, word);

	for (size_t i = 0; i < word.length; i++)
		upper[i] = text_upper(upper[i]);
	return digest_of_text((struct text){ upper, word.length });
}

/* `precision` is that of `type`. */
static struct digest value_digest(struct rounder *rounder, const struct step_value *value,
                                  struct precision precision, bool is_set)
{
	if (value->kind == STEP_REAL || (value->kind == STEP_INTEGER && fabs(value->number) < 1e15)) {
		rounder->has_reals |= value->kind == STEP_REAL;
		return number_digest(precision, value->number);
	}
	if (value->kind == STEP_REF)
		return (struct digest){ STEP_REF, STEP_REF };
	if (value->kind != STEP_LIST && value->kind != STEP_TYPED)
		return step_scalar_digest(value);

	struct digest *parts = ARENA_ARRAY(rounder->scratch, struct digest, value->count + 1);

	if (value->kind == STEP_TYPED) {
		precision =
		        precision_of(&rounder->measures, rounder->place, schema_find_type(step_word(value)));
		parts[value->count] = word_digest(rounder->scratch, step_word(value));
	}
	for (uint32_t i = 0; i < value->count; i++)
		parts[i] = value_digest(rounder, &value->items[i], precision, false);
	return is_set ? digest_of_set(parts, value->count) : digest_of_list(parts, value->count + 1);
}

static bool has_bit(uint64_t mask, uint32_t position)
{
	return position < STEP_LAST_POSITION && (mask >> position & 1);
}

static struct digest instance_digest(struct rounder *rounder, step_id id)
{
	const struct step_file *file = rounder->model->file;
	const struct step_class *class = &file->classes[step_class_of(file, id)];
	struct step_value values = step_decode(rounder->scratch, file, id);
	struct digest *parts = ARENA_ARRAY(rounder->scratch, struct digest, values.count + 1);

	rounder->has_reals = false;
	for (uint32_t i = 0; i < values.count; i++) {
		const struct step_value *value = &values.items[i];
		const struct schema_attribute *attribute = model_attribute(rounder->model, id, (int)i);
		struct precision precision = { 0 };

		if (has_bit(class->ignored, i))
			continue;
		rounder->place = (struct place){ id, (int)i };
		if (value->kind == STEP_REAL || value->kind == STEP_INTEGER || value->kind == STEP_LIST)
			precision = precision_of(&rounder->measures, rounder->place,
			                         attribute ? attribute->type : IFC_NO_TYPE);
		parts[i] = value_digest(rounder, value, precision,
		                        has_bit(class->sets, i) && value->kind == STEP_LIST);
	}
	parts[values.count] = digest_of_text(text_of(class->name));
	return rounder->has_reals ? digest_of_list(parts, values.count + 1) : file->literals[id];
}

/* Every real has a digit before its point. This looks at all up to the next instance, which does no harm. */
static bool may_have_reals(const struct step_file *file, step_id id)
{
	const char *at = file->text.start + step_offset(file, id);
	const char *end =
	        id + 1 < file->count ? file->text.start + step_offset(file, id + 1) : text_end(file->text);

	for (; (at = memchr(at, '.', (size_t)(end - at))); at++)
		if (at[-1] >= '0' && at[-1] <= '9')
			return true;
	return false;
}

static struct digest rounded_literal(struct rounder *rounder, step_id id)
{
	if (!may_have_reals(rounder->model->file, id))
		return rounder->model->file->literals[id];
	arena_clear(rounder->scratch);
	return instance_digest(rounder, id);
}

static struct digest recent_literal(struct rounder *rounder, struct recent *recents, step_id id)
{
	struct digest exact = rounder->model->file->literals[id];
	struct recent *recent = &recents[exact.low % RECENT_SLOTS];

	if (!digest_equal(recent->exact, exact))
		*recent = (struct recent){ exact, rounded_literal(rounder, id) };
	return recent->rounded;
}

static void round_some(void *context, size_t task, unsigned worker)
{
	const struct rounding *rounding = context;
	const struct step_file *file = rounding->model->file;
	struct arena *own = arena_new(rounding->arena);
	struct rounder rounder = {
		.scratch = arena_new(own),
		.model = rounding->model,
		.measures = { own, rounding->model, rounding->tolerance, .known = { .arena = own } },
	};

	if (!rounding->recents[worker])
		rounding->recents[worker] =
		        ARENA_ARRAY(arena_new(rounding->arena), struct recent, RECENT_SLOTS);
	for (size_t id = task * INSTANCES_PER_TASK; id < file->count && id < (task + 1) * INSTANCES_PER_TASK;
	     id++)
		rounding->literals[id] =
		        step_refs(file, (step_id)id).count
		                ? rounded_literal(&rounder, (step_id)id)
		                : recent_literal(&rounder, rounding->recents[worker], (step_id)id);
	arena_free(own);
}

const struct model *rounded_model(struct arena *arena, const struct model *model, double tolerance)
{
	struct arena *scratch = arena_new(arena);
	struct model *rounded = ARENA_NEW(arena, struct model);
	struct step_file *file = ARENA_NEW(arena, struct step_file);
	struct rounding rounding = { scratch, model, tolerance,
		                     ARENA_ARRAY(scratch, struct recent *, runtime_threads(model->runtime)),
		                     ARENA_ARRAY(arena, struct digest, model->file->count) };

	runtime_parallel(model->runtime, NULL,
	                 ((size_t)model->file->count + INSTANCES_PER_TASK - 1) / INSTANCES_PER_TASK,
	                 round_some, &rounding);
	arena_free(scratch);
	*file = *model->file;
	file->literals = rounding.literals;
	*rounded = *model;
	rounded->file = file;
	return rounded;
}
