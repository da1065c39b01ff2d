#include "field/methods/hermite/basis.h"

/* Gives each simplex's factors and their pairs a number among the parts. */
typedef struct {
  int count;
  struct {
    int part, from, to; /* the vertices are the same for a factor */
  } choices[10];
} simplex_parts;

static simplex_parts add_parts(const mf_shape *shape, int simplex, mf_element_basis *b) {
  simplex_parts made = {.count = simplex >= shape->simplex_count};
  const int size = made.count ? 0 : shape->sizes[simplex], first = shape->first_factor[simplex];
  for (int from = 0; from < size; ++from)
    for (int to = from; to < size; ++to, ++made.count) {
      made.choices[made.count].part = to == from ? 1 + first + from : b->part_count;
      made.choices[made.count].from = from, made.choices[made.count].to = to;
      for (int cubic = 0; to > from && cubic < 2; ++cubic, ++b->part_count)
        b->parts[b->part_count].a = 1 + first + from, b->parts[b->part_count].b = 1 + first + to,
        b->parts[b->part_count].is_cubic = cubic;
    }
  return made;
}

/* Adds the terms of the box that these choices span, if it has so many dimensions. */
static void add_terms(const mf_shape *shape, const simplex_parts parts[3], const int chosen[3],
                      int dimension, mf_element_basis *b) {
  unsigned char term[3], corners[MF_MOST_CORNERS] = {0};
  int size = 1, last = 0;
  for (int k = 0; k < 3; ++k) {
    const int from = parts[k].choices[chosen[k]].from, to = parts[k].choices[chosen[k]].to;
    term[k] = (unsigned char)parts[k].choices[chosen[k]].part;
    for (int c = 0; c < size && c < MF_MOST_CORNERS / 2; ++c) {
      if (to > from)
        corners[size + c] = (unsigned char)(corners[c] + to * shape->strides[k]), last = k;
      corners[c] = (unsigned char)(corners[c] + from * shape->strides[k]);
    }
    size *= 1 + (to > from);
  }
  for (int cubic = 0; size == 1 << dimension && cubic <= (dimension == 1); ++cubic, ++term[last]) {
    memcpy(b->terms[b->count], term, sizeof term);
    memcpy(b->corners[b->count++], corners, sizeof corners);
  }
}

mf_element_basis mf_basis_of_shape(const mf_shape *shape) {
  mf_element_basis b = {.part_count = 1 + shape->factor_count, .centre_scale = 1};
  simplex_parts parts[3];
  for (int k = 0; k < 3; ++k)
    parts[k] = add_parts(shape, k, &b);
  for (int dimension = 0; dimension <= 3; ++dimension) {
    for (int i = 0; i < parts[0].count * parts[1].count * parts[2].count; ++i)
      add_terms(shape, parts,
                (int[3]){i % parts[0].count, i / parts[0].count % parts[1].count,
                         i / parts[0].count / parts[1].count},
                dimension, &b);
    b.edge_end = dimension == 1 ? b.count : b.edge_end;
  }
  double values[MF_MOST_PARTS] = {1};
  for (int f = 0; f < shape->factor_count; ++f)
    b.centre_scale /= values[1 + f] = shape->at_centre[f];
  for (int p = 1 + shape->factor_count; p < b.part_count; ++p)
    values[p] = b.parts[p].is_cubic ? 0 : values[b.parts[p].a] * values[b.parts[p].b];
  for (int t = 0; t < b.count; ++t)
    b.at_centre[t] = values[b.terms[t][0]] * values[b.terms[t][1]] * values[b.terms[t][2]];
  return b;
}

static double clamped(double x, double lo, double hi) { return mf_lesser(mf_greater(x, lo), hi); }

/* With no allowance these are Fritsch and Carlson's limits, within which a cubic is monotone. */
static void fill_edge(const mf_nodal *from, const mf_nodal *to, mf_vector edge, double *quadratic,
                      double *cubic) {
  const double rise = to->value - from->value,
               allowance = mf_lesser(from->allowance, to->allowance);
  const double lo = 3 * (mf_lesser(rise, 0) - allowance),
               hi = 3 * (mf_greater(rise, 0) + allowance);
  const double start = clamped(mf_inner(from->gradient, edge), lo, hi),
               end = clamped(mf_inner(to->gradient, edge), lo, hi);
  *quadratic = 0.5 * (start - end), *cubic = 0.5 * (start + end) - rise;
}

/* Half the product of the mixed differences of position and gradient over a box. */
static void fill_twist(const mf_elements *e, const mf_element *element,
                       const unsigned char *corners, int size, int channels, const mf_nodal *nodal,
                       double *coefficients) {
  mf_vector twist = {0};
  for (int c = 0; c < size; ++c)
    twist = mf_along(twist, __builtin_parity(c) ? -1 : 1, mf_corner_at(e, element, corners[c]));
  for (int channel = 0; channel < channels; ++channel) {
    double sum = 0, allowance = INFINITY;
    for (int c = 0; c < size; ++c) {
      const mf_nodal *n = &nodal[(int64_t)element->nodes[corners[c]] * channels + channel];
      sum += (__builtin_parity(c) ? -1 : 1) * mf_inner(n->gradient, twist),
          allowance = mf_lesser(allowance, n->allowance);
    }
    coefficients[channel] = clamped((size == 4 ? 0.5 : -0.5) * sum, -allowance, allowance);
  }
}

void mf_fill_coefficients(const mf_elements *e, const mf_element *element,
                          const mf_element_basis *b, int channels, const mf_nodal *nodal,
                          const double *at_centre, double *coefficients) {
  int t = 0;
  for (; t < mf_shape_at(e, element)->corner_count; ++t)
    for (int c = 0; c < channels; ++c)
      coefficients[t * channels + c] =
          nodal[(int64_t)element->nodes[b->corners[t][0]] * channels + c].value;
  for (; t < b->edge_end; t += 2) {
    const int64_t from = element->nodes[b->corners[t][0]], to = element->nodes[b->corners[t][1]];
    const mf_vector edge = mf_minus(e->nodes.positions[to], e->nodes.positions[from]);
    for (int c = 0; c < channels; ++c)
      fill_edge(&nodal[from * channels + c], &nodal[to * channels + c], edge,
                &coefficients[t * channels + c], &coefficients[(t + 1) * channels + c]);
  }
  for (; t < b->count; ++t)
    fill_twist(e, element, b->corners[t], b->corners[t][7] ? 8 : 4, channels, nodal,
               coefficients + t * channels);
  for (int c = 0; at_centre && c < channels; ++c) {
    double rest = at_centre[c];
    for (t = 0; t < b->count; ++t)
      rest -= b->at_centre[t] * coefficients[t * channels + c];
    coefficients[t * channels + c] = rest * b->centre_scale * b->centre_scale;
  }
}

void mf_find_limits(const mf_element *element, int channels, const mf_nodal *nodal,
                    double (*limits)[2]) {
  for (int channel = 0; channel < channels; ++channel) {
    double lo = INFINITY, hi = -INFINITY, allowance = INFINITY;
    for (int c = 0; c < MF_MOST_CORNERS; ++c) {
      const mf_nodal *n = &nodal[(int64_t)element->nodes[c] * channels + channel];
      lo = mf_lesser(lo, n->lo), hi = mf_greater(hi, n->hi),
      allowance = mf_lesser(allowance, n->allowance);
    }
    /* The bulges along three directions add up. */
    limits[channel][0] = lo - 3 * allowance, limits[channel][1] = hi + 3 * allowance;
  }
}
