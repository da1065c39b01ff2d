#include "field/choice/choice.h"

#include "base/ties.h"

enum { MAX_CANDIDATES = 96 };

/* A race: each round scores about this many samples in all, and then drops the candidates whose
 * error is more than `margin` times the best. A width that has to be replaced at more than a share
 * `flat` of the samples is too flat. The first rounds see only a few patches, and so allow more. */
typedef struct {
  double samples, margin, flat;
} round_rules;
static const round_rules rounds[] = {
    {192, 2.5, 0.45}, {768, 1.4, 0.3}, {MF_SAMPLES_SCORED, 1, 0.2}};
enum { ROUNDS = sizeof rounds / sizeof *rounds };

typedef struct {
  mf_basis basis;
  /* Stays in the race: a rough kernel may win on a jump that the early rounds did not meet. */
  bool staple;
  mf_score score;
} candidate;

typedef struct {
  const mf_geometry *geometry;
  int count;
  candidate candidates[MAX_CANDIDATES]; /* the simplest first */
} race;

static void add_candidates(race *r, mf_kernel kernel, int degree) {
  const mf_options *options = &r->geometry->options;
  const bool staple = mf_traits_of(kernel).is_rough && degree == mf_kernel_least_degree(kernel);
  if (!mf_kernel_has_shape(kernel) || options->shape > 0) {
    const double shape = mf_kernel_has_shape(kernel) ? options->shape : 0;
    r->candidates[r->count++] =
        (candidate){.basis = {kernel, degree, .shape = shape}, .staple = staple};
    return;
  }
  /* Widths from 1/4 to 8 spacings. Narrow ones act like the rough kernels, so they are tried only
   * on request. Wendland's width is its whole support, about four times a Gaussian's width. */
  for (int power = options->kernel == MF_KERNEL_AUTOMATIC ? 0 : -2; power <= 3; ++power) {
    const double shape = ldexp(kernel == MF_KERNEL_WENDLAND ? 4 : 1, power);
    r->candidates[r->count++] = (candidate){.basis = {kernel, degree, .shape = shape}};
  }
}

/* The highest degree whose polynomial leaves enough samples to check it against. */
static int highest_degree(const mf_geometry *g) {
  for (int degree = g->highest_degree; degree > 0; --degree) {
    const int terms = mf_term_count(g->frame.rank, degree);
    const int needed = degree > 1 ? terms + terms / 2 : terms;
    if (needed < g->sites && needed <= g->neighbors)
      return degree;
  }
  return 0;
}

/* With the kernel open, each enters only at the degrees at which it tends to win. */
static bool is_promising(mf_kernel kernel, int degree, int highest) {
  if (kernel == MF_KERNEL_MULTIQUADRIC || kernel == MF_KERNEL_INVERSE_MULTIQUADRIC)
    return highest > 1 && (degree == 1 || degree == highest);
  return kernel == MF_KERNEL_QUINTIC || degree <= 1;
}

/* The Linear kernel with rounded tips: it has a Hessian, and still does not swing beyond noise. */
static void add_rounded_linear(race *r) {
  const double tip = 0.01; /* in spacings */
  const int degree = r->geometry->options.degree;
  r->candidates[r->count++] = (candidate){
      .basis = {MF_KERNEL_MULTIQUADRIC, degree < 0 ? 0 : degree, .shape = tip}, .staple = true};
}

static void list_candidates(race *r) {
  const mf_options *options = &r->geometry->options;
  const bool open = options->kernel == MF_KERNEL_AUTOMATIC;
  const int highest = highest_degree(r->geometry);
  if (open && options->needs_hessian)
    add_rounded_linear(r);
  /* Wendland's kernel is no more accurate than Cubic, and the Gaussian takes twice as long as the
   * multiquadrics. */
  static const mf_kernel entrants[] = {MF_KERNEL_LINEAR,       MF_KERNEL_THIN_PLATE,
                                       MF_KERNEL_CUBIC,        MF_KERNEL_QUINTIC,
                                       MF_KERNEL_MULTIQUADRIC, MF_KERNEL_INVERSE_MULTIQUADRIC};
  for (size_t k = 0; k < (open ? sizeof entrants / sizeof *entrants : 1); ++k) {
    const mf_kernel kernel = open ? entrants[k] : options->kernel;
    if (open && ((r->geometry->mixes_scales && mf_kernel_has_shape(kernel)) ||
                 !mf_may_choose_kernel(options, kernel)))
      continue;
    for (int degree = mf_kernel_least_degree(kernel); degree <= MF_MAX_DEGREE; ++degree) {
      const bool wanted =
          r->count == 0 || (degree <= highest && (!open || is_promising(kernel, degree, highest)));
      if (options->degree >= 0 ? degree == options->degree : wanted)
        add_candidates(r, kernel, degree);
    }
  }
}

