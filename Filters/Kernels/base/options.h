/* Macros that define the create, destroy and set functions of an opaque struct of settings. */
#ifndef MF_BASE_OPTIONS_H
#define MF_BASE_OPTIONS_H

#include <stdlib.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
#define MF_DEFINE_OPTIONS(owner, defaults)                                                         \
  owner *owner##_create(void) {                                                                    \
    owner *options = malloc(sizeof *options);                                                      \
    if (options)                                                                                   \
      *options = defaults;                                                                         \
    return options;                                                                                \
  }                                                                                                \
  void owner##_destroy(owner *options) { free(options); }

#define MF_DEFINE_SETTER(owner, type, name)                                                        \
  void owner##_set_##name(owner *options, type name) {                                             \
    if (options)                                                                                   \
      options->name = name;                                                                        \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
