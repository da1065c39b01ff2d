#ifndef MF_SURFACE_NOISE_H
#define MF_SURFACE_NOISE_H

#include "surface/cloud.h"

/* Sets a linked cloud's spacing and noise, from a spread-out subset of its sites. Once there
 * are normals, the far side of a thin part no longer counts as noise. */
bool mf_measure_noise(mf_context *context, mf_cloud *cloud);

#endif
