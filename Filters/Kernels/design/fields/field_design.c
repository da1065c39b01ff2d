#include "design/fields/design.h"

#include "base/options.h"
#include "design/features.h"

struct mf_design_options {
  mf_design_method method;
  double epsilon, threshold;
  int remove_extra_points;
};

static const mf_design_options defaults = {.threshold = -1, .remove_extra_points = 1};

MF_DEFINE_OPTIONS(mf_design_options, defaults)
MF_DEFINE_SETTER(mf_design_options, mf_design_method, method)
MF_DEFINE_SETTER(mf_design_options, double, epsilon)
MF_DEFINE_SETTER(mf_design_options, double, threshold)
MF_DEFINE_SETTER(mf_design_options, int, remove_extra_points)

struct mf_design {
  mf_mesh *mesh;
  mf_numbers parents;
  double epsilon;
  mf_critical_points *points;
  bool *is_requested;
};

void mf_design_destroy(mf_design *design) {
  if (!design)
    return;
  mf_mesh_destroy(design->mesh);
  mf_critical_points_destroy(design->points);
  free(design->parents.items);
  free(design->is_requested);
  free(design);
}

static void dismiss(mf_designer *d) {
  mf_laplacian_destroy(d->l);
  mf_arena_free(d->arena);
  free(d->targets.items);
  free(d->constraints.items);
  *d = (mf_designer){d->method, .epsilon = d->epsilon};
}

static bool study(mf_context *context, const mf_mesh *mesh, mf_designer *d) {
  mf_context inner;
  dismiss(d);
  if (!mf_nest(context, context->span.from, context->span.to, &inner) ||
      !mf_adopt(context, &inner,
                mf_laplacian_create(&inner, NULL, mesh->points.count, (double *)mesh->points.items,
                                    mesh->corners.count / 3, mesh->corners.items, &d->l)))
    return false;
  d->complex = (mf_complex){MF_ON_MESH,
                            2,
                            .count = mf_size_of(d->l),
                            .given = d->l->given,
                            .diagonal = d->l->cloud.size,
                            .vertices = d->l->cloud,
                            .cells = d->l->triangles};
  d->star = mf_star_create(context, &d->arena, &d->complex);
  d->places = mf_arena_take(context, &d->arena, mf_size_of(d->l), sizeof(int32_t));
  return !mf_failed(context);
}

static bool solve(mf_context *context, mf_designer *d, bool is_exact, double *values) {
  return d->method > MF_DESIGN_LEAST_SQUARES
             ? mf_solve_in_space(context, d, values)
             : mf_solve_on_mesh(context, d, is_exact || d->method != MF_DESIGN_LEAST_SQUARES,
                                values);
}

static bool follow_picks(mf_context *context, int64_t count, const mf_pick *picks, mf_designer *d,
                         mf_design *made) {
  return mf_take_picks(context, count, picks, d) &&
         mf_refine_saddles(context, d, made->mesh, &made->parents) &&
         (made->parents.count == 0 ||
          (mf_step(context, 0.15, 0.25) && study(context, made->mesh, d) &&
           mf_take_picks(context, count, picks, d))) &&
         mf_constrain_extrema(context, d);
}

/* Picked saddles are constrained after a first solve. A factor costs about as much as 50 loads. */
static bool fill(mf_context *context, mf_designer *d, bool is_exact, double *values) {
  int64_t loads = 0;
  for (const mf_target *w = d->targets.items; w < d->targets.items + d->targets.count; ++w)
    if (w->pick.type == MF_SADDLE_1 && !d->places[w->site])
      loads += 1 + d->l->triangles.starts[w->site + 1] - d->l->triangles.starts[w->site];
  if (loads > 0 && loads <= 50 && d->method == MF_DESIGN_HARMONIC && d->l->component_count == 1)
    return mf_step(context, 0.3, 0.7) && mf_solve_with_loads(context, d, values);
  return (loads == 0 || (mf_step(context, 0.3, 0.55) && solve(context, d, true, values) &&
                         mf_constrain_saddles(context, values, d))) &&
         mf_step(context, 0.55, 0.7) && solve(context, d, is_exact, values);
}

static bool follow_template(mf_context *context, const double *values, double threshold,
                            mf_designer *d) {
  mf_step(context, 0.15, 0.3);
  mf_persistence *p = mf_persistence_of(context, &d->complex, values);
  mf_critical_points *points = mf_features_of(context, p, threshold);
  for (int64_t i = 0; points && i < points->list.count && !mf_failed(context); ++i) {
    const mf_candidate *c = &points->list.items[i];
    (void)MF_PUSH(context, d->targets,
                  (mf_target){{c->point.vertex, c->point.type, c->point.order}, c->vertex, false});
  }
  if (p && !mf_failed(context) &&
      mf_require(context, d->targets.count > 0, MF_INVALID_DATA,
                 "The template is constant, and has no critical points. Choose another array."))
    mf_constrain_like(context, p->values, d);
  mf_critical_points_destroy(points);
  mf_persistence_destroy(p);
  return !mf_failed(context);
}

