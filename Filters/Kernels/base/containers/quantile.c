#include "base/containers/quantile.h"

/* Hoare's selection. */
double mf_select(double *values, int count, int place) {
  for (int lo = 0, hi = count - 1; lo < hi;) {
    const double pivot = values[place];
    int i = lo, j = hi;
    while (i <= j) {
      while (values[i] < pivot)
        ++i;
      while (pivot < values[j])
        --j;
      if (i <= j) {
        const double held = values[i];
        values[i++] = values[j], values[j--] = held;
      }
    }
    lo = j < place ? i : lo, hi = place < i ? j : hi;
  }
  return values[place];
}
