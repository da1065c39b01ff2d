#include "field/choice.h"

#include "base/parallel.h"

enum { MAX_CANDIDATES = 96 };

/* A race: each round scores about this many samples in all, and then drops the candidates whose
 * error is more than `margin` times the best. */
static const struct {
  double samples, margin;
} rounds[] = {{192, 2.5}, {768, 1.4}, {4096, 1}};

typedef struct {
  mf_basis basis;
  /* Stays in the race: a rough kernel may win on a jump that the early rounds did not meet. */
  bool staple;
  mf_score score;
} candidate;

typedef struct {
  const mf_geometry *geometry;
  const mf_channel *channels;
  int channel_count;
  int count;
  candidate candidates[MAX_CANDIDATES]; /* the simplest first */
  int64_t stride;                       /* spreads any run of trials over all the samples */
  int64_t first_trial, trial_count;     /* of this round */
  mf_score *scores;                     /* [candidate][trial] */
} race;

static void add_candidates(race *r, mf_kernel kernel, int degree) {
  static const double shapes[] = {0.5, 1, 2, 4, 8};
  const mf_options *options = &r->geometry->options;
  const bool tuned = mf_kernel_has_shape(kernel) && options->shape == 0;
  for (size_t i = 0; i < (tuned ? sizeof shapes / sizeof *shapes : 1); ++i) {
    /* Wendland's width is its whole support, which is about four times a Gaussian's width. */
    const double shape = tuned ? shapes[i] * (kernel == MF_KERNEL_WENDLAND ? 4 : 1) : options->shape;
    r->candidates[r->count++] = (candidate){
        .basis = {kernel, degree, mf_kernel_has_shape(kernel) ? shape : 0},
        .staple = kernel <= MF_KERNEL_CUBIC && degree == mf_kernel_least_degree(kernel)};
  }
}

static void list_candidates(race *r) {
  const mf_geometry *g = r->geometry;
  const mf_options *options = &g->options;
  const bool open = options->kernel == MF_KERNEL_AUTOMATIC;
  const int last = open ? MF_KERNEL_QUINTIC : (int)options->kernel;
  for (int k = open ? MF_KERNEL_LINEAR : last; k <= last; ++k) {
    const mf_kernel kernel = (mf_kernel)k;
    const int least = mf_kernel_least_degree(kernel);
    if (options->degree >= 0) {
      if (options->degree >= least)
        add_candidates(r, kernel, options->degree);
      continue;
    }
    /* A rough kernel with a high degree never wins against a smoother kernel. */
    const int highest = open && kernel < MF_KERNEL_QUINTIC ? least + 1 : MF_MAX_DEGREE;
    for (int degree = least; degree <= highest; ++degree) {
      /* Leaving a sample out must leave enough to check the polynomial against. */
      const int terms = mf_term_count(g->frame.rank, degree);
      const bool supported = degree <= g->highest_degree && terms + terms / 2 <= g->sites &&
                             (degree < 2 || 3 * terms <= 2 * g->neighbors) && terms <= g->neighbors;
      if (supported || r->count == 0)
        add_candidates(r, kernel, degree);
    }
  }
}

static void *prepare(mf_context *context, const void *job, mf_arena **arena) {
  const race *r = job;
  int degree = 0;
  for (int i = 0; i < r->count; ++i)
    degree = r->candidates[i].basis.degree > degree ? r->candidates[i].basis.degree : degree;
  return r->geometry->method->prepare_trials(context, arena, r->geometry, degree);
}

static void score_range(mf_context *context, void *job, void *scratch, int64_t begin, int64_t end) {
  (void)context;
  const race *r = job;
  for (int64_t i = begin; i < end; ++i) {
    const int64_t trial = (r->first_trial + i % r->trial_count) * r->stride % r->geometry->trials;
    r->scores[i] = r->geometry->method->score(
        scratch, trial, r->candidates[i / r->trial_count].basis, r->channels, r->channel_count);
  }
}

static bool run_round(mf_context *context, race *r) {
  const int64_t total = r->count * r->trial_count;
  r->scores = mf_allocate(context, total, sizeof(mf_score));
  if (r->scores && mf_parallel_for(context, (mf_loop){total, 16, r, prepare, score_range}))
    for (int64_t i = 0; i < total; ++i) {
      mf_score *sum = &r->candidates[i / r->trial_count].score;
      sum->squares += r->scores[i].squares;
      sum->count += r->scores[i].count;
    }
  free(r->scores);
  return !mf_failed(context);
}

static double error_of(const candidate *c) {
  return c->score.count ? sqrt(c->score.squares / (double)c->score.count) : 0;
}

/* A later, more complex candidate has to be better by more than rounding and a small share. */
static int leader(const race *r) {
  int best = 0;
  for (int i = 1; i < r->count; ++i)
    if (1.01 * error_of(&r->candidates[i]) + 1e-12 < error_of(&r->candidates[best]))
      best = i;
  return best;
}

static void drop_losers(race *r, double margin) {
  const double limit = margin * error_of(&r->candidates[leader(r)]) + 1e-12;
  int kept = 0;
  for (int i = 0; i < r->count; ++i)
    if (r->candidates[i].staple || error_of(&r->candidates[i]) <= limit)
      r->candidates[kept++] = r->candidates[i];
  r->count = kept;
}

/* The first number from the golden section of n that has no divisor in common with it. */
static int64_t golden_stride(int64_t n) {
  for (int64_t stride = (int64_t)(0.6180339887 * (double)n) + 1;; ++stride) {
    int64_t a = n, b = stride;
    while (b) {
      const int64_t rest = a % b;
      a = b, b = rest;
    }
    if (a == 1)
      return stride;
  }
}

bool mf_choose_basis(mf_context *context, const mf_geometry *geometry, const mf_channel *channels,
                     int count, mf_choice *choice) {
  race r = {.geometry = geometry, .channels = channels, .channel_count = count};
  list_candidates(&r);
  if (geometry->sites <= geometry->frame.rank + 1) {
    /* The corners of a simplex: all that they tell is one linear function. */
    *choice = (mf_choice){r.candidates[0].basis, -1};
    if (geometry->options.degree < 0 && choice->basis.degree == 0)
      choice->basis.degree = 1;
    return true;
  }
  r.stride = golden_stride(geometry->trials);
  const mf_span whole = context->span;
  const int round_count = sizeof rounds / sizeof *rounds;
  for (int i = 0; i < round_count && r.first_trial < geometry->trials; ++i) {
    if (i > 0)
      drop_losers(&r, rounds[i - 1].margin);
    const double wanted = ceil(rounds[i].samples / geometry->samples_per_trial);
    r.trial_count = (int64_t)mf_lesser(wanted, (double)geometry->trials) - r.first_trial;
    mf_enter_span(context, whole, (double)i / round_count, (i + 1.0) / round_count);
    if (!run_round(context, &r))
      return false;
    r.first_trial += r.trial_count;
  }
  const candidate *winner = &r.candidates[leader(&r)];
  *choice = (mf_choice){winner->basis, error_of(winner)};
  return true;
}