/* Finds the function's critical points, and which of them are targets. */
static bool review(mf_context *context, const mf_designer *d, mf_design *made) {
  mf_persistence *p = mf_persistence_of(context, &d->complex, made->mesh->levels.items);
  made->points = mf_features_of(context, p, 0);
  mf_persistence_destroy(p);
  struct {
    bool is_wanted, is_met;
    int type;
  } *targeted =
      made->points ? mf_allocate_zeroed(context, mf_size_of(d->l), sizeof *targeted) : NULL;
  if (!targeted)
    return false;
  const mf_target *first = d->targets.items, *end = first + d->targets.count;
  for (const mf_target *w = first; w < end; ++w)
    targeted[w->site].is_wanted = !w->is_implied, targeted[w->site].type = (int)w->pick.type;
  made->is_requested = mf_allocate(context, made->points->list.count, sizeof(bool));
  const mf_candidate *all = made->points->list.items;
  for (int64_t i = 0; made->is_requested && i < made->points->list.count; ++i) {
    const int32_t site = all[i].vertex;
    made->is_requested[i] =
        targeted[site].is_wanted && targeted[site].type == (int)all[i].point.type;
    targeted[site].is_met |= made->is_requested[i];
  }
  int64_t lost = 0, example = 0;
  for (const mf_target *w = first; w < end; ++w)
    if (targeted[w->site].is_wanted && !targeted[w->site].is_met)
      ++lost, example = w->pick.point;
  if (lost > 0 && d->method == MF_DESIGN_LEAST_SQUARES)
    mf_warn(context,
            "Least squares has moved or smoothed away %lld of the critical points. Raise epsilon "
            "to keep them.\nOne is at point %lld.",
            (long long)lost, (long long)example);
  free(targeted);
  return !mf_failed(context);
}

static void warn_of_overshoot(mf_context *context, const mf_designer *d, const double *values) {
  const double harmless = 0.25;
  double lowest = 0, highest = 1;
  for (int32_t site = 0; site < mf_size_of(d->l); ++site)
    lowest = mf_lesser(lowest, values[site]), highest = mf_greater(highest, values[site]);
  if (lowest < -harmless || highest > 1 + harmless)
    mf_warn(
        context,
        "The design runs from %.3g to %.3g, past 0 and 1. Use the Harmonic method, or remove the "
        "extra points.",
        lowest, highest);
}

static bool check(mf_context *context, const mf_design_options *o, bool has_mesh, bool has_choice) {
  const mf_status bad = MF_INVALID_ARGUMENT;
  return mf_require(context, (unsigned)o->method <= MF_DESIGN_HARMONIC_KERNEL, bad,
                    "There is no design method number %d.", (int)o->method) &&
         mf_require(context, o->epsilon >= 0 && o->epsilon < 1e100, bad,
                    "Epsilon is %g. Use a positive number, or 0 for the L-curve.", o->epsilon) &&
         mf_require(context, has_mesh, MF_INVALID_DATA,
                    "A design needs a surface with faces. Reconstruct one from a cloud first.") &&
         mf_require(context, has_choice, bad,
                    "No point is picked. Choose maxima, minima or saddles, or a template array.");
}

mf_status mf_design_field(mf_context *context, const mf_design_options *options,
                          int64_t point_count, const double *points, int64_t triangle_count,
                          const int64_t *triangles, int64_t pick_count, const mf_pick *picks,
                          const double *template_values, mf_design **design) {
  const mf_design_options *o = options ? options : &defaults;
  const bool is_picked = picks && pick_count > 0;
  if (!MF_BEGIN_MAKING(context, design) ||
      !check(context, o, points && triangles && point_count > 0 && triangle_count > 0,
             is_picked || template_values))
    return mf_end(context);
  mf_designer d = {o->method, .epsilon = o->epsilon};
  mf_design *made = mf_allocate_zeroed(context, 1, sizeof *made);
  mf_mesh *mesh = made ? made->mesh = mf_mesh_create(context, 2) : NULL;
  if (mesh && MF_RESIZE(context, mesh->points, point_count) &&
      MF_RESIZE(context, mesh->corners, 3 * triangle_count)) {
    memcpy(mesh->points.items, points, sizeof(mf_vector) * (size_t)point_count);
    memcpy(mesh->corners.items, triangles, sizeof(int64_t[3]) * (size_t)triangle_count);
  }
  double *values = NULL;
  const bool prunes = is_picked && o->remove_extra_points;
  if (mesh && mf_step(context, 0, 0.15) && study(context, mesh, &d) &&
      (is_picked ? follow_picks(context, pick_count, picks, &d, made)
                 : follow_template(context, template_values, o->threshold, &d)) &&
      (values = mf_arena_take(context, &d.arena, mf_size_of(d.l), sizeof *values)) &&
      fill(context, &d, prunes, values) && mf_step(context, 0.7, 0.85) &&
      (!prunes || mf_remove_extra_points(context, &d, values)) &&
      MF_RESIZE(context, mesh->levels, d.l->given) && mf_step(context, 0.85, 1)) {
    mf_scatter_to_points(d.l, values, 1, mesh->levels.items);
    made->epsilon = d.epsilon;
    if (is_picked)
      warn_of_overshoot(context, &d, values);
    if (review(context, &d, made))
      made->mesh = NULL, mf_mesh_finish(context, mesh, &made->mesh);
  }
  dismiss(&d);
  if (mf_failed(context))
    mf_design_destroy(made);
  else
    *design = made;
  return mf_end(context);
}

const mf_mesh *mf_design_mesh(const mf_design *design) { return design->mesh; }
const int64_t *mf_design_parents(const mf_design *design) { return design->parents.items; }
double mf_design_epsilon(const mf_design *design) { return design->epsilon; }
const mf_critical_points *mf_design_critical_points(const mf_design *design) {
  return design->points;
}
int mf_design_is_requested(const mf_design *design, int64_t index) {
  return design->is_requested[index];
}
