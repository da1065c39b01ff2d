#include "base/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

mf_context *mf_context_create(void) {
  mf_context *context = calloc(1, sizeof *context);
  if (context)
    context->isa = mf_best_isa();
  return context;
}

void mf_context_destroy(mf_context *context) { free(context); }

void mf_context_set_threads(mf_context *context, int threads) {
  if (context)
    context->threads = threads;
}

void mf_context_set_progress(mf_context *context, mf_progress_callback callback, void *user) {
  if (!context)
    return;
  context->progress = callback;
  context->progress_user = user;
}

const char *mf_context_error(const mf_context *context) {
  return context ? context->error : "The context is null.";
}

int mf_context_warning_count(const mf_context *context) {
  return context ? context->warning_count : 0;
}

const char *mf_context_warning(const mf_context *context, int index) {
  return index >= 0 && index < mf_context_warning_count(context) ? context->warnings[index] : "";
}

bool mf_begin(mf_context *context) {
  if (!context)
    return false;
  context->status = MF_OK;
  context->error[0] = '\0';
  context->warning_count = 0;
  context->span = (mf_span){0, 1};
  context->reported = -1;
  return true;
}

mf_status mf_end(mf_context *context) {
  return context ? (mf_status)context->status : MF_INVALID_ARGUMENT;
}

void mf_record_failure(mf_context *context, mf_status status, const char *format, ...) {
  int expected = MF_OK;
  if (!atomic_compare_exchange_strong(&context->status, &expected, (int)status))
    return;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(context->error, MF_MESSAGE_SIZE, format, arguments);
  va_end(arguments);
}

void mf_warn(mf_context *context, const char *format, ...) {
  if (context->warning_count == MF_MAX_WARNINGS) {
    (void)snprintf(context->warnings[MF_MAX_WARNINGS - 1], MF_MESSAGE_SIZE,
                   "Further warnings are left out.");
    return;
  }
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(context->warnings[context->warning_count++], MF_MESSAGE_SIZE, format, arguments);
  va_end(arguments);
}

void mf_enter_span(mf_context *context, mf_span whole, double from, double to) {
  const double width = whole.to - whole.from;
  context->span = (mf_span){whole.from + from * width, whole.from + to * width};
}

bool mf_progress(mf_context *context, double fraction) {
  if (mf_failed(context))
    return false;
  const double now = context->span.from + fraction * (context->span.to - context->span.from);
  /* A callback may repaint a window, so steps too small to see are not reported. */
  if (!context->progress || now < context->reported + 1e-4)
    return true;
  context->reported = now;
  return mf_require(context, !context->progress(now < 1 ? now : 1, context->progress_user),
                    MF_CANCELLED, "Cancelled.");
}

static int pass_on(double fraction, void *context) { return !mf_progress(context, fraction); }

bool mf_nest(mf_context *context, double from, double to, mf_context *inner) {
  *inner = (mf_context){.threads = context->threads,
                        .isa = context->isa,
                        .progress = pass_on,
                        .progress_user = context};
  return mf_step(context, from, to);
}

bool mf_adopt(mf_context *context, const mf_context *inner, mf_status status) {
  return mf_require(context, status == MF_OK, status, "%s", inner->error);
}

int mf_thread_count(const mf_context *context) {
  return context->threads > 0 ? context->threads : omp_get_max_threads();
}
