/* Numbers against the C library, and failed allocations in every parser. */
#include "allocations.h"
#include "support.h"

#include "grid_file.h"
#include "las.h"
#include "number.h"
#include "off.h"
#include "steps.h"
#include "table.h"

#include <stdio.h>
#include <unistd.h>

static void check_number(const char *text, const char *plain) {
  const double expected = strtod(plain, NULL);
  double found = 0;
  if (!mf_parse_decimal(mf_slice_of(text), '.', &found) || found != expected)
    fail_msg("%s is read as %.17g", text, found);
}

DEFINE_TEST(numbers_are_rounded_as_strtod_rounds_them) {
  char text[1200];
  for (int i = 0; i < 300000; ++i) {
    const double x = (uniform() - 0.5) * pow(10, (i % 7 ? 24 : 600) * (uniform() - 0.5));
    const int digits = (int)(22 * uniform());
    /* Every third lies about midway between two doubles. */
    const long double wide = i % 3 ? x : ((long double)x + nextafter(x, INFINITY)) / 2;
    (void)snprintf(text, sizeof text, i % 2 ? "%.*Le" : "%.*Lf", i % 1000 ? digits : 800, wide);
    check_number(text, text);
  }
  const char *const pairs[][2] = {{"1.5D+03", "1.5e3"},
                                  {"2.5-103", "2.5e-103"},
                                  {"+.5", "0.5"},
                                  {"7.", "7"},
                                  {"1e999", "inf"},
                                  {"0e999", "0"},
                                  {"9007199254740993", "9007199254740993"}};
  for (int i = 0; i < COUNT(pairs); ++i)
    check_number(pairs[i][0], pairs[i][1]);
  const char *const words[] = {"",      "-",      ".",    "e5",  "1e",        "1e+",
                               "1.2.3", "12-345", "0x10", "1 2", "2020-01-02"};
  for (int i = 0; i < COUNT(words); ++i)
    assert_false(mf_parse_decimal(mf_slice_of(words[i]), '.', &(double){0}));
}

typedef struct {
  char reader;
  const char *content;
  size_t size; /* 0 for text */
} file;

static char path[] = "parsers-XXXXXX";

static mf_status read_step(mf_dataset *step) {
  mf_dataset whole;
  *step = (mf_dataset){0};
  mf_status status = mf_read_table(ctx, path, &(mf_table_options){.time = "t"}, &whole);
  if (status == MF_OK)
    status = mf_extract_step(ctx, &whole, whole.times[0], (mf_portion){0}, step);
  mf_dataset_free(&whole);
  return status;
}

static mf_status parse(void *argument) {
  const char reader = ((const file *)argument)->reader;
  mf_dataset dataset;
  const mf_status status =
      reader == 's'   ? read_step(&dataset)
      : reader == 't' ? mf_read_table(ctx, path, &(mf_table_options){0}, &dataset)
      : reader == 'o' ? mf_read_off(ctx, path, &dataset)
      : reader == 'l' ? mf_read_las(ctx, path, &(mf_las_options){.stride = 1}, &dataset)
                      : mf_read_grid_file(ctx, path, true, &dataset);
  mf_dataset_free(&dataset);
  return status;
}

DEFINE_TEST(a_failed_allocation_gives_a_status_and_no_leak) {
  /* One point of format 2, with scales of 2. */
  static const char las[227 + 26] = {'L',       'A',        'S',        'F',       [24] = 1,
                                     2,         [94] = -29, [96] = -29, [104] = 2, 26,
                                     [107] = 1, [138] = 64, [146] = 64, [154] = 64};
  file files[] = {
      {'t', "id,x,y,r,g,b,note\n1,1,2,3,4,5,caf\xe9\n2,3,4,5,6,7,b\nA3,5,5,5,5,5,c\n", 0},
      {'t', "GSLIB\n2\nx\nx\n1 2\n", 0},
      {'t', "grid\n1 2 1 1\nf\n1\n2\n3\n4\n", 0},
      {'t', "VARIABLES=x,y,u,v\n1 2 3 4\n2 3 4 5\n", 0},
      {'t', "1.5 2 3\n2.5 3 5\n", 0},
      {'t', "site,x,y,depth\na,1,2,3\n,,,4\n", 0},
      {'s', "t,x,y\n2024-01-01,1,2\n2024-01-02,1,2\n", 0},
      {'t',
       "\xff\xfe"
       "1\0 \0"
       "2\0",
       8},
      {'t', "ATOM 1 N THR 1 0.5 1.5 2.5 -0.3 1.8\n", 0},
      {'o', "CNOFF 1 1 0\n0 0 0 0 0 1 9 9 9\n3 0 0 0 1 1 1\n", 0},
      {'l', las, sizeof las},
      {'g', "a\nb\n-1 0 0 0\n1 1 0 0\n1 0 1 0\n1 0 0 1\n1 1 0 0 0\n2 7 8\n0.5 1.5\n", 0}};
  assert_int_equal(close(mkstemp(path)), 0);
  mf_context_set_threads(ctx, 1);
  for (int i = 0; i < COUNT(files); ++i) {
    FILE *stream = fopen(path, "wb");
    assert_int_equal(fwrite(files[i].content,
                            files[i].size ? files[i].size : strlen(files[i].content), 1, stream),
                     1);
    assert_int_equal(fclose(stream), 0);
    fail_each_allocation(parse, &files[i]);
  }
  assert_int_equal(remove(path), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {TEST(numbers_are_rounded_as_strtod_rounds_them),
                                     TEST(a_failed_allocation_gives_a_status_and_no_leak)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
