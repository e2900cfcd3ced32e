/* Rounding the coordinates of points, so that those which nearly coincide become equal. */
#include "compact/compact.h"
#include "step/write.h"

#include <math.h>
#include <stdatomic.h>

/* Further out, neighbouring doubles lie more than a step apart. */
#define MOST_STEPS 0x1p52
/* The highest power of ten that a double holds exactly. */
#define EXACT_SCALE 1e22

struct rounder {
	const struct model *model;
	/* The step as a fraction, 5 / 100 for 0.05: three such steps are 0.15, not 0.15000000000000002. */
	double numerator, denominator;
	atomic_uint_fast64_t coordinates;
	_Atomic double farthest;
};

/* One instance on its way through. */
struct copy {
	struct buffer *out;
	const char *done;
	struct rounding rounding;
};

static void set_step(struct rounder *rounder, double step)
{
	double scale = 1;

	while (round(step * scale) / scale != step && scale < EXACT_SCALE)
		scale *= 10;
	bool is_decimal = round(step * scale) / scale == step;

	rounder->numerator = is_decimal ? round(step * scale) : step;
	rounder->denominator = is_decimal ? scale : 1;
}

static void round_numbers(struct copy *copy, const struct rounder *rounder, const struct step_value *value)
{
	for (uint32_t i = 0; i < value->count; i++)
		round_numbers(copy, rounder, &value->items[i]);
	if (value->kind != STEP_REAL && value->kind != STEP_INTEGER)
		return;
	double steps = round(value->number * rounder->denominator / rounder->numerator);
	double rounded = steps * rounder->numerator / rounder->denominator + 0.0;

	if (!(fabs(steps) < MOST_STEPS) || !isfinite(rounded) || rounded == value->number)
		return;
	buffer_add(copy->out, text_between(copy->done, value->source.start));
	step_write_real(copy->out, rounded);
	copy->done = text_end(value->source);
	copy->rounding.coordinates++;
	copy->rounding.farthest = fmax(copy->rounding.farthest, fabs(rounded - value->number));
}

static bool round_point(struct buffer *out, struct arena *scratch, step_id id, void *context)
{
	struct rounder *rounder = context;
	const struct model *model = rounder->model;

	if (model_class(model, id) != IfcCartesianPoint && !model_is(model, id, IfcCartesianPointList))
		return false;
	struct text source = step_source(model->file, id);
	struct step_value coordinates = step_attribute(scratch, model->file, id, 0);
	struct copy copy = { .out = out, .done = source.start };
	double farthest = rounder->farthest;

	round_numbers(&copy, rounder, &coordinates);
	buffer_add(out, text_between(copy.done, text_end(source)));
	rounder->coordinates += copy.rounding.coordinates;
	while (copy.rounding.farthest > farthest &&
	       !atomic_compare_exchange_weak(&rounder->farthest, &farthest, copy.rounding.farthest))
		continue;
	return true;
}

struct text compact_round(struct rounding *out, struct arena *arena, const struct model *model, double step)
{
	struct rounder rounder = { .model = model };
	struct rewrite rewrite = { model->file, model->runtime, .respell = round_point, .context = &rounder };

	set_step(&rounder, step);
	struct text text = rewrite_to_text(arena, &rewrite);

	*out = (struct rounding){ rounder.coordinates, rounder.farthest };
	return text;
}
