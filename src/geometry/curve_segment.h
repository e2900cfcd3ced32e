/* The pieces of which alignments are made, evaluated exactly at any length along them. */
#ifndef GEOMETRY_CURVE_SEGMENT_H
#define GEOMETRY_CURVE_SEGMENT_H

#include "geometry/polyline.h"

#define CURVE_SEGMENT_TERMS 8

/* A point of a curve, and the unit tangent there. */
struct pose {
	struct vec at, heading;
};

/*
 * Lines, circles and spirals are all known by their curvature at a length s along the parent curve: a
 * polynomial in s, plus a wave. The terms are per metre, and the frequency is in radians per metre.
 */
struct curvature {
	double terms[CURVE_SEGMENT_TERMS];
	double cosine, sine, frequency;
};

/* A stretch of a parent curve, and where it is put. It never changes once it has been read. */
struct curve_segment {
	enum { SEGMENT_SPIRAL, SEGMENT_POLYNOMIAL, SEGMENT_CHORDS } kind;
	struct curvature curvature;                   /* of a spiral */
	struct vec coefficients[CURVE_SEGMENT_TERMS]; /* of a polynomial curve, giving metres */
	struct polyline chords;                       /* of any other curve */
	double *chord_lengths;                        /* from the first of `chords` to each */

	double start;               /* on the parent: a polynomial's parameter, and otherwise a length */
	double length;              /* not negative */
	double sense;               /* -1 if it runs against its parent, and otherwise 1 */
	int panels;                 /* into how many pieces an integral over all of it is divided */
	struct transform placement; /* as it is written */
	struct transform frame;     /* from the parent's coordinates to those of the curve that has it */
};

/* Of an IfcCurveSegment. Any other curve becomes one segment, which stays where it is. */
struct curve_segment curve_segment_read(struct mesher *mesher, step_id id);

/* At a length from its start. Beyond its ends it goes straight on. */
struct pose curve_segment_pose(const struct curve_segment *segment, double along);
/* Of its parent, at a length from its start; 0 unless that is a circle or a spiral. */
double curve_segment_curvature(const struct curve_segment *segment, double along);
/* The length along a segment of chords at which the curve has this parameter of its own. */
double curve_segment_length_at(const struct curve_segment *segment, double parameter);

/* Whether an IfcCurveMeasureSelect is a length, and no parameter. */
bool curve_measure_is_length(const struct step_value *value);

#endif
