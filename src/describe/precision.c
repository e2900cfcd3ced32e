/* Rounding hides what the comparison takes for noise, and shows what it takes for a change. */
#include "describe/words.h"

#define ALL_PLACES 340
/* Single precision keeps a little more than seven. */
#define STEADY_DIGITS 6
/* For counts and money: to the cent below a hundred million. */
#define EXACT_DIGITS 10
/* For a number of unknown meaning, which may be a coordinate in metres. */
#define UNKNOWN_PLACES 5
/* A thin sheet's thickness shows this many digits, as a property and in a shape, within a few more places. */
#define TYPED_DIGITS 4
#define SIZE_DIGITS 2
#define MOST_EXTRA_PLACES 3

/* The fewest places that tell numbers apart which differ by `gap`. */
static int places_for(double gap)
{
	int places = 0;

	if (!(gap > 0))
		return ALL_PLACES;
	for (double step = 1; step > gap * 1.001 && places < ALL_PLACES; places++)
		step /= 10;
	return places;
}

struct precision precision_of(struct measures *measures, struct place place, enum ifc_type type)
{
	struct measure measure = measure_of(measures, place.holder, place.position, type);
	double slack = measure.unit ? measure.slack / measure.unit->scale : measure.slack;

	switch (measure.rule) {
	case MEASURE_LENGTH:
		return (struct precision){ places_for(slack), .unit = measure.unit };
	case MEASURE_TYPED:
		return (struct precision){ places_for(slack), .unit = measure.unit, .least = TYPED_DIGITS };
	case MEASURE_SIZE:
		return (struct precision){ places_for(slack), .unit = measure.unit, .least = SIZE_DIGITS };
	case MEASURE_RELATIVE:
		return (struct precision){ places_for(slack * 10), STEADY_DIGITS, .unit = measure.unit };
	case MEASURE_UNKNOWN:
		return (struct precision){ .places = UNKNOWN_PLACES };
	default:
		return (struct precision){ ALL_PLACES, .significant = EXACT_DIGITS };
	}
}

struct decimal precision_round(struct precision precision, double number)
{
	int places = precision.significant ? number_places(number, precision.significant) : precision.places;
	int wanted = precision.least ? number_places(number, precision.least) : 0;

	if (wanted > places)
		return number_round(number, wanted < places + MOST_EXTRA_PLACES ? wanted
		                                                                : places + MOST_EXTRA_PLACES);
	return number_round(number, places < 0 ? 0 : places < precision.places ? places : precision.places);
}
