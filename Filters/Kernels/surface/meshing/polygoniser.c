#include "surface/meshing/polygoniser.h"

#include "base/ties.h"
#include "field/geometry/ranks.h"

/* In cells: one to spare, and a fraction that keeps a box's faces off the planes of nodes. */
static const double EXTRA_MARGIN = MF_OFF_TIES_BY(1, 0.4137);

enum { B = MF_BLOCK_CELLS, BLOCK_EDGES = 3 * B * B * B, EVALUATED_AT_ONCE = 1 << 19 };

/* The first whose centre is not below x. */
static int first_block_from(const mf_polygoniser *p, int axis, double x) {
  return (int)fmin(fmax(ceil((x - p->origin[axis]) / (B * p->step[axis]) - 0.5), 0),
                   p->blocks[axis]);
}

bool mf_polygoniser_open(mf_context *context, const mf_implicit *function, const mf_box *box,
                         const double size[3], const mf_distribution *distribution,
                         mf_polygoniser *p) {
  *p = (mf_polygoniser){.function = function, .team = distribution ? &distribution->team : NULL};
  for (int a = 0; a < 3; ++a) {
    p->cells[a] = (int)fmax(1, ceil(mf_box_side(box, a) / size[a] - 1.37e-4));
    p->blocks[a] = (p->cells[a] + B - 1) / B;
    p->origin[a] = box->lo[a];
    p->step[a] = mf_box_side(box, a) / p->cells[a];
    p->first[a] = distribution ? first_block_from(p, a, distribution->tile.lo[a]) : 0;
    p->end[a] = distribution ? first_block_from(p, a, distribution->tile.hi[a]) : p->blocks[a];
  }
  mf_list_cube_cases(p->cases);
  p->index = mf_allocate_zeroed(context, mf_block_number(p, p->end) + 1, sizeof *p->index);
  return p->index != NULL;
}

mf_box mf_box_of_cells(mf_box box, double cell, double margin) {
  margin = cell * (ceil(margin / cell) + EXTRA_MARGIN);
  for (int a = 0; a < 3; ++a) {
    box.lo[a] -= margin;
    box.hi[a] = box.lo[a] + cell * ceil((box.hi[a] + margin - box.lo[a]) / cell);
  }
  return box;
}

void mf_polygoniser_close(mf_polygoniser *p) {
  free(p->index);
  free(p->handed.items);
  free(p->stored_blocks.items);
  free(p->active.items);
  free(p->pending.items);
}

void mf_block_at(const mf_polygoniser *p, mf_vector position, int block[3]) {
  for (int a = 0; a < 3; ++a)
    block[a] =
        (int)mf_lesser(mf_greater((MF_TRIPLE(position)[a] - p->origin[a]) / (B * p->step[a]), 0),
                       p->blocks[a] - 1);
}

/* `corner` picks the block itself or one of the seven above it. */
static int32_t *index_of(const mf_polygoniser *p, const int block[3], int corner) {
  return &p->index[mf_block_number(
      p,
      (int[3]){block[0] + (corner & 1), block[1] + (corner >> 1 & 1), block[2] + (corner >> 2)})];
}

static int cells_in(const mf_polygoniser *p, const int block[3], int axis) {
  return p->cells[axis] - B * block[axis] < B ? p->cells[axis] - B * block[axis] : B;
}

/* As bits, the nodes of a block that are stored with the block at one of its corners. */
static uint64_t nodes_in(const mf_polygoniser *p, const int block[3], int corner) {
  uint64_t nodes = 1;
  for (int a = 0, stride = 1; a < 3; ++a, stride *= B) {
    const int cells = cells_in(p, block, a),
              count = corner >> a & 1 ? cells == B : cells + (cells < B);
    const uint64_t layer = nodes;
    nodes = 0;
    for (int i = 0; i < count; ++i)
      nodes |= layer << (unsigned)(i * stride);
  }
  return nodes;
}

