/* Three columns without names are x, y and a value, unless the third is no function of the others.
 */
#ifndef MF_PARSERS_TABLE_THIRD_COLUMN_H
#define MF_PARSERS_TABLE_THIRD_COLUMN_H

#include "table/roles.h"

typedef enum { MF_THIRD_IS_VALUE, MF_THIRD_IS_Z, MF_THIRD_IS_EITHER } mf_third_column;

/* Goes through the whole file, since the first rows of a solid or a scan are only one side of it.
 */
mf_third_column mf_judge_third_column(mf_context *context, mf_table_source source,
                                      const int columns[3]);

#endif
