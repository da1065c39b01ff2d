#include "surface/cloud/winding.h"

#include "base/algebra/moments.h"
#include "base/containers/list.h"
#include "base/containers/quantile.h"
#include "base/parallel.h"
#include "base/ties.h"

/* Neighbours lie in no plane if their least variance is above this share of the next. */
static const double NOT_FLAT = MF_OFF_TIES(0.08);

/* A node counts as one dipole beyond this multiple of its squared diagonal (Barnes-Hut). */
static const double FAR_ENOUGH = MF_OFF_TIES_BY(1.5, 0.0137);

/* The squared radius over which a site's dipole is smeared, as a share of its area. */
static const double SMEAR = 0.36;

typedef struct {
  mf_vector centre, moment;
  double area;
} dipole;

typedef struct {
  mf_cloud *cloud;
  mf_vector *moments; /* for each site: area times normal, at first */
  dipole *nodes;
  MF_LIST(int32_t) asked;
  double *numbers; /* the winding number at each asked site, and the direction in which it falls */
  mf_vector *falls;
} winding;

static mf_vector kernel(mf_vector d, double area) {
  const double inverse2 = 1 / (mf_inner(d, d) + SMEAR * area);
  return mf_times(inverse2 * sqrt(inverse2) / (4 * M_PI), d);
}

static inline void add_dipole(mf_vector d, mf_vector moment, double area, double *number,
                              mf_vector *fall) {
  const double inverse2 = 1 / (mf_inner(d, d) + SMEAR * area),
               scale = inverse2 * sqrt(inverse2) / (4 * M_PI);
  const double part = scale * mf_inner(d, moment);
  *number += part;
  *fall = mf_along(mf_along(*fall, scale, moment), -3 * part * inverse2, d);
}

static dipole gather(const winding *w, int32_t index) {
  const mf_node *node = &w->cloud->tree.nodes[index];
  dipole sum = {0};
  for (int32_t i = 0; i < (node->child ? 2 : node->end - node->begin); ++i) {
    const int32_t site = node->begin + i;
    const dipole part =
        node->child ? gather(w, node->child + i)
                    : (dipole){mf_site(w->cloud, site), w->moments[site], w->cloud->areas[site]};
    sum = (dipole){mf_along(sum.centre, part.area, part.centre), mf_plus(sum.moment, part.moment),
                   sum.area + part.area};
  }
  sum.centre = mf_times(1 / sum.area, sum.centre);
  return w->nodes[index] = sum;
}

/* A node that is far away for its size acts as one dipole. */
static void add_node(const winding *w, int32_t index, mf_vector x, double *number,
                     mf_vector *fall) {
  const mf_node *node = &w->cloud->tree.nodes[index];
  const mf_vector d = mf_minus(w->nodes[index].centre, x);
  if (mf_inner(d, d) > FAR_ENOUGH * mf_box_diagonal2(&node->box))
    add_dipole(d, w->nodes[index].moment, w->nodes[index].area / (node->end - node->begin), number,
               fall);
  else if (node->child)
    for (int i = 0; i < 2; ++i)
      add_node(w, node->child + i, x, number, fall);
  else
    for (int32_t i = node->begin; i < node->end; ++i)
      add_dipole(mf_minus(mf_site(w->cloud, i), x), w->moments[i], w->cloud->areas[i], number,
                 fall);
}

static void measure_range(mf_context *context, void *job, void *scratch, int64_t begin,
                          int64_t end) {
  (void)context, (void)scratch;
  const winding *w = job;
  for (int64_t i = begin; i < end; ++i) {
    w->numbers[i] = 0, w->falls[i] = (mf_vector){0};
    add_node(w, 0, mf_site(w->cloud, w->asked.items[i]), &w->numbers[i], &w->falls[i]);
  }
}

static bool measure(mf_context *context, winding *w) {
  gather(w, 0);
  return mf_parallel_for(context, (mf_loop){w->asked.count, 256, w, NULL, measure_range});
}

/* One step of steepest descent on the squared misfit of the numbers, through each site's links.
 * `steps` is 0 at the other sites, which `rough` tells apart. */
