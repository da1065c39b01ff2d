#include "field/methods/hermite/nodal.h"

/* Coordinates about a point. */
typedef struct {
  int rank;
  mf_vector origin, normal; /* the normal of a surface, or 0 */
  mf_vector axes[3];
} chart;

struct mf_nodal_solver {
  mf_cubic_fits cubics;
  mf_isa isa;
  const mf_channel *channels;
  mf_rings rings;
  struct {
    chart chart;
    int count;
    int32_t base; /* the sample whose values are taken from the others', or -1 without any */
  } lanes[MF_PAD];
};

static void list_products(mf_cubic_fits *f) {
  const int terms = mf_term_count(f->rank, 3);
  mf_monomial monomials[MF_MAX_TERMS];
  mf_list_monomials(f->rank, monomials);
  for (int i = 0; i < terms * terms; ++i) {
    const int *p = monomials[i / terms].exponent, *q = monomials[i % terms].exponent;
    f->products[i / terms][i % terms] =
        (unsigned char)mf_monomial_number(f->rank, p[0] + q[0], p[1] + q[1], p[2] + q[2]);
  }
}

mf_nodal_solver *mf_nodal_solver_create(mf_context *context, mf_arena **arena, const mf_elements *e,
                                        int64_t sample_count, const mf_tuning *tuning,
                                        const mf_channel *channels, int count) {
  mf_nodal_solver *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  s->isa = context->isa, s->channels = channels;
  s->cubics.rank = 2 + e->has_solids, s->cubics.channel_count = count, s->cubics.tuning = tuning;

  list_products(&s->cubics);
  mf_rings_prepare(context, arena, e, sample_count, channels->values, &s->rings);
  return s;
}

/* The normal is the axis along which those of its elements spread most. */
static chart chart_at(const mf_elements *e, int32_t node, mf_vector origin) {
  const chart space = {e->nodes.frame.rank, origin, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (space.rank == 2 || !e->has_surfaces)
    return space;
  mf_matrix spread = {0};
  for (int32_t i = e->around.starts[node]; i < e->around.starts[node + 1]; ++i) {
    const mf_element *element = &e->list.items[e->around.items[i]];
    if (mf_is_solid(element->shape))
      return space;
    const mf_vector corner = mf_corner_at(e, element, 0);
    mf_add_outer(&spread, 1,
                 mf_unit(mf_cross(mf_minus(mf_corner_at(e, element, 1), corner),
                                  mf_minus(mf_corner_at(e, element, 2), corner))));
  }
  const mf_eigensystem system = mf_eigensystem_of_matrix(3, spread);
  const mf_vector normal = system.vectors[2], first = mf_perpendicular(normal);
  return (chart){2, origin, normal, {first, mf_cross(normal, first)}};
}

/* On a surface an offset keeps its length, so that a crease is unfolded. */
static mf_vector coordinates_of(const chart *c, mf_vector position) {
  const mf_vector offset = mf_minus(position, c->origin);
  if (c->rank == 3)
    return offset;
  const mf_vector flat = mf_apply(c->axes, offset);
  const double height = mf_inner(offset, c->normal);
  return height == 0
             ? flat
             : mf_times(sqrt(1 + height * height / (mf_inner(flat, flat) + 0.01 * height * height)),
                        flat);
}

static void load_lane(mf_nodal_solver *s, int lane, int32_t node, int32_t left_out) {
  mf_cubic_fits *f = &s->cubics;
  const mf_rings *r = &s->rings;
  const mf_elements *e = r->elements;
  const bool has_value = left_out < 0 && !e->centres && !isnan(r->values[node]);
  const chart c = s->lanes[lane].chart =
      chart_at(e, node, left_out < 0 ? e->nodes.positions[node] : mf_sample_position(e, left_out));
  const int all = mf_term_count(c.rank, 3);
  mf_gather_rings(&s->rings, node, has_value ? node : left_out, all + all / 5);
  int degree = 3;
  while (degree > 1 && mf_term_count(c.rank, degree) + degree > r->count + has_value)
    --degree;
  f->first_term[lane] = has_value, f->end_term[lane] = mf_term_count(f->rank, degree);
  const int32_t base = s->lanes[lane].base = has_value ? node : r->count > 0 ? r->samples[0] : -1;
  s->lanes[lane].count = r->count;
  for (int i = 0; i < r->count; ++i) {
    const mf_vector x = coordinates_of(&c, mf_sample_position(e, r->samples[i]));
    f->x[i][0][lane] = x.x, f->x[i][1][lane] = x.y, f->x[i][2][lane] = x.z;
    f->weights[i][lane] = f->tuning->ring_weights[r->rings[i]];
    f->is_nearest[i][lane] = r->rings[i] <= (r->rings[0] | 1U);
    for (int k = 0; k < f->channel_count; ++k)
      f->values[k][i][lane] = s->channels[k].values[r->samples[i]] - s->channels[k].values[base];
  }
}

/* An unknown value stays within the range of the nearest samples, plus the allowance. */
static mf_nodal result_of(const mf_nodal_solver *s, int lane, int channel) {
  const struct mf_cubic_fit *fit = &s->cubics.fits[channel];
  const mf_tuning *tuning = s->cubics.tuning;
  if (s->lanes[lane].base < 0)
    return (mf_nodal){.value = NAN};
  const double roughness = fit->misfit[lane] / (fit->variation[lane] + 1e-15) + 1e-9;
  const double allowance =
      tuning->allowance * fit->variation[lane] * mf_greater(1 / roughness - 1 / tuning->rough, 0);
  const double base = s->channels[channel].values[s->lanes[lane].base], lo = fit->lo[lane],
               hi = fit->hi[lane];
  const double value =
      s->cubics.first_term[lane] > 0
          ? 0
          : mf_lesser(mf_greater(fit->value[lane], lo - allowance), hi + allowance);
  const mf_vector slopes = {fit->gradient[0][lane], fit->gradient[1][lane], fit->gradient[2][lane]};
  return (mf_nodal){base + value, mf_combine(s->lanes[lane].chart.axes, slopes), allowance,
                    base + mf_lesser(lo, value), base + mf_greater(hi, value)};
}

void mf_fit_nodes(mf_nodal_solver *s, int count, const int32_t *nodes, const int32_t *left_out,
                  mf_nodal *results, double *misfits) {
  mf_cubic_fits *f = &s->cubics;
  f->count = 0;
  for (int lane = 0; lane < count; ++lane) {
    load_lane(s, lane, nodes[lane], left_out ? left_out[lane] : -1);
    f->count = s->lanes[lane].count > f->count ? s->lanes[lane].count : f->count;
  }
  for (int lane = 0; lane < count; ++lane)
    for (int i = s->lanes[lane].count; i < f->count; ++i)
      f->weights[i][lane] = f->is_nearest[i][lane] = 0;
  MF_DISPATCH(s->isa, mf_fit_cubics)(f);
  for (int lane = 0; lane < count; ++lane)
    for (int c = 0; c < f->channel_count; ++c) {
      results[lane * f->channel_count + c] = result_of(s, lane, c);
      misfits[c] = mf_greater(misfits[c], f->fits[c].misfit[lane]);
    }
}
