#include "field/methods/hermite/nodal.h"

#include "field/cells/element_map.h"

/* Coordinates about a point, in which its stencil is round. */
typedef struct {
  int rank;
  mf_vector origin, normal; /* the normal of a surface, or 0 */
  mf_vector axes[3];
} chart;

mf_nodal_solver *mf_nodal_solver_create(mf_context *context, mf_arena **arena, const mf_elements *e,
                                        int64_t sample_count, const mf_tuning *tuning,
                                        const mf_channel *channels, int count) {
  mf_nodal_solver *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  s->isa = context->isa, s->tuning = tuning, s->channels = channels, s->channel_count = count;
  mf_rings_prepare(context, arena, e, sample_count, channels->values, &s->rings);
  mf_list_monomials(2, s->monomials[0]), mf_list_monomials(3, s->monomials[1]);
  return s;
}

/* The normal is the mean of its elements', each turned to the side of the sum so far. */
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
  const mf_vector offset = mf_minus(position, c->origin), flat = mf_apply(c->axes, offset);
  const double height = mf_inner(offset, c->normal);
  return height == 0
             ? flat
             : mf_times(sqrt(1 + height * height / (mf_inner(flat, flat) + 0.01 * height * height)),
                        flat);
}

/* Turns the chart's axes, and the coordinates, by the inverse Cholesky factor of their spread. A
 * direction without any spread gets an axis of 0. */
static void make_round(int count, const double *weights, mf_vector *x, chart *c) {
  mf_matrix spread = {0};
  for (int i = 0; i < count; ++i)
    mf_add_outer(&spread, weights[i], x[i]);
  mf_vector rows[3] = {{0}};
  for (int a = 0; a < c->rank; ++a) {
    mf_vector row = {a == 0, a == 1, a == 2};
    row = mf_minus(row, mf_combine(rows, mf_apply(rows, mf_map(&spread, row))));
    const double variance = mf_inner(row, mf_map(&spread, row));
    rows[a] = mf_times(variance > 1e-14 * spread.at[a][a] + 1e-28 ? 1 / sqrt(variance) : 0, row);
  }
  for (int i = 0; i < count; ++i)
    x[i] = mf_apply(rows, x[i]);
  const chart before = *c;
  for (int a = 0; a < 3; ++a)
    c->axes[a] = mf_combine(before.axes, rows[a]);
}

/* Returns the sum of the weights. */
static double load_rows(mf_nodal_solver *s, chart *c, const double *offsets) {
  const mf_rings *r = &s->rings;
  mf_vector x[MF_MOST_IN_RINGS];
  double weights[MF_MOST_IN_RINGS], total = 0;
  for (int i = 0; i < r->count; ++i) {
    x[i] = coordinates_of(c, mf_sample_position(r->elements, r->samples[i]));
    weights[i] = s->tuning->ring_weights[r->rings[i]];
  }
  make_round(r->count, weights, x, c);
  const mf_monomial *monomials = s->monomials[c->rank - 2];
  for (int i = 0; i < r->count; ++i) {
    const double u[3] = {x[i].x, x[i].y, x[i].z};
    double *row = s->rows[i];
    row[0] = sqrt(weights[i]), total += weights[i];
    for (int t = 1; t < s->terms; ++t)
      row[t] = row[monomials[t].lower[monomials[t].axis]] * u[monomials[t].axis];
    for (int k = 0; k < s->channel_count; ++k)
      row[s->terms + k] = row[0] * (s->channels[k].values[r->samples[i]] - offsets[k]);
  }
  return total;
}

static void solve(const mf_nodal_solver *s, int column, double *solution) {
  for (int t = s->terms - 1; t >= 0; --t) {
    const double *row = s->normal[t];
    double sum = row[column];
    for (int k = t + 1; k < s->terms; ++k)
      sum -= row[k] * solution[k];
    solution[t] = row[t] > 0 ? sum / row[t] : 0;
  }
}

