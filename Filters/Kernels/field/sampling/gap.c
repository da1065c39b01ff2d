/* The middle of a chord between two samples is surrounded by samples. Among even ones it is near
 * another; between lines it is not. A survey has gaps if that is so for many chords within small
 * parts of it, which a single bay cannot bring about. */
#include "field/sampling/gap.h"

#include "base/containers/hash.h"
#include "base/containers/quantile.h"
#include "base/ties.h"
#include "field/geometry/ranks.h"
#include "field/geometry/sites.h"

/* A distance below this share of another is clearly the shorter. */
static const double NEARER = MF_OFF_TIES_BY(1, -0.0129);

enum { CHORDS = 256, FEWEST_IN_PART = 32 };

/* A position is in a gap if the empty ball around it would hold this many samples. Random ones
 * leave one such ball in 150. */
static const double MISSING_SAMPLES = MF_OFF_TIES_10(5);
/* The same along lines, as a share of the neighbour radius: two steps. */
static const double OFF_THE_LINE = MF_OFF_TIES(0.35);
/* And on surfaces: about one step. */
static const double OFF_THE_SHEET = MF_OFF_TIES(0.45);
/* The share of the positions in gaps that are nearer to a sample than `gap`. */
static const double GAP_QUANTILE = 0.9;

typedef struct {
  mf_site_probe from[CHORDS], to[CHORDS], middle[CHORDS], beyond[CHORDS];
} chords;

static int32_t partner_of(const mf_tree *tree, int32_t site, double least, uint64_t seed) {
  const mf_node *node = tree->nodes;
  while (node->child > 0) {
    const mf_node *half = &tree->nodes[node->child + (site >= tree->nodes[node->child].end)];
    if (half->end - half->begin < least)
      break;
    node = half;
  }
  return node->begin + (int32_t)(mf_hash_uniform(seed) * (node->end - node->begin));
}

static bool draw_ends(mf_context *context, const mf_geometry *g, double share, int count,
                      mf_site_probe *from, mf_site_probe *to) {
  const double least = fmax(FEWEST_IN_PART, share * (double)g->sites);
  for (int i = 0; i < count; ++i) {
    const int32_t site = mf_spread_site(g, i, count);
    from[i].site = site;
    to[i] = (mf_site_probe){
        .site = mf_owns_site(g, site) ? partner_of(&g->tree, site, least, (uint64_t)i) : 0};
  }
  return mf_reduce(context, mf_team_of(g), MF_REDUCE_SUM, (double *)to,
                   count * (int64_t)(sizeof *to / sizeof(double))) &&
         mf_locate_sites(context, g, count, from) && mf_locate_sites(context, g, count, to);
}

static mf_vector along_chord(const mf_site_probe *from, const mf_site_probe *to, double share) {
  return mf_along(from->position, share, mf_minus(to->position, from->position));
}

/* Near the middle, but not on it: half way across two gaps is another line. */
static double middle_share(int chord) {
  return 0.25 + 0.5 * mf_hash_uniform(CHORDS + (uint64_t)chord);
}

bool mf_probe_chords(mf_context *context, const mf_geometry *g, double share, int count,
                     mf_site_probe *probes) {
  mf_site_probe *to = mf_allocate(context, count, sizeof *to);
  if (to && draw_ends(context, g, share, count, probes, to)) {
    for (int i = 0; i < count; ++i)
      probes[i].position = along_chord(&probes[i], &to[i], middle_share(i));
    mf_find_nearest_sites(context, g, count, probes);
  }
  free(to);
  return !mf_failed(context);
}

/* The gap that chords show within parts of this share of the sites; 0 if fewer than `needed` of
 * them cross one. */
static double gap_within(mf_context *context, const mf_geometry *g, double share, double needed,
                         chords *c) {
  if (!draw_ends(context, g, share, CHORDS, c->from, c->to))
    return 0;
  for (int i = 0; i < CHORDS; ++i) {
    c->middle[i].position = along_chord(&c->from[i], &c->to[i], middle_share(i));
    c->beyond[i].position = along_chord(&c->from[i], &c->to[i], -1);
  }
  const bool is_sheet = g->local_dimension == 2 && g->frame.rank == 3;
  if (!mf_find_nearest_sites(context, g, CHORDS, c->middle) ||
      (is_sheet && !mf_find_nearest_sites(context, g, CHORDS, c->beyond)))
    return 0;
  const double least = g->local_dimension == 1 && g->frame.rank > 1 ? OFF_THE_LINE
                       : is_sheet
                           ? OFF_THE_SHEET
                           : pow(MISSING_SAMPLES / MF_RADIUS_NEIGHBORS, 1.0 / g->local_dimension);
  double depths[CHORDS];
  int count = 0, stacked = 0;
  for (int i = 0; i < CHORDS; ++i)
    if (c->middle[i].distance > least * c->middle[i].radius) {
      depths[count++] = c->middle[i].distance;
      stacked += is_sheet && c->beyond[i].distance < NEARER * c->middle[i].distance;
    }
  /* Beyond a chord between two layers lie more layers, and beyond one across a body lies nothing.
   */
  if (count < needed * CHORDS || (is_sheet && 3 * stacked < count))
    return 0;
  return mf_quantile(depths, count, GAP_QUANTILE);
}

bool mf_measure_gap(mf_context *context, mf_geometry *g) {
  g->local_dimension = mf_find_local_dimension(context, g);
  if (g->sites <= 2 * MF_RADIUS_NEIGHBORS || g->frame.rank == 0)
    return !mf_failed(context);
  /* A few lines show their gaps only as a whole. Other samples would show a bay there. */
  const bool are_lines = g->local_dimension == 1 && g->frame.rank > 1;
  const struct {
    double share, needed;
  } parts[] = {{1.0 / 16, 1.0 / 3}, {1.0 / 4, are_lines ? 1.0 / 3 : 0.5}, {1, 1.0 / 3}};
  chords *c = mf_allocate(context, 1, sizeof *c);
  for (int i = 0; c && g->gap == 0 && i < 2 + are_lines; ++i)
    g->gap = gap_within(context, g, parts[i].share, parts[i].needed, c);
  free(c);
  return !mf_failed(context);
}
