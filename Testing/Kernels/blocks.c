#include "blocks.h"

/* By shape, the cells of one cube. Its corners are numbered by their bits, and 8 is its centre. */
static const char *const layouts[] = {"013 032",
                                      "0132",
                                      "0137 0175 0327 0267 0457 0647",
                                      "01328 46758 04518 23768 02648 15738",
                                      "013457 032476",
                                      "01324576",
                                      "0132 4675 0451 2376 0264 1573"};

static void place_points(block *b, int side, double jitter) {
  const int n = side + 1, nodes = n * n * (b->is_solid ? n : 1);
  for (int i = 0; i < b->points.count; ++i)
    for (int a = 0, rest = i % nodes; a < 2 + b->is_solid; ++a, rest /= n) {
      const bool is_inner = i < nodes && rest % n > 0 && rest % n < side;
      point_of(b->points, i)[a] =
          (rest % n + (i < nodes ? 0 : 0.5) + is_inner * jitter * (2 * uniform() - 1)) / side;
    }
}

block make_block(mf_cell_shape shape, int side, double jitter) {
  const bool is_solid = shape >= MF_CELL_TETRAHEDRON, has_faces = shape == MF_CELL_POLYHEDRON;
  const int64_t n = side + 1, nodes = n * n * (is_solid ? n : 1),
                cubes = (int64_t)side * side * (is_solid ? side : 1);
  const int count = (int)nodes * (1 + (shape == MF_CELL_PYRAMID));
  unsigned char *shapes = (unsigned char *)doubles((int)cubes);
  int64_t *corners = (int64_t *)doubles(32 * (int)cubes);
  block b = {.points = {3, count, doubles(3 * count)}, .is_solid = is_solid};
  b.samples = b.points,
  b.cells = (mf_cell_list){count, b.points.x, .shapes = shapes, .corners = corners};
  place_points(&b, side, jitter);
  for (int64_t cube = 0; cube < cubes; ++cube) {
    const int64_t first = cube % side + n * (cube / side % side + n * (cube / side / side));
    if (has_faces)
      shapes[b.cells.count++] = shape, corners[b.cells.size++] = 6;
    for (const char *c = layouts[shape]; *c; ++c) {
      const bool starts = c == layouts[shape] || c[-1] == ' ';
      const int bits = *c - '0';
      if (starts && has_faces)
        corners[b.cells.size++] = 4;
      else if (starts)
        shapes[b.cells.count++] = shape;
      if (*c != ' ')
        corners[b.cells.size++] =
            first + (bits == 8 ? nodes : (bits & 1) + n * ((bits >> 1 & 1) + n * (bits >> 2)));
    }
  }
  return b;
}

block at_centres(block b) {
  const int count = (int)b.cells.count, each = (int)(b.cells.size / count);
  int64_t *samples = (int64_t *)doubles(count);
  b.samples = (cloud){3, count, doubles(3 * count)};
  for (int i = 0; i < 3 * each * count; ++i) {
    samples[i / 3 / each] = i / 3 / each;
    point_of(b.samples, i / 3 / each)[i % 3] +=
        point_of(b.points, (int)b.cells.corners[i / 3])[i % 3] / each;
  }
  b.cells.sample_count = count, b.cells.centres = b.samples.x, b.cells.samples = samples;
  return b;
}

cloud inside_of(const block *mesh, int count, double margin) {
  const cloud at =
      mapped(random_cloud(3, count), 1 - 2 * margin, (double[3]){margin, margin, margin});
  for (int i = 0; !mesh->is_solid && i < count; ++i)
    point_of(at, i)[2] = 0;
  return at;
}

mf_field *fit_block(const block *mesh, const double *values) {
  mf_geometry *geometry = NULL;
  if (mf_geometry_create_cells(ctx, options, &mesh->cells, &geometry))
    fail_msg("%s", mf_context_error(ctx));
  return fit_on(geometry, values);
}
