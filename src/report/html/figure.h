/*
 * Geometry in the compact form that the page reads (page/scene.js). It is a run of LEB128 numbers; signed
 * ones are zigzag-coded, and a list starts with its length. Lengths count cells of HTML_CELL.
 *
 *   geometry  list of meshes, list of parts
 *   mesh      point count, triangle count, points, corners
 *   point     x, y, z, signed, from the point before
 *   corner    0 for the first point not used so far, else how far before that one its point is
 *   part      object, versions (a bit for each), lowest corner and size of its box (signed), list of pieces
 *   piece     mesh, three axes (signed, in 2^-24), origin (signed, from the box's lowest corner)
 */
#ifndef REPORT_HTML_FIGURE_H
#define REPORT_HTML_FIGURE_H

#include "base/buffer.h"
#include "geometry/shape.h"

/* In metres. Within the second, every count of cells is exact in JavaScript. */
#define HTML_CELL 0.00025
#define HTML_FARTHEST 1e9

struct html_mesh {
	struct text bytes;
	struct digest digest; /* of the bytes */
	struct digest look;   /* of its triangles in any order */
};

struct html_piece {
	struct html_mesh mesh;
	struct text place; /* axes and origin */
};

/* An object's body in one version. */
struct html_figure {
	struct text box;
	ARRAY(struct html_piece) pieces;
	struct digest look; /* of its pieces in any order */
	bool incomplete;
};

/* Keeps each distinct mesh once. One thread at a time uses it. */
struct html_packer *html_packer_new(struct arena *arena);
/* The figure lives as long as the packer. The geometry that the shape came from must live as long, too. */
const struct html_figure *html_figure_of(struct html_packer *packer, struct arena *scratch,
                                         const struct shape *shape);

/* Start one with html_geometry_new(), and add the parts. */
struct html_geometry *html_geometry_new(struct arena *arena);
void html_geometry_add(struct html_geometry *geometry, const struct html_figure *figure, uint32_t object,
                       unsigned versions);
/* Deflated (RFC 1950) and in base64. */
void html_geometry_write(struct buffer *out, const struct html_geometry *geometry);

#endif