static void descend(const winding *w, const bool *rough, mf_vector *steps) {
  const mf_cloud *cloud = w->cloud;
  double products[2] = {0};
  for (int64_t i = 0; i < w->asked.count; ++i)
    steps[w->asked.items[i]] = (mf_vector){0};
  for (int pass = 0; pass < 2; ++pass)
    for (int64_t i = 0; i < w->asked.count; ++i) {
      const int32_t site = w->asked.items[i];
      double change = 0;
      for (int k = 0; k < cloud->link_count; ++k) {
        const int32_t j = mf_links_of(cloud, site)[k];
        const mf_vector effect =
            kernel(mf_minus(mf_site(cloud, j), mf_site(cloud, site)), cloud->areas[j]);
        if (pass == 0 && rough[j])
          steps[j] =
              mf_along(steps[j], (0.5 - w->numbers[i]) * cloud->areas[j] * cloud->areas[j], effect);
        change += pass * mf_inner(effect, steps[j]);
      }
      products[0] += change * (0.5 - w->numbers[i]), products[1] += change * change;
    }
  for (int64_t i = 0; products[1] > 0 && i < w->asked.count; ++i) {
    const int32_t site = w->asked.items[i];
    w->moments[site] = mf_along(w->moments[site], products[0] / products[1], steps[site]);
  }
}

static bool is_rough(const mf_cloud *cloud, int32_t site) {
  mf_moments moments = {.weight = 1};
  for (int k = 0; k < cloud->link_count && k < 12; ++k)
    mf_moments_add(&moments, 1,
                   mf_minus(mf_site(cloud, mf_links_of(cloud, site)[k]), mf_site(cloud, site)));
  double variances[3];
  mf_moments_normal(&moments, variances);
  /* Random samples clump, and the noise does not shrink with the spacing there. */
  const double area =
      fmax(cloud->areas[site], fmin(4 * cloud->areas[site], pow(cloud->spacing, 2)));
  return variances[0] > NOT_FLAT * variances[1] + 4 * cloud->noise * cloud->noise * area;
}

/* Judges by the winding number at some sites. */
static bool is_nearly_closed(mf_context *context, winding *w) {
  const int64_t sites = w->cloud->tree.count, count = sites < 200 ? sites : 200;
  for (int64_t i = 0; i < count; ++i)
    w->asked.items[w->asked.count++] = (int32_t)(i * sites / count);
  return measure(context, w) && mf_quantile(w->numbers, (int)count, 0.5) > 0.25;
}

static void settle(mf_context *context, winding *w, bool *rough, mf_vector *steps) {
  mf_cloud *cloud = w->cloud;
  for (int32_t i = 0; i < cloud->tree.count; ++i)
    w->moments[i] = mf_times(cloud->areas[i], cloud->normals[i]);
  if (!is_nearly_closed(context, w))
    return;
  w->asked.count = 0;
  for (int32_t i = 0; i < cloud->tree.count; ++i) {
    rough[i] = is_rough(cloud, i);
    w->asked.items[w->asked.count] = i;
    w->asked.count += rough[i];
  }
  for (int round = 0; round < 8 && w->asked.count > 0 && measure(context, w); ++round) {
    descend(w, rough, steps);
    measure(context, w);
    for (int64_t i = 0; i < w->asked.count; ++i) {
      mf_vector *moment = &w->moments[w->asked.items[i]];
      *moment = mf_times(mf_norm(*moment), mf_unit(w->falls[i]));
    }
  }
  /* The fall is smeared, so a plane's normal that roughly agrees with it is the sharper one. */
  for (int64_t i = 0; !mf_failed(context) && i < w->asked.count; ++i) {
    mf_vector *normal = &cloud->normals[w->asked.items[i]];
    const mf_vector fall = mf_unit(w->falls[i]);
    const double cosine = mf_inner(*normal, fall);
    *normal =
        fabs(cosine) > 0.8 || mf_norm(fall) == 0 ? mf_times(cosine < 0 ? -1 : 1, *normal) : fall;
  }
}

bool mf_correct_normals_by_winding(mf_context *context, mf_cloud *cloud) {
  const int64_t sites = cloud->tree.count;
  mf_arena *arena = NULL;
  winding w = {.cloud = cloud};
  w.moments = mf_arena_take(context, &arena, sites, sizeof(mf_vector));
  w.nodes = mf_allocate(context, 2 * sites, sizeof(dipole));
  w.asked.items = mf_arena_take(context, &arena, sites, sizeof(int32_t));
  w.numbers = mf_arena_take(context, &arena, sites, sizeof(double));
  w.falls = mf_arena_take(context, &arena, sites, sizeof(mf_vector));
  bool *rough = mf_arena_take(context, &arena, sites, sizeof(bool));
  mf_vector *steps = mf_arena_take(context, &arena, sites, sizeof(mf_vector));
  if (!mf_failed(context))
    settle(context, &w, rough, steps);
  free(w.nodes);
  mf_arena_free(arena);
  return !mf_failed(context);
}
