/*
 * Geometry in the compact form that the 3D report reads (html/page/scene.js). It is a run of LEB128 numbers;
 * signed ones are zigzag-coded, and a list starts with its length. Lengths count cells of FIGURE_CELL.
 *
 *   geometry  list of meshes, list of parts
 *   mesh      point count, triangle count, points, corners
 *   point     x, y, z, signed, from the point before
 *   corner    0 for the first point not used so far, else how far before that one its point is
 *   part      object, versions (a bit for each), lowest corner and size of its box (signed), list of pieces
 *   piece     mesh, three axes (signed, in 2^-24), origin (signed, from the box's lowest corner)
 */
#ifndef REPORT_SCENE_FIGURE_H
#define REPORT_SCENE_FIGURE_H

#include "base/buffer.h"
#include "geometry/shape.h"

/* In metres. Within the second, every count of cells is exact in JavaScript. */
#define FIGURE_CELL 0.00025
#define FIGURE_FARTHEST 1e9

struct figure_mesh {
	struct text bytes;
	struct digest digest; /* of the bytes */
	struct digest look;   /* of its triangles in any order */
};

struct figure_piece {
	struct figure_mesh mesh;
	struct text place;          /* axes and origin */
	struct transform transform; /* the same as numbers: from the cells of the mesh to the world */
};

/* An object's body in one version. */
struct figure {
	struct text box;
	struct box bounds; /* the same as numbers; valid if there are pieces */
	ARRAY(struct figure_piece) pieces;
	struct digest look; /* of its pieces in any order */
	bool incomplete;    /* an item or a face could not be meshed */
	bool unplaced;      /* its place in the world is unknown, so it has no pieces */
};

/* Keeps each distinct mesh once. One thread at a time uses it. */
struct figure_packer *figure_packer_new(struct arena *arena);
/* The figure lives as long as the packer. The geometry that the shape came from must live as long, too. */
const struct figure *figure_of(struct figure_packer *packer, struct arena *scratch,
                               const struct shape *shape);

/* The triangles of a piece, taken from the world into `frame`. */
struct mesh figure_unpack(struct arena *arena, const struct figure_piece *piece,
                          const struct transform *frame);

/* The whole "geometry" above. Start one with figure_stream_new(), and add the parts. */
struct figure_stream *figure_stream_new(struct arena *arena);
void figure_stream_add(struct figure_stream *geometry, const struct figure *figure, uint32_t object,
                       unsigned versions);
/* Deflated (RFC 1950) and in base64. */
void figure_stream_write(struct buffer *out, const struct figure_stream *geometry);

#endif
