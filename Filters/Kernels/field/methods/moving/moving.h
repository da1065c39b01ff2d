/* Moving Least Squares and Weighted Average (Patane and Falcidieno, 3.1): at each position, the
 * polynomial that best fits a window of samples. The average is that of degree 0. */
#ifndef MF_FIELD_METHODS_MOVING_MOVING_H
#define MF_FIELD_METHODS_MOVING_MOVING_H

#include "field/geometry/method.h"

extern const mf_method_table mf_moving_least_squares, mf_weighted_average;

#endif
