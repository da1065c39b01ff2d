#include "base/algebra/sparse.h"

void mf_sparse_free(mf_sparse *matrix) {
  free(matrix->starts);
  free(matrix->columns);
  free(matrix->values);
  *matrix = (mf_sparse){0};
}

static bool allocate(mf_context *context, int32_t size, int64_t entries, mf_sparse *matrix) {
  matrix->size = size;
  matrix->starts = mf_allocate_zeroed(context, size + 1, sizeof(int64_t));
  matrix->columns = mf_allocate(context, entries, sizeof(int32_t));
  matrix->values = mf_allocate(context, entries, sizeof(double));
  return matrix->starts && matrix->columns && matrix->values;
}

/* Lists each row's links, in the order given. */
static void scatter(const mf_links *links, const mf_sparse *rows) {
  for (int64_t i = 0; i < 2 * links->count; ++i)
    ++rows->starts[links->items[i / 2].ends[i % 2]];
  for (int32_t row = 1; row <= rows->size; ++row)
    rows->starts[row] += rows->starts[row - 1];
  for (int64_t i = 2 * links->count - 1; i >= 0; --i) {
    const mf_link *link = &links->items[i / 2];
    const int64_t k = --rows->starts[link->ends[i % 2]];
    rows->columns[k] = link->ends[1 - i % 2], rows->values[k] = link->weight;
  }
}

/* Sums the repeated entries of each row, and sets the starts of the result. */
static int64_t merge(mf_sparse *rows, int64_t *seen) {
  int64_t kept = 0;
  for (int32_t row = 0; row < rows->size; ++row) {
    const int64_t first = kept;
    for (int64_t k = rows->starts[row]; k < rows->starts[row + 1]; ++k) {
      const int32_t column = rows->columns[k];
      if (seen[column] > first) {
        rows->values[seen[column] - 1] += rows->values[k];
      } else {
        rows->columns[kept] = column, rows->values[kept] = rows->values[k];
        seen[column] = ++kept;
      }
    }
    rows->starts[row] = first;
  }
  return rows->starts[rows->size] = kept;
}

bool mf_sparse_of_links(mf_context *context, int32_t size, const mf_links *links, double sign,
                        mf_sparse *matrix) {
  mf_sparse rows = {0};
  int64_t *next = mf_allocate_zeroed(context, size, sizeof *next);
  bool ok = next && allocate(context, size, 2 * links->count, &rows);
  if (ok) {
    scatter(links, &rows);
    ok = allocate(context, size, merge(&rows, next) + size, matrix);
  }
  for (int32_t row = 0; ok && row <= size; ++row) {
    matrix->starts[row] = rows.starts[row] + row;
    if (row < size)
      next[row] = matrix->starts[row];
  }
  /* Transposing sorts the rows. */
  for (int32_t row = 0; ok && row < size; ++row) {
    double sum = 0;
    for (int64_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      const int64_t place = next[rows.columns[k]]++;
      matrix->columns[place] = row, matrix->values[place] = sign * rows.values[k];
      sum += rows.values[k];
    }
    matrix->columns[next[row]] = row, matrix->values[next[row]++] = sum;
  }
  mf_sparse_free(&rows);
  free(next);
  return !mf_failed(context);
}

bool mf_sparse_diagonal(mf_context *context, int32_t size, const double *values,
                        mf_sparse *matrix) {
  if (!allocate(context, size, size, matrix))
    return false;
  for (int32_t row = 0; row < size; ++row)
    matrix->starts[row + 1] = row + 1, matrix->columns[row] = row,
                         matrix->values[row] = values[row];
  return true;
}

bool mf_sparse_part(mf_context *context, const mf_sparse *whole, int32_t count, const int32_t *rows,
                    const int32_t *place, mf_sparse *part) {
  int64_t entries = 0;
  for (int32_t i = 0; i < count; ++i)
    entries += whole->starts[rows[i] + 1] - whole->starts[rows[i]];
  if (!allocate(context, count, entries, part))
    return false;
  entries = 0;
  for (int32_t i = 0; i < count; ++i) {
    for (int64_t k = whole->starts[rows[i]]; k < whole->starts[rows[i] + 1]; ++k) {
      part->columns[entries] = place[whole->columns[k]], part->values[entries] = whole->values[k];
      entries += part->columns[entries] >= 0;
    }
    part->starts[i + 1] = entries;
  }
  return true;
}

/* Lists the columns of one row of A A, and counts them. `seen` holds the last row of each. */
static int32_t list_row_of_square(const mf_sparse *a, int32_t row, int32_t *seen,
                                  int32_t *columns) {
  int32_t count = 0;
  for (int64_t k = a->starts[row]; k < a->starts[row + 1]; ++k)
    for (int64_t j = a->starts[a->columns[k]]; j < a->starts[a->columns[k] + 1]; ++j)
      if (seen[a->columns[j]] != row + 1)
        seen[columns[count++] = a->columns[j]] = row + 1;
  return count;
}

bool mf_sparse_square(mf_context *context, const mf_sparse *a, const double *divisors,
                      mf_sparse *square) {
  mf_arena *arena = NULL;
  int32_t *seen = mf_arena_take(context, &arena, 2 * (int64_t)a->size, sizeof *seen);
  int32_t *columns = mf_arena_take(context, &arena, a->size, sizeof *columns);
  double *sums = mf_arena_take(context, &arena, a->size, sizeof *sums);
  int64_t *next = mf_arena_take(context, &arena, a->size + 1, sizeof *next);
  for (int32_t row = 0; row < a->size && !mf_failed(context); ++row)
    next[row + 1] = next[row] + list_row_of_square(a, row, seen + a->size, columns);
  if (!mf_failed(context) && allocate(context, a->size, next[a->size], square))
    memcpy(square->starts, next, sizeof *next * ((size_t)a->size + 1));
  /* Each row is written as a column, which leaves all rows in order. */
  for (int32_t row = 0; row < a->size && !mf_failed(context); ++row) {
    for (int64_t k = a->starts[row]; k < a->starts[row + 1]; ++k)
      for (int64_t j = a->starts[a->columns[k]]; j < a->starts[a->columns[k] + 1]; ++j)
        sums[a->columns[j]] += a->values[k] * a->values[j] / divisors[a->columns[k]];
    for (int32_t i = list_row_of_square(a, row, seen, columns); i-- > 0;) {
      square->columns[next[columns[i]]] = row;
      square->values[next[columns[i]]++] = sums[columns[i]];
      sums[columns[i]] = 0;
    }
  }
  mf_arena_free(arena);
  return !mf_failed(context);
}
