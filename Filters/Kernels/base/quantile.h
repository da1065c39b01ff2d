#ifndef MF_BASE_QUANTILE_H
#define MF_BASE_QUANTILE_H

/* Sorts the values, and returns the one that has this share of them below it. */
double mf_quantile(double *values, int count, double share);

#endif
