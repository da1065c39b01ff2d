#include "surveys.h"

enum { BETWEEN = 500, ROWS = 40 };

/* Moves a point of the unit box into the survey, and returns the value there. */
static double place(survey_kind kind, double *x) {
  if (kind == WELLS)
    return sin(9 * (x[2] + 0.7 * x[0] - 0.3 * x[1])) + 0.3 * x[1] * x[1];
  x[2] = 0.5;
  if (kind != WALL)
    return smooth(x, 2);
  const double height = 0.5 * expm1(8 * x[1]) / expm1(8);
  x[1] = 0.08 * pow(sin(M_PI * x[0]), 2) + height;
  return tanh(height / (0.003 * sqrt(0.2 + x[0])));
}

/* Puts a random point on one of some lines along an axis, as the i-th of `count`. */
static void line_up(double *x, int axis, int i, int count, int lines) {
  const int line = i % lines, along = i / lines;
  x[axis] = (along + 0.2 * x[axis]) * lines / count;
  if (axis == 0)
    x[1] = (line + 0.05 * sin(9 * x[0] + line)) / (lines - 1.0);
  else
    x[0] = fmod(0.7548777 * line, 1), x[1] = fmod(0.5698403 * line, 1);
}

survey make_survey(survey_kind kind, int count) {
  const survey s = {random_cloud(3, count), inner_cloud(3, BETWEEN), doubles(count),
                    doubles(BETWEEN)};

  for (int i = 0; i < count; ++i) {
    double *x = point_of(s.points, i);
    if (kind == WALL)
      x[0] = floor((double)i / ROWS) * ROWS / (count - ROWS), x[1] = i % ROWS / (ROWS - 1.0);
    else if (kind != BAY)
      line_up(x, kind == WELLS ? 2 : 0, i, count, kind == WELLS ? 30 : 12);
    while (kind == BAY && x[0] > 0.4 && fabs(x[1] - 0.5) < 0.25)
      x[0] = uniform(), x[1] = uniform();
    s.values[i] = place(kind, x) + (kind == NOISY_LINES ? 0.004 * (uniform() - 0.5) : 0);
  }
  for (int i = 0; i < BETWEEN; ++i)
    s.truth[i] = place(kind, point_of(s.between, i));
  return s;
}
