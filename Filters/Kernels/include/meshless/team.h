/* One field over samples that several processes hold between them. Each process, or rank, keeps
 * only the samples near the region where it wants the field, and gets there what one process would
 * get from all of them. */
#ifndef MESHLESS_TEAM_H
#define MESHLESS_TEAM_H

#include "meshless/field.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_reduction { MF_REDUCE_SUM = 0, MF_REDUCE_MAX = 1 } mf_reduction;

/* How the ranks talk. A collective call is made by all ranks, with the same settings, and runs the
 * callbacks on the calling thread. A rank whose call fails leaves it at once. Its caller must then
 * make the others' next callback return nonzero, which ends their calls with MF_TEAM_FAILURE. To
 * that end, let each callback begin by reducing a flag for failure, and reduce it once more after a
 * call, unless a callback has seen it raised. */
typedef struct mf_team {
  int rank, size;
  /* As MPI_Allreduce, in place. */
  int (*reduce)(void *user, mf_reduction reduction, double *values, int64_t count);
  /* As MPI_Alltoallv, with the bytes for each rank one after the other. */
  int (*exchange)(void *user, const void *sent, const int64_t *sent_bytes, void *received,
                  const int64_t *received_bytes);
  void *user; /* must outlive the geometries and fields that are made with it */
} mf_team;

/* The automatic resolution of a volume is at least this. */
enum { MF_LEAST_RESOLUTION = 96 };

/* What one rank brings, and wants. */
typedef struct mf_piece {
  int64_t count;        /* of its samples, which may be 0 */
  const double *points; /* three coordinates for each; or, with a grid, */
  const mf_grid *grid;  /* the same on all ranks, each of whose nodes exactly one rank has: */
  const int64_t *nodes; /* the number of each sample's node */
  /* {xmin, xmax, ymin, ymax, zmin, zmax}: it evaluates the field in this box only, or nowhere if a
   * minimum is above its maximum. Null, on all ranks, divides the volume among them for mf_contour
   * at `resolution` or above, where 0 is automatic. */
  const double *region;
  int resolution;
} mf_piece;

/* Nonzero if a team can fit with these options: Global RBF and the splines need all the samples. */
MF_API int mf_options_can_share(const mf_options *options);

/* Collective, as mf_field_fit is on the result, and mf_domain_create and mf_contour on its fields.
 * Only one thread at a time may use them. Arrays and weights are those of the rank's own samples.
 * Such a field can be evaluated, and contoured in a volume, where each rank gets a part of the
 * mesh. It serves nothing else. */
MF_API mf_status mf_geometry_create_shared(mf_context *context, const mf_options *options,
                                           const mf_team *team, const mf_piece *piece,
                                           mf_geometry **geometry);

/* How many of an array's used samples this rank keeps. */
MF_API int64_t mf_field_held_count(const mf_field *field, int array);

/* Collective. The pieces of a mesh repeat the points between them. is_copy[i] becomes 1 where a
 * lower rank has a point with exactly the same three coordinates, and 0 elsewhere. */
MF_API mf_status mf_find_copies(mf_context *context, const mf_team *team, int64_t count,
                                const double *points, unsigned char *is_copy);

#ifdef __cplusplus
}
#endif
#endif
