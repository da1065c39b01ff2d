#include "field/systems/monomials.h"

void mf_list_monomials(int rank, mf_monomial list[MF_MAX_TERMS]) {
  int place[MF_MAX_DEGREE + 1][MF_MAX_DEGREE + 1][MF_MAX_DEGREE + 1];
  int count = 0;
  for (int degree = 0; degree <= (rank > 0 ? MF_MAX_DEGREE : 0); ++degree)
    for (int k = 0; k <= (rank > 2 ? degree : 0); ++k)
      for (int j = 0; j <= (rank > 1 ? degree - k : 0); ++j) {
        const int i = degree - j - k;
        place[i][j][k] = count;
        list[count++] =
            (mf_monomial){.exponent = {i, j, k},
                          .lower = {i ? place[i - 1][j][k] : -1, j ? place[i][j - 1][k] : -1,
                                    k ? place[i][j][k - 1] : -1},
                          .axis = i ? 0 : 2 - (j > 0)};
      }
}
