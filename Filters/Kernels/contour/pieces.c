#include "contour/pieces.h"

#include "field/cells/faces.h"

static struct mf_numbered_pair *slot_of(const mf_pair_table *table, int32_t a, int32_t b) {
  const uint64_t last = (uint64_t)table->size - 1;
  uint64_t i = (((uint64_t)a << 32U | (uint32_t)b) * 0x9E3779B97F4A7C15ULL >> 32U) & last;
  while (table->slots[i].number && (table->slots[i].nodes[0] != a || table->slots[i].nodes[1] != b))
    i = (i + 1) & last;
  return &table->slots[i];
}

int32_t mf_number_pair(mf_context *context, mf_pair_table *table, int32_t a, int32_t b,
                       int32_t next) {
  if (2 * table->count >= table->size) {
    const mf_pair_table old = *table;
    const int64_t size = old.size ? 4 * old.size : 1024;
    struct mf_numbered_pair *slots =
        mf_require(context, next < INT32_MAX / 8, MF_TOO_LARGE,
                   "The contour has too many points. Set its resolution.")
            ? mf_allocate_zeroed(context, size, sizeof *slots)
            : NULL;
    if (!slots)
      return -1;
    table->size = size, table->slots = slots;
    for (int64_t i = 0; i < old.size; ++i)
      if (old.slots[i].number)
        *slot_of(table, old.slots[i].nodes[0], old.slots[i].nodes[1]) = old.slots[i];
    free(old.slots);
  }
  const int32_t low = a < b ? a : b, high = a < b ? b : a;
  struct mf_numbered_pair *slot = slot_of(table, low, high);
  if (!slot->number)
    *slot = (struct mf_numbered_pair){{low, high}, next + 1}, ++table->count;
  return slot->number - 1;
}

void mf_pieces_free(mf_pieces *p) {
  free(p->list.items), free(p->nodes.items), free(p->numbers.slots);
}

typedef struct {
  mf_context *context;
  mf_pieces *pieces;
} adding;

static void add_numbered(const adding *a, int shape, const int32_t *nodes) {
  mf_pieces *p = a->pieces;
  mf_piece_of_element piece = {.shape = shape};
  for (int c = 0; c < p->elements->shapes[shape].corner_count; ++c) {
    piece.nodes[c] =
        mf_number_pair(a->context, &p->numbers, nodes[c], nodes[c], (int32_t)p->nodes.count);
    if (piece.nodes[c] == p->nodes.count)
      (void)MF_PUSH(a->context, p->nodes, mf_place_node(p->elements, nodes[c]));
  }
  (void)MF_PUSH(a->context, p->list, piece);
}

static void add_tetrahedron(void *user, const int32_t *corners) {
  add_numbered(user, MF_CELL_TETRAHEDRON, corners);
}

bool mf_add_piece(mf_context *context, mf_pieces *pieces, const mf_element *element) {
  adding a = {context, pieces};
  if (pieces->elements->has_subcells) {
    int32_t corners[MF_MOST_CORNERS], faces[MF_MOST_FACE_WORDS];
    for (int c = 0; c < MF_MOST_CORNERS; ++c)
      corners[c] = element->nodes[mf_other_order(element->shape, c)];
    mf_list_faces(element->shape, corners, faces);
    mf_cut_solid(faces, NULL, add_tetrahedron, &a);
  } else {
    add_numbered(&a, element->shape, element->nodes);
  }
  return !mf_failed(context);
}

/* The middle of the box that a pair of vertices from each simplex spans. It goes by its lowest node
 * and the opposite one. */
static int32_t middle_of(mf_context *context, mf_pieces *p, const mf_piece_of_element *piece,
                         const char *const pairs[3]) {
  const mf_shape *shape = &p->elements->shapes[piece->shape];
  int32_t box[8];
  int lowest = 0;
  for (int c = 0; c < 8; ++c) {
    int corner = 0;
    for (int k = 0; k < 3; ++k)
      corner += (pairs[k][c >> k & 1] - '0') * shape->strides[k];
    box[c] = piece->nodes[corner], lowest = box[c] < box[lowest] ? c : lowest;
  }
  if (box[0] == box[7])
    return box[0];
  const int32_t number =
      mf_number_pair(context, &p->numbers, box[lowest], box[7 - lowest], (int32_t)p->nodes.count);
  mf_vector sum = {0};
  for (int c = 0; c < 8 && number == p->nodes.count; ++c)
    sum = mf_along(sum, 0.125, mf_minus(p->nodes.items[box[c]], p->nodes.items[box[0]]));
  if (number == p->nodes.count)
    sum = mf_plus(sum, p->nodes.items[box[0]]), (void)MF_PUSH(context, p->nodes, sum);
  return number;
}

/* By the size of a simplex, its children. A child's vertex lies between two of the parent's, and
 * the order keeps a tetrahedron's shape (Bey, Tetrahedral grid refinement). */
static const char *const children[5][8] = {[1] = {"00"},
                                           {"0001", "0111"},
                                           {"000102", "011112", "021222", "120201"},
                                           {"00010203", "01111213", "02122223", "03132333",
                                            "01020313", "01021213", "02031323", "02121323"}};

bool mf_halve_pieces(mf_context *context, mf_pieces *p) {
  const int64_t count = p->list.count;
  mf_piece_of_element *parents = p->list.items;
  p->list.items = NULL, p->list.count = p->list.capacity = 0;
  memset(p->numbers.slots, 0, sizeof *p->numbers.slots * (size_t)p->numbers.size);
  p->numbers.count = 0;
  for (int64_t i = 0; i < 8 * count && !mf_failed(context); ++i) {
    const mf_shape *shape = &p->elements->shapes[parents[i / 8].shape];
    mf_piece_of_element child = {.shape = parents[i / 8].shape};
    for (int c = 0; c < shape->corner_count && !mf_failed(context); ++c) {
      const char *pairs[3];
      for (int k = 0, rest = (int)(i % 8); k < 3; rest >>= shape->sizes[k++] - 1)
        pairs[k] = children[shape->sizes[k]][rest % (1 << (shape->sizes[k] - 1))] +
                   2 * mf_vertex_of(shape, c, k);
      child.nodes[c] = middle_of(context, p, &parents[i / 8], pairs);
    }
    (void)MF_PUSH(context, p->list, child);
  }
  free(parents);
  return !mf_failed(context);
}
