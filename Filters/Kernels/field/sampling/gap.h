/* The scale of a survey: how far a position between its lines, wells, layers or clusters lies from
 * the nearest sample. A bay, a lake or the inside of a closed surface is no such gap. */
#ifndef MF_FIELD_SAMPLING_GAP_H
#define MF_FIELD_SAMPLING_GAP_H

#include "field/sampling/probes.h"

/* Sets the geometry's `gap` and `local_dimension`. */
bool mf_measure_gap(mf_context *context, mf_geometry *geometry);

/* Draws positions on chords between pairs of sites. Both ends of a chord lie in one subtree, which
 * has at least the fraction `share` of all sites. */
bool mf_probe_chords(mf_context *context, const mf_geometry *geometry, double share, int count,
                     mf_site_probe *probes);

#endif
