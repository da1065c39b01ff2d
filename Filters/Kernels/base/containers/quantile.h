#ifndef MF_BASE_CONTAINERS_QUANTILE_H
#define MF_BASE_CONTAINERS_QUANTILE_H

/* Reorders the values, and returns the one that would have this place if they were sorted. */
double mf_select(double *values, int count, int place);

/* Reorders the values, and returns the one that has the fraction `share` of them below it. */
static inline double mf_quantile(double *values, int count, double share) {
  return mf_select(values, count, (int)(share * (count - 1)));
}

#endif
