#include "base/quantile.h"

#include <stdlib.h>

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double mf_quantile(double *values, int count, double share) {
  qsort(values, (size_t)count, sizeof *values, compare);
  return values[(int)(share * (count - 1))];
}
