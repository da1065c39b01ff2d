/* A C2 function that leaves the identity at 0 and is constant from `length` on. */
#ifndef MF_FIELD_JETS_SATURATE_H
#define MF_FIELD_JETS_SATURATE_H

#include "search/box.h"

/* Its value, which never passes length / 2, and its first two derivatives. It is odd. */
static inline void mf_saturate(double x, double length, double jet[3]) {
  const double t = mf_lesser(fabs(x) / length, 1), sign = x < 0 ? -1 : 1;
  jet[0] = sign * length * t * (1 - t * t * (1 - t / 2));
  jet[1] = 1 - t * t * (3 - 2 * t);
  jet[2] = -sign * 6 * t * (1 - t) / length;
}

#endif
