/* The footprint is where a field is valid: near a sample, or surrounded by samples at the scale of
 * the survey's gaps. */
#ifndef MF_FIELD_SAMPLING_FOOTPRINT_H
#define MF_FIELD_SAMPLING_FOOTPRINT_H

#include "field/sampling/probes.h"

/* A site is remote if it is far sparser than its neighbours, and must not make a huge ball valid.
 * If there are any, this sets the geometry's `footprint_radii`. */
bool mf_find_remote_sites(mf_context *context, mf_geometry *geometry);

/* Fetches what a rank needs to mark its region. */
bool mf_fetch_footprint_halo(mf_context *context, const mf_geometry *geometry);

/* Moves the probes that lie well inside the footprint to the front, and returns their count. Each
 * must have its nearest site set. Those around a remote site are dropped, since its error says
 * nothing about a basis. Collective. */
int mf_keep_in_footprint(mf_context *context, const mf_geometry *geometry, int count,
                         mf_site_probe *probes);

/* Positions in the frame, which should lie close together. */
typedef struct {
  int count;
  double *const *u;
  const double *height2; /* the squared distance from the samples' line or plane */
} mf_places;

void mf_mark_footprint(mf_isa isa, const mf_geometry *geometry, mf_places places,
                       unsigned char *valid);

/* Marks the positions that the sites within `radius` surround. */
MF_DECLARE_TUNED(void, mf_mark_surrounded, const mf_geometry *geometry, double radius,
                 mf_places places, unsigned char *valid);

#endif