bool mf_seed_block(mf_context *context, mf_polygoniser *p, const int block[3]) {
  const int32_t own = *index_of(p, block, 0);
  if (own && p->stored_blocks.items[own - 1].active)
    return true;
  for (int corner = 0; corner < 8; ++corner) {
    int32_t *index = index_of(p, block, corner);
    if (!*index) {
      const mf_grid_block fresh = {.place = {block[0] + (corner & 1), block[1] + (corner >> 1 & 1),
                                             block[2] + (corner >> 2)},
                                   .vertices = -1};
      if (!MF_PUSH(context, p->stored_blocks, fresh))
        return false;
      *index = (int32_t)p->stored_blocks.count;
    }
    mf_grid_block *stored = &p->stored_blocks.items[*index - 1];
    const uint64_t missing = nodes_in(p, block, corner) & ~stored->known;
    if (missing && !stored->wanted && !MF_PUSH(context, p->pending, *index - 1))
      return false;
    stored->wanted |= missing;
    stored->active |= corner == 0;
  }
  return MF_PUSH(context, p->active, *index_of(p, block, 0) - 1);
}

static mf_vector position_in(const mf_polygoniser *p, const mf_grid_block *stored, int node) {
  const int *at = stored->place;
  return mf_node_position(
      p, (int[3]){B * at[0] + node % B, B * at[1] + node / B % B, B * at[2] + node / (B * B)});
}

static bool evaluate_pending(mf_context *context, mf_polygoniser *p) {
  const int64_t room =
      64 * p->pending.count < EVALUATED_AT_ONCE ? 64 * p->pending.count : EVALUATED_AT_ONCE;
  mf_vector *points = mf_allocate(context, room, sizeof *points);
  double *values = mf_allocate(context, room, sizeof *values);
  for (int64_t first = 0, end = 0; !mf_failed(context) && first < p->pending.count; first = end) {
    int64_t count = 0;
    for (; end < p->pending.count && count + 64 <= room; ++end) {
      const mf_grid_block *stored = &p->stored_blocks.items[p->pending.items[end]];
      for (uint64_t left = stored->wanted; left; left &= left - 1)
        points[count++] = position_in(p, stored, __builtin_ctzll(left));
    }
    if (!mf_implicit_evaluate(context, p->function, count, points, values, NULL))
      break;
    for (count = 0; first < end; ++first) {
      mf_grid_block *stored = &p->stored_blocks.items[p->pending.items[first]];
      for (stored->known |= stored->wanted; stored->wanted; stored->wanted &= stored->wanted - 1)
        stored->values[__builtin_ctzll(stored->wanted)] = values[count++];
    }
  }
  p->pending.count = 0;
  free(points);
  free(values);
  return !mf_failed(context);
}

/* The stored blocks that have a block's nodes, and which nodes are above the level: bit i of
 * above[k][j]. */
typedef struct {
  int place[3], cells[3];
  int32_t stored_blocks[8];
  unsigned above[B + 1][B + 1];
} view;

static int32_t stored_block_of(const view *v, int i, int j, int k) {
  return v->stored_blocks[i / B + 2 * (j / B) + 4 * (k / B)];
}
static int node_of(int i, int j, int k) { return i % B + B * (j % B + B * (k % B)); }

/* Returns the faces on which the level is crossed, as bits 2 axis + side, and bit 6 if it is at
 * all. */
