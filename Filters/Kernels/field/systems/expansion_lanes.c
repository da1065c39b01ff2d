#include "field/systems/expansion.h"

#include "field/systems/radial_lanes.h"

/* Up to this many channels share each evaluation of the kernel, with their sums in registers. */
enum { SHARED = 4, WIDE = 4 };

/* Channels that have the same form. */
typedef struct {
  const mf_stencil *stencil;
  const mf_jet_block *block;
  mf_radial radial;
  int channels, terms;
  const double *coefficients[SHARED];
  double *jets;
} run;

MF_INLINE void add_term(int order, const mf_monomial *list, int t, const mf_vec *monomial,
                        double coefficient, mf_vec *jet) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  jet[0] += coefficient * monomial[t];
  MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
    const int once = list[t].lower[a];
    if (once < 0)
      continue;
    const double factor = coefficient * list[t].exponent[a];
    jet[MF_GRADIENT + a] += factor * monomial[once];
    MF_UNROLLED_FOR (int b = a; b < pairs; ++b)
      if (list[once].lower[b] >= 0)
        jet[mf_hessian_slot(a, b)] +=
            factor * list[once].exponent[b] * monomial[list[once].lower[b]];
  }
}

MF_INLINE void add_kernel(int order, mf_radial_jet k, const mf_vec d[3], double lambda,
                          mf_vec *jet) {
  const int axes = order > 0 ? 3 : 0, pairs = order > 1 ? 3 : 0;
  jet[0] += lambda * k.value;
  MF_UNROLLED_FOR (int a = 0; a < axes; ++a) {
    jet[MF_GRADIENT + a] += lambda * k.slope * d[a];
    if (order > 1)
      jet[mf_hessian_slot(a, a)] += lambda * k.slope;
    MF_UNROLLED_FOR (int b = a; b < pairs; ++b)
      jet[mf_hessian_slot(a, b)] += lambda * k.bend * d[a] * d[b];
  }
}

/* Without derivatives a kernel needs only squared distances. Listing those first splits its chain
 * of dependent steps in two, and the processor overlaps more of the shorter chains. */
MF_INLINE void add_values(mf_kernel kernel, int channels, int width, const run *r,
                          mf_vec x[WIDE][3], mf_vec jet[WIDE][SHARED][MF_JET_SIZE]) {
  enum { LISTED = 64 };
  const mf_stencil *stencil = r->stencil;
  const mf_radial radial = r->radial;
  mf_vec q[LISTED][WIDE];
  for (int first = 0; first < stencil->centres; first += LISTED) {
    const int count = stencil->centres - first < LISTED ? stencil->centres - first : LISTED;
    for (int j = 0; j < count; ++j)
      MF_UNROLLED_FOR (int v = 0; v < width; ++v) {
        const mf_vec dx = x[v][0] - stencil->x[0][first + j],
                     dy = x[v][1] - stencil->x[1][first + j],
                     dz = x[v][2] - stencil->x[2][first + j];
        q[j][v] = dx * dx + dy * dy + dz * dz;
      }
    for (int j = 0; j < count; ++j)
      MF_UNROLLED_FOR (int v = 0; v < width; ++v) {
        const mf_vec value = mf_radial_at(kernel, &radial, q[j][v]).value;
        MF_UNROLLED_FOR (int c = 0; c < channels; ++c)
          jet[v][c][0] += r->coefficients[c][first + j] * value;
      }
  }
}

/* `width` vectors of positions from `first` on, for `channels` channels. The kernel is a long chain
 * of dependent steps, so the processor is kept busy only by several chains side by side. */
