/* The support of a centre has the least E_sa of Eq. 10. Its E_local is here the error that is
 * expected of the fit: a bias, which grows with the support, and the noise, which falls. */
#include "surface/adaptive/adaptive.h"

/* While supports are compared, large ones are judged from at most this many of their sites. */
enum { ENOUGH = 128 };
/* The least support is this many neighbour radii, about 24 sites, and more where there is noise. */
static const double LEAST_RADII = 1.4, LEAST_IN_NOISE = 6;
static const double GREATEST = 0.1, GROWTH = 1.3;
/* The heights that a misfit of the normals builds up, in radii for each radian. */
static const double RISE = 0.05;
/* Below this mean square of that misfit there is no crease. Above it, several faces must fit this
 * much better than one, and have so many effective sites each. */
static const double SMOOTH = 0.003, CREASE_HANDICAP = 1.4, FEWEST_IN_FACE = 1.5;

typedef struct {
  mf_context *context;
  const mf_adaptive *adaptive;
  int32_t site;
  double variance; /* of the noise */
  mf_sites *sites;
  mf_ball *ball;
} search;

/* Its square. Noise hides a small bias among the heights, but not among the normals. */
static double bias_of(const search *s, const mf_ball_fit *fit) {
  const double by_chance = s->variance * (1 + 6 / sqrt(fit->count)),
               rise = RISE * fit->shape.faces[0].radius;
  return mf_greater(fit->heights - by_chance, 0) + rise * rise * fit->slopes;
}

static double error_of(const search *s, const mf_ball_fit *fit) {
  return (fit->shape.count > 1 ? CREASE_HANDICAP : 1) * bias_of(s, fit) +
         fit->shape.count * s->variance / fit->count;
}

static bool fit(const search *s, int most, double sigma, mf_ball_fit *best) {
  const mf_adaptive *a = s->adaptive;
  const mf_isa isa = s->context->isa;
  if (!MF_DISPATCH(isa, mf_find_in_ball)(s->context, &a->cloud->tree, mf_site(a->cloud, s->site),
                                         sigma, s->sites))
    return false;
  mf_fill_ball(a->cloud, a->confidences, s->site, s->sites, most, s->ball);
  const double slope_weight = s->variance / pow(sigma * a->tilt, 2);
  mf_ball_fit creased;
  MF_DISPATCH(isa, mf_fit_smooth)(s->ball, sigma, slope_weight, best);
  best->count *= (double)s->sites->count / s->ball->count;
  if (best->slopes > SMOOTH && best->count > 2 * FEWEST_IN_FACE &&
      MF_DISPATCH(isa, mf_fit_faces)(s->ball, sigma, slope_weight, &creased)) {
    creased.count = best->count;
    if (creased.count > FEWEST_IN_FACE * creased.shape.count &&
        error_of(s, &creased) < error_of(s, best))
      *best = creased;
  }
  return true;
}

mf_centre mf_fit_centre(mf_context *context, const mf_adaptive *a, int32_t site, mf_sites *sites,
                        mf_ball *ball) {
  const double noise = a->cloud->noise * a->cloud->spacing,
               neighbor_radius = a->cloud->tree.neighbor_radius[site];
  const search s = {context, a, site, noise * noise, sites, ball};
  double sigma = a->minimum_support > 0
                     ? fmax(a->minimum_support, neighbor_radius)
                     : hypot(LEAST_RADII * neighbor_radius, LEAST_IN_NOISE * noise);
  mf_ball_fit best = {.count = 1}, tried;
  bool is_thinned = false;
  double lowest = INFINITY;
  while (fit(&s, ENOUGH, sigma, &tried)) {
    const double energy = error_of(&s, &tried) + pow(a->sparsity / sigma, 2);
    if (energy >= lowest && best.shape.count > 0)
      break;
    best = tried, lowest = energy, is_thinned = ball->count < sites->count;
    if (sigma >= GREATEST)
      break;
    sigma = fmin(GROWTH * sigma, GREATEST);
  }
  if (is_thinned && noise > 0.1 * sqrt(bias_of(&s, &best)))
    fit(&s, MF_BALL_ROOM, best.shape.faces[0].radius, &best);
  /* As in a Wiener filter, lambda is believed as far as there is a bias to correct. */
  const double prior = 0.1 * bias_of(&s, &best) + 1e-7 * s.variance + 1e-100;
  return (mf_centre){best.shape, .damping = mf_density_weight(a, site) * s.variance / prior};
}
