/* A mesh, ready to have positions located in it. Its elements are the caller's cells, or simplices
 * cut from those that have no reference shape. Its nodes are their distinct points. */
#ifndef MF_FIELD_CELLS_ELEMENTS_H
#define MF_FIELD_CELLS_ELEMENTS_H

#include "field/cells/list.h"
#include "field/cells/shapes.h"
#include "field/frames/frame.h"
#include "field/frames/globe.h"

typedef struct {
  mf_frame frame;
  int32_t count;
  mf_vector *positions; /* in the frame */
  bool are_split;       /* some nodes are split at cracks */
  int32_t copies;       /* the nodes that the splitting has added */
  int32_t *of_point;    /* -1 for a point that no cell uses */
  /* Maps the list's points before the frame does, or null; valid only during mf_elements_create. */
  const mf_globe *globe;
} mf_nodes;

typedef struct {
  int32_t nodes[MF_MOST_CORNERS]; /* places that the shape lacks repeat the first node */
  int32_t sample;                 /* the number of its sample, for a cell array */
  /* The element's blending weight falls to 0 where a barycentric factor (shapes.h) is -overlap and,
   * off a surface, at the distance `thickness`. A flat element has no overlap. */
  float overlap, thickness;
  unsigned char shape;
  unsigned char open_faces; /* a bit for each that no other element has */
  /* A bit for each quadrilateral face that its neighbours have as two triangles. */
  unsigned char cut_faces;
  bool is_subcell; /* of a cell that was cut */
} mf_element;

/* The numbers that belong to node i are items[starts[i]] to items[starts[i + 1] - 1]. */
typedef struct {
  int32_t *starts, *items;
} mf_incidence;

/* A piece of the domain's border: an open face, or all of an element of a curved surface. */
typedef struct {
  int32_t nodes[4]; /* in a cycle; the last is repeated if there are fewer */
  int32_t element;
  int face;      /* or -1 */
  bool is_inner; /* a cut face, whose warp leaves a gap */
  /* How far the true surface may bulge beyond it; a tolerance, in proportion to its size. */
  float sagitta, margin;
  /* The greatest sagitta of the facets that it touches, since its edges may be curved. */
  float rim_sagitta;
} mf_facet;

static inline int mf_size_of_facet(const mf_facet *facet) {
  return 2 + (facet->nodes[1] != facet->nodes[2]) + (facet->nodes[2] != facet->nodes[3]);
}

/* In single precision, rounded outwards. */
typedef struct {
  float lo[3], hi[3];
} mf_bounds;

typedef struct mf_elements {
  atomic_int references;
  mf_shape shapes[MF_SHAPES];
  double overlap; /* that of the hexahedra of a regular grid */
  mf_nodes nodes;
  mf_placement placement;         /* of their frame */
  bool *is_on_border;             /* for each node */
  mf_incidence around, neighbors; /* the elements at each node, and the far ends of its edges */

  MF_LIST(mf_element) list;
  mf_bounds *bounds; /* of where each has weight */
  mf_node *tree;     /* over those; `begin` and `end` are numbers of elements */

  MF_LIST(mf_facet) facets;
  mf_bounds *facet_bounds;
  mf_node *facet_tree;

  mf_vector *centres; /* of the samples, in the frame; null if the samples are the points */
  bool has_solids, has_surfaces, has_subcells;
} mf_elements;

/* Takes over the nodes' arrays, even if it fails. Cells without any sample marked in `is_known` are
 * left out; null keeps all. Returns null without a failure if the cells enclose nothing. */
mf_elements *mf_elements_create(mf_context *context, const mf_cell_list *list, mf_nodes nodes,
                                const bool *is_known, double overlap);
/* Adds a reference, which mf_elements_destroy releases. */
mf_elements *mf_elements_retain(mf_elements *elements);
void mf_elements_destroy(mf_elements *elements);

/* A node's position in the caller's coordinates. At a crack it is moved a little to its own
 * side. */
mf_vector mf_place_node(const mf_elements *elements, int32_t node);

/* The steps of mf_elements_create, after the elements are listed: in links.c, overlap.c and
 * border.c. */
bool mf_link_elements(mf_context *context, mf_elements *elements);
bool mf_measure_overlaps(mf_context *context, mf_elements *elements);
bool mf_find_border(mf_context *context, mf_elements *elements);

/* MF_ON_SKIN is the thin gap between the flat facets of a solid and the curved surface that they
 * stand for. The points of another mesh are valid there, since they may lie on that surface. The
 * nodes of a grid are not. */
typedef enum { MF_OUTSIDE, MF_ON_SKIN, MF_INSIDE } mf_validity;

/* Of a position x outside, given the nearest point of the border. */
mf_validity mf_validity_near(const mf_elements *elements, const mf_facet *facet, mf_vector x,
                             mf_vector nearest);

/* Lists the records that have each node. A record is `size` bytes, and starts with `width` nodes.
 */
mf_incidence mf_incidence_of(mf_context *context, int32_t node_count, int64_t count,
                             const void *records, size_t size, int width);

/* Sorts such records into the leaves of a tree, by the means of their nodes. */
mf_node *mf_sort_into_tree(mf_context *context, const mf_nodes *nodes, int64_t count, void *records,
                           size_t size, int width);
/* Gives the tree's nodes the boxes around their records' bounds. */
void mf_fit_tree(mf_node *tree, int32_t index, const mf_bounds *bounds);
mf_bounds mf_bounds_around(const mf_box *box);

static inline const mf_shape *mf_shape_at(const mf_elements *e, const mf_element *element) {
  return &e->shapes[element->shape];
}

static inline mf_vector mf_corner_at(const mf_elements *e, const mf_element *element, int corner) {
  return e->nodes.positions[element->nodes[corner]];
}

#endif
