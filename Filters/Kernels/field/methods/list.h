/* The methods that a user can name, and which of them fits a part. */
#ifndef MF_FIELD_METHODS_LIST_H
#define MF_FIELD_METHODS_LIST_H

#include "field/geometry/method.h"

/* The methods that are one file in this folder. */
extern const mf_method_table mf_local_rbf, mf_local_least_squares, mf_global_rbf, mf_labels;

/* Null for a value that is no method. */
const mf_method_table *mf_method_table_of(mf_method method);

/* The method that fits and evaluates a part: that of its geometry, except for labels and for
 * kriging in one system. */
const mf_method_table *mf_method_of(const mf_part *part);

#endif
