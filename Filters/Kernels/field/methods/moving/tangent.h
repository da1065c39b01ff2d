/* The plane that best fits a window's samples. */
#ifndef MF_FIELD_METHODS_MOVING_TANGENT_H
#define MF_FIELD_METHODS_MOVING_TANGENT_H

#include "base/algebra/small.h"
#include "field/methods/moving/window.h"

/* The principal axes: the normal first, and then two along the plane. */
mf_eigensystem mf_tangent_plane(const mf_window *window);

/* Two orthonormal axes along it, as functions of the window's position. */
void mf_differentiate_plane(const mf_window *window, const mf_dual *weights,
                            const mf_eigensystem *plane, mf_dual axes[2][3]);

#endif
