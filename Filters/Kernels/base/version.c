#include "meshless/version.h"

int mf_version(void) { return MF_VERSION; }
