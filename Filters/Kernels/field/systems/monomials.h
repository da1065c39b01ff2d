/* The monomials of 0 to 3 variables, by rising degree. */
#ifndef MF_FIELD_SYSTEMS_MONOMIALS_H
#define MF_FIELD_SYSTEMS_MONOMIALS_H

#include "field/settings/basis.h"

typedef struct {
  int exponent[3];
  int lower[3]; /* this monomial divided by x, y or z; -1 where it is no multiple */
  int axis;     /* one by which it can be divided */
} mf_monomial;

/* Terms 1 to `rank` are x, y and z. */
void mf_list_monomials(int rank, mf_monomial list[MF_MAX_TERMS]);

/* The place in that list of x^i y^j z^k, in 2 or 3 variables. */
static inline int mf_monomial_number(int rank, int i, int j, int k) {
  const int n = i + j + k;
  return (rank == 3 ? n * (n + 1) * (n + 2) / 6 : n * (n + 1) / 2) + k * (n + 1) - k * (k - 1) / 2 +
         j;
}

#endif
