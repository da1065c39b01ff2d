/* The polynomial of an element. A term is a product of one part from each of the shape's simplices.
 * With factors a and b, a part is a, or a b, or a b (a - b). The terms are:
 *
 * - the shape functions, for the values at the corners;
 * - two along each edge, which make it the cubic with the slopes at its ends;
 * - one on each quadrilateral, and in a hexahedron, which keep quadratics exact if that is twisted;
 * - the square of the product of all factors, for a sample at the centre. */
#ifndef MF_FIELD_METHODS_HERMITE_BASIS_H
#define MF_FIELD_METHODS_HERMITE_BASIS_H

#include "field/cells/elements.h"

enum { MF_MOST_PARTS = 17, MF_MOST_ELEMENT_TERMS = 40 };

/* One channel at a node, in the frame. */
typedef struct {
  double value;
  mf_vector gradient;
  double allowance; /* by which an edge's Bezier points may pass the values at its ends */
  double lo, hi;    /* of the samples in the elements around */
} mf_nodal;

typedef struct {
  int part_count; /* the first is 1, and then come the factors */
  struct {
    int a, b;
    bool is_cubic; /* a cubic one follows its a b */
  } parts[MF_MOST_PARTS];

  int count;    /* without the centre's */
  int edge_end; /* the terms of the edges follow those of the corners, in pairs */
  unsigned char terms[MF_MOST_ELEMENT_TERMS][3];
  unsigned char corners[MF_MOST_ELEMENT_TERMS][MF_MOST_CORNERS]; /* of an edge or a twisted box */
  double at_centre[MF_MOST_ELEMENT_TERMS], centre_scale;
} mf_element_basis;

mf_element_basis mf_basis_of_shape(const mf_shape *shape);

/* Fills coefficients[term][channel]. `nodal` is [node][channel]. `at_centre` is null, or has a
 * value for each channel, and then there is one more term. */
void mf_fill_coefficients(const mf_elements *elements, const mf_element *element,
                          const mf_element_basis *basis, int channels, const mf_nodal *nodal,
                          const double *at_centre, double *coefficients);

/* The values within which an element's polynomial is left as it is. It rings beyond them. */
void mf_find_limits(const mf_element *element, int channels, const mf_nodal *nodal,
                    double (*limits)[2]);

#endif