MF_INLINE void evaluate_tile(mf_kernel kernel, int order, int channels, int width, const run *r,
                             int first) {
  const mf_stencil *stencil = r->stencil;
  const mf_jet_block *block = r->block;
  const mf_radial radial = r->radial;
  const int slots = mf_jet_size(order), centres = stencil->centres;
  mf_vec x[WIDE][3], jet[WIDE][SHARED][MF_JET_SIZE], monomial[WIDE][MF_MAX_TERMS];
  MF_UNROLLED_FOR (int v = 0; v < width; ++v) {
    MF_UNROLLED_FOR (int a = 0; a < 3; ++a)
      x[v][a] = mf_load(block->x[a] + first + v * MF_LANES);
    MF_UNROLLED_FOR (int c = 0; c < channels; ++c)
      MF_UNROLLED_FOR (int slot = 0; slot < slots; ++slot)
        jet[v][c][slot] = mf_splat(0);
    monomial[v][0] = mf_splat(1);
  }
  if (order == 0)
    add_values(kernel, channels, width, r, x, jet);
  for (int j = 0; order > 0 && j < centres; ++j)
    MF_UNROLLED_FOR (int v = 0; v < width; ++v) {
      const mf_vec d[3] = {x[v][0] - stencil->x[0][j], x[v][1] - stencil->x[1][j],
                           x[v][2] - stencil->x[2][j]};
      const mf_radial_jet k =
          mf_radial_at(kernel, &radial, d[0] * d[0] + d[1] * d[1] + d[2] * d[2]);
      MF_UNROLLED_FOR (int c = 0; c < channels; ++c)
        add_kernel(order, k, d, r->coefficients[c][j], jet[v][c]);
    }
  for (int t = 0; t < r->terms; ++t) {
    const mf_monomial *m = &stencil->monomials[t];
    MF_UNROLLED_FOR (int v = 0; v < width; ++v) {
      if (t > 0)
        monomial[v][t] =
            monomial[v][m->lower[m->axis]] * mf_load(block->x[m->axis] + first + v * MF_LANES);
      MF_UNROLLED_FOR (int c = 0; c < channels; ++c)
        add_term(order, stencil->monomials, t, monomial[v], r->coefficients[c][centres + t],
                 jet[v][c]);
    }
  }
  const double zoom[] = {1, stencil->zoom, stencil->zoom * stencil->zoom};
  MF_UNROLLED_FOR (int v = 0; v < width; ++v)
    MF_UNROLLED_FOR (int c = 0; c < channels; ++c)
      MF_UNROLLED_FOR (int slot = 0; slot < slots; ++slot)
        if (c < r->channels)
          mf_store(r->jets + (c * slots + slot) * block->stride + first + v * MF_LANES,
                   zoom[(slot >= MF_GRADIENT) + (slot >= MF_HESSIAN)] * jet[v][c][slot]);
}

MF_INLINE void evaluate(mf_kernel kernel, int order, int channels, const run *r) {
  int i = 0;
  for (; order == 0 && channels == 1 && i + (WIDE - 1) * MF_LANES < r->block->count;
       i += WIDE * MF_LANES)
    evaluate_tile(kernel, 0, 1, WIDE, r, i);
  for (; i < r->block->count; i += MF_LANES)
    evaluate_tile(kernel, order, channels, 1, r, i);
}

static void evaluate_value(const run *r) { MF_WITH_KERNEL(r->radial.kernel, evaluate, 0, 1, r) }
static void evaluate_values(const run *r) {
  MF_WITH_KERNEL(r->radial.kernel, evaluate, 0, SHARED, r)
}
static void evaluate_gradient(const run *r) { MF_WITH_KERNEL(r->radial.kernel, evaluate, 1, 1, r) }
static void evaluate_hessian(const run *r) { MF_WITH_KERNEL(r->radial.kernel, evaluate, 2, 1, r) }

void MF_TUNED(mf_expansion_evaluate)(const mf_expansion *expansion, const mf_stencil *stencil,
                                     const mf_jet_block *block) {
  const ptrdiff_t size = stencil->centres + expansion->terms;
  const int most = block->order == 0 ? SHARED : 1;
  for (int first = 0; first < expansion->channels;) {
    const mf_kernel_form *form = expansion->forms + first;
    run r = {.stencil = stencil, .block = block, .channels = 1, .terms = expansion->terms};
    r.radial = mf_radial_of(*form, mf_shape_on(stencil, expansion->shape), stencil->rank,
                            stencil->centres);
    r.jets = block->jets + block->stride * first * mf_jet_size(block->order);
    while (r.channels < most && first + r.channels < expansion->channels &&
           form[r.channels].kernel == form->kernel && form[r.channels].completed == form->completed)
      ++r.channels;
    for (int c = 0; c < SHARED; ++c)
      r.coefficients[c] = expansion->coefficients + (first + (c < r.channels ? c : 0)) * size;
    if (block->order == 2)
      evaluate_hessian(&r);
    else if (block->order == 1)
      evaluate_gradient(&r);
    else if (r.channels > 1)
      evaluate_values(&r);
    else
      evaluate_value(&r);
    first += r.channels;
  }
}
