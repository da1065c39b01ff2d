/* Status codes, messages, threads, progress and cancellation. */
#ifndef MESHLESS_CONTEXT_H
#define MESHLESS_CONTEXT_H

#define MF_API __attribute__((visibility("default")))

#ifdef __cplusplus
extern "C" {
#endif

typedef enum mf_status {
  MF_OK = 0,
  MF_INVALID_ARGUMENT = 1, /* a null pointer or an impossible setting */
  MF_INVALID_DATA = 2,     /* the input holds nothing usable, or is malformed */
  MF_TOO_LARGE = 3,        /* past a stated limit, or past the machine's memory */
  MF_OUT_OF_MEMORY = 4,
  MF_CANCELLED = 5,
  MF_NUMERICAL_FAILURE = 6,
  MF_IO_FAILURE = 7,
  MF_TEAM_FAILURE = 8 /* another rank has failed: see team.h */
} mf_status;

/* Every call that can fail takes a context and leaves its messages there, until the next call.
 * A context serves one thread at a time. What it helped to create does not depend on it. */
typedef struct mf_context mf_context;

/* Runs on the thread that made the call, with a fraction that rises from 0 to 1 during the call.
 * Return nonzero to cancel. */
typedef int (*mf_progress_callback)(double fraction, void *user);

/* Returns null when memory is short. */
MF_API mf_context *mf_context_create(void);
MF_API void mf_context_destroy(mf_context *context);

/* 0, the default, uses as many threads as OpenMP does. Results do not depend on the count. */
MF_API void mf_context_set_threads(mf_context *context, int threads);
MF_API void mf_context_set_progress(mf_context *context, mf_progress_callback callback, void *user);

/* The cause of the last call's failure, or "" if it succeeded. */
MF_API const char *mf_context_error(const mf_context *context);
MF_API int mf_context_warning_count(const mf_context *context);
MF_API const char *mf_context_warning(const mf_context *context, int index);

/* MF_TOO_LARGE, with a message that starts with `what`, if the machine has fewer than `bytes` of
 * memory. Ask before allocating an output: Linux grants far more than it has, and kills later. */
MF_API mf_status mf_check_memory(mf_context *context, double bytes, const char *what);

#ifdef __cplusplus
}
#endif
#endif
