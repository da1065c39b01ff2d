/* Evaluates sum_e w_e s_e / sum_e w_e. An element's weight is the product of a C2 ramp across each
 * face. All are functions of the reference coordinates, whose jets come from the inverse map. */
#include "field/cells/inverse_lanes.h"
#include "field/jets/jets_lanes.h"
#include "field/methods/hermite/hermite.h"

typedef mf_vec jet[MF_JET_SIZE];

typedef struct {
  const mf_hermite_scratch *scratch;
  const mf_element *element;
  const mf_shape *shape;
  const mf_element_basis *basis;
  int channels, first, count; /* of the pairs */
  bool has_centre;
  mf_inverse_map map;
  double coefficients[MF_MOST_ELEMENT_TERMS * MF_MAX_CHANNELS];
  double limits[MF_MAX_CHANNELS][2], leeway;
  double rises[MF_MAX_CHANNELS]; /* along the normal of a surface */
} run;

/* `product` may be `p`, but not `q`. */
MF_INLINE void multiply(int order, const jet p, const jet q, jet product) {
  MF_UNROLLED_FOR (int slot = mf_jet_size(order) - 1; slot >= 0; --slot)
    product[slot] = q[0] * p[slot] + mf_cross_terms(slot, q, p);
}

/* From y(t(x)) = R x: dt = K R, and d2t = -K d2y (dt, dt), where K is the inverse of dy / dt. */
MF_INLINE void differentiate(int order, const mf_inverse_map *m, jet t[3]) {
  const mf_vec at[3] = {t[0][0], t[1][0], t[2][0]};
  const int pairs = order > 1 ? 3 : 0;
  mf_vec k[3][3];
  mf_invert_jacobian(m, at, k);
  for (int a = 0; a < 3; ++a)
    MF_UNROLLED_FOR (int i = 0; i < 3; ++i)
      t[a][MF_GRADIENT + i] =
          k[a][0] * m->rows[0][i] + k[a][1] * m->rows[1][i] + k[a][2] * m->rows[2][i];
  for (int i = MF_GRADIENT; i < MF_GRADIENT + pairs; ++i)
    for (int j = i; j < MF_HESSIAN; ++j) {
      const mf_vec xy = t[0][i] * t[1][j] + t[1][i] * t[0][j],
                   xz = t[0][i] * t[2][j] + t[2][i] * t[0][j],
                   yz = t[1][i] * t[2][j] + t[2][i] * t[1][j];
      mf_vec bend[3];
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a) {
        const double *b = m->bends[a];
        bend[a] =
            (b[0] + b[3] * at[2]) * xy + (b[1] + b[3] * at[1]) * xz + (b[2] + b[3] * at[0]) * yz;
      }
      MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
        t[a][mf_hessian_slot(i - MF_GRADIENT, j - MF_GRADIENT)] =
            -(k[a][0] * bend[0] + k[a][1] * bend[1] + k[a][2] * bend[2]);
    }
}

MF_INLINE void fill_parts(int order, const run *r, jet t[3], jet *parts) {
  MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
    parts[0][slot] = mf_splat(slot == 0);
  for (int f = 0; f < r->shape->factor_count; ++f) {
    const double *slope = r->shape->slopes[f];
    MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
      parts[1 + f][slot] = (slot ? 0 : r->shape->at_centre[f]) + slope[0] * t[0][slot] +
                           slope[1] * t[1][slot] + slope[2] * t[2][slot];
  }
  for (int p = 1 + r->shape->factor_count; p < r->basis->part_count; p += 2) {
    const mf_vec *a = parts[r->basis->parts[p].a], *b = parts[r->basis->parts[p].b];
    jet difference;
    MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
      difference[slot] = a[slot] - b[slot];
    multiply(order, a, b, parts[p]);
    multiply(order, parts[p], difference, parts[p + 1]);
  }
}

MF_INLINE void weigh(int order, const run *r, jet *parts, const jet height, jet weight) {
  const double steepness = 0.5 / r->element->overlap;
  mf_vec g[3];
  jet factor;
  memcpy(weight, parts[0], sizeof(mf_vec) * (size_t)mf_jet_size(order));
  for (int f = 0; f < r->shape->factor_count; ++f) {
    mf_ramp(0.5 + steepness * parts[1 + f][0], steepness, g);
    mf_jet_through(order, g, parts[1 + f], factor);
    multiply(order, weight, factor, weight);
  }
  if (r->shape->dimension == 2) {
    const mf_vec z = height[0], rest = 1 - z * z;
    mf_jet_through(
        order,
        (mf_vec[3]){rest * rest * rest, -6 * z * rest * rest, rest * (24 * z * z - 6 * rest)},
        height, factor);
    multiply(order, weight, factor, weight);
  }
}

/* Returns their count. */
MF_INLINE int fill_terms(int order, const run *r, jet *parts, jet *terms) {
  const mf_element_basis *b = r->basis;
  for (int t = 0; t < b->count; ++t) {
    multiply(order, parts[b->terms[t][0]], parts[b->terms[t][1]], terms[t]);
    multiply(order, terms[t], parts[b->terms[t][2]], terms[t]);
  }
  if (r->has_centre) {
    jet bubble;
    multiply(order, parts[1], parts[2], bubble);
    for (int f = 2; f < r->shape->factor_count; ++f)
      multiply(order, bubble, parts[1 + f], bubble);
    multiply(order, bubble, bubble, terms[b->count]);
  }
  return b->count + r->has_centre;
}