/* The sum of squares that the terms from `first` to `end` explain. */
static double explained(const mf_nodal_solver *s, int first, int end, int column) {
  double sum = 0;
  for (int t = first; t < end && t < s->terms; ++t)
    sum += s->normal[t][t] > 0 ? s->normal[t][column] * s->normal[t][column] / s->normal[t][t] : 0;
  return sum;
}

/* A value that is not known stays within the nearest ring's, but for the slack. */
static double bounded(const mf_nodal_solver *s, int channel, double value, double slack) {
  const mf_rings *r = &s->rings;
  double lo = INFINITY, hi = -INFINITY;
  for (int i = 0; i < r->count && r->rings[i] <= (r->rings[0] | 1U); ++i) {
    const double known = s->channels[channel].values[r->samples[i]];
    lo = mf_lesser(lo, known), hi = mf_greater(hi, known);
  }
  return mf_lesser(mf_greater(value, lo - slack), hi + slack);
}

static mf_nodal result_of(mf_nodal_solver *s, const chart *c, int channel, double weight,
                          double offset) {
  const mf_tuning *tuning = s->tuning;
  const int column = s->terms + channel, quadratic = mf_term_count(c->rank, 2);
  const double variation = s->squares[column] - explained(s, 0, 1, column);
  const double misfit = mf_greater(variation - explained(s, 1, quadratic, column), 0);
  const double roughness = sqrt(misfit / (variation + 1e-30)) + 1e-9;
  const double trust = mf_greater(1 - roughness / tuning->rough, 0);
  s->roughness[channel] = mf_greater(s->roughness[channel], sqrt(misfit / weight));
  double solution[MF_CUBIC_TERMS] = {0};
  solve(s, column, solution);
  const double slack = tuning->slack * trust / roughness * sqrt(mf_greater(variation, 0) / weight);
  return (mf_nodal){s->normal[0][0] > 0 ? bounded(s, channel, offset + solution[0], slack) : offset,
                    mf_combine(c->axes, mf_vector_of(solution + 1)), slack};
}

/* Through the sample `own`, unless that is negative. */
static bool fit(mf_nodal_solver *s, int32_t node, chart c, int32_t own, int32_t left_out,
                mf_nodal *results) {
  const int all = mf_term_count(c.rank, 3);
  mf_gather_rings(&s->rings, node, left_out, all + all / 5);
  const int count = s->rings.count + (own >= 0);
  if (count == 0)
    return false;
  int degree = 3;
  while (degree > 1 && mf_term_count(c.rank, degree) + degree > count)
    --degree;
  s->terms = mf_term_count(c.rank, degree), s->columns = s->terms + s->channel_count;
  double offsets[MF_MAX_CHANNELS];
  for (int k = 0; k < s->channel_count; ++k)
    offsets[k] = s->channels[k].values[own >= 0 ? own : s->rings.samples[0]];
  const double weight = load_rows(s, &c, offsets) + 1e-30;
  MF_DISPATCH(s->isa, mf_eliminate)(s, own >= 0);
  for (int k = 0; k < s->channel_count; ++k)
    results[k] = result_of(s, &c, k, weight, offsets[k]);
  return true;
}

void mf_fit_node(mf_nodal_solver *s, int32_t node, mf_nodal *results) {
  const mf_elements *e = s->rings.elements;
  const int32_t own = e->centres || isnan(s->channels->values[node]) ? -1 : node;
  if (!fit(s, node, chart_at(e, node, e->nodes.positions[node]), own, own, results))
    memset(results, 0, sizeof *results * (size_t)s->channel_count);
}

bool mf_predict_sample(mf_nodal_solver *s, int32_t node, int32_t sample, mf_nodal *results) {
  const mf_elements *e = s->rings.elements;
  return fit(s, node, chart_at(e, node, mf_sample_position(e, sample)), -1, sample, results);
}