static unsigned look_at(const mf_polygoniser *p, int32_t stored, double level, view *v) {
  memcpy(v->place, p->stored_blocks.items[stored].place, sizeof v->place);
  for (int a = 0; a < 3; ++a)
    v->cells[a] = cells_in(p, v->place, a);
  for (int corner = 0; corner < 8; ++corner)
    v->stored_blocks[corner] = *index_of(p, v->place, corner) - 1;
  const unsigned full = (2U << (unsigned)v->cells[0]) - 1;
  unsigned seen[2] = {0};
  for (int k = 0; k <= v->cells[2]; ++k)
    for (int j = 0; j <= v->cells[1]; ++j) {
      const double *row =
          p->stored_blocks.items[stored_block_of(v, 0, j, k)].values + node_of(0, j, k);
      unsigned above =
          (unsigned)(p->stored_blocks.items[stored_block_of(v, B, j, k)].values[node_of(0, j, k)] >=
                     level)
          << B;
      for (unsigned i = 0; i < B; ++i)
        above |= (unsigned)(row[i] >= level) << i;
      v->above[k][j] = above &= full;
      const unsigned faces =
          (j == 0) * 4U | (j == v->cells[1]) * 8U | (k == 0) * 16U | (k == v->cells[2]) * 32U | 64U;
      for (int side = 0; side < 2; ++side, above ^= full)
        seen[side] |= (above ? faces : 0) | (above & 1) | (above >> (unsigned)v->cells[0]) << 1U;
    }
  return seen[0] & seen[1];
}

static bool follow(mf_context *context, mf_polygoniser *p, const view *v, unsigned faces) {
  const double radius = 0.5 * B * mf_norm(mf_vector_of(p->step));
  for (int face = 0; face < 6; ++face) {
    int block[3] = {v->place[0], v->place[1], v->place[2]};
    block[face / 2] += face % 2 ? 1 : -1;
    if (!(faces >> face & 1) || block[face / 2] < 0 || block[face / 2] >= p->blocks[face / 2])
      continue;
    if (!mf_owns_grid_block(p, block)) {
      for (int a = 0; a < 3; ++a)
        (void)MF_PUSH(context, p->handed, block[a]);
      continue;
    }
    const int32_t own = *index_of(p, block, 0);
    const int middle[3] = {B * block[0] + B / 2, B * block[1] + B / 2, B * block[2] + B / 2};
    if (!(own && p->stored_blocks.items[own - 1].active) &&
        (!p->admits || p->admits(p->user, mf_node_position(p, middle), radius)) &&
        !mf_seed_block(context, p, block))
      return false;
  }
  return true;
}

/* Seeds the blocks into which other ranks have followed the surface. False once there are none. */
static bool take_over(mf_context *context, mf_polygoniser *p) {
  int64_t count = 0;
  int64_t *all =
      p->team ? mf_team_gather(context, p->team, p->handed.items, p->handed.count, &count) : NULL;
  for (int64_t i = 0; all && i < count && !mf_failed(context); i += 3) {
    const int block[3] = {(int)all[i], (int)all[i + 1], (int)all[i + 2]};
    if (mf_owns_grid_block(p, block))
      mf_seed_block(context, p, block);
  }
  p->handed.count = 0;
  free(all);
  return count > 0;
}

typedef struct {
  mf_polygoniser *polygoniser;
  mf_mesh *mesh;
  MF_LIST(int32_t) vertices; /* BLOCK_EDGES for each block that has any: the vertex plus 1 */
  mf_numbers edges;          /* of the new vertices: BLOCK_EDGES block + 3 node + axis */
} marching;

static bool add_corner(mf_context *context, marching *m, int32_t index, int edge) {
  mf_grid_block *stored = &m->polygoniser->stored_blocks.items[index];
  if (stored->vertices < 0 || !m->vertices.items) {
    stored->vertices = m->vertices.count;
    if (!MF_RESIZE(context, m->vertices, stored->vertices + BLOCK_EDGES))
      return false;
    memset(m->vertices.items + stored->vertices, 0, sizeof(int32_t[BLOCK_EDGES]));
  }
  int32_t *vertex = &m->vertices.items[stored->vertices + edge];
  if (!*vertex && MF_PUSH(context, m->edges, (int64_t)BLOCK_EDGES * index + edge))
    *vertex = (int32_t)m->edges.count;
  return *vertex && MF_PUSH(context, m->mesh->corners, m->mesh->points.count + *vertex - 1);
}

