/* Estimates and orients a cloud's normals. */
#ifndef MF_SURFACE_CLOUD_NORMALS_H
#define MF_SURFACE_CLOUD_NORMALS_H

#include "surface/cloud/cloud.h"

/* The number of neighbours that averages out a linked cloud's noise, given the number for a clean
 * one. */
int mf_neighbors_for_noise(const mf_cloud *cloud, int clean);

/* Fills the normals that are 0 with unoriented estimates. 0 neighbours is automatic. */
bool mf_cloud_fit_normals(mf_context *context, mf_cloud *cloud, int neighbors);

/* Turns estimated normals so that they agree and face out. */
bool mf_cloud_orient_estimates(mf_context *context, mf_cloud *cloud);

#endif
