#include "field/cells/shapes.h"

#include "base/algebra/vector.h"

static mf_vector position_of(const mf_shape *s, int corner) {
  const unsigned axes = s->axes[corner];
  return (mf_vector){axes & 1U, axes >> 1U & 1U, axes >> 2U};
}

static void list_face(mf_shape *s, int simplex, int vertex) {
  const int factor = s->first_factor[simplex] + vertex;
  int *face = s->faces[factor], n = 0;
  for (int c = 0; c < s->corner_count; ++c)
    if (mf_vertex_of(s, c, simplex) != vertex)
      face[n++] = c;
  s->face_sizes[factor] = n;
  for (unsigned corners = 0; corners + 1 < 1U << (unsigned)s->corner_count; ++corners) {
    int common = 0;
    for (int c = 0; c < n; ++c)
      common += (int)(corners >> (unsigned)face[c] & 1U);
    s->faces_met[corners] |= (unsigned)((common == n) + 256 * (common >= s->dimension))
                             << (unsigned)factor;
  }
  if (n == 4) {
    const int third = face[2];
    face[2] = face[3], face[3] = third;
  }
  const mf_vector origin = position_of(s, face[0]);
  const mf_vector normal = mf_cross(mf_minus(position_of(s, face[1]), origin),
                                    mf_minus(position_of(s, face[n - 1]), origin));
  if (mf_inner(normal, mf_vector_of(s->slopes[factor])) > 0) {
    const int second = face[1];
    face[1] = face[n - 1], face[n - 1] = second;
  }
}

static void add_simplex(mf_shape *s, int simplex) {
  const int size = s->sizes[simplex], first = s->first_factor[simplex] = s->factor_count;
  for (int vertex = 0; vertex < size; ++vertex)
    s->at_centre[s->factor_count++] = 1.0 / size;
  for (int vertex = 1; vertex < size; ++vertex) {
    const int axis = s->dimension++;
    s->centre[axis] = 1.0 / size;
    s->slopes[first][axis] = -1, s->slopes[first + vertex][axis] = 1;
    for (int c = 0; c < s->corner_count; ++c)
      s->axes[c] |= (unsigned)(mf_vertex_of(s, c, simplex) == vertex) << (unsigned)axis;
  }
  for (int c = 0; c < s->corner_count; ++c)
    for (int step = 1, vertex = mf_vertex_of(s, c, simplex); step < size; ++step)
      s->adjacent[c][s->dimension - step] =
          c + ((vertex + step) % size - vertex) * s->strides[simplex];
}

mf_shape mf_shape_of(int shape) {
  static const int sizes[MF_SHAPES][3] = {{3, 1, 1}, {2, 2, 1}, {4, 1, 1},
                                          {1, 1, 1}, {3, 2, 1}, {2, 2, 2}};
  mf_shape s = {.corner_count = 1};
  for (int k = 0; k < 3; ++k) {
    s.sizes[k] = sizes[shape][k], s.strides[k] = s.corner_count;
    s.corner_count *= s.sizes[k], s.simplex_count += s.sizes[k] > 1;
  }
  for (int k = 0; k < s.simplex_count; ++k)
    add_simplex(&s, k);
  for (int k = 0; k < s.simplex_count; ++k)
    for (int vertex = 0; vertex < s.sizes[k]; ++vertex)
      list_face(&s, k, vertex);
  return s;
}