static bool march(mf_context *context, marching *m, const view *v) {
  for (int k = 0; k < v->cells[2]; ++k)
    for (int j = 0; j < v->cells[1]; ++j)
      for (int i = 0; i < v->cells[0]; ++i) {
        const mf_cube_case *cube =
            &m->polygoniser->cases[(v->above[k][j] >> i & 3) | (v->above[k][j + 1] >> i & 3) << 2 |
                                   (v->above[k + 1][j] >> i & 3) << 4 |
                                   (v->above[k + 1][j + 1] >> i & 3) << 6];
        for (int n = 0; n < cube->count; ++n) {
          const int corner = cube->edges[n] / 3, x = i + (corner & 1), y = j + (corner >> 1 & 1),
                    z = k + (corner >> 2);
          if (!add_corner(context, m, stored_block_of(v, x, y, z),
                          3 * node_of(x, y, z) + cube->edges[n] % 3))
            return false;
        }
      }
  return true;
}

static mf_bracket bracket_of(const void *source, int64_t i) {
  const marching *m = source;
  const mf_polygoniser *p = m->polygoniser;
  const mf_grid_block *stored = &p->stored_blocks.items[m->edges.items[i] / BLOCK_EDGES],
                      *other = stored;
  const int edge = (int)(m->edges.items[i] % BLOCK_EDGES), node = edge / 3, axis = edge % 3,
            stride = 1 << 2 * axis;
  const bool leaves = node / stride % B == B - 1;
  if (leaves)
    other = &p->stored_blocks.items[*index_of(p, stored->place, 1 << axis) - 1];
  const int next = node + (leaves ? 1 - B : 1) * stride;
  return (mf_bracket){{position_in(p, stored, node), position_in(p, other, next)},
                      {stored->values[node], other->values[next]}};
}

static int64_t key_of(const mf_polygoniser *p, int64_t edge) {
  const int *place = p->stored_blocks.items[edge / BLOCK_EDGES].place;
  const int node = (int)(edge % BLOCK_EDGES) / 3, axis = (int)(edge % 3);
  int64_t number = p->level_count;
  bool on_seam = false;
  for (int a = 2; a >= 0; --a) {
    const int at = B * place[a] + (node >> 2 * a) % B;
    number = number * (p->cells[a] + 1) + at;
    on_seam |=
        a != axis && at > 0 && at < p->cells[a] && (at == B * p->first[a] || at == B * p->end[a]);
  }
  return 2 * (3 * number + axis) + on_seam;
}

bool mf_polygonise(mf_context *context, mf_polygoniser *p, const mf_level *level, mf_mesh *mesh) {
  marching m = {.polygoniser = p, .mesh = mesh};
  const mf_span span = context->span;
  mf_enter_span(context, span, 0, 0.5);
  int64_t done = 0;
  do
    while (done < p->active.count && evaluate_pending(context, p))
      for (const int64_t end = p->active.count; done < end && !mf_failed(context); ++done) {
        view v;
        const unsigned faces = look_at(p, p->active.items[done], level->level, &v);
        if (faces && march(context, &m, &v))
          follow(context, p, &v, faces);
      }
  while (take_over(context, p));
  mf_enter_span(context, span, 0.5, 1);
  const int64_t first = mesh->points.count, total = first + m.edges.count;
  if (!mf_failed(context) &&
      mf_require(context, total < INT32_MAX / 2, MF_TOO_LARGE,
                 "The surface has over a billion vertices. Lower the resolution.") &&
      MF_RESIZE(context, mesh->points, total) && MF_RESIZE(context, mesh->normals, total))
    mf_find_roots(context, level, m.edges.count, bracket_of, &m, mesh->points.items + first,
                  mesh->normals.items + first);
  if (mesh->has_keys && !mf_failed(context) && MF_RESIZE(context, mesh->keys, total))
    for (int64_t i = 0; i < m.edges.count; ++i)
      mesh->keys.items[first + i] = key_of(p, m.edges.items[i]);
  ++p->level_count;
  for (int64_t i = 0; i < p->stored_blocks.count; ++i)
    p->stored_blocks.items[i].active = false, p->stored_blocks.items[i].vertices = -1;
  p->active.count = 0;
  free(m.vertices.items);
  free(m.edges.items);
  return !mf_failed(context);
}
