/* The fit is a weighted sum of the samples, so its variance is the noise's times the sum of the
 * squared weights. The windows are opened again, and the latest ones are remembered. */
#include "field/methods/spline/spline.h"

enum { REMEMBERED = 1 << 19 /* samples of all windows together */ };

typedef struct {
  int64_t key; /* 0 while unused */
  int count;
  int32_t *sites;
  double *shares;
} window;

typedef struct {
  mf_parzen parzen;
  int64_t slots;
  window *windows;
  double *shares; /* of each site in the value at one position; 0 between positions */
  int32_t *touched;
} scratch;

void *mf_prepare_spline_errors(mf_context *context, mf_arena **arena, const mf_part *part) {
  scratch *s = mf_arena_take(context, arena, 1, sizeof *s);
  if (!s)
    return NULL;
  mf_parzen_prepare(context, arena, part->geometry, part->basis, &s->parzen);
  const int64_t room = s->parzen.room, controls = ((const mf_spline *)part->model)->count;
  s->slots = controls < REMEMBERED / room ? controls : REMEMBERED / room;
  s->windows = mf_arena_take(context, arena, s->slots, sizeof(window));
  s->shares = mf_arena_take(context, arena, part->geometry->sites, sizeof(double));
  s->touched = mf_arena_take(context, arena, part->geometry->sites + 1, sizeof(int32_t));
  int32_t *sites = mf_arena_take(context, arena, s->slots * room, sizeof *sites);
  double *shares = mf_arena_take(context, arena, s->slots * room, sizeof *shares);
  for (int64_t i = 0; !mf_failed(context) && i < s->slots; ++i)
    s->windows[i] = (window){.sites = sites + i * room, .shares = shares + i * room};
  return s;
}

static const window *window_of(scratch *s, const mf_part *part, int channel,
                               const int32_t spline[3]) {
  mf_parzen *p = &s->parzen;
  const int64_t at = ((int64_t)spline[2] * p->knots[1].count + spline[1]) * p->knots[0].count +
                     spline[0],
                key = 1 + at * MF_MAX_CHANNELS + (part->basis.filters ? channel : 0);
  window *w = &s->windows[at % s->slots];
  if (w->key == key)
    return w;
  const double *values = part->channels[channel].values;
  mf_parzen_open(p, spline);
  const mf_control control = mf_parzen_mean(p, values);
  w->key = key, w->count = 0;
  for (int k = 0; k < p->hits.count && !mf_is_fixed_end(p, spline); ++k)
    if (values[p->hits.index[k]] >= control.lo && values[p->hits.index[k]] <= control.hi)
      w->sites[w->count] = p->hits.index[k], w->shares[w->count++] = p->weights[k] / control.total;
  return w;
}

void mf_find_spline_errors(void *memory, const mf_part *part, const mf_jet_block *block,
                           int channel, double *errors) {
  scratch *s = memory;
  const mf_spline *m = part->model;
  for (int i = 0; i < block->count; ++i) {
    mf_splines splines[3];
    for (int a = 0; a < 3; ++a)
      mf_splines_at(&m->knots[a], block->x[a][i], 0, &splines[a]);
    int64_t touched = 0;
    for (int k = 0; k < mf_tensor_size(m->knots); ++k) {
      int32_t spline[3];
      const double weight = mf_tensor_weight(m->knots, splines, k, spline);
      const window *w = window_of(s, part, channel, spline);
      for (int j = 0; j < w->count; ++j) {
        s->touched[touched] = w->sites[j];
        touched += s->shares[w->sites[j]] == 0;
        s->shares[w->sites[j]] += fabs(weight) * w->shares[j] + 1e-150;
      }
    }
    double sum = 0;
    for (const int32_t *site = s->touched; site < s->touched + touched; ++site) {
      sum += s->shares[*site] * s->shares[*site] / mf_weight_of(part->geometry, *site);
      s->shares[*site] = 0;
    }
    errors[i] = m->noise[channel] * sqrt(sum);
  }
}
