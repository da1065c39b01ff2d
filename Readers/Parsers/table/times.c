#include "table/times.h"

#include "building.h"
#include "table/dates.h"

#include <math.h>

static const char *next_string(const char *string) { return string + strlen(string) + 1; }

/* The order in which more of the strings are dates. It must be clear if it matters. */
static bool choose_order(mf_context *context, const mf_column *column, int64_t count,
                         mf_date_order *order) {
  int64_t lead = 0; /* of the day first */
  const char *string = column->data, *ambiguous = NULL;
  for (int64_t i = 0; i < count; ++i, string = next_string(string)) {
    double one = 0, other = 0;
    const bool by_day = mf_parse_date(mf_slice_of(string), MF_DAY_FIRST, &one);
    const bool by_month = mf_parse_date(mf_slice_of(string), MF_MONTH_FIRST, &other);
    lead += by_day - by_month;
    ambiguous = !ambiguous && by_day && by_month && one != other ? string : ambiguous;
  }
  *order = lead < 0 ? MF_MONTH_FIRST : MF_DAY_FIRST;
  return mf_require(context, lead != 0 || !ambiguous, MF_INVALID_DATA,
                    "'%.60s' in '%s' may have the day or the month first. Set DateOrder.",
                    ambiguous, column->name);
}

bool mf_read_times(mf_context *context, const char *name, mf_date_order order,
                   mf_dataset *dataset) {
  mf_column *column = mf_dataset_find(dataset, name);
  dataset->times = mf_allocate(context, dataset->count, sizeof(double));
  if (!mf_require(context, column, MF_INVALID_ARGUMENT,
                  "TimeColumn is '%s', which is empty or has another role. Choose another.",
                  name) ||
      !dataset->times ||
      (column->type == MF_STRINGS && order == MF_ANY_DATE_ORDER &&
       !choose_order(context, column, dataset->count, &order)))
    return false;
  int64_t timeless = 0;
  const char *string = column->data;
  for (int64_t i = 0; i < dataset->count; ++i) {
    double *time = &dataset->times[i];
    if (column->type != MF_STRINGS)
      *time = ((const double *)column->data)[i];
    else if (!mf_parse_date(mf_slice_of(string), order, time))
      *time = NAN;
    string = column->type == MF_STRINGS ? next_string(string) : string;
    timeless += !isfinite(*time);
  }
  if (timeless > 0)
    mf_warn(context, "Left out: %lld rows that have no time in '%s'.", (long long)timeless, name);
  return mf_require(context, timeless < dataset->count, MF_INVALID_ARGUMENT,
                    "'%s' holds no numbers, and no dates such as 2024-01-31 or 31/01/2024. Set "
                    "TimeColumn to another column.",
                    name);
}