/* As mf_saturate, over a share of the distance between the limits. */
MF_INLINE void limit(int order, const double limits[2], double leeway, jet s) {
  const mf_vec kept = mf_min(mf_max(s[0], mf_splat(limits[0])), mf_splat(limits[1])),
               excess = s[0] - kept;
  if (!mf_at_most(mf_splat(1e-300), mf_abs(excess)))
    return;
  const double length = leeway * (limits[1] - limits[0]) + 1e-12;
  const mf_vec t = mf_min(mf_max(excess / length, mf_splat(-1)), mf_splat(1)), u = mf_abs(t);
  jet plain;
  memcpy(plain, s, sizeof(mf_vec) * (size_t)mf_jet_size(order));
  mf_jet_through(order,
                 (mf_vec[3]){kept + length * t * (1 - u * u * (1 - u / 2)), 1 - u * u * (3 - 2 * u),
                             -6 / length * t * (1 - u)},
                 plain, s);
}

/* Up to `width` channels share each load of a term. */
MF_INLINE void add_channels(int order, int width, const run *r, int first, int count, jet *terms,
                            const jet height, const jet weight, int i) {
  jet sums[4];
  MF_UNROLLED_FOR (int c = 0; c < width; ++c)
    MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
      sums[c][slot] = r->rises[first + c] * height[slot];
  for (int t = 0; t < count; ++t)
    MF_UNROLLED_FOR (int c = 0; c < width; ++c)
      MF_UNROLLED_FOR (int slot = 0; slot < mf_jet_size(order); ++slot)
        sums[c][slot] += r->coefficients[t * r->channels + first + c] * terms[t][slot];
  MF_UNROLLED_FOR (int c = 0; c < width; ++c) {
    limit(order, r->limits[first + c], r->leeway, sums[c]);
    multiply(order, sums[c], weight, sums[c]);
    mf_store_jet(order, sums[c], &r->scratch->local, first + c, i);
  }
}

MF_INLINE void evaluate(int order, const run *r) {
  for (int i = 0; i < r->count; i += MF_LANES) {
    jet t[3], parts[MF_MOST_PARTS], terms[MF_MOST_ELEMENT_TERMS], weight;
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
      t[a][0] = mf_keep(mf_count_from(i) < (double)r->count,
                        mf_load(r->scratch->locator->pairs.t[a] + r->first + i));
    if (order > 0)
      differentiate(order, &r->map, t);
    fill_parts(order, r, t, parts);
    weigh(order, r, parts, t[2], weight);
    const int count = fill_terms(order, r, parts, terms);
    int c = 0;
    for (; order == 0 && c + 4 <= r->channels; c += 4)
      add_channels(0, 4, r, c, count, terms, t[2], weight, i);
    for (; c < r->channels; ++c)
      add_channels(order, 1, r, c, count, terms, t[2], weight, i);
    mf_store_jet(order, weight, &r->scratch->local, r->channels, i);
  }
}

static void begin_run(const mf_part *part, int order, run *r) {
  const mf_elements *e = part->geometry->elements;
  const mf_hermite_model *model = part->model;
  r->shape = mf_shape_at(e, r->element), r->basis = &model->bases[r->element->shape];
  r->has_centre = model->at_centres && !r->element->is_subcell;
  mf_fill_coefficients(e, r->element, r->basis, r->channels, model->nodal,
                       r->has_centre ? model->at_centres + (int64_t)r->element->sample * r->channels
                                     : NULL,
                       r->coefficients);
  mf_find_limits(r->element, r->channels, model->nodal, r->limits);
  r->leeway = 2 * part->geometry->options.tuning.cell_overshoot;
  const bool is_sheet = r->shape->dimension < e->nodes.frame.rank;
  if (order > 0 || is_sheet)
    r->map = mf_invert_element(e, r->element);
  for (int c = 0; c < r->channels; ++c)
    r->rises[c] = is_sheet ? mf_inner(mf_vector_of(part->channels[c].trend),
                                      mf_unit(mf_vector_of(r->map.rows[2]))) *
                                 r->element->thickness
                           : 0;
}

void MF_TUNED(mf_add_elements)(const mf_hermite_scratch *s, const mf_part *part,
                               const mf_jet_block *block) {
  const mf_pairs *pairs = &s->locator->pairs;
  run r;
  r.scratch = s, r.channels = part->channel_count;
  mf_jet_block weights = s->local;
  weights.jets = mf_jet_row(&s->local, r.channels, 0);
  for (r.first = 0; r.first < pairs->count; r.first += r.count) {
    r.element = &part->geometry->elements->list.items[pairs->element[r.first]];
    for (r.count = 1; r.first + r.count < pairs->count &&
                      pairs->element[r.first + r.count] == pairs->element[r.first];)
      ++r.count;
    begin_run(part, block->order, &r);
    MF_WITH_ORDER(block->order, evaluate, &r);
    mf_scatter(&s->local, r.channels, pairs->place + r.first, r.count, block);
    mf_scatter(&weights, 1, pairs->place + r.first, r.count, &s->total);
  }
}

void MF_TUNED(mf_divide_by_weights)(const mf_hermite_scratch *s, const mf_part *part,
                                    const mf_jet_block *block) {
  MF_WITH_ORDER(block->order, mf_divide_block, &s->total, block, part->channel_count, block->count);
}
