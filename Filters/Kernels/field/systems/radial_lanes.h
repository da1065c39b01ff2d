/* The kernels and their derivatives, as functions of q = r^2. */
#ifndef MF_FIELD_SYSTEMS_RADIAL_LANES_H
#define MF_FIELD_SYSTEMS_RADIAL_LANES_H

#include "base/lanes.h"
#include "field/systems/radial.h"

/* At an offset d from the centre, the gradient is slope d and the Hessian slope I + bend d d^T. */
typedef struct {
  mf_vec value, slope, bend;
} mf_radial_jet;

/* `kernel` is a constant at every call, and what a caller does not read is not computed.
 * Derivatives that do not exist at the centre (Linear, Thin Plate, the covariances) are 0 there. */
MF_INLINE mf_radial_jet mf_radial_at(mf_kernel kernel, const mf_radial *radial, mf_vec q) {
  const mf_mask off_centre = q > 1e-14;
  const double e = radial->sharpness, r2 = radial->r2, r4 = radial->r4;
  switch (kernel) {
  case MF_KERNEL_THIN_PLATE: {
    const mf_vec ratio = mf_scaled_log(q, 0.5, -r2);
    return (mf_radial_jet){q * ratio, mf_keep(off_centre, 2 * (ratio + r2) + 1) - 2 * r2,
                           mf_keep(off_centre, 2 / q)};
  }
  case MF_KERNEL_CUBIC: {
    const mf_vec r = mf_sqrt(q);
    return (mf_radial_jet){q * (r - r2), 3 * r - 2 * r2, mf_keep(off_centre, 3 / r)};
  }
  case MF_KERNEL_QUINTIC: {
    const mf_vec r = mf_sqrt(q);
    return (mf_radial_jet){q * (q * (r4 - r) - r2), q * (4 * r4 - 5 * r) - 2 * r2, 8 * r4 - 15 * r};
  }
  case MF_KERNEL_GAUSSIAN: {
    const mf_vec g = mf_exp(mf_max(-e * q, mf_splat(-100)));
    return (mf_radial_jet){g, -2 * e * g, 4 * e * e * g};
  }
  case MF_KERNEL_MULTIQUADRIC: {
    const mf_vec t = mf_inverse_sqrt(1 + e * q);
    return (mf_radial_jet){-mf_sqrt(1 + e * q), -e * t, e * e * t * t * t};
  }
  case MF_KERNEL_INVERSE_MULTIQUADRIC: {
    const mf_vec t = mf_inverse_sqrt(1 + e * q), t3 = t * t * t;
    return (mf_radial_jet){t, -e * t3, 3 * e * e * t3 * t * t};
  }
  case MF_KERNEL_WENDLAND: {
    const mf_vec s = mf_sqrt(e * q), t = mf_max(1 - s, mf_splat(0)), t2 = t * t;
    return (mf_radial_jet){t2 * t2 * (4 * s + 1), -20 * e * t2 * t,
                           mf_keep(off_centre, 60 * e * e * t2 / s)};
  }
  case MF_KERNEL_EXPONENTIAL: {
    const mf_vec s = mf_sqrt(e * q), g = mf_exp(mf_max(-s, mf_splat(-100))),
                 t = mf_keep(off_centre, 1 / s);
    return (mf_radial_jet){g, -e * g * t, e * e * g * (1 + s) * t * t * t};
  }
  case MF_KERNEL_MATERN: {
    const mf_vec s = mf_sqrt(e * q), g = mf_exp(mf_max(-s, mf_splat(-100)));
    return (mf_radial_jet){(1 + s) * g, -e * g, mf_keep(off_centre, e * e * g / s)};
  }
  default: {
    const mf_vec r = mf_sqrt(q), t = mf_keep(off_centre, 1 / r);
    return (mf_radial_jet){-r, -t, t * t * t};
  }
  }
}

/* Calls function(kernel, ...) with the kernel as a constant, so that each gets its own loop. */
#define MF_KERNEL_CASE(kernel, function, ...)                                                      \
  case kernel:                                                                                     \
    function(kernel, __VA_ARGS__);                                                                 \
    break
#define MF_WITH_KERNEL(kernel, ...)                                                                \
  switch (kernel) {                                                                                \
    MF_KERNEL_CASE(MF_KERNEL_THIN_PLATE, __VA_ARGS__);                                             \
    MF_KERNEL_CASE(MF_KERNEL_CUBIC, __VA_ARGS__);                                                  \
    MF_KERNEL_CASE(MF_KERNEL_QUINTIC, __VA_ARGS__);                                                \
    MF_KERNEL_CASE(MF_KERNEL_GAUSSIAN, __VA_ARGS__);                                               \
    MF_KERNEL_CASE(MF_KERNEL_MULTIQUADRIC, __VA_ARGS__);                                           \
    MF_KERNEL_CASE(MF_KERNEL_INVERSE_MULTIQUADRIC, __VA_ARGS__);                                   \
    MF_KERNEL_CASE(MF_KERNEL_WENDLAND, __VA_ARGS__);                                               \
    MF_KERNEL_CASE(MF_KERNEL_EXPONENTIAL, __VA_ARGS__);                                            \
    MF_KERNEL_CASE(MF_KERNEL_MATERN, __VA_ARGS__);                                                 \
  default:                                                                                         \
    MF_KERNEL_CASE(MF_KERNEL_LINEAR, __VA_ARGS__);                                                 \
  }

#endif
