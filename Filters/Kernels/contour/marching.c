/* Marching through solids of any shape. Each face joins its crossed edges by its own values alone,
 * so neighbours fit, and the segments of a solid close into loops. */
#include "contour/pieces.h"

typedef struct {
  mf_context *context;
  const mf_pieces *pieces;
  const double *values;
  double level;
  mf_pair_table numbers;
  MF_LIST(struct edge { int32_t nodes[2]; }) edges;
  mf_mesh *mesh;
} marching;

typedef struct {
  int count;
  int32_t from[12], to[12];
} segments;

static int32_t vertex_on(marching *m, int32_t a, int32_t b) {
  const int32_t number = mf_number_pair(m->context, &m->numbers, a, b, (int32_t)m->edges.count);
  if (number == m->edges.count)
    (void)MF_PUSH(m->context, m->edges, (struct edge){{a, b}});
  return number;
}

/* Four crossings are joined as the bilinear function's level runs (Nielson and Hamann, The
 * asymptotic decider). */
static void cross_face(marching *m, const mf_piece_of_element *piece, const int *corners, int size,
                       segments *s) {
  double f[4] = {0};
  for (int c = 0; c < size; ++c)
    f[c] = m->values[piece->nodes[corners[c]]] - m->level;
  int32_t vertices[4];
  int count = 0;
  bool first_rises = false;
  for (int c = 0; c < size; ++c)
    if ((f[c] >= 0) != (f[(c + 1) % size] >= 0)) {
      first_rises = count == 0 ? f[c] < 0 : first_rises;
      vertices[count++] =
          vertex_on(m, piece->nodes[corners[c]], piece->nodes[corners[(c + 1) % size]]);
    }
  const bool joins_above =
      count == 4 && (f[0] >= 0 ? f[0] * f[2] > f[1] * f[3] : f[1] * f[3] > f[0] * f[2]);
  for (int i = !first_rises; i < count; i += 2)
    s->to[s->count] = vertices[i],
    s->from[s->count++] = vertices[(i + (joins_above ? 3 : 1)) % count];
}

static bool is_mirrored(const mf_pieces *p, const mf_piece_of_element *piece) {
  const mf_shape *shape = &p->elements->shapes[piece->shape];
  mf_vector sides[5] = {{0}};
  for (int k = 0; k < 3; ++k)
    sides[shape->axes[shape->adjacent[0][k]]] = mf_minus(
        p->nodes.items[piece->nodes[shape->adjacent[0][k]]], p->nodes.items[piece->nodes[0]]);
  return mf_inner(sides[1], mf_cross(sides[2], sides[4])) < 0;
}

static void march(marching *m, const mf_piece_of_element *piece) {
  const mf_shape *shape = &m->pieces->elements->shapes[piece->shape];
  int above = 0;
  for (int c = 0; c < shape->corner_count; ++c)
    above += m->values[piece->nodes[c]] >= m->level;
  if (above == 0 || above == shape->corner_count)
    return;
  segments s = {0};
  for (int f = 0; f < shape->factor_count; ++f)
    cross_face(m, piece, shape->faces[f], shape->face_sizes[f], &s);
  const bool mirrored = is_mirrored(m->pieces, piece);
  while (s.count > 0 && !mf_failed(m->context)) {
    const int32_t start = s.from[--s.count];
    for (int32_t at = s.to[s.count]; at != start && s.count > 0;) {
      int next = s.count - 1;
      while (next > 0 && s.from[next] != at)
        --next;
      const int32_t corners[3] = {start, at, s.to[next]};
      at = corners[2], s.from[next] = s.from[--s.count], s.to[next] = s.to[s.count];
      for (int c = 0; c < 3 && at != start; ++c)
        (void)MF_PUSH(m->context, m->mesh->corners,
                      m->mesh->points.count + corners[mirrored ? 2 - c : c]);
    }
  }
}

static mf_bracket bracket_of(const void *source, int64_t i) {
  const marching *m = source;
  const int32_t *nodes = m->edges.items[i].nodes;
  return (mf_bracket){{m->pieces->nodes.items[nodes[0]], m->pieces->nodes.items[nodes[1]]},
                      {m->values[nodes[0]], m->values[nodes[1]]}};
}

bool mf_march_pieces(mf_context *context, const mf_pieces *pieces, const double *values,
                     const mf_level *level, mf_mesh *mesh) {
  marching m = {context, pieces, values, level->level, .mesh = mesh};
  for (int64_t i = 0; i < pieces->list.count && !mf_failed(context); ++i)
    march(&m, &pieces->list.items[i]);
  const int64_t first = mesh->points.count;
  if (!mf_failed(context) && MF_RESIZE(context, mesh->points, first + m.edges.count) &&
      MF_RESIZE(context, mesh->normals, first + m.edges.count))
    mf_find_roots(context, level, m.edges.count, bracket_of, &m, mesh->points.items + first,
                  mesh->normals.items + first);
  free(m.numbers.slots), free(m.edges.items);
  return !mf_failed(context);
}
