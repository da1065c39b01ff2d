/* The members of mf_context: the status, messages and progress of one public call. Internal
 * functions take a context, record a failure in it with mf_fail, and return false. */
#ifndef MF_BASE_CONTEXT_H
#define MF_BASE_CONTEXT_H

#include "meshless/context.h"

#include "base/dispatch.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

enum { MF_MESSAGE_SIZE = 512, MF_MAX_WARNINGS = 32 };

/* The part of a call's progress that the current step fills. */
typedef struct {
  double from, to;
} mf_span;

struct mf_context {
  atomic_int status; /* of the first failure, from whichever thread */
  char error[MF_MESSAGE_SIZE];
  int warning_count;
  char warnings[MF_MAX_WARNINGS][MF_MESSAGE_SIZE];
  int threads;
  mf_isa isa;
  mf_progress_callback progress;
  void *progress_user;
  mf_span span;
  double reported;
};

/* A public call starts with mf_begin, which is false for a null context, and returns mf_end. */
bool mf_begin(mf_context *context);
mf_status mf_end(mf_context *context);

/* mf_begin for a call that creates an object. It also checks the pointer through which that is
 * returned, and sets the object to null. */
#define MF_BEGIN_MAKING(context, place)                                                            \
  ((place) ? (void)(*(place) = NULL) : (void)0,                                                    \
   mf_begin(context) &&                                                                            \
       mf_require(context, place, MF_INVALID_ARGUMENT, "The place for the result is null."))

/* Records the status and the message, unless there is a failure already. Any thread may call it. */
void mf_record_failure(mf_context *context, mf_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define mf_fail(...) (mf_record_failure(__VA_ARGS__), false)
#define mf_require(context, condition, ...) ((condition) || mf_fail(context, __VA_ARGS__))

static inline bool mf_failed(const mf_context *context) { return context->status != MF_OK; }

/* Only the thread that made the public call may use the functions below. */
void mf_warn(mf_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));

int mf_thread_count(const mf_context *context);

/* Maps the progress of the next step to the fractions from `from` to `to` of the span `whole`. */
void mf_enter_span(mf_context *context, mf_span whole, double from, double to);
/* mf_enter_span, with the whole call as the span. False if the call has failed. */
static inline bool mf_step(mf_context *context, double from, double to) {
  context->span = (mf_span){from, to};
  return !mf_failed(context);
}
/* Reports a fraction of the current step. False if the call has failed or is cancelled. */
bool mf_progress(mf_context *context, double fraction);

/* Prepares `inner` for a public call made inside this one. Its progress maps to [from, to]. */
bool mf_nest(mf_context *context, double from, double to, mf_context *inner);
/* Copies the inner call's failure, but not its warnings. False if it failed. */
bool mf_adopt(mf_context *context, const mf_context *inner, mf_status status);

#endif
