/* The sites around a centre, and the quadric that fits them and their normals. */
#ifndef MF_SURFACE_CLOUD_BALL_H
#define MF_SURFACE_CLOUD_BALL_H

#include "base/containers/list.h"
#include "base/ties.h"
#include "surface/cloud/cloud.h"
#include "surface/cloud/quadric.h"

typedef MF_LIST(int32_t) mf_sites;

/* Sites within a radius, in the tree's order. */
MF_DECLARE_TUNED(bool, mf_find_in_ball, mf_context *context, const mf_tree *tree, mf_vector centre,
                 double radius, mf_sites *sites);

enum { MF_BALL_ROOM = 640 };

typedef struct {
  mf_vector centre, side; /* a site, and its normal */
  int count;
  double offsets[3][MF_BALL_ROOM + MF_PAD], normals[3][MF_BALL_ROOM + MF_PAD];
  double weights[MF_BALL_ROOM + MF_PAD];
} mf_ball;

/* As the `prepare` of a parallel loop. */
void *mf_prepare_ball(mf_context *context, const void *job, mf_arena **arena);

/* Takes at most `most` of the sites, evenly. A weight is the area times the optional confidence. */
void mf_fill_ball(const mf_cloud *cloud, const double *confidences, int32_t centre,
                  const mf_sites *sites, int most, mf_ball *ball);

typedef struct {
  mf_piecewise shape;
  double count;   /* the effective number of sites */
  double heights; /* the mean square of their distances from it */
  double slopes;  /* that of the angles between their normals and those of their faces */
} mf_ball_fit;

/* One quadric, with Wendland's weights. A squared angle counts `slope_weight` times a squared
 * height in radii, and more where the sites are few. Sites that face away from the centre lie on
 * the far side of a thin part: they stay out of the fit, but count in its errors. */
MF_DECLARE_TUNED(void, mf_fit_smooth, const mf_ball *ball, double radius, double slope_weight,
                 mf_ball_fit *fit);
/* The same with a quadric for each cluster of normals. False if there is only one. */
MF_DECLARE_TUNED(bool, mf_fit_faces, const mf_ball *ball, double radius, double slope_weight,
                 mf_ball_fit *fit);

/* The cosine below which normals face away. It is off the right angle of a crease. */
#define MF_FACING_AWAY (-MF_OFF_TIES(0.1))

static inline double mf_wendland(double r) {
  const double t = r < 1 ? 1 - r : 0;
  return t * t * t * t * (4 * r + 1);
}

#endif
