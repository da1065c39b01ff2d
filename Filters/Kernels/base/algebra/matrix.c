#include "base/algebra/matrix.h"

mf_matrix mf_product(mf_matrix left, mf_matrix right) {
  mf_matrix product = {0};
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b)
      for (int k = 0; k < 3; ++k)
        product.at[a][b] += left.at[a][k] * right.at[k][b];
  return product;
}

mf_matrix mf_transpose(mf_matrix m) {
  mf_matrix transpose;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b)
      transpose.at[a][b] = m.at[b][a];
  return transpose;
}

mf_matrix mf_inverse(mf_matrix m) {
  mf_matrix inverse;
  for (int b = 0; b < 3; ++b) {
    const mf_vector normal =
        mf_cross(mf_vector_of(m.at[(b + 1) % 3]), mf_vector_of(m.at[(b + 2) % 3]));
    for (int a = 0; a < 3; ++a)
      inverse.at[a][b] = MF_TRIPLE(normal)[a] / mf_inner(mf_vector_of(m.at[b]), normal);
  }
  return inverse;
}

mf_matrix mf_scaled(int n, double factor, mf_matrix m) {
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b)
      m.at[a][b] = a < n && b < n ? factor * m.at[a][b] : a == b;
  return m;
}

double mf_determinant(int n, mf_matrix m) {
  m = mf_scaled(n, 1, m);
  return mf_inner(mf_vector_of(m.at[0]), mf_cross(mf_vector_of(m.at[1]), mf_vector_of(m.at[2])));
}

mf_eigensystem mf_eigensystem_of_matrix(int n, mf_matrix m) {
  return mf_eigensystem_of(
      n, (mf_vector[3]){mf_vector_of(m.at[0]), mf_vector_of(m.at[1]), mf_vector_of(m.at[2])});
}

mf_matrix mf_power(int n, mf_matrix m, double exponent, double least) {
  const mf_eigensystem e = mf_eigensystem_of_matrix(n, m);
  mf_matrix power = {0};
  for (int k = 0; k < n; ++k)
    mf_add_outer(&power, pow(fmax(e.values[k], least * e.values[n - 1]), exponent), e.vectors[k]);
  return mf_scaled(n, 1, power);
}

double mf_eigenvalue_ratio(int n, mf_matrix m) {
  const mf_eigensystem e = mf_eigensystem_of_matrix(n, m);
  return e.values[0] > 0 ? e.values[n - 1] / e.values[0] : INFINITY;
}