static bool run_round(mf_context *context, const mf_trial_data *data, int64_t first, int64_t end,
                      race *r) {
  mf_basis bases[MAX_CANDIDATES];
  mf_score scores[MAX_CANDIDATES];
  for (int i = 0; i < r->count; ++i)
    bases[i] = r->candidates[i].basis, scores[i] = r->candidates[i].score;
  mf_run_trials(context, data, first, end, r->count, bases, scores);
  for (int i = 0; i < r->count; ++i)
    r->candidates[i].score = scores[i];
  return !mf_failed(context);
}

/* Each step up in complexity must gain more than the luck of the draw, and a higher
 * degree more still: it extrapolates worse, which samples left out one at a time do not show. */
static double loss_within(const candidate *c, double flat) {
  const double count = (double)c->score.count;
  const double error = mf_loss(&c->score);
  const bool has_shape = mf_kernel_has_shape(c->basis.kernel);
  const int raised = c->basis.degree - mf_kernel_least_degree(c->basis.kernel);
  const double handicap =
      (raised + (c->basis.kernel != MF_KERNEL_LINEAR) + has_shape) * 0.4 / sqrt(count) +
      (c->basis.degree > 1 ? 2 * raised / sqrt(count) : 0);
  const double replaced = (double)c->score.replaced / count;
  return error * (1 + handicap) + (has_shape && replaced > flat ? 10 + replaced : 0);
}

static double loss(const candidate *c) { return loss_within(c, rounds[ROUNDS - 1].flat); }

/* Errors this close to each other differ by rounding, and the earlier candidate wins. */
static const double TIE = 1e-12;

static int leader(const race *r) {
  int best = 0;
  for (int i = 1; i < r->count; ++i)
    if (MF_BEYOND_ROUNDING * loss(&r->candidates[i]) + TIE < loss(&r->candidates[best]))
      best = i;
  return best;
}

/* A kernel with a width may yet turn out too flat, so it knocks out only others of its kind. */
static void drop_losers(race *r, const round_rules *rules) {
  double best[2] = {INFINITY, INFINITY};
  for (int i = 0; i < r->count; ++i)
    for (int kind = mf_kernel_has_shape(r->candidates[i].basis.kernel); kind < 2; ++kind)
      best[kind] = mf_lesser(best[kind], loss(&r->candidates[i]));
  int kept = 0;
  for (int i = 0; i < r->count; ++i) {
    const candidate *c = &r->candidates[i];
    if (c->staple || loss_within(c, rules->flat) <=
                         rules->margin * best[mf_kernel_has_shape(c->basis.kernel)] + TIE)
      r->candidates[kept++] = *c;
  }
  r->count = kept;
}

bool mf_race_kernels(mf_context *context, const mf_trial_data *data, mf_choice *choice) {
  const mf_geometry *geometry = data->geometry;
  race r = {.geometry = geometry};
  list_candidates(&r);
  if (geometry->sites <= geometry->frame.rank + 1) {
    /* The corners of a simplex: all that they tell is one linear function. */
    *choice = (mf_choice){r.candidates[0].basis, .error = -1};
    if (geometry->options.degree < 0 && choice->basis.degree == 0)
      choice->basis.degree = 1;
    return true;
  }
  const mf_span whole = context->span;
  for (int64_t i = 0, done = 0; i < ROUNDS && done < geometry->trials; ++i) {
    if (i > 0)
      drop_losers(&r, &rounds[i - 1]);
    const int64_t end = mf_trials_for(geometry, rounds[i].samples);
    mf_enter_span(context, whole, (double)i / ROUNDS, (double)(i + 1) / ROUNDS);
    if (!run_round(context, data, done, end, &r))
      return false;
    done = end;
  }
  const candidate *winner = &r.candidates[leader(&r)];
  *choice = mf_choice_of((mf_scored_basis){winner->basis, winner->score});
  /* Along a line the Linear kernel alone reproduces a ramp, but not its slope at the ends. */
  if (geometry->options.degree < 0 && choice->basis.degree == 0 && choice->error < TIE &&
      highest_degree(geometry) > 0)
    choice->basis.degree = 1;
  return true;
}

bool mf_choose_rbf(mf_context *context, mf_geometry **geometry, mf_channel *channels, int count,
                   mf_choice *choice) {
  const mf_geometry *g = *geometry;
  return g->options.smoothing != MF_SMOOTHING_OFF && g->sites > g->frame.rank + 2
             ? mf_choose_smoothing(context, geometry, channels, count, choice)
             : mf_race_kernels(context, &(mf_trial_data){g, channels, .channel_count = count},
                               choice);
}
