/* Checks the settings of a fit against each other and against its method. */
#ifndef MF_FIELD_SETUP_CHECK_OPTIONS_H
#define MF_FIELD_SETUP_CHECK_OPTIONS_H

#include "field/settings/options.h"

/* Copies the options, or the defaults for null, if they make sense. */
bool mf_options_accept(mf_context *context, const mf_options *given, mf_options *accepted);

#endif
