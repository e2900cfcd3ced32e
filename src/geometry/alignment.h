/*
 * Curves that things are placed along by distance: the horizontal layouts, gradients and cants of IFC4X3, the
 * curves that are offset from those, and any ordinary curve.
 */
#ifndef GEOMETRY_ALIGNMENT_H
#define GEOMETRY_ALIGNMENT_H

#include "geometry/curve_segment.h"

/* Something that holds from a distance on, until the next one does. */
struct alignment_span {
	double distance;
	struct curve_segment segment; /* unless the alignment is an offset */
	struct vec offset;            /* if it is: to the left in y, and upwards in z */
};

/*
 * One layer of an alignment, which modifies the layer below it. All layers count their distances as the
 * lowest does, so a distance along a gradient is measured in plan. It never changes once it has been read.
 */
struct alignment {
	enum { ALIGNMENT_LAYOUT, ALIGNMENT_GRADIENT, ALIGNMENT_CANT, ALIGNMENT_OFFSET } kind;
	const struct alignment *base;       /* NULL for a layout */
	int layers;                         /* how many lie below it */
	ARRAY(struct alignment_span) spans; /* at least one, by rising distance */
	const struct transform *end;        /* what the last span of a cant leads to, or NULL */
	double from, to;                    /* the distances of its ends */
};

/* Whether a curve is one that only alignment_read() understands. */
bool alignment_is(const struct model *model, step_id curve);
/* NULL if the mesher has failed. It is read once, and lives as long as the mesher's shared things do. */
const struct alignment *alignment_read(struct mesher *mesher, step_id curve);

/* The span that governs at a distance. At the start of one, that is still the one before. */
const struct alignment_span *alignment_span_at(const struct alignment *alignment, double distance);
/*
 * The frame whose x axis is the tangent, with y to the left and z upwards, both tilted by the cant. At a
 * corner it is the frame before the corner. Beyond the ends, the alignment goes straight on.
 */
struct transform alignment_frame(const struct alignment *alignment, double distance);
/* The distance in an attribute that is an IfcCurveMeasureSelect. */
double alignment_distance(struct mesher *mesher, const struct alignment *alignment, step_id id,
                          enum ifc_attribute attribute, double otherwise);

/* A place at which something that is swept along an alignment has vertices. */
struct alignment_stop {
	double distance;
	struct transform frame;
	struct vec onward; /* the heading with which the alignment leaves, which at a corner is not frame.x */
	float radius;      /* of the bend on the way here; 0 if there is none */
};

struct alignment_stops {
	struct alignment_stop *items;
	size_t count, capacity;
};

/*
 * Divides the stretch between two distances so that all within `reach` of the alignment keeps to the
 * mesher's chord error, and no two stops are more than `longest` apart.
 */
struct alignment_stops alignment_divide(struct mesher *mesher, const struct alignment *alignment, double from,
                                        double to, double reach, double longest);
/* All of it. The parameters are its distances. */
struct polyline alignment_trace(struct mesher *mesher, const struct alignment *alignment);

/* An IfcPointByDistanceExpression or an IfcAxis2PlacementLinear. */
struct linear_position {
	const struct alignment *alignment; /* NULL if the mesher has failed */
	double distance;
	struct transform relative;    /* to the alignment's frame at that distance */
	bool has_axis, has_direction; /* which of its axes are written */
};

struct linear_position linear_position_read(struct mesher *mesher, step_id id);
/*
 * The specification gives a placement's axes in the alignment's frame, but some exporters give them in the
 * alignment's coordinates. This changes to the second reading if that comes nearer to the axes of `expected`.
 */
void linear_position_favour(struct linear_position *position, struct transform expected);
/* In the coordinates of the alignment. */
struct transform linear_position_frame(const struct linear_position *position);

#endif
