#include "surface/adaptive/adaptive.h"

/* While supports are compared, large ones are judged from about this many of their sites. */
enum { ENOUGH = 160 };

bool mf_sites_in_ball(mf_context *context, const mf_cloud *cloud, mf_vector centre, double radius,
                      mf_sites *sites) {
  const double x[3] = {centre.x, centre.y, centre.z}, radius2 = radius * radius;
  int32_t stack[MF_TREE_MAX_DEPTH + 1] = {0};
  sites->count = 0;
  for (int top = 1; top > 0;) {
    const mf_node *node = &cloud->tree.nodes[stack[--top]];
    if (mf_box_distance2(&node->box, x) > radius2)
      continue;
    if (node->child && node->end - node->begin > 64) {
      stack[top++] = node->child + 1;
      stack[top++] = node->child;
      continue;
    }
    if (!MF_RESERVE(context, *sites, sites->count + node->end - node->begin))
      return false;
    int64_t count = sites->count;
    for (int32_t i = node->begin; i < node->end; ++i) {
      sites->items[count] = i;
      count += mf_tree_distance2(&cloud->tree, i, x) < radius2;
    }
    sites->count = count;
  }
  return true;
}

typedef struct {
  const mf_adaptive *adaptive;
  int32_t site;
  const mf_sites *near;
} neighborhood;

/* d_j phi_sigma of Eq. 7 to 9. */
static inline double weight_of(const neighborhood *n, int32_t j, double sigma) {
  const mf_cloud *cloud = n->adaptive->cloud;
  return mf_density_weight(n->adaptive, j) *
         mf_wendland(mf_distance(mf_site(cloud, j), mf_site(cloud, n->site)) / sigma);
}

/* Few sites leave a quadric open, so their normals add equations that fade as the sites grow many.
 */
static void add_slopes(mf_normal_equations *e, const mf_quadric *q, double weight, mf_vector p,
                       mf_vector normal) {
  const double nu = mf_inner(normal, q->u), nv = mf_inner(normal, q->v),
               nw = mf_inner(normal, q->w);
  mf_add_equation(e, weight, (double[]){0, nw, 0, 2 * p.x * nw, p.y * nw, 0, -nu});
  mf_add_equation(e, weight, (double[]){0, 0, nw, 0, p.x * nw, 2 * p.y * nw, -nv});
}

/* Fits to every `stride`-th site, and returns E_local^2. Sites that face away from the centre lie
 * on the far side of a thin part: they stay out of the fit, but their error limits the support. */
static double fit(const neighborhood *n, double sigma, int64_t stride, mf_quadric *q) {
  const mf_cloud *cloud = n->adaptive->cloud;
  const mf_vector side = cloud->normals[n->site];
  const int32_t *sites = n->near->items;
  mf_vector normal = mf_times(1e-6 * mf_density_weight(n->adaptive, n->site), side);
  double total = 0, squares = 0, error = 0;
  for (int64_t i = 0; i < n->near->count; i += stride) {
    const double weight = weight_of(n, sites[i], sigma);
    total += weight, squares += weight * weight;
    normal = mf_along(normal, weight * mf_faces_alike(cloud, sites[i], n->site),
                      cloud->normals[sites[i]]);
  }
  *q = mf_quadric_over(mf_site(cloud, n->site), mf_unit(normal), sigma);
  const double effective = total * total / squares,
               slopes = effective < 15 ? 0.2 * pow(1 - effective / 15, 2) : 0;
  mf_normal_equations equations = {0};
  for (int64_t i = 0; i < n->near->count; i += stride) {
    const double weight = weight_of(n, sites[i], sigma);
    if (weight == 0 || !mf_faces_alike(cloud, sites[i], n->site))
      continue;
    const mf_vector p = mf_quadric_local(q, mf_site(cloud, sites[i]));
    mf_add_height(&equations, weight, p);
    if (slopes > 0)
      add_slopes(&equations, q, slopes * weight, p, cloud->normals[sites[i]]);
  }
  mf_quadric_solve(&equations, q);
  for (int64_t i = 0; i < n->near->count; i += stride) {
    mf_vector gradient;
    const double g = mf_quadric_at(q, mf_quadric_local(q, mf_site(cloud, sites[i])), &gradient);
    error += weight_of(n, sites[i], sigma) * g * g / mf_inner(gradient, gradient);
  }
  return sigma * sigma * error / total;
}

/* The error of a quadric falls with the root of its sites, so noise sets a least number of them. */
static double least_support(const mf_adaptive *a, int32_t site) {
  const double reach = a->cloud->tree.reach[site];
  if (a->minimum_support > 0)
    return fmax(a->minimum_support, reach);
  return reach * fmin(sqrt(1 + pow(a->cloud->noise / 0.055, 2)), 8);
}

mf_quadric mf_fit_centre(mf_context *context, const mf_adaptive *a, int32_t site, mf_sites *sites) {
  const neighborhood n = {a, site, sites};
  const mf_vector centre = mf_site(a->cloud, site);
  const double least = least_support(a, site), most = fmax(least, 0.1), ratio = 1.3;
  mf_quadric quadric = {0};
  /* Up a ladder of supports until E_sa of Eq. 10 rises, and then to the low point of a parabola. */
  double energies[3] = {INFINITY, INFINITY, INFINITY}, sigma = least;
  for (int rung = 0; mf_sites_in_ball(context, a->cloud, centre, sigma, sites); ++rung) {
    energies[0] = energies[1], energies[1] = energies[2];
    energies[2] = fit(&n, sigma, 1 + sites->count / ENOUGH, &quadric) + pow(a->sparsity / sigma, 2);
    if (energies[2] >= energies[1]) {
      const double bend = energies[0] - 2 * energies[1] + energies[2];
      sigma *= pow(ratio, rung > 1 ? 0.5 * (energies[0] - energies[2]) / bend - 1 : -1);
      break;
    }
    if (sigma >= most)
      break;
    sigma = fmin(sigma * ratio, most);
  }
  if (!mf_failed(context))
    fit(&n, fmax(sigma, least), 1, &quadric);
  return quadric;
}
