/* Fits five samples in a plane, and prints the value and the gradient between them. */
#include <meshless/field.h>
#include <stdio.h>

int main(void) {
  const double points[] = {0, 0, 1, 0, 0, 1, 1, 1, 0.4, 0.6}, values[] = {0, 1, 2, 3, 1.6};
  const double at[] = {0.5, 0.25};
  double value, gradient[2];
  mf_context *context = mf_context_create();
  mf_geometry *geometry = NULL;
  mf_field *field = NULL;
  const int failed = mf_geometry_create(context, NULL, 2, 5, points, &geometry) ||
                     mf_field_fit(context, geometry, 1, &(mf_array){"height", 1, values}, &field) ||
                     mf_field_evaluate(context, field, 1, at,
                                       &(mf_output){.values = &value, .gradients = gradient});
  if (failed)
    puts(mf_context_error(context));
  else
    printf("%g, with gradient %g %g\n", value, gradient[0], gradient[1]);
  mf_field_destroy(field);
  mf_geometry_destroy(geometry);
  mf_context_destroy(context);
  return failed;
}
